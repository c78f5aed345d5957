//! GTFS-Realtime: any mix of trip updates, vehicle positions and alerts.

mod alerts;
mod trips;

use url::Url;
use waymeet_domain::Time;
use waymeet_domain::city::{Item, ItemKind, Reading};
use waymeet_formats::gtfs_realtime::{DIFFERENTIAL, FeedMessage};

use super::web::{Web, off_thread};
use crate::FeedError;

pub async fn read(web: &Web, now: Time) -> Result<Reading, FeedError> {
    let covers = [ItemKind::TripUpdate, ItemKind::AddedTrip, ItemKind::VehiclePosition, ItemKind::Alert];
    Ok(Reading::new(now, &covers, items(web, web.base().clone()).await?))
}

pub async fn items(web: &Web, url: Url) -> Result<Vec<Item>, FeedError> {
    let body = web.get(url).await?;
    off_thread(move || decode(&body)).await
}

fn decode(body: &[u8]) -> Result<Vec<Item>, FeedError> {
    let Some(FeedMessage { header: Some(header), entity }) = FeedMessage::salvage(body) else {
        return Err(FeedError::malformed("it is not GTFS-Realtime in protocol buffers"));
    };
    if header.incrementality() == DIFFERENTIAL {
        return Err(FeedError::malformed("it is a differential feed, and only full ones are read"));
    }
    let mut items = Vec::new();
    for entity in entity.iter().filter(|entity| !entity.is_deleted()) {
        let id = entity.id();
        items.extend(entity.trip_update.as_ref().and_then(trips::update));
        items.extend(
            entity
                .vehicle
                .as_ref()
                .and_then(|vehicle| trips::position(id, vehicle))
                .map(Item::VehiclePosition),
        );
        items.extend(entity.alert.as_ref().and_then(|alert| alerts::alert(id, alert)).map(Item::Alert));
    }
    Ok(items)
}
