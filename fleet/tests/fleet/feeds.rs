//! GTFS-Realtime, published and received.

use std::process::Command;

use waymeet_domain::bus::VehicleReport;
use waymeet_domain::{Point, Time};
use waymeet_fleet::Tracker;
use waymeet_fleet::gtfs_realtime::{self, Alert};
use waymeet_formats::gtfs_realtime::{self as proto, FeedMessage, Message};

use crate::world::*;

fn published() -> [Vec<u8>; 3] {
    let (mut tracker, now) = (tracker(&["1/night 24:30 ABCDE", "2/loop 00:00 PQRSP every 10"]), at("00:32"));
    observe(&mut tracker, &drive("a/1/night", "00:30", "AB"));
    observe(&mut tracker, &drive("b/2", "00:30", "PQ"));
    observe(&mut tracker, &drive("lost", "00:31", "X"));
    observe(&mut tracker, &drive("silent", "00:01", "X"));
    let alert = |id: &str, ends| Alert {
        id: id.into(),
        title: id.into(),
        ends_at: Some(at(ends)),
        ..Alert::default()
    };
    let alerts = [
        alert("Snow", "09:00"),
        alert("Over", "00:10"),
        Alert { stop_ids: vec!["B".into()], ..alert("Shut", "09:00") },
    ];
    [
        gtfs_realtime::vehicle_positions(&tracker, now),
        gtfs_realtime::trip_updates(&tracker, now),
        gtfs_realtime::alerts(&tracker, &alerts, now),
    ]
}

#[test]
fn the_feeds_name_each_run_and_what_each_alert_is_about() {
    let [positions, updates, alerts] =
        published().map(|bytes| FeedMessage::decode(&bytes[..]).unwrap().entity);
    let position = positions[0].vehicle.as_ref().unwrap();
    assert_eq!((position.stop_id(), position.current_status()), ("B", proto::STOPPED_AT));
    let trips = updates.iter().map(|entity| entity.trip_update.as_ref().unwrap().trip.as_ref().unwrap());
    let runs = Vec::from_iter(
        trips.map(|trip| (trip.start_date(), trip.start_time(), trip.schedule_relationship())),
    );
    assert_eq!(
        runs,
        [("20240514", "24:30:00", proto::TRIP_SCHEDULED), ("20240515", "00:30:00", proto::TRIP_UNSCHEDULED)]
    );
    let informed = alerts.iter().flat_map(|entity| &entity.alert.as_ref().unwrap().informed_entity);
    assert_eq!(
        Vec::from_iter(informed.map(|it| (it.route_id(), it.stop_id()))),
        [("1", ""), ("2", ""), ("", "B")]
    );
}

#[test]
fn the_reference_parser_reads_all_three() {
    let Some(python) = std::env::var_os("GTFS_REALTIME_PYTHON") else {
        return skipped("GTFS_REALTIME_PYTHON does not name a Python with gtfs-realtime-bindings");
    };
    let (folder, mut command) = (tempfile::tempdir().unwrap(), Command::new(python));
    command.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/check_realtime.py"));
    for (index, bytes) in published().iter().enumerate() {
        let path = folder.path().join(format!("{index}.pb"));
        std::fs::write(&path, bytes).unwrap();
        command.arg(path);
    }
    let output = command.output().unwrap();
    let expected = [
        r#"{"vehicles": ["a", "b", "lost"], "trips": [], "alerts": []}"#,
        r#"{"vehicles": [], "trips": ["night", "loop"], "alerts": []}"#,
        r#"{"vehicles": [], "trips": [], "alerts": ["Snow", "Shut"]}"#,
    ];
    let [printed, faults] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(Vec::from_iter(printed.lines()), expected, "{faults}");
}

#[test]
fn parked_buses_in_a_real_capture_are_given_no_trips() {
    let Some(folder) = shared("gtfs-rt/redding") else { return };
    let mut tracker = Tracker::new(load(&folder.join("gtfs.zip")));
    let feed = FeedMessage::decode(&std::fs::read(folder.join("vehicle-positions.pb")).unwrap()[..]).unwrap();
    let (now, mut named) =
        (Time::from_timestamp(feed.header.as_ref().unwrap().timestamp() as i64, 0).unwrap(), Vec::new());
    for entity in &feed.entity {
        let vehicle = entity.vehicle.as_ref().unwrap();
        let (position, trip) = (vehicle.position.as_ref().unwrap(), vehicle.trip.clone().unwrap_or_default());
        let point = Point { lat: position.latitude().into(), lon: position.longitude().into() };
        named.extend(trip.trip_id.clone());
        tracker.observe(&VehicleReport {
            trip_id: trip.trip_id,
            route_id: trip.route_id,
            ..report(entity.id(), now, point)
        });
    }
    assert_eq!((tracker.vehicles(now).len(), named.len()), (22, 1));
    assert_eq!(Vec::from_iter(tracker.trip_updates(now).into_iter().map(|update| update.trip_id)), named);
}
