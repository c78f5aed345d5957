//! A rule as the value of an RRULE.

use std::fmt;

use chrono::{NaiveDate, NaiveDateTime, NaiveTime, TimeZone, Weekday};
use chrono_tz::Tz;

use super::{Frequency, MAX_TIMES_A_DAY, MAX_TIMES_A_DAY_TO_PICK_FROM, Rule};
use crate::{Invalid, calendar::diary::Clock};

const MAX_RULE_BYTES: usize = 500;
const STAMP: &str = "%Y%m%dT%H%M%S";
const FREQUENCIES: [(&str, Frequency); 7] = [
    ("SECONDLY", Frequency::Secondly),
    ("MINUTELY", Frequency::Minutely),
    ("HOURLY", Frequency::Hourly),
    ("DAILY", Frequency::Daily),
    ("WEEKLY", Frequency::Weekly),
    ("MONTHLY", Frequency::Monthly),
    ("YEARLY", Frequency::Yearly),
];
const WEEKDAYS: [(&str, Weekday); 7] = [
    ("MO", Weekday::Mon),
    ("TU", Weekday::Tue),
    ("WE", Weekday::Wed),
    ("TH", Weekday::Thu),
    ("FR", Weekday::Fri),
    ("SA", Weekday::Sat),
    ("SU", Weekday::Sun),
];

fn invalid(problem: impl Into<String>) -> Invalid {
    Invalid::new("rule", problem)
}

fn named<T: Copy>(table: &[(&str, T)], name: &str) -> Option<T> {
    table.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
}

