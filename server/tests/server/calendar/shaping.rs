//! What turns a day's plan, and the reminders that come of it.

use waymeet_town::{CAFE, CINEMA, OFFICE, PARK, live};

use super::*;

fn has_reason(option: &Value, side: &str, reason: &str) -> bool {
    option[side].as_array().unwrap().contains(&json!(reason))
}

fn option_by(trip: &Value, mode: &str) -> Value {
    let mut options = trip["alternatives"].as_array().unwrap().iter().chain([&trip["chosen"]]);
    options.find(|option| option["mode"] == mode).unwrap_or_else(|| panic!("no {mode} in {trip}")).clone()
}

#[tokio::test]
async fn travel_follows_the_primary_keeps_to_its_tag_and_stops_with_the_appointment_that_ends_the_day() {
    let node = Node::in_town(&[]);
    let ada = resident(&node, "ada").await;
    ada.ok(Method::PUT, "/me/tags", json!([{ "name": "Client", "modes": ["taxi"], "early_min": 20 }])).await;
    let work = ada.post("/appointments", visit("Work", "09:00", "12:00", OFFICE)).await;
    let client = json!({ "tag": "Client", "ends_day": true, "confirm": true });
    let pitch = ada.post("/appointments", with(visit("Pitch", "10:00", "11:00", PARK), client)).await;

    ada.post(&format!("{}/primary", path_of(&work)), Value::Null).await;
    assert_eq!(column(&ada.day().await["trips"], "/to/lat"), json!([OFFICE.point().lat, HOME.point().lat]));
    ada.post(&format!("{}/primary", path_of(&pitch)), Value::Null).await;
    let trips = ada.day().await["trips"].take();
    assert_eq!(
        json!([column(&trips, "/to/lat"), trips[0]["chosen"]["mode"], trips[0]["arrive_at"]]),
        json!([[PARK.point().lat], "taxi", at("09:40")])
    );
}

#[tokio::test]
async fn the_goal_picks_the_option_and_rain_work_and_baggage_count_against_the_bike() {
    let replay = Replay::start().await;
    replay.serve(Replay::OPEN_METEO, live::forecast(time(NOON), time(NOON), true).to_string());
    let node = Node::in_town_with(&[json!({ "kind": "open-meteo", "url": replay.url("open-meteo") })], &[]);
    let (ada, ben) = (resident(&node, "ada").await, resident(&node, "ben").await);
    let aim = async |person: &Person, goal| {
        let preferences =
            json!({ "modes": ["bike", "taxi"], "last_resorts": [], "vehicles": ["bike"], "goal": goal });
        person.ok(Method::PUT, "/me/plan-preferences", preferences).await;
    };
    let outing = |start: Time| json!({ "title": "Out", "start": start, "end": start + TimeDelta::minutes(5), "location": CAFE.point() });

    ada.post("/appointments", outing(time(NOON) + TimeDelta::minutes(50))).await;
    for (goal, mode, reason) in [("fastest", "taxi", "fastest"), ("lowest_co2", "bike", "lowest_co2")] {
        aim(&ada, goal).await;
        let chosen = ada.get(TODAY).await["trips"][0]["chosen"].take();
        assert!(chosen["mode"] == mode && has_reason(&chosen, "reasons_for", reason), "{chosen}");
    }

    aim(&ben, "fastest").await;
    let home = HOME.point();
    ben.get_when(&format!("/weather?lat={}&lon={}", home.lat, home.lon), |it| it["weather"].is_object())
        .await;
    let downpour = live::first_rain(time(NOON)) + TimeDelta::minutes(100);
    ben.post("/appointments", with(outing(downpour), json!({ "purpose": "work", "baggage": true }))).await;
    let against_bike =
        |day: &Value, reason| has_reason(&option_by(&day["trips"][0], "bike"), "reasons_against", reason);
    let day = ben.get_when(TODAY, |day| against_bike(day, "rain")).await;
    assert!(against_bike(&day, "work") && against_bike(&day, "baggage"), "{day}");
}

