//! What the town's live services say at a given time, in the formats of the real ones.

mod realtime;
mod sharing;
mod weather;

use std::f64::consts::TAU;

use waymeet_domain::Time;

use crate::chance;
pub use crate::parking::CarPark;
pub use realtime::{ALERT_ROUTE, CAMPUS_ROUTE, LATE_ROUTE, gtfs_realtime};
pub use sharing::{System, gbfs};
pub use weather::{first_rain, forecast};

/// The car park that is full for about two minutes in every six.
pub const BUSY_CAR_PARK: &str = "market";
const BUSY_CYCLE_S: i64 = 360;
/// Counts change no more often than this.
const COUNT_EVERY_S: i64 = 30;

/// The car parks that count their free lots. The map has these and a few more.
pub fn car_parks() -> &'static [CarPark] {
    &crate::parking::COUNTED
}

/// Free lots for cars.
pub fn free_lots(car_park: &CarPark, now: Time) -> u32 {
    let key = i64::from(car_park.block.0 * 100 + car_park.block.1);
    let share = if car_park.id == BUSY_CAR_PARK {
        0.3 * (tide(key, BUSY_CYCLE_S, now) - 0.22).max(0.0)
    } else {
        0.04 + 0.5 * chance(&[key, 1]) * tide(key, 4 * 3600, now) + 0.1 * tide(key, 1100, now)
    };
    (share * f64::from(car_park.capacity)).round() as u32
}

/// Rises and falls between 0 and 1, at a phase of its own for each key.
fn tide(key: i64, period_s: i64, now: Time) -> f64 {
    let counted_at = now.timestamp() - now.timestamp().rem_euclid(COUNT_EVERY_S);
    let turns = counted_at.rem_euclid(period_s) as f64 / period_s as f64 + chance(&[key]);
    0.5 + 0.5 * (TAU * turns).sin()
}
