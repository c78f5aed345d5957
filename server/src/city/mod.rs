//! The timetables and streets that journeys are planned on, and keeping them in step with their files.

mod cache;
mod load;
mod tiles;

use std::{
    fs,
    path::PathBuf,
    sync::Arc,
    thread::available_parallelism,
    time::{Duration, SystemTime},
};

use tokio::sync::watch;
use waymeet_routing::Network;

pub use self::{
    load::{Atlas, CityFiles},
    tiles::TileId,
};
use crate::{app::App, config::Config, failure::Failure, workers::Workers};

const WATCH_INTERVAL: Duration = Duration::from_secs(2);

pub struct City {
    pub atlas: Arc<Atlas>,
    pub network: Arc<Network>,
}

/// The size and time of every file, which change when one is replaced.
type Stamp = Vec<Option<(u64, SystemTime)>>;

fn stamp(files: &CityFiles) -> Stamp {
    let stamp_of =
        |path: PathBuf| fs::metadata(path).and_then(|file| Ok((file.len(), file.modified()?))).ok();
    files.gtfs.iter().chain(&files.osm).flat_map(|path| cache::files_at(path)).map(stamp_of).collect()
}

async fn load(config: &Config, before: Option<Arc<Atlas>>) -> anyhow::Result<Arc<City>> {
    let (files, data_dir) = (config.city.clone(), config.data_dir.clone());
    let atlas =
        tokio::task::spawn_blocking(move || Atlas::load(&files, &data_dir, before.as_deref())).await??;
    Ok(Arc::new(City { network: atlas.timetabled.clone(), atlas: Arc::new(atlas) }))
}

/// The city in use. A search keeps the one that it started with.
pub struct LiveCity {
    current: watch::Sender<Arc<City>>,
    loaded_from: Stamp,
    workers: Workers,
}

impl LiveCity {
    pub async fn load(config: &Config) -> anyhow::Result<Self> {
        // One core is left for the sockets.
        let workers = Workers::new(available_parallelism().map_or(1, |cores| (cores.get() - 1).max(1)));
        Ok(Self {
            loaded_from: stamp(&config.city),
            current: watch::channel(load(config, None).await?).0,
            workers,
        })
    }

    pub fn current(&self) -> Arc<City> {
        self.current.borrow().clone()
    }

    pub fn changes(&self) -> watch::Receiver<Arc<City>> {
        self.current.subscribe()
    }

    pub async fn work<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T, Failure> {
        self.workers.run(work).await
    }

    pub async fn ask<T: Send + 'static>(
        &self,
        question: impl FnOnce(&City) -> T + Send + 'static,
    ) -> Result<T, Failure> {
        let city = self.current();
        self.work(move || question(&city)).await
    }
}

/// Loads the files again once they have changed and then stayed the same for a moment.
pub async fn follow_files(app: Arc<App>) {
    let (mut loaded, mut seen) = (app.city.loaded_from.clone(), app.city.loaded_from.clone());
    loop {
        tokio::time::sleep(WATCH_INTERVAL).await;
        let stamp = tokio::task::block_in_place(|| stamp(&app.config.city));
        if std::mem::replace(&mut seen, stamp) == seen && seen != loaded {
            loaded.clone_from(&seen);
            match load(&app.config, Some(app.city.current().atlas.clone())).await {
                Ok(city) => _ = app.city.current.send_replace(city),
                Err(error) => {
                    tracing::error!(%error, "keeping the timetables and streets that were loaded before")
                }
            }
        }
    }
}
