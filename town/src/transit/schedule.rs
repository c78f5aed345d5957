//! When each line calls where. The timetable and the live feed are both made from this.

use std::ops::Range;
use std::sync::LazyLock;

use chrono::{NaiveDate, TimeZone};
use waymeet_domain::Point;

use super::lines::{LINES, Line};
use super::stops::{STATIONS, STOPS, stop_id};
use crate::frame::{Spot, TIME_ZONE};

pub const HOUR_S: u32 = 3600;
const DWELL_S: u32 = 20;
const FIRST_HOUR: u32 = 4;
pub const DAYTIME: Range<u32> = 6 * HOUR_S..23 * HOUR_S;
const NIGHT_HEADWAY_MIN: u32 = 15;

/// Some hours of a service day. With the last two, each day ends just as the next begins, even
/// when the clocks change.
pub struct Shift {
    pub service_id: &'static str,
    pub hours: Range<u32>,
}

pub static SHIFTS: [Shift; 3] = [
    Shift { service_id: "daily", hours: FIRST_HOUR..27 },
    Shift { service_id: "last-hour", hours: 27..28 },
    Shift { service_id: "clocks-back", hours: 28..29 },
];

impl Shift {
    pub fn runs_on(&self, date: NaiveDate) -> bool {
        let bounds = day_start(date).zip(date.succ_opt().and_then(day_start));
        bounds.is_some_and(|(start, end)| i64::from((self.hours.end - FIRST_HOUR) * HOUR_S) <= end - start)
    }

    /// Stretches of the shift, each with its headway in seconds.
    pub fn periods(&self, line: &Line) -> Vec<(Range<u32>, u32)> {
        let (start, end) = (self.hours.start * HOUR_S, self.hours.end * HOUR_S);
        let [dawn, dusk] = [DAYTIME.start, DAYTIME.end].map(|time| time.clamp(start, end));
        let night = NIGHT_HEADWAY_MIN.min(2 * line.day_headway_min) * 60;
        let periods = [(start..dawn, night), (dawn..dusk, line.day_headway_min * 60), (dusk..end, night)];
        periods.into_iter().filter(|(times, _)| !times.is_empty()).collect()
    }

    pub fn starts(&self, line: &Line) -> impl Iterator<Item = u32> + use<> {
        self.periods(line).into_iter().flat_map(|(times, headway)| times.step_by(headway as usize))
    }
}

/// The Unix time from which a service day counts: noon less twelve hours.
pub fn day_start(date: NaiveDate) -> Option<i64> {
    let noon = TIME_ZONE.from_local_datetime(&date.and_hms_opt(12, 0, 0)?).single()?;
    Some(noon.timestamp() - i64::from(12 * HOUR_S))
}

/// A line in one direction.
pub struct Pattern {
    pub line: &'static Line,
    pub direction: u32,
    /// Each point with its distance from the start, in metres.
    pub shape: Vec<(Point, f64)>,
    pub calls: Vec<Call>,
}

/// Its times count from the start of the trip.
pub struct Call {
    pub stop_id: String,
    pub name: &'static str,
    pub along_m: f64,
    pub arrive_s: u32,
    pub depart_s: u32,
}

pub static PATTERNS: LazyLock<Vec<Pattern>> = LazyLock::new(|| {
    let directions = |line: &Line| if line.is_loop() { 0..1 } else { 0..2 };
    LINES.iter().flat_map(|line| directions(line).map(move |way| Pattern::new(line, way))).collect()
});

impl Pattern {
    fn new(line: &'static Line, direction: u32) -> Self {
        let mut course = line.course();
        if direction == 1 {
            course.reverse();
        }
        let mut pattern = Self { line, direction, shape: Vec::new(), calls: Vec::new() };
        for spot in course {
            let point = spot.point();
            let along_m = pattern.shape.last().map_or(0.0, |&(last, so_far)| so_far + last.distance_m(point));
            pattern.shape.push((point, along_m));
            if let Some((stop_id, name)) = pattern.stop_at(spot) {
                let (arrive_s, depart_s) = pattern.calls.last().map_or((0, 0), |last| {
                    let arrive_s = last.depart_s + ((along_m - last.along_m) / line.kind.speed_mps()) as u32;
                    (arrive_s, arrive_s + DWELL_S)
                });
                pattern.calls.push(Call { stop_id, name, along_m, arrive_s, depart_s });
            }
        }
        pattern
    }

    fn stop_at(&self, spot: Spot) -> Option<(String, &'static str)> {
        if self.line.kind.is_on_street() {
            let mut stops = STOPS.iter().enumerate();
            let (index, stop) = stops.find(|(_, stop)| stop.1.spot().blocks_to(spot) < 0.01)?;
            return Some((stop_id(index), stop.0));
        }
        let station = STATIONS.iter().find(|it| it.kind == self.line.kind && it.spot == spot)?;
        Some((station.platform_id(self.direction), station.name))
    }

    pub fn id(&self) -> String {
        format!("{}-{}", self.line.id, self.direction)
    }

    pub fn trip_id(&self, start_s: u32) -> String {
        format!("{}-{:02}{:02}", self.id(), start_s / HOUR_S, start_s / 60 % 60)
    }

    pub fn headsign(&self) -> &'static str {
        self.calls.last().filter(|_| !self.line.is_loop()).map_or(self.line.name, |call| call.name)
    }
}

/// As GTFS writes a time, with hours past 24.
pub fn clock(seconds: u32) -> String {
    format!("{:02}:{:02}:{:02}", seconds / HOUR_S, seconds / 60 % 60, seconds % 60)
}
