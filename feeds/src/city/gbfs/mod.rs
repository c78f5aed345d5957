//! GBFS 1 to 3: finding a system's files, and fetching each no more often than it asks.

mod system;

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use parking_lot::Mutex;
use serde_json::Value;
use url::Url;
use waymeet_domain::Time;
use waymeet_domain::city::{ItemKind, Reading};

use self::system::Files;
use super::json::Lenient;
use super::web::{Web, off_thread};
use crate::FeedError;

const MAX_TTL: Duration = Duration::from_secs(3600);

pub struct Gbfs {
    web: Web,
    /// The files that seldom change, by name, with when each was fetched.
    kept: Mutex<HashMap<&'static str, (Time, Arc<Value>)>>,
    status_ttl: Mutex<Duration>,
}

impl Gbfs {
    pub fn new(web: Web) -> Self {
        Self { web, kept: Mutex::default(), status_ttl: Mutex::default() }
    }

    /// The longest that the status files last asked to be left alone.
    pub fn ttl(&self) -> Duration {
        *self.status_ttl.lock()
    }

    pub async fn read(&self, now: Time) -> Result<Reading, FeedError> {
        // A failure may mean that the files have moved.
        let files = self.files(now).await.inspect_err(|_| self.kept.lock().clear())?;
        *self.status_ttl.lock() =
            files.station_status.iter().chain(&files.vehicles).map(ttl).max().unwrap_or_default();
        let covers = [ItemKind::RentalSystem, ItemKind::RentalStation, ItemKind::RentalVehicle];
        Ok(Reading::new(now, &covers, off_thread(move || files.items()).await?))
    }

    async fn files(&self, now: Time) -> Result<Files, FeedError> {
        let index = self.kept_file("gbfs", Some(self.web.base().clone()), now).await?;
        let feeds = index.as_deref().map(listed_files).unwrap_or_default();
        let link = |name: &str| {
            let feed = feeds.iter().find(|feed| feed["name"] == name);
            feed.and_then(|feed| feed["url"].as_str()).map(|url| self.web.link(url)).transpose()
        };
        let Some(system) = self.kept_file("system_information", link("system_information")?, now).await?
        else {
            return Err(FeedError::malformed(
                "it leads to no system_information; url must be the system's gbfs.json",
            ));
        };
        Ok(Files {
            system,
            types: self.kept_file("vehicle_types", link("vehicle_types")?, now).await?,
            stations: self.kept_file("station_information", link("station_information")?, now).await?,
            station_status: self.file(link("station_status")?).await?,
            vehicles: self.file(link("vehicle_status")?.or(link("free_bike_status")?)).await?,
        })
    }

    async fn kept_file(
        &self,
        name: &'static str,
        url: Option<Url>,
        now: Time,
    ) -> Result<Option<Arc<Value>>, FeedError> {
        if let Some((fetched_at, file)) = self.kept.lock().get(name)
            && (now - *fetched_at).to_std().is_ok_and(|age| age < ttl(file))
        {
            return Ok(Some(file.clone()));
        }
        let file = self.file(url).await?.map(Arc::new);
        self.kept.lock().extend(file.clone().map(|file| (name, (now, file))));
        Ok(file)
    }

    /// Many systems list files that they do not have.
    async fn file(&self, url: Option<Url>) -> Result<Option<Value>, FeedError> {
        let Some(url) = url else { return Ok(None) };
        match self.web.get_json(url).await {
            Err(FeedError::Status { status: 404, .. }) => Ok(None),
            outcome => outcome.map(Some),
        }
    }
}

/// Before version 3 there is a list for each language.
fn listed_files(index: &Value) -> &[Value] {
    let data = &index["data"];
    let languages = data.as_object().into_iter().flat_map(|languages| languages.values());
    let mut lists = [data, &data["en"]].into_iter().chain(languages).map(|holder| holder["feeds"].rows());
    lists.find(|feeds| !feeds.is_empty()).unwrap_or_default()
}

fn ttl(file: &Value) -> Duration {
    Duration::from_secs(file["ttl"].count().unwrap_or(0).into()).min(MAX_TTL)
}
