//! Keeping every calendar's coming days planned, and sending its reminders. What is due is read from the live
//! view, so a node that takes over loses nothing: it only looks at everyone once more.

use std::{
    collections::{BTreeSet, HashMap},
    sync::Arc,
    time::Duration,
};

use chrono::TimeDelta;
use chrono_tz::Tz;
use futures_util::{StreamExt, future::join_all, stream};
use tokio::time::{sleep, timeout};
use waymeet_domain::{
    Point, Time, TrackId, UserId,
    account::Via,
    calendar::{
        Urgency,
        diary::{Diary, DiaryEvent, Invitee},
        habits::{HabitEvent, Habits},
        planning::Planning,
        tickets::{Wallet, WalletEvent},
    },
    notice::Notice,
};
use waymeet_eventlog::Position;
use waymeet_projections::world::World;

use super::{
    Owner, geocode,
    habits::finished_days,
    pace::{Looks, pauses},
};
use crate::{
    app::App,
    city::City,
    commands::{self, Draft},
    failure::Failure,
    feeds::{Patience, want_forecast},
    share::Share,
    turns::Waiter,
};

const LOOK_INTERVAL: Duration = Duration::from_millis(500);
const PEOPLE_PER_LOOK: usize = 64;
const PEOPLE_AT_ONCE: usize = 4;
const NAMES_PER_VISIT: usize = 25;
const LONGEST_PLANNING: Duration = Duration::from_secs(30);
const AFTER_FAILURE: TimeDelta = TimeDelta::seconds(5);

/// What the person's own calendar is made of.
#[derive(PartialEq)]
struct Own {
    versions: [i32; 2],
    home: Option<Point>,
    zone: Tz,
    track: TrackId,
}

/// What changes a day's best plan though the day itself is the same.
#[derive(PartialEq)]
struct Conditions {
    wallet: i32,
    habits: i32,
    timetable: usize,
}

/// How things stood at the last visit.
struct Visit {
    own: Own,
    conditions: Conditions,
    city: Position,
    /// A change in the city calls for a visit from this time on.
    minds_city_from: Time,
    next_at: Time,
    looks: Looks,
    invitees: Vec<Invitee>,
}

fn inputs(world: &World, city: &City, user: UserId) -> Option<(Own, Conditions)> {
    let (account, shelves) = (&world.people.get(user)?.account, &world.shelves);
    let versions = [shelves.diaries.entry(user).version, shelves.plannings.entry(user).version];
    let (wallet, habits) = (shelves.wallets.entry(user).version, shelves.habits.entry(user).version);
    Some((
        Own { versions, home: account.home, zone: account.time_zone, track: account.track },
        Conditions { wallet, habits, timetable: Arc::as_ptr(&city.timetabled).addr() },
    ))
}

/// An address that now has an account becomes that person, and an erased guest is forgotten.
fn news_of(world: &World, diary: &Diary, invitee: &Invitee) -> Vec<DiaryEvent> {
    match invitee {
        Invitee::User(user) if world.people.get(*user).is_none() => diary.forget_guest(*user),
        Invitee::User(_) => Vec::new(),
        Invitee::Address(address) => {
            let holder = world.people.holding(Via::Mail.claim(address)).map(|person| &person.account);
            let verified = holder.filter(|account| account.has_verified(Via::Mail));
            verified.map(|account| diary.claim_address(address, account.id)).unwrap_or_default()
        }
    }
}

impl Visit {
    fn is_outdated(&self, world: &World, city: &City, user: UserId, now: Time) -> bool {
        now >= self.next_at
            || (now >= self.minds_city_from && city.position() != self.city)
            || inputs(world, city, user)
                .is_some_and(|(own, conditions)| own != self.own || conditions != self.conditions)
            || self.invitees.iter().any(|invitee| !news_of(world, world.ledger(user), invitee).is_empty())
    }
}

fn send_what_is_due(draft: &mut Draft<'_>, owner: &Owner) {
    let (user, zone, now) = (owner.user, owner.zone, draft.now);
    for (event, reminder) in draft.ledger::<Planning>(user).due(now, zone, owner.calendar().here()) {
        draft.write::<Planning>(user, [event]);
        draft.notify(user, &reminder.into());
    }
    for event in draft.ledger::<Wallet>(user).due(now) {
        if let WalletEvent::Reminded { id, expires_at } = event {
            let name = draft.ledger::<Wallet>(user).ticket(id).map(|ticket| ticket.terms.name.clone());
            draft.notify(user, &Notice::TicketExpiring { name: name.unwrap_or_default(), expires_at });
        }
        draft.write::<Wallet>(user, [event]);
    }
    for event in draft.ledger::<Habits>(user).due(now, zone) {
        if let HabitEvent::WeekReported { monday } = event {
            draft.notify(user, &Notice::WeeklyReport { monday });
        }
        draft.write::<Habits>(user, [event]);
    }
}

/// Whether anything has changed in the diary.
async fn settle_diary(app: &App, owner: &Owner) -> Result<bool, Failure> {
    let diary = &owner.diary.state;
    let mut events = match diary.unplaced().is_empty() {
        true => Vec::new(),
        false => geocode(app, owner, &mut diary.clone(), NAMES_PER_VISIT).await?,
    };
    let invitees = diary.invitees();
    events.extend(invitees.into_iter().flat_map(|invitee| news_of(&app.live.world(), diary, invitee)));
    if events.is_empty() {
        return Ok(false);
    }
    let settled = commands::act(app, |draft| {
        if draft.has_diary_of(owner) {
            draft.write_diary(owner.user, events.clone());
        }
        Ok(())
    });
    settled.await.map(|_| true)
}

