//! Dates and times in the spellings that have only one meaning.

use chrono::format::{Parsed, StrftimeItems};
use chrono::{DateTime, FixedOffset, NaiveDate, NaiveTime};
use waymeet_domain::{Invalid, Time, tracking::reading_time};

use crate::number;

const MAX_TEXT_BYTES: usize = 64;
/// As seconds this is the year 5138 and as milliseconds 1973, so no real reading is on the wrong side.
const FIRST_UNIX_MILLIS: f64 = 1e11;
const YEAR_FIRST_DATES: [&str; 4] = ["%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d", "%Y%m%d"];
/// Dots always put the day first, and a month's name leaves no doubt.
const YEAR_LAST_DATES: [&str; 5] = ["%d.%m.%Y", "%d %B %Y", "%d-%B-%Y", "%B %d, %Y", "%a, %d %B %Y"];
const CLOCKS: [&str; 6] = ["%I:%M:%S%.f %p", "%I:%M %p", "%H:%M:%S%.f", "%H:%M", "%H%M%S%.f", "%H%M"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Timestamp {
    pub at: Time,
    /// False when the text named no zone and was read as UTC.
    pub has_zone: bool,
}

/// Each message completes a sentence that starts with the field's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TimestampError {
    #[error(
        "is ambiguous, as either the day or the month could come first; write it like 2026-03-01T08:15:30Z"
    )]
    AmbiguousDate,
    #[error("must be a date and time like 2026-03-01T08:15:30Z")]
    Unreadable,
}

pub fn parse(text: &str) -> Result<Timestamp, TimestampError> {
    let text = text.trim();
    if text.len() > MAX_TEXT_BYTES {
        return Err(TimestampError::Unreadable);
    }
    if let Ok(at) = DateTime::parse_from_rfc3339(text) {
        return Ok(Timestamp { at: at.to_utc(), has_zone: true });
    }
    let (date, rest) = split_date(text)?;
    on_date(date, rest).ok_or(TimestampError::Unreadable)
}

/// Like [`parse`], but a number is Unix time in seconds or milliseconds.
pub fn parse_unix_or_text(text: &str) -> Result<Time, TimestampError> {
    let Some(unix) = number::parse::<f64>(text).filter(|unix| unix.is_finite()) else {
        return parse(text).map(|timestamp| timestamp.at);
    };
    let micros = if unix < FIRST_UNIX_MILLIS { unix * 1e6 } else { unix * 1e3 };
    Time::from_timestamp_micros(micros.round() as i64).ok_or(TimestampError::Unreadable)
}

/// Applies the rule for a reading's time, under the name that the format gives the field.
pub fn checked(field: &str, at: Time) -> Result<Time, Invalid> {
    reading_time(at).map_err(|invalid| Invalid::new(field, invalid.problem))
}

fn split_date(text: &str) -> Result<(NaiveDate, &str), TimestampError> {
    let is_digit = |c: char| c.is_ascii_digit();
    let after_digits = text.trim_start_matches(is_digit);
    let formats: &[&str] = match (text.len() - after_digits.len(), after_digits.strip_prefix(['/', '-'])) {
        (4 | 8, _) => &YEAR_FIRST_DATES,
        // Even 25/12/2026 is refused, or a file would be read in part and by two different rules.
        (1 | 2, Some(rest)) if rest.starts_with(is_digit) => return Err(TimestampError::AmbiguousDate),
        _ => &YEAR_LAST_DATES,
    };
    let date = formats.iter().find_map(|format| NaiveDate::parse_and_remainder(text, format).ok());
    date.ok_or(TimestampError::Unreadable)
}

fn on_date(date: NaiveDate, clock_and_zone: &str) -> Option<Timestamp> {
    let text = clock_and_zone.trim_start_matches(['T', 't', ',', ' ']).replace(',', ".").to_ascii_uppercase();
    let (clock, zone) =
        CLOCKS.iter().find_map(|format| NaiveTime::parse_and_remainder(&text, format).ok())?;
    let at = date.and_time(clock).and_local_timezone(offset(zone)?).single()?.to_utc();
    Some(Timestamp { at, has_zone: !zone.is_empty() })
}

/// Names such as CST stand for several zones, so only UTC and numeric offsets are read.
fn offset(zone: &str) -> Option<FixedOffset> {
    let digits = zone.trim_start().trim_start_matches("UTC").trim_start_matches("GMT");
    let signed = match digits {
        "" => "Z".to_owned(),
        // An unescaped `+` in a URL arrives as a space.
        _ if zone.starts_with(' ') && digits.starts_with(['0', '1']) => format!("+{digits}"),
        _ => digits.to_owned(),
    };
    let mut parsed = Parsed::new();
    chrono::format::parse(&mut parsed, &signed, StrftimeItems::new("%#z")).ok()?;
    parsed.to_fixed_offset().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn expected(has_zone: bool) -> Result<Timestamp, TimestampError> {
        Ok(Timestamp { at: "2026-03-01T20:15:30.250Z".parse().unwrap(), has_zone })
    }

    #[test]
    fn spellings_of_an_instant_are_equal() {
        for text in [
            " 2026-03-01t20:15:30.25z\n",
            "2026-03-01 22:15:30.250+02:00",
            "2026-03-01T22:15:30.250 02:00",
            "2026-03-01T22:15:30.250+02",
            "2026-03-01T16:45:30,250-0330",
            "2026/3/1 20:15:30.25 UTC",
            "20260301T201530.25Z",
            "Sun, 01 Mar 2026 20:15:30.25 GMT",
        ] {
            assert_eq!(parse(text), expected(true), "{text}");
        }
    }

    #[test]
    fn a_time_without_a_zone_is_utc() {
        for text in ["2026-03-01T20:15:30.25", "1.3.2026 20:15:30,25", "March 1, 2026 8:15:30.25 pm"] {
            assert_eq!(parse(text), expected(false), "{text}");
        }
    }

    #[test]
    fn seconds_and_milliseconds_are_told_apart_after_2038_too() {
        for text in ["2208988800.25", "2208988800250", "2.20898880025E9"] {
            assert_eq!(parse_unix_or_text(text), Ok("2040-01-01T00:00:00.25Z".parse().unwrap()), "{text}");
        }
        assert_eq!(parse_unix_or_text("1e300"), Err(TimestampError::Unreadable));
    }

    #[test]
    fn nothing_is_guessed() {
        for text in ["01/03/2026 20:15:30", "1-3-26 20:15", "25/12/2026 20:15"] {
            assert_eq!(parse(text), Err(TimestampError::AmbiguousDate), "{text}");
        }
        for text in
            ["", "2026-03-01", "2026-02-30T08:00:00Z", "2026-03-01 20:15:30 CST", "2026-03-01 20:15:99"]
        {
            assert_eq!(parse(text), Err(TimestampError::Unreadable), "{text}");
        }
    }
}
