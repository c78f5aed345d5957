use super::*;

#[tokio::test]
async fn a_driver_is_alerted_drives_breaks_down_and_is_relieved_with_nobody_double_booked() {
    let campus = Campus::new().await;
    let (manager, dee, eli) = (&campus.manager, campus.driver("dee").await, campus.driver("eli").await);
    let start = time(NOON) + TimeDelta::minutes(5);
    let shift = manager.post("/bus/shifts", campus.shift(&dee, "b1", start, 4)).await;
    for (driver, vehicle_id) in [(&dee, "b2"), (&eli, "b1")] {
        let clash = campus.shift(driver, vehicle_id, start + TimeDelta::hours(3), 2);
        assert_eq!(manager.call(Method::POST, "/bus/shifts", clash).await.status, 409);
    }
    let alert = dee.first_notice("shift_starting").await;
    assert_eq!(
        alert["body"],
        format!("Route C, 4 Mar, 11:05 to 15:05, from {}.", campus.stops[0]["name"].as_str().unwrap())
    );

    // Only fixes from the shift itself are the bus's.
    let (own, vehicles) = (format!("/me/shifts/{}", id_of(&shift)), async || {
        manager.get("/bus/dashboard").await["vehicles"].take()
    });
    dee.report(point_of(&campus.stops[4]), campus.node.now().await).await;
    assert_eq!(eli.call(Method::POST, &format!("{own}/start"), Value::Null).await.status, 404);
    dee.post(&format!("{own}/start"), Value::Null).await;
    dee.report(point_of(&campus.stops[4]), time(NOON) - TimeDelta::seconds(30)).await;
    assert_eq!(vehicles().await, json!([]));
    dee.report(point_of(&campus.stops[0]), campus.node.now().await).await;
    assert_eq!(
        json!([vehicles().await[0]["id"], vehicles().await[0]["lat"], dee.fixes().await.len()]),
        json!(["b1", campus.stops[0]["lat"], 3])
    );

    let message = manager.post("/bus/messages", json!({ "text": "Mind the ice" })).await;
    assert_eq!(eli.first_notice("driver_message").await["body"], "Mind the ice");
    let (mut socket, _) = manager.watch("me").await;
    dee.post(&format!("/me/driver-messages/{}/acknowledge", id_of(&message)), Value::Null).await;
    next_update(&mut socket, "staff").await;
    let staff = async || manager.get("/bus/staff?from=2026-03-04T00:00:00Z&to=2026-03-10T00:00:00Z").await;
    assert_eq!(column(&staff().await["messages"][0]["waiting_for"], "/username"), json!(["eli"]));

    dee.post(&format!("{own}/problem"), json!({ "kind": "breakdown", "note": "Flat tyre" })).await;
    assert!(
        manager.first_notice("staff_news").await["body"]
            .as_str()
            .unwrap()
            .starts_with("dee reports a breakdown")
    );
    assert_eq!(manager.get("/bus/dashboard").await["problems"][0]["note"], "Flat tyre");
    manager
        .post(
            &format!("/bus/shifts/{}/handover", id_of(&shift)),
            json!({ "driver_id": eli.id, "vehicle_id": "b2" }),
        )
        .await;
    assert_eq!(
        (dee.get("/me/driving").await["on_duty"].take(), staff().await["problems"].take()),
        (Value::Null, json!([]))
    );
    assert_eq!(eli.get("/me/driving").await["shifts"][0]["vehicle_id"], "b2");

    eli.ok(Method::DELETE, "/me", json!({ "password": PASSWORD })).await;
    assert_eq!(staff().await["shifts"].as_array().unwrap().last().unwrap()["driver"], Value::Null);
}

