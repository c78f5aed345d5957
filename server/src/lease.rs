//! Running work on one node at a time.

use std::time::Duration;

use tokio::time::sleep;
use waymeet_eventlog::Log;

pub const LEASE: Duration = Duration::from_secs(6);
pub const RENEWAL: Duration = Duration::from_secs(2);

pub async fn acquire(log: &Log, name: &str) -> bool {
    log.hold_lease(name, LEASE).await.unwrap_or(false)
}

/// Runs `work` under a lease that was just acquired. `None` if another node took the lease meanwhile.
pub async fn holding<T>(log: &Log, name: &str, work: impl Future<Output = T>) -> Option<T> {
    let lost = async {
        sleep(RENEWAL).await;
        // While Postgres is down nobody else can take over, so an error is no reason to stop.
        while log.hold_lease(name, LEASE).await.unwrap_or(true) {
            sleep(RENEWAL).await;
        }
    };
    tokio::select! {
        done = work => Some(done),
        () = lost => None,
    }
}

/// Runs `work` whenever this node has the lease, for ever.
pub async fn on_one_node<F: Future>(log: &Log, name: &str, work: impl Fn() -> F) {
    loop {
        if acquire(log, name).await {
            tracing::debug!(name, "this node has the lease");
            holding(log, name, work()).await;
        }
        sleep(RENEWAL).await;
    }
}
