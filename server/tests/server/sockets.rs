use futures_util::{SinkExt, StreamExt, future::join_all};
use waymeet_client::tungstenite::Message;

use crate::support::*;

#[tokio::test]
async fn bad_messages_are_answered_by_name_and_the_connection_is_kept() {
    let node = Node::start();
    let ada = node.person("ada").await;
    let mut socket = ada.api.socket().await.unwrap();
    let now = Utc::now();
    for (text, id, code, field) in [
        ("{not json".to_owned(), Value::Null, "malformed", Value::Null),
        (json!({ "id": 1, "type": "dance" }).to_string(), json!(1), "invalid", json!("type")),
        (
            json!({ "id": "a", "type": "location", "lat": 91, "lon": 0, "at": now }).to_string(),
            json!("a"),
            "invalid",
            json!("lat"),
        ),
        (
            json!({ "id": 3, "type": "location", "lat": 1, "lon": 0, "at": "noon" }).to_string(),
            json!(3),
            "invalid",
            json!("at"),
        ),
        (
            json!({ "id": 4, "type": "location", "lat": 1, "at": now }).to_string(),
            json!(4),
            "invalid",
            json!("lon"),
        ),
        (
            json!({ "id": 5, "type": "subscribe", "channel": "weather" }).to_string(),
            json!(5),
            "not_found",
            Value::Null,
        ),
    ] {
        socket.stream.send(Message::text(text)).await.unwrap();
        let error = socket.next().await.unwrap();
        assert_eq!(
            (&error["type"], &error["id"], &error["code"], &error["field"]),
            (&json!("error"), &id, &json!(code), &field)
        );
    }
    socket.stream.send(Message::binary(vec![0])).await.unwrap();
    assert_eq!(socket.next().await.unwrap()["code"], "malformed");
    assert_eq!(ada.fixes().await.len(), 0);
    assert_eq!(
        socket.ask(json!({ "id": 6, "type": "location", "lat": 1, "lon": 2, "at": now })).await.unwrap()["type"],
        "ack"
    );

    socket.stream.send(Message::text("x".repeat(65 * 1_024))).await.unwrap();
    assert_eq!(socket.next().await.unwrap()["code"], "too_large");
    assert_eq!(close_code(&mut socket).await, Some(1009));
}

#[tokio::test]
async fn nothing_is_allowed_before_a_good_hello() {
    let node = Node::start();
    let mut socket = Socket::open(node.api.origin()).await.unwrap();
    assert!(socket.subscribe("me").await.unwrap_err().has_code("unauthorized"));
    assert!(
        socket
            .ask(json!({ "type": "hello", "id": 1, "token": "guess" }))
            .await
            .unwrap_err()
            .has_code("unauthorized")
    );
    assert_eq!(close_code(&mut socket).await, Some(4001));
}

#[tokio::test]
async fn subscriptions_are_limited_and_can_be_ended() {
    let node = Node::start();
    let ada = node.person("ada").await;
    let (mut socket, _) = ada.watch("me").await;
    for subscribed in 1..=64 {
        let party = ada.create_party(Utc::now()).await;
        ada.post(&party.at("complete"), Value::Null).await;
        assert_eq!(
            socket.subscribe(&party.channel).await.is_err_and(|error| error.has_code("limit_reached")),
            subscribed == 64
        );
    }
    socket.ask(json!({ "type": "unsubscribe", "id": 1, "channel": "me" })).await.unwrap();
    ada.be_at(51.5).await;
    ada.get("/me").await;
    assert_eq!(drain(&mut socket).await, Vec::<Value>::new());
}

