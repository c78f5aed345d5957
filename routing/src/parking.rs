//! Drives that end at a car park, and the walk from there.

use waymeet_domain::Point;
use waymeet_domain::journey::{Itinerary, Leg, LegMode, Parking, Place};
use waymeet_streets::Mode;

use crate::network::Network;
use crate::query::Query;
use crate::stages::{End, duration_s, lengthened, metres};

/// To find a lot and leave the vehicle.
const PARKING_S: u32 = 120;

#[derive(Clone, Debug, PartialEq)]
pub struct CarParkChoice {
    pub id: String,
    pub name: Option<String>,
    pub point: Point,
    /// Free lots; `None` when unknown.
    pub available: Option<u32>,
}

impl Network {
    /// The quickest way through a car park within walking distance that is known to have space, or else
    /// through one that may have. The drive's time includes parking. `mode` is car or motorbike.
    pub fn drive_and_park(
        &self,
        query: &Query,
        mode: LegMode,
        car_parks: &[CarParkChoice],
    ) -> Option<Itinerary> {
        let by = match mode {
            LegMode::Car => Mode::Car,
            LegMode::Motorbike => Mode::Motorbike,
            _ => return None,
        };
        let ends = self.ends(query).ok()?;
        let through = |car_park: &CarParkChoice| {
            let place = Place { name: car_park.name.clone(), ..car_park.point.into() };
            let walk = ends.on_foot(place.clone(), ends.to.clone());
            ends.may_walk(0.0, metres(&walk)).then(|| {
                let drive = lengthened(ends.by_street(mode, by, ends.from.clone(), place), PARKING_S);
                let parking = Parking { car_park_id: car_park.id.clone(), available: car_park.available };
                [Leg { parking: Some(parking), ..drive }].into_iter().chain(walk).collect::<Vec<_>>()
            })
        };
        let legs = [true, false].into_iter().find_map(|is_known| {
            let open =
                car_parks.iter().filter(|it| it.available != Some(0) && it.available.is_some() == is_known);
            let shortlist = ends.shortlist(End::Destination, by, open, |it| it.point);
            shortlist.into_iter().filter_map(through).min_by_key(|legs| duration_s(legs))
        })?;
        ends.in_turn(legs, None)
    }
}
