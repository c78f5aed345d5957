//! Keeping guests' diaries in step with the organiser's.

use std::sync::Arc;

use super::{
    Action, Appointment, Diary, DiaryEvent, EditId, Field, Guest, Invitation, Invitee, Reply, Series,
    details, undo,
};
use crate::{AppointmentId, Time, UserId, calendar::Details};

/// In one diary. Beyond it, a declined one makes room, or else the oldest that is over. Failing that, a new
/// one is not kept.
pub const MAX_INVITATIONS: usize = 2000;
/// So that one organiser cannot crowd out the others.
const MAX_FROM_ONE_ORGANISER: usize = 500;
const MAX_INVITATION_BYTES: usize = 16 << 20;
/// Of a series with guests, since each of them gets a copy.
pub(super) const MAX_SHARED_BYTES: usize = 256 << 10;

/// What one guest gets from a change to one appointment.
#[derive(Clone, Debug, PartialEq)]
pub struct Delivery {
    pub to: Invitee,
    pub has_accepted: bool,
    pub appointment: AppointmentId,
    /// As guests see it: now, or last if it is gone.
    pub series: Arc<Series>,
    /// For the guest's diary. An address has none.
    pub event: Option<DiaryEvent>,
    /// `None` when it is not worth telling them.
    pub news: Option<News>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum News {
    Invited,
    Changed(Vec<Field>),
    Cancelled,
    Uninvited,
}

/// A place that has only now been found on the map is no news.
fn news_of_change(old: &Series, new: &Series) -> Option<News> {
    let unlocated = |series: &Series| {
        let mut series = series.clone();
        series.all_details_mut().flat_map(details::venues_mut).for_each(|venue| venue.point = None);
        series
    };
    let point = |series: &Series| series.details.venue.as_ref()?.point;
    let mut fields = undo::series_differences(&unlocated(old), &unlocated(new));
    if point(old).is_some() && point(old) != point(new) && !fields.contains(&Field::Place) {
        fields.push(Field::Place);
    }
    (!fields.is_empty()).then_some(News::Changed(fields))
}

impl Diary {
    /// What follows for guests from `events`, which took `organiser`'s diary from `before` to `after`.
    pub fn deliveries(
        organiser: UserId,
        before: &Self,
        after: &Self,
        events: &[DiaryEvent],
    ) -> Vec<Delivery> {
        let mut deliveries = vec![];
        for id in after.touched(events) {
            let (old, new) = (before.shared(id), after.shared(id));
            if let Some((appointment, series)) = &new {
                let split_from =
                    appointment.continues.and_then(|id| before.appointment(id)).filter(|_| old.is_none());
                for guest in &appointment.guests {
                    let news = match old.as_ref().filter(|(old, _)| old.has_guest(&guest.who)) {
                        Some((_, known)) if known == series => continue,
                        Some((_, known)) => {
                            news_of_change(known, series).filter(|_| guest.reply != Reply::Declined)
                        }
                        // They are told that the earlier part changed.
                        None if split_from.is_some_and(|earlier| earlier.has_guest(&guest.who)) => None,
                        None => Some(News::Invited),
                    };
                    let event = DiaryEvent::InvitationReceived {
                        appointment: id,
                        invitation: Invitation { organiser, reply: guest.reply },
                        series: Arc::clone(series),
                        continues: appointment.continues,
                    };
                    deliveries.push(Delivery::new(guest, id, series, event, news));
                }
            }
            let Some((appointment, series)) = &old else { continue };
            let remains = |who: &Invitee| new.as_ref().is_some_and(|(new, _)| new.has_guest(who));
            for guest in appointment.guests.iter().filter(|guest| !remains(&guest.who)) {
                let is_accounted_for = |event: &DiaryEvent| match (event, &guest.who) {
                    (DiaryEvent::AddressClaimed { address, .. }, Invitee::Address(own)) => address == own,
                    (DiaryEvent::GuestForgotten { user }, Invitee::User(own)) => user == own,
                    _ => false,
                };
                if !events.iter().any(is_accounted_for) {
                    let news =
                        if after.appointment(id).is_some() { News::Uninvited } else { News::Cancelled };
                    let event = DiaryEvent::InvitationWithdrawn { appointment: id, organiser };
                    let news = (guest.reply != Reply::Declined).then_some(news);
                    deliveries.push(Delivery::new(guest, id, series, event, news));
                }
            }
        }
        // An organiser may verify an address that they had invited.
        deliveries.retain(|delivery| delivery.to != Invitee::User(organiser));
        deliveries
    }

