//! Inviting someone to a party by email. It makes the server write to strangers, so it is rationed.

use serde::{Deserialize, Serialize};

use super::{Content, Message, Notice, PartyMention, Recipient};
use crate::{
    Refusal, Time, UserId,
    account::{Account, AccountEvent, Via, credentials},
    party::{Party, Pin},
};

const PER_DAY: usize = 30;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Invitation {
    pub from: UserId,
    pub party: PartyMention,
    pub pin: Pin,
    pub pin_expires_at: Time,
}

impl Account {
    /// Gives the events for each account concerned. `holder` is whoever has that address here. If they have
    /// verified it they get a notice, under their own switches; otherwise a plain mail goes out.
    pub fn invite(
        &self,
        party: &Party,
        email: &str,
        holder: Option<&Account>,
        now: Time,
    ) -> Result<Vec<(UserId, Vec<AccountEvent>)>, Refusal> {
        party.member(self.id)?;
        let email = credentials::email(email)?;
        if !self.is_verified() {
            return Err(Refusal::Unverified);
        }
        let (pin, pin_expires_at) = party.open_pin(now).ok_or(if party.is_active(now) {
            Refusal::PinExpired
        } else {
            Refusal::PartyEnded
        })?;
        if let Some(until) = self.mailbox.invitations_sent.full_until(PER_DAY, now) {
            return Err(Refusal::TooSoon { retry_after: until - now });
        }
        let notice = Notice::PartyInvitation(Invitation {
            from: self.id,
            party: party.mention(),
            pin,
            pin_expires_at,
        });
        let delivery = match holder.filter(|holder| holder.has_verified(Via::Mail)) {
            Some(holder) => (holder.id, holder.notify(&notice, now)),
            None => {
                let message = Message {
                    to: Recipient::Mail(email),
                    content: Content::Notice(notice),
                    useful_until: pin_expires_at,
                };
                (self.id, vec![AccountEvent::MessageQueued { message }])
            }
        };
        Ok(vec![(self.id, vec![AccountEvent::InvitationSent { party: party.id }]), delivery])
    }
}
