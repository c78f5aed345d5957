use std::{
    cell::{Cell, RefCell, RefMut},
    rc::Rc,
    time::Duration,
};

use tokio::time::{Instant, sleep, sleep_until, timeout_at};

use super::{Load, Schedule, ledger::Ledger};

/// What has not come this long after the last update was due is lost.
const PATIENCE: Duration = Duration::from_secs(15);
/// Also the time that a last duplicate has to show itself.
const SETTLE_INTERVAL: Duration = Duration::from_millis(250);

/// One run's schedule, clock and ledger, shared by the sender and every reader.
pub struct Recorder {
    pub schedule: Rc<Schedule>,
    ledger: RefCell<Ledger>,
    started: Cell<Instant>,
}

impl Recorder {
    pub fn new(load: Load) -> Self {
        let schedule = Rc::new(Schedule::new(load));
        Self { ledger: Ledger::new(schedule.clone()).into(), schedule, started: Instant::now().into() }
    }

    pub fn ledger(&self) -> RefMut<'_, Ledger> {
        self.ledger.borrow_mut()
    }

    pub fn now(&self) -> Duration {
        self.started.get().elapsed()
    }

    /// Sends each update when it is due, whatever has been answered, then waits for what is owed.
    /// `send` says whether the update went out.
    pub async fn play(&self, mut send: impl AsyncFnMut(usize) -> bool) {
        let (started, updates) = (Instant::now(), self.schedule.load.updates());
        self.started.set(started);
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
        _ = timeout_at(started + self.schedule.due(updates) + PATIENCE, send_and_settle).await;
    }
}
