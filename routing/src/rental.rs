//! Journeys on a shared bike, scooter or car: walk, ride, return, walk.

use waymeet_domain::Point;
use waymeet_domain::journey::{Itinerary, Leg, LegMode, Place, Rental};
use waymeet_streets::{Mode, estimate};

use crate::network::Network;
use crate::query::Query;
use crate::stages::{End, duration_s, lengthened, metres};

/// Of all pairs of a pickup and a place to return, this many get a street search.
const MAX_RIDES_TRIED: usize = 6;
/// A parked vehicle's position drifts, and the one beside it does as well.
const SAME_PLACE_M: f64 = 50.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Fleet {
    pub operator: String,
    /// Bike, scooter or car.
    pub mode: LegMode,
    pub pickups: Vec<Pickup>,
    pub docks: Vec<Dock>,
    /// Whether a vehicle may be left at the destination.
    pub floats: bool,
    pub returns_to_start: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Pickup {
    pub point: Point,
    pub name: Option<String>,
    pub available: u32,
    pub url: Option<String>,
    pub range_m: Option<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Dock {
    pub point: Point,
    pub name: Option<String>,
    /// `None` when unknown, which counts as having room.
    pub free: Option<u32>,
}

impl Pickup {
    fn can_go(&self, distance_m: f64) -> bool {
        self.available > 0 && self.range_m.is_none_or(|range_m| distance_m <= range_m)
    }
}

impl Fleet {
    /// Whether it has a vehicle where this planned ride starts, and room where it ends.
    pub fn can_give(&self, ride: &Leg) -> bool {
        let is_at = |place: &Place, point: Point| place.point.distance_m(point) <= SAME_PLACE_M;
        self.mode == ride.mode
            && ride.rental.as_ref().is_some_and(|rental| rental.operator == self.operator)
            && self.pickups.iter().any(|it| is_at(&ride.from, it.point) && it.can_go(ride.distance_m))
            && (self.floats || self.docks.iter().any(|it| is_at(&ride.to, it.point) && it.free != Some(0)))
    }
}

impl Network {
    /// The quickest way with this fleet, unless walking is as quick. The ride's time includes unlocking
    /// and returning. `None` too for a query that [`Network::search`] would refuse.
    pub fn by_rental(&self, query: &Query, fleet: &Fleet) -> Option<Itinerary> {
        let (by, handling_s) = match fleet.mode {
            _ if fleet.returns_to_start => return None,
            LegMode::Bike | LegMode::Scooter => (Mode::Bike, 90),
            LegMode::Car => (Mode::Car, 240),
            _ => return None,
        };
        let ends = self.ends(query).ok()?;
        let named = |point: Point, name: &Option<String>| Place { name: name.clone(), ..point.into() };

        let docks = fleet.docks.iter().filter(|dock| dock.free != Some(0));
        let docks = ends.shortlist(End::Destination, by, docks, |dock| dock.point);
        let docks = docks.into_iter().map(|dock| named(dock.point, &dock.name));
        let returns: Vec<(Place, Option<Leg>)> = docks
            .chain(fleet.floats.then(|| ends.to.clone()))
            .map(|place| (place.clone(), ends.on_foot(place, ends.to.clone())))
            .collect();
        let likely_m = |pickup: &Pickup, place: &Place| estimate(pickup.point, place.point, by).distance_m;
        let pickups = fleet.pickups.iter();
        let usable =
            pickups.filter(|it| returns.iter().any(|(to, _)| it.can_go(it.point.distance_m(to.point))));
        // Those that will probably make it are listed apart, so that nearer, flatter ones cannot crowd them out.
        let (ample, marginal): (Vec<_>, Vec<_>) =
            usable.partition(|it| returns.iter().any(|(to, _)| it.can_go(likely_m(it, to))));
        let pickups: Vec<(&Pickup, Option<Leg>)> = [ample, marginal]
            .into_iter()
            .flat_map(|pickups| ends.shortlist(End::Start, by, pickups.into_iter(), |it| it.point))
            .map(|it| (it, ends.on_foot(ends.from.clone(), named(it.point, &it.name))))
            .collect();

        let mut pairs: Vec<_> =
            pickups.iter().flat_map(|on| returns.iter().map(move |off| (on, off))).collect();
        pairs.retain(|((pickup, first), (place, last))| {
            ends.may_walk(metres(first), metres(last)) && pickup.can_go(pickup.point.distance_m(place.point))
        });
        pairs.sort_by_cached_key(|((pickup, first), (place, last))| {
            let ride_s = i64::from(estimate(pickup.point, place.point, by).duration_s);
            (!pickup.can_go(likely_m(pickup, place)), duration_s(first.iter().chain(last)) + ride_s)
        });
        let journeys =
            pairs.into_iter().take(MAX_RIDES_TRIED).filter_map(|((pickup, first), (place, last))| {
                let ride = ends.by_street(fleet.mode, by, named(pickup.point, &pickup.name), place.clone());
                let Pickup { url, available, .. } = pickup;
                let rental =
                    Rental { operator: fleet.operator.clone(), url: url.clone(), available: *available };
                let ride = Leg { fare: None, rental: Some(rental), ..lengthened(ride, handling_s) };
                let is_in_range = pickup.can_go(ride.distance_m);
                is_in_range
                    .then(|| first.iter().cloned().chain([ride]).chain(last.clone()).collect::<Vec<_>>())
            });
        let legs = journeys.min_by_key(|legs| duration_s(legs))?;
        if ends.can_be_walked_in(duration_s(&legs)) { None } else { ends.in_turn(legs, None) }
    }
}
