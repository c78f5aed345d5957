//! An append, encrypted and ready to send. The caller's task does this work, not the writer's.

use chrono::{SubsecRound, TimeDelta};
use data_encoding::HEXLOWER;
use serde_json::{Value, json};
use uuid::Uuid;

use crate::{
    Append, Event, Key, NewKey, Sample, Time,
    keys::KeyRing,
    receipts::receipt_context,
    record::{event_context, sample_context},
};

/// Samples dated further ahead than this go to `samples_ahead`.
const PARTITIONED_AHEAD: TimeDelta = TimeDelta::days(31);

pub struct Prepared {
    /// `None` for samples alone, which need no check but their own identity.
    pub command: Option<Box<Command>>,
    /// Each with its encrypted payload. Positions are filled in after the commit.
    pub samples: Vec<(Sample, Vec<u8>)>,
}

pub struct Command {
    pub events: Vec<Event>,
    pub create_keys: Vec<Key>,
    pub destroy_keys: Vec<Uuid>,
    /// As `append_command` reads it, but for the numbering.
    json: Value,
}

pub fn is_ahead(sample: &Sample) -> bool {
    sample.at - sample.recorded_at > PARTITIONED_AHEAD
}

fn bytea(bytes: &[u8]) -> String {
    format!("\\x{}", HEXLOWER.encode(bytes))
}

impl Prepared {
    pub fn new(mut append: Append, keys: &KeyRing) -> Self {
        // What this node hands its own readers must equal what others read back.
        let recorded_at = append.at.trunc_subsecs(6);
        let mut samples = Vec::new();
        if let Some((key, new_samples)) = append.samples.take() {
            samples.extend(new_samples.into_iter().map(|new| {
                let (at, source, kind, kind_version) =
                    (new.at.trunc_subsecs(6), new.source, new.kind, new.kind_version);
                let sealed = key.seal(&sample_context(at, source), &new.payload);
                let (position, stream, payload) = (0, key.id(), new.payload);
                (Sample { position, recorded_at, stream, at, source, kind, kind_version, payload }, sealed)
            }));
        }
        let samples_only = append.streams.is_empty()
            && append.receipt.is_none()
            && (append.claim.is_empty() && append.release.is_empty())
            && (append.create_keys.is_empty() && append.destroy_keys.is_empty());
        Self { command: (!samples_only).then(|| Box::new(Command::new(append, recorded_at, keys))), samples }
    }

    pub fn event_count(&self) -> usize {
        self.command.as_ref().map_or(0, |command| command.events.len())
    }

    pub fn rows(&self) -> usize {
        self.event_count() + self.samples.len()
    }

    pub fn partitioned_samples(&self) -> impl Iterator<Item = &Sample> {
        self.samples.iter().map(|(sample, _)| sample).filter(|sample| !is_ahead(sample))
    }
}

impl Command {
    fn new(append: Append, recorded_at: Time, keys: &KeyRing) -> Self {
        let (mut events, mut rows, mut expect) = (Vec::new(), Vec::new(), Vec::new());
        for write in append.streams {
            let stream = write.stream;
            expect.push(json!({ "stream": stream, "version": write.expected_version }));
            for (new, stream_version) in write.events.into_iter().zip(write.expected_version + 1..) {
                let stored = match &new.key {
                    Some(key) => key.seal(&event_context(stream, stream_version, &new.kind), &new.payload),
                    None => new.payload.clone(),
                };
                rows.push(json!({
                    "stream": stream,
                    "version": stream_version,
                    "kind": new.kind,
                    "kind_version": new.kind_version,
                    "key_id": new.key.as_ref().map(Key::id),
                    "payload": bytea(&stored),
                }));
                let (kind, kind_version, payload) = (new.kind, new.kind_version, Some(new.payload));
                events.push(Event {
                    position: 0,
                    recorded_at,
                    stream,
                    stream_version,
                    kind,
                    kind_version,
                    payload,
                });
            }
        }
        let hashed =
            |names: &[String]| Value::from_iter(names.iter().map(|name| bytea(&keys.hash(name.as_bytes()))));
        let key_row = |new: &NewKey| json!({ "id": new.key.id(), "wrapped": bytea(&new.wrapped) });
        let mut json = json!({
            "at": recorded_at,
            "expect": expect,
            "events": rows,
            "claim": hashed(&append.claim),
            "release": hashed(&append.release),
            "create_keys": Value::from_iter(append.create_keys.iter().map(key_row)),
            "destroy_keys": append.destroy_keys,
        });
        if let Some(receipt) = append.receipt {
            json["receipt"] = json!({
                "id": bytea(&keys.hash(receipt.id.as_bytes())),
                "fingerprint": bytea(&keys.hash(&receipt.fingerprint)),
                "key_id": receipt.key.id(),
                "outcome": bytea(&receipt.key.seal(&receipt_context(&receipt.id), &receipt.outcome)),
            });
        }
        let create_keys = append.create_keys.into_iter().map(|new| new.key).collect();
        Self { events, create_keys, destroy_keys: append.destroy_keys, json }
    }

    /// With its `rows` rows numbered from `first` within the batch, events before samples.
    pub fn numbered(&self, first: usize, rows: usize) -> Value {
        let mut json = self.json.clone();
        (json["first"], json["last"]) = (first.into(), (first + rows - 1).into());
        for index in 0..self.events.len() {
            json["events"][index]["number"] = (first + index).into();
        }
        json
    }
}
