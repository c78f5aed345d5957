//! A trip for every member of every party.

use std::sync::Arc;

use futures_util::{StreamExt, TryStreamExt, stream};
use waymeet_domain::{
    PartyId, Time, UserId,
    journey::{Course, Itinerary, Traveller},
    party::{Circumstances, Member, Party, PartyEvent, TripAsk},
};
use waymeet_projections::world::{Kept, World};
use waymeet_routing::{Answer, Query};

use super::{Extras, Verdict, may_be_upset, search, verdicts};
use crate::{app::App, commands, failure::Failure, share::Share};

/// The rest wait for the next look, so that a crowd of new parties leaves room for everything else.
const PARTIES_PER_LOOK: usize = 24;
const PARTIES_AT_ONCE: usize = 4;

pub fn circumstances(world: &World, user: UserId) -> Option<Circumstances<'_>> {
    let person = world.people.get(user)?;
    let means = &world.ledger::<Traveller>(user).means;
    Some(Circumstances { location: person.whereabouts.marker.location(), home: person.account.home, means })
}

/// The ways that there is still time for, best first.
pub async fn options_for(app: &App, asked: &TripAsk, count: usize) -> Result<Answer, Failure> {
    let mut reason = None;
    for ask in asked.searches(app.clock.now()) {
        let mut answer =
            search(app, Query { max_options: count, ..(&ask).into() }, Extras::of(&ask.means)).await?;
        answer.itineraries.retain(|option| TripAsk::can_take(option, app.clock.now()));
        if !answer.itineraries.is_empty() {
            return Ok(answer);
        }
        reason = reason.or(answer.reason);
    }
    Ok(Answer { itineraries: Vec::new(), reason })
}

async fn plan(app: &App, party: PartyId, asks: Vec<TripAsk>) -> Result<(), Failure> {
    let mut found: Vec<(TripAsk, Option<Itinerary>)> = Vec::new();
    for asked in asks {
        let best = options_for(app, &asked, 1).await?.itineraries.into_iter().next();
        found.push((asked, best));
    }
    let record = commands::act(app, |draft| {
        let Ok(current) = draft.party(party) else { return Ok(()) };
        let now = draft.now;
        draft.write_party(
            party,
            found.iter().flat_map(|(asked, best)| current.record_trip(asked, best.clone(), now)),
        );
        commands::party::do_what_is_due(draft, party);
        Ok(())
    });
    record.await.map(drop)
}

fn asks_due(world: &World, party: &Party, now: Time) -> Vec<TripAsk> {
    let ask = |member: &Member| {
        let own = circumstances(world, member.user)?;
        party.needs_trip(member, own, now).then(|| party.trip_ask(member, own, now))?
    };
    party.members.iter().filter_map(ask).collect()
}

pub async fn plan_due(app: &App, share: &Share) -> Result<(), Failure> {
    app.ensure_running(Traveller::VIEW)?;
    let due: Vec<_> = {
        let (world, now) = (app.live.world(), app.clock.now());
        let active = world
            .parties
            .iter()
            .map(|entry| &entry.party)
            .filter(|party| party.is_active(now) && share.has(party.id));
        // Those who have waited longest go first, so that no party is starved by others.
        let mut due: Vec<_> =
            active.filter(|party| party.wants_trips(|user| circumstances(&world, user), now)).collect();
        due.sort_by_cached_key(|party| party.last_planned_at());
        due.into_iter().take(PARTIES_PER_LOOK).map(|party| (party.id, asks_due(&world, party, now))).collect()
    };
    stream::iter(due)
        .map(Ok)
        .try_for_each_concurrent(PARTIES_AT_ONCE, |(party, asks)| plan(app, party, asks))
        .await
}

fn course_of(member: &Member) -> Option<&Course> {
    member.footprint.trip.as_ref().filter(|_| member.footprint.arrived_at.is_none())?.course.as_ref()
}

pub async fn retime(app: &App, share: &Share) -> Result<(), Failure> {
    app.ensure_running(Traveller::VIEW)?;
    let courses = {
        let (world, now) = (app.live.world(), app.clock.now());
        let active = world
            .parties
            .iter()
            .map(|entry| &entry.party)
            .filter(|party| party.is_active(now) && share.has(party.id));
        let members = active.flat_map(|party| party.members.iter().map(|member| (party.id, member)));
        let riding = members.filter_map(|(party, member)| {
            Some(((party, member.user), course_of(member).filter(|course| may_be_upset(course))?.clone()))
        });
        riding.collect()
    };
    let verdicts = stream::iter(verdicts(app, courses).await?).map(Ok);
    verdicts
        .try_for_each_concurrent(PARTIES_AT_ONCE, |(who, course, verdict)| revise(app, who, course, verdict))
        .await
}

async fn revise(
    app: &App,
    (party, user): (PartyId, UserId),
    course: Course,
    verdict: Verdict,
) -> Result<(), Failure> {
    let still_on_it = |current: &Party| {
        current.member(user).ok().and_then(course_of).is_some_and(|now| now.planned_at == course.planned_at)
    };
    let (retimed, asked) = {
        let world = app.live.world();
        let Some(current) =
            world.parties.get(party).map(|entry| &entry.party).filter(|party| still_on_it(party))
        else {
            return Ok(());
        };
        match verdict {
            Verdict::Retimed(itinerary) if !current.is_worth_replacing(&course, &itinerary) => {
                (Some(Arc::new(itinerary)), None)
            }
            _ => {
                let own = current.member(user).ok().zip(circumstances(&world, user));
                (None, own.and_then(|(member, own)| current.trip_ask(member, own, app.clock.now())))
            }
        }
    };
    let Some(itinerary) = retimed else { return plan(app, party, Vec::from_iter(asked)).await };
    let record = commands::act(app, |draft| {
        if draft.party(party).is_ok_and(still_on_it) {
            draft.write_party(party, [PartyEvent::TripRetimed { user, itinerary: itinerary.clone() }]);
            commands::party::do_what_is_due(draft, party);
        }
        Ok(())
    });
    record.await.map(drop)
}
