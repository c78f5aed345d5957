use std::ops::Range;

use chrono::{DateTime, NaiveDate, Utc};
use serde::Serialize;
use utoipa::ToSchema;
use uuid::Uuid;
use waymeet_domain::{Time, account::Account, tracking::stats};

use super::Point;

fn to_decimetres(metres: f64) -> f64 {
    (metres * 10.0).round() / 10.0
}

#[derive(Serialize, ToSchema)]
pub struct Totals {
    /// Every fix received, ignored or not.
    fixes: u64,
    pings: u64,
    distance_m: f64,
    moving_s: u64,
}

impl From<stats::Totals> for Totals {
    fn from(totals: stats::Totals) -> Self {
        let stats::Totals { fixes, pings, distance_m, moving_s } = totals;
        Self { fixes, pings, distance_m: to_decimetres(distance_m), moving_s }
    }
}

#[derive(Serialize, ToSchema)]
pub struct Stats {
    from: DateTime<Utc>,
    to: DateTime<Utc>,
    time_zone: String,
    #[serde(flatten)]
    totals: Totals,
    /// Fixes that were wild, far coarser than their neighbours, or dated by a wrong clock.
    ignored_fixes: u64,
    expected_pings: u64,
    /// Local dates with data.
    days: Vec<DayStats>,
    /// All 24 local hours, summed over the days.
    hours: Vec<HourStats>,
    trips: Vec<Trip>,
    /// Longest stayed at first.
    places: Vec<Place>,
    beacons: Vec<BeaconStats>,
}

#[derive(Serialize, ToSchema)]
pub struct DayStats {
    date: NaiveDate,
    #[serde(flatten)]
    totals: Totals,
}

#[derive(Serialize, ToSchema)]
pub struct HourStats {
    hour: u8,
    #[serde(flatten)]
    totals: Totals,
}

#[derive(Serialize, ToSchema)]
pub struct Trip {
    start: DateTime<Utc>,
    end: DateTime<Utc>,
    from: Point,
    to: Point,
    distance_m: f64,
    moving_s: u64,
}

#[derive(Serialize, ToSchema)]
pub struct Place {
    lat: f64,
    lon: f64,
    visits: u32,
    stayed_s: u64,
    first_at: DateTime<Utc>,
    last_at: DateTime<Utc>,
}

#[derive(Serialize, ToSchema)]
pub struct BeaconStats {
    id: Uuid,
    name: String,
    pings: u64,
    /// Those received, and one for each minute missed while it was about.
    expected_pings: u64,
    near_s: u64,
    last_seen: DateTime<Utc>,
}

impl Stats {
    pub fn new(account: &Account, during: Range<Time>, stats: stats::Stats) -> Self {
        let trip = |trip: stats::Trip| Trip {
            start: trip.start,
            end: trip.end,
            from: trip.from.into(),
            to: trip.to.into(),
            distance_m: to_decimetres(trip.distance_m),
            moving_s: trip.moving_s,
        };
        let place = |stats::Place { point, visits, stayed_s, first_at, last_at }| Place {
            lat: point.lat,
            lon: point.lon,
            visits,
            stayed_s,
            first_at,
            last_at,
        };
        // A removed beacon's pings stay in the totals, but it has no row.
        let beacon = |&stats::BeaconStats { number, pings, expected_pings, near_s, last_seen }| {
            let beacon = account.beacons.iter().find(|beacon| beacon.number == number)?;
            Some(BeaconStats {
                id: beacon.id.0,
                name: beacon.name.clone(),
                pings,
                expected_pings,
                near_s,
                last_seen,
            })
        };
        Self {
            from: during.start,
            to: during.end,
            time_zone: account.time_zone.name().to_owned(),
            totals: stats.totals.into(),
            ignored_fixes: stats.ignored_fixes,
            expected_pings: stats.beacons.iter().map(|beacon| beacon.expected_pings).sum(),
            days: stats
                .days
                .into_iter()
                .map(|(date, totals)| DayStats { date, totals: totals.into() })
                .collect(),
            hours: (0..)
                .zip(stats.hours)
                .map(|(hour, totals)| HourStats { hour, totals: totals.into() })
                .collect(),
            trips: stats.trips.into_iter().map(trip).collect(),
            places: stats.places.into_iter().map(place).collect(),
            beacons: stats.beacons.iter().filter_map(beacon).collect(),
        }
    }
}

/// The path travelled, filtered and simplified for drawing.
#[derive(Serialize, ToSchema)]
pub struct Track {
    /// Each is a list of `[lon, lat]`, as in GeoJSON.
    pub lines: Vec<Vec<[f64; 2]>>,
}
