//! What the parts of bus operations tell each other.

use serde::{Deserialize, Serialize};

use crate::{Point, Time, city::Load};

/// One position of one vehicle, whatever reported it. Fields here are a stored format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct VehicleReport {
    pub vehicle_id: String,
    pub at: Time,
    pub point: Point,
    /// As the loaded timetable has them, where the source knows.
    pub route_id: Option<String>,
    pub trip_id: Option<String>,
    pub speed_mps: Option<f32>,
    pub heading_deg: Option<f32>,
    pub load: Option<Load>,
}

/// A bus that is expected at a stop.
#[derive(Clone, Debug, PartialEq)]
pub struct ComingBus {
    /// `None` for a timetabled trip that no vehicle has been seen on yet.
    pub vehicle_id: Option<String>,
    pub trip_id: String,
    pub eta: Time,
    pub load: Option<Load>,
}

/// What happened on one route in five minutes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tally {
    pub requests: u32,
    pub boarded: u32,
    pub left_behind: u32,
}
