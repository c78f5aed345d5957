//! What the parts of bus operations tell each other.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::operations::{optional_id, outside_id};
use crate::{Invalid, Point, Time, city::Load, tracking::Fix};

/// A report from further ahead would make every true one look late.
const CLOCK_TOLERANCE: TimeDelta = TimeDelta::minutes(2);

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
    pub spare: Option<Spare>,
}

/// The order here is a stored format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Spare {
    /// On no route, wherever it is parked.
    StandingBy,
    /// An extra bus on its route, which takes no trip of the timetable.
    Dispatched,
}

impl VehicleReport {
    /// A fix of the vehicle's own tracker, or of its driver's phone.
    pub fn of_fix(vehicle_id: &str, fix: &Fix) -> Self {
        Self {
            vehicle_id: vehicle_id.into(),
            at: fix.at,
            point: fix.point,
            route_id: None,
            trip_id: None,
            speed_mps: fix.speed_mps,
            heading_deg: fix.heading_deg,
            load: None,
            spare: None,
        }
    }

    pub fn checked(self, now: Time) -> Result<Self, Invalid> {
        let Self { at, point, speed_mps, heading_deg, .. } = self;
        let fix = Fix { speed_mps, heading_deg, ..Fix::new(point.lat, point.lon, at)? }.checked()?;
        if at > now + CLOCK_TOLERANCE {
            return Err(Invalid::new("at", "must not be in the future"));
        }
        Ok(Self {
            route_id: optional_id("route_id", self.route_id.as_deref())?,
            trip_id: optional_id("trip_id", self.trip_id.as_deref())?,
            load: self.load,
            spare: self.spare,
            ..Self::of_fix(&outside_id("vehicle_id", &self.vehicle_id)?, &fix)
        })
    }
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
