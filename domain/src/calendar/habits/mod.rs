//! How a person really travels, kept only if they ask for it.

mod arrival;
mod day;
mod report;
#[cfg(test)]
mod tests;

use std::{collections::BTreeMap, sync::Arc};

use chrono::{Datelike, NaiveDate, Weekday};
use chrono_tz::Tz;
use serde::{Deserialize, Serialize};

pub use self::{
    arrival::{ARRIVAL_WINDOW, arrival},
    day::{Day, MAX_TRIPS_A_DAY, ModeUse, Trip},
    report::{Punctuality, Week, WeeklyReport},
};
use super::tickets::local;
use crate::{Decision, Invalid, Ledger, Time, journey::Mode};

/// Counted back from the newest day recorded, like `RECENT_DAYS`.
const KEPT_DAYS: i64 = 26 * 7;
const RECENT_DAYS: i64 = 8 * 7;
const CATCH_UP_DAYS: i64 = 7;
const REPORT_HOUR: i64 = 8;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Habits {
    on_since: Option<Time>,
    days: BTreeMap<NaiveDate, Arc<Day>>,
    /// The Monday of the last week that the user was told of.
    reported: Option<NaiveDate>,
}

/// Names and fields here are a stored format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", content = "data")]
pub enum HabitEvent {
    #[serde(rename = "habit.switched_on")]
    SwitchedOn {},
    /// Everything before it is forgotten.
    #[serde(rename = "habit.switched_off")]
    SwitchedOff {},
    #[serde(rename = "habit.day_recorded")]
    DayRecorded { date: NaiveDate, day: Day },
    #[serde(rename = "habit.week_reported")]
    WeekReported { monday: NaiveDate },
}

impl Ledger for Habits {
    type Event = HabitEvent;

    fn apply(&mut self, event: &HabitEvent, at: Time) {
        match event {
            HabitEvent::SwitchedOn {} => self.on_since = self.on_since.or(Some(at)),
            HabitEvent::SwitchedOff {} => *self = Self::default(),
            _ if !self.is_on() => {}
            HabitEvent::DayRecorded { date, day } => {
                self.days.insert(*date, Arc::new(day.clone()));
                self.days = self.days.split_off(&self.first_of_last(KEPT_DAYS));
            }
            HabitEvent::WeekReported { monday } => self.reported = Some(*monday),
        }
    }
}

impl Habits {
    /// Punctuality comes from fixes, so the days go with the person's location history.
    pub fn forget_history(&mut self) {
        self.days.clear();
    }

    pub fn is_on(&self) -> bool {
        self.on_since.is_some()
    }

    pub fn switch(&self, on: bool) -> Vec<HabitEvent> {
        let event = if on { HabitEvent::SwitchedOn {} } else { HabitEvent::SwitchedOff {} };
        Vec::from_iter((on != self.is_on()).then_some(event))
    }

    /// The finished days of the past week that `record` would take, oldest first.
    pub fn unrecorded(&self, now: Time, zone: Tz) -> Vec<NaiveDate> {
        let today = local::day_of(now, zone);
        (-CATCH_UP_DAYS..0)
            .map(|days| local::days_after(today, days))
            .filter(|date| self.wants(*date, zone))
            .collect()
    }

    /// Records nothing while switched off, for a day before that, or for a day that it has.
    pub fn record(&self, date: NaiveDate, day: Day, now: Time, zone: Tz) -> Decision<HabitEvent> {
        if !self.wants(date, zone) {
            return Ok(vec![]);
        }
        if date >= local::day_of(now, zone) {
            return Err(Invalid::new("date", "must be a day that has ended").into());
        }
        Ok(vec![HabitEvent::DayRecorded { date, day: day.checked()? }])
    }

    pub fn report(&self, monday: NaiveDate) -> Result<WeeklyReport, Invalid> {
        if local::checked_day("week", monday)?.weekday() != Weekday::Mon {
            return Err(Invalid::new("week", "must be a Monday"));
        }
        Ok(WeeklyReport { week: self.week(monday), before: self.week(local::days_after(monday, -7)) })
    }

    /// The notice of last week's report, from Monday morning until that day ends. An empty week has none.
    pub fn due(&self, now: Time, zone: Tz) -> Vec<HabitEvent> {
        let today = local::day_of(now, zone);
        let monday = local::days_after(today, -7);
        let is_due = today.weekday() == Weekday::Mon
            && now >= local::at_hour(today, REPORT_HOUR, zone)
            && self.reported < Some(monday)
            && self.days.range(monday..today).any(|(_, day)| **day != Day::default());
        Vec::from_iter(is_due.then_some(HabitEvent::WeekReported { monday }))
    }

    /// Of the user's own recent picks where `mode` was on offer, the share that went to it; 0 without any.
    pub fn leaning(&self, mode: Mode) -> f64 {
        let trips = self.days.range(self.first_of_last(RECENT_DAYS)..).flat_map(|(_, day)| &day.trips);
        let chances = trips.filter(|trip| trip.picked && (trip.mode == mode || trip.offered.contains(&mode)));
        let taken = chances.clone().filter(|trip| trip.mode == mode).count();
        taken as f64 / chances.count().max(1) as f64
    }

    fn wants(&self, date: NaiveDate, zone: Tz) -> bool {
        self.on_since.is_some_and(|since| date >= local::day_of(since, zone))
            && date >= self.first_of_last(KEPT_DAYS)
            && !self.days.contains_key(&date)
    }

    fn first_of_last(&self, days: i64) -> NaiveDate {
        self.days.last_key_value().map_or(NaiveDate::MIN, |(newest, _)| local::days_after(*newest, 1 - days))
    }

    fn week(&self, monday: NaiveDate) -> Week {
        let days = self.days.range(monday..local::days_after(monday, 7));
        Week::of(monday, &days.map(|(_, day)| &**day).collect::<Vec<_>>())
    }
}
