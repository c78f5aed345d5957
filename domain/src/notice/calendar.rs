//! Notices about appointments. Inviting guests makes the server write to strangers, so it is rationed.

use serde::{Deserialize, Serialize};

use super::{Content, Message, Notice, Recipient};
use crate::{
    AppointmentId, Refusal, Time, UserId,
    account::{Account, AccountEvent},
    calendar::{
        Occurrence,
        diary::{Invitee, News},
        planning::Reminder,
    },
};

/// Invitations to anyone, and news to those without an account.
const PER_DAY: usize = 100;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AppointmentMention {
    pub id: AppointmentId,
    pub title: String,
    pub start: Time,
    pub all_day: bool,
    pub place: Option<String>,
}

impl From<Occurrence> for AppointmentMention {
    fn from(Occurrence { id, start, all_day, details, .. }: Occurrence) -> Self {
        let place = details.venue.map(|venue| venue.name);
        Self { id: id.appointment, title: details.title, start, all_day, place }
    }
}

impl From<Reminder> for Notice {
    fn from(reminder: Reminder) -> Self {
        let wrap = match reminder {
            Reminder::Morning { .. } => Self::DayAhead,
            Reminder::TimeToLeave { .. } => Self::TimeToLeave,
            Reminder::Missed { .. } => Self::LeaveByMissed,
            Reminder::BreakStarting { .. } => Self::BreakStarting,
            Reminder::PlanBroken { .. } => Self::PlanBroken,
        };
        wrap(Box::new(reminder))
    }
}

impl News {
    pub fn notice(&self, from: UserId, appointment: AppointmentMention) -> Notice {
        match self {
            Self::Invited => Notice::AppointmentInvitation { from, appointment },
            Self::Changed(_) => Notice::AppointmentChanged { from, appointment },
            Self::Cancelled | Self::Uninvited => Notice::AppointmentCancelled { from, appointment },
        }
    }
}

impl Account {
    pub fn ensure_may_invite(&self, guests: usize, now: Time) -> Result<(), Refusal> {
        if !self.is_verified() {
            return Err(Refusal::Unverified);
        }
        match self.mailbox.guests_told.full_until((PER_DAY + 1).saturating_sub(guests).max(1), now) {
            Some(until) => Err(Refusal::TooSoon { retry_after: until - now }),
            None => Ok(()),
        }
    }

    /// The organiser's part in telling a guest who has not accepted. Past the ration, an address is told nothing.
    pub fn tell_guest(&self, guest: &Invitee, notice: &Notice, now: Time) -> Vec<AccountEvent> {
        let counted = AccountEvent::GuestTold {};
        match guest {
            Invitee::User(_) => vec![counted],
            Invitee::Address(address) if self.ensure_may_invite(1, now).is_ok() => {
                let message = Message {
                    to: Recipient::Mail(address.clone()),
                    content: Content::Notice(notice.clone()),
                    useful_until: notice.useful_until(now),
                };
                vec![counted, AccountEvent::MessageQueued { message }]
            }
            _ => Vec::new(),
        }
    }
}
