//! The built-in broker.

use std::process::Command;

use rumqttc::{ConnectReturnCode, ConnectionError};

use crate::support::*;

#[tokio::test]
async fn a_ping_goes_in_and_the_owners_channels_come_out() {
    let node = Node::start();
    let (ada, ben, party) = node.party_of_two().await;
    ada.register_beacon(1).await;
    let device = ada.device().await;
    let mut mqtt = device.connect(node.mqtt_port).await;
    assert!(mqtt.subscribe(&format!("{}/out/#", device.topic)).await);
    for channel in ["me", &party.channel] {
        let (topic, message) = mqtt.next_where(|_, _| true).await;
        assert_eq!(
            (topic, &message["type"]),
            (format!("{}/out/{channel}", device.topic), &json!("snapshot"))
        );
    }
    assert_eq!(ben.member(&party, &ada).await["connected"], true);

    mqtt.publish(&format!("{}/ping", device.topic), ping(1, Utc::now())).await;
    assert_eq!(ada.all_stats().await["pings"], 1);
    mqtt.next_where(|_, message| message["kind"] == "beacon_in_range").await;
    mqtt.next_where(|_, message| message["kind"] == "stats" && message["data"]["pings"] == 1).await;

    // More than the window of unacknowledged messages.
    let start = Utc::now();
    ben.post(
        "/me/locations",
        (1..=600)
            .map(|n| fix(f64::from(n) / 100.0, 0.0, start + TimeDelta::microseconds(n.into())))
            .collect(),
    )
    .await;
    for n in 1..=600 {
        assert_eq!(
            mqtt.next_where(|_, message| message["kind"] == "location").await.1["data"]["lat"],
            f64::from(n) / 100.0
        );
    }
    let second = ada.create_party(Utc::now()).await;
    assert_eq!(
        mqtt.next_where(|_, message| message["channel"] == second.channel).await.1["type"],
        "snapshot"
    );
}

#[tokio::test]
async fn every_sign_in_publish_and_subscription_is_checked() {
    let node = Node::start();
    let (ada, eve) = (node.person("ada").await, node.person("eve").await);
    let (adas, eves) = (ada.device().await, eve.device().await);
    for password in ["", &eves.password, eve.api.token().unwrap()] {
        let refused = Device { password: password.into(), ..adas.clone() }.try_connect(node.mqtt_port).await;
        assert!(matches!(
            refused,
            Err(ConnectionError::ConnectionRefused(ConnectReturnCode::BadUserNamePassword))
        ));
    }
    let mut mqtt = eves.connect(node.mqtt_port).await;
    for filter in ["#", "waymeet/+/out/#", &format!("{}/out/#", adas.topic), "$SYS/#"] {
        assert!(!mqtt.subscribe(filter).await, "{filter}");
    }
    mqtt.publish(&format!("{}/location", adas.topic), fix(1.0, 2.0, Utc::now())).await;
    assert_eq!((ada.fixes().await.len(), eve.fixes().await.len()), (0, 0));

    let _again = eves.connect(node.mqtt_port).await;
    mqtt.closed().await;
}

#[tokio::test]
async fn a_bad_payload_is_counted_and_explained_and_never_blocks_the_next() {
    let node = Node::start();
    let ada = node.person("ada").await;
    let device = ada.device().await;
    let (mut mqtt, topic) = (device.connect(node.mqtt_port).await, format!("{}/location", device.topic));
    mqtt.subscribe(&format!("{}/out/errors", device.topic)).await;
    for (payload, code) in [
        ("{oops".to_owned(), "malformed"),
        (fix(91.0, 0.0, Utc::now()).to_string(), "invalid"),
        ("x".repeat(5 << 20), "too_large"),
    ] {
        mqtt.publish(&topic, payload).await;
        assert_eq!(mqtt.next_where(|_, _| true).await.1["code"], code);
    }
    mqtt.publish(&format!("{}/ping", device.topic), ping(1, Utc::now())).await;
    assert_eq!(mqtt.next_where(|_, _| true).await.1["code"], "beacon_not_yours");
    mqtt.publish(&topic, json!([fix(1.0, 2.0, Utc::now())])).await;
    assert_eq!((ada.fixes().await.len(), node.metric("waymeet_refused_messages_total").await), (1, 4.0));
}

#[tokio::test]
async fn mosquittos_clients_work_in_every_protocol_version_and_quality_of_service() {
    let node = Node::start();
    let ada = node.person("ada").await;
    let device = ada.device().await;
    let run = |program: &str, version: &str, qos: &str, topic: &str, rest: [&str; 2]| {
        let mut command = Command::new(program);
        command.args([
            "-h",
            "127.0.0.1",
            "-p",
            &node.mqtt_port.to_string(),
            "-u",
            &device.username,
            "-P",
            &device.password,
        ]);
        let output = command
            .args(["-V", version, "-q", qos, "-t", &format!("{}/{topic}", device.topic)])
            .args(rest)
            .output()
            .unwrap();
        assert!(output.status.success(), "{version} at QoS {qos}: {output:?}");
        output.stdout
    };
    for version in ["31", "311", "5"] {
        for qos in ["0", "1", "2"] {
            run("mosquitto_pub", version, qos, "location", ["-m", &fix(1.0, 2.0, Utc::now()).to_string()]);
            let first: Value =
                serde_json::from_slice(&run("mosquitto_sub", version, qos, "out/#", ["-C", "1"])).unwrap();
            assert_eq!(first["data"]["user_id"], ada.id);
        }
    }
    eventually(async || ada.fixes().await.len() == 9).await;
}
