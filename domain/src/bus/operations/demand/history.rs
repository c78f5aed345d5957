//! Counts of what happened, for charts, exports and schedules.

use std::{collections::BTreeMap, ops::Range, sync::Arc};

use chrono::{DateTime, Datelike, Timelike};
use chrono_tz::Tz;
use serde::{Deserialize, Serialize};

use crate::{Time, bus::Tally, city::Load};

pub const DAYS_KEPT: i64 = 12 * 7;
pub const BUCKET_S: i64 = 300;
const HOUR_S: i64 = 3600;
const DAY_S: i64 = 24 * HOUR_S;

/// How many reports gave each load.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Crowding {
    pub light: u32,
    pub moderate: u32,
    pub crowded: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
struct Hour {
    buckets: BTreeMap<i64, Tally>,
    stops: BTreeMap<Arc<str>, Tally>,
    crowding: Crowding,
}

/// Days, hours and buckets are keyed by the Unix second at which they start.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct History(BTreeMap<i64, Arc<BTreeMap<i64, Arc<Hour>>>>);

/// One line of an export: five minutes in which something happened.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Row {
    pub start: DateTime<Tz>,
    pub tally: Tally,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Charts {
    pub by_hour: [Tally; 24],
    /// Monday first.
    pub by_weekday: [Tally; 7],
}

fn floor(at: Time, unit_s: i64) -> i64 {
    at.timestamp() - at.timestamp().rem_euclid(unit_s)
}

fn add(total: &mut Tally, more: Tally) {
    total.requests = total.requests.saturating_add(more.requests);
    total.boarded = total.boarded.saturating_add(more.boarded);
    total.left_behind = total.left_behind.saturating_add(more.left_behind);
}

fn overlaps(period: &Range<Time>, start_s: i64, length_s: i64) -> bool {
    let starts_before_end = Time::from_timestamp(start_s, 0).is_some_and(|start| start < period.end);
    !period.is_empty() && starts_before_end && period.start.timestamp() < start_s + length_s
}

impl History {
    /// The five-minute buckets that overlap `period`, in order, without the empty ones.
    pub fn tallies(&self, period: Range<Time>) -> Vec<(Time, Tally)> {
        self.hours(&period)
            .flat_map(|hour| &hour.buckets)
            .filter(|(start, _)| overlaps(&period, **start, BUCKET_S))
            .filter_map(|(start, tally)| Some((Time::from_timestamp(*start, 0)?, *tally)))
            .collect()
    }

    /// Over the whole UTC hours that overlap `period`.
    pub fn by_stop(&self, period: Range<Time>) -> BTreeMap<String, Tally> {
        let mut totals = BTreeMap::new();
        for (stop_id, tally) in self.hours(&period).flat_map(|hour| &hour.stops) {
            add(totals.entry(stop_id.to_string()).or_default(), *tally);
        }
        totals
    }

    /// Over the whole UTC hours that overlap `period`.
    pub fn crowding(&self, period: Range<Time>) -> Crowding {
        self.hours(&period).fold(Crowding::default(), |total, hour| Crowding {
            light: total.light.saturating_add(hour.crowding.light),
            moderate: total.moderate.saturating_add(hour.crowding.moderate),
            crowded: total.crowded.saturating_add(hour.crowding.crowded),
        })
    }

    pub fn rows(&self, period: Range<Time>, zone: Tz) -> Vec<Row> {
        self.tallies(period)
            .into_iter()
            .map(|(start, tally)| Row { start: start.with_timezone(&zone), tally })
            .collect()
    }

    fn hours(&self, period: &Range<Time>) -> impl Iterator<Item = &Hour> {
        let days = self.0.iter().filter(|(start, _)| overlaps(period, **start, DAY_S));
        let hours = days.flat_map(|(_, hours)| hours.iter());
        hours.filter(|(start, _)| overlaps(period, **start, HOUR_S)).map(|(_, hour)| &**hour)
    }

    fn hour_mut(&mut self, at: Time) -> &mut Hour {
        let today = floor(at, DAY_S);
        if !self.0.contains_key(&today) {
            self.0.retain(|day, _| today - day <= DAYS_KEPT * DAY_S);
        }
        Arc::make_mut(Arc::make_mut(self.0.entry(today).or_default()).entry(floor(at, HOUR_S)).or_default())
    }

    pub(super) fn count(&mut self, stop_id: &Arc<str>, at: Time, field: fn(&mut Tally) -> &mut u32) {
        let mut one = Tally::default();
        *field(&mut one) = 1;
        let hour = self.hour_mut(at);
        add(hour.buckets.entry(floor(at, BUCKET_S)).or_default(), one);
        add(hour.stops.entry(stop_id.clone()).or_default(), one);
    }

    pub(super) fn count_crowding(&mut self, load: Load, at: Time) {
        let crowding = &mut self.hour_mut(at).crowding;
        let count = match load {
            Load::Light => &mut crowding.light,
            Load::Moderate => &mut crowding.moderate,
            Load::Crowded => &mut crowding.crowded,
        };
        *count = count.saturating_add(1);
    }
}

impl Charts {
    /// Totals by local time, of one route's rows or of many.
    pub fn of(rows: impl IntoIterator<Item = Row>) -> Self {
        let mut charts = Self::default();
        for Row { start, tally } in rows {
            add(&mut charts.by_hour[start.hour() as usize], tally);
            add(&mut charts.by_weekday[start.weekday().num_days_from_monday() as usize], tally);
        }
        charts
    }
}
