//! What a rider at a stop can expect of one route.

use std::ops::Range;

use waymeet_domain::Time;
use waymeet_domain::bus::ComingBus;

use crate::catalogue::Run;
use crate::follow::Work;
use crate::tracker::Tracker;
use crate::{seconds, time_at};

const MAX_COMING: usize = 100;
const LOOK_AHEAD_S: f64 = 86_400.0;
/// The planned headway is that of the departures this close to now.
const PLAN_WINDOW_S: f64 = 5_400.0;
const PLANNED_GAPS: usize = 3;
/// The actual headway is the mean gap between this many of the next buses.
const BUSES_FOR_HEADWAY: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Headway {
    pub planned_s: u32,
    /// `None` unless two tracked buses are coming.
    pub actual_s: Option<u32>,
}

/// What stands for the trip of a bus that is on none.
pub fn extra_trip_id(vehicle_id: &str) -> String {
    format!("extra:{vehicle_id}")
}

impl Tracker {
    /// Tracked buses and timetabled trips that have no vehicle yet, soonest first.
    pub fn coming(&self, route_id: &str, stop_id: &str, now: Time, count: usize) -> Vec<ComingBus> {
        let (now, count) = (seconds(now), count.min(MAX_COMING));
        let pickups = self.catalogue.pickups(route_id, stop_id);
        let mut buses = self.tracked(&pickups, now);
        let last_tracked = buses.iter().map(|bus| seconds(bus.eta)).reduce(f64::max);
        for &(course, position) in &pickups {
            let has_buses =
                self.vehicles.values().any(|it| it.live_work(now).is_some_and(|it| it.course == course));
            let due = self.departures(course, position, now, now + LOOK_AHEAD_S).filter(|&(run, at)| {
                // Where only a headway is promised, the buses seen are all that are out.
                let is_covered = run.slot.headway_s.is_some_and(|headway_s| {
                    has_buses && run.starts() < now
                        || last_tracked.is_some_and(|last| at < last + f64::from(headway_s) / 2.0)
                });
                !is_covered && self.is_untracked(run, position, now)
            });
            buses.extend(due.take(count).map(|(run, at)| self.timetabled(run, at)));
        }
        buses.sort_by_key(|bus| bus.eta);
        buses.truncate(count);
        buses
    }

    /// The last timetabled bus that was due in this period, and of which no vehicle tells.
    pub fn last_untracked(
        &self,
        route_id: &str,
        stop_id: &str,
        due: Range<Time>,
        now: Time,
    ) -> Option<ComingBus> {
        let (courses, now) = (self.catalogue.of_route(route_id), seconds(now));
        let regular = self.vehicles.values().filter(|vehicle| vehicle.report.spare.is_none());
        let seen: Vec<&Work> = regular
            .filter_map(|it| it.live_work(now))
            .filter(|work| courses.contains(&work.course))
            .collect();
        let due_out: usize =
            courses.iter().map(|&course| self.catalogue.runs(course, now, now).count()).sum();
        // With as many buses out as trips, a trip that has none is waiting for one of them.
        if !seen.is_empty() && seen.iter().filter(|work| !work.is_waiting()).count() >= due_out {
            return None;
        }
        let (from, to) = (seconds(due.start), seconds(due.end));
        let calls = self.catalogue.pickups(route_id, stop_id).into_iter().flat_map(|(course, position)| {
            self.departures(course, position, from, to).map(move |(run, at)| (run, position, at))
        });
        // Where only a headway is promised, the buses seen are all that are out.
        let untracked = calls.filter(|&(run, position, _)| {
            (run.is_timed() || seen.is_empty()) && self.is_untracked(run, position, now)
        });
        untracked.map(|(run, _, at)| self.timetabled(run, at)).max_by_key(|bus| bus.eta)
    }

    fn timetabled(&self, run: Run, at: f64) -> ComingBus {
        let trip_id = self.catalogue.trip(run.slot).id.to_owned();
        ComingBus { vehicle_id: None, trip_id, eta: time_at(at), load: None }
    }

