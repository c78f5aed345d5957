//! The least time and walking still needed from each berth, which lets a search drop most labels.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use serde::{Deserialize, Serialize};

use super::{Access, Direction, Transit};
use crate::calendar::DAY_S;
use crate::timetable::{CallTime, Pattern, Timetable};
use crate::walking::Walk;

/// Far beyond any real journey, and safe to add to.
pub(super) const UNREACHABLE_S: i32 = i32::MAX / 4;
const BEYOND_SOURCES_S: i32 = 5 * 60;

/// By berth, the berths one call away and the shortest time that any run takes between them.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Hops {
    next: Vec<Vec<(u32, i32)>>,
    previous: Vec<Vec<(u32, i32)>>,
}

impl Hops {
    pub fn new(timetable: &Timetable) -> Self {
        let none = vec![Vec::new(); timetable.berths.len()];
        let mut hops = Self { next: none.clone(), previous: none };
        timetable.patterns.iter().for_each(|pattern| hops.include(pattern));
        hops
    }

    pub fn include(&mut self, pattern: &Pattern) {
        for (position, calls) in pattern.calls.windows(2).enumerate() {
            let hop_s = |times: &[CallTime]| times[position + 1].arrive - times[position].depart;
            let seconds = pattern.times_by_run().map(hop_s).fold(UNREACHABLE_S, i32::min);
            let (from, to) = (calls[0].berth, calls[1].berth);
            for (hops, other) in
                [(&mut self.next[from as usize], to), (&mut self.previous[to as usize], from)]
            {
                match hops.iter_mut().find(|hop| hop.0 == other) {
                    Some(hop) => hop.1 = hop.1.min(seconds),
                    None => hops.push((other, seconds)),
                }
            }
        }
    }
}

/// Where searches in one direction end.
pub(crate) struct Goal {
    pub(super) direction: Direction,
    /// By berth.
    pub(super) last_walk: Vec<Option<Walk>>,
    /// By berth, as if no vehicle ever had to be waited for.
    remaining_s: Vec<i32>,
    pub(super) least_walk_m: u32,
}

impl Goal {
    /// One that is never far, for a search that something else keeps short. With no targets, it goes everywhere.
    pub fn unbounded(transit: &Transit, direction: Direction, targets: &[Access]) -> Self {
        let berths = transit.timetable.berths.len();
        let mut last_walk = vec![None; berths];
        targets.iter().for_each(|target| last_walk[target.berth as usize] = Some(target.walk));
        let least_walk_m = targets.iter().map(|target| target.walk.distance_m).min().unwrap_or(0);
        Self { direction, last_walk, remaining_s: vec![0; berths], least_walk_m }
    }

    #[inline]
    pub(super) fn remaining_s(&self, berth: u32) -> i32 {
        self.remaining_s[berth as usize]
    }

    /// No journey from these is quicker. It is a day at most, so it is safe to multiply.
    pub(super) fn least_s(&self, sources: &[Access]) -> i32 {
        let through = |source: &Access| source.walk.duration_s as i32 + self.remaining_s(source.berth);
        sources.iter().map(through).fold(DAY_S, i32::min)
    }

    /// For searches from about `sources`. Berths much further off than those all get the same bound.
    pub fn new(
        transit: &Transit,
        direction: Direction,
        sources: &[Access],
        targets: &[Access],
        max_walk_m: u32,
    ) -> Self {
        let berths = transit.timetable.berths.len();
        let mut remaining_s = vec![UNREACHABLE_S; berths];
        let mut first_walk_s = vec![UNREACHABLE_S; berths];
        for source in sources {
            first_walk_s[source.berth as usize] = source.walk.duration_s as i32;
        }
        // Seconds and berth as one number, which a heap compares faster than a pair.
        let entry = |seconds: i32, berth: u32| Reverse((seconds as u64) << 32 | u64::from(berth));
        let mut queue = BinaryHeap::new();
        for target in targets {
            remaining_s[target.berth as usize] = target.walk.duration_s as i32;
            queue.push(entry(target.walk.duration_s as i32, target.berth));
        }
        let hops = if direction == Direction::Forward { &transit.hops.previous } else { &transit.hops.next };
        let mut far_s = UNREACHABLE_S;
        while let Some(Reverse(next)) = queue.pop() {
            let (seconds, berth) = ((next >> 32) as i32, next as u32);
            if seconds > far_s {
                remaining_s.iter_mut().for_each(|bound| *bound = seconds.min(*bound));
                break;
            }
            if seconds > remaining_s[berth as usize] {
                continue;
            }
            far_s = far_s.min(seconds + first_walk_s[berth as usize] + BEYOND_SOURCES_S);
            let mut offer = |other: u32, seconds: i32| {
                if seconds < remaining_s[other as usize] {
                    remaining_s[other as usize] = seconds;
                    queue.push(entry(seconds, other));
                }
            };
            for &(other, more_s) in &hops[berth as usize] {
                offer(other, seconds + more_s);
            }
            for change in transit.changes_from(berth, direction.reversed()) {
                if change.walk.distance_m > max_walk_m {
                    break;
                }
                offer(change.berth, seconds + change.seconds(transit.min_transfer_s) as i32);
            }
        }
        Self { remaining_s, ..Self::unbounded(transit, direction, targets) }
    }
}