#[tokio::test]
async fn the_morning_brings_the_days_plan_and_a_missed_leave_by_the_ways_still_open() {
    let node = Node::in_town(&[]);
    let ada = resident(&node, "ada").await;
    ada.post("/appointments", visit("Work", "09:00", "12:00", OFFICE)).await;
    ada.post("/appointments", visit("Film", "15:00", "17:00", CINEMA)).await;

    let node = node.later_in_town(at("07:00"));
    let morning = ada.on(&node).first_notice("day_ahead").await["body"].take();
    assert!(morning.as_str().unwrap().starts_with("09:00 Work, 15:00 Film. First, leave "), "{morning}");

    let leave_by = time_of(&ada.on(&node).day().await["trips"][0]["leave_by"]);
    let node = node.later_in_town(leave_by - TimeDelta::minutes(1));
    ada.on(&node).report(HOME.point(), node.now().await).await;
    let node = node.later_in_town(leave_by + TimeDelta::minutes(6));
    let missed = ada.on(&node).first_notice("leave_by_missed").await;
    assert!(
        missed["title"] == "You have not left for Work" && missed["body"].as_str().unwrap().contains("taxi"),
        "{missed}"
    );
}

const TODAY: &str = "/agenda?from=2026-03-04&to=2026-03-04";

fn at_the_office(start: Time) -> Value {
    json!({ "title": "Work", "start": start, "end": start + TimeDelta::minutes(20), "location": OFFICE.point() })
}

#[tokio::test]
async fn a_late_bus_breaks_the_plan_and_the_notice_brings_a_new_one() {
    use waymeet_formats::gtfs_realtime::{FeedEntity, FeedMessage, Message, TripDescriptor, TripUpdate};

    let replay = Replay::start().await;
    let publish = |entities| replay.serve("trips.pb", FeedMessage::full(entities, 0).encode_to_vec());
    let node = Node::in_town_with(&[json!({ "kind": "gtfs-rt", "url": publish(vec![]), "every_s": 1 })], &[]);
    let ada = resident(&node, "ada").await;
    ada.ok(Method::PUT, "/me/plan-preferences", json!({ "modes": ["bus"], "last_resorts": [] })).await;
    ada.post("/appointments", at_the_office(time(NOON) + TimeDelta::minutes(90))).await;
    let first_bus = async || {
        let rides =
            column(&ada.get(TODAY).await["trips"][0]["chosen"]["itinerary"]["legs"], "/service/trip_id");
        rides.as_array().unwrap().iter().find_map(Value::as_str).unwrap().to_owned()
    };
    let planned = first_bus().await;

    let trip = TripDescriptor {
        trip_id: Some(planned.clone()),
        start_date: Some("20260304".into()),
        ..Default::default()
    };
    let late = TripUpdate { trip: Some(trip), delay: Some(2_400), ..Default::default() };
    publish(vec![FeedEntity { id: Some("late".into()), trip_update: Some(late), ..Default::default() }]);
    let notice = ada.first_notice("plan_broken").await;
    assert_eq!(notice["title"], "A delay changes your trip to Work");
    assert!(notice["body"].as_str().unwrap().starts_with("The new plan: "), "{notice}");
    assert_ne!(first_bus().await, planned);
}

#[tokio::test]
async fn a_forecast_of_rain_breaks_a_plan_to_cycle() {
    let node = Node::in_town(&[]);
    let ada = resident(&node, "ada").await;
    let preferences = json!({ "modes": ["bike", "bus"], "last_resorts": [], "vehicles": ["bike"] });
    ada.ok(Method::PUT, "/me/plan-preferences", preferences).await;
    ada.post("/appointments", at_the_office(live::first_rain(time(NOON)) + TimeDelta::minutes(100))).await;
    assert_eq!(ada.get(TODAY).await["trips"][0]["chosen"]["mode"], "bike");

    let replay = Replay::start().await;
    replay.serve(Replay::OPEN_METEO, live::forecast(time(NOON), time(NOON), true).to_string());
    configure_feeds(node.dir.path(), &[json!({ "kind": "open-meteo", "url": replay.url("open-meteo") })]);
    let node = node.later_in_town(time(NOON) + TimeDelta::minutes(10));
    let ada = ada.on(&node);
    assert_eq!(ada.first_notice("plan_broken").await["title"], "The weather changes your trip to Work");
    assert_eq!(ada.get(TODAY).await["trips"][0]["chosen"]["mode"], "bus");
}

