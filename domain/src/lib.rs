//! Waymeet's rules as plain functions: state and a command go in, events or a refusal come out.
//!
//! Nothing here does IO, reads a clock or draws a random number; callers pass those in.

pub mod account;
mod aggregate;
pub mod bus;
pub mod calendar;
pub mod city;
pub mod geo;
mod ids;
pub mod journey;
mod language;
pub mod notice;
pub mod parking;
pub mod party;
mod ration;
mod refusal;
pub mod text;
pub mod tracking;

pub use aggregate::{Aggregate, Claim, Decision, Ledger};
pub use geo::Point;
pub use ids::*;
pub use language::Language;
pub use refusal::{Invalid, Refusal};

pub type Time = chrono::DateTime<chrono::Utc>;
