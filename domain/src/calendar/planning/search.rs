//! Picks a candidate for every trip, for the best day as a whole.
//!
//! This is dynamic programming. The rest of a day depends on its start only through where the vehicles are,
//! and how much room the break in progress has found: breaks' windows never overlap, so there is at most one.

use super::{
    Parked,
    breaks::Window,
    candidates::{Candidate, Slot},
    needs::{Needs, is_same_place},
    preferences::is_own_vehicle,
    scoring::{Fault, Penalty},
};
use crate::{Point, Time, journey::Mode};

/// Ordinary days have a dozen or so. Beyond this the worst are dropped.
const MAX_STATES: usize = 200;

#[derive(Clone, PartialEq)]
struct State {
    parked: Vec<Parked>,
    /// Breaks whose windows end by this time are in the penalty.
    clock: Time,
    /// The best so far for the break whose window the clock is in.
    room_s: i64,
}

#[derive(Clone)]
struct Path {
    state: State,
    penalty: Penalty,
    picks: Vec<Option<usize>>,
}

/// The index of each slot's candidate, or `None` where it has none that can be used.
pub(super) fn best(slots: &[Slot], needs: &Needs, windows: &[Window]) -> Vec<Option<usize>> {
    let state = State { parked: needs.parked.clone(), clock: Time::MIN_UTC, room_s: 0 };
    let mut paths = vec![Path { state, penalty: Penalty::default(), picks: Vec::new() }];
    for slot in slots {
        let is_in_gap =
            |time| windows.iter().flat_map(|it| &it.gaps).any(|gap| gap.start < time && time < gap.end);
        for path in &mut paths {
            drive(&mut path.state.parked, &slot.need.drives);
            // Moving the clocks on makes more states equal, but must not cut a gap in two.
            if !is_in_gap(slot.need.earliest) {
                path.pass(slot.need.earliest, true, windows);
            }
        }
        paths = distinct(paths).iter().flat_map(|path| path.extensions(slot, windows)).collect();
    }
    for path in &mut paths {
        path.pass(Time::MAX_UTC, true, windows);
        drive(&mut path.state.parked, &needs.last_drives);
        path.penalty = path.penalty.with(Fault::Stranded, needs.stranded(&path.state.parked).count() as i64);
    }
    paths.into_iter().min_by_key(|path| path.penalty).map(|path| path.picks).unwrap_or_default()
}

/// The best path to each state.
fn distinct(mut paths: Vec<Path>) -> Vec<Path> {
    paths.sort_by_key(|path| path.penalty);
    let mut best = Vec::<Path>::new();
    for path in paths {
        if best.len() < MAX_STATES && !best.iter().any(|other| other.state == path.state) {
            best.push(path);
        }
    }
    best
}

impl Path {
    fn extensions(&self, slot: &Slot, windows: &[Window]) -> Vec<Path> {
        let take = |(index, candidate): (usize, &Candidate)| {
            let mut next = self.clone();
            let has_vehicle = ride(&mut next.state.parked, slot, candidate.way.mode);
            if !has_vehicle && slot.pin().is_none() {
                return None;
            }
            next.pass(candidate.span.start, true, windows);
            next.pass(candidate.span.end, false, windows);
            next.penalty += candidate.penalty.with(Fault::BrokenPin, !has_vehicle);
            next.picks.push(Some(index));
            Some(next)
        };
        let eligible =
            slot.candidates.iter().enumerate().filter(|(_, candidate)| slot.is_eligible(candidate));
        let mut paths: Vec<_> = eligible.filter_map(take).collect();
        if paths.is_empty() {
            let mut stuck = Path { penalty: self.penalty.with(Fault::NoWay, 1), ..self.clone() };
            stuck.picks.push(None);
            paths.push(stuck);
        }
        paths
    }

    /// Moves the clock on, over time that is either spent travelling or free of it.
    fn pass(&mut self, until: Time, is_free: bool, windows: &[Window]) {
        let State { clock, room_s, .. } = &mut self.state;
        for window in windows.iter().filter(|window| window.span.end > *clock && window.span.start < until) {
            if is_free {
                *room_s = window.room_s(&(*clock..until)).max(*room_s);
            }
            if window.span.end <= until {
                self.penalty = match std::mem::take(room_s) {
                    room_s if room_s < window.minimum_s => self.penalty.with(Fault::BreakLost, 1),
                    room_s => self.penalty.with(Fault::BreakSeconds, window.preferred_s - room_s),
                };
            }
        }
        *clock = until.max(*clock);
    }
}

/// Takes the mode's own vehicle along on the trip. False if it needs one that is not there.
pub(super) fn ride(parked: &mut [Parked], slot: &Slot, mode: Mode) -> bool {
    !is_own_vehicle(mode) || take_along(parked, mode, (slot.need.from.point, slot.need.to.point))
}

pub(super) fn drive(parked: &mut [Parked], drives: &[(Point, Point)]) {
    for &ends in drives {
        take_along(parked, Mode::Car, ends);
    }
}

fn take_along(parked: &mut [Parked], vehicle: Mode, (from, to): (Point, Point)) -> bool {
    let at_hand = parked.iter_mut().find(|it| it.vehicle == vehicle && is_same_place(it.point, from));
    at_hand.map(|it| it.point = to).is_some()
}

impl Needs<'_> {
    pub fn is_away(&self, parked: &Parked) -> bool {
        self.home.is_some_and(|home| !is_same_place(home, parked.point))
    }

    pub fn is_with_owner(&self, parked: &Parked) -> bool {
        self.bed.is_some_and(|bed| is_same_place(bed, parked.point))
    }

    pub fn stranded(&self, parked: &[Parked]) -> impl Iterator<Item = Mode> {
        parked.iter().filter(|it| self.is_away(it) && !self.is_with_owner(it)).map(|it| it.vehicle)
    }
}
