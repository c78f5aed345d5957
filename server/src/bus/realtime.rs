//! The published GTFS-Realtime feeds. Anyone may ask, so each is encoded only so often, however many do.

use std::time::Duration;

use actix_web::web::Bytes;
use tokio::{sync::Mutex, time::Instant};
use waymeet_domain::{
    Time,
    bus::operations::{Depot, depot::Audience},
};
use waymeet_fleet::gtfs_realtime::{self, Alert};
use waymeet_projections::world::EVERYONE;

use crate::{app::App, failure::Failure};

const LASTS: Duration = Duration::from_secs(1);

#[derive(Clone, Copy)]
pub enum Realtime {
    VehiclePositions,
    TripUpdates,
    Alerts,
}

/// By [`Realtime`].
#[derive(Default)]
pub(super) struct Encoded([Mutex<Option<(Instant, Bytes)>>; 3]);

fn alerts(depot: &Depot, now: Time) -> Vec<Alert> {
    let announced = depot.announcements(now).into_iter().map(|(id, it)| Alert {
        id: id.to_string(),
        title: it.title.clone(),
        message: it.text.clone().unwrap_or_default(),
        starts_at: Some(it.start),
        ends_at: Some(it.end),
        route_ids: if let Audience::Route(id) = &it.audience { vec![id.clone()] } else { Vec::new() },
        stop_ids: if let Audience::Stop(id) = &it.audience { vec![id.clone()] } else { Vec::new() },
    });
    announced.collect()
}

impl Realtime {
    pub async fn encoded(self, app: &App) -> Result<Bytes, Failure> {
        let mut latest = app.buses.encoded.0[self as usize].lock().await;
        if let Some((_, feed)) = latest.as_ref().filter(|(at, _)| at.elapsed() < LASTS) {
            return Ok(feed.clone());
        }
        app.see_own_writes().await?;
        let depot = app.live.world().shelves.depots.entry(EVERYONE).clone();
        let feed = app.track(move |tracking, now| match self {
            Self::VehiclePositions => gtfs_realtime::vehicle_positions(&tracking.tracker, now),
            Self::TripUpdates => gtfs_realtime::trip_updates(&tracking.tracker, now),
            Self::Alerts => gtfs_realtime::alerts(&tracking.tracker, &alerts(&depot.state, now), now),
        });
        let feed = Bytes::from(feed.await?);
        *latest = Some((Instant::now(), feed.clone()));
        Ok(feed)
    }
}
