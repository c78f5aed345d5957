//! The trains' GTFS and GTFS-Realtime, which sit behind links that last 15 minutes.

use url::Url;
use waymeet_domain::Time;
use waymeet_domain::city::{Item, ItemKind, Reading};

use crate::FeedError;
use crate::city::allowance::MINUTE;
use crate::city::gtfs_rt;
use crate::city::web::Web;

/// Keeps these alerts apart from those of the feed's other part.
const ALERT_PREFIX: &str = "gtfs:";

#[derive(Clone)]
pub struct TimetableLink(Web);

impl TimetableLink {
    pub(crate) fn new(web: Web) -> Self {
        Self(web.on_demand(&[(20, MINUTE)]))
    }

    /// Where to download the zip right now. It is signed, so keep it out of logs.
    pub async fn url(&self) -> Result<Url, FeedError> {
        link(&self.0, "/GTFSScheduleTrain").await
    }
}

pub async fn trip_updates(web: &Web, now: Time) -> Result<Reading, FeedError> {
    let mut items = gtfs_rt::items(web, link(web, "/GTFSRealtimeTrainTripUpdates").await?).await?;
    items.retain(|item| matches!(item, Item::TripUpdate(_) | Item::AddedTrip(_)));
    Ok(Reading::new(now, &[ItemKind::TripUpdate, ItemKind::AddedTrip], items))
}

pub async fn gtfs_alerts(web: &Web, now: Time) -> Result<Reading, FeedError> {
    let mut items = gtfs_rt::items(web, link(web, "/GTFSRealTimeTrainServiceAlerts").await?).await?;
    items.retain_mut(|item| {
        let Item::Alert(alert) = item else { return false };
        alert.id.insert_str(0, ALERT_PREFIX);
        true
    });
    Ok(Reading { id_prefix: ALERT_PREFIX, ..Reading::new(now, &[ItemKind::Alert], items) })
}

async fn link(web: &Web, path: &str) -> Result<Url, FeedError> {
    let answer = web.get_json(web.url(path, &[])).await?;
    let row = &answer["value"][0];
    web.link(
        row["Link"]
            .as_str()
            .or(row["link"].as_str())
            .ok_or_else(|| FeedError::malformed("it has no link"))?,
    )
}
