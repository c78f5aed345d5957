//! Messages on their way out. What became of each is an event too, so a replay sends nothing again.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::{Notice, Serial};
use crate::{
    SessionId, Time,
    account::{Account, AccountEvent, Purpose},
};

const FIRST_RETRY: TimeDelta = TimeDelta::seconds(2);
const LONGEST_RETRY: TimeDelta = TimeDelta::minutes(30);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Recipient {
    Mail(String),
    Sms(String),
    /// The browser of this sign-in.
    Push(SessionId),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Content {
    Notice(Notice),
    /// A link or a code. It is never in the inbox, and cannot be switched off.
    Challenge {
        purpose: Purpose,
        secret: String,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Message {
    pub to: Recipient,
    pub content: Content,
    pub useful_until: Time,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Queued {
    pub id: Serial,
    pub message: Message,
    /// `None` until a try has failed.
    retry_at: Option<Time>,
    wait: TimeDelta,
}

/// What came of trying to send a message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delivery {
    Sent,
    TryLater,
    /// Refused for good, no longer useful, or with no way to send it.
    GivenUp,
    /// The browser's push subscription no longer exists.
    RecipientGone,
}

impl Queued {
    pub(super) fn new(id: Serial, message: Message) -> Self {
        Self { id, message, retry_at: None, wait: FIRST_RETRY }
    }

    pub fn is_due(&self, now: Time) -> bool {
        self.retry_at.is_none_or(|at| now >= at)
    }

    pub(super) fn postpone(&mut self, at: Time) {
        (self.retry_at, self.wait) = (Some(at + self.wait), (self.wait * 3).min(LONGEST_RETRY));
    }
}

impl Account {
    pub fn record_delivery(&self, message: Serial, delivery: Delivery) -> Vec<AccountEvent> {
        let Some(queued) = self.mailbox.outbox.iter().find(|queued| queued.id == message) else {
            return vec![];
        };
        let settled = AccountEvent::MessageSettled { message, sent: delivery == Delivery::Sent };
        match (delivery, &queued.message.to) {
            (Delivery::TryLater, _) => vec![AccountEvent::MessagePostponed { message }],
            (Delivery::RecipientGone, &Recipient::Push(session)) => {
                vec![settled, AccountEvent::PushSet { session, target: None }]
            }
            _ => vec![settled],
        }
    }
}
