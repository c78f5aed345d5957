//! What is loaded of the city.

use std::collections::BTreeSet;

use chrono::{DateTime, NaiveDate, Utc};
use serde::Serialize;
use utoipa::ToSchema;
use waymeet_streets::FULL_DETAIL_ZOOM;

use super::Point;
use crate::{app::App, feeds};

/// How far some outside data can be trusted.
#[derive(Clone, Copy, Serialize, ToSchema)]
pub struct Freshness {
    /// Its feed is failing or silent, so this is the last that it gave.
    stale: bool,
    /// Null if it has never been read.
    #[schema(required)]
    read_at: Option<DateTime<Utc>>,
    /// Null then too, and on channels.
    #[schema(required)]
    age_s: Option<i64>,
}

impl Freshness {
    pub fn new(feeds::Freshness { read_at, stale }: feeds::Freshness, now: DateTime<Utc>) -> Self {
        Self { stale, read_at, age_s: read_at.map(|at| (now - at).num_seconds().max(0)) }
    }

    /// For what is pushed, which would otherwise differ every second.
    pub fn ageless(self) -> Self {
        Self { age_s: None, ..self }
    }

    /// Of live times. `None` if no feed gives any.
    pub fn of_times(app: &App) -> Option<Self> {
        app.freshness_of(waymeet_domain::city::ItemKind::TripUpdate)
            .map(|freshness| Self::new(freshness, app.clock.now()))
    }
}

#[derive(Serialize, ToSchema)]
pub struct City {
    /// Where to open a map. Null with neither streets nor stops.
    #[schema(required)]
    centre: Option<Point>,
    /// Null without an extract.
    #[schema(required)]
    basemap: Option<Basemap>,
    timetables: Vec<Timetable>,
    /// The kinds of outside feed that are configured, such as `gbfs`.
    feeds: Vec<&'static str>,
    has_car_parks: bool,
}

#[derive(Serialize, ToSchema)]
pub struct Basemap {
    /// A path with `{z}`, `{x}` and `{y}`.
    tiles: String,
    /// West, south, east and north.
    bounds: [f64; 4],
    max_zoom: u8,
}

#[derive(Serialize, ToSchema)]
pub struct Timetable {
    name: String,
    time_zone: String,
    first_day: NaiveDate,
    last_day: NaiveDate,
}

fn median(mut values: Vec<f64>) -> Option<f64> {
    let middle = values.len().checked_sub(1)? / 2;
    Some(*values.select_nth_unstable_by(middle, f64::total_cmp).1)
}

impl City {
    pub fn new(app: &App) -> Self {
        let city = app.city.current();
        let (streets, stops) = (city.network.streets(), city.network.stops());
        // Feeds have strays that are hundreds of kilometres out.
        let among_stops = || {
            let (lats, lons) = stops.iter().map(|stop| (stop.point.lat, stop.point.lon)).unzip();
            median(lats).zip(median(lons)).map(|(lat, lon)| Point { lat, lon })
        };
        let timetable = |feed: &waymeet_routing::Feed| Timetable {
            name: feed.name.clone(),
            time_zone: feed.time_zone.name().into(),
            first_day: feed.first_day,
            last_day: feed.last_day,
        };
        let version: String = city.atlas.map_digest.chars().take(12).collect();
        Self {
            centre: streets.map(|streets| streets.bounds().centre.into()).or_else(among_stops),
            basemap: streets.map(|streets| streets.bounds()).map(|bounds| Basemap {
                tiles: format!("/api/v1/tiles/{{z}}/{{x}}/{{y}}?v={version}"),
                bounds: [bounds.west, bounds.south, bounds.east, bounds.north],
                max_zoom: FULL_DETAIL_ZOOM,
            }),
            feeds: BTreeSet::from_iter(app.feeds.all.iter().map(|feed| feed.kind().as_str()))
                .into_iter()
                .collect(),
            has_car_parks: !city.car_parks.listings().is_empty(),
            timetables: city.network.timetable().feeds().iter().map(timetable).collect(),
        }
    }
}
