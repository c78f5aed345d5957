//! An append-only log in Postgres: group commit, tailing, encryption, snapshots and checkpoints.
//!
//! It stores bytes under kinds and streams, and does not know what any of them mean.

mod append;
mod checkpoint;
pub mod cluster;
mod connector;
pub mod crypto;
mod error;
mod events;
mod guesses;
mod keys;
mod lease;
mod log;
mod read;
mod receipts;
mod record;
mod retention;
mod samples;
mod snapshot;
mod tail;
mod writer;

pub use append::{Append, AppendError, Committed, NewEvent, NewReceipt, NewSample, StreamWrite};
pub use checkpoint::Checkpoint;
pub use crypto::{Key, MasterKey, NewKey};
pub use error::{Error, in_time};
pub use events::EventQuery;
pub use log::Log;
pub use receipts::Receipt;
pub use record::{Event, Page, Position, Record, Sample};
pub use samples::{SampleCursor, SampleQuery, SampleSpan};
pub use snapshot::{Entity, PUBLIC_KEY, Part};
pub use sqlx::postgres::PgConnectOptions;
pub use tail::Tail;

pub type Time = chrono::DateTime<chrono::Utc>;
