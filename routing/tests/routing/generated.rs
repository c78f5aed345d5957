//! The planner against brute force on random towns, which the brute force knows without the reader.

use std::fmt::Write;

use fastrand::Rng;
use waymeet_domain::city::TripUpdate;
use waymeet_domain::{Point, Time};
use waymeet_routing::{Avoid, Location, Mode, Query, When};
use waymeet_streets::Mode as Pace;

use crate::brute_force::{Call, Cost, World, walk, walks};
use crate::feed::{Feed, at, point};
use crate::generated_updates::disturb;

const STOPS: usize = 14;
const ROUTES: usize = 8;
/// Around the night that the clocks go forward.
const DAYS: [&str; 6] = ["2024-03-28", "2024-03-29", "2024-03-30", "2024-03-31", "2024-04-01", "2024-04-02"];

struct Town {
    stops: Vec<Point>,
    has_steps: Vec<bool>,
    trips: Vec<Trip>,
    rules: Vec<Rule>,
}

struct Trip {
    calls: Vec<Call>,
    runs_on: [bool; DAYS.len()],
    has_steps: bool,
    /// The headway and the number of runs.
    repeats: Option<(i64, i64)>,
}

struct Rule {
    stops: (usize, usize),
    from_route: Option<usize>,
    /// Forbidden when `None`.
    seconds: Option<i64>,
}

impl Town {
    fn new(random: &mut Rng) -> Self {
        let mut trips = Vec::new();
        for route in 0..ROUTES {
            let stops: Vec<_> =
                (0..random.usize(2..7)).map(|_| (random.usize(..STOPS), random.u8(..12))).collect();
            trips.extend((0..random.usize(2..9)).map(|_| Trip::new(random, route, &stops)));
        }
        let mut rules: Vec<Rule> = Vec::new();
        for _ in 0..12 {
            let from = random.usize(..STOPS);
            let stops = (from, if random.bool() { from } else { random.usize(..STOPS) });
            let from_route = random.bool().then(|| random.usize(..ROUTES));
            if !rules.iter().any(|rule| (rule.stops, rule.from_route) == (stops, from_route)) {
                rules.push(Rule {
                    stops,
                    from_route,
                    seconds: random.bool().then(|| random.i64(0..15) * 60),
                });
            }
        }
        let stops = (0..STOPS).map(|_| place(random)).collect();
        Self { stops, has_steps: (0..STOPS).map(|_| random.u8(..8) == 0).collect(), trips, rules }
    }

    fn feed(&self) -> Feed {
        let clock = |s: i64| format!("{:02}:{:02}:{:02}", s / 3600, s / 60 % 60, s % 60);
        let mut stops = String::from("stop_id,stop_lat,stop_lon,wheelchair_boarding\n");
        for (id, Point { lat, lon }) in self.stops.iter().enumerate() {
            writeln!(stops, "s{id},{lat},{lon},{}", 1 + u8::from(self.has_steps[id])).unwrap();
        }
        let mut routes = String::from("route_id,route_type\n");
        (0..ROUTES).for_each(|id| writeln!(routes, "r{id},{}", if is_bus(id) { 3 } else { 2 }).unwrap());
        let mut trips = String::from("trip_id,route_id,service_id,wheelchair_accessible\n");
        let mut dates = String::from("service_id,date,exception_type\n");
        let mut frequencies = String::from("trip_id,start_time,end_time,headway_secs\n");
        let mut times = String::from(
            "trip_id,stop_id,stop_sequence,arrival_time,departure_time,pickup_type,drop_off_type\n",
        );
        for (id, trip) in self.trips.iter().enumerate() {
            writeln!(trips, "t{id},r{},c{id},{}", trip.calls[0].route, 1 + u8::from(trip.has_steps)).unwrap();
            for (day, runs) in DAYS.iter().zip(trip.runs_on) {
                writeln!(dates, "c{id},{day},{}", 2 - u8::from(runs)).unwrap();
            }
            if let Some((headway, runs)) = trip.repeats {
                let start = trip.calls[0].depart;
                writeln!(frequencies, "t{id},{},{},{headway}", clock(start), clock(start + headway * runs))
                    .unwrap();
            }
            for (sequence, call) in trip.calls.iter().enumerate() {
                let (arrive, depart) = (clock(call.arrive), clock(call.depart));
                let (pickup, drop_off) = (u8::from(!call.picks_up), u8::from(!call.drops_off));
                writeln!(times, "t{id},s{},{sequence},{arrive},{depart},{pickup},{drop_off}", call.stop)
                    .unwrap();
            }
        }
        let mut transfers = String::new();
        for Rule { stops: (from, to), from_route, seconds } in &self.rules {
            let kind = seconds.map_or("3,".into(), |seconds| format!("2,{seconds}"));
            let route = from_route.map(|route| format!("r{route}")).unwrap_or_default();
            writeln!(transfers, "s{from},s{to},{kind},{route}").unwrap();
        }
        Feed::of(&[])
            .with("stops.txt", &stops)
            .with("routes.txt", &routes)
            .with("trips.txt", &trips)
            .with("calendar_dates.txt", &dates)
            .with("frequencies.txt", &frequencies)
            .with("stop_times.txt", &times)
            .transfers(&transfers)
    }

