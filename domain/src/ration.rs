use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use crate::Time;

const DAY: TimeDelta = TimeDelta::days(1);

/// When something that is allowed only so often a day was done, oldest first.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct LastDay(Vec<Time>);

impl LastDay {
    pub fn add(&mut self, at: Time) {
        self.0.retain(|earlier| at - *earlier < DAY);
        self.0.push(at);
    }

    pub fn latest(&self) -> Option<Time> {
        self.0.last().copied()
    }

    /// If it has been done `limit` times in the last day, when it may be done again.
    pub fn full_until(&self, limit: usize, now: Time) -> Option<Time> {
        Some(*self.0.get(self.0.len().checked_sub(limit)?)? + DAY).filter(|until| now < *until)
    }
}
