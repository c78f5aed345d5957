//! Street routes, vector tiles and place search from one OpenStreetMap extract.
//!
//! The crate knows nothing of the log, users, HTTP, async or the clock.

mod access;
mod areas;
pub mod basemap;
mod bounds;
mod car_parks;
mod components;
mod coord;
mod extract;
mod graph;
mod landmarks;
mod mode;
mod network;
pub mod pbf;
mod places;
#[cfg(test)]
mod reference;
mod restrictions;
mod route;
mod search;
mod snap;
mod turns;

use std::path::Path;

use serde::{Deserialize, Serialize};
use waymeet_domain::Point;

pub use basemap::FULL_DETAIL_ZOOM;
pub use bounds::Bounds;
pub use car_parks::MappedCarPark;
pub use extract::LoadError;
pub use mode::Mode;
pub use places::{Found, Place, PlaceIndex, PlaceKind};
pub use route::{Reached, Route, Targets, estimate};
pub use snap::MAX_SNAP_M;

use basemap::Basemap;
use extract::Extract;
use network::Network;

/// Changes whenever a serialised [`Streets`] or [`Targets`] must be built again.
pub const FORMAT_VERSION: u32 = 5;

/// Everything prepared from one extract.
#[derive(Serialize, Deserialize)]
pub struct Streets {
    network: Network,
    bounds: Bounds,
    basemap: Basemap,
    places: Vec<Place>,
    car_parks: Vec<MappedCarPark>,
}

impl Streets {
    /// Reads an `.osm.pbf` file. `progress` is called with fractions that rise to 1.
    pub fn load(path: &Path, progress: &mut dyn FnMut(f32)) -> Result<Self, LoadError> {
        let extract = Extract::read(path, &mut |read| progress(0.4 * read))?;
        let network = Network::build(&extract)?;
        progress(0.7);
        let street_points = network.graph.all_coords();
        let bounds = Bounds::around(&street_points).ok_or(LoadError::NoStreets)?;
        let basemap = Basemap::build(&extract, bounds, &street_points);
        progress(0.85);
        let places = places::gather(&extract);
        let car_parks = car_parks::gather(&extract);
        progress(1.0);
        Ok(Self { network, bounds, basemap, places, car_parks })
    }

    /// The quickest route, or `None` when either end is off the map: further than [`MAX_SNAP_M`]
    /// from the largest connected network of this mode.
    pub fn route(&self, from: Point, to: Point, mode: Mode) -> Option<Route> {
        route::between(&self.network, from, to, mode)
    }

    /// Where a route from this point would join the streets, or `None` when it is off the map.
    pub fn nearest_on_street(&self, point: Point, mode: Mode) -> Option<Point> {
        self.network.snap_index.snap(&self.network.graph, point, mode).map(|snap| snap.on_street)
    }

    /// Snaps points once, for any number of calls to [`Streets::reach`] on these same streets.
    pub fn targets(&self, points: &[Point], mode: Mode) -> Targets {
        Targets::new(&self.network, points, mode)
    }

    /// The targets within `max_m` by street, in index order, or `None` when `from` is off the map.
    ///
    /// On foot and by wheelchair the figures equal those of [`Streets::route`] in either direction.
    /// A vehicle may be given a slower route than its best, if the best is longer than `max_m`.
    pub fn reach(&self, from: Point, targets: &Targets, max_m: f64) -> Option<Vec<Reached>> {
        route::reach(&self.network, from, targets, max_m)
    }

    /// A vector tile with the layers that [`basemap`] describes. It has no bytes where there is
    /// nothing to draw or no such tile.
    pub fn tile(&self, z: u8, x: u32, y: u32) -> Vec<u8> {
        self.basemap.tile(z, x, y)
    }

    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    /// Named places, streets, addresses and postcodes, for a [`PlaceIndex`].
    pub fn places(&self) -> &[Place] {
        &self.places
    }

    /// Those for cars and for motorbikes, without the private ones.
    pub fn car_parks(&self) -> &[MappedCarPark] {
        &self.car_parks
    }
}
