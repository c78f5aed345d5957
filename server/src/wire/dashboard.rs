//! What managers see. It holds counts, and never a rider's track.

use std::{cmp::Reverse, collections::BTreeSet};

use chrono::{DateTime, TimeDelta, Utc};
use serde::Serialize;
use utoipa::ToSchema;
use uuid::Uuid;
use waymeet_domain::{
    Time, UserId,
    bus::{
        self, VehicleReport,
        operations::{
            Demand, Depot,
            demand::{self, Assessment},
            depot,
            rider::{self, Topic},
        },
    },
};
use waymeet_projections::world::World;
use waymeet_routing::Network;

use super::{
    Point,
    bus::{RouteStatus, Vehicle},
    live_city::Load,
    rider::FeedbackKind,
    staff::DriverProblem,
    stop::Stop,
};
use crate::bus::{line_name, stop_name};

const FEEDBACK_SHOWN: usize = 100;
/// An emergency stays until it is acknowledged.
const FEEDBACK_LASTS: TimeDelta = TimeDelta::days(1);

#[derive(Serialize, ToSchema)]
pub struct Dashboard {
    /// Those with riders or vehicles, up to 30: surges first, then the busiest.
    pub routes: Vec<DashboardRoute>,
    pub demand: Vec<StopDemand>,
    pub vehicles: Vec<Vehicle>,
    pub dispatches: Vec<Dispatch>,
    pub spares_free: usize,
    /// Open emergencies first, then the last day's, newest first.
    pub feedback: Vec<Feedback>,
    pub problems: Vec<DriverProblem>,
}

#[derive(Serialize, ToSchema)]
pub struct DashboardRoute {
    #[serde(flatten)]
    pub status: RouteStatus,
    pub waiting: usize,
    pub today: Tally,
    #[schema(required)]
    pub surge: Option<Surge>,
}

#[derive(Default, Serialize, ToSchema)]
pub struct Tally {
    requests: u64,
    boarded: u64,
    left_behind: u64,
}

impl Tally {
    pub fn sum(tallies: impl IntoIterator<Item = bus::Tally>) -> Self {
        tallies.into_iter().fold(Self::default(), |sum, more| Self {
            requests: sum.requests + u64::from(more.requests),
            boarded: sum.boarded + u64::from(more.boarded),
            left_behind: sum.left_behind + u64::from(more.left_behind),
        })
    }
}

#[derive(Serialize, ToSchema)]
pub struct StopDemand {
    route_id: String,
    stop_id: String,
    stop_name: String,
    /// Null if the timetable no longer has the stop.
    #[schema(required)]
    location: Option<Point>,
    waiting: u32,
    /// Those of them whom a bus has already left behind.
    left_behind: u32,
    /// When the longest wait began.
    since: DateTime<Utc>,
}

impl StopDemand {
    pub fn all(network: &Network, route_id: &str, demand: &Demand) -> Vec<Self> {
        let at_stop = |(stop_id, queue): (&str, demand::Queue)| Self {
            route_id: route_id.into(),
            stop_id: stop_id.into(),
            stop_name: stop_name(network, stop_id),
            location: network.stop(stop_id).map(|stop| stop.point.into()),
            waiting: queue.waiting,
            left_behind: queue.left_behind,
            since: queue.since,
        };
        demand.waiting_by_stop().into_iter().map(at_stop).collect()
    }
}

#[derive(Serialize, ToSchema)]
pub struct Surge {
    since: DateTime<Utc>,
    /// Where to send a spare.
    stop_id: String,
    stop_name: String,
    /// Riders whom the coming buses cannot take. At 0, the alert is about to end.
    short: u32,
    /// Null if no road leads there.
    #[schema(required)]
    advice: Option<SpareAdvice>,
}

/// It counts only the riders who are waiting now.
#[derive(Serialize, ToSchema)]
pub struct SpareAdvice {
    /// Null if none is free. The figures are then for a bus of the default capacity.
    #[schema(required)]
    vehicle_id: Option<String>,
    /// Free now, including that one.
    spares_left: usize,
    spare_in_s: i64,
    #[schema(required)]
    next_bus_in_s: Option<i64>,
    riders_carried: u32,
    rider_minutes_without: f64,
    rider_minutes_saved: f64,
    /// A spare is free, and would save its riders more time than its drive takes.
    worthwhile: bool,
}

impl Surge {
    pub fn new(
        network: &Network,
        since: Time,
        stop_id: &str,
        assessment: &Assessment,
        advice: Option<demand::SpareAdvice>,
    ) -> Self {
        let advice = advice.map(|advice| SpareAdvice {
            vehicle_id: advice.vehicle_id,
            spares_left: advice.spares_left,
            spare_in_s: advice.spare_in.num_seconds(),
            next_bus_in_s: advice.next_bus_in.map(|wait| wait.num_seconds()),
            riders_carried: advice.riders_carried,
            rider_minutes_without: advice.rider_minutes_without.round(),
            rider_minutes_saved: advice.rider_minutes_saved.round(),
            worthwhile: advice.worthwhile,
        });
        Self {
            since,
            stop_id: stop_id.into(),
            stop_name: stop_name(network, stop_id),
            short: assessment.short,
            advice,
        }
    }
}

