//! Telling a person something: one mechanism for every capability.
//!
//! A command calls [`Account::notify`] and writes the events with its own, so a notice exists exactly
//! when its cause does. The inbox and the outbox are both part of the account.

mod bus;
mod calendar;
mod invitations;
mod kinds;
mod mailbox;
mod outbox;

pub use self::{
    bus::BusMention,
    calendar::AppointmentMention,
    invitations::Invitation,
    kinds::{Channel, Notice, NoticeKind, PartyMention},
    mailbox::{Issued, Mailbox},
    outbox::{Content, Delivery, Message, Queued, Recipient},
};
use crate::{
    Time,
    account::{Account, AccountEvent, Via},
};

/// An event's number in its account's stream. It identifies the notice or message that the event made.
pub type Serial = i32;

impl Account {
    /// Puts the notice in the inbox and queues it for each other channel, as far as its kind is switched on.
    pub fn notify(&self, notice: &Notice, now: Time) -> Vec<AccountEvent> {
        let (kind, useful_until) = (notice.kind(), notice.useful_until(now));
        let is_on = |channel| self.mailbox.is_on(kind, channel);
        let browsers =
            self.open_sessions(now).filter(|session| session.push.is_some() && is_on(Channel::Push));
        let addresses = [(Via::Mail, Channel::Mail), (Via::Sms, Channel::Sms)].into_iter().filter_map(
            |(via, channel)| {
                // An unverified address may be a stranger's, who must be neither told of this person nor pestered.
                let is_alarm = (kind, via) == (NoticeKind::SignInLocked, Via::Mail) && !self.is_verified();
                let contact = self.contact(via).filter(|contact| contact.verified || is_alarm)?;
                (is_on(channel) && (via == Via::Mail || self.mailbox.may_text(kind, now)))
                    .then(|| via.to(&contact.address))
            },
        );
        let queue = |to| AccountEvent::MessageQueued {
            message: Message { to, content: Content::Notice(notice.clone()), useful_until },
        };
        let in_inbox = is_on(Channel::Inbox).then(|| AccountEvent::NoticeIssued { notice: notice.clone() });
        in_inbox
            .into_iter()
            .chain(browsers.map(|session| Recipient::Push(session.id)).chain(addresses).map(queue))
            .collect()
    }
}

#[cfg(test)]
mod tests;
