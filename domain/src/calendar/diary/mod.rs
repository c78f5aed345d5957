//! Appointments, their recurrence and their guests.

mod agenda;
mod appointment;
mod commands;
mod deliveries;
mod details;
mod event;
mod guests;
mod history;
mod import;
mod places;
mod revise;
mod rule;
mod search;
mod series;
mod span;
mod subscriptions;
#[cfg(test)]
mod tests;
mod undo;

use std::{
    collections::{BTreeMap, BTreeSet, VecDeque},
    sync::Arc,
};

use serde::{Deserialize, Serialize};

pub use self::{
    agenda::{MAX_OCCURRENCES, MAX_RANGE_DAYS, Occurrences},
    appointment::Appointment,
    commands::{Draft, MAX_APPOINTMENTS, MAX_DIARY_BYTES, Scope},
    deliveries::{Delivery, MAX_INVITATIONS, News},
    details::{MAX_NOTES_CHARS, MAX_PASSENGERS, MAX_PLACE_CHARS, MAX_TITLE_CHARS},
    event::DiaryEvent,
    guests::{Guest, Invitation, Invitee, MAX_GUESTS, Reply},
    history::{Action, ChangeSummary, EditId, EditSummary, Effect, MAX_EDITS},
    import::{FEED_UID_SUFFIX, ImportCounts, Imported, Origin, Source, TRIP_UID_PREFIX},
    places::{Candidate, MAX_CANDIDATES, MAX_PLACES, Place, Verdict, judge},
    rule::{Budget, Rule},
    search::MAX_MATCHES,
    series::{Instance, MAX_EXCEPTIONS, Repeat, Series},
    span::{Clock, Span, instant},
    subscriptions::{MAX_SUBSCRIPTIONS, Subscription, subscription_url},
    undo::Field,
};
use self::{history::Edit, places::NamedPlace};
use crate::{AppointmentId, Ledger, Refusal, SubscriptionId, Time, account::SecretHash};

/// One person's appointments.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Diary {
    appointments: BTreeMap<AppointmentId, Arc<Appointment>>,
    /// Oldest first.
    edits: VecDeque<Arc<Edit>>,
    /// By [`places::key`]. Points are filled in on reading, so geocoding changes no appointment.
    places: Arc<BTreeMap<String, NamedPlace>>,
    subscriptions: BTreeMap<SubscriptionId, Subscription>,
    /// What the user deleted from a subscription, so that the next fetch does not bring it back.
    dismissed: Arc<BTreeSet<(SubscriptionId, uuid::Uuid)>>,
    feed_secret: Option<SecretHash>,
}

impl Diary {
    /// As stored: its venue has a point only if one was given with it. See [`Diary::located`].
    pub fn appointment(&self, id: AppointmentId) -> Option<&Appointment> {
        self.appointments.get(&id).map(Arc::as_ref)
    }

    pub fn appointments(&self) -> impl Iterator<Item = &Appointment> {
        self.appointments.values().map(Arc::as_ref)
    }

    /// The appointments whose occurrences or guests `events` may change. Ask before or after applying them.
    pub fn touched(&self, events: &[DiaryEvent]) -> BTreeSet<AppointmentId> {
        let mut ids = BTreeSet::new();
        let mut place_keys = BTreeSet::new();
        for event in events {
            match event {
                DiaryEvent::Edited { put, removed, .. } => {
                    ids.extend(put.iter().map(|appointment| appointment.id).chain(removed.iter().copied()));
                }
                DiaryEvent::GuestReplied { appointment, .. }
                | DiaryEvent::PartyLinked { appointment, .. }
                | DiaryEvent::InvitationReceived { appointment, .. }
                | DiaryEvent::InvitationAnswered { appointment, .. }
                | DiaryEvent::InvitationWithdrawn { appointment, .. } => {
                    ids.insert(*appointment);
                }
                DiaryEvent::AddressClaimed { user, address } => {
                    ids.extend(self.inviting(&Invitee::Address(address.clone())));
                    ids.extend(self.inviting(&Invitee::User(*user)));
                }
                DiaryEvent::GuestForgotten { user } => ids.extend(self.inviting(&Invitee::User(*user))),
                DiaryEvent::PlaceSettled { name, .. } => {
                    place_keys.insert(places::key(name));
                }
                DiaryEvent::PlaceForgotten { .. }
                | DiaryEvent::Subscribed { .. }
                | DiaryEvent::Fetched { .. }
                | DiaryEvent::Unsubscribed { .. }
                | DiaryEvent::FeedPublished { .. }
                | DiaryEvent::FeedRevoked {} => {}
            }
        }
        if !place_keys.is_empty() {
            let is_there = |appointment: &&Appointment| {
                appointment.series.bare_venues().any(|name| place_keys.contains(&places::key(name)))
            };
            ids.extend(self.appointments().filter(is_there).map(|appointment| appointment.id));
        }
        ids
    }

