//! The runs of one sheet that a rider may take, in the order in which a search meets them.

use std::borrow::Cow;
use std::cell::OnceCell;

use super::Transit;
use super::steps::Sheet;
use crate::timetable::Pattern;

/// Years from any run of a day, and safe to add to.
const FAR_OFF_S: i64 = 1 << 28;
/// The run that suits a rider is mostly the one that suited the last, or one beside it.
const NEIGHBOURS_TRIED: usize = 3;

/// By day and pattern, the runs that a rider may take. Each list is made when a search first needs it.
pub(super) struct Takeable(Vec<OnceCell<Vec<OnceCell<Vec<u32>>>>>);

impl Takeable {
    pub fn new(days: usize) -> Self {
        Self(vec![OnceCell::new(); days])
    }
}

pub(super) struct Lineup<'t, const FORWARD: bool> {
    pub pattern: &'t Pattern,
    runs: Cow<'t, [u32]>,
    /// The start of the search, as a time of the sheet's day.
    start_s: i32,
    last_found: Option<usize>,
}

impl<'t, const FORWARD: bool> Lineup<'t, FORWARD> {
    pub fn new(transit: &'t Transit, index: usize, sheet: Sheet, start: i64) -> Self {
        let allowed = |pattern: &'t Pattern| {
            (0..).zip(&pattern.runs).filter(|(_, run)| transit.usable.trips[run.trip as usize])
        };
        let (pattern, day_start, runs) = match sheet {
            Sheet::Day(place) => {
                let (patterns, day) = (&transit.timetable.patterns, transit.day(index, place));
                let lists =
                    transit.takeable.0[place as usize].get_or_init(|| vec![OnceCell::new(); patterns.len()]);
                let list = lists[index].get_or_init(|| {
                    let running =
                        allowed(&patterns[index]).filter(|(_, run)| day.running[run.calendar as usize]);
                    let runs = running.map(|(run, _)| run);
                    runs.filter(|&run| transit.live.find(index, day.date, run as usize).is_none()).collect()
                });
                (&patterns[index], day.start, Cow::Borrowed(list.as_slice()))
            }
            Sheet::Live(lane) => {
                let lane = &transit.live.lanes(index)[lane as usize];
                (&lane.pattern, lane.day_start, allowed(&lane.pattern).map(|(run, _)| run).collect())
            }
        };
        Self {
            pattern,
            runs,
            start_s: (start - day_start).clamp(-FAR_OFF_S, FAR_OFF_S) as i32,
            last_found: None,
        }
    }

    pub fn len(&self) -> usize {
        self.runs.len()
    }

    /// Whether any is under way within so long of the start.
    pub fn runs_within(&self, limit_s: i32) -> bool {
        let ends = [0, self.pattern.calls.len() - 1];
        let [first, last] = if FORWARD { ends } else { [ends[1], ends[0]] };
        self.len().checked_sub(1).is_some_and(|latest| {
            self.elapsed(self.run(0), first).1 <= limit_s && self.elapsed(self.run(latest), last).0 >= 0
        })
    }

    /// The pattern's run that comes at this turn.
    #[inline]
    pub fn run(&self, turn: usize) -> usize {
        self.runs[if FORWARD { turn } else { self.runs.len() - 1 - turn }] as usize
    }

    /// Until a rider can get off at a call, and until one must be there to get on.
    #[inline]
    pub fn elapsed(&self, run: usize, position: usize) -> (i32, i32) {
        let time = self.pattern.time(run, position);
        match FORWARD {
            true => (time.arrive - self.start_s, time.depart - self.start_s),
            false => (self.start_s - time.depart, self.start_s - time.arrive),
        }
    }

    /// The first turn before `end` that a rider who is ready after `ready_s` can catch.
    #[inline]
    pub fn first_caught(&mut self, position: usize, ready_s: i32, end: usize) -> Option<usize> {
        let (mut low, mut high) = (0, end);
        let (mut guess, mut guesses) = self.last_found.map_or((0, 0), |turn| (turn, NEIGHBOURS_TRIED));
        while low < high {
            let turn = if guesses > 0 { guess.clamp(low, high - 1) } else { low.midpoint(high) };
            (guess, guesses) = (turn, guesses.saturating_sub(1));
            if self.elapsed(self.run(turn), position).1 < ready_s { low = turn + 1 } else { high = turn }
        }
        self.last_found = Some(low);
        (low < end).then_some(low)
    }
}
