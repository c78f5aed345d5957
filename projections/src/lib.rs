//! Read models: everything that Waymeet shows is computed here from the log.
//!
//! Nothing here reads a clock, calls outside, or knows HTTP or sockets.

pub mod account;
pub mod bus;
pub mod feed_health;
mod live;
mod presence;
mod rebuild;
pub mod stored;
pub mod tracking;
pub mod world;

pub use live::{Live, Observer};
pub use presence::PresenceExchange;
pub use rebuild::rebuild;
use waymeet_eventlog::Position;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Log(#[from] waymeet_eventlog::Error),
    /// The cause is left out: it could quote the payload.
    #[error(
        "the record at position {position} ({kind}, version {version}) cannot be read by this Waymeet; upgrade it"
    )]
    Unreadable { position: Position, kind: String, version: i16 },
    #[error("this node is behind the log")]
    Behind,
    #[error("a background task failed: {0}")]
    Task(#[from] tokio::task::JoinError),
}

impl Error {
    pub fn is_transient(&self) -> bool {
        match self {
            Self::Log(error) => error.is_transient(),
            Self::Behind => true,
            Self::Unreadable { .. } | Self::Task(_) => false,
        }
    }
}

/// Postcard fails only on types that it cannot describe, which the tests would meet.
fn pack(value: &impl serde::Serialize) -> Vec<u8> {
    postcard::to_stdvec(value).expect("stored types have a postcard form")
}
