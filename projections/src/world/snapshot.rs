//! The world as snapshot entities. Each part is kept under the key of whoever it is about.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};
use uuid::Uuid;
use waymeet_domain::{
    account::Account,
    party::{Footprint, Party},
};
use waymeet_eventlog::{Entity, Part, Position};

use super::{PartyEntry, Person, Whereabouts, World};
use crate::pack;

/// Older than any stored snapshot, but not than none: if the tables are emptied, everything is written again.
const RESTORED: Position = 1;

/// An entity's first part. If its key is gone, so is the entity.
#[derive(Serialize, Deserialize)]
enum Core<'a> {
    Person(i32, Box<Cow<'a, Account>>),
    Party(i32, Box<Cow<'a, Party>>),
}

/// What must be written to bring a stored snapshot up to `position`.
pub struct Changes {
    pub position: Position,
    pub entities: Vec<Entity>,
    pub erased: Vec<Uuid>,
}

fn part(key: Uuid, value: &impl Serialize) -> Part {
    Part { key, bytes: pack(value) }
}

impl World {
    pub(crate) fn changes_since(&self, stored: Position) -> Changes {
        let people = self.people.iter().filter(|person| person.changed_at > stored).map(|person| {
            let Person { account, version, whereabouts, .. } = person;
            let core = part(account.id.0, &Core::Person(*version, Cow::Borrowed(account).into()));
            Entity { id: account.id.0, parts: vec![core, part(account.track.0, whereabouts)] }
        });
        let parties = self.parties.iter().filter(|entry| entry.changed_at > stored).map(|entry| {
            let core =
                part(entry.party.id.0, &Core::Party(entry.version, Cow::Borrowed(&entry.party).into()));
            let footprints = entry.party.members.iter().map(|member| part(member.user.0, &member.footprint));
            Entity { id: entry.party.id.0, parts: [core].into_iter().chain(footprints).collect() }
        });
        let erased = self.erased.iter().filter(|(_, at)| **at > stored).map(|(id, _)| *id).collect();
        Changes { position: self.position, entities: people.chain(parties).collect(), erased }
    }

    /// `None` if the entity cannot be read.
    pub(crate) fn restore(&mut self, entity: Entity) -> Option<()> {
        let bytes_under =
            |key: Uuid| entity.parts.iter().find(|part| part.key == key).map(|part| part.bytes.as_slice());
        let Some(core) = bytes_under(entity.id) else { return Some(()) };
        match postcard::from_bytes(core).ok()? {
            Core::Person(version, account) => {
                let stored = bytes_under(account.track.0).map(postcard::from_bytes::<Whereabouts>);
                let whereabouts = stored.transpose().ok()?.unwrap_or_default();
                self.people.insert(Person {
                    account: account.into_owned(),
                    version,
                    whereabouts,
                    changed_at: RESTORED,
                });
            }
            Core::Party(version, party) => {
                let mut party = party.into_owned();
                for member in &mut party.members {
                    let stored = bytes_under(member.user.0).map(postcard::from_bytes::<Footprint>);
                    member.footprint = stored.transpose().ok()?.unwrap_or_default();
                }
                self.parties.insert(PartyEntry { party, version, changed_at: RESTORED });
            }
        }
        Some(())
    }

    /// The stored snapshot has reached `stored`, so it no longer holds what was erased before that.
    pub(crate) fn forget_erased(&mut self, stored: Position) {
        self.erased.retain(|_, at| *at > stored);
    }
}
