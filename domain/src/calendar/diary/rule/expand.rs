//! The times that a rule gives. Days, weeks, months and years are numbered, so any can be reached at once.

use chrono::{Datelike, Days, NaiveDate, NaiveDateTime, NaiveTime, Timelike};

use super::{Budget, Frequency, Rule};
use crate::calendar::diary::span::YEARS;

const DAY_S: i64 = 86_400;

fn allows(list: &[i32], value: i32) -> bool {
    list.is_empty() || list.contains(&value)
}

/// Like [`allows`], for a list that may count back from the last of `length`.
fn allows_nth(list: &[i32], nth: i32, length: i32) -> bool {
    allows(list, nth) || list.contains(&(nth - length - 1))
}

fn days_in_year(day: NaiveDate) -> i32 {
    365 + i32::from(day.leap_year())
}

impl Rule {
    /// In order, from `from` to `to` inclusive, for a series that starts at `start`.
    pub fn between<'a>(
        &'a self,
        start: NaiveDateTime,
        from: NaiveDateTime,
        to: NaiveDateTime,
        budget: &'a Budget,
    ) -> impl Iterator<Item = NaiveDateTime> + 'a {
        let horizon =
            NaiveDate::from_ymd_opt(*YEARS.end(), 12, 31).and_then(|day| day.and_hms_opt(23, 59, 59));
        let (from, to) = (from.max(start), [horizon, self.until].into_iter().flatten().fold(to, Ord::min));
        let stride = if self.frequency < Frequency::Daily { 1 } else { i64::from(self.interval.max(1)) };
        let wanted = self.period_of(from.date());
        let first = wanted + (self.period_of(start.date()) - wanted).rem_euclid(stride);
        let periods = if from <= to { first..self.period_of(to.date()) + 1 } else { 0..0 };
        periods
            .step_by(usize::try_from(stride).unwrap_or(usize::MAX))
            .map_while(move |period| self.times_in(period, start, (from.date(), to.date()), budget))
            .flatten()
            .filter(move |time| (from..=to).contains(time))
    }

    pub(super) fn most_times_a_day(&self) -> usize {
        let ticks = self.tick_s().map_or(1, |tick_s| usize::try_from((DAY_S - 1) / tick_s + 1).unwrap_or(1));
        let expanding = self.time_parts().into_iter().filter(|(_, unit, _)| *unit < self.frequency);
        expanding.fold(ticks, |times, (list, ..)| times.saturating_mul(list.len().max(1)))
    }

    fn period_of(&self, day: NaiveDate) -> i64 {
        i64::from(match self.frequency {
            Frequency::Yearly => day.year(),
            Frequency::Monthly => day.year() * 12 + day.month0().cast_signed(),
            Frequency::Weekly => (day.num_days_from_ce() - self.first_week_day()).div_euclid(7),
            _ => day.num_days_from_ce(),
        })
    }

    /// The number of the era's first day on which a week starts. Day 1 was a Monday.
    fn first_week_day(&self) -> i32 {
        self.week_start.number_from_monday().cast_signed()
    }

    fn first_day_of(&self, period: i64) -> Option<NaiveDate> {
        let period = i32::try_from(period).ok()?;
        match self.frequency {
            Frequency::Yearly => NaiveDate::from_yo_opt(period, 1),
            Frequency::Monthly => NaiveDate::from_ymd_opt(period / 12, (period % 12).unsigned_abs() + 1, 1),
            Frequency::Weekly => NaiveDate::from_num_days_from_ce_opt(period * 7 + self.first_week_day()),
            _ => NaiveDate::from_num_days_from_ce_opt(period),
        }
    }

    fn times_in(
        &self,
        period: i64,
        start: NaiveDateTime,
        (from, to): (NaiveDate, NaiveDate),
        budget: &Budget,
    ) -> Option<Vec<NaiveDateTime>> {
        let (mut first, mut last) = (self.first_day_of(period)?, self.first_day_of(period + 1)?.pred_opt()?);
        // Positions count through the whole period.
        if self.positions.is_empty() {
            (first, last) = (first.max(from), last.min(to));
        }
        let mut times = vec![];
        for day in first.iter_days().take_while(|day| *day <= last) {
            let falls = self.falls_on(day, start.date());
            budget.spend(1 + if falls { self.most_times_a_day() } else { 0 }).then_some(())?;
            if falls {
                times.extend(self.times_of(day, start).map(|time| day.and_time(time)));
            }
        }
        let length = i32::try_from(times.len()).ok()?;
        let chosen = (1..).zip(times).filter(|(nth, _)| allows_nth(&self.positions, *nth, length));
        Some(chosen.map(|(_, time)| time).collect())
    }

    fn falls_on(&self, day: NaiveDate, start: NaiveDate) -> bool {
        if !allows(&self.months, day.month().cast_signed()) {
            return false;
        }
        let names_no_day =
            self.weekdays.is_empty() && self.month_days.is_empty() && self.year_days.is_empty();
        if names_no_day && self.weeks.is_empty() {
            return match self.frequency {
                Frequency::Yearly if self.months.is_empty() => {
                    (day.month(), day.day()) == (start.month(), start.day())
                }
                Frequency::Yearly | Frequency::Monthly => day.day() == start.day(),
                Frequency::Weekly => day.weekday() == start.weekday(),
                _ => true,
            };
        }
        let in_month = (day.day().cast_signed(), i32::from(day.num_days_in_month()));
        let in_year = (day.ordinal().cast_signed(), days_in_year(day));
        let by_month = self.frequency == Frequency::Monthly || !self.months.is_empty();
        let (place, length) = if by_month { in_month } else { in_year };
        let is_nth = |nth: i32| {
            self.frequency < Frequency::Monthly
                || [0, (place - 1) / 7 + 1, -((length - place) / 7 + 1)].contains(&nth)
        };
        let on_weekday = match self.weekdays.as_slice() {
            [] => !names_no_day || day.weekday() == start.weekday(),
            weekdays => weekdays.iter().any(|(nth, weekday)| *weekday == day.weekday() && is_nth(*nth)),
        };
        on_weekday
            && allows_nth(&self.month_days, in_month.0, in_month.1)
            && allows_nth(&self.year_days, in_year.0, in_year.1)
            && (self.weeks.is_empty() || self.is_in_listed_week(day))
    }

    /// A week belongs to the year that has its fourth day.
    fn is_in_listed_week(&self, day: NaiveDate) -> bool {
        let first = day.week(self.week_start).checked_first_day();
        first.and_then(|first| first.checked_add_days(Days::new(3))).is_some_and(|fourth| {
            let number = fourth.ordinal0().cast_signed() / 7 + 1;
            allows_nth(
                &self.weeks,
                number,
                number + (days_in_year(fourth) - fourth.ordinal().cast_signed()) / 7,
            )
        })
    }

    /// The step of a rule that is shorter than daily.
    fn tick_s(&self) -> Option<i64> {
        let (.., unit_s) = self.time_parts().into_iter().find(|(_, unit, _)| *unit == self.frequency)?;
        Some(unit_s * i64::from(self.interval.max(1)))
    }

    fn time_parts(&self) -> [(&[i32], Frequency, i64); 3] {
        [
            (&self.hours, Frequency::Hourly, 3600),
            (&self.minutes, Frequency::Minutely, 60),
            (&self.seconds, Frequency::Secondly, 1),
        ]
    }

    fn times_of(&self, day: NaiveDate, start: NaiveDateTime) -> impl Iterator<Item = NaiveTime> + use<> {
        let mut seconds: Vec<i64> = match self.tick_s() {
            None => vec![start.num_seconds_from_midnight().into()],
            Some(tick_s) => {
                let first = (start - day.and_time(NaiveTime::MIN)).num_seconds().rem_euclid(tick_s);
                (first..DAY_S).step_by(usize::try_from(tick_s).unwrap_or(usize::MAX)).collect()
            }
        };
        for (list, unit, unit_s) in self.time_parts().into_iter().filter(|(list, ..)| !list.is_empty()) {
            let part = move |second: i64| second / unit_s % 60;
            if unit < self.frequency {
                let each =
                    |second: i64| list.iter().map(move |n| second + (i64::from(*n) - part(second)) * unit_s);
                seconds = seconds.into_iter().flat_map(each).collect();
            } else {
                seconds.retain(|second| list.iter().any(|n| i64::from(*n) == part(*second)));
            }
        }
        seconds
            .into_iter()
            .filter_map(|second| NaiveTime::from_num_seconds_from_midnight_opt(second.try_into().ok()?, 0))
    }
}
