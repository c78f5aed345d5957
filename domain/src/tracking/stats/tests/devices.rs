use super::journey::{Journey, Noise};
use super::*;

/// To work and back, 12 km in all.
fn commute() -> Journey {
    let at_work = Journey::starting(6.0 * HOUR).wait(HOUR).go(6_000.0, 0.0, 5.0).wait(4.0 * HOUR);
    at_work.go(-6_000.0, 0.0, 5.0).wait(HOUR)
}

fn together(first: &[Fix], second: &[Fix]) -> [Stats; 2] {
    [(1, 2), (2, 1)].map(|(a, b)| stats(&[from_device(a, first), from_device(b, second)].concat()))
}

#[track_caller]
fn assert_is_the_commute(stats: &Stats) {
    assert_distance(stats, 12_000.0, 0.03);
    assert_eq!((stats.trips.len(), stats.places.len()), (2, 2));
    let work = stats.places.iter().find(|place| place.point.distance_m(HOME) > 5_900.0).unwrap();
    assert_eq!((work.visits, (work.stayed_s + 900) / 1_800), (1, 8));
}

#[test]
fn a_tablet_at_home_changes_nothing() {
    let phone = Noise::Gaussian.on(&commute().every(10.0), 5.0, 1);
    for (start_s, interval_s) in [(0.0, 10.0), (7.0, 900.0), (9.0 * HOUR, 60.0), (0.0, 5.0 * HOUR)] {
        let tablet =
            Noise::Gaussian.on(&Journey::starting(start_s).wait(14.0 * HOUR).every(interval_s), 20.0, 2);
        together(&phone, &tablet).iter().for_each(assert_is_the_commute);
    }
}

#[test]
fn a_phone_that_dies_away_from_home_does_not_jump_to_the_tablet() {
    let phone = Journey::starting(7.0 * HOUR).go(6_000.0, 0.0, 5.0).wait(HOUR).every(10.0);
    for stats in together(&phone, &Journey::starting(0.0).wait(20.0 * HOUR).every(60.0)) {
        assert_distance(&stats, 6_000.0, 0.001);
    }
}

#[test]
fn two_phones_in_one_pocket_count_once() {
    let first = Noise::Gaussian.on(&commute().every(10.0), 5.0, 1);
    for interval_s in [1.0, 7.0, 10.0, 60.0, 420.0, 900.0] {
        let second = Noise::Gaussian.on(&commute().every(interval_s), 10.0, 2);
        together(&first, &second).iter().for_each(assert_is_the_commute);
    }
}

#[test]
fn a_track_imported_twice_counts_once() {
    for interval_s in [1.0, 60.0, 600.0] {
        let fixes = commute().every(interval_s);
        let (once, [twice, _]) = (stats_of(&fixes), together(&fixes, &fixes));
        assert_eq!((twice.trips, twice.places), (once.trips, once.places));
        assert_eq!(twice.totals.fixes, 2 * once.totals.fixes);
    }
}

#[test]
fn a_device_that_takes_over_continues_the_track() {
    let fixes = commute().every(60.0);
    for (old_ends, new_starts) in [(70, 70), (75, 65), (65, 70), (200, 200), (330, 330)] {
        together(&fixes[..old_ends], &fixes[new_starts..]).iter().for_each(assert_is_the_commute);
    }
}

#[test]
fn a_watch_fills_in_while_the_phone_is_off() {
    let walk = Journey::starting(HOUR).round_block(1_400.0, 1.4).every(10.0);
    let phone = [&walk[..50], &walk[350..]].concat();
    for stats in together(&phone, &walk[52..348]) {
        assert_distance(&stats, 5_600.0, 0.001);
    }
}

#[test]
fn two_devices_moving_far_apart_do_not_zigzag() {
    let walks = |start_s, east_m| -> Vec<Fix> {
        let journey = Journey::starting(0.0).wait(start_s).repeat(3, |j| j.go(1_000.0, 0.0, 2.0).wait(HOUR));
        journey.every(10.0).iter().map(|fix| Fix { point: fix.point.offset(0.0, east_m), ..*fix }).collect()
    };
    for stats in together(&walks(600.0, 0.0), &walks(2_400.0, 20_000.0)) {
        assert_distance(&stats, 6_000.0, 0.001);
    }
}

fn pings_along(fixes: &[Fix], receiver: Option<&str>) -> Vec<Sample> {
    fixes.iter().map(|fix| ping(fix.at, Some(fix.point), receiver)).collect()
}

#[test]
fn a_relay_gives_the_track_where_there_are_no_fixes() {
    let fixes = commute().every(60.0);
    assert_is_the_commute(&stats(&pings_along(&fixes, None)));
    let relayed = pings_along(&Noise::Gaussian.on(&fixes, 10.0, 1), None);
    for covered in [70, 200, fixes.len()] {
        assert_is_the_commute(&stats(&[relayed.clone(), from_device(1, &fixes[..covered])].concat()));
    }
}

#[test]
fn gateways_never_give_a_track() {
    let stats = stats(&pings_along(&commute().every(60.0), Some("hall")));
    assert_eq!((stats.totals.distance_m, stats.trips, stats.places), (0.0, vec![], vec![]));
}
