//! The least time and walking still needed from each berth, which lets a search drop most labels.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use serde::{Deserialize, Serialize};

use super::{Access, Direction, Transit};
use crate::timetable::{Pattern, Timetable};
use crate::walking::Walk;

/// Far beyond any real journey, and safe to add to.
const UNREACHABLE_S: i32 = i32::MAX / 4;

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
            let runs = pattern.times_at(position).iter().zip(pattern.times_at(position + 1));
            let seconds = runs.map(|(from, to)| to.arrive - from.depart).fold(UNREACHABLE_S, i32::min);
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
    pub(super) remaining_s: Vec<i32>,
    pub(super) least_walk_m: u32,
}

impl Goal {
    /// One that is never reached and never far, so that a search goes everywhere.
    pub fn anywhere(transit: &Transit) -> Self {
        let berths = transit.timetable.berths.len();
        let (last_walk, remaining_s) = (vec![None; berths], vec![0; berths]);
        Self { direction: Direction::Forward, last_walk, remaining_s, least_walk_m: 0 }
    }

    pub fn new(transit: &Transit, direction: Direction, targets: &[Access], max_walk_m: u32) -> Self {
        let berths = transit.timetable.berths.len();
        let (mut last_walk, mut remaining_s) = (vec![None; berths], vec![UNREACHABLE_S; berths]);
        let mut queue = BinaryHeap::new();
        for target in targets {
            last_walk[target.berth as usize] = Some(target.walk);
            remaining_s[target.berth as usize] = target.walk.duration_s as i32;
            queue.push(Reverse((target.walk.duration_s as i32, target.berth)));
        }
        let hops = if direction == Direction::Forward { &transit.hops.previous } else { &transit.hops.next };
        while let Some(Reverse((seconds, berth))) = queue.pop() {
            if seconds > remaining_s[berth as usize] {
                continue;
            }
            let changes = transit.changes_from(berth, direction.reversed()).iter();
            let changes = changes.take_while(|change| change.walk.distance_m <= max_walk_m);
            let changes = changes.map(|change| (change.berth, change.seconds(transit.min_transfer_s) as i32));
            hops[berth as usize].iter().copied().chain(changes).for_each(|(other, more_s)| {
                if seconds + more_s < remaining_s[other as usize] {
                    remaining_s[other as usize] = seconds + more_s;
                    queue.push(Reverse((seconds + more_s, other)));
                }
            });
        }
        let least_walk_m = targets.iter().map(|target| target.walk.distance_m).min().unwrap_or(0);
        Self { direction, last_walk, remaining_s, least_walk_m }
    }
}
