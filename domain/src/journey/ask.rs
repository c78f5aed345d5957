//! What a traveller wants of a journey.

use serde::{Deserialize, Serialize};

use crate::{Invalid, Point, Time};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum When {
    DepartAt(Time),
    ArriveBy(Time),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Mode {
    Walk,
    Bike,
    Car,
    Motorbike,
    Taxi,
    /// Any vehicle in the timetable. Like `Bus` and `Train`, it includes the walks to and from it.
    Transit,
    /// Buses and coaches.
    Bus,
    /// Rail, metro and tram.
    Train,
    /// Like the next two, with the walks to pick it up and from where it is returned.
    SharedBike,
    SharedScooter,
    SharedCar,
}

/// How someone is willing to travel.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Means {
    /// None at all means walking and transit.
    pub modes: Vec<Mode>,
    pub wheelchair: bool,
    /// For the whole journey.
    pub max_walk_m: Option<f64>,
    /// Drives end at a car park with space, where one is near.
    #[serde(default)]
    pub park: bool,
}

impl Means {
    pub fn checked(mut self) -> Result<Self, Invalid> {
        if self.max_walk_m.is_some_and(|metres| !(0.0..=f64::MAX).contains(&metres)) {
            return Err(Invalid::new("max_walk_m", "must be zero or more"));
        }
        self.modes.sort_unstable();
        self.modes.dedup();
        Ok(self)
    }
}

/// A search, as plans make it.
#[derive(Clone, Debug, PartialEq)]
pub struct Ask {
    pub from: Point,
    pub to: Point,
    pub when: When,
    pub means: Means,
}