    fn existing(&self, id: AppointmentId) -> Result<&Appointment, Refusal> {
        self.appointment(id).ok_or(Refusal::NotFound("appointment"))
    }

    fn organised(&self, id: AppointmentId) -> Result<&Appointment, Refusal> {
        Some(self.existing(id)?).filter(|found| found.invitation.is_none()).ok_or(Refusal::NotOrganiser)
    }

    fn appointment_mut(&mut self, id: AppointmentId) -> Option<&mut Appointment> {
        self.appointments.get_mut(&id).map(Arc::make_mut)
    }
}

impl Ledger for Diary {
    type Event = DiaryEvent;

    fn apply(&mut self, event: &DiaryEvent, at: Time) {
        match event {
            DiaryEvent::Edited { edit, action, put, removed } => {
                self.record(*edit, *action, put, removed, at)
            }
            DiaryEvent::GuestReplied { appointment, user, reply } => {
                self.note_reply(*appointment, *user, *reply);
            }
            DiaryEvent::AddressClaimed { address, user } => self.note_claim(address, *user),
            DiaryEvent::GuestForgotten { user } => self.drop_guest(*user),
            DiaryEvent::PartyLinked { appointment, slot, party } => {
                if let Some(appointment) = self.appointment_mut(*appointment) {
                    appointment.series.parties.insert(*slot, *party);
                }
            }
            DiaryEvent::InvitationReceived { appointment, invitation, series, continues } => {
                self.receive(*appointment, *invitation, series, *continues, at);
            }
            DiaryEvent::InvitationAnswered { appointment, reply } => {
                let invitation = self.appointment_mut(*appointment).and_then(|copy| copy.invitation.as_mut());
                if let Some(invitation) = invitation {
                    invitation.reply = *reply;
                }
            }
            DiaryEvent::InvitationWithdrawn { appointment, organiser } => {
                self.withdraw(*appointment, *organiser)
            }
            DiaryEvent::PlaceSettled { name, place } => {
                let named = NamedPlace { name: name.clone(), place: place.clone() };
                Arc::make_mut(&mut self.places).insert(places::key(name), named);
            }
            DiaryEvent::PlaceForgotten { name } => {
                Arc::make_mut(&mut self.places).remove(&places::key(name));
            }
            DiaryEvent::Subscribed { id, url, name } => {
                let (url, name) = (url.clone(), name.clone());
                let subscription = Subscription { id: *id, url, name, last_success: None, problem: None };
                self.subscriptions.insert(*id, subscription);
            }
            DiaryEvent::Fetched { id, problem } => {
                if let Some(subscription) = self.subscriptions.get_mut(id) {
                    subscription.problem.clone_from(problem);
                    if problem.is_none() {
                        subscription.last_success = Some(at);
                    }
                }
            }
            DiaryEvent::Unsubscribed { id } => {
                self.subscriptions.remove(id);
                Arc::make_mut(&mut self.dismissed).retain(|(subscription, _)| subscription != id);
            }
            DiaryEvent::FeedPublished { secret } => self.feed_secret = Some(*secret),
            DiaryEvent::FeedRevoked {} => self.feed_secret = None,
        }
    }
}
