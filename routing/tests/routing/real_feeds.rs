//! Published feeds, read in place from `../shared/data` beside the checkout.

use std::collections::HashMap;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use chrono::{NaiveDate, TimeDelta};
use fastrand::Rng;
use waymeet_domain::journey::Means;
use waymeet_domain::{Point, Time};
use waymeet_routing::gtfs::{self, Source};
use waymeet_routing::{Location, Mode, Network, Query, When};
use waymeet_streets::{Mode as Pace, Streets};

use crate::brute_force::{Call, World, assert_can_be_followed, walks};
use crate::feed::load;
use crate::{meeting, vehicles};

/// Each feed with its number of trips.
const FEEDS: [(&str, usize); 19] = [
    ("cities/porto-alegre/eptc-bus.gtfs.zip", 2374),
    ("cities/porto-alegre/trensurb-rail.gtfs.zip", 1248),
    ("cities/sao-paulo/sptrans.gtfs.zip", 36),
    ("cities/newport/newport.gtfs.zip", 176),
    ("cities/portland/trimet-2routes.gtfs.zip", 2341),
    ("gtfs/sample-feed-1.zip", 11),
    ("gtfs/bydgoszcz.zip", 25534),
    ("gtfs/nyc-subway.zip", 15911),
    // Of its 3,721 trips, only these have two stop times.
    ("gtfs/samtrans-nested.zip", 809),
    ("gtfs/collins-bom.zip", 56),
    ("gtfs/atb-nord-not-utf8.zip", 1098),
    ("gtfs/cairns.zip", 1339),
    ("gtfs/campus-usf-bullrunner.zip", 15),
    ("gtfs/campus-umich.zip", 11320),
    ("gtfs-rt/caltrain/gtfs.zip", 176),
    ("gtfs-rt/bart/gtfs.zip", 2641),
    ("gtfs-rt/king-county/gtfs.zip", 1016),
    ("gtfs-rt/redding/gtfs.zip", 282),
    ("gtfs-rt/austin-series/gtfs-rebuilt.zip", 1199),
];

fn data() -> Option<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/data");
    if !folder.is_dir() {
        // The test harness hides what `eprintln!` writes.
        writeln!(std::io::stderr(), "skipped: there is no {}", folder.display()).ok();
    }
    folder.is_dir().then_some(folder)
}

#[test]
fn every_feed_loads_and_the_planner_equals_brute_force_on_it() {
    let Some(data) = data() else { return };
    let (mut trips, mut with_a_journey) = (Vec::new(), 0);
    for (file, _) in FEEDS {
        let (timetable, report) = load(&data.join(file)).unwrap();
        println!("{file}: {} rows skipped, first {:?}", report.skipped_rows, report.problems.first());
        trips.push((file, timetable.feeds()[0].trips));
        if file.contains("not-utf8") {
            assert!(timetable.stops().iter().any(|stop| stop.name.contains('ø')));
        }
        // Caltrain has rules for single trips, which `interchanges` does not tell apart.
        if !file.contains("caltrain") {
            with_a_journey += compare(&Network::new(timetable, None), file);
        }
    }
    assert_eq!(trips, FEEDS);
    assert!(with_a_journey > 40, "only {with_a_journey} queries had a journey to compare");
}

