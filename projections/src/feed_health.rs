//! How outside feeds are doing, as the node that calls them tells the others.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use waymeet_domain::{Time, city::ItemKind};
use waymeet_eventlog::{Log, in_time};

use crate::Error;

/// By the names of the feed and of its part.
pub type HealthTable = BTreeMap<(String, String), Health>;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Health {
    pub tried_at: Time,
    /// The last time that it gave usable data.
    pub read_at: Option<Time>,
    /// When that data is too old, unless it is read again.
    pub stale_at: Option<Time>,
    pub next_try_at: Option<Time>,
    /// The provider has asked to be left alone until then.
    pub barred_until: Option<Time>,
    /// In a row.
    pub failures: u32,
    pub problem: Option<String>,
    /// What an admin could put right.
    pub notes: Vec<String>,
    /// What the part gives.
    pub covers: Vec<ItemKind>,
}

impl Health {
    pub fn is_stale(&self, now: Time) -> bool {
        self.failures > 0 || self.stale_at.is_some_and(|stale_at| now >= stale_at)
    }
}

pub async fn save(log: &Log, feed: &str, part: &str, health: &Health) -> Result<(), Error> {
    let upsert = sqlx::query(
        "INSERT INTO feed_health VALUES ($1, $2, $3) ON CONFLICT (feed, part) DO UPDATE SET health = $3",
    );
    let json = serde_json::to_vec(health).expect("health has a JSON form");
    in_time(upsert.bind(feed).bind(part).bind(json).execute(log.pool())).await?;
    Ok(())
}

pub async fn load(log: &Log) -> Result<HealthTable, Error> {
    let select = sqlx::query_as("SELECT feed, part, health FROM feed_health");
    let rows: Vec<(String, String, Vec<u8>)> = in_time(select.fetch_all(log.pool())).await?;
    Ok(rows
        .into_iter()
        .filter_map(|(feed, part, json)| Some(((feed, part), serde_json::from_slice(&json).ok()?)))
        .collect())
}
