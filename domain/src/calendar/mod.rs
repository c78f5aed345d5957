//! A person's days: what is in them, the travel between, and the tickets for it.

pub mod away;
pub mod diary;
pub mod habits;
mod occurrence;
pub mod planning;
pub mod tickets;

pub use self::occurrence::{Details, EntryKind, LongHaul, Occurrence, OccurrenceId, Purpose, Venue};
