//! The car parks, each of which fills most of a block.

use waymeet_domain::Point;

use crate::frame::{Corner, Spot};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CarPark {
    pub id: &'static str,
    pub name: &'static str,
    /// Lots for cars, the accessible and charging ones included.
    pub capacity: u32,
    pub motorcycle_lots: u32,
    pub accessible_lots: u32,
    pub ev_lots: u32,
    /// In euro cents.
    pub hourly_cents: u32,
    /// The south-west corner of its block.
    pub(crate) block: Corner,
}

impl CarPark {
    pub fn point(&self) -> Point {
        self.spot().point()
    }

    pub(crate) fn spot(&self) -> Spot {
        self.block.spot().plus(0.5, 0.5)
    }
}

const fn car_park(id: &'static str, name: &'static str, block: Corner, figures: [u32; 3]) -> CarPark {
    let [capacity, ev_lots, hourly_cents] = figures;
    let (motorcycle_lots, accessible_lots) = (capacity / 10, capacity.div_ceil(25));
    CarPark { id, name, capacity, motorcycle_lots, accessible_lots, ev_lots, hourly_cents, block }
}

/// These count their free lots.
pub const COUNTED: [CarPark; 8] = [
    car_park("market", "Market Car Park", Corner(-1, 2), [40, 2, 280]),
    car_park("rampart", "Rampart Garage", Corner(0, -5), [220, 12, 220]),
    car_park("station", "Central Station Car Park", Corner(-7, -2), [340, 16, 150]),
    car_park("foundry", "Foundry Yard Car Park", Corner(11, 8), [180, 10, 180]),
    car_park("riverside", "Riverside Car Park", Corner(1, 5), [90, 0, 200]),
    car_park("campus", "Campus Car Park", Corner(10, -3), [260, 8, 80]),
    car_park("hospital", "Hospital Visitors' Car Park", Corner(0, -10), [200, 6, 100]),
    car_park("heron", "Heron Gate Car Park", Corner(-16, 0), [70, 0, 60]),
];

/// These are only on the map.
pub const UNCOUNTED: [CarPark; 4] = [
    car_park("stadium", "Stadium Car Park", Corner(11, 16), [400, 0, 120]),
    car_park("orchard", "Orchard Park and Ride", Corner(-10, -17), [300, 20, 0]),
    car_park("lantern", "Lantern Street Car Park", Corner(-6, 6), [60, 0, 160]),
    car_park("northgate", "Northgate Park and Ride", Corner(18, 0), [280, 10, 0]),
];
