//! Shared bikes, scooters and cars. Names and fields here are a stored format.

use serde::{Deserialize, Serialize};

use crate::Point;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum FormFactor {
    Bike,
    /// Standing or seated, mopeds included.
    Scooter,
    Car,
}

/// A feed describes one system, to which all its stations and vehicles belong.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct RentalSystem {
    pub operator: String,
    /// Like every rental link, only ever http or https.
    pub url: Option<String>,
    pub android_url: Option<String>,
    pub ios_url: Option<String>,
    pub form_factors: Vec<FormFactor>,
    /// A ride may end away from a station.
    pub floats: bool,
    /// A ride must end at the station where it began.
    pub round_trip: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RentalStation {
    pub id: String,
    pub name: Option<String>,
    pub point: Point,
    pub available: Fleet,
    /// `None` where the station has no docks to run out of.
    pub free_docks: Option<u32>,
    pub renting: bool,
    pub returning: bool,
    pub url: Option<String>,
}

impl RentalStation {
    pub fn can_rent(&self, form_factor: FormFactor) -> bool {
        self.renting && self.available.of(form_factor) > 0
    }

    pub fn can_return(&self) -> bool {
        self.returning && self.free_docks != Some(0)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fleet {
    pub bikes: u32,
    pub scooters: u32,
    pub cars: u32,
}

impl Fleet {
    pub fn of(mut self, form_factor: FormFactor) -> u32 {
        *self.count(form_factor)
    }

    pub fn add(&mut self, form_factor: FormFactor, more: u32) {
        *self.count(form_factor) = self.of(form_factor).saturating_add(more);
    }

    fn count(&mut self, form_factor: FormFactor) -> &mut u32 {
        match form_factor {
            FormFactor::Bike => &mut self.bikes,
            FormFactor::Scooter => &mut self.scooters,
            FormFactor::Car => &mut self.cars,
        }
    }
}

/// A vehicle that stands away from any station and can be rented now.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RentalVehicle {
    pub id: String,
    pub point: Point,
    pub form_factor: FormFactor,
    pub range_m: Option<u32>,
    pub url: Option<String>,
}
