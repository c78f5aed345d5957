//! What a rider does with the planner: places, filters, tiles, and the journey that they are on.

use waymeet_town::{CAFE, HOME, OFFICE};

use crate::support::*;

async fn search(person: &Person, more: Value) -> Value {
    let mut search = json!({ "from": HOME.point(), "to": OFFICE.point(), "modes": ["transit"] });
    search.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    person.post("/journeys/search", search).await
}

async fn set_off(person: &Person, more: Value) -> Value {
    let option = search(person, more).await["itineraries"][0].take();
    person
        .post("/me/journey", json!({ "option": option["option"], "destination_name": "Foundry Works" }))
        .await;
    option
}

#[tokio::test]
async fn options_are_filtered_and_sorted_and_the_town_has_a_basemap() {
    let node = Node::in_town(&[]);
    let ada = node.person("ada").await;
    let column = async |more, field: &str| {
        let found = search(&ada, more).await;
        found["itineraries"]
            .as_array()
            .unwrap()
            .iter()
            .map(|option| option.pointer(field).and_then(Value::as_f64))
            .collect::<Vec<_>>()
    };
    let modes = json!(["transit", "bike", "taxi"]);
    let fares = column(json!({ "modes": modes, "sort": "fare" }), "/fare/amount").await;
    assert_eq!((fares[0], fares[1], fares.last()), (Some(0.0), Some(1.7), Some(&None)));
    assert!(column(json!({ "modes": modes, "sort": "co2" }), "/co2_g").await.is_sorted());
    assert_eq!(column(json!({ "modes": modes, "max_fare": 1 }), "/fare/amount").await, [Some(0.0)]);
    assert_eq!(search(&ada, json!({ "max_co2_g": 0 })).await["reason"]["code"], "filtered_out");
    let by_bus = search(&ada, json!({ "modes": ["bus"] })).await["itineraries"][0]["legs"].take();
    assert!(
        by_bus
            .as_array()
            .unwrap()
            .iter()
            .all(|leg| leg["mode"] == "walk" || leg["service"]["vehicle"] == "bus")
    );

    let round_the_corner = json!({ "to": HOME.point().offset(300.0, 0.0), "modes": ["walk", "transit"] });
    let short = search(&ada, round_the_corner).await;
    assert_eq!(crate::support::column(&short["itineraries"], "/legs/0/mode"), json!(["walk"]));
    assert_eq!(short["reason"]["code"], "walking_is_better");

    let near =
        ada.get(&format!("/stops?lat={}&lon={}&radius_m=500", HOME.point().lat, HOME.point().lon)).await;
    let board = ada.get(&format!("/stops/{}/departures", near["items"][0]["id"].as_str().unwrap())).await;
    assert_eq!(
        (&board["stop"]["name"], board["departures"].as_array().unwrap().len()),
        (&near["items"][0]["name"], 30)
    );

    let tiles = node.fetch("/api/v1/config").await.body["city"]["basemap"]["tiles"].take();
    let tile = async |zxy| node.fetch(&tiles.as_str().unwrap().replace("{z}/{x}/{y}", zxy)).await;
    assert!(tile("15/17083/11778").await.body.as_str().unwrap().contains("Market Square"));
    assert_eq!(
        (tile("15/0/0").await.status, tile("99/0/0").await.status, tile("1/x/0").await.status),
        (204, 204, 404)
    );
}

