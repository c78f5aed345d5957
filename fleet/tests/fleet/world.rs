//! Tiny feeds written as text, and buses that drive over them.

use std::fmt::Write as _;
use std::io::Write as _;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use chrono::{NaiveDateTime, TimeDelta};
use chrono_tz::Europe::Berlin;
use waymeet_domain::bus::VehicleReport;
use waymeet_domain::{Point, Time};
use waymeet_fleet::{Arrival, Tracker, VehicleState};
use waymeet_routing::{Network, gtfs};

/// `A` to `E` lie 600 m apart going north. `P` to `T` lie 600 m east of them, and `X` far to the west.
pub fn point(stop: char) -> Point {
    let (row, east_m) = match stop {
        'A'..='E' => (stop as u8 - b'A', 0.0),
        'P'..='T' => (stop as u8 - b'P', 600.0),
        _ => (2, -600.0),
    };
    Point { lat: 52.0, lon: 13.0 }.offset(f64::from(row) * 600.0, east_m)
}

/// A trip is `route/id 08:00 ABC`: it leaves then, daily in 2024 in Berlin, and takes two minutes from
/// each stop to the next. `every 10` after it makes that a headway for two hours, and `via APQB` gives
/// it a shape. `C` is a platform of the station `Hub`.
pub fn network(trips: &[&str]) -> Arc<Network> {
    let mut stops = String::from("stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station\n");
    for id in "ABCDEPQRSTX".chars() {
        let (Point { lat, lon }, parent) = (point(id), if id == 'C' { "Hub" } else { "" });
        writeln!(stops, "{id},Stop {id},{lat},{lon},0,{parent}").unwrap();
    }
    writeln!(stops, "Hub,Hub,{},13,1,", point('C').lat).unwrap();
    let [mut routes, mut listed, mut times, mut frequencies, mut shapes] = [
        "route_id,route_short_name,route_type\n",
        "route_id,trip_id,service_id,shape_id\n",
        "trip_id,stop_id,stop_sequence,arrival_time,departure_time\n",
        "trip_id,start_time,end_time,headway_secs\n",
        "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\n",
    ]
    .map(String::from);
    for trip in trips {
        let words: Vec<&str> = trip.split([' ', '/', ':']).collect();
        let [route, id, hour, minute, calls, ref extras @ ..] = words[..] else { panic!("{trip}") };
        let start = hour.parse::<usize>().unwrap() * 60 + minute.parse::<usize>().unwrap();
        let after = |minutes: usize| format!("{}:{:02}:00", (start + minutes) / 60, (start + minutes) % 60);
        if !routes.contains(&format!("\n{route},")) {
            writeln!(routes, "{route},{route},3").unwrap();
        }
        writeln!(listed, "{route},{id},daily,{id}").unwrap();
        for (index, stop) in calls.chars().enumerate() {
            writeln!(times, "{id},{stop},{},{1},{1}", index + 1, after(index * 2)).unwrap();
        }
        match extras {
            ["every", minutes] => {
                let headway_s = minutes.parse::<u32>().unwrap() * 60;
                writeln!(frequencies, "{id},{},{},{headway_s}", after(0), after(120)).unwrap();
            }
            ["via", corners] => (corners.chars().map(point).enumerate())
                .for_each(|(index, it)| writeln!(shapes, "{id},{},{},{index}", it.lat, it.lon).unwrap()),
            _ => {}
        }
    }
    let calendar = "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n\
                    daily,1,1,1,1,1,1,1,20240101,20241231\n";
    let folder = tempfile::tempdir().unwrap();
    let names = ["agency", "calendar", "stops", "routes", "trips", "stop_times", "frequencies", "shapes"];
    let agency = "agency_name,agency_timezone\nCampus,Europe/Berlin\n";
    for (name, text) in
        names.iter().zip([agency, calendar, &stops, &routes, &listed, &times, &frequencies, &shapes])
    {
        std::fs::write(folder.path().join(format!("{name}.txt")), text).unwrap();
    }
    load(folder.path())
}

pub fn tracker(trips: &[&str]) -> Tracker {
    Tracker::new(network(trips))
}

