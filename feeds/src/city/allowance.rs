//! Keeps calls that are made on demand within a provider's limits.

use std::num::NonZeroU32;
use std::time::{Duration, Instant};

use governor::clock::Clock;
use governor::{DefaultDirectRateLimiter, Quota, RateLimiter};
use parking_lot::Mutex;

use crate::FeedError;

pub const MINUTE: Duration = Duration::from_secs(60);
pub const HOUR: Duration = Duration::from_secs(3600);
pub const DAY: Duration = Duration::from_secs(86_400);

pub struct Allowance {
    limiters: Vec<DefaultDirectRateLimiter>,
    /// Set when the provider itself says to stop.
    paused_until: Mutex<Option<Instant>>,
}

impl Allowance {
    /// At most so many calls in any window of that length. Shorter windows come first.
    pub fn new(limits: &[(u32, Duration)]) -> Self {
        // A full bucket and a window's refill can be spent in one window, so they share the limit.
        let quota = |&(calls, window): &(u32, Duration)| {
            let burst = NonZeroU32::new(calls / 4)?;
            Some(Quota::with_period(window / (calls - burst.get()))?.allow_burst(burst))
        };
        Self {
            limiters: limits.iter().filter_map(quota).map(RateLimiter::direct).collect(),
            paused_until: Mutex::new(None),
        }
    }

    /// Never waits.
    pub fn spend(&self) -> Result<(), FeedError> {
        let over = |wait| FeedError::Quota { retry_after: Some(wait) };
        if let Some(wait) =
            self.paused_until.lock().and_then(|until| until.checked_duration_since(Instant::now()))
        {
            return Err(over(wait));
        }
        self.limiters.iter().try_for_each(|limiter| {
            limiter.check().map_err(|refusal| over(refusal.wait_time_from(limiter.clock().now())))
        })
    }

    pub fn heed(&self, error: &FeedError) {
        if let Some(wait) = error.retry_after().or(matches!(error, FeedError::Quota { .. }).then_some(MINUTE))
        {
            *self.paused_until.lock() = Instant::now().checked_add(wait);
        }
    }
}
