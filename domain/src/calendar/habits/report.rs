//! A week, added up.

use chrono::NaiveDate;

use super::{Day, ModeUse};
use crate::{calendar::tickets::price, journey::Money};

/// Fixes are not exact enough to call anything less than this late.
const GRACE_S: i64 = 120;

#[derive(Clone, Debug, PartialEq)]
pub struct WeeklyReport {
    pub week: Week,
    pub before: Week,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Week {
    pub monday: NaiveDate,
    pub days_recorded: usize,
    pub trips: usize,
    pub travel_s: u64,
    /// One for each currency.
    pub costs: Vec<Money>,
    pub unknown_costs: usize,
    pub by_mode: Vec<ModeUse>,
    /// Of the modes that have a factor.
    pub co2_g: f64,
    pub punctuality: Punctuality,
    pub breaks_lost: u32,
    pub breaks_shortened: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Punctuality {
    pub on_time: usize,
    pub late: usize,
    pub unknown: usize,
    /// Among the late arrivals.
    pub median_late_s: Option<i64>,
}

impl Week {
    pub(super) fn of(monday: NaiveDate, days: &[&Day]) -> Self {
        let trips = || days.iter().flat_map(|day| &day.trips);
        let by_mode = ModeUse::sums(trips().flat_map(|trip| &trip.by_mode).copied());
        Self {
            monday,
            days_recorded: days.len(),
            trips: trips().count(),
            travel_s: trips().fold(0, |sum, trip| sum.saturating_add(trip.travel_s)),
            costs: price::sums(trips().filter_map(|trip| trip.cost.as_ref())),
            unknown_costs: trips().filter(|trip| trip.cost.is_none()).count(),
            co2_g: by_mode.iter().filter_map(|it| it.co2_g).fold(0.0, |sum, grams| sum + grams),
            by_mode,
            punctuality: Punctuality::of(trips().filter(|trip| trip.timed).map(|trip| trip.late_s).collect()),
            breaks_lost: days.iter().map(|day| u32::from(day.breaks_lost)).sum(),
            breaks_shortened: days.iter().map(|day| u32::from(day.breaks_shortened)).sum(),
        }
    }
}

impl Punctuality {
    fn of(arrivals: Vec<Option<i64>>) -> Self {
        let (mut late, on_time): (Vec<i64>, Vec<i64>) =
            arrivals.iter().flatten().partition(|late_s| **late_s > GRACE_S);
        late.sort_unstable();
        let middle = late.get(late.len().saturating_sub(1) / 2).zip(late.get(late.len() / 2));
        Self {
            on_time: on_time.len(),
            late: late.len(),
            unknown: arrivals.len() - on_time.len() - late.len(),
            median_late_s: middle.map(|(lower, upper)| lower.midpoint(*upper)),
        }
    }
}
