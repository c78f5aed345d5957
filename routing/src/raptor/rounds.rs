//! The search itself: each round takes one more ride, then changes.

use super::bag::{Bags, Label};
use super::bounds::UNREACHABLE_S;
use super::hours::Days;
use super::lineup::Lineup;
use super::steps::{Sheet, Step, trace};
use super::{Found, Reach, Request, Transit};
use crate::timetable::Call;

/// The one place in `finished`.
const GOAL: u32 = 0;

/// A rider on a run, during the scan of its pattern.
#[derive(Clone, Copy)]
struct Aboard {
    /// In the lineup.
    turn: usize,
    run: usize,
    walk_m: u32,
    step: u32,
    on: usize,
}

/// The first and the last call of a pattern at which someone is waiting.
#[derive(Clone, Copy)]
struct Queued {
    first: u32,
    last: u32,
}

const NOT_QUEUED: Queued = Queued { first: u32::MAX, last: 0 };

/// Who waits at a berth.
#[derive(Clone, Copy)]
struct Platform {
    /// The ride for which someone last began to wait here.
    waiting_for: u32,
    /// The time and walking of the soonest rider who has had their choice of runs in an earlier round.
    served: (i32, u32),
}

pub(super) struct Rounds<'a, 's, const FORWARD: bool> {
    transit: &'s Transit<'a>,
    request: Request<'s>,
    /// By berth. Getting off and being ready to get on are kept apart, because a rider who walked to
    /// a stop may not walk on, and one who rode to it may not be allowed to change there.
    alighted: Bags,
    ready: Bags,
    platforms: Vec<Platform>,
    newly_alighted: Vec<u32>,
    newly_ready: Vec<u32>,
    /// By pattern.
    open: Vec<Days>,
    queued: Vec<Queued>,
    finished: Bags,
    results: Vec<Label>,
    steps: Vec<Step>,
    limit_s: i32,
    least_walk_m: u32,
    rides: u32,
}

impl<'a, 's, const FORWARD: bool> Rounds<'a, 's, FORWARD> {
    pub fn new(transit: &'s Transit<'a>, request: Request<'s>) -> Self {
        let (timetable, limit_s) = (transit.timetable, request.max_elapsed_s);
        let from = if FORWARD { request.start } else { request.start - i64::from(limit_s) };
        Self {
            transit,
            request,
            alighted: Bags::new(timetable.berths.len()),
            ready: Bags::new(timetable.berths.len()),
            platforms: vec![Platform { waiting_for: 0, served: (UNREACHABLE_S, 0) }; timetable.berths.len()],
            newly_alighted: Vec::new(),
            newly_ready: Vec::new(),
            open: transit.hours.open(timetable, &transit.days, from, from + i64::from(limit_s)),
            queued: vec![NOT_QUEUED; timetable.patterns.len()],
            finished: Bags::new(1),
            results: Vec::new(),
            steps: Vec::new(),
            limit_s,
            least_walk_m: if request.counts_walking { request.goal.least_walk_m } else { 0 },
            rides: 0,
        }
    }

