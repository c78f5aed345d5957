//! Shared vehicles, and the providers that are asked for what the loaded city cannot answer.

use waymeet_standins::Failure;
use waymeet_town::{
    HOME, OFFICE,
    live::{System, gbfs},
};

use crate::support::*;

#[tokio::test]
async fn a_shared_bike_is_walked_to_ridden_and_returned_while_its_dock_has_one() {
    let replay = Replay::start().await;
    for name in ["gbfs", "system_information", "vehicle_types", "station_information", "station_status"] {
        let mut document = gbfs(System::Bikes, &replay.url("bikes"), name, time(NOON)).unwrap();
        document["ttl"] = 0.into();
        replay.serve(&format!("bikes/{name}.json"), document.to_string());
    }
    let node = Node::in_town_with(
        &[json!({ "kind": "gbfs", "url": replay.url("bikes/gbfs.json"), "every_s": 1 })],
        &[],
    );
    let ada = node.person("ada").await;
    let near = format!("/shared-vehicles?lat={}&lon={}&radius_m=5000", HOME.point().lat, HOME.point().lon);
    let docks = ada.get_when(&near, |list| list["items"][0]["is_dock"] == true).await["items"].take();

    let search = json!({ "from": HOME.point(), "to": OFFICE.point(), "modes": ["shared_bike"] });
    let legs = ada.options(search.clone()).await[0]["legs"].take();
    assert_eq!(column(&legs, "/mode"), json!(["walk", "bike", "walk"]));
    let dock = docks.as_array().unwrap().iter().find(|dock| dock["name"] == legs[1]["from"]["name"]).unwrap();
    assert_eq!(
        legs[1]["rental"],
        json!({ "operator": "Wayford Wheels", "url": dock["url"], "available": dock["bikes"] })
    );
    assert!(dock["url"].as_str().unwrap().contains("/dock/"));
    let later = json!({ "from": HOME.point(), "to": OFFICE.point(), "modes": ["shared_bike"], "depart_at": time(NOON) + TimeDelta::minutes(5) });
    assert_eq!(
        ada.take(&ada.options(later).await[0]).await["itinerary"]["legs"][1]["from"]["name"],
        dock["name"]
    );

    replay.edit("bikes/station_status.json", |status| {
        let mut stations = status["data"]["stations"].as_array_mut().unwrap().iter_mut();
        let station = stations
            .find(|it| dock["id"] == format!("gbfs:dock:{}", it["station_id"].as_str().unwrap()))
            .unwrap();
        station["num_bikes_available"] = 0.into();
        station["vehicle_types_available"][0]["count"] = 0.into();
    });
    eventually(async || ada.options(search.clone()).await[0]["legs"][1]["from"]["name"] != dock["name"])
        .await;
    assert_eq!(ada.first_notice("journey_replanned").await["title"], "Your route is disrupted");
    let ride = ada.get("/me/journey").await["itinerary"]["legs"][1].take();
    assert!(ride["rental"].is_object() && ride["from"]["name"] != dock["name"], "{ride}");
}

#[tokio::test]
async fn a_scooter_or_a_car_is_taken_to_the_door_and_one_that_someone_else_takes_brings_a_new_plan() {
    lose_a_parked_vehicle("scooter").await;
    lose_a_parked_vehicle("car").await;
}

async fn lose_a_parked_vehicle(form_factor: &str) {
    let replay = Replay::start().await;
    for name in ["gbfs", "system_information", "vehicle_types", "free_bike_status"] {
        let mut document = gbfs(System::Scooters, &replay.url("scooters"), name, time(NOON)).unwrap();
        document["ttl"] = 0.into();
        replay.serve(&format!("scooters/{name}.json"), document.to_string());
    }
    replay.edit("scooters/vehicle_types.json", |types| {
        types["data"]["vehicle_types"][0]["form_factor"] = form_factor.into()
    });
    let park = |places: &[(&str, f64)]| {
        let vehicle = |&(id, north_m): &(&str, f64)| {
            let point = HOME.point().offset(north_m, 0.0);
            json!({ "bike_id": id, "lat": point.lat, "lon": point.lon, "is_reserved": false, "is_disabled": false, "vehicle_type_id": "scooter", "rental_uris": { "web": format!("https://example.org/{id}") } })
        };
        replay.edit("scooters/free_bike_status.json", |status| {
            status["data"]["bikes"] = places.iter().map(vehicle).collect()
        });
    };
    park(&[("near", 150.0), ("far", -450.0)]);
    let node = Node::in_town_with(
        &[json!({ "kind": "gbfs", "url": replay.url("scooters/gbfs.json"), "every_s": 1 })],
        &[],
    );
    let ada = node.person("ada").await;
    let search = json!({ "from": HOME.point(), "to": OFFICE.point(), "modes": [format!("shared_{form_factor}")], "depart_at": time(NOON) + TimeDelta::minutes(5) });
    eventually(async || ada.options(search.clone()).await[0].is_object()).await;
    let legs = ada.take(&ada.options(search).await[0]).await["itinerary"]["legs"].take();
    assert_eq!(
        json!([column(&legs, "/mode"), legs[1]["rental"]["url"]]),
        json!([["walk", form_factor], "https://example.org/near"])
    );

    park(&[("far", -450.0)]);
    ada.get_when("/me/journey", |it| {
        it["itinerary"]["legs"][1]["rental"]["url"] == "https://example.org/far"
    })
    .await;
}

