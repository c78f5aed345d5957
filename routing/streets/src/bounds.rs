use serde::{Deserialize, Serialize};
use waymeet_domain::Point;

use crate::coord::Coord;

/// The box around all streets, in degrees.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bounds {
    pub west: f64,
    pub south: f64,
    pub east: f64,
    pub north: f64,
    /// The median of all street points, which a long road out of town does not shift.
    pub centre: Point,
}

impl Bounds {
    pub(crate) fn around(coords: &[Coord]) -> Option<Self> {
        let (mut lats, mut lons): (Vec<_>, Vec<_>) =
            coords.iter().map(|coord| (coord.lat, coord.lon)).unzip();
        lats.sort_unstable();
        lons.sort_unstable();
        let at = |index: usize| Some(Coord { lat: *lats.get(index)?, lon: *lons.get(index)? }.point());
        let (least, centre, most) = (at(0)?, at(coords.len() / 2)?, at(coords.len() - 1)?);
        Some(Self { west: least.lon, south: least.lat, east: most.lon, north: most.lat, centre })
    }
}
