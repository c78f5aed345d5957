//! A way to get somewhere. Plans keep these in the log, so names and fields here are a stored format.

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use super::emissions;
use crate::{Point, Time};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Itinerary {
    /// As late as possible: the rider reaches the first stop just as the vehicle leaves.
    pub depart_at: Time,
    pub arrive_at: Time,
    pub distance_m: f64,
    pub walk_m: f64,
    pub unsheltered_walk_m: f64,
    pub transfers: u32,
    /// `None` when unknown.
    pub fare: Option<Money>,
    /// `None` when a leg, such as a ferry, has no emission factor.
    pub co2_g: Option<f64>,
    /// The earliest arrival from the first stop, just after the first vehicle has left.
    pub arrive_at_if_missed: Option<Time>,
    /// Whether any leg is.
    pub estimated: bool,
    /// Never empty.
    pub legs: Vec<Leg>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Money {
    pub amount: f64,
    /// An ISO 4217 code; `None` only for what is free in any currency.
    pub currency: Option<String>,
}

impl Money {
    pub const FREE: Self = Self { amount: 0.0, currency: None };

    /// `None` if they are in different currencies.
    pub fn sum(one: &Self, other: &Self) -> Option<Self> {
        let clash =
            one.currency.as_ref().zip(other.currency.as_ref()).is_some_and(|(one, other)| one != other);
        let currency = one.currency.clone().or_else(|| other.currency.clone());
        (!clash).then_some(Self { amount: one.amount + other.amount, currency })
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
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
    #[serde(with = "super::polyline")]
    pub geometry: Vec<Point>,
    /// Set on transit legs.
    pub service: Option<Service>,
    /// The calls between boarding and alighting.
    pub intermediate_stops: Vec<StopCall>,
    /// What this ride would cost alone. `None` when unknown.
    pub fare: Option<Money>,
    /// Set when the times are live predictions and not the timetable's.
    pub delay: Option<Delay>,
    /// Set when the vehicle is a shared one.
    pub rental: Option<Rental>,
    /// Set on a drive that ends at a car park.
    pub parking: Option<Parking>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum LegMode {
    Walk,
    Bike,
    Scooter,
    Car,
    Motorbike,
    Taxi,
    Transit(Vehicle),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Vehicle {
    Bus,
    Coach,
    Tram,
    Metro,
    Rail,
    Ferry,
    /// Cable cars, lifts and whatever else a feed lists.
    Other,
}

/// How much later than the timetable; negative when early.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Delay {
    pub depart_s: i32,
    pub arrive_s: i32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Rental {
    pub operator: String,
    /// Where the operator rents it out.
    pub url: Option<String>,
    /// At the place where it is picked up, when the search was made.
    pub available: u32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Parking {
    pub car_park_id: String,
    /// Free lots when the search was made. `None` when unknown.
    pub available: Option<u32>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Place {
    pub point: Point,
    pub name: Option<String>,
    pub stop_id: Option<String>,
    /// What riders and some operators' feeds call the stop.
    pub stop_code: Option<String>,
    /// The station of which the stop is a platform.
    pub station_id: Option<String>,
    pub platform: Option<String>,
    /// On a transit leg, the feed's number for this call of the trip.
    pub stop_sequence: Option<u32>,
}

/// A route of a timetable.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Line {
    pub id: String,
    /// The long name, where the feed gives no short one.
    pub short_name: String,
    pub long_name: String,
    pub vehicle: Vehicle,
    /// As `#RRGGBB`.
    pub color: Option<String>,
    pub text_color: Option<String>,
    pub agency: String,
    pub agency_id: Option<String>,
}

/// One vehicle's trip on one day.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Service {
    pub line: Line,
    pub trip_id: String,
    pub service_date: NaiveDate,
    /// When the timetable has it leave its first stop, which tells apart the runs of a trip with frequencies.
    pub starts_at: Time,
    /// The name of the last stop, where the feed gives none.
    pub headsign: String,
    /// Set when the feed promises only a vehicle this often, so that the times are nominal.
    pub headway_s: Option<u32>,
    pub wheelchair: Option<bool>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StopCall {
    pub place: Place,
    pub arrive_at: Time,
    pub depart_at: Time,
}

/// What a notice says of a ride.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RideMention {
    pub line: String,
    pub headsign: String,
    pub from: String,
    pub to: String,
    pub depart_at: Time,
}

impl RideMention {
    pub fn of(leg: &Leg) -> Option<Self> {
        let service = leg.service.as_ref()?;
        Some(Self {
            line: service.line.short_name.clone(),
            headsign: service.headsign.clone(),
            from: leg.from.name.clone().unwrap_or_default(),
            to: leg.to.name.clone().unwrap_or_default(),
            depart_at: leg.depart_at,
        })
    }
}

impl From<Point> for Place {
    fn from(point: Point) -> Self {
        Self {
            point,
            name: None,
            stop_id: None,
            stop_code: None,
            station_id: None,
            platform: None,
            stop_sequence: None,
        }
    }
}

impl Leg {
    /// A straight leg with nothing more known of it, for others to fill in.
    pub fn between(mode: LegMode, from: Place, to: Place, depart_at: Time, arrive_at: Time) -> Self {
        Self {
            mode,
            depart_at,
            arrive_at,
            wait_s: 0,
            distance_m: from.point.distance_m(to.point),
            sheltered_m: 0.0,
            estimated: false,
            geometry: vec![from.point, to.point],
            service: None,
            intermediate_stops: Vec::new(),
            fare: None,
            delay: None,
            rental: None,
            parking: None,
            from,
            to,
        }
    }
}

impl Itinerary {
    /// Adds up the legs, and works out the wait before each. `None` without legs.
    pub fn of(mut legs: Vec<Leg>, fare: Option<Money>) -> Option<Self> {
        for next in 1..legs.len() {
            let wait = legs[next].depart_at - legs[next - 1].arrive_at;
            legs[next].wait_s = wait.num_seconds().max(0) as u32;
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
            co2_g: legs.iter().map(|leg| emissions::co2_g(leg.mode, leg.distance_m)).sum(),
            arrive_at_if_missed: None,
            estimated: legs.iter().any(|leg| leg.estimated),
            legs,
        })
    }

    /// The legs on a timetabled vehicle.
    pub fn rides(&self) -> impl Iterator<Item = (&Leg, &Service)> {
        self.legs.iter().filter_map(|leg| Some((leg, leg.service.as_ref()?)))
    }
}
