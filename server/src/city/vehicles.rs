//! Where feeds say that the vehicles on the timetables' trips are.

use waymeet_domain::{
    Time,
    city::{ItemKind, VehiclePosition},
};

use super::City;
use crate::feeds::Feeds;

/// The position from a feed that is not stale: an old one would mislead someone who is waiting.
pub fn vehicle_on<'c>(
    trip_id: &str,
    city: &'c City,
    feeds: &Feeds,
    now: Time,
) -> Option<&'c VehiclePosition> {
    let (timetable, own_id) = match city.network.timetable().feeds() {
        [_] => (None, trip_id),
        several => several.iter().find_map(|feed| {
            Some((Some(&*feed.name), trip_id.strip_prefix(&feed.name)?.strip_prefix(':')?))
        })?,
    };
    let telling = feeds.all.iter().filter(|feed| {
        let freshness = feeds.health.freshness(feed.name(), ItemKind::VehiclePosition, now);
        freshness.is_some_and(|freshness| !freshness.stale)
            && timetable.zip(feed.timetable()).is_none_or(|(one, other)| one == other)
    });
    let sources = telling.filter_map(|feed| city.sources().find(|source| source.name() == feed.name()));
    sources.flat_map(|source| source.vehicle_positions()).find(|it| it.trip_id.as_deref() == Some(own_id))
}
