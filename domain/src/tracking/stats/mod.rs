//! Distance, trips, places and beacon figures from one person's raw samples.
//!
//! [`summarise`] reduces one UTC day to a small [`Summary`], and [`combine`] joins any run of those in a
//! time zone. Within a day, the samples pass through these modules in order:
//!
//! 1. `position` picks the samples that say where a device was, and `wild` drops the false ones.
//! 2. `noise` measures how much they scatter and averages them just enough to cancel that.
//! 3. `gait` recognises deliberate movement, and `stays` pins each still spell to one point.
//! 4. `timeline` makes one path out of the `track` of each device.
//! 5. `ledger` books the part of that path inside the window. Nothing before it knows the window,
//!    which is why the totals of adjoining windows add up.

mod beacons;
mod combine;
mod gait;
mod ledger;
mod lines;
mod noise;
mod places;
mod position;
mod space;
mod stays;
mod summary;
#[cfg(test)]
mod tests;
mod timeline;
mod track;
mod units;
mod wild;

use std::ops::AddAssign;

use chrono::{NaiveDate, TimeDelta};
pub use combine::combine;
use serde::{Deserialize, Serialize};
pub use summary::{Summary, summarise};

use super::BeaconNumber;
use crate::{Point, Time};

/// Raised when the method changes, so that stored summaries are recomputed.
pub const SUMMARY_VERSION: u16 = 1;

/// How far either side of its day a summary looks, to tell what was going on at midnight.
pub const CONTEXT: TimeDelta = TimeDelta::hours(3);

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Totals {
    /// Every raw fix, ignored or not.
    pub fixes: u64,
    /// Every raw ping, ignored or not.
    pub pings: u64,
    pub distance_m: f64,
    pub moving_s: u64,
}

impl AddAssign for Totals {
    fn add_assign(&mut self, other: Self) {
        self.fixes += other.fixes;
        self.pings += other.pings;
        self.distance_m += other.distance_m;
        self.moving_s += other.moving_s;
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Stats {
    pub totals: Totals,
    /// Fixes that were wild, far coarser than their neighbours, or dated by a wrong clock.
    pub ignored_fixes: u64,
    /// The local dates with data, in order.
    pub days: Vec<(NaiveDate, Totals)>,
    /// By local hour of the day.
    pub hours: [Totals; 24],
    pub trips: Vec<Trip>,
    /// Longest stayed at first.
    pub places: Vec<Place>,
    pub beacons: Vec<BeaconStats>,
}

/// Movement with no stop of five minutes or more.
#[derive(Clone, Debug, PartialEq)]
pub struct Trip {
    pub start: Time,
    pub end: Time,
    pub from: Point,
    pub to: Point,
    pub distance_m: f64,
    pub moving_s: u64,
}

/// All the stays at one spot.
#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    pub point: Point,
    pub visits: u32,
    pub stayed_s: u64,
    pub first_at: Time,
    pub last_at: Time,
}

#[derive(Clone, Debug, PartialEq)]
pub struct BeaconStats {
    pub number: BeaconNumber,
    /// Without those dated by a wrong clock.
    pub pings: u64,
    /// The pings received plus those missed, so a receiver that reports often never exceeds 100%.
    pub expected_pings: u64,
    pub near_s: u64,
    pub last_seen: Time,
}
