//! Named places, streets, addresses and postcodes, and a search over them.

mod gather;
mod index;
mod merge;
mod words;

use serde::{Deserialize, Serialize};
use waymeet_domain::Point;

pub(crate) use gather::gather;
pub use index::{Found, PlaceIndex};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Place {
    /// For an address, the house number and then the street.
    pub name: String,
    /// Translations, and alternative, short and former names.
    pub other_names: Vec<String>,
    pub kind: PlaceKind,
    /// Street, district and postcode, as far as they are known, separated by commas.
    pub detail: String,
    pub point: Point,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum PlaceKind {
    /// A city, town or village.
    Town,
    District,
    /// For trains, buses, ferries or planes.
    Station,
    /// Never taken from the map, since a timetable knows its stops better.
    Stop,
    Park,
    /// A shop, school, restaurant, sight and the like.
    Venue,
    Building,
    Street,
    Address,
    Postcode,
}
