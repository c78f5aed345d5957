use super::journey::{Journey, Noise, claiming};
use super::*;

type Misplace = fn(Point) -> Point;

#[test]
fn a_wild_fix_or_a_short_burst_adds_nothing() {
    let mut failures = Failures::default();
    for (speed_mps, interval_s) in
        [0.0, 1.4, 25.0].into_iter().flat_map(|v| [1.0, 60.0, 900.0].map(|s| (v, s)))
    {
        let (start, step_m) = (Journey::starting(HOUR), speed_mps * interval_s);
        let journey = if step_m > 0.0 {
            start.go(60.0 * step_m, 0.0, speed_mps)
        } else {
            start.wait(60.0 * interval_s)
        };
        let clean = journey.every(interval_s);
        let wild_points: [(_, Misplace); 4] = [
            ("500 m away", |point| point.offset(0.0, 500.0)),
            ("50 km away", |point| point.offset(0.0, 50_000.0)),
            ("5,000 km away", |point| point.offset(-5e6, 0.0)),
            ("at 0,0", |_| Point { lat: 0.0, lon: 0.0 }),
        ];
        for (name, wild) in wild_points {
            // A jump of only a few steps' length may well be the road.
            if wild(HOME).distance_m(HOME) < 5.0 * step_m {
                continue;
            }
            for burst in [0..1, 0..3, 1..2, 30..31, 30..33, 59..60, 58..61, 60..61] {
                let mut fixes = clean.clone();
                fixes[burst.clone()].iter_mut().for_each(|fix| fix.point = wild(fix.point));
                let stats = stats_of(&fixes);
                fixes.drain(burst.clone());
                let excess_m = stats.totals.distance_m - plain_sum_m(&fixes);
                failures.unless(
                    excess_m.abs() < 1.0 && stats.ignored_fixes == burst.len() as u64,
                    format!("{burst:?} {name} at {speed_mps} m/s every {interval_s} s: {excess_m:.0} m"),
                );
            }
        }
    }
    failures.assert_none();
}

#[test]
fn a_wild_fix_among_very_few_adds_nothing() {
    for count in 3..8 {
        for index in 0..count {
            let mut fixes = Journey::starting(HOUR).go(14.0 * (count - 1) as f64, 0.0, 1.4).every(10.0);
            fixes[index].point = HOME.offset(0.0, 2_000.0);
            let stats = stats_of(&fixes);
            fixes.remove(index);
            assert_distance(&stats, plain_sum_m(&fixes), 0.001);
        }
    }
}

#[test]
fn minutes_spent_at_a_misplaced_access_point_add_nothing() {
    for interval_s in [1.0, 10.0, 60.0] {
        let mut fixes =
            Noise::Gaussian.on(&Journey::starting(0.0).wait(2.0 * HOUR).every(interval_s), 10.0, 3);
        for fix in fixes.iter_mut().filter(|fix| (at(HOUR)..at(HOUR + 8.0 * MINUTE)).contains(&fix.at)) {
            fix.point = fix.point.offset(600.0, 0.0);
        }
        assert_eq!(stats_of(&fixes).totals.distance_m, 0.0);
    }
}

#[test]
fn a_real_visit_between_sparse_fixes_counts() {
    let errand = Journey::starting(HOUR).wait(3.0 * HOUR).go(9_000.0, 0.0, 15.0).wait(30.0 * MINUTE);
    let fixes = errand.go(-9_000.0, 0.0, 15.0).wait(3.0 * HOUR).every(15.0 * MINUTE);
    assert_distance(&stats_of(&fixes), 18_000.0, 0.001);
}

#[test]
fn tower_fixes_among_satellite_fixes_are_ignored() {
    let mut fixes = claiming(Some(8.0), &Journey::starting(HOUR).go(1_400.0, 0.0, 1.4).every(10.0));
    for fix in fixes.iter_mut().skip(1).step_by(2) {
        *fix = Fix { point: HOME.offset(700.0, 900.0), accuracy_m: Some(1_500.0), ..*fix };
    }
    let stats = stats_of(&fixes);
    assert_distance(&stats, 1_400.0, 0.001);
    assert_eq!((stats.totals.fixes, stats.ignored_fixes), (101, 50));
}

#[test]
fn samples_from_a_wrong_clock_are_counted_and_otherwise_ignored() {
    let mut samples = from_device(1, &Journey::starting(HOUR).go(1_400.0, 0.0, 1.4).every(10.0));
    samples.push(ping(at(5.0 * HOUR), Some(HOME), None));
    samples.iter_mut().for_each(|sample| sample.received_at = at(0.0));
    let Stats { totals, ignored_fixes, beacons, .. } = stats(&samples);
    assert_eq!((totals.fixes, totals.pings, totals.distance_m, ignored_fixes), (101, 1, 0.0, 101));
    assert_eq!(beacons, []);
}
