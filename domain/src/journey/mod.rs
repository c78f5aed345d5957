//! Getting from one place to another.

mod active;
mod ask;
mod concerns;
mod course;
pub mod emissions;
mod event;
mod itinerary;
mod path;
pub mod polyline;
mod ranking;
mod traveller;

pub use self::{
    active::{Journey, Link, MAX_LINK_MINUTES, Milestone, Outcome, Replan},
    ask::{Ask, Means, Mode, When},
    concerns::{Alternative, Flag},
    course::{Course, Setback, Stage, differs_materially},
    event::JourneyEvent,
    itinerary::{
        Delay, Itinerary, Leg, LegMode, Line, Money, Parking, Place, Rental, RideMention, Service, StopCall,
        Vehicle,
    },
    path::point_at,
    ranking::{Order, Ranking},
    traveller::{MAX_SAVED_PLACES, NamedPlace, RecentJourney, SavedPlace, Traveller},
};

pub(crate) use self::concerns::is_within_forecast;

#[cfg(test)]
pub(crate) mod tests;
