//! Moving a simulated person along an itinerary that the API gave them.

use anyhow::Context;
use chrono::TimeDelta;
use serde::Deserialize;
use serde_json::{Value, json};
use waymeet_client::Api;
use waymeet_domain::{Point, Time, journey::point_at};

#[derive(Clone, Deserialize)]
pub struct Route {
    pub depart_at: Time,
    pub arrive_at: Time,
    legs: Vec<Leg>,
}

#[derive(Clone, Deserialize)]
struct Leg {
    depart_at: Time,
    arrive_at: Time,
    geometry: Vec<[f64; 2]>,
    service: Option<Value>,
}

impl Route {
    pub async fn search(person: &Api, from: Point, to: Point, mode: &str) -> anyhow::Result<Self> {
        let mut found = person
            .post("/journeys/search", json!({ "from": from, "to": to, "modes": [mode, "walk"] }))
            .await?;
        serde_json::from_value(found["itineraries"][0].take()).context("no way was found")
    }

    pub fn duration(&self) -> TimeDelta {
        self.arrive_at - self.depart_at
    }

    pub fn keeps_a_timetable(&self) -> bool {
        self.legs.iter().any(|leg| leg.service.is_some())
    }

    /// Where someone is, this long after setting off.
    pub fn position(&self, elapsed: TimeDelta) -> Option<Point> {
        let at = self.depart_at + elapsed;
        let leg = self.legs.iter().find(|leg| at < leg.arrive_at).or(self.legs.last())?;
        let line: Vec<_> = leg.geometry.iter().map(|&[lon, lat]| Point { lat, lon }).collect();
        let length_m: f64 = line.windows(2).map(|piece| piece[0].distance_m(piece[1])).sum();
        let share =
            (at - leg.depart_at).as_seconds_f64() / (leg.arrive_at - leg.depart_at).as_seconds_f64().max(1.0);
        point_at(&line, length_m * share)
    }
}

/// As a phone would report it.
pub fn blurred(point: Point, by_m: f64, random: &mut fastrand::Rng) -> Point {
    point.offset((random.f64() * 2.0 - 1.0) * by_m, (random.f64() * 2.0 - 1.0) * by_m)
}
