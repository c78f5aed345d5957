use waymeet_eventlog::{Log, Position};

use crate::{Error, Haste, Live, live::VIEW, tracking::days, world::World};

/// Replaces every read model with one made from the log alone. Each is built beside the one in use and takes its
/// place in one transaction, so nodes may keep running. A record that cannot be read leaves them all as they are.
///
/// `progress` is told each view's name and the position that it has reached.
pub async fn rebuild(log: &Log, mut progress: impl FnMut(&'static str, Position)) -> Result<(), Error> {
    let live = Live::new(log.clone(), World::default());
    live.replay(|position| progress("accounts and parties", position)).await?;
    let mut checkpoint = log.lock_checkpoint(VIEW).await?;
    // Running nodes add only what changed after the checkpoint, so it must never go backwards.
    live.replay(|position| progress("accounts and parties", position)).await?;
    checkpoint.remove_all_entities().await?;
    live.write_snapshot(checkpoint, 0, Haste::Full).await?;

    days::rebuild(log, |position| progress("stats", position)).await
}
