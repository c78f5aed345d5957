//! Getting from one place to another.

mod ask;
pub mod emissions;
mod itinerary;
pub mod polyline;

pub use self::{
    ask::{Ask, Means, Mode, When},
    itinerary::{
        Delay, Itinerary, Leg, LegMode, Line, Money, Parking, Place, Rental, Service, StopCall, Vehicle,
    },
};
