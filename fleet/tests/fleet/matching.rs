//! Which trip a bus is put on, and which stops it is said to reach.

use waymeet_domain::bus::Spare;
use waymeet_fleet::State;

use crate::world::*;

const SHUTTLE: [&str; 3] = ["1/out 08:00 ABCDE", "1/back 08:12 EDCBA", "1/again 08:30 ABCDE"];

#[test]
fn arrivals_are_interpolated_between_sparse_reports() {
    let reports: Vec<_> = drive("bus/1/out", "08:01", "ABCD").into_iter().step_by(12).collect();
    let arrivals = observe(&mut tracker(&SHUTTLE), &reports);
    let times = arrivals
        .iter()
        .map(|it| format!("{} {} {}", it.stop_id, clock(it.at), clock(it.scheduled_at.unwrap())));
    assert_eq!(Vec::from_iter(times), ["A 08:01 08:00", "B 08:03 08:02", "C 08:05 08:04", "D 08:07 08:06"]);
}

#[test]
fn a_bus_lays_over_and_takes_the_next_trip_whatever_it_says_of_itself() {
    for id in ["bus", "bus/1", "bus/1/out", "bus/gone/gone"] {
        let (mut tracker, reports) = (tracker(&SHUTTLE), drive(id, "08:00", "ABCDEEEDCBA"));
        let mut arrivals = observe(&mut tracker, &reports[..41]);
        let waiting = bus(&tracker, "bus", "08:10");
        assert_eq!(
            (waiting.state, waiting.trip_id.as_deref(), waiting.delay_s),
            (State::Layover, Some("back"), Some(0))
        );
        assert_eq!(coming(&tracker, "E", "08:10", 1), "bus 08:12");
        arrivals.extend(observe(&mut tracker, &reports[41..]));
        assert_eq!(story(&arrivals), "out:ABCDE back:EDCBA again:A", "{id}");
    }
}

#[test]
fn a_terminus_between_two_reports_still_ends_the_trip() {
    let reports: Vec<_> = drive("bus/1", "08:00", "ABCQPA").into_iter().step_by(6).collect();
    let arrivals = observe(&mut tracker(&["1/up 08:00 ABC", "1/down 08:04 CQPA"]), &reports);
    assert_eq!(story(&arrivals), "up:ABC down:CQP");
}

#[test]
fn a_loop_that_crosses_itself_and_a_street_driven_both_ways_are_taken_in_order() {
    for stops in ["ABCRQBA", "ABCDCBA"] {
        for trip in [format!("1/t 08:00 {stops}"), format!("1/t 08:00 {stops} via {stops}")] {
            let arrivals = observe(&mut tracker(&[&trip]), &drive("bus/1", "08:03", stops));
            assert_eq!(story(&arrivals), format!("t:{stops}"), "{trip}");
        }
    }
}

#[test]
fn direction_decides_between_trips_that_are_equally_due() {
    let mut tracker = tracker(&["1/north 08:00 ABCDE", "1/south 08:00 EDCBA"]);
    let reports = drive("bus/1", "08:04", "CBA");
    tracker.observe(&reports[0]);
    assert_eq!(bus(&tracker, "bus", "08:04").state, State::Unmatched);
    assert_eq!(story(&observe(&mut tracker, &reports[1..16])), "south:B");
}

#[test]
fn routes_that_share_a_street_are_told_apart_where_they_part() {
    let mut tracker = tracker(&["1/straight 08:00 ABCDE", "2/turning 08:00 ABCRS"]);
    assert_eq!(story(&observe(&mut tracker, &drive("bus", "08:00", "ABCRS"))), "turning:RS");
}

#[test]
fn a_shape_is_followed_and_one_that_misses_the_stops_is_not() {
    let mut shaped = tracker(&["1/t 08:00 ABC via APQBC"]);
    observe(&mut shaped, &drive("bus/1/t", "08:00", "APQ"));
    assert_eq!(bus(&shaped, "bus", "08:04").state, State::OnRoute);
    let mut misdrawn = tracker(&["1/t 08:00 ABC via PQR"]);
    assert_eq!(story(&observe(&mut misdrawn, &drive("bus/1/t", "08:00", "ABC"))), "t:ABC");
}

#[test]
fn a_bus_off_its_route_predicts_nothing_until_it_is_back() {
    let (mut tracker, reports) = (tracker(&SHUTTLE), drive("bus/1", "08:00", "ABXDE"));
    observe(&mut tracker, &reports[..17]);
    assert_eq!(bus(&tracker, "bus", "08:04").state, State::OffRoute);
    assert_eq!(tracker.trip_updates(at("08:04")), []);
    observe(&mut tracker, &reports[17..25]);
    let back = bus(&tracker, "bus", "08:06");
    assert_eq!((back.state, back.trip_id.as_deref()), (State::OnRoute, Some("out")));
}

