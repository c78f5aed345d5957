//! Reading timetables and streets, or the cache of them.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use anyhow::anyhow;
use indicatif::{ProgressBar, ProgressStyle};
use serde::{Deserialize, Serialize};
use waymeet_domain::parking::{CarPark, VehicleType};
use waymeet_routing::{
    Network,
    gtfs::{self, Source},
};
use waymeet_streets::{MappedCarPark, Place, PlaceIndex, PlaceKind, Streets};

use super::{
    cache::{Cache, digest},
    tiles::Tiles,
};

const PROGRESS_STEPS: u64 = 1_000;

#[derive(Clone, Default, PartialEq)]
pub struct CityFiles {
    pub gtfs: Vec<PathBuf>,
    pub osm: Option<PathBuf>,
}

/// What stays the same until a file changes.
pub struct Atlas {
    pub loaded: Arc<Network>,
    pub places: PlaceIndex,
    /// The id of the stop that each of the first places is.
    stop_ids: Vec<String>,
    pub car_parks: Vec<Arc<CarPark>>,
    pub tiles: Tiles,
    /// Of the extract.
    pub map_digest: String,
}

#[derive(Serialize, Deserialize)]
struct Prepared {
    network: Network,
    skipped_rows: Vec<String>,
}

/// Gives the function to tell how far the work has got, from 0 to 1. The bar goes when that is dropped.
pub fn progress_bar(what: &'static str) -> impl FnMut(f32) + Send + Sync + use<> {
    let style =
        ProgressStyle::with_template("{msg:12} {bar:30} {percent}%").unwrap_or(ProgressStyle::default_bar());
    let bar = ProgressBar::new(PROGRESS_STEPS).with_style(style).with_message(what);
    move |fraction| bar.set_position((fraction * PROGRESS_STEPS as f32) as u64)
}

fn load_streets(path: &Path) -> anyhow::Result<Arc<Streets>> {
    let loaded = Streets::load(path, &mut progress_bar("streets"));
    loaded.map(Arc::new).map_err(|error| anyhow!("--osm {}: {error}", path.display()))
}

fn prepare(files: &CityFiles, same_streets: Option<Arc<Streets>>) -> anyhow::Result<Prepared> {
    let sources: Vec<_> = files.gtfs.iter().map(Source::at).collect();
    let (timetable, report) =
        gtfs::load(&sources, &mut progress_bar("timetables")).map_err(|error| anyhow!("--gtfs: {error}"))?;
    let streets =
        files.osm.as_deref().map(|path| same_streets.map_or_else(|| load_streets(path), Ok)).transpose()?;
    let skipped_rows = report.problems.iter().map(ToString::to_string).collect();
    Ok(Prepared { network: Network::new(timetable, streets), skipped_rows })
}

fn car_park(mapped: &MappedCarPark) -> Arc<CarPark> {
    // An id goes in a path, where a slash would end it.
    let mut car_park = CarPark::at(format!("osm:{}", mapped.id.replace('/', "-")), mapped.point);
    let vehicle = if mapped.for_motorbikes { VehicleType::Motorcycle } else { VehicleType::Car };
    *car_park.capacity.slot(vehicle) = mapped.capacity;
    (car_park.name, car_park.ev_charging, car_park.accessible_lots) =
        (mapped.name.clone(), mapped.has_charging, mapped.accessible_lots);
    car_park.only_for = mapped.for_motorbikes.then_some(vehicle);
    car_park.is_free = mapped.fee == Some(false);
    Arc::new(car_park)
}

impl Atlas {
    /// The streets of `before` are used again if their file is the same.
    pub fn load(files: &CityFiles, data_dir: &Path, before: Option<&Self>) -> anyhow::Result<Self> {
        // A file that cannot be read is for its reader to complain of.
        let digests = || Some((digest(&files.gtfs).ok()?, digest(&files.osm).ok()?));
        let inputs = digests().filter(|_| !files.gtfs.is_empty() || files.osm.is_some());
        let cache = inputs.as_ref().map(|inputs| Cache::new(data_dir, &format!("{inputs:?}")));
        let map_digest = inputs.as_ref().map(|(_, map)| map.clone()).unwrap_or_default();
        let cached = cache.as_ref().and_then(Cache::read::<Prepared>);
        let from_cache = cached.is_some();
        let same_streets = before.filter(|before| before.map_digest == map_digest);
        let same_streets = same_streets.and_then(|before| before.loaded.streets().cloned());
        let prepared = cached.map_or_else(|| prepare(files, same_streets), Ok)?;
        // A file that was replaced while it was being read must not be cached as the old one.
        if let Some(cache) = cache.filter(|_| !from_cache && digests() == inputs)
            && let Err(error) = cache.write(&prepared)
        {
            tracing::warn!(%error, "the prepared network could not be cached");
        }

        let Prepared { network, skipped_rows } = prepared;
        for problem in skipped_rows {
            tracing::warn!(%problem, "a row of a timetable was skipped");
        }
        for feed in network.timetable().feeds() {
            tracing::info!(feed = feed.name, trips = feed.trips, first_day = %feed.first_day, last_day = %feed.last_day, from_cache, "timetable loaded");
        }
        Ok(Self::new(network, map_digest))
    }

    fn new(network: Network, map_digest: String) -> Self {
        // A station stands for its platforms.
        let stops = || network.stops().iter().filter(|stop| stop.parent_id.is_none());
        let stop_places = stops().map(|stop| Place {
            name: stop.name.clone(),
            other_names: stop.code.iter().cloned().collect(),
            kind: if stop.is_station { PlaceKind::Station } else { PlaceKind::Stop },
            detail: String::new(),
            point: stop.point,
        });
        let mapped = network.streets().into_iter().flat_map(|streets| streets.places()).cloned();
        Self {
            places: PlaceIndex::new(stop_places.chain(mapped).collect()),
            stop_ids: stops().map(|stop| stop.id.clone()).collect(),
            car_parks: network
                .streets()
                .into_iter()
                .flat_map(|streets| streets.car_parks())
                .map(car_park)
                .collect(),
            loaded: Arc::new(network),
            tiles: Tiles::new(),
            map_digest,
        }
    }

    pub fn stop_id_of_place(&self, index: usize) -> Option<&str> {
        self.stop_ids.get(index).map(String::as_str)
    }
}
