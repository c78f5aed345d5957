use futures_util::future::join_all;

use crate::support::*;

#[tokio::test]
async fn members_see_each_other_connect_move_drop_pins_and_arrive() {
    let node = Node::start();
    let (ada, ben, party) = node.party_of_two().await;
    let (mut socket, snapshot) = ada.watch(&party.channel).await;
    let members = &snapshot["data"]["members"];
    assert_eq!((&members[0]["connected"], &members[1]["connected"]), (&json!(true), &json!(false)));
    for unknown in ["location", "leave_by", "eta", "late"] {
        assert_eq!(members[1].get(unknown), Some(&Value::Null));
    }

    let (mut bens, _) = ben.watch(&party.channel).await;
    assert_eq!(
        next_update(&mut socket, "presence").await["data"],
        json!({ "user_id": ben.id, "connected": true })
    );
    for lat in [51.50, 51.51, 51.52] {
        let at = Utc::now();
        bens.send(&json!({ "type": "location", "id": 1, "lat": lat, "lon": -3.0, "at": at })).await.unwrap();
        for socket in [&mut socket, &mut bens] {
            let moved = next_update(socket, "location").await["data"].clone();
            assert_eq!(
                (&moved["user_id"], &moved["lat"], &moved["lon"]),
                (&json!(ben.id), &json!(lat), &json!(-3.0))
            );
            assert_eq!(time(moved["at"].as_str().unwrap()).timestamp_micros(), at.timestamp_micros());
        }
    }
    let shown = ada.member(&party, &ben).await;
    assert_eq!(
        (&shown["trail"][0]["lat"], &shown["trail"][1]["lat"], &shown["location"]["lat"]),
        (&json!(51.50), &json!(51.51), &json!(51.52))
    );

    let dropped = ben
        .post(&party.at("map-pins"), json!({ "lat": 51.6, "lon": -2.9, "label": "<b>Side door</b>" }))
        .await;
    assert_eq!(
        next_update(&mut socket, "map_pins").await["data"]["map_pins"][0]["label"],
        "<b>Side door</b>"
    );
    let pin_path = party.at(&format!("map-pins/{}", dropped["map_pins"][0]["id"].as_str().unwrap()));
    assert_eq!(ada.ok(Method::DELETE, &pin_path, Value::Null).await["map_pins"], json!([]));

    ben.post("/me/locations", json!([fix(51.6124, -2.9543, Utc::now())])).await;
    assert!(next_update(&mut socket, "arrived").await["data"]["members"][1]["arrived_at"].is_string());
    assert!(ada.post(&party.at("arrive"), Value::Null).await["members"][0]["arrived_at"].is_string());
    drop(bens);
    assert_eq!(next_update(&mut socket, "presence").await["data"]["connected"], false);
}

#[tokio::test]
async fn the_leader_changes_the_plan_renews_the_pin_hands_over_and_the_new_one_cancels() {
    let node = Node::start();
    let (ada, ben, party) = node.party_of_two().await;
    let cat = node.person("cat").await;
    let (mut socket, _) = ben.watch(&party.channel).await;
    let change =
        json!({ "destination": { "lat": 1.0, "lon": 2.0 }, "arrive_by": Utc::now() + TimeDelta::days(1) });
    assert_eq!(ben.call(Method::PATCH, &party.path, change.clone()).await.problem(), (403, "not_leader", ""));
    assert_eq!(cat.call(Method::PATCH, &party.path, change.clone()).await.problem(), (404, "not_found", ""));
    ada.ok(Method::PATCH, &party.path, change.clone()).await;
    let changed = next_update(&mut socket, "changed").await["data"].clone();
    assert_eq!(
        (&changed["destination"], &changed["arrive_by"]),
        (&change["destination"], &change["arrive_by"])
    );

    let renewed = ada.post(&party.at("pin"), Value::Null).await["pin"].clone();
    assert_eq!(
        cat.call(Method::POST, "/parties/join", json!({ "pin": party.pin })).await.problem(),
        (404, "unknown_pin", "pin")
    );
    cat.post("/parties/join", json!({ "pin": renewed })).await;

    ada.post(&party.at("leader"), json!({ "user_id": ben.id })).await;
    assert_eq!(ada.call(Method::POST, &party.at("cancel"), Value::Null).await.status, 403);
    ada.be_at(51.5).await;
    ben.post(&party.at("cancel"), Value::Null).await;
    let ended = next_update(&mut socket, "ended").await["data"].clone();
    assert_eq!(
        (&ended["status"], &ended["pin"], &ended["members"][0]["location"]),
        (&json!("cancelled"), &Value::Null, &Value::Null)
    );
    assert_eq!(
        ben.call(Method::POST, &party.at("complete"), Value::Null).await.problem(),
        (409, "party_ended", "")
    );
}

