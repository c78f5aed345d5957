use waymeet_domain::{Language, Point};
use waymeet_feeds::FeedError;
use waymeet_feeds::city::FoundPlace;

use super::*;

fn signed_in(replay: &Replay, password: &str) -> Feed {
    feed(replay, "onemap", "onemap", json!({"email": Replay::EMAIL, "password": password}))
}

async fn search(feed: &Feed, text: &str) -> Result<Vec<FoundPlace>, FeedError> {
    let near = Point { lat: 45.464_211, lon: 9.191_383 };
    crate::sendable(feed.geocoder().unwrap().search(text, Some(near), Language::Italian, 5)).await
}

#[tokio::test]
async fn onemap_signs_in_once_and_again_when_its_token_expires() {
    let Some(replay) = Replay::recorded().await else { return };
    let feed = signed_in(&replay, Replay::PASSWORD);
    let house = search(&feed, "revenue").await.unwrap().remove(1);
    assert_eq!(
        (&*house.name, house.address.as_deref()),
        ("REVENUE HOUSE", Some("55 NEWTON ROAD, SINGAPORE 307987"))
    );
    assert_eq!(house.point, Point { lat: 1.319_666_822_116_67, lon: 103.842_105_076_401 });

    replay.serve(Replay::ONEMAP_SEARCH, Replay::recording("singapore/onemap-search-empty.json"));
    assert_eq!((search(&feed, "zz").await, replay.requests(Replay::ONEMAP_TOKEN).len()), (Ok(vec![]), 1));
    replay.expire_tokens();
    assert_eq!((search(&feed, "zz").await, replay.requests(Replay::ONEMAP_TOKEN).len()), (Ok(vec![]), 2));
}

#[tokio::test]
async fn a_wrong_password_is_not_tried_for_every_search() {
    let replay = Replay::start().await;
    let feed = signed_in(&replay, "wrong");
    for _ in 0..3 {
        assert_eq!(search(&feed, "revenue").await, Err(FeedError::RefusedKey));
    }
    assert_eq!(replay.requests("").len(), 1);
}

#[tokio::test]
async fn photon_names_an_address_by_its_street_and_learns_only_our_cell() {
    let replay = Replay::start().await;
    let house = json!({"geometry": {"coordinates": [9.19, 45.47]}, "properties": {"street": "Via Brera", "housenumber": "28", "city": "Milano"}});
    replay
        .serve(Replay::PHOTON, json!({"features": [{"properties": {"name": "Nowhere"}}, house]}).to_string());
    let found = search(&feed(&replay, "photon", "photon", json!({})), " brera & co ").await.unwrap();
    assert_eq!(
        found,
        [FoundPlace {
            name: "Via Brera 28".into(),
            address: Some("Milano".into()),
            point: Point { lat: 45.47, lon: 9.19 }
        }]
    );
    let request = &replay.requests("")[0];
    assert_eq!((request.parameter("q"), request.parameter("lat")), ("brera & co", "45.495"));
}

#[tokio::test]
async fn calls_past_the_limit_are_refused_without_being_made() {
    let replay = Replay::start().await;
    replay.serve(Replay::ONEMAP_SEARCH, r#"{"results": []}"#);
    let (feed, mut answered) = (keyed(&replay, "onemap"), 0);
    let refusal = loop {
        match search(&feed, "a").await {
            Ok(_) if answered < 250 => answered += 1,
            outcome => break outcome.unwrap_err(),
        }
    };
    assert!(matches!(refusal, FeedError::Quota { retry_after: Some(_) }) && answered >= 62);
    assert_eq!(replay.requests("").len(), answered);
}
