use super::journey::{Journey, Noise, claiming};
use super::*;

/// Every kind and size of drift, with its accuracy honest, understated or absent by turns.
fn drifting(clean: &[Fix], seeds: u64) -> impl Iterator<Item = (String, Vec<Fix>)> {
    Noise::ALL.into_iter().enumerate().flat_map(move |(kind, noise)| {
        (0..seeds).map(move |seed| {
            let size_m = [30.0, 10.0, 20.0][seed as usize % 3];
            let accuracy_m = [None, Some(5.0), Some(1.5 * size_m)][(seed as usize / 3 + kind) % 3];
            let fixes = claiming(accuracy_m, &noise.on(clean, size_m, 1_000 * seed + kind as u64));
            (format!("{noise:?} of {size_m} m claiming {accuracy_m:?}, seed {seed}"), fixes)
        })
    })
}

fn check_still(lasting_s: f64, intervals_s: &[f64], seeds: u64) {
    let mut failures = Failures::default();
    for &interval_s in intervals_s {
        for (case, fixes) in drifting(&Journey::starting(0.0).wait(lasting_s - 1.0).every(interval_s), seeds)
        {
            let Stats { totals, trips, places, .. } = stats_of(&fixes);
            failures.unless(
                totals.distance_m < 100.0 && (lasting_s < DAY || (trips.is_empty() && places.len() == 1)),
                format!("{case}, every {interval_s} s: {:.0} m, {} places", totals.distance_m, places.len()),
            );
        }
    }
    failures.assert_none();
}

#[test]
fn a_still_day_of_sparse_fixes_is_one_place() {
    check_still(DAY, &[MINUTE, 5.0 * MINUTE, 15.0 * MINUTE], 27);
}

#[test]
fn a_still_day_of_dense_fixes_is_one_place() {
    check_still(DAY, &[10.0, 30.0], 6);
}

#[test]
fn a_still_day_with_a_fix_every_second_is_one_place() {
    check_still(DAY, &[1.0], 1);
}

#[test]
fn a_still_hour_adds_nothing() {
    check_still(HOUR + 1.0, &[1.0, 10.0, MINUTE, 5.0 * MINUTE, 15.0 * MINUTE], 18);
}

#[test]
fn ten_still_minutes_add_nothing() {
    check_still(10.0 * MINUTE + 1.0, &[1.0, 10.0, MINUTE, 5.0 * MINUTE], 18);
}

#[test]
fn a_day_on_cell_towers_alone_is_one_place() {
    let fixes = Noise::Gaussian.on(&Journey::starting(0.0).wait(DAY - 1.0).every(5.0 * MINUTE), 700.0, 1);
    let stats = stats_of(&claiming(Some(1_400.0), &fixes));
    assert_eq!((stats.totals.distance_m, stats.places.len()), (0.0, 1));
}

/// 3 km, from 03:00 to 03:40.
fn walk_between_still_spells(interval_s: f64) -> Vec<Fix> {
    let walk = Journey::starting(HOUR).wait(2.0 * HOUR).go(2_000.0, 0.0, 1.25).go(0.0, 1_000.0, 1.25);
    walk.wait(2.0 * HOUR).every(interval_s)
}

#[test]
fn drift_indoors_does_not_change_the_walk_between() {
    let mut failures = Failures::default();
    for interval_s in [1.0, 10.0, MINUTE] {
        let clean = walk_between_still_spells(interval_s);
        let outdoors = Noise::Gaussian.on(&clean, 4.0, 1);
        let is_walking = |fix: &Fix| (at(3.0 * HOUR)..at(3.0 * HOUR + 40.0 * MINUTE)).contains(&fix.at);
        for (case, indoors) in drifting(&clean, 3) {
            let fixes: Vec<Fix> =
                indoors.iter().zip(&outdoors).map(|(a, b)| if is_walking(a) { *b } else { *a }).collect();
            let (stats, case) = (stats_of(&fixes), format!("{case}, every {interval_s} s"));
            failures.unless((stats.trips.len(), stats.places.len()) == (1, 2), format!("{case}: trips"));
            failures.unless_within(0.05, &stats, 3_000.0, case);
        }
    }
    failures.assert_none();
}

#[test]
fn drift_that_goes_on_during_a_walk_is_mostly_averaged_out() {
    // Drift that takes a minute or more to wander off looks like a winding path.
    let limits =
        [(Noise::Gaussian, 0.06), (Noise::Disc, 0.06), (Noise::Jumps, 0.08), (Noise::Wander(60.0), 0.3)];
    let mut failures = Failures::default();
    for interval_s in [1.0, 10.0, MINUTE] {
        for ((noise, share), size_m) in limits.into_iter().flat_map(|limit| [(limit, 10.0), (limit, 30.0)]) {
            let stats = stats_of(&noise.on(&walk_between_still_spells(interval_s), size_m, 1));
            failures.unless_within(
                share,
                &stats,
                3_000.0,
                format!("{noise:?} of {size_m} m every {interval_s} s"),
            );
        }
    }
    failures.assert_none();
}

#[test]
fn a_walk_next_door_is_found_between_still_spells() {
    let mut failures = Failures::default();
    for (length_m, noise_m) in [(100.0, 0.0), (100.0, 3.0), (100.0, 10.0), (200.0, 0.0), (200.0, 10.0)] {
        for interval_s in [1.0, 10.0, MINUTE, 5.0 * MINUTE] {
            let journey = Journey::starting(0.0).wait(2.0 * HOUR).go(length_m, 0.0, 1.4).wait(2.0 * HOUR);
            let stats = stats_of(&Noise::Gaussian.on(&journey.every(interval_s), noise_m, 7));
            let case = format!("noise of {noise_m} m every {interval_s} s");
            failures.unless((stats.trips.len(), stats.places.len()) == (1, 2), format!("{case}: trips"));
            failures.unless_within(0.08, &stats, length_m, case);
        }
    }
    failures.assert_none();
}

#[test]
fn visits_to_one_spot_are_one_place_and_the_longest_comes_first() {
    let commute = Journey::starting(6.0 * HOUR).wait(HOUR).go(6_000.0, 0.0, 10.0).wait(8.0 * HOUR);
    let fixes = commute.go(-6_000.0, 0.0, 10.0).wait(2.0 * HOUR).every(10.0);
    let Stats { places, trips, totals, .. } = stats_of(&fixes);
    let (work, out, back) = (HOME.offset(6_000.0, 0.0), 7.0 * HOUR, 15.0 * HOUR + 600.0);
    let found: Vec<_> = places.iter().map(|p| (p.visits, p.stayed_s, p.first_at, p.last_at)).collect();
    assert_eq!(
        found,
        [(1, 8 * 3_600, at(out + 600.0), at(back)), (2, 3 * 3_600, at(6.0 * HOUR), at(back + 7_800.0))]
    );
    assert!(places[0].point.distance_m(work) < 1.0);
    let times: Vec<_> = trips.iter().map(|trip| (trip.start, trip.end, trip.moving_s)).collect();
    assert_eq!(times, [(at(out), at(out + 600.0), 600), (at(back), at(back + 600.0), 600)]);
    assert_eq!((trips[0].from, trips[1].to, totals.moving_s), (HOME, HOME, 1_200));
}
