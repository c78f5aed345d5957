//! Waymeet's rules as plain functions: state and a command go in, events or a refusal come out.
//!
//! Nothing here does IO, reads a clock or draws a random number; callers pass those in.

pub mod account;
mod aggregate;
pub mod geo;
mod ids;
mod language;
pub mod notice;
pub mod party;
mod ration;
mod refusal;
pub mod text;
pub mod tracking;

pub use aggregate::{Aggregate, Claim, Decision};
pub use geo::Point;
pub use ids::{BeaconId, DeviceId, MapPinId, PartyId, ReportId, SessionId, TrackId, UserId};
pub use language::Language;
pub use refusal::{Invalid, Refusal};

pub type Time = chrono::DateTime<chrono::Utc>;
