use super::*;

fn pings(seconds: impl IntoIterator<Item = u32>) -> Vec<Sample> {
    seconds.into_iter().map(|s| ping(at(f64::from(s)), None, Some("hall"))).collect()
}

fn each_minute(minutes: impl IntoIterator<Item = u32>) -> Vec<Sample> {
    pings(minutes.into_iter().map(|minute| minute * 60))
}

/// Received, expected and seconds near.
fn figures(samples: &[Sample], now: Time) -> (u64, u64, u64) {
    let beacon = &combine(&summaries(samples, EVER), Tz::UTC, now).beacons[0];
    (beacon.pings, beacon.expected_pings, beacon.near_s)
}

const LATER: Time = Time::MAX_UTC;

#[test]
fn a_ping_a_minute_is_all_that_is_expected_even_with_jitter() {
    assert_eq!(figures(&each_minute(0..=60), LATER), (61, 61, 3_600));
    assert_eq!(figures(&pings((0..=60).map(|n| n * 60 + n % 3 * 14)), LATER), (61, 61, 3_600));
}

#[test]
fn missed_pings_show_and_only_a_long_gap_is_not_near() {
    assert_eq!(figures(&each_minute((0..10).chain(12..=20)), LATER), (19, 21, 1_200));
    assert_eq!(figures(&each_minute((0..10).chain(15..=20)), LATER), (16, 21, 840));
    assert_eq!(figures(&pings((0..=40).map(|n| n * 90)), LATER), (41, 61, 3_600));
}

#[test]
fn nothing_is_expected_while_the_beacon_is_away() {
    assert_eq!(figures(&each_minute((0..10).chain(300..310)), LATER), (20, 20, 1_080));
}

#[test]
fn an_eager_gateway_neither_exceeds_nor_hides_what_is_expected() {
    assert_eq!(figures(&pings((0..=600).step_by(5)), LATER), (121, 121, 600));
    assert_eq!(
        figures(&pings((0..=600).chain(1_200..=1_800).filter(|s| s % 5 == 0)), LATER),
        (242, 250, 1_200)
    );
}

#[test]
fn pings_fall_due_until_the_spell_is_over() {
    let expected = |minute: f64| figures(&each_minute(0..10), at(minute * MINUTE)).1;
    assert_eq!([9.0, 10.2, 13.0, 60.0].map(expected), [10, 10, 13, 10]);
}

#[test]
fn a_spell_carries_on_across_midnight() {
    let samples = each_minute((1_430..1_439).chain(1_441..=1_450));
    assert_eq!(figures(&samples, LATER), (19, 21, 1_200));
    assert_eq!(stats(&samples).beacons[0].last_seen, at(1_450.0 * MINUTE));
}
