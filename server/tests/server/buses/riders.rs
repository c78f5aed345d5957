use futures_util::future::join_all;

use super::*;

#[tokio::test]
async fn a_rider_asks_is_told_is_left_behind_and_boards_the_next_bus() {
    let campus = Campus::new().await;
    let (ada, manager) = (campus.node.person("ada").await, &campus.manager);
    let ask = async |change: Value| {
        let mut request = campus.request_at(3);
        request.as_object_mut().unwrap().extend(change.as_object().unwrap().clone());
        ada.call(Method::POST, "/bus/requests", request).await
    };
    assert_eq!(
        ask(json!({ "location": point_of(&campus.stops[0]) })).await.problem(),
        (422, "invalid", "location")
    );
    assert_eq!(ask(json!({ "route_id": "R" })).await.problem(), (422, "invalid", "route_id"));
    assert_eq!(ask(json!({ "stop_id": "nowhere" })).await.problem(), (422, "invalid", "stop_id"));
    campus.drive("first", 0..=2, 40).await;
    let request = ask(json!({ "to_stop_id": campus.stops[5]["id"] })).await.success().unwrap();
    assert!(time_of(&request["eta"]) - campus.node.now().await < TimeDelta::minutes(2), "{request}");
    let again = ask(json!({})).await;
    assert_eq!((again.problem(), again.header("retry-after").is_some()), ((429, "too_soon", ""), true));
    assert_eq!(ada.call(Method::GET, "/bus/demand", Value::Null).await.status, 403);
    ada.first_notice("bus_arriving").await;

    campus.drive("first", 3..=3, -10).await;
    campus.drive("first", 4..=4, -60).await;
    ada.first_notice("bus_boarding").await;
    let boarding = format!("/bus/requests/{}/boarding", id_of(&request));
    assert_eq!(ada.post(&boarding, json!({ "on_board": false })).await["times_left_behind"], 1);
    let demand = manager.get("/bus/demand").await["items"][0].take();
    assert_eq!(
        json!([demand["route_id"], demand["stop_id"], demand["waiting"], demand["left_behind"]]),
        json!(["C", campus.stops[3]["id"], 1, 1])
    );
    assert_eq!(ada.post(&boarding, json!({ "on_board": true })).await["stage"], "boarded");
    assert_eq!(manager.get("/bus/demand").await["items"], json!([]));

    let tally = json!({ "requests": 1, "boarded": 1, "left_behind": 1 });
    let charts = manager.get(&format!("/bus/demand/charts?{TODAY}")).await;
    assert_eq!([&charts["by_hour"][12], &charts["by_weekday"][2]], [&tally, &tally]);
    let sheet = manager.get(&format!("/bus/demand/export?{TODAY}")).await;
    assert!(sheet.as_str().unwrap().ends_with("\"C\",\"C\",2026-03-04T12:00:00+01:00,1,1,1\r\n"), "{sheet}");
    let replay = manager.get("/bus/replay?from=2026-03-04T10:55:00Z&to=2026-03-04T11:05:00Z&step_s=1").await;
    let frames = replay["frames"].as_array().unwrap();
    assert!(frames[0]["vehicles"] == json!([]) && frames[290]["vehicles"][0]["id"] == "first");
    assert!(frames[299]["waiting"] == json!([]) && frames[600]["waiting"] == json!([]));
    assert!(!replay.to_string().contains(&ada.id));
}

