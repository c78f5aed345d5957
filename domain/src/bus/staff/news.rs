//! What a command leads to: events for each ledger, and whom to tell what.

use serde::{Deserialize, Serialize};

use super::{DriverEvent, Offer, Problem, RosterEvent, Shift, SpecialEvent};
use crate::{MessageId, ShiftId, SpecialEventId, UserId};

/// To be committed together, in order. Empty means that it was already so.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Change {
    pub roster: Vec<RosterEvent>,
    pub drivers: Vec<(UserId, DriverEvent)>,
    pub tell: Vec<Tell>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Tell {
    Driver(UserId, DriverNews),
    Managers(ManagerNews),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum DriverNews {
    /// The first of `weeks` weekly shifts.
    Assigned {
        shift: Shift,
        weeks: usize,
    },
    Changed {
        shift: Shift,
    },
    /// Cancelled, or no longer theirs.
    Removed {
        shift: Shift,
    },
    StartsSoon {
        shift: Shift,
    },
    Relieved {
        shift: ShiftId,
    },
    ProblemDismissed {
        shift: ShiftId,
    },
    Message {
        message: MessageId,
        text: String,
    },
    HoursWanted {
        event: SpecialEvent,
    },
    EventCancelled {
        event: SpecialEvent,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ManagerNews {
    NoShow { driver: UserId, shift: Shift },
    Problem { driver: UserId, problem: Problem, shift: Shift },
    ShiftsOpened { shifts: Vec<ShiftId> },
    HoursOffered { driver: UserId, offer: Offer },
    OfferWithdrawn { driver: UserId, event: SpecialEventId },
}

impl Change {
    pub fn is_empty(&self) -> bool {
        self.roster.is_empty() && self.drivers.is_empty()
    }

    pub(super) fn record(&mut self, user: UserId, event: DriverEvent) {
        self.drivers.push((user, event));
    }

    pub(super) fn record_and_tell(&mut self, user: UserId, event: DriverEvent, news: DriverNews) {
        self.record(user, event);
        self.tell.push(Tell::Driver(user, news));
    }

    pub(super) fn for_managers(user: UserId, event: DriverEvent, news: ManagerNews) -> Self {
        Self { roster: vec![], drivers: vec![(user, event)], tell: vec![Tell::Managers(news)] }
    }

    pub(super) fn give(&mut self, user: UserId, shift: &Shift, taken_over: bool) {
        let news = DriverNews::Assigned { shift: shift.clone(), weeks: 1 };
        self.record_and_tell(user, DriverEvent::Assigned { shift: shift.clone(), taken_over }, news);
    }

    pub(super) fn take(&mut self, user: UserId, shift: &Shift) {
        let news = DriverNews::Removed { shift: shift.clone() };
        self.record_and_tell(user, DriverEvent::Unassigned { shift: shift.id }, news);
    }
}
