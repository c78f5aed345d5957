//! Messages from managers, which drivers acknowledge.

use std::{cmp::Reverse, collections::BTreeMap};

use serde::{Deserialize, Serialize};

use super::{Change, Driver, DriverEvent, DriverNews, Outcome, Staff, conflict};
use crate::{Invalid, MessageId, Refusal, Time, UserId, text};

const MAX_MESSAGE_CHARS: usize = 500;

/// Each driver has a copy.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Message {
    pub id: MessageId,
    pub from: UserId,
    pub to_all: bool,
    pub text: String,
    pub sent_at: Time,
    pub acknowledged_at: Option<Time>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Receipts<'a> {
    pub message: &'a Message,
    pub acknowledged: Vec<(UserId, Time)>,
    pub waiting: Vec<UserId>,
}

impl Driver {
    /// Newest first.
    pub fn messages(&self) -> impl Iterator<Item = &Message> {
        self.messages.iter().rev().map(|message| &**message)
    }

    pub fn acknowledge(&self, user: UserId, id: MessageId, now: Time) -> Outcome {
        let message = self.messages().find(|it| it.id == id).ok_or(Refusal::NotFound("message"))?;
        let mut change = Change::default();
        if message.acknowledged_at.is_none() {
            change.record(user, DriverEvent::MessageAcknowledged { message: id, at: now });
        }
        Ok(change)
    }
}

impl Staff<'_> {
    /// To one driver, or with none named to all.
    pub fn send(&self, id: MessageId, from: UserId, to: Option<UserId>, text: &str, now: Time) -> Outcome {
        let text = text::optional_lines("text", Some(text), MAX_MESSAGE_CHARS)?;
        let text = text.ok_or_else(|| Invalid::new("text", "must not be empty"))?;
        to.map(|user| self.driver(user)).transpose()?;
        if self.drivers.is_empty() {
            return Err(conflict("no_drivers", "there are no drivers to send it to"));
        }
        let message = Message { id, from, to_all: to.is_none(), text, sent_at: now, acknowledged_at: None };
        let mut change = Change::default();
        for (&user, driver) in &self.drivers {
            if to.is_none_or(|to| to == user) && driver.messages().all(|it| it.id != id) {
                let news = DriverNews::Message { message: id, text: message.text.clone() };
                change.record_and_tell(user, DriverEvent::MessageReceived { message: message.clone() }, news);
            }
        }
        Ok(change)
    }

    /// Newest first.
    pub fn receipts(&self) -> Vec<Receipts<'_>> {
        let mut all = BTreeMap::new();
        for (&user, driver) in &self.drivers {
            for message in driver.messages() {
                let blank = Receipts { message, acknowledged: vec![], waiting: vec![] };
                let receipts = all.entry((Reverse(message.sent_at), message.id)).or_insert(blank);
                match message.acknowledged_at {
                    Some(at) => receipts.acknowledged.push((user, at)),
                    None => receipts.waiting.push(user),
                }
            }
        }
        all.into_values().collect()
    }
}