#[tokio::test]
async fn a_person_in_two_parties_can_pause_one_of_them() {
    let node = Node::start();
    let (ada, ben, first) = node.party_of_two().await;
    let second = ada.create_party(Utc::now() + TimeDelta::hours(2)).await;
    ben.join(&second).await;
    ben.pause(&first, true).await;
    ben.be_at(51.5).await;
    assert_eq!(ada.member(&first, &ben).await["location"], Value::Null);
    assert_eq!(ada.member(&second, &ben).await["location"]["lat"], 51.5);
    let listed = ben.get("/parties").await["items"].clone();
    assert_eq!((&listed[0]["paused"], &listed[1]["paused"]), (&json!(false), &json!(true)));
}

#[tokio::test]
async fn a_forgotten_party_ends_by_itself_and_a_pin_expires() {
    let database = Database::new();
    let node = database.node();
    let (ada, ben, forgotten) = node.party_of_two().await;
    let next_week = ada.create_party(Utc::now() + TimeDelta::days(7)).await;
    ben.be_at(51.5).await;
    drop(node);

    let tomorrow = Utc::now() + TimeDelta::hours(25);
    let node = database.node_with(&["--clock-start", &tomorrow.to_rfc3339()]);
    let (ada, ben) = (ada.on(&node), ben.on(&node));
    ben.post("/me/locations", json!([fix(51.6, -3.0, tomorrow)])).await;
    assert_ne!(ada.member(&forgotten, &ben).await["location"]["lat"], 51.6);
    eventually(async || ada.get(&forgotten.path).await["status"] == "completed").await;
    assert_eq!(ada.member(&forgotten, &ben).await["location"], Value::Null);

    assert_eq!(ben.call(Method::POST, "/parties/join", json!({ "pin": next_week.pin })).await.status, 404);
    let renewed = ada.post(&next_week.at("pin"), Value::Null).await;
    assert_eq!(ben.post("/parties/join", json!({ "pin": renewed["pin"] })).await["status"], "active");
}

#[tokio::test]
async fn guesses_sent_at_once_to_two_nodes_are_all_counted() {
    let database = Database::new();
    let nodes = [database.node(), database.node()];
    let (ada, eve) = (nodes[0].person("ada").await, nodes[0].person("eve").await);
    let party = ada.create_party(Utc::now() + TimeDelta::hours(1)).await;
    let guess = async |node: &Node, pin: Value| {
        eve.on(node).call(Method::POST, "/parties/join", json!({ "pin": pin })).await
    };
    let wrong = (0..21).map(|n| json!(format!("{n:06}"))).filter(|pin| *pin != party.pin).take(20);
    let replies = join_all(wrong.zip(nodes.iter().cycle()).map(|(pin, node)| guess(node, pin))).await;
    let count = |status| replies.iter().filter(|reply| reply.status == status).count();
    assert_eq!((count(404), count(429)), (5, 15));
    assert_eq!(guess(&nodes[1], party.pin.clone()).await.problem(), (429, "too_many_guesses", ""));
}
