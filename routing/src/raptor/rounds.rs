//! The search itself: each round takes one more ride, then changes.

use super::bag::{Bag, Label};
use super::steps::{Sheet, Step, trace};
use super::{Journey, Request, Transit};
use crate::timetable::{Pattern, Run};

const NOT_QUEUED: u32 = u32::MAX;
/// Years from any run of a day, and safe to add to.
const FAR_OFF_S: i64 = 1 << 28;

/// A rider on a run, during the scan of its pattern.
#[derive(Clone, Copy)]
struct Aboard {
    run: usize,
    walk_m: u32,
    step: u32,
    on: usize,
}

pub(super) struct Rounds<'a, 's, const FORWARD: bool> {
    transit: &'s Transit<'a>,
    request: Request<'s>,
    /// By berth. Getting off and being ready to get on are kept apart, because a rider who walked to
    /// a stop may not walk on, and one who rode to it may not be allowed to change there.
    alighted: Vec<Bag>,
    ready: Vec<Bag>,
    newly_alighted: Vec<u32>,
    newly_ready: Vec<u32>,
    finished: Bag,
    results: Vec<Label>,
    steps: Vec<Step>,
    limit_s: i32,
    rides: u32,
}

impl<'a, 's, const FORWARD: bool> Rounds<'a, 's, FORWARD> {
    pub fn new(transit: &'s Transit<'a>, request: Request<'s>) -> Self {
        let bags = || transit.timetable.berths.iter().map(|_| Bag::default()).collect();
        Self {
            transit,
            request,
            alighted: bags(),
            ready: bags(),
            newly_alighted: Vec::new(),
            newly_ready: Vec::new(),
            finished: Bag::default(),
            results: Vec::new(),
            steps: Vec::new(),
            limit_s: request.max_elapsed_s,
            rides: 0,
        }
    }

