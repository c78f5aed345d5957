//! What outside feeds say of the city right now.

mod trips;

pub use self::trips::{CallUpdate, ExpectedArrival, Load, Prediction, StopArrivals, TripUpdate};
