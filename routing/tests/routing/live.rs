//! Live updates, one rule of GTFS-Realtime each.

use chrono::{NaiveDate, TimeDelta};
use waymeet_domain::Time;
use waymeet_domain::city::{CallUpdate, Prediction, TripUpdate};
use waymeet_domain::journey::Delay;
use waymeet_routing::gtfs::{self, Source};
use waymeet_routing::{Matching, Network};

use crate::feed::{Feed, arriving, at, best, clock, leaving};

pub fn update(trip: &str, calls: impl Into<Vec<CallUpdate>>) -> TripUpdate {
    TripUpdate { trip_id: trip.into(), calls: calls.into(), ..TripUpdate::default() }
}

pub fn delayed(trip: &str, minutes: i32) -> TripUpdate {
    TripUpdate { delay_s: Some(minutes * 60), ..update(trip, []) }
}

pub fn cancelled(trip: &str) -> TripUpdate {
    TripUpdate { cancelled: true, ..update(trip, []) }
}

fn no_data(stop: &str) -> CallUpdate {
    CallUpdate { stop_id: Some(stop.into()), ..CallUpdate::default() }
}

pub fn skipped(stop: &str) -> CallUpdate {
    CallUpdate { skipped: true, ..no_data(stop) }
}

pub fn late(stop: &str, minutes: i32) -> CallUpdate {
    CallUpdate { arrival: Some(Prediction::DelayS(minutes * 60)), ..no_data(stop) }
}

fn due(stop: &str, time: &str) -> CallUpdate {
    CallUpdate { departure: Some(Prediction::At(at(time))), ..no_data(stop) }
}

#[track_caller]
pub fn live(network: &Network, updates: &[TripUpdate]) -> Network {
    let (live, matching) = apply(network, updates, at("08:00"));
    assert_eq!(matching, Matching { matched: updates.len(), unmatched: 0 });
    live
}

fn apply(network: &Network, updates: &[TripUpdate], now: Time) -> (Network, Matching) {
    network.with_updates(&updates.iter().map(|update| (None, update)).collect::<Vec<_>>(), now)
}

/// Such as `08:05+5` when live, `08:00` when timetabled and `08:00x` when cancelled.
fn board(network: &Network, stop: &str, from: &str, limit: usize) -> String {
    let departures = network.departures(stop, at(from), limit).unwrap();
    let rows = departures.iter().map(|it| {
        let delay = it.delay_s.map(|seconds| format!("{:+}", seconds / 60)).unwrap_or_default();
        format!("{}{delay}{}", clock(it.depart_at), if it.cancelled { "x" } else { "" })
    });
    rows.collect::<Vec<_>>().join(" ")
}

fn long_trip() -> Network {
    Feed::of(&["one: A 08:00, C 08:10, D 08:20, E 08:30, F 08:40, G 08:50"]).network()
}

#[track_caller]
fn check(update: TripUpdate, expected: &str) {
    let network = live(&long_trip(), &[update]);
    assert_eq!(["A", "C", "D", "E", "F"].map(|stop| board(&network, stop, "07:00", 1)).join(" "), expected);
}

#[test]
fn a_delay_is_carried_down_the_trip_until_another_is_given() {
    check(update("one", [late("C", 5), due("E", "08:32")]), "08:00 08:15+5 08:25+5 08:32+2 08:42+2");
    check(update("one", [late("D", 0)]), "08:00 08:10 08:20+0 08:30+0 08:40+0");
    let whole = TripUpdate { calls: vec![late("E", 1)], ..delayed("one", 3) };
    check(whole, "08:03+3 08:13+3 08:23+3 08:31+1 08:41+1");
}

#[test]
fn a_delay_passes_a_skipped_stop_and_ends_where_there_is_no_data() {
    let one = update("one", [late("A", 5), skipped("C"), no_data("E")]);
    check(one.clone(), "08:05+5 08:10x 08:25+5 08:30 08:40");
    let network = live(&long_trip(), &[one]);
    assert_eq!(best(&network, leaving("A", "C", "07:00")), "no_connection");
    assert_eq!(best(&network, arriving("C", "D", "09:00")), "no_connection");
    assert_eq!(best(&network, leaving("A", "D", "08:03")), "08:05 one 08:25");
}

