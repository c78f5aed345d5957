//! The city that journeys are planned in, and keeping it in step with its files and feeds.

mod cache;
mod load;
mod origins;
mod rentals;
mod routes;
mod situation;
mod tiles;

use std::{path::Path, sync::Arc, thread::available_parallelism, time::Duration};

use parking_lot::Mutex;
use tokio::{
    sync::watch,
    task::{block_in_place, spawn_blocking},
    time::{sleep, timeout},
};
use waymeet_domain::Time;
use waymeet_eventlog::Position;
use waymeet_projections::Live;

pub use self::{
    load::{Atlas, CityFiles},
    rentals::mode_of,
    situation::City,
    tiles::TileId,
};
use self::{
    origins::{Origins, Stamp},
    situation::{Predictions, Said},
};
use crate::{app::App, config::Config, failure::Failure, feeds::Feeds, turns::Turns, workers::Workers};

const WATCH_INTERVAL: Duration = Duration::from_secs(2);
/// Alerts and predictions also end by the clock alone.
const AGEING_INTERVAL: Duration = Duration::from_secs(30);
const CATCH_UP_WAIT: Duration = Duration::from_secs(2);

/// The city in use. A search keeps the one that it started with.
pub struct LiveCity {
    current: watch::Sender<Arc<City>>,
    /// The position of the last event that a city is made from.
    said_at: watch::Sender<Position>,
    atlas: Mutex<Arc<Atlas>>,
    predictions: Mutex<Arc<Predictions>>,
    origins: Origins,
    loaded_from: Stamp,
    workers: Workers,
    /// Taken before work that one person can ask for in any amount.
    pub turns: Turns,
}

async fn load_atlas(
    files: CityFiles,
    data_dir: &Path,
    before: Option<Arc<Atlas>>,
) -> anyhow::Result<Arc<Atlas>> {
    let data_dir = data_dir.to_owned();
    Ok(Arc::new(spawn_blocking(move || Atlas::load(&files, &data_dir, before.as_deref())).await??))
}

impl LiveCity {
    pub async fn load(config: &Config, feeds: &Feeds, live: &Live, now: Time) -> anyhow::Result<Self> {
        let origins = Origins::new(config, feeds);
        origins.download().await?;
        let loaded_from = origins.stamp();
        let atlas = match load_atlas(origins.files(), &config.data_dir, None).await {
            Ok(atlas) => {
                origins.keep_as_good(&loaded_from);
                atlas
            }
            Err(error) => {
                let Some(files) = origins.last_good_files() else { return Err(error) };
                let atlas = load_atlas(files, &config.data_dir, None).await?;
                tracing::error!(%error, "starting from the last downloads that could be loaded");
                atlas
            }
        };
        let said = Said::gather(&live.world(), feeds, Arc::default(), now);
        Ok(Self {
            current: watch::channel(Arc::new(City::new(atlas.clone(), said, None, now))).0,
            said_at: watch::channel(0).0,
            atlas: Mutex::new(atlas),
            predictions: Mutex::default(),
            origins,
            loaded_from,
            turns: Turns::default(),
            // One core is left for the sockets.
            workers: Workers::new(available_parallelism().map_or(1, |cores| (cores.get() - 1).max(1))),
        })
    }

    pub fn current(&self) -> Arc<City> {
        self.current.borrow().clone()
    }

    /// With all that the live view has seen of it, unless that would take long.
    pub async fn latest(&self) -> Arc<City> {
        let (said_at, mut cities) = (*self.said_at.borrow(), self.changes());
        _ = timeout(CATCH_UP_WAIT, cities.wait_for(|city| city.said.position >= said_at)).await;
        self.current()
    }

    pub fn changes(&self) -> watch::Receiver<Arc<City>> {
        self.current.subscribe()
    }

    /// The live view has reached an event that the city is made from.
    pub fn heard(&self, position: Position) {
        self.said_at.send_replace(position);
    }

    /// What this node's tracker expects of the vehicles that it follows.
    pub fn predict(&self, predictions: Predictions) {
        let mut current = self.predictions.lock();
        if **current != predictions {
            *current = Arc::new(predictions);
            self.said_at.send_modify(|_| {});
        }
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
        let city = self.latest().await;
        self.work(move || question(&city)).await
    }
}

pub async fn keep_current(app: Arc<App>) {
    let download = async {
        loop {
            sleep(Duration::from_secs(app.config.download_every_s.into())).await;
            _ = app.city.origins.download().await;
        }
    };
    tokio::join!(follow_feeds(&app), follow_files(&app), download);
}

async fn follow_feeds(app: &App) {
    let mut said_at = app.city.said_at.subscribe();
    loop {
        said_at.mark_unchanged();
        let (atlas, before, now) = (app.city.atlas.lock().clone(), app.city.current(), app.clock.now());
        let predictions = app.city.predictions.lock().clone();
        let said = Said::gather(&app.live.world(), &app.feeds, predictions, now);
        match spawn_blocking(move || City::new(atlas, said, Some(&before), now)).await {
            Ok(city) => _ = app.city.current.send_replace(Arc::new(city)),
            Err(error) => {
                tracing::error!(%error, "keeping the city as it was before the last change of a feed")
            }
        }
        _ = timeout(AGEING_INTERVAL, said_at.changed()).await;
    }
}

/// Loads the files again once they have changed and then stayed the same for a moment.
async fn follow_files(app: &App) {
    let city = &app.city;
    let (mut loaded, mut seen) = (city.loaded_from.clone(), city.loaded_from.clone());
    loop {
        sleep(WATCH_INTERVAL).await;
        if std::mem::replace(&mut seen, block_in_place(|| city.origins.stamp())) == seen && seen != loaded {
            loaded.clone_from(&seen);
            let before = city.atlas.lock().clone();
            match load_atlas(city.origins.files(), &app.config.data_dir, Some(before)).await {
                Ok(atlas) => {
                    block_in_place(|| city.origins.keep_as_good(&loaded));
                    *city.atlas.lock() = atlas;
                    city.said_at.send_modify(|_| {});
                }
                Err(error) => {
                    tracing::error!(%error, "keeping the timetables and streets that were loaded before")
                }
            }
        }
    }
}
