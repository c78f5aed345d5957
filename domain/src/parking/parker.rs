//! One person's parking preferences and favourites.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Directory, Filter, Listing, VehicleType};
use crate::{Decision, Ledger, Refusal, Time, refusal::ensure_room};

pub const MAX_FAVOURITES: usize = 50;
/// A full car park has freed up only at this many lots, so that one car coming and going is no news.
const FREED_AT_LOTS: u32 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Room {
    Full,
    Free,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", content = "data")]
pub enum ParkerEvent {
    #[serde(rename = "parking.preferences_saved")]
    PreferencesSaved { vehicle: VehicleType, filter: Filter },
    #[serde(rename = "parking.favourite_added")]
    FavouriteAdded { car_park_id: String, room: Option<Room> },
    #[serde(rename = "parking.favourite_removed")]
    FavouriteRemoved { car_park_id: String },
    /// The first count for a favourite, which is no change and so no news.
    #[serde(rename = "parking.favourite_counted")]
    FavouriteCounted { car_park_id: String, room: Room },
    #[serde(rename = "parking.favourite_freed")]
    FavouriteFreed { car_park_id: String, name: Option<String>, free_lots: u32 },
    #[serde(rename = "parking.favourite_filled")]
    FavouriteFilled { car_park_id: String, name: Option<String> },
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Parker {
    pub vehicle: VehicleType,
    pub filter: Filter,
    /// By car park id, with what the person last knew of each.
    pub favourites: BTreeMap<String, Option<Room>>,
}

impl Ledger for Parker {
    type Event = ParkerEvent;

    fn apply(&mut self, event: &ParkerEvent, _at: Time) {
        match event {
            ParkerEvent::PreferencesSaved { vehicle, filter } => {
                if self.vehicle != *vehicle {
                    self.favourites.values_mut().for_each(|room| *room = None);
                }
                (self.vehicle, self.filter) = (*vehicle, *filter);
            }
            ParkerEvent::FavouriteAdded { car_park_id, room } => {
                self.favourites.insert(car_park_id.clone(), *room);
            }
            ParkerEvent::FavouriteRemoved { car_park_id } => {
                self.favourites.remove(car_park_id);
            }
            ParkerEvent::FavouriteCounted { car_park_id, room } => self.learn(car_park_id, *room),
            ParkerEvent::FavouriteFreed { car_park_id, .. } => self.learn(car_park_id, Room::Free),
            ParkerEvent::FavouriteFilled { car_park_id, .. } => self.learn(car_park_id, Room::Full),
        }
    }
}

impl Parker {
    pub fn save_preferences(&self, vehicle: VehicleType, filter: Filter) -> Decision<ParkerEvent> {
        filter.check()?;
        let changed = (self.vehicle, self.filter) != (vehicle, filter);
        Ok(Vec::from_iter(changed.then_some(ParkerEvent::PreferencesSaved { vehicle, filter })))
    }

    pub fn add_favourite(&self, car_park_id: &str, directory: &Directory) -> Decision<ParkerEvent> {
        if self.favourites.contains_key(car_park_id) {
            return Ok(Vec::new());
        }
        let listing = directory.get(car_park_id).ok_or(Refusal::NotFound("car park"))?;
        ensure_room(self.favourites.len(), MAX_FAVOURITES, "favourite car parks")?;
        let room = listing.free_lots(self.vehicle).map(room);
        Ok(vec![ParkerEvent::FavouriteAdded { car_park_id: car_park_id.to_owned(), room }])
    }

    pub fn remove_favourite(&self, car_park_id: &str) -> Decision<ParkerEvent> {
        let removed = ParkerEvent::FavouriteRemoved { car_park_id: car_park_id.to_owned() };
        Ok(Vec::from_iter(self.favourites.contains_key(car_park_id).then_some(removed)))
    }

    /// What has become of the favourites since the person last knew.
    pub fn due(&self, directory: &Directory) -> Vec<ParkerEvent> {
        self.favourites.iter().filter_map(|(id, known)| self.news(directory.get(id)?, *known)).collect()
    }

    fn news(&self, listing: &Listing, known: Option<Room>) -> Option<ParkerEvent> {
        let car_park = &listing.car_park;
        let free_lots = listing.free_lots(self.vehicle)?;
        let most_lots =
            car_park.capacity.get(self.vehicle).filter(|lots| **lots > 0).map(|lots| lots / 2 + 1);
        let freed_at = most_lots.unwrap_or(FREED_AT_LOTS).min(FREED_AT_LOTS);
        let (car_park_id, name) = (car_park.id.clone(), car_park.name.clone());
        match known {
            None => Some(ParkerEvent::FavouriteCounted { car_park_id, room: room(free_lots) }),
            Some(Room::Free) => {
                (free_lots == 0).then_some(ParkerEvent::FavouriteFilled { car_park_id, name })
            }
            Some(Room::Full) => (free_lots >= freed_at).then_some(ParkerEvent::FavouriteFreed {
                car_park_id,
                name,
                free_lots,
            }),
        }
    }

    fn learn(&mut self, car_park_id: &str, room: Room) {
        if let Some(known) = self.favourites.get_mut(car_park_id) {
            *known = Some(room);
        }
    }
}

fn room(free_lots: u32) -> Room {
    if free_lots == 0 { Room::Full } else { Room::Free }
}
