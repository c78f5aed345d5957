//! Nothing here makes a call.

use super::*;

#[test]
fn a_wrong_setting_is_named() {
    let url = "http://localhost/feed";
    for (table, advice) in [
        (json!({"kind": "gtfs"}), "feed \"gtfs\": kind must be one of gtfs-rt, gbfs,"),
        (json!({"kind": "gbfs", "name": "bikes"}), "feed \"bikes\": url is missing"),
        (json!({"kind": "gbfs", "url": "bikes.json"}), "url must be an address"),
        (
            json!({"kind": "gbfs", "url": url, "every": 5}),
            "every is not a setting of gbfs, which takes name,",
        ),
        (json!({"kind": "gbfs", "url": url, "parts": []}), "parts is not a setting of gbfs"),
        (json!({"kind": "gbfs", "url": url, "every_s": 0}), "every_s must be from 1 to"),
        (json!({"kind": "gbfs", "url": url, "name": "a/b"}), "name must be 1 to 40 letters"),
        (json!({"kind": "gbfs", "url": url, "key": "k"}), "key needs key_header"),
        (json!({"kind": "ura", "url": url}), "key is missing"),
        (json!({"kind": "ura", "url": url, "key": "a\nb"}), "key must be one line"),
        (json!({"kind": "ura", "url": "http://ura.example", "key": "k"}), "url must be https"),
        (
            json!({"kind": "lta", "url": url, "key": "k", "parts": ["buses"]}),
            "parts must list some of train-alerts,",
        ),
        (json!({"kind": "onemap", "url": url, "email": "a@example.org"}), "give either email and password"),
        (json!({"kind": "car-park-csv", "url": url, "time_zone": "Rome"}), "time_zone must be a name"),
    ] {
        let error = Feed::new(&settings(table)).err().unwrap().to_string();
        assert!(error.contains(advice), "{error}");
    }
}

#[test]
fn debug_output_holds_no_secret() {
    let table = json!({"kind": "onemap", "url": "http://localhost/?k=hush", "key": "hush", "password": "hush", "token": "hush"});
    let shown = format!("{:?}", settings(table));
    assert_eq!(
        shown,
        r#"FeedSettings { kind: "onemap", name: "onemap", given: ["token", "url", "key", "password"] }"#
    );
}
