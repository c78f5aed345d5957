//! Where a person is shown on a live map.

use chrono::{TimeDelta, serde::ts_microseconds};
use serde::{Deserialize, Serialize};

use super::{Fix, Reading, reading::WRONG_CLOCK};
use crate::{Point, Time};

/// Clocks that agree this well are treated as the same clock.
const CLOCK_SKEW: TimeDelta = TimeDelta::seconds(5);
/// How old an honest fix may be and still displace one from a wrong clock.
const HONEST_FIX_AGE: TimeDelta = TimeDelta::minutes(15);
/// The longest that a fix from the future holds off other fixes from the future.
const FUTURE_FIX_HOLD: TimeDelta = TimeDelta::minutes(1);

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Location {
    pub point: Point,
    #[serde(with = "ts_microseconds")]
    pub at: Time,
    pub accuracy_m: Option<f32>,
}

/// Follows the newest fix. A backlog never moves it backwards, and a fix dated in the future is shown
/// only until the next one, so a wrong clock neither hides a person nor pins them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Marker {
    location: Option<Location>,
    /// Fixes up to this time are history.
    floor: Option<Time>,
    future: Option<FutureFix>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct FutureFix {
    dated: Time,
    received_at: Time,
}

impl Marker {
    pub fn location(&self) -> Option<Location> {
        self.location
    }

    /// Whether the fix shown had a time that cannot be placed at all.
    pub fn is_from_wrong_clock(&self) -> bool {
        self.future.is_some_and(|fix| fix.dated - fix.received_at > WRONG_CLOCK)
    }

    /// Gives the new location if `fix` moved the marker.
    pub fn advance(&mut self, fix: &Fix, received_at: Time) -> Option<Location> {
        let ahead = fix.at - received_at;
        let (shown_at, floor) = if ahead <= CLOCK_SKEW {
            if Some(fix.at) <= self.floor {
                return None;
            }
            self.future = None;
            (fix.at, fix.at)
        } else {
            if self
                .future
                .is_some_and(|held| fix.at <= held.dated && received_at - held.received_at < FUTURE_FIX_HOLD)
            {
                return None;
            }
            self.future = Some(FutureFix { dated: fix.at, received_at });
            if ahead > WRONG_CLOCK {
                (received_at, received_at - HONEST_FIX_AGE)
            } else {
                (fix.at, received_at - CLOCK_SKEW)
            }
        };
        self.floor = self.floor.max(Some(floor));
        self.location = Some(Location { point: fix.point, at: shown_at, accuracy_m: fix.accuracy_m });
        self.location
    }
}

/// The order in which to store readings that arrive together. In time order, a backlog sent newest first
/// draws the same trail. Those dated in the future go newest first, so that only one is ever shown: the
/// rest may really date from before sharing began.
pub fn order_for_marker(readings: &mut [Reading], received_at: Time) {
    readings.sort_by_key(Reading::at);
    let honest = readings.partition_point(|reading| reading.at() - received_at <= CLOCK_SKEW);
    readings[honest..].reverse();
}

#[cfg(test)]
mod tests {
    use super::*;

    const YEAR: i64 = 365 * 86_400;

    fn second(n: i64) -> Time {
        Time::from_timestamp(1_800_000_000 + n, 0).unwrap()
    }

    /// Feeds `(dated, received)` pairs and says which of them moved the marker.
    fn moves(fixes: &[(i64, i64)]) -> Vec<bool> {
        let mut marker = Marker::default();
        let mut feed = |&(dated, received): &(i64, i64)| {
            marker.advance(&Fix::new(1.0, 2.0, second(dated)).unwrap(), second(received)).is_some()
        };
        fixes.iter().map(&mut feed).collect()
    }

    #[test]
    fn a_backlog_never_moves_it_backwards() {
        assert_eq!(
            moves(&[(100, 100), (90, 101), (80, 101), (100, 102), (110, 110)]),
            [true, false, false, false, true]
        );
    }

    #[test]
    fn a_fix_from_the_future_gives_way_to_the_next_honest_one() {
        assert_eq!(moves(&[(0, 0), (YEAR, 10), (5, 11), (20, 20)]), [true, true, true, true]);
        assert_eq!(moves(&[(90, 0), (1, 1)]), [true, true]);
    }

    #[test]
    fn a_fix_from_the_future_does_not_let_history_in() {
        assert_eq!(moves(&[(0, 0), (YEAR, 10), (-5, 11)]), [true, true, false]);
        assert_eq!(moves(&[(YEAR, 0), (-3_600, 1)]), [true, false]);
    }

    #[test]
    fn a_phone_that_runs_fast_is_followed_and_its_backlog_is_not() {
        assert_eq!(moves(&[(30, 0), (40, 10), (35, 11), (-20, 11)]), [true, true, false, false]);
    }

    #[test]
    fn a_clock_corrected_to_a_nearer_future_is_followed_within_a_minute() {
        assert_eq!(moves(&[(YEAR, 0), (3_630, 30), (3_660, 60)]), [true, false, true]);
    }

    #[test]
    fn a_fix_from_a_wrong_clock_is_dated_by_its_arrival() {
        let shown = Marker::default().advance(&Fix::new(1.0, 2.0, second(YEAR)).unwrap(), second(7));
        assert_eq!(shown.unwrap().at, second(7));
    }
}
