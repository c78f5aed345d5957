//! How long one traveller takes to each stop, and by street to each place.

use std::collections::HashMap;

use waymeet_domain::Point;
use waymeet_domain::journey::Mode;
use waymeet_streets::{Mode as StreetMode, Targets, estimate};

use crate::network::Network;
use crate::planner;
use crate::query::Query;
use crate::search::{USUAL_WALK_M, VEHICLES};
use crate::walking::Walk;

pub(super) const NEVER: u32 = u32::MAX;

pub(super) struct Traveller {
    pub wheelchair: bool,
    max_walk_m: u32,
    /// By place.
    by_street_s: Vec<u32>,
    /// By stop, each best pair of seconds taken and metres walked on getting off there.
    alightings: Vec<Vec<(u32, u32)>>,
    /// By stop. Empty for someone who can ride nowhere.
    earliest_s: Vec<u32>,
}

impl Traveller {
    /// `snapped` keeps the places as street targets, for the next traveller.
    pub fn new(
        network: &Network,
        start: Point,
        query: &Query,
        places: &[Point],
        snapped: &mut HashMap<StreetMode, Targets>,
    ) -> Self {
        let alightings = planner::alightings(network, start, query);
        let earliest = |pairs: &Vec<(u32, u32)>| pairs.iter().map(|pair| pair.0).min().unwrap_or(NEVER);
        let mut earliest_s: Vec<u32> = alightings.iter().map(earliest).collect();
        if earliest_s.iter().all(|&seconds| seconds == NEVER) {
            earliest_s.clear();
        }

        // Cars, motorbikes and taxis are so alike that one search does for them all.
        let wanted = VEHICLES.into_iter().filter(|(mode, ..)| query.wants(*mode)).map(|(.., by)| by);
        let vehicles = wanted.take(if query.wants(Mode::Bike) { 2 } else { 1 });
        let mut ways: Vec<_> = vehicles.map(|by| (by, f64::INFINITY)).collect();
        if ways.is_empty() || query.wants(Mode::Walk) || query.wants_transit() {
            let usual_m = if earliest_s.is_empty() { f64::INFINITY } else { USUAL_WALK_M };
            ways.push((network.walker(query.wheelchair).mode, query.max_walk_m.unwrap_or(usual_m)));
        }
        let mut by_street_s = vec![NEVER; places.len()];
        for (by, max_m) in ways {
            let reach = network.streets().and_then(|streets| {
                let targets = &*snapped.entry(by).or_insert_with(|| streets.targets(places, by));
                Some((streets.reach(start, targets, max_m)?, targets))
            });
            let off_map = (0..places.len()).filter(|&it| reach.as_ref().is_none_or(|on| !on.1.is_on_map(it)));
            let guesses = off_map.map(|place| (place, estimate(start, places[place], by)));
            let guesses = guesses.filter(|it| it.1.distance_m <= max_m).map(|it| (it.0, it.1.duration_s));
            let reached = reach.iter().flat_map(|it| &it.0).map(|it| (it.target, it.duration_s));
            for (place, seconds) in guesses.chain(reached) {
                by_street_s[place] = by_street_s[place].min(seconds);
            }
        }
        let max_walk_m = query.walk_limit_m();
        Self { wheelchair: query.wheelchair, max_walk_m, by_street_s, alightings, earliest_s }
    }

    pub fn rides(&self) -> bool {
        !self.earliest_s.is_empty()
    }

    /// `walks` are the stops near the place, each with the least seconds that the walk could take.
    pub fn at_best(&self, place: usize, walks: &[(u32, u32)]) -> u32 {
        let riding =
            walks.iter().map(|&(stop, walk_s)| self.earliest_s[stop as usize].saturating_add(walk_s));
        riding.fold(self.by_street_s[place], u32::min)
    }

    pub fn in_truth(&self, place: usize, walks: &[(u32, Walk)]) -> u32 {
        let riding = walks.iter().flat_map(|(stop, walk)| {
            let alightings = self.alightings[*stop as usize].iter();
            let allowed = alightings.filter(|(_, walked_m)| walked_m + walk.distance_m <= self.max_walk_m);
            allowed.map(|(seconds, _)| seconds + walk.duration_s)
        });
        riding.fold(self.by_street_s[place], u32::min)
    }
}
