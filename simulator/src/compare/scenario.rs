//! The day that is compared, and the timetables for it.

use chrono::TimeDelta;
use fastrand::Rng;
use waymeet_domain::{Invalid, Point, Time};

use crate::{Peak, Ridership, Route, Stop};

pub const RIDERS_PER_MINUTE: f64 = 14.0;
pub const STOPS: usize = 12;
pub const RUN_S: u32 = 90;
/// What a timetable allows from stop to stop, with time at the stop.
pub const LEG: TimeDelta = TimeDelta::seconds(RUN_S as i64 + 30);
pub const CAPACITY: u32 = 70;
/// Of the timetable that spares are added to. It has places for the mean flow at the busiest point, with a seventh to spare.
pub const BASE_HEADWAY: TimeDelta = TimeDelta::minutes(8);
pub const SPARES: usize = 3;
/// To any stop, and back from the last.
pub const SPARE_DRIVE: TimeDelta = TimeDelta::minutes(5);
pub const SURPRISES: usize = 2;
const SURPRISE_S: u32 = 20 * 60;
const SURPRISE_FACTOR: f64 = 4.0;

const fn o_clock(hour: i64) -> Time {
    Time::from_timestamp_nanos(hour * 3600 * 1_000_000_000)
}

/// Before the riders, so that every stop has service when they come.
pub const FIRST_BUS: Time = o_clock(8);
pub const OPEN_AFTER: TimeDelta = TimeDelta::minutes(32);
pub const OPEN_FOR: TimeDelta = TimeDelta::hours(8);

pub fn opening() -> Time {
    FIRST_BUS + OPEN_AFTER
}

/// The last rider appears, and the last timetabled bus leaves.
pub fn closing() -> Time {
    opening() + OPEN_FOR
}

pub fn route() -> Result<Route, Invalid> {
    let point = |index: usize| Point { lat: 0.0, lon: 0.0 }.offset(0.0, 500.0 * index as f64);
    Route::new(
        (0..STOPS).map(|index| Stop { id: index.to_string(), point: point(index), run_s: RUN_S }).collect(),
        &[],
    )
}

/// What a planner knows in advance.
fn usual_ridership() -> Ridership {
    Ridership::with_class_changes(RIDERS_PER_MINUTE)
}

pub fn ridership(surprises: bool, rng: &mut Rng) -> Ridership {
    let mut ridership = usual_ridership();
    // Not in the last hour, so that the service has time to clear them.
    let latest_s = (OPEN_FOR - TimeDelta::hours(1)).num_seconds() - i64::from(SURPRISE_S);
    ridership.peaks.extend((0..if surprises { SURPRISES } else { 0 }).map(|_| Peak {
        start: opening() + TimeDelta::seconds(rng.i64(0..latest_s)),
        length_s: SURPRISE_S,
        hourly: false,
        factor: SURPRISE_FACTOR,
    }));
    ridership
}

pub fn base_runs() -> usize {
    ((closing() - FIRST_BUS).num_seconds() / BASE_HEADWAY.num_seconds()) as usize + 1
}

pub fn even_timetable(runs: usize) -> Vec<Time> {
    timetable(runs, |_| 1.0)
}

/// Each run can expect as many riders as any other, counting the time that it takes to reach their stops.
pub fn peak_timetable(runs: usize) -> Vec<Time> {
    let usual = usual_ridership();
    timetable(runs, |leaves_s| {
        let boarding = |stop: usize| {
            (STOPS - 1 - stop) as f64 * usual.per_second(leaves_s + LEG.num_seconds() * stop as i64)
        };
        (0..STOPS).map(boarding).sum()
    })
}

/// From the first bus to closing, with equal `weight` between one departure and the next.
fn timetable(runs: usize, weight: impl Fn(i64) -> f64) -> Vec<Time> {
    const GRAIN_S: i64 = 10;
    let running_total = |total: &mut f64, at_s| {
        *total += weight(at_s);
        Some(*total)
    };
    let times = (FIRST_BUS.timestamp()..closing().timestamp()).step_by(GRAIN_S as usize);
    let totals: Vec<_> = times.scan(0.0, running_total).collect();
    let whole = totals.last().copied().unwrap_or_default();
    let departure = |run: usize| {
        let due = whole * (run as f64 / (runs.max(2) - 1) as f64);
        FIRST_BUS + TimeDelta::seconds(GRAIN_S * totals.partition_point(|total| *total <= due) as i64)
    };
    (0..runs).map(departure).collect()
}
