//! Published service plans, as riders meet them.

use tempfile::TempDir;

use super::*;

/// Between the first two buses of a route from a stop.
async fn gap_on_board(person: &Person, route_id: &str, stop_id: &str, from: &str) -> i64 {
    let board = person.get(&format!("/stops/{stop_id}/departures?from={from}")).await;
    let own =
        board["departures"].as_array().unwrap().iter().filter(|it| it["service"]["route_id"] == route_id);
    let times: Vec<_> = own.map(|departure| time_of(&departure["depart_at"])).collect();
    (times[1] - times[0]).num_minutes()
}

#[tokio::test]
async fn a_published_plan_runs_on_its_days_on_every_node_and_after_a_restart_until_it_is_withdrawn() {
    let (database, dir) = (Database::new(), TempDir::new().unwrap());
    let gtfs = waymeet_town::write(dir.path(), time(NOON).date_naive()).unwrap().gtfs;
    let start = || database.node_with(&["--gtfs", gtfs.to_str().unwrap(), "--clock-start", NOON]);
    let (node, mut other) = (start(), start());
    let (manager, ada) = (node.person("manager").await, other.person("ada").await);
    database.run(&["grant", "manager", "manager"]);
    let stops = ada.get("/bus/routes/C").await["directions"][0]["stops"].take();
    let (stop, next_stop) = (id_of(&stops[1]), id_of(&stops[2]));
    let gap = async |person: &Person, from| gap_on_board(person, "C", stop, from).await;
    let (thursday, saturday, after_term) =
        ("2026-03-05T11:00:00Z", "2026-03-07T11:00:00Z", "2026-04-01T11:00:00Z");

    let plan = manager.post("/bus/plans", json!({ "kind": "class", "fleet": 4, "route_ids": ["C"] })).await;
    let path = format!("/bus/plans/{}", id_of(&plan));
    manager.ok(Method::PATCH, &path, json!({ "route_id": "C", "start_s": 43_200, "headway_s": 600 })).await;
    assert_eq!(gap(&manager, NOON).await, 6);
    manager
        .post(&format!("{path}/publish"), json!({ "first_day": "2026-03-04", "last_day": "2026-03-31" }))
        .await;
    let half_past = "2026-03-04T11:30:00Z";
    eventually(async || gap(&ada, half_past).await == 10).await;
    assert_eq!(
        [gap(&manager, thursday).await, gap(&manager, saturday).await, gap(&manager, after_term).await],
        [10, 6, 6]
    );
    assert_eq!(gap_on_board(&ada, "R", "R1", half_past).await, 15);

    let search = json!({ "from": { "stop_id": stop }, "to": { "stop_id": id_of(&stops[4]) }, "modes": ["bus"], "max_walk_m": 0, "depart_at": half_past });
    let options = ada.options(search).await;
    assert_eq!(time_of(&options[1]["depart_at"]) - time_of(&options[0]["depart_at"]), TimeDelta::minutes(10));
    assert_eq!(options[0]["fare"]["amount"], 1.7);

    other.stop();
    let other = database.node_with(&["--gtfs", gtfs.to_str().unwrap(), "--clock-start", half_past]);
    let ada = ada.on(&other);
    assert_eq!(gap(&ada, half_past).await, 10);
    let at_stop = ada.get(&format!("/bus/stops/{next_stop}")).await["routes"].take();
    let campus = at_stop.as_array().unwrap().iter().find(|route| route["line"]["route_id"] == "C").unwrap();
    assert_eq!(campus["planned_headway_s"], 600);

    // A holiday's plan has the least service, and takes the day from the class plan once it is marked.
    let quiet =
        manager.post("/bus/plans", json!({ "kind": "holiday", "fleet": 1, "route_ids": ["C"] })).await;
    let quiet_path = format!("/bus/plans/{}", id_of(&quiet));
    manager
        .ok(Method::PATCH, &quiet_path, json!({ "route_id": "C", "start_s": 43_200, "headway_s": 1_800 }))
        .await;
    manager
        .post(
            &format!("{quiet_path}/publish"),
            json!({ "first_day": "2026-03-04", "last_day": "2026-03-31" }),
        )
        .await;
    manager
        .ok(Method::PUT, "/bus/special-days/2026-03-05", json!({ "kind": "holiday", "name": "Founders" }))
        .await;
    eventually(async || gap(&ada, "2026-03-05T11:30:00Z").await == 30).await;

    let edit = json!({ "route_id": "C", "start_s": 43_200, "headway_s": 900 });
    assert_eq!(manager.call(Method::PATCH, &path, edit.clone()).await.problem(), (409, "plan_published", ""));
    let path = format!("/bus/plans/{}", id_of(&manager.post(&format!("{path}/copy"), Value::Null).await));
    manager.ok(Method::PATCH, &path, edit).await;
    manager
        .post(&format!("{path}/publish"), json!({ "first_day": "2026-03-04", "last_day": "2026-03-31" }))
        .await;
    eventually(async || gap(&ada, half_past).await == 15).await;

    manager.ok(Method::DELETE, &path, Value::Null).await;
    eventually(async || gap(&ada, half_past).await == 6).await;
}

#[tokio::test]
async fn among_several_timetables_a_plan_changes_only_its_own_and_its_trips_are_tracked() {
    let dir = TempDir::new().unwrap();
    let gtfs = waymeet_town::write(dir.path(), time(NOON).date_naive()).unwrap().gtfs;
    let [one, two] = ["one", "two"].map(|name| {
        let copy = dir.path().join(format!("{name}.zip"));
        std::fs::copy(&gtfs, &copy).unwrap();
        copy.display().to_string()
    });
    let node =
        Node::with_feeds(&[], &["--gtfs", &one, "--gtfs", &two, "--clock-start", "2026-03-04T11:02:00Z"]);
    let manager = node.staff("manager").await;
    let plan = manager
        .post("/bus/plans", json!({ "kind": "class", "fleet": 4, "route_ids": ["two:C"], "first_hour": 12 }))
        .await;
    let dates = json!({ "first_day": "2026-03-04", "last_day": "2026-03-04" });
    manager.post(&format!("/bus/plans/{}/publish", id_of(&plan)), dates).await;
    let trip_id = "two:class-C-0-120000";
    let board = format!("/stops/two:160/departures?from={NOON}");
    manager.get_when(&board, |board| board["departures"][0]["service"]["trip_id"] == trip_id).await;
    assert_eq!(gap_on_board(&manager, "one:C", "one:160", NOON).await, 6);

    let start = manager.get("/bus/routes/two:C").await["directions"][0]["stops"][0].take();
    let late = json!([{ "vehicle_id": "b1", "trip_id": trip_id, "lat": start["lat"], "lon": start["lon"], "at": node.now().await }]);
    manager.post("/bus/positions", late).await;
    manager.get_when(&board, |board| board["departures"][0]["delay_s"].is_number()).await;
}
