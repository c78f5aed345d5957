//! What one feed last said. Only its changes are events.

use std::{collections::BTreeMap, sync::Arc};

use serde::{Deserialize, Serialize};

use super::{
    AddedTrip, Alert, AreaForecast, CellForecast, Crowding, Item, ItemKey, ItemKind, Reading, RentalStation,
    RentalSystem, RentalVehicle, Suspicious, TripUpdate, VehiclePosition, reading,
};
use crate::{
    Ledger, Time,
    parking::{Availability, CarPark},
};

/// About 200 kB of JSON.
const MAX_EVENT_WEIGHT: usize = 2000;
const MAX_REMOVALS_PER_EVENT: usize = 2000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", content = "data")]
pub enum SourceEvent {
    #[serde(rename = "feed.named")]
    Named { name: String },
    /// Each is new, or replaces the item with its key.
    #[serde(rename = "feed.items_changed")]
    ItemsChanged { items: Vec<Item> },
    #[serde(rename = "feed.items_removed")]
    ItemsRemoved { keys: Vec<ItemKey> },
    #[serde(rename = "feed.retired")]
    Retired {},
    /// With the pages that follow it, it makes the events before it needless.
    #[serde(rename = "feed.restated")]
    Restated { name: String },
    /// All that is held from one key, or the first, up to another, or the end. It changes nothing that is right.
    #[serde(rename = "feed.items_restated")]
    ItemsRestated { from: Option<ItemKey>, until: Option<ItemKey>, held: Vec<Held> },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Held {
    pub item: Item,
    pub changed_at: Time,
}

type Shelf = BTreeMap<Arc<str>, Arc<Held>>;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Source {
    name: String,
    shelves: BTreeMap<ItemKind, Arc<Shelf>>,
}

impl Ledger for Source {
    type Event = SourceEvent;

    fn apply(&mut self, event: &SourceEvent, at: Time) {
        match event {
            SourceEvent::Named { name } | SourceEvent::Restated { name } => self.name.clone_from(name),
            SourceEvent::ItemsChanged { items } => {
                items.iter().for_each(|item| self.hold(Held { item: item.clone(), changed_at: at }));
            }
            SourceEvent::ItemsRestated { from, until, held } => {
                let [from, until] =
                    [from, until].map(|key| key.as_ref().map(|key| (key.kind, key.id.as_str())));
                for (kind, shelf) in &mut self.shelves {
                    let is_replaced =
                        |id: &str| from <= Some((*kind, id)) && until.is_none_or(|until| (*kind, id) < until);
                    let replaced: Vec<_> = shelf.keys().filter(|id| is_replaced(id)).cloned().collect();
                    replaced.iter().for_each(|id| _ = Arc::make_mut(shelf).remove(id));
                }
                held.iter().for_each(|held| self.hold(held.clone()));
            }
            SourceEvent::ItemsRemoved { keys } => {
                for key in keys {
                    if let Some(shelf) = self.shelves.get_mut(&key.kind) {
                        Arc::make_mut(shelf).remove(key.id.as_str());
                    }
                }
            }
            SourceEvent::Retired {} => *self = Self::default(),
        }
    }
}

macro_rules! typed_iterators {
    ($($method:ident: $variant:ident),* $(,)?) => {$(
        pub fn $method(&self) -> impl Iterator<Item = &$variant> {
            self.held(ItemKind::$variant).filter_map(|held| -> Option<&$variant> {
                if let Item::$variant(item) = &held.item { Some(item) } else { None }
            })
        }
    )*};
}

impl Source {
    /// Empty before the first reading and after retirement.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn get(&self, key: &ItemKey) -> Option<&Held> {
        self.shelves.get(&key.kind)?.get(key.id.as_str()).map(Arc::as_ref)
    }

    /// In the order of their keys.
    pub fn held(&self, kind: ItemKind) -> impl Iterator<Item = &Held> {
        self.shelf(kind).map(|(_, held)| held)
    }

    /// Whether this and an earlier state of it certainly hold the same items of one kind. It costs nothing.
    pub fn shares(&self, earlier: &Self, kind: ItemKind) -> bool {
        self.shelves.get(&kind).map(Arc::as_ptr) == earlier.shelves.get(&kind).map(Arc::as_ptr)
    }

