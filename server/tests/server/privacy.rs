//! Location is private, and erasable.

use std::process::Command;

use crate::support::*;

#[tokio::test]
async fn a_stranger_can_neither_read_nor_subscribe_to_a_party() {
    let node = Node::start();
    let (_, _, party) = node.party_of_two().await;
    let eve = node.person("eve").await;
    assert_eq!(eve.call(Method::GET, &party.path, Value::Null).await.problem(), (404, "not_found", ""));
    assert!(
        eve.api.socket().await.unwrap().subscribe(&party.channel).await.unwrap_err().has_code("not_found")
    );
}

#[tokio::test]
async fn nobody_sees_where_a_member_was_before_joining_or_while_paused() {
    let node = Node::start();
    let (ada, ben) = (node.person("ada").await, node.person("ben").await);
    let party = ada.create_party(Utc::now() + TimeDelta::hours(1)).await;
    let (mut socket, _) = ada.watch(&party.channel).await;

    ben.be_at(11.111).await;
    let held_back = fix(11.111, -3.0, Utc::now());
    ben.join(&party).await;
    ben.post("/me/locations", json!([held_back])).await;
    assert_eq!(ada.member(&party, &ben).await["location"], Value::Null);
    ben.be_at(51.5).await;

    ben.pause(&party, true).await;
    ben.be_at(11.111).await;
    let held_back = fix(11.111, -3.0, Utc::now());
    assert_eq!(ada.member(&party, &ben).await["location"], Value::Null);
    ben.pause(&party, false).await;
    ben.post("/me/locations", json!([held_back])).await;
    ben.be_at(51.6).await;

    let seen = json!([ada.get(&party.path).await, drain(&mut socket).await]).to_string();
    assert!(
        seen.contains("\"lat\":51.5") && seen.contains("\"lat\":51.6") && !seen.contains("\"lat\":11.111"),
        "{seen}"
    );
    assert_eq!(ben.fixes().await.len(), 6);
}

#[tokio::test]
async fn removal_cuts_an_open_socket_and_mqtt_subscription_on_another_node() {
    let database = Database::new();
    let (first, second) = (database.node(), database.node());
    let (ada, ben, party) = first.party_of_two().await;
    let ben = ben.on(&second);
    let (mut socket, _) = ben.watch(&party.channel).await;
    let device = ben.device().await;
    let mut mqtt = device.connect(second.mqtt_port).await;
    assert!(mqtt.subscribe(&format!("{}/out/#", device.topic)).await);
    ada.be_at(51.5).await;
    next_update(&mut socket, "location").await;
    mqtt.next_where(|_, message| message["kind"] == "location").await;

    ada.ok(Method::DELETE, &party.at(&format!("members/{}", ben.id)), Value::Null).await;
    ada.be_at(11.111).await;
    // Ben's own fix is later in the log, so by its arrival Ada's would have come.
    ben.be_at(22.222).await;
    let mut seen = Vec::new();
    while seen.last().is_none_or(|last: &Value| last["data"]["lat"] != 22.222) {
        seen.push(mqtt.next_where(|_, _| true).await.1);
    }
    for messages in [seen, drain(&mut socket).await] {
        let last_on_party = messages.iter().rfind(|message| message["channel"] == party.channel).unwrap();
        assert_eq!(
            (&last_on_party["type"], &last_on_party["reason"]),
            (&json!("unsubscribed"), &json!("removed"))
        );
        assert!(!json!(messages).to_string().contains("\"lat\":11.111"));
    }
    assert!(socket.subscribe(&party.channel).await.unwrap_err().has_code("not_found"));
    assert_eq!(
        ben.call(Method::POST, "/parties/join", json!({ "pin": party.pin })).await.problem(),
        (403, "removed_from_party", "")
    );

    ben.on(&first).ok(Method::DELETE, &device.path, Value::Null).await;
    mqtt.closed().await;
}

#[tokio::test]
async fn leaving_ends_the_subscription_and_takes_the_leavers_traces_along() {
    let node = Node::start();
    let (ada, ben, party) = node.party_of_two().await;
    let (mut socket, _) = ada.watch(&party.channel).await;
    ada.be_at(11.111).await;
    ada.post(&party.at("map-pins"), json!({ "lat": 11.111, "lon": 0, "label": "Mine" })).await;
    ada.post(&party.at("leave"), Value::Null).await;
    ben.be_at(51.5).await;
    let shown = ben.get(&party.path).await;
    assert!(shown["leader_id"] == ben.id && !shown.to_string().contains("\"lat\":11.111"));
    assert_eq!(drain(&mut socket).await.last().unwrap()["type"], "unsubscribed");
}