async fn attend(app: &Arc<App>, user: UserId, again: Urgency) -> Result<(), Failure> {
    let mut owner = Owner::of(app, user)?;
    if settle_diary(app, &owner).await? {
        owner = Owner::of(app, user)?;
    }
    if app.feeds.able(waymeet_feeds::Feed::forecaster).next().is_some() {
        let places = owner.calendar().upcoming_places();
        join_all(places.into_iter().map(|place| want_forecast(app, place, Patience::Incidental))).await;
    }
    let finished = finished_days(app, &owner).await?;
    // When the planner is swamped, reminders still go out, from the plans as they stand.
    let plans =
        owner.plan_for(Waiter::Upkeep, app, move |calendar, around| calendar.refreshed(again, around));
    let plans = timeout(LONGEST_PLANNING, plans).await.unwrap_or(Err(Failure::Overloaded));
    if let Err(failure) = &plans {
        tracing::info!(%failure, "a calendar's reminders go by its stored plans");
    }
    let recorded = commands::act(app, |draft| {
        // After an edit, these plans and their reminders are out of date, and another visit follows.
        if draft.has_diary_of(&owner) {
            for (date, day) in &finished {
                draft.change(user, |habits: &Habits, now| {
                    habits.record(*date, day.clone(), now, owner.zone)
                })?;
            }
            plans.iter().flatten().for_each(|plan| draft.record_plan(user, plan));
            send_what_is_due(draft, &owner);
        }
        Ok(())
    });
    recorded.await.and(plans).map(drop)
}

/// The timetable may have changed while no node was seeing to this calendar.
fn has_lost_a_ride(planning: &Planning, city: &City, now: Time) -> bool {
    let chosen = planning.plans().flat_map(|plan| &plan.trips).flat_map(|trip| &trip.chosen);
    let mut coming = chosen.map(|option| &option.itinerary).filter(|itinerary| itinerary.depart_at > now);
    coming.any(|itinerary| city.timetabled.retimed(itinerary, 0).is_none())
}

async fn visit(app: &Arc<App>, user: UserId, last: Option<Visit>) -> Option<(UserId, Visit)> {
    let (city, started) = (app.city.current(), app.clock.now());
    let (own, conditions) = inputs(&app.live.world(), &city, user)?;
    let mut looks = last.as_ref().map_or(Looks::from_first_visit(started), |last| last.looks);
    let is_week_outdated = match last {
        Some(last) => last.conditions != conditions,
        None => has_lost_a_ride(app.live.world().ledger(user), &city, started),
    };
    if is_week_outdated {
        looks.outdate_week();
    }
    let again = looks.due(city.position(), started);
    let outcome = attend(app, user, again).await;
    if outcome.is_ok() {
        looks.note(again, city.position(), started);
    }
    let owner = Owner::of(app, user).ok()?;
    let (now, (after_change, at_most)) = (owner.now, pauses(owner.calendar().urgency()));
    let timers = [owner.planning.state.next_due(now, owner.zone), owner.wallet.state.next_due(now)];
    // A reminder that is due but pointless where the person is now stays due, and must not make this spin.
    let next_timer = timers
        .into_iter()
        .flatten()
        .map(|at| if at <= started || at == now { now + AFTER_FAILURE } else { at });
    let next_at = next_timer.fold(now + if outcome.is_ok() { at_most } else { AFTER_FAILURE }, Time::min);
    let invitees = owner.diary.state.invitees().into_iter().cloned().collect();
    let minds_city_from = now + after_change;
    Some((user, Visit { own, conditions, city: city.position(), minds_city_from, next_at, looks, invitees }))
}

pub async fn run(app: &Arc<App>, share: &Share) {
    let mut visits = HashMap::<UserId, Visit>::new();
    loop {
        let mut due: Vec<_> = {
            let (world, city, now) = (app.live.world(), app.city.current(), app.clock.now());
            let shelves = &world.shelves;
            let owners =
                shelves.diaries.owners().chain(shelves.plannings.owners()).chain(shelves.wallets.owners());
            visits.retain(|user, _| share.has(*user) && world.people.get(*user).is_some());
            let is_due = |user: &UserId| {
                visits.get(user).is_none_or(|last| last.is_outdated(&world, &city, *user, now))
            };
            owners
                .filter(|user| share.has(*user))
                .map(UserId)
                .filter(is_due)
                .collect::<BTreeSet<_>>()
                .into_iter()
                .collect()
        };
        due.sort_by_key(|user| visits.get(user).map(|last| last.next_at));
        let is_behind = due.len() > PEOPLE_PER_LOOK;
        let due: Vec<_> =
            due.into_iter().take(PEOPLE_PER_LOOK).map(|user| (user, visits.remove(&user))).collect();
        let visited =
            stream::iter(due).map(|(user, last)| visit(app, user, last)).buffer_unordered(PEOPLE_AT_ONCE);
        visits.extend(visited.collect::<Vec<_>>().await.into_iter().flatten());
        sleep(if is_behind { LOOK_INTERVAL / 10 } else { LOOK_INTERVAL }).await;
    }
}
