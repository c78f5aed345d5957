//! The live view: every account, party and ledger as of one position, in memory on every node.

mod change;
mod ledger;
mod parties;
mod people;
mod shelves;
mod snapshot;
mod stops;

use std::collections::BTreeMap;

use uuid::Uuid;
use waymeet_domain::{UserId, account::AccountEvent, tracking::Location};
use waymeet_eventlog::{Event, Position, Record};

pub(crate) use self::snapshot::Changes;
pub use self::{
    change::{Change, PartyChange},
    ledger::{EVERYONE, Entry, Kept, Shelf},
    parties::{Parties, PartyEntry},
    people::{People, Person, Whereabouts},
    shelves::{LedgerEvent, Shelves},
    stops::PARTY_VIEW,
};
use crate::{
    Error, Unreadable,
    stored::{StoredEvent, VEHICLES, decode_event, decode_report, decode_sample},
    tracking::kept,
};

#[derive(Debug, Default)]
pub struct World {
    pub(crate) position: Position,
    pub people: People,
    pub parties: Parties,
    pub shelves: Shelves,
    /// Erased entities that the stored snapshot may still hold.
    erased: BTreeMap<Uuid, Position>,
    /// The record at which each stopped view did so.
    stops: BTreeMap<String, Unreadable>,
}

impl World {
    pub fn position(&self) -> Position {
        self.position
    }

    /// A member whose erasure this node is still reading has no name.
    pub fn username(&self, user: UserId) -> &str {
        self.people.get(user).map_or("", |person| &person.account.username)
    }

    /// An owner with no events has an empty ledger.
    pub fn ledger<L: Kept>(&self, owner: impl Into<Uuid>) -> &L {
        L::shelf(self).of(owner)
    }

    /// Applies the next record and adds what it changed to `changes`.
    pub(crate) fn apply(&mut self, record: &Record, changes: &mut Vec<Change>) -> Result<(), Error> {
        if let Err(unreadable) = self.read(record, changes) {
            self.stop_at(unreadable, changes)?;
        }
        self.position = record.position();
        Ok(())
    }

    fn read(&mut self, record: &Record, changes: &mut Vec<Change>) -> Result<(), Unreadable> {
        let position = record.position();
        match record {
            Record::Event(stored) if stored.kind == kept::KIND || self.has_stopped_reading(&stored.kind) => {}
            Record::Event(stored) => self.apply_event(decode_event(stored)?, stored, changes),
            Record::Sample(stored) if stored.stream == VEHICLES => {
                changes.push(Change::VehicleReported(Box::new(decode_report(stored)?)))
            }
            Record::Sample(stored) => {
                let sample = decode_sample(stored)?;
                if let Some((user, moved)) = self.people.observe(stored.stream, &sample, position, changes) {
                    self.parties.observe(user, &sample, position, changes);
                    changes.extend(moved.and_then(|location| self.follow_journey(user, location, position)));
                }
            }
        }
        Ok(())
    }

    fn apply_event(&mut self, event: StoredEvent, stored: &Event, changes: &mut Vec<Change>) {
        let mut erased = Vec::new();
        match event {
            StoredEvent::Account(user, event) => {
                if !self.people.apply(user, &event, stored, changes) {
                    erased = [vec![user.0], self.shelves.remove_person(user)].concat();
                } else if matches!(event, AccountEvent::HistoryErased { .. }) {
                    self.shelves.forget_history(user, stored.position);
                }
            }
            StoredEvent::Party(party, event) => erased
                .extend((!self.parties.apply(party, event.as_ref(), stored, changes)).then_some(party.0)),
            StoredEvent::Ledger(owner, event) => {
                if !event.is_personal() || self.people.get(UserId(owner)).is_some() {
                    self.shelves.apply(owner, &event, stored);
                    changes.push(Change::Ledger { owner, event });
                }
            }
        }
        self.erased.extend(erased.into_iter().map(|stream| (stream, stored.position)));
    }

    fn follow_journey(&mut self, user: UserId, location: Location, position: Position) -> Option<Change> {
        let travellers = &mut self.shelves.travellers;
        travellers.of(user).active_journey().ok()?;
        let journey = travellers.change(user.0, position)?.journey.as_mut()?;
        journey.observe(location).then_some(Change::JourneyProgress { user })
    }
}
