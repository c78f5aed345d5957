use chrono::TimeDelta;
use waymeet_domain::Language;
use waymeet_domain::city::Load;
use waymeet_feeds::FeedError;
use waymeet_feeds::download::{Downloader, Fetched};
use waymeet_standins::Failure;

use super::*;

#[tokio::test]
async fn the_recordings_give_car_parks_and_platforms() {
    let Some(replay) = Replay::recorded().await else { return };
    replay.edit(Replay::LTA_CROWDING, |answer| answer["value"][0]["CrowdLevel"] = "h".into());
    let source = read(&keyed(&replay, "lta")).await;
    assert_eq!(
        [
            source.car_parks().count(),
            source.availability().count(),
            source.crowding().count(),
            source.alerts().count()
        ],
        [421, 488, 31, 0]
    );
    assert_eq!(source.availability().find(|count| count.car_park_id == "lta:1").unwrap().free, 463);
    let crowded = source.crowding().filter(|platform| platform.load == Load::Crowded);
    assert_eq!(
        crowded.map(|platform| (&*platform.line, &*platform.station_code)).collect::<Vec<_>>(),
        [("EWL", "EW1")]
    );
}

#[tokio::test]
async fn car_parks_are_read_page_by_page_or_not_at_all() {
    let replay = Replay::start().await;
    let row = |id| json!({"CarParkID": id, "Agency": "HDB", "Location": "1.3 103.8", "LotType": "C", "AvailableLots": 1});
    let mut rows: Vec<_> = (0..1201).map(row).collect();
    rows[7] = "not a row".into();
    replay.serve(Replay::LTA_CAR_PARKS, json!({"value": rows}).to_string());
    let poll = part(&keyed(&replay, "lta"), "car-parks");

    assert_eq!(poll.read(now()).await.unwrap().items.len(), 2 * 1200);
    let skips: Vec<_> =
        replay.requests("lta").iter().map(|request| request.parameter("$skip").to_owned()).collect();
    assert_eq!(skips, ["0", "500", "1000"]);
    replay.fail_after(1, "lta", Failure::Quota);
    assert_eq!(poll.read(now()).await, Err(FeedError::Quota { retry_after: None }));
}

#[tokio::test]
async fn both_kinds_of_train_alert_live_beside_the_linked_gtfs() {
    let Some(replay) = Replay::recorded().await else { return };
    replay.serve(
        Replay::LTA_TRAIN_ALERTS,
        Replay::recording("singapore/lta-train-service-alerts-disrupted-sample.json"),
    );
    replay.serve(Replay::LTA_GTFS_ALERTS, Replay::recording("gtfs-rt/bart/alerts.pb"));
    replay.serve(Replay::LTA_TRIP_UPDATES, Replay::recording("gtfs-rt/caltrain/trip-updates.pb"));
    replay.serve(Replay::LTA_TIMETABLE, Replay::recording("gtfs/sample-feed-1.zip"));
    let feed = feed(
        &replay,
        "lta",
        "lta",
        json!({"key": Replay::KEY, "parts": ["train-alerts", "train-realtime", "train-timetable"]}),
    );

    let source = read(&feed).await;
    let alerts: Vec<_> = source.alerts().collect();
    assert_eq!((alerts.len(), source.trip_updates().count()), (2, 19));
    let codes: Vec<_> = alerts[1].targets.iter().filter_map(|target| target.stop_code.as_deref()).collect();
    assert_eq!(codes, ["NE9", "NE8", "NE7", "NE6"]);
    assert!(
        alerts[1].message.pick(Language::English).unwrap().starts_with("1710hrs: NEL - No train service")
    );

    let (link, folder) = (feed.timetable_link().unwrap().url().await.unwrap(), tempfile::tempdir().unwrap());
    let fetched = Downloader::default().fetch(&link, &folder.path().join("trains.zip"), |_, _| {}).await;
    assert_eq!(fetched, Ok(Fetched::Changed));
}

#[tokio::test]
async fn bus_arrivals_are_asked_for_at_most_every_twenty_seconds() {
    let Some(replay) = Replay::recorded().await else { return };
    let buses = keyed(&replay, "lta").bus_arrivals().unwrap();
    let lines = crate::sendable(buses.at("82009", now())).await.unwrap();
    assert_eq!((lines.len(), &*lines[4].line_name, lines[4].arrivals.len()), (11, "60A", 2));
    let first = &lines[0].arrivals[0];
    assert_eq!(
        (first.at, first.is_live, first.point, first.wheelchair),
        (at("2024-01-17T18:00:00+08:00"), false, None, Some(true))
    );

    assert_eq!(buses.at("82009", now() + TimeDelta::seconds(19)).await.unwrap(), lines);
    assert_eq!(buses.at("NS20", now()).await.unwrap(), []);
    assert_eq!(replay.requests("lta").len(), 1);

    replay.serve(Replay::LTA_BUS_ARRIVALS, Replay::recording("singapore/lta-bus-arrival-v3-sample.json"));
    let tracked = &buses.at("83139", now()).await.unwrap()[0].arrivals[0];
    assert_eq!(
        (tracked.is_live, tracked.point.unwrap().lat, tracked.load),
        (true, 1.331_865, Some(Load::Light))
    );
}
