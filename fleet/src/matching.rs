//! Decides what one report means: the same trip, the next one, another, or none.

use waymeet_domain::bus::VehicleReport;

use crate::catalogue::{Catalogue, Run};
use crate::follow::{Arrival, Work};
use crate::guesses::{Guess, Step};
use crate::path::between;
use crate::roster::{Claim, Roster, START_M, Wanted};
use crate::running_times::RunningTimes;
use crate::screen::Fix;
use crate::tracker::Trail;

/// A guess must be this much likelier than its rivals to be adopted, and this much to replace one.
const CLEAR_MARGIN: f64 = 1.5;
const SWITCH_MARGIN: f64 = 6.0;
/// So many reports in a row that do not fit are put down to noise, if they come within the time.
const FORGIVEN_MISSES: u8 = 2;
const FORGIVEN_S: f64 = 60.0;
/// A vehicle not seen on its trip for this long is matched anew, and the stops between go unrecorded.
const MAX_GAP_S: f64 = 1_200.0;
/// A vehicle that is this far ahead of a trip that has not begun is only on its way to the start.
const POSITIONING_S: f64 = 600.0;
/// Between two trips, the stops left on the first are made up only if they are within this distance.
const MAX_UNSEEN_END_M: f64 = 2_000.0;
/// Further than a receiver at rest wanders.
const MOVED_M: f64 = 50.0;

pub(crate) struct Matcher<'a> {
    pub catalogue: &'a Catalogue,
    pub roster: &'a mut Roster,
    pub running_times: &'a mut RunningTimes,
    pub report: &'a VehicleReport,
    pub fix: Fix,
    pub arrivals: Vec<Arrival>,
}

