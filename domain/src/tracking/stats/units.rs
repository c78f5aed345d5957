//! Times as plain numbers, which are quick to compare and short to store.

use chrono::TimeDelta;

use crate::Time;

/// A length of time, or a moment counted from 1970.
pub type Micros = i64;

pub const SECOND: Micros = 1_000_000;
pub const MINUTE: Micros = 60 * SECOND;
pub const DAY: Micros = 24 * 60 * MINUTE;

/// A stop this long is a stay and ends a trip. Traffic lights and station stops are shorter.
pub const SHORTEST_STAY: Micros = 5 * MINUTE;

pub const fn micros(delta: TimeDelta) -> Micros {
    delta.num_milliseconds() * 1_000
}

pub fn seconds(span: Micros) -> f64 {
    span as f64 / SECOND as f64
}

pub fn time(at: Micros) -> Time {
    Time::from_timestamp_micros(at).unwrap_or(Time::MAX_UTC)
}

/// Counts the ticks of a clock, so the parts of a span add up to the whole wherever it is cut.
pub fn whole_seconds(start: Micros, end: Micros) -> u64 {
    let next_tick = |at: Micros| (at + SECOND - 1).div_euclid(SECOND);
    (next_tick(end) - next_tick(start)).max(0) as u64
}

/// Most devices date their fixes to the second, so a shorter step may have taken that long.
pub fn speed_mps(distance_m: f64, span: Micros) -> f64 {
    distance_m / seconds(span.max(SECOND))
}
