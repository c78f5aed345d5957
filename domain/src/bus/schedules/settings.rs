//! What a manager says about the fleet and its routes.

use std::{fmt::Display, ops::RangeInclusive};

use serde::{Deserialize, Serialize};

use crate::{Invalid, text};

pub(super) const HOUR_S: u32 = 3_600;
pub(super) const HEADWAYS_S: RangeInclusive<u32> = 60..=3 * HOUR_S;
const PERIOD_HOURS: u32 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    pub fleet: u32,
    /// The share of a bus's places that should be taken.
    pub target_load: f64,
    /// The least service.
    pub longest_headway_s: u32,
    /// The share of riders who request their bus.
    pub asking_share: f64,
    pub first_hour: u32,
    /// Past 24 for service after midnight.
    pub last_hour: u32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RouteFacts {
    pub route_id: String,
    /// Riders in one bus.
    pub capacity: u32,
    /// With layovers.
    pub round_trip_s: u32,
}

impl Settings {
    pub fn for_fleet(fleet: u32) -> Self {
        Self {
            fleet,
            target_load: 0.8,
            longest_headway_s: 1_800,
            asking_share: 1.0,
            first_hour: 6,
            last_hour: 24,
        }
    }

    pub(super) fn check(&self) -> Result<(), Invalid> {
        within("fleet", self.fleet, 1..=1_000)?;
        within("target_load", self.target_load, 0.1..=1.0)?;
        within("longest_headway_s", self.longest_headway_s, HEADWAYS_S)?;
        within("asking_share", self.asking_share, 0.01..=1.0)?;
        within("first_hour", self.first_hour, 0..=23)?;
        within("last_hour", self.last_hour, self.first_hour + 1..=self.first_hour + 24)
    }

    /// Starts and ends, in seconds from midnight. The last may be short.
    pub(super) fn periods(&self) -> impl Iterator<Item = (u32, u32)> {
        let starts = (self.first_hour..self.last_hour).step_by(PERIOD_HOURS as usize);
        starts.map(|hour| (hour * HOUR_S, (hour + PERIOD_HOURS).min(self.last_hour) * HOUR_S))
    }
}

impl RouteFacts {
    /// Adds a tenth to the running time, for drivers to rest and catch up at the ends.
    pub fn new(route_id: &str, capacity: u32, running_s: u32) -> Self {
        Self { route_id: route_id.into(), capacity, round_trip_s: running_s.saturating_add(running_s / 10) }
    }

    pub(super) fn check(&self) -> Result<(), Invalid> {
        text::label("route_id", &self.route_id)?;
        within("capacity", self.capacity, 1..=500)?;
        within("round_trip_s", self.round_trip_s, 120..=12 * HOUR_S)
    }

    /// Zero for no buses.
    pub(super) fn headway_s(&self, buses: u32) -> u32 {
        if buses == 0 { 0 } else { self.round_trip_s.div_ceil(buses) }
    }

    pub(super) fn buses_for(&self, headway_s: u32) -> u32 {
        self.round_trip_s.div_ceil(headway_s)
    }

    /// More would run closer than the shortest headway.
    pub(super) fn most_buses(&self) -> u32 {
        self.round_trip_s / HEADWAYS_S.start()
    }

    /// Each place is counted once in a round trip.
    pub(super) fn places_per_hour(&self, headway_s: u32) -> f64 {
        if headway_s == 0 { 0.0 } else { f64::from(self.capacity * HOUR_S) / f64::from(headway_s) }
    }
}

pub(super) fn within<T: PartialOrd + Display>(
    field: &str,
    value: T,
    range: RangeInclusive<T>,
) -> Result<(), Invalid> {
    if range.contains(&value) {
        return Ok(());
    }
    Err(Invalid::new(field, format!("must be between {} and {}", range.start(), range.end())))
}
