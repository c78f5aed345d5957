//! `--mqtt-url`, against Mosquitto under the documented access rules.

use crate::support::*;

fn bridged(database: &Database, broker: &Mosquitto) -> Node {
    database.node_with(&["--mqtt-url", &broker.url(), "--mqtt-listen", "off"])
}

fn numbered(n: i64) -> Value {
    fix(1.0, 2.0, time("2026-03-01T00:00:00Z") + TimeDelta::seconds(n))
}

#[tokio::test]
async fn ingest_and_push_go_through_the_broker_and_its_rules_keep_devices_apart() {
    let database = Database::new();
    let setup = database.node();
    let (ada, ben, party) = setup.party_of_two().await;
    ada.register_beacon(1).await;
    let (adas, bens) = (ada.device().await, ben.device().await);
    let broker = Mosquitto::for_devices(&[&adas, &bens]).await;
    let (mut ada_mqtt, mut ben_mqtt) = (adas.connect(broker.port).await, bens.connect(broker.port).await);
    ben_mqtt.subscribe("#").await;
    let nodes = [bridged(&database, &broker), bridged(&database, &broker)];
    let ada = ada.on(&nodes[0]);
    ben_mqtt
        .next_where(|_, message| message["type"] == "snapshot" && message["channel"] == party.channel)
        .await;

    ben_mqtt.publish(&format!("{}/location", adas.topic), fix(11.111, 0.0, Utc::now())).await;
    ada_mqtt.publish(&format!("{}/location", adas.topic), "{oops").await;
    ada_mqtt.publish(&format!("{}/ping", adas.topic), ping(1, Utc::now())).await;
    let id = format!("iBeacon:{BEACON_UUID}-1-1");
    ada_mqtt
        .publish(&format!("espresense/devices/{id}/{}", adas.username), json!({ "id": id, "rssi": -70.5 }))
        .await;
    let phone = json!({ "_type": "location", "lat": 51.5, "lon": -3.0, "tst": Utc::now().timestamp() });
    ada_mqtt.publish(&format!("owntracks/{}/phone", adas.username), phone).await;

    let (mut on_channel, mut as_friend) = (0, 0);
    while on_channel == 0 || as_friend == 0 {
        let (topic, message) = ben_mqtt.next_where(|_, _| true).await;
        assert!(topic.contains(&bens.username), "{topic}");
        on_channel += usize::from(message["kind"] == "location" && message["data"]["lat"] == 51.5);
        as_friend += usize::from(message["_type"] == "location" && message["lat"] == 51.5);
    }
    eventually(async || ada.all_stats().await["pings"] == 2).await;
    assert_eq!((ada.fixes().await.len(), ben.on(&nodes[0]).fixes().await.len()), (1, 0));

    // One node publishes, so nothing comes twice before the snapshot that is asked for next.
    ben_mqtt.publish(&format!("{}/sync", bens.topic), "").await;
    let (_, next) = ben_mqtt
        .next_where(|_, message| {
            message["channel"] == party.channel
                && !["presence", "trip", "own_trip"].iter().any(|kind| message["kind"] == *kind)
        })
        .await;
    assert_eq!(
        (&next["type"], &next["data"]["members"][0]["location"]["lat"]),
        (&json!("snapshot"), &json!(51.5))
    );

    for n in 0..40 {
        ada_mqtt.publish(&format!("{}/location", adas.topic), numbered(n)).await;
    }
    eventually(async || ada.fixes().await.len() == 41).await;
    for node in &nodes {
        assert!(node.metric("waymeet_samples_stored_total").await > 0.0, "the subscription is not shared");
        assert_eq!(node.metric("waymeet_samples_duplicated_total").await, 0.0);
    }
}

