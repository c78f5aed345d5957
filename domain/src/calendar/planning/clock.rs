//! Local times of day, and stretches of time.

use std::ops::Range;

use chrono::{NaiveDate, NaiveDateTime, NaiveTime, TimeDelta};
use chrono_tz::Tz;
use serde::{Deserialize, Serialize};

use crate::Time;

pub(super) type Span = Range<Time>;

/// Dates are held to these, so that adding days to them cannot overflow.
const FIRST_DATE: NaiveDate = NaiveDate::from_ymd_opt(1, 1, 1).expect("a real date");
const LAST_DATE: NaiveDate = NaiveDate::from_ymd_opt(9999, 12, 31).expect("a real date");
/// The most that a zone has ever skipped is a whole day.
const MAX_SKIPPED_MIN: i64 = 24 * 60;

/// Local hours of every day. They run over midnight when `to` is not after `from`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Hours {
    pub from: NaiveTime,
    pub to: NaiveTime,
}

impl Hours {
    /// The hours that start on `date`.
    pub(super) fn on(self, date: NaiveDate, zone: Tz) -> Span {
        let date = date.clamp(FIRST_DATE, LAST_DATE);
        let last = date + TimeDelta::days((self.to <= self.from).into());
        instant(date.and_time(self.from), zone)..instant(last.and_time(self.to), zone)
    }

    pub(super) fn touch(self, span: &Span, zone: Tz) -> bool {
        let date = local_date(span.start, zone);
        [date.pred_opt(), Some(date), date.succ_opt()]
            .into_iter()
            .flatten()
            .any(|date| overlap_s(&self.on(date, zone), span) > 0)
    }
}

/// From one local midnight to the next.
pub fn day_span(date: NaiveDate, zone: Tz) -> Range<Time> {
    Hours { from: NaiveTime::MIN, to: NaiveTime::MIN }.on(date, zone)
}

pub(super) fn local_date(time: Time, zone: Tz) -> NaiveDate {
    time.with_timezone(&zone).date_naive()
}

/// A time that comes twice is its first; one that is skipped is the moment when the clocks change.
fn instant(local: NaiveDateTime, zone: Tz) -> Time {
    (0..=MAX_SKIPPED_MIN)
        .find_map(|minutes| (local + TimeDelta::minutes(minutes)).and_local_timezone(zone).earliest())
        .map_or(local.and_utc(), |time| time.to_utc())
}

pub(super) fn length_s(span: &Span) -> i64 {
    (span.end - span.start).num_seconds().max(0)
}

pub(super) fn overlap_s(a: &Span, b: &Span) -> i64 {
    length_s(&(a.start.max(b.start)..a.end.min(b.end)))
}

/// What is left of `within`, in order.
pub(super) fn free(within: &Span, busy: &[Span]) -> Vec<Span> {
    let mut busy: Vec<_> = busy.iter().filter(|span| overlap_s(span, within) > 0).collect();
    busy.sort_by_key(|span| span.start);
    let mut gaps = Vec::new();
    let mut from = within.start;
    for span in busy {
        gaps.push(from..span.start);
        from = from.max(span.end);
    }
    gaps.push(from..within.end);
    gaps.retain(|gap| !gap.is_empty());
    gaps
}
