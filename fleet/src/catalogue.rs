//! The timetable, indexed for following vehicles. A course is named by its place in the list.

use std::collections::{BTreeSet, HashMap};
use std::sync::{Arc, OnceLock};

use waymeet_domain::Point;
use waymeet_domain::journey::Line;
use waymeet_routing::trips::{Course, ServiceDate, Slot, TripFacts};
use waymeet_routing::{Network, Stop, Timetable};

use crate::path::{Path, between};

/// A vehicle that names no route is tried on the courses of the stops nearest to it.
const NEARBY_M: f64 = 3_000.0;
const NEARBY_STOPS: usize = 24;
/// A vehicle this close to a stop is at it.
pub(crate) const AT_STOP_M: f64 = 20.0;
/// The last stop of one trip and the first of the next are no further apart than this.
const TERMINUS_M: f64 = 300.0;

pub(crate) struct Catalogue {
    network: Arc<Network>,
    pub courses: Vec<Course>,
    /// Each is made when it is first needed.
    paths: Vec<OnceLock<Path>>,
    by_route: HashMap<String, Vec<usize>>,
    by_stop: Vec<Vec<usize>>,
    by_trip: HashMap<String, usize>,
}

/// A departure of a course on one day.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Run {
    pub day: ServiceDate,
    pub slot: Slot,
}

impl Run {
    pub fn starts(self) -> f64 {
        self.day.start as f64 + f64::from(self.slot.starts_s)
    }

    /// Whether its times are promised, and not only its distance from the next.
    pub fn is_timed(self) -> bool {
        self.slot.headway_s.is_none()
    }
}

impl Catalogue {
    pub fn new(network: Arc<Network>) -> Self {
        let timetable = network.timetable();
        let courses = timetable.courses();
        let (mut by_route, mut by_trip) = (HashMap::<_, Vec<_>>::new(), HashMap::new());
        let mut by_stop = vec![Vec::new(); timetable.stops().len()];
        for (index, course) in courses.iter().enumerate() {
            by_route.entry(timetable.routes()[course.route].line.id.clone()).or_default().push(index);
            course.calls.iter().for_each(|call| by_stop[call.stop].push(index));
            by_trip.extend(course.slots.iter().map(|&slot| (timetable.slot_trip(slot).id.to_owned(), index)));
        }
        let paths = courses.iter().map(|_| OnceLock::new()).collect();
        Self { network, courses, paths, by_route, by_stop, by_trip }
    }

    pub fn timetable(&self) -> &Timetable {
        self.network.timetable()
    }

    pub fn path(&self, course: usize) -> &Path {
        self.paths[course].get_or_init(|| {
            let stops: Vec<Point> = (0..self.calls(course)).map(|at| self.stop(course, at).point).collect();
            Path::new(self.timetable().course_shape(&self.courses[course]), &stops)
        })
    }

    pub fn line(&self, course: usize) -> &Line {
        &self.timetable().routes()[self.courses[course].route].line
    }

    pub fn calls(&self, course: usize) -> usize {
        self.courses[course].calls.len()
    }

    pub fn stop(&self, course: usize, position: usize) -> &Stop {
        &self.timetable().stops()[self.courses[course].calls[position].stop]
    }

    pub fn last_stop(&self, course: usize) -> &Stop {
        self.stop(course, self.calls(course) - 1)
    }

    pub fn trip(&self, slot: Slot) -> TripFacts<'_> {
        self.timetable().slot_trip(slot)
    }

    pub fn headsign(&self, course: usize, slot: Slot) -> &str {
        self.trip(slot).headsign.unwrap_or(&self.last_stop(course).name)
    }

    pub fn of_route(&self, route_id: &str) -> &[usize] {
        self.by_route.get(route_id).map_or(&[], Vec::as_slice)
    }

    pub fn of_trip(&self, trip_id: &str) -> Option<usize> {
        self.by_trip.get(trip_id).copied()
    }

    pub fn calling_at(&self, stop_id: &str) -> BTreeSet<usize> {
        let platforms = self.timetable().platform_indexes(stop_id);
        platforms.into_iter().flat_map(|stop| &self.by_stop[stop]).copied().collect()
    }

    pub fn near(&self, point: Point) -> BTreeSet<usize> {
        let stops = self.network.stops_near(point, NEARBY_M, NEARBY_STOPS);
        stops.iter().flat_map(|it| self.calling_at(&it.stop.id)).collect()
    }

    /// Each call of a route that picks up at a stop or station, as its course and position.
    pub fn pickups(&self, route_id: &str, stop_id: &str) -> Vec<(usize, usize)> {
        let platforms = self.timetable().platform_indexes(stop_id);
        let calls = self.of_route(route_id).iter().flat_map(|&course| {
            self.courses[course]
                .calls
                .iter()
                .enumerate()
                .map(move |(position, call)| (course, position, call))
        });
        let here = calls.filter(|(.., call)| call.picks_up && platforms.contains(&call.stop));
        here.map(|(course, position, _)| (course, position)).collect()
    }

    /// Whether the second course starts where the first ends.
    pub fn follows_on(&self, first: usize, second: usize) -> bool {
        self.last_stop(first).point.distance_m(self.stop(second, 0).point) <= TERMINUS_M
    }

    /// The runs under way at some moment between two times.
    pub fn runs(&self, course: usize, from: f64, to: f64) -> impl Iterator<Item = Run> {
        let runs = self.timetable().course_runs(&self.courses[course], from as i64, to as i64);
        runs.map(|(day, slot)| Run { day, slot })
    }

    /// The arrival and departure at a call, in seconds from leaving the first stop.
    pub fn offsets_s(&self, slot: Slot, position: usize) -> (f64, f64) {
        let (arrive, depart) = self.timetable().slot_times(slot, position);
        (f64::from((arrive - slot.starts_s).max(0)), f64::from(depart - slot.starts_s))
    }

    /// When the timetable has a run reach a place and leave it, in seconds from leaving the first stop.
    pub fn offsets_along_s(&self, course: usize, slot: Slot, along_m: f64) -> (f64, f64) {
        let path = self.path(course);
        let (hop, share) = path.hop_at(along_m);
        let (from, to) = (self.offsets_s(slot, hop), self.offsets_s(slot, hop + 1));
        let moving_s = between(from.1, to.0, share);
        let arrive_s =
            if along_m - path.stops_m[hop] <= AT_STOP_M { moving_s - from.1 + from.0 } else { moving_s };
        let depart_s =
            if path.stops_m[hop + 1] - along_m <= AT_STOP_M { moving_s - to.0 + to.1 } else { moving_s };
        (arrive_s, depart_s)
    }

    /// How late for this run a vehicle is that is at a place at a time; negative when early.
    pub fn delay_s(&self, course: usize, run: Run, along_m: f64, at: f64) -> f64 {
        let (arrive_s, depart_s) = self.offsets_along_s(course, run.slot, along_m);
        let elapsed_s = at - run.starts();
        elapsed_s - elapsed_s.min(depart_s).max(arrive_s)
    }
}