#[tokio::test]
async fn the_database_holds_nothing_personal_in_clear_and_erasure_destroys_the_keys() {
    let database = Database::new();
    let (mut first, second) = (database.node(), database.node());
    let (ada, ben, party) = first.party_of_two().await;
    let device = ada.device().await;
    ada.register_beacon(1).await;
    ada.ok(Method::PATCH, "/me", json!({ "home": { "lat": 51.987654, "lon": -3.0 }, "address": "1 High Street", "last_name": "Lovelace" })).await;
    ada.ok(Method::PATCH, "/me/contact", json!({ "password": PASSWORD, "phone": "+447700900123" })).await;
    ada.post("/reports", json!({ "text": "Too many clouds" })).await;
    ada.post_once(
        "k",
        "/me/locations",
        &json!([fix(51.987654, -3.0, Utc::now()), fix(51.987654, -3.0, time("2020-01-01T12:00:00Z"))]),
    )
    .await;
    ada.post_once("l", &party.at("map-pins"), &json!({ "lat": 51.987654, "lon": 0, "label": "Side door" }))
        .await;
    ada.all_stats().await;
    first.stop();

    let dump = Command::new("pg_dump")
        .args(["--data-only", &database.url()])
        .env("PGOPTIONS", "-c bytea_output=hex")
        .output()
        .unwrap();
    let dump = String::from_utf8(dump.stdout).unwrap();
    assert!(dump.contains("party.map_pin_dropped") && dump.contains("world."), "the dump is empty");
    let secrets = [
        "51.987654",
        "51.612345",
        "ada@example",
        "Side door",
        "Quiz night",
        "argon2",
        "High Street",
        "Lovelace",
        "7700900123",
        "many clouds",
        "127.0.0.1",
        BEACON_UUID,
        &device.password,
        ada.api.token().unwrap(),
    ];
    let as_doubles = [51.987654_f64.to_le_bytes(), 51.987654_f64.to_be_bytes()].map(Vec::from);
    for bytes in secrets.iter().map(|secret| secret.as_bytes().to_vec()).chain(as_doubles) {
        let text = String::from_utf8_lossy(&bytes);
        assert!(
            !dump.contains(&*text) && !dump.contains(&data_encoding::HEXLOWER.encode(&bytes)),
            "{text} is in clear"
        );
    }

    let first = database.node();
    let (ada, ben) = (ada.on(&first), ben.on(&second));
    let (mut socket, _) = ada.on(&second).watch("me").await;
    let pool = database.pool().await;
    let count = async |query| sqlx::query_scalar::<_, i64>(query).fetch_one(&pool).await.unwrap();
    let (keys, events) =
        (count("SELECT count(*) FROM keys").await, count("SELECT count(*) FROM events").await);
    assert_eq!(
        ada.call(Method::DELETE, "/me", json!({ "password": "Wrong-horse-1" })).await.problem(),
        (403, "wrong_password", "password")
    );
    assert_eq!(ada.call(Method::DELETE, "/me", json!({ "password": PASSWORD })).await.status, 204);
    assert_eq!(count("SELECT count(*) FROM keys").await, keys - 2);
    assert!(count("SELECT count(*) FROM events").await > events);
    assert_eq!(close_code(&mut socket).await, Some(4001));

    eventually(async || ben.get(&party.path).await["leader_id"] == ben.id).await;
    let carried_on = ben.get(&party.path).await;
    assert_eq!((carried_on["members"].as_array().unwrap().len(), &carried_on["map_pins"]), (1, &json!([])));
    // One from the snapshot that still lists her, and one from the log alone.
    assert_eq!(ben.on(&database.node()).get(&party.path).await, carried_on);
    database.run(&["rebuild"]);
    let rebuilt = database.node();
    assert_eq!(ben.on(&rebuilt).get(&party.path).await, carried_on);
    ben.on(&rebuilt).post(&party.at("pin"), Value::Null).await;

    assert_eq!(ada.on(&rebuilt).call(Method::GET, "/me", Value::Null).await.status, 401);
    let new_ada = rebuilt.person("ada").await;
    new_ada.register_beacon(1).await;
    assert_eq!(new_ada.fixes().await, Vec::<Value>::new());
}