impl Matcher<'_> {
    pub fn run(mut self, trail: &mut Trail) -> Vec<Arrival> {
        if trail.work.as_ref().is_some_and(|work| self.fix.at - work.at > MAX_GAP_S) {
            *trail = Trail { is_off_route: trail.is_off_route, ..Trail::default() };
        }
        trail.stale_trip.take_if(|id| self.report.trip_id.as_ref() != Some(id));
        let wanted = Wanted::of(self.catalogue, self.report, self.fix, trail.stale_trip.as_deref());
        let guesses = trail.guesses.after(self.catalogue, &wanted, self.report, self.fix);
        let is_moving = trail.anchor.is_some_and(|anchor| anchor.distance_m(self.fix.point) > MOVED_M);
        if is_moving || trail.anchor.is_none() {
            trail.anchor = Some(self.fix.point);
        }
        let step = trail.matched.map(|from| Step::between(from, self.fix));

        let ongoing = trail.work.as_ref().filter(|work| !work.is_finished(self.catalogue));
        let ongoing = ongoing.filter(|work| self.is_allowed(work, &wanted));
        let onward = ongoing.zip(step).and_then(|(work, step)| continuation(work, step, &guesses.list));
        let crossing = trail.work.as_ref().zip(step).and_then(|(work, step)| {
            let best = self.clear_choice(&guesses.list, &wanted)?;
            self.is_next_trip(work, step, best).then_some(best)
        });
        let is_forgiven =
            trail.misses < FORGIVEN_MISSES && ongoing.is_some_and(|it| self.fix.at - it.at <= FORGIVEN_S);

        let next = match (trail.work.clone(), onward, crossing) {
            (Some(work), Some(guess), _) => Some(self.carry_on(work, guess, &wanted)),
            (Some(work), None, Some(guess)) => Some(self.cross_over(work, guess, &wanted)),
            _ if is_forgiven => None,
            (old, ..) => {
                // A bus that is parked beside a route is not serving it.
                let is_credible = |guess: &Guess| wanted.knows_route || is_moving || guess.along_m <= START_M;
                let choice = self.clear_choice(&guesses.list, &wanted).filter(is_credible);
                let was_working = old.as_ref().is_some_and(|work| !work.is_finished(self.catalogue));
                trail.is_off_route =
                    guesses.list.is_empty() && (was_working || old.is_none() && wanted.knows_route);
                // Off its route it keeps its trip, to take up again where it comes back.
                if choice.is_some() || was_working && !guesses.list.is_empty() {
                    self.release(trail.work.take().as_ref());
                }
                choice.map(|guess| {
                    let mut work = self.begin(guess.course, guess.along_m, self.fix.at, &wanted);
                    work.sent_at = old.is_none().then_some(self.fix.at);
                    work
                })
            }
        };
        trail.misses = if next.is_some() { 0 } else { trail.misses.saturating_add(1) };
        if let Some(mut work) = next {
            self.claim(&work);
            if work.is_finished(self.catalogue) {
                if work.is_named && work.run.is_none_or(Run::is_timed) {
                    trail.stale_trip.clone_from(&self.report.trip_id);
                }
                work = self.next_from_terminus(&work, trail.stale_trip.as_deref()).unwrap_or(work);
                self.claim(&work);
            }
            (trail.work, trail.matched, trail.is_off_route) = (Some(work), Some(self.fix), false);
        }
        if !guesses.list.is_empty() {
            trail.guesses = guesses;
        }
        self.arrivals
    }

    /// Whether the report's own ids leave room for this work.
    fn is_allowed(&self, work: &Work, wanted: &Wanted) -> bool {
        let course = |index: usize| &self.catalogue.courses[index];
        match wanted.trip_id {
            Some(id) => self.catalogue.trip(work.slot).id == id,
            None => {
                !wanted.knows_route
                    || wanted.courses.iter().any(|&it| course(it).route == course(work.course).route)
            }
        }
    }

    /// The best guess, unless another route or direction is nearly as likely. Nothing starts at its end.
    fn clear_choice(&self, guesses: &[Guess], wanted: &Wanted) -> Option<Guess> {
        let heading_for = |guess: &Guess| {
            let course = &self.catalogue.courses[guess.course];
            (course.route, course.calls[self.catalogue.path(guess.course).hop_at(guess.along_m).0 + 1].stop)
        };
        let mut open =
            guesses.iter().filter(|it| it.along_m < self.catalogue.path(it.course).length_m() - START_M);
        let best = open.next().filter(|best| best.cost <= guesses[0].cost + SWITCH_MARGIN)?;
        let is_rival =
            |it: &Guess| it.cost < best.cost + CLEAR_MARGIN && heading_for(it) != heading_for(best);
        (wanted.trip_id.is_some() || !open.any(is_rival)).then_some(*best)
    }

    fn is_next_trip(&self, work: &Work, step: Step, guess: Guess) -> bool {
        let left_m = self.catalogue.path(work.course).length_m() - work.along_m;
        !work.is_waiting()
            && left_m <= MAX_UNSEEN_END_M
            && self.catalogue.follows_on(work.course, guess.course)
            && step.cost(left_m + guess.along_m).is_some_and(|cost| cost <= SWITCH_MARGIN)
    }

    fn carry_on(&mut self, mut work: Work, guess: Guess, wanted: &Wanted) -> Work {
        let id = &self.report.vehicle_id;
        work.is_named = wanted.trip_id.is_some();
        let is_displaced = |run| !work.is_named && !self.roster.is_free_for(run, id, self.fix.at);
        // Until it has set out, a bus that names no timetabled trip becomes whichever run is due.
        let is_undecided = work.is_waiting() && work.run.is_none_or(|run| !run.is_timed() || !work.is_named);
        if is_undecided || work.run.is_some_and(is_displaced) {
            self.release(Some(&work));
            self.assign(&mut work, guess.along_m, wanted);
        }
        let along_m = if self.is_positioning(&work, guess.along_m) { 0.0 } else { guess.along_m };
        self.advance(&mut work, along_m, self.fix.at);
        work
    }

    /// Ends one trip and starts the next, where the terminus fell between two reports.
    fn cross_over(&mut self, mut old: Work, guess: Guess, wanted: &Wanted) -> Work {
        let length_m = self.catalogue.path(old.course).length_m();
        let left_m = (length_m - old.along_m).max(0.0);
        let ended = between(old.at, self.fix.at, left_m / (left_m + guess.along_m).max(f64::MIN_POSITIVE));
        self.advance(&mut old, length_m, ended);
        self.claim(&old);
        let mut work = self.begin(guess.course, guess.along_m, self.fix.at, wanted);
        let along_m = work.along_m;
        (work.along_m, work.at, work.reached) = (0.0, ended, 0);
        self.advance(&mut work, along_m, self.fix.at);
        work
    }

    /// The same route's next trip from here, if one is due. Later reports may overrule it.
    fn next_from_terminus(&mut self, ended: &Work, stale_trip: Option<&str>) -> Option<Work> {
        let wanted = Wanted::of(self.catalogue, self.report, self.fix, stale_trip);
        let route = self.catalogue.courses[ended.course].route;
        let onward = wanted.courses.iter().copied().filter(|&course| {
            self.catalogue.courses[course].route == route && self.catalogue.follows_on(ended.course, course)
        });
        let misfit_s =
            |course| self.free_run(course, 0.0, &wanted).map_or(f64::INFINITY, |(_, misfit_s)| misfit_s);
        let course = onward.min_by(|&one, &other| misfit_s(one).total_cmp(&misfit_s(other)))?;
        let mut work = self.begin(course, 0.0, self.fix.at, &wanted);
        work.run?;
        self.advance(&mut work, 0.0, self.fix.at);
        Some(work)
    }

    fn begin(&self, course: usize, along_m: f64, at: f64, wanted: &Wanted) -> Work {
        let slots = &self.catalogue.courses[course].slots;
        let of_trip = slots.iter().find(|&&slot| Some(self.catalogue.trip(slot).id) == wanted.trip_id);
        let current = || self.catalogue.runs(course, at, at).last().map(|run| run.slot);
        let slot = of_trip.copied().or_else(current).unwrap_or(slots[slots.len() / 2]);
        let mut work = Work::begin(self.catalogue, course, slot, along_m, at);
        self.assign(&mut work, along_m, wanted);
        if self.is_positioning(&work, along_m) {
            (work.along_m, work.reached) = (0.0, 1);
        }
        work
    }

    fn assign(&self, work: &mut Work, along_m: f64, wanted: &Wanted) {
        work.run = self.free_run(work.course, along_m, wanted).map(|(run, _)| run);
        work.slot = work.run.map_or(work.slot, |run| run.slot);
        work.is_named = wanted.trip_id.is_some();
    }

    fn free_run(&self, course: usize, along_m: f64, wanted: &Wanted) -> Option<(Run, f64)> {
        if self.report.spare.is_some() {
            return None;
        }
        let at = self.fix.at;
        let runs = wanted.runs(self.catalogue, course, along_m, at).filter(|(run, _)| {
            wanted.trip_id.is_some() && run.is_timed()
                || self.roster.is_free_for(*run, &self.report.vehicle_id, at)
                || along_m > START_M && self.roster.is_pencilled_in(*run)
        });
        let runs = runs.map(|(run, misfit_s)| match run.is_timed() {
            true => (run, misfit_s),
            false => (run, self.catalogue.delay_s(course, run, along_m, at).abs()),
        });
        runs.min_by(|one, other| one.1.total_cmp(&other.1))
    }

    fn is_positioning(&self, work: &Work, along_m: f64) -> bool {
        work.run.is_some_and(|run| {
            work.is_named
                && run.is_timed()
                && self.fix.at < run.starts()
                && self.catalogue.delay_s(work.course, run, along_m, self.fix.at) < -POSITIONING_S
        })
    }

    fn advance(&mut self, work: &mut Work, along_m: f64, at: f64) {
        if along_m <= START_M && work.is_idle() {
            work.at = at;
            return;
        }
        for call in work.advance(self.catalogue, self.running_times, along_m, at) {
            self.arrivals.push(work.arrival(self.catalogue, &self.report.vehicle_id, call));
        }
    }

    fn claim(&mut self, work: &Work) {
        let Some(run) = work.run else { return };
        let Work { is_named, at, reached, .. } = *work;
        let (vehicle_id, is_finished) = (self.report.vehicle_id.clone(), work.is_finished(self.catalogue));
        let reached = if work.is_waiting() { 0 } else { reached };
        self.roster.claim(run, Claim { vehicle_id, is_named, at, reached, is_finished });
    }

    fn release(&mut self, work: Option<&Work>) {
        if let Some(run) = work.and_then(|work| work.run) {
            self.roster.release(run, &self.report.vehicle_id);
        }
    }
}

/// The place further along the same trip, unless some other guess has become far likelier.
fn continuation(work: &Work, step: Step, guesses: &[Guess]) -> Option<Guess> {
    let least = guesses.first()?.cost;
    // A bus that has not set out has shown nothing of where it is going.
    let margin = if work.is_waiting() { SWITCH_MARGIN / 2.0 } else { SWITCH_MARGIN };
    let likely = guesses.iter().filter(|guess| guess.course == work.course && guess.cost <= least + margin);
    let reachable =
        likely.filter_map(|guess| Some((guess, guess.cost + step.cost(guess.along_m - work.along_m)?)));
    reachable.min_by(|one, other| one.1.total_cmp(&other.1)).map(|(guess, _)| *guess)
}
