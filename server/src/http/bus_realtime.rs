//! GTFS-Realtime, for other apps. It needs no sign-in.

use actix_web::{HttpRequest, HttpResponse, get, web};
use utoipa_actix_web::service_config::ServiceConfig;
use waymeet_domain::{
    Time,
    bus::operations::{Depot, depot::Audience},
};
use waymeet_fleet::{Tracker, gtfs_realtime};
use waymeet_projections::world::EVERYONE;

use super::origin::limited_address;
use crate::{app::App, failure::Failure};

pub fn routes(routes: &mut ServiceConfig) {
    routes.service(vehicle_positions).service(trip_updates).service(alerts);
}

async fn publish(
    app: &App,
    request: &HttpRequest,
    write: impl FnOnce(&Tracker, Time) -> Vec<u8> + Send + 'static,
) -> Result<HttpResponse, Failure> {
    app.limits.public_read(limited_address(app, request))?;
    app.see_own_writes().await?;
    let feed = app.track(|tracking, now| write(&tracking.tracker, now)).await?;
    Ok(HttpResponse::Ok().content_type("application/x-protobuf").body(feed))
}

/// GTFS-Realtime vehicle positions
#[utoipa::path(tag = "buses", security(()), responses((status = 200, description = "Every vehicle that is not silent", content(("application/x-protobuf")))))]
#[get("/gtfs-rt/vehicle-positions")]
async fn vehicle_positions(app: web::Data<App>, request: HttpRequest) -> Result<HttpResponse, Failure> {
    publish(&app, &request, gtfs_realtime::vehicle_positions).await
}

/// GTFS-Realtime trip updates
#[utoipa::path(tag = "buses", security(()), responses((status = 200, description = "One for each trip with a vehicle on it", content(("application/x-protobuf")))))]
#[get("/gtfs-rt/trip-updates")]
async fn trip_updates(app: web::Data<App>, request: HttpRequest) -> Result<HttpResponse, Failure> {
    publish(&app, &request, gtfs_realtime::trip_updates).await
}

/// GTFS-Realtime alerts
#[utoipa::path(tag = "buses", security(()), responses((status = 200, description = "The announcements that have not ended", content(("application/x-protobuf")))))]
#[get("/gtfs-rt/alerts")]
async fn alerts(app: web::Data<App>, request: HttpRequest) -> Result<HttpResponse, Failure> {
    app.see_own_writes().await?;
    let depot = app.live.world().ledger::<Depot>(EVERYONE).clone();
    let write = move |tracker: &Tracker, now| {
        let announced = depot.announcements(now).into_iter().map(|(id, it)| gtfs_realtime::Alert {
            id: id.to_string(),
            title: it.title.clone(),
            message: it.text.clone().unwrap_or_default(),
            starts_at: Some(it.start),
            ends_at: Some(it.end),
            route_ids: if let Audience::Route(id) = &it.audience { vec![id.clone()] } else { Vec::new() },
            stop_ids: if let Audience::Stop(id) = &it.audience { vec![id.clone()] } else { Vec::new() },
        });
        gtfs_realtime::alerts(tracker, &announced.collect::<Vec<_>>(), now)
    };
    publish(&app, &request, write).await
}
