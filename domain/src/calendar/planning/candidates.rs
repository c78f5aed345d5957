//! The ways to make one trip, each at the times worth considering.

use std::rc::Rc;

use chrono::TimeDelta;

use super::{
    Choice, Day, PinProblem, Planning, Surroundings, breaks::Window, clock::Span, leeway::around_break,
    needs::Need, preferences::is_timetabled, scoring::Penalty, ways::Way,
};
use crate::journey::{Ask, Mode, When};

/// A run that is further than this from the time asked for is no way to travel.
pub const MAX_WAIT: TimeDelta = TimeDelta::minutes(90);
/// Searches of the timetable, beyond the first, to fit one trip between appointments; and to spare breaks.
const MAX_RETRIES: usize = 2;

pub(super) struct Candidate {
    pub way: Rc<Way>,
    pub span: Span,
    pub is_rainy: bool,
    /// Set only on a pinned one.
    pub pin_problem: Option<PinProblem>,
    pub penalty: Penalty,
}

/// A trip, and all that could be done about it.
pub(super) struct Slot<'a> {
    pub need: Need<'a>,
    /// Favourite first.
    pub modes: Vec<Mode>,
    /// When the person would like to arrive, or to leave for home.
    pub ideal: When,
    /// Whether a tag asks for that.
    pub is_ideal_firm: bool,
    pub choice: Option<&'a Choice>,
    pub candidates: Vec<Candidate>,
}

pub(super) struct Finder<'a, S> {
    pub day: &'a Day<'a>,
    pub planning: &'a Planning,
    pub windows: &'a [Window<'a>],
    pub around: &'a S,
}