#[tokio::test]
async fn a_message_reaches_one_driver_and_one_who_cannot_finish_hands_on_the_same_bus() {
    let campus = Campus::new().await;
    let (manager, dee, eli) = (&campus.manager, campus.driver("dee").await, campus.driver("eli").await);
    let shift = manager.post("/bus/shifts", campus.shift(&dee, "b1", campus.node.now().await, 4)).await;
    manager.post("/bus/messages", json!({ "text": "Are you well?", "driver_id": dee.id })).await;
    assert_eq!(
        [dee.notices("driver_message").await.len(), eli.notices("driver_message").await.len()],
        [1, 0]
    );

    dee.post(&format!("/me/shifts/{}/start", id_of(&shift)), Value::Null).await;
    dee.post(&format!("/me/shifts/{}/problem", id_of(&shift)), json!({ "kind": "cannot_finish" })).await;
    assert!(
        manager.first_notice("staff_news").await["body"].as_str().unwrap().starts_with("dee cannot finish")
    );
    manager.post(&format!("/bus/shifts/{}/handover", id_of(&shift)), json!({ "driver_id": eli.id })).await;
    assert_eq!(eli.get("/me/driving").await["shifts"][0]["vehicle_name"], "b1");
    eli.first_notice("shift_news").await;
}

#[tokio::test]
async fn offered_hours_are_paid_as_extra_and_demand_becomes_a_feed_that_loads() {
    let campus = Campus::new().await;
    let (manager, dee) = (&campus.manager, campus.driver("dee").await);
    let (start, end) = (time(NOON) + TimeDelta::minutes(5), time(NOON) + TimeDelta::hours(6));
    let event =
        manager.post("/bus/events", json!({ "name": "=Match day", "start": start, "end": end })).await;
    dee.ok(
        Method::PUT,
        &format!("/bus/events/{}/offer", id_of(&event)),
        json!({ "start": start, "end": end }),
    )
    .await;
    let mut shift = campus.shift(&dee, "b1", start, 2);
    shift["event_id"] = event["id"].clone();
    dee.post(&format!("/me/shifts/{}/start", id_of(&manager.post("/bus/shifts", shift).await)), Value::Null)
        .await;
    campus.node.person("ada").await.post("/bus/requests", campus.request_at(1)).await;

    let node = campus.node.restarted_at("2026-03-06T11:00:00Z");
    let manager = manager.on(&node);
    let pay = async || manager.get("/bus/payroll?from=2026-03-01&to=2026-03-31").await["items"][0].take();
    eventually(async || pay().await["extra_s"].as_i64() >= Some(7_200)).await;
    assert_eq!(pay().await["regular_s"], 0);
    assert!(
        manager
            .get("/bus/payroll/export?from=2026-03-01&to=2026-03-31")
            .await
            .as_str()
            .unwrap()
            .contains("\"dee\",0.00,2.0")
    );

    assert_eq!(manager.call(Method::GET, "/bus/gtfs", Value::Null).await.problem(), (409, "no_service", ""));
    let plan = manager
        .post("/bus/plans", json!({ "kind": "class", "fleet": 4, "first_hour": 6, "last_hour": 21 }))
        .await;
    let noon = &plan["routes"][0]["periods"][2];
    assert_eq!(
        json!([noon["start_s"], noon["averages"][0]["weekday"], noon["averages"][0]["requests"]]),
        json!([43_200, "wed", 1.0])
    );
    let path = format!("/bus/plans/{}", id_of(&plan));
    manager.ok(Method::PATCH, &path, json!({ "route_id": "C", "start_s": 43_200, "headway_s": 600 })).await;
    manager
        .post(&format!("{path}/publish"), json!({ "first_day": "2026-03-09", "last_day": "2026-06-30" }))
        .await;
    let zip = manager.api.request(Method::GET, "/bus/gtfs").send().await.unwrap().bytes().await.unwrap();
    let file = node.dir.path().join("published.zip");
    std::fs::write(&file, zip).unwrap();

    let next_term = Node::start_with(&[
        "serve",
        "--gtfs",
        file.to_str().unwrap(),
        "--clock-start",
        "2026-03-10T12:00:00Z",
    ]);
    let board = next_term
        .person("ada")
        .await
        .get(&format!("/stops/{}/departures", id_of(&campus.stops[1])))
        .await["departures"]
        .take();
    assert_eq!(time_of(&board[1]["depart_at"]) - time_of(&board[0]["depart_at"]), TimeDelta::minutes(10));
}
