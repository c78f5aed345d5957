use std::fs;

use waymeet_domain::Point;
use waymeet_town::{CINEMA, HOME, OFFICE, SQUARE};

use crate::support::*;

async fn party_to(leader: &Person, destination: Point, arrive_by: Time) -> Party {
    Party::from(
        leader
            .post("/parties", json!({ "name": "Lunch", "destination": destination, "arrive_by": arrive_by }))
            .await,
    )
}

async fn planned(person: &Person, party: &Party) -> Value {
    eventually(async || person.get(&party.at("trip")).await["itinerary"].is_object()).await;
    person.get(&party.at("trip")).await
}

#[tokio::test]
async fn on_a_real_city_three_members_arrive_in_time_and_one_who_stays_home_is_reported_late() {
    let (database, dir) = (Database::new(), tempfile::TempDir::new().unwrap());
    let mut flags = Vec::new();
    for (flag, name) in [("--gtfs", "eptc-bus.gtfs.zip"), ("--osm", "porto-alegre.osm.pbf")] {
        let Some(bytes) = shared_file(&format!("cities/porto-alegre/{name}")) else { return };
        fs::write(dir.path().join(name), bytes).unwrap();
        flags.extend([flag.to_owned(), dir.path().join(name).display().to_string()]);
    }
    let node_at = |at: Time| {
        let clock = at.to_rfc3339();
        database
            .node_with(&flags.iter().map(String::as_str).chain(["--clock-start", &clock]).collect::<Vec<_>>())
    };
    let (mut now, arrive_by) = (time("2019-05-15T13:00:00-03:00"), time("2019-05-15T14:00:00-03:00"));
    let mut node = node_at(now);
    let districts = [
        ("moinhos", -30.0245, -51.2040, "transit"),
        ("menino", -30.0560, -51.2230, "bike"),
        ("partenon", -30.0590, -51.1830, "transit"),
        ("home", -30.0420, -51.1900, "transit"),
    ];
    let leader = node.person("leader").await;
    let party = party_to(&leader, Point { lat: -30.0277, lon: -51.2287 }, arrive_by).await;
    let mut members = Vec::new();
    for (name, lat, lon, mode) in districts {
        let member = node.person(name).await;
        member.ok(Method::PUT, "/me/travel/means", json!({ "modes": [mode] })).await;
        member.join(&party).await;
        member.report(Point { lat, lon }, node.now().await).await;
        let trip = planned(&member, &party).await;
        assert!(
            time_of(&trip["leave_by"]) > now && time_of(&trip["eta"]) <= arrive_by && trip["late"] == false,
            "{name}"
        );
        assert!(trip["itinerary"]["legs"].as_array().unwrap().iter().any(|leg| leg["mode"] == mode));
        members.push((member, trip["itinerary"].clone()));
    }
    let (at_home, _) = members.pop().unwrap();

    // The clock jumps by restarts. The planner is held back until the fixes of the time skipped are in.
    let pool = database.pool().await;
    let hold_planner_for = async |interval: &str| {
        let update = "UPDATE leases SET expires_at = now() + $1::interval WHERE name ~ '^planner(/|$)'";
        assert_ne!(sqlx::query(update).bind(interval).execute(&pool).await.unwrap().rows_affected(), 0);
    };
    while now < arrive_by {
        let until = now + TimeDelta::minutes(10);
        node.stop();
        hold_planner_for("1 hour").await;
        node = node_at(until);
        for (member, itinerary) in &members {
            member.on(&node).keep_to(itinerary, now + TimeDelta::minutes(1), until).await;
        }
        hold_planner_for("0").await;
        let leader = leader.on(&node);
        eventually(async || {
            let to_go = time_of(&leader.member(&party, &at_home).await["leave_by"]) - until;
            let is_reminded = !at_home.on(&node).notices("party_leave_soon").await.is_empty();
            to_go > TimeDelta::minutes(10) || is_reminded && to_go > -TimeDelta::minutes(3)
        })
        .await;
        now = until;
    }

    let leader = leader.on(&node);
    for (member, _) in &members {
        let shown = leader.member(&party, member).await;
        assert!(time_of(&shown["arrived_at"]) <= arrive_by && shown["late"] == false, "{shown}");
    }
    let shown = leader.member(&party, &at_home).await;
    assert!(
        shown["late"] == true && shown["has_left"] == false && time_of(&shown["eta"]) > arrive_by,
        "{shown}"
    );
    for person in members.iter().map(|(member, _)| member).chain([&leader]) {
        person.on(&node).first_notice("party_late").await;
        let told: Vec<_> = person
            .on(&node)
            .notices("party_late")
            .await
            .iter()
            .map(|notice| notice["title"].clone())
            .collect();
        assert_eq!(told, ["home has not left yet and will be late"]);
    }
    assert_eq!(at_home.on(&node).notices("party_leave_soon").await.len(), 1);
}

