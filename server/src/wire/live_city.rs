//! Weather, shared vehicles, buses at a stop, and the health of the feeds that they come from.

use chrono::{DateTime, Utc};
use serde::Serialize;
use utoipa::ToSchema;
use waymeet_domain::{
    Time,
    city::{self, ItemKind},
};
use waymeet_projections::feed_health::Health;

use super::{Point, city::Freshness};

mirror! {
    #[serde(rename_all = "snake_case")]
    Sky: city::Sky { Unknown, Clear, PartlyCloudy, Cloudy, Windy, Haze, Fog, Drizzle, Rain, HeavyRain, FreezingRain, Snow, Thunderstorm }
}

mirror! {
    #[serde(rename_all = "snake_case")]
    Load: city::Load { Light, Moderate, Crowded }
}

#[derive(Serialize, ToSchema)]
pub struct Weather {
    at: DateTime<Utc>,
    sky: Sky,
    #[schema(required)]
    temperature_c: Option<f64>,
    /// In the hour.
    #[schema(required)]
    rain_mm: Option<f64>,
    #[schema(required)]
    rain_percent: Option<u8>,
    rain_likely: bool,
    /// Worth a warning.
    bad: bool,
}

impl Weather {
    pub fn new(at: Time, weather: city::Weather) -> Self {
        let city::Weather { sky, temperature_c, rain_mm, rain_percent } = weather;
        Self {
            at,
            sky: sky.into(),
            temperature_c,
            rain_mm,
            rain_percent,
            rain_likely: weather.is_rain_likely(),
            bad: weather.is_bad(),
        }
    }
}

#[derive(Serialize, ToSchema)]
pub struct Forecast {
    /// At the time asked for. Null where there is no forecast.
    #[schema(required)]
    pub weather: Option<Weather>,
    /// The next twelve hours, as far as they are known.
    pub hours: Vec<Weather>,
    #[schema(required)]
    pub freshness: Option<Freshness>,
    /// The providers to credit.
    pub credits: Vec<&'static str>,
}

/// A dock, or a vehicle that stands by itself.
#[derive(Serialize, ToSchema)]
pub struct SharedVehicles {
    pub id: String,
    pub operator: String,
    pub is_dock: bool,
    #[schema(required)]
    pub name: Option<String>,
    #[serde(flatten)]
    pub point: Point,
    pub distance_m: f64,
    /// What can be rented there now.
    pub bikes: u32,
    pub scooters: u32,
    pub cars: u32,
    /// Null when unknown or unlimited.
    #[schema(required)]
    pub free_docks: Option<u32>,
    #[schema(required)]
    pub range_m: Option<u32>,
    /// Where the operator rents it out.
    #[schema(required)]
    pub url: Option<String>,
    #[serde(flatten)]
    pub freshness: Freshness,
}

impl SharedVehicles {
    /// All that one feed has within the radius.
    pub fn near(
        source: &city::Source,
        centre: waymeet_domain::Point,
        radius_m: f64,
        freshness: Freshness,
    ) -> Vec<Self> {
        let Some(system) = source.rental_systems().next() else { return Vec::new() };
        let spot = |id: &str, point: waymeet_domain::Point, fleet: city::Fleet, url: &Option<String>| Self {
            id: format!("{}:{id}", source.name()),
            operator: system.operator.clone(),
            is_dock: false,
            name: None,
            point: point.into(),
            distance_m: centre.distance_m(point).round(),
            bikes: fleet.bikes,
            scooters: fleet.scooters,
            cars: fleet.cars,
            free_docks: None,
            range_m: None,
            url: url.clone().or_else(|| system.url.clone()),
            freshness,
        };
        let docks = source
            .rental_stations()
            .filter(|station| centre.distance_m(station.point) <= radius_m)
            .map(|station| {
                let fleet = if station.renting { station.available } else { city::Fleet::default() };
                let free_docks = if station.returning { station.free_docks } else { Some(0) };
                Self {
                    is_dock: true,
                    name: station.name.clone(),
                    free_docks,
                    ..spot(&format!("dock:{}", station.id), station.point, fleet, &station.url)
                }
            });
        let vehicles = source
            .rental_vehicles()
            .filter(|vehicle| centre.distance_m(vehicle.point) <= radius_m)
            .map(|vehicle| {
                let mut fleet = city::Fleet::default();
                fleet.add(vehicle.form_factor, 1);
                Self { range_m: vehicle.range_m, ..spot(&vehicle.id, vehicle.point, fleet, &vehicle.url) }
            });
        docks.chain(vehicles).collect()
    }
}

#[derive(Serialize, ToSchema)]
pub struct BusArrivals {
    pub lines: Vec<LineArrivals>,
    #[serde(flatten)]
    pub freshness: Freshness,
}

#[derive(Serialize, ToSchema)]
pub struct LineArrivals {
    line: String,
    operator: String,
    arrivals: Vec<BusArrival>,
}

#[derive(Serialize, ToSchema)]
pub struct BusArrival {
    at: DateTime<Utc>,
    /// From the bus's position, and not from the timetable.
    live: bool,
    #[schema(required)]
    location: Option<Point>,
    #[schema(required)]
    load: Option<Load>,
    #[schema(required)]
    wheelchair: Option<bool>,
}

impl From<&city::StopArrivals> for LineArrivals {
    fn from(line: &city::StopArrivals) -> Self {
        let arrival = |arrival: &city::ExpectedArrival| BusArrival {
            at: arrival.at,
            live: arrival.is_live,
            location: arrival.point.map(Point::from),
            load: arrival.load.map(Load::from),
            wheelchair: arrival.wheelchair,
        };
        Self {
            line: line.line_name.clone(),
            operator: line.operator.clone(),
            arrivals: line.arrivals.iter().map(arrival).collect(),
        }
    }
}

#[derive(Serialize, ToSchema)]
pub struct FeedsHealth {
    pub feeds: Vec<FeedHealth>,
    /// Of all feeds' trip updates, how many name a trip of the loaded timetables, and how many do not.
    pub matched_trips: usize,
    pub unmatched_trips: usize,
}

#[derive(Serialize, ToSchema)]
pub struct FeedHealth {
    pub name: String,
    pub kind: &'static str,
    /// Those that are asked on demand appear once they have been.
    pub parts: Vec<PartHealth>,
}

#[derive(Serialize, ToSchema)]
pub struct PartHealth {
    name: String,
    #[serde(flatten)]
    freshness: Freshness,
    tried_at: DateTime<Utc>,
    #[schema(required)]
    next_try_at: Option<DateTime<Utc>>,
    /// In a row.
    failures: u32,
    #[schema(required)]
    problem: Option<String>,
    /// What could be put right, such as a row that was left out.
    notes: Vec<String>,
    /// How many things are held of it.
    items: usize,
}

impl PartHealth {
    pub fn new(name: String, health: Health, count: impl Fn(ItemKind) -> usize, now: Time) -> Self {
        Self {
            name,
            freshness: Freshness::new(
                crate::feeds::Freshness { read_at: health.read_at, stale: health.is_stale(now) },
                now,
            ),
            items: health.covers.iter().copied().map(count).sum(),
            tried_at: health.tried_at,
            next_try_at: health.next_try_at,
            failures: health.failures,
            problem: health.problem,
            notes: health.notes,
        }
    }
}