#[tokio::test]
async fn the_export_holds_everything_of_mine_and_no_secret_or_other_persons_location() {
    let node = Node::start();
    let (ada, ben, party) = node.party_of_two().await;
    let link = node.filed_mail("ada@example.org").await.text;
    ada.ok(Method::PATCH, "/me", json!({ "address": "1 High Street" })).await;
    let device = ada.device().await;
    ada.register_beacon(1).await;
    ada.post(
        "/me/locations",
        (0..2_500).map(|n| fix(51.5, -3.0, Utc::now() - TimeDelta::minutes(n))).collect(),
    )
    .await;
    ada.post("/pings", ping(1, Utc::now())).await;
    ada.post("/reports", json!({ "text": "Too many clouds" })).await;
    ada.post(&party.at("map-pins"), json!({ "lat": 1, "lon": 2, "label": "Side door" })).await;
    ben.be_at(11.111).await;

    let export = ada.get("/me/export").await;
    let samples = export["samples"].as_array().unwrap();
    assert_eq!(
        ["fix", "ping"].map(|kind| samples.iter().filter(|sample| sample[kind].is_object()).count()),
        [2_500, 1]
    );
    assert_eq!(export["events"].as_array().unwrap().last().unwrap()["kind"], "signed_up");
    let text = export.to_string();
    for mine in [
        "ada@example.org",
        "1 High Street",
        &device.username,
        BEACON_UUID,
        "Too many clouds",
        "Side door",
        "Quiz night",
        "ben joined",
        "127.0.0.1",
    ] {
        assert!(text.contains(mine), "{mine} is missing");
    }
    for not_mine_to_lose in
        ["argon2", "_hash", token_in(&link), &device.password, "\"lat\":11.111", "ben@example.org"]
    {
        assert!(!text.contains(not_mine_to_lose), "{not_mine_to_lose} is there");
    }
}

#[tokio::test]
async fn erasing_the_history_takes_fixes_stats_and_trails_and_keeps_the_account() {
    let database = Database::new();
    let (first, second) = (database.node(), database.node());
    let (ada, ben, party) = first.party_of_two().await;
    ada.register_beacon(1).await;
    let old = json!([fix(11.111, -3.0, time("2020-01-01T12:00:00Z"))]);
    ada.post("/me/locations", old.clone()).await;
    ada.post("/pings", ping(1, Utc::now())).await;
    ada.be_at(11.111).await;
    ada.post("/me/locations", json!([fix(51.612345, -2.954321, Utc::now())])).await;
    assert_eq!(ada.all_stats().await["fixes"], 3);
    let (mut socket, _) = ada.on(&second).watch("me").await;

    ada.ok(Method::DELETE, "/me/locations", Value::Null).await;
    next_where(&mut socket, |message| message["kind"] == "overview" && message["data"]["location"].is_null())
        .await;
    let nothing_is_left = async |node: &Node| {
        let (ada, shown) = (ada.on(node), ben.on(node).member(&party, &ada).await);
        assert_eq!(json!([shown["location"], shown["trail"], shown["arrived_at"]]), json!([null, [], null]));
        assert_eq!(
            (ada.get("/me/export").await["samples"].take(), ada.all_stats().await["days"].take()),
            (json!([]), json!([]))
        );
        assert_eq!(ada.get("/me/beacons").await["items"][0]["last_seen"], Value::Null);
    };
    nothing_is_left(&second).await;
    database.run(&["rebuild"]);
    nothing_is_left(&database.node()).await;
    let readable = "SELECT count(*) FROM all_samples JOIN keys ON keys.id = stream";
    assert_eq!(sqlx::query_scalar::<_, i64>(readable).fetch_one(&database.pool().await).await.unwrap(), 0);

    socket
        .ask(json!({ "type": "location", "id": 1, "lat": 51.5, "lon": 0, "at": Utc::now() }))
        .await
        .unwrap();
    assert_eq!(ada.post("/me/locations", old).await["accepted"], 1);
    assert_eq!(
        (ada.fixes().await.len(), &ben.member(&party, &ada).await["location"]["lat"]),
        (2, &json!(51.5))
    );
}

#[tokio::test]
async fn of_a_backlog_from_a_clock_in_the_future_the_party_sees_only_the_latest() {
    let node = Node::start();
    let (ada, ben, party) = node.party_of_two().await;
    let (mut socket, _) = ada.watch(&party.channel).await;
    let tomorrow = Utc::now() + TimeDelta::days(1);
    ben.post(
        "/me/locations",
        (1..=8).map(|n| fix(f64::from(n), 0.0, tomorrow + TimeDelta::minutes(n.into()))).collect(),
    )
    .await;
    assert_eq!(ada.member(&party, &ben).await["trail"], json!([]));
    assert_eq!(
        drain(&mut socket)
            .await
            .iter()
            .filter_map(|message| message["data"]["lat"].as_f64())
            .collect::<Vec<_>>(),
        [8.0]
    );
}

#[tokio::test]
async fn a_device_that_may_read_is_shown_neither_the_account_nor_other_devices() {
    let node = Node::start();
    let ada = node.person("ada").await;
    let (phone, other) = (ada.device().await, ada.device().await);
    let mut mqtt = phone.connect(node.mqtt_port).await;
    mqtt.subscribe(&format!("{}/out/me", phone.topic)).await;
    ada.ok(Method::PATCH, "/me", json!({ "address": "1 High Street" })).await;
    let shown = json!([
        mqtt.next_where(|_, _| true).await.1,
        mqtt.next_where(|_, message| message["kind"] == "overview").await.1
    ])
    .to_string();
    assert!(
        ["ada@example.org", "High Street", &other.username].iter().all(|private| !shown.contains(private)),
        "{shown}"
    );
}