    pub fn run(mut self) -> Found<'a> {
        self.explore();
        self.results.sort_by_key(|label| (label.elapsed_s, label.rides, label.walk_m));
        let in_time = self.results.iter().filter(|label| label.elapsed_s <= self.limit_s);
        Found {
            journeys: in_time.filter_map(|label| trace(self.transit, &self.steps, label, FORWARD)).collect(),
            reach: Reach { start: self.request.start, alighted: self.alighted, ready: self.ready },
        }
    }

    pub fn alightings(mut self) -> Vec<Vec<(u32, u32)>> {
        self.explore();
        let pairs = |berth| self.alighted.labels(berth).map(|it| (it.elapsed_s as u32, it.walk_m)).collect();
        (0..self.platforms.len() as u32).map(pairs).collect()
    }

    fn explore(&mut self) {
        for source in self.request.sources {
            let walk = source.walk;
            let (elapsed_s, walk_m) = (walk.duration_s as i32, self.counted(walk.distance_m));
            if !self.ready.beats(source.berth, elapsed_s, walk_m) {
                self.get_ready(source.berth, elapsed_s, walk_m, Step::Walk { after: None, walk });
            }
        }
        while !self.newly_ready.is_empty() {
            self.rides += 1;
            self.ride();
            self.results.extend(self.finished.with_rides(GOAL, self.rides));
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
    #[inline]
    fn is_promising(&self, berth: u32, elapsed_s: i32, walk_m: u32) -> bool {
        let (elapsed_s, walk_m) =
            (elapsed_s + self.request.goal.remaining_s(berth), walk_m + self.least_walk_m);
        elapsed_s <= self.limit_s
            && walk_m <= self.request.max_walk_m
            && !self.finished.beats(GOAL, elapsed_s, walk_m)
    }

    /// Whether the search that this one turns back on had got to the berth by then, as one of `its` labels.
    #[inline]
    fn meets(&self, its: impl Fn(&Reach) -> &Bags, berth: u32, elapsed_s: i32) -> bool {
        self.request.within.is_none_or(|reach| {
            i64::from(its(reach).soonest(berth).0 + elapsed_s) <= (self.request.start - reach.start).abs()
        })
    }

    fn label(&mut self, elapsed_s: i32, walk_m: u32, step: Step) -> Label {
        self.steps.push(step);
        Label { elapsed_s, walk_m, rides: self.rides, step: self.steps.len() as u32 - 1 }
    }

    /// For a rider whom nobody at the berth beats.
    fn get_ready(&mut self, berth: u32, elapsed_s: i32, walk_m: u32, step: Step) {
        if self.is_promising(berth, elapsed_s, walk_m) && self.transit.usable.berths[berth as usize] {
            let label = self.label(elapsed_s, walk_m, step);
            if self.ready.add(berth, label) {
                self.newly_ready.push(berth);
            }
        }
    }

    /// Likewise.
    fn get_off(&mut self, berth: u32, elapsed_s: i32, walk_m: u32, step: Step) {
        if !self.transit.usable.berths[berth as usize] {
            return;
        }
        let label = self.label(elapsed_s, walk_m, step);
        if self.alighted.add(berth, label) {
            self.newly_alighted.push(berth);
        }
        let Some(walk) = self.request.goal.last_walk[berth as usize] else { return };
        let (elapsed_s, walk_m) =
            (elapsed_s + walk.duration_s as i32, walk_m + self.counted(walk.distance_m));
        if elapsed_s <= self.limit_s
            && walk_m <= self.request.max_walk_m
            && !self.finished.beats(GOAL, elapsed_s, walk_m)
        {
            let finished = self.label(elapsed_s, walk_m, Step::Walk { after: Some(label.step), walk });
            self.finished.add(GOAL, finished);
            self.limit_s = self.limit_s.min(elapsed_s + self.request.slack_s);
        }
    }

    fn change(&mut self) {
        let transit = self.transit;
        let mut labels = Vec::new();
        for berth in std::mem::take(&mut self.newly_alighted) {
            labels.clear();
            let alighted = self.alighted.with_rides(berth, self.rides);
            labels.extend(alighted.filter(|label| self.is_promising(berth, label.elapsed_s, label.walk_m)));
            for label in &labels {
                let spare_m = self.request.max_walk_m - label.walk_m;
                let changes = transit.changes_from(berth, self.request.goal.direction);
                for change in changes.iter().take_while(|change| change.walk.distance_m <= spare_m) {
                    let elapsed_s = label.elapsed_s + change.seconds(transit.min_transfer_s) as i32;
                    let walk_m = label.walk_m + self.counted(change.walk.distance_m);
                    if !self.ready.beats(change.berth, elapsed_s, walk_m)
                        && self.meets(|reach| &reach.alighted, change.berth, elapsed_s)
                    {
                        let step = Step::Walk { after: Some(label.step), walk: change.walk };
                        self.get_ready(change.berth, elapsed_s, walk_m, step);
                    }
                }
            }
        }
    }

    fn ride(&mut self) {
        let (transit, waiting) = (self.transit, std::mem::take(&mut self.newly_ready));
        let timetable = transit.timetable;
        for &berth in &waiting {
            self.platforms[berth as usize].waiting_for = self.rides;
            for &(pattern, position) in &timetable.berths[berth as usize].visits {
                let Queued { first, last } = &mut self.queued[pattern as usize];
                (*first, *last) = (position.min(*first), position.max(*last));
            }
        }
        let mut aboard = Vec::new();
        for index in 0..self.queued.len() {
            let (queued, open) = (std::mem::replace(&mut self.queued[index], NOT_QUEUED), self.open[index]);
            if queued.first == NOT_QUEUED.first {
                continue;
            }
            let updated = transit.live.lanes(index).len() as u32;
            if open.is_empty() && updated == 0 {
                continue;
            }
            let route = timetable.patterns[index].route as usize;
            if transit.usable.routes[route] {
                let days = transit.days[timetable.routes[route].feed as usize].len() as u32;
                for turn in 0..days + updated {
                    let turn = if FORWARD { turn } else { days + updated - 1 - turn };
                    match turn.checked_sub(updated) {
                        Some(day) if !open.may_hold(day) => {}
                        day => {
                            self.scan(index, day.map_or(Sheet::Live(turn), Sheet::Day), queued, &mut aboard)
                        }
                    }
                }
            }
        }
        for berth in waiting {
            self.platforms[berth as usize].served = self.ready.soonest(berth);
        }
    }

    fn scan(&mut self, index: usize, sheet: Sheet, queued: Queued, aboard: &mut Vec<Aboard>) {
        let mut lineup = Lineup::<FORWARD>::new(self.transit, index, sheet, self.request.start);
        if !lineup.runs_within(self.limit_s) {
            return;
        }
        aboard.clear();
        let (calls, first, last) = (&lineup.pattern.calls, queued.first as usize, queued.last as usize);
        for passed in 0..if FORWARD { calls.len() - first } else { last + 1 } {
            let position = if FORWARD { first + passed } else { last - passed };
            let Call { berth, picks_up, drops_off } = calls[position];
            let (lets_on, lets_off) = if FORWARD { (picks_up, drops_off) } else { (drops_off, picks_up) };
            let Platform { waiting_for, served: (served_s, served_walk_m) } = self.platforms[berth as usize];
            let mut seat = 0;
            while let Some(&rider) = aboard.get(seat) {
                let (off_s, on_s) = lineup.elapsed(rider.run, position);
                let is_promising = self.is_promising(berth, off_s, rider.walk_m);
                if is_promising
                    && lets_off
                    && !self.alighted.beats(berth, off_s, rider.walk_m)
                    && self.meets(|reach| &reach.ready, berth, off_s)
                {
                    let [pattern, run, on, off] = [index, rider.run, rider.on, position].map(|it| it as u32);
                    let step = Step::Ride { after: rider.step, pattern, sheet, run, on, off };
                    self.get_off(berth, off_s, rider.walk_m, step);
                }
                // From here on, someone with fewer rides has taken this run or a sooner one.
                if !is_promising || lets_on && served_s <= on_s && served_walk_m <= rider.walk_m {
                    aboard.swap_remove(seat);
                } else {
                    seat += 1;
                }
            }
            if lets_on && waiting_for == self.rides {
                self.get_on(&mut lineup, position, aboard);
            } else if aboard.is_empty() && passed >= last - first {
                return;
            }
        }
    }

    /// Each rider who waits at the call takes the first run that they can, unless someone aboard does as well.
    #[inline]
    fn get_on(&self, lineup: &mut Lineup<FORWARD>, position: usize, aboard: &mut Vec<Aboard>) {
        let berth = lineup.pattern.calls[position].berth;
        let (served_s, served_walk_m) = self.platforms[berth as usize].served;
        for Label { elapsed_s, walk_m, step, .. } in self.ready.with_rides(berth, self.rides - 1) {
            let as_fresh = aboard.iter().filter(|rider| rider.walk_m <= walk_m);
            let end = as_fresh.fold(lineup.len(), |end, rider| end.min(rider.turn));
            let Some(turn) = lineup.first_caught(position, elapsed_s, end) else { continue };
            let run = lineup.run(turn);
            let on_s = lineup.elapsed(run, position).1;
            if (on_s < served_s || walk_m < served_walk_m) && self.is_promising(berth, on_s, walk_m) {
                aboard.retain(|rider| rider.walk_m < walk_m || rider.turn < turn);
                aboard.push(Aboard { turn, run, walk_m, step, on: position });
            }
        }
    }
}