    /// Every run on every day with its trip, and the updates that disturb this share of them.
    fn runs(&self, random: &mut Rng, disturbed: f64) -> (Vec<(usize, Vec<Call>)>, Vec<TripUpdate>) {
        let (mut all, mut updates) = (Vec::new(), Vec::new());
        for (id, trip) in self.trips.iter().enumerate() {
            let (headway, runs) = trip.repeats.unwrap_or((0, 1));
            for (day, _) in DAYS.iter().zip(trip.runs_on).filter(|(_, runs)| *runs) {
                let day_start = at(&format!("{day} 12:00")).timestamp() - 12 * 3600;
                for shift in (0..runs).map(|run| day_start + run * headway) {
                    let dated =
                        |it: &Call| Call { arrive: it.arrive + shift, depart: it.depart + shift, ..*it };
                    let mut calls: Vec<_> = trip.calls.iter().map(dated).collect();
                    if random.f64() < disturbed {
                        let mut update = TripUpdate {
                            trip_id: format!("t{id}"),
                            service_date: day.parse().ok(),
                            starts_s: Some((calls[0].depart - day_start) as i32),
                            ..TripUpdate::default()
                        };
                        disturb(random, &mut calls, &mut update);
                        updates.push(update);
                    }
                    all.push((id, calls));
                }
            }
        }
        (all, updates)
    }

    /// The run as this rider can use it, if at all.
    fn offered(&self, (id, calls): &(usize, Vec<Call>), query: &Query) -> Option<Vec<Call>> {
        let (route, avoid) = (calls[0].route, &query.avoid);
        let is_barred = query.wheelchair && self.trips[*id].has_steps
            || query.modes == [Mode::Bus] && !is_bus(route)
            || avoid.line_ids.contains(&format!("r{route}"))
            || avoid.trip_ids.contains(&format!("t{id}"));
        let calls = calls.iter().map(|call| {
            let is_closed = query.wheelchair && self.has_steps[call.stop]
                || avoid.stop_ids.contains(&format!("s{}", call.stop));
            Call { picks_up: call.picks_up && !is_closed, drops_off: call.drops_off && !is_closed, ..*call }
        });
        (!is_barred).then(|| calls.collect())
    }

    fn ways_from(&self, from: usize, pace: Pace) -> Vec<Cost> {
        let way = |to| if from == to { (0, 0) } else { walk(self.stops[from], self.stops[to], pace) };
        (0..STOPS).map(way).collect()
    }

    fn change(
        &self,
        from: &Call,
        to: &Call,
        (walk_s, walk_m): Cost,
        at_least_s: Option<i64>,
    ) -> Option<Cost> {
        let rule = |route| {
            self.rules.iter().find(|rule| rule.stops == (from.stop, to.stop) && rule.from_route == route)
        };
        match rule(Some(from.route)).or(rule(None)) {
            Some(rule) => Some((rule.seconds?.max(at_least_s.unwrap_or(0)), walk_m)),
            None => (walk_m <= 500).then_some((walk_s.max(at_least_s.unwrap_or(60)), walk_m)),
        }
    }
}

