//! The times that riders are shown.

use waymeet_fleet::{Headway, Tracker};

use crate::world::*;

const EVERY_TEN: [&str; 3] = ["1/t1 08:00 ABCDE", "1/t2 08:10 ABCDE", "1/t3 08:20 ABCDE"];

fn wait_s(tracker: &Tracker, stop_id: &str, now: &str) -> i64 {
    (tracker.coming("1", stop_id, at(now), 1)[0].eta - at(now)).num_seconds()
}

#[test]
fn a_punctual_bus_is_shown_a_little_early_and_an_early_one_is_expected_to_ease_off() {
    let wait_from = |time| {
        let mut tracker = tracker(&EVERY_TEN);
        observe(&mut tracker, &drive("bus/1/t2", time, "B"));
        let buses = tracker.coming("1", "D", at(time), 3);
        (buses.iter().find(|bus| bus.vehicle_id.is_some()).unwrap().eta - at(time)).num_seconds()
    };
    // Four minutes' drive, less the lean.
    assert_eq!(wait_from("08:12"), 197);
    assert_eq!((wait_from("08:09"), wait_from("08:15")), (233, 184));
}

#[test]
fn slow_traffic_met_by_one_bus_delays_the_next() {
    let [free, jammed] = [8, 16].map(|steps_per_hop| {
        let mut tracker = tracker(&EVERY_TEN);
        observe(&mut tracker, &drive_at("ahead/1/t1", "08:00", "ABCDE", steps_per_hop));
        observe(&mut tracker, &drive("bus/1/t3", "08:22", "B"));
        wait_s(&tracker, "D", "08:22")
    });
    assert_eq!(free, 197);
    assert!((280..320).contains(&jammed), "{jammed}");
}

#[test]
fn a_trip_whose_bus_has_passed_is_not_promised_again() {
    let mut tracker = tracker(&EVERY_TEN);
    observe(&mut tracker, &drive_at("bus/1/t1", "08:00", "ABCD", 4));
    assert_eq!(coming(&tracker, "Hub", "08:03", 3), "t2 08:14, t3 08:24");
}

#[test]
fn updates_reach_the_departure_boards() {
    for trip in ["1/t 08:00 ABCDE", "1/t 08:00 ABCDE every 10"] {
        let network = network(&[trip]);
        let mut tracker = Tracker::new(network.clone());
        observe(&mut tracker, &drive("bus/1", "08:03", "AB"));
        let (live, _) = network.with_updates(&[(None, &tracker.trip_updates(at("08:05"))[0])], at("08:05"));
        let departure = &live.departures("D", at("08:05"), 1).unwrap()[0];
        assert_eq!(departure.depart_at, tracker.coming("1", "D", at("08:05"), 1)[0].eta);
        assert_eq!(clock(departure.depart_at), "08:08");
    }
}

#[test]
fn the_actual_headway_needs_two_buses() {
    let mut tracker = tracker(&EVERY_TEN);
    observe(&mut tracker, &drive("one/1/t1", "08:12", "C"));
    assert_eq!(tracker.headway("1", "D", at("08:12")), Some(Headway { planned_s: 600, actual_s: None }));
    observe(&mut tracker, &drive("two/1/t2", "08:12", "B"));
    assert_eq!(tracker.headway("1", "D", at("08:12")).unwrap().actual_s, Some(124));
    assert_eq!(tracker.headway("1", "D", at("15:00")), None);
}
