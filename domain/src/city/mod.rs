//! What outside feeds say of the city right now.

mod alerts;
mod item;
mod reading;
mod rentals;
mod source;
#[cfg(test)]
mod tests;
mod trips;
mod weather;

pub use self::{
    alerts::{Alert, Cause, Effect, Period, Target, Translated, Translation},
    item::{Crowding, Item, ItemKey, ItemKind, VehiclePosition},
    reading::{Reading, Suspicious},
    rentals::{Fleet, FormFactor, RentalStation, RentalSystem, RentalVehicle},
    source::{Held, Source, SourceEvent},
    trips::{CallUpdate, ExpectedArrival, Load, Prediction, StopArrivals, TripUpdate},
    weather::{AreaForecast, Cell, CellForecast, Forecast, Hour, Sky, Weather},
};
