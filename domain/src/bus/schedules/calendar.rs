//! Which kind of day a date is.

use std::collections::BTreeMap;

use chrono::{Datelike, NaiveDate, Weekday};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum DayKind {
    Class,
    Weekend,
    Holiday,
    Event,
}

impl DayKind {
    pub fn ordinary(weekday: Weekday) -> Self {
        if matches!(weekday, Weekday::Sat | Weekday::Sun) { Self::Weekend } else { Self::Class }
    }

    pub fn is_special(self) -> bool {
        matches!(self, Self::Holiday | Self::Event)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SpecialDay {
    /// A holiday or an event.
    pub kind: DayKind,
    pub name: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Calendar {
    pub days: BTreeMap<NaiveDate, SpecialDay>,
}

impl Calendar {
    pub fn kind_of(&self, date: NaiveDate) -> DayKind {
        self.days.get(&date).map_or(DayKind::ordinary(date.weekday()), |day| day.kind)
    }
}
