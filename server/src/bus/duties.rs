//! What passing buses and passing time call for. All of it is read from the live view and the tracker, and is
//! decided again inside its command.

use std::{collections::BTreeSet, sync::Arc, time::Duration};

use futures_util::{StreamExt, TryStreamExt, stream};
use waymeet_domain::{
    UserId,
    account::Role,
    bus::{
        operations::{
            Demand, DemandEvent, Depot, Rider,
            demand::Outlook,
            depot::{Announcement, Audience},
        },
        staff::{Driver, Roster},
    },
    notice::Notice,
};
use waymeet_projections::world::{EVERYONE, World};
use waymeet_routing::Network;

use super::{Tracking, demand_id, mention, staff};
use crate::{
    app::App,
    commands::{self, Draft},
    failure::Failure,
    timers::every,
};

const LOOK_INTERVAL: Duration = Duration::from_millis(500);
const ROSTER_INTERVAL: Duration = Duration::from_secs(60);
const RIDERS_AT_ONCE: usize = 4;
const BUSES_TO_TELL_OF: usize = 3;

pub async fn run(app: &App) {
    tokio::join!(
        every(LOOK_INTERVAL, || see_to_riders(app)),
        every(LOOK_INTERVAL, || weigh_demand(app)),
        every(LOOK_INTERVAL, || see_to_depot(app)),
        every(LOOK_INTERVAL, || see_to_drivers(app)),
        every(ROSTER_INTERVAL, || open_abandoned_shifts(app)),
    );
}

async fn see_to_riders(app: &App) -> Result<(), Failure> {
    let waiting: Vec<_> = {
        let world = app.live.world();
        let riders = world.shelves.riders.entries().filter(|(_, entry)| entry.state.open_request().is_some());
        riders.map(|(user, entry)| (UserId(user), entry.clone())).collect()
    };
    if waiting.is_empty() {
        return Ok(());
    }
    let due = app.track(move |tracking, now| {
        let news = waiting.into_iter().filter_map(|(user, rider)| {
            let request = rider.state.open_request()?;
            let (route_id, stop_id) = (&request.route_id, &request.stop_id);
            let coming = tracking.tracker.coming(route_id, stop_id, now, BUSES_TO_TELL_OF);
            let arrival = tracking.last_arrival(route_id, stop_id, now);
            let is_due = !rider.state.due(&coming, arrival.as_ref(), now).changes.rider.is_empty();
            is_due.then(|| (user, request.id, mention(&tracking.network, route_id, stop_id), coming, arrival))
        });
        news.collect::<Vec<_>>()
    });
    let told = stream::iter(due.await?).map(Ok).try_for_each_concurrent(
        RIDERS_AT_ONCE,
        |(user, id, at, coming, arrival)| async move {
            let written = commands::act(app, |draft| {
                let rider = draft.world.ledger::<Rider>(user);
                if rider.open_request().is_some_and(|request| request.id == id) {
                    let due = rider.due(&coming, arrival.as_ref(), draft.now);
                    draft.write_rider(user, due.changes);
                    due.tell.into_iter().for_each(|tell| draft.notify(user, &tell.notice(at.clone())));
                }
                Ok(())
            });
            written.await.map(drop)
        },
    );
    told.await
}

fn followers(world: &World, follows: impl Fn(&str) -> bool) -> impl Iterator<Item = UserId> {
    let riders = world.shelves.riders.iter();
    riders
        .filter(move |(_, rider)| rider.followed().iter().any(|route_id| follows(route_id)))
        .map(|(user, _)| UserId(user))
}

fn record_assessment(draft: &mut Draft<'_>, network: &Network, outlook: &Outlook) {
    let (world, route_id) = (draft.world, outlook.route_id);
    let assessment = world.ledger::<Demand>(demand_id(route_id)).assess(outlook);
    let at = mention(network, route_id, assessment.stop_id.as_deref().unwrap_or_default());
    for event in &assessment.events {
        match *event {
            DemandEvent::SurgeRaised { waiting, short, .. } => {
                draft.notify_all(Role::Manager, &Notice::BusSurge { at: at.clone(), waiting, short })
            }
            DemandEvent::FollowersWarned {} => followers(world, |followed| followed == route_id)
                .for_each(|user| draft.notify(user, &Notice::BusRush { at: at.clone() })),
            _ => {}
        }
    }
    draft.write::<Demand>(demand_id(route_id), assessment.events);
}

