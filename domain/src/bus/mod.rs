//! Running buses: riders ask, managers see demand, and drivers get told.

pub mod operations;
pub mod schedules;
pub mod staff;
mod vehicle;

pub use self::vehicle::{ComingBus, Spare, Tally, VehicleReport};
