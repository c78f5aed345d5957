//! Everything that a feed can say. Names, fields and keys here are a stored format.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{
    AddedTrip, Alert, AreaForecast, CellForecast, Load, RentalStation, RentalSystem, RentalVehicle,
    TripUpdate,
};
use crate::{
    Point, Time,
    bus::VehicleReport,
    parking::{Availability, CarPark},
};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Item {
    TripUpdate(TripUpdate),
    VehiclePosition(VehiclePosition),
    Alert(Alert),
    Crowding(Crowding),
    RentalSystem(RentalSystem),
    RentalStation(RentalStation),
    RentalVehicle(RentalVehicle),
    AreaForecast(AreaForecast),
    CellForecast(CellForecast),
    CarPark(Arc<CarPark>),
    Availability(Availability),
    AddedTrip(AddedTrip),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ItemKind {
    TripUpdate,
    VehiclePosition,
    Alert,
    Crowding,
    RentalSystem,
    RentalStation,
    RentalVehicle,
    AreaForecast,
    CellForecast,
    CarPark,
    Availability,
    AddedTrip,
}

/// What stays the same while an item changes. It is unique within a feed.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct ItemKey {
    pub kind: ItemKind,
    pub id: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct VehiclePosition {
    pub id: String,
    /// What is painted on it.
    pub label: Option<String>,
    /// When it was there, if the feed says.
    pub at: Option<Time>,
    pub trip_id: Option<String>,
    pub route_id: Option<String>,
    pub point: Point,
    /// Clockwise from north.
    pub bearing_deg: Option<u16>,
    pub load: Option<Load>,
}

impl VehiclePosition {
    /// `prefix` is what the loaded timetable puts before the feed's ids.
    pub fn report(self, prefix: &str, read_at: Time) -> VehicleReport {
        let prefixed = |id| format!("{prefix}{id}");
        VehicleReport {
            vehicle_id: prefixed(self.id),
            at: self.at.unwrap_or(read_at).min(read_at),
            point: self.point,
            route_id: self.route_id.map(prefixed),
            trip_id: self.trip_id.map(prefixed),
            speed_mps: None,
            heading_deg: self.bearing_deg.map(f32::from),
            load: self.load,
            spare: None,
        }
    }
}

/// How full a station's platforms are.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Crowding {
    pub station_code: String,
    pub line: String,
    pub load: Load,
}

impl Item {
    pub fn key(&self) -> ItemKey {
        let (kind, id) = match self {
            Self::TripUpdate(update) => (ItemKind::TripUpdate, update.run_id()),
            Self::AddedTrip(added) => (ItemKind::AddedTrip, added.run.run_id()),
            Self::VehiclePosition(vehicle) => (ItemKind::VehiclePosition, vehicle.id.clone()),
            Self::Alert(alert) => (ItemKind::Alert, alert.id.clone()),
            Self::Crowding(crowd) => (ItemKind::Crowding, format!("{}/{}", crowd.line, crowd.station_code)),
            Self::RentalSystem(_) => (ItemKind::RentalSystem, String::new()),
            Self::RentalStation(station) => (ItemKind::RentalStation, station.id.clone()),
            Self::RentalVehicle(vehicle) => (ItemKind::RentalVehicle, vehicle.id.clone()),
            Self::AreaForecast(forecast) => (ItemKind::AreaForecast, forecast.area.clone()),
            Self::CellForecast(forecast) => return forecast.cell.key(),
            Self::CarPark(car_park) => return CarPark::key(&car_park.id),
            Self::Availability(count) => return Availability::key(&count.car_park_id, count.vehicle),
        };
        ItemKey { kind, id }
    }

    /// Roughly its size in an event, in hundreds of bytes.
    pub(super) fn weight(&self) -> usize {
        2 + match self {
            Self::TripUpdate(run) | Self::AddedTrip(AddedTrip { run, .. }) => 2 * run.calls.len(),
            Self::Alert(alert) => {
                let texts = alert.title.0.iter().chain(&alert.message.0).chain(&alert.link.0);
                texts.map(|translation| translation.text.len()).sum::<usize>() / 100
                    + 2 * alert.targets.len()
                    + alert.periods.len()
            }
            Self::CellForecast(cell) => cell.forecast.hours.len(),
            Self::CarPark(car_park) => car_park.rates.len(),
            _ => 0,
        }
    }
}
