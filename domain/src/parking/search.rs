//! Finding a car park.

use serde::{Deserialize, Serialize};

use super::{Directory, Listing, Stay, VehicleType, cost};
use crate::{Invalid, Point, journey::Money};

pub const MAX_NEARBY: usize = 100;
pub const MAX_RADIUS_M: f64 = 50_000.0;

/// A condition that is set leaves out the car parks for which its answer is unknown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Filter {
    pub max_distance_m: Option<f64>,
    /// For the whole stay, in the car park's currency.
    pub max_price: Option<f64>,
    pub min_free_lots: Option<u32>,
    pub ev_charging: bool,
}

impl Filter {
    pub fn check(&self) -> Result<(), Invalid> {
        if self.max_distance_m.is_some_and(|metres| !(1.0..=MAX_RADIUS_M).contains(&metres)) {
            return Err(Invalid::new("max_distance_m", format!("must be between 1 and {MAX_RADIUS_M}")));
        }
        if self.max_price.is_some_and(|price| !(0.0..f64::INFINITY).contains(&price)) {
            return Err(Invalid::new("max_price", "must be zero or more"));
        }
        Ok(())
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Nearby<'a> {
    pub listing: &'a Listing,
    /// In a straight line.
    pub distance_m: f64,
    /// `None` when unknown.
    pub cost: Option<Money>,
}

impl Directory {
    /// The nearest [`MAX_NEARBY`] that admit the vehicle and pass the filter, nearest first.
    pub fn nearby(
        &self,
        point: Point,
        radius_m: f64,
        vehicle: VehicleType,
        filter: &Filter,
        stay: Stay,
    ) -> Vec<Nearby<'_>> {
        let radius_m = radius_m.min(filter.max_distance_m.unwrap_or(MAX_RADIUS_M)).min(MAX_RADIUS_M);
        self.nearest_first(point)
            .map(|listing| (listing, listing.car_park.point.distance_m(point)))
            .take_while(|(_, distance_m)| *distance_m <= radius_m)
            .filter(|(listing, _)| {
                listing.admits(vehicle)
                    && (!filter.ev_charging || listing.car_park.ev_charging == Some(true))
                    && listing.free_lots(vehicle).unwrap_or(0) >= filter.min_free_lots.unwrap_or(0)
            })
            .map(|(listing, distance_m)| {
                let cost = cost(&listing.car_park, vehicle, stay.from, stay.to, stay.holidays);
                Nearby { listing, distance_m, cost }
            })
            .filter(|found| {
                filter
                    .max_price
                    .is_none_or(|most| found.cost.as_ref().is_some_and(|cost| cost.amount <= most))
            })
            .take(MAX_NEARBY)
            .collect()
    }
}
