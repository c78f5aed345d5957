//! A search that shares nothing with the planner: no patterns, no ordering of trips, no pruning. For
//! each number of rides it finds the least walking with which each call of each trip is reached.

use std::collections::HashMap;

use waymeet_domain::{Point, Time};
use waymeet_routing::{Itinerary, LegMode, Network, Query, TradeOff, When};
use waymeet_streets::{Mode, estimate};

const HORIZON_S: i64 = 24 * 3600;
const SLACK_S: i64 = 45 * 60;

#[derive(Clone, Copy)]
pub struct Call {
    pub stop: usize,
    pub route: usize,
    pub arrive: i64,
    pub depart: i64,
    pub picks_up: bool,
    pub drops_off: bool,
}

/// Seconds and metres.
pub type Cost = (i64, u32);

pub struct World<'a> {
    pub trips: &'a [Vec<Call>],
    /// For each stop, those that a change may link it with, in either direction.
    pub neighbours: &'a [Vec<usize>],
    pub change: &'a dyn Fn(&Call, &Call) -> Option<Cost>,
    pub from_start: HashMap<usize, Cost>,
    pub to_destination: HashMap<usize, Cost>,
}

pub fn walk(from: Point, to: Point, mode: Mode) -> Cost {
    let route = estimate(from, to, mode);
    (route.duration_s.into(), (route.distance_m.round() as u32).max(1))
}

/// The walk between a point and each stop, where no walk is needed within a metre.
pub fn walks(point: Point, stops: &[Point], mode: Mode) -> HashMap<usize, Cost> {
    let cost = |stop: &Point| if point.distance_m(*stop) <= 1.0 { (0, 0) } else { walk(point, *stop, mode) };
    stops.iter().map(cost).enumerate().collect()
}

impl World<'_> {
    /// Every (seconds taken, rides, metres walked) that can be achieved. Backward, time is mirrored.
    fn outcomes(
        &self,
        forward: bool,
        start: i64,
        within_s: i64,
        rides: u32,
        max_walk_m: u32,
    ) -> Vec<(i64, u32, u32)> {
        let (first, last) = if forward {
            (&self.from_start, &self.to_destination)
        } else {
            (&self.to_destination, &self.from_start)
        };
        let on_at = |call: &Call| if forward { call.depart - start } else { start - call.arrive };
        let off_at = |call: &Call| if forward { call.arrive - start } else { start - call.depart };
        let mut outcomes = Vec::new();
        let mut before: Vec<Vec<(Call, u32)>> = Vec::new();
        for ride in 1..=rides {
            let mut after = vec![Vec::new(); self.neighbours.len()];
            for trip in self.trips {
                let mut aboard: Option<u32> = None;
                for index in 0..trip.len() {
                    let call = &trip[if forward { index } else { trip.len() - 1 - index }];
                    let (on, off) = if forward {
                        (call.picks_up, call.drops_off)
                    } else {
                        (call.drops_off, call.picks_up)
                    };
                    if let Some(walked) = aboard.filter(|_| off && off_at(call) <= within_s) {
                        after[call.stop].push((*call, walked));
                        outcomes
                            .extend(last.get(&call.stop).map(|(s, m)| (off_at(call) + s, ride, walked + m)));
                    }
                    if !on || !(0..=within_s).contains(&on_at(call)) {
                        continue;
                    }
                    let walked = if ride == 1 {
                        first.get(&call.stop).filter(|(s, _)| *s <= on_at(call)).map(|(_, m)| *m)
                    } else {
                        let earlier = self.neighbours[call.stop].iter().flat_map(|&stop| &before[stop]);
                        let changes = earlier.filter(|(left, _)| off_at(left) <= on_at(call)).filter_map(
                            |(left, walked)| {
                                let (s, m) = if forward {
                                    (self.change)(left, call)
                                } else {
                                    (self.change)(call, left)
                                }?;
                                (off_at(left) + s <= on_at(call)).then_some(walked + m)
                            },
                        );
                        changes.min()
                    };
                    aboard = aboard.into_iter().chain(walked.filter(|m| *m <= max_walk_m)).min();
                }
            }
            before = after;
        }
        outcomes.retain(|&(s, _, m)| s <= within_s && m <= max_walk_m);
        outcomes.sort_unstable();
        outcomes
    }

    /// Compares the whole Pareto set, then the best itinerary's other end. Says whether there was one.
    pub fn check(&self, network: &Network, query: &Query, case: &str) -> bool {
        let (forward, start) = match query.when {
            When::DepartAt(time) => (true, time.timestamp()),
            When::ArriveBy(time) => (false, time.timestamp()),
        };
        let found = network.trade_offs(query).unwrap();
        // Looking no further than the planner's answer hides nothing: a better one would be nearer.
        let within_s = found
            .first()
            .map_or(HORIZON_S, |it| (it.time.timestamp() - start).abs() + SLACK_S)
            .min(HORIZON_S);
        let (rides, max_walk_m) = (query.max_transfers.unwrap() + 1, query.max_walk_m.unwrap() as u32);
        let mut expected: Vec<TradeOff> = Vec::new();
        for (seconds, rides, walk_m) in self.outcomes(forward, start, within_s, rides, max_walk_m) {
            if expected.iter().all(|other| rides - 1 < other.transfers || walk_m < other.walk_m) {
                let time =
                    Time::from_timestamp(if forward { start + seconds } else { start - seconds }, 0).unwrap();
                expected.push(TradeOff { time, transfers: rides - 1, walk_m });
            }
        }
        assert_eq!(found, expected, "{case}: {query:?}");

        let itineraries = network.search(query).unwrap().itineraries;
        itineraries.iter().for_each(|itinerary| assert_can_be_followed(itinerary, query));
        for itinerary in &itineraries {
            for from_leg in 0..itinerary.legs.len() {
                assert_eq!(network.retimed(itinerary, from_leg).as_ref(), Some(itinerary), "{case}");
            }
        }
        let Some(quickest) = expected.first() else {
            assert_eq!(itineraries, [], "{case}");
            return false;
        };
        let (best, end) = (&itineraries[0], quickest.time.timestamp());
        let shortest =
            self.outcomes(!forward, end, (end - start).abs(), quickest.transfers + 1, quickest.walk_m);
        assert_eq!(if forward { best.arrive_at } else { best.depart_at }, quickest.time, "{case}");
        assert_eq!((best.arrive_at - best.depart_at).num_seconds(), shortest[0].0, "{case}");
        assert_eq!((best.transfers, best.walk_m), (quickest.transfers, quickest.walk_m.into()), "{case}");
        true
    }
}

pub fn assert_can_be_followed(itinerary: &Itinerary, query: &Query) {
    match query.when {
        When::DepartAt(time) => assert!(itinerary.depart_at >= time),
        When::ArriveBy(time) => assert!(itinerary.arrive_at <= time),
    }
    assert!(query.max_walk_m.is_none_or(|limit| itinerary.walk_m <= limit));
    assert!(query.max_transfers.is_none_or(|limit| itinerary.transfers <= limit));
    assert!(itinerary.arrive_at_if_missed.is_none_or(|time| time > itinerary.depart_at));
    for leg in &itinerary.legs {
        assert!(leg.depart_at <= leg.arrive_at && leg.geometry.len() >= 2, "{leg:?}");
    }
    for pair in itinerary.legs.windows(2) {
        assert_eq!(pair[0].to.stop_id, pair[1].from.stop_id);
        assert!(pair[0].arrive_at <= pair[1].depart_at);
        assert!(pair[0].mode != LegMode::Walk || pair[1].mode != LegMode::Walk);
    }
}
