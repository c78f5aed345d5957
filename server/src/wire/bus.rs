//! Routes, stops and vehicles as anyone who is signed in sees them.

use chrono::{DateTime, Utc};
use serde::Serialize;
use utoipa::ToSchema;
use waymeet_domain::{
    Time,
    bus::{
        self,
        operations::{Demand, Depot, depot::Audience},
    },
};
use waymeet_fleet::{self as fleet, RouteView, VehicleState};

use super::{
    Point,
    depot::Announcement,
    each,
    itinerary::{Line, geometry},
    live_city::Load,
    stop::Stop,
};
use crate::bus::Tracking;

const BUSES_SHOWN: usize = 3;

mirror! {
    #[serde(rename_all = "snake_case")]
    VehicleStatus: fleet::State { OnRoute, Layover, OffRoute, Unmatched, Silent }
}

mirror! {
    #[serde(rename_all = "snake_case")]
    Spacing: fleet::Spacing { Bunched, Normal, Gap }
}

#[derive(Serialize, ToSchema)]
pub struct StopBuses {
    stop: Stop,
    routes: Vec<RouteAtStop>,
    /// For this stop, its routes, or everyone.
    announcements: Vec<Announcement>,
}

#[derive(Serialize, ToSchema)]
pub struct RouteAtStop {
    line: Line,
    /// Soonest first.
    coming: Vec<ComingBus>,
    /// Null unless the route is due to call twice around now.
    #[schema(required)]
    planned_headway_s: Option<u32>,
    /// Null unless two tracked buses are coming.
    #[schema(required)]
    actual_headway_s: Option<u32>,
}

#[derive(Serialize, ToSchema)]
pub struct ComingBus {
    /// Null when only the timetable says that it comes.
    #[schema(required)]
    vehicle_id: Option<String>,
    eta: DateTime<Utc>,
    #[schema(required)]
    load: Option<Load>,
}

impl From<bus::ComingBus> for ComingBus {
    fn from(bus::ComingBus { vehicle_id, eta, load, .. }: bus::ComingBus) -> Self {
        Self { vehicle_id, eta, load: load.map(Into::into) }
    }
}

impl StopBuses {
    pub fn new(
        Tracking { tracker, network, .. }: &Tracking,
        depot: &Depot,
        stop_id: &str,
        now: Time,
    ) -> Option<Self> {
        let (stop, lines) = (network.stop(stop_id)?.into(), tracker.routes_at(stop_id));
        let route = |line: &&waymeet_domain::journey::Line| {
            let headway = tracker.headway(&line.id, stop_id, now);
            RouteAtStop {
                line: (*line).into(),
                coming: each(tracker.coming(&line.id, stop_id, now, BUSES_SHOWN)),
                planned_headway_s: headway.as_ref().map(|headway| headway.planned_s),
                actual_headway_s: headway.and_then(|headway| headway.actual_s),
            }
        };
        let announcements = Announcement::showing(depot, now, |audience| match audience {
            Audience::All => true,
            Audience::Route(id) => lines.iter().any(|line| line.id == *id),
            Audience::Stop(id) => id == stop_id,
        });
        Some(Self { stop, routes: lines.iter().map(route).collect(), announcements })
    }
}

#[derive(Serialize, ToSchema)]
pub struct RouteStatus {
    line: Line,
    /// One for a loop.
    directions: Vec<RouteDirection>,
    /// More riders wait than the coming buses can carry.
    rush: bool,
    announcements: Vec<Announcement>,
}

#[derive(Serialize, ToSchema)]
pub struct RouteDirection {
    headsign: String,
    is_loop: bool,
    length_m: f64,
    #[schema(required)]
    planned_headway_s: Option<u32>,
    stops: Vec<StopOnLine>,
    /// The furthest along comes first.
    buses: Vec<BusOnLine>,
}

#[derive(Serialize, ToSchema)]
pub struct StopOnLine {
    id: String,
    name: String,
    #[serde(flatten)]
    point: Point,
    along_m: f64,
}

