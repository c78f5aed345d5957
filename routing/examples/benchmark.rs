//! Times loading and seeded searches.
//!
//! `benchmark 2019-05-15 city.osm.pbf bus.zip rail.zip` searches door to door between points near
//! stops on the map. Without an extract it searches from stop to stop, with no walking. A path that ends
//! in `.csv` is where the searches are written, for another planner to be given the same.

use std::error::Error;
use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use chrono::{NaiveDate, TimeDelta};
use waymeet_domain::Time;
use waymeet_domain::city::{CallUpdate, Prediction, TripUpdate};
use waymeet_domain::journey::Means;
use waymeet_routing::gtfs::{self, Source};
use waymeet_routing::{Location, Mode, Network, Query, Stop, When};
use waymeet_streets::Streets;

const SEARCHES: usize = 200;

/// As in the server.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let date: NaiveDate =
        arguments.next().ok_or("usage: benchmark DATE [EXTRACT.pbf] [SEARCHES.csv] FEED...")?.parse()?;
    let (extracts, others): (Vec<_>, Vec<_>) = arguments.partition(|path| path.ends_with(".pbf"));
    let (lists, feeds): (Vec<_>, Vec<_>) = others.into_iter().partition(|path| path.ends_with(".csv"));

    let started = Instant::now();
    let (timetable, report) = gtfs::load(&feeds.iter().map(Source::at).collect::<Vec<_>>(), &mut |_| {})?;
    let streets = extracts.first().map(|path| Streets::load(Path::new(path), &mut |_| {})).transpose()?;
    let network = Network::new(timetable, streets.map(Arc::new));
    println!("loaded in {:.2?}, skipping {} rows", started.elapsed(), report.skipped_rows);

    for path in lists {
        write_searches(&path, &queries(&network, date)?)?;
    }
    // The dearest first, so that nothing is ready for it that a first search would not find.
    for (name, max_options) in [("four options", 4), ("best option", 1)] {
        time_searches(&network, date, name, max_options)?;
    }
    time_meeting_points(&network, date)?;
    time_searches(&time_updates(&network, date), date, "four options, live", 4)?;
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    println!(
        "peak memory: {}",
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap_or("unknown").trim()
    );
    Ok(())
}

fn write_searches(path: &str, queries: &[Query]) -> Result<(), Box<dyn Error>> {
    let mut file = csv::Writer::from_path(path)?;
    let cell = |location: &Location| match location {
        Location::Point(point) => format!("{} {}", point.lat, point.lon),
        Location::Stop(id) => id.clone(),
    };
    file.write_record(["from", "to", "kind", "time"])?;
    for query in queries {
        let (kind, time) = match query.when {
            When::DepartAt(time) => ("departure", time),
            When::ArriveBy(time) => ("arrival", time),
        };
        file.write_record([cell(&query.from), cell(&query.to), kind.into(), time.to_rfc3339()])?;
    }
    Ok(file.flush()?)
}

fn time_searches(
    network: &Network,
    date: NaiveDate,
    name: &str,
    max_options: usize,
) -> Result<(), Box<dyn Error>> {
    let (mut times, mut found) = (Vec::new(), 0);
    for query in queries(network, date)? {
        let started = Instant::now();
        let answer = network.search(&Query { max_options, ..query })?;
        times.push(started.elapsed());
        found += usize::from(!answer.itineraries.is_empty());
    }
    times.sort();
    let (median, p99) = (times[SEARCHES / 2], times[SEARCHES * 99 / 100 - 1]);
    println!("{name}: median {median:.2?}, p99 {p99:.2?}, {found} of {SEARCHES} found a journey");
    Ok(())
}

fn time_meeting_points(network: &Network, date: NaiveDate) -> Result<(), Box<dyn Error>> {
    let queries = queries(network, date)?;
    let start = |query: &Query| match &query.from {
        Location::Point(point) => Some(*point),
        Location::Stop(id) => network.stop(id).map(|stop| stop.point),
    };
    let travellers: Vec<_> = queries.iter().filter_map(start).map(|it| (it, Means::default())).collect();
    let (When::DepartAt(time) | When::ArriveBy(time)) = queries[0].when;
    for size in [5, 100] {
        let started = Instant::now();
        let found = network.meeting_points(&travellers[..size], time, 3).len();
        println!("{found} meeting points for {size}: {:.2?}", started.elapsed());
    }
    Ok(())
}

/// A prediction for every call of the day's first trips, as many as a large city has under way.
fn time_updates(network: &Network, date: NaiveDate) -> Network {
    let has_prefixes = network.timetable().feeds().len() > 1;
    let bare = |id: &str| id.split_once(':').filter(|_| has_prefixes).map_or(id, |it| it.1).to_owned();
    let updates = network.timetable().trips_on(date).take(2_000).map(|trip| {
        let calls = trip.calls.iter().map(|call| CallUpdate {
            stop_id: Some(bare(&call.stop.id)),
            arrival: Some(Prediction::At(call.arrive_at + TimeDelta::minutes(3))),
            ..CallUpdate::default()
        });
        let trip_id = bare(&trip.service.trip_id);
        TripUpdate { trip_id, service_date: Some(date), calls: calls.collect(), ..TripUpdate::default() }
    });
    let updates: Vec<_> = updates.collect();
    let updates: Vec<_> = updates.iter().map(|update| (None, update)).collect();
    let started = Instant::now();
    let (live, matching) = network.with_updates(&updates, Time::UNIX_EPOCH);
    println!("live updates: {:.2?}, {matching:?}", started.elapsed());
    live
}

/// Depart-at and arrive-by in turn, within two hours of one in the afternoon.
fn queries(network: &Network, date: NaiveDate) -> Result<Vec<Query>, Box<dyn Error>> {
    let zone = network.timetable().feeds().first().ok_or("give at least one feed")?.time_zone;
    let midday = date.and_hms_opt(13, 0, 0).and_then(|it| it.and_local_timezone(zone).earliest());
    let midday = midday.ok_or("no such day")?.to_utc();
    let points: Vec<_> = network.stops().iter().map(|stop| stop.point).collect();
    let targets = network.streets().map(|streets| streets.targets(&points, waymeet_streets::Mode::Walk));
    let on_map = (0..points.len()).filter(|&stop| targets.as_ref().is_none_or(|it| it.is_on_map(stop)));
    let stops: Vec<&Stop> = on_map.map(|stop| &network.stops()[stop]).collect();
    if stops.is_empty() {
        return Err("no stop is on the map".into());
    }

    let mut random = fastrand::Rng::with_seed(1);
    let queries = (0..SEARCHES).map(|index| {
        let [from, to] = [(); 2].map(|()| {
            let stop = stops[random.usize(..stops.len())];
            match targets {
                Some(_) => Location::Point(
                    stop.point.offset(random.f64() * 300.0 - 150.0, random.f64() * 300.0 - 150.0),
                ),
                None => Location::Stop(stop.id.clone()),
            }
        });
        let time = midday + TimeDelta::seconds(random.i64(-7200..7200));
        let when = if index % 2 == 0 { When::DepartAt(time) } else { When::ArriveBy(time) };
        let max_walk_m = targets.is_none().then_some(0.0);
        Query { modes: vec![Mode::Transit], max_walk_m, ..Query::new(from, to, when) }
    });
    Ok(queries.collect())
}