    /// `None` unless the route is due to call twice around now.
    pub fn headway(&self, route_id: &str, stop_id: &str, now: Time) -> Option<Headway> {
        let (pickups, now) = (self.catalogue.pickups(route_id, stop_id), seconds(now));
        let mut etas: Vec<Time> = self.tracked(&pickups, now).iter().map(|bus| bus.eta).collect();
        etas.sort_unstable();
        etas.truncate(BUSES_FOR_HEADWAY);
        let actual_s = match etas[..] {
            [first, .., last] => Some(((last - first).num_seconds() / (etas.len() as i64 - 1)) as u32),
            _ => None,
        };
        Some(Headway { planned_s: self.planned_headway_s(&pickups, now)?.round() as u32, actual_s })
    }

    /// The middle one of the timetabled gaps nearest to now, among these calls together.
    pub(crate) fn planned_headway_s(&self, calls: &[(usize, usize)], now: f64) -> Option<f64> {
        let due = calls.iter().flat_map(|&(course, position)| {
            self.departures(course, position, now - PLAN_WINDOW_S, now + PLAN_WINDOW_S).map(|(_, at)| at)
        });
        let mut times: Vec<f64> = due.collect();
        times.sort_by(f64::total_cmp);
        times.dedup();
        let mut gaps: Vec<&[f64]> = times.windows(2).collect();
        let distance = |gap: &[f64]| (gap[0].midpoint(gap[1]) - now).abs();
        gaps.sort_by(|one, other| distance(one).total_cmp(&distance(other)));
        let mut nearest: Vec<f64> = gaps.iter().take(PLANNED_GAPS).map(|gap| gap[1] - gap[0]).collect();
        nearest.sort_by(f64::total_cmp);
        nearest.get(nearest.len() / 2).copied()
    }

    fn departures(
        &self,
        course: usize,
        position: usize,
        from: f64,
        to: f64,
    ) -> impl Iterator<Item = (Run, f64)> {
        let runs = self.catalogue.runs(course, from, to);
        runs.map(move |run| (run, run.starts() + self.catalogue.offsets_s(run.slot, position).1))
            .filter(move |(_, at)| (from..=to).contains(at))
    }

    /// Whether the timetable is the best that is known of this call.
    fn is_untracked(&self, run: Run, position: usize, now: f64) -> bool {
        self.roster.claim_on(run).is_none_or(|claim| {
            let work = self.vehicles.get(&claim.vehicle_id).and_then(|vehicle| vehicle.live_work(now));
            claim.reached <= position && work.is_none_or(|work| work.run != Some(run))
        })
    }

    /// Each bus once, at the first of these calls that it will make.
    fn tracked(&self, pickups: &[(usize, usize)], now: f64) -> Vec<ComingBus> {
        let buses = self.vehicles.iter().filter_map(|(id, vehicle)| {
            let work = vehicle.live_work(now)?;
            let calls = || pickups.iter().filter(|pickup| pickup.0 == work.course).map(|pickup| pickup.1);
            let first = calls().next()?;
            let ahead = vehicle.etas_from(now).find(|eta| calls().any(|position| position == eta.position));
            let eta = ahead.map(|eta| eta.departs).or_else(|| self.next_lap(work, first, now))?;
            let trip_id = work.run.map(|run| self.catalogue.trip(run.slot).id.to_owned());
            Some(ComingBus {
                vehicle_id: Some(id.clone()),
                trip_id: trip_id.unwrap_or_else(|| extra_trip_id(id)),
                eta: time_at(eta),
                load: vehicle.report.load,
            })
        });
        buses.collect()
    }

    /// A bus on a loop that is run by headway comes round again, as long as the service lasts.
    fn next_lap(&self, work: &Work, position: usize, now: f64) -> Option<f64> {
        let headway_s =
            f64::from(work.slot.headway_s.filter(|_| self.catalogue.follows_on(work.course, work.course))?);
        let length_m = self.catalogue.path(work.course).length_m();
        let ends = now.max(work.at + self.forecaster().driving_s(work, work.along_m, length_m));
        self.departures(work.course, 0, ends - headway_s / 2.0, ends + headway_s).next()?;
        let mut lap = work.clone();
        (lap.along_m, lap.at) = (0.0, ends);
        self.forecaster().etas(&lap).get(position).map(|eta| eta.departs)
    }
}
