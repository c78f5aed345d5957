//! Reading feeds: on one node, into as few events as possible, and through their failures.

use std::{collections::BTreeSet, fs};

use tempfile::TempDir;
use waymeet_standins::Failure;
use waymeet_town::live::gtfs_realtime;

use crate::support::*;

const KEY_IN_URL: &str = "another-secret";

fn sheet(free: u32) -> String {
    format!("id,lat,lon,car_free\nyard,45,7,{free}\nquay,45.001,7,5")
}

#[tokio::test]
async fn a_failing_feed_leaves_its_last_data_stale_tells_admins_why_and_gives_away_no_key() {
    let replay = Replay::start().await;
    let feed = |kind: &str, url: String| {
        let url = format!("{url}?token={KEY_IN_URL}");
        json!({ "kind": kind, "url": url, "key": Replay::KEY, "key_header": "X-Api-Key", "every_s": 1, "timeout_s": 2 })
    };
    let feeds = [
        feed("car-park-csv", replay.serve("keyed/lots.csv", sheet(9))),
        feed("gtfs-rt", replay.serve("keyed/trips.pb", gtfs_realtime(time(NOON)))),
    ];
    let node = Node::in_town_with(&feeds, &[]);
    let admin = node.staff("admin").await;
    let (yard, mut said) = ("/car-parks/car-park-csv:yard", String::new());
    let parts = |health: &Value| column(&health["feeds"], "/parts/0/stale");
    let search = json!({ "from": waymeet_town::HOME.point(), "to": waymeet_town::OFFICE.point() });

    for (failure, prefix, problem) in [
        (Failure::Html, "keyed/", "a web page instead of data"),
        (Failure::Empty, "keyed/lots", "lists 0 car parks where there were 2"),
        (Failure::TimeOut, "keyed/", "no reply in time"),
    ] {
        let well = admin.get_when("/admin/feeds", |health| parts(health) == json!([false, false])).await;
        assert_eq!(admin.get(yard).await["stale"], false);
        replay.fail(prefix, failure);
        let both = prefix == "keyed/";
        let health = admin.get_when("/admin/feeds", |health| parts(health) == json!([true, both])).await;
        assert!(health["feeds"][0]["parts"][0]["problem"].as_str().unwrap().contains(problem), "{health}");
        assert!(health["matched_trips"] != 0 && health["matched_trips"] == well["matched_trips"]);

        let shown = admin.get_when(yard, |shown| shown["age_s"].as_i64() >= Some(1)).await;
        assert_eq!(json!([shown["available"], shown["stale"]]), json!([9, true]));
        let found = admin.post("/journeys/search", search.clone()).await;
        assert!(
            found["itineraries"][0].is_object()
                && found["live"]["stale"] == both
                && found["live"]["age_s"].is_number()
        );
        said += &format!("{health}{shown}{found}");
        replay.recover();
    }

    said += &format!(
        "{}{}{}",
        node.fetch("/api/v1/config").await.body,
        node.fetch("/metrics").await.body,
        node.log()
    );
    assert!(said.contains("a feed is failing") && !said.contains(Replay::KEY) && !said.contains(KEY_IN_URL));
}

#[tokio::test]
async fn one_of_two_nodes_polls_only_changes_are_events_and_the_other_takes_over() {
    let (replay, database) = (Replay::start().await, Database::new());
    let url = replay.serve("lots.csv", sheet(9));
    let [mut first, second] = ["first", "second"].map(|name| {
        let dir = TempDir::new().unwrap();
        let feed = json!({ "kind": "car-park-csv", "name": "city", "url": format!("{url}?node={name}"), "every_s": 1 });
        database.node_with(&["--config", &configure_feeds(dir.path(), &[feed])])
    });
    let (ada, pool) = (second.person("ada").await, database.pool().await);
    let events = async || -> i64 {
        sqlx::query_scalar("SELECT count(*) FROM events WHERE kind LIKE 'feed.%'")
            .fetch_one(&pool)
            .await
            .unwrap()
    };
    let shows = async |free: u32| {
        ada.get_when("/car-parks?lat=45&lon=7", |list| {
            column(&list["items"], "/available") == json!([free, 5])
        })
        .await
    };
    let pollers =
        || BTreeSet::from_iter(replay.requests("").iter().map(|seen| seen.parameter("node").to_owned()));

    shows(9).await;
    let (before, polls) = (events().await, replay.requests("").len());
    eventually(async || replay.requests("").len() >= polls + 3).await;
    assert_eq!(events().await, before);
    replay.serve("lots.csv", sheet(8));
    shows(8).await;
    assert_eq!((events().await, pollers()), (before + 1, ["first".to_owned()].into()));

    first.stop();
    replay.serve("lots.csv", sheet(7));
    shows(7).await;
    assert_eq!((events().await, pollers().len()), (before + 2, 2));
}

#[tokio::test]
async fn a_node_that_takes_over_leaves_a_provider_alone_for_as_long_as_it_asked() {
    let (replay, database) = (Replay::start().await, Database::new());
    replay.fail("busy", Failure::Quota);
    let feeds = ["busy", "well"].map(|name| {
        json!({ "kind": "car-park-csv", "name": name, "url": replay.serve(&format!("{name}.csv"), sheet(9)), "every_s": 1 })
    });
    let dir = TempDir::new().unwrap();
    let start = || database.node_with(&["--config", &configure_feeds(dir.path(), &feeds)]);
    let mut first = start();
    eventually(async || database.count("SELECT count(*) FROM feed_health").await == 2).await;
    let _second = start();

    first.stop();
    let polls = replay.requests("well").len();
    eventually(async || replay.requests("well").len() >= polls + 3).await;
    assert_eq!(replay.requests("busy").len(), 1);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_timetable_by_url_is_swapped_while_running_and_a_bad_one_never_takes_its_place() {
    let (replay, dir) = (Replay::start().await, TempDir::new().unwrap());
    let publish = |today: &str| {
        let files = waymeet_town::write(dir.path(), today.parse().unwrap()).unwrap();
        replay.serve("town.zip", fs::read(files.gtfs).unwrap())
    };
    let url = format!("{}?token={KEY_IN_URL}", publish("2026-03-08"));
    let node = Node::with_feeds(&[], &["--gtfs", &url, "--download-every-s", "1"]);
    let first_day = async |node: &Node| {
        node.fetch("/api/v1/config").await.body["city"]["timetables"][0]["first_day"].take()
    };
    assert_eq!(first_day(&node).await, "2026-03-01");

    publish("2026-04-08");
    eventually(async || first_day(&node).await == "2026-04-01").await;
    replay.serve("town.zip", "PK, and then nothing of use");
    eventually(async || node.log().contains("keeping the timetables")).await;
    assert_eq!(first_day(&node).await, "2026-04-01");
    assert!(!node.log().contains(KEY_IN_URL));
    assert_eq!(first_day(&node.restarted()).await, "2026-04-01");
}
