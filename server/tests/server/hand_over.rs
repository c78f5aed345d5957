//! Nodes that start, drain, are overloaded and die.

use std::{cell::Cell, net::TcpListener, time::Duration};

use futures_util::{StreamExt, future::join_all, stream::FuturesUnordered};
use rustix::process::{Resource, Rlimit, Signal, getrlimit, setrlimit};
use waymeet_town::{HOME, OFFICE};

use crate::support::*;

#[tokio::test(flavor = "multi_thread")]
async fn a_node_is_alive_before_it_is_ready_and_lets_its_clients_go_gradually() {
    let database = Database::new();
    let ada = database.node().person("ada").await;
    let address = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().to_string();
    let api = Api::new(&format!("http://{address}")).unwrap();
    let status = async |path| Reply::to(api.raw(Method::GET, path)).await.ok().map(|reply| reply.status);

    // Start-up cannot get past its snapshot while this is held.
    let mut held = database.pool().await.begin().await.unwrap();
    sqlx::query("LOCK TABLE checkpoints").execute(&mut *held).await.unwrap();
    let mut node = std::thread::scope(|scope| {
        let starting = scope.spawn(|| database.node_with(&["--listen", &address, "--drain-s", "6"]));
        let meanwhile = async {
            eventually(async || status("/healthz").await == Some(200)).await;
            assert_eq!((status("/readyz").await, status("/api/v1/config").await), (Some(503), Some(503)));
            held.rollback().await.unwrap();
        };
        tokio::task::block_in_place(|| tokio::runtime::Handle::current().block_on(meanwhile));
        starting.join().unwrap()
    });
    assert_eq!((status("/readyz").await, node.metric("waymeet_draining").await), (Some(200), 0.0));

    let ada = ada.on(&node);
    let mut sockets = join_all((0..60).map(async |_| ada.api.socket().await.unwrap())).await;
    let mut mqtt = ada.device().await.connect(node.mqtt_port).await;
    node.signal(Signal::TERM);
    let mut closing: FuturesUnordered<_> = sockets.iter_mut().map(close_code).collect();
    assert_eq!(closing.next().await, Some(Some(1012)));
    assert_eq!((status("/healthz").await, status("/readyz").await), (Some(200), Some(503)));
    assert_eq!(node.metric("waymeet_draining").await, 1.0);
    assert!(node.metric("waymeet_sockets").await > 0.0 && ada.api.socket().await.is_err());
    ada.be_at(51.5).await;
    assert_eq!(closing.collect::<Vec<_>>().await, [Some(1012); 59]);
    mqtt.closed().await;
    drop(sockets);
    assert!(node.stop().success());
}

#[tokio::test(flavor = "multi_thread")]
async fn commands_past_the_queue_are_shed_with_a_hint_and_the_node_recovers() {
    let Rlimit { maximum, .. } = getrlimit(Resource::Nofile);
    setrlimit(Resource::Nofile, Rlimit { current: maximum.or(Some(10_240)), maximum }).unwrap();
    let database = Database::new();
    let node = database.node();
    let ada = node.person("ada").await;
    let mut held = database.pool().await.begin().await.unwrap();
    sqlx::query("SELECT FROM log_head FOR UPDATE").execute(&mut *held).await.unwrap();

    let sent = Cell::new(0);
    let send = async || {
        ada.post_once(&sent.replace(sent.get() + 1).to_string(), "/me/notices/read", &json!({})).await
    };
    let mut waiting = FuturesUnordered::new();
    let shed = loop {
        assert!(sent.get() < 5_000, "nothing was shed");
        waiting.extend((0..20).map(|_| send()));
        match tokio::time::timeout(Duration::from_millis(50), waiting.next()).await {
            Ok(Some(reply)) if reply.body["code"] == "overloaded" => break reply,
            _ => {}
        }
    };
    assert_eq!((shed.status, shed.header("retry-after")), (503, Some("1")));
    assert_eq!(node.fetch("/healthz").await.status, 200);
    assert_eq!(ada.get("/me").await["username"], "ada");

    held.rollback().await.unwrap();
    assert!(waiting.all(async |reply| matches!(reply.status, 200..300 | 503)).await);
    assert!(node.metric("waymeet_shed_requests_total").await >= 1.0);
    assert!(send().await.status < 300);
}

