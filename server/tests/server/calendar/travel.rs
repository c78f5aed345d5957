//! The trips between appointments, their reminders, and the tickets for them.

use std::cell::Cell;

use futures_util::future::join_all;
use waymeet_domain::Point;
use waymeet_town::{CAFE, CINEMA, OFFICE, PARK};

use super::*;

#[tokio::test]
async fn a_week_is_planned_on_a_real_city() {
    let files = ["eptc-bus.gtfs.zip", "porto-alegre.osm.pbf"]
        .map(|name| shared_path(&format!("cities/porto-alegre/{name}")));
    let [Some(gtfs), Some(osm)] = files else { return };
    let node = Node::start_with(&[
        "serve",
        "--gtfs",
        &gtfs,
        "--osm",
        &osm,
        "--clock-start",
        "2019-05-12T20:00:00-03:00",
    ]);
    let ada = node.person("ada").await;
    let home = json!({ "lat": -30.0560, "lon": -51.2230 });
    ada.ok(Method::PATCH, "/me", json!({ "time_zone": "America/Sao_Paulo", "home": home })).await;
    let lunch =
        json!([{ "name": "Lunch", "from": "12:00", "to": "14:00", "preferred_min": 60, "minimum_min": 30 }]);
    ada.ok(Method::PUT, "/me/breaks", lunch).await;
    let places = [
        (13, -30.0277, -51.2287, "09:00", "11:00"),
        (13, -30.0245, -51.2040, "13:30", "15:00"),
        (14, -30.0590, -51.1830, "17:00", "18:00"),
    ];
    for ((day, lat, lon, start, end), rule) in
        places.into_iter().zip(["FREQ=DAILY;COUNT=5", "FREQ=DAILY;COUNT=5", "FREQ=DAILY;INTERVAL=2;COUNT=2"])
    {
        let [start, end] = [start, end].map(|clock| format!("2019-05-{day}T{clock}:00-03:00"));
        let new = json!({ "title": "Work", "start": start, "end": end, "location": { "lat": lat, "lon": lon }, "rule": rule });
        assert_eq!(ada.post("/appointments", new).await["warnings"], json!([]));
    }
    let week = ada.agenda("2019-05-13", "2019-05-19").await;
    let list = |name: &str| week[name].as_array().unwrap().iter();
    assert_eq!(
        [list("appointments").len(), list("trips").len(), list("breaks").len(), list("warnings").len()],
        [12, 17, 7, 0]
    );
    let span = |item: &Value, [start, end]: [&str; 2]| (time_of(&item[start]), time_of(&item[end]));
    let mut busy: Vec<_> =
        list("appointments").chain(list("breaks")).map(|item| span(item, ["start", "end"])).collect();
    busy.extend(list("trips").map(|trip| span(trip, ["leave_by", "arrive_at"])));
    busy.sort();
    assert!(busy.windows(2).all(|pair| pair[0].1 <= pair[1].0), "{busy:?}");
    assert!(list("trips").all(|trip| trip["chosen"]["itinerary"]["estimated"] == false
        && trip["chosen"]["reasons_for"] != json!([])));
    // The published extract has only the early afternoon's buses.
    assert!(list("trips").filter(|trip| trip["chosen"]["mode"] == "transit").count() >= 10);
}

#[tokio::test]
async fn an_edit_replans_only_its_day_and_a_pinned_option_or_a_bike_shapes_the_rest() {
    let node = Node::in_town(&[]);
    let ada = resident(&node, "ada").await;
    let preferences =
        json!({ "modes": ["walk", "transit", "bike"], "last_resorts": [], "vehicles": ["bike"] });
    ada.ok(Method::PUT, "/me/plan-preferences", preferences).await;
    ada.post("/appointments", json!({ "title": "Other day", "start": "2026-03-06T09:00:00Z", "end": "2026-03-06T10:00:00Z", "location": PARK.point() })).await;
    let (mut socket, _) = ada.watch("me").await;
    let work = ada.post("/appointments", visit("Work", "09:00", "12:00", OFFICE)).await;
    ada.post("/appointments", visit("Film", "15:00", "17:00", CINEMA)).await;
    let pushed = drain(&mut socket).await.into_iter().filter(|update| update["kind"] == "day_plan");
    assert_eq!(column(&pushed.collect(), "/data/date"), json!([DAY, DAY]));

    let too_far = ada.call(Method::POST, "/appointments", visit("Dash", "12:02", "12:30", PARK)).await;
    let warning = &too_far.body["warnings"][0];
    assert!(warning["code"] == "unreachable" && warning["by_s"].as_i64().unwrap() > 300, "{warning}");

    let choice = format!("/agenda/{DAY}/trips/{}/choice", work["id"].as_str().unwrap());
    for (mode, takes_bike_home) in [("bike", true), ("transit", false)] {
        let trip = ada.day().await["trips"][0].take();
        let mut options = trip["alternatives"].as_array().unwrap().iter().chain([&trip["chosen"]]);
        let option = &options.find(|option| option["mode"] == mode).unwrap()["id"];
        ada.ok(Method::PUT, &choice, json!({ "option": option, "pinned": true })).await;
        let trips = ada.day().await["trips"].take();
        assert_eq!(json!([trips[0]["pick"], trips[0]["chosen"]["mode"]]), json!(["pinned", mode]));
        assert_eq!(trips[2]["chosen"]["mode"] == "bike", takes_bike_home);
    }
    let journey = ada.post(&choice.replace("choice", "start"), Value::Null).await;
    assert_eq!(journey["itinerary"]["arrive_at"], ada.day().await["trips"][0]["arrive_at"]);
}

