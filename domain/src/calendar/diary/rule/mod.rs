//! Recurrence rules (RFC 5545, 3.3.10), in local time.
//!
//! The libraries step forward from a rule's start and cannot be stopped while they look for a match.
//! This goes straight to the dates asked for, so the cost depends on the range alone. The tests compare
//! it with the `rrule` crate.

mod expand;
mod text;

use std::cell::Cell;

use chrono::{NaiveDateTime, TimeDelta, Weekday};
use serde::{Deserialize, Serialize};

use crate::Invalid;

const MAX_TIMES_A_DAY: usize = 96;
/// With BYSETPOS, finding one time means listing those of its whole month or year.
const MAX_TIMES_A_DAY_TO_PICK_FROM: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Frequency {
    Secondly,
    Minutely,
    Hourly,
    Daily,
    Weekly,
    Monthly,
    Yearly,
}

/// It is shown as the value of an RRULE.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Rule {
    frequency: Frequency,
    interval: u32,
    count: Option<u32>,
    /// Inclusive. With a count it is where the count runs out, so that it is only counted once.
    until: Option<NaiveDateTime>,
    week_start: Weekday,
    /// With which of them in the month or year; 0 means each.
    weekdays: Vec<(i32, Weekday)>,
    months: Vec<i32>,
    weeks: Vec<i32>,
    year_days: Vec<i32>,
    month_days: Vec<i32>,
    hours: Vec<i32>,
    minutes: Vec<i32>,
    seconds: Vec<i32>,
    positions: Vec<i32>,
}

/// How many more dates and times may be looked at. Expansion stops when it is spent.
#[derive(Debug)]
pub struct Budget(Cell<Option<usize>>);

impl Budget {
    pub fn new(steps: usize) -> Self {
        Self(Cell::new(Some(steps)))
    }

    pub fn is_spent(&self) -> bool {
        self.0.get().is_none()
    }

    /// Whether there was enough.
    pub fn spend(&self, steps: usize) -> bool {
        self.0.set(self.0.get().and_then(|left| left.checked_sub(steps)));
        !self.is_spent()
    }
}

/// Enough to count through any one rule that a person would write.
impl Default for Budget {
    fn default() -> Self {
        Self::new(1_000_000)
    }
}

impl Rule {
    /// Finds where the count runs out. The start is the first, whether or not the rule would give it.
    pub(super) fn counted_from(mut self, start: NaiveDateTime, budget: &Budget) -> Result<Self, Invalid> {
        let Some(count) = self.count else { return Ok(self) };
        self.until = None;
        let later = self.between(start, start + TimeDelta::seconds(1), NaiveDateTime::MAX, budget);
        let last = [start].into_iter().chain(later).nth(count.saturating_sub(1) as usize);
        if last.is_none() && budget.is_spent() {
            return Err(Invalid::new("rule", "has a COUNT too large to work out; use UNTIL or no end"));
        }
        Ok(Self { until: last, ..self })
    }

    pub(super) fn ending_before(self, start: NaiveDateTime, slot: NaiveDateTime, budget: &Budget) -> Self {
        let rule = self.clone().counted_from(start, budget).unwrap_or(self);
        let last = slot.checked_sub_signed(TimeDelta::seconds(1)).unwrap_or(slot);
        Self { count: None, until: Some(rule.until.map_or(last, |until| until.min(last))), ..rule }
    }

    /// The rest of the rule, for a series that starts at `slot`, which the rule must give.
    pub(super) fn resumed_at(&self, start: NaiveDateTime, slot: NaiveDateTime) -> Self {
        let (second, budget) = (TimeDelta::seconds(1), Budget::default());
        let rest = |count: u32| {
            let passed = self.between(start, start + second, slot, &budget).count();
            count.saturating_sub(u32::try_from(passed).unwrap_or(u32::MAX)).max(1)
        };
        Self { count: self.count.map(rest), ..self.clone() }
    }

    /// Whether the two were written alike, wherever their counts run out.
    pub(super) fn reads_as(&self, other: &Self) -> bool {
        self.to_string() == other.to_string()
    }
}