    /// Cancels everything for every guest, when `organiser`'s account is being erased.
    pub fn farewells(&self, organiser: UserId) -> Vec<Delivery> {
        let removed = self.appointments.keys().copied().collect();
        let event = DiaryEvent::Edited { edit: EditId(0), action: Action::Delete, put: vec![], removed };
        Self::deliveries(organiser, self, &Self::default(), &[event])
    }

    /// An appointment that has guests, and what they see of it.
    fn shared(&self, id: AppointmentId) -> Option<(&Appointment, Arc<Series>)> {
        let appointment = self.appointment(id).filter(|appointment| !appointment.guests.is_empty())?;
        let mut series = appointment.series.clone();
        for details in series.all_details_mut() {
            *details = details::with_personal(&self.located(details), &Details::default());
        }
        // Drops the overrides that were only the organiser's own business.
        series.drop_idle_overrides();
        Some((appointment, Arc::new(series)))
    }

    /// Clients choose ids, so an organiser may name one that is the guest's own or a third person's.
    fn copy_from(&self, id: AppointmentId, organiser: UserId) -> Option<&Appointment> {
        self.appointment(id).filter(|copy| copy.invitation.is_some_and(|sent| sent.organiser == organiser))
    }

    pub(super) fn receive(
        &mut self,
        id: AppointmentId,
        invitation: Invitation,
        series: &Series,
        continues: Option<AppointmentId>,
        now: Time,
    ) {
        let is_new = self.copy_from(id, invitation.organiser).is_none();
        if is_new
            && (self.last_version(id).is_some() || !self.make_room_for_invitation(invitation.organiser, now))
        {
            return;
        }
        let mut copy =
            Appointment { invitation: Some(invitation), continues, ..Appointment::new(id, series.clone()) };
        if let Some(own) =
            [id].into_iter().chain(continues).find_map(|id| self.copy_from(id, invitation.organiser))
        {
            copy.series.keep_personal(&own.series);
        }
        if let Some(old) = self.appointment(id) {
            copy.version =
                old.version.saturating_add(news_of_change(&old.series, &copy.series).is_some().into());
        }
        self.appointments.insert(id, Arc::new(copy));
    }

    fn make_room_for_invitation(&mut self, from: UserId, now: Time) -> bool {
        let has_their_share =
            self.invitations().filter(|(_, sent)| sent.organiser == from).count() >= MAX_FROM_ONE_ORGANISER;
        let bytes: usize = self.invitations().map(|(copy, _)| copy.bytes()).sum();
        if !has_their_share && self.invitations().count() < MAX_INVITATIONS && bytes < MAX_INVITATION_BYTES {
            return true;
        }
        let is_over = |series: &Series| series.repeat.is_none() && series.span.times(chrono_tz::UTC).1 < now;
        let spare = self
            .invitations()
            .filter(|(_, invitation)| !has_their_share || invitation.organiser == from)
            .filter(|(copy, invitation)| invitation.reply == Reply::Declined || is_over(&copy.series))
            .min_by_key(|(copy, invitation)| (invitation.reply != Reply::Declined, copy.series.span.start()))
            .map(|(copy, invitation)| (copy.id, invitation.organiser));
        if let Some((id, organiser)) = spare {
            self.withdraw(id, organiser);
        }
        spare.is_some()
    }

    pub(super) fn withdraw(&mut self, id: AppointmentId, organiser: UserId) {
        if self.copy_from(id, organiser).is_some() {
            self.appointments.remove(&id);
            self.forget_history_of(id);
        }
    }
}

impl Delivery {
    fn new(
        guest: &Guest,
        id: AppointmentId,
        series: &Arc<Series>,
        event: DiaryEvent,
        news: Option<News>,
    ) -> Self {
        let event = matches!(guest.who, Invitee::User(_)).then_some(event);
        let has_accepted = guest.reply == Reply::Accepted;
        Self { to: guest.who.clone(), has_accepted, appointment: id, series: Arc::clone(series), event, news }
    }
}
