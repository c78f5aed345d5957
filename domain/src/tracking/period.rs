//! The stretch of time that a question about the past covers. It includes its start and not its end.

use std::ops::Range;

use chrono::{NaiveDate, NaiveTime, TimeDelta};
use chrono_tz::Tz;

use crate::{Invalid, Time};

/// After the last time that a reading can have: the year 3000.
const END_OF_TIME: TimeDelta = TimeDelta::days(376_200);

/// A missing end is left open.
pub fn or_all(from: Option<Time>, to: Option<Time>) -> Result<Range<Time>, Invalid> {
    match (from, to) {
        (Some(from), Some(to)) if to < from => Err(Invalid::new("to", "must not be before from")),
        _ => Ok(from.unwrap_or(Time::UNIX_EPOCH)..to.unwrap_or(Time::UNIX_EPOCH + END_OF_TIME)),
    }
}

/// With neither end given, the person's own today.
pub fn or_today(from: Option<Time>, to: Option<Time>, zone: Tz, now: Time) -> Result<Range<Time>, Invalid> {
    let today = now.with_timezone(&zone).date_naive();
    match (from, to) {
        (None, None) => Ok(start_of(today, zone)..start_of(today + TimeDelta::days(1), zone)),
        _ => or_all(from, to),
    }
}

/// Where clocks change at midnight, a day can start at 01:00.
fn start_of(day: NaiveDate, zone: Tz) -> Time {
    let midnight = day.and_time(NaiveTime::MIN);
    let first_hour =
        (0..=24).find_map(|hour| (midnight + TimeDelta::hours(hour)).and_local_timezone(zone).earliest());
    first_hour.map_or(midnight.and_utc(), |start| start.to_utc())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn time(text: &str) -> Time {
        text.parse().unwrap()
    }

    #[test]
    fn today_is_local_even_when_it_has_no_midnight() {
        let today = or_today(None, None, Tz::America__Sao_Paulo, time("2018-11-05T01:00:00Z"));
        assert_eq!(today, Ok(time("2018-11-04T03:00:00Z")..time("2018-11-05T02:00:00Z")));
    }

    #[test]
    fn open_ends_cover_every_reading_and_reversed_ends_are_refused() {
        assert_eq!(or_all(None, None), Ok(time("1970-01-01T00:00:00Z")..time("3000-01-01T00:00:00Z")));
        assert_eq!(
            or_all(Some(time("2026-01-02T00:00:00Z")), Some(time("2026-01-01T00:00:00Z"))).unwrap_err().field,
            "to"
        );
    }
}
