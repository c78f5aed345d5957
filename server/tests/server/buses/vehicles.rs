//! Where positions come from, and where predictions go.

use std::process::Command;

use super::*;

#[tokio::test]
async fn a_bound_tracker_feeds_boards_journeys_parties_and_arrivals_and_a_restart_loses_none_of_it() {
    let campus = Campus::new().await;
    let (manager, ada) = (&campus.manager, campus.node.person("ada").await);
    let (tracker, stolen) = (manager.device().await, ada.device().await);
    let bind = async |device: &Device| {
        let vehicle =
            json!({ "name": "One", "usual_route_id": "C", "device_id": device.path.rsplit('/').next() });
        manager.call(Method::PUT, "/bus/vehicles/=b1", vehicle).await
    };
    assert_eq!(bind(&stolen).await.problem(), (422, "invalid", "device_id"));
    bind(&tracker).await.success().unwrap();

    // It runs the trip that left its first stop before noon, two minutes late.
    let board_at = async |person: &Person, stop: usize, from: Time| {
        let mut board = person
            .get(&format!("/stops/{}/departures?from={}", id_of(&campus.stops[stop]), from.format("%FT%TZ")))
            .await;
        board["departures"]
            .as_array_mut()
            .unwrap()
            .retain(|departure| departure["service"]["route_id"] == "C");
        board["departures"].take()
    };
    let trip = board_at(&ada, 0, time(NOON) - TimeDelta::minutes(7)).await[0].take();
    let on_trip = async |person: &Person, stop| {
        let board = board_at(person, stop, time_of(&trip["depart_at"])).await;
        board
            .as_array()
            .unwrap()
            .iter()
            .find(|it| it["service"]["trip_id"] == trip["service"]["trip_id"])
            .unwrap()
            .clone()
    };
    let (mut mqtt, mut fixes) = (tracker.connect(campus.node.mqtt_port).await, Vec::new());
    for stop in 0..=3 {
        let Point { lat, lon } = point_of(&campus.stops[stop]);
        fixes.push(fix(lat, lon, time_of(&on_trip(&ada, stop).await["depart_at"]) + TimeDelta::seconds(120)));
    }
    mqtt.publish(&format!("{}/location", tracker.topic), json!(fixes)).await;
    assert_eq!(manager.fixes().await.len(), 0);
    let last = campus.stops.len() - 2;
    let is_late = async |person: &Person| on_trip(person, last).await["delay_s"].as_i64() > Some(0);
    eventually(async || is_late(&ada).await).await;
    assert_eq!(on_trip(&ada, last).await["vehicle"]["lat"], campus.stops[3]["lat"]);
    let search = json!({ "from": { "stop_id": campus.stops[last - 1]["id"] }, "to": { "stop_id": campus.stops[last]["id"] }, "modes": ["bus"], "max_walk_m": 0, "depart_at": NOON });
    let ride = ada.options(search).await[0]["legs"][0].take();
    assert!(ride["delay_s"].as_i64() > Some(0));
    let arrive_by = time_of(&ride["arrive_at"]) + TimeDelta::minutes(1);
    let party = json!({ "name": "Lecture", "destination": campus.stops[last], "arrive_by": arrive_by });
    let party = Party::from(ada.post("/parties", party).await);
    ada.ok(Method::PUT, &party.at("trip/means"), json!({ "modes": ["bus"], "max_walk_m": 60 })).await;
    ada.report(point_of(&campus.stops[last - 1]), campus.node.now().await).await;
    let is_delayed = |leg: &Value| leg["delay_s"].as_i64() > Some(0);
    ada.get_when(&party.at("trip"), |trip| {
        trip["itinerary"]["legs"].as_array().is_some_and(|legs| legs.iter().any(is_delayed))
    })
    .await;
    let arrivals = manager.get(&format!("/bus/arrivals/export?{TODAY}")).await;
    assert!(
        arrivals.as_str().unwrap().lines().skip(1).filter(|row| row.starts_with("\"'=b1\",\"C\"")).count()
            >= 2,
        "{arrivals}"
    );

    let future = json!([{ "vehicle_id": "b2", "lat": 45, "lon": 7, "at": "2026-03-05T00:00:00Z" }]);
    assert_eq!(
        manager.call(Method::POST, "/bus/positions", future).await.problem(),
        (422, "invalid", "[0].at")
    );
    let node = campus.node.restarted();
    eventually(async || is_late(&ada.on(&node)).await).await;
}

