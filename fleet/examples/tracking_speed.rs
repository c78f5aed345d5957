//! Times a tracker with 600 vehicles that go from stop to stop: `benchmark GTFS.zip 2022-02-09T14:00:00Z`.

use std::error::Error;
use std::hint::black_box;
use std::sync::Arc;
use std::time::Instant;

use chrono::TimeDelta;
use waymeet_domain::bus::VehicleReport;
use waymeet_domain::{Point, Time};
use waymeet_fleet::Tracker;
use waymeet_routing::{Network, ScheduledTrip, gtfs};

const VEHICLES: usize = 600;
const ROUNDS: i64 = 30;

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let (feed, from) = arguments.next().zip(arguments.next()).ok_or("usage: benchmark GTFS.zip TIME")?;
    let from: Time = from.parse()?;
    let network = Arc::new(Network::new(gtfs::load(&[gtfs::Source::at(feed)], &mut |_| {})?.0, None));
    let mut trips: Vec<_> = network.timetable().trips_on(from.date_naive()).collect();
    trips.sort_by_key(|trip| (trip.service.starts_at - from).abs());
    for (says, ids) in [("trip", 2), ("route", 1), ("nothing", 0)] {
        println!("vehicles that name their {says}:");
        let mut tracker = timed("new", 1, || Tracker::new(network.clone()));
        let reports = (0..ROUNDS).flat_map(|round| {
            trips.iter().cycle().take(VEHICLES).enumerate().map(move |(number, trip)| VehicleReport {
                vehicle_id: number.to_string(),
                at: from + TimeDelta::seconds(round * 10),
                point: place(trip, round),
                route_id: (ids > 0).then(|| trip.service.line.id.clone()),
                trip_id: (ids > 1).then(|| trip.service.trip_id.clone()),
                speed_mps: None,
                heading_deg: None,
                load: None,
                spare: None,
            })
        });
        let (reports, now): (Vec<_>, _) = (reports.collect(), from + TimeDelta::seconds(ROUNDS * 10));
        timed("observe", reports.len(), || reports.iter().map(|it| tracker.observe(it).len()).sum::<usize>());
        let updates = timed("trip_updates", 1, || tracker.trip_updates(now)).len();
        timed("vehicles", 1, || tracker.vehicles(now));
        let routes = tracker.routes();
        timed("route_view", routes.len(), || {
            Vec::from_iter(routes.iter().map(|it| tracker.route_view(&it.id, now)))
        });
        println!("  {updates} trips updated");
    }
    Ok(())
}

/// Each hop takes ten rounds.
fn place(trip: &ScheduledTrip, round: i64) -> Point {
    let stop = |index: i64| trip.calls[(index as usize).min(trip.calls.len() - 1)].stop.point;
    let (from, to, share) = (stop(round / 10), stop(round / 10 + 1), (round % 10) as f64 / 10.0);
    Point { lat: from.lat + (to.lat - from.lat) * share, lon: from.lon + (to.lon - from.lon) * share }
}

fn timed<T>(name: &str, calls: usize, work: impl FnOnce() -> T) -> T {
    let started = Instant::now();
    let result = black_box(work());
    println!("  {name}: {:.1?}", started.elapsed() / calls.max(1) as u32);
    result
}