fn compare(network: &Network, file: &str) -> usize {
    let timetable = network.timetable();
    let feed = &timetable.feeds()[0];
    let days = feed.first_day.iter_days().take_while(|day| *day <= feed.last_day).take(4000).step_by(3);
    let day = days.filter(|day| timetable.trips_on(*day).next().is_some()).take(3).last().unwrap();
    let index: HashMap<&str, usize> =
        network.stops().iter().enumerate().map(|(index, it)| (&*it.id, index)).collect();
    let around = (day - TimeDelta::days(3)).iter_days().take(7).flat_map(|day| timetable.trips_on(day));
    let trips: Vec<Vec<Call>> = around
        .map(|trip| {
            let calls = trip.calls.iter().map(|call| Call {
                stop: index[&*call.stop.id],
                route: 0,
                arrive: call.arrive_at.timestamp(),
                depart: call.depart_at.timestamp(),
                picks_up: call.picks_up,
                drops_off: call.drops_off,
            });
            calls.collect()
        })
        .collect();
    let (mut changes, mut neighbours) = (HashMap::new(), vec![Vec::new(); index.len()]);
    for change in network.interchanges() {
        let (from, to) = (index[&*change.from.id], index[&*change.to.id]);
        changes.insert((from, to), (i64::from(change.needs_s), change.walk_m));
        for (stop, other) in [(from, to), (to, from)] {
            if !neighbours[stop].contains(&other) {
                neighbours[stop].push(other);
            }
        }
    }

    let points: Vec<Point> = network.stops().iter().map(|stop| stop.point).collect();
    let calls: Vec<_> = timetable.trips_on(day).flat_map(|trip| trip.calls).collect();
    let random = &mut Rng::with_seed(1);
    let compared = (0..4).filter(|turn| {
        let [start, end] = [(); 2].map(|()| random.choice(&calls).unwrap());
        let (from, to) = (start.stop.point.offset(40.0, 0.0), end.stop.point.offset(0.0, 40.0));
        let when =
            if turn % 2 == 0 { When::DepartAt(start.depart_at) } else { When::ArriveBy(end.arrive_at) };
        let query = Query { max_walk_m: Some(900.0), max_transfers: Some(2), ..by_transit(from, to, when) };
        let world = World {
            trips: &trips,
            neighbours: &neighbours,
            change: &|from, to| changes.get(&(from.stop, to.stop)).copied(),
            from_start: walks(from, &points, Pace::Walk),
            to_destination: walks(to, &points, Pace::Walk),
        };
        world.check(network, &query, file)
    });
    compared.count()
}

fn by_transit(from: Point, to: Point, when: When) -> Query {
    Query { modes: vec![Mode::Transit], ..Query::new(Location::Point(from), Location::Point(to), when) }
}

#[test]
fn journeys_across_porto_alegre_follow_its_streets() {
    let Some(city) = data().map(|data| data.join("cities/porto-alegre")) else { return };
    let sources = ["eptc-bus.gtfs.zip", "trensurb-rail.gtfs.zip"].map(|file| Source::at(city.join(file)));
    let streets = Streets::load(&city.join("porto-alegre.osm.pbf"), &mut |_| {}).unwrap();
    let network = Network::new(gtfs::load(&sources, &mut |_| {}).unwrap().0, Some(Arc::new(streets)));
    let network: Network = postcard::from_bytes(&postcard::to_stdvec(&network).unwrap()).unwrap();

    let time: Time = NaiveDate::from_ymd_opt(2019, 5, 15).unwrap().and_hms_opt(17, 0, 0).unwrap().and_utc();
    let market = Point { lat: -30.0277, lon: -51.2279 };
    let homes = [(-30.0577, -51.1746), (-30.0655, -51.2290), (-30.0254, -51.1630)];
    let homes = homes.map(|(lat, lon)| Point { lat, lon });
    let places = meeting::checked(&network, &homes.map(|home| (home, Means::default())), time);
    assert!(places.iter().all(|place| place.name.is_some()), "{places:?}");
    vehicles::check_on_streets(
        &network,
        &by_transit(homes[0], market, When::ArriveBy(time)),
        [homes[0], market],
    );
    for home in homes {
        let there = by_transit(home, market, When::DepartAt(time));
        let itineraries = network.search(&there).unwrap().itineraries;
        assert!(itineraries.len() > 1);
        itineraries.iter().for_each(|itinerary| assert_can_be_followed(itinerary, &there));
        let best = &itineraries[0];
        assert!(!best.estimated && best.distance_m > home.distance_m(market));
        assert!(best.arrive_at < time + TimeDelta::minutes(75));

        let back = network.search(&by_transit(home, market, When::ArriveBy(best.arrive_at))).unwrap();
        assert!(back.itineraries[0].depart_at >= best.depart_at);
    }
}