#[tokio::test]
async fn planning_is_spread_over_nodes_and_a_dead_ones_planning_timers_and_mail_move() {
    let (outside, database) = (Outside::start().await, Database::new());
    let mut first = outside.node(&database);
    let all_parts_are_with = async |nodes| {
        let holders = "SELECT count(DISTINCT holder) * (count(*) = 32)::int FROM leases WHERE name LIKE 'planner/%' AND expires_at > now()";
        eventually(async || database.count(holders).await == nodes).await;
    };
    all_parts_are_with(1).await;
    let second = outside.node(&database);
    all_parts_are_with(2).await;
    let by_first = "SELECT count(*) FROM leases WHERE name = 'outbox' AND holder = (SELECT holder FROM leases WHERE name = 'timers')";
    assert_eq!(database.count(by_first).await, 1);

    let ada = second.person("ada").await;
    ada.ok(Method::PATCH, "/me", json!({ "home": HOME.point() })).await;
    let plan_parties = async |arrive_by: Time| {
        let new = json!({ "name": "Lunch", "destination": OFFICE.point(), "arrive_by": arrive_by });
        for party in
            join_all((0..8).map(async |_| Party::from(ada.post("/parties", new.clone()).await))).await
        {
            eventually(async || ada.get(&party.at("trip")).await["itinerary"].is_object()).await;
        }
    };
    plan_parties(Utc::now() + TimeDelta::hours(2)).await;

    first.kill();
    // Others try every two seconds at most, which makes the ten that a move may take.
    assert_eq!(database.count("SELECT count(*) FROM leases WHERE expires_at > now() + '8 seconds'").await, 0);
    let ben = second.person("ben").await;
    ben.create_party(Utc::now() + TimeDelta::minutes(15) + TimeDelta::seconds(3)).await;
    plan_parties(Utc::now() + TimeDelta::hours(3)).await;
    all_parts_are_with(1).await;
    outside.mail("ben@example.org", "Confirm", 1).await;
    ben.first_notice("party_reminder").await;
}

#[tokio::test]
async fn wrong_pins_from_one_address_count_on_every_node_and_a_revocation_closes_connections_there() {
    let database = Database::new();
    let dir = std::sync::Arc::new(tempfile::TempDir::new().unwrap());
    let nodes = [(); 2].map(|()| Node::spawn(&mut database.command(&["serve"]), dir.clone()));
    let mut statuses = Vec::new();
    for (name, node) in ["a", "b", "c", "d", "e"].into_iter().zip(nodes.iter().cycle()) {
        let guesser = node.person(name).await;
        for _ in 0..5 {
            statuses
                .push(guesser.call(Method::POST, "/parties/join", json!({ "pin": "000000" })).await.status);
        }
    }
    assert_eq!(statuses, [vec![404; 20], vec![429; 5]].concat());

    let ada = nodes[0].person("ada").await;
    let phone = ada.device().await;
    let mut mqtt = phone.connect(nodes[1].mqtt_port).await;
    let mut socket = ada.on(&nodes[1]).api.socket().await.unwrap();
    ada.ok(Method::DELETE, &phone.path, Value::Null).await;
    mqtt.closed().await;
    assert!(phone.try_connect(nodes[1].mqtt_port).await.is_err());
    ada.post("/logout", Value::Null).await;
    assert_eq!(close_code(&mut socket).await, Some(4001));
    assert_eq!(ada.on(&nodes[1]).call(Method::GET, "/me", Value::Null).await.status, 401);
}

#[tokio::test]
async fn a_feed_that_fails_shows_as_stale_in_the_metrics() {
    let replay = waymeet_standins::Replay::start().await;
    let (url, settings) = (
        replay.serve("lots.csv", "id,lat,lon,car_free\nyard,45,7,9"),
        tempfile::NamedTempFile::new().unwrap(),
    );
    std::fs::write(
        &settings,
        format!("[[feeds]]\nkind = 'car-park-csv'\nname = 'city'\nurl = '{url}'\nevery_s = 1"),
    )
    .unwrap();
    let node = Node::start_with(&["serve", "--config", settings.path().to_str().unwrap()]);
    eventually(async || node.metric("waymeet_feed_up").await == 1.0).await;
    assert_eq!(node.metric("waymeet_feed_stale").await, 0.0);
    replay.fail("lots", waymeet_standins::Failure::Html);
    eventually(async || node.metric("waymeet_feed_stale{feed=\"city\"}").await == 1.0).await;
}
