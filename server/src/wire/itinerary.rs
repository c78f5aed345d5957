//! A way to get somewhere, as searches, journeys, parties and calendars show it.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use waymeet_domain::journey;

use super::Point;

mirror! {
    #[serde(rename_all = "snake_case")]
    TravelMode: journey::Mode { Walk, Bike, Car, Motorbike, Taxi, Transit, Bus, Train, SharedBike, SharedScooter, SharedCar }
}

mirror! {
    #[serde(rename_all = "snake_case")]
    VehicleKind: journey::Vehicle { Bus, Coach, Tram, Metro, Rail, Ferry, Other }
}

#[derive(Serialize, ToSchema)]
pub struct Itinerary {
    /// As late as possible.
    depart_at: DateTime<Utc>,
    arrive_at: DateTime<Utc>,
    distance_m: f64,
    walk_m: f64,
    unsheltered_walk_m: f64,
    transfers: u32,
    /// Null when unknown.
    #[schema(required)]
    fare: Option<Money>,
    /// An estimate. Null when a leg has no emission factor.
    #[schema(required)]
    co2_g: Option<f64>,
    /// The arrival if the first vehicle is missed.
    #[schema(required)]
    arrive_at_if_missed: Option<DateTime<Utc>>,
    /// Whether any leg is.
    estimated: bool,
    legs: Vec<Leg>,
}

#[derive(Clone, Deserialize, Serialize, ToSchema)]
pub struct Money {
    pub amount: f64,
    /// Null for what is free in any currency.
    #[schema(required)]
    pub currency: Option<String>,
}

impl From<&journey::Money> for Money {
    fn from(money: &journey::Money) -> Self {
        // Sums of prices pick up binary noise.
        Self { amount: (money.amount * 1e4).round() / 1e4, currency: money.currency.clone() }
    }
}

impl From<Money> for journey::Money {
    fn from(Money { amount, currency }: Money) -> Self {
        Self { amount, currency }
    }
}

impl From<&journey::Itinerary> for Itinerary {
    fn from(itinerary: &journey::Itinerary) -> Self {
        Self {
            depart_at: itinerary.depart_at,
            arrive_at: itinerary.arrive_at,
            distance_m: itinerary.distance_m.round(),
            walk_m: itinerary.walk_m.round(),
            unsheltered_walk_m: itinerary.unsheltered_walk_m.round(),
            transfers: itinerary.transfers,
            fare: itinerary.fare.as_ref().map(Money::from),
            co2_g: itinerary.co2_g.map(f64::round),
            arrive_at_if_missed: itinerary.arrive_at_if_missed,
            estimated: itinerary.estimated,
            legs: itinerary.legs.iter().map(Leg::from).collect(),
        }
    }
}

/// A `transit` leg has a `service`.
#[derive(Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum LegMode {
    Walk,
    Bike,
    Scooter,
    Car,
    Motorbike,
    Taxi,
    Transit,
}

impl From<journey::LegMode> for LegMode {
    fn from(mode: journey::LegMode) -> Self {
        match mode {
            journey::LegMode::Walk => Self::Walk,
            journey::LegMode::Bike => Self::Bike,
            journey::LegMode::Scooter => Self::Scooter,
            journey::LegMode::Car => Self::Car,
            journey::LegMode::Motorbike => Self::Motorbike,
            journey::LegMode::Taxi => Self::Taxi,
            journey::LegMode::Transit(_) => Self::Transit,
        }
    }
}

#[derive(Serialize, ToSchema)]
pub struct Leg {
    mode: LegMode,
    from: JourneyPlace,
    to: JourneyPlace,
    depart_at: DateTime<Utc>,
    arrive_at: DateTime<Utc>,
    /// From the end of the leg before.
    wait_s: u32,
    distance_m: f64,
    /// A straight line with a detour factor, for want of streets.
    estimated: bool,
    /// `[lon, lat]`, as in GeoJSON.
    geometry: Vec<[f64; 2]>,
    #[schema(required)]
    service: Option<Service>,
    intermediate_stops: Vec<StopCall>,
    /// How much later than the timetable it leaves. Null unless the times are live.
    #[schema(required)]
    delay_s: Option<i32>,
    /// Set when the vehicle is a shared one.
    #[schema(required)]
    rental: Option<Rental>,
    /// Set on a drive that ends at a car park.
    #[schema(required)]
    parking: Option<LegParking>,
}

