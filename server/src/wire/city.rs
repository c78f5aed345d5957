//! What is loaded of the city.

use chrono::NaiveDate;
use serde::Serialize;
use utoipa::ToSchema;
use waymeet_streets::FULL_DETAIL_ZOOM;

use super::Point;

#[derive(Serialize, ToSchema)]
pub struct City {
    /// Where to open a map. Null with neither streets nor stops.
    #[schema(required)]
    centre: Option<Point>,
    /// Null without an extract.
    #[schema(required)]
    basemap: Option<Basemap>,
    timetables: Vec<Timetable>,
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
    pub fn new(city: &crate::city::City) -> Self {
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
            timetables: city.network.timetable().feeds().iter().map(timetable).collect(),
        }
    }
}
