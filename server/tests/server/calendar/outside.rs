//! Files, subscriptions and the published feed.

use waymeet_standins::Failure;
use waymeet_town::{CAFE, OFFICE};

use super::*;

fn calendar(events: &[(&str, &str, &str)]) -> String {
    let event = |(uid, hour, more): &(&str, &str, &str)| {
        format!(
            "BEGIN:VEVENT\r\nUID:{uid}\r\nSUMMARY:{uid}\r\nDTSTART:20260305T{hour}0000\r\nDURATION:PT1H\r\n{more}\r\nEND:VEVENT\r\n"
        )
    };
    format!(
        "BEGIN:VCALENDAR\r\nVERSION:2.0\r\n{}END:VCALENDAR\r\n",
        events.iter().map(event).collect::<String>()
    )
}

#[tokio::test]
async fn an_import_updates_reports_what_is_broken_and_asks_about_unsure_places() {
    let node = Node::in_town(&[]);
    let ada = resident(&node, "ada").await;
    let events = [
        ("coffee", "09", "LOCATION:cafe meridien"),
        ("clash", "09", ""),
        ("lost", "15", "LOCATION:Zxqv"),
        ("broken", "xx", ""),
    ];
    let imported = ada.import_calendar(calendar(&events)).await.success().unwrap();
    assert_eq!(
        json!([imported["created"], imported["skipped"], imported["problems"][0]["title"]]),
        json!([3, 1, "broken"])
    );
    let again = ada.import_calendar(calendar(&[events[0], ("clash", "11", "")])).await.body;
    assert_eq!(json!([again["created"], again["updated"], again["unchanged"]]), json!([0, 1, 1]));
    assert_eq!(ada.import_calendar("<html></html>").await.problem(), (400, "malformed", ""));

    eventually(async || ada.get("/calendar").await["place_questions"][0]["name"] == "Zxqv").await;
    let cafe = serde_json::from_value(ada.day().await["appointments"][0]["location"].take()).unwrap();
    assert!(CAFE.point().distance_m(cafe) < 100.0);
    assert_eq!(column(&ada.day().await["trips"], "/to/name"), json!(["cafe meridien", null]));
    ada.ok(Method::PUT, "/calendar/places", json!({ "name": "Zxqv", "location": OFFICE.point() })).await;
    assert_eq!(column(&ada.day().await["trips"], "/to/name"), json!(["cafe meridien", "Zxqv", null]));

    ada.import_calendar(calendar(&[("endless", "00", "RRULE:FREQ=SECONDLY")])).await;
    assert!(ada.agenda(DAY, "2027-03-04").await["appointments"].as_array().unwrap().len() <= 20_000);
}

#[tokio::test]
async fn a_real_calendar_is_imported_once_however_often_it_is_sent() {
    let Some(file) = shared_file("ical/google-large-anonymised.ics") else { return };
    let node = Node::start();
    let ada = resident(&node, "ada").await;
    let first = ada.import_calendar(file.clone()).await.success().unwrap();
    let year = ada.agenda("2024-01-01", "2024-12-31").await["appointments"].take();
    assert!(first["skipped"] == 0 && year.as_array().unwrap().len() > 500, "{first}");
    let second = ada.import_calendar(file).await.body;
    assert_eq!(
        json!([second["created"], second["updated"], second["unchanged"]]),
        json!([0, 0, first["created"]])
    );
    assert_eq!(ada.agenda("2024-01-01", "2024-12-31").await["appointments"], year);
}

#[tokio::test]
async fn a_subscription_follows_its_calendar_but_never_to_an_internal_address() {
    let (trusted, internal) = (Replay::start().await, Replay::start().await);
    let node = Node::in_town(&["--calendar-origin", &trusted.url("")]);
    let ada = resident(&node, "ada").await;
    let hidden = internal.serve("secret.ics", calendar(&[("secret", "08", "")]));
    let subscribe =
        async |url: &str| ada.call(Method::POST, "/calendar/subscriptions", json!({ "url": url })).await;
    assert_eq!(subscribe(&hidden).await.problem(), (422, "invalid", "url"));

    let subscribed = subscribe(&trusted.serve("team.ics", calendar(&[("one", "09", ""), ("two", "10", "")])))
        .await
        .success()
        .unwrap();
    let path = format!("/calendar/subscriptions/{}", subscribed["id"].as_str().unwrap());
    let refresh = async || ada.post(&format!("{path}/refresh"), Value::Null).await;
    let titles = async || column(&ada.day().await["appointments"], "/title");
    trusted.serve("team.ics", calendar(&[("two", "10", ""), ("three", "11", "")]));
    assert_eq!(
        (refresh().await["import"]["removed"].take(), titles().await),
        (json!(1), json!(["two", "three"]))
    );
    for failure in [Failure::Html, Failure::RedirectTo(hidden)] {
        trusted.fail("team", failure);
        assert!(refresh().await["problem"].is_string());
        assert_eq!(titles().await, json!(["two", "three"]));
    }
    assert!(internal.requests("").is_empty());
    ada.ok(Method::DELETE, &path, Value::Null).await;
    assert_eq!(titles().await, json!([]));
}

#[tokio::test]
async fn the_published_feed_has_trips_with_directions_until_it_is_revoked() {
    let node = Node::in_town(&[]);
    let (ada, ben) = (resident(&node, "ada").await, resident(&node, "ben").await);
    ada.post("/appointments", visit("Review; part 1", "09:00", "10:00", OFFICE)).await;
    let publish = async || {
        ada.post("/calendar/feed", Value::Null).await["url"].as_str().unwrap().replace(node.api.origin(), "")
    };
    let (old, path) = (publish().await, publish().await);
    let feed = node.fetch(&path).await.body.as_str().unwrap().to_owned();
    let unfolded = feed.replace("\r\n ", "");
    assert!(
        unfolded.contains("SUMMARY:Travel: Review\\; part 1")
            && unfolded.contains("arrive_by=2026-03-05T08%3A00%3A00Z"),
        "{feed}"
    );
    assert_eq!(ben.import_calendar(feed).await.body["skipped"], 0);
    assert!(ben.day().await["appointments"].to_string().contains("Review; part 1"));

    assert_eq!(node.fetch(&old).await.status, 404);
    ada.ok(Method::DELETE, "/calendar/feed", Value::Null).await;
    assert_eq!(node.fetch(&path).await.status, 404);
}
