use crate::support::*;

#[tokio::test]
async fn a_beacon_belongs_to_one_account_and_others_pings_for_it_are_refused() {
    let node = Node::start();
    let (ada, ben) = (node.person("ada").await, node.person("ben").await);
    let keys = ada.register_beacon(1).await;
    ben.register_beacon(2).await;
    let register = async |body| ben.call(Method::POST, "/me/beacons", body).await;
    let respelled = BEACON_UUID.replace('-', "").to_uppercase();
    assert_eq!(
        register(json!({ "uuid": respelled, "major": 1, "minor": 1 })).await.problem(),
        (409, "beacon_taken", "")
    );
    assert_eq!(
        register(json!({ "uuid": BEACON_UUID, "major": 65_536, "minor": 1 })).await.problem(),
        (422, "invalid", "major")
    );
    assert_eq!(
        register(json!({ "uuid": "keys", "major": 1, "minor": 1 })).await.problem(),
        (422, "invalid", "uuid")
    );

    let now = Utc::now();
    let send = async |body| ben.call(Method::POST, "/pings", body).await;
    let (others, nobodys) =
        (send(json!([ping(2, now), ping(1, now)])).await, send(json!([ping(3, now)])).await);
    assert_eq!((others.problem(), &others.body), ((403, "beacon_not_yours", ""), &nobodys.body));
    assert_eq!((&ben.all_stats().await["pings"], &ada.all_stats().await["pings"]), (&json!(0), &json!(0)));

    ada.ok(Method::DELETE, &format!("/me/beacons/{}", keys["id"].as_str().unwrap()), Value::Null).await;
    ben.register_beacon(1).await;
    assert_eq!(
        send(json!([ping(2, now), ping(1, now), ping(1, now)])).await.body,
        json!({ "accepted": 2, "duplicates": 1 })
    );
}

#[tokio::test]
async fn in_range_last_seen_and_out_of_range_are_pushed() {
    let node = Node::start();
    let ada = node.person("ada").await;
    let eddystone = json!({ "namespace": "edd1ebeac04e5defa017", "instance": "0bdb87539b67", "lat": 1, "lon": 2, "name": "Bag" });
    ada.post("/me/beacons", eddystone.clone()).await;
    let (mut socket, snapshot) = ada.watch("me").await;
    assert_eq!(snapshot["data"]["beacons"][0]["in_range"], false);

    // Nearly three minutes old, so the wait for it to go quiet is short.
    for (age_s, kind) in [(171, "beacon_in_range"), (170, "beacon_seen")] {
        let mut ping = eddystone.clone();
        ping["at"] = json!(Utc::now() - TimeDelta::seconds(age_s));
        ada.post("/pings", ping).await;
        let beacon = next_update(&mut socket, kind).await["data"].clone();
        assert_eq!((&beacon["name"], &beacon["in_range"]), (&json!("Bag"), &json!(true)));
    }
    let gone = next_update(&mut socket, "beacon_out_of_range").await["data"].clone();
    assert!(gone["in_range"] == false && gone["last_seen"].is_string());
    assert_eq!(ada.get("/me/beacons").await["items"][0], gone);
}

#[tokio::test]
async fn gateways_list_unregistered_beacons_and_ping_those_that_are_confirmed() {
    let node = Node::start();
    let (ada, ben) = (node.person("ada").await, node.person("ben").await);
    ben.register_beacon(2).await;
    let gateway = ada
        .device_like(
            json!({ "name": "Hall", "kind": "openmqttgateway", "place": { "lat": 51.5, "lon": -3.0 } }),
        )
        .await;
    let mut mqtt = gateway.connect(node.mqtt_port).await;
    let heard = |minor| json!({ "id": "C0:FF:EE:00:00:01", "rssi": -61, "model_id": "IBEACON", "uuid": BEACON_UUID.replace('-', ""), "major": 1, "minor": minor });
    let topic = "home/OMG_ESP32_BLE/BTtoMQTT/C0FFEE000001";
    for payload in [heard(1), heard(1), heard(2), json!({ "id": "AA:BB:CC:DD:EE:FF", "rssi": -80 })] {
        mqtt.publish(topic, payload).await;
    }
    mqtt.publish("home/OMG_ESP32_BLE/LWT", "online").await;
    let listed = ada.get("/me/beacons/heard").await["items"].clone();
    assert_eq!(listed.as_array().unwrap().len(), 1);
    assert_eq!(
        (&listed[0]["uuid"], &listed[0]["minor"], &listed[0]["device_name"]),
        (&json!(BEACON_UUID), &json!(1), &json!("Hall"))
    );

    ada.post("/me/beacons", listed[0].clone()).await;
    assert_eq!(ada.get("/me/beacons/heard").await["items"], json!([]));
    mqtt.publish(topic, heard(1)).await;
    assert_eq!(ada.get("/me/beacons").await["items"][0]["location"], json!({ "lat": 51.5, "lon": -3.0 }));
    let id = format!("iBeacon:{BEACON_UUID}-1-1");
    mqtt.publish(
        &format!("espresense/devices/{id}/kitchen"),
        json!({ "id": id, "mac": "c0ffee000001", "rssi": -70.25, "distance": 2.1 }),
    )
    .await;
    assert_eq!(ada.get("/me/beacons").await["items"][0]["receiver"], "kitchen");
    assert_eq!((&ada.all_stats().await["pings"], &ben.all_stats().await["pings"]), (&json!(2), &json!(0)));
    assert_eq!(node.metric("waymeet_refused_messages_total").await, 0.0);
}
