//! The values of properties: text, dates and times, durations, offsets and points.

use chrono::{NaiveDate, NaiveDateTime, TimeDelta};
use waymeet_domain::Point;

/// A date or time as it is written.
#[derive(Clone, Copy)]
pub enum Stamp {
    Date(NaiveDate),
    Local(NaiveDateTime),
    Utc(NaiveDateTime),
}

/// Days follow the clock across a change; the rest is elapsed time.
pub struct Duration {
    pub days: TimeDelta,
    pub time: TimeDelta,
}

/// Unescaped and trimmed, without control characters other than line ends and tabs.
pub fn text(escaped: &str) -> String {
    let mut text = String::with_capacity(escaped.len());
    let mut chars = escaped.chars().filter(|c| *c == '\t' || !c.is_control());
    while let Some(c) = chars.next() {
        match (c, if c == '\\' { chars.next() } else { None }) {
            (_, Some('n' | 'N')) => text.push('\n'),
            (_, Some(plain @ ('\\' | ',' | ';' | ':' | '"'))) => text.push(plain),
            (c, next) => text.extend([c].into_iter().chain(next)),
        }
    }
    text.trim().to_owned()
}

pub fn one_line(text: &str, joint: &str) -> String {
    text.split(['\n', '\t']).map(str::trim).filter(|line| !line.is_empty()).collect::<Vec<_>>().join(joint)
}

pub fn clipped(text: &str, max_chars: usize) -> String {
    if text.chars().nth(max_chars).is_none() {
        return text.to_owned();
    }
    text.chars().take(max_chars.saturating_sub(1)).chain(['…']).collect()
}

/// Also takes the spellings of ISO 8601 that hand-made files have: with separators, or without seconds.
pub fn stamp(text: &str) -> Option<Stamp> {
    let text = text.trim().to_ascii_uppercase();
    let (date, time) = text.split_once(['T', ' ']).unwrap_or((text.trim_end_matches('Z'), ""));
    let number = |digits: &str, at: usize, length: usize| {
        digits
            .get(at..at + length)
            .filter(|part| part.bytes().all(|byte| byte.is_ascii_digit()))?
            .parse::<u32>()
            .ok()
    };
    let date = match date.as_bytes() {
        [_, _, _, _, b'-', _, _, b'-', _, _] | [_, _, _, _, _, _, _, _] => date.replace('-', ""),
        _ => return None,
    };
    let date = NaiveDate::from_ymd_opt(
        number(&date, 0, 4)?.cast_signed(),
        number(&date, 4, 2)?,
        number(&date, 6, 2)?,
    )?;
    if time.is_empty() {
        return Some(Stamp::Date(date));
    }
    let (clock, zone) = time.split_at_checked(time.find(['Z', '+', '-']).unwrap_or(time.len()))?;
    let clock = clock.split('.').next()?.replace(':', "");
    let second = match clock.len() {
        4 => 0,
        6 => number(&clock, 4, 2).filter(|second| *second <= 60)?.min(59),
        _ => return None,
    };
    let local = match (number(&clock, 0, 2)?, number(&clock, 2, 2)?, second) {
        (24, 0, 0) => date.succ_opt()?.into(),
        (hour, minute, second) => date.and_hms_opt(hour, minute, second)?,
    };
    Some(match zone {
        "" => Stamp::Local(local),
        "Z" => Stamp::Utc(local),
        _ => Stamp::Utc(local - TimeDelta::seconds(offset_s(zone)?.into())),
    })
}

pub fn offset_s(text: &str) -> Option<i32> {
    let (sign, digits) = text.split_at_checked(1)?;
    let digits = digits.replace(':', "");
    let part =
        |at: usize| digits.get(at..at + 2).map_or(Some(0), |part| part.parse::<u8>().ok()).map(i32::from);
    let seconds = (part(0)? * 60 + part(2)?) * 60 + part(4)?;
    match sign {
        _ if ![2, 4, 6].contains(&digits.len()) || seconds >= 86_400 => None,
        "+" => Some(seconds),
        "-" => Some(-seconds),
        _ => None,
    }
}

/// One that is negative is none.
pub fn duration(text: &str) -> Option<Duration> {
    const MAX_DAYS: i64 = 100_000;
    let text = text.trim().to_ascii_uppercase();
    let parts = text.trim_start_matches('+').strip_prefix('P').filter(|parts| !parts.is_empty())?;
    let (days, time) = parts.split_once('T').unwrap_or((parts, ""));
    let sum = |parts: &str, units: &[(char, i64)]| {
        parts.split_inclusive(char::is_alphabetic).try_fold(TimeDelta::zero(), |sum, part| {
            let (number, unit_s) =
                units.iter().find_map(|(unit, unit_s)| Some((part.strip_suffix(*unit)?, unit_s)))?;
            let length = TimeDelta::try_seconds(i64::from(number.parse::<u32>().ok()?) * unit_s)?;
            sum.checked_add(&length).filter(|sum| sum.num_days() <= MAX_DAYS)
        })
    };
    Some(Duration {
        days: sum(days, &[('W', 604_800), ('D', 86_400)])?,
        time: sum(time, &[('H', 3600), ('M', 60), ('S', 1)])?,
    })
}

/// GEO's `lat;lon`, or a `geo:lat,lon` URI. Programs write 0;0 for "unknown".
pub fn point(text: &str) -> Option<Point> {
    let text = text.to_ascii_lowercase().replace('\\', "");
    let (lat, lon) = match text.strip_prefix("geo:") {
        Some(uri) => {
            uri.split([';', '?']).next()?.split_once(',').map(|(lat, rest)| (lat, rest.split(',').next()))?
        }
        None => text.split_once(';').or_else(|| text.split_once(',')).map(|(lat, lon)| (lat, Some(lon)))?,
    };
    let degrees = |text: &str| text.trim().replace(',', ".").parse().ok();
    Point::new(degrees(lat)?, degrees(lon?)?).ok().filter(|point| (point.lat, point.lon) != (0.0, 0.0))
}

impl Stamp {
    pub fn written(self) -> NaiveDateTime {
        match self {
            Self::Date(date) => date.into(),
            Self::Local(time) | Self::Utc(time) => time,
        }
    }
}