#[tokio::test]
async fn reminders_come_once_from_the_real_position_and_a_strike_brings_a_new_plan() {
    let node = Node::in_town(&[]);
    let (ada, ben, noon) = (resident(&node, "ada").await, resident(&node, "ben").await, time(NOON));
    let soon = |minutes, place: Corner| {
        let start = noon + TimeDelta::minutes(minutes);
        json!({ "title": "Coffee", "start": start, "end": start + TimeDelta::hours(1), "location": place.point(), "confirm": true })
    };
    ada.report(OFFICE.point(), node.now().await).await;
    ada.post("/appointments", soon(20, CAFE)).await;
    let trip = ada.agenda("2026-03-04", "2026-03-04").await["trips"][0].take();
    assert_eq!(
        json!([trip["from"]["is_real_position"], trip["from"]["lat"]]),
        json!([true, OFFICE.point().lat])
    );
    assert!(ada.first_notice("time_to_leave").await["body"].as_str().unwrap().starts_with("Go to Coffee "));
    ada.ok(
        Method::PUT,
        "/me/breaks",
        json!([{ "name": "Rest", "from": "12:00", "to": "12:05", "preferred_min": 5, "minimum_min": 1 }]),
    )
    .await;
    assert_eq!(ada.first_notice("break_starting").await["title"], "Time for Rest");

    ben.post("/appointments", soon(120, OFFICE)).await;
    let modes = async || column(&ben.agenda("2026-03-04", "2026-03-04").await["trips"], "/chosen/mode");
    assert_eq!(modes().await[0], "transit");
    node.grant("ada", "manager");
    ada.post(
        "/concerns",
        json!({ "title": "Strike", "message": "All day.", "trigger": { "kind": "strike" } }),
    )
    .await;
    assert_eq!(ben.first_notice("plan_broken").await["title"], "A strike changes your trip to Coffee");
    assert_eq!(modes().await[0], "taxi");

    let (id, node) = (ada.id.clone(), node.restarted());
    let ada = ada.on(&node);
    ada.post("/appointments", meeting("Tomorrow", "09:00", "10:00")).await;
    ada.ok(Method::DELETE, "/me/locations", Value::Null).await;
    let export = ada.get("/me/export").await.to_string();
    assert!(export.contains(&id) && !export.contains("\"is_real_position\":true"));
    assert_eq!(ada.notices("time_to_leave").await.len(), 1);
}

#[tokio::test]
async fn someone_who_floods_the_planner_is_refused_holds_nobody_up_and_is_reminded_from_their_stored_plan() {
    let node = Node::in_town(&[]);
    let (ada, ben) = (resident(&node, "ada").await, resident(&node, "ben").await);
    ada.ok(Method::PUT, "/me/plan-preferences", json!({ "modes": ["taxi"], "last_resorts": [] })).await;
    let coffee = |start: Time| json!({ "title": "Coffee", "start": start, "end": start + TimeDelta::hours(1), "location": CAFE.point() });
    let start = time(NOON) + TimeDelta::hours(2);
    let path = path_of(&ada.post("/appointments", coffee(start)).await);
    let leave_by = time_of(&ada.agenda("2026-03-04", "2026-03-04").await["trips"][0]["leave_by"]);
    let soon_to_leave = node.now().await + TimeDelta::minutes(10) + TimeDelta::seconds(5);
    ada.ok(Method::PUT, &path, with(coffee(start - (leave_by - soon_to_leave)), json!({ "version": 1 })))
        .await;

    let refusals = Cell::new(0);
    let flood = join_all((0..48).map(async |_| {
        loop {
            if ada.call(Method::GET, "/agenda?from=2026-03-01&to=2027-01-01", Value::Null).await.status == 429
            {
                refusals.set(refusals.get() + 1);
                tokio::time::sleep(std::time::Duration::from_millis(100)).await;
            }
        }
    }));
    let meanwhile = async {
        eventually(async || refusals.get() > 0).await;
        ben.post("/appointments", visit("Work", "09:00", "17:00", OFFICE)).await;
        ada.first_notice("time_to_leave").await;
        eventually(async || node.log().contains("go by its stored plans")).await;
    };
    tokio::select! {
        _ = flood => {}
        () = meanwhile => {}
    }
}

