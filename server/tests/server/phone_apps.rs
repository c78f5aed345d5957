use crate::support::*;

fn owntracks(lat: f64) -> Value {
    json!({ "_type": "location", "lat": lat, "lon": -3.0, "tst": Utc::now().timestamp(), "tid": "xx", "acc": 8 })
}

#[tokio::test]
async fn the_recorded_owntracks_messages_give_the_same_history_over_http_and_mqtt() {
    let Some(log) = shared_file("tracks/owntracks/demo-iphone.rec") else { return };
    let log = String::from_utf8(log).unwrap();
    let node = Node::start();
    let (ada, ben) = (node.person("ada").await, node.person("ben").await);
    let (over_http, over_mqtt) = (ada.device().await, ben.device().await);
    let mut mqtt = over_mqtt.connect(node.mqtt_port).await;
    let mut send = async |message: &str, subtopic: &str| {
        assert_eq!(over_http.post(&node, "/owntracks", message).await.status, 200);
        mqtt.publish(&format!("owntracks/{}/phone{subtopic}", over_mqtt.username), message).await;
    };
    for line in log.lines() {
        send(line.split('\t').nth(2).unwrap(), "").await;
    }
    let ride = ada.all_stats().await;
    assert!(
        ride["fixes"] == 23 && (ride["distance_m"].as_f64().unwrap() / 312_429.0 - 1.0).abs() < 0.05,
        "{ride}"
    );

    for name in
        ["beacon_trigger", "timer_trigger", "deserialize_extended", "multiple_messages", "with_created_at"]
    {
        send(
            &String::from_utf8(shared_file(&format!("tracks/owntracks/location_{name}.json")).unwrap())
                .unwrap(),
            "",
        )
        .await;
    }
    send(
        &String::from_utf8(shared_file("tracks/owntracks/transition_message.json").unwrap()).unwrap(),
        "/event",
    )
    .await;
    // Two of the seven fixtures repeat the time of another.
    let fixes = ada.fixes().await;
    assert_eq!((fixes.len(), &fixes), (28, &ben.fixes().await));
    assert_eq!(ada.watch("me").await.1["data"]["location"]["lat"], -25.762245);
    assert_eq!(node.metric("waymeet_refused_messages_total").await, 0.0);
}

#[tokio::test]
async fn party_members_are_owntracks_friends_over_http_while_they_share() {
    let node = Node::start();
    let (ada, ben, party) = node.party_of_two().await;
    let phone = ada.device().await;
    ben.be_at(51.6).await;
    let reply = phone.post(&node, "/owntracks", owntracks(51.5)).await.body;
    let summary =
        |message: &Value| json!([message["_type"], message["tid"], message["name"], message["lat"]]);
    let expected = json!([
        ["card", "AD", "ada", null],
        ["location", "AD", null, 51.5],
        ["card", "BE", "ben", null],
        ["location", "BE", null, 51.6]
    ]);
    assert_eq!(reply.as_array().unwrap().iter().map(summary).collect::<Value>(), expected);
    assert_eq!(ben.member(&party, &ada).await["location"]["lat"], 51.5);

    ben.pause(&party, true).await;
    assert_eq!(phone.post(&node, "/owntracks", "").await.body.as_array().unwrap().len(), 2);
    let challenged = Reply::to(node.api.raw(Method::POST, "/owntracks?u=ada&d=phone").json(&owntracks(1.0)))
        .await
        .unwrap();
    assert_eq!(
        (challenged.status, challenged.header("www-authenticate")),
        (401, Some("Basic realm=\"Waymeet\""))
    );
}

#[tokio::test]
async fn party_members_are_owntracks_friends_over_mqtt_until_they_leave() {
    let node = Node::start();
    let (ada, ben, party) = node.party_of_two().await;
    ben.be_at(51.6).await;
    let phone = ada.device().await;
    let mut mqtt = phone.connect(node.mqtt_port).await;
    for filter in [
        "owntracks/+/+",
        "owntracks/+/+/event",
        "owntracks/+/+/info",
        &format!("owntracks/{}/phone/cmd", phone.username),
    ] {
        assert!(mqtt.subscribe(filter).await, "{filter}");
    }
    let (card_topic, _) = mqtt.next_where(|_, card| card["name"] == "ben").await;
    // A stranger's OwnTracks goes to their own account and to no subscriber.
    let stranger = node.person("eve").await.device().await;
    stranger
        .connect(node.mqtt_port)
        .await
        .publish(&format!("owntracks/{}/phone", phone.username), owntracks(11.111))
        .await;
    ben.be_at(51.7).await;
    let (topic, moved) =
        mqtt.next_where(|_, message| message["_type"] == "location" && message["lat"] != 51.6).await;
    assert_eq!((format!("{topic}/info"), &moved["lat"]), (card_topic, &json!(51.7)));
    assert_eq!(ada.fixes().await.len(), 0);

    ben.post(&party.at("leave"), Value::Null).await;
    mqtt.next_where(|emptied, payload| emptied == topic && payload.is_null()).await;
}

#[tokio::test]
async fn all_three_generations_of_traccar_client_work_with_the_password_as_identifier() {
    let node = Node::start();
    let ada = node.person("ada").await;
    let Device { password: id, username, .. } = ada.device().await;
    let post = |path: &str| node.api.raw(Method::POST, path);
    let in_url = post(&format!(
        "/osmand?id={id}&timestamp=1772352901&lat=45.51&lon=-122.68&speed=10.0&bearing=0.0&batt=64.0"
    ));
    let coords =
        json!({ "latitude": 45.52, "longitude": -122.68, "accuracy": 6.5, "speed": 4.2, "heading": -1 });
    let as_json = post("/osmand").json(&json!({ "device_id": id, "location": { "timestamp": "2026-03-01T08:15:02.250Z", "coords": coords } }));
    let as_form = post("/osmand/").form(&[
        ("id", id.as_str()),
        ("timestamp", "1772352903"),
        ("lat", "45.53"),
        ("lon", "-122.68"),
    ]);
    let heartbeat = post("/osmand").form(&[("id", &id)]);
    for request in [in_url, as_json, as_form, heartbeat] {
        assert_eq!(Reply::to(request).await.unwrap().status, 200);
    }
    let fixes = ada.fixes().await;
    let read =
        |fix: &Value| json!([fix["lat"], fix["speed_mps"].as_f64().map(|speed| format!("{speed:.2}"))]);
    assert_eq!(
        fixes.iter().map(read).collect::<Value>(),
        json!([[45.51, "5.14"], [45.52, "4.20"], [45.53, null]])
    );
    assert_eq!(node.fetch(&format!("/osmand?id={username}&lat=1&lon=2")).await.status, 401);
}

#[tokio::test]
async fn a_fix_that_can_never_be_used_gets_200_and_is_counted() {
    let node = Node::start();
    let ada = node.person("ada").await;
    let phone = ada.device().await;
    for body in [
        owntracks(91.0).to_string(),
        "{broken".into(),
        json!({ "_type": "encrypted", "data": "AAAA" }).to_string(),
    ] {
        let reply = phone.post(&node, "/owntracks", body).await;
        assert!(
            reply.status == 200 && reply.body == json!([]) && reply.header("waymeet-ignored").is_some(),
            "{reply:?}"
        );
    }
    let reply = node.fetch(&format!("/osmand?id={}&lat=north&lon=2", phone.password)).await;
    assert!(reply.status == 200 && reply.header("waymeet-ignored").unwrap().starts_with("lat "), "{reply:?}");
    assert_eq!((node.metric("waymeet_refused_messages_total").await, ada.fixes().await.len()), (4.0, 0));
}
