//! What this node knows of how each feed is doing.

use std::time::Duration;

use chrono::TimeDelta;
use parking_lot::RwLock;
use waymeet_domain::{Time, city::ItemKind};
use waymeet_feeds::FeedError;
use waymeet_projections::feed_health::{self, Health, HealthTable};

use crate::{app::App, failure::Failure};

const EXCHANGE_INTERVAL: Duration = Duration::from_secs(1);
/// Calls that users cause are many, so one that went as the last did is recorded only this often.
const SAME_OUTCOME_INTERVAL: TimeDelta = TimeDelta::minutes(1);

#[derive(Default)]
pub struct HealthBoard(RwLock<HealthTable>);

/// How far some of a feed's data can be trusted.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Freshness {
    pub read_at: Option<Time>,
    pub stale: bool,
}

impl Freshness {
    /// Of data that is put together from several feeds.
    pub fn worst(all: impl IntoIterator<Item = Self>) -> Option<Self> {
        all.into_iter().min_by_key(|freshness| (!freshness.stale, freshness.read_at))
    }
}

impl HealthBoard {
    pub fn of(&self, feed: &str, part: &str) -> Health {
        self.0.read().get(&(feed.into(), part.into())).cloned().unwrap_or_default()
    }

    pub fn parts_of(&self, feed: &str) -> Vec<(String, Health)> {
        let table = self.0.read();
        table
            .iter()
            .filter(|((name, _), _)| name == feed)
            .map(|((_, part), health)| (part.clone(), health.clone()))
            .collect()
    }

    /// `None` if the feed has never given such items.
    pub fn freshness(&self, feed: &str, kind: ItemKind, now: Time) -> Option<Freshness> {
        let table = self.0.read();
        let parts = table.iter().filter(|((name, _), health)| name == feed && health.covers.contains(&kind));
        Freshness::worst(
            parts.map(|(_, health)| Freshness { read_at: health.read_at, stale: health.is_stale(now) }),
        )
    }

    pub async fn load(&self, log: &waymeet_eventlog::Log) -> Result<(), Failure> {
        let before = self.0.read().clone();
        let stored = feed_health::load(log).await?;
        let mut table = self.0.write();
        // What this node recorded meanwhile is newer than what it read.
        let unchanged = stored.into_iter().filter(|(key, _)| before.get(key) == table.get(key));
        let unchanged: Vec<_> = unchanged.collect();
        table.extend(unchanged);
        Ok(())
    }
}

impl App {
    pub(super) async fn record_health(&self, feed: &str, part: &str, health: Health) {
        let before = self.feeds.health.of(feed, part);
        match (&before.problem, &health.problem) {
            (before, Some(problem)) if before.as_ref() != Some(problem) => {
                tracing::warn!(feed, part, problem, "a feed is failing")
            }
            (Some(_), None) => tracing::info!(feed, part, "a feed has recovered"),
            _ => {}
        }
        self.metrics.feed_up.with_label_values(&[feed, part]).set((health.failures == 0).into());
        _ = feed_health::save(&self.log, feed, part, &health).await;
        self.feeds.health.0.write().insert((feed.into(), part.into()), health);
    }

    /// Makes a call on a user's behalf. Its failure is for admins to see, and for the user to do without.
    pub async fn ask_feed<T>(
        &self,
        feed: &str,
        part: &str,
        call: impl Future<Output = Result<T, FeedError>>,
    ) -> Option<T> {
        let (answer, now, before) = (call.await, self.clock.now(), self.feeds.health.of(feed, part));
        let problem = answer.as_ref().err().map(ToString::to_string);
        if problem != before.problem || (now - before.tried_at).abs() >= SAME_OUTCOME_INTERVAL {
            let (read_at, failures) = if answer.is_ok() {
                (Some(now), 0)
            } else {
                (before.read_at, before.failures.saturating_add(1))
            };
            self.record_health(
                feed,
                part,
                Health { tried_at: now, read_at, failures, problem, ..Health::default() },
            )
            .await;
        }
        answer.ok()
    }

    /// Of all the configured feeds that give such items.
    pub fn freshness_of(&self, kind: ItemKind) -> Option<Freshness> {
        let now = self.clock.now();
        Freshness::worst(
            self.feeds.all.iter().filter_map(|feed| self.feeds.health.freshness(feed.name(), kind, now)),
        )
    }
}

pub async fn follow(app: &App) {
    while !app.feeds.all.is_empty() {
        tokio::time::sleep(EXCHANGE_INTERVAL).await;
        _ = app.feeds.health.load(&app.log).await;
    }
    std::future::pending().await
}
