//! Hours worked, totalled for a pay period.

use std::ops::Range;

use chrono::{Datelike, NaiveDate};
use chrono_tz::Tz;
use serde::{Deserialize, Serialize};

use super::{Driver, Duty, ShiftKind, Staff, shift::shared_time};
use crate::{Invalid, Time, UserId, tracking::period::or_today};

const MAX_PAY_DAYS: i64 = 366;

/// All that is kept of an old shift.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Worked {
    #[serde(with = "chrono::serde::ts_seconds")]
    pub start: Time,
    #[serde(with = "chrono::serde::ts_seconds")]
    pub end: Time,
    pub extra: Option<Extra>,
    pub basis: Basis,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Extra {
    SpecialEvent,
    Spare,
    TakenOver,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Basis {
    Real,
    /// The end, and perhaps the start, is the planned one.
    Planned,
    NeverStarted,
}

/// One driver's seconds in a pay period.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct PayRow {
    pub driver: UserId,
    pub regular_s: i64,
    pub special_event_s: i64,
    pub spare_s: i64,
    pub taken_over_s: i64,
    /// The sum of the three above.
    pub extra_s: i64,
    /// The part of `extra_s` that rests on planned times.
    pub extra_planned_s: i64,
    /// Shifts of any kind that were never started. They are in no other figure.
    pub never_started_s: i64,
}

/// From the start of `first` to the end of `last`, in the operator's zone.
pub fn pay_period(first: NaiveDate, last: NaiveDate, zone: Tz) -> Result<Range<Time>, Invalid> {
    if !(0..MAX_PAY_DAYS).contains(&(last - first).num_days()) {
        return Err(Invalid::new("to", format!("must make a period of 1 to {MAX_PAY_DAYS} days")));
    }
    let day = |field, date: NaiveDate| {
        let noon = date.and_hms_opt(12, 0, 0).filter(|_| (1970..3000).contains(&date.year()));
        let noon = noon.and_then(|noon| noon.and_local_timezone(zone).earliest());
        let noon = noon.ok_or_else(|| Invalid::new(field, "must be a day between 1970 and 2999"))?;
        or_today(None, None, zone, noon.to_utc())
    };
    Ok(day("from", first)?.start..day("to", last)?.end)
}

impl Duty {
    pub(super) fn expected(&self) -> Worked {
        let extra = match self.shift.kind {
            ShiftKind::SpecialEvent(_) => Some(Extra::SpecialEvent),
            ShiftKind::Spare => Some(Extra::Spare),
            ShiftKind::Regular => self.taken_over.then_some(Extra::TakenOver),
        };
        let start = self.started.unwrap_or(self.shift.start);
        Worked { start, end: self.shift.end, extra, basis: Basis::Planned }.in_whole_seconds()
    }
}

impl Worked {
    /// As a snapshot stores it.
    pub(super) fn in_whole_seconds(self) -> Self {
        let whole = |time: Time| Time::from_timestamp(time.timestamp(), 0).unwrap_or(time);
        Self { start: whole(self.start), end: whole(self.end), ..self }
    }
}

impl Driver {
    pub fn pay_row(&self, driver: UserId, period: &Range<Time>) -> PayRow {
        let mut row = PayRow { driver, ..PayRow::default() };
        for worked in self.worked.iter().copied().chain(self.unfinished().map(Duty::expected)) {
            let seconds = shared_time(&(worked.start..worked.end), period).num_seconds();
            *match (worked.basis, worked.extra) {
                (Basis::NeverStarted, _) => &mut row.never_started_s,
                (_, None) => &mut row.regular_s,
                (_, Some(Extra::SpecialEvent)) => &mut row.special_event_s,
                (_, Some(Extra::Spare)) => &mut row.spare_s,
                (_, Some(Extra::TakenOver)) => &mut row.taken_over_s,
            } += seconds;
            if worked.basis == Basis::Planned && worked.extra.is_some() {
                row.extra_planned_s += seconds;
            }
        }
        PayRow { extra_s: row.special_event_s + row.spare_s + row.taken_over_s, ..row }
    }
}

impl Staff<'_> {
    pub fn payroll(&self, period: &Range<Time>) -> Vec<PayRow> {
        self.drivers.iter().map(|(&user, driver)| driver.pay_row(user, period)).collect()
    }
}
