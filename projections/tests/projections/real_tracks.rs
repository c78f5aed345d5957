//! The stats of recorded tracks. The files are not in the repository; without them the tests are skipped.

use std::collections::BTreeSet;
use std::path::Path;

use chrono::{NaiveTime, TimeDelta};
use waymeet_domain::Time;
use waymeet_domain::tracking::stats::{CONTEXT, Stats, Summary, combine, summarise};
use waymeet_domain::tracking::{DeviceNumber, Fix, Reading, Sample};
use waymeet_formats::{gpx, owntracks};

fn read(name: &str) -> Option<Vec<u8>> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/data/tracks");
    if !folder.is_dir() {
        println!("skipped: {} is missing", folder.display());
        return None;
    }
    Some(std::fs::read(folder.join(name)).expect("the track is readable"))
}

fn gpx_fixes(name: &str) -> Option<Vec<Fix>> {
    Some(gpx::read(&read(name)?).expect("the track is valid GPX").fixes)
}

fn summaries(fixes: &[Fix], devices: u16) -> Vec<Summary> {
    let sample = |fix: Fix, device| Sample {
        device: DeviceNumber(device),
        received_at: fix.at,
        reading: Reading::Fix(fix),
    };
    let mut samples: Vec<Sample> =
        fixes.iter().flat_map(|&fix| (1..=devices).map(move |device| sample(fix, device))).collect();
    samples.sort_by_key(|sample| (sample.reading.at(), sample.device));
    let midnights: BTreeSet<Time> =
        fixes.iter().map(|fix| fix.at.date_naive().and_time(NaiveTime::MIN).and_utc()).collect();
    let summary = |start: Time| {
        let end = start + TimeDelta::days(1);
        let is_context = |sample: &&Sample| (start - CONTEXT..end + CONTEXT).contains(&sample.reading.at());
        summarise(&samples.iter().filter(is_context).cloned().collect::<Vec<_>>(), start..end)
    };
    midnights.into_iter().map(summary).collect()
}

fn stats(summaries: &[Summary]) -> Stats {
    combine(summaries, chrono_tz::Europe::Berlin, Time::MAX_UTC)
}

/// Compares with the sum over all consecutive fixes: between two segments, the person travelled too.
#[track_caller]
fn check(fixes: &[Fix]) -> Stats {
    let plain_m: f64 = fixes.array_windows().map(|[a, b]| a.point.distance_m(b.point)).sum();
    let gloomy: Vec<Fix> =
        fixes.iter().map(|&fix| Fix { accuracy_m: fix.accuracy_m.or(Some(65.0)), ..fix }).collect();
    for (case, fixes, devices) in [("as it is", fixes, 1), ("twice", fixes, 2), ("claiming 65 m", &gloomy, 1)]
    {
        let Stats { totals, trips, places, ignored_fixes, .. } = stats(&summaries(fixes, devices));
        let (found_m, trips, places) = (totals.distance_m, trips.len(), places.len());
        println!(
            "{case}: {found_m:.0} of {plain_m:.0} m, {} s moving, {trips} trips, {places} places, {ignored_fixes} ignored",
            totals.moving_s
        );
        assert!((found_m - plain_m).abs() <= 0.05 * plain_m, "{case}: {found_m:.0} m of {plain_m:.0} m");
        assert_eq!(totals.fixes, fixes.len() as u64 * u64::from(devices));
    }

    let summaries = summaries(fixes, 1);
    let stored = postcard::to_stdvec(&summaries).expect("summaries can be stored");
    assert_eq!(postcard::from_bytes(&stored).as_ref(), Ok(&summaries));
    assert!(stored.len() < 5_000, "{} bytes", stored.len());
    let lines = summaries.iter().flat_map(Summary::lines);
    let drawn_m: f64 =
        lines.map(|line| line.array_windows().map(|[a, b]| a.distance_m(*b)).sum::<f64>()).sum();
    assert!((drawn_m - plain_m).abs() <= 0.05 * plain_m, "{drawn_m:.0} m drawn of {plain_m:.0} m");
    stats(&summaries)
}

#[test]
fn a_bike_ride_is_one_trip() {
    let Some(fixes) = gpx_fixes("bike-wahoo.gpx") else { return };
    let stats = check(&fixes);
    assert_eq!((stats.trips.len(), stats.places.len(), stats.ignored_fixes), (1, 0, 0));
}

#[test]
fn a_drive_with_repeated_times_is_one_trip() {
    let Some(fixes) = gpx_fixes("car-leipzig.gpx") else { return };
    let stats = check(&fixes);
    assert_eq!((stats.trips.len(), stats.places.len()), (1, 0));
}

#[test]
fn a_hike_has_its_longest_rest_of_over_half_an_hour() {
    let Some(fixes) = gpx_fixes("hike-partly-untimed.gpx") else { return };
    assert!((1_800..3_000).contains(&check(&fixes).places[0].stayed_s));
}

#[test]
fn a_walk_in_segments_includes_the_drives_between_them() {
    let Some(fixes) = gpx_fixes("walk-cerknica.gpx") else { return };
    assert!(check(&fixes).totals.distance_m > 13_000.0);
}

#[test]
fn a_train_ride_logged_from_cell_towers_is_one_trip() {
    let Some(log) = read("owntracks/demo-iphone.rec") else { return };
    let now: Time = "2015-08-25T00:00:00Z".parse().expect("a valid time");
    let messages = String::from_utf8_lossy(&log);
    let fixes: Vec<Fix> = (messages.lines().filter_map(|line| line.split('\t').nth(2)))
        .flat_map(|json| owntracks::read(json.as_bytes(), now).expect("a valid message").fixes)
        .collect();
    assert_eq!((fixes.len(), check(&fixes).trips.len()), (23, 1));
}