impl<'a, S: Surroundings> Finder<'a, S> {
    pub fn fill(&self, need: Need<'a>) -> Slot<'a> {
        let preferences = self.planning.preferences();
        let tag = need.due.and(self.planning.tag(need.details.tag.as_deref()));
        let firm_early = tag.and_then(|tag| tag.early_min);
        let early = TimeDelta::minutes(firm_early.unwrap_or(preferences.early_min).into());
        let mut slot = Slot {
            modes: preferences.modes_for(tag),
            ideal: need.due.map_or(When::DepartAt(need.earliest), |due| When::ArriveBy(due - early)),
            is_ideal_firm: firm_early.is_some(),
            choice: self.planning.choice(self.day.date, need.id),
            candidates: Vec::new(),
            need,
        };
        let straight_m = slot.need.from.point.distance_m(slot.need.to.point);
        let mut modes = slot.modes.clone();
        modes.retain(|&mode| preferences.max_m(mode).is_none_or(|max_m| straight_m <= max_m));
        modes.extend(slot.pin().map(|pin| pin.option.mode).filter(|mode| !modes.contains(mode)));
        for mode in modes {
            if is_timetabled(mode) {
                self.add_runs(&mut slot, mode)
            } else {
                self.add_street(&mut slot, mode)
            }
        }
        self.find_choice(&mut slot);
        slot
    }

    fn search(&self, need: &Need, mode: Mode, when: When) -> Vec<Rc<Way>> {
        let preferences = self.planning.preferences();
        let means = preferences.means_for(mode);
        let mut found = self.around.options(&Ask { from: need.from.point, to: need.to.point, when, means });
        if is_timetabled(mode) {
            found.retain(|itinerary| {
                let wait = match when {
                    When::DepartAt(time) => itinerary.depart_at - time,
                    When::ArriveBy(time) => time - itinerary.arrive_at,
                };
                wait <= MAX_WAIT && itinerary.rides().next().is_some()
            });
        }
        found
            .into_iter()
            .map(|it| Rc::new(Way::of(mode, it, need.details, preferences, self.around)))
            .collect()
    }

    /// One search, shifted to each time worth considering.
    fn add_street(&self, slot: &mut Slot, mode: Mode) {
        let Some(way) = self.search(&slot.need, mode, slot.ideal).into_iter().next() else { return };
        for span in slot.need.timings(way.duration(), slot.ideal, self.windows) {
            self.add(slot, &way, span);
        }
    }

    /// Searches again only when the runs at the ideal time do not fit, or eat into a break.
    fn add_runs(&self, slot: &mut Slot, mode: Mode) {
        let mut asked = Vec::new();
        let mut ask = |slot: &mut Slot, when| {
            if !asked.contains(&when) {
                asked.push(when);
                for way in self.search(&slot.need, mode, when) {
                    self.add(slot, &way, way.span());
                }
            }
        };
        let in_time = |slot: &Slot| -> Vec<Span> {
            let runs = slot.candidates.iter().filter(|it| it.way.mode == mode && it.pin_problem.is_none());
            runs.map(|it| it.span.clone()).filter(|span| slot.need.late_s(span) == 0).collect()
        };
        ask(slot, slot.ideal);
        for when in slot.need.fallbacks().into_iter().take(MAX_RETRIES) {
            if in_time(slot).is_empty() {
                ask(slot, when);
            }
        }
        let runs = in_time(slot);
        let (Some(run), whole) = (runs.first(), slot.need.whole()) else { return };
        let is_eaten = |window: &&Window| {
            let left_s = |run: &Span| {
                window.room_s(&(whole.start..run.start)).max(window.room_s(&(run.end..whole.end)))
            };
            runs.iter().all(|run| left_s(run) < window.room_s(&whole))
        };
        let sparing = self.windows.iter().filter(is_eaten).flat_map(|window| around_break(window, &whole));
        for when in sparing.take(MAX_RETRIES) {
            let duration = run.end - run.start;
            ask(
                slot,
                match when {
                    When::ArriveBy(time) if time - duration < whole.start => When::DepartAt(whole.start),
                    When::DepartAt(time) if time + duration > whole.end => When::ArriveBy(whole.end),
                    when => when,
                },
            );
        }
    }

    /// Looks for a chosen run at its own time. A pinned option that is not found holds as it was.
    fn find_choice(&self, slot: &mut Slot) {
        let Some(Choice { option, pinned }) = slot.choice else { return };
        let is_found = |slot: &Slot| slot.candidates.iter().any(|it| it.way.id == option.id);
        if !is_found(slot) && is_timetabled(option.mode) {
            let ways = self.search(&slot.need, option.mode, When::DepartAt(option.itinerary.depart_at));
            for way in ways.iter().filter(|way| way.id == option.id) {
                self.add(slot, way, way.span());
            }
        }
        if *pinned && !is_found(slot) {
            let itinerary = option.itinerary.clone();
            let way =
                Way::of(option.mode, itinerary, slot.need.details, self.planning.preferences(), self.around);
            self.push(slot, way.span(), Rc::new(way), Some(PinProblem::Unavailable));
        }
    }

    fn add(&self, slot: &mut Slot, way: &Rc<Way>, span: Span) {
        let is_pinned = slot.pin().is_some_and(|pin| pin.option.id == way.id);
        let is_clear = slot.need.is_clear(&span);
        let is_allowed = || {
            slot.modes.contains(&way.mode)
                && way.is_allowed(&span, self.planning.preferences(), self.day.zone)
        };
        let problem = if !is_pinned {
            if !(is_clear && is_allowed()) {
                return;
            }
            None
        } else if !is_clear && !is_timetabled(way.mode) {
            return;
        } else if !is_clear || slot.need.late_s(&span) > 0 {
            Some(PinProblem::DoesNotFit)
        } else {
            (!is_allowed()).then_some(PinProblem::AgainstPreferences)
        };
        if !slot.candidates.iter().any(|it| it.way.id == way.id && it.span == span) {
            self.push(slot, span, way.clone(), problem);
        }
    }

    fn push(&self, slot: &mut Slot, span: Span, way: Rc<Way>, pin_problem: Option<PinProblem>) {
        let is_exposed = matches!(
            way.mode,
            Mode::Walk | Mode::Bike | Mode::Motorbike | Mode::SharedBike | Mode::SharedScooter
        );
        // Forecasts are too rough to dodge: rain at a way's best time counts against its other times too.
        let at_best_time = slot.candidates.iter().find(|it| it.way.id == way.id);
        let is_rainy = is_exposed
            && (at_best_time.is_some_and(|it| it.is_rainy)
                || self.around.is_rain_likely(slot.need.from.point, span.start)
                || self.around.is_rain_likely(slot.need.to.point, span.end));
        slot.candidates.push(Candidate { way, span, is_rainy, pin_problem, penalty: Penalty::default() });
    }
}

impl<'a> Slot<'a> {
    pub fn pin(&self) -> Option<&'a Choice> {
        self.choice.filter(|choice| choice.pinned)
    }

    /// A pin leaves only its own.
    pub fn is_eligible(&self, candidate: &Candidate) -> bool {
        self.pin().is_none_or(|pin| pin.option.id == candidate.way.id)
    }
}