#[tokio::test]
async fn each_member_has_their_own_trip_and_a_paused_one_shows_nothing_of_it() {
    let node = Node::in_town(&[]);
    let (ada, ben) = (node.person("ada").await, node.person("ben").await);
    let party = party_to(&ada, SQUARE.point(), time(NOON) + TimeDelta::hours(1)).await;
    ben.ok(Method::PATCH, "/me", json!({ "home": HOME.point() })).await;
    ben.join(&party).await;
    let (mut watching, _) = ada.watch(&party.channel).await;
    let hidden = async || {
        let shown = ada.member(&party, &ben).await;
        json!([shown["leave_by"], shown["eta"], shown["late"], shown["route"]])
            == json!([null, null, null, []])
    };
    assert_eq!(planned(&ben, &party).await["start"]["source"], "home");
    assert!(hidden().await && ben.member(&party, &ben).await["leave_by"].is_string());

    ben.report(OFFICE.point(), node.now().await).await;
    let first = next_update(&mut watching, "trip").await["data"].take();
    assert_eq!(
        (&first["user_id"], &first["late"], &first["route"][1]["mode"]),
        (&json!(ben.id), &json!(false), &json!("transit"))
    );
    ben.ok(Method::PUT, &party.at("trip/means"), json!({ "modes": ["walk", "bike"] })).await;
    assert_eq!(next_update(&mut watching, "trip").await["data"]["route"][0]["mode"], "bike");
    let on_foot = ben.get(&party.at("trip/options")).await["itineraries"][1].take();
    ben.ok(Method::PUT, &party.at("trip"), json!({ "option": on_foot["option"] })).await;
    assert_eq!(next_update(&mut watching, "trip").await["data"]["leave_by"], on_foot["depart_at"]);

    let later = time(NOON) + TimeDelta::hours(2);
    ada.ok(Method::PATCH, &party.path, json!({ "destination": CINEMA.point(), "arrive_by": later })).await;
    assert_eq!(time_of(&next_update(&mut watching, "trip").await["data"]["eta"]), later);

    ada.report(HOME.point(), node.now().await).await;
    let fair = ada.get(&party.at("meeting-points")).await["places"][0].take();
    let direct = ada
        .post("/journeys/search", json!({ "from": OFFICE.point(), "to": HOME.point(), "modes": ["bike"] }))
        .await;
    let all_the_way =
        time_of(&direct["itineraries"][0]["arrive_at"]) - time_of(&direct["itineraries"][0]["depart_at"]);
    assert!(
        fair["trips"].as_array().unwrap().len() == 2
            && fair["longest_s"].as_i64().unwrap() < all_the_way.num_seconds(),
        "{fair}"
    );

    ben.pause(&party, true).await;
    next_update(&mut watching, "paused").await;
    assert_eq!(planned(&ben, &party).await["start"]["source"], "private");
    assert!(hidden().await);
    assert_eq!(ada.get(&party.at("meeting-points")).await, json!({ "places": [], "left_out": [ben.id] }));
    assert!(drain(&mut watching).await.iter().all(|message| message["data"]["user_id"] != ben.id));
}
