//! Keeping the world up to date: start from its snapshot, then follow the log.

use std::{sync::Arc, time::Duration};

use parking_lot::{RwLock, RwLockReadGuard};
use tokio::{sync::watch, time::Instant};
use waymeet_eventlog::{Checkpoint, Log, Page, Position};

use crate::{
    Error,
    world::{Change, Changes, World},
};

/// Raise the number when anything that the snapshot holds changes shape or meaning.
/// Nodes then replay the log once, and older nodes keep their own snapshot meanwhile.
pub(crate) const VIEW: &str = "world.4";

const CATCH_UP_WAIT: Duration = Duration::from_secs(10);
const RETRY_WAIT: Duration = Duration::from_millis(250);
/// Readers get a turn after this many records.
const RECORDS_PER_LOCK: usize = 500;
/// Few enough that saving them does not hold up other tasks.
const ENTITIES_AT_ONCE: usize = 250;
const LONGEST_REST: Duration = Duration::from_millis(200);

#[derive(Clone, Copy)]
pub enum Haste {
    Full,
    /// Resting for four times as long as it works, so that updates do not queue behind it.
    Gentle,
}

/// Told of each change while the world stands exactly at it. It must not block.
pub trait Observer {
    fn changed(&self, world: &World, change: &Change);

    /// Follows every run of changes, once the world's lock is free.
    fn paused(&self) {}
}

impl Observer for () {
    fn changed(&self, _: &World, _: &Change) {}
}

#[derive(Clone)]
pub struct Live {
    log: Log,
    world: Arc<RwLock<World>>,
    applied: watch::Sender<Position>,
}

impl Live {
    /// Returns once it has caught up with the log.
    pub async fn load(log: Log) -> Result<Self, Error> {
        let mut world = World::default();
        world.position = log.load_snapshot(VIEW, |entity| world.restore(entity)).await?;
        let live = Self::new(log, world);
        live.replay(|_| {}).await?;
        Ok(live)
    }

    pub(crate) fn new(log: Log, world: World) -> Self {
        Self { log, applied: watch::channel(world.position).0, world: Arc::new(RwLock::new(world)) }
    }

    /// Do not hold it for long: the log is not followed meanwhile.
    pub fn world(&self) -> RwLockReadGuard<'_, World> {
        self.world.read()
    }

    pub fn position(&self) -> Position {
        *self.applied.borrow()
    }

    pub async fn reach(&self, position: Position) -> Result<(), Error> {
        self.reach_within(CATCH_UP_WAIT, position).await
    }

    pub async fn reach_within(&self, wait: Duration, position: Position) -> Result<(), Error> {
        if self.position() >= position {
            return Ok(());
        }
        let mut applied = self.applied.subscribe();
        let reached = tokio::time::timeout(wait, applied.wait_for(|applied| *applied >= position)).await;
        reached.map(drop).map_err(|_| Error::Behind)
    }

    /// Waits until the world shows every write that any node has acknowledged so far.
    pub async fn sync(&self) -> Result<(), Error> {
        self.reach(self.log.head().await?).await
    }

    /// Reads up to where the head is now, telling nobody. Only for a world that is not being followed.
    pub(crate) async fn replay(&self, mut progress: impl FnMut(Position)) -> Result<(), Error> {
        let head = self.log.head().await?;
        let mut tail = self.log.tail(self.position());
        while self.position() < head {
            let page = tail.next().await?;
            self.apply(&page, &())?;
            progress(page.through);
        }
        Ok(())
    }

    /// Outlasts database outages. It ends only at a damaged record or an account's event that it cannot read,
    /// since going on without it could show a location to someone who has lost the right to it.
    pub async fn follow(&self, observer: &impl Observer) -> Error {
        let mut tail = self.log.tail(self.position());
        let mut failing = false;
        loop {
            let applied = tail.next().await.map_err(Error::from).and_then(|page| self.apply(&page, observer));
            observer.paused();
            match applied {
                Ok(()) => failing = false,
                Err(error) if error.is_transient() => {
                    if !std::mem::replace(&mut failing, true) {
                        tracing::warn!(%error, "cannot read the log; retrying");
                    }
                    tokio::time::sleep(RETRY_WAIT).await;
                }
                Err(error) => return error,
            }
        }
    }

    fn apply(&self, page: &Page, observer: &impl Observer) -> Result<(), Error> {
        let mut changes = Vec::new();
        for records in page.records.chunks(RECORDS_PER_LOCK) {
            let mut world = self.world.write();
            for record in records {
                world.apply(record, &mut changes)?;
                for change in changes.drain(..) {
                    self.forget_destroyed_keys(&change);
                    observer.changed(&world, &change);
                }
            }
        }
        self.world.write().position = page.through;
        self.applied.send_replace(page.through);
        Ok(())
    }

    fn forget_destroyed_keys(&self, change: &Change) {
        match change {
            Change::AccountErased { user, track } => {
                [user.0, track.0].into_iter().for_each(|id| self.log.forget_key(id))
            }
            Change::HistoryErased { old_track, .. } => self.log.forget_key(old_track.0),
            Change::PartyErased { party, .. } => self.log.forget_key(party.0),
            _ => {}
        }
    }

    /// Writes what changed since the stored snapshot, unless another node has stored a later one or a view
    /// has stopped.
    pub async fn save_snapshot(&self, haste: Haste) -> Result<(), Error> {
        let checkpoint = self.log.lock_checkpoint(VIEW).await?;
        let stored = checkpoint.position();
        if self.position() > stored { self.write_snapshot(checkpoint, stored, haste).await } else { Ok(()) }
    }

    pub(crate) async fn write_snapshot(
        &self,
        mut checkpoint: Checkpoint,
        since: Position,
        haste: Haste,
    ) -> Result<(), Error> {
        let Changes { position, entities, erased } = self.world().changes_since(since)?;
        let serialise = move || Vec::from_iter(entities.into_iter().map(|pending| pending()));
        let entities = tokio::task::spawn_blocking(serialise).await?;
        checkpoint.remove_entities(&erased).await?;
        for some in entities.chunks(ENTITIES_AT_ONCE) {
            let began = Instant::now();
            self.log.save_entities(&mut checkpoint, some).await?;
            if matches!(haste, Haste::Gentle) {
                tokio::time::sleep(began.elapsed().saturating_mul(4).min(LONGEST_REST)).await;
            }
        }
        Ok(checkpoint.commit(position).await?)
    }

    /// For every node to call now and then, whichever of them saves snapshots.
    pub async fn tidy(&self) -> Result<(), Error> {
        let stored = self.log.checkpoint_position(VIEW).await?;
        self.world.write().forget_erased(stored);
        Ok(())
    }
}
