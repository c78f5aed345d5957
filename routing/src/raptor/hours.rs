//! When each pattern is on the road. Most are there on some days and at some hours only, and a search skips the rest.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::calendar::ServiceDay;
use crate::timetable::Timetable;

const SLOT_S: i64 = 1_800;

/// A bit for each half hour of a service day. The last stands for all that are later.
type Slots = u64;

fn slots(from_s: i64, to_s: i64) -> Slots {
    let [first, last] = [from_s, to_s].map(|time_s| (time_s / SLOT_S).clamp(0, 63));
    (Slots::MAX << first) & (Slots::MAX >> (63 - last))
}

/// Some of a feed's days, by their places in a search's list. A very long list has several to a bit.
#[derive(Clone, Copy, Default)]
pub(super) struct Days(u16);

impl Days {
    fn bit(day: u32) -> u16 {
        1 << (day % u16::BITS)
    }

    pub fn may_hold(self, day: u32) -> bool {
        self.0 & Self::bit(day) != 0
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }
}

/// By feed and calendar, the patterns with a run under that calendar, and when those runs are under way.
#[derive(Serialize, Deserialize)]
pub(crate) struct Hours(BTreeMap<(u32, u32), Vec<(u32, Slots)>>);

impl Hours {
    pub fn new(timetable: &Timetable) -> Self {
        let mut hours = BTreeMap::<_, Vec<(u32, Slots)>>::new();
        for (pattern, index) in timetable.patterns.iter().zip(0..) {
            let feed = timetable.routes[pattern.route as usize].feed;
            for (run, times) in pattern.runs.iter().zip(pattern.times_by_run()) {
                let under_way = slots(times[0].depart.into(), times[times.len() - 1].arrive.into());
                let patterns = hours.entry((feed, run.calendar)).or_default();
                match patterns.last_mut().filter(|(latest, _)| *latest == index) {
                    Some((_, slots)) => *slots |= under_way,
                    None => patterns.push((index, under_way)),
                }
            }
        }
        Self(hours)
    }

    /// By pattern, the days on which it may have a run under way between two Unix times. `days` go by feed.
    pub(super) fn open(
        &self,
        timetable: &Timetable,
        days: &[Vec<ServiceDay>],
        from: i64,
        to: i64,
    ) -> Vec<Days> {
        let mut open = vec![Days::default(); timetable.patterns.len()];
        for ((days, about), feed) in days.iter().zip(&timetable.feeds).zip(0..) {
            for (day, place) in days.iter().zip(0..) {
                if to < day.start || from > day.start + i64::from(about.latest_s) {
                    continue;
                }
                let window = slots(from - day.start, to - day.start);
                let calendars = self.0.range((feed, 0)..=(feed, u32::MAX));
                for (_, patterns) in calendars.filter(|((_, calendar), _)| day.running[*calendar as usize]) {
                    for &(pattern, slots) in patterns {
                        open[pattern as usize].0 |= if slots & window == 0 { 0 } else { Days::bit(place) };
                    }
                }
            }
        }
        open
    }
}