#[tokio::test]
async fn suggestions_lean_to_what_was_picked_until_habits_are_switched_off() {
    let node = Node::in_town(&[]);
    let ada = resident(&node, "ada").await;
    let preferences = json!({ "modes": ["bike", "transit"], "last_resorts": [], "vehicles": ["bike"] });
    ada.ok(Method::PUT, "/me/plan-preferences", preferences).await;
    ada.ok(Method::PUT, "/me/habits", json!({ "on": true })).await;
    let weekly = with(visit("Work", "09:00", "12:00", OFFICE), json!({ "rule": "FREQ=WEEKLY;COUNT=2" }));
    ada.post("/appointments", weekly).await;
    let trip = ada.day().await["trips"][0].take();
    assert_eq!(trip["chosen"]["mode"], "transit");
    let choice = format!("/agenda/{DAY}/trips/{}/choice", trip["id"].as_str().unwrap());
    let (mut socket, _) = ada.watch("me").await;
    ada.ok(Method::PUT, &choice, json!({ "option": option_by(&trip, "bike")["id"] })).await;
    next_where(&mut socket, |update| update["data"]["plan"]["trips"][0]["chosen"]["mode"] == "bike").await;

    let node = node.later_in_town(at("12:00") + TimeDelta::days(1));
    let (ada, next_week) = (ada.on(&node), "/agenda?from=2026-03-12&to=2026-03-12");
    let day = ada.get_when(next_week, |day| day["trips"][0]["chosen"]["mode"] == "bike").await;
    assert!(has_reason(&day["trips"][0]["chosen"], "reasons_for", "habit"), "{day}");
    ada.ok(Method::PUT, "/me/habits", json!({ "on": false })).await;
    ada.get_when(next_week, |day| day["trips"][0]["chosen"]["mode"] == "transit").await;
}

#[tokio::test]
async fn a_mode_is_offered_only_within_its_distances_and_hours_and_a_shared_one_only_to_members() {
    let replay = Replay::start().await;
    for name in ["gbfs", "system_information", "vehicle_types", "station_information", "station_status"] {
        let document = live::gbfs(live::System::Bikes, &replay.url("bikes"), name, time(NOON)).unwrap();
        replay.serve(&format!("bikes/{name}.json"), document.to_string());
    }
    let node = Node::in_town_with(&[json!({ "kind": "gbfs", "url": replay.url("bikes/gbfs.json") })], &[]);
    let ada = resident(&node, "ada").await;
    let near = format!("/shared-vehicles?lat={}&lon={}&radius_m=5000", HOME.point().lat, HOME.point().lon);
    ada.get_when(&near, |list| list["items"][0]["is_dock"] == true).await;
    ada.post("/appointments", at_the_office(time(NOON) + TimeDelta::minutes(45))).await;
    let until_offered = async |mode: &str, more: Value, wanted: bool| {
        let preferences = json!({ "modes": ["shared_bike", "taxi", "transit"], "last_resorts": [] });
        ada.ok(Method::PUT, "/me/plan-preferences", with(preferences, more)).await;
        let is_offered = |trip: &Value| {
            trip["alternatives"]
                .as_array()
                .unwrap()
                .iter()
                .chain([&trip["chosen"]])
                .any(|it| it["mode"] == mode)
        };
        ada.get_when(TODAY, |day| is_offered(&day["trips"][0]) == wanted).await;
    };

    for (limit, wanted) in [
        (json!({ "max_m": 1_000 }), false),
        (json!({ "min_m": 1_000, "max_m": 20_000, "forbidden": [{ "from": "20:00", "to": "22:00" }] }), true),
        (json!({ "min_m": 20_000 }), false),
        (json!({}), true),
        (json!({ "forbidden": [{ "from": "11:00", "to": "14:00" }] }), false),
    ] {
        let limit = with(json!({ "mode": "taxi", "forbidden": [] }), limit);
        until_offered("taxi", json!({ "limits": [limit] }), wanted).await;
    }
    until_offered("shared_bike", json!({ "memberships": ["Wayford Wheels"] }), true).await;
    until_offered("shared_bike", json!({ "memberships": ["Wayford Scoot"] }), false).await;
}
