//! What is unread, what is waiting to be sent, and what is switched off.

use std::collections::BTreeMap;

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::{Channel, Content, Notice, NoticeKind, Queued, Recipient, Serial};
use crate::{Time, account::AccountEvent, ration::LastDay};

/// Older notices stay in the inbox, but count as read.
const MAX_UNREAD: usize = 100;
/// If nothing can be sent for long, the oldest messages give way.
const MAX_QUEUED: usize = 200;
/// The operator pays for each.
const TEXTS_PER_DAY: usize = 30;
/// Emergencies have as many texts of their own, and then one this often, so that false alarms cannot silence them.
const BETWEEN_EMERGENCY_TEXTS: TimeDelta = TimeDelta::minutes(5);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Issued {
    pub id: Serial,
    pub notice: Notice,
    pub at: Time,
}

/// The inbox itself is the account's `NoticeIssued` events, read from the log.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Mailbox {
    /// Oldest first.
    pub unread: Vec<Issued>,
    /// Oldest first.
    pub outbox: Vec<Queued>,
    switches: BTreeMap<(NoticeKind, Channel), bool>,
    pub(super) invitations_sent: LastDay,
    pub(super) guests_told: LastDay,
    texts_sent: LastDay,
    emergency_texts_sent: LastDay,
}

impl Mailbox {
    pub fn is_on(&self, kind: NoticeKind, channel: Channel) -> bool {
        self.switches.get(&(kind, channel)).copied().unwrap_or(kind.is_on_by_default(channel))
    }

    pub fn switch(
        &self,
        switches: impl IntoIterator<Item = ((NoticeKind, Channel), bool)>,
    ) -> Vec<AccountEvent> {
        let changed = BTreeMap::from_iter(switches)
            .into_iter()
            .filter(|&((kind, channel), on)| self.is_on(kind, channel) != on);
        changed.map(|((notice, channel), on)| AccountEvent::NoticeSwitched { notice, channel, on }).collect()
    }

    pub(super) fn may_text(&self, kind: NoticeKind, now: Time) -> bool {
        if kind != NoticeKind::BusEmergency {
            return self.texts_sent.full_until(TEXTS_PER_DAY, now).is_none();
        }
        let sent = &self.emergency_texts_sent;
        sent.full_until(TEXTS_PER_DAY, now).is_none()
            || sent.latest().is_none_or(|at| now - at >= BETWEEN_EMERGENCY_TEXTS)
    }

    pub fn is_unread(&self, id: Serial) -> bool {
        self.unread.iter().any(|issued| issued.id == id)
    }

    /// `None` means all of them.
    pub fn mark_read(&self, ids: Option<&[Serial]>) -> Vec<AccountEvent> {
        let notices: Vec<_> = self
            .unread
            .iter()
            .map(|issued| issued.id)
            .filter(|id| ids.is_none_or(|ids| ids.contains(id)))
            .collect();
        if notices.is_empty() { vec![] } else { vec![AccountEvent::NoticesRead { notices }] }
    }

    pub(crate) fn apply(&mut self, event: &AccountEvent, id: Serial, at: Time) {
        match event {
            AccountEvent::NoticeIssued { notice } => {
                push_bounded(&mut self.unread, Issued { id, notice: notice.clone(), at }, MAX_UNREAD)
            }
            AccountEvent::NoticesRead { notices } => {
                self.unread.retain(|issued| !notices.contains(&issued.id))
            }
            &AccountEvent::NoticeSwitched { notice, channel, on } => {
                _ = self.switches.insert((notice, channel), on)
            }
            AccountEvent::MessageQueued { message } => {
                if matches!(message.to, Recipient::Sms(_)) {
                    let is_emergency = message.content == Content::Notice(Notice::BusEmergency);
                    if is_emergency { &mut self.emergency_texts_sent } else { &mut self.texts_sent }.add(at);
                }
                push_bounded(&mut self.outbox, Queued::new(id, message.clone()), MAX_QUEUED);
            }
            AccountEvent::MessagePostponed { message } => {
                self.outbox
                    .iter_mut()
                    .filter(|queued| queued.id == *message)
                    .for_each(|queued| queued.postpone(at));
            }
            AccountEvent::MessageSettled { message, .. } => {
                self.outbox.retain(|queued| queued.id != *message)
            }
            AccountEvent::InvitationSent { .. } => self.invitations_sent.add(at),
            AccountEvent::GuestTold {} => self.guests_told.add(at),
            _ => {}
        }
    }
}

fn push_bounded<T>(items: &mut Vec<T>, item: T, limit: usize) {
    if items.len() >= limit {
        items.remove(0);
    }
    items.push(item);
}
