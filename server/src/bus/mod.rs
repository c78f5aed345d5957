//! Running buses: following vehicles on every node, and on one of them doing what falls due.

mod dashboard;
mod duties;
mod history;
mod outlook;
mod realtime;
mod schedules;
mod tracking;

use std::sync::Arc;

use chrono_tz::Tz;
use uuid::Uuid;
use waymeet_domain::{
    Time,
    account::Role,
    bus::{operations::Depot, staff::Staff},
    notice::BusMention,
};
use waymeet_projections::world::{EVERYONE, World};
use waymeet_routing::Network;

pub use self::{
    dashboard::dashboard,
    history::{past_arrivals, replay},
    outlook::spare_drive,
    realtime::Realtime,
    schedules::{planned_timetable, propose_plan, published_gtfs},
    tracking::{Buses, Tracking},
};
use crate::{app::App, lease};

pub async fn run(app: Arc<App>) {
    tokio::join!(
        tracking::publish_predictions(&app),
        lease::on_one_node(&app.log, "buses", || duties::run(&app))
    );
}

/// The owner of a route's `Demand`.
pub fn demand_id(route_id: &str) -> Uuid {
    Uuid::new_v5(&Uuid::NAMESPACE_URL, format!("waymeet:route:{route_id}").as_bytes())
}

/// The first timetable's.
pub fn operator_zone(network: &Network) -> Tz {
    network.timetable().feeds().first().map_or(Tz::UTC, |feed| feed.time_zone)
}

/// What the timetable has since dropped goes by its id.
pub fn line_name(network: &Network, route_id: &str) -> String {
    let route = network.timetable().routes().iter().find(|route| route.line.id == route_id);
    route.map_or(route_id, |route| &route.line.short_name).to_owned()
}

pub fn stop_name(network: &Network, stop_id: &str) -> String {
    network.stop(stop_id).map_or(stop_id, |stop| &stop.name).to_owned()
}

pub fn mention(network: &Network, route_id: &str, stop_id: &str) -> BusMention {
    BusMention { line: line_name(network, route_id), stop: stop_name(network, stop_id) }
}

pub fn staff(world: &World) -> Staff<'_> {
    let drivers = world.people.with_role(Role::Driver).map(|user| (user, world.ledger(user)));
    Staff { roster: world.ledger(EVERYONE), drivers: drivers.collect() }
}

/// Without the spares that are running a shift on a route.
pub fn depot_for_dispatch(world: &World, now: Time) -> Depot {
    world.ledger::<Depot>(EVERYONE).while_in_service(staff(world).vehicles_in_service(now))
}
