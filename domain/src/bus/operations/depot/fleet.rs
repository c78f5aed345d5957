//! Settings and vehicles.

use serde::{Deserialize, Serialize};

use super::{Depot, DepotEvent};
use crate::{
    Decision, DeviceId, Invalid, Point, Refusal, Time,
    account::Account,
    bus::operations::{optional_id, outside_id},
    refusal::ensure_room,
    text::{label, optional_label},
};

pub const MAX_VEHICLES: usize = 2000;
pub const MAX_CAPACITY: u32 = 500;

/// Fields here are a stored format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    /// As it is dialled locally, so short numbers such as 911 are allowed.
    pub safety_phone: Option<String>,
    pub default_capacity: u32,
    pub spares_start: Option<Point>,
}

impl Default for Settings {
    fn default() -> Self {
        Self { safety_phone: None, default_capacity: 50, spares_start: None }
    }
}

/// Fields here are a stored format.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Vehicle {
    /// As trackers report it.
    pub id: String,
    pub name: String,
    /// Seated and standing. `None` is the default capacity.
    pub capacity: Option<u32>,
    pub spare: bool,
    pub out_of_service: bool,
    pub usual_route_id: Option<String>,
    pub device: Option<DeviceId>,
}

fn capacity(field: &str, riders: u32) -> Result<u32, Invalid> {
    let fits = (1..=MAX_CAPACITY).contains(&riders);
    fits.then_some(riders).ok_or_else(|| Invalid::new(field, format!("must be between 1 and {MAX_CAPACITY}")))
}

fn is_dialable(number: &str) -> bool {
    let number = number.strip_prefix('+').unwrap_or(number);
    (3..=15).contains(&number.chars().filter(char::is_ascii_digit).count())
        && number.chars().all(|c| c.is_ascii_digit() || c.is_whitespace() || "-.()/".contains(c))
}

impl Depot {
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn vehicles(&self) -> impl Iterator<Item = &Vehicle> {
        self.fleet.values().map(|vehicle| &**vehicle)
    }

    pub fn vehicle(&self, id: &str) -> Option<&Vehicle> {
        self.fleet.get(id).map(|vehicle| &**vehicle)
    }

    /// One that is not in the fleet goes by its id.
    pub fn vehicle_name(&self, id: &str) -> String {
        self.vehicle(id).map_or(id, |vehicle| &vehicle.name).to_owned()
    }

    pub fn vehicle_of_device(&self, device: DeviceId) -> Option<&Vehicle> {
        self.vehicles().find(|vehicle| vehicle.device == Some(device))
    }

    pub fn capacity(&self, vehicle_id: Option<&str>) -> u32 {
        vehicle_id.and_then(|id| self.vehicle(id)?.capacity).unwrap_or(self.settings.default_capacity)
    }

    /// Of the smallest bus that usually runs the route.
    pub fn capacity_on(&self, route_id: &str) -> u32 {
        let usual = self.vehicles().filter(|vehicle| vehicle.usual_route_id.as_deref() == Some(route_id));
        usual.map(|vehicle| self.capacity(Some(&vehicle.id))).min().unwrap_or(self.settings.default_capacity)
    }

    /// How many vehicles a timetable can count on.
    pub fn regular_fleet(&self) -> u32 {
        self.vehicles().filter(|vehicle| !vehicle.spare && !vehicle.out_of_service).count() as u32
    }

    pub fn configure(&self, settings: &Settings) -> Decision<DepotEvent> {
        let safety_phone = optional_label("safety_phone", settings.safety_phone.as_deref())?;
        if !safety_phone.as_deref().is_none_or(is_dialable) {
            return Err(Invalid::new("safety_phone", "must be a phone number of 3 to 15 digits").into());
        }
        let spares_start = settings.spares_start.map(|start| Point::new(start.lat, start.lon)).transpose();
        let settings = Settings {
            safety_phone,
            default_capacity: capacity("default_capacity", settings.default_capacity)?,
            spares_start: spares_start.map_err(|invalid| invalid.within("spares_start"))?,
        };
        Ok(Vec::from_iter((settings != self.settings).then_some(DepotEvent::SettingsChanged { settings })))
    }

    /// A bound tracker's fixes become public, so a manager can bind only their own.
    pub fn ensure_may_bind(&self, vehicle: &Vehicle, manager: &Account) -> Result<(), Invalid> {
        let bound = self.vehicle(&vehicle.id).and_then(|saved| saved.device);
        match vehicle.device {
            Some(device) if Some(device) != bound && manager.device(device).is_err() => {
                Err(Invalid::new("device_id", "must be one of your own devices"))
            }
            _ => Ok(()),
        }
    }

    /// Adds or replaces it. Taking a vehicle out of service ends its dispatch.
    pub fn save_vehicle(&self, vehicle: &Vehicle, now: Time) -> Decision<DepotEvent> {
        let vehicle = Vehicle {
            id: outside_id("id", &vehicle.id)?,
            name: label("name", &vehicle.name)?,
            capacity: vehicle.capacity.map(|riders| capacity("capacity", riders)).transpose()?,
            usual_route_id: optional_id("usual_route_id", vehicle.usual_route_id.as_deref())?,
            ..*vehicle
        };
        match self.vehicle(&vehicle.id) {
            Some(saved) if *saved == vehicle => return Ok(vec![]),
            Some(_) => {}
            None => ensure_room(self.fleet.len(), MAX_VEHICLES, "vehicles")?,
        }
        let bound = vehicle.device.and_then(|device| self.vehicle_of_device(device));
        if let Some(other) = bound.filter(|other| other.id != vehicle.id) {
            let why = format!("that tracker is already bound to {}", other.name);
            return Err(Refusal::Conflict { code: "device_bound", why });
        }
        let recalled = self.dispatch_of(&vehicle.id, now).filter(|_| vehicle.out_of_service);
        let ended = recalled.map(|dispatch| DepotEvent::DispatchEnded { id: dispatch.id, by_manager: true });
        Ok(ended.into_iter().chain([DepotEvent::VehicleSaved { vehicle }]).collect())
    }

    pub fn remove_vehicle(&self, id: &str, now: Time) -> Decision<DepotEvent> {
        let vehicle = self.vehicle(id).ok_or(Refusal::NotFound("vehicle"))?;
        self.ensure_in(vehicle, now)?;
        Ok(vec![DepotEvent::VehicleRemoved { id: vehicle.id.clone() }])
    }
}
