//! How long each beacon was near, and how many of its pings went missing.

use std::collections::BTreeMap;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::BeaconStats;
use super::units::{MINUTE, Micros, micros, time, whole_seconds};
use crate::tracking::{BeaconNumber, OUT_OF_RANGE_AFTER, PING_INTERVAL, Reading, Sample};

/// After a longer silence the beacon was away, and nothing was missed.
const SPELL_GAP: Micros = 15 * MINUTE;
const INTERVAL: Micros = micros(PING_INTERVAL);
/// A ping this late is nearer to the next one's time than to its own.
const GRACE: Micros = INTERVAL / 2;

/// One beacon in one window.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Heard {
    number: BeaconNumber,
    pings: u64,
    missed: u64,
    near_s: u64,
    last_seen: Micros,
    /// When the next ping is due, if the spell may still be going on.
    next_due: Option<Micros>,
}

pub fn heard(samples: &[&Sample], window: &Range<Micros>) -> Vec<Heard> {
    let mut times = BTreeMap::<BeaconNumber, Vec<Micros>>::new();
    for sample in samples.iter().filter(|sample| !sample.has_wrong_clock()) {
        if let Reading::Ping(number, ping) = &sample.reading {
            times.entry(*number).or_default().push(ping.at.timestamp_micros());
        }
    }
    times.into_iter().filter_map(|(number, times)| Heard::of(number, &times, window)).collect()
}

impl Heard {
    fn of(number: BeaconNumber, times: &[Micros], window: &Range<Micros>) -> Option<Self> {
        let last_seen = *times.iter().rfind(|&&at| at < window.end)?;
        let pings = times.iter().filter(|at| window.contains(at)).count() as u64;
        let (mut missed, mut near_s) = (0, 0);
        let mut due = times[0] + INTERVAL;
        for &[previous, at] in times.array_windows() {
            if at - previous <= micros(OUT_OF_RANGE_AFTER) {
                near_s += whole_seconds(previous.max(window.start), at.min(window.end));
            }
            if at - previous > SPELL_GAP {
                due = at;
            }
            for overdue in overdue(due, at) {
                missed += u64::from(window.contains(&overdue));
                due = overdue + INTERVAL;
            }
            // Pings that come early do not pay for a later silence.
            due = (due + INTERVAL).min(at + INTERVAL + GRACE);
        }
        let is_open = times.last() == Some(&last_seen) && last_seen + SPELL_GAP > window.start;
        let next_due = is_open.then_some(due);
        (pings + missed + near_s > 0 || is_open).then_some(Self {
            number,
            pings,
            missed,
            near_s,
            last_seen,
            next_due,
        })
    }

    /// `None` if there is nothing to say of it in this window.
    pub fn stats(&self, window: &Range<Micros>, now: Micros) -> Option<BeaconStats> {
        let awaited = (self.next_due.filter(|_| now <= self.last_seen + SPELL_GAP))
            .map_or(0, |due| overdue(due, now).filter(|at| window.contains(at)).count() as u64);
        let expected_pings = self.pings + self.missed + awaited;
        (expected_pings + self.near_s > 0).then(|| BeaconStats {
            number: self.number,
            pings: self.pings,
            expected_pings,
            near_s: self.near_s,
            last_seen: time(self.last_seen),
        })
    }
}

fn overdue(first_due: Micros, now: Micros) -> impl Iterator<Item = Micros> {
    (first_due..now - GRACE).step_by(INTERVAL as usize)
}
