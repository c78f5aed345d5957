//! Finding a car park.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use super::{Directory, Listing, Stay, VehicleType};
use crate::{Invalid, Point, journey::Money};

pub const MAX_RADIUS_M: f64 = 50_000.0;

/// A condition that is set leaves out the car parks for which its answer is unknown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Filter {
    pub radius_m: Option<f64>,
    /// For the whole stay, in the car park's currency.
    pub max_price: Option<f64>,
    pub min_free_lots: Option<u32>,
    pub ev_charging: bool,
}

impl Filter {
    pub fn check(&self) -> Result<(), Invalid> {
        if self.radius_m.is_some_and(|metres| !(1.0..=MAX_RADIUS_M).contains(&metres)) {
            return Err(Invalid::new("radius_m", format!("must be between 1 and {MAX_RADIUS_M}")));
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
    /// Those that admit the vehicle, nearest first, each with its distance.
    pub fn within(
        &self,
        point: Point,
        radius_m: f64,
        vehicle: VehicleType,
    ) -> impl Iterator<Item = (&Listing, f64)> {
        self.nearest_first(point)
            .map(move |listing| (listing, listing.car_park.point.distance_m(point)))
            .take_while(move |(_, distance_m)| *distance_m <= radius_m)
            .filter(move |(listing, _)| listing.admits(vehicle))
    }

    /// Those of them that pass the filter, each with the cost of the stay.
    pub fn nearby(
        &self,
        point: Point,
        radius_m: f64,
        vehicle: VehicleType,
        filter: &Filter,
        stay: Stay,
    ) -> impl Iterator<Item = Nearby<'_>> {
        let Filter { radius_m: own_radius_m, max_price, min_free_lots, ev_charging } = *filter;
        // A city has few tariffs, and a price filter may have to look at every car park in it.
        let mut costs = HashMap::new();
        self.within(point, radius_m.min(own_radius_m.unwrap_or(radius_m)), vehicle)
            .filter(move |(listing, _)| {
                (!ev_charging || listing.car_park.ev_charging == Some(true))
                    && listing.free_lots(vehicle).unwrap_or(0) >= min_free_lots.unwrap_or(0)
            })
            .map(move |(listing, distance_m)| Nearby {
                listing,
                distance_m,
                cost: costs
                    .entry(listing.tariff)
                    .or_insert_with(|| stay.cost(&listing.car_park, vehicle))
                    .clone(),
            })
            .filter(move |found| {
                max_price.is_none_or(|most| found.cost.as_ref().is_some_and(|cost| cost.amount <= most))
            })
    }
}