#[tokio::test]
async fn singapores_district_forecast_and_train_alerts_reach_the_weather_and_the_concerns() {
    let Some(replay) = Replay::recorded().await else { return };
    replay.edit(Replay::NEA, |answer| {
        answer["items"][0]["forecasts"][1]["forecast"] = "Thundery Showers".into()
    });
    let disruption = json!({ "Status": 2, "AffectedSegments": [{ "Line": "NSL", "Stations": "NS20,NS21" }] });
    replay.serve(Replay::LTA_TRAIN_ALERTS, json!({ "value": disruption }).to_string());
    let lta =
        json!({ "kind": "lta", "url": replay.url("lta"), "key": Replay::KEY, "parts": ["train-alerts"] });
    let nea = json!({ "kind": "nea", "url": replay.url("nea") });
    let node = Node::with_feeds(&[nea, lta], &["--clock-start", "2019-12-31T07:00:00+08:00"]);
    let ada = node.person("ada").await;
    let bedok =
        ada.get_when("/weather?lat=1.32&lon=103.925", |it| it["weather"].is_object()).await["weather"].take();
    assert_eq!(json!([bedok["sky"], bedok["bad"]]), json!(["thunderstorm", true]));
    ada.get_when("/concerns", |list| list["items"][0]["title"] == "NSL: train service disrupted").await;
}

#[tokio::test]
async fn onemap_and_lta_answer_for_singapore_with_no_local_data_and_failing_costs_only_their_part() {
    let Some(replay) = Replay::recorded().await else { return };
    let onemap = json!({ "kind": "onemap", "url": replay.url("onemap"), "email": Replay::EMAIL, "password": Replay::PASSWORD });
    let lta =
        json!({ "kind": "lta", "url": replay.url("lta"), "key": Replay::KEY, "parts": ["bus-arrivals"] });
    let node = Node::with_feeds(&[onemap, lta], &[]);
    let admin = node.staff("admin").await;
    let places = admin.get("/places?q=revenue").await["places"].take();
    assert!(column(&places, "/name").as_array().unwrap().contains(&json!("REVENUE HOUSE")), "{places}");
    let search = |modes: Value| json!({ "from": { "lat": 1.320_981, "lon": 103.844_15 }, "to": { "lat": 1.326_762, "lon": 103.8559 }, "modes": modes });
    let found = admin.post("/journeys/search", search(json!(["transit"]))).await;
    assert_eq!(
        json!([found["reason"], column(&found["itineraries"][0]["legs"], "/service/vehicle")]),
        json!([null, [null, "metro", "bus"]])
    );
    admin.take(&found["itineraries"][0]).await;

    let recorded: Value =
        serde_json::from_slice(&Replay::recording("singapore/lta-bus-arrival-v2.json")).unwrap();
    let stop = format!("/bus-arrivals/{}", recorded["BusStopCode"].as_str().unwrap());
    for _ in 0..2 {
        assert_eq!(
            column(&admin.get(&stop).await["lines"], "/line"),
            column(&recorded["Services"], "/ServiceNo")
        );
    }
    assert_eq!(replay.requests("lta").len(), 1);

    replay.fail("onemap", Failure::Html);
    assert_eq!(column(&admin.options(search(json!(["walk", "transit"]))).await, "/estimated"), json!([true]));
    let health = admin.get("/admin/feeds").await;
    assert_eq!(column(&health["feeds"][0]["parts"], "/failures"), json!([0, 1]), "{health}");
    assert!(
        !format!("{health}{}", node.log()).contains(Replay::PASSWORD)
            && !node.log().contains("stand-in-token")
    );
}

#[tokio::test]
async fn photon_is_asked_only_for_what_the_map_lacks_and_google_only_for_a_search_by_car() {
    let replay = Replay::start().await;
    let gallery = json!({ "geometry": { "coordinates": [9.19, 45.47] }, "properties": { "name": "Pinacoteca", "city": "Milano" } });
    replay.serve(Replay::PHOTON, json!({ "features": [gallery] }).to_string());
    replay.serve(
        Replay::GOOGLE_ROUTES,
        json!({ "routes": [{ "duration": "2700s", "distanceMeters": 9000 }] }).to_string(),
    );
    let google = json!({ "kind": "google-routes", "url": replay.url("google-routes"), "key": Replay::KEY });
    let node = Node::in_town_with(&[json!({ "kind": "photon", "url": replay.url("photon") }), google], &[]);
    let ada = node.person("ada").await;

    ada.get("/places?q=market").await;
    for typed in ["pinacoteca", "Pinacoteca"] {
        let places = ada.get(&format!("/places?q={typed}")).await["places"].take();
        assert_eq!(json!([places[0]["name"], places[0]["detail"]]), json!(["Pinacoteca", "Milano"]));
    }
    assert_eq!(replay.requests("photon").len(), 1);

    let minutes = async |mode| {
        let option =
            ada.options(json!({ "from": HOME.point(), "to": OFFICE.point(), "modes": [mode] })).await[0]
                .take();
        (time_of(&option["arrive_at"]) - time_of(&option["depart_at"])).num_minutes()
    };
    minutes("bike").await;
    assert_eq!((minutes("car").await, replay.requests("google").len()), (45, 1));
    replay.fail("google", Failure::Quota);
    assert!(minutes("car").await < 30);
}
