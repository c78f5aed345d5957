//! What journey planners are known to get wrong, one tiny timetable each.

use waymeet_routing::{Avoid, Location, Mode, Network, Query};

use crate::feed::{Feed, arriving, at, best, clock, leaving, line, point};

/// Asks both ways: leaving at the first time, and arriving by the second.
#[track_caller]
fn check(network: &Network, [from, to]: [&str; 2], [start, end]: [&str; 2], expected: &str) {
    assert_eq!(best(network, leaving(from, to, start)), expected, "leaving");
    assert_eq!(best(network, arriving(from, to, end)), expected, "arriving");
}

fn board(network: &Network, stop: &str, from: &str, limit: usize) -> Vec<String> {
    let departures = network.departures(stop, at(from), limit).unwrap();
    departures.iter().map(|it| format!("{} {}", clock(it.depart_at), it.service.trip_id)).collect()
}

fn with_a_change() -> Feed {
    Feed::of(&[
        "in: A 08:00, B 08:10",
        "tight: B 08:10, C 08:20",
        "soon: B 08:12, C 08:22",
        "late: B 08:30, C 08:40",
    ])
}

#[test]
fn times_count_from_noon_minus_twelve_hours_when_the_clocks_change() {
    let network = Feed::of(&["day: A 08:00, B 08:30", "night: C 00:30, D 00:45"]).network();
    for date in ["2024-03-31", "2024-10-27"] {
        check(&network, ["A", "B"], [&format!("{date} 07:50"), &format!("{date} 08:40")], "08:00 day 08:30");
    }
    check(&network, ["C", "D"], ["2024-03-30 23:00", "2024-03-30 23:50"], "23:30 night 23:45");
    check(&network, ["C", "D"], ["2024-10-27 00:00", "2024-10-27 01:50"], "01:30 night 01:45");
}

#[test]
fn yesterdays_late_trip_runs_beside_todays_early_one() {
    let network = Feed::of(&["late: A 24:20, B 25:00", "early: A 00:30, B 00:50"])
        .replace("trips.txt", "early,early", "early,late")
        .network();
    assert_eq!(best(&network, leaving("A", "B", "00:10")), "00:30 early 00:50");
    assert_eq!(board(&network, "A", "00:10", 2), ["00:20 late", "00:30 early"]);
    check(&network, ["A", "B"], ["2025-01-01 00:00", "2025-01-01 02:00"], "00:20 late 01:00");
}

#[test]
fn an_exception_removes_or_adds_a_day() {
    let exceptions = "service_id,date,exception_type\ndaily,20240515,2\ndaily,20250301,1";
    let network = Feed::of(&["one: A 08:00, B 08:30"]).with("calendar_dates.txt", exceptions).network();
    assert_eq!(best(&network, leaving("A", "B", "07:00")), "no_connection");
    check(&network, ["A", "B"], ["2025-03-01 07:00", "2025-03-01 09:00"], "08:00 one 08:30");
}

#[test]
fn the_last_trip_of_a_frequency_runs_on_past_its_end() {
    let frequencies = "trip_id,start_time,end_time,headway_secs\nshuttle,08:00:00,09:00:00,1200";
    let network =
        Feed::of(&["shuttle: A 00:00, B 00:30, C 00:40"]).with("frequencies.txt", frequencies).network();
    check(&network, ["B", "C"], ["09:05", "12:00"], "09:10 shuttle 09:20");
    assert_eq!(board(&network, "B", "00:00", 9), ["08:30 shuttle", "08:50 shuttle", "09:10 shuttle"]);
    assert_eq!(network.departures("B", at("09:00"), 1).unwrap()[0].service.headway_s, Some(1200));
}

#[test]
fn a_loop_is_ridden_from_the_nearer_of_two_calls() {
    let network = Feed::of(&["loop: A 08:00, B 08:10, C 08:20, B 08:30, D 08:40"]).network();
    check(&network, ["B", "D"], ["08:00", "09:00"], "08:30 loop 08:40");
    check(&network, ["A", "B"], ["08:00", "09:00"], "08:00 loop 08:10");
    check(&network, ["C", "B"], ["08:00", "09:00"], "08:20 loop 08:30");
    assert_eq!(board(&network, "B", "08:00", 2), ["08:10 loop", "08:30 loop"]);
}

#[test]
fn nobody_gets_on_or_off_where_it_is_not_allowed() {
    let network = Feed::of(&["one: A 08:00, C 08:10 no-pickup, D 08:20 no-drop-off, E 08:30"]).network();
    check(&network, ["A", "C"], ["07:00", "09:00"], "08:00 one 08:10");
    check(&network, ["D", "E"], ["07:00", "09:00"], "08:20 one 08:30");
    check(&network, ["C", "E"], ["07:00", "09:00"], "no_connection");
    check(&network, ["A", "D"], ["07:00", "09:00"], "no_connection");
    assert_eq!([board(&network, "C", "07:00", 5).len(), board(&network, "E", "07:00", 5).len()], [0, 0]);
}

#[test]
fn a_change_takes_the_longer_of_the_feeds_time_and_the_riders() {
    let ask = |rows, min_transfer_s| {
        best(
            &with_a_change().transfers(rows).network(),
            Query { min_transfer_s, ..leaving("A", "C", "08:00") },
        )
    };
    assert_eq!(ask("", None), "08:00 in soon 08:22");
    assert_eq!(ask("", Some(0)), "08:00 in tight 08:20");
    assert_eq!(ask("", Some(121)), "08:00 in late 08:40");
    assert_eq!(ask("B,B,1", None), "08:00 in tight 08:20");
    assert_eq!(ask("B,B,2,120", Some(0)), "08:00 in soon 08:22");
    assert_eq!(ask("S,S,2,121", Some(0)), "08:00 in late 08:40");
}

