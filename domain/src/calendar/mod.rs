//! A person's days: what is in them, the travel between, and the tickets for it.

pub mod away;
mod days;
pub mod diary;
pub mod habits;
mod occurrence;
pub mod planning;
pub mod tickets;

pub use self::{
    days::{Calendar, Consequences, Made, PlannedDay, Urgency},
    occurrence::{Details, EntryKind, LongHaul, Occurrence, OccurrenceId, Purpose, Venue},
};
