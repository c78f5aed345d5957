//! Starting and finishing shifts, and what falls due when nobody does.

use chrono::TimeDelta;

use super::{
    Change, Driver, DriverEvent, DriverNews, Duty, ManagerNews, Outcome, Shift, ShiftKind, Staff, Tell,
    conflict,
};
use crate::{
    Refusal, ShiftId, Time, UserId,
    bus::{Spare, VehicleReport},
    tracking::Fix,
};

const ALERT_AHEAD: TimeDelta = TimeDelta::minutes(15);
const EARLIEST_START: TimeDelta = TimeDelta::minutes(30);
const NO_SHOW_AFTER: TimeDelta = TimeDelta::minutes(10);
const FORGOTTEN_AFTER: TimeDelta = TimeDelta::minutes(60);
/// Long enough for a late last trip, and too short to publish the way home of someone who forgot to finish.
const PUBLIC_OVERRUN: TimeDelta = TimeDelta::minutes(10);

impl Duty {
    fn alert_at(&self) -> Option<Time> {
        (self.started.is_none() && !self.alerted).then(|| self.shift.start - ALERT_AHEAD)
    }

    fn no_show_at(&self) -> Option<Time> {
        let at = self.shift.start.max(self.known_since) + NO_SHOW_AFTER;
        (self.started.is_none() && !self.no_show).then(|| at.min(self.shift.end))
    }

    fn closes_at(&self) -> Time {
        if self.started.is_some() { self.shift.end + FORGOTTEN_AFTER } else { self.shift.end }
    }
}

impl Driver {
    /// The shift whose bus is wherever the driver is.
    pub fn on_duty(&self, now: Time) -> Option<&Shift> {
        let driving = |duty: &&Duty| duty.started.is_some_and(|at| at <= now) && now < duty.closes_at();
        self.unfinished().find(driving).map(|duty| &duty.shift)
    }

    /// The one that they are driving, or else should be.
    pub fn current_shift(&self, now: Time) -> Option<&Shift> {
        self.on_duty(now)
            .or_else(|| self.unfinished().map(|duty| &duty.shift).find(|shift| shift.period().contains(&now)))
    }

    /// Only a fix taken during a shift that has been started says where a bus is. The rest are the driver's own.
    pub fn report_of(&self, fix: &Fix, now: Time) -> Option<VehicleReport> {
        let shift = self.on_duty(now).filter(|shift| self.on_duty(fix.at) == Some(shift))?;
        let spare = (shift.kind == ShiftKind::Spare).then_some(Spare::StandingBy);
        let route_id = spare.is_none().then(|| shift.route_id.clone());
        (fix.at <= shift.end + PUBLIC_OVERRUN).then(|| VehicleReport {
            route_id,
            spare,
            ..VehicleReport::of_fix(&shift.vehicle_id, fix)
        })
    }

    /// Before this, [`Self::due`] has nothing.
    pub fn next_due(&self) -> Option<Time> {
        self.unfinished()
            .flat_map(|it| [it.alert_at(), it.no_show_at(), Some(it.closes_at())])
            .flatten()
            .min()
    }

    pub fn due(&self, user: UserId, now: Time) -> Change {
        let mut change = Change::default();
        let reached = |time: Option<Time>| time.is_some_and(|time| time <= now);
        for duty in self.unfinished() {
            let (shift, closing) = (duty.shift.id, duty.closes_at() <= now);
            if reached(duty.alert_at()) && !closing {
                let news = DriverNews::StartsSoon { shift: duty.shift.clone() };
                change.record_and_tell(user, DriverEvent::Alerted { shift }, news);
            }
            if reached(duty.no_show_at()) {
                change.record(user, DriverEvent::FlaggedAbsent { shift });
                change
                    .tell
                    .push(Tell::Managers(ManagerNews::NoShow { driver: user, shift: duty.shift.clone() }));
            }
            if closing {
                change.record(user, DriverEvent::ShiftClosed { shift });
            }
        }
        change
    }

    pub fn finish_shift(&self, user: UserId, shift: ShiftId, now: Time) -> Outcome {
        let duty = self.duty(shift).ok_or(Refusal::NotFound("shift"))?;
        if duty.started.is_none() {
            return Err(conflict("shift_not_started", "that shift has not been started"));
        }
        let mut change = Change::default();
        change.stop(user, duty, now);
        Ok(change)
    }
}

impl Change {
    pub(super) fn stop(&mut self, user: UserId, duty: &Duty, now: Time) {
        let shift = duty.shift.id;
        if duty.is_running() {
            let forgotten = duty.closes_at() <= now;
            let finished = DriverEvent::Finished { shift, at: now };
            self.record(user, if forgotten { DriverEvent::ShiftClosed { shift } } else { finished });
        }
    }
}

impl Staff<'_> {
    pub fn start_shift(&self, user: UserId, id: ShiftId, now: Time) -> Outcome {
        let duty = self.driver(user)?.duty(id).ok_or(Refusal::NotFound("shift"))?;
        let mut change = Change::default();
        if duty.is_running() {
            return Ok(change);
        }
        if duty.finished.is_some() {
            return Err(conflict("shift_over", "that shift is finished; a manager can give you the rest"));
        }
        duty.shift.ensure_not_over(now)?;
        if duty.shift.start - now > EARLIEST_START {
            let why =
                format!("a shift can be started at most {} minutes early", EARLIEST_START.num_minutes());
            return Err(conflict("too_early", why));
        }
        self.take_the_wheel(user, &duty.shift, id, now, &mut change)?;
        Ok(change)
    }

    /// Ends the driver's previous shift and the vehicle's, so that a bus has one position.
    pub(super) fn take_the_wheel(
        &self,
        user: UserId,
        shift: &Shift,
        except: ShiftId,
        now: Time,
        change: &mut Change,
    ) -> Result<(), Refusal> {
        for (&other, driver) in &self.drivers {
            let in_the_way = |it: &&Duty| other == user || it.shift.vehicle_id == shift.vehicle_id;
            for duty in
                driver.unfinished().filter(|it| it.is_running() && it.shift.id != except).filter(in_the_way)
            {
                if other != user && now < duty.shift.end {
                    return Err(conflict(
                        "vehicle_in_use",
                        "another driver is still on duty in that vehicle",
                    ));
                }
                change.stop(other, duty, now);
            }
        }
        change.record(user, DriverEvent::Started { shift: shift.id, at: now });
        Ok(())
    }
}
