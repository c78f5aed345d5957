//! Line diagrams, holding advice and what the timetable says of routes.

use waymeet_fleet::Spacing;

use crate::world::*;

#[test]
fn a_bunched_bus_is_told_to_hold_at_its_next_stop() {
    let mut tracker = tracker(&["1/loop 08:00 ABCDETSRQPA every 6"]);
    for (id, stops) in [("leader/1", "ET"), ("close/1", "DE"), ("last/1", "AB")] {
        observe(&mut tracker, &drive(id, "08:30", stops)[..5]);
    }
    let view = tracker.route_view("1", at("08:31")).unwrap();
    let [direction] = &view.directions[..] else { panic!("{view:?}") };
    let buses =
        direction.buses.iter().map(|it| (it.vehicle_id.as_str(), it.along_m.round(), it.gap_s, it.spacing));
    let expected = [
        ("leader", 2700.0, Some(720), Spacing::Gap),
        ("close", 2100.0, Some(120), Spacing::Bunched),
        ("last", 300.0, Some(360), Spacing::Normal),
    ];
    assert_eq!(Vec::from_iter(buses), expected);
    let holds = direction.holds.iter().map(|it| (it.vehicle_id.as_str(), it.stop_id.as_str(), it.hold_s));
    assert_eq!(Vec::from_iter(holds), [("close", "E", 120)]);
    assert_eq!(tracker.route_view("9", at("08:31")), None);
}

#[test]
fn a_short_working_is_drawn_on_the_main_line_and_holds_are_capped() {
    let trips = ["1/a 08:00 ABCDE", "1/b 08:20 ABCDE", "1/short 08:40 BCD", "1/back 08:00 EDCBA"];
    let mut tracker = tracker(&trips);
    observe(&mut tracker, &drive("ahead/1/b", "08:42", "D"));
    observe(&mut tracker, &drive("behind/1/short", "08:42", "C"));
    let view = tracker.route_view("1", at("08:42")).unwrap();
    assert_eq!(Vec::from_iter(view.directions.iter().map(|it| it.headsign.as_str())), ["Stop E", "Stop A"]);
    assert_eq!(view.directions[0].buses[1].along_m.round(), 1200.0);
    assert_eq!(view.directions[0].holds[0].hold_s, 180);
}

#[test]
fn the_timetable_says_where_routes_pick_up_and_go() {
    let tracker = tracker(&["1/out 08:00 ABCD", "1/back 08:10 DCA", "2/loop 08:00 ABQPA", "3/in 08:00 EDC"]);
    let onward =
        |route, stop| String::from_iter(tracker.stops_after(route, stop).iter().map(|it| it.id.as_str()));
    assert_eq!(
        (onward("1", "Hub"), onward("2", "P"), onward("3", "C")),
        ("DA".into(), "ABQ".into(), "".into())
    );
    assert_eq!(Vec::from_iter(tracker.routes_at("Hub").iter().map(|line| &line.id)), ["1"]);
    assert!(tracker.serves("3", "D") && !tracker.serves("3", "C") && !tracker.serves("3", "nowhere"));

    let cycle = |route, date: &str| {
        tracker.round_trip(route, date.parse().unwrap()).map(|it| (it.directions.len(), it.cycle_s))
    };
    assert_eq!(cycle("1", "2024-05-15"), Some((2, 600)));
    assert_eq!(cycle("2", "2024-05-15"), Some((1, 480)));
    assert_eq!(cycle("1", "2025-05-15"), None);
}

#[test]
fn the_timetable_tells_of_a_bus_only_while_fewer_are_tracked_than_are_out() {
    let mut tracker = tracker(&["1/first 08:00 ABCDE", "1/second 08:02 ABCDE"]);
    let due_at_b = |tracker: &waymeet_fleet::Tracker, from, to| {
        tracker.last_untracked("1", "B", at(from)..at(to), at("08:06")).map(|bus| bus.trip_id)
    };
    assert_eq!(due_at_b(&tracker, "08:01", "08:03").as_deref(), Some("first"));
    observe(&mut tracker, &drive("one/1/first", "08:00", "ABCD"));
    assert_eq!(due_at_b(&tracker, "08:01", "08:03"), None);
    assert_eq!(due_at_b(&tracker, "08:03", "08:05").as_deref(), Some("second"));
    observe(&mut tracker, &drive("two/1/first", "08:04", "AB"));
    assert_eq!(due_at_b(&tracker, "08:03", "08:05"), None);
}
