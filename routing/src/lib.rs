//! Timetables and journey search.
//!
//! [`gtfs::load`] reads feeds into a [`Timetable`]; [`Network::new`] joins it to streets; and
//! [`Network::search`] and [`Network::departures`] answer riders.
//!
//! The crate knows nothing of the log, users, HTTP, async or the clock.

mod answer;
mod board;
mod calendar;
mod changes;
mod fares;
pub mod gtfs;
mod legs;
mod network;
mod planner;
mod query;
mod raptor;
mod search;
mod shape;
mod timetable;
mod walking;

pub use answer::{Answer, Reason};
pub use board::{Departure, ScheduledCall, ScheduledTrip};
pub use network::{Interchange, NearbyStop, Network};
pub use planner::TradeOff;
pub use query::{Location, Query, QueryError};
pub use timetable::{Feed, Route, Stop, Timetable};
pub use waymeet_domain::journey::{Itinerary, Leg, LegMode, Mode, Money, Place, Service, Vehicle, When};

/// Changes whenever a serialised [`Timetable`] or [`Network`] must be built again. A network with
/// streets also depends on [`waymeet_streets::FORMAT_VERSION`].
pub const FORMAT_VERSION: u32 = 2;
