//! Sharing work among the live nodes, by the id of whoever it is for.
//!
//! Ids fall into a fixed number of parts, each under a lease. Nodes deal the parts out by their rank among
//! the living, so they agree without talking. As with any lease, a node that was frozen may briefly go on with
//! a part that it has lost: the work must be commands, which check their streams' versions.

use std::time::Duration;

use tokio::{sync::watch, time::sleep};
use uuid::Uuid;
use waymeet_eventlog::{Error, Log};

use crate::lease::{self, LEASE};

const PARTS: usize = 32;
/// A dead node's parts move within its lease and two of these.
const DEAL_INTERVAL: Duration = Duration::from_secs(1);

/// The parts that this node has now.
#[derive(Clone)]
pub struct Share(watch::Receiver<[bool; PARTS]>);

impl Share {
    pub fn has(&self, owner: impl Into<Uuid>) -> bool {
        self.0.borrow()[(owner.into().as_u128() % PARTS as u128) as usize]
    }

    /// Waits until it is not what it was when this last returned.
    pub async fn changed(&mut self) {
        _ = self.0.changed().await;
    }
}

/// Runs `work` on every node, each with its own share of the owners.
pub async fn among_nodes<F: Future>(log: &Log, name: &str, work: impl FnOnce(Share) -> F) {
    let (held, share) = watch::channel([false; PARTS]);
    let keep_dealing = async {
        loop {
            // While Postgres is down nobody else can take over, so an error is no reason to stop.
            let Ok(parts) = deal(log, name).await else {
                sleep(lease::RENEWAL).await;
                continue;
            };
            held.send_if_modified(|held| std::mem::replace(held, parts) != parts);
            sleep(DEAL_INTERVAL).await;
        }
    };
    tokio::select! {
        _ = work(Share(share)) => {}
        () = keep_dealing => {}
    }
}

async fn deal(log: &Log, name: &str) -> Result<[bool; PARTS], Error> {
    let (rank, nodes) = log.join_crew(name, LEASE).await?;
    let lease_of = |part: usize| format!("{name}/{part}");
    let (own, others): (Vec<_>, Vec<_>) = (0..PARTS).partition(|part| part % nodes == rank);
    let [own, others] = [own, others].map(|parts| Vec::from_iter(parts.into_iter().map(lease_of)));
    log.finish_leases(&others).await?;
    let held = log.hold_leases(&own, LEASE).await?;
    Ok(std::array::from_fn(|part| held.contains(&lease_of(part))))
}
