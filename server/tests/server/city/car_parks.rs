use waymeet_town::{HOME, OFFICE};

use crate::support::*;

fn pick(thing: &Value, fields: &[&str]) -> Value {
    fields.iter().map(|field| thing[field].clone()).collect()
}

#[tokio::test]
async fn uras_and_ltas_car_parks_are_listed_once_nearest_first_with_costs_and_filters() {
    let Some(replay) = Replay::recorded().await else { return };
    let keyed = |kind: &str| json!({ "kind": kind, "url": replay.url(kind), "key": Replay::KEY });
    let node = Node::with_feeds(&[keyed("ura"), keyed("lta")], &["--holiday", "2024-02-12"]);
    let admin = node.staff("admin").await;
    let parts = |health: &Value| {
        health["feeds"]
            .as_array()
            .unwrap()
            .iter()
            .flat_map(|feed| feed["parts"].as_array().unwrap())
            .filter(|part| part["failures"] == 0)
            .count()
    };
    admin.get_when("/admin/feeds", |health| parts(health) == 5).await;

    let stay = "from=2024-02-05T08:00:00Z&to=2024-02-05T10:00:00Z";
    let near = async |more: &str| {
        admin.get(&format!("/car-parks?lat=1.283348&lon=103.840538&{stay}&{more}")).await["items"].take()
    };
    let all = near("radius_m=2000").await;
    assert_eq!(
        pick(&all[0], &["id", "name", "capacity", "stale"]),
        json!(["ura:P0048", "PEARL BANK OFF STREET", 19, false])
    );
    let numbers = |list: &Value, pointer| -> Vec<Option<f64>> {
        serde_json::from_value(column(list, pointer)).unwrap()
    };
    assert!(
        numbers(&all, "/distance_m").is_sorted()
            && numbers(&all, "/distance_m").last() <= Some(&Some(2000.0))
    );
    assert!(
        column(&all, "/id").to_string().contains("\"lta:") && numbers(&all, "/available").contains(&None)
    );
    let passing = |pointer, passes: fn(f64) -> bool| -> Value {
        let each = all.as_array().unwrap().iter().zip(numbers(&all, pointer));
        each.filter(|(_, number)| number.is_some_and(passes)).map(|(found, _)| found["id"].clone()).collect()
    };
    for (filter, expected) in [
        ("max_price=3", passing("/cost/amount", |price| price <= 3.0)),
        ("min_available=50", passing("/available", |lots| lots >= 50.0)),
    ] {
        assert!(expected[1].is_string());
        assert_eq!(column(&near(&format!("radius_m=2000&{filter}")).await, "/id"), expected);
    }
    for listed in all.as_array().unwrap().iter().step_by(5) {
        let alone = admin.get(&format!("/car-parks/{}?{stay}", listed["id"].as_str().unwrap())).await;
        assert_eq!(alone["cost"], listed["cost"], "{}", listed["id"]);
    }

    // Two Mondays, of which the second is the holiday.
    for (day, amount) in [("05", 3.6), ("12", 2.4)] {
        let path = format!("/car-parks/ura:A0006?from=2024-02-{day}T08:00:00Z&to=2024-02-{day}T10:00:00Z");
        assert_eq!(admin.get(&path).await["cost"], json!({ "amount": amount, "currency": "SGD" }));
    }
    assert_eq!(replay.requests(Replay::URA_TOKEN).len(), 1);
}

