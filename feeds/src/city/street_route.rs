//! A provider's route of one leg.

use chrono::TimeDelta;
use serde_json::Value;
use waymeet_domain::Point;
use waymeet_domain::journey::{Ask, Itinerary, Leg, LegMode, Money, When, polyline};

const MAX_DURATION_S: f64 = 7.0 * 86_400.0;
const MAX_DISTANCE_M: f64 = 20_000_000.0;

pub struct StreetRoute {
    pub duration: TimeDelta,
    distance_m: f64,
    geometry: Option<Vec<Point>>,
}

impl StreetRoute {
    /// `None` unless the figures are credible.
    pub fn new(duration_s: Option<f64>, distance_m: Option<f64>, encoded_line: &Value) -> Option<Self> {
        let duration_s = duration_s.filter(|seconds| (0.0..MAX_DURATION_S).contains(seconds))?;
        Some(Self {
            duration: TimeDelta::seconds(duration_s.ceil() as i64),
            distance_m: distance_m.filter(|metres| (0.0..MAX_DISTANCE_M).contains(metres))?,
            geometry: encoded_line
                .as_str()
                .and_then(|line| polyline::decode(line, 5))
                .filter(|points| points.len() > 1),
        })
    }

    pub fn itinerary(self, ask: &Ask, mode: LegMode, when: When) -> Option<Itinerary> {
        let (depart_at, arrive_at) = match when {
            When::DepartAt(time) => (time, time.checked_add_signed(self.duration)?),
            When::ArriveBy(time) => (time.checked_sub_signed(self.duration)?, time),
        };
        let straight = Leg::between(mode, ask.from.into(), ask.to.into(), depart_at, arrive_at);
        let leg = Leg {
            distance_m: self.distance_m,
            geometry: self.geometry.unwrap_or(straight.geometry),
            ..straight
        };
        Itinerary::of(vec![leg], matches!(mode, LegMode::Walk | LegMode::Bike).then_some(Money::FREE))
    }
}
