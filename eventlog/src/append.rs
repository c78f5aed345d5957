use std::sync::Arc;

use uuid::Uuid;

use crate::{Error, Key, NewKey, Position, Time};

/// One command's writes. All of it commits or none, except that samples already stored are skipped.
#[derive(Debug)]
pub struct Append {
    pub at: Time,
    pub streams: Vec<StreamWrite>,
    /// They go to the stream with this key's id.
    pub samples: Option<(Key, Vec<NewSample>)>,
    /// Names that nobody else may hold.
    pub claim: Vec<String>,
    pub release: Vec<String>,
    pub create_keys: Vec<NewKey>,
    pub destroy_keys: Vec<Uuid>,
    pub receipt: Option<NewReceipt>,
}

impl Append {
    pub fn at(at: Time) -> Self {
        Self {
            at,
            streams: Vec::new(),
            samples: None,
            claim: Vec::new(),
            release: Vec::new(),
            create_keys: Vec::new(),
            destroy_keys: Vec::new(),
            receipt: None,
        }
    }
}

/// With no events, it only checks the version.
#[derive(Debug)]
pub struct StreamWrite {
    pub stream: Uuid,
    /// How many events the stream had when the command was decided.
    pub expected_version: i32,
    pub events: Vec<NewEvent>,
}

#[derive(Clone, Debug)]
pub struct NewEvent {
    pub kind: String,
    pub kind_version: i16,
    /// `None` stores the payload in clear.
    pub key: Option<Key>,
    pub payload: Vec<u8>,
}

#[derive(Debug)]
pub struct NewSample {
    pub at: Time,
    pub source: i32,
    pub kind: i16,
    pub kind_version: i16,
    pub payload: Vec<u8>,
}

/// Makes an append happen once, and keeps its outcome for a retry.
#[derive(Debug)]
pub struct NewReceipt {
    pub id: String,
    /// Tells a retry from another request under the same id.
    pub fingerprint: [u8; 32],
    pub key: Key,
    pub outcome: Vec<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Committed {
    /// A reader who has got this far has seen the append, and whatever it duplicated.
    pub position: Position,
    pub samples_stored: usize,
}

#[derive(Clone, Debug, thiserror::Error)]
pub enum AppendError {
    #[error("a stream has changed since the command was decided")]
    Conflict,
    /// With the name's index in [`Append::claim`].
    #[error("a name is taken")]
    Taken(usize),
    #[error("a command with this receipt id has already committed")]
    Replayed,
    #[error("the samples were not stored, because their key has been destroyed")]
    Erased,
    #[error("too many writes are waiting")]
    Overloaded,
    #[error("the log is closed")]
    Closed,
    /// The append may or may not have committed.
    #[error(transparent)]
    Failed(Arc<Error>),
}
