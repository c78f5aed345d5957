//! Pushing today's stats to those who watch them.

use std::{sync::Arc, time::Duration};

use tokio::time::{Instant, sleep};
use waymeet_domain::UserId;

use super::fan_out::{FanOut, Update};
use crate::{app::App, failure::Failure, queries, wire::socket::Channel};

const ROUND_INTERVAL: Duration = Duration::from_millis(500);
/// Each push is followed by this many times its duration in rest, so stats take a fifth of a core at most.
const REST_FACTOR: u32 = 4;

/// A burst of fixes becomes one push, and the more people watch, the less often each is told.
pub async fn refresh_stats(app: Arc<App>) {
    loop {
        sleep(ROUND_INTERVAL).await;
        let stale = std::mem::take(&mut app.hub.connections.lock().stale_stats);
        for user in stale {
            let started = Instant::now();
            if push_today(&app, user).await.is_err_and(|failure| failure.retry_after().is_some()) {
                app.hub.connections.lock().stale_stats.insert(user);
            }
            sleep((started.elapsed() * REST_FACTOR).min(Duration::from_secs(2))).await;
        }
    }
}

async fn push_today(app: &App, user: UserId) -> Result<(), Failure> {
    if !app.hub.connections.lock().of(user).iter().any(|client| client.follows(Channel::Me)) {
        return Ok(());
    }
    let stats = queries::stats(app, user, None, None).await?;
    let world = app.live.world();
    let out = FanOut { hub: &app.hub, connections: &mut app.hub.connections.lock(), world: &world };
    out.publish(Update { channel: Channel::Me, kind: "stats", latest_of: Some(user.0) }, [user], || {
        Some(stats)
    });
    Ok(())
}
