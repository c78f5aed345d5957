//! Which days a service runs, and when each of those days begins.

use std::collections::BTreeMap;

use chrono::{DateTime, Datelike, NaiveDate, TimeZone};
use chrono_tz::Tz;
use serde::{Deserialize, Serialize};

use crate::timetable::{Feed, Timetable};

pub(crate) const DAY_S: i32 = 86_400;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Calendar {
    pub period: Option<(NaiveDate, NaiveDate)>,
    /// Monday first.
    pub weekdays: [bool; 7],
    pub exceptions: BTreeMap<NaiveDate, bool>,
}

impl Calendar {
    pub fn runs_on(&self, date: NaiveDate) -> bool {
        self.exceptions.get(&date).copied().unwrap_or_else(|| {
            self.period.is_some_and(|(first, last)| (first..=last).contains(&date))
                && self.weekdays[date.weekday().num_days_from_monday() as usize]
        })
    }

    /// Dates that include the first and the last on which it may run.
    pub fn extremes(&self) -> impl Iterator<Item = NaiveDate> {
        let period = self.period.filter(|_| self.weekdays.contains(&true));
        let added = self.exceptions.iter().filter(|(_, runs)| **runs).map(|(date, _)| *date);
        period.into_iter().flat_map(<[NaiveDate; 2]>::from).chain(added)
    }
}

pub(crate) struct ServiceDay {
    pub date: NaiveDate,
    /// In Unix seconds.
    pub start: i64,
    /// By calendar.
    pub running: Vec<bool>,
}

/// GTFS times count from noon minus twelve hours, which is not midnight when the clocks change.
pub(crate) fn day_start(zone: Tz, date: NaiveDate) -> Option<i64> {
    let noon = zone.from_local_datetime(&date.and_hms_opt(12, 0, 0)?).earliest()?;
    Some(noon.timestamp() - i64::from(DAY_S / 2))
}

impl Feed {
    pub(crate) fn date_at(&self, unix_s: i64) -> Option<NaiveDate> {
        Some(DateTime::from_timestamp(unix_s, 0)?.with_timezone(&self.time_zone).date_naive())
    }

    /// The days that may have a trip under way between two Unix times, each with its start.
    pub(crate) fn days_between(&self, from: i64, to: i64) -> impl Iterator<Item = (NaiveDate, i64)> {
        let earliest_start = from - i64::from(self.latest_s);
        let first = self.date_at(earliest_start - i64::from(DAY_S));
        (first.into_iter().flat_map(|first| first.max(self.first_day).iter_days()))
            .take_while(|date| *date <= self.last_day)
            .filter_map(|date| Some((date, day_start(self.time_zone, date)?)))
            .skip_while(move |(_, start)| *start < earliest_start)
            .take_while(move |(_, start)| *start <= to)
    }
}

impl Timetable {
    pub(crate) fn service_days(&self, feed: &Feed, from: i64, to: i64) -> Vec<ServiceDay> {
        let days = feed.days_between(from, to).map(|(date, start)| {
            let running = self.calendars.iter().map(|calendar| calendar.runs_on(date)).collect();
            ServiceDay { date, start, running }
        });
        days.collect()
    }
}