impl Trip {
    /// Just before or after midnight, at a speed of its own so that trips overtake.
    fn new(random: &mut Rng, route: usize, stops: &[(usize, u8)]) -> Self {
        let mut time = if random.bool() { random.i64(0..120) } else { random.i64(23 * 60..26 * 60) } * 60;
        let calls = stops.iter().map(|&(stop, kind)| {
            let arrive = time + random.i64(0..12) * 60;
            time = arrive + random.i64(0..3) * 60;
            Call { stop, route, arrive, depart: time, picks_up: kind != 0, drops_off: kind != 1 }
        });
        Self {
            calls: calls.collect(),
            runs_on: DAYS.map(|_| random.u8(..4) > 0),
            has_steps: random.u8(..5) == 0,
            repeats: (random.u8(..6) == 0).then(|| (random.i64(5..30) * 60, random.i64(1..5))),
        }
    }
}

fn is_bus(route: usize) -> bool {
    route > 1
}

fn place(random: &mut Rng) -> Point {
    point("A").offset(random.f64() * 1800.0, random.f64() * 1800.0)
}

#[test]
fn the_planner_equals_brute_force_in_both_directions() {
    compare(0..150, 0.0);
}

#[test]
fn the_planner_equals_brute_force_under_random_updates() {
    compare(150..300, 0.5);
}

fn compare(seeds: std::ops::Range<u64>, disturbed: f64) {
    let mut with_a_journey = 0;
    for seed in seeds {
        let random = &mut Rng::with_seed(seed);
        let town = Town::new(random);
        let (runs, updates) = town.runs(random, disturbed);
        let updates: Vec<_> = updates.iter().map(|update| (None, update)).collect();
        let (network, matching) = town.feed().network().with_updates(&updates, at("2024-03-31 00:00"));
        assert_eq!(matching.unmatched, 0, "seed {seed}");
        for index in 0..20 {
            let ends = random.choose_multiple(town.stops.iter().copied(), 2);
            let [from, to] =
                [ends[0], ends[1]].map(|stop| if random.u8(..3) == 0 { place(random) } else { stop });
            let midnight = at(&format!("{} 00:00", DAYS[random.usize(2..5)])).timestamp();
            let time = Time::from_timestamp(midnight + random.i64(-90..180) * 60, 0).unwrap();
            let when = if index % 2 == 0 { When::DepartAt(time) } else { When::ArriveBy(time) };
            let mut some = |kind: char, of: usize| {
                Vec::from_iter((random.u8(..4) == 0).then(|| format!("{kind}{}", random.usize(..=of))))
            };
            let (line_ids, stop_ids) = (some('r', ROUTES), some('s', STOPS));
            let query = Query {
                avoid: Avoid { line_ids, stop_ids, trip_ids: some('t', town.trips.len()) },
                modes: vec![if random.u8(..4) == 0 { Mode::Bus } else { Mode::Transit }],
                max_walk_m: random.choice([0.0, 400.0, 900.0, 2500.0]),
                min_transfer_s: random.choice([None, Some(0), Some(300)]).unwrap(),
                max_transfers: Some(random.u32(..5)),
                wheelchair: random.u8(..4) == 0,
                ..Query::new(Location::Point(from), Location::Point(to), when)
            };
            let pace = if query.wheelchair { Pace::Wheelchair } else { Pace::Walk };
            let ways: Vec<Vec<Cost>> = (0..STOPS).map(|from| town.ways_from(from, pace)).collect();
            let change = |from: &Call, to: &Call| {
                town.change(from, to, ways[from.stop][to.stop], query.min_transfer_s.map(i64::from))
            };
            let world = World {
                trips: &runs.iter().filter_map(|run| town.offered(run, &query)).collect::<Vec<_>>(),
                neighbours: &vec![(0..STOPS).collect(); STOPS],
                change: &change,
                from_start: walks(from, &town.stops, pace),
                to_destination: walks(to, &town.stops, pace),
            };
            with_a_journey += usize::from(world.check(&network, &query, &format!("seed {seed}")));
        }
    }
    assert!(with_a_journey > 1200, "only {with_a_journey} of 3000 queries had a journey to compare");
}
