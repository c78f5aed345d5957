//! Estimates of CO2e, from the UK Department for Energy Security and Net Zero's "Greenhouse gas
//! reporting: conversion factors 2026" (Open Government Licence v3). Fuel and electricity only.

use super::{LegMode, Vehicle};

/// For one traveller, alone in a car or on a motorbike. `None` where we have no factor.
pub fn co2_g(mode: LegMode, distance_m: f64) -> Option<f64> {
    let per_km = match mode {
        LegMode::Walk | LegMode::Bike => 0.0,
        LegMode::Car => 165.91,
        LegMode::Motorbike => 113.67,
        LegMode::Taxi => 148.61,
        LegMode::Transit(Vehicle::Bus) => 101.51,
        LegMode::Transit(Vehicle::Coach) => 39.48,
        LegMode::Transit(Vehicle::Rail) => 30.92,
        LegMode::Transit(Vehicle::Tram) => 21.21,
        LegMode::Transit(Vehicle::Metro) => 15.49,
        LegMode::Scooter | LegMode::Transit(Vehicle::Ferry | Vehicle::Other) => return None,
    };
    Some(per_km * distance_m / 1000.0)
}
