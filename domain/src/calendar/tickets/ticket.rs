//! A ticket that someone holds. Names and fields here are a stored format.

use std::ops::Range;

use chrono::{NaiveDate, TimeDelta};
use chrono_tz::Tz;
use serde::{Deserialize, Serialize};

use super::{Ride, Terms, Validity, card::refuse_card_number, local};
use crate::{Invalid, TicketTypeId, Time, text};

/// For a pass of at least so many days, how many days before its last one the reminder comes.
const REMINDER_LEADS: [(i64, i64); 4] = [(180, 7), (20, 3), (5, 1), (2, 0)];
const USE_BY_LEAD_DAYS: i64 = 3;
const REMINDER_HOUR: i64 = 9;
const KEPT_AFTER_END: TimeDelta = TimeDelta::days(90);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Ticket {
    pub terms: Terms,
    /// What it was copied from, which may since have changed or gone.
    pub ticket_type: Option<TicketTypeId>,
    pub holding: Holding,
    /// Where its days begin and end.
    pub zone: Tz,
    pub used_up_at: Option<Time>,
    /// The expiry of which its owner has been told, so that a renewed pass reminds again.
    pub reminded_of: Option<Time>,
}

/// What the holder says of their own ticket.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Holding {
    /// Without it, a ticket for minutes or days starts with its first ride.
    pub starts_at: Option<Time>,
    /// The last day for a single ticket or a carnet.
    pub use_by: Option<NaiveDate>,
    pub rides_used: u16,
    pub reference: Option<String>,
}

impl Ticket {
    pub(super) fn new(terms: Terms, holding: Holding, zone: Tz, now: Time) -> Result<Self, Invalid> {
        let terms = terms.checked()?;
        let reference = text::optional_label("reference", holding.reference.as_deref())?;
        refuse_card_number("reference", reference.as_deref().unwrap_or_default())?;
        refuse_card_number("name", &terms.name)?;
        for (field, names) in [("agencies", &terms.coverage.agencies), ("lines", &terms.coverage.lines)] {
            names.iter().try_for_each(|name| refuse_card_number(field, name))?;
        }
        let starts_at = holding.starts_at.map(|at| local::checked_time("starts_at", at)).transpose()?;
        let rides = terms.validity.rides();
        if let Some(use_by) = holding.use_by {
            local::checked_day("use_by", use_by)?;
            if rides.is_none() {
                return Err(Invalid::new("use_by", "is only for single tickets and carnets"));
            }
            if starts_at.is_some_and(|start| start >= local::end_of(use_by, zone)) {
                return Err(Invalid::new("use_by", "must not be before starts_at"));
            }
        }
        if holding.rides_used > rides.unwrap_or(0) {
            return Err(Invalid::new("rides_used", format!("must be at most {}", rides.unwrap_or(0))));
        }
        let used_up_at = (rides == Some(holding.rides_used)).then_some(now);
        let holding = Holding { reference, ..holding };
        Ok(Self { terms, ticket_type: None, holding, zone, used_up_at, reminded_of: None })
    }

    /// `None` when it is limited by time alone.
    pub fn rides_left(&self) -> Option<u16> {
        Some(self.terms.validity.rides()?.saturating_sub(self.holding.rides_used))
    }

    /// Whether its minutes or days have yet to be set going.
    pub fn awaits_first_use(&self) -> bool {
        self.holding.starts_at.is_none()
            && matches!(self.terms.validity, Validity::Minutes { .. } | Validity::Days { .. })
    }

    /// The first instant at which it is no longer valid.
    pub fn expires_at(&self) -> Option<Time> {
        let use_by = self.holding.use_by.map(|day| local::end_of(day, self.zone));
        self.period().map(|period| period.end).or(use_by)
    }

    pub fn is_valid_at(&self, at: Time) -> bool {
        let start = self.period().map(|period| period.start).or(self.holding.starts_at);
        self.rides_left() != Some(0)
            && start.is_none_or(|start| start <= at)
            && self.expires_at().is_none_or(|end| at < end)
    }

    pub fn covers(&self, ride: &Ride) -> bool {
        self.terms.coverage.includes(ride) && self.is_valid_at(ride.at)
    }

    /// Whether a ride takes nothing from it.
    pub(super) fn is_running_pass(&self) -> bool {
        self.period().is_some()
    }

    pub(super) fn ride(&mut self, at: Time) {
        if self.awaits_first_use() {
            self.holding.starts_at = Some(at);
        } else if let Some(left @ 1..) = self.rides_left() {
            self.holding.rides_used += 1;
            self.used_up_at = (left == 1).then_some(at);
        }
    }

    pub(super) fn remind_at(&self) -> Option<Time> {
        let expiry = self.expires_at().filter(|expiry| self.reminded_of != Some(*expiry))?;
        let lead = match self.period() {
            Some(period) => {
                // The extra hour makes up for a day that a clock change shortens.
                let days = (period.end - period.start + TimeDelta::hours(1)).num_days();
                REMINDER_LEADS.into_iter().find(|(least, _)| days >= *least)?.1
            }
            None => self.used_up_at.is_none().then_some(USE_BY_LEAD_DAYS)?,
        };
        // The last day is the last with a morning in it.
        let last_day = local::day_of(local::later(expiry, -TimeDelta::hours(REMINDER_HOUR + 2)), self.zone);
        Some(local::at_hour(local::days_after(last_day, -lead), REMINDER_HOUR, self.zone))
    }

    pub(super) fn drop_at(&self) -> Option<Time> {
        Some(local::later(self.used_up_at.or(self.expires_at())?, KEPT_AFTER_END))
    }

    fn period(&self) -> Option<Range<Time>> {
        if self.awaits_first_use() {
            return None;
        }
        self.terms.validity.period(self.holding.starts_at.unwrap_or_default(), self.zone)
    }
}
