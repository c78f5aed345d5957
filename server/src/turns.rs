//! One person's searches and plans go one at a time, so that nobody else waits behind more than one of them.

use std::{
    collections::HashMap,
    sync::{Arc, Weak},
    time::Duration,
};

use tokio::sync::{Mutex, OwnedMutexGuard};
use waymeet_domain::UserId;

use crate::failure::Failure;

const RETRY_AFTER: Duration = Duration::from_secs(1);

/// Who waits for the work, which decides how many of the person's own may be ahead of it.
#[derive(Clone, Copy)]
pub enum Waiter {
    Person = 32,
    /// It has other people's calendars to see to.
    Upkeep = 8,
}

/// A line lasts as long as anyone is in it.
#[derive(Default)]
pub struct Turns(parking_lot::Mutex<HashMap<UserId, Weak<Mutex<()>>>>);

impl Turns {
    /// The turn ends when the guard is dropped.
    pub async fn take(&self, user: UserId, waiter: Waiter) -> Result<OwnedMutexGuard<()>, Failure> {
        Ok(self.join(user, waiter as usize)?.lock_owned().await)
    }

    fn join(&self, user: UserId, longest: usize) -> Result<Arc<Mutex<()>>, Failure> {
        let mut lines = self.0.lock();
        lines.retain(|_, line| line.strong_count() > 0);
        let known = lines.entry(user).or_default();
        if known.strong_count() >= longest {
            return Err(Failure::RateLimited(RETRY_AFTER));
        }
        let line = known.upgrade().unwrap_or_default();
        *known = Arc::downgrade(&line);
        Ok(line)
    }
}
