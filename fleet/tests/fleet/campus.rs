//! Buses with noisy receivers and no trip ids, driven along the shapes of two real campuses.

use std::collections::HashSet;

use chrono::TimeDelta;
use waymeet_domain::bus::VehicleReport;
use waymeet_domain::{Point, Time};
use waymeet_fleet::Tracker;
use waymeet_routing::Timetable;
use waymeet_routing::trips::{Course, Slot};

use crate::world::*;

const LATE_S: i64 = 45;
const NOISE_M: f64 = 15.0;

/// Where a bus is each second. It goes by the shape's own points, and knows nothing of the tracker's paths.
fn track(timetable: &Timetable, course: &Course, slot: Slot) -> Vec<Point> {
    let shape = timetable.course_shape(course);
    let fine = shape.windows(2).flat_map(|ends| {
        let steps = (ends[0].distance_m(ends[1]) / 3.0).ceil() as usize;
        (0..steps).map(move |step| part_way(ends[0], ends[1], step as f64 / steps as f64))
    });
    let mut fine: Vec<Point> = fine.collect();
    fine.extend(fine.clone());
    let mut marks: Vec<usize> = Vec::new();
    for call in &course.calls {
        let off_m = |index: usize| fine[index].distance_m(timetable.stops()[call.stop].point);
        let ahead = marks.last().copied().unwrap_or(0)..fine.len() - 1;
        let least_m = ahead.clone().map(off_m).fold(f64::INFINITY, f64::min);
        marks.push(
            ahead.into_iter().find(|&it| off_m(it) <= least_m + 25.0 && off_m(it + 1) >= off_m(it)).unwrap(),
        );
    }
    let hops = marks.windows(2).enumerate().flat_map(|(hop, ends)| {
        let seconds = (timetable.slot_times(slot, hop + 1).0 - timetable.slot_times(slot, hop).0) as usize;
        (0..seconds).map(move |second| ends[0] + (ends[1] - ends[0]) * second / seconds)
    });
    hops.chain([marks[marks.len() - 1]; 10]).map(|index| fine[index]).collect()
}

/// Drives every trip that starts within an hour. Gives the shares of all calls that were recorded on
/// the right trip within half a minute, and of all records that were of no such call.
fn drive_campus(file: &str, from: &str, names_route: bool) -> Option<(f64, f64)> {
    let (network, from) = (load(&shared(file)?), from.parse::<Time>().unwrap().timestamp());
    let (timetable, mut random) = (network.timetable(), fastrand::Rng::with_seed(1));
    let (mut reports, mut calls) = (Vec::new(), Vec::new());
    for course in &timetable.courses() {
        let route_id = names_route.then(|| timetable.routes()[course.route].line.id.clone());
        for (day, slot) in timetable.course_runs(course, from, from + 3600) {
            let (leaves, trip) = (day.start + i64::from(slot.starts_s), timetable.slot_trip(slot));
            if leaves < from {
                continue;
            }
            let (id, leaves) =
                (format!("{}@{leaves}", trip.id), Time::from_timestamp(leaves + LATE_S, 0).unwrap());
            for (second, point) in track(timetable, course, slot).into_iter().enumerate().step_by(10) {
                let point =
                    point.offset((random.f64() * 2.0 - 1.0) * NOISE_M, (random.f64() * 2.0 - 1.0) * NOISE_M);
                let report = report(&id, leaves + TimeDelta::seconds(second as i64), point);
                reports.push(VehicleReport { route_id: route_id.clone(), ..report });
            }
            calls.extend(trip.stop_sequences.iter().enumerate().skip(1).map(|(position, &sequence)| {
                let running_s = timetable.slot_times(slot, position).0 - slot.starts_s;
                (id.clone(), trip.id.to_owned(), sequence, leaves + TimeDelta::seconds(running_s.into()))
            }));
        }
    }
    reports.sort_by_key(|report| report.at);
    let firsts: HashSet<u32> =
        timetable.courses().iter().map(|it| timetable.slot_trip(it.slots[0]).stop_sequences[0]).collect();
    let mut arrivals = observe(&mut Tracker::new(network.clone()), &reports);
    // When a bus comes to its first stop is not part of its trip.
    arrivals.retain(|arrival| !firsts.contains(&arrival.stop_sequence));
    let is_recorded = |(id, trip_id, sequence, at): &&(String, String, u32, Time)| {
        arrivals.iter().any(|it| {
            (&it.vehicle_id, it.trip_id.as_ref(), it.stop_sequence) == (id, Some(trip_id), *sequence)
                && (it.at - *at).num_seconds().abs() <= 30
        })
    };
    assert!(calls.len() > 500, "{}", calls.len());
    let right = calls.iter().filter(is_recorded).count() as f64;
    let shares = (right / calls.len() as f64, 1.0 - right / arrivals.len() as f64);
    println!("{file}, route named {names_route}: {} calls, {shares:.3?}", calls.len());
    Some(shares)
}

#[track_caller]
fn check(file: &str, from: &str) {
    for (names_route, least_found, most_wrong) in [(true, 0.97, 0.02), (false, 0.9, 0.02)] {
        let Some((found, wrong)) = drive_campus(file, from, names_route) else { return };
        assert!(found >= least_found && wrong <= most_wrong, "found {found}, wrong {wrong}");
    }
}

#[test]
fn a_campus_run_by_headway() {
    check("gtfs/campus-usf-bullrunner.zip", "2017-03-01T14:00:00Z");
}

#[test]
fn a_campus_run_by_timetable() {
    check("gtfs/campus-umich.zip", "2022-02-09T14:00:00Z");
}

#[test]
fn every_campus_route_can_be_drawn() {
    for file in ["gtfs/campus-usf-bullrunner.zip", "gtfs/campus-umich.zip"] {
        let Some(path) = shared(file) else { return };
        let tracker = Tracker::new(load(&path));
        for line in tracker.routes() {
            for direction in tracker.route_view(&line.id, at("2022-02-09 15:00")).unwrap().directions {
                assert!(
                    direction.shape.len() > direction.stops.len(),
                    "{} fell back to straight lines",
                    line.id
                );
                assert!(direction.stops.is_sorted_by(|one, other| one.along_m <= other.along_m));
            }
        }
    }
}