#[tokio::test(flavor = "multi_thread")]
async fn a_subscription_made_at_any_moment_gets_a_snapshot_and_then_every_later_change_in_order() {
    const MOVES: i64 = 300;
    let database = Database::new();
    let nodes = [database.node(), database.node()];
    let (ada, ben, party) = nodes[0].party_of_two().await;
    let (moved, progress) = tokio::sync::watch::channel(0);
    let step_of = |location: &Value| (location["lat"].as_f64().unwrap_or_default() * 1e4).round() as i64;
    let walk = async {
        let mut socket = ben.api.socket().await.unwrap();
        for step in 1..=MOVES {
            socket.ask(json!({ "type": "location", "id": step, "lat": step as f64 / 1e4, "lon": 0, "at": Utc::now() })).await.unwrap();
            moved.send_replace(step);
        }
    };
    let watch_from = async |(start, node): (i64, &Node)| {
        progress.clone().wait_for(|step| *step >= start).await.unwrap();
        let (mut socket, snapshot) = ada.on(node).watch(&party.channel).await;
        let mut position = snapshot["position"].as_i64().unwrap();
        for expected in step_of(&snapshot["data"]["members"][1]["location"]) + 1..=MOVES {
            let update = next_update(&mut socket, "location").await;
            assert_eq!(step_of(&update["data"]), expected);
            assert!(std::mem::replace(&mut position, update["position"].as_i64().unwrap()) < position);
        }
    };
    tokio::join!(walk, join_all((0..MOVES).step_by(25).zip(nodes.iter().cycle()).map(watch_from)));
}

#[tokio::test(flavor = "multi_thread")]
async fn a_reader_that_never_reads_holds_nobody_up_and_is_closed_past_its_budget() {
    let node = Node::start();
    let (ada, ben, party) = node.party_of_two().await;
    let (mut stalled, _) = ada.watch(&party.channel).await;
    let (mut healthy, _) = ben.watch(&party.channel).await;
    let (last_seen, mut seen) = tokio::sync::watch::channel(Value::Null);
    tokio::spawn(async move {
        while let Ok(message) = healthy.next().await {
            if message["kind"] == "location" {
                last_seen.send_replace(message);
            }
        }
    });

    // Positions alone never close a reader: newer ones replace older ones.
    let (start, mut sent) = (Utc::now(), 0);
    while node.metric("waymeet_dropped_updates_total").await < 20_000.0 {
        let batch =
            (sent..sent + 1_000).map(|n| fix(n as f64 / 1e5, 0.0, start + TimeDelta::microseconds(n + 1)));
        ben.post("/me/locations", batch.collect()).await;
        sent += 1_000;
        soon(seen.wait_for(|message| message["data"]["lat"] == (sent - 1) as f64 / 1e5)).await.unwrap();
        assert!(sent < 200_000, "nothing is being replaced");
    }
    assert_eq!(node.metric("waymeet_dropped_connections_total").await, 0.0);

    let mut renames = 0;
    while node.metric("waymeet_dropped_connections_total").await == 0.0 {
        for _ in 0..50 {
            renames += 1;
            ada.ok(Method::PATCH, &party.path, json!({ "name": format!("{renames}") })).await;
        }
        assert!(renames < 5_000, "the reader is never closed");
    }
    ben.be_at(51.5).await;
    soon(seen.wait_for(|message| message["data"]["lat"] == 51.5)).await.unwrap();
    assert_eq!(close_code(&mut stalled).await, Some(4008));
    assert_eq!(ada.watch(&party.channel).await.1["data"]["members"][1]["location"]["lat"], 51.5);
}

#[tokio::test]
async fn a_ping_is_echoed_and_a_close_is_answered_after_what_was_owed() {
    let node = Node::start();
    let mut socket = node.person("ada").await.api.socket().await.unwrap();
    socket.stream.send(Message::Ping("there?".into())).await.unwrap();
    assert_eq!(socket.stream.next().await.unwrap().unwrap(), Message::Pong("there?".into()));

    let fix = json!({ "id": 1, "type": "location", "lat": 1, "lon": 2, "at": Utc::now() });
    socket.send(&fix).await.unwrap();
    socket.stream.close(None).await.unwrap();
    assert_eq!(socket.next().await.unwrap()["type"], "ack");
    let last = socket.stream.next().await.unwrap().unwrap();
    assert!(matches!(&last, Message::Close(Some(frame)) if u16::from(frame.code) == 1000), "{last:?}");
}
