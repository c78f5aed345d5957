//! Turning a command's events into an append, with the names and keys that come and go with them.

use serde::Serialize;
use uuid::Uuid;
use waymeet_domain::{
    Aggregate, Claim, PartyId, Refusal, Time, UserId,
    account::{Account, AccountEvent},
    party::{Party, PartyEvent},
};
use waymeet_eventlog::{Append, Log, NewEvent, StreamWrite};
use waymeet_projections::{stored::encode_event, world::World};

use super::Once;
use crate::failure::Failure;

/// Which keys an aggregate owns, and which key each of its events is under.
trait Encrypted: Aggregate<Event: Serialize> {
    fn keys(&self) -> Vec<Uuid>;
    /// `None` only for the erasure itself, which must stay readable.
    fn key_for(stream: Uuid, event: &Self::Event) -> Option<Uuid>;
}

impl Encrypted for Account {
    fn keys(&self) -> Vec<Uuid> {
        vec![self.id.0, self.track.0]
    }

    fn key_for(stream: Uuid, event: &AccountEvent) -> Option<Uuid> {
        (*event != AccountEvent::Erased {}).then_some(stream)
    }
}

impl Encrypted for Party {
    fn keys(&self) -> Vec<Uuid> {
        vec![self.id.0]
    }

    fn key_for(stream: Uuid, event: &PartyEvent) -> Option<Uuid> {
        (*event != PartyEvent::Erased {}).then(|| event.personal_to().map_or(stream, |user| user.0))
    }
}

/// One try at a command. Each stream is written at most once.
pub struct Draft<'w> {
    pub world: &'w World,
    pub now: Time,
    writes: Writes,
}

#[derive(Default)]
pub struct Writes {
    at: Time,
    streams: Vec<PlannedStream>,
    pub claims: Vec<Claim>,
    releases: Vec<Claim>,
    new_keys: Vec<Uuid>,
    old_keys: Vec<Uuid>,
}

struct PlannedStream {
    stream: Uuid,
    version: i32,
    events: Vec<(NewEvent, Option<Uuid>)>,
}

impl<'w> Draft<'w> {
    pub(super) fn new(world: &'w World, now: Time) -> Self {
        Self { world, now, writes: Writes { at: now, ..Writes::default() } }
    }

    pub fn account(&self, user: UserId) -> Result<&'w Account, Refusal> {
        Ok(&self.world.people.get(user).ok_or(Refusal::NotFound("account"))?.account)
    }

    pub fn party(&self, party: PartyId) -> Result<&'w Party, Refusal> {
        Ok(&self.world.parties.get(party).ok_or(Refusal::NotFound("party"))?.party)
    }

    pub fn write_account(&mut self, user: UserId, events: impl IntoIterator<Item = AccountEvent>) {
        self.write(
            user.0,
            self.world.people.get(user).map(|person| (&person.account, person.version)),
            events,
        );
    }

    pub fn write_party(&mut self, party: PartyId, events: impl IntoIterator<Item = PartyEvent>) {
        self.write(party.0, self.world.parties.get(party).map(|entry| (&entry.party, entry.version)), events);
    }

    fn write<A: Encrypted>(
        &mut self,
        stream: Uuid,
        current: Option<(&A, i32)>,
        events: impl IntoIterator<Item = A::Event>,
    ) {
        let (before, version) = current.unzip();
        let mut after = before.cloned();
        let events = events.into_iter().map(|event| {
            A::evolve(&mut after, &event, self.now);
            (encode_event(&event), A::key_for(stream, &event))
        });
        let writes = &mut self.writes;
        writes.streams.push(PlannedStream {
            stream,
            version: version.unwrap_or(0),
            events: events.collect(),
        });
        note_difference(before, after.as_ref(), A::claims, &mut writes.claims, &mut writes.releases);
        note_difference(before, after.as_ref(), A::keys, &mut writes.new_keys, &mut writes.old_keys);
    }

    pub(super) fn finish(self) -> Writes {
        self.writes
    }
}

fn note_difference<A, T: PartialEq + Clone>(
    before: Option<&A>,
    after: Option<&A>,
    held: fn(&A) -> Vec<T>,
    gained: &mut Vec<T>,
    lost: &mut Vec<T>,
) {
    let (before, after) = (before.map(held).unwrap_or_default(), after.map(held).unwrap_or_default());
    gained.extend(after.iter().filter(|item| !before.contains(item)).cloned());
    lost.extend(before.into_iter().filter(|item| !after.contains(item)));
}

impl Writes {
    pub fn is_empty(&self) -> bool {
        self.streams.iter().all(|stream| stream.events.is_empty())
    }

    /// `None` if a key that it needs was destroyed after the decision.
    pub(super) async fn to_append(
        &self,
        log: &Log,
        receipt: Option<(&Once, Vec<u8>)>,
    ) -> Result<Option<Append>, Failure> {
        let create_keys: Vec<_> = self.new_keys.iter().map(|id| log.new_key(*id)).collect();
        let event_keys = self.streams.iter().flat_map(|stream| &stream.events).filter_map(|(_, key)| *key);
        let needed = event_keys.chain(receipt.as_ref().map(|(once, _)| once.owner.0));
        let existing: Vec<Uuid> = needed.filter(|id| !self.new_keys.contains(id)).collect();
        let mut keys = log.find_keys(existing.clone()).await?;
        if !existing.iter().all(|id| keys.contains_key(id)) {
            return Ok(None);
        }
        keys.extend(create_keys.iter().map(|new| (new.key.id(), new.key.clone())));
        let with_key = |(event, key): &(NewEvent, Option<Uuid>)| NewEvent {
            key: key.map(|id| keys[&id].clone()),
            ..event.clone()
        };
        let streams = self.streams.iter().map(|planned| StreamWrite {
            stream: planned.stream,
            expected_version: planned.version,
            events: planned.events.iter().map(with_key).collect(),
        });
        Ok(Some(Append {
            streams: streams.collect(),
            claim: self.claims.iter().map(Claim::name).collect(),
            release: self.releases.iter().map(Claim::name).collect(),
            receipt: receipt.map(|(once, outcome)| once.receipt(keys[&once.owner.0].clone(), outcome)),
            destroy_keys: self.old_keys.clone(),
            create_keys,
            ..Append::at(self.at)
        }))
    }
}