#[derive(Serialize, ToSchema)]
pub struct Dispatch {
    id: Uuid,
    vehicle_id: String,
    vehicle_name: String,
    route_id: String,
    line: String,
    stop_id: String,
    stop_name: String,
    #[schema(required)]
    location: Option<Point>,
    sent_at: DateTime<Utc>,
    arrives_at: DateTime<Utc>,
    until: DateTime<Utc>,
    /// It has been seen on the route.
    tracked: bool,
}

impl Dispatch {
    pub fn new(network: &Network, depot: &Depot, dispatch: &depot::Dispatch) -> Self {
        let depot::Dispatch { id, vehicle_id, route_id, stop_id, sent_at, arrives_at, until, tracked } =
            dispatch.clone();
        Self {
            id: id.0,
            vehicle_name: depot.vehicle_name(&vehicle_id),
            line: line_name(network, &route_id),
            stop_name: stop_name(network, &stop_id),
            location: network.stop(&stop_id).map(|stop| stop.point.into()),
            vehicle_id,
            route_id,
            stop_id,
            sent_at,
            arrives_at,
            until,
            tracked,
        }
    }
}

#[derive(Serialize, ToSchema)]
pub struct Feedback {
    id: Uuid,
    at: DateTime<Utc>,
    kind: FeedbackKind,
    #[schema(required)]
    text: Option<String>,
    #[schema(required)]
    load: Option<Load>,
    #[schema(required)]
    line: Option<String>,
    #[schema(required)]
    stop_name: Option<String>,
    /// Like `sender`, only with an emergency, and only if the rider chose to give it.
    #[schema(required)]
    location: Option<Point>,
    #[schema(required)]
    sender: Option<String>,
    acknowledged: bool,
}

impl Feedback {
    pub fn current(world: &World, network: &Network, now: Time) -> Vec<Self> {
        let is_urgent =
            |feedback: &rider::Feedback| feedback.report.is_emergency() && feedback.acknowledged_at.is_none();
        let all = world
            .shelves
            .riders
            .iter()
            .flat_map(|(user, rider)| rider.feedback().iter().map(move |it| (UserId(user), &**it)));
        let mut current: Vec<_> =
            all.filter(|(_, it)| is_urgent(it) || now - it.at < FEEDBACK_LASTS).collect();
        current.sort_by_key(|(_, it)| Reverse((is_urgent(it), it.at, it.id)));
        // A few senders must not push another's emergency off the list.
        let mut senders = BTreeSet::new();
        let (mut current, rest): (Vec<_>, Vec<_>) =
            current.into_iter().partition(|(user, it)| is_urgent(it) && senders.insert(*user));
        current.extend(rest);
        let shown = |(user, feedback): (UserId, &rider::Feedback)| {
            let report = &feedback.report;
            let (kind, load, position) = match report.topic {
                Topic::Crowding { load } => (FeedbackKind::Crowding, Some(load.into()), None),
                Topic::Comment => (FeedbackKind::Comment, None, None),
                Topic::Emergency { position, .. } => (FeedbackKind::Emergency, None, position),
            };
            Self {
                id: feedback.id.0,
                at: feedback.at,
                text: report.text.clone(),
                line: report.route_id.as_ref().map(|id| line_name(network, id)),
                stop_name: report.stop_id.as_ref().map(|id| stop_name(network, id)),
                location: position.map(Into::into),
                sender: report.may_name_sender().then(|| world.username(user).into()),
                acknowledged: feedback.acknowledged_at.is_some(),
                kind,
                load,
            }
        };
        current.into_iter().take(FEEDBACK_SHOWN).map(shown).collect()
    }
}

/// Hours and weekdays are those of the timetable's time zone.
#[derive(Serialize, ToSchema)]
pub struct DemandCharts {
    /// 24 of them, from midnight.
    pub by_hour: Vec<Tally>,
    /// Monday first.
    pub by_weekday: Vec<Tally>,
    pub by_route: Vec<NamedTally>,
    pub by_stop: Vec<NamedTally>,
}

#[derive(Serialize, ToSchema)]
pub struct NamedTally {
    pub id: String,
    pub name: String,
    #[serde(flatten)]
    pub tally: Tally,
}

#[derive(Serialize, ToSchema)]
pub struct Replay {
    /// Those at which anyone waited.
    pub stops: Vec<Stop>,
    pub frames: Vec<ReplayFrame>,
}

#[derive(Serialize, ToSchema)]
pub struct ReplayFrame {
    pub at: DateTime<Utc>,
    pub vehicles: Vec<PastVehicle>,
    pub waiting: Vec<PastWaiting>,
}

#[derive(Serialize, ToSchema)]
pub struct PastVehicle {
    id: String,
    #[serde(flatten)]
    point: Point,
    #[schema(required)]
    route_id: Option<String>,
}

impl From<&VehicleReport> for PastVehicle {
    fn from(report: &VehicleReport) -> Self {
        Self { id: report.vehicle_id.clone(), point: report.point.into(), route_id: report.route_id.clone() }
    }
}

#[derive(Serialize, ToSchema)]
pub struct PastWaiting {
    pub route_id: String,
    pub stop_id: String,
    pub waiting: u32,
}
