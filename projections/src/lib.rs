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

pub use live::{Haste, Live, Observer};
pub use presence::PresenceExchange;
pub use rebuild::rebuild;
use waymeet_eventlog::{AppendError, Event, Position};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Log(#[from] waymeet_eventlog::Error),
    #[error(transparent)]
    Unreadable(#[from] Unreadable),
    #[error(transparent)]
    Append(#[from] AppendError),
    #[error("too many requests are waiting for stats")]
    Busy,
    #[error("this node is behind the log")]
    Behind,
    #[error("a background task failed: {0}")]
    Task(#[from] tokio::task::JoinError),
}

/// The cause is left out: it could quote the payload.
#[derive(Clone, Debug, thiserror::Error)]
#[error(
    "the record at position {position} ({kind}, version {version}) cannot be read by this Waymeet; upgrade it"
)]
pub struct Unreadable {
    /// The view that it belongs to.
    pub view: String,
    pub position: Position,
    pub kind: String,
    pub version: i16,
}

impl Unreadable {
    /// An event's view is the prefix of its kind.
    pub(crate) fn event(event: &Event) -> Self {
        let view = event.kind.split('.').next().unwrap_or_default().to_owned();
        Self { view, position: event.position, kind: event.kind.clone(), version: event.kind_version }
    }
}

impl Error {
    pub fn is_transient(&self) -> bool {
        match self {
            Self::Log(error) => error.is_transient(),
            Self::Append(AppendError::Failed(cause)) => cause.is_transient(),
            Self::Append(_) | Self::Behind | Self::Busy => true,
            Self::Unreadable(_) | Self::Task(_) => false,
        }
    }
}

/// Postcard fails only on types that it cannot describe, which the tests would meet.
fn pack(value: &impl serde::Serialize) -> Vec<u8> {
    postcard::to_stdvec(value).expect("stored types have a postcard form")
}
