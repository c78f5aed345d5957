//! Street routes, vector tiles and place search from one OpenStreetMap extract.
//!
//! The crate knows nothing of the log, users, HTTP, async or the clock.

mod access;
mod components;
mod coord;
mod extract;
mod graph;
mod mode;
mod network;
pub mod pbf;
mod restrictions;
mod route;
mod search;
mod snap;
mod turns;

use std::path::Path;

use serde::{Deserialize, Serialize};
use waymeet_domain::Point;

pub use extract::LoadError;
pub use mode::Mode;
pub use route::{Reached, Route, Targets, estimate};
pub use snap::MAX_SNAP_M;

use extract::Extract;
use network::Network;

/// Changes whenever a serialised [`Streets`] or [`Targets`] must be built again.
pub const FORMAT_VERSION: u32 = 1;

/// Everything prepared from one extract.
#[derive(Serialize, Deserialize)]
pub struct Streets {
    network: Network,
}

impl Streets {
    /// Reads an `.osm.pbf` file. `progress` is called with fractions that rise to 1.
    pub fn load(path: &Path, progress: &mut dyn FnMut(f32)) -> Result<Self, LoadError> {
        let extract = Extract::read(path, &mut |read| progress(0.4 * read))?;
        let network = Network::build(&extract)?;
        progress(1.0);
        Ok(Self { network })
    }

    /// The quickest route, or `None` when either end is off the map: further than [`MAX_SNAP_M`]
    /// from the largest connected network of this mode.
    pub fn route(&self, from: Point, to: Point, mode: Mode) -> Option<Route> {
        route::between(&self.network, from, to, mode)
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
}
