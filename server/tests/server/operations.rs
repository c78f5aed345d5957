use std::{env, fs};

use crate::support::*;

#[tokio::test]
async fn the_openapi_document_is_the_one_in_the_docs() {
    let served = Node::start().fetch("/openapi.json").await.body;
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/openapi.json");
    if env::var_os("BLESS").is_some() {
        fs::write(path, format!("{served:#}\n")).unwrap();
    }
    let documented: Value = serde_json::from_slice(&fs::read(path).unwrap()).unwrap();
    assert!(served == documented, "the API has changed: run this test with BLESS=1 and review the diff");
}

#[tokio::test]
async fn metrics_follow_what_happens_and_logs_hold_no_coordinate_or_secret() {
    let mut node = Node::start();
    let ada = node.person("ada").await;
    let link = node.filed_mail("ada@example.org").await.text;
    eventually(async || node.metric("waymeet_log_commit_seconds_count").await == 2.0).await;
    let rows_before = node.metric("waymeet_log_batch_rows_sum").await;
    let device = ada.device().await;
    let (mut socket, _) = ada.watch("me").await;
    ada.post("/me/locations", json!([fix(51.987654, -3.123456, Utc::now())])).await;
    node.fetch(&format!("/osmand?id={}&lat=51.987654&lon=-3.123456", device.password)).await;
    node.fetch(&format!("/osmand?id={}&lat=951.987654&lon=-3.123456", device.password)).await;
    socket.ask(json!({ "type": "location", "id": 1, "lat": "51.987654" })).await.unwrap_err();
    device.connect(node.mqtt_port).await.publish(&format!("{}/location", device.topic), "51.987654").await;

    assert_eq!(node.metric("waymeet_sockets").await, 1.0);
    assert_eq!(node.metric("waymeet_samples_stored_total").await, 2.0);
    assert_eq!(node.metric("waymeet_refused_messages_total").await, 3.0);
    assert_eq!(node.metric("waymeet_log_commit_seconds_count").await, 5.0);
    assert_eq!(node.metric("waymeet_log_batch_rows_sum").await, rows_before + 3.0);
    assert!(!node.fetch("/metrics").await.body.as_str().unwrap().contains(&device.password));
    eventually(async || node.metric("waymeet_projection_lag").await == 0.0).await;

    node.stop();
    let log = node.log();
    assert!(
        log.contains("/osmand") && log.lines().all(|line| serde_json::from_str::<Value>(line).is_ok()),
        "{log}"
    );
    for secret in [
        "987654",
        "123456",
        PASSWORD,
        ada.api.token().unwrap(),
        &device.password,
        "ada@example.org",
        token_in(&link),
    ] {
        assert!(!log.contains(secret), "{secret} is in the log");
    }
}

#[tokio::test]
async fn a_graceful_stop_tells_sockets_to_reconnect_and_stops_postgres() {
    let mut node = Node::start();
    assert_eq!((node.fetch("/healthz").await.status, node.fetch("/readyz").await.status), (200, 200));
    let (mut socket, _) = node.person("ada").await.watch("me").await;
    node.signal(rustix::process::Signal::INT);
    assert_eq!(close_code(&mut socket).await, Some(1012));
    drop(socket);
    assert!(node.stop().success());
    assert!(!node.dir.path().join("data/postgres/postmaster.pid").exists());
}

#[tokio::test]
async fn unknown_routes_methods_and_ids_are_problem_documents() {
    let node = Node::start();
    let ada = node.person("ada").await;
    assert_eq!(node.fetch("/api/v1/nothing").await.problem(), (404, "not_found", ""));
    assert_eq!(node.fetch("/api/v1/login").await.problem(), (405, "method_not_allowed", ""));
    assert_eq!(node.fetch("/api/v1/ws").await.problem(), (400, "malformed", ""));
    assert_eq!(
        ada.call(Method::GET, "/parties/not-an-id", Value::Null).await.problem(),
        (404, "not_found", "")
    );
}

#[cfg(feature = "web")]
#[tokio::test]
async fn the_web_app_is_built_in_and_answers_its_own_routes() {
    let node = Node::start();
    let (home, invitation) = (node.fetch("/").await, node.fetch("/join/123456").await);
    assert!(home.body.as_str().unwrap().contains("<title>Waymeet") && home.body == invitation.body);
    assert_eq!(node.fetch("/assets/missing.js").await.status, 404);
    let compressed =
        node.api.raw(Method::GET, "/").header("Accept-Encoding", "br, gzip").send().await.unwrap();
    assert_eq!(compressed.headers()["content-encoding"], "gzip");
    assert!(compressed.bytes().await.unwrap().starts_with(&[0x1f, 0x8b]));
}

#[tokio::test]
async fn rate_limits_refuse_with_a_time_to_wait() {
    let node = Node::start_with(&["serve"]);
    let ada = node.person("ada").await;
    let refused = soon(async {
        loop {
            let reply = node.api.call(Method::POST, "/login", json!({})).await.unwrap();
            if reply.status != 422 {
                break reply;
            }
        }
    });
    let refused = refused.await;
    assert_eq!(refused.problem(), (429, "rate_limited", ""));
    assert!(refused.header("retry-after").unwrap().parse::<u32>().unwrap() >= 1);

    let mut socket = ada.api.socket().await.unwrap();
    let refused = soon(async {
        for answered in 0.. {
            if let Err(error) = socket.ask(json!({ "type": "ping", "id": answered })).await {
                return (answered, error);
            }
        }
        unreachable!()
    });
    let (answered, error) = refused.await;
    assert!(answered >= 1_000 && error.has_code("rate_limited"), "{answered}: {error}");
    eventually(async || socket.ask(json!({ "type": "ping", "id": 0 })).await.is_ok()).await;
}

#[tokio::test]
async fn a_phones_backlog_does_not_use_up_its_owners_limit_and_pin_guesses_are_limited_by_address() {
    let node = Node::start_with(&["serve"]);
    let ada = node.person("ada").await;
    let phone = ada.device().await;
    soon(async { while phone.post(&node, "/owntracks", "").await.status != 429 {} }).await;
    for _ in 0..100 {
        ada.get("/me").await;
    }

    let mut statuses = Vec::new();
    for name in ["a", "b", "c", "d", "e"] {
        let guesser = node.person(name).await;
        for _ in 0..5 {
            statuses
                .push(guesser.call(Method::POST, "/parties/join", json!({ "pin": "000000" })).await.status);
        }
    }
    assert_eq!(statuses, [vec![404; 20], vec![429; 5]].concat());
}