fn name_of<T: PartialEq>(table: &[(&'static str, T)], value: &T) -> &'static str {
    table.iter().find(|entry| entry.1 == *value).map_or("", |entry| entry.0)
}

/// Where they may count back from the end, there is no zero.
fn numbers(list: &str, least: i32, most: i32) -> Option<Vec<i32>> {
    let allowed = |number: &i32| (least..=most).contains(number) && (*number != 0 || least == 0);
    let mut numbers: Vec<_> =
        list.split(',').map(|text| text.parse().ok().filter(allowed)).collect::<Option<_>>()?;
    numbers.sort_unstable();
    numbers.dedup();
    Some(numbers)
}

fn weekday(text: &str) -> Option<(i32, Weekday)> {
    let (nth, day) = text.split_at_checked(text.len().checked_sub(2)?)?;
    let nth = if nth.is_empty() { 0 } else { *numbers(nth, -53, 53)?.first()? };
    Some((nth, named(&WEEKDAYS, day)?))
}

fn until(text: &str, clock: Clock, owner_zone: Tz) -> Option<NaiveDateTime> {
    if !text.contains('T') {
        return NaiveDate::parse_from_str(text.trim_end_matches('Z'), "%Y%m%d").ok()?.and_hms_opt(23, 59, 59);
    }
    let written = NaiveDateTime::parse_from_str(text.trim_end_matches('Z'), STAMP).ok()?;
    if !text.ends_with('Z') {
        return Some(written);
    }
    let local = |zone: Tz| zone.from_utc_datetime(&written).naive_local();
    Some(match clock {
        Clock::Zoned(zone) => local(zone),
        Clock::Floating => local(owner_zone),
        // Outlook writes the last day's midnight in UTC; others mean the date as written.
        Clock::AllDay => {
            Some(local(owner_zone)).filter(|end| end.time() == NaiveTime::MIN).unwrap_or(written)
        }
    })
}

impl Rule {
    /// Reads the rule of a series on `clock`. `owner_zone` places an UNTIL in UTC when that has no zone.
    pub fn parse(text: &str, clock: Clock, owner_zone: Tz) -> Result<Self, Invalid> {
        if text.len() > MAX_RULE_BYTES {
            return Err(invalid(format!("must be at most {MAX_RULE_BYTES} characters")));
        }
        let text: String = text.to_ascii_uppercase().split_whitespace().collect();
        let parts = text.trim_start_matches("RRULE:").split(';').filter(|part| !part.is_empty());
        let parts: Vec<_> = parts.map(|part| part.split_once('=').unwrap_or((part, ""))).collect();
        let frequency = named(&parts, "FREQ").and_then(|name| named(&FREQUENCIES, name));
        let mut rule = Self::every(
            frequency.ok_or_else(|| invalid("needs a FREQ, such as DAILY, WEEKLY, MONTHLY or YEARLY"))?,
        );
        for (name, value) in parts {
            rule.set(name, value, clock, owner_zone).ok_or_else(|| {
                let name: String = name.chars().filter(char::is_ascii_alphanumeric).take(20).collect();
                invalid(format!("has a part {name} that is unknown or out of range"))
            })?;
        }
        if clock == Clock::AllDay {
            // RFC 5545 says to ignore these.
            (rule.hours, rule.minutes, rule.seconds) = Default::default();
        }
        rule.check(clock).map(|()| rule)
    }

    fn every(frequency: Frequency) -> Self {
        Self {
            frequency,
            interval: 1,
            count: None,
            until: None,
            week_start: Weekday::Mon,
            weekdays: vec![],
            months: vec![],
            weeks: vec![],
            year_days: vec![],
            month_days: vec![],
            hours: vec![],
            minutes: vec![],
            seconds: vec![],
            positions: vec![],
        }
    }

    fn set(&mut self, name: &str, value: &str, clock: Clock, owner_zone: Tz) -> Option<()> {
        let positive = || {
            let number = value.parse::<u128>().ok().filter(|number| *number > 0)?;
            Some(u32::try_from(number).unwrap_or(u32::MAX))
        };
        match name {
            "INTERVAL" => self.interval = positive()?,
            "COUNT" => self.count = Some(positive()?),
            "UNTIL" => self.until = Some(until(value, clock, owner_zone)?),
            "WKST" => self.week_start = named(&WEEKDAYS, value)?,
            "BYDAY" => self.weekdays = value.split(',').map(weekday).collect::<Option<_>>()?,
            "BYMONTH" => self.months = numbers(value, 1, 12)?,
            "BYWEEKNO" => self.weeks = numbers(value, -53, 53)?,
            "BYYEARDAY" => self.year_days = numbers(value, -366, 366)?,
            "BYMONTHDAY" => self.month_days = numbers(value, -31, 31)?,
            "BYHOUR" => self.hours = numbers(value, 0, 23)?,
            "BYMINUTE" => self.minutes = numbers(value, 0, 59)?,
            "BYSECOND" => self.seconds = numbers(value, 0, 59)?,
            "BYSETPOS" => self.positions = numbers(value, -366, 366)?,
            "FREQ" => {}
            "RSCALE" if value == "GREGORIAN" => {}
            "SKIP" if value == "OMIT" => {}
            _ if name.starts_with("X-") => {}
            _ => return None,
        }
        Some(())
    }

    fn check(&self, clock: Clock) -> Result<(), Invalid> {
        let within_a_day = self.frequency < Frequency::Daily;
        if self.count.is_some() && self.until.is_some() {
            Err(invalid("may have a COUNT or an UNTIL, not both"))
        } else if within_a_day && clock == Clock::AllDay {
            Err(invalid("cannot repeat a whole day more often than daily"))
        } else if within_a_day && !self.positions.is_empty() {
            Err(invalid("can use BYSETPOS only when it is daily or longer"))
        } else if !self.positions.is_empty() && self.most_times_a_day() > MAX_TIMES_A_DAY_TO_PICK_FROM {
            Err(invalid(format!("can use BYSETPOS with at most {MAX_TIMES_A_DAY_TO_PICK_FROM} times a day")))
        } else if self.most_times_a_day() > MAX_TIMES_A_DAY {
            Err(invalid(format!("must not repeat more than {MAX_TIMES_A_DAY} times a day")))
        } else {
            Ok(())
        }
    }
}

/// An UNTIL is written in the series' local time.
impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "FREQ={}", name_of(&FREQUENCIES, &self.frequency))?;
        if self.interval != 1 {
            write!(f, ";INTERVAL={}", self.interval)?;
        }
        match (self.count, self.until) {
            (Some(count), _) => write!(f, ";COUNT={count}")?,
            (None, Some(until)) => write!(f, ";UNTIL={}", until.format(STAMP))?,
            (None, None) => {}
        }
        let written = |numbers: &[i32]| numbers.iter().map(i32::to_string).collect::<Vec<_>>();
        let weekdays = self.weekdays.iter().map(|(nth, day)| match nth {
            0 => name_of(&WEEKDAYS, day).to_owned(),
            _ => format!("{nth}{}", name_of(&WEEKDAYS, day)),
        });
        let lists = [
            ("BYMONTH", written(&self.months)),
            ("BYWEEKNO", written(&self.weeks)),
            ("BYYEARDAY", written(&self.year_days)),
            ("BYMONTHDAY", written(&self.month_days)),
            ("BYDAY", weekdays.collect()),
            ("BYHOUR", written(&self.hours)),
            ("BYMINUTE", written(&self.minutes)),
            ("BYSECOND", written(&self.seconds)),
            ("BYSETPOS", written(&self.positions)),
        ];
        for (name, list) in lists.iter().filter(|(_, list)| !list.is_empty()) {
            write!(f, ";{name}={}", list.join(","))?;
        }
        if self.week_start != Weekday::Mon {
            write!(f, ";WKST={}", name_of(&WEEKDAYS, &self.week_start))?;
        }
        Ok(())
    }
}
