use std::{
    cell::{Cell, RefCell, RefMut},
    rc::Rc,
    time::Duration,
};

use anyhow::{Context, Result, bail, ensure};
use chrono::{DateTime, SubsecRound, TimeDelta, Utc};
use serde::Deserialize;
use tokio::time::{Instant, sleep, sleep_until, timeout_at};

use super::{
    Load, Schedule,
    ledger::Ledger,
    walk::{self, Point},
};

/// Also the time that a last duplicate has to show itself.
const SETTLE_INTERVAL: Duration = Duration::from_millis(250);

/// A location as it comes back. The members are optional so that other messages can be read as one.
#[derive(Deserialize)]
pub struct Fix<'a> {
    pub user_id: Option<&'a str>,
    lat: Option<f64>,
    lon: Option<f64>,
    at: Option<&'a str>,
}

/// One run's schedule, clock and ledger, shared by the sender and every reader.
/// An update is dated when it is due, which is how its deliveries are known.
pub struct Recorder {
    pub schedule: Rc<Schedule>,
    ledger: RefCell<Ledger>,
    started: Cell<Instant>,
    /// The date of the first update.
    epoch: Cell<DateTime<Utc>>,
}

impl Recorder {
    pub fn new(load: Load) -> Self {
        let schedule = Rc::new(Schedule::new(load));
        Self {
            ledger: Ledger::new(schedule.clone()).into(),
            schedule,
            started: Instant::now().into(),
            epoch: Cell::default(),
        }
    }

    pub fn ledger(&self) -> RefMut<'_, Ledger> {
        self.ledger.borrow_mut()
    }

    pub fn now(&self) -> Duration {
        self.started.get().elapsed()
    }

    /// The JSON members that say where the update's sender is, and when.
    pub fn fields(&self, update: usize) -> String {
        walk::fields(self.schedule.sender(update), self.epoch.get() + self.schedule.due(update))
    }

    /// The message that every system is sent.
    pub fn location(&self, update: usize) -> String {
        format!(r#"{{"type":"location","id":{update},{},"accuracy_m":5}}"#, self.fields(update))
    }

    pub fn identify(&self, fix: &Fix<'_>) -> Result<usize> {
        let Fix { lat: Some(lat), lon: Some(lon), at: Some(at), .. } = *fix else {
            bail!("an incomplete location");
        };
        let at = DateTime::parse_from_rfc3339(at)?.to_utc();
        let due = (at - self.epoch.get()).to_std().ok();
        let update =
            due.and_then(|due| self.schedule.update_due_at(due)).context("a location that was not sent")?;
        let place = walk::position(self.schedule.sender(update), at);
        ensure!(place.is_at(Point { lat, lon }), "a location in the wrong place");
        Ok(update)
    }

    /// Sends each update when it is due, whatever has been answered, then waits for what is owed.
    /// `send` says whether the update went out.
    pub async fn play(&self, clock_offset: TimeDelta, mut send: impl AsyncFnMut(usize) -> bool) {
        let (started, updates) = (Instant::now(), self.schedule.load.updates());
        self.started.set(started);
        // Waymeet keeps microseconds.
        self.epoch.set((Utc::now() + clock_offset).trunc_subsecs(6));
        let send_and_settle = async {
            for update in 0..updates {
                let due = started + self.schedule.due(update);
                // A timer rounds up to the next millisecond, so none is set for what is already due.
                if Instant::now() < due {
                    sleep_until(due).await;
                }
                if send(update).await {
                    self.ledger().sent(update, self.now());
                }
            }
            while !self.ledger().is_settled() {
                sleep(SETTLE_INTERVAL).await;
            }
            sleep(SETTLE_INTERVAL).await;
        };
        let patience = Duration::from_secs(self.schedule.load.patience_seconds.into());
        _ = timeout_at(started + self.schedule.due(updates) + patience, send_and_settle).await;
    }
}
