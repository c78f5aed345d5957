//! The files and device messages that other programs speak, turned into readings and back.
//!
//! Nothing here does IO or knows of HTTP, accounts or the clock. No error quotes its input, which may
//! hold coordinates or credentials, so every one is safe to log.

mod encoding;
pub mod export;
mod fields;
pub mod gateway;
pub mod gpx;
pub mod gtfs_realtime;
pub mod ical;
mod measurements;
mod number;
pub mod osmand;
pub mod owntracks;
mod readings;
mod timestamp;

pub use readings::Readings;
