//! What holds for any samples at all.

use proptest::prelude::*;

use super::*;

/// Up to three devices that lurch about, with equal times, long silences, poles and the date line.
fn any_samples() -> impl Strategy<Value = Vec<Sample>> {
    let wait_s = prop_oneof![1 => Just(0.0), 6 => 0.0..20.0, 6 => 0.0..400.0, 1 => 0.0..9_000.0];
    let reach_m = prop::sample::select(vec![0.0, 5.0, 50.0, 50.0, 500.0, 5e6]);
    let accuracy_m = prop::option::of(prop::sample::select(vec![0.0, 10.0, 3_000.0, 4e7]));
    let step = (wait_s, reach_m, -1.0..1.0, -1.0..1.0, accuracy_m, 0..5u16);
    let start =
        prop::sample::select(vec![HOME, Point { lat: 90.0, lon: 0.0 }, Point { lat: 0.0, lon: 180.0 }]);
    (start, prop::collection::vec(step, 0..150)).prop_map(|(mut point, steps)| {
        let mut seconds = 20.0 * HOUR;
        let next = |(wait_s, reach_m, north, east, accuracy_m, source): (f64, f64, f64, f64, _, u16)| {
            (seconds, point) = (seconds + wait_s, point.offset(north * reach_m, east * reach_m));
            match source {
                0 => ping(at(seconds), Some(point), None),
                _ => sample(source % 3, Reading::Fix(Fix { accuracy_m, ..fix(at(seconds), point) })),
            }
        };
        steps.into_iter().map(next).collect()
    })
}

fn counts(stats: &Stats) -> [u64; 7] {
    let beacon =
        |figure: fn(&crate::tracking::stats::BeaconStats) -> u64| stats.beacons.iter().map(figure).sum();
    let totals = stats.totals;
    let stayed_s = stats.places.iter().map(|place| place.stayed_s).sum();
    let (expected, near_s) = (beacon(|b| b.expected_pings), beacon(|b| b.near_s));
    [totals.fixes, totals.pings, totals.moving_s, stats.ignored_fixes, stayed_s, expected, near_s]
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_two_parts_of_a_range_add_up(samples in any_samples(), cut_s in 20.0 * HOUR..30.0 * HOUR) {
        let summaries = summaries(&samples, EVER);
        // A long silence across midnight needs both its days, which a part may not have.
        prop_assume!(!summaries.array_windows().any(|[a, b]| a.sleeps.is_some() && b.wakes.is_some()));
        let whole = stats(&samples);
        let [early, late] = [EVER.start..at(cut_s), at(cut_s)..EVER.end].map(|part| stats_in(&samples, part));
        let added: Vec<u64> = counts(&early).iter().zip(counts(&late)).map(|(a, b)| a + b).collect();
        prop_assert_eq!(added, counts(&whole));
        prop_assert!((early.totals.distance_m + late.totals.distance_m - whole.totals.distance_m).abs() < 0.001);
    }

    #[test]
    fn every_sample_is_counted_and_no_moment_is_spent_twice(samples in any_samples()) {
        let stats = stats(&samples);
        prop_assert_eq!(stats.totals.fixes + stats.totals.pings, samples.len() as u64);
        prop_assert!(stats.totals.distance_m.is_finite() && stats.ignored_fixes <= stats.totals.fixes);
        prop_assert!(stats.trips.array_windows().all(|[a, b]| a.start <= a.end && a.end <= b.start));
        for summary in summaries(&samples, EVER) {
            prop_assert!(summary.ledger.episodes.array_windows().all(|[a, b]| a.to.at <= b.from.at));
            prop_assert!(summary.ledger.quarters.values().all(|quarter| quarter.moving_s <= 900));
            prop_assert!(summary.lines().iter().flatten().all(|point| Point::new(point.lat, point.lon).is_ok()));
        }
    }

    #[test]
    fn a_late_upload_changes_nothing(samples in any_samples()) {
        let late: Vec<Sample> = samples.iter().map(|s| Sample { received_at: at(99.0 * DAY), ..s.clone() }).collect();
        prop_assert_eq!(stats(&late), stats(&samples));
    }
}
