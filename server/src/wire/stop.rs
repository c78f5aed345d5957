//! Stops, their boards, and other places.

use chrono::{DateTime, Utc};
use serde::Serialize;
use utoipa::ToSchema;
use waymeet_domain::bus::VehicleReport;
use waymeet_routing as routing;

use super::{
    Point,
    city::Freshness,
    itinerary::{JourneyPlace, Service},
    live_city::Load,
};

#[derive(Serialize, ToSchema)]
pub struct Stop {
    pub id: String,
    name: String,
    /// What the sign at the stop says.
    #[schema(required)]
    code: Option<String>,
    #[serde(flatten)]
    point: Point,
    is_station: bool,
    #[schema(required)]
    wheelchair: Option<bool>,
}

impl From<&routing::Stop> for Stop {
    fn from(stop: &routing::Stop) -> Self {
        Self {
            id: stop.id.clone(),
            name: stop.name.clone(),
            code: stop.code.clone(),
            point: stop.point.into(),
            is_station: stop.is_station,
            wheelchair: stop.wheelchair,
        }
    }
}

#[derive(Serialize, ToSchema)]
pub struct NearbyStop {
    #[serde(flatten)]
    pub stop: Stop,
    pub distance_m: f64,
}

#[derive(Serialize, ToSchema)]
pub struct Board {
    pub stop: Stop,
    pub departures: Vec<Departure>,
    /// Of the live times. Null if no feed gives any.
    #[schema(required)]
    pub live: Option<Freshness>,
}

#[derive(Serialize, ToSchema)]
pub struct Departure {
    /// On a station's board, the platform.
    stop: JourneyPlace,
    depart_at: DateTime<Utc>,
    service: Service,
    /// How much later than the timetable. Null unless the time is live.
    #[schema(required)]
    delay_s: Option<i32>,
    /// The trip does not run, or will not call here.
    cancelled: bool,
    /// Null unless it has reported lately.
    #[schema(required)]
    vehicle: Option<DepartingVehicle>,
}

#[derive(Serialize, ToSchema)]
pub struct DepartingVehicle {
    #[serde(flatten)]
    point: Point,
    #[schema(required)]
    load: Option<Load>,
}

impl Departure {
    pub fn new(departure: &routing::Departure, vehicle: Option<&VehicleReport>) -> Self {
        Self {
            vehicle: vehicle.map(|vehicle| DepartingVehicle {
                point: vehicle.point.into(),
                load: vehicle.load.map(Load::from),
            }),
            stop: (&departure.stop).into(),
            depart_at: departure.depart_at,
            service: (&departure.service).into(),
            delay_s: departure.delay_s,
            cancelled: departure.cancelled,
        }
    }
}

#[derive(Serialize, ToSchema)]
pub struct Suggestions {
    /// Best first.
    pub places: Vec<Suggestion>,
}

#[derive(Serialize, ToSchema)]
pub struct Suggestion {
    pub name: String,
    /// Such as `stop`, `street`, `address` or `venue`.
    pub kind: String,
    /// Its street, district or postcode.
    pub detail: String,
    #[serde(flatten)]
    pub point: Point,
    #[schema(required)]
    pub stop_id: Option<String>,
}
