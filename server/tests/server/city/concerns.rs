use waymeet_domain::city::Cell;
use waymeet_town::{HOME, OFFICE, live};

use crate::support::*;

fn lines(option: &Value) -> Vec<Value> {
    let mut lines = column(&option["legs"], "/service/route_id");
    lines.as_array_mut().unwrap().drain(..).filter(Value::is_string).collect()
}

#[tokio::test]
async fn a_managers_concern_reroutes_the_rider_who_minds_it() {
    let node = Node::in_town(&[]);
    let (manager, ada, ben) =
        (node.staff("manager").await, node.person("ada").await, node.person("ben").await);
    let search = json!({ "from": HOME.point(), "to": OFFICE.point(), "modes": ["transit"], "depart_at": time(NOON) + TimeDelta::minutes(5) });
    let option = ada.options(search.clone()).await[0].take();
    assert_eq!(ada.take(&option).await["concerns"], json!([]));

    let line = lines(&option).remove(0);
    let new = json!({ "title": "Burst main", "message": "Long waits.", "trigger": { "kind": "alert", "route_ids": [line] } });
    let id = manager.post("/concerns", new).await["id"].take();
    let notice = ada.first_notice("journey_concern").await;
    assert!(
        notice["title"] == "Burst main" && notice["body"].as_str().unwrap().contains("To avoid it"),
        "{notice}"
    );
    assert_eq!(column(&ada.get("/me/journey").await["concerns"], "/id"), json!([id]));

    let others = ada.get("/me/journey/alternatives").await["itineraries"].take();
    assert!(
        others
            .as_array()
            .unwrap()
            .iter()
            .all(|other| !lines(other).contains(&line) && other["concerns"] == json!([]))
    );
    let taken = ada.take(&others[0]).await;
    assert!(taken["concerns"] == json!([]) && !lines(&taken["itinerary"]).contains(&line));

    assert_eq!(column(&ben.get("/concerns").await["items"], "/id"), json!([id, "crowding", "rain"]));
    let counts =
        async |person: &Person| person.options(search.clone()).await[0]["concerns"].as_array().unwrap().len();
    ben.ok(Method::PUT, "/me/concerns", json!({ "id": id, "on": false })).await;
    assert_eq!((counts(&ada).await, counts(&ben).await), (1, 0));
    manager.ok(Method::DELETE, &format!("/concerns/{}", id.as_str().unwrap()), Value::Null).await;
    assert_eq!((counts(&ada).await, ada.notices("journey_concern").await.len()), (0, 1));
}

#[tokio::test]
async fn rain_is_a_concern_and_a_warning_and_its_provider_learns_only_the_cell() {
    let replay = Replay::start().await;
    replay.serve(Replay::OPEN_METEO, live::forecast(time(NOON), time(NOON), true).to_string());
    let node = Node::in_town_with(&[json!({ "kind": "open-meteo", "url": replay.url("open-meteo") })], &[]);
    let ada = node.person("ada").await;
    let (home, office, downpour) =
        (HOME.point(), OFFICE.point(), live::first_rain(time(NOON)) + TimeDelta::minutes(100));
    for place in [home, office] {
        let forecast = ada.get(&format!("/weather?lat={}&lon={}", place.lat, place.lon)).await;
        assert_eq!(
            json!([forecast["weather"]["bad"], forecast["hours"][2]["sky"], forecast["freshness"]["stale"]]),
            json!([false, "rain", false])
        );
    }

    let by = async |mode, at: Time| {
        ada.options(json!({ "from": home, "to": office, "modes": [mode], "arrive_by": at })).await[0].take()
    };
    let (dry, wet) = (by("bike", time(NOON) + TimeDelta::hours(1)).await, by("bike", downpour).await);
    assert_eq!(
        json!([dry["concerns"], by("taxi", downpour).await["concerns"], column(&wet["concerns"], "/id")]),
        json!([[], [], ["rain"]])
    );
    assert_eq!(
        json!([dry["weather"]["bad"], wet["weather"]["bad"], wet["weather"]["rain_mm"]]),
        json!([false, true, 3.6])
    );
    ada.take(&wet).await;
    ada.post("/parties", json!({ "name": "Picnic", "destination": office, "arrive_by": downpour })).await;
    assert_eq!(ada.first_notice("party_weather").await["title"], "Bad weather for Picnic");
    ada.first_notice("journey_weather").await;
    assert_eq!(ada.notices("journey_concern").await.len(), 0, "she chose it knowing of the rain");

    let mut cells = Vec::from(
        [home, office]
            .map(|place| Cell::of(place).centre())
            .map(|centre| format!("{} {}", centre.lat, centre.lon)),
    );
    cells.dedup();
    let told = replay
        .requests("")
        .into_iter()
        .map(|seen| format!("{} {}", seen.parameter("latitude"), seen.parameter("longitude")));
    assert_eq!(told.collect::<Vec<_>>(), cells);
}

#[tokio::test]
async fn a_crowded_platform_is_a_concern_where_a_route_starts_changes_or_ends_and_not_where_it_passes() {
    let replay = Replay::start().await;
    let crowds = [("M2", "h"), ("M5", "m"), ("R2", "h")];
    let rows =
        crowds.map(|(station, level)| json!({ "Line": "NSL", "Station": station, "CrowdLevel": level }));
    replay.serve(Replay::LTA_CROWDING, json!({ "value": rows }).to_string());
    let lta = json!({ "kind": "lta", "url": replay.url("lta"), "key": Replay::KEY, "parts": ["crowding"] });
    let node = Node::in_town_with(&[lta], &[]);
    let ada = node.person("ada").await;
    let concerns = async |from: &str, to: &str, minutes| {
        let depart_at = time(NOON) + TimeDelta::minutes(minutes);
        let search = json!({ "from": { "stop_id": from }, "to": { "stop_id": to }, "modes": ["train"], "max_walk_m": 400, "depart_at": depart_at });
        let option = ada.options(search).await[0].take();
        json!([lines(&option), column(&option["concerns"], "/id")])
    };
    eventually(async || concerns("M2", "M4", 0).await == json!([["M"], ["crowding"]])).await;
    assert_eq!(concerns("M1", "M2", 0).await, json!([["M"], ["crowding"]]));
    assert_eq!(concerns("M5", "R3", 0).await, json!([["M", "R"], ["crowding"]]));
    assert_eq!(concerns("M1", "M5", 0).await, json!([["M"], []]));
    assert_eq!(concerns("M2", "M4", 120).await, json!([["M"], []]));
}
