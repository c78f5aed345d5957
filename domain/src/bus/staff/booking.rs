//! Managers make, change and assign shifts. No driver and no vehicle is ever in two at once.

use std::{collections::BTreeSet, ops::Range};

use chrono_tz::Tz;

use super::{
    Change, Driver, DriverEvent, DriverNews, Duty, Outcome, RosterEvent, Shift, ShiftKind, Staff, Tell,
    conflict, shift::overlap,
};
use crate::{Invalid, Refusal, ShiftId, Time, UserId, refusal::ensure_room};

pub const MAX_WEEKS: usize = 26;
const MAX_COMING_SHIFTS: usize = 20_000;
const MAX_COMING_DUTIES: usize = 500;

pub fn free_drivers<'a>(
    drivers: impl IntoIterator<Item = (UserId, &'a Driver)>,
    period: &Range<Time>,
) -> Vec<UserId> {
    drivers.into_iter().filter(|(_, it)| it.clash(period, None).is_none()).map(|(user, _)| user).collect()
}

impl Staff<'_> {
    pub fn create(&self, shift: Shift, driver: Option<UserId>, now: Time) -> Outcome {
        self.create_weekly(shift, &[], Tz::UTC, driver, now)
    }

    /// Repeats the shift for one more week for each id in `repeats`. One clash refuses them all.
    pub fn create_weekly(
        &self,
        first: Shift,
        repeats: &[ShiftId],
        zone: Tz,
        driver: Option<UserId>,
        now: Time,
    ) -> Outcome {
        if repeats.len() >= MAX_WEEKS {
            return Err(Invalid::new("weeks", format!("must be at most {MAX_WEEKS}")).into());
        }
        let first = first.checked(now)?;
        self.ensure_event_known(&first)?;
        let mut change = Change::default();
        let (mut shifts, mut ids) = (Vec::new(), BTreeSet::new());
        for (week, &id) in (0..).zip([first.id].iter().chain(repeats)) {
            if !ids.insert(id) || self.roster.slot(id).is_some() {
                return Err(conflict("shift_exists", "a shift has that id already"));
            }
            let shift = first.weeks_later(id, week, zone);
            let shift = shift.ok_or_else(|| Invalid::new("weeks", "reaches a day that the zone skips"))?;
            let shift = shift.checked(now)?;
            self.ensure_free(&shift, driver, id)?;
            if let Some(user) = driver {
                change.record(user, DriverEvent::Assigned { shift: shift.clone(), taken_over: false });
            }
            shifts.push(shift);
        }
        ensure_room(self.roster.unfinished(now).count() + repeats.len(), MAX_COMING_SHIFTS, "coming shifts")?;
        if let Some(user) = driver {
            self.ensure_duty_room(user, repeats.len())?;
            change.tell.push(Tell::Driver(user, DriverNews::Assigned { shift: first, weeks: shifts.len() }));
        }
        change.roster.push(RosterEvent::ShiftsAdded { shifts, filled: driver.is_some() });
        Ok(change)
    }

    /// Replaces the shift that has the same id.
    pub fn change(&self, shift: Shift, now: Time) -> Outcome {
        let old = self.shift(shift.id)?;
        old.ensure_not_over(now)?;
        let shift = shift.checked(now)?;
        let mut change = Change::default();
        if *old == shift {
            return Ok(change);
        }
        if old.kind != shift.kind {
            self.ensure_event_known(&shift)?;
        }
        let holder = self.holder(shift.id);
        if let Some((user, duty)) = holder {
            if duty.finished.is_some() || (old.start, &old.vehicle_id) != (shift.start, &shift.vehicle_id) {
                ensure_not_started(duty)?;
            }
            let news = DriverNews::Changed { shift: shift.clone() };
            change.record_and_tell(user, DriverEvent::ShiftChanged { shift: shift.clone() }, news);
        }
        self.ensure_free(&shift, holder.map(|(user, _)| user), shift.id)?;
        change.roster.push(RosterEvent::ShiftChanged { shift });
        Ok(change)
    }

    /// A shift that has been started ends now instead, and its hours so far stand.
    pub fn cancel(&self, id: ShiftId, now: Time) -> Outcome {
        let mut change = Change::default();
        if let Some(slot) = self.roster.slot(id) {
            slot.shift.ensure_not_over(now)?;
            self.call_off(&slot.shift, now, &mut change);
        }
        Ok(change)
    }

    pub(super) fn call_off(&self, shift: &Shift, now: Time, change: &mut Change) {
        match self.holder(shift.id) {
            Some((user, duty)) if duty.started.is_some() => {
                self.cut_short(user, duty, now, change);
                change.tell.push(Tell::Driver(user, DriverNews::Removed { shift: shift.clone() }));
                return;
            }
            Some((user, _)) => change.take(user, shift),
            None => {}
        }
        change.roster.push(RosterEvent::ShiftCancelled { shift: shift.id });
    }

    /// Assigns, reassigns or (with nobody) opens a shift that its driver has not started.
    pub fn assign(&self, id: ShiftId, to: Option<UserId>, now: Time) -> Outcome {
        let old = self.shift(id)?;
        old.ensure_not_over(now)?;
        let holder = self.holder(id);
        let mut change = Change::default();
        if holder.map(|(user, _)| user) == to {
            return Ok(change);
        }
        if let Some((user, duty)) = holder {
            ensure_not_started(duty)?;
            change.take(user, old);
        }
        let Some(to) = to else {
            change.roster.push(RosterEvent::ShiftOpened { shift: id });
            return Ok(change);
        };
        let shift = Shift { start: old.start.max(now), ..old.clone() };
        self.ensure_free(&shift, Some(to), id)?;
        self.ensure_duty_room(to, 0)?;
        let taken_over = match holder {
            Some((user, duty)) => {
                duty.taken_over || now >= old.start || self.driver(user)?.problems.contains_key(&id)
            }
            None => false,
        };
        change.give(to, &shift, taken_over);
        if shift != *old {
            change.roster.push(RosterEvent::ShiftChanged { shift });
        }
        change.roster.push(RosterEvent::ShiftFilled { shift: id });
        Ok(change)
    }

    pub(super) fn ensure_free(
        &self,
        shift: &Shift,
        by: Option<UserId>,
        except: ShiftId,
    ) -> Result<(), Refusal> {
        let period = shift.period();
        let refuse = |code, who: &str, other: &Shift| {
            let [start, end] = [other.start, other.end].map(|it| it.format("%Y-%m-%d %H:%M UTC"));
            Err(conflict(code, format!("that {who} has a shift from {start} to {end}")))
        };
        if let Some(user) = by
            && let Some(other) = self.driver(user)?.clash(&period, Some(except))
        {
            return refuse("driver_double_booked", "driver", other);
        }
        let mut others = self.roster.slots.values().map(|it| &it.shift).filter(|it| it.id != except);
        match others.find(|it| it.vehicle_id == shift.vehicle_id && overlap(&it.period(), &period)) {
            Some(other) => refuse("vehicle_double_booked", "vehicle", other),
            None => Ok(()),
        }
    }

    pub(super) fn ensure_duty_room(&self, user: UserId, besides: usize) -> Result<(), Refusal> {
        let coming = self.driver(user)?.unfinished().count() + besides;
        ensure_room(coming, MAX_COMING_DUTIES, "coming shifts for one driver")
    }

    fn ensure_event_known(&self, shift: &Shift) -> Result<(), Refusal> {
        match shift.kind {
            ShiftKind::SpecialEvent(event) => self.special_event(event).map(drop),
            _ => Ok(()),
        }
    }
}

fn ensure_not_started(duty: &Duty) -> Result<(), Refusal> {
    match duty.started {
        Some(_) => Err(conflict("shift_started", "that shift has been started; hand over the rest of it")),
        None => Ok(()),
    }
}
