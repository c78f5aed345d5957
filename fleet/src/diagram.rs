//! A route as a line diagram: its buses, how evenly they are spread, and which should wait.

use waymeet_domain::city::Load;
use waymeet_domain::journey::Line;
use waymeet_domain::{Point, Time};

use crate::follow::Work;
use crate::lines::directions;
use crate::seconds;
use crate::tracker::{Tracker, Vehicle};

/// As shares of the planned headway.
const BUNCHED_BELOW: f64 = 0.5;
const GAP_ABOVE: f64 = 1.5;
/// Riders on board put up with no more, and a shorter hold is not worth a message.
const MAX_HOLD_S: f64 = 180.0;
const MIN_HOLD_S: f64 = 20.0;
/// The courses that run this close to now decide which directions are drawn.
const IN_SERVICE_S: f64 = 7_200.0;

#[derive(Clone, Debug, PartialEq)]
pub struct RouteView {
    pub line: Line,
    pub directions: Vec<DirectionView>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct DirectionView {
    pub headsign: String,
    pub is_loop: bool,
    pub length_m: f64,
    pub stops: Vec<StopOnLine>,
    pub shape: Vec<Point>,
    pub planned_headway_s: Option<u32>,
    /// The furthest along comes first.
    pub buses: Vec<BusOnLine>,
    pub holds: Vec<Hold>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct StopOnLine {
    pub id: String,
    pub name: String,
    pub point: Point,
    pub along_m: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct BusOnLine {
    pub vehicle_id: String,
    pub point: Point,
    pub along_m: f64,
    pub load: Option<Load>,
    /// The time to drive to where the bus ahead is. `None` for the leader, and during a layover.
    pub gap_s: Option<u32>,
    pub spacing: Spacing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spacing {
    Bunched,
    Normal,
    Gap,
}

/// Advice that a bunched bus should wait at its next stop.
#[derive(Clone, Debug, PartialEq)]
pub struct Hold {
    pub vehicle_id: String,
    pub stop_id: String,
    pub stop_name: String,
    pub hold_s: u32,
}

struct Placed<'a> {
    vehicle: &'a Vehicle,
    work: &'a Work,
    /// On the direction's main course.
    along_m: f64,
}

impl Tracker {
    /// `None` for a route that the timetable lacks, or that has no trips.
    pub fn route_view(&self, route_id: &str, now: Time) -> Option<RouteView> {
        let (catalogue, now) = (&self.catalogue, seconds(now));
        let all = catalogue.of_route(route_id);
        let line = catalogue.line(*all.first()?).clone();
        let buses: Vec<(&Vehicle, &Work)> = (self.vehicles.values())
            .filter_map(|vehicle| {
                Some((vehicle, vehicle.live_work(now).filter(|it| all.contains(&it.course))?))
            })
            .collect();
        let counted =
            all.iter().map(|&it| (it, catalogue.runs(it, now - IN_SERVICE_S, now + IN_SERVICE_S).count()));
        let mut used: Vec<_> = counted
            .filter(|&(course, runs)| runs > 0 || buses.iter().any(|bus| bus.1.course == course))
            .collect();
        if used.is_empty() {
            used = all.iter().map(|&course| (course, catalogue.courses[course].slots.len())).collect();
        }
        let mut groups = directions(catalogue, used);
        // The order must not change as one direction becomes busier than another.
        groups.sort_by_key(|courses| catalogue.courses[courses[0]].calls[0].stop);
        let directions = groups.iter().map(|courses| self.direction_view(courses, &buses, now)).collect();
        Some(RouteView { line, directions })
    }

    fn direction_view(&self, courses: &[usize], buses: &[(&Vehicle, &Work)], now: f64) -> DirectionView {
        let (catalogue, main) = (&self.catalogue, courses[0]);
        let path = catalogue.path(main);
        let mut placed: Vec<Placed> = (buses.iter().filter(|bus| courses.contains(&bus.1.course)))
            .map(|&(vehicle, work)| Placed { vehicle, work, along_m: self.along_main(main, vehicle, work) })
            .collect();
        placed.sort_by(|one, other| other.along_m.total_cmp(&one.along_m));
        let starts: Vec<_> = courses.iter().map(|&course| (course, 0)).collect();
        let planned_s = self.planned_headway_s(&starts, now);
        let gaps: Vec<Option<f64>> =
            (0..placed.len()).map(|index| self.gap_s(main, &placed, index)).collect();

        let (mut buses, mut holds) = (Vec::new(), Vec::new());
        for (index, (bus, &gap_s)) in placed.iter().zip(&gaps).enumerate() {
            let spacing = match gap_s.zip(planned_s) {
                Some((gap_s, planned_s)) if gap_s < planned_s * BUNCHED_BELOW => {
                    let behind_s = gaps[(index + 1) % gaps.len()];
                    holds.extend(self.hold(bus, gap_s, behind_s, planned_s));
                    Spacing::Bunched
                }
                Some((gap_s, planned_s)) if gap_s > planned_s * GAP_ABOVE => Spacing::Gap,
                _ => Spacing::Normal,
            };
            let report = &bus.vehicle.report;
            buses.push(BusOnLine {
                vehicle_id: report.vehicle_id.clone(),
                point: report.point,
                along_m: bus.along_m,
                load: report.load,
                gap_s: gap_s.map(|it| it.round() as u32),
                spacing,
            });
        }
        let stops = path.stops_m.iter().enumerate().map(|(position, &along_m)| {
            let stop = catalogue.stop(main, position);
            StopOnLine { id: stop.id.clone(), name: stop.name.clone(), point: stop.point, along_m }
        });
        DirectionView {
            headsign: catalogue.headsign(main, catalogue.courses[main].slots[0]).to_owned(),
            is_loop: catalogue.follows_on(main, main),
            length_m: path.length_m(),
            stops: stops.collect(),
            shape: path.points.clone(),
            planned_headway_s: planned_s.map(|it| it.round() as u32),
            buses,
            holds,
        }
    }

    /// A bus on a variant is drawn as far before the next stop that they share as it really is.
    fn along_main(&self, main: usize, vehicle: &Vehicle, work: &Work) -> f64 {
        let catalogue = &self.catalogue;
        let (own, path) = (catalogue.path(work.course), catalogue.path(main));
        let shared = vehicle.etas.iter().filter(|_| work.course != main).find_map(|eta| {
            let stop = catalogue.courses[work.course].calls[eta.position].stop;
            let calls =
                catalogue.courses[main].calls.iter().zip(&path.stops_m).filter(|(call, _)| call.stop == stop);
            let shifts = calls.map(|(_, stop_m)| stop_m - own.stops_m[eta.position]);
            shifts.min_by(|one, other| one.abs().total_cmp(&other.abs()))
        });
        (work.along_m + shared.unwrap_or(0.0)).min(path.length_m()).max(0.0)
    }

    fn gap_s(&self, main: usize, placed: &[Placed], index: usize) -> Option<f64> {
        let bus = &placed[index];
        if bus.work.is_waiting() && bus.work.delay_s(&self.catalogue).is_some() {
            return None;
        }
        let mut on_main = bus.work.clone();
        if on_main.course != main {
            let slots = &self.catalogue.courses[main].slots;
            (on_main.course, on_main.slot) = (main, slots[slots.len() / 2]);
        }
        let driving_s = |from_m, to_m| self.forecaster().driving_s(&on_main, from_m, to_m);
        if let Some(ahead) = index.checked_sub(1) {
            return Some(driving_s(bus.along_m, placed[ahead].along_m));
        }
        // Round a loop with no layover to keep, the leader follows the last.
        let goes_round = self.catalogue.follows_on(main, main) && bus.work.slot.headway_s.is_some();
        let last = placed[1..].last().filter(|_| goes_round)?;
        Some(driving_s(bus.along_m, self.catalogue.path(main).length_m()) + driving_s(0.0, last.along_m))
    }

    /// Long enough to open the planned gap, but not to bring the bus behind closer than the one ahead.
    fn hold(&self, bus: &Placed, gap_s: f64, behind_s: Option<f64>, planned_s: f64) -> Option<Hold> {
        let even_s = behind_s.map_or(f64::INFINITY, |behind_s| (behind_s - gap_s) / 2.0);
        let hold_s = (planned_s - gap_s).min(even_s).min(MAX_HOLD_S);
        // At the last stop there is nothing left to even out.
        let [next, _, ..] = bus.vehicle.etas[..] else { return None };
        let stop = self.catalogue.stop(bus.work.course, next.position);
        (hold_s >= MIN_HOLD_S).then(|| Hold {
            vehicle_id: bus.vehicle.report.vehicle_id.clone(),
            stop_id: stop.id.clone(),
            stop_name: stop.name.clone(),
            hold_s: hold_s.round() as u32,
        })
    }
}
