use uuid::Uuid;
use waymeet_domain::{
    Decision, PartyId, Refusal, Time, UserId,
    account::{AccountEvent, Via},
    party::{Party, PartyEvent, Pin, Plan, ensure_may_enter},
};
use waymeet_eventlog::crypto::random;
use waymeet_projections::world::PARTY_VIEW;

use super::{Done, Draft, Request, execute};
use crate::{app::App, failure::Failure, planning::circumstances};

pub fn random_pin() -> Pin {
    Pin::from_random(u64::from_le_bytes(random()))
}

pub(super) fn enter(
    draft: &mut Draft<'_>,
    user: UserId,
    party: PartyId,
    events: Vec<PartyEvent>,
) -> Result<(), Refusal> {
    if !events.is_empty() {
        ensure_may_enter(draft.world.parties.of(user), draft.now)?;
        draft.write_party(party, events);
        draft.write_account(user, [AccountEvent::PartyEntered { party }]);
    }
    Ok(())
}

impl Request<'_> {
    pub async fn create_party(&self, plan: Plan) -> Result<Done<PartyId>, Failure> {
        let (user, party) = (self.caller.user, PartyId(Uuid::new_v4()));
        self.execute(|draft| {
            enter(draft, user, party, Party::create(party, user, plan.clone(), random_pin(), draft.now)?)?;
            Ok(party)
        })
        .await
    }

    /// A wrong guess is written to the guesser's account before it is answered, so guesses sent at the
    /// same time, or to different nodes, all count.
    pub async fn join_party(&self, pin: Pin) -> Result<Done<PartyId>, Failure> {
        let user = self.caller.user;
        let joined = self.execute(|draft| {
            draft.rely_on(PARTY_VIEW);
            draft.account(user)?.ensure_may_guess_pin(draft.now)?;
            match draft.world.parties.with_pin(pin).map(|party| (party.id, party.join(user, pin, draft.now)))
            {
                None | Some((_, Err(Refusal::UnknownPin))) => {
                    draft.write_account(user, [AccountEvent::WrongPinTried {}]);
                    Ok(None)
                }
                Some((party, decision)) => {
                    enter(draft, user, party, decision?)?;
                    Ok(Some(party))
                }
            }
        });
        let joined = joined.await?;
        let party = joined.outcome.ok_or(Refusal::UnknownPin)?;
        Ok(joined.map(|_| party))
    }

    pub async fn invite(&self, party: PartyId, email: &str) -> Result<Done<()>, Failure> {
        self.execute(|draft| {
            let holder = draft.world.people.holding(Via::Mail.claim(email)).map(|person| &person.account);
            for (user, events) in
                draft.account(self.caller.user)?.invite(draft.party(party)?, email, holder, draft.now)?
            {
                draft.write_account(user, events);
            }
            Ok(())
        })
        .await
    }

    pub async fn choose_trip(&self, id: PartyId, option: &str) -> Result<Done<()>, Failure> {
        let user = self.caller.user;
        self.execute(|draft| {
            let party = draft.party(id)?;
            let (member, own) =
                (party.member(user)?, circumstances(draft.world, user).ok_or(Failure::Unauthorized)?);
            let asked = party.trip_ask(member, own, draft.now).ok_or(Refusal::NotFound("trip"))?;
            let itinerary = self.app.seals.open_offer(user, option)?.itinerary;
            draft.write_party(id, party.choose_trip(&asked, itinerary, draft.now)?);
            Ok(())
        })
        .await
    }

    /// A command on one party, decided for the caller at the present time.
    pub async fn change_party(
        &self,
        party: PartyId,
        decide: impl Fn(&Party, UserId, Time) -> Decision<PartyEvent>,
    ) -> Result<Done<PartyId>, Failure> {
        self.execute(|draft| {
            draft.write_party(party, decide(draft.party(party)?, self.caller.user, draft.now)?);
            Ok(party)
        })
        .await
    }
}

/// Reminds the party, says who is late, expires its PIN, ends it or erases it.
pub fn do_what_is_due(draft: &mut Draft<'_>, party: PartyId) {
    while let Some(event) = draft.party_so_far(party).and_then(|party| party.due(draft.now)) {
        draft.write_party(party, [event]);
    }
}

pub async fn expire(app: &App, party: PartyId) -> Result<Done<()>, Failure> {
    execute(app, None, |draft| {
        do_what_is_due(draft, party);
        Ok(())
    })
    .await
}
