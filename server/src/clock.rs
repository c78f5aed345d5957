use chrono::{SubsecRound, TimeDelta, Utc};
use waymeet_domain::Time;

/// The only source of the time of day, so that `--clock-start` moves everything together.
#[derive(Clone, Copy, Debug)]
pub struct Clock {
    offset: TimeDelta,
}

impl Clock {
    pub fn starting_at(start: Option<Time>) -> Self {
        Self { offset: start.map_or(TimeDelta::zero(), |start| start - Utc::now()) }
    }

    /// In the microseconds that the log keeps.
    pub fn now(&self) -> Time {
        (Utc::now() + self.offset).trunc_subsecs(6)
    }
}
