//! Reads that both HTTP and the channels need.

use waymeet_domain::{
    Point, Refusal, Time, UserId,
    tracking::{period, stats::combine},
};
use waymeet_projections::world::EVERYONE;

use crate::{
    app::App,
    bus::demand_id,
    failure::Failure,
    wire::{
        bus::{RouteDetails, StopBuses},
        city::Freshness,
        parking::{CarParkCount, CarParkCounts, FeedFreshness},
        stats::Stats,
        stop::{Board, Departure},
    },
};

const DEPARTURES: usize = 30;
const SAME_RUN: chrono::TimeDelta = chrono::TimeDelta::hours(6);
const COUNTED_CAR_PARKS: usize = 200;

pub async fn stats(app: &App, user: UserId, from: Option<Time>, to: Option<Time>) -> Result<Stats, Failure> {
    let account = app.live.world().people.get(user).ok_or(Failure::Unauthorized)?.account.clone();
    let now = app.clock.now();
    let during = period::or_today(from, to, account.time_zone, now)?;
    let summaries = app.history.summaries(account.track, during.clone()).await?;
    let combined = move || Stats::new(&account, during, combine(&summaries, account.time_zone, now));
    tokio::task::spawn_blocking(combined).await.map_err(Failure::internal)
}

/// By default, from now.
pub async fn board(app: &App, stop_id: &str, from: Option<Time>) -> Result<Board, Failure> {
    let city = app.city.latest().await;
    let stop = city.network.stop(stop_id).ok_or(Refusal::NotFound("stop"))?.into();
    let now = app.clock.now();
    let departures = city.departures(stop_id, from.unwrap_or(now), DEPARTURES)?;
    let vehicles = app.vehicles_by_trip().await?;
    let shown = |departure: &waymeet_routing::Departure| {
        // A position names only the trip, which runs again on other days or, with frequencies, within minutes.
        let is_this_run =
            (departure.depart_at - now).abs() < SAME_RUN && departure.service.headway_s.is_none();
        Departure::new(departure, vehicles.get(&departure.service.trip_id).filter(|_| is_this_run))
    };
    Ok(Board { stop, departures: departures.iter().map(shown).collect(), live: Freshness::of_times(app) })
}

pub async fn car_park_counts(app: &App, centre: Point) -> CarParkCounts {
    let (city, feeds) = (app.city.latest().await, FeedFreshness::new(app));
    let nearest = city.car_parks.nearest_first(centre).take(COUNTED_CAR_PARKS);
    let counted = nearest.filter(|listing| listing.free != Default::default());
    CarParkCounts { car_parks: counted.map(|listing| CarParkCount::new(listing, &feeds)).collect() }
}

pub async fn buses_at(app: &App, stop_id: &str) -> Result<StopBuses, Failure> {
    let (stop_id, depot) = (stop_id.to_owned(), app.live.world().shelves.depots.entry(EVERYONE).clone());
    let shown = app.track(move |tracking, now| StopBuses::new(tracking, &depot.state, &stop_id, now));
    Ok(shown.await?.ok_or(Refusal::NotFound("stop"))?)
}

pub async fn bus_route(app: &App, route_id: &str) -> Result<RouteDetails, Failure> {
    let (depot, demand) = {
        let shelves = &app.live.world().shelves;
        (shelves.depots.entry(EVERYONE).clone(), shelves.demands.entry(demand_id(route_id)).clone())
    };
    let route_id = route_id.to_owned();
    let shown = app.track(move |tracking, now| {
        Some(RouteDetails::new(
            tracking.tracker.route_view(&route_id, now)?,
            &depot.state,
            &demand.state,
            now,
        ))
    });
    Ok(shown.await?.ok_or(Refusal::NotFound("route"))?)
}
