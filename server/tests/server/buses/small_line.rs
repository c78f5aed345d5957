//! A line from A by B and C to D, five minutes apart, every ten minutes. At 12:30 one bus turns off at B for X and Y.

use std::{fs, sync::Arc};

use futures_util::future::join_all;
use tempfile::TempDir;

use super::*;

fn place(stop: char) -> Point {
    let (north_km, east_km) = if stop >= 'X' { (1, 1 + stop as u8 - b'X') } else { (stop as u8 - b'A', 0) };
    Point { lat: 45.0, lon: 7.0 }.offset(f64::from(north_km) * 1_000.0, f64::from(east_km) * 1_000.0)
}

fn start_at(clock: &str) -> Node {
    start_with_headway(10, clock)
}

fn start_with_headway(minutes: usize, clock: &str) -> Node {
    let stops = "ABCDXY".chars().map(|id| format!("{id},Stop {id},{},{}\n", place(id).lat, place(id).lon));
    let runs =
        Vec::from_iter((600..780).step_by(minutes).map(|minute| (minute, "ABCD")).chain([(750, "ABXY")]));
    let trips = runs.iter().map(|(minute, stops)| format!("{stops}{minute},L,daily\n"));
    let calls = runs.iter().flat_map(|&(minute, stops)| {
        stops.chars().zip((minute..).step_by(5)).map(move |(stop, at)| {
            let clock = format!("{}:{:02}:00", at / 60, at % 60);
            format!("{stops}{minute},{stop},{at},{clock},{clock}\n")
        })
    });
    let dir = Arc::new(TempDir::new().unwrap());
    let feed = dir.path().join("line");
    fs::create_dir(&feed).unwrap();
    for (file, header, rows) in [
        ("agency", "agency_name,agency_url,agency_timezone", "Line,https://example.org,UTC".to_owned()),
        ("routes", "route_id,route_short_name,route_type", "L,L,3".to_owned()),
        ("calendar_dates", "service_id,date,exception_type", "daily,20260304,1".to_owned()),
        ("stops", "stop_id,stop_name,stop_lat,stop_lon", stops.collect()),
        ("trips", "trip_id,route_id,service_id", trips.collect()),
        ("stop_times", "trip_id,stop_id,stop_sequence,arrival_time,departure_time", calls.collect()),
    ] {
        fs::write(feed.join(format!("{file}.txt")), format!("{header}\n{rows}")).unwrap();
    }
    Node::start_in(
        dir,
        &["serve", "--no-rate-limits", "--gtfs", feed.to_str().unwrap(), "--clock-start", clock],
    )
}

/// Each bus with its trip, and how many metres past A it has come.
async fn report_along(node: &Node, manager: &Person, buses: [(&str, &str, f64); 2]) {
    let now = node.now().await;
    let reports = buses.map(|(vehicle_id, trip_id, along_m)| {
        [(60, along_m - 200.0), (0, along_m)].map(|(ago_s, along_m)| {
            let Point { lat, lon } = place('A').offset(along_m, 0.0);
            json!({ "vehicle_id": vehicle_id, "trip_id": trip_id, "lat": lat, "lon": lon, "at": now - TimeDelta::seconds(ago_s) })
        })
    });
    manager.post("/bus/positions", json!(reports.concat())).await;
}

fn request_at(stop: char) -> Value {
    json!({ "route_id": "L", "stop_id": stop, "location": place(stop) })
}

#[tokio::test]
async fn a_queue_at_a_branch_stop_is_a_surge_that_the_main_line_does_not_relieve() {
    let node = start_at("2026-03-04T11:01:00Z");
    let manager = node.staff("manager").await;
    manager.ok(Method::PUT, "/bus/vehicles/s1", json!({ "name": "Spare", "spare": true })).await;
    let riders = join_all((0..6).map(async |number| node.person(&format!("rider{number}")).await)).await;
    riders[0].post("/bus/requests", request_at('B')).await;
    join_all(riders[1..].iter().map(|rider| rider.post("/bus/requests", request_at('X')))).await;

    assert!(manager.first_notice("bus_surge").await["body"].as_str().unwrap().contains("Stop X"));
    let surge = manager.get("/bus/dashboard").await["routes"][0]["surge"].take();
    assert_eq!(
        json!([surge["stop_id"], surge["short"], surge["advice"]["vehicle_id"]]),
        json!(["X", 5, "s1"])
    );
    manager.post("/bus/dispatches", json!({ "route_id": "L", "stop_id": "X" })).await;
    assert_eq!(manager.get("/bus/dashboard").await["routes"][0]["surge"]["short"], 0);
}

#[tokio::test]
async fn a_rider_is_asked_about_a_timetabled_bus_though_another_on_the_route_is_tracked() {
    let node = start_at("2026-03-04T11:08:00Z");
    let (manager, ada) = (node.staff("manager").await, node.person("ada").await);
    let Point { lat, lon } = place('A');
    let waiting =
        json!([{ "vehicle_id": "seen", "route_id": "L", "lat": lat, "lon": lon, "at": node.now().await }]);
    manager.post("/bus/positions", waiting).await;
    assert_eq!(ada.post("/bus/requests", request_at('C')).await["eta"], "2026-03-04T11:10:00Z");

    let node = node.restarted_at("2026-03-04T11:11:00Z");
    ada.on(&node).first_notice("bus_boarding").await;
    assert_eq!(manager.on(&node).get("/bus/dashboard").await["vehicles"][0]["status"], "layover");

    let node = node.restarted_at("2026-03-04T11:15:00Z");
    ada.on(&node).get_when("/me/bus", |riding| riding["request"]["stage"] == "presumed_boarded").await;
    assert_eq!(manager.on(&node).get("/bus/dashboard").await["vehicles"][0]["status"], "silent");
}

#[tokio::test]
async fn riders_see_destinations_and_the_safety_phone_and_managers_see_crowding_bunching_and_whom_to_hold() {
    let node = start_at("2026-03-04T11:13:00Z");
    let (manager, ada) = (node.staff("manager").await, node.person("ada").await);
    assert_eq!(
        column(&ada.get("/bus/stops/B/routes/L/destinations").await["items"], "/id"),
        json!(["C", "D", "X", "Y"])
    );
    manager
        .ok(Method::PUT, "/bus/depot", json!({ "default_capacity": 50, "safety_phone": "+1 555 0100" }))
        .await;
    assert_eq!(ada.get("/me/bus").await["safety_phone"], "+1 555 0100");
    ada.post("/bus/feedback", json!({ "kind": "crowding", "load": "crowded", "route_id": "L" })).await;

    // The 11:00 bus is so late that the 11:10 has almost caught it up.
    report_along(&node, &manager, [("late", "ABCD660", 800.0), ("punctual", "ABCD670", 600.0)]).await;
    let dashboard = manager.get("/bus/dashboard").await;
    let buses = &dashboard["routes"][0]["directions"][0]["buses"];
    assert_eq!(
        json!([column(buses, "/spacing"), buses[1]["hold"]["stop_id"], dashboard["feedback"][0]["load"]]),
        json!([["normal", "bunched"], "B", "crowded"])
    );
}

#[tokio::test]
async fn a_missing_bus_shows_as_a_gap() {
    let node = start_with_headway(4, "2026-03-04T11:13:00Z");
    let manager = node.staff("manager").await;
    report_along(&node, &manager, [("11:00", "ABCD660", 2_600.0), ("11:08", "ABCD668", 600.0)]).await;
    let buses = manager.get("/bus/dashboard").await["routes"][0]["directions"][0]["buses"].take();
    assert_eq!(column(&buses, "/spacing"), json!(["normal", "gap"]));
}
