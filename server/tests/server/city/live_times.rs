//! Real GTFS-Realtime captures, at the moment when they were taken. The expected times are the captures' own.

use waymeet_domain::Point;
use waymeet_standins::Failure;

use crate::support::*;

const MENLO_PARK: Point = Point { lat: 37.454_745, lon: -122.182_405 };
const SAN_ANTONIO: Point = Point { lat: 37.407_24, lon: -122.107_116 };

fn capture(replay: &Replay, name: &str, file: &str) -> Value {
    json!({ "kind": "gtfs-rt", "name": name, "url": replay.url(&format!("data/gtfs-rt/{file}")), "every_s": 1 })
}

fn with_trip(items: &Value, pointer: &str, trip_id: &str) -> Value {
    let mut items = items.as_array().unwrap().iter();
    items.find(|item| item.pointer(pointer) == Some(&json!(trip_id))).cloned().unwrap_or_default()
}

#[tokio::test(flavor = "multi_thread")]
async fn caltrain_310_is_late_in_searches_on_boards_for_its_rider_and_for_a_party() {
    let Some(replay) = Replay::recorded().await else { return };
    // Positions alone would give predictions of our own.
    for file in ["trip-updates", "vehicle-positions"] {
        replay.fail(&format!("data/gtfs-rt/caltrain/{file}.pb"), Failure::Empty);
    }
    let pacific = |clock: &str| time(&format!("2023-11-07T{clock}-08:00"));
    let node = Node::with_feeds(
        &[
            capture(&replay, "trips", "caltrain/trip-updates.pb"),
            capture(&replay, "trains", "caltrain/vehicle-positions.pb"),
        ],
        &["--gtfs", &replay.url("data/gtfs-rt/caltrain/gtfs.zip"), "--clock-start", "2023-11-08T01:05:34Z"],
    );
    let ada = node.person("ada").await;
    let search = json!({ "from": { "stop_id": "70162" }, "to": { "stop_id": "70202" }, "max_walk_m": 0 });
    let train = async || with_trip(&ada.options(search.clone()).await, "/legs/0/service/trip_id", "310");
    let times =
        |option: &Value| json!([option["depart_at"], option["arrive_at"], option["legs"][0]["delay_s"]]);
    let on_time = train().await;
    assert_eq!(times(&on_time), json!([pacific("17:10:00"), pacific("17:22:00"), null]));
    ada.take(&on_time).await;
    let new = json!({ "name": "Tea", "destination": SAN_ANTONIO, "arrive_by": pacific("17:24:00") });
    let party = Party::from(ada.post("/parties", new).await);
    ada.report(MENLO_PARK, node.now().await).await;
    ada.get_when(&party.at("trip"), |trip| trip["late"] == false).await;
    let (mut board, _) = ada.watch("stop:70162").await;

    replay.recover();
    let shown = |message: &Value| with_trip(&message["data"]["departures"], "/service/trip_id", "310");
    // If the positions are read first, our own prediction shows until the operator's overrules it.
    let is_live = |departure: Value| departure["delay_s"] == 764 && departure["vehicle"].is_object();
    let departure = shown(&next_where(&mut board, |message| is_live(shown(message))).await);
    assert_eq!(
        json!([departure["depart_at"], departure["delay_s"], departure["vehicle"]["lat"]]),
        json!([pacific("17:22:44"), 764, 37.57993])
    );
    assert_eq!(times(&train().await), json!([pacific("17:22:44"), pacific("17:30:42"), 764]));
    ada.get_when("/me/journey", |journey| journey["progress"]["eta"] == json!(pacific("17:30:42"))).await;
    let trip = ada.get_when(&party.at("trip"), |trip| trip["late"] == true).await;
    assert!((pacific("17:30:42")..pacific("17:32:00")).contains(&time_of(&trip["eta"])), "{}", trip["eta"]);
}