#[tokio::test]
async fn a_surge_alerts_managers_warns_followers_and_ends_with_a_dispatched_spare() {
    let campus = Campus::new().await;
    let (node, manager, driver) = (&campus.node, &campus.manager, campus.driver("dee").await);
    manager.ok(Method::PUT, "/bus/depot", json!({ "default_capacity": 1 })).await;
    manager
        .ok(Method::PUT, "/bus/vehicles/s1", json!({ "name": "Spare 1", "capacity": 40, "spare": true }))
        .await;
    let mut standby = campus.shift(&driver, "s1", node.now().await, 4);
    standby["spare"] = true.into();
    driver
        .post(
            &format!("/me/shifts/{}/start", id_of(&manager.post("/bus/shifts", standby).await)),
            Value::Null,
        )
        .await;
    // It is parked on the route, but is no coming bus.
    driver.report(point_of(&campus.stops[4]), node.now().await).await;
    campus.drive("first", 0..=1, 0).await;
    let riders = join_all((0..10).map(async |number| node.person(&format!("rider{number}")).await)).await;
    riders[0].ok(Method::PUT, "/me/bus/routes/C", Value::Null).await;
    let (mut socket, _) = manager.watch("dispatch").await;
    join_all(riders.iter().map(|rider| rider.post("/bus/requests", campus.request_at(5)))).await;

    let is_surge = |update: &Value| {
        update["data"]["routes"][0]["surge"].is_object() && update["data"]["routes"][0]["waiting"] == 10
    };
    let dashboard = next_where(&mut socket, is_surge).await["data"].take();
    assert!(riders.iter().all(|rider| !dashboard.to_string().contains(&rider.id)));
    let (surge, stop_id) = (&dashboard["routes"][0]["surge"], &campus.stops[5]["id"]);
    assert_eq!(
        json!([surge["stop_id"], surge["advice"]["vehicle_id"], surge["advice"]["worthwhile"]]),
        json!([stop_id, "s1", true])
    );
    assert_eq!(manager.first_notice("bus_surge").await["title"], "C needs another bus");
    riders[0].first_notice("bus_rush").await;
    assert_eq!(riders[1].notices("bus_rush").await.len(), 0);

    let order = json!({ "route_id": "C", "stop_id": stop_id });
    let dispatch = manager.post("/bus/dispatches", order.clone()).await;
    assert_eq!(manager.call(Method::POST, "/bus/dispatches", order).await.problem(), (409, "no_spare", ""));
    assert_eq!(
        driver.first_notice("bus_dispatched").await["title"],
        format!("Take Spare 1 to {}", campus.stops[5]["name"].as_str().unwrap())
    );
    assert_eq!(&driver.get("/me/driving").await["dispatch"]["stop_id"], stop_id);
    assert_eq!(manager.get("/bus/dashboard").await["routes"][0]["surge"]["short"], 0);

    assert_eq!(driver.get("/me/driving").await["shifts"][0]["vehicle_name"], "Spare 1");
    for _ in 0..2 {
        manager.ok(Method::DELETE, &format!("/bus/dispatches/{}", id_of(&dispatch)), Value::Null).await;
    }
    assert_eq!(
        column(&json!(driver.notices("bus_recalled").await), "/title"),
        json!(["Spare 1 is called back"])
    );
    assert_eq!(driver.get("/me/driving").await["dispatch"], Value::Null);

    // An erased rider waits no longer.
    riders[9].ok(Method::DELETE, "/me", json!({ "password": PASSWORD })).await;
    assert_eq!(manager.get("/bus/demand").await["items"][0]["waiting"], 9);
}

#[tokio::test]
async fn emergencies_reach_managers_and_announcements_reach_followers_journeys_and_other_apps() {
    let campus = Campus::new().await;
    let (ada, manager) = (campus.node.person("ada").await, &campus.manager);
    ada.post("/bus/feedback", json!({ "kind": "comment", "text": "Cold", "route_id": "C" })).await;
    let lost = json!({ "kind": "comment", "text": "Cold", "route_id": "unknown" });
    assert_eq!(ada.call(Method::POST, "/bus/feedback", lost).await.problem(), (422, "invalid", "route_id"));
    let emergency =
        ada.post("/bus/feedback", json!({ "kind": "emergency", "route_id": "unknown", "named": true })).await;
    manager.first_notice("bus_emergency").await;
    let feedback = async |field| column(&manager.get("/bus/dashboard").await["feedback"], field);
    assert_eq!(
        (feedback("/kind").await, feedback("/sender").await),
        (json!(["emergency", "comment"]), json!(["ada", null]))
    );
    manager.post(&format!("/bus/feedback/{}/acknowledge", id_of(&emergency)), Value::Null).await;
    assert_eq!(feedback("/acknowledged").await, json!([true, false]));

    ada.ok(Method::PUT, "/me/bus/routes/C", Value::Null).await;
    let announce = async |title, about: (&str, &Value), start| {
        manager
            .post(
                "/bus/announcements",
                json!({ "title": title, about.0: about.1, "start": start, "end": "2026-03-05T00:00:00Z" }),
            )
            .await
    };
    announce("Tonight", ("route_id", &json!("C")), "2026-03-04T20:00:00Z").await;
    announce("Elsewhere", ("route_id", &json!("R")), NOON).await;
    announce("Stop moved", ("stop_id", &campus.stops[1]["id"]), NOON).await;
    assert_eq!(ada.first_notice("bus_announcement").await["title"], "Stop moved");
    assert_eq!(column(&ada.get("/bus/routes/C").await["announcements"], "/title"), json!(["Stop moved"]));
    let search = json!({ "from": { "stop_id": campus.stops[1]["id"] }, "to": { "stop_id": campus.stops[4]["id"] }, "modes": ["bus"], "max_walk_m": 0 });
    assert_eq!(
        ada.post("/journeys/search", search).await["itineraries"][0]["concerns"][0]["title"],
        "Stop moved"
    );
    assert!(campus.node.fetch("/gtfs-rt/alerts").await.body.as_str().unwrap().contains("Tonight"));
}
