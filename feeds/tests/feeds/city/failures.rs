use std::time::Duration;

use tokio::task::JoinSet;
use waymeet_domain::Language;
use waymeet_domain::city::Cell;
use waymeet_domain::journey::When;
use waymeet_feeds::FeedError;
use waymeet_standins::Failure;

use super::*;

const KINDS: [&str; 10] = [
    "gtfs-rt",
    "gbfs",
    "ura",
    "lta",
    "nea",
    "car-park-csv",
    "open-meteo",
    "photon",
    "onemap",
    "google-routes",
];

/// Starts each call that a kind has, each on a feed of its own.
fn errors(replay: &Replay, kind: &'static str, timeout_s: u64) -> JoinSet<Option<FeedError>> {
    let mut table = json!({"key": Replay::KEY, "timeout_s": timeout_s});
    match kind {
        "gtfs-rt" | "gbfs" | "car-park-csv" | "photon" => table["key_header"] = "x-api-key".into(),
        "lta" => table["timetable"] = "trains".into(),
        _ => {}
    }
    let fresh = || feed(replay, kind, kind, table.clone());
    let ask = || routes::ask(When::DepartAt(now()), &[]);
    let (trip, drive, cell) = (ask(), ask(), Cell::of(ask().from));
    let mut calls = JoinSet::new();
    for poll in fresh().polls() {
        calls.spawn(async move { poll.read(now()).await.err() });
    }
    fresh().forecaster().map(|it| calls.spawn(async move { it.forecast(cell, now()).await.err() }));
    fresh()
        .geocoder()
        .map(|it| calls.spawn(async move { it.search("a", None, Language::English, 1).await.err() }));
    fresh().router().map(|it| calls.spawn(async move { it.route(&trip).await.err() }));
    fresh().traffic().map(|it| calls.spawn(async move { it.drive(&drive, now()).await.err() }));
    fresh().bus_arrivals().map(|it| calls.spawn(async move { it.at("82009", now()).await.err() }));
    fresh().timetable_link().map(|it| calls.spawn(async move { it.url().await.err() }));
    calls
}

async fn every_call_fails(failure: Failure, is_expected: fn(&FeedError) -> bool) {
    let replay = Replay::start().await;
    let timeout_s = if matches!(failure, Failure::TimeOut) { 1 } else { 60 };
    replay.fail("", failure);
    let mut checked = 0;
    for (kind, calls) in KINDS.map(|kind| (kind, errors(&replay, kind, timeout_s))) {
        for error in calls.join_all().await {
            let error = error.unwrap_or_else(|| panic!("{kind} succeeded"));
            let told = format!("{error} {error:?}");
            assert!(
                is_expected(&error) && !told.contains("stand-in") && !told.contains("127.0.0.1"),
                "{kind}: {told}"
            );
            checked += 1;
        }
    }
    assert_eq!(checked, 18);
}

#[tokio::test]
async fn every_adapter_names_each_failure_and_no_secret() {
    every_call_fails(Failure::RefusedKey, |error| *error == FeedError::RefusedKey).await;
    every_call_fails(Failure::Quota, |error| matches!(error, FeedError::Quota { .. })).await;
    every_call_fails(Failure::Html, |error| *error == FeedError::Html).await;
    every_call_fails(Failure::NoBody, |error| matches!(error, FeedError::Malformed(_))).await;
    every_call_fails(Failure::Garbage, |error| matches!(error, FeedError::Malformed(_))).await;
    every_call_fails(Failure::Status(503), |error| matches!(error, FeedError::Status { status: 503, .. }))
        .await;
    every_call_fails(Failure::RedirectTo("ftp://localhost/".into()), |error| {
        matches!(error, FeedError::Unreachable(_) | FeedError::Status { status: 302, .. })
    })
    .await;
    every_call_fails(Failure::TimeOut, |error| *error == FeedError::TimedOut).await;
}

#[tokio::test]
async fn an_answer_that_is_empty_by_mistake_is_not_taken() {
    let Some(replay) = Replay::recorded().await else { return };
    for (feed, name, failing) in [
        (keyed(&replay, "ura"), "availability", Replay::URA_AVAILABILITY),
        (keyed(&replay, "lta"), "car-parks", Replay::LTA_CAR_PARKS),
        (keyed(&replay, "nea"), "forecast", Replay::NEA),
        (
            feed(&replay, "gtfs-rt", "data/gtfs-rt/bart/trip-updates.pb", json!({})),
            "realtime",
            "data/gtfs-rt",
        ),
        (
            feed(&replay, "gbfs", "data/gbfs/v1-helsinki/gbfs.json", json!({})),
            "rentals",
            "data/gbfs/v1-helsinki/station_status",
        ),
    ] {
        let source = read(&feed).await;
        replay.fail(failing, Failure::Empty);
        let reading = part(&feed, name).read(now()).await.unwrap();
        assert_eq!(source.take(feed.name(), reading).unwrap_err().after, 0, "{name}");
    }
}

#[tokio::test]
async fn polls_back_off_and_obey_retry_after() {
    let replay = Replay::start().await;
    let poll = part(&feed(&replay, "ura", "ura", json!({"key": Replay::KEY, "every_s": 5})), "availability");
    let waits = [0, 1, 2, 3, u32::MAX]
        .map(|failures| poll.wait_after(failures, Some(&FeedError::TimedOut)).as_secs());
    assert_eq!((waits, poll.stale_after().as_secs()), ([300, 60, 120, 240, 300], 900));
    replay.fail("", Failure::Quota);
    assert_eq!(poll.wait_after(1, poll.read(now()).await.err().as_ref()), Duration::from_secs(600));
}

#[tokio::test]
async fn a_provider_that_says_stop_is_left_alone() {
    let replay = Replay::start().await;
    replay.fail("", Failure::Quota);
    let buses = keyed(&replay, "lta").bus_arrivals().unwrap();
    for stop in ["11111", "22222"] {
        assert!(matches!(buses.at(stop, now()).await, Err(FeedError::Quota { .. })));
    }
    assert_eq!(replay.requests("").len(), 1);
}

#[tokio::test]
async fn a_key_does_not_follow_a_redirect_to_another_origin() {
    let (provider, mirror) = (Replay::start().await, Replay::start().await);
    provider.fail(
        "",
        Failure::RedirectTo(mirror.serve("sites.csv", "id,lat,lon,car_free\nA,45.4,9.2,7\nB,95,9.2,1")),
    );
    let feed = feed(
        &provider,
        "car-park-csv",
        "sites.csv",
        json!({"name": "mall", "key": Replay::KEY, "key_header": "x-api-key"}),
    );

    let source = read(&feed).await;
    assert_eq!(
        source.availability().map(|count| (&*count.car_park_id, count.free)).collect::<Vec<_>>(),
        [("mall:A", 7)]
    );
    assert_eq!(feed.polls()[0].read(now()).await.unwrap().notes, ["line 3: lat must be between -90 and 90"]);
    assert_eq!(
        [&provider, &mirror].map(|server| server.requests("")[0].header("x-api-key").to_owned()),
        [Replay::KEY, ""]
    );
}

#[tokio::test]
async fn an_oversized_answer_is_refused() {
    let replay = Replay::start().await;
    replay.serve(Replay::PHOTON, vec![b'x'; 3 << 20]);
    let geocoder = feed(&replay, "photon", "photon", json!({})).geocoder().unwrap();
    assert_eq!(geocoder.search("a", None, Language::English, 1).await, Err(FeedError::TooLarge(2 << 20)));
}
