//! Keeping the log from growing for ever: old positions, if the operator says so, and what feeds once said.

use std::{sync::Arc, time::Duration};

use chrono::TimeDelta;
use tokio::time::sleep;
use uuid::Uuid;
use waymeet_domain::city::Source;
use waymeet_projections::{tracking::kept::Sweep, world::Kept};

use crate::{
    app::App,
    commands,
    failure::Failure,
    feeds::{OWN_SITES, source_id},
    lease,
};

const INTERVAL: Duration = Duration::from_secs(3_600);
const PAUSE: Duration = Duration::from_secs(5);
const RETRY: Duration = Duration::from_secs(60);
/// A feed is restated this often at most, and what came before is kept for this long afterwards.
const FEED_PERIOD: TimeDelta = TimeDelta::days(1);
const EVENTS_WORTH_RESTATING: i32 = 200;

pub async fn run(app: Arc<App>) {
    let positions = async {
        // A node without the setting must not take the lease from one that has it.
        let Some(age) = app.config.keep_positions else { return };
        lease::on_one_node(&app.log, "position-retention", || {
            keep_up("positions", || sweep_positions(&app, age))
        })
        .await
    };
    tokio::join!(
        positions,
        lease::on_one_node(&app.log, "feed-retention", || keep_up("feeds", || compact_feeds(&app)))
    );
}

async fn keep_up<F: Future<Output = Result<(), Failure>>>(of: &str, job: impl Fn() -> F) {
    loop {
        let outcome = job().await.inspect_err(|failure| tracing::warn!(of, %failure, "retention is held up"));
        sleep(if outcome.is_err_and(|failure| failure.retry_after().is_some()) { RETRY } else { INTERVAL })
            .await;
    }
}

async fn sweep_positions(app: &App, age: TimeDelta) -> Result<(), Failure> {
    loop {
        let now = app.clock.now();
        match app.history.sweep(now - age, now).await? {
            Sweep::NothingDue => return Ok(()),
            Sweep::Unfinished => sleep(PAUSE).await,
            Sweep::DroppedBefore(cutoff) => {
                tracing::info!(%cutoff, "dropped the raw positions from before this time")
            }
        }
    }
}

/// What managers and sensors wrote of the operator's own car parks was acknowledged to them, and stays.
async fn compact_feeds(app: &App) -> Result<(), Failure> {
    let sources: Vec<_> =
        app.live.world().shelves.sources.entries().map(|(id, entry)| (id, entry.version)).collect();
    for (id, version) in sources.into_iter().filter(|(id, _)| *id != source_id(OWN_SITES)) {
        compact(app, id, version).await?;
    }
    Ok(())
}

async fn compact(app: &App, id: Uuid, version: i32) -> Result<(), Failure> {
    let stream = Source::stream(id);
    let restated = match app.log.last_restatement(stream).await? {
        Some((_, at)) if app.clock.now() - at < FEED_PERIOD => return Ok(()),
        last => last.map_or(0, |(version, _)| version),
    };
    app.log.drop_events_before(stream, restated).await?;
    if version - restated >= EVENTS_WORTH_RESTATING {
        commands::act(app, |draft| Ok(draft.change(id, |source: &Source, _| Ok(source.restate()))?)).await?;
    }
    Ok(())
}
