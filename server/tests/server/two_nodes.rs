use futures_util::future::join_all;

use crate::support::*;

#[tokio::test(flavor = "multi_thread")]
async fn nodes_that_start_together_on_an_empty_database_agree_on_racing_writers() {
    let database = Database::new();
    let nodes = std::thread::scope(|scope| {
        [(); 2].map(|()| scope.spawn(|| database.node())).map(|start| start.join().unwrap())
    });

    let same_name = nodes
        .iter()
        .cycle()
        .take(6)
        .enumerate()
        .map(async |(n, node)| node.api.sign_up("ada", &format!("{n}@example.org"), PASSWORD).await);
    let mut winners: Vec<_> = join_all(same_name).await.into_iter().flatten().collect();
    assert_eq!(winners.len(), 1);
    let ada = winners.pop().map(|(api, id)| Person { api, id }).unwrap();

    let party = ada.create_party(Utc::now() + TimeDelta::hours(1)).await;
    let joins = nodes
        .iter()
        .cycle()
        .take(12)
        .enumerate()
        .map(async |(n, node)| node.person(&format!("guest{n}")).await.join(&party).await);
    join_all(joins).await;

    let start = time("2026-01-01T00:00:00Z");
    let overlapping = |from: i64| {
        (from..from + 100).map(|n| fix(1.0, 2.0, start + TimeDelta::seconds(n))).collect::<Value>()
    };
    let uploads = nodes
        .iter()
        .cycle()
        .zip(0..20)
        .map(async |(node, n)| ada.on(node).post("/me/locations", overlapping(n * 10)).await);
    let accepted: u64 =
        join_all(uploads).await.iter().map(|stored| stored["accepted"].as_u64().unwrap()).sum();
    assert_eq!(accepted, 290);

    for node in &nodes {
        assert_eq!(node.fetch("/readyz").await.status, 200);
        assert_eq!(ada.on(node).get(&party.path).await["members"].as_array().unwrap().len(), 13);
        assert_eq!(ada.on(node).fixes().await.len(), 290);
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn a_retry_counts_once_on_any_node() {
    let database = Database::new();
    let nodes = [database.node(), database.node()];
    let ada = nodes[0].person("ada").await;
    let new_party = json!({ "name": "Once", "destination": { "lat": 1, "lon": 2 }, "arrive_by": Utc::now() });
    let batch = json!([fix(1.0, 2.0, Utc::now())]);
    for (key, path, body) in [
        ("a", "/parties", &new_party),
        ("b", "/me/devices", &json!({ "name": "Once" })),
        ("c", "/me/locations", &batch),
    ] {
        let tries = join_all(
            nodes.iter().cycle().take(6).map(async |node| ada.on(node).post_once(key, path, body).await),
        )
        .await;
        let answer = |reply: &Reply| {
            (reply.status, reply.body.clone(), reply.header("waymeet-position").map(str::to_owned))
        };
        assert!(
            tries[0].status < 300 && tries.iter().all(|reply| answer(reply) == answer(&tries[0])),
            "{tries:?}"
        );
        assert_eq!(ada.get(path).await["items"].as_array().unwrap().len(), 1);
    }
    assert_eq!(
        ada.post_once("a", "/me/devices", &json!({ "name": "Other" })).await.problem(),
        (422, "idempotency_key_reused", "")
    );
    assert_eq!(nodes[0].person("ben").await.post_once("a", "/parties", &new_party).await.status, 201);

    // A fix is the same fix by its time, whatever else differs and whichever way it comes.
    let mut socket = ada.on(&nodes[1]).api.socket().await.unwrap();
    socket
        .ask(json!({ "type": "location", "id": 1, "lat": 9, "lon": 9, "at": batch[0]["at"] }))
        .await
        .unwrap();
    assert_eq!(ada.post("/me/locations", batch).await, json!({ "accepted": 0, "duplicates": 1 }));
    assert_eq!(ada.fixes().await.iter().map(|fix| &fix["lat"]).collect::<Vec<_>>(), [1.0]);
}

#[tokio::test]
async fn a_read_shows_the_write_on_its_node_and_on_another_when_given_the_position() {
    let database = Database::new();
    let (first, second) = (database.node(), database.node());
    let (ada, ben, party) = first.party_of_two().await;
    let read_at = async |position: &str| {
        Reply::to(
            ada.on(&second).api.request(Method::GET, &party.path).header("Waymeet-Min-Position", position),
        )
        .await
        .unwrap()
    };
    for step in 1..=30 {
        // Frozen during the write, the second node is certain to be behind when it is asked.
        second.signal(rustix::process::Signal::STOP);
        let lat = f64::from(step) / 100.0;
        let written = ben.call(Method::POST, "/me/locations", json!([fix(lat, 0.0, Utc::now())])).await;
        assert_eq!(ada.member(&party, &ben).await["location"]["lat"], lat);
        let resume = async { second.signal(rustix::process::Signal::CONT) };
        let (shown, ()) = tokio::join!(read_at(written.header("waymeet-position").unwrap()), resume);
        assert_eq!(shown.body["members"][1]["location"]["lat"], lat);
    }
    assert_eq!(read_at("99999999").await.problem(), (422, "invalid", "Waymeet-Min-Position"));
}

#[tokio::test]
async fn presence_crosses_nodes_and_ends_with_a_dead_one() {
    let database = Database::new();
    let (first, mut second) = (database.node(), database.node());
    let (ada, ben, party) = first.party_of_two().await;
    let (mut socket, _) = ada.watch(&party.channel).await;
    let _bens = ben.on(&second).api.socket().await.unwrap();
    assert_eq!(
        next_update(&mut socket, "presence").await["data"],
        json!({ "user_id": ben.id, "connected": true })
    );
    second.kill();
    assert_eq!(
        next_update(&mut socket, "presence").await["data"],
        json!({ "user_id": ben.id, "connected": false })
    );
}

#[tokio::test]
async fn a_fix_sent_just_after_another_node_erased_the_history_is_kept() {
    let database = Database::new();
    let (first, second) = (database.node(), database.node());
    let ada = first.person("ada").await;
    for _ in 0..25 {
        ada.ok(Method::DELETE, "/me/locations", Value::Null).await;
        ada.on(&second).be_at(51.5).await;
        assert_eq!(ada.on(&second).fixes().await.len(), 1);
    }
}
