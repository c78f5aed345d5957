//! Timetables and journey search.
//!
//! [`gtfs::load`] reads feeds into a [`Timetable`]; [`Network::new`] joins it to streets; and
//! [`Network::search`] and [`Network::departures`] answer riders. [`Network::with_updates`] lays live
//! times over it.
//!
//! The crate knows nothing of the log, users, HTTP, async or the clock.

mod added;
mod answer;
mod avoid;
mod board;
mod calendar;
mod changes;
mod fares;
pub mod gtfs;
mod legs;
mod live;
mod meeting;
mod network;
mod parking;
mod planner;
mod query;
mod raptor;
mod rental;
mod retime;
mod run;
mod search;
mod shape;
mod stages;
mod timetable;
pub mod trips;
mod walking;

pub use answer::{Answer, Reason};
pub use avoid::Avoid;
pub use board::{Departure, ScheduledCall, ScheduledTrip};
pub use live::Matching;
pub use meeting::MeetingPoint;
pub use network::{Interchange, NearbyStop, Network};
pub use parking::CarParkChoice;
pub use planner::TradeOff;
pub use query::{Location, Query, QueryError};
pub use rental::{Dock, Fleet, Pickup};
pub use timetable::{Feed, Route, Stop, Timetable};
pub use waymeet_domain::journey::{Itinerary, Leg, LegMode, Mode, Money, Place, Service, Vehicle, When};

/// Changes whenever a serialised [`Timetable`] or [`Network`] must be built again. A network with
/// streets also depends on [`waymeet_streets::FORMAT_VERSION`].
pub const FORMAT_VERSION: u32 = 5;
