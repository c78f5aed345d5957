//! GTFS-Realtime, for other apps. It needs no sign-in.

use actix_web::{HttpRequest, HttpResponse, get, web};
use utoipa_actix_web::service_config::ServiceConfig;

use super::origin::limited_address;
use crate::{app::App, bus::Realtime, failure::Failure};

pub fn routes(routes: &mut ServiceConfig) {
    routes.service(vehicle_positions).service(trip_updates).service(alerts);
}

async fn publish(app: &App, request: &HttpRequest, feed: Realtime) -> Result<HttpResponse, Failure> {
    app.limits.public_read(limited_address(app, request))?;
    Ok(HttpResponse::Ok().content_type("application/x-protobuf").body(feed.encoded(app).await?))
}

/// GTFS-Realtime vehicle positions
#[utoipa::path(tag = "buses", security(()), responses((status = 200, description = "Every vehicle that is not silent", content(("application/x-protobuf")))))]
#[get("/gtfs-rt/vehicle-positions")]
async fn vehicle_positions(app: web::Data<App>, request: HttpRequest) -> Result<HttpResponse, Failure> {
    publish(&app, &request, Realtime::VehiclePositions).await
}

/// GTFS-Realtime trip updates
#[utoipa::path(tag = "buses", security(()), responses((status = 200, description = "One for each trip with a vehicle on it", content(("application/x-protobuf")))))]
#[get("/gtfs-rt/trip-updates")]
async fn trip_updates(app: web::Data<App>, request: HttpRequest) -> Result<HttpResponse, Failure> {
    publish(&app, &request, Realtime::TripUpdates).await
}

/// GTFS-Realtime alerts
#[utoipa::path(tag = "buses", security(()), responses((status = 200, description = "The announcements that have not ended", content(("application/x-protobuf")))))]
#[get("/gtfs-rt/alerts")]
async fn alerts(app: web::Data<App>, request: HttpRequest) -> Result<HttpResponse, Failure> {
    publish(&app, &request, Realtime::Alerts).await
}
