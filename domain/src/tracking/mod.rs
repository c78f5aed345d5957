//! Fixes and beacon pings, and what they say about a person.

mod beacon;
mod marker;
pub mod period;
mod reading;
pub mod stats;

pub use beacon::{BeaconIdentity, BeaconSighting, OUT_OF_RANGE_AFTER, PING_INTERVAL};
pub use marker::{Location, Marker, order_for_marker};
pub use reading::{
    BeaconNumber, BeaconReport, DeviceNumber, Fix, MAX_BATCH, Ping, Reading, Sample, reading_time,
};
