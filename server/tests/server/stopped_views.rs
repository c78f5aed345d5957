//! Records that this version cannot read.

use uuid::Uuid;
use waymeet_eventlog::{Append, NewEvent, NewSample, StreamWrite};

use crate::support::*;

/// Rewrites the kind's events as of a later version, or back, which is what an upgrade is to a node.
async fn set_version(database: &Database, kind: &str, version: i16) {
    let update = format!(
        "SET session_replication_role = replica; UPDATE events SET kind_version = {version} WHERE kind = '{kind}'"
    );
    sqlx::raw_sql(sqlx::AssertSqlSafe(update)).execute(&database.pool().await).await.unwrap();
}

/// A node that has yet to read what `write` does, and finds the events of that kind to be from a later version.
async fn meeting_newer(database: &Database, kind: &str, behind: &Node, write: impl Future) {
    behind.signal(rustix::process::Signal::STOP);
    write.await;
    set_version(database, kind, 2).await;
    behind.signal(rustix::process::Signal::CONT);
}

async fn has_stopped(node: &Node, view: &str) {
    eventually(async || node.metric(&format!("waymeet_projection_stopped{{view=\"{view}\"}}")).await == 1.0)
        .await;
}

async fn is_refused(person: &Person, method: Method, path: &str, body: Value) {
    assert_eq!(person.call(method, path, body).await.problem(), (503, "view_stopped", ""), "{path}");
}

#[tokio::test]
async fn an_unreadable_ledger_or_party_event_stops_only_its_view_until_an_upgrade() {
    let database = Database::new();
    let (mut newer, mut node) = (database.node(), database.node());
    let (ada, ben, party) = newer.party_of_two().await;
    let gym = json!({ "label": "Gym", "place": { "name": "High Street", "lat": 1, "lon": 2 } });
    let (mut bens, _) = ben.on(&node).watch(&party.channel).await;
    assert_eq!(node.metric("waymeet_projection_stopped").await, 0.0);

    meeting_newer(&database, "journey.place_saved", &node, ada.post("/me/places", gym.clone())).await;
    has_stopped(&node, "journey").await;
    is_refused(&ada.on(&node), Method::GET, "/me/travel", Value::Null).await;
    is_refused(&ben.on(&node), Method::POST, "/me/places", gym).await;
    assert_eq!(node.metric("waymeet_projection_stopped").await, 1.0);
    assert!(
        node.log()
            .lines()
            .any(|line| line.contains("ERROR") && line.contains("journey.place_saved, version 2"))
    );
    ada.on(&node).be_at(51.5).await;
    assert_eq!(next_update(&mut bens, "location").await["data"]["lat"], 51.5);

    // The node cannot tell that this one removes Ben, so it shows the party to nobody.
    let removal = party.at(&format!("members/{}", ben.id));
    meeting_newer(&database, "party.member_removed", &node, ada.ok(Method::DELETE, &removal, Value::Null))
        .await;
    newer.kill();
    let (ada, ben) = (ada.on(&node), ben.on(&node));
    ada.be_at(51.987).await;
    has_stopped(&node, "party").await;
    let told = json!(drain(&mut bens).await).to_string();
    assert!(told.contains("unsubscribed") && !told.contains("51.987"), "{told}");
    is_refused(&ben, Method::GET, &party.path, Value::Null).await;
    // It would miss her trail in the party.
    is_refused(&ada, Method::DELETE, "/me/locations", Value::Null).await;
    assert_eq!((ada.fixes().await.len(), node.fetch("/readyz").await.status), (2, 200));
    node.person("cat").await;
    drop(bens);
    assert!(node.stop().success());
    let rebuild = database.command(&["rebuild"]).output().unwrap();
    assert!(!rebuild.status.success() && String::from_utf8_lossy(&rebuild.stderr).contains("upgrade it"));

    set_version(&database, "journey.place_saved", 1).await;
    set_version(&database, "party.member_removed", 1).await;
    let node = database.node();
    assert_eq!(node.metric("waymeet_projection_stopped").await, 0.0);
    assert_eq!(ada.on(&node).get("/me/travel").await["places"][0]["label"], "Gym");
    assert_eq!(ada.on(&node).member(&party, &ada).await["location"]["lat"], 51.987);
    assert_eq!(ben.on(&node).call(Method::GET, &party.path, Value::Null).await.status, 404);
}

#[tokio::test]
async fn an_unreadable_sample_or_an_unknown_ledger_spares_the_node_and_an_account_event_does_not() {
    let database = Database::new();
    let mut node = database.node();
    let (ada, ben, party) = node.party_of_two().await;
    ada.be_at(51.5).await;
    let log = database.log().await;
    let track: Uuid = sqlx::query_scalar("SELECT stream FROM samples").fetch_one(log.pool()).await.unwrap();
    let sample = NewSample { at: Utc::now(), source: 7, kind: 1, kind_version: 2, payload: vec![1] };
    let samples = Some((log.key(track).await.unwrap().unwrap(), vec![sample]));
    let write = |kind: &str| {
        let event = NewEvent { kind: kind.into(), kind_version: 1, key: None, payload: b"{}".into() };
        vec![StreamWrite { stream: Uuid::new_v4(), expected_version: 0, events: vec![event] }]
    };
    log.append(Append { samples, streams: write("ferry.sailed"), ..Append::at(Utc::now()) }).await.unwrap();

    has_stopped(&node, "track_days").await;
    has_stopped(&node, "ferry").await;
    is_refused(&ada, Method::GET, "/me/stats?from=2026-01-01T00:00:00Z", Value::Null).await;
    ada.be_at(51.6).await;
    ben.be_at(51.7).await;
    assert_eq!(ben.member(&party, &ada).await["location"]["lat"], 51.6);
    assert_eq!(ben.all_stats().await["fixes"], 1);

    log.append(Append { streams: write("account.suspended"), ..Append::at(Utc::now()) }).await.unwrap();
    eventually(async || node.log().contains("(account.suspended, version 1) cannot be read")).await;
    assert!(!node.stop().success());
    log.close().await;
}