#[tokio::test]
async fn own_sites_are_imported_counted_by_sensors_watched_and_driven_to() {
    let node = Node::in_town(&[]);
    let (manager, ada) = (node.staff("manager").await, node.person("ada").await);
    let (yard, annex) = (OFFICE.point().offset(-150.0, 0.0), OFFICE.point().offset(-500.0, 0.0));
    let sheet = format!(
        "\u{feff}ID,Name,Latitude,Longitude,Capacity,Available,Rates,EV\nyard,Yard,{},{},20,1,2/hour,yes\nannex,,{},{},50,30,free,no\nlost,Lost,north,7,,,,\n",
        yard.lat, yard.lon, annex.lat, annex.lon
    );
    let options = "currency=EUR&time_zone=Europe/Rome";
    assert_eq!(
        manager.import_sites(&format!("{options}&replace=true"), &sheet).await.problem(),
        (422, "invalid", "line 4: lat")
    );
    let imported = manager.import_sites(options, &sheet).await.success().unwrap();
    assert!(imported["sites"] == 2 && imported["problems"][0].as_str().unwrap().starts_with("line 4"));
    assert_eq!(
        column(&manager.get("/car-park-sites").await["items"], "/id"),
        json!(["site:annex", "site:yard"])
    );

    let near = format!("/car-parks?lat={}&lon={}", yard.lat, yard.lon);
    let listed = ada.get(&near).await["items"].take();
    assert_eq!(
        pick(&listed[0], &["id", "available", "cost"]),
        json!(["site:yard", 1, { "amount": 2.0, "currency": "EUR" }])
    );
    assert!(listed[1]["id"].as_str().unwrap().starts_with("osm:") && listed[1]["available"].is_null());
    assert_eq!(
        column(&ada.get(&format!("{near}&ev_charging=true&min_available=1")).await["items"], "/id"),
        json!(["site:yard"])
    );
    let save = async |radius_m| {
        ada.call(Method::PUT, "/me/parking", json!({ "vehicle": "car", "radius_m": radius_m })).await
    };
    assert_eq!(save(0).await.problem(), (422, "invalid", "radius_m"));
    assert_eq!(save(800).await.body["preferences"]["radius_m"], 800.0);
    ada.ok(Method::PUT, "/me/parking/favourites/site:yard", Value::Null).await;
    let (mut map, _) = ada.watch(&format!("car-parks:{},{}", yard.lat, yard.lon)).await;

    let drive = ada
        .options(json!({ "from": HOME.point(), "to": OFFICE.point(), "modes": ["car"], "park": true }))
        .await[0]
        .take();
    assert_eq!(column(&drive["legs"], "/mode"), json!(["car", "walk"]));
    assert_eq!(drive["legs"][0]["parking"], json!({ "car_park_id": "site:yard", "available": 1 }));
    ada.take(&drive).await;

    let sensor = manager.device_like(json!({ "name": "Gate", "rights": ["create"] })).await;
    let sense = async |report: Value| {
        sensor.post(&node, "/api/v1/car-parks/site:yard/availability", report).await.status
    };
    assert_eq!((sense(json!({})).await, sense(json!({ "change": -1 })).await), (422, 204));
    assert_eq!(next_update(&mut map, "counts").await["data"]["car_parks"][0]["lots"][0]["available"], 0);
    assert_eq!(ada.first_notice("car_park_filled").await["title"], "Yard is full");
    ada.first_notice("journey_replanned").await;
    let leg = ada.get("/me/journey").await["itinerary"]["legs"][0].take();
    assert_eq!(json!([leg["parking"]["car_park_id"], leg["to"]["name"]]), json!(["site:annex", null]));

    sense(json!({ "available": 500 })).await;
    assert_eq!(ada.first_notice("car_park_freed").await["body"], "Free lots now: 20.");
    assert_eq!(ada.get("/car-parks/site:yard").await["stale"], false);

    let node = node.later_in_town(time(NOON) + TimeDelta::hours(1));
    let (manager, ada) = (manager.on(&node), ada.on(&node));
    let sense = async |report: Value| {
        sensor.post(&node, "/api/v1/car-parks/site:yard/availability", report).await.status
    };
    let silent = ada.get("/car-parks/site:yard").await;
    assert!(
        pick(&silent, &["available", "stale"]) == json!([20, true]) && silent["age_s"].as_i64() > Some(3_000),
        "{silent}"
    );
    sense(json!({ "change": 0 })).await;
    assert_eq!(pick(&ada.get("/car-parks/site:yard").await, &["available", "stale"]), json!([20, false]));
    manager.ok(Method::DELETE, "/car-parks/site:yard", Value::Null).await;
    assert_eq!(
        (sense(json!({ "change": 1 })).await, ada.get("/me/parking").await["favourites"].take()),
        (404, json!([]))
    );
}
