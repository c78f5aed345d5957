//! An acknowledgement means committed.

use std::{collections::BTreeSet, fs, time::Duration};

use rustix::process::{Pid, Signal, kill_process};
use tokio::time::timeout;

use crate::support::*;

#[tokio::test(flavor = "multi_thread")]
async fn everything_acknowledged_survives_kill_9_in_the_middle_of_writing() {
    let mut node = Node::start();
    let (ada, _, party) = node.party_of_two().await;
    let start = Utc::now() - TimeDelta::hours(1);
    let location = |n: i64| json!({ "type": "location", "id": n, "lat": n as f64 / 1e6, "lon": 0, "at": start + TimeDelta::milliseconds(n) });
    let (mut sent, mut acknowledged) = (0, BTreeSet::new());
    for postgres_dies_too in [false, true, false] {
        let mut socket = ada.on(&node).api.socket().await.unwrap();
        let enough = acknowledged.len() + 1_500;
        while acknowledged.len() < enough {
            // Always a few hundred ahead of the acknowledgements, so the kill lands among writes.
            while sent < acknowledged.last().unwrap_or(&0) + 300 || sent % 100 != 0 {
                socket.send(&location(sent)).await.unwrap();
                sent += 1;
            }
            acknowledged.insert(socket.next().await.unwrap()["id"].as_i64().unwrap());
        }
        let postgres = fs::read_to_string(node.dir.path().join("data/postgres/postmaster.pid")).unwrap();
        node.kill();
        if postgres_dies_too {
            kill_process(
                Pid::from_raw(postgres.lines().next().unwrap().parse().unwrap()).unwrap(),
                Signal::KILL,
            )
            .unwrap();
        }
        while let Ok(late) = socket.next().await {
            acknowledged.extend(late["id"].as_i64().filter(|_| late["type"] == "ack"));
        }
        node = Node::start_in(node.dir.clone(), &["serve", "--no-rate-limits"]);

        let fixes = ada.on(&node).fixes().await;
        let stored: BTreeSet<i64> =
            fixes.iter().map(|fix| (fix["lat"].as_f64().unwrap() * 1e6).round() as i64).collect();
        assert!(stored.is_superset(&acknowledged) && stored.len() == fixes.len());
        // The client sends again whatever it has no answer for.
        let unanswered: Value = (0..sent).filter(|n| !acknowledged.contains(n)).map(location).collect();
        ada.on(&node).post("/me/locations", unanswered).await;
        acknowledged = (0..sent).collect();
        assert_eq!(ada.on(&node).all_stats().await["fixes"], sent);
    }
    assert_eq!(ada.on(&node).get(&party.path).await["members"][1]["username"], "ben");
    assert!(node.stop().success());
    assert!(
        !node.dir.path().join("data/postgres/postmaster.pid").exists(),
        "the Postgres that it took over still runs"
    );
}

#[tokio::test]
async fn nothing_is_acknowledged_or_shown_while_the_commit_is_held_up() {
    let database = Database::new();
    let node = database.node();
    let (ada, ben, party) = node.party_of_two().await;
    let device = ada.device().await;
    let (mut mqtt, mut socket) = (device.connect(node.mqtt_port).await, ada.api.socket().await.unwrap());
    let (mut watcher, _) = ben.watch(&party.channel).await;

    let mut lock = database.pool().await.begin().await.unwrap();
    sqlx::query("SELECT FROM log_head FOR UPDATE").execute(&mut *lock).await.unwrap();
    socket.send(&json!({ "type": "location", "id": 1, "lat": 1, "lon": 2, "at": Utc::now() })).await.unwrap();
    mqtt.send(&format!("{}/location", device.topic), fix(1.0, 2.0, Utc::now())).await;
    let over_http = tokio::spawn(async move { ada.be_at(3.0).await });
    let anything = async {
        tokio::select! {
            _ = socket.next() => {}
            _ = mqtt.acks.recv() => {}
            _ = next_update(&mut watcher, "location") => {}
        }
    };
    assert!(timeout(Duration::from_secs(1), anything).await.is_err() && !over_http.is_finished());

    lock.rollback().await.unwrap();
    assert_eq!(soon(socket.next()).await.unwrap()["type"], "ack");
    assert!(soon(mqtt.acks.recv()).await.is_some());
    soon(over_http).await.unwrap();
    next_update(&mut watcher, "location").await;
}

#[tokio::test(flavor = "multi_thread")]
async fn with_postgres_down_writes_are_refused_as_retryable_and_everything_resumes_by_itself() {
    let mut database = Database::new();
    let node = database.node();
    let (ada, ben, party) = node.party_of_two().await;
    let device = ada.device().await;
    let mut mqtt = device.connect(node.mqtt_port).await;
    let (mut socket, _) = ben.watch(&party.channel).await;
    database.stop();

    let refused = ada.call(Method::POST, "/me/locations", json!([fix(1.0, 2.0, Utc::now())])).await;
    assert_eq!((refused.problem(), refused.header("retry-after")), ((503, "unavailable", ""), Some("1")));
    assert_eq!(ada.call(Method::POST, &party.at("pin"), Value::Null).await.status, 503);
    assert_eq!(
        device
            .post(
                &node,
                "/owntracks",
                json!({ "_type": "location", "lat": 1, "lon": 2, "tst": 1_700_000_000 })
            )
            .await
            .status,
        503
    );
    socket.send(&json!({ "type": "location", "id": 1, "lat": 1, "lon": 2, "at": Utc::now() })).await.unwrap();
    let error = next_where(&mut socket, |message| message["id"] == 1).await;
    assert_eq!((&error["code"], &error["retryable"]), (&json!("unavailable"), &json!(true)));
    mqtt.send(&format!("{}/location", device.topic), fix(51.5, -3.0, Utc::now())).await;
    assert_eq!((node.fetch("/healthz").await.status, node.fetch("/readyz").await.status), (200, 503));
    assert_eq!(ada.get(&party.path).await["status"], "active");
    assert!(mqtt.acks.is_empty());

    database.start();
    assert!(soon(mqtt.acks.recv()).await.is_some());
    assert_eq!(next_update(&mut socket, "location").await["data"]["lat"], 51.5);
    eventually(async || node.fetch("/readyz").await.status == 200).await;
    ada.on(&database.node()).be_at(51.6).await;
    assert_eq!(next_update(&mut socket, "location").await["data"]["lat"], 51.6);
    assert_eq!(ada.fixes().await.len(), 2);
}