async fn weigh_demand(app: &App) -> Result<(), Failure> {
    let (network, now) = (app.city.current().timetabled.clone(), app.clock.now());
    let (busy, depot) = {
        let world = app.live.world();
        let busy = world
            .shelves
            .demands
            .entries()
            .filter(|(_, entry)| entry.state.waiting() > 0 || entry.state.surge().is_some());
        (
            busy.map(|(owner, entry)| (owner, entry.clone())).collect::<Vec<_>>(),
            world.shelves.depots.entry(EVERYONE).clone(),
        )
    };
    for (owner, demand) in busy {
        if !demand.state.sweep(now).is_empty() {
            commands::act(
                app,
                |draft| Ok(draft.change(owner, |demand: &Demand, now| Ok(demand.sweep(now)))?),
            )
            .await?;
        }
        let mut route_ids = network.timetable().routes().iter().map(|route| &route.line.id);
        let Some(route_id) = route_ids.find(|id| demand_id(id) == owner) else { continue };
        let (asked, queues) = (route_id.clone(), demand.clone());
        let lines = app.track(move |tracking, now| tracking.lines(&asked, &queues.state, now)).await?;
        let outlook = Outlook { route_id, lines: &lines, depot: &depot.state, now };
        if !demand.state.assess(&outlook).events.is_empty() {
            let recorded = commands::act(app, |draft| {
                record_assessment(draft, &network, &outlook);
                Ok(())
            });
            recorded.await?;
        }
    }
    Ok(())
}

/// The routes whose followers are told. `None` for all.
fn routes_concerned(tracking: &Tracking, announcement: &Announcement) -> Option<BTreeSet<String>> {
    match &announcement.audience {
        Audience::All => None,
        Audience::Route(id) => Some(BTreeSet::from([id.clone()])),
        Audience::Stop(id) => {
            Some(tracking.tracker.routes_at(id).into_iter().map(|line| line.id.clone()).collect())
        }
    }
}

async fn see_to_depot(app: &App) -> Result<(), Failure> {
    let (depot, now) = (app.live.world().shelves.depots.entry(EVERYONE).clone(), app.clock.now());
    if depot.state.due(now).events.is_empty() && depot.state.dispatches(now).all(|dispatch| dispatch.tracked)
    {
        return Ok(());
    }
    let seen = Arc::clone(&depot);
    let decided = app.track(move |tracking, now| {
        let mut due = seen.state.due(now);
        let spares = seen
            .state
            .dispatches(now)
            .filter_map(|dispatch| tracking.tracker.vehicle(&dispatch.vehicle_id, now));
        for spare in spares.filter(|spare| spare.next_stop.is_some()) {
            due.events.extend(seen.state.note_tracked(
                &spare.id,
                spare.route_id.as_deref().unwrap_or_default(),
                now,
            ));
        }
        let started: Vec<_> =
            due.started.into_iter().map(|(_, it)| (routes_concerned(tracking, &it), it)).collect();
        (due.events, started)
    });
    let (events, started) = decided.await?;
    if events.is_empty() {
        return Ok(());
    }
    let written = commands::act(app, |draft| {
        if draft.world.shelves.depots.entry(EVERYONE).version == depot.version {
            draft.write::<Depot>(EVERYONE, events.clone());
            for (routes, announcement) in &started {
                let notice = Notice::BusAnnouncement {
                    title: announcement.title.clone(),
                    text: announcement.text.clone(),
                };
                let follows = |id: &str| routes.as_ref().is_none_or(|routes| routes.contains(id));
                followers(draft.world, follows).for_each(|user| draft.notify(user, &notice));
            }
        }
        Ok(())
    });
    written.await.map(drop)
}

async fn see_to_drivers(app: &App) -> Result<(), Failure> {
    let (network, now) = (app.city.current().network.clone(), app.clock.now());
    let due: Vec<_> = {
        let world = app.live.world();
        let drivers = world.shelves.drivers.iter();
        drivers
            .filter(|(_, driver)| driver.next_due().is_some_and(|at| at <= now))
            .map(|(user, _)| UserId(user))
            .collect()
    };
    for user in due {
        let written = commands::act(app, |draft| {
            draft.write_staff(draft.world.ledger::<Driver>(user).due(user, draft.now), &network);
            Ok(())
        });
        written.await?;
    }
    Ok(())
}

async fn open_abandoned_shifts(app: &App) -> Result<(), Failure> {
    if *app.live.world().ledger::<Roster>(EVERYONE) == Roster::default() {
        return Ok(());
    }
    let network = app.city.current().network.clone();
    let opened = commands::act(app, |draft| {
        draft.write_staff(staff(draft.world).open_abandoned(draft.now), &network);
        Ok(())
    });
    opened.await.map(drop)
}
