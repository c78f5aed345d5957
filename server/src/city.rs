//! The timetables and streets that journeys are planned on, and keeping them in step with their files.

use std::{
    fs,
    path::{Path, PathBuf},
    sync::Arc,
    thread::available_parallelism,
    time::{Duration, SystemTime},
};

use anyhow::anyhow;
use indicatif::{ProgressBar, ProgressStyle};
use parking_lot::RwLock;
use waymeet_routing::{
    Network,
    gtfs::{self, Source},
};
use waymeet_streets::{Place, PlaceIndex, PlaceKind, Streets};

use crate::{app::App, failure::Failure, workers::Workers};

const WATCH_INTERVAL: Duration = Duration::from_secs(2);
const PROGRESS_STEPS: u64 = 1_000;

pub struct City {
    pub network: Network,
    pub places: PlaceIndex,
    /// The id of the stop that each of the first places is.
    stop_ids: Vec<String>,
}

#[derive(Clone, Default)]
pub struct CityFiles {
    pub gtfs: Vec<PathBuf>,
    pub osm: Option<PathBuf>,
}

/// The size and time of every file, which change when one is replaced.
type Stamp = Vec<Option<(u64, SystemTime)>>;

impl CityFiles {
    fn stamp(&self) -> Stamp {
        let files_in = |path: &PathBuf| {
            let entries =
                fs::read_dir(path).map(|entries| entries.flatten().map(|entry| entry.path()).collect());
            entries.unwrap_or_else(|_| vec![path.clone()])
        };
        let stamp_of =
            |path: PathBuf| fs::metadata(path).and_then(|file| Ok((file.len(), file.modified()?))).ok();
        self.gtfs.iter().chain(&self.osm).flat_map(files_in).map(stamp_of).collect()
    }

    async fn load(&self) -> anyhow::Result<City> {
        let files = self.clone();
        tokio::task::spawn_blocking(move || City::load(&files)).await?
    }
}

fn with_progress<T>(what: &'static str, load: impl FnOnce(&mut dyn FnMut(f32)) -> T) -> anyhow::Result<T> {
    let bar = ProgressBar::new(PROGRESS_STEPS)
        .with_style(ProgressStyle::with_template("{msg:12} {bar:30} {percent}%")?);
    bar.set_message(what);
    let loaded = load(&mut |fraction| bar.set_position((fraction * PROGRESS_STEPS as f32) as u64));
    bar.finish_and_clear();
    Ok(loaded)
}

fn load_streets(path: &Path) -> anyhow::Result<Streets> {
    with_progress("streets", |progress| Streets::load(path, progress))?
        .map_err(|error| anyhow!("--osm {}: {error}", path.display()))
}

impl City {
    fn load(files: &CityFiles) -> anyhow::Result<Self> {
        let sources: Vec<_> = files.gtfs.iter().map(Source::at).collect();
        let (timetable, report) = with_progress("timetables", |progress| gtfs::load(&sources, progress))?
            .map_err(|error| anyhow!("--gtfs: {error}"))?;
        let streets = files.osm.as_deref().map(load_streets).transpose()?;
        for problem in &report.problems {
            tracing::warn!(%problem, "a row of a timetable was skipped");
        }
        for feed in timetable.feeds() {
            tracing::info!(feed = feed.name, trips = feed.trips, first_day = %feed.first_day, last_day = %feed.last_day, "timetable loaded");
        }

        // A station stands for its platforms.
        let stops = || timetable.stops().iter().filter(|stop| stop.parent_id.is_none());
        let stop_places = stops().map(|stop| Place {
            name: stop.name.clone(),
            other_names: stop.code.iter().cloned().collect(),
            kind: if stop.is_station { PlaceKind::Station } else { PlaceKind::Stop },
            detail: String::new(),
            point: stop.point,
        });
        let places =
            PlaceIndex::new(stop_places.chain(streets.iter().flat_map(Streets::places).cloned()).collect());
        let stop_ids = stops().map(|stop| stop.id.clone()).collect();
        Ok(Self { network: Network::new(timetable, streets.map(Arc::new)), places, stop_ids })
    }

    pub fn stop_id_of_place(&self, index: usize) -> Option<&str> {
        self.stop_ids.get(index).map(String::as_str)
    }
}

/// The city in use. A search keeps the one that it started with.
pub struct LiveCity {
    current: RwLock<Arc<City>>,
    loaded_from: Stamp,
    workers: Workers,
}

impl LiveCity {
    pub async fn load(files: &CityFiles) -> anyhow::Result<Self> {
        // One core is left for the sockets.
        let workers = Workers::new(available_parallelism().map_or(1, |cores| (cores.get() - 1).max(1)));
        Ok(Self { loaded_from: files.stamp(), current: RwLock::new(Arc::new(files.load().await?)), workers })
    }

    pub async fn ask<T: Send + 'static>(
        &self,
        question: impl FnOnce(&City) -> T + Send + 'static,
    ) -> Result<T, Failure> {
        let city = self.current.read().clone();
        self.workers.run(move || question(&city)).await
    }
}

/// Loads the files again once they have changed and then stayed the same for a moment.
pub async fn follow_files(app: Arc<App>) {
    let files = &app.config.city;
    let (mut loaded, mut seen) = (app.city.loaded_from.clone(), app.city.loaded_from.clone());
    loop {
        tokio::time::sleep(WATCH_INTERVAL).await;
        let stamp = tokio::task::block_in_place(|| files.stamp());
        if std::mem::replace(&mut seen, stamp) == seen && seen != loaded {
            loaded.clone_from(&seen);
            match files.load().await {
                Ok(city) => *app.city.current.write() = Arc::new(city),
                Err(error) => {
                    tracing::error!(%error, "keeping the timetables and streets that were loaded before")
                }
            }
        }
    }
}