#[tokio::test]
async fn both_real_campuses_take_requests_and_publish_feeds_that_the_reference_parser_reads() {
    for (name, now) in [
        ("campus-usf-bullrunner.zip", "2019-05-15T11:00:00-04:00"),
        ("campus-umich.zip", "2022-02-09T11:00:00-05:00"),
    ] {
        let Some(feed) = shared_path(&format!("gtfs/{name}")) else { return };
        let node = Node::start_with(&["serve", "--no-rate-limits", "--gtfs", &feed, "--clock-start", now]);
        let ada = node.person("ada").await;
        node.grant("ada", "manager");
        let mut running = None;
        for line in ada.get("/bus/routes").await["items"].as_array().unwrap() {
            let mut route = ada.get(&format!("/bus/routes/{}", line["route_id"].as_str().unwrap())).await;
            let direction = route["directions"][0].take();
            if direction["planned_headway_s"].is_number() && direction["stops"].as_array().unwrap().len() > 6
            {
                running = Some((line["route_id"].clone(), direction["stops"].clone()));
                break;
            }
        }
        let (route_id, stops) = running.unwrap();
        let report = |stop: usize| {
            let at = time(now) - TimeDelta::seconds(70 * (3 - stop) as i64);
            json!({ "vehicle_id": "bus", "route_id": route_id, "lat": stops[stop]["lat"], "lon": stops[stop]["lon"], "at": at })
        };
        ada.post("/bus/positions", (0..=3).map(report).collect()).await;
        let request = ada
            .post(
                "/bus/requests",
                json!({ "route_id": route_id, "stop_id": stops[5]["id"], "location": stops[5] }),
            )
            .await;
        assert!(time_of(&request["eta"]) - time(now) < TimeDelta::minutes(10), "{name}: {request}");
        assert_eq!(ada.get("/bus/dashboard").await["vehicles"][0]["status"], "on_route", "{name}");
        ada.post("/bus/announcements", json!({ "title": "Snow", "end": time(now) + TimeDelta::hours(1) }))
            .await;

        let Some(python) = std::env::var_os("GTFS_REALTIME_PYTHON") else {
            skipped("GTFS_REALTIME_PYTHON does not name a Python with gtfs-realtime-bindings");
            continue;
        };
        let mut check = Command::new(python);
        check.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/../fleet/scripts/check_realtime.py"));
        for part in ["vehicle-positions", "trip-updates", "alerts"] {
            let (file, reply) = (
                node.dir.path().join(part),
                node.api.raw(Method::GET, &format!("/gtfs-rt/{part}")).send().await,
            );
            std::fs::write(&file, reply.unwrap().bytes().await.unwrap()).unwrap();
            check.arg(file);
        }
        let output = check.output().unwrap();
        let printed = String::from_utf8_lossy(&output.stdout);
        assert!(
            output.status.success() && printed.contains("[\"bus\"]") && printed.contains("[\"Snow\"]"),
            "{output:?}"
        );
    }
}

#[test]
fn replayed_arrivals_score_at_least_88_percent_on_austin() {
    let files = [
        "gtfs-rt/austin-series/gtfs-rebuilt.zip",
        "gtfs-rt/austin-series/positions-2016-12-16.csv",
        "../tools/score-arrivals",
    ];
    let [Some(gtfs), Some(positions), Some(scorer)] = files.map(shared_path) else { return };
    let dir = tempfile::TempDir::new().unwrap();
    let replayed = waymeet(dir.path())
        .args(["replay-arrivals", "--gtfs", &gtfs, "--positions", &positions])
        .output()
        .unwrap();
    let predictions = dir.path().join("predictions.csv");
    std::fs::write(&predictions, replayed.stdout).unwrap();
    let scored = Command::new("python3").args([scorer, gtfs, positions]).arg(predictions).output().unwrap();
    let printed = String::from_utf8(scored.stdout).unwrap();
    let score =
        printed.split_once("predictions: ").and_then(|(_, rest)| rest.split_once('%')?.0.parse::<f64>().ok());
    assert!(score >= Some(88.0), "{printed}");
}