#[derive(Serialize, ToSchema)]
pub struct Rental {
    operator: String,
    #[schema(required)]
    url: Option<String>,
    available: u32,
}

#[derive(Serialize, ToSchema)]
pub struct LegParking {
    car_park_id: String,
    /// Null when unknown.
    #[schema(required)]
    available: Option<u32>,
}

pub fn geometry(points: &[waymeet_domain::Point]) -> Vec<[f64; 2]> {
    points.iter().map(|point| [point.lon, point.lat].map(|degrees| (degrees * 1e6).round() / 1e6)).collect()
}

impl From<&journey::Leg> for Leg {
    fn from(leg: &journey::Leg) -> Self {
        let call = |call: &journey::StopCall| StopCall {
            stop: (&call.place).into(),
            arrive_at: call.arrive_at,
            depart_at: call.depart_at,
        };
        Self {
            mode: leg.mode.into(),
            from: (&leg.from).into(),
            to: (&leg.to).into(),
            depart_at: leg.depart_at,
            arrive_at: leg.arrive_at,
            wait_s: leg.wait_s,
            distance_m: leg.distance_m.round(),
            estimated: leg.estimated,
            geometry: geometry(&leg.geometry),
            service: leg.service.as_ref().map(Service::from),
            intermediate_stops: leg.intermediate_stops.iter().map(call).collect(),
            delay_s: leg.delay.map(|delay| delay.depart_s),
            rental: leg.rental.clone().map(|journey::Rental { operator, url, available }| Rental {
                operator,
                url,
                available,
            }),
            parking: leg
                .parking
                .clone()
                .map(|journey::Parking { car_park_id, available }| LegParking { car_park_id, available }),
        }
    }
}

#[derive(Serialize, ToSchema)]
pub struct JourneyPlace {
    #[serde(flatten)]
    point: Point,
    #[schema(required)]
    stop_id: Option<String>,
    #[schema(required)]
    name: Option<String>,
    #[schema(required)]
    platform: Option<String>,
}

impl From<&journey::Place> for JourneyPlace {
    fn from(place: &journey::Place) -> Self {
        let journey::Place { point, stop_id, name, platform, .. } = place.clone();
        Self { point: point.into(), stop_id, name, platform }
    }
}

#[derive(Serialize, ToSchema)]
pub struct StopCall {
    stop: JourneyPlace,
    arrive_at: DateTime<Utc>,
    depart_at: DateTime<Utc>,
}

#[derive(Serialize, ToSchema)]
pub struct Line {
    route_id: String,
    vehicle: VehicleKind,
    short_name: String,
    long_name: String,
    agency: String,
    /// As `#RRGGBB`.
    #[schema(required)]
    color: Option<String>,
    #[schema(required)]
    text_color: Option<String>,
}

impl From<&journey::Line> for Line {
    fn from(line: &journey::Line) -> Self {
        let journey::Line { id, short_name, long_name, vehicle, color, text_color, agency, .. } =
            line.clone();
        Self { route_id: id, vehicle: vehicle.into(), short_name, long_name, agency, color, text_color }
    }
}

#[derive(Serialize, ToSchema)]
pub struct Service {
    #[serde(flatten)]
    line: Line,
    trip_id: String,
    headsign: String,
    /// Set when the feed promises only a vehicle this often, so that the times are nominal.
    #[schema(required)]
    headway_s: Option<u32>,
    #[schema(required)]
    wheelchair: Option<bool>,
}

impl From<&journey::Service> for Service {
    fn from(service: &journey::Service) -> Self {
        Self {
            line: (&service.line).into(),
            trip_id: service.trip_id.clone(),
            headsign: service.headsign.clone(),
            headway_s: service.headway_s,
            wheelchair: service.wheelchair,
        }
    }
}