#[test]
fn a_second_bus_is_an_extra_and_one_that_names_the_trip_takes_it() {
    let mut tracker = tracker(&SHUTTLE);
    observe(&mut tracker, &drive("first/1", "08:00", "ABC"));
    assert_eq!(story(&observe(&mut tracker, &drive("spare/1", "08:02", "BC")[..8])), "extra:B");
    assert_eq!(coming(&tracker, "D", "08:04", 2), "spare 08:05, first 08:05");
    assert_eq!(tracker.trip_updates(at("08:04")).len(), 1);

    observe(&mut tracker, &drive("named/1/out", "08:04", "B"));
    observe(&mut tracker, &drive("first/1", "08:04", "CD")[..3]);
    assert!(bus(&tracker, "first", "08:05").is_extra);
}

#[test]
fn a_spare_is_followed_outside_service_hours() {
    let arrivals = observe(&mut tracker(&SHUTTLE), &drive("spare/1", "22:00", "ABCDE"));
    assert_eq!(story(&arrivals), "extra:ABCDE");
}

#[test]
fn a_headway_bus_takes_a_run_for_each_lap_and_is_never_late() {
    let mut tracker = tracker(&["1/loop 08:00 ABQPA every 8"]);
    let arrivals = observe(&mut tracker, &drive("bus", "08:01", "ABQPABQ"));
    assert_eq!(story(&arrivals), "loop:ABQPA loop:ABQ");
    assert!(arrivals.iter().all(|arrival| arrival.scheduled_at.is_none()));
    assert_eq!(bus(&tracker, "bus", "08:13").delay_s, None);
    assert_eq!(tracker.trip_updates(at("08:13"))[0].starts_s, Some(8 * 3600 + 8 * 60));
    assert_eq!(coming(&tracker, "B", "08:13", 2), "bus 08:18, loop 08:26");
}

#[test]
fn trips_past_midnight_and_across_clock_changes_keep_their_day() {
    let nights = [("2024-05-16 01:00", "2024-05-15"), ("2024-03-31 01:00", "2024-03-30")];
    let changes = [("2024-03-31 08:00", "2024-03-31"), ("2024-10-27 08:00", "2024-10-27")];
    for (leaves, day) in nights.into_iter().chain(changes) {
        let (mut tracker, reports) =
            (tracker(&["1/night 25:00 ABCD", "1/day 08:00 ABCD"]), drive("bus", leaves, "ABC"));
        let arrivals = observe(&mut tracker, &reports);
        assert_eq!(arrivals[2].scheduled_at, Some(reports[16].at), "{leaves}");
        assert_eq!(tracker.trip_updates(reports[16].at)[0].service_date, day.parse().ok());
    }
}

#[test]
fn a_bus_that_sets_out_takes_the_trip_from_one_that_stays_behind() {
    let mut tracker = tracker(&SHUTTLE);
    observe(&mut tracker, &drive("parked/1", "07:58", "AA"));
    observe(&mut tracker, &drive("bus/1", "08:00", "AB"));
    assert_eq!(bus(&tracker, "bus", "08:02").trip_id.as_deref(), Some("out"));
}

#[test]
fn parked_buses_are_promised_to_nobody() {
    let mut tracker = tracker(&["1/out 08:00 ABC", "1/back 06:00 CBA", "1/later 08:10 PQR"]);
    assert_eq!(story(&observe(&mut tracker, &drive("done/1", "08:00", "ABCCC"))), "out:ABC");
    observe(&mut tracker, &drive("depot", "08:10", "QQ"));
    assert_eq!(bus(&tracker, "done", "08:08").state, State::Layover);
    assert_eq!(bus(&tracker, "depot", "08:12").state, State::Unmatched);
    assert_eq!(coming(&tracker, "B", "08:08", 1), "back 06:02");
}

#[test]
fn riders_leave_the_first_stop_only_when_the_bus_does() {
    let arrivals = observe(&mut tracker(&SHUTTLE[..1]), &drive("bus/1", "08:00", "ABCDE"));
    let left = arrivals.iter().map(|it| (it.left_first_stop_id.as_deref(), it.is_on_the_way));
    assert_eq!(
        Vec::from_iter(left),
        [(None, false), (Some("A"), true), (None, true), (None, true), (None, false)]
    );
}

#[test]
fn a_dispatched_spare_leaves_the_timetabled_trip_to_its_own_bus() {
    let (mut tracker, mut reports) = (tracker(&SHUTTLE), drive("spare/1", "08:01", "AB"));
    reports.iter_mut().for_each(|report| report.spare = Some(Spare::Dispatched));
    observe(&mut tracker, &reports);
    let spare = bus(&tracker, "spare", "08:03");
    assert_eq!((spare.state, spare.trip_id), (State::OnRoute, None));
    let due = tracker.coming("1", "D", at("08:03"), 2);
    let mut vehicles = Vec::from_iter(due.iter().map(|bus| bus.vehicle_id.as_deref()));
    vehicles.sort();
    assert_eq!(vehicles, [None, Some("spare")]);
    assert!(due.iter().any(|bus| bus.trip_id == "out"));
}
