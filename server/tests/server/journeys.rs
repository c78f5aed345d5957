use std::{fs, path::Path, sync::Arc};

use tempfile::TempDir;

use crate::support::*;

/// One bus from the Market to the Château, leaving at this time every day of 2026.
pub fn write_feed(folder: &Path, leaves: &str) {
    fs::create_dir_all(folder).unwrap();
    let calendar = "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\nS,1,1,1,1,1,1,1,20260101,20261231";
    let times = format!(
        "trip_id,arrival_time,departure_time,stop_id,stop_sequence\nT,{leaves},{leaves},A,1\nT,09:00:00,09:00:00,B,2\nT,09:10:00,09:10:00,NOWHERE,3"
    );
    for (file, text) in [
        ("agency", "agency_name,agency_url,agency_timezone\nTown Buses,https://example.org,Europe/Rome"),
        ("stops", "stop_id,stop_name,stop_lat,stop_lon\nA,Market,45.0,7.0\nB,Château,45.1,7.0"),
        ("routes", "route_id,route_short_name,route_type\nR,12,3"),
        ("trips", "route_id,service_id,trip_id\nR,S,T"),
        ("calendar", calendar),
        ("stop_times", &times),
    ] {
        fs::write(folder.join(format!("{file}.txt")), text).unwrap();
    }
}

fn stop_to_stop(key: &str, at: &str) -> Value {
    json!({ "from": { "stop_id": "A" }, "to": { "stop_id": "B" }, key: at, "max_walk_m": 0 })
}

#[tokio::test]
async fn a_feed_answers_searches_boards_and_suggestions_and_is_swapped_when_it_changes() {
    let dir = Arc::new(TempDir::new().unwrap());
    let feed = dir.path().join("town");
    assert!(complaint(waymeet(dir.path()).args(["serve", "--gtfs", "town"])).contains("--gtfs"));
    write_feed(&feed, "08:30:00");
    let node = Node::start_in(dir, &["serve", "--gtfs", "town"]);
    assert!(node.log().contains("stop_times.txt line 4"), "{}", node.log());
    let ada = node.person("ada").await;
    let search = async |body| ada.call(Method::POST, "/journeys/search", body).await;

    let found =
        search(stop_to_stop("arrive_by", "2026-03-02T09:05:00+01:00")).await.body["itineraries"][0].clone();
    let leg = &found["legs"][0];
    let shown = json!([
        found["depart_at"],
        found["arrive_at"],
        found["fare"],
        leg["mode"],
        leg["service"]["short_name"],
        leg["to"]["name"]
    ]);
    assert_eq!(
        shown,
        json!(["2026-03-02T07:30:00Z", "2026-03-02T08:00:00Z", null, "transit", "12", "Château"])
    );
    let expired = search(stop_to_stop("depart_at", "2027-03-02T08:00:00Z")).await.body;
    assert!(
        expired["itineraries"] == json!([])
            && expired["reason"]["detail"].as_str().unwrap().contains("expired"),
        "{expired}"
    );
    assert_eq!(search(json!({ "from": { "stop_id": "Z" }, "to": { "stop_id": "B" } })).await.status, 404);
    assert_eq!(
        search(json!({ "from": { "lat": 45 }, "to": { "stop_id": "B" } })).await.problem(),
        (422, "invalid", "from")
    );
    let by_bike = search(
        json!({ "from": { "lat": 45, "lon": 7 }, "to": { "lat": 45.01, "lon": 7 }, "modes": ["bike"] }),
    )
    .await
    .body;
    assert_eq!(
        (&by_bike["itineraries"][0]["estimated"], &by_bike["itineraries"][0]["legs"][0]["mode"]),
        (&json!(true), &json!("bike"))
    );
    assert_eq!(ada.get("/places?q=chat").await["places"][0]["stop_id"], "B");

    let next_bus = async || {
        ada.get("/stops/A/departures?from=2026-03-02T00:00:00Z").await["departures"][0]["depart_at"].take()
    };
    fs::remove_file(feed.join("stops.txt")).unwrap();
    eventually(async || node.log().contains("keeping the timetables")).await;
    assert_eq!(next_bus().await, "2026-03-02T07:30:00Z");
    write_feed(&feed, "08:45:00");
    eventually(async || next_bus().await == "2026-03-02T07:45:00Z").await;
}

#[tokio::test]
async fn a_real_city_is_crossed_door_to_door_by_the_time_asked() {
    let dir = Arc::new(TempDir::new().unwrap());
    let files = ["eptc-bus.gtfs.zip", "trensurb-rail.gtfs.zip", "porto-alegre.osm.pbf"];
    for name in files {
        let Some(bytes) = shared_file(&format!("cities/porto-alegre/{name}")) else { return };
        fs::write(dir.path().join(name), bytes).unwrap();
    }
    let node = Node::start_in(dir, &["serve", "--gtfs", files[0], "--gtfs", files[1], "--osm", files[2]]);
    let arrive_by = time("2019-05-15T14:00:00-03:00");
    let search = json!({ "from": { "lat": -30.0277, "lon": -51.2287 }, "to": { "lat": -30.0590, "lon": -51.1730 }, "arrive_by": arrive_by, "modes": ["transit"] });
    let best = node.person("ada").await.post("/journeys/search", search).await["itineraries"][0].take();
    let [departs, arrives] = ["depart_at", "arrive_at"].map(|field| time(best[field].as_str().unwrap()));
    assert!(
        arrives <= arrive_by && departs > arrive_by - TimeDelta::minutes(70) && best["estimated"] == false,
        "{departs} to {arrives}"
    );
    let legs = best["legs"].as_array().unwrap();
    assert!(
        legs[0]["mode"] == "walk" && legs[1]["service"]["route_id"].as_str().unwrap().starts_with("eptc-bus"),
        "{}",
        legs[1]["service"]
    );
}
