use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use waymeet_domain::Invalid;
use waymeet_routing::{self as routing, LegMode, Query, Vehicle, When};

use super::{Instant, Point};

mirror! {
    #[serde(rename_all = "snake_case")]
    TravelMode: routing::Mode { Walk, Bike, Car, Motorbike, Taxi, Transit, Bus, Train, SharedBike, SharedScooter, SharedCar }
}

/// A point, or a `stop_id`. A station's id stands for all its platforms.
#[derive(Deserialize, ToSchema)]
pub struct Endpoint {
    lat: Option<f64>,
    lon: Option<f64>,
    stop_id: Option<String>,
}

impl Endpoint {
    fn checked(self, field: &str) -> Result<routing::Location, Invalid> {
        match (self.stop_id, self.lat.zip(self.lon)) {
            (Some(id), _) => Ok(routing::Location::Stop(id)),
            (None, Some((lat, lon))) => Point { lat, lon }.checked(field).map(routing::Location::Point),
            (None, None) => Err(Invalid::new(field, "must have lat and lon, or stop_id")),
        }
    }
}

#[derive(Deserialize, ToSchema)]
pub struct JourneySearch {
    from: Endpoint,
    to: Endpoint,
    /// This or `arrive_by`. With neither, now.
    depart_at: Option<Instant>,
    arrive_by: Option<Instant>,
    /// By default, walking and transit.
    modes: Option<Vec<TravelMode>>,
    /// For the whole journey. 0 means no walking, between stops included.
    max_walk_m: Option<f64>,
    min_transfer_s: Option<u32>,
    max_transfers: Option<u32>,
    wheelchair: Option<bool>,
}

impl JourneySearch {
    pub fn into_query(self, now: waymeet_domain::Time) -> Result<Query, Invalid> {
        let when = match (self.depart_at, self.arrive_by) {
            (Some(_), Some(_)) => return Err(Invalid::new("arrive_by", "cannot go with depart_at")),
            (None, Some(at)) => When::ArriveBy(at.0),
            (depart_at, None) => When::DepartAt(depart_at.map_or(now, |at| at.0)),
        };
        Ok(Query {
            modes: self.modes.into_iter().flatten().map(Into::into).collect(),
            max_walk_m: self.max_walk_m,
            min_transfer_s: self.min_transfer_s,
            max_transfers: self.max_transfers,
            wheelchair: self.wheelchair.unwrap_or_default(),
            ..Query::new(self.from.checked("from")?, self.to.checked("to")?, when)
        })
    }
}

#[derive(Serialize, ToSchema)]
pub struct Journeys {
    /// Earliest arrival first; for `arrive_by`, latest departure first.
    itineraries: Vec<Itinerary>,
    /// Why there are none, or why none uses the transit that was asked for.
    #[schema(required)]
    reason: Option<Reason>,
}

#[derive(Serialize, ToSchema)]
pub struct Reason {
    code: String,
    detail: String,
}

