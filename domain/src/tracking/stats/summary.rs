//! One UTC day, reduced to what the stats need.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::beacons::{self, Heard};
use super::ledger::{Episode, Ledger, QUARTER};
use super::lines::Lines;
use super::position::{self, Position};
use super::timeline::timeline;
use super::track::{Track, Waypoint};
use super::units::{DAY, Micros, micros};
use super::{CONTEXT, wild};
use crate::tracking::{DeviceNumber, Reading, Sample};
use crate::{Point, Time};

/// Free of any time zone, and small enough to store for every day.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Summary {
    pub(super) window: Range<Micros>,
    pub(super) ledger: Ledger,
    pub(super) ignored_fixes: u64,
    pub(super) beacons: Vec<Heard>,
    /// The day's first position, if it ends a silence too long for the day before to see across.
    pub(super) wakes: Option<LooseEnd>,
    /// The day's last position, if it starts such a silence.
    pub(super) sleeps: Option<LooseEnd>,
    lines: Lines,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct LooseEnd {
    pub device: DeviceNumber,
    pub waypoint: Waypoint,
    pub accuracy_m: f64,
}

impl Summary {
    /// The filtered, simplified track for a history map: at most 1,000 points.
    pub fn lines(&self) -> Vec<Vec<Point>> {
        self.lines.points()
    }

    /// Part of a day whose samples are gone. It is coarser than [`summarise`], but the parts still add up: a
    /// quarter of an hour or a trip goes to the part in which it starts, and what has no time to the part with noon.
    pub fn within(&self, window: Range<Time>) -> Self {
        let window = window.start.timestamp_micros()..window.end.timestamp_micros();
        let part_of = |episode: &Episode| {
            if !episode.is_stay() {
                return window.contains(&episode.from.at).then_some(*episode);
            }
            let from = Waypoint { at: episode.from.at.max(window.start), ..episode.from };
            let to = Waypoint { at: episode.to.at.min(window.end), ..episode.to };
            (from.at < to.at).then_some(Episode { from, to, ..*episode })
        };
        let mut part = self.clone();
        part.ledger.quarters.retain(|quarter, _| window.contains(&(quarter * QUARTER)));
        part.ledger.episodes = self.ledger.episodes.iter().filter_map(part_of).collect();
        if !window.contains(&(self.window.start + DAY / 2)) {
            (part.ignored_fixes, part.beacons, part.lines) = Default::default();
        }
        Self { window, ..part }
    }
}

/// `samples` are all of one person's, dated from [`CONTEXT`] before the UTC day to [`CONTEXT`] after it
/// and sorted by time, device and beacon. `window` is the part of that day to report.
pub fn summarise(samples: &[Sample], window: Range<Time>) -> Summary {
    let start = window.start.timestamp_micros();
    let midnight = start.div_euclid(DAY) * DAY;
    let day = midnight..midnight + DAY;
    let window = start..window.end.timestamp_micros().clamp(start, day.end);
    let at = |sample: &Sample| sample.reading.at().timestamp_micros();
    let context = day.start - micros(CONTEXT)..=day.end + micros(CONTEXT);
    let mut samples: Vec<&Sample> = samples.iter().filter(|sample| context.contains(&at(sample))).collect();
    samples.sort_by_key(|sample| at(sample));

    let mut ledger = Ledger::default();
    let mut ignored_fixes = 0;
    for sample in samples.iter().filter(|sample| window.contains(&at(sample))) {
        let totals = ledger.totals_at(at(sample));
        match sample.reading {
            Reading::Fix(_) => {
                totals.fixes += 1;
                ignored_fixes += 1;
            }
            Reading::Ping(..) => totals.pings += 1,
        }
    }

    let (mut tracks, mut firsts, mut lasts) = (Vec::new(), Vec::new(), Vec::new());
    for (device, positions) in position::by_device(connected_to(&day, &position::positions(&samples))) {
        let positions = wild::without_wild(position::without_coarse(positions));
        ignored_fixes -= positions.iter().filter(|p| p.is_fix && window.contains(&p.at)).count() as u64;
        let Some(track) = Track::through(&positions) else { continue };
        let end = |waypoint, of: &Position| LooseEnd { device, waypoint, accuracy_m: of.accuracy_m };
        firsts.extend(positions.first().map(|first| end(track.first(), first)));
        lasts.extend(positions.last().map(|last| end(track.last(), last)));
        tracks.push(track);
    }
    let moves = ledger.book(&timeline(&tracks), &window);

    let is_today = |end: &LooseEnd| day.contains(&end.waypoint.at);
    Summary {
        ledger,
        ignored_fixes,
        beacons: beacons::heard(&samples, &window),
        wakes: firsts.into_iter().min_by_key(|end| end.waypoint.at).filter(is_today),
        sleeps: lasts.into_iter().rev().max_by_key(|end| end.waypoint.at).filter(is_today),
        lines: Lines::along(&moves),
        window,
    }
}

/// Leaves out what lies beyond a silence across midnight that is longer than [`CONTEXT`]. The other day
/// may not see both ends of it, so both leave it to `combine`.
fn connected_to<'a>(
    day: &Range<Micros>,
    positions: &'a [(DeviceNumber, Position)],
) -> &'a [(DeviceNumber, Position)] {
    let silence_at = |midnight: Micros| {
        let next = positions.partition_point(|(_, position)| position.at < midnight);
        let (before, after) = (positions[..next].last()?, positions.get(next)?);
        (after.1.at - before.1.at > micros(CONTEXT)).then_some(next)
    };
    &positions[silence_at(day.start).unwrap_or(0)..silence_at(day.end).unwrap_or(positions.len())]
}
