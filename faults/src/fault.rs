//! The ways in which the cluster is broken and mended.

use std::time::Duration;

use clap::ValueEnum;
use rustix::process::Signal;
use tokio::time::sleep;

use crate::rig::{NODES, Rig};

/// Longer than a lease, so that the other nodes take the work over.
const NODE_AWAY: Duration = Duration::from_secs(9);
const SERVER_AWAY: Duration = Duration::from_secs(1);

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Fault {
    /// kill -9, and a new start nine seconds later
    KillNode,
    /// SIGSTOP, and SIGCONT nine seconds later
    FreezeNode,
    /// A clean stop or a crash, and a new start a second later
    RestartPostgres,
    /// The primary crashes, and a new standby is copied from the promoted one
    PromoteStandby,
    /// Postgres commits a batch, and its node's connection ends before the reply
    CutAfterCommit,
    /// All of one node's connections to Postgres fall silent for good
    HalfOpen,
    /// SIGTERM, and a new start a second later
    RestartBroker,
    /// Each node in turn drains and starts again
    RollNodes,
}

impl Fault {
    /// Returns when every server is back. The clients may need longer.
    pub async fn inject(self, rig: &mut Rig, random: &mut fastrand::Rng) -> anyhow::Result<()> {
        let node = &mut rig.nodes[random.usize(..NODES)];
        match self {
            Self::KillNode => {
                node.process.stop(Signal::KILL).await?;
                sleep(NODE_AWAY).await;
                node.bring_up().await?;
            }
            Self::FreezeNode => {
                node.process.signal(Signal::STOP);
                sleep(NODE_AWAY).await;
                node.process.signal(Signal::CONT);
            }
            Self::RestartPostgres => {
                rig.postgres.stop_primary(if random.bool() { Signal::INT } else { Signal::QUIT }).await?;
                sleep(SERVER_AWAY).await;
                rig.postgres.start_primary().await?;
                rig.postgres.until_replicating().await?;
            }
            Self::PromoteStandby => {
                if !rig.postgres.is_synchronous {
                    rig.postgres.stop_standby().await?;
                    sleep(SERVER_AWAY).await;
                }
                rig.postgres.stop_primary(Signal::QUIT).await?;
                rig.postgres.promote().await?;
                rig.nodes.iter().for_each(|node| node.relay.point_at(rig.postgres.port()));
                rig.postgres.replace_standby().await?;
            }
            Self::CutAfterCommit => node.relay.cut_after_commit().await?,
            Self::HalfOpen => node.relay.leave_half_open(),
            Self::RestartBroker => {
                rig.broker.process.stop(Signal::TERM).await?;
                sleep(SERVER_AWAY).await;
                rig.broker.process.start().await?;
            }
            Self::RollNodes => {
                for node in &mut rig.nodes {
                    node.process.stop(Signal::TERM).await?;
                    node.bring_up().await?;
                }
            }
        }
        Ok(())
    }
}
