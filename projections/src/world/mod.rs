//! The live view: every account and party as of one position, in memory on every node.

mod change;
mod parties;
mod people;
mod snapshot;

use std::collections::BTreeMap;

use uuid::Uuid;
use waymeet_domain::UserId;
use waymeet_eventlog::{Position, Record};

pub use self::{
    change::{Change, PartyChange},
    parties::{Parties, PartyEntry},
    people::{People, Person, Whereabouts},
    snapshot::Changes,
};
use crate::{
    Error,
    stored::{StoredEvent, decode_event, decode_sample},
};

#[derive(Debug, Default)]
pub struct World {
    pub(crate) position: Position,
    pub people: People,
    pub parties: Parties,
    /// Erased entities that the stored snapshot may still hold.
    erased: BTreeMap<Uuid, Position>,
}

impl World {
    pub fn position(&self) -> Position {
        self.position
    }

    /// A member whose erasure this node is still reading has no name.
    pub fn username(&self, user: UserId) -> &str {
        self.people.get(user).map_or("", |person| &person.account.username)
    }

    /// Applies the next record and adds what it changed to `changes`.
    pub(crate) fn apply(&mut self, record: &Record, changes: &mut Vec<Change>) -> Result<(), Error> {
        let position = record.position();
        match record {
            Record::Event(stored) => {
                let erased = match decode_event(stored)? {
                    StoredEvent::Account(user, event) => !self.people.apply(user, &event, stored, changes),
                    StoredEvent::Party(party, event) => {
                        !self.parties.apply(party, event.as_ref(), stored, changes)
                    }
                };
                if erased {
                    self.erased.insert(stored.stream, position);
                }
            }
            Record::Sample(stored) => {
                let sample = decode_sample(stored)?;
                if let Some(user) = self.people.observe(stored.stream, &sample, position, changes) {
                    self.parties.observe(user, &sample, position, changes);
                }
            }
        }
        self.position = position;
        Ok(())
    }
}
