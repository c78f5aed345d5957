use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use crate::Time;

const FAILURES_ALLOWED: u8 = 5;
const LOCK: TimeDelta = TimeDelta::minutes(10);
/// A slip now and then never adds up to a lock.
const FORGOTTEN_AFTER: TimeDelta = TimeDelta::hours(1);

/// Wrong passwords in a row. The fifth locks password sign-in for ten minutes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Lockout {
    failures: u8,
    last_failure: Time,
}

impl Lockout {
    pub fn locked_until(&self, now: Time) -> Option<Time> {
        Some(self.last_failure + LOCK).filter(|until| self.failures >= FAILURES_ALLOWED && now < *until)
    }

    /// Tries during a lock do not prolong it.
    pub fn after_failure(self, at: Time) -> Self {
        if self.locked_until(at).is_some() {
            return self;
        }
        let counts_on = self.failures < FAILURES_ALLOWED && at - self.last_failure < FORGOTTEN_AFTER;
        Self { failures: if counts_on { self.failures + 1 } else { 1 }, last_failure: at }
    }
}