#[test]
fn a_forbidden_change_is_not_made_unless_a_more_specific_rule_allows_it() {
    let network = |rows| with_a_change().transfers(rows).network();
    check(&network("B,B,3"), ["A", "C"], ["08:00", "09:00"], "no_connection");
    check(&network("B,B,3"), ["B", "C"], ["08:20", "09:00"], "08:30 late 08:40");
    check(&network("B,B,3,,in,soon"), ["A", "C"], ["08:00", "09:00"], "08:00 in late 08:40");
    check(&network("B,B,1,,,,in,tight\nB,B,3"), ["A", "C"], ["08:00", "09:00"], "08:00 in tight 08:20");
}

#[test]
fn a_station_stands_for_its_platforms() {
    let network = Feed::of(&["one: B 08:00, C 08:10", "two: B2 08:05, D 08:15"]).network();
    check(&network, ["S", "D"], ["07:00", "09:00"], "08:05 two 08:15");
    assert_eq!(board(&network, "S", "07:00", 2), ["08:00 one", "08:05 two"]);
}

#[test]
fn an_avoided_station_is_ridden_through_but_not_changed_at() {
    let network =
        Feed::of(&["in: A 08:00, B 08:10", "out: B2 08:15, C 08:20", "through: A 08:00, B 08:20, C 08:40"])
            .network();
    let avoiding =
        |stop_ids| Query { avoid: Avoid { stop_ids, ..Avoid::default() }, ..leaving("A", "C", "08:00") };
    assert_eq!(best(&network, avoiding(vec!["unknown".into()])), "08:00 in walk out 08:20");
    assert_eq!(best(&network, avoiding(vec!["S".into()])), "08:00 through 08:40");
    assert!(network.search(&avoiding(vec!["S".into(); 1001])).is_err());
}

#[test]
fn a_longer_walk_is_made_where_the_nearest_stop_means_waiting_for_hours() {
    let from_between = |near: &str| {
        let feed = Feed::of(&[near, "far: H 08:30, C 08:50"]);
        let [old, new] = [point("H"), point("A").offset(-2000.0, 0.0)].map(|it| it.lat.to_string());
        let from = Location::Point(point("A").offset(-500.0, 0.0));
        best(&feed.replace("stops.txt", &old, &new).network(), Query { from, ..leaving("A", "C", "08:00") })
    };
    assert_eq!(from_between("near: A 17:00, C 17:20"), "08:05 walk far 08:50");
    assert_eq!(from_between("near: A 09:00, C 09:20"), "08:51 walk near 09:20");
}

#[test]
fn no_walking_means_none_between_platforms_either() {
    let network = Feed::of(&["one: A 08:00, B 08:10", "two: B2 08:20, C 08:30"]).network();
    check(&network, ["A", "C"], ["07:00", "09:00"], "08:00 one walk two 08:30");
    assert_eq!(
        best(&network, Query { max_walk_m: Some(0.0), ..leaving("A", "C", "07:00") }),
        "no_connection"
    );
}

#[test]
fn an_express_overtakes_on_the_same_route() {
    let network = Feed::of(&["slow: A 08:00, B 08:30, C 09:00", "fast: A 08:10, B 08:20, C 08:30"])
        .replace("trips.txt", "fast,fast", "fast,slow")
        .network();
    check(&network, ["A", "C"], ["07:55", "09:05"], "08:10 fast 08:30");
}

#[test]
fn an_earlier_deadline_that_is_still_met_finds_the_same_journey() {
    let network =
        Feed::of(&["one: A 06:50, B 07:00", "two: B 07:05, C 07:21", "three: B 07:30, C 07:46"]).network();
    for deadline in ["07:45", "07:40", "07:21"] {
        assert_eq!(best(&network, arriving("A", "C", deadline)), "06:50 one two 07:21");
    }
}

#[test]
fn the_rider_leaves_as_late_as_still_makes_the_connection() {
    let network =
        Feed::of(&["early: A 07:00, B 07:10", "later: A 08:00, B 08:10", "on: B 08:20, C 08:30"]).network();
    check(&network, ["A", "C"], ["06:00", "09:00"], "08:00 later on 08:30");
}

#[test]
fn a_slower_direct_trip_is_offered_beside_a_quicker_change() {
    let network =
        Feed::of(&["bus: A 08:00, B 08:10", "rail: B 08:15, C 08:25", "rail2: A 08:00, C 08:50"]).network();
    let query = leaving("A", "C", "07:50");
    let lines: Vec<_> = network.search(&query).unwrap().itineraries.iter().map(line).collect();
    assert_eq!(lines, ["08:00 bus rail 08:25", "08:00 rail2 08:50"]);
    assert_eq!(best(&network, Query { max_transfers: Some(0), ..query.clone() }), "08:00 rail2 08:50");
    assert_eq!(best(&network, Query { modes: vec![Mode::Train], ..query.clone() }), "08:00 rail2 08:50");
    assert_eq!(best(&network, Query { modes: vec![Mode::Bus], ..query }), "no_connection");
}

#[test]
fn a_wheelchair_avoids_trips_and_stations_that_are_not_accessible() {
    let network = Feed::of(&["steps: A 08:00, C 08:20", "ramp: A 08:10, B 08:20, C 08:30"])
        .replace("trips.txt", "steps,daily,0", "steps,daily,2")
        .replace("stops.txt", "1,,,0", "1,,,2")
        .network();
    assert_eq!(best(&network, Query { wheelchair: true, ..leaving("A", "C", "07:00") }), "08:10 ramp 08:30");
    assert_eq!(best(&network, Query { wheelchair: true, ..leaving("A", "B", "07:00") }), "no_connection");
}
