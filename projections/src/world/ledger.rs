//! One kind of [`Ledger`], for each of its owners.

use std::{collections::HashMap, sync::Arc};

use serde::{Serialize, de::DeserializeOwned};
use uuid::Uuid;
use waymeet_domain::Ledger;
use waymeet_eventlog::{Event, Position};

use super::World;

/// The owner of a public ledger of which there is only one.
pub const EVERYONE: Uuid = Uuid::nil();

/// A ledger that the world keeps. [`super::shelves`] lists them.
pub trait Kept: Ledger<Event: Serialize> + Serialize + DeserializeOwned + Send + Sync + 'static {
    /// Tells its streams from the other streams of the same owner. Part of the stored format.
    const NUMBER: u8;
    /// The prefix of its events' kinds.
    const VIEW: &str;
    /// Whether its owner is a person, under whose key it is. The others hold public data.
    const IS_PERSONAL: bool;

    fn shelf(world: &World) -> &Shelf<Self>;

    fn stream(owner: Uuid) -> Uuid {
        Uuid::from_u128(owner.as_u128() ^ u128::from(Self::NUMBER) << 120)
    }

    fn owner(stream: Uuid) -> Uuid {
        Self::stream(stream)
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Entry<L> {
    pub state: L,
    /// Of its stream.
    pub version: i32,
    pub(super) changed_at: Position,
}

/// Entries are shared and copied on write, so that slow work can take them out of the world's lock.
#[derive(Debug, Default)]
pub struct Shelf<L> {
    entries: HashMap<Uuid, Arc<Entry<L>>>,
    empty: Arc<Entry<L>>,
}

impl<L: Kept> Shelf<L> {
    /// An owner with no events has an empty ledger.
    pub fn entry(&self, owner: impl Into<Uuid>) -> &Arc<Entry<L>> {
        self.entries.get(&owner.into()).unwrap_or(&self.empty)
    }

    pub fn of(&self, owner: impl Into<Uuid>) -> &L {
        &self.entry(owner).state
    }

    pub fn entries(&self) -> impl Iterator<Item = (Uuid, &Arc<Entry<L>>)> {
        self.entries.iter().map(|(owner, entry)| (*owner, entry))
    }

    pub fn owners(&self) -> impl Iterator<Item = Uuid> {
        self.entries.keys().copied()
    }

    pub fn iter(&self) -> impl Iterator<Item = (Uuid, &L)> {
        self.entries().map(|(owner, entry)| (owner, &entry.state))
    }

    /// `event` is `None` if its key is gone. It still counts in the stream's version.
    pub(super) fn apply(&mut self, owner: Uuid, event: Option<&L::Event>, stored: &Event) {
        let entry = Arc::make_mut(self.entries.entry(owner).or_default());
        event.into_iter().for_each(|event| entry.state.apply(event, stored.recorded_at));
        (entry.version, entry.changed_at) = (stored.stream_version, stored.position);
    }

    /// For what follows from another stream's records.
    pub(super) fn change(&mut self, owner: Uuid, position: Position) -> Option<&mut L> {
        let entry = Arc::make_mut(self.entries.get_mut(&owner)?);
        entry.changed_at = position;
        Some(&mut entry.state)
    }

    pub(super) fn insert(&mut self, owner: Uuid, entry: Entry<L>) {
        self.entries.insert(owner, Arc::new(entry));
    }

    /// Gives the stream, if there was one.
    pub(super) fn remove(&mut self, owner: Uuid) -> Option<Uuid> {
        self.entries.remove(&owner).map(|_| L::stream(owner))
    }
}
