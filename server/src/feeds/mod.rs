//! The outside feeds that the operator has configured: polling them into the log, and asking them on demand.

mod arrivals;
mod forecasts;
mod health;
mod polling;

use anyhow::ensure;
use uuid::Uuid;
use waymeet_feeds::{Feed, FeedSettings};

use self::{arrivals::Arrivals, forecasts::Forecasts};
pub use self::{
    arrivals::bus_arrivals,
    forecasts::{Patience, want_forecast},
    health::{Freshness, HealthBoard},
};
use crate::{app::App, planning::PlaceCache};

/// The source that managers and sensors write the operator's own car parks to. No feed's name has a space.
pub const OWN_SITES: &str = "own sites";

pub struct Feeds {
    pub all: Vec<Feed>,
    pub health: HealthBoard,
    pub places: PlaceCache,
    forecasts: Forecasts,
    arrivals: Arrivals,
}

/// The owner of the ledger that holds what a feed has said.
pub fn source_id(name: &str) -> Uuid {
    Uuid::new_v5(&Uuid::NAMESPACE_URL, format!("waymeet:feed:{name}").as_bytes())
}

impl Feeds {
    /// A second feed of one kind gets a number after its name, unless it has been given a name.
    pub fn new(settings: &[FeedSettings]) -> anyhow::Result<Self> {
        let mut all = Vec::<Feed>::new();
        for given in settings {
            let is_free = |name: &str| all.iter().all(|feed| feed.name() != name);
            let mut numbered =
                (2..).map(|number| format!("{}-{number}", given.kind)).filter(|name| is_free(name));
            let name = given.name.clone().or_else(|| numbered.next().filter(|_| !is_free(&given.kind)));
            let feed = Feed::new(&FeedSettings { name, ..given.clone() })
                .map_err(|error| anyhow::anyhow!("[[feeds]]: {error}"))?;
            ensure!(
                is_free(feed.name()),
                "[[feeds]]: two are named {:?}; give each its own name",
                feed.name()
            );
            all.push(feed);
        }
        Ok(Self {
            all,
            health: HealthBoard::default(),
            places: PlaceCache::default(),
            forecasts: Forecasts::default(),
            arrivals: Arrivals::default(),
        })
    }

    /// The feeds that can do something, each with its means of doing it.
    pub fn able<T>(&self, ability: fn(&Feed) -> Option<T>) -> impl Iterator<Item = (&str, T)> {
        self.all.iter().filter_map(move |feed| Some((feed.name(), ability(feed)?)))
    }
}

pub async fn run(app: std::sync::Arc<App>) {
    tokio::join!(polling::run(&app), health::follow(&app));
}
