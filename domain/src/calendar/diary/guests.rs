//! Who is invited, what they answered, and the parties made of occurrences.

use std::collections::BTreeSet;

use chrono::TimeDelta;
use chrono_tz::Tz;
use serde::{Deserialize, Serialize};

use super::{Action, Appointment, Diary, DiaryEvent, MAX_EXCEPTIONS, MAX_RANGE_DAYS};
use crate::{
    AppointmentId, Decision, Invalid, PartyId, Refusal, Time, UserId, account,
    calendar::{Occurrence, OccurrenceId},
    refusal::ensure_room,
    text,
};

pub const MAX_GUESTS: usize = 50;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Invitee {
    User(UserId),
    /// An email address that has no account yet, folded.
    Address(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Reply {
    Awaited,
    Accepted,
    Declined,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Guest {
    pub who: Invitee,
    pub reply: Reply,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Invitation {
    pub organiser: UserId,
    pub reply: Reply,
}

impl Invitee {
    fn checked(&self) -> Result<Self, Invalid> {
        match self {
            Self::User(user) => Ok(Self::User(*user)),
            Self::Address(address) => Ok(Self::Address(text::fold(&account::credentials::email(address)?))),
        }
    }
}

impl Appointment {
    pub(super) fn guest(&self, who: &Invitee) -> Option<&Guest> {
        self.guests.iter().find(|guest| guest.who == *who)
    }

    pub(super) fn has_guest(&self, who: &Invitee) -> bool {
        self.guest(who).is_some()
    }
}

impl Diary {
    /// To the whole series. `owner` is whose diary this is.
    pub fn invite(&self, id: AppointmentId, owner: UserId, invitees: &[Invitee]) -> Decision<DiaryEvent> {
        let mut appointment = self.organised(id)?.clone();
        for who in invitees {
            let who = who.checked()?;
            if who == Invitee::User(owner) {
                return Err(Invalid::new("email", "is your own address").into());
            }
            if !appointment.has_guest(&who) {
                ensure_room(appointment.guests.len(), MAX_GUESTS, "guests")?;
                appointment.guests.push(Guest { who, reply: Reply::Awaited });
            }
        }
        appointment.guests.sort();
        self.commit(Action::ChangeGuests, vec![appointment], vec![])
    }

    pub fn uninvite(&self, id: AppointmentId, who: &Invitee) -> Decision<DiaryEvent> {
        let (mut appointment, who) = (self.organised(id)?.clone(), who.checked()?);
        appointment.guests.retain(|guest| guest.who != who);
        self.commit(Action::ChangeGuests, vec![appointment], vec![])
    }

    /// The invitations in a guest's diary, answered or not.
    pub fn invitations(&self) -> impl Iterator<Item = (&Appointment, Invitation)> {
        self.appointments().filter_map(|appointment| Some((appointment, appointment.invitation?)))
    }

    /// The guest's half of a reply. The organiser's is [`Diary::record_reply`].
    pub fn answer(&self, id: AppointmentId, accept: bool) -> Decision<DiaryEvent> {
        let invitation = self.existing(id)?.invitation.ok_or(Refusal::NotFound("invitation"))?;
        let reply = if accept { Reply::Accepted } else { Reply::Declined };
        let event = DiaryEvent::InvitationAnswered { appointment: id, reply };
        Ok((invitation.reply != reply).then_some(event).into_iter().collect())
    }

    pub fn record_reply(&self, id: AppointmentId, user: UserId, accept: bool) -> Decision<DiaryEvent> {
        let guest = self.appointment(id).and_then(|appointment| appointment.guest(&Invitee::User(user)));
        let guest = guest.ok_or(Refusal::NotFound("invitation"))?;
        let reply = if accept { Reply::Accepted } else { Reply::Declined };
        let event = DiaryEvent::GuestReplied { appointment: id, user, reply };
        Ok((guest.reply != reply).then_some(event).into_iter().collect())
    }

    /// Everyone who is a guest here, or whom an undo could make one again.
    pub fn invitees(&self) -> BTreeSet<&Invitee> {
        let remembered =
            self.edits.iter().flat_map(|edit| edit.changes.values()).flat_map(|change| change.states());
        let guests = self.appointments.values().chain(remembered).flat_map(|appointment| &appointment.guests);
        guests.map(|guest| &guest.who).collect()
    }

    /// The folded addresses among [`Diary::invitees`].
    pub fn pending_addresses(&self) -> BTreeSet<&str> {
        let addresses = self.invitees().into_iter().filter_map(|who| match who {
            Invitee::Address(address) => Some(address.as_str()),
            Invitee::User(_) => None,
        });
        addresses.collect()
    }

    /// `user` has verified `address`, and takes over its invitations.
    pub fn claim_address(&self, address: &str, user: UserId) -> Vec<DiaryEvent> {
        let address = text::fold(address);
        let is_pending = self.pending_addresses().contains(address.as_str());
        is_pending.then_some(DiaryEvent::AddressClaimed { address, user }).into_iter().collect()
    }

    /// The guest's account is being erased.
    pub fn forget_guest(&self, user: UserId) -> Vec<DiaryEvent> {
        let is_known = self.invitees().contains(&Invitee::User(user));
        is_known.then_some(DiaryEvent::GuestForgotten { user }).into_iter().collect()
    }

    pub fn party(&self, occurrence: OccurrenceId) -> Option<PartyId> {
        let series = &self.appointment(occurrence.appointment)?.series;
        if series.parties.is_empty() {
            return None;
        }
        series.parties.get(&series.find(occurrence.slot)?.slot).copied()
    }

    /// The occurrences still to come that have been made parties.
    pub fn with_parties(&self, id: AppointmentId, now: Time, zone: Tz) -> Vec<(PartyId, Occurrence)> {
        let linked = self.appointment(id).filter(|appointment| !appointment.series.parties.is_empty());
        let to = now + TimeDelta::days(MAX_RANGE_DAYS);
        let coming = self.occurrences_of(linked.map(|_| id), now, to, zone).items;
        coming.into_iter().filter_map(|occurrence| Some((self.party(occurrence.id)?, occurrence))).collect()
    }

    /// Records nothing if the occurrence has a party, so ask [`Diary::party`] before making one.
    pub fn link_party(&self, occurrence: OccurrenceId, party: PartyId) -> Decision<DiaryEvent> {
        let series = &self.organised(occurrence.appointment)?.series;
        let slot = series.find(occurrence.slot).ok_or(Refusal::NotFound("occurrence"))?.slot;
        if series.parties.contains_key(&slot) {
            return Ok(vec![]);
        }
        ensure_room(series.parties.len(), MAX_EXCEPTIONS, "parties for one series")?;
        Ok(vec![DiaryEvent::PartyLinked { appointment: occurrence.appointment, slot, party }])
    }

    pub(super) fn inviting<'a>(&'a self, who: &'a Invitee) -> impl Iterator<Item = AppointmentId> + 'a {
        self.appointments().filter(|appointment| appointment.has_guest(who)).map(|appointment| appointment.id)
    }

    pub(super) fn note_reply(&mut self, id: AppointmentId, user: UserId, reply: Reply) {
        let who = Invitee::User(user);
        self.rewrite(
            |appointment| appointment.id == id,
            |appointment| {
                appointment
                    .guests
                    .iter_mut()
                    .filter(|guest| guest.who == who)
                    .for_each(|guest| guest.reply = reply);
            },
        );
    }

    pub(super) fn note_claim(&mut self, address: &str, user: UserId) {
        let (pending, who) = (Invitee::Address(address.to_owned()), Invitee::User(user));
        self.rewrite(
            |appointment| appointment.has_guest(&pending),
            |appointment| {
                appointment.guests.retain(|guest| guest.who != pending);
                if !appointment.has_guest(&who) {
                    appointment.guests.push(Guest { who: who.clone(), reply: Reply::Awaited });
                    appointment.guests.sort();
                }
            },
        );
    }

    pub(super) fn drop_guest(&mut self, user: UserId) {
        let who = Invitee::User(user);
        self.rewrite(
            |appointment| appointment.has_guest(&who),
            |appointment| appointment.guests.retain(|guest| guest.who != who),
        );
    }
}
