use waymeet_domain::Point;

use crate::support::*;

const HOME: Point = Point { lat: 51.5, lon: -3.0 };

fn fix_at(point: Point, at: Time) -> Value {
    fix(point.lat, point.lon, at)
}

/// 3 km north at 1.5 m/s.
fn walk(start: Time) -> Vec<Value> {
    (0..=200)
        .map(|n| fix_at(HOME.offset(15.0 * f64::from(n), 0.0), start + TimeDelta::seconds(10) * n))
        .collect()
}

fn distance(stats: &Value) -> f64 {
    stats["distance_m"].as_f64().unwrap()
}

fn length_m(points: impl Iterator<Item = Point>) -> f64 {
    points.collect::<Vec<_>>().windows(2).map(|pair| pair[0].distance_m(pair[1])).sum()
}

#[tokio::test]
async fn recorded_tracks_import_to_the_right_distance_and_map() {
    let node = Node::start();
    // The drive has 32 points that repeat the time of the one before.
    for (name, fixes, duplicates, skipped) in [
        ("bike-wahoo", 1_101, 0, 0),
        ("car-leipzig", 232, 32, 0),
        ("walk-cerknica", 296, 0, 0),
        ("hike-partly-untimed", 513, 0, 358),
    ] {
        let Some(file) = shared_file(&format!("tracks/{name}.gpx")) else { return };
        let person = node.person(name).await;
        let imported = person.import(file).await.body;
        assert_eq!(
            ["accepted", "duplicates", "skipped"].map(|count| &imported[count]),
            [fixes, duplicates, skipped],
            "{name}"
        );

        let raw = person.fixes().await;
        let raw_m = length_m(
            raw.iter()
                .map(|fix| Point { lat: fix["lat"].as_f64().unwrap(), lon: fix["lon"].as_f64().unwrap() }),
        );
        let stats = person.all_stats().await;
        assert!(
            stats["fixes"] == fixes && (distance(&stats) / raw_m - 1.0).abs() < 0.05,
            "{name}: {} of {raw_m} m",
            distance(&stats)
        );

        println!("{name}: {} m of {raw_m:.0} m", distance(&stats));
        let from = time(raw[0]["at"].as_str().unwrap());
        let track = person.get(&format!("/me/track?from={from:?}&to={:?}", from + TimeDelta::days(2))).await;
        let lines: Vec<Vec<[f64; 2]>> = serde_json::from_value(track["lines"].clone()).unwrap();
        let drawn_m: f64 =
            lines.iter().map(|line| length_m(line.iter().map(|&[lon, lat]| Point { lat, lon }))).sum();
        assert!((drawn_m / raw_m - 1.0).abs() < 0.1, "{name}: {drawn_m} of {raw_m} m drawn");
    }
}

#[tokio::test]
async fn a_still_day_with_drift_and_a_wild_fix_stays_under_100_m() {
    let node = Node::start();
    let ada = node.person("ada").await;
    let (start, mut random) = (time("2026-03-01T00:00:00Z"), fastrand::Rng::with_seed(1));
    let mut drift = || (random.f64() - 0.5) * 60.0;
    let mut day: Vec<_> = (0..2_880)
        .map(|n| fix_at(HOME.offset(drift(), drift()), start + TimeDelta::seconds(30) * n))
        .collect();
    day.push(fix(48.0, 2.0, start + TimeDelta::seconds(40_001)));
    ada.post("/me/locations", json!(day)).await;
    let stats = ada.all_stats().await;
    assert!(distance(&stats) < 100.0, "{}", distance(&stats));
    assert_eq!(
        (&stats["fixes"], &stats["trips"], stats["places"].as_array().unwrap().len()),
        (&json!(2_881), &json!([]), 1)
    );
}

