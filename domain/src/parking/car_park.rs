//! Names and fields here are a stored format.

use chrono_tz::Tz;
use serde::{Deserialize, Serialize};

use crate::{
    Point,
    city::{ItemKey, ItemKind},
};

pub const MINUTES_IN_DAY: u16 = 24 * 60;

/// `None` means unknown throughout.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CarPark {
    /// Who runs it and their code for it, as in `ura:P0048`. Feeds that list the same one give the same id.
    pub id: String,
    pub name: Option<String>,
    pub point: Point,
    pub capacity: PerVehicle<u32>,
    /// Where two overlap, the first listed applies. Where none does, the price is unknown.
    pub rates: Vec<RateBand>,
    /// An ISO 4217 code.
    pub currency: Option<String>,
    pub time_zone: Option<Tz>,
    pub ev_charging: Option<bool>,
    pub accessible_lots: Option<u32>,
    /// Like `is_free`, what a map can say of one whose capacity and rates it lacks.
    pub only_for: Option<VehicleType>,
    pub is_free: bool,
}

impl CarPark {
    /// One of which nothing else is known.
    pub fn at(id: impl Into<String>, point: Point) -> Self {
        Self {
            id: id.into(),
            name: None,
            point,
            capacity: PerVehicle::default(),
            rates: Vec::new(),
            currency: None,
            time_zone: None,
            ev_charging: None,
            accessible_lots: None,
            only_for: None,
            is_free: false,
        }
    }

    pub(crate) fn key(id: &str) -> ItemKey {
        ItemKey { kind: ItemKind::CarPark, id: id.to_owned() }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum VehicleType {
    #[default]
    Car,
    Motorcycle,
    Heavy,
}

impl VehicleType {
    pub const ALL: [Self; 3] = [Self::Car, Self::Motorcycle, Self::Heavy];

    pub fn name(self) -> &'static str {
        match self {
            Self::Car => "car",
            Self::Motorcycle => "motorcycle",
            Self::Heavy => "heavy",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct PerVehicle<T> {
    pub car: Option<T>,
    pub motorcycle: Option<T>,
    pub heavy: Option<T>,
}

impl<T> Default for PerVehicle<T> {
    fn default() -> Self {
        Self { car: None, motorcycle: None, heavy: None }
    }
}

impl<T> PerVehicle<T> {
    pub fn get(&self, vehicle: VehicleType) -> Option<&T> {
        match vehicle {
            VehicleType::Car => self.car.as_ref(),
            VehicleType::Motorcycle => self.motorcycle.as_ref(),
            VehicleType::Heavy => self.heavy.as_ref(),
        }
    }

    pub fn slot(&mut self, vehicle: VehicleType) -> &mut Option<T> {
        match vehicle {
            VehicleType::Car => &mut self.car,
            VehicleType::Motorcycle => &mut self.motorcycle,
            VehicleType::Heavy => &mut self.heavy,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum DayType {
    Weekday,
    Saturday,
    SundayOrHoliday,
}

impl DayType {
    pub const ALL: [Self; 3] = [Self::Weekday, Self::Saturday, Self::SundayOrHoliday];
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct RateBand {
    pub vehicle: VehicleType,
    /// The day on which the band starts.
    pub day: DayType,
    /// Minutes from midnight on the local clock.
    pub from_min: u16,
    /// On the next day, unless it is after `from_min`.
    pub to_min: u16,
    pub price: f64,
    /// The price is for each started unit of this length or, without one, for any part of the band.
    pub unit_min: Option<u16>,
    /// The most that is charged within the band.
    pub cap: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Availability {
    pub car_park_id: String,
    pub vehicle: VehicleType,
    pub free: u32,
}

impl Availability {
    pub(crate) fn key(car_park_id: &str, vehicle: VehicleType) -> ItemKey {
        ItemKey { kind: ItemKind::Availability, id: format!("{car_park_id}/{}", vehicle.name()) }
    }
}
