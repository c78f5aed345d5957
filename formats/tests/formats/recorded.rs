//! Files written by real devices and programs, kept beside the checkout.

use std::io::Write;
use std::path::{Path, PathBuf};

use waymeet_domain::tracking::Fix;
use waymeet_formats::{gpx, owntracks};

use crate::now;

pub fn data_folder(name: &str) -> Option<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/data").join(name);
    if !folder.is_dir() {
        // Unlike `eprintln!`, this is shown for a test that passes.
        writeln!(std::io::stderr(), "skipped: ../shared/data/{name} is missing").unwrap();
        return None;
    }
    Some(folder)
}

fn track_file(name: &str) -> Option<String> {
    data_folder("tracks").map(|folder| std::fs::read_to_string(folder.join(name)).unwrap())
}

fn length_km(fixes: &[Fix]) -> String {
    let metres: f64 = fixes.windows(2).map(|pair| pair[0].point.distance_m(pair[1].point)).sum();
    format!("{:.1}", metres / 1000.0)
}

#[test]
fn a_walk_gives_its_track_and_not_its_waypoints() {
    let Some(file) = track_file("walk-cerknica.gpx") else { return };
    let import = gpx::read(file.as_bytes()).unwrap();
    assert_eq!((import.fixes.len(), import.skipped, import.notes.len()), (296, 0, 0));
    let last = Fix::new(45.790873384, 14.304442042, "2010-08-05T16:23:49Z".parse().unwrap()).unwrap();
    assert_eq!(import.fixes[295], Fix { altitude_m: Some(562.508_54), ..last });
}

#[test]
fn a_hike_skips_its_untimed_points() {
    let Some(file) = track_file("hike-partly-untimed.gpx") else { return };
    let import = gpx::read(file.as_bytes()).unwrap();
    assert_eq!((import.fixes.len(), import.skipped), (513, 358));
    assert_eq!(import.notes, ["Skipped 358 points (the first on line 33): time is missing."]);
}

#[test]
fn a_bike_ride_keeps_its_speeds() {
    let Some(file) = track_file("bike-wahoo.gpx") else { return };
    let import = gpx::read(file.as_bytes()).unwrap();
    assert_eq!((import.fixes.len(), import.skipped), (1101, 0));
    assert_eq!(length_km(&import.fixes), "4.7");
    assert!(import.fixes.iter().all(|fix| fix.speed_mps.is_some()));
}

#[test]
fn a_drive_that_starts_at_the_first_second_of_1970_is_read_whole() {
    let Some(file) = track_file("car-leipzig.gpx") else { return };
    let import = gpx::read(file.as_bytes()).unwrap();
    assert_eq!((import.fixes.len(), import.skipped), (264, 0));
    assert_eq!(length_km(&import.fixes), "9.6");
}

#[test]
fn every_owntracks_fixture_gives_its_fixes() {
    for (name, expected) in [
        ("location_beacon_trigger", &[(-25.762245, 126.074502, 1721896446, 5.0)][..]),
        ("location_timer_trigger", &[(-25.762245, 126.074502, 1721896446, 5.0)]),
        ("location_deserialize_extended", &[(52.3153748, 5.0408462, 1514455575, 1600.0)]),
        ("location_with_created_at", &[(51.0, 0.0, 1709037003, 5.0)]),
        ("transition_message", &[(52.71234, -1.61234123, 1603209966, 3.0)]),
        (
            "location_multiple_messages",
            &[(52.3153748, 5.0408462, 1514455575, 1600.0), (12.3153748, 15.0408462, 1514455579, 95.0)],
        ),
    ] {
        let Some(file) = track_file(&format!("owntracks/{name}.json")) else { return };
        let readings = owntracks::read(file.as_bytes(), now()).unwrap();
        let summary = |fix: &Fix| (fix.point.lat, fix.point.lon, fix.at.timestamp(), fix.accuracy_m.unwrap());
        assert_eq!(readings.fixes.iter().map(summary).collect::<Vec<_>>(), expected, "{name}");
        assert_eq!(readings.beacons, [], "{name}");
    }
}

#[test]
fn an_iphone_log_gives_its_locations_without_their_unknown_values() {
    let Some(file) = track_file("owntracks/demo-iphone.rec") else { return };
    let payloads = file.lines().map(|line| line.split('\t').nth(2).unwrap());
    let fixes: Vec<Fix> =
        payloads.flat_map(|json| owntracks::read(json.as_bytes(), now()).unwrap().fixes).collect();
    assert_eq!(fixes.len(), 23);
    assert_eq!(fixes.iter().filter(|fix| fix.speed_mps.is_some()).count(), 7);
    assert_eq!(fixes.iter().filter(|fix| fix.heading_deg.is_some()).count(), 7);
    assert_eq!((fixes[0].accuracy_m, fixes[0].battery_percent), (Some(3000.0), Some(96)));
}
