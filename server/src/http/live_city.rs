//! Weather, shared vehicles, buses at a stop, and the health of the feeds that they come from.

use actix_web::{get, web};
use chrono::{DurationRound, TimeDelta};
use serde::Deserialize;
use utoipa::IntoParams;
use utoipa_actix_web::service_config::ServiceConfig;
use waymeet_domain::{
    Point,
    city::{AreaForecast, Cell, ItemKind, Source},
};

use super::{
    area::Area,
    extract::{Call, query},
    needs::{Admin, Reads},
    paging::Paging,
};
use crate::{
    failure::Failure,
    feeds::{self, Patience, source_id, want_forecast},
    wire::{
        Instant, List,
        city::Freshness,
        live_city::{
            BusArrivals, FeedHealth, FeedsHealth, Forecast, LineArrivals, PartHealth, SharedVehicles, Weather,
        },
    },
};

const HOURS_AHEAD: i64 = 12;
/// One that is merely due is being renewed as it is shown.
const STALE_FORECAST: TimeDelta = TimeDelta::hours(3);

pub fn routes(routes: &mut ServiceConfig) {
    routes
        .service(get_weather)
        .service(list_shared_vehicles)
        .service(get_bus_arrivals)
        .service(get_feeds_health);
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct WhereAndWhen {
    lat: f64,
    lon: f64,
    /// By default, now.
    #[param(inline)]
    at: Option<Instant>,
}

/// The weather at a place and time
///
/// The provider is told only the centre of a 10 km cell.
#[utoipa::path(tag = "city", security(("token" = []), ("device" = ["read"])), params(WhereAndWhen), responses((status = 200, description = "What is known", body = Forecast)))]
#[get("/api/v1/weather")]
async fn get_weather(call: Call<Reads>) -> Result<web::Json<Forecast>, Failure> {
    let WhereAndWhen { lat, lon, at } = query(&call.request)?;
    let (app, point, now) = (&call.app, Point::new(lat, lon)?, call.app.clock.now());
    want_forecast(app, point, Patience::Asked).await;
    let (city, at) = (app.city.latest().await, at.map_or(now, |at| at.0));
    let weather = |at| city.weather(point, at).map(|weather| Weather::new(at, weather));
    let hour = at.duration_trunc(TimeDelta::hours(1)).unwrap_or(at);
    let of_cell = city.sources().find_map(|source| {
        let held = source.forecast(Cell::of(point))?;
        let is_failing = !held.is_fresh(now) && app.feeds.health.of(source.name(), "forecast").failures > 0;
        let stale = is_failing || now - held.fetched_at > STALE_FORECAST;
        Some(("Open-Meteo.com (CC BY 4.0)", feeds::Freshness { read_at: Some(held.fetched_at), stale }))
    });
    let of_district = AreaForecast::nearest(city.sources().flat_map(Source::area_forecasts), point, at)
        .and_then(|_| {
            Some(("National Environment Agency, Singapore", app.freshness_of(ItemKind::AreaForecast)?))
        });
    let (credits, freshness): (_, Vec<_>) = of_district.into_iter().chain(of_cell).unzip();
    Ok(web::Json(Forecast {
        weather: weather(at),
        hours: (1..=HOURS_AHEAD).filter_map(|ahead| weather(hour + TimeDelta::hours(ahead))).collect(),
        freshness: feeds::Freshness::worst(freshness).map(|freshness| Freshness::new(freshness, now)),
        credits,
    }))
}

/// Shared bikes, scooters and cars near a point
#[utoipa::path(tag = "city", security(("token" = []), ("device" = ["read"])), params(Area, Paging), responses((status = 200, description = "Docks and single vehicles, nearest first", body = List<SharedVehicles>)))]
#[get("/api/v1/shared-vehicles")]
async fn list_shared_vehicles(call: Call<Reads>) -> Result<web::Json<List<SharedVehicles>>, Failure> {
    let (app, (centre, radius_m)) = (&call.app, Area::of(&call.request)?);
    let (city, now) = (app.city.latest().await, app.clock.now());
    let near = |source: &Source| {
        let freshness =
            app.feeds.health.freshness(source.name(), ItemKind::RentalSystem, now).unwrap_or_default();
        SharedVehicles::near(source, centre, radius_m, Freshness::new(freshness, now))
    };
    let mut found: Vec<_> = city.sources().flat_map(near).collect();
    found.sort_by(|one, other| one.distance_m.total_cmp(&other.distance_m));
    Ok(web::Json(query::<Paging>(&call.request)?.take(found.into_iter())?))
}

/// The next buses at a stop in Singapore, from LTA
///
/// The code is the five digits on the stop's sign.
#[utoipa::path(tag = "city", security(("token" = []), ("device" = ["read"])), responses((status = 200, description = "By line", body = BusArrivals)))]
#[get("/api/v1/bus-arrivals/{code}")]
async fn get_bus_arrivals(
    call: Call<Reads>,
    code: web::Path<String>,
) -> Result<web::Json<BusArrivals>, Failure> {
    let (lines, freshness) = feeds::bus_arrivals(&call.app, &code).await?;
    let freshness = Freshness::new(freshness, call.app.clock.now());
    Ok(web::Json(BusArrivals { lines: lines.iter().map(LineArrivals::from).collect(), freshness }))
}

/// How each outside feed is doing (admin)
#[utoipa::path(tag = "admin", responses((status = 200, description = "In the order of the settings", body = FeedsHealth)))]
#[get("/api/v1/admin/feeds")]
async fn get_feeds_health(call: Call<Admin>) -> web::Json<FeedsHealth> {
    let (app, matching, now) = (&call.app, call.app.city.latest().await.matching, call.app.clock.now());
    let world = app.live.world();
    let health = |feed: &waymeet_feeds::Feed| {
        let count = |kind| world.ledger::<Source>(source_id(feed.name())).count(kind);
        let parts = app
            .feeds
            .health
            .parts_of(feed.name())
            .into_iter()
            .map(|(part, health)| PartHealth::new(part, health, count, now));
        FeedHealth { name: feed.name().into(), kind: feed.kind().as_str(), parts: parts.collect() }
    };
    let feeds = app.feeds.all.iter().map(health).collect();
    web::Json(FeedsHealth { feeds, matched_trips: matching.matched, unmatched_trips: matching.unmatched })
}
