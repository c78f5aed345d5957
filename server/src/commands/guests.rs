//! What follows from a diary for other people: their copies, their notices, and parties.

use uuid::Uuid;
use waymeet_domain::{
    AppointmentId, PartyId, Refusal, UserId,
    account::Via,
    calendar::{
        Calendar, OccurrenceId,
        diary::{Delivery, Diary, DiaryEvent, Invitee, Reply},
    },
    notice::{AppointmentMention, Invitation, Notice},
    party::{Party, PlanChange},
};

use super::{
    Done, Draft, Request,
    calendar::Warned,
    party::{enter, random_pin},
};
use crate::{failure::Failure, wire::agenda::Warning};

impl Draft<'_> {
    /// Guests' copies and notices, and the parties made of its appointments, follow with it.
    pub fn write_diary(&mut self, user: UserId, events: Vec<DiaryEvent>) {
        if events.is_empty() {
            return;
        }
        let before = self.ledger::<Diary>(user).clone();
        self.write::<Diary>(user, events.iter().cloned());
        for delivery in Diary::deliveries(user, &before, self.ledger(user), &events) {
            let mention = self.mention(self.ledger(user), user, delivery.appointment);
            let mention = mention.or_else(|| self.mention(&before, user, delivery.appointment));
            self.deliver(user, delivery, mention);
        }
        self.move_parties(user, &before, &events);
    }

    /// Takes the person's appointments out of their guests' diaries. A notice would keep the title, so none is sent.
    pub(super) fn bid_guests_farewell(&mut self, user: UserId) {
        let farewells = self.ledger::<Diary>(user).farewells(user);
        farewells.into_iter().for_each(|delivery| self.deliver(user, delivery, None));
    }

    fn mention(&self, diary: &Diary, owner: UserId, id: AppointmentId) -> Option<AppointmentMention> {
        Some(
            diary
                .representative(diary.appointment(id)?, self.now, self.account(owner).ok()?.time_zone)
                .into(),
        )
    }

    fn deliver(
        &mut self,
        from: UserId,
        Delivery { to, event, news, has_accepted, .. }: Delivery,
        mention: Option<AppointmentMention>,
    ) {
        let notice = news.zip(mention).map(|(news, mention)| news.notice(from, mention));
        // Those who have not said yes hear only as much as the organiser's ration allows.
        let may_invite =
            self.account(from).is_ok_and(|organiser| organiser.ensure_may_invite(1, self.now).is_ok());
        let notice = notice.filter(|_| has_accepted || may_invite);
        if let Some(notice) = notice.as_ref().filter(|_| !has_accepted) {
            _ = self.decide(from, |organiser, now| Ok(organiser.tell_guest(&to, notice, now)));
        }
        if let Invitee::User(guest) = to
            && self.account(guest).is_ok()
        {
            self.write::<Diary>(guest, event);
            notice.into_iter().for_each(|notice| self.notify(guest, &notice));
        }
    }

    /// As far as the organiser still leads them.
    fn move_parties(&mut self, user: UserId, before: &Diary, events: &[DiaryEvent]) {
        let Ok(zone) = self.account(user).map(|account| account.time_zone) else { return };
        // An edit of this and later occurrences moves their parties to another series.
        let (touched, now) = (before.touched(events), self.now);
        let parties_in =
            |diary: &Diary| Vec::from_iter(touched.iter().flat_map(|id| diary.with_parties(*id, now, zone)));
        let after = parties_in(self.ledger(user));
        for (party, was) in parties_in(before) {
            let Some((_, is)) = after.iter().find(|(other, _)| *other == party) else { continue };
            let Some(plan) = is.party_plan().ok().filter(|plan| was.party_plan().as_ref() != Ok(plan)) else {
                continue;
            };
            let change = PlanChange {
                name: Some(plan.name),
                destination: Some(plan.destination),
                destination_name: Some(plan.destination_name),
                arrive_by: Some(plan.arrive_by),
            };
            let events = self.party(party).and_then(|current| current.change_plan(user, change, self.now));
            self.write_party(party, events.unwrap_or_default());
        }
    }

    fn make_party(&mut self, user: UserId, occurrence: OccurrenceId, party: PartyId) -> Result<(), Refusal> {
        let diary = self.world.ledger::<Diary>(user);
        let linked = diary.link_party(occurrence, party)?;
        let shown = diary
            .occurrence(occurrence, self.account(user)?.time_zone)
            .ok_or(Refusal::NotFound("appointment"))?;
        let created = Party::create(party, user, shown.party_plan()?, random_pin(), self.now)?;
        enter(self, user, party, created)?;
        self.write_diary(user, linked);
        // Joining shares a location, so guests are asked and not entered.
        let invitation = self.party_so_far(party).and_then(|made| {
            let (pin, pin_expires_at) = made.open_pin(self.now)?;
            Some(Notice::PartyInvitation(Invitation {
                from: user,
                party: made.mention(),
                pin,
                pin_expires_at,
            }))
        });
        let guests =
            diary.appointment(occurrence.appointment).into_iter().flat_map(|appointment| &appointment.guests);
        for guest in guests.filter(|guest| guest.reply != Reply::Declined) {
            if let (Invitee::User(guest), Some(invitation)) = (&guest.who, &invitation) {
                self.notify(*guest, invitation);
            }
        }
        Ok(())
    }
}