#[derive(Serialize, ToSchema)]
pub struct BusOnLine {
    vehicle_id: String,
    #[serde(flatten)]
    point: Point,
    along_m: f64,
    #[schema(required)]
    load: Option<Load>,
    /// The time to drive to where the bus ahead is. Null for the leader, and during a layover.
    #[schema(required)]
    gap_s: Option<u32>,
    spacing: Spacing,
    /// Advice that it should wait, being bunched.
    #[schema(required)]
    hold: Option<Hold>,
}

#[derive(Serialize, ToSchema)]
pub struct Hold {
    stop_id: String,
    stop_name: String,
    hold_s: u32,
}

impl From<fleet::DirectionView> for RouteDirection {
    fn from(view: fleet::DirectionView) -> Self {
        let fleet::DirectionView {
            headsign, is_loop, length_m, stops, planned_headway_s, buses, holds, ..
        } = view;
        let stop = |fleet::StopOnLine { id, name, point, along_m }| StopOnLine {
            id,
            name,
            point: point.into(),
            along_m: along_m.round(),
        };
        let bus = |fleet::BusOnLine { vehicle_id, point, along_m, load, gap_s, spacing }| {
            let hold = holds.iter().find(|hold| hold.vehicle_id == vehicle_id).cloned();
            BusOnLine {
                hold: hold.map(|fleet::Hold { stop_id, stop_name, hold_s, .. }| Hold {
                    stop_id,
                    stop_name,
                    hold_s,
                }),
                point: point.into(),
                along_m: along_m.round(),
                load: load.map(Into::into),
                spacing: spacing.into(),
                vehicle_id,
                gap_s,
            }
        };
        let (stops, buses) = (stops.into_iter().map(stop).collect(), buses.into_iter().map(bus).collect());
        Self { headsign, is_loop, length_m: length_m.round(), planned_headway_s, stops, buses }
    }
}

impl RouteStatus {
    pub fn new(view: RouteView, depot: &Depot, demand: &Demand, now: Time) -> Self {
        let announcements = Announcement::showing(depot, now, |audience| match audience {
            Audience::All => true,
            Audience::Route(id) => *id == view.line.id,
            Audience::Stop(id) => {
                view.directions.iter().flat_map(|direction| &direction.stops).any(|stop| stop.id == *id)
            }
        });
        Self {
            line: (&view.line).into(),
            directions: each(view.directions),
            rush: demand.surge().is_some(),
            announcements,
        }
    }
}

#[derive(Serialize, ToSchema)]
pub struct RouteDetails {
    #[serde(flatten)]
    pub status: RouteStatus,
    /// One for each direction, of `[lon, lat]`.
    shapes: Vec<Vec<[f64; 2]>>,
}

impl RouteDetails {
    pub fn new(view: RouteView, depot: &Depot, demand: &Demand, now: Time) -> Self {
        let shapes = view.directions.iter().map(|direction| geometry(&direction.shape)).collect();
        Self { status: RouteStatus::new(view, depot, demand, now), shapes }
    }
}

#[derive(Serialize, ToSchema)]
pub struct Vehicle {
    id: String,
    /// Its name in the fleet, or else its id.
    name: String,
    #[serde(flatten)]
    point: Point,
    at: DateTime<Utc>,
    #[schema(required)]
    heading_deg: Option<f32>,
    #[schema(required)]
    load: Option<Load>,
    status: VehicleStatus,
    #[schema(required)]
    route_id: Option<String>,
    /// Null also for an extra bus, which is on a route but on no trip of the timetable.
    #[schema(required)]
    trip_id: Option<String>,
    #[schema(required)]
    headsign: Option<String>,
    #[schema(required)]
    next_stop: Option<String>,
    /// Negative when early. Null where no times are promised.
    #[schema(required)]
    delay_s: Option<i32>,
}

impl Vehicle {
    pub fn new(state: &VehicleState, depot: &Depot) -> Self {
        let VehicleState { id, report, state, route_id, trip_id, headsign, next_stop, delay_s, .. } =
            state.clone();
        Self {
            name: depot.vehicle(&id).map_or(&id, |vehicle| &vehicle.name).clone(),
            point: report.point.into(),
            at: report.at,
            heading_deg: report.heading_deg,
            load: report.load.map(Into::into),
            status: state.into(),
            next_stop: next_stop.map(|stop| stop.name),
            id,
            route_id,
            trip_id,
            headsign,
            delay_s,
        }
    }
}