#[test]
fn times_never_go_backwards() {
    check(update("one", [late("A", 15), no_data("C")]), "08:15+15 08:15+5 08:20 08:30 08:40");
    check(update("one", [late("A", 15), due("D", "08:22")]), "08:15+15 08:22+12 08:22+2 08:32+2 08:42+2");
    check(update("one", [late("C", 15), due("D", "08:22")]), "08:00 08:25+15 08:25+5 08:32+2 08:42+2");
    check(update("one", [late("D", -12)]), "08:00 08:08-2 08:08-12 08:18-12 08:28-12");
}

#[test]
fn absurd_values_are_ignored() {
    let zero = CallUpdate { arrival: Some(Prediction::At(Time::UNIX_EPOCH)), ..no_data("C") };
    let calls = vec![late("A", 2), zero, late("D", 24 * 60), late("E", -90)];
    check(update("one", calls), "08:02+2 08:12+2 08:22+2 08:32+2 08:42+2");
    let extreme = TripUpdate { delay_s: Some(i32::MIN), starts_s: Some(i32::MAX), ..update("one", []) };
    check(extreme, "08:00 08:10 08:20 08:30 08:40");
    let dated = TripUpdate { service_date: Some(NaiveDate::MAX), ..delayed("one", 1) };
    let strays = [dated, delayed("other", 1), update("one", [late("H", 1)])];
    assert_eq!(apply(&long_trip(), &strays, at("08:00")).1, Matching { matched: 0, unmatched: 3 });
    assert_eq!(apply(&long_trip(), &[delayed("one", 1)], Time::MAX_UTC).1.matched, 0);
    let far_off = leaving("A", "C", "8000-01-01 08:00");
    assert_eq!(best(&live(&long_trip(), &[delayed("one", 1)]), far_off), "feed_expired");
}

#[test]
fn a_cancellation_is_for_one_day_and_stays_on_the_board() {
    let network = live(&long_trip(), &[cancelled("one")]);
    assert_eq!(board(&network, "A", "08:00", 2), "08:00x 08:00");
    assert_eq!(best(&network, leaving("A", "C", "07:00")), "no_connection");
    assert_eq!(best(&network, leaving("A", "C", "20:00")), "08:00 one 08:10");
    let tomorrow = TripUpdate { service_date: NaiveDate::from_ymd_opt(2024, 5, 16), ..cancelled("one") };
    assert_eq!(board(&live(&network, &[tomorrow]), "A", "08:00", 2), "08:00 08:00x");
}

#[test]
fn an_update_after_midnight_is_for_yesterdays_late_trip() {
    let network = Feed::of(&["night: A 23:50, C 24:20, D 24:30"]).network();
    let (network, _) = apply(&network, &[delayed("night", 40)], at("00:10"));
    assert_eq!(board(&network, "C", "00:45", 2), "01:00+40 00:20");
    assert_eq!(best(&network, leaving("C", "D", "00:45")), "01:00 night 01:10");
}

#[test]
fn on_a_loop_the_sequence_or_else_the_order_says_which_call_is_meant() {
    let network = Feed::of(&["loop: A 08:00, C 08:10, D 08:20, C 08:30, E 08:40"]).network();
    let at_c = |calls: &[CallUpdate]| board(&live(&network, &[update("loop", calls)]), "C", "08:00", 2);
    assert_eq!(at_c(&[CallUpdate { stop_sequence: Some(3), ..late("C", 4) }]), "08:10 08:34+4");
    assert_eq!(
        at_c(&[CallUpdate { stop_sequence: Some(3), stop_id: None, ..late("C", 4) }]),
        "08:10 08:34+4"
    );
    assert_eq!(at_c(&[late("C", 1), late("C", 4)]), "08:11+1 08:34+4");
    assert_eq!(at_c(&[late("D", 1), late("C", 4)]), "08:10 08:34+4");
    assert_eq!(at_c(&[due("C", "08:33")]), "08:10 08:33+3");
    assert_eq!(at_c(&[due("C", "08:29"), late("D", 19)]), "08:29+19 08:49+19");
    assert_eq!(at_c(&[CallUpdate { stop_sequence: Some(2), ..late("C", 4) }]), "08:14+4 08:34+4");
}

