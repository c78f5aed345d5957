//! What a rider is told.

use chrono::NaiveDate;
use waymeet_domain::{Point, Time};

use crate::fares::Fare;
use crate::timetable::{Route, Stop, Vehicle};

#[derive(Clone, Debug, PartialEq)]
pub struct Answer {
    /// Earliest arrival first; for arrive-by, latest departure first.
    pub itineraries: Vec<Itinerary>,
    /// Why there are none, or why none uses the transit that was asked for.
    pub reason: Option<Reason>,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Reason {
    #[error("no timetable is loaded")]
    NoTimetable,
    #[error("the timetable {feed} has expired: it ran from {first_day} to {last_day}")]
    FeedExpired { feed: String, first_day: NaiveDate, last_day: NaiveDate },
    #[error("the timetable {feed} has not begun: it runs from {first_day} to {last_day}")]
    FeedNotStarted { feed: String, first_day: NaiveDate, last_day: NaiveDate },
    #[error("no stop is within walking distance of the start")]
    NoStopNearStart,
    #[error("no stop is within walking distance of the destination")]
    NoStopNearDestination,
    #[error("no service connects these places within a day of that time, with these options")]
    NoConnection,
    #[error("the destination is close enough that walking is better")]
    WalkingIsBetter,
    #[error("the walk is longer than the limit")]
    TooFarToWalk,
}

impl Reason {
    pub fn code(&self) -> &'static str {
        match self {
            Self::NoTimetable => "no_timetable",
            Self::FeedExpired { .. } => "feed_expired",
            Self::FeedNotStarted { .. } => "feed_not_started",
            Self::NoStopNearStart => "no_stop_near_start",
            Self::NoStopNearDestination => "no_stop_near_destination",
            Self::NoConnection => "no_connection",
            Self::WalkingIsBetter => "walking_is_better",
            Self::TooFarToWalk => "too_far_to_walk",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Itinerary {
    /// As late as possible: the rider reaches the first stop just as the vehicle leaves.
    pub depart_at: Time,
    pub arrive_at: Time,
    pub distance_m: f64,
    pub walk_m: f64,
    pub unsheltered_walk_m: f64,
    pub transfers: u32,
    /// `None` when unknown.
    pub fare: Option<Fare>,
    /// `None` when a leg, such as a ferry, has no emission factor.
    pub co2_g: Option<f64>,
    /// The earliest arrival from the first stop, just after the first vehicle has left.
    pub arrive_at_if_missed: Option<Time>,
    /// Whether any leg is.
    pub estimated: bool,
    pub legs: Vec<Leg>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Leg {
    pub mode: LegMode,
    pub from: Place,
    pub to: Place,
    pub depart_at: Time,
    pub arrive_at: Time,
    /// From the end of the leg before.
    pub wait_s: u32,
    pub distance_m: f64,
    /// Under cover; counted on street legs only.
    pub sheltered_m: f64,
    /// A straight line with a detour factor, for want of streets.
    pub estimated: bool,
    pub geometry: Vec<Point>,
    /// Set on transit legs.
    pub service: Option<Service>,
    /// The calls between boarding and alighting.
    pub intermediate_stops: Vec<StopCall>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LegMode {
    Walk,
    Bike,
    Car,
    Motorbike,
    Taxi,
    Transit(Vehicle),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    pub point: Point,
    pub stop_id: Option<String>,
    pub name: Option<String>,
    pub platform: Option<String>,
    /// On a transit leg, the feed's number for this call of the trip.
    pub stop_sequence: Option<u32>,
}

/// One vehicle's trip on one day.
#[derive(Clone, Debug, PartialEq)]
pub struct Service {
    pub route: Route,
    pub trip_id: String,
    pub service_date: NaiveDate,
    /// When it leaves its first stop, which tells apart the runs of a trip with frequencies.
    pub starts_at: Time,
    /// The name of the last stop, where the feed gives none.
    pub headsign: String,
    /// Set when the feed promises only a vehicle this often, so that the times are nominal.
    pub headway_s: Option<u32>,
    pub wheelchair: Option<bool>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct StopCall {
    pub place: Place,
    pub arrive_at: Time,
    pub depart_at: Time,
}

impl From<Point> for Place {
    fn from(point: Point) -> Self {
        Self { point, stop_id: None, name: None, platform: None, stop_sequence: None }
    }
}

impl From<&Stop> for Place {
    fn from(stop: &Stop) -> Self {
        let (stop_id, name) = (Some(stop.id.clone()), Some(stop.name.clone()));
        Self { point: stop.point, stop_id, name, platform: stop.platform.clone(), stop_sequence: None }
    }
}

impl Itinerary {
    /// Adds up the legs, and works out the wait before each. `None` without legs.
    pub(crate) fn of(mut legs: Vec<Leg>, fare: Option<Fare>) -> Option<Self> {
        for next in 1..legs.len() {
            legs[next].wait_s = (legs[next].depart_at - legs[next - 1].arrive_at).num_seconds() as u32;
        }
        let walks = || legs.iter().filter(|leg| leg.mode == LegMode::Walk);
        Some(Self {
            depart_at: legs.first()?.depart_at,
            arrive_at: legs.last()?.arrive_at,
            distance_m: legs.iter().map(|leg| leg.distance_m).sum(),
            walk_m: walks().fold(0.0, |sum, leg| sum + leg.distance_m),
            unsheltered_walk_m: walks().fold(0.0, |sum, leg| sum + leg.distance_m - leg.sheltered_m),
            transfers: legs.iter().filter(|leg| leg.service.is_some()).count().saturating_sub(1) as u32,
            fare,
            co2_g: legs.iter().map(|leg| crate::emissions::co2_g(leg.mode, leg.distance_m)).sum(),
            arrive_at_if_missed: None,
            estimated: legs.iter().any(|leg| leg.estimated),
            legs,
        })
    }
}
