//! Who sends when, and what became of it. Nothing here knows a protocol or a server.

mod crowd;
mod latency;
mod ledger;
mod load;
mod recorder;
mod schedule;
pub mod walk;

pub use crowd::{Crowd, System};
pub use latency::Latencies;
pub use ledger::Outcome;
pub use load::{DEFAULT_SOCKETS, Load};
pub use recorder::{Fix, Recorder};
pub use schedule::Schedule;
