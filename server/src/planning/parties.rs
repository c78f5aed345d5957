//! A trip for every member of every party.

use std::{sync::Arc, time::Duration};

use futures_util::{StreamExt, TryStreamExt, stream};
use tokio::time::{Instant, sleep, sleep_until};
use waymeet_domain::{
    PartyId, Time, UserId,
    journey::{Course, Itinerary, Traveller},
    party::{Circumstances, Member, Party, PartyEvent, TripAsk},
};
use waymeet_projections::world::{Kept, World};
use waymeet_routing::{Answer, Query};

use super::{Extras, LOOK_INTERVAL, Verdict, may_be_upset, search, verdicts};
use crate::{app::App, commands, failure::Failure, share::Share};

/// The rest wait for the next turn, so that a crowd of new parties leaves room for everything else.
const PARTIES_PER_TURN: usize = 6;
const PARTIES_PER_SWEEP: usize = 20 * PARTIES_PER_TURN;
/// Asking every party whether it needs planning takes no more than this part of a core.
const SWEEP_REST_FACTOR: u32 = 200;
/// Recording is slow when the node or the log is busy, and then planning gives way to updates.
const RECORDING_REST_FACTOR: u32 = 4;
const LONGEST_REST: Duration = Duration::from_secs(2);
/// A plan that has been found waits no longer than this for others.
const GATHERING: Duration = Duration::from_millis(50);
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

/// The best way for each member who was asked about.
type Found = (PartyId, Vec<(TripAsk, Option<Itinerary>)>);

async fn find_trips(app: &App, party: PartyId, asks: Vec<TripAsk>) -> Result<Found, Failure> {
    let mut found = Vec::new();
    for asked in asks {
        let best = options_for(app, &asked, 1).await?.itineraries.into_iter().next();
        found.push((asked, best));
    }
    Ok((party, found))
}

async fn record_trips(app: &App, found: &[Found]) -> Result<(), Failure> {
    let record = commands::act(app, |draft| {
        for (party, trips) in found {
            let (Ok(current), now) = (draft.party(*party), draft.now) else { continue };
            draft.write_party(
                *party,
                trips.iter().flat_map(|(asked, best)| current.record_trip(asked, best.clone(), now)),
            );
            commands::party::do_what_is_due(draft, *party);
        }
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

/// Those who have waited longest go first, so that no party is starved by others.
fn parties_due(app: &App, share: &Share) -> Vec<PartyId> {
    let (world, now) = (app.live.world(), app.clock.now());
    let active = world.parties.active_where(now, |party| share.has(party));
    let mut due: Vec<_> =
        active.filter(|party| party.wants_trips(|user| circumstances(&world, user), now)).collect();
    due.sort_by_cached_key(|party| party.last_planned_at());
    due.into_iter().take(PARTIES_PER_SWEEP).map(|party| party.id).collect()
}

pub async fn plan_due(app: &App, share: &Share) -> Result<(), Failure> {
    app.ensure_running(Traveller::VIEW)?;
    let (began, due) = (Instant::now(), parties_due(app, share));
    let rested =
        began + (began.elapsed() * SWEEP_REST_FACTOR).min(LONGEST_REST).saturating_sub(LOOK_INTERVAL);
    let mut turns = due.chunks(PARTIES_PER_TURN).peekable();
    while let Some(parties) = turns.next() {
        let recording = plan(app, parties).await?;
        if turns.peek().is_some() {
            sleep((recording * RECORDING_REST_FACTOR).min(LONGEST_REST)).await;
        }
    }
    sleep_until(rested).await;
    Ok(())
}

/// What is found at about the same time is recorded in one command. Gives the time spent recording.
async fn plan(app: &App, parties: &[PartyId]) -> Result<Duration, Failure> {
    let find = |party| {
        let world = app.live.world();
        let asks = world.parties.get(party).map(|entry| asks_due(&world, &entry.party, app.clock.now()));
        find_trips(app, party, asks.unwrap_or_default())
    };
    let mut answers = stream::iter(parties.to_vec()).map(find).buffer_unordered(PARTIES_AT_ONCE);
    let mut recording = Duration::ZERO;
    while let Some(first) = answers.next().await {
        let others: Vec<_> = answers.by_ref().take_until(sleep(GATHERING)).collect().await;
        let (mut found, mut outcome) = (Vec::new(), Ok(()));
        for answer in [first].into_iter().chain(others) {
            outcome = outcome.and(answer.map(|trips| found.push(trips)));
        }
        let began = Instant::now();
        record_trips(app, &found).await.and(outcome)?;
        recording += began.elapsed();
    }
    Ok(recording)
}

fn course_of(member: &Member) -> Option<&Course> {
    member.footprint.trip.as_ref().filter(|_| member.footprint.arrived_at.is_none())?.course.as_ref()
}

pub async fn retime(app: &App, share: &Share) -> Result<(), Failure> {
    app.ensure_running(Traveller::VIEW)?;
    let courses = {
        let (world, now) = (app.live.world(), app.clock.now());
        let active = world.parties.active_where(now, |party| share.has(party));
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
    let Some(itinerary) = retimed else {
        return record_trips(app, &[find_trips(app, party, Vec::from_iter(asked)).await?]).await;
    };
    let record = commands::act(app, |draft| {
        if draft.party(party).is_ok_and(still_on_it) {
            draft.write_party(party, [PartyEvent::TripRetimed { user, itinerary: itinerary.clone() }]);
            commands::party::do_what_is_due(draft, party);
        }
        Ok(())
    });
    record.await.map(drop)
}
