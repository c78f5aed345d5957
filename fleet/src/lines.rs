//! Questions about routes that the timetable alone answers.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashSet};

use chrono::NaiveDate;
use waymeet_domain::Point;
use waymeet_domain::journey::Line;
use waymeet_routing::Stop;
use waymeet_routing::trips::{CourseCall, Slot};

use crate::catalogue::Catalogue;
use crate::tracker::Tracker;

const MAX_DIRECTIONS: usize = 4;

#[derive(Clone, Debug, PartialEq)]
pub struct RoundTrip {
    /// One for a loop.
    pub directions: Vec<Vec<RunningStop>>,
    /// The running times of all directions, with no layover.
    pub cycle_s: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub struct RunningStop {
    pub id: String,
    pub name: String,
    pub point: Point,
    /// From leaving the direction's first stop.
    pub running_s: u32,
}

impl Tracker {
    /// Those with any trips, in the timetable's order.
    pub fn routes(&self) -> Vec<&Line> {
        let lines = self.catalogue.timetable().routes().iter().map(|route| &route.line);
        lines.filter(|line| !self.catalogue.of_route(&line.id).is_empty()).collect()
    }

    /// The routes that pick up at a stop, or at any platform of a station, on any day.
    pub fn routes_at(&self, stop_id: &str) -> Vec<&Line> {
        let catalogue = &self.catalogue;
        let routes: BTreeSet<usize> =
            catalogue.calling_at(stop_id).iter().map(|&it| catalogue.courses[it].route).collect();
        let lines = routes.into_iter().map(|route| &catalogue.timetable().routes()[route].line);
        lines.filter(|line| self.serves(&line.id, stop_id)).collect()
    }

    pub fn serves(&self, route_id: &str, stop_id: &str) -> bool {
        !self.catalogue.pickups(route_id, stop_id).is_empty()
    }

    /// Where a rider who boards here can get off, in order. On a loop that is all the way round.
    pub fn stops_after(&self, route_id: &str, stop_id: &str) -> Vec<&Stop> {
        let catalogue = &self.catalogue;
        let mut pickups = catalogue.pickups(route_id, stop_id);
        pickups.sort_by_key(|&(course, _)| Reverse(catalogue.courses[course].slots.len()));
        let mut seen: HashSet<usize> = catalogue.timetable().platform_indexes(stop_id).into_iter().collect();
        let onward = pickups.into_iter().flat_map(|(course, position)| {
            let calls = &catalogue.courses[course].calls;
            let next_lap = if catalogue.follows_on(course, course) { position } else { 0 };
            calls[position + 1..].iter().chain(&calls[..next_lap])
        });
        let new = onward.filter(|call| call.drops_off && seen.insert(call.stop));
        new.map(|call| &catalogue.timetable().stops()[call.stop]).collect()
    }

    /// By the trip of median length in each direction. `None` if the route does not run that day.
    pub fn round_trip(&self, route_id: &str, date: NaiveDate) -> Option<RoundTrip> {
        let catalogue = &self.catalogue;
        let slots = |course: usize| -> Vec<Slot> {
            let all = catalogue.courses[course].slots.iter().copied();
            all.filter(|&slot| catalogue.timetable().slot_runs_on(slot, date)).collect()
        };
        let running = catalogue.of_route(route_id).iter().map(|&course| (course, slots(course).len()));
        let mut mains = directions(catalogue, running.filter(|(_, runs)| *runs > 0).collect());
        // A branch is no part of the cycle, and a loop is a whole one.
        mains.truncate(if catalogue.follows_on(mains.first()?[0], mains.first()?[0]) { 1 } else { 2 });
        let directions = mains.iter().map(|courses| {
            let mut slots = slots(courses[0]);
            slots.sort_by_key(|slot| slot.ends_s - slot.starts_s);
            let stops = (0..catalogue.calls(courses[0])).map(|position| {
                let Stop { id, name, point, .. } = catalogue.stop(courses[0], position).clone();
                RunningStop {
                    id,
                    name,
                    point,
                    running_s: catalogue.offsets_s(slots[slots.len() / 2], position).0 as u32,
                }
            });
            stops.collect::<Vec<_>>()
        });
        let directions: Vec<_> = directions.collect();
        let cycle_s = directions.iter().filter_map(|stops| stops.last()).map(|stop| stop.running_s).sum();
        Some(RoundTrip { directions, cycle_s })
    }
}

/// Sorts courses, each with its number of runs, into directions whose main course comes first.
/// A course goes the same way as a main one when they share a third of its hops.
pub(crate) fn directions(catalogue: &Catalogue, mut courses: Vec<(usize, usize)>) -> Vec<Vec<usize>> {
    courses.sort_by_key(|&(course, runs)| Reverse((runs * catalogue.calls(course), catalogue.calls(course))));
    let mut directions: Vec<Vec<usize>> = Vec::new();
    for (course, _) in courses {
        let hops = catalogue.courses[course].calls.windows(2);
        let shared = |main: usize| {
            let main = &catalogue.courses[main].calls;
            let is_on_main = |hop: &&[CourseCall]| {
                main.windows(2).any(|it| (it[0].stop, it[1].stop) == (hop[0].stop, hop[1].stop))
            };
            hops.clone().filter(is_on_main).count()
        };
        let is_full = directions.len() >= MAX_DIRECTIONS;
        let best = directions.iter_mut().rev().max_by_key(|direction| shared(direction[0]));
        match best.filter(|direction| is_full || shared(direction[0]) * 3 >= hops.len()) {
            Some(direction) => direction.push(course),
            None => directions.push(vec![course]),
        }
    }
    directions
}
