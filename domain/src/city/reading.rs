//! One answer of a feed, and whether to believe it.

use chrono::TimeDelta;

use super::{Held, Item, ItemKind, VehiclePosition};
use crate::Time;

/// Fewer items than this may all go at once, as the last trips of the night do.
const MANY: usize = 20;
/// A collapse is believed once the data that it would replace is this old.
const DOUBT: TimeDelta = TimeDelta::minutes(15);

#[derive(Clone, Debug, PartialEq)]
pub struct Reading {
    pub at: Time,
    /// The kinds that it lists in full, so that an item of theirs which it lacks is gone.
    pub covers: Vec<ItemKind>,
    /// Narrows `covers` to keys that start with this, where two parts of a feed give the same kind.
    pub id_prefix: &'static str,
    /// Of two with the same key, the later counts.
    pub items: Vec<Item>,
    /// What an admin could put right, such as a row that was left out. Not for the log.
    pub notes: Vec<String>,
}

/// An answer that is more likely the provider's mistake than the truth.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the answer lists {after} {} where there were {before}, so the last data is kept", plural(*.kind))]
pub struct Suspicious {
    pub kind: ItemKind,
    pub before: usize,
    pub after: usize,
}

impl Reading {
    pub fn new(at: Time, covers: &[ItemKind], items: Vec<Item>) -> Self {
        Self { at, covers: covers.to_vec(), id_prefix: "", items, notes: Vec::new() }
    }

    /// They are too many to be items of a [`super::Source`], and are kept as samples.
    pub fn take_vehicles(&mut self) -> Vec<VehiclePosition> {
        self.covers.retain(|kind| *kind != ItemKind::VehiclePosition);
        let taken = self.items.extract_if(.., |item| matches!(item, Item::VehiclePosition(_)));
        taken
            .filter_map(|item| if let Item::VehiclePosition(vehicle) = item { Some(vehicle) } else { None })
            .collect()
    }
}

/// Whether to believe, `now`, that only `after` items of a kind take the place of those `held`.
pub(super) fn believe(kind: ItemKind, held: &[&Held], after: usize, now: Time) -> Result<(), Suspicious> {
    use ItemKind::*;
    let before = held.len();
    let collapsed = before >= MANY
        && after * 4 < before
        && held.iter().any(|held| now.signed_duration_since(held.changed_at) < DOUBT);
    let doubtful = match kind {
        CarPark | Availability | RentalStation | AreaForecast => collapsed || (before > 0 && after == 0),
        TripUpdate | VehiclePosition | RentalVehicle => collapsed,
        AddedTrip | Alert | Crowding | RentalSystem | CellForecast => false,
    };
    if doubtful { Err(Suspicious { kind, before, after }) } else { Ok(()) }
}

fn plural(kind: ItemKind) -> &'static str {
    match kind {
        ItemKind::TripUpdate | ItemKind::AddedTrip => "trip updates",
        ItemKind::VehiclePosition | ItemKind::RentalVehicle => "vehicles",
        ItemKind::Alert => "alerts",
        ItemKind::Crowding | ItemKind::RentalStation => "stations",
        ItemKind::RentalSystem => "operators",
        ItemKind::AreaForecast | ItemKind::CellForecast => "forecasts",
        ItemKind::CarPark => "car parks",
        ItemKind::Availability => "counts of free lots",
    }
}
