//! Every known car park, once, with its latest counts.

use std::{
    collections::{BTreeMap, HashMap},
    hash::Hash,
    sync::Arc,
};

use rstar::{RTree, primitives::GeomWithData};

use super::{CarPark, PerVehicle, RateBand, VehicleType};
use crate::{
    Point, Time,
    city::{Item, ItemKind, Source},
    geo::EARTH_RADIUS_M,
};

/// A mapped car park this near to a fed one is taken to be the same.
const SAME_PLACE_M: f64 = 40.0;

/// Earth-centred metres, which know no poles and no date line, and an index into the listings.
type Spot = GeomWithData<[f64; 3], usize>;

#[derive(Clone, Debug, Default)]
pub struct Directory {
    /// In the order of their ids.
    listings: Vec<Listing>,
    index: RTree<Spot>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Listing {
    pub car_park: Arc<CarPark>,
    /// The feed that describes it. `None` for one from the map.
    pub feed: Option<Arc<str>>,
    pub free: PerVehicle<Count>,
    /// The same for those of one directory that charge alike.
    pub(super) tariff: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Count {
    pub lots: u32,
    pub feed: Arc<str>,
    pub changed_at: Time,
}

impl Directory {
    /// `mapped` are OpenStreetMap's, which give way to those of any feed.
    pub fn build<'a>(sources: impl IntoIterator<Item = &'a Source>, mapped: &[Arc<CarPark>]) -> Self {
        let mut sources: Vec<_> =
            sources.into_iter().map(|source| (Arc::from(source.name()), source)).collect();
        // Ties then fall the same way on every node.
        sources.sort_by_key(|(_, source)| source.name());
        let mut by_id = BTreeMap::<&str, Listing>::new();
        for (feed, source) in &sources {
            for held in source.held(ItemKind::CarPark) {
                let Item::CarPark(car_park) = &held.item else { continue };
                by_id
                    .entry(&car_park.id)
                    .and_modify(|listing| listing.merge(car_park, feed))
                    .or_insert_with(|| Listing::new(car_park, Some(feed)));
            }
        }
        let fed = index(by_id.values());
        for car_park in mapped {
            if fed.locate_within_distance(in_space(car_park.point), SAME_PLACE_M.powi(2)).next().is_none() {
                by_id.entry(&car_park.id).or_insert_with(|| Listing::new(car_park, None));
            }
        }
        for (feed, source) in &sources {
            for held in source.held(ItemKind::Availability) {
                let Item::Availability(count) = &held.item else { continue };
                let Some(listing) = by_id.get_mut(count.car_park_id.as_str()) else { continue };
                let slot = listing.free.slot(count.vehicle);
                if slot.as_ref().is_none_or(|other| other.changed_at < held.changed_at) {
                    *slot = Some(Count { lots: count.free, feed: feed.clone(), changed_at: held.changed_at });
                }
            }
        }
        let mut tariffs = HashMap::new();
        for listing in by_id.values_mut() {
            let next = tariffs.len();
            listing.tariff = *tariffs.entry(tariff_of(&listing.car_park)).or_insert(next);
        }
        Self { index: index(by_id.values()), listings: by_id.into_values().collect() }
    }

    pub fn get(&self, id: &str) -> Option<&Listing> {
        self.listings.get(self.listings.binary_search_by_key(&id, |listing| &listing.car_park.id).ok()?)
    }

    /// In the order of their ids.
    pub fn listings(&self) -> &[Listing] {
        &self.listings
    }

    pub fn nearest_first(&self, point: Point) -> impl Iterator<Item = &Listing> {
        self.index.nearest_neighbor_iter(in_space(point)).filter_map(|spot| self.listings.get(spot.data))
    }
}

impl Listing {
    fn new(car_park: &Arc<CarPark>, feed: Option<&Arc<str>>) -> Self {
        Self { car_park: car_park.clone(), feed: feed.cloned(), free: PerVehicle::default(), tariff: 0 }
    }

    /// `None` when unknown.
    pub fn free_lots(&self, vehicle: VehicleType) -> Option<u32> {
        self.free.get(vehicle).map(|count| count.lots)
    }

    /// One that names no type of vehicle is taken to be for cars.
    pub fn admits(&self, vehicle: VehicleType) -> bool {
        if let Some(only) = self.car_park.only_for {
            return vehicle == only;
        }
        let says = |vehicle| match (self.car_park.capacity.get(vehicle), self.free_lots(vehicle)) {
            (Some(capacity), free) => Some(*capacity > 0 || free > Some(0)),
            (None, Some(_)) => Some(true),
            (None, None) => self.car_park.rates.iter().any(|band| band.vehicle == vehicle).then_some(true),
        };
        says(vehicle).unwrap_or_else(|| {
            vehicle == VehicleType::Car && VehicleType::ALL.into_iter().all(|other| says(other) != Some(true))
        })
    }

    /// The description with rates leads, and the other fills its gaps.
    fn merge(&mut self, other: &Arc<CarPark>, feed: &Arc<str>) {
        let mut lesser = other.clone();
        if self.car_park.rates.is_empty() && !other.rates.is_empty() {
            std::mem::swap(&mut self.car_park, &mut lesser);
            self.feed = Some(feed.clone());
        }
        let merged = Arc::make_mut(&mut self.car_park);
        merged.name = merged.name.take().or_else(|| lesser.name.clone());
        merged.ev_charging = merged.ev_charging.or(lesser.ev_charging);
        merged.accessible_lots = merged.accessible_lots.or(lesser.accessible_lots);
        for vehicle in VehicleType::ALL {
            let capacity = merged.capacity.slot(vehicle);
            *capacity = capacity.or(lesser.capacity.get(vehicle).copied());
        }
    }
}

/// All that the cost of a stay depends on.
fn tariff_of(car_park: &CarPark) -> impl Eq + Hash + use<> {
    let band = |&RateBand { vehicle, day, from_min, to_min, price, unit_min, cap }: &RateBand| {
        (vehicle, day as u8, from_min, to_min, price.to_bits(), unit_min, cap.map(f64::to_bits))
    };
    let bands: Vec<_> = car_park.rates.iter().map(band).collect();
    (bands, car_park.currency.clone(), car_park.time_zone, car_park.is_free)
}

fn index<'a>(listings: impl Iterator<Item = &'a Listing>) -> RTree<Spot> {
    let spots =
        listings.enumerate().map(|(index, listing)| Spot::new(in_space(listing.car_park.point), index));
    RTree::bulk_load(spots.collect())
}

fn in_space(point: Point) -> [f64; 3] {
    let (lat, lon) = (point.lat.to_radians(), point.lon.to_radians());
    [lat.cos() * lon.cos(), lat.cos() * lon.sin(), lat.sin()].map(|unit| unit * EARTH_RADIUS_M)
}
