//! Every way to change from one vehicle to another: footpaths, with the feed's rules applied.

use serde::{Deserialize, Serialize};

use crate::timetable::{Scope, TransferKind, TransferRule};
use crate::walking::{Walk, Walker};

/// Longer changes are made only where the feed lists them.
const MAX_FOOTPATH_M: u32 = 500;
const MAX_FOOTPATHS_PER_STOP: usize = 100;
const DEFAULT_CHANGE_S: u32 = 60;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Change {
    /// The berth at the other end.
    pub berth: u32,
    pub walk: Walk,
    needs_s: u32,
    /// Whether the time is the feed's own, which needs no margin.
    stated: bool,
}

impl Change {
    /// The least time from getting off to the next departure.
    pub fn seconds(&self, min_transfer_s: Option<u32>) -> u32 {
        self.needs_s.max(min_transfer_s.unwrap_or(if self.stated { 0 } else { DEFAULT_CHANGE_S }))
    }

    pub fn stated_s(&self) -> Option<u32> {
        self.stated.then_some(self.needs_s)
    }
}

/// By berth, shortest walk first. Staying at a stop is a change like any other, so that it can take
/// time or be forbidden.
#[derive(Serialize, Deserialize)]
pub(crate) struct Changes {
    pub leaving: Vec<Vec<Change>>,
    pub entering: Vec<Vec<Change>>,
}

impl Changes {
    pub fn new(walker: Walker) -> Self {
        let timetable = walker.timetable;
        let mut leaving = vec![Vec::new(); timetable.berths.len()];
        let mut entering = leaving.clone();
        for (stop, start) in timetable.stops.iter().zip(0..).filter(|(stop, _)| !stop.berths.is_empty()) {
            for (end, walk) in footpaths(walker, start) {
                let rules = timetable.transfer_rules.get(&(start, end)).map_or(&[][..], Vec::as_slice);
                for &from in &stop.berths {
                    for &to in &timetable.stops[end as usize].berths {
                        let [from_scope, to_scope] =
                            [from, to].map(|berth| timetable.berths[berth as usize].scope);
                        if let Some(change) = change(to, walk, ruling(rules, from_scope, to_scope)) {
                            leaving[from as usize].push(change);
                            entering[to as usize].push(Change { berth: from, ..change });
                        }
                    }
                }
            }
        }
        for changes in leaving.iter_mut().chain(&mut entering) {
            changes.sort_by_key(|change| change.walk.distance_m);
            changes.shrink_to_fit();
        }
        Self { leaving, entering }
    }
}

fn footpaths(walker: Walker, start: u32) -> Vec<(u32, Walk)> {
    let stops = &walker.timetable.stops;
    let mut walks = walker.around_stop(start, MAX_FOOTPATH_M);
    walks.sort_by_key(|(_, walk)| walk.distance_m);
    walks.truncate(MAX_FOOTPATHS_PER_STOP);
    let listed =
        walker.timetable.transfer_rules.range((start, 0)..=(start, u32::MAX)).map(|((_, end), _)| *end);
    let point = stops[start as usize].point;
    walks.extend(listed.map(|end| (end, Walk::estimated(point, stops[end as usize].point, walker.mode))));
    walks.sort_by_key(|(end, _)| *end);
    walks.dedup_by_key(|(end, _)| *end);
    walks
}

/// The most specific rule that applies: trips before routes before stops before stations.
fn ruling(rules: &[TransferRule], from: Scope, to: Scope) -> Option<TransferKind> {
    let covers = |rule: Scope, berth: Scope| {
        (rule.route.is_none() || rule.route == berth.route)
            && (rule.trip.is_none() || rule.trip == berth.trip)
    };
    let weight = |scope: Scope| 3 * u8::from(scope.trip.is_some()) + u8::from(scope.route.is_some());
    let applying = rules.iter().filter(|rule| covers(rule.from, from) && covers(rule.to, to));
    applying.max_by_key(|rule| (weight(rule.from) + weight(rule.to), rule.exact_ends)).map(|rule| rule.kind)
}

fn change(berth: u32, walk: Walk, ruling: Option<TransferKind>) -> Option<Change> {
    let stated_s = match ruling {
        Some(TransferKind::Forbidden) => return None,
        None if walk.distance_m > MAX_FOOTPATH_M => return None,
        Some(TransferKind::Timed) => Some(0),
        Some(TransferKind::Minimum(seconds)) => Some(seconds),
        Some(TransferKind::Recommended) | None => None,
    };
    Some(Change { berth, walk, needs_s: stated_s.unwrap_or(walk.duration_s), stated: stated_s.is_some() })
}
