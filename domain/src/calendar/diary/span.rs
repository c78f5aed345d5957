//! When something happens, by the clock on the wall.

use std::ops::RangeInclusive;

use chrono::{Datelike, NaiveDate, NaiveDateTime, NaiveTime, Offset, SubsecRound, TimeDelta, TimeZone};
use chrono_tz::Tz;
use serde::{Deserialize, Serialize};

use crate::{Invalid, Time};

/// Outlook and Apple put birthdays of unknown year in 1601 and 1604. Times are checked against this on the
/// way in, so that arithmetic on them cannot overflow.
pub(super) const YEARS: RangeInclusive<i32> = 1600..=2199;
const MAX_LENGTH_DAYS: i64 = 3660;
pub(super) const DAY: TimeDelta = TimeDelta::days(1);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Clock {
    Zoned(Tz),
    /// The same time of day in whichever zone its owner is.
    Floating,
    AllDay,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Span {
    start: NaiveDateTime,
    /// Elapsed time, except that all-day spans count 24 hours to each date.
    length_s: u32,
    clock: Clock,
}

/// As RFC 5545 has it: a time that happens twice is the first, and one that is skipped keeps the offset
/// from before the gap.
pub fn instant(local: NaiveDateTime, zone: Tz) -> Time {
    match zone.from_local_datetime(&local).earliest() {
        Some(time) => time.to_utc(),
        None => {
            let before = zone.offset_from_utc_datetime(&local.checked_sub_signed(DAY).unwrap_or(local));
            local.checked_sub_offset(before.fix()).unwrap_or(local).and_utc()
        }
    }
}

pub(super) fn check_year(field: &str, time: impl Datelike) -> Result<(), Invalid> {
    if YEARS.contains(&time.year()) {
        Ok(())
    } else {
        Err(Invalid::new(field, format!("must be in the years {} to {}", YEARS.start(), YEARS.end())))
    }
}

impl Span {
    /// Fractions of a second are dropped.
    pub fn new(start: NaiveDateTime, length: TimeDelta, clock: Clock) -> Result<Self, Invalid> {
        check_year("start", start)?;
        if length < TimeDelta::zero() {
            return Err(Invalid::new("end", "must not be before the start"));
        }
        let length_s = u32::try_from(length.num_seconds())
            .ok()
            .filter(|_| length.num_days() <= MAX_LENGTH_DAYS)
            .ok_or_else(|| Invalid::new("end", "must be within ten years of the start"))?;
        let whole_days = start.time() == NaiveTime::MIN && length_s > 0 && length_s % 86_400 == 0;
        if clock == Clock::AllDay && !whole_days {
            return Err(Invalid::new("end", "must be a later date than the start, for a whole day"));
        }
        Ok(Self { start: start.trunc_subsecs(0), length_s, clock })
    }

    /// A series made of it repeats by the clocks of `zone`.
    pub fn timed(start: Time, end: Time, zone: Tz) -> Result<Self, Invalid> {
        check_year("start", start)?;
        let (start, end) = (start.trunc_subsecs(0), end.trunc_subsecs(0));
        let local = start.with_timezone(&zone).naive_local();
        if instant(local, zone) == start {
            Self::new(local, end - start, Clock::Zoned(zone))
        } else {
            // The second pass through an hour that is repeated has no local name.
            Self::new(start.naive_utc(), end - start, Clock::Zoned(Tz::UTC))
        }
    }

    /// `end` is the day after the last.
    pub fn all_day(start: NaiveDate, end: NaiveDate) -> Result<Self, Invalid> {
        Self::new(start.and_time(NaiveTime::MIN), end - start, Clock::AllDay)
    }

    pub fn start(self) -> NaiveDateTime {
        self.start
    }

    pub fn length(self) -> TimeDelta {
        TimeDelta::seconds(self.length_s.into())
    }

    pub fn clock(self) -> Clock {
        self.clock
    }

    /// Its start and end.
    pub fn times(self, owner_zone: Tz) -> (Time, Time) {
        let start = instant(self.start, self.zone().unwrap_or(owner_zone));
        match self.clock {
            Clock::AllDay => (start, instant(self.start + self.length(), owner_zone)),
            Clock::Zoned(_) | Clock::Floating => (start, start + self.length()),
        }
    }

    pub(super) fn zone(self) -> Option<Tz> {
        match self.clock {
            Clock::Zoned(zone) => Some(zone),
            Clock::Floating | Clock::AllDay => None,
        }
    }

    pub(super) fn starting(self, start: NaiveDateTime) -> Self {
        Self { start, ..self }
    }

    /// The same moments on another clock, where both have a zone and that clock can name them.
    pub fn on_clock_of(self, other: Self) -> Self {
        let Some(zone) = other.zone().filter(|zone| self.zone().is_some_and(|own| own != *zone)) else {
            return self;
        };
        let (start, end) = self.times(zone);
        Self::timed(start, end, zone).unwrap_or(self)
    }
}