#[test]
fn an_update_may_name_another_platform_of_the_station() {
    let network = Feed::of(&["one: A 08:00, B 08:10, C 08:20"]).network();
    for call in [late("B2", 3), late("S", 3), CallUpdate { stop_sequence: Some(1), ..late("B2", 3) }] {
        assert_eq!(board(&live(&network, &[update("one", [call])]), "S", "08:00", 1), "08:13+3");
    }
}

#[test]
fn the_runs_of_a_frequency_are_told_apart_by_their_start() {
    let at_c = |exact: u8, updates: &[TripUpdate]| {
        let rows =
            format!("trip_id,start_time,end_time,headway_secs,exact_times\nbus,8:00,9:00,1200,{exact}");
        let network = Feed::of(&["bus: A 00:00, C 00:10, D 00:20"]).with("frequencies.txt", &rows).network();
        board(&apply(&network, updates, at("08:15")).0, "C", "08:00", 3)
    };
    let starting = |minute: i32| TripUpdate { starts_s: Some((8 * 60 + minute) * 60), ..delayed("bus", 2) };
    assert_eq!(at_c(1, &[starting(20)]), "08:10 08:32+2 08:50");
    assert_eq!(at_c(1, &[starting(23), delayed("bus", 2)]), "08:10 08:30 08:50");
    assert_eq!(at_c(0, &[starting(23), starting(27)]), "08:10 08:35+5 08:39-11");
    assert_eq!(at_c(1, &[update("bus", [due("C", "08:53")])]), "08:10 08:30 08:53+3");
}

#[test]
fn a_late_trip_is_overtaken_and_its_leg_says_how_late() {
    let network = Feed::of(&["one: A 08:00, C 08:10, D 08:20", "two: A 08:05, C 08:15, D 08:25"])
        .replace("trips.txt", "two,two", "two,one")
        .network();
    let network = live(&network, &[update("one", [late("A", 1), late("C", 10)])]);
    assert_eq!(best(&network, leaving("A", "D", "07:55")), "08:05 two 08:25");
    assert_eq!(best(&network, arriving("C", "D", "08:30")), "08:20 one 08:30");

    let query = waymeet_routing::Query { max_options: 1, ..leaving("C", "D", "08:16") };
    let leg = network.search(&query).unwrap().itineraries.remove(0).legs.remove(0);
    assert_eq!(leg.delay, Some(Delay { depart_s: 600, arrive_s: 600 }));
    assert_eq!(leg.service.unwrap().starts_at, leg.depart_at - TimeDelta::minutes(20));
    assert_eq!(network.search(&leaving("A", "D", "07:55")).unwrap().itineraries[0].legs[0].delay, None);
}

#[test]
fn ids_belong_to_the_feed_that_is_named() {
    let folders = ["one: A 08:00, C 08:10", "one: A 15:00, C 15:10"].map(|trip| {
        let folder = tempfile::tempdir().unwrap();
        Feed::of(&[trip]).save(folder.path(), |text| text.into());
        folder
    });
    let sources = [Source::named("morning", &folders[0]), Source::named("noon", &folders[1])];
    let network = Network::new(gtfs::load(&sources, &mut |_| {}).unwrap().0, None);
    let boards = |feed| {
        let (live, _) = network.with_updates(&[(feed, &update("one", [late("A", 5)]))], at("08:00"));
        ["morning:A", "noon:A"].map(|stop| board(&live, stop, "07:00", 1)).join(" ")
    };
    assert_eq!(boards(Some("noon")), "08:00 15:05+5");
    assert_eq!(boards(None), "08:05+5 15:00");
    assert_eq!(boards(Some("night")), "08:00 15:00");
}