    pub fn count(&self, kind: ItemKind) -> usize {
        self.shelves.get(&kind).map_or(0, |shelf| shelf.len())
    }

    typed_iterators! {
        trip_updates: TripUpdate,
        added_trips: AddedTrip,
        vehicle_positions: VehiclePosition,
        alerts: Alert,
        crowding: Crowding,
        rental_systems: RentalSystem,
        rental_stations: RentalStation,
        rental_vehicles: RentalVehicle,
        area_forecasts: AreaForecast,
        cell_forecasts: CellForecast,
        car_parks: CarPark,
        availability: Availability,
    }

    /// What `reading` changes, which is nothing when the feed repeats itself.
    pub fn take(&self, name: &str, reading: Reading) -> Result<Vec<SourceEvent>, Suspicious> {
        let fresh: BTreeMap<_, _> = reading.items.into_iter().map(|item| (item.key(), item)).collect();
        let mut gone = Vec::new();
        for kind in reading.covers {
            let (ids, held): (Vec<_>, Vec<_>) =
                self.shelf(kind).filter(|(id, _)| id.starts_with(reading.id_prefix)).unzip();
            reading::believe(kind, &held, fresh.keys().filter(|key| key.kind == kind).count(), reading.at)?;
            let keys = ids.into_iter().map(|id| ItemKey { kind, id: id.to_owned() });
            gone.extend(keys.filter(|key| !fresh.contains_key(key)));
        }
        Ok(self.change(name, fresh.into_values(), &gone))
    }

    /// Forgets a feed that has left the configuration.
    pub fn retire(&self) -> Vec<SourceEvent> {
        if *self == Self::default() { Vec::new() } else { vec![SourceEvent::Retired {}] }
    }

    /// Events that lead to this state from any other, the empty one included.
    pub fn restate(&self) -> Vec<SourceEvent> {
        let mut events = vec![SourceEvent::Restated { name: self.name.clone() }];
        let (mut from, mut page, mut weight) = (None, Vec::new(), 0);
        for held in self.shelves.values().flat_map(|shelf| shelf.values()) {
            if weight >= MAX_EVENT_WEIGHT {
                let until = Some(held.item.key());
                let (from, held) = (std::mem::replace(&mut from, until.clone()), std::mem::take(&mut page));
                events.push(SourceEvent::ItemsRestated { from, until, held });
                weight = 0;
            }
            weight += held.item.weight();
            page.push(Held::clone(held));
        }
        events.push(SourceEvent::ItemsRestated { from, until: None, held: page });
        events
    }

    fn hold(&mut self, held: Held) {
        let ItemKey { kind, id } = held.item.key();
        Arc::make_mut(self.shelves.entry(kind).or_default()).insert(id.into(), Arc::new(held));
    }

    pub(crate) fn change(
        &self,
        name: &str,
        items: impl IntoIterator<Item = Item>,
        gone: &[ItemKey],
    ) -> Vec<SourceEvent> {
        let mut events = Vec::new();
        if self.name != name {
            events.push(SourceEvent::Named { name: name.to_owned() });
        }
        let mut weight = 0;
        for item in items {
            if self.get(&item.key()).is_some_and(|held| held.item == item) {
                continue;
            }
            weight += item.weight();
            match events.last_mut() {
                Some(SourceEvent::ItemsChanged { items }) if weight <= MAX_EVENT_WEIGHT => items.push(item),
                _ => {
                    weight = item.weight();
                    events.push(SourceEvent::ItemsChanged { items: vec![item] });
                }
            }
        }
        let removals = gone.chunks(MAX_REMOVALS_PER_EVENT);
        events.extend(removals.map(|keys| SourceEvent::ItemsRemoved { keys: keys.to_vec() }));
        events
    }

    fn shelf(&self, kind: ItemKind) -> impl Iterator<Item = (&str, &Held)> {
        self.shelves.get(&kind).into_iter().flat_map(|shelf| shelf.iter()).map(|(id, held)| (&**id, &**held))
    }
}
