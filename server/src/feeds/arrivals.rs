//! Buses at a stop, from an operator that has to be asked for each one.

use std::sync::Arc;

use chrono::TimeDelta;
use quick_cache::sync::Cache;
use tokio::sync::Mutex;
use waymeet_domain::{Invalid, Refusal, Time, city::StopArrivals};
use waymeet_feeds::Feed;

use super::Freshness;
use crate::{app::App, failure::Failure};

const STOPS: usize = 6_000;
/// As often as the operator refreshes them.
const ASK_INTERVAL: TimeDelta = TimeDelta::seconds(20);

#[derive(Default)]
struct LastAnswer {
    asked_at: Option<Time>,
    lines: Vec<StopArrivals>,
    freshness: Freshness,
}

pub struct Arrivals(Cache<String, Arc<Mutex<LastAnswer>>>);

impl Default for Arrivals {
    fn default() -> Self {
        Self(Cache::new(STOPS))
    }
}

/// If the operator fails, its last answer is given, marked stale.
pub async fn bus_arrivals(app: &App, code: &str) -> Result<(Vec<StopArrivals>, Freshness), Failure> {
    let (feed, buses) =
        app.feeds.able(Feed::bus_arrivals).next().ok_or(Refusal::NotFound("feed of bus arrivals"))?;
    if code.len() != 5 || !code.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(Invalid::new("code", "must be five digits").into());
    }
    let last = app.feeds.arrivals.0.get_or_insert_with(code, || Ok::<_, Failure>(Arc::default()))?;
    let (mut last, now) = (last.lock().await, app.clock.now());
    if last.asked_at.is_none_or(|at| now - at >= ASK_INTERVAL) {
        match app.ask_feed(feed, "bus-arrivals", buses.at(code, now)).await {
            Some(lines) => {
                (last.lines, last.freshness) = (lines, Freshness { read_at: Some(now), stale: false })
            }
            None => last.freshness.stale = true,
        }
        last.asked_at = Some(app.clock.now());
    }
    Ok((last.lines.clone(), last.freshness))
}
