//! The demo's town as a small city, and people who move through it.

use std::sync::Arc;

use tempfile::TempDir;
use waymeet_domain::{Point, journey::point_at};

use super::*;

/// A Wednesday, at noon in the town.
pub const NOON: &str = "2026-03-04T11:00:00Z";

impl Node {
    /// With its clock at [`NOON`].
    pub fn in_town(flags: &[&str]) -> Self {
        Self::in_town_with(&[], flags)
    }

    pub fn in_town_with(feeds: &[Value], flags: &[&str]) -> Self {
        let dir = Arc::new(TempDir::new().unwrap());
        configure_feeds(dir.path(), feeds);
        Self::in_town_at(NOON, dir, flags)
    }

    /// The same town, restarted with its clock put forward.
    pub fn later_in_town(mut self, at: Time) -> Self {
        self.stop();
        Self::in_town_at(&at.to_rfc3339(), self.dir.clone(), &[])
    }

    fn in_town_at(clock: &str, dir: Arc<TempDir>, flags: &[&str]) -> Self {
        let files = waymeet_town::write(dir.path(), time(NOON).date_naive()).unwrap();
        let (gtfs, osm) = (files.gtfs.to_str().unwrap(), files.osm.to_str().unwrap());
        let usual = ["serve", "--no-rate-limits", "--gtfs", gtfs, "--osm", osm, "--clock-start", clock];
        Self::start_in(dir, &[&usual, flags].concat())
    }
}

pub fn time_of(value: &Value) -> Time {
    time(value.as_str().unwrap_or_else(|| panic!("{value} is no time")))
}

/// Where someone who keeps to the itinerary is at `at`.
pub fn position(itinerary: &Value, at: Time) -> Point {
    let legs = itinerary["legs"].as_array().unwrap();
    let leg = legs.iter().find(|leg| at < time_of(&leg["arrive_at"])).or(legs.last()).unwrap();
    let line: Vec<[f64; 2]> = serde_json::from_value(leg["geometry"].clone()).unwrap();
    let line: Vec<_> = line.into_iter().map(|[lon, lat]| Point { lat, lon }).collect();
    let (departs, arrives) = (time_of(&leg["depart_at"]), time_of(&leg["arrive_at"]));
    let share = (at - departs).as_seconds_f64() / (arrives - departs).as_seconds_f64().max(1.0);
    point_at(&line, share * line.windows(2).map(|piece| piece[0].distance_m(piece[1])).sum::<f64>()).unwrap()
}

impl Person {
    pub async fn report(&self, point: Point, at: Time) {
        self.post("/me/locations", json!([fix(point.lat, point.lon, at)])).await;
    }

    /// Sends a fix for every 20 seconds of the itinerary in this period.
    pub async fn keep_to(&self, itinerary: &Value, from: Time, to: Time) {
        let times =
            (0..).map(|step| from + TimeDelta::seconds(20 * step)).take_while(|at| *at < to).chain([to]);
        let fixes =
            times.map(|at| (position(itinerary, at), at)).map(|(point, at)| fix(point.lat, point.lon, at));
        self.post("/me/locations", fixes.collect()).await;
    }

    /// The notices of one kind, oldest first.
    pub async fn notices(&self, kind: &str) -> Vec<Value> {
        let inbox = self.get("/me/notices").await;
        inbox["items"]
            .as_array()
            .unwrap()
            .iter()
            .rev()
            .filter(|notice| notice["kind"] == kind)
            .cloned()
            .collect()
    }

    pub async fn first_notice(&self, kind: &str) -> Value {
        eventually(async || !self.notices(kind).await.is_empty()).await;
        self.notices(kind).await.remove(0)
    }
}