pub fn load(path: &Path) -> Arc<Network> {
    let (timetable, _) = gtfs::load(&[gtfs::Source::named("feed", path)], &mut |_| {}).unwrap();
    Arc::new(Network::new(timetable, None))
}

/// A file of the real data, where there is any.
pub fn shared(file: &str) -> Option<PathBuf> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/data").join(file);
    if !path.exists() {
        skipped(&format!("there is no {}", path.display()));
    }
    path.exists().then_some(path)
}

pub fn skipped(why: &str) {
    // Past the test harness, which would hide it.
    _ = writeln!(std::io::stderr(), "skipped: {why}");
}

/// `08:00` on Wednesday 15 May 2024, or `2024-03-31 08:00`, in Berlin.
pub fn at(text: &str) -> Time {
    let text = if text.len() > 5 { text.to_owned() } else { format!("2024-05-15 {text}") };
    NaiveDateTime::parse_from_str(&text, "%F %R").unwrap().and_local_timezone(Berlin).unwrap().to_utc()
}

pub fn clock(time: Time) -> String {
    time.with_timezone(&Berlin).format("%R").to_string()
}

pub fn report(vehicle_id: &str, at: Time, point: Point) -> VehicleReport {
    let vehicle_id = vehicle_id.to_owned();
    VehicleReport {
        vehicle_id,
        at,
        point,
        route_id: None,
        trip_id: None,
        speed_mps: None,
        heading_deg: None,
        load: None,
        spare: None,
    }
}

/// Reports every 15 seconds from a bus that takes two minutes from each stop to the next. The bus is
/// `id`, `id/route` or `id/route/trip`, by what it says of itself.
pub fn drive(bus: &str, from: &str, stops: &str) -> Vec<VehicleReport> {
    drive_at(bus, from, stops, 8)
}

pub fn drive_at(bus: &str, from: &str, stops: &str, steps_per_hop: usize) -> Vec<VehicleReport> {
    let (ids, stops): (Vec<_>, Vec<_>) = (bus.split('/').collect(), stops.chars().map(point).collect());
    let reports = (0..=(stops.len() - 1) * steps_per_hop).map(|step| {
        let (one, other) = (stops[step / steps_per_hop], stops[step.div_ceil(steps_per_hop)]);
        let point = part_way(one, other, (step % steps_per_hop) as f64 / steps_per_hop as f64);
        let [route_id, trip_id] = [1, 2].map(|index| ids.get(index).map(|id| id.to_string()));
        VehicleReport {
            route_id,
            trip_id,
            ..report(ids[0], at(from) + TimeDelta::seconds(15 * step as i64), point)
        }
    });
    reports.collect()
}

pub fn part_way(from: Point, to: Point, share: f64) -> Point {
    Point { lat: from.lat + (to.lat - from.lat) * share, lon: from.lon + (to.lon - from.lon) * share }
}

pub fn observe(tracker: &mut Tracker, reports: &[VehicleReport]) -> Vec<Arrival> {
    reports.iter().flat_map(|report| tracker.observe(report)).collect()
}

/// Such as `out:ABC back:CBA`.
pub fn story(arrivals: &[Arrival]) -> String {
    let trips = arrivals
        .chunk_by(|one, other| one.trip_id == other.trip_id && one.stop_sequence < other.stop_sequence);
    let trips = trips.map(|trip| {
        let stops: String = trip.iter().map(|arrival| arrival.stop_id.as_str()).collect();
        format!("{}:{stops}", trip[0].trip_id.as_deref().unwrap_or("extra"))
    });
    trips.collect::<Vec<_>>().join(" ")
}

#[track_caller]
pub fn bus(tracker: &Tracker, id: &str, now: &str) -> VehicleState {
    tracker.vehicle(id, at(now)).unwrap()
}

/// Such as `one 08:04, t2 08:14`: vehicles by their id, and untracked trips by theirs.
pub fn coming(tracker: &Tracker, stop_id: &str, now: &str, count: usize) -> String {
    let buses = tracker.coming("1", stop_id, at(now), count);
    let buses = buses
        .iter()
        .map(|bus| format!("{} {}", bus.vehicle_id.as_ref().unwrap_or(&bus.trip_id), clock(bus.eta)));
    buses.collect::<Vec<_>>().join(", ")
}
