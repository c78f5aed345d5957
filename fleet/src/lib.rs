//! Matching vehicles to trips, and predicting their arrivals.
//!
//! A [`Tracker`] is fed reports in the order of the log, and the same reports always give the same
//! answers. The crate knows nothing of the log, users, HTTP, async or the clock.

mod catalogue;
mod coming;
mod diagram;
mod follow;
mod forecast;
pub mod gtfs_realtime;
mod guesses;
mod lines;
mod matching;
mod path;
pub mod replay;
mod roster;
mod running_times;
mod screen;
mod states;
mod tracker;

pub use coming::{Headway, extra_trip_id};
pub use diagram::{BusOnLine, DirectionView, Hold, RouteView, Spacing, StopOnLine};
pub use follow::Arrival;
pub use lines::{RoundTrip, RunningStop};
pub use states::{NextStop, State, VehicleState};
pub use tracker::Tracker;

use waymeet_domain::Time;

/// Times are worked with as Unix seconds.
fn time_at(unix_s: f64) -> Time {
    Time::from_timestamp(unix_s.round() as i64, 0).unwrap_or(Time::MAX_UTC)
}

fn seconds(time: Time) -> f64 {
    time.timestamp() as f64
}
