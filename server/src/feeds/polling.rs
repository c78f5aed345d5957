//! Reading feeds, on one node, and writing what changed.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use futures_util::future::join_all;
use tokio::time::sleep;
use waymeet_domain::city::{Reading, Source};
use waymeet_feeds::{Feed, Poll};
use waymeet_projections::feed_health::Health;

use super::{OWN_SITES, source_id};
use crate::{
    app::App,
    commands::{self, vehicles::record_reports},
    failure::Failure,
    lease,
};

pub async fn run(app: &App) {
    // A node with no feeds must not take the lease from one that has some, or retire them.
    if app.feeds.all.is_empty() {
        return std::future::pending().await;
    }
    lease::on_one_node(&app.log, "feeds", || async {
        _ = retire_unconfigured(app).await;
        _ = app.feeds.health.load(&app.log).await;
        let polls =
            app.feeds.all.iter().flat_map(|feed| feed.polls().into_iter().map(|poll| (feed.name(), poll)));
        join_all(polls.map(|(feed, poll)| keep_reading(app, feed, poll))).await;
        std::future::pending::<()>().await
    })
    .await;
}

async fn retire_unconfigured(app: &App) -> Result<(), Failure> {
    let retired = commands::act(app, |draft| {
        for (id, source) in draft.world.shelves.sources.iter() {
            if source.name() != OWN_SITES && app.feeds.all.iter().all(|feed| feed.name() != source.name()) {
                draft.write::<Source>(id, source.retire());
            }
        }
        Ok(())
    });
    retired.await.map(drop)
}

/// Gives why the reading was not taken, in words for an admin.
async fn take(app: &App, feed: &str, reading: &Reading) -> Result<(), String> {
    let (id, was_overtaken) = (source_id(feed), AtomicBool::new(false));
    loop {
        app.live.sync().await.map_err(|error| Failure::from(error).to_string())?;
        // Comparing a large feed takes too long to do under the live view's lock.
        let before = app.live.world().shelves.sources.entry(id).clone();
        let (source, name, reading) = (before.clone(), feed.to_owned(), reading.clone());
        let compared = tokio::task::spawn_blocking(move || source.state.take(&name, reading)).await;
        let events = compared
            .map_err(|error| Failure::internal(error).to_string())?
            .map_err(|doubt| doubt.to_string())?;
        let written = commands::act(app, |draft| {
            let is_current = draft.world.shelves.sources.entry(id).version == before.version;
            draft.write::<Source>(id, events.iter().filter(|_| is_current).cloned());
            was_overtaken.store(!is_current, Relaxed);
            Ok(())
        });
        written.await.map_err(|failure| failure.to_string())?;
        if !was_overtaken.load(Relaxed) {
            return Ok(());
        }
    }
}

async fn take_vehicles(app: &App, feed: &str, reading: &mut Reading) -> Result<(), String> {
    let network = app.city.current().network.clone();
    let timetable = app.feeds.all.iter().find(|it| it.name() == feed).and_then(Feed::timetable);
    let prefix = timetable.filter(|_| network.timetable().feeds().len() > 1).map(|name| format!("{name}:"));
    let reports = reading
        .take_vehicles()
        .into_iter()
        .map(|vehicle| vehicle.report(prefix.as_deref().unwrap_or_default(), reading.at));
    record_reports(app, reports.collect()).await.map(drop).map_err(|failure| failure.to_string())
}

async fn keep_reading(app: &App, feed: &str, poll: Poll) {
    // What failed before this node took over may have been put right since, so it starts with no back-off.
    let mut health = Health { failures: 0, ..app.feeds.health.of(feed, poll.part()) };
    // But a provider that has named a time means it for every node.
    if let Some(until) = health.barred_until {
        sleep((until - app.clock.now().max(health.tried_at)).to_std().unwrap_or_default()).await;
    }
    loop {
        let mut answer = poll.read(app.clock.now()).await;
        let taken = match &mut answer {
            Ok(reading) => take_vehicles(app, feed, reading).await.and(take(app, feed, reading).await),
            Err(error) => Err(error.to_string()),
        };
        let now = app.clock.now();
        (health.tried_at, health.problem) = (now, taken.err());
        match (&answer, &health.problem) {
            (Ok(reading), None) => {
                (health.read_at, health.stale_at, health.failures) =
                    (Some(now), Some(now + poll.stale_after()), 0);
                (health.notes, health.covers) = (reading.notes.clone(), reading.covers.clone());
            }
            _ => health.failures = health.failures.saturating_add(1),
        }
        let wait = poll.wait_after(health.failures, answer.as_ref().err());
        health.next_try_at = Some(now + wait);
        health.barred_until = answer.err().and_then(|error| error.retry_after()).map(|asked| now + asked);
        app.record_health(feed, poll.part(), health.clone()).await;
        sleep(wait).await;
    }
}