#[tokio::test]
async fn a_later_day_is_planned_again_when_its_timetable_changes() {
    let node = Node::in_town(&[]);
    let (manager, ada) = (node.staff("manager").await, resident(&node, "ada").await);
    ada.ok(Method::PUT, "/me/plan-preferences", json!({ "modes": ["bus"], "last_resorts": [] })).await;
    let work = json!({ "title": "Work", "start": "2026-03-10T09:00:00Z", "end": "2026-03-10T10:00:00Z", "location": OFFICE.point() });
    ada.post("/appointments", work).await;
    let agenda = "/agenda?from=2026-03-10&to=2026-03-10";
    let rides =
        |day: &Value| column(&day["trips"][0]["chosen"]["itinerary"]["legs"], "/service/trip_id").to_string();
    assert!(rides(&ada.get(agenda).await).contains("\"21-0-"));

    let plan = manager
        .post(
            "/bus/plans",
            json!({ "kind": "class", "fleet": 20, "route_ids": ["21"], "longest_headway_s": 300 }),
        )
        .await;
    let publish = format!("/bus/plans/{}/publish", plan["id"].as_str().unwrap());
    manager.post(&publish, json!({ "first_day": "2026-03-09", "last_day": "2026-03-31" })).await;
    ada.get_when(agenda, |day| rides(day).contains("\"class-21-")).await;
}

#[tokio::test]
async fn the_cheapest_tickets_are_advised_and_once_bought_make_rides_free() {
    let node = Node::in_town(&[]);
    let ada = resident(&node, "ada").await;
    node.grant("ada", "manager");
    let agencies = ada.get("/ticket-catalogue").await["agencies"].take();
    let operator = ada
        .post(
            "/ticket-operators",
            json!({ "name": "Town", "agencies": agencies, "checkout_url": "https://shop.example" }),
        )
        .await;
    for (name, amount, days) in [("Day", 3, 1), ("Week", 9, 7)] {
        let (price, validity) =
            (json!({ "amount": amount, "currency": "EUR" }), json!({ "kind": "days", "days": days }));
        ada.post(
            "/ticket-types",
            json!({ "operator_id": operator["id"], "name": name, "price": price, "validity": validity }),
        )
        .await;
    }
    ada.post(
        "/appointments",
        with(visit("Work", "09:00", "17:00", OFFICE), json!({ "rule": "FREQ=DAILY;COUNT=5" })),
    )
    .await;
    let advice = async |to| ada.get(&format!("/me/ticket-advice?from={DAY}&to={to}")).await["buy"].take();
    assert_eq!(column(&advice(DAY).await, "/name"), json!(["Day"]));
    let week = advice("2026-03-11").await;
    assert_eq!(
        json!([column(&week, "/name"), week[0]["checkout_url"]]),
        json!([["Week"], "https://shop.example/"])
    );

    let stay = format!(
        "/me/ticket-advice?from=2026-04-01&to=2026-04-02&operator_id={}",
        operator["id"].as_str().unwrap()
    );
    assert_eq!(column(&ada.get(&stay).await["buy"], "/name"), json!(["Day", "Day"]));

    let bought = |reference| json!({ "ticket_type_id": week[0]["ticket_type_id"], "starts_at": NOON, "reference": reference });
    assert_eq!(
        ada.call(Method::POST, "/me/tickets", bought("4111 1111 1111 1111")).await.problem(),
        (422, "invalid", "reference")
    );
    ada.post("/me/tickets", bought("W-17")).await;
    eventually(async || column(&ada.day().await["trips"], "/chosen/cost/amount") == json!([0.0, 0.0])).await;
    assert_eq!(advice("2026-03-09").await, json!([]));

    let carnet = json!({ "name": "Ten", "price": { "amount": 12, "currency": "EUR" }, "validity": { "kind": "rides", "count": 10 } });
    let carnet = ada.post("/me/tickets", json!({ "terms": carnet })).await["id"].take();
    assert_eq!(
        ada.post(&format!("/me/tickets/{}/rides", carnet.as_str().unwrap()), Value::Null).await["rides_left"],
        9
    );

    let validity = json!({ "kind": "season", "first_day": "2026-01-01", "last_day": "2026-03-05" });
    ada.post("/me/tickets", json!({ "terms": { "name": "Winter", "price": { "amount": 90, "currency": "EUR" }, "validity": validity } })).await;
    assert_eq!(ada.first_notice("ticket_expiring").await["title"], "Winter is about to expire");
}

