//! When a driver or a bus cannot go on.

use super::{
    Change, Driver, DriverEvent, DriverNews, Duty, ManagerNews, Outcome, Problem, ProblemKind, RosterEvent,
    Shift, Staff, StartingPlace, Tell, conflict,
};
use crate::{Invalid, Refusal, ShiftId, Time, UserId, refusal::ensure_room, text};

const MAX_NOTE_CHARS: usize = 500;
const MAX_OPEN_PROBLEMS: usize = 50;

/// How the rest of a shift is driven. What is left out stays as it was.
#[derive(Clone, Debug, Default)]
pub struct Relief {
    /// A new id, for the rest.
    pub rest: ShiftId,
    pub driver: Option<UserId>,
    pub vehicle_id: Option<String>,
    pub place: Option<StartingPlace>,
}

impl Driver {
    /// A second report on a shift replaces the first.
    pub fn report(
        &self,
        user: UserId,
        shift: ShiftId,
        kind: ProblemKind,
        note: Option<&str>,
        now: Time,
    ) -> Outcome {
        let duty = self.duty(shift).ok_or(Refusal::NotFound("shift"))?;
        if !duty.is_running() {
            duty.shift.ensure_not_over(now)?;
        }
        let note = text::optional_lines("note", note, MAX_NOTE_CHARS)?;
        match self.problems.get(&shift) {
            Some(open) if (open.kind, &open.note) == (kind, &note) => return Ok(Change::default()),
            Some(_) => {}
            None => ensure_room(self.problems.len(), MAX_OPEN_PROBLEMS, "open problems")?,
        }
        let problem = Problem { shift, kind, note, at: now };
        let news = ManagerNews::Problem { driver: user, problem: problem.clone(), shift: duty.shift.clone() };
        Ok(Change::for_managers(user, DriverEvent::ProblemReported { problem }, news))
    }
}

impl Staff<'_> {
    pub fn dismiss_problem(&self, shift: ShiftId) -> Change {
        let mut change = Change::default();
        for (&user, _) in self.drivers.iter().filter(|(_, driver)| driver.problems.contains_key(&shift)) {
            let event = DriverEvent::ProblemSettled { shift, dismissed: true };
            change.record_and_tell(user, event, DriverNews::ProblemDismissed { shift });
        }
        change
    }

    /// Ends the shift now, makes a new one of the rest, and settles its problem, if it has one.
    pub fn hand_over(&self, id: ShiftId, relief: Relief, now: Time) -> Outcome {
        let old = self.shift(id)?;
        old.ensure_not_over(now)?;
        let (from, duty) =
            self.holder(id).ok_or_else(|| conflict("shift_open", "that shift has no driver"))?;
        let to = relief.driver.unwrap_or(from);
        let rest = Shift {
            id: relief.rest,
            start: old.start.max(now),
            vehicle_id: relief.vehicle_id.unwrap_or_else(|| old.vehicle_id.clone()),
            place: relief.place.unwrap_or_else(|| old.place.clone()),
            ..old.clone()
        };
        let rest = rest.checked(now)?;
        if to == from && rest.vehicle_id == old.vehicle_id && duty.finished.is_none() {
            return Err(Invalid::new("driver", "or vehicle_id must differ from the shift's").into());
        }
        if self.roster.slot(rest.id).is_some() {
            return Err(conflict("shift_exists", "a shift has that id already"));
        }
        self.ensure_free(&rest, Some(to), id)?;
        if to != from {
            self.ensure_duty_room(to, 0)?;
        }

        let mut change = Change::default();
        self.call_off(old, now, &mut change);
        change.tell.clear();
        change.roster.push(RosterEvent::ShiftsAdded { shifts: vec![rest.clone()], filled: true });
        change.give(to, &rest, duty.taken_over || to != from);
        if to != from {
            change.tell.push(Tell::Driver(from, DriverNews::Relieved { shift: id }));
        } else if duty.is_running() {
            self.take_the_wheel(to, &rest, id, now, &mut change)?;
        }
        Ok(change)
    }

    /// For somebody who is about to be erased or to lose the role. Their coming shifts become open,
    /// and so does the rest of one that they have started, as `rest`.
    pub fn release(&self, user: UserId, rest: ShiftId, now: Time) -> Outcome {
        let driver = self.driver(user)?;
        let mut change = Change::default();
        let mut opened = Vec::new();
        for duty in driver.unfinished() {
            let shift = duty.shift.id;
            if duty.shift.end <= now && duty.is_running() {
                change.stop(user, duty, now);
            } else if duty.shift.end <= now {
                change.record(user, DriverEvent::ShiftClosed { shift });
            } else if duty.is_running() {
                self.cut_short(user, duty, now, &mut change);
                let shifts = vec![Shift { id: rest, start: duty.shift.start.max(now), ..duty.shift.clone() }];
                change.roster.push(RosterEvent::ShiftsAdded { shifts, filled: false });
                opened.push(rest);
            } else {
                change.record(user, DriverEvent::Unassigned { shift });
                change.roster.push(RosterEvent::ShiftOpened { shift });
                opened.push(shift);
            }
        }
        change
            .drivers
            .extend(driver.offers.keys().map(|&event| (user, DriverEvent::OfferWithdrawn { event })));
        Ok(change.announcing(opened))
    }

    /// Opens the coming shifts whose drivers went without being released.
    pub fn open_abandoned(&self, now: Time) -> Change {
        let filled = self.roster.unfinished(now).filter(|slot| slot.filled).map(|slot| slot.shift.id);
        let opened: Vec<_> = filled.filter(|&shift| self.holder(shift).is_none()).collect();
        let roster = opened.iter().map(|&shift| RosterEvent::ShiftOpened { shift }).collect();
        Change { roster, ..Change::default() }.announcing(opened)
    }

    pub(super) fn cut_short(&self, user: UserId, duty: &Duty, now: Time, change: &mut Change) {
        let shift = Shift { end: now, start: duty.shift.start.min(now), ..duty.shift.clone() };
        change.stop(user, duty, now);
        if self.drivers.get(&user).is_some_and(|driver| driver.problems.contains_key(&shift.id)) {
            change.record(user, DriverEvent::ProblemSettled { shift: shift.id, dismissed: false });
        }
        change.record(user, DriverEvent::ShiftChanged { shift: shift.clone() });
        change.roster.push(RosterEvent::ShiftChanged { shift });
    }
}

impl Change {
    fn announcing(mut self, shifts: Vec<ShiftId>) -> Self {
        if !shifts.is_empty() {
            self.tell.push(Tell::Managers(ManagerNews::ShiftsOpened { shifts }));
        }
        self
    }
}
