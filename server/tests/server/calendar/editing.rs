use super::*;

#[tokio::test]
async fn lunch_moves_for_one_meeting_and_is_shortened_for_another_only_once_confirmed() {
    let node = Node::start_with(&["serve", "--no-rate-limits", "--clock-start", NOON]);
    let ada = resident(&node, "ada").await;
    let lunch = |least| json!([{ "name": "Lunch", "from": "12:00", "to": "14:00", "preferred_min": 60, "minimum_min": least }]);
    assert_eq!(
        ada.call(Method::PUT, "/me/breaks", lunch(20)).await.problem(),
        (422, "invalid", "breaks[0].minimum_min")
    );
    ada.ok(Method::PUT, "/me/breaks", lunch(30)).await;
    let lunch_on = async |date| {
        let placed = ada.agenda(date, date).await["breaks"][0].take();
        (time_of(&placed["start"]), (time_of(&placed["end"]) - time_of(&placed["start"])).num_minutes())
    };
    assert_eq!(ada.post("/appointments", meeting("First", "12:00", "13:00")).await["warnings"], json!([]));
    assert_eq!(lunch_on(DAY).await, (at("13:00"), 60));

    let second = meeting("Second", "13:30", "14:30");
    let refused = ada.call(Method::POST, "/appointments", second.clone()).await;
    assert_eq!(refused.problem(), (409, "unconfirmed", ""));
    assert_eq!(
        json!([column(&refused.body["warnings"], "/code"), refused.body["warnings"][0]["length_s"]]),
        json!([["break_shortened"], 1800])
    );
    assert_eq!(lunch_on(DAY).await, (at("13:00"), 60));
    let confirmed = with(second, json!({ "confirm": true }));
    let saved = ada.post_once("second", "/appointments", &confirmed).await;
    assert_eq!((saved.status, &saved.body["warnings"]), (201, &refused.body["warnings"]));
    assert_eq!(ada.post_once("second", "/appointments", &confirmed).await.body, saved.body);
    assert_eq!((lunch_on(DAY).await, lunch_on("2026-03-06").await.1), ((at("13:00"), 30), 60));

    let third = ada.call(Method::POST, "/appointments", meeting("Third", "12:45", "13:20")).await;
    assert_eq!(column(&third.body["warnings"], "/code"), json!(["overlap", "break_lost"]));
    assert_eq!(third.body["warnings"][0]["by_s"], 900);
    // What the day already has is no reason to refuse an edit elsewhere in it.
    assert_eq!(ada.post("/appointments", meeting("Evening", "18:00", "19:00")).await["warnings"], json!([]));
    assert_eq!(
        ada.call(Method::GET, "/agenda?from=2026-01-01&to=2027-06-01", Value::Null).await.problem(),
        (422, "invalid", "to")
    );
    assert_eq!(ada.agenda("2026-01-01", "2026-12-31").await["breaks"].as_array().unwrap().len(), 365);
}

#[tokio::test]
async fn a_series_keeps_local_time_and_is_edited_in_parts_undone_and_never_overwritten() {
    let mut node = Node::start_with(&["serve", "--no-rate-limits", "--clock-start", NOON]);
    let ada = resident(&node, "ada").await;
    let (mut socket, _) = ada.watch("me").await;
    let weekly = json!({ "rule": "FREQ=WEEKLY;COUNT=5" });
    ada.post("/appointments", with(meeting("Choir", "18:00", "19:00"), weekly.clone())).await;
    next_update(&mut socket, "agenda").await;
    let month = async |person: &Person| person.agenda(DAY, "2026-04-30").await["appointments"].take();
    let all = month(&ada).await;
    assert_eq!([&all[3]["start"], &all[4]["start"]], ["2026-03-26T17:00:00Z", "2026-04-02T16:00:00Z"]);

    let edit = async |occurrence: &Value, more: Value| {
        let same = json!({ "title": occurrence["title"], "start": occurrence["start"], "end": occurrence["end"], "version": occurrence["version"] });
        ada.call(Method::PUT, &path_of(occurrence), with(with(same, weekly.clone()), more)).await
    };
    assert_eq!(edit(&all[1], json!({ "title": "Concert" })).await.body["version"], 2);
    assert_eq!(edit(&all[2], json!({ "title": "From a stale page" })).await.problem(), (409, "stale", ""));
    let later =
        edit(&month(&ada).await[3], json!({ "title": "Band", "scope": "later" })).await.success().unwrap();
    assert_ne!(later["id"], all[0]["appointment_id"]);
    assert_eq!(column(&month(&ada).await, "/title"), json!(["Choir", "Concert", "Choir", "Band", "Band"]));
    let hour_later = json!({ "start": "2026-03-19T19:00:00+01:00", "end": "2026-03-19T20:00:00+01:00", "scope": "series" });
    let third = month(&ada).await[2].take();
    edit(&third, with(hour_later, json!({ "rule": third["rule"] }))).await.success().unwrap();
    assert_eq!(time_of(&month(&ada).await[0]["start"]), at("19:00"));

    assert_eq!(
        column(&ada.get("/appointments?q=BAND").await["items"], "/appointment_id"),
        json!([later["id"]])
    );
    ada.post("/appointments/delete", json!([{ "id": later["id"], "version": later["version"] }])).await;
    assert_eq!(month(&ada).await.as_array().unwrap().len(), 3);
    let edits = ada.get("/calendar/edits").await["items"].take();
    assert_eq!(column(&edits, "/action"), json!(["delete", "change", "split", "change", "create"]));
    ada.post(&format!("/calendar/edits/{}/undo", edits[0]["id"]), Value::Null).await;
    let before = month(&ada).await;
    assert_eq!(before.as_array().unwrap().len(), 5);

    node = node.restarted();
    assert_eq!(month(&ada.on(&node)).await, before);
}

#[tokio::test]
async fn an_edit_far_into_a_series_is_checked_on_its_own_day_and_a_retry_gets_its_own_version() {
    let node = Node::start_with(&["serve", "--no-rate-limits", "--clock-start", NOON]);
    let ada = resident(&node, "ada").await;
    let daily = with(meeting("Stand-up", "15:00", "15:30"), json!({ "rule": "FREQ=DAILY" }));
    let first = ada.post_once("daily", "/appointments", &daily).await;
    let review = json!({ "title": "Review", "start": "2026-07-01T16:00:00Z", "end": "2026-07-01T17:00:00Z" });
    ada.post("/appointments", review.clone()).await;

    let far = ada.agenda("2026-07-01", "2026-07-01").await["appointments"][0].take();
    let moved = with(review, json!({ "title": "Stand-up", "version": far["version"] }));
    let refused = ada.call(Method::PUT, &path_of(&far), moved.clone()).await;
    assert_eq!(column(&refused.body["warnings"], "/code"), json!(["overlap"]));

    ada.ok(Method::PUT, &path_of(&far), with(moved, json!({ "confirm": true }))).await;
    assert_eq!(ada.post_once("daily", "/appointments", &daily).await.body, first.body);
}