impl Request<'_> {
    pub async fn invite_guests(&self, id: AppointmentId, emails: &[String]) -> Result<Done<()>, Failure> {
        let user = self.caller.user;
        self.execute(|draft| {
            let invitee = |email: &String| {
                let holder = draft.world.people.holding(Via::Mail.claim(email)).map(|person| &person.account);
                match holder.filter(|account| account.has_verified(Via::Mail)) {
                    Some(account) => Invitee::User(account.id),
                    None => Invitee::Address(email.clone()),
                }
            };
            let invitees: Vec<_> = emails.iter().map(invitee).collect();
            let events = draft.ledger::<Diary>(user).invite(id, user, &invitees)?;
            draft.account(user)?.ensure_may_invite(invitees.len(), draft.now)?;
            draft.write_diary(user, events);
            Ok(())
        })
        .await
    }

    pub async fn answer_invitation(
        &self,
        id: AppointmentId,
        accept: bool,
        warned: Warned,
    ) -> Result<Done<Vec<Warning>>, Failure> {
        let user = self.caller.user;
        let tell_organiser = |draft: &mut Draft<'_>| {
            let invitation = draft.ledger::<Diary>(user).appointment(id).and_then(|copy| copy.invitation);
            let organiser = invitation.ok_or(Refusal::NotFound("invitation"))?.organiser;
            let events = draft.ledger::<Diary>(organiser).record_reply(id, user, accept)?;
            if let Some(appointment) =
                draft.mention(draft.ledger(organiser), organiser, id).filter(|_| !events.is_empty())
            {
                draft.notify(organiser, &Notice::AppointmentReply { user, appointment, accepted: accept });
            }
            draft.write::<Diary>(organiser, events);
            Ok(())
        };
        let answer = move |calendar: Calendar<'_>| Ok((calendar.diary.answer(id, accept)?, ()));
        Ok(self.change_diary_and(warned, answer, tell_organiser).await?.map(|((), warnings)| warnings))
    }

    /// The organiser makes the party. Once there is one, whoever has the appointment joins it.
    pub async fn gather_for(&self, occurrence: OccurrenceId) -> Result<Done<PartyId>, Failure> {
        let (user, new) = (self.caller.user, PartyId(Uuid::new_v4()));
        self.execute(|draft| {
            let Some(id) = draft.ledger::<Diary>(user).party(occurrence) else {
                return Ok(draft.make_party(user, occurrence, new).map(|()| new)?);
            };
            let party =
                draft.party(id).ok().filter(|party| party.is_active(draft.now)).ok_or(Refusal::PartyEnded)?;
            if party.member(user).is_err() {
                enter(draft, user, id, party.join_as_guest(user, draft.now)?)?;
            }
            Ok(id)
        })
        .await
    }
}
