//! The world as snapshot entities. Each part is kept under the key of whoever it is about.

use std::{borrow::Cow, sync::Arc};

use serde::{Deserialize, Serialize};
use uuid::Uuid;
use waymeet_domain::{
    account::Account,
    party::{Footprint, Party},
};
use waymeet_eventlog::{Entity, PUBLIC_KEY, Part, Position};

use super::{Entry, Kept, PartyEntry, Person, Shelf, Whereabouts, World};
use crate::{Error, pack};

/// Older than any stored snapshot, but not than none: if the tables are emptied, everything is written again.
const RESTORED: Position = 1;

/// An entity's first part. If its key is gone, so is the entity.
#[derive(Serialize, Deserialize)]
enum Core<'a> {
    Person(i32, Box<Cow<'a, Account>>),
    Party(i32, Box<Cow<'a, Party>>),
    /// Its kind's number and its version. The state is the second part.
    Ledger(u8, i32),
}

/// An entity that is yet to be serialised. That is too slow to do under the world's lock, so this holds a
/// shared copy of the state, which the world leaves behind when it next changes that entity.
pub(crate) type Pending = Box<dyn FnOnce() -> Entity + Send>;

/// What must be written to bring a stored snapshot up to `position`.
pub(crate) struct Changes {
    pub position: Position,
    pub entities: Vec<Pending>,
    pub erased: Vec<Uuid>,
}

fn part(key: Uuid, value: &impl Serialize) -> Part {
    Part { key, bytes: pack(value) }
}

fn pending_person(person: Arc<Person>) -> Pending {
    Box::new(move || {
        let Person { account, version, whereabouts, .. } = &*person;
        let core = part(account.id.0, &Core::Person(*version, Cow::Borrowed(account).into()));
        Entity { id: account.id.0, parts: vec![core, part(account.track.0, whereabouts)] }
    })
}

fn pending_party(entry: Arc<PartyEntry>) -> Pending {
    Box::new(move || {
        let core = part(entry.party.id.0, &Core::Party(entry.version, Cow::Borrowed(&entry.party).into()));
        let footprints = entry.party.members.iter().map(|member| part(member.user.0, &member.footprint));
        Entity { id: entry.party.id.0, parts: [core].into_iter().chain(footprints).collect() }
    })
}

pub(super) fn pending_ledgers<L: Kept>(shelf: &Shelf<L>, stored: Position) -> impl Iterator<Item = Pending> {
    shelf.entries().filter(move |(_, entry)| entry.changed_at > stored).map(|(owner, entry)| {
        let (entry, key) = (entry.clone(), if L::IS_PERSONAL { owner } else { PUBLIC_KEY });
        Box::new(move || {
            let parts = vec![part(key, &Core::Ledger(L::NUMBER, entry.version)), part(key, &entry.state)];
            Entity { id: L::stream(owner), parts }
        }) as Pending
    })
}

pub(super) fn restore_ledger<L: Kept>(
    shelf: &mut Shelf<L>,
    stream: Uuid,
    version: i32,
    bytes: &[u8],
) -> Option<()> {
    let state = postcard::from_bytes(bytes).ok()?;
    shelf.insert(L::owner(stream), Entry { state, version, changed_at: RESTORED });
    Some(())
}

impl World {
    pub(crate) fn changes_since(&self, stored: Position) -> Result<Changes, Error> {
        self.ensure_whole()?;
        let people = self.people.shared().filter(|person| person.changed_at > stored).cloned();
        let parties = self.parties.shared().filter(|entry| entry.changed_at > stored).cloned();
        let mut entities = people.map(pending_person).chain(parties.map(pending_party)).collect();
        self.shelves.changed_since(stored, &mut entities);
        let erased = self.erased.iter().filter(|(_, at)| **at > stored).map(|(id, _)| *id).collect();
        Ok(Changes { position: self.position, entities, erased })
    }

    /// `None` if the entity cannot be read.
    pub(crate) fn restore(&mut self, entity: Entity) -> Option<()> {
        let Some((core, others)) = entity.parts.split_first() else { return Some(()) };
        let bytes_under =
            |key: Uuid| others.iter().find(|part| part.key == key).map(|part| part.bytes.as_slice());
        match postcard::from_bytes(&core.bytes).ok()? {
            Core::Person(version, account) => {
                let stored = bytes_under(account.track.0).map(postcard::from_bytes::<Whereabouts>);
                let whereabouts = stored.transpose().ok()?.unwrap_or_default();
                let account = account.into_owned();
                self.people.insert(Person { account, version, whereabouts, changed_at: RESTORED });
            }
            Core::Party(version, party) => {
                let mut party = party.into_owned();
                for member in &mut party.members {
                    let stored = bytes_under(member.user.0).map(postcard::from_bytes::<Footprint>);
                    member.footprint = stored.transpose().ok()?.unwrap_or_default();
                }
                self.parties.insert(PartyEntry { party, version, changed_at: RESTORED });
            }
            Core::Ledger(number, version) => {
                self.shelves.restore(number, entity.id, version, bytes_under(core.key)?)?
            }
        }
        Some(())
    }

    /// The stored snapshot has reached `stored`, so it no longer holds what was erased before that.
    pub(crate) fn forget_erased(&mut self, stored: Position) {
        self.erased.retain(|_, at| *at > stored);
    }
}
