//! One route's waiting riders and their history, without names or destinations.

mod history;
mod outlook;
mod replay;
mod surge;

use std::{collections::BTreeMap, sync::Arc};

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

pub use self::{history::*, outlook::*, replay::*, surge::*};
use super::rider::{LONGEST_WAIT, TIME_TO_ANSWER};
use crate::{BusRequestId, Ledger, Time, city::Load, ration::LastDay};

pub const MAX_WAITING: usize = 5000;
/// No rider's own request lasts this long, so an older one belongs to an erased account.
pub const ABANDONED_AFTER: TimeDelta =
    TimeDelta::minutes(LONGEST_WAIT.num_minutes() + 2 * TIME_TO_ANSWER.num_minutes());

/// Names and fields here are a stored format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", content = "data")]
pub enum DemandEvent {
    #[serde(rename = "demand.requested")]
    Requested { request: BusRequestId, stop_id: String },
    #[serde(rename = "demand.bus_came")]
    BusCame { request: BusRequestId },
    #[serde(rename = "demand.boarded")]
    Boarded { request: BusRequestId },
    #[serde(rename = "demand.left_behind")]
    LeftBehind { request: BusRequestId },
    #[serde(rename = "demand.withdrawn")]
    Withdrawn { request: BusRequestId },
    #[serde(rename = "demand.crowding_reported")]
    CrowdingReported { load: Load },
    #[serde(rename = "demand.surge_raised")]
    SurgeRaised { stop_id: String, waiting: u32, short: u32 },
    #[serde(rename = "demand.surge_cleared")]
    SurgeCleared {},
    #[serde(rename = "demand.followers_warned")]
    FollowersWarned {},
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Waiter {
    stop_id: Arc<str>,
    since: Time,
    left_behind: bool,
    asked: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Queue {
    pub waiting: u32,
    /// Those of them whom a bus has already left behind.
    pub left_behind: u32,
    /// Those of them whose bus has come, and who have yet to say whether they are on it.
    pub asked: u32,
    /// When the longest wait began.
    pub since: Time,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Demand {
    waiters: Arc<BTreeMap<BusRequestId, Waiter>>,
    history: History,
    surge: Option<Surge>,
    warnings: LastDay,
}

impl Demand {
    pub fn waiting(&self) -> usize {
        self.waiters.len()
    }

    /// Only stops where someone waits.
    pub fn waiting_by_stop(&self) -> BTreeMap<&str, Queue> {
        let mut queues = BTreeMap::new();
        for waiter in self.waiters.values() {
            let queue = queues.entry(&*waiter.stop_id).or_insert(Queue {
                waiting: 0,
                left_behind: 0,
                asked: 0,
                since: waiter.since,
            });
            queue.waiting += 1;
            queue.left_behind += u32::from(waiter.left_behind);
            queue.asked += u32::from(waiter.asked);
            queue.since = queue.since.min(waiter.since);
        }
        queues
    }

    pub fn history(&self) -> &History {
        &self.history
    }

    /// Withdraws the requests that no rider is left to end.
    pub fn sweep(&self, now: Time) -> Vec<DemandEvent> {
        let abandoned = self.waiters.iter().filter(|(_, waiter)| now - waiter.since >= ABANDONED_AFTER);
        abandoned.map(|(request, _)| DemandEvent::Withdrawn { request: *request }).collect()
    }
}

impl Ledger for Demand {
    type Event = DemandEvent;

    fn apply(&mut self, event: &DemandEvent, at: Time) {
        match event {
            DemandEvent::Requested { request, stop_id } => {
                let waiter =
                    Waiter { stop_id: stop_id.as_str().into(), since: at, left_behind: false, asked: false };
                self.history.count(&waiter.stop_id, at, |tally| &mut tally.requests);
                Arc::make_mut(&mut self.waiters).insert(*request, waiter);
            }
            DemandEvent::BusCame { request } => {
                Arc::make_mut(&mut self.waiters).entry(*request).and_modify(|waiter| waiter.asked = true);
            }
            DemandEvent::Boarded { request } => {
                if let Some(waiter) = Arc::make_mut(&mut self.waiters).remove(request) {
                    self.history.count(&waiter.stop_id, at, |tally| &mut tally.boarded);
                }
            }
            DemandEvent::LeftBehind { request } => {
                if let Some(waiter) = Arc::make_mut(&mut self.waiters).get_mut(request) {
                    (waiter.left_behind, waiter.asked) = (true, false);
                    self.history.count(&waiter.stop_id, at, |tally| &mut tally.left_behind);
                }
            }
            DemandEvent::Withdrawn { request } => {
                Arc::make_mut(&mut self.waiters).remove(request);
            }
            DemandEvent::CrowdingReported { load } => self.history.count_crowding(*load, at),
            DemandEvent::SurgeRaised { stop_id, waiting, short } => {
                self.surge =
                    Some(Surge { since: at, stop_id: stop_id.clone(), waiting: *waiting, short: *short });
            }
            DemandEvent::SurgeCleared {} => self.surge = None,
            DemandEvent::FollowersWarned {} => self.warnings.add(at),
        }
    }
}
