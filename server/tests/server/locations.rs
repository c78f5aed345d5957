use crate::support::*;

#[tokio::test]
async fn fixes_come_back_as_received_by_time_and_in_pages() {
    let node = Node::start();
    let ada = node.person("ada").await;
    let precise = json!({ "lat": 51.123456789012, "lon": -3.987654321098, "at": "2026-03-01T08:00:00.123456Z", "accuracy_m": 6.1 });
    let later = |second| json!({ "lat": 1.0, "lon": 2.0, "at": format!("2026-03-01T16:00:0{second}+08:00") });
    let stored = ada.post("/me/locations", json!([later(2), precise, later(1), later(1)])).await;
    assert_eq!(stored, json!({ "accepted": 3, "duplicates": 1 }));
    // Another device's fix at the same moment is another fix.
    ada.device().await.post(&node, "/api/v1/me/locations", later(1)).await;

    let first = ada.get("/me/locations?limit=2").await;
    assert_eq!(first["items"], json!([precise, fix(1.0, 2.0, time("2026-03-01T08:00:01Z"))]));
    let second = ada.get(&format!("/me/locations?limit=2&after={}", first["next"].as_str().unwrap())).await;
    assert_eq!(
        (&second["items"][0]["at"], &second["items"][1]["at"]),
        (&json!("2026-03-01T08:00:01Z"), &json!("2026-03-01T08:00:02Z"))
    );
    assert_eq!(second["next"], Value::Null);
    let within = ada.get("/me/locations?from=2026-03-01T16:00:01+08:00&to=2026-03-01T08:00:02Z").await;
    assert_eq!(within["items"].as_array().unwrap().len(), 2);

    for (query, field) in
        [("limit=1001", "limit"), ("limit=x", "limit"), ("after=x", "after"), ("from=yesterday", "from")]
    {
        assert_eq!(
            ada.call(Method::GET, &format!("/me/locations?{query}"), Value::Null).await.problem(),
            (422, "invalid", field)
        );
    }
    assert_eq!(node.person("ben").await.fixes().await.len(), 0);
}

#[tokio::test]
async fn a_batch_with_a_bad_fix_or_too_many_stores_nothing() {
    let node = Node::start();
    let ada = node.person("ada").await;
    let now = Utc::now();
    let post = async |body| ada.call(Method::POST, "/me/locations", body).await;
    assert_eq!(
        post(json!([fix(1.0, 2.0, now), fix(1.0, 181.0, now)])).await.problem(),
        (422, "invalid", "[1].lon")
    );
    assert_eq!(
        post(json!([{ "lat": 1, "lon": 2, "at": now, "accuracy_m": -1 }])).await.problem(),
        (422, "invalid", "[0].accuracy_m")
    );
    let many = |count| (0..count).map(|n| fix(1.0, 2.0, now - TimeDelta::seconds(n))).collect();
    assert_eq!(post(many(10_001)).await.problem(), (413, "too_large", ""));
    assert_eq!(ada.fixes().await.len(), 0);
    assert_eq!(post(many(10_000)).await.body["accepted"], 10_000);
}

#[tokio::test]
async fn a_late_backlog_or_a_wrong_clock_does_not_disturb_the_live_marker() {
    let node = Node::start();
    let (ada, ben, party) = node.party_of_two().await;
    let (mut socket, _) = ada.watch(&party.channel).await;
    let backlog = [fix(51.1, -3.0, Utc::now()), fix(51.2, -3.0, Utc::now() + TimeDelta::microseconds(1))];
    ben.be_at(51.3).await;
    ben.post("/me/locations", json!([backlog[1], backlog[0]])).await;
    assert_eq!(ada.member(&party, &ben).await["location"]["lat"], 51.3);

    ben.post("/me/locations", json!([fix(51.4, -3.0, time("2099-01-01T00:00:00Z"))])).await;
    assert!(time(ada.member(&party, &ben).await["location"]["at"].as_str().unwrap()) <= Utc::now());
    ben.be_at(51.5).await;
    assert_eq!(ada.member(&party, &ben).await["location"]["lat"], 51.5);
    let moves: Vec<_> =
        drain(&mut socket).await.iter().filter_map(|message| message["data"]["lat"].as_f64()).collect();
    assert_eq!(moves, [51.3, 51.4, 51.5]);
    assert_eq!(ben.fixes().await.last().unwrap()["at"], "2099-01-01T00:00:00Z");
}

#[tokio::test]
async fn exports_hold_every_fix_and_the_gpx_imports_to_the_same_history() {
    let node = Node::start();
    let (ada, ben) = (node.person("ada").await, node.person("ben").await);
    let start = time("2026-03-01T08:00:00Z");
    let device = ada.device_like(json!({ "name": "=HYPERLINK(\"<x>\")" })).await;
    let walk: Value = (0..4_500)
        .map(|n| fix(51.0 + f64::from(n) / 1e5, -3.0, start + TimeDelta::seconds(n.into())))
        .collect();
    device.post(&node, "/api/v1/me/locations", walk).await;
    let export = async |format| {
        ada.call(Method::GET, &format!("/me/locations/export?format={format}"), Value::Null).await
    };

    assert_eq!(export("geojson").await.body["features"].as_array().unwrap().len(), 4_500);
    let csv = export("csv").await;
    assert!(csv.header("content-disposition").unwrap().contains("waymeet-locations.csv"));
    let rows = csv.body.as_str().unwrap();
    assert!(rows.lines().count() == 4_501 && rows.lines().skip(1).all(|row| row.contains("'=HYPERLINK")));
    assert_eq!(export("kml").await.problem(), (422, "invalid", "format"));

    let gpx = export("gpx").await.body.as_str().unwrap().to_owned();
    assert_eq!(ben.import(&gpx.as_bytes()[..gpx.len() / 2]).await.problem(), (400, "malformed", ""));
    assert_eq!(ben.import(gpx.clone()).await.body["accepted"], 4_500);
    assert_eq!(ben.import(gpx).await.body["duplicates"], 4_500);
    assert_eq!(ben.fixes().await, ada.fixes().await);
}

#[tokio::test]
async fn one_persons_stalled_uploads_leave_room_for_everyone_elses() {
    use std::{io::Write, net::TcpStream};

    let node = Node::start();
    let (ada, ben) = (node.person("ada").await, node.person("ben").await);
    let stall = || {
        let mut stream = TcpStream::connect(node.api.origin().trim_start_matches("http://")).unwrap();
        let token = ada.api.token().unwrap();
        write!(stream, "POST /api/v1/me/locations/import HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer {token}\r\nContent-Length: 99\r\n\r\n<").unwrap();
        stream
    };
    let mut stalled = Vec::new();
    eventually(async || {
        stalled.push(stall());
        ada.import("<gpx/>").await.status == 429 && stalled.len() > 20
    })
    .await;
    assert_eq!(ben.import("<gpx/>").await.problem(), (400, "malformed", ""));
}
