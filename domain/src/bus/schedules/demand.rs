//! Averaging five-minute counts over the same period of like days.

use std::collections::{BTreeMap, BTreeSet};

use chrono::{Datelike, NaiveDate, TimeDelta, Timelike, Weekday};
use chrono_tz::Tz;
use serde::{Deserialize, Serialize};

use super::{Calendar, DayKind, Settings, settings::HOUR_S};
use crate::{Time, bus::Tally};

/// Older counts are left out.
const MAX_HISTORY: TimeDelta = TimeDelta::weeks(53);
const BUCKET_S: u32 = 300;

#[derive(Clone, Debug)]
pub struct History {
    pub zone: Tz,
    /// By route, with the start of each five minutes. Quiet ones may be left out.
    pub tallies: BTreeMap<String, Vec<(Time, Tally)>>,
}

/// The mean of one period over the days that were seen.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Average {
    /// `None` for holidays and events, which are too few to split by weekday.
    pub weekday: Option<Weekday>,
    pub days: u32,
    pub requests: f64,
    pub boarded: f64,
    pub left_behind: f64,
    /// The mean requests in the period's busiest five minutes.
    pub busiest_five_minutes: f64,
    /// Requests, and a second place for each rider left behind, scaled up for those who do not ask.
    pub riders_per_hour: f64,
}

/// A tally's service day, and its seconds from that day's midnight on the clock.
type Placed = (NaiveDate, u32, Tally);

/// The history of one kind of day.
pub(super) struct Demand<'a> {
    settings: Settings,
    kind: DayKind,
    routes: BTreeMap<&'a str, Vec<Placed>>,
    /// The whole days of that kind in weeks that have any data.
    days: Vec<NaiveDate>,
}

impl<'a> Demand<'a> {
    pub fn new(
        history: &'a History,
        calendar: &Calendar,
        kind: DayKind,
        settings: Settings,
        now: Time,
    ) -> Self {
        let place = |time: Time| {
            let since_opening = time.with_timezone(&history.zone).naive_local()
                - TimeDelta::hours(settings.first_hour.into());
            (since_opening.date(), since_opening.num_seconds_from_midnight() + settings.first_hour * HOUR_S)
        };
        let (today, oldest) = (place(now).0, place(now - MAX_HISTORY).0);
        let mut routes = BTreeMap::new();
        for (route, tallies) in &history.tallies {
            let recent = tallies
                .iter()
                .filter(|(at, it)| *it != Tally::default() && *at < now && now - *at < MAX_HISTORY);
            let placed =
                recent.map(|&(at, tally)| (place(at), tally)).map(|((day, at_s), tally)| (day, at_s, tally));
            routes.insert(
                route.as_str(),
                placed.filter(|it| oldest < it.0 && it.0 < today).collect::<Vec<_>>(),
            );
        }
        let seen: BTreeSet<_> = routes.values().flatten().map(|it| it.0).collect();
        let weeks: BTreeSet<_> = seen.iter().map(Datelike::iso_week).collect();
        let days = seen.first().unwrap_or(&today).iter_days().take_while(|day| *day < today);
        let days =
            days.filter(|day| weeks.contains(&day.iso_week()) && calendar.kind_of(*day) == kind).collect();
        Self { settings, kind, routes, days }
    }

    /// One for each weekday, from the route's first week on.
    pub fn averages(&self, route_id: &str, (start_s, end_s): (u32, u32)) -> Vec<Average> {
        let Some(tallies) = self.routes.get(route_id) else { return vec![] };
        let Some(first) = tallies.iter().map(|it| it.0).min() else { return vec![] };
        let mut groups: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
        for &day in self.days.iter().filter(|day| day.iso_week() >= first.iso_week()) {
            let weekday = (!self.kind.is_special()).then(|| day.weekday().num_days_from_monday());
            groups.entry(weekday).or_default().insert(day);
        }
        let in_period: Vec<_> = tallies.iter().filter(|it| (start_s..end_s).contains(&it.1)).collect();
        let hours = f64::from(end_s - start_s) / f64::from(HOUR_S);
        let average = |days: BTreeSet<NaiveDate>| {
            let count = days.len() as f64;
            let (mut buckets, mut boarded, mut left_behind) = (BTreeMap::<u32, f64>::new(), 0.0, 0.0);
            for (_, at_s, tally) in in_period.iter().filter(|it| days.contains(&it.0)) {
                *buckets.entry(at_s / BUCKET_S).or_default() += f64::from(tally.requests);
                boarded += f64::from(tally.boarded);
                left_behind += f64::from(tally.left_behind);
            }
            let requests = buckets.values().fold(0.0, |sum, it| sum + it);
            Average {
                weekday: days.first().filter(|_| !self.kind.is_special()).map(Datelike::weekday),
                days: days.len() as u32,
                requests: requests / count,
                boarded: boarded / count,
                left_behind: left_behind / count,
                busiest_five_minutes: buckets.into_values().fold(0.0, f64::max) / count,
                riders_per_hour: (requests + left_behind) / count / hours / self.settings.asking_share,
            }
        };
        groups.into_values().map(average).collect()
    }
}
