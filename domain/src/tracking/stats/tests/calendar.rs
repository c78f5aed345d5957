use super::journey::{Journey, Noise};
use super::*;

/// A fix a minute for three days, and how many of them fall on each local day and hour.
fn local_counts(first: &str, zone: Tz) -> (Vec<u64>, Vec<u64>) {
    let fixes: Vec<Fix> = (0..3 * 1_440).map(|n| fix(time(first) + TimeDelta::minutes(n), HOME)).collect();
    let stats = combine(&summaries(&from_device(1, &fixes), EVER), zone, Time::MAX_UTC);
    (
        stats.days.iter().map(|(_, day)| day.fixes).collect(),
        stats.hours.iter().map(|hour| hour.fixes).collect(),
    )
}

#[test]
fn days_are_23_and_25_hours_long_when_the_clocks_change() {
    let (days, hours) = local_counts("2026-03-27T23:00:00Z", Tz::Europe__Vienna);
    assert_eq!((days, &hours[1..4]), (vec![1_440, 1_380, 1_440, 60], [180, 120, 180].as_slice()));
    let (days, hours) = local_counts("2026-10-23T22:00:00Z", Tz::Europe__Vienna);
    assert_eq!((days, &hours[1..4]), (vec![1_440, 1_500, 1_380], [180, 240, 180].as_slice()));
}

#[test]
fn midnight_in_kathmandu_is_at_a_quarter_past() {
    let walk = from_device(1, &Journey::starting(18.0 * HOUR).go(3_600.0, 0.0, 1.0).every(10.0));
    let stats = combine(&summaries(&walk, EVER), Tz::Asia__Kathmandu, Time::MAX_UTC);
    let days: Vec<_> =
        stats.days.iter().map(|(date, day)| (date.to_string(), day.distance_m.round())).collect();
    assert_eq!(days, [("2026-03-10".into(), 900.0), ("2026-03-11".into(), 2_700.0)]);
    assert_eq!((stats.hours[23].moving_s, stats.hours[0].moving_s), (900, 2_700));
}

#[test]
fn a_trip_across_midnight_is_one_trip() {
    let journey = Journey::starting(22.0 * HOUR).wait(1.5 * HOUR).go(5_040.0, 0.0, 1.4).wait(HOUR);
    for interval_s in [1.0, 70.0, 900.0] {
        let stats = stats_of(&Noise::Gaussian.on(&journey.every(interval_s), 5.0, 1));
        assert_distance(&stats, 5_040.0, 0.03);
        assert_eq!((stats.trips.len(), stats.places.len(), stats.days.len()), (1, 2, 2));
    }
}

#[test]
fn days_at_home_are_one_visit_even_if_the_phone_sleeps_at_night() {
    let always = Noise::Gaussian.on(&Journey::starting(8.0 * HOUR).wait(3.0 * DAY).every(300.0), 20.0, 1);
    for quiet_hours in [0..0, 8..20, 15..22, 10..17, 15..17] {
        let is_awake = |(n, _): &(usize, &Fix)| !quiet_hours.contains(&(n / 12 % 24));
        let fixes: Vec<Fix> = always.iter().enumerate().filter(is_awake).map(|(_, fix)| *fix).collect();
        let places: Vec<_> = stats_of(&fixes).places.iter().map(|p| (p.visits, p.stayed_s)).collect();
        assert_eq!(places, [(1, 3 * 86_400)], "quiet {quiet_hours:?} hours after 08:00");
    }
}

#[test]
fn nothing_is_assumed_of_centuries_without_samples() {
    let fixes =
        [fix(time("1980-01-01T00:00:00Z"), HOME), fix(time("2999-12-31T23:59:59Z"), HOME.offset(9e4, 0.0))];
    let stats = stats_of(&fixes);
    assert_eq!((stats.days.len(), stats.totals.distance_m, stats.places), (2, 0.0, vec![]));
}

#[test]
fn an_empty_or_absurd_window_gives_empty_stats() {
    let samples = from_device(1, &Journey::starting(HOUR).go(500.0, 0.0, 1.4).every(10.0));
    let windows =
        [at(HOUR + 99.0)..at(HOUR), EVER, Time::MAX_UTC..Time::MAX_UTC, Time::MAX_UTC..Time::MIN_UTC];
    let summaries = windows.map(|window| summarise(&samples, window));
    assert_eq!(combine(&summaries, Tz::Pacific__Kiritimati, Time::MIN_UTC), Stats::default());
}
