//! Shared vehicles as the planner takes them.

use waymeet_domain::{
    city::{FormFactor, RentalStation, RentalVehicle, Source},
    journey::{LegMode, Mode},
};
use waymeet_routing::{Dock, Fleet, Pickup};

const KINDS: [(FormFactor, LegMode, Mode); 3] = [
    (FormFactor::Bike, LegMode::Bike, Mode::SharedBike),
    (FormFactor::Scooter, LegMode::Scooter, Mode::SharedScooter),
    (FormFactor::Car, LegMode::Car, Mode::SharedCar),
];

/// The mode by which a search asks for the fleet.
pub fn mode_of(fleet: &Fleet) -> Option<Mode> {
    KINDS.into_iter().find(|(_, leg_mode, _)| *leg_mode == fleet.mode).map(|(.., mode)| mode)
}

/// One for each kind of vehicle that the feed has any of.
pub fn fleets(source: &Source) -> Vec<Fleet> {
    let Some(system) = source.rental_systems().next() else { return Vec::new() };
    let link = |own: &Option<String>| own.clone().or_else(|| system.url.clone());
    let fleet = |(form_factor, mode, _)| {
        let docked =
            source.rental_stations().filter(|station| station.can_rent(form_factor)).map(|station| Pickup {
                point: station.point,
                name: station.name.clone(),
                available: station.available.of(form_factor),
                url: link(&station.url),
                range_m: None,
            });
        let parked = |vehicle: &RentalVehicle| Pickup {
            point: vehicle.point,
            name: None,
            available: 1,
            url: link(&vehicle.url),
            range_m: vehicle.range_m.map(f64::from),
        };
        let floating =
            source.rental_vehicles().filter(|vehicle| vehicle.form_factor == form_factor).map(parked);
        let dock = |station: &RentalStation| Dock {
            point: station.point,
            name: station.name.clone(),
            free: station.free_docks,
        };
        Fleet {
            operator: system.operator.clone(),
            mode,
            pickups: docked.chain(floating).collect(),
            docks: source.rental_stations().filter(|station| station.can_return()).map(dock).collect(),
            floats: system.floats,
            returns_to_start: system.round_trip,
        }
    };
    KINDS.into_iter().map(fleet).filter(|fleet| !fleet.pickups.is_empty()).collect()
}
