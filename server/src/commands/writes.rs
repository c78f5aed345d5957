//! A decided command, and how it becomes an append once the world's lock is released.

use uuid::Uuid;
use waymeet_domain::{Claim, Time};
use waymeet_eventlog::{Append, Log, NewEvent, StreamWrite};

use super::Once;
use crate::failure::Failure;

#[derive(Default)]
pub struct Writes {
    pub at: Time,
    pub streams: Vec<PlannedStream>,
    pub claims: Vec<Claim>,
    pub releases: Vec<Claim>,
    pub new_keys: Vec<Uuid>,
    pub old_keys: Vec<Uuid>,
}

pub struct PlannedStream {
    pub stream: Uuid,
    pub version: i32,
    /// Each with the id of its key.
    pub events: Vec<(NewEvent, Option<Uuid>)>,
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
