use uuid::Uuid;

use crate::Time;

/// A place in the log. Positions rise in commit order; some have no record.
pub type Position = i64;

/// A record with a version in its stream.
#[derive(Clone, Debug, PartialEq)]
pub struct Event {
    pub position: Position,
    pub recorded_at: Time,
    pub stream: Uuid,
    pub stream_version: i32,
    pub kind: String,
    pub kind_version: i16,
    /// `None` once its key has been destroyed.
    pub payload: Option<Vec<u8>>,
}

/// A record that is identified by its stream, time and source, and stored once however often it is sent.
#[derive(Clone, Debug, PartialEq)]
pub struct Sample {
    pub position: Position,
    pub recorded_at: Time,
    pub stream: Uuid,
    pub at: Time,
    pub source: i32,
    pub kind: i16,
    pub kind_version: i16,
    pub payload: Vec<u8>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Record {
    Event(Event),
    Sample(Sample),
}

impl Record {
    pub fn position(&self) -> Position {
        match self {
            Self::Event(event) => event.position,
            Self::Sample(sample) => sample.position,
        }
    }
}

/// Every record in `after + 1 ..= through`, in order, less the samples of erased streams.
#[derive(Clone, Debug, PartialEq)]
pub struct Page {
    pub after: Position,
    pub through: Position,
    pub records: Vec<Record>,
}

/// What a payload is bound to, so that it cannot be moved to another row unnoticed.
pub(crate) fn event_context(stream: Uuid, stream_version: i32, kind: &str) -> Vec<u8> {
    [stream.as_bytes().as_slice(), &stream_version.to_be_bytes(), kind.as_bytes()].concat()
}

pub(crate) fn sample_context(at: Time, source: i32) -> [u8; 12] {
    let mut context = [0; 12];
    context[..8].copy_from_slice(&at.timestamp_micros().to_be_bytes());
    context[8..].copy_from_slice(&source.to_be_bytes());
    context
}
