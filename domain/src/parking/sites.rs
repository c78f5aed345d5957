//! The operator's own car parks, kept in a [`Source`] that people and sensors write to.

use std::{collections::BTreeMap, sync::Arc};

use chrono::TimeDelta;

use super::{Availability, CarPark, PerVehicle, VehicleType};
use crate::{
    Decision, Invalid, Refusal, Time,
    city::{Item, ItemKey, Source, SourceEvent},
};

pub const MAX_SITES: usize = 5000;
pub const MAX_LOTS: u32 = 100_000;
/// A count that no sensor has given or repeated for this long is stale.
pub const SENSOR_SILENT_AFTER: TimeDelta = TimeDelta::minutes(30);
/// A sensor that repeats itself is recorded only this often.
const BETWEEN_REPEATS: TimeDelta = TimeDelta::minutes(5);

#[derive(Clone, Debug, PartialEq)]
pub struct Site {
    pub car_park: CarPark,
    pub free: PerVehicle<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Import {
    /// Sites that the file lacks are removed.
    Replace,
    /// Sites that the file lacks stay.
    Upsert,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SensorUpdate {
    Free(u32),
    /// In free lots, so -1 when a vehicle enters and +1 when one leaves.
    Change(i32),
}

impl Site {
    /// The car park, then its counts.
    pub fn into_items(self) -> Vec<Item> {
        let count = |vehicle| Some(clamped(&self.car_park, vehicle, *self.free.get(vehicle)?));
        let mut items: Vec<_> = VehicleType::ALL.into_iter().filter_map(count).collect();
        items.insert(0, Item::CarPark(Arc::new(self.car_park)));
        items
    }
}

impl Source {
    /// A site that comes without a count keeps the one that its sensors gave.
    pub fn import_sites(&self, name: &str, sites: Vec<Site>, import: Import) -> Decision<SourceEvent> {
        if sites.is_empty() {
            return Err(Invalid::new("file", "must have at least one car park").into());
        }
        let mut sites: BTreeMap<_, _> =
            sites.into_iter().map(|site| (site.car_park.id.clone(), site)).collect();
        let others = self.car_parks().filter(|held| !sites.contains_key(&held.id));
        let (gone, kept): (Vec<_>, Vec<_>) = others.partition(|_| import == Import::Replace);
        if sites.len() + kept.len() > MAX_SITES {
            return Err(Refusal::LimitReached { what: "car parks", limit: MAX_SITES });
        }
        for (id, site) in &mut sites {
            for vehicle in VehicleType::ALL {
                let free = site.free.slot(vehicle);
                *free = free.or(self.free_lots(id, vehicle));
            }
        }
        let gone: Vec<_> = gone.into_iter().flat_map(|car_park| self.keys_of(&car_park.id)).collect();
        Ok(self.change(name, sites.into_values().flat_map(Site::into_items), &gone))
    }

    pub fn remove_site(&self, id: &str) -> Decision<SourceEvent> {
        self.site(id)?;
        Ok(self.change(self.name(), [], &self.keys_of(id)))
    }

    /// The count stays between zero and the site's capacity.
    pub fn sense(
        &self,
        id: &str,
        vehicle: VehicleType,
        update: SensorUpdate,
        now: Time,
    ) -> Decision<SourceEvent> {
        let site = self.site(id)?;
        if site.capacity.get(vehicle) == Some(&0) {
            return Err(Invalid::new("vehicle", "has no lots at this car park").into());
        }
        let free = match update {
            SensorUpdate::Free(lots) => lots,
            SensorUpdate::Change(lots) => self
                .free_lots(id, vehicle)
                .ok_or_else(|| {
                    Invalid::new("change", "needs a count to start from; send the free lots first")
                })?
                .saturating_add_signed(lots),
        };
        let count = clamped(site, vehicle, free);
        let is_known = self
            .get(&count.key())
            .is_some_and(|held| held.item == count && now - held.changed_at < BETWEEN_REPEATS);
        Ok(Vec::from_iter((!is_known).then(|| SourceEvent::ItemsChanged { items: vec![count] })))
    }

    fn site(&self, id: &str) -> Result<&CarPark, Refusal> {
        match self.get(&CarPark::key(id)).map(|held| &held.item) {
            Some(Item::CarPark(car_park)) => Ok(car_park),
            _ => Err(Refusal::NotFound("car park")),
        }
    }

    fn free_lots(&self, id: &str, vehicle: VehicleType) -> Option<u32> {
        let held = self.get(&Availability::key(id, vehicle))?;
        if let Item::Availability(count) = &held.item { Some(count.free) } else { None }
    }

    fn keys_of(&self, id: &str) -> Vec<ItemKey> {
        let counts = VehicleType::ALL.map(|vehicle| Availability::key(id, vehicle));
        counts.into_iter().chain([CarPark::key(id)]).filter(|key| self.get(key).is_some()).collect()
    }
}

fn clamped(car_park: &CarPark, vehicle: VehicleType, free: u32) -> Item {
    let free = free.min(car_park.capacity.get(vehicle).copied().unwrap_or(MAX_LOTS));
    Item::Availability(Availability { car_park_id: car_park.id.clone(), vehicle, free })
}
