use super::journey::{Journey, Noise, claiming};
use super::*;

fn start() -> Journey {
    Journey::starting(9.0 * HOUR)
}

fn shapes(start: Journey) -> Vec<(&'static str, Journey)> {
    let from = || start.clone();
    vec![
        ("stroll", from().go(900.0, 0.0, 0.5)),
        ("short walk", from().go(0.0, 170.0, 1.4)),
        ("running track", from().repeat(12, |journey| journey.round_running_track(3.0))),
        ("block", from().repeat(8, |journey| journey.round_block(100.0, 1.4))),
        ("out and back", from().go(500.0, 0.0, 1.4).go(-500.0, 0.0, 1.4)),
        ("zigzag", from().repeat(10, |journey| journey.go(80.0, 0.0, 1.4).go(0.0, 80.0, 1.4))),
        ("stop and go", from().repeat(12, |journey| journey.go(300.0, 0.0, 11.0).wait(45.0))),
    ]
}

#[test]
fn a_straight_line_keeps_its_length_however_few_its_fixes() {
    let mut failures = Failures::default();
    for count in [2, 3, 5, 10, 100] {
        for (step_m, interval_s) in [11.0, 111.0].into_iter().flat_map(|m| [1.0, 10.0, 60.0].map(|s| (m, s)))
        {
            let length_m = step_m * f64::from(count - 1);
            let fixes = start().go(length_m, 0.0, step_m / interval_s).every(interval_s);
            for accuracy_m in [None, Some(5.0), Some(100.0)] {
                let case = format!("{count} fixes every {interval_s} s claiming {accuracy_m:?}");
                failures.unless_within(0.001, &stats_of(&claiming(accuracy_m, &fixes)), length_m, case);
            }
        }
    }
    failures.assert_none();
}

#[test]
fn a_clean_track_keeps_the_sum_of_its_steps() {
    let mut failures = Failures::default();
    for rest_s in [0.001, HOUR] {
        for (name, journey) in shapes(start().wait(rest_s)) {
            for interval_s in [1.0, 5.0, 15.0, 30.0, 60.0] {
                // Two fixes to a lap cannot be told from a phone flipping between access points.
                if name == "running track" && interval_s == 60.0 {
                    continue;
                }
                let fixes = journey.clone().wait(rest_s).every(interval_s);
                for accuracy_m in [None, Some(65.0)] {
                    let stats = stats_of(&claiming(accuracy_m, &fixes));
                    let case = format!("{name} every {interval_s} s, {accuracy_m:?}, resting {rest_s} s");
                    failures.unless_within(0.03, &stats, plain_sum_m(&fixes), case);
                }
            }
        }
    }
    failures.assert_none();
}

#[test]
fn a_noisy_track_stays_near_its_true_length() {
    let mut failures = Failures::default();
    for (name, journey) in shapes(start()) {
        for (interval_s, noise_m) in [(1.0, 1.0), (1.0, 3.0), (1.0, 10.0), (5.0, 5.0), (15.0, 5.0)] {
            // With only five noisy fixes to a side, laps of a block are partly taken for drift.
            if name == "block" && interval_s == 15.0 {
                continue;
            }
            let clean = journey.every(interval_s);
            for seed in 0..3 {
                let stats = stats_of(&Noise::Gaussian.on(&clean, noise_m, seed));
                let case = format!("{name} every {interval_s} s with {noise_m} m of noise, seed {seed}");
                // Averaging cuts corners, and the ends of a short walk are as noisy as any fix.
                let share = if ["block", "zigzag", "short walk"].contains(&name) { 0.15 } else { 0.1 };
                failures.unless_within(share, &stats, plain_sum_m(&clean), case);
            }
        }
    }
    failures.assert_none();
}

#[test]
fn waiting_at_lights_is_neither_moving_nor_the_end_of_a_trip() {
    let drive = start().repeat(10, |journey| journey.go(300.0, 0.0, 10.0).wait(45.0));
    let Stats { totals, trips, places, .. } = stats_of(&drive.every(1.0));
    assert_eq!((totals.moving_s, trips.len(), places.len()), (300, 1, 0));
}

#[test]
fn trains_and_flights_count() {
    for (speed_mps, interval_s) in [(80.0, 1.0), (80.0, 900.0), (250.0, 10.0), (250.0, 900.0)] {
        let journey = start().wait(HOUR).go(-speed_mps * HOUR, 0.0, speed_mps).wait(HOUR);
        let stats = stats_of(&journey.every(interval_s));
        assert_distance(&stats, speed_mps * HOUR, 0.001);
        assert_eq!((stats.trips.len(), stats.ignored_fixes), (1, 0));
    }
}

#[test]
fn a_flight_with_the_phone_off_counts_by_day_or_night() {
    let new_york = Point { lat: 40.64, lon: -73.78 };
    for departure_h in [2.0, 14.5, 19.0, 23.0] {
        let waiting =
            |hour: f64, point| (0..10).map(move |n| fix(at(hour * HOUR + f64::from(n) * MINUTE), point));
        let fixes: Vec<Fix> =
            waiting(departure_h, HOME).chain(waiting(departure_h + 10.0, new_york)).collect();
        let stats = stats_of(&fixes);
        assert_distance(&stats, HOME.distance_m(new_york), 0.001);
        assert_eq!((stats.trips.len(), stats.places.len()), (1, 2));
    }
}

#[test]
fn a_long_silence_is_a_stay_followed_by_the_travel() {
    let stats = stats_of(&[fix(at(HOUR), HOME), fix(at(9.0 * HOUR), HOME.offset(900.0, 0.0))]);
    assert_distance(&stats, 900.0, 0.001);
    assert_eq!((stats.totals.moving_s, stats.places[0].point), (1_290, HOME));
}

#[test]
fn the_date_line_and_the_poles_are_crossed_like_anywhere_else() {
    let across = |point: fn(f64) -> Point| -> Vec<Fix> {
        (-50..50).map(|n| fix(at(HOUR + f64::from(n) * 10.0), point(f64::from(n) * 1e-4))).collect()
    };
    let date_line = across(|degrees| Point { lat: -17.0, lon: (degrees + 360.0) % 360.0 - 180.0 });
    let pole = across(|degrees| Point { lat: 90.0 - degrees.abs(), lon: 90f64.copysign(degrees) });
    for fixes in [date_line, pole] {
        assert_distance(&stats_of(&fixes), plain_sum_m(&fixes), 0.001);
    }
}

#[test]
fn the_map_keeps_the_corners_and_no_more_than_a_thousand_points() {
    let lines = |journey: Journey| summaries(&from_device(1, &journey.every(1.0)), EVER)[0].lines();
    let corner = lines(start().go(500.0, 0.0, 2.0).go(0.0, 500.0, 2.0).go(0.0, -200.0, 2.0));
    assert_eq!((corner.len(), corner[0].len()), (1, 4));
    assert!(corner[0][2].distance_m(HOME.offset(500.0, 500.0)) < 1.0);
    assert_eq!(lines(start().repeat(300, |journey| journey.round_block(100.0, 10.0)))[0].len(), 1_000);
    assert_eq!(lines(start().wait(HOUR)), Vec::<Vec<Point>>::new());
}
