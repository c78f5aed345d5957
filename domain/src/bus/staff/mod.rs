//! Drivers, their shifts and their messages.
//!
//! The public [`Roster`] says only whether a shift is filled. Who fills it is in that person's
//! [`Driver`] ledger, and is erased with them. Commands on [`Staff`] keep the two in step.

mod booking;
mod driver;
mod duty;
mod event;
mod handover;
mod messages;
mod news;
mod offers;
mod payroll;
mod roster;
mod shift;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

pub use self::{
    booking::{MAX_WEEKS, free_drivers},
    driver::{Driver, Duty, Problem, ProblemKind},
    event::{DriverEvent, RosterEvent},
    handover::Relief,
    messages::{Message, Receipts},
    news::{Change, DriverNews, ManagerNews, Tell},
    offers::{Offer, SpecialEvent},
    payroll::{Basis, Extra, PayRow, Worked, pay_period},
    roster::{Roster, Slot},
    shift::{Shift, ShiftKind, StartingPlace},
};
use crate::{Refusal, ShiftId, Time, UserId};

pub type Outcome = Result<Change, Refusal>;

/// What commands decide from.
pub struct Staff<'a> {
    pub roster: &'a Roster,
    /// Everybody with the driver's role: a shift that none of them holds counts as nobody's.
    pub drivers: BTreeMap<UserId, &'a Driver>,
}

impl<'a> Staff<'a> {
    pub fn holder(&self, shift: ShiftId) -> Option<(UserId, &'a Duty)> {
        self.drivers.iter().find_map(|(&user, driver)| Some((user, driver.duty(shift)?)))
    }

    /// Whoever has a shift on the vehicle at that time.
    pub fn driver_of(&self, vehicle_id: &str, at: Time) -> Option<UserId> {
        let has_it =
            |driver: &Driver| driver.current_shift(at).is_some_and(|shift| shift.vehicle_id == vehicle_id);
        self.drivers.iter().find(|(_, driver)| has_it(driver)).map(|(user, _)| *user)
    }

    /// Those with a shift on a route now, as a spare has after it took over from a broken bus.
    pub fn vehicles_in_service(&self, now: Time) -> impl Iterator<Item = &'a str> {
        let shifts = self.drivers.values().filter_map(move |&driver| driver.current_shift(now));
        shifts.filter(|shift| shift.kind != ShiftKind::Spare).map(|shift| &*shift.vehicle_id)
    }

    pub fn driver(&self, user: UserId) -> Result<&'a Driver, Refusal> {
        self.drivers.get(&user).copied().ok_or(Refusal::NotFound("driver"))
    }

    fn shift(&self, id: ShiftId) -> Result<&'a Shift, Refusal> {
        self.roster.slot(id).map(|slot| &*slot.shift).ok_or(Refusal::NotFound("shift"))
    }
}

fn conflict(code: &'static str, why: impl Into<String>) -> Refusal {
    Refusal::Conflict { code, why: why.into() }
}
