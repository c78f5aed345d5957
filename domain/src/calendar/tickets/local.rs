//! Local dates and hours, without overflow.

use chrono::{Datelike, NaiveDate, NaiveTime, TimeDelta};
use chrono_tz::Tz;

use crate::{Invalid, Time};

/// Far enough from the ends of time that adding days to a date cannot overflow.
const YEARS: std::ops::RangeInclusive<i32> = 1970..=2999;

pub fn checked_day(field: &str, day: NaiveDate) -> Result<NaiveDate, Invalid> {
    if YEARS.contains(&day.year()) {
        Ok(day)
    } else {
        Err(Invalid::new(field, "must be in the years 1970 to 2999"))
    }
}

pub fn checked_time(field: &str, at: Time) -> Result<Time, Invalid> {
    checked_day(field, at.date_naive()).map(|_| at)
}

pub fn day_of(at: Time, zone: Tz) -> NaiveDate {
    checked_time("at", at).map_or(at.date_naive(), |at| at.with_timezone(&zone).date_naive())
}

pub fn days_after(day: NaiveDate, days: i64) -> NaiveDate {
    day.checked_add_signed(TimeDelta::days(days)).unwrap_or(day)
}

pub fn later(at: Time, by: TimeDelta) -> Time {
    at.checked_add_signed(by).unwrap_or(at)
}

/// An hour that the clocks skip gives the next one.
pub fn at_hour(day: NaiveDate, hour: i64, zone: Tz) -> Time {
    let midnight = day.and_time(NaiveTime::MIN);
    (hour..=hour + 24)
        .find_map(|hour| {
            midnight.checked_add_signed(TimeDelta::hours(hour))?.and_local_timezone(zone).earliest()
        })
        .map_or(midnight.and_utc(), |at| at.to_utc())
}

pub fn end_of(day: NaiveDate, zone: Tz) -> Time {
    at_hour(days_after(day, 1), 0, zone)
}
