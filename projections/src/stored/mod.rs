//! How the domain's events and readings are laid out in the log. This is a format: see the golden tests.

mod events;
mod samples;
mod vehicles;

pub use self::vehicles::{VEHICLES, decode_report, encode_report};
pub(crate) use events::read_event;
pub use events::{StoredEvent, decode_event, encode_event};
pub use samples::{FIX_KIND, decode_sample, encode_sample};
