//! What leaves the log, and what does not change when it does.

use waymeet_domain::city::Source;
use waymeet_eventlog::{Append, NewEvent, StreamWrite};
use waymeet_projections::world::Kept;

use crate::support::*;

/// Half an hour on foot, a fix a minute.
fn walk(start: &str) -> Vec<Value> {
    (0..30)
        .map(|n| fix(45.0 + f64::from(n) / 1_500.0, 7.0, time(start) + TimeDelta::minutes(n.into())))
        .collect()
}

async fn stats(person: &Person) -> Vec<Value> {
    let period = "from=2026-01-01T00:00:00Z&to=2026-04-01T00:00:00Z";
    let mut answers = vec![
        person.get(&format!("/me/stats?{period}")).await,
        person.get(&format!("/me/track?{period}")).await,
    ];
    // A day in a time zone, which is parts of two in UTC.
    let local = person.get("/me/stats?from=2026-01-10T00:00:00%2B09:00&to=2026-01-11T00:00:00%2B09:00").await;
    answers.extend(["fixes", "distance_m", "trips"].map(|figure| local[figure].clone()));
    answers
}

#[tokio::test]
async fn old_positions_are_dropped_by_the_month_and_their_stats_survive_late_fixes_and_a_rebuild() {
    let database = Database::new();
    assert!(
        complaint(&mut database.command(&["serve", "--keep-positions-days", "7"])).contains("at least 31")
    );
    let node_on = |day: &str, flags: &[&str]| {
        database.node_with(&[&["--clock-start", &format!("2026-{day}T12:00:00Z")], flags].concat())
    };
    let node = node_on("01-25", &[]);
    let (ada, ben) = (node.person("ada").await, node.person("ben").await);
    let walks = [
        "2026-01-09T08:00:00Z",
        "2026-01-09T20:00:00Z",
        "2026-01-10T09:00:00Z",
        "2026-01-31T23:45:00Z",
        "2026-02-20T10:00:00Z",
    ];
    ada.post("/me/locations", json!(walks.map(walk).concat())).await;
    ben.post("/me/locations", json!(walk("2025-06-01T10:00:00Z"))).await;
    let before = stats(&ada).await;
    assert_eq!((&before[0]["fixes"], &before[2]), (&json!(150), &json!(60)));
    assert_eq!(before[4].as_array().unwrap().len(), 2);

    let sweeper = node_on("03-10", &["--keep-positions-days", "31"]);
    eventually(async || sweeper.log().contains("dropped the raw positions")).await;
    assert_eq!(database.count("SELECT count(*) FROM sample_partitions").await, 1);
    assert_eq!((ada.fixes().await.len(), ben.fixes().await.len()), (45, 0));
    assert_eq!(stats(&ada).await, before);
    assert_eq!(ben.all_stats().await["fixes"], 30);
    assert_eq!(ben.get("/me/export").await["kept_days"][0]["day"], "2025-06-01");

    // This node still believes in January's partition. A file sent again is not counted again.
    ada.post("/me/locations", json!(walk(walks[0]))).await;
    database.run(&["rebuild"]);
    assert_eq!(stats(&ada).await, before);
    ada.post("/me/locations", json!(walk("2026-01-20T10:00:00Z"))).await;
    assert_eq!(stats(&ada).await[0]["fixes"], 180);

    let readable = "SELECT count(*) FROM events JOIN keys ON id = key_id WHERE kind = 'stats.day_kept'";
    assert_eq!(database.count(readable).await, 5);
    ada.ok(Method::DELETE, "/me/locations", Value::Null).await;
    assert_eq!((database.count(readable).await, &stats(&ada).await[0]["fixes"]), (1, &json!(0)));
}

#[tokio::test]
async fn what_a_feed_said_goes_a_day_after_it_is_restated_and_a_rebuild_has_the_same_items() {
    let database = Database::new();
    database.node().stop();
    let (log, id) = (database.log().await, uuid::Uuid::new_v4());
    let change = |n: u32| {
        let items = json!({ "items": [{ "availability": { "car_park_id": (n % 7).to_string(), "vehicle": "car", "free": n } }] });
        NewEvent {
            kind: "feed.items_changed".into(),
            kind_version: 1,
            key: None,
            payload: items.to_string().into(),
        }
    };
    let write = StreamWrite {
        stream: Source::stream(id),
        expected_version: 0,
        events: (0..250).map(change).collect(),
    };
    log.append(Append { streams: vec![write], ..Append::at(Utc::now()) }).await.unwrap();
    let source = async || {
        waymeet_projections::Live::load(log.clone()).await.unwrap().world().ledger::<Source>(id).clone()
    };
    let said = source().await;
    assert_eq!(said.availability().count(), 7);
    let too_soon = log.drop_events_before(Source::stream(id), 100).await.unwrap_err();
    assert!(too_soon.to_string().contains("append-only"), "{too_soon}");

    for (hours, events) in [(0, 252), (25, 2)] {
        let _node =
            database.node_with(&["--clock-start", &(Utc::now() + TimeDelta::hours(hours)).to_rfc3339()]);
        eventually(async || database.count("SELECT count(*) FROM events").await == events).await;
    }
    database.run(&["rebuild"]);
    assert_eq!(source().await, said);
    log.close().await;
}

#[test]
fn the_start_up_benchmark_runs() {
    let dir = tempfile::TempDir::new().unwrap();
    let arguments = ["measure-start-up", "--records", "3000", "--people", "7", "--unsaved", "500"];
    let output = waymeet(dir.path()).args(arguments).output().unwrap();
    let said = String::from_utf8_lossy(&output.stdout);
    assert!(said.contains("records of 7 people, 500 of them after the snapshot"), "{output:?}");
}