impl From<routing::Answer> for Journeys {
    fn from(answer: routing::Answer) -> Self {
        Self {
            itineraries: answer.itineraries.into_iter().map(Itinerary::from).collect(),
            reason: answer
                .reason
                .map(|reason| Reason { code: reason.code().to_owned(), detail: reason.to_string() }),
        }
    }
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
    fare: Option<Fare>,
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

#[derive(Serialize, ToSchema)]
pub struct Fare {
    amount: f64,
    /// Null for what is free in any currency.
    #[schema(required)]
    currency: Option<String>,
}

impl From<routing::Itinerary> for Itinerary {
    fn from(itinerary: routing::Itinerary) -> Self {
        Self {
            depart_at: itinerary.depart_at,
            arrive_at: itinerary.arrive_at,
            distance_m: itinerary.distance_m.round(),
            walk_m: itinerary.walk_m.round(),
            unsheltered_walk_m: itinerary.unsheltered_walk_m.round(),
            transfers: itinerary.transfers,
            fare: itinerary.fare.map(|fare| Fare { amount: fare.amount, currency: fare.currency }),
            co2_g: itinerary.co2_g.map(f64::round),
            arrive_at_if_missed: itinerary.arrive_at_if_missed,
            estimated: itinerary.estimated,
            legs: itinerary.legs.into_iter().map(Leg::from).collect(),
        }
    }
}

#[derive(Serialize, ToSchema)]
pub struct Leg {
    /// `walk`, `bike`, `car`, `motorbike`, `taxi`, or `transit` with a `service`.
    mode: &'static str,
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
}

impl From<routing::Leg> for Leg {
    fn from(leg: routing::Leg) -> Self {
        let call = |call: waymeet_domain::journey::StopCall| StopCall {
            stop: call.place.into(),
            arrive_at: call.arrive_at,
            depart_at: call.depart_at,
        };
        Self {
            mode: match leg.mode {
                LegMode::Walk => "walk",
                LegMode::Bike => "bike",
                LegMode::Scooter => "scooter",
                LegMode::Car => "car",
                LegMode::Motorbike => "motorbike",
                LegMode::Taxi => "taxi",
                LegMode::Transit(_) => "transit",
            },
            from: leg.from.into(),
            to: leg.to.into(),
            depart_at: leg.depart_at,
            arrive_at: leg.arrive_at,
            wait_s: leg.wait_s,
            distance_m: leg.distance_m.round(),
            estimated: leg.estimated,
            geometry: leg.geometry.into_iter().map(|point| [point.lon, point.lat]).collect(),
            service: leg.service.map(Service::from),
            intermediate_stops: leg.intermediate_stops.into_iter().map(call).collect(),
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

impl From<routing::Place> for JourneyPlace {
    fn from(place: routing::Place) -> Self {
        Self { point: place.point.into(), stop_id: place.stop_id, name: place.name, platform: place.platform }
    }
}

#[derive(Serialize, ToSchema)]
pub struct StopCall {
    stop: JourneyPlace,
    arrive_at: DateTime<Utc>,
    depart_at: DateTime<Utc>,
}

mirror! {
    #[serde(rename_all = "snake_case")]
    VehicleKind: Vehicle { Bus, Coach, Tram, Metro, Rail, Ferry, Other }
}

#[derive(Serialize, ToSchema)]
pub struct Service {
    route_id: String,
    trip_id: String,
    vehicle: VehicleKind,
    short_name: String,
    long_name: String,
    headsign: String,
    agency: String,
    /// As `#RRGGBB`.
    #[schema(required)]
    color: Option<String>,
    #[schema(required)]
    text_color: Option<String>,
    /// Set when the feed promises only a vehicle this often, so that the times are nominal.
    #[schema(required)]
    headway_s: Option<u32>,
    #[schema(required)]
    wheelchair: Option<bool>,
}

impl From<routing::Service> for Service {
    fn from(service: routing::Service) -> Self {
        let routing::Service { line, trip_id, headsign, headway_s, wheelchair, .. } = service;
        let waymeet_domain::journey::Line {
            id: route_id,
            short_name,
            long_name,
            vehicle,
            color,
            text_color,
            agency,
            ..
        } = line;
        Self {
            route_id,
            trip_id,
            vehicle: vehicle.into(),
            short_name,
            long_name,
            headsign,
            agency,
            color,
            text_color,
            headway_s,
            wheelchair,
        }
    }
}

#[derive(Serialize, ToSchema)]
pub struct Board {
    departures: Vec<Departure>,
}

#[derive(Serialize, ToSchema)]
pub struct Departure {
    /// On a station's board, the platform.
    stop: JourneyPlace,
    depart_at: DateTime<Utc>,
    service: Service,
}

impl From<Vec<routing::Departure>> for Board {
    fn from(departures: Vec<routing::Departure>) -> Self {
        let shown = |routing::Departure { stop, depart_at, service }| Departure {
            stop: stop.into(),
            depart_at,
            service: service.into(),
        };
        Self { departures: departures.into_iter().map(shown).collect() }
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