    pub fn run(mut self) -> Vec<Journey<'a>> {
        self.explore();
        self.results.sort_by_key(|label| (label.elapsed_s, label.rides, label.walk_m));
        let in_time = self.results.iter().filter(|label| label.elapsed_s <= self.limit_s);
        in_time.filter_map(|label| trace(self.transit, &self.steps, label, FORWARD)).collect()
    }

    pub fn alightings(mut self) -> Vec<Vec<(u32, u32)>> {
        self.explore();
        let pairs = |bag: &Bag| bag.labels().iter().map(|it| (it.elapsed_s as u32, it.walk_m)).collect();
        self.alighted.iter().map(pairs).collect()
    }

    fn explore(&mut self) {
        for source in self.request.sources {
            let walk = source.walk;
            self.get_ready(
                source.berth,
                walk.duration_s as i32,
                self.counted(walk.distance_m),
                Step::Walk { after: None, walk },
            );
        }
        while !self.newly_ready.is_empty() {
            self.rides += 1;
            self.ride();
            self.results.extend(self.finished.with_rides(self.rides));
            if self.rides as usize >= self.request.max_rides {
                break;
            }
            self.change();
        }
    }

    fn counted(&self, walk_m: u32) -> u32 {
        if self.request.counts_walking { walk_m } else { 0 }
    }

    /// Whether a rider at this berth can still end up with a journey worth showing.
    fn is_promising(&self, berth: u32, elapsed_s: i32, walk_m: u32) -> bool {
        let goal = self.request.goal;
        let (elapsed_s, walk_m) =
            (elapsed_s + goal.remaining_s[berth as usize], walk_m + self.counted(goal.least_walk_m));
        elapsed_s <= self.limit_s
            && walk_m <= self.request.max_walk_m
            && !self.finished.beats(elapsed_s, walk_m)
    }

    fn label(&mut self, elapsed_s: i32, walk_m: u32, step: Step) -> Label {
        self.steps.push(step);
        Label { elapsed_s, walk_m, rides: self.rides, step: self.steps.len() as u32 - 1 }
    }

    fn get_ready(&mut self, berth: u32, elapsed_s: i32, walk_m: u32, step: Step) {
        if !self.ready[berth as usize].beats(elapsed_s, walk_m)
            && self.is_promising(berth, elapsed_s, walk_m)
            && self.transit.usable.berths[berth as usize]
        {
            let label = self.label(elapsed_s, walk_m, step);
            if self.ready[berth as usize].add(label) {
                self.newly_ready.push(berth);
            }
        }
    }

    fn get_off(&mut self, berth: u32, elapsed_s: i32, walk_m: u32, step: Step) {
        if self.alighted[berth as usize].beats(elapsed_s, walk_m)
            || !self.transit.usable.berths[berth as usize]
        {
            return;
        }
        let label = self.label(elapsed_s, walk_m, step);
        if self.alighted[berth as usize].add(label) {
            self.newly_alighted.push(berth);
        }
        let Some(walk) = self.request.goal.last_walk[berth as usize] else { return };
        let (elapsed_s, walk_m) =
            (elapsed_s + walk.duration_s as i32, walk_m + self.counted(walk.distance_m));
        if elapsed_s <= self.limit_s
            && walk_m <= self.request.max_walk_m
            && !self.finished.beats(elapsed_s, walk_m)
        {
            let finished = self.label(elapsed_s, walk_m, Step::Walk { after: Some(label.step), walk });
            self.finished.add(finished);
            self.limit_s = self.limit_s.min(elapsed_s + self.request.slack_s);
        }
    }

    fn change(&mut self) {
        let transit = self.transit;
        let mut labels = Vec::new();
        for berth in std::mem::take(&mut self.newly_alighted) {
            labels.clear();
            let alighted = self.alighted[berth as usize].with_rides(self.rides);
            labels.extend(alighted.filter(|label| self.is_promising(berth, label.elapsed_s, label.walk_m)));
            for label in &labels {
                let spare_m = self.request.max_walk_m - label.walk_m;
                let changes = transit.changes_from(berth, self.request.goal.direction);
                for change in changes.iter().take_while(|change| change.walk.distance_m <= spare_m) {
                    let elapsed_s = label.elapsed_s + change.seconds(transit.min_transfer_s) as i32;
                    let step = Step::Walk { after: Some(label.step), walk: change.walk };
                    self.get_ready(
                        change.berth,
                        elapsed_s,
                        label.walk_m + self.counted(change.walk.distance_m),
                        step,
                    );
                }
            }
        }
    }

    fn ride(&mut self) {
        let timetable = self.transit.timetable;
        // By pattern, how many calls come before the first at which anyone is ready.
        let mut calls_skipped = vec![NOT_QUEUED; timetable.patterns.len()];
        let mut is_waiting = vec![false; timetable.berths.len()];
        for berth in self.newly_ready.drain(..) {
            is_waiting[berth as usize] = true;
            for &(pattern, position) in &timetable.berths[berth as usize].visits {
                let last = timetable.patterns[pattern as usize].calls.len() as u32 - 1;
                let skipped = &mut calls_skipped[pattern as usize];
                *skipped = (*skipped).min(if FORWARD { position } else { last - position });
            }
        }
        let mut aboard = Vec::new();
        for (index, skipped) in calls_skipped.into_iter().enumerate().filter(|(_, it)| *it != NOT_QUEUED) {
            let route = timetable.patterns[index].route as usize;
            if self.transit.usable.routes[route] {
                let days = self.transit.days[timetable.routes[route].feed as usize].len() as u32;
                let updated = self.transit.live.lanes(index).len() as u32;
                for turn in 0..days + updated {
                    let turn = if FORWARD { turn } else { days + updated - 1 - turn };
                    let sheet = turn.checked_sub(updated).map_or(Sheet::Live(turn), Sheet::Day);
                    self.scan(index, sheet, skipped as usize, &is_waiting, &mut aboard);
                }
            }
        }
    }

    fn scan(
        &mut self,
        index: usize,
        sheet: Sheet,
        skipped: usize,
        is_waiting: &[bool],
        aboard: &mut Vec<Aboard>,
    ) {
        let transit = self.transit;
        let (pattern, day_start, day) = match sheet {
            Sheet::Day(day) => {
                let pattern = &transit.timetable.patterns[index];
                let day = transit.day(index, day);
                (pattern, day.start, Some(day))
            }
            Sheet::Live(lane) => {
                let lane = &transit.live.lanes(index)[lane as usize];
                (&lane.pattern, lane.day_start, None)
            }
        };
        let is_usable = |&run: &usize| {
            let Run { trip, calendar, .. } = pattern.runs[run];
            day.is_none_or(|it| {
                it.running[calendar as usize] && transit.live.find(index, it.date, run).is_none()
            }) && transit.usable.trips[trip as usize]
        };
        let start_s = (self.request.start - day_start).clamp(-FAR_OFF_S, FAR_OFF_S) as i32;
        let (from_s, to_s) =
            if FORWARD { (start_s, start_s + self.limit_s) } else { (start_s - self.limit_s, start_s) };
        if !pattern.overlaps(from_s, to_s) {
            return;
        }
        aboard.clear();
        for passed in skipped..pattern.calls.len() {
            let position = if FORWARD { passed } else { pattern.calls.len() - 1 - passed };
            let call = pattern.calls[position];
            let (lets_on, lets_off) =
                if FORWARD { (call.picks_up, call.drops_off) } else { (call.drops_off, call.picks_up) };
            aboard.retain(|rider| {
                let time = pattern.time(rider.run, position);
                let elapsed_s = if FORWARD { time.arrive - start_s } else { start_s - time.depart };
                let is_promising = self.is_promising(call.berth, elapsed_s, rider.walk_m);
                if is_promising && lets_off {
                    let [pattern, run, on, off] = [index, rider.run, rider.on, position].map(|it| it as u32);
                    let step = Step::Ride { after: rider.step, pattern, sheet, run, on, off };
                    self.get_off(call.berth, elapsed_s, rider.walk_m, step);
                }
                is_promising
            });
            if lets_on && is_waiting[call.berth as usize] {
                for label in self.ready[call.berth as usize].with_rides(self.rides - 1) {
                    if let Some(run) = self.first_run(pattern, position, is_usable, start_s, label.elapsed_s)
                    {
                        Self::get_on(
                            aboard,
                            Aboard { run, walk_m: label.walk_m, step: label.step, on: position },
                        );
                    }
                }
            }
        }
    }

    fn get_on(aboard: &mut Vec<Aboard>, new: Aboard) {
        let beats = |one: &Aboard, other: &Aboard| {
            one.walk_m <= other.walk_m && if FORWARD { one.run <= other.run } else { one.run >= other.run }
        };
        if !aboard.iter().any(|rider| beats(rider, &new)) {
            aboard.retain(|rider| !beats(&new, rider));
            aboard.push(new);
        }
    }

    /// The first run that a rider who is ready after `elapsed_s` can take. `start_s` is the start of
    /// the search as a time of that day.
    fn first_run(
        &self,
        pattern: &Pattern,
        position: usize,
        is_usable: impl Fn(&usize) -> bool,
        start_s: i32,
        elapsed_s: i32,
    ) -> Option<usize> {
        let times = pattern.times_at(position);
        if FORWARD {
            let first = times.partition_point(|time| time.depart < start_s + elapsed_s);
            (first..times.len())
                .take_while(|&run| times[run].depart <= start_s + self.limit_s)
                .find(is_usable)
        } else {
            let end = times.partition_point(|time| time.arrive <= start_s - elapsed_s);
            (0..end).rev().take_while(|&run| times[run].arrive >= start_s - self.limit_s).find(is_usable)
        }
    }
}