#[tokio::test]
async fn a_trip_away_puts_travel_in_the_calendar_and_its_lodging_stands_in_for_home() {
    let node = Node::start_with(&["serve", "--no-rate-limits", "--clock-start", NOON]);
    let (ada, far) = (resident(&node, "ada").await, HOME.point().offset(400_000.0, 0.0));
    let Point { lat, lon } = far.offset(900.0, 0.0);
    let forum = json!({ "title": "Forum", "start": "2026-03-10T09:00:00+01:00", "end": "2026-03-10T17:00:00+01:00", "location": far, "confirm": true });
    let offer =
        format!("/calendar/trip-offers/{}", ada.post("/appointments", forum).await["id"].as_str().unwrap());
    assert!(
        column(&ada.get("/calendar/trip-offers").await["items"][0]["ways"], "/by")
            .to_string()
            .contains("train")
    );
    let outward = json!({ "by": "train", "depart_at": "2026-03-09T15:00:00+01:00" });
    ada.post(&offer, json!({ "outward": outward, "back": { "by": "train" }, "lodging": { "name": "Hotel", "lat": lat, "lon": lon } })).await;
    let days = ada.agenda("2026-03-09", "2026-03-11").await;
    assert_eq!(
        column(&days["appointments"], "/title"),
        json!(["Outward journey", "Lodging", "Forum", "Return journey"])
    );
    let mut trips = days["trips"].as_array().unwrap().iter();
    assert_eq!(trips.find(|trip| trip["date"] == "2026-03-10").unwrap()["from"]["name"], "Hotel");
    assert_eq!(ada.get("/calendar/trip-offers").await["items"], json!([]));

    let taken = ada.get("/calendar/edits").await["items"][0]["id"].take();
    ada.post(&format!("/calendar/edits/{taken}/undo"), Value::Null).await;
    assert_eq!(
        column(&ada.agenda("2026-03-09", "2026-03-11").await["appointments"], "/title"),
        json!(["Forum"])
    );
}

#[tokio::test]
async fn habits_are_kept_only_once_switched_on_and_reported_on_monday() {
    let database = Database::new();
    let mut node = database.node_with(&["--clock-start", NOON]);
    let (ada, ben) = (resident(&node, "ada").await, resident(&node, "ben").await);
    ada.ok(Method::PUT, "/me/habits", json!({ "on": true })).await;
    for person in [&ada, &ben] {
        person.post("/appointments", visit("Work", "09:00", "17:00", OFFICE)).await;
    }
    node.stop();
    node = database.node_with(&["--clock-start", "2026-03-05T22:00:00Z"]);
    let arriving = [(HOME, "08:55"), (HOME, "09:02"), (CAFE, "09:07"), (OFFICE, "09:10"), (OFFICE, "09:15")];
    let fixes = arriving.map(|(place, clock)| fix(place.point().lat, place.point().lon, at(clock)));
    ada.on(&node).post("/me/locations", json!(fixes)).await;
    node.stop();
    node = database.node_with(&["--clock-start", "2026-03-06T12:00:00Z"]);
    eventually(async || ada.on(&node).get("/me/habits").await["week"]["trips"] == 2).await;
    let week = ada.on(&node).get("/me/habits").await["week"].take();
    assert_eq!(json!([week["late"], week["median_late_s"]]), json!([1, 600]));
    assert_eq!(ben.on(&node).get("/me/habits").await["week"]["trips"], 0);
    node.stop();
    node = database.node_with(&["--clock-start", "2026-03-09T09:00:00Z"]);
    assert_eq!(ada.on(&node).first_notice("weekly_report").await["link"], "/habits?week=2026-03-02");
}