#[tokio::test]
async fn a_journey_is_followed_to_its_end_and_shared_until_the_link_is_revoked() {
    let node = Node::in_town(&[]);
    let (ada, ben) = (node.person("ada").await, node.person("ben").await);
    let (mut socket, _) = ada.watch("me").await;
    let option = set_off(&ada, json!({})).await;
    assert_eq!(next_update(&mut socket, "journey").await["data"]["progress"]["stage"], "not_started");
    let stolen = ben.call(Method::POST, "/me/journey", json!({ "option": option["option"] })).await;
    assert_eq!(stolen.problem(), (422, "invalid", "option"));

    let url = ada.post("/me/journey/link", json!({})).await["url"].take();
    // Fixes from the future would be dated by their arrival.
    let node = node.later_in_town(time_of(&option["arrive_at"]));
    let ada = ada.on(&node);
    let follower = node.api.with_token(url.as_str().unwrap().split_once("/follow#").unwrap().1);
    let ride = option["legs"].as_array().unwrap().iter().find(|leg| leg["mode"] == "transit").unwrap();
    let first_call = time_of(&ride["intermediate_stops"][0]["arrive_at"]);
    ada.keep_to(&option, time_of(&option["depart_at"]), time_of(&ride["depart_at"])).await;
    ada.report(serde_json::from_value(ride["intermediate_stops"][0]["stop"].clone()).unwrap(), first_call)
        .await;
    let seen = follower.get("/shared-journey").await.unwrap();
    let progress = &seen["progress"];
    assert_eq!(json!([seen["username"], progress["stage"], progress["stop"]]), json!(["ada", "riding", 1]));
    assert!((time_of(&progress["eta"]) - time_of(&option["arrive_at"])).abs() < TimeDelta::minutes(1));
    ada.ok(Method::DELETE, "/me/journey/link", Value::Null).await;
    assert!(follower.get("/shared-journey").await.unwrap_err().has_code("bad_link"));

    ada.keep_to(&option, first_call + TimeDelta::seconds(40), time_of(&option["arrive_at"])).await;
    assert_eq!(ada.first_notice("journey_arrived").await["body"], "You have reached Foundry Works.");
    let get_off = ada.notices("journey_get_off").await;
    assert_eq!(get_off[0]["title"], format!("Get off at {}", ride["to"]["name"].as_str().unwrap()));
    assert_eq!(ada.get("/me/journey").await["progress"]["stage"], "arrived");
}

#[tokio::test]
async fn a_missed_connection_replans() {
    let node = Node::in_town(&[]);
    let ada = node.person("ada").await;
    let option = set_off(&ada, json!({ "depart_at": time(NOON) - TimeDelta::minutes(20) })).await;
    ada.report(position(&option, time_of(&option["legs"][0]["arrive_at"])), time(NOON)).await;
    assert_eq!(ada.first_notice("journey_replanned").await["title"], "You missed a connection");
    let journey = ada.get("/me/journey").await;
    assert!(
        time_of(&journey["itinerary"]["depart_at"]) >= time(NOON)
            && journey["replanned"]["found_a_way"] == true
    );
}

#[tokio::test]
async fn places_outlast_a_restart_and_erased_history_takes_journeys_with_it() {
    let mut node = Node::in_town(&[]);
    let ada = node.person("ada").await;
    let cafe = json!({ "name": "Café Méridien", "lat": CAFE.point().lat, "lon": CAFE.point().lon });
    ada.post("/me/places", json!({ "label": "Coffee", "place": cafe })).await;
    ada.post("/me/recent-journeys", json!({ "to": cafe })).await;
    set_off(&ada, json!({})).await;
    let before = (ada.get("/me/travel").await, ada.get("/me/journey").await);
    assert!(ada.get("/me/export").await["events"].to_string().contains("journey.started"));

    node = node.restarted();
    assert!(node.log().contains("\"from_cache\":true"), "{}", node.log());
    let ada = ada.on(&node);
    assert_eq!((ada.get("/me/travel").await, ada.get("/me/journey").await), before);

    ada.ok(Method::DELETE, "/me/locations", Value::Null).await;
    let travel = ada.get("/me/travel").await;
    assert_eq!((&travel["recent"], &travel["places"]), (&json!([]), &before.0["places"]));
    assert_eq!(ada.call(Method::GET, "/me/journey", Value::Null).await.status, 404);
    assert!(!ada.get("/me/export").await["events"].to_string().contains("journey.started"));
}