#[tokio::test(flavor = "multi_thread")]
async fn barts_delay_offers_a_train_that_should_have_gone_and_its_alert_spares_caltrain() {
    let Some(replay) = Replay::recorded().await else { return };
    let mut feeds =
        [capture(&replay, "trips", "bart/trip-updates.pb"), capture(&replay, "alerts", "bart/alerts.pb")];
    feeds.iter_mut().for_each(|feed| feed["timetable"] = "bart".into());
    let [bart, caltrain] =
        ["bart", "caltrain"].map(|name| replay.url(&format!("data/gtfs-rt/{name}/gtfs.zip#{name}")));
    let node = Node::with_feeds(
        &feeds,
        &["--gtfs", &bart, "--gtfs", &caltrain, "--clock-start", "2019-08-07T17:45:21Z"],
    );
    let admin = node.staff("admin").await;
    let health = admin
        .get_when("/admin/feeds", |health| {
            health["feeds"][1]["parts"][0]["items"] == 1 && health["matched_trips"] != 0
        })
        .await;
    assert_eq!(json!([health["matched_trips"], health["unmatched_trips"]]), json!([65, 18]));

    let between = async |from: &str, to: &str, at: &str| {
        admin.options(json!({ "from": { "stop_id": from }, "to": { "stop_id": to }, "depart_at": at, "max_walk_m": 0 })).await
    };
    let best = between("bart:POWL", "bart:24TH", "2019-08-07T10:47:30-07:00").await[0].take();
    // The timetable has it leave at 10:10.
    assert_eq!(
        json!([best["legs"][0]["service"]["trip_id"], best["depart_at"], best["arrive_at"]]),
        json!(["bart:1150915WKDY", "2019-08-07T17:47:59Z", "2019-08-07T17:53:23Z"])
    );
    assert!(
        best["concerns"][0]["title"].as_str().unwrap().starts_with("There is a major delay at Montgomery")
    );
    let other = between("caltrain:70162", "caltrain:70202", "2023-11-07T17:00:00-08:00").await;
    assert_eq!(other[0]["concerns"], json!([]));
}

#[tokio::test(flavor = "multi_thread")]
async fn ltas_linked_timetable_is_done_without_until_it_loads_and_then_has_its_live_times() {
    let Some(replay) = Replay::recorded().await else { return };
    replay.serve(Replay::LTA_TIMETABLE, "PK, and then nothing of use");
    replay.serve(Replay::LTA_TRIP_UPDATES, Replay::recording("gtfs-rt/caltrain/trip-updates.pb"));
    let parts = ["train-timetable", "train-realtime"];
    let lta = json!({ "kind": "lta", "url": replay.url("lta"), "key": Replay::KEY, "parts": parts });
    let node =
        Node::with_feeds(&[lta], &["--download-every-s", "4", "--clock-start", "2023-11-08T01:05:34Z"]);
    let ada = node.person("ada").await;
    assert_eq!(ada.get("/routes").await["items"], json!([]));

    replay.serve(Replay::LTA_TIMETABLE, Replay::recording("gtfs-rt/caltrain/gtfs.zip"));
    ada.get_when("/routes", |routes| routes["items"] != json!([])).await;
    let is_late =
        |board: &Value| with_trip(&board["departures"], "/service/trip_id", "310")["delay_s"] == 764;
    ada.get_when("/stops/70162/departures", is_late).await;
    assert!(!node.log().contains("stand-in-token"));
}

#[tokio::test]
async fn an_added_trip_is_on_the_boards_of_its_stops_and_changes_no_timetabled_one() {
    use waymeet_formats::gtfs_realtime::*;

    let noon = time(NOON);
    let added = |trip_id: &str, route_id: Option<&str>, stops: [&str; 2], minute: i64| {
        let call = |(stop_id, minute): (&str, i64)| StopTimeUpdate {
            stop_id: Some(stop_id.into()),
            departure: Some(StopTimeEvent { time: Some(noon.timestamp() + 60 * minute), delay: None }),
            ..Default::default()
        };
        let trip = TripDescriptor {
            trip_id: Some(trip_id.into()),
            route_id: route_id.map(Into::into),
            schedule_relationship: Some(TRIP_ADDED),
            ..Default::default()
        };
        let stop_time_update = stops.into_iter().zip(minute..).map(call).collect();
        let update = TripUpdate { trip: Some(trip), stop_time_update, ..Default::default() };
        FeedEntity { id: Some(trip_id.into()), trip_update: Some(update), ..Default::default() }
    };
    let entities = vec![
        added("R-0-1215", Some("R"), ["R1-1", "R3-1"], 7),
        added("no-route-named", None, ["R1-1", "R4-1"], 9),
        added("no-such-route", Some("Z"), ["R1-1", "R4-1"], 11),
    ];
    let replay = Replay::start().await;
    let url = replay.serve("added.pb", FeedMessage::full(entities, 0).encode_to_vec());
    let node = Node::in_town_with(&[json!({ "kind": "gtfs-rt", "url": url })], &[]);
    let ada = node.person("ada").await;

    let path = "/stops/R1/departures?from=2026-03-04T11:01:00Z";
    let board = ada.get_when(path, |board| board["departures"][0]["delay_s"] == 0).await["departures"].take();
    let shown = |it: &Value| {
        json!([
            it["service"]["route_id"],
            it["service"]["headsign"],
            (time_of(&it["depart_at"]) - noon).num_minutes()
        ])
    };
    assert_eq!(
        json!([0, 1, 2].map(|index| shown(&board[index]))),
        json!([["R", "Chinatown Halt", 7], ["R", "Wayford Eastbank", 9], ["R", "Wayford Eastbank", 15]])
    );
    assert!(
        !column(&ada.get("/stops/R3/departures").await["departures"], "/delay_s").to_string().contains('0')
    );
}
