//! This node's tracker. Predictions depend on the timetable and the time, so they are no projection: each node
//! feeds the log's vehicle reports to a tracker of its own, which starts from the last hour's.

use std::{
    collections::{HashMap, VecDeque},
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
    time::Duration,
};

use chrono::TimeDelta;
use parking_lot::Mutex;
use tokio::{
    sync::Notify,
    task::spawn_blocking,
    time::{sleep, timeout},
};
use waymeet_domain::{
    Time,
    bus::{
        VehicleReport,
        operations::rider::{Arrival, Bus},
    },
    city::TripUpdate,
};
use waymeet_fleet::{State, Tracker, extra_trip_id};
use waymeet_projections::{bus::Reports, stored::VEHICLES};
use waymeet_routing::Network;

use super::realtime::Encoded;
use crate::{app::App, failure::Failure};

pub const WARM_UP: TimeDelta = TimeDelta::hours(1);
const MAX_WAITING_REPORTS: usize = 50_000;
const LEAST_PAUSE: Duration = Duration::from_millis(500);
/// Predictions also age, and silent vehicles lose theirs.
const LONGEST_PAUSE: Duration = Duration::from_secs(15);
/// A timetabled bus that is not tracked is taken to have come this long after it was due.
const UNTRACKED_GRACE: TimeDelta = TimeDelta::minutes(1);

#[derive(Default)]
pub struct Buses {
    heard: Mutex<VecDeque<VehicleReport>>,
    news: Notify,
    has_vehicles: AtomicBool,
    tracking: Arc<tokio::sync::Mutex<Option<Tracking>>>,
    pub(super) encoded: Encoded,
}

pub struct Tracking {
    pub tracker: Tracker,
    /// Without live times.
    pub network: Arc<Network>,
    /// The latest that riders could have left on, by route and by stop or station.
    arrivals: HashMap<(String, String), Arrival>,
}

impl Tracking {
    fn observe(&mut self, report: &VehicleReport) {
        for arrival in self.tracker.observe(report) {
            let waymeet_fleet::Arrival { vehicle_id, route_id, trip_id, stop_id, at, .. } = arrival;
            let bus = Bus {
                trip_id: trip_id.unwrap_or_else(|| extra_trip_id(&vehicle_id)),
                vehicle_id: Some(vehicle_id),
            };
            for stop_id in
                arrival.left_first_stop_id.into_iter().chain(arrival.is_on_the_way.then_some(stop_id))
            {
                let station = self.network.stop(&stop_id).and_then(|stop| stop.parent_id.clone());
                for place in station.into_iter().chain([stop_id]) {
                    self.arrivals.insert((route_id.clone(), place), Arrival { bus: bus.clone(), at });
                }
            }
        }
    }

    /// Of a bus that was seen to come, or of one that only the timetable tells of.
    pub fn last_arrival(&self, route_id: &str, stop_id: &str, now: Time) -> Option<Arrival> {
        let seen = self.arrivals.get(&(route_id.into(), stop_id.into())).cloned();
        let due = self.tracker.last_untracked(
            route_id,
            stop_id,
            now - UNTRACKED_GRACE * 2..now - UNTRACKED_GRACE,
            now,
        );
        let due = due.map(|due| Arrival { bus: Bus { vehicle_id: None, trip_id: due.trip_id }, at: due.eta });
        seen.into_iter().chain(due).max_by_key(|arrival| arrival.at)
    }

    async fn warmed_up(app: &App, network: Arc<Network>) -> Result<Self, Failure> {
        let now = app.clock.now();
        let mut reports = Reports::new(&app.log, now - WARM_UP..now + WARM_UP);
        let new = move || Self { tracker: Tracker::new(network.clone()), network, arrivals: HashMap::new() };
        let mut tracking = spawn_blocking(new).await.map_err(Failure::internal)?;
        while let Some(page) = reports.next_page().await? {
            let observe = move || {
                page.iter().for_each(|report| tracking.observe(report));
                tracking
            };
            tracking = spawn_blocking(observe).await.map_err(Failure::internal)?;
        }
        Ok(tracking)
    }

    /// Each with the name of its feed, and that feed's own ids.
    fn predictions(&self, now: Time) -> Vec<(Option<String>, TripUpdate)> {
        let has_prefixes = self.network.timetable().feeds().len() > 1;
        let for_feed = |mut update: TripUpdate| {
            update.calls.iter_mut().for_each(|call| call.stop_id = None);
            match update.trip_id.split_once(':').filter(|_| has_prefixes) {
                Some((feed, trip_id)) => {
                    (Some(feed.to_owned()), TripUpdate { trip_id: trip_id.into(), ..update.clone() })
                }
                None => (None, update),
            }
        };
        self.tracker.trip_updates(now).into_iter().map(for_feed).collect()
    }
}

impl Buses {
    /// It must not block. If the tracker falls far behind, the oldest reports give way.
    pub fn hear(&self, report: &VehicleReport) {
        let mut heard = self.heard.lock();
        if heard.len() >= MAX_WAITING_REPORTS {
            heard.pop_front();
        }
        heard.push_back(report.clone());
        self.news.notify_one();
    }
}

impl App {
    /// The last reports of those that are not silent: an old one would mislead someone who is waiting.
    pub async fn vehicles_by_trip(&self) -> Result<HashMap<String, VehicleReport>, Failure> {
        if !self.buses.has_vehicles.load(Relaxed) {
            return Ok(HashMap::new());
        }
        self.track(|tracking, now| {
            let heard = tracking.tracker.vehicles(now).into_iter().filter(|it| it.state != State::Silent);
            heard.filter_map(|it| Some((it.trip_id.or(it.report.trip_id.clone())?, it.report))).collect()
        })
        .await
    }

    /// Asks a tracker that has taken in every report that the live view has seen, off the request threads.
    pub async fn track<T: Send + 'static>(
        &self,
        ask: impl FnOnce(&Tracking, Time) -> T + Send + 'static,
    ) -> Result<T, Failure> {
        let mut turn = self.buses.tracking.clone().lock_owned().await;
        let network = self.city.current().timetabled.clone();
        if turn.as_ref().is_none_or(|tracking| !Arc::ptr_eq(&tracking.network, &network)) {
            *turn = Some(Tracking::warmed_up(self, network).await?);
        }
        let (heard, now) = (std::mem::take(&mut *self.buses.heard.lock()), self.clock.now());
        let answer = spawn_blocking(move || {
            let tracking = turn.as_mut()?;
            heard.iter().for_each(|report| tracking.observe(report));
            Some(ask(tracking, now))
        });
        answer.await.map_err(Failure::internal)?.ok_or(Failure::Internal)
    }
}

/// Lays this node's predictions over the timetable that searches, boards and journeys use.
pub async fn publish_predictions(app: &App) {
    // A server that has never had a vehicle spends nothing on a tracker.
    if matches!(app.log.key(VEHICLES).await, Ok(None)) {
        app.buses.news.notified().await;
    }
    app.buses.has_vehicles.store(true, Relaxed);
    loop {
        if let Ok(predictions) = app.track(Tracking::predictions).await {
            app.city.predict(predictions);
        }
        sleep(LEAST_PAUSE).await;
        _ = timeout(LONGEST_PAUSE, app.buses.news.notified()).await;
    }
}