#[tokio::test]
async fn messages_that_a_killed_node_had_not_committed_reach_the_log_through_another() {
    let database = Database::new();
    let setup = database.node();
    let ada = setup.person("ada").await;
    let device = ada.device().await;
    let broker = Mosquitto::for_devices(&[&device]).await;
    let (survivor, mut doomed) = (bridged(&database, &broker), bridged(&database, &broker));
    let (mut mqtt, topic) = (device.connect(broker.port).await, format!("{}/location", device.topic));

    let pool = database.pool().await;
    let mut lock = pool.begin().await.unwrap();
    sqlx::query("SELECT FROM log_head FOR UPDATE").execute(&mut *lock).await.unwrap();
    for n in 0..40 {
        mqtt.publish(&topic, numbered(n)).await;
    }
    let waiting = "SELECT count(*) FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND query LIKE '%append_batch%'";
    eventually(async || sqlx::query_scalar::<_, i64>(waiting).fetch_one(&pool).await.unwrap() == 2).await;
    doomed.kill();
    // Its batch must not commit behind its back, or the test would show nothing.
    let abort = "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE wait_event_type = 'Lock'";
    sqlx::query(abort).execute(&pool).await.unwrap();
    lock.rollback().await.unwrap();
    for n in 40..80 {
        mqtt.publish(&topic, numbered(n)).await;
    }
    eventually(async || ada.on(&survivor).fixes().await.len() == 80).await;

    let lanes = "SELECT count(*) FROM leases WHERE name LIKE 'waymeet-ingest-%'";
    eventually(async || sqlx::query_scalar::<_, i64>(lanes).fetch_one(&pool).await.unwrap() == 1).await;
    for n in 80..90 {
        mqtt.publish(&topic, numbered(n)).await;
    }
    eventually(async || ada.on(&survivor).fixes().await.len() == 90).await;
}

#[tokio::test]
async fn the_bridge_reconnects_after_the_broker_restarts() {
    let database = Database::new();
    let setup = database.node();
    let ada = setup.person("ada").await;
    let device = ada.device().await;
    let mut broker = Mosquitto::for_devices(&[&device]).await;
    let node = bridged(&database, &broker);
    broker.stop();
    eventually(async || node.metric("waymeet_mqtt_bridge_up").await == 0.0).await;
    broker.start().await;
    // Mosquitto 2.0 forgets shared subscriptions when it restarts, so until then it has nobody to queue for.
    eventually(async || node.metric("waymeet_mqtt_bridge_up").await == 1.0).await;

    let mut mqtt = device.connect(broker.port).await;
    mqtt.subscribe(&format!("{}/out/me", device.topic)).await;
    mqtt.publish(&format!("{}/location", device.topic), fix(51.5, -3.0, Utc::now())).await;
    // As an update, or in the snapshot that a new connection starts with.
    mqtt.next_where(|_, message| {
        message["data"]["lat"] == 51.5 || message["data"]["location"]["lat"] == 51.5
    })
    .await;
}

#[tokio::test]
async fn with_one_reader_nothing_is_lost_to_a_restart_of_the_broker_or_the_reader_s_death() {
    let database = Database::new();
    let setup = database.node();
    let ada = setup.person("ada").await;
    let device = ada.device().await;
    let mut broker = Mosquitto::for_devices(&[&device]).await;
    let url = broker.url();
    let reader = || database.node_with(&["--mqtt-url", &url, "--mqtt-one-reader"]);
    let (mut first, second) = (reader(), reader());
    assert_eq!(second.metric("waymeet_mqtt_bridge_up").await, 0.0);

    // Frozen, so that neither can subscribe again before the device has published.
    [&first, &second].iter().for_each(|node| node.signal(rustix::process::Signal::STOP));
    broker.stop();
    broker.start().await;
    let mut mqtt = device.connect(broker.port).await;
    for n in 0..20 {
        mqtt.publish(&format!("{}/location", device.topic), numbered(n)).await;
    }
    first.kill();
    second.signal(rustix::process::Signal::CONT);
    eventually(async || ada.on(&second).fixes().await.len() == 20).await;
}

#[tokio::test]
async fn a_backlog_is_not_paced_on_the_connection_that_everyone_shares() {
    let database = Database::new();
    let setup = database.node();
    let ada = setup.person("ada").await;
    let device = ada.device().await;
    let broker = Mosquitto::for_devices(&[&device]).await;
    let node = Node::spawn(&mut database.command(&["serve", "--mqtt-url", &broker.url()]), setup.dir.clone());
    let mqtt = device.connect(broker.port).await;
    // At the 50 a second that a device's own connection is held to, this would outlast the test's patience.
    for n in 0..7_000 {
        mqtt.send(&format!("{}/location", device.topic), numbered(n)).await;
    }
    eventually(async || node.metric("waymeet_samples_stored_total").await == 7_000.0).await;
}
