//! Reports that are repeated, late, from the future or wild.

use chrono::TimeDelta;
use waymeet_domain::bus::VehicleReport;
use waymeet_domain::{Point, Time};
use waymeet_fleet::{State, gtfs_realtime};

use crate::world::*;

const LINE: [&str; 1] = ["1/t 08:00 ABCDE"];

/// The story of a trip with some more reports after its tenth.
fn story_with(intruders: impl FnOnce(&[VehicleReport]) -> Vec<VehicleReport>) -> String {
    let mut reports = drive("bus/1/t", "08:00", "ABCDE");
    reports.splice(10..10, intruders(&reports));
    story(&observe(&mut tracker(&LINE), &reports))
}

#[test]
fn repeated_and_late_reports_change_nothing() {
    assert_eq!(story_with(|all| all[..10].iter().rev().chain(&all[..10]).cloned().collect()), "t:ABCDE");
}

#[test]
fn wild_fixes_are_passed_over() {
    let (nowhere, zero) = (Point { lat: f64::NAN, lon: 500.0 }, Point { lat: 0.0, lon: 0.0 });
    for point in [point('E'), point('Q'), Point { lat: -33.0, lon: 151.0 }, nowhere, zero] {
        assert_eq!(
            story_with(|all| vec![VehicleReport { point, ..all[10].clone() }]),
            "t:ABCDE",
            "{point:?}"
        );
    }
}

#[test]
fn a_wild_first_fix_gives_way() {
    let mut reports = drive("bus/1/t", "08:00", "ABCDE");
    reports[0].point = Point { lat: 10.0, lon: 10.0 };
    assert_eq!(story(&observe(&mut tracker(&LINE), &reports)), "t:BCDE");
}

#[test]
fn a_report_from_the_future_does_not_shut_out_the_present() {
    for at in [at("08:30"), at("2024-05-16 08:02"), at("2090-01-01 00:00"), Time::MAX_UTC] {
        assert_eq!(story_with(|all| vec![VehicleReport { at, ..all[10].clone() }]), "t:ABCDE", "{at}");
    }
}

#[test]
fn a_quiet_bus_goes_silent_and_is_then_forgotten() {
    let mut tracker = tracker(&LINE);
    observe(&mut tracker, &drive("bus/1/t", "08:00", "A"));
    assert_eq!(coming(&tracker, "D", "08:05", 1), "bus 08:05");
    assert_eq!(bus(&tracker, "bus", "08:06").state, State::Silent);
    assert_eq!(coming(&tracker, "D", "08:06", 1), "t 08:06");
    assert_eq!(tracker.vehicles(at("12:01")), []);
}

#[test]
fn the_vehicle_heard_from_longest_ago_makes_room() {
    let mut tracker = tracker(&LINE);
    for number in 0..=10_000 {
        tracker.observe(&report(&number.to_string(), at("03:00"), point('X')));
    }
    assert_eq!(tracker.vehicles(at("03:00")).len(), 10_000);
    assert_eq!(tracker.vehicle("0", at("03:00")), None);
}

#[test]
fn two_trackers_agree_on_any_jumble_of_reports() {
    let network =
        network(&["1/t 08:00 ABCDE", "1/u 08:09 EDCBA", "2/v 08:00 ABQPA every 5", "3/w 08:00 AAA"]);
    let mut random = fastrand::Rng::with_seed(7);
    let ways = [
        ("a", "ABCDEDCBA"),
        ("b/2", "ABQPABQPA"),
        ("c/1/t", "EDCXAB"),
        ("d/3/w", "AAB"),
        ("e/2/v", "PABQPAP"),
    ];
    let mut reports: Vec<_> = ways.iter().flat_map(|(id, stops)| drive(id, "08:00", stops)).collect();
    for report in &mut reports {
        report.point = report.point.offset(random.f64() * 200.0 - 100.0, random.f64() * 200.0 - 100.0);
    }
    reports.sort_by_cached_key(|report| report.at + TimeDelta::seconds(random.i64(0..60)));
    let [one, other] = [(); 2].map(|()| {
        let mut tracker = waymeet_fleet::Tracker::new(network.clone());
        let answers = reports.iter().map(|report| {
            let arrivals = tracker.observe(report);
            let views = ["1", "2", "3"].map(|route| tracker.route_view(route, report.at));
            (
                arrivals,
                views,
                gtfs_realtime::trip_updates(&tracker, report.at),
                tracker.coming("2", "B", report.at, 5),
            )
        });
        answers.collect::<Vec<_>>()
    });
    assert!(one == other);
    assert!(one.iter().flat_map(|answer| &answer.0).count() > 15);
}
