use crate::support::*;

/// Everything that each of these people can read.
async fn answers(node: &Node, people: &[Person]) -> Vec<Value> {
    let mut answers = Vec::new();
    for person in people.iter().map(|person| person.on(node)) {
        let track = "/me/track?from=2026-01-01T00:00:00Z&to=2026-02-01T00:00:00Z";
        for path in [
            "/me",
            "/me/devices",
            "/me/beacons",
            "/me/beacons/heard",
            "/me/locations",
            "/parties",
            "/me/notices",
            "/me/audit",
            "/me/sessions",
            "/reports",
            track,
        ] {
            answers.push(person.get(path).await);
        }
        for party in person.get("/parties").await["items"].as_array().unwrap() {
            answers.push(person.get(&format!("/parties/{}", party["id"].as_str().unwrap())).await);
        }
        answers.push(person.get("/me/stats?from=2026-01-01T00:00:00Z&to=2026-02-01T00:00:00Z").await);
    }
    answers
}

/// Seeded commands of every kind. Many are refused, as they would be in life.
async fn live_a_while(node: &Node, people: &[Person], parties: &mut Vec<Party>, random: &mut fastrand::Rng) {
    for _ in 0..200 {
        let (person, other) = (random.choice(people).unwrap().on(node), random.choice(people).unwrap());
        if parties.is_empty() || random.u8(..25) == 0 {
            parties.push(person.create_party(Utc::now() + TimeDelta::hours(1)).await);
        }
        let (party, minor) = (random.choice(&*parties).unwrap(), random.u16(..6));
        let (lat, lon) = (51.612 + random.f64() / 500.0, -2.954 - random.f64() / 500.0);
        let past = time("2026-01-10T00:00:00Z") + TimeDelta::minutes(random.i64(0..5_000));
        let walk = (0..30).map(|n| fix(lat + f64::from(n) / 2_000.0, lon, past + TimeDelta::seconds(30) * n));
        let (method, path, body) = match random.u8(..26) {
            0..=4 => (Method::POST, "/parties/join".into(), json!({ "pin": party.pin })),
            5..=10 => (Method::POST, "/me/locations".into(), json!([fix(lat, lon, Utc::now())])),
            11 | 12 => (Method::POST, "/me/locations".into(), walk.collect()),
            13 => (Method::PUT, party.at("sharing"), json!({ "paused": random.bool() })),
            14 => (Method::POST, party.at("map-pins"), json!({ "lat": lat, "lon": lon, "label": "Here" })),
            15 => (
                Method::POST,
                party.at(random.choice(["leave", "arrive", "arrive", "complete"]).unwrap()),
                Value::Null,
            ),
            16 => (Method::DELETE, party.at(&format!("members/{}", other.id)), Value::Null),
            17 => (Method::POST, party.at("leader"), json!({ "user_id": other.id })),
            18 => (Method::PATCH, party.path.clone(), json!({ "destination": { "lat": lat, "lon": lon } })),
            19 => (
                Method::POST,
                "/me/beacons".into(),
                json!({ "uuid": BEACON_UUID, "major": 1, "minor": minor }),
            ),
            20 | 21 => (Method::POST, "/pings".into(), json!([ping(minor, past)])),
            22 => (
                Method::PATCH,
                "/me".into(),
                json!({ "time_zone": random.choice(["Asia/Kathmandu", "America/Lima"]) }),
            ),
            23 => (Method::POST, "/me/notices/read".into(), json!({})),
            24 if random.u8(..3) == 0 => (Method::DELETE, "/me/locations".into(), Value::Null),
            24 => (Method::POST, "/reports".into(), json!({ "text": "Hm" })),
            _ => {
                person.device().await.post(node, "/api/v1/pings", ping(minor + 3, past)).await;
                continue;
            }
        };
        assert!(person.call(method, &path, body).await.status < 500);
    }
}

#[tokio::test]
async fn a_restart_from_snapshots_and_a_rebuild_from_nothing_give_the_live_answers() {
    let database = Database::new();
    let (mut node, witness) = (database.node(), database.node());
    let mut people = Vec::new();
    for name in ["ada", "ben", "cat", "dan", "eve"] {
        people.push(node.person(name).await);
    }
    let (mut parties, mut random) = (Vec::new(), fastrand::Rng::with_seed(2));
    // Each stop adds to the snapshot, and each start goes on from it. The witness only ever follows the log.
    for _ in 0..3 {
        live_a_while(&node, &people, &mut parties, &mut random).await;
        answers(&node, &people).await;
        node.stop();
        node = database.node();
    }
    let live = answers(&node, &people).await;
    let text = json!(live).to_string();
    for sign_of_life in [
        "history_erased",
        "\"read\":true",
        "\"trail\":[{",
        "\"arrived_at\":\"",
        "\"map_pins\":[{",
        "\"trips\":[{",
        "\"heard_at\"",
        "\"near_s\"",
    ] {
        assert!(text.contains(sign_of_life), "the scenario has no {sign_of_life}");
    }
    assert_eq!(answers(&witness, &people).await, live);
    drop(node);

    let pool = database.pool().await;
    let damage =
        "UPDATE snapshots SET parts = 'x'; UPDATE day_summaries SET summary = 'x'; DELETE FROM track_days";
    sqlx::raw_sql(damage).execute(&pool).await.unwrap();
    let output = database.run(&["rebuild"]);
    assert!(String::from_utf8_lossy(&output.stderr).contains("accounts and parties: 100%"));
    assert_eq!(answers(&database.node(), &people).await, live);
    assert_eq!(answers(&witness, &people).await, live);
}

#[tokio::test]
async fn emptying_the_read_models_under_a_running_node_loses_nobody() {
    let database = Database::new();
    let mut node = database.node();
    let ada = node.person("ada").await;
    // Her mail is out, so the next node has no cause to touch her account.
    eventually(async || node.metric("waymeet_log_commit_seconds_count").await == 2.0).await;
    node.stop();
    node = database.node();
    sqlx::query("TRUNCATE checkpoints, snapshots, track_days, day_summaries")
        .execute(&database.pool().await)
        .await
        .unwrap();
    node.stop();
    assert_eq!(ada.on(&database.node()).get("/me").await["username"], "ada");
}
