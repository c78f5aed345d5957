//! What outside feeds say of the city right now.

mod alerts;
#[cfg(test)]
mod concern_tests;
mod concerns;
mod item;
mod noticeboard;
mod reading;
mod rentals;
mod source;
#[cfg(test)]
mod tests;
mod trips;
mod weather;

pub use self::{
    alerts::{Alert, Cause, Effect, Period, Target, Translated, Translation},
    concerns::{Concern, Conditions, Hit, Trigger, USUAL_UNSHELTERED_M},
    item::{Crowding, Item, ItemKey, ItemKind, VehiclePosition},
    noticeboard::{Noticeboard, NoticeboardEvent, Posting},
    reading::{Reading, Suspicious},
    rentals::{Fleet, FormFactor, RentalStation, RentalSystem, RentalVehicle},
    source::{Held, Source, SourceEvent},
    trips::{AddedTrip, CallUpdate, ExpectedArrival, Load, Prediction, StopArrivals, TripUpdate},
    weather::{AreaForecast, Cell, CellForecast, Forecast, Hour, Sky, Weather},
};
