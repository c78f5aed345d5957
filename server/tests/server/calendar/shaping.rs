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
    let today = "/agenda?from=2026-03-04&to=2026-03-04";
    let outing = |start: Time| json!({ "title": "Out", "start": start, "end": start + TimeDelta::minutes(5), "location": CAFE.point() });

    ada.post("/appointments", outing(time(NOON) + TimeDelta::minutes(50))).await;
    for (goal, mode, reason) in [("fastest", "taxi", "fastest"), ("lowest_co2", "bike", "lowest_co2")] {
        aim(&ada, goal).await;
        let chosen = ada.get(today).await["trips"][0]["chosen"].take();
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
    let day = ben.get_when(today, |day| against_bike(day, "rain")).await;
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