#[tokio::test]
async fn a_backlog_sent_late_newest_first_and_twice_gives_the_same_stats() {
    let node = Node::start();
    let (orderly, muddled) = (node.person("ada").await, node.person("ben").await);
    // Across midnight, so that the late half changes a day that is already summarised.
    let fixes = walk(time("2026-02-28T23:45:00Z"));
    orderly.post("/me/locations", json!(fixes)).await;
    let backwards: Vec<_> = fixes.into_iter().rev().collect();
    for (round, part) in backwards.chunks(45).chain(backwards.chunks(70)).enumerate() {
        muddled.post("/me/locations", json!(part)).await;
        muddled.all_stats().await;
        if round == 1 {
            eventually(async || node.metric("waymeet_projection_lag").await == 0.0).await;
        }
    }
    let stats = orderly.all_stats().await;
    assert_eq!(muddled.all_stats().await, stats);
    assert!(
        (distance(&stats) - 3_000.0).abs() < 30.0 && stats["trips"].as_array().unwrap().len() == 1,
        "{stats}"
    );
}

#[tokio::test]
async fn days_and_hours_are_in_the_users_time_zone_and_a_range_is_exact() {
    let node = Node::start();
    let ada = node.person("ada").await;
    ada.post("/me/locations", json!(walk(time("2026-03-01T18:00:00Z")))).await;
    ada.ok(Method::PATCH, "/me", json!({ "time_zone": "Asia/Kathmandu" })).await;
    // 23:45 to 00:18 there.
    let stats = ada.all_stats().await;
    let days: Vec<_> = stats["days"]
        .as_array()
        .unwrap()
        .iter()
        .map(|day| (day["date"].as_str().unwrap(), &day["fixes"]))
        .collect();
    assert_eq!(days, [("2026-03-01", &json!(90)), ("2026-03-02", &json!(111))]);
    assert_eq!((&stats["hours"][23]["fixes"], &stats["hours"][0]["fixes"]), (&json!(90), &json!(111)));

    let part = ada.get("/me/stats?from=2026-03-01T18:00:05Z&to=2026-03-01T18:01:00Z").await;
    assert_eq!(part["fixes"], 5);
    let reversed = ada
        .call(Method::GET, "/me/stats?from=2026-03-02T00:00:00Z&to=2026-03-01T00:00:00Z", Value::Null)
        .await;
    assert_eq!(reversed.problem(), (422, "invalid", "to"));
}

#[tokio::test]
async fn todays_stats_are_pushed_as_fixes_and_pings_arrive() {
    let node = Node::start_with(&["serve", "--clock-start", "2026-03-01T12:00:00Z"]);
    let ada = node.person("ada").await;
    let beacon = ada.register_beacon(1).await;
    let (mut socket, _) = ada.watch("me").await;
    assert_eq!(next_update(&mut socket, "stats").await["data"]["fixes"], 0);

    let start = time("2026-03-01T09:00:00Z");
    ada.post("/me/locations", json!(walk(start))).await;
    // Half an hour with two minutes missing.
    let pings = (0..=30)
        .filter(|minute| ![7, 20].contains(minute))
        .map(|minute| ping(1, start + TimeDelta::minutes(minute)));
    ada.post("/pings", pings.collect()).await;
    let pushed =
        next_where(&mut socket, |message| message["kind"] == "stats" && message["data"]["pings"] == 29).await
            ["data"]
            .clone();
    assert_eq!(pushed, ada.get("/me/stats").await);
    assert!((distance(&pushed) - 3_000.0).abs() < 30.0 && pushed["moving_s"] == 2_000, "{pushed}");
    let near = &pushed["beacons"][0];
    assert_eq!(
        (&near["id"], &near["expected_pings"], &near["near_s"]),
        (&beacon["id"], &json!(31), &json!(1_800))
    );

    ada.ok(
        Method::PATCH,
        &format!("/me/beacons/{}", beacon["id"].as_str().unwrap()),
        json!({ "name": "Keys" }),
    )
    .await;
    next_where(&mut socket, |message| {
        message["kind"] == "stats" && message["data"]["beacons"][0]["name"] == "Keys"
    })
    .await;
}
