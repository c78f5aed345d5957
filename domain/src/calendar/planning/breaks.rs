//! Time that is kept free. Names and fields here are a stored format.

use chrono::{Datelike, NaiveDate, NaiveTime, TimeDelta, Weekday};
use chrono_tz::Tz;
use serde::{Deserialize, Serialize};

use super::{
    Hours, Problem,
    clock::{self, Span, length_s, overlap_s},
    preferences::at_most,
};
use crate::{Invalid, Time, text};

const MAX_BREAKS: usize = 20;
const LEAST_LUNCH_MIN: u16 = 30;
const WORDS_FOR_LUNCH: [&str; 8] = ["lunch", "pranzo", "午餐", "午饭", "午飯", "中饭", "中飯", "午膳"];

/// A fixed break is one whose lengths are both that of its window.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BreakRule {
    pub name: String,
    pub from: NaiveTime,
    /// 00:00 is the end of the day.
    pub to: NaiveTime,
    pub preferred_min: u16,
    pub minimum_min: u16,
    /// None at all means every day.
    pub weekdays: Vec<Weekday>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PlannedBreak {
    pub name: String,
    pub start: Time,
    pub end: Time,
}

impl BreakRule {
    pub(super) fn all_checked(rules: Vec<Self>) -> Result<Vec<Self>, Invalid> {
        at_most("breaks", rules.len(), MAX_BREAKS)?;
        let mut checked = Vec::new();
        for (index, mut rule) in rules.into_iter().enumerate() {
            rule.check(&checked).map_err(|invalid| invalid.within(&format!("breaks[{index}]")))?;
            checked.push(rule);
        }
        Ok(checked)
    }

    fn check(&mut self, others: &[Self]) -> Result<(), Invalid> {
        self.name = text::label("name", &self.name)?;
        self.weekdays.sort_by_key(Weekday::num_days_from_monday);
        self.weekdays.dedup();
        let name = text::fold(&self.name);
        if self.to <= self.from && self.to != NaiveTime::MIN {
            return Err(Invalid::new("to", "must be after from, on the same day"));
        }
        if self.minimum_min < LEAST_LUNCH_MIN && WORDS_FOR_LUNCH.iter().any(|word| name.contains(word)) {
            return Err(Invalid::new("minimum_min", format!("must be at least {LEAST_LUNCH_MIN} for lunch")));
        }
        if !(1..=self.preferred_min).contains(&self.minimum_min) {
            return Err(Invalid::new("minimum_min", "must be between 1 and preferred_min"));
        }
        let hours = |rule: &Self| rule.span(NaiveDate::default(), Tz::UTC);
        if i64::from(self.preferred_min) * 60 > length_s(&hours(self)) {
            return Err(Invalid::new("preferred_min", "must fit between from and to"));
        }
        let shares_a_day =
            |other: &&Self| self.weekdays.is_empty() || self.weekdays.iter().any(|&day| other.is_on(day));
        for other in others.iter().filter(shares_a_day) {
            if overlap_s(&hours(self), &hours(other)) > 0 {
                return Err(Invalid::new("from", format!("and to overlap the break \"{}\"", other.name)));
            }
            if text::fold(&other.name) == name {
                return Err(Invalid::new("name", "is that of another break on the same day"));
            }
        }
        Ok(())
    }

    pub(super) fn is_on(&self, weekday: Weekday) -> bool {
        self.weekdays.is_empty() || self.weekdays.contains(&weekday)
    }

    fn span(&self, date: NaiveDate, zone: Tz) -> Span {
        Hours { from: self.from, to: self.to }.on(date, zone)
    }
}

/// A break's rule on one date.
pub(super) struct Window<'a> {
    name: &'a str,
    pub span: Span,
    pub preferred_s: i64,
    pub minimum_s: i64,
    /// The parts of the span that nothing takes up yet.
    pub gaps: Vec<Span>,
}

/// In order. A window that a clock change shrinks asks for no more than it has.
pub(super) fn windows<'a>(
    rules: &'a [BreakRule],
    date: NaiveDate,
    zone: Tz,
    busy: &[Span],
) -> Vec<Window<'a>> {
    let window = |rule: &'a BreakRule| {
        let span = rule.span(date, zone);
        let seconds = |minutes| (i64::from(minutes) * 60).min(length_s(&span));
        Window {
            name: &rule.name,
            preferred_s: seconds(rule.preferred_min),
            minimum_s: seconds(rule.minimum_min),
            gaps: clock::free(&span, busy),
            span,
        }
    };
    let mut windows: Vec<_> = rules.iter().filter(|rule| rule.is_on(date.weekday())).map(window).collect();
    windows.retain(|window| !window.span.is_empty());
    windows.sort_by_key(|window| window.span.start);
    windows
}

impl Window<'_> {
    /// The longest that the break can usefully be inside `span`.
    pub fn room_s(&self, span: &Span) -> i64 {
        self.gaps.iter().map(|gap| overlap_s(gap, span)).max().unwrap_or(0).min(self.preferred_s)
    }

    /// The earliest slot of the preferred length, or else the longest.
    pub fn place(&self) -> (Option<PlannedBreak>, Option<Problem>) {
        let room_s = self.room_s(&self.span);
        let name = self.name.to_owned();
        let Some(gap) = self.gaps.iter().find(|gap| length_s(gap) >= room_s.max(self.minimum_s)) else {
            return (None, Some(Problem::BreakLost { name }));
        };
        let shortened = (room_s < self.preferred_s).then(|| Problem::BreakShortened {
            name: name.clone(),
            length_s: room_s,
            preferred_s: self.preferred_s,
        });
        (
            Some(PlannedBreak { name, start: gap.start, end: gap.start + TimeDelta::seconds(room_s) }),
            shortened,
        )
    }
}
