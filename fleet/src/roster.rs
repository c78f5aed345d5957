//! Which run a vehicle can be on, and which runs are spoken for.

use std::collections::{BTreeMap, VecDeque};

use waymeet_domain::bus::VehicleReport;

use crate::catalogue::{Catalogue, Run};
use crate::screen::Fix;
use crate::states::SILENT_AFTER_S;

/// A vehicle that names no trip is taken for a run only within these bounds.
const MAX_LATE_S: f64 = 1_200.0;
const MAX_EARLY_S: f64 = 300.0;
const MAX_LAYOVER_S: f64 = 2_700.0;
/// A trip that a vehicle names is its nearest run within this time.
const NAMED_WITHIN_S: f64 = 43_200.0;
/// Vehicles run late far more often than early, but wait at the first stop as a matter of course.
const EARLY_WEIGHT: f64 = 3.0;
const WAITING_WEIGHT: f64 = 0.3;
/// A vehicle no further along than this has not set out.
pub(crate) const START_M: f64 = 60.0;
const MAX_CLAIMS: usize = 50_000;

/// What a report says of its vehicle's work. Ids that the timetable lacks say nothing.
pub(crate) struct Wanted<'a> {
    pub courses: Vec<usize>,
    pub trip_id: Option<&'a str>,
    pub knows_route: bool,
}

impl<'a> Wanted<'a> {
    /// `stale_trip` is one that the vehicle has finished, though its sign may still show it.
    pub fn of(catalogue: &Catalogue, report: &'a VehicleReport, fix: Fix, stale_trip: Option<&str>) -> Self {
        let trip_id = report.trip_id.as_deref();
        let named = trip_id.and_then(|id| catalogue.of_trip(id));
        if let Some(course) = named.filter(|_| trip_id != stale_trip) {
            return Self { courses: vec![course], trip_id, knows_route: true };
        }
        let route_id = named.map(|course| &catalogue.line(course).id).or(report.route_id.as_ref());
        let of_route = route_id.map_or(&[][..], |id| catalogue.of_route(id));
        let knows_route = !of_route.is_empty();
        let all = if knows_route { of_route.to_vec() } else { Vec::from_iter(catalogue.near(fix.point)) };
        let is_running = |&course: &usize| {
            catalogue.runs(course, fix.at - MAX_LAYOVER_S, fix.at + MAX_LAYOVER_S).next().is_some()
        };
        let running: Vec<usize> = all.iter().copied().filter(is_running).collect();
        // A spare can be sent out when its route has no service.
        let courses = if running.is_empty() && knows_route { all } else { running };
        Self { courses, trip_id: None, knows_route }
    }

    /// The runs that a vehicle at this place can be on, each with how badly the time fits.
    pub fn runs(
        &self,
        catalogue: &Catalogue,
        course: usize,
        along_m: f64,
        at: f64,
    ) -> impl Iterator<Item = (Run, f64)> {
        let is_waiting = along_m <= START_M;
        let (late_s, early_s) = match self.trip_id {
            Some(_) => (NAMED_WITHIN_S, NAMED_WITHIN_S),
            None => (MAX_LATE_S, if is_waiting { MAX_LAYOVER_S } else { MAX_EARLY_S }),
        };
        let runs = catalogue.runs(course, at - late_s, at + MAX_LAYOVER_S.max(early_s));
        let runs = runs.filter(|run| self.trip_id.is_none_or(|id| catalogue.trip(run.slot).id == id));
        runs.filter_map(move |run| {
            let delay_s = catalogue.delay_s(course, run, along_m, at);
            if let Some(headway_s) = run.slot.headway_s.map(f64::from) {
                // No time is promised, so every run within a headway fits equally well.
                return (delay_s.abs() <= headway_s).then_some((run, 0.0));
            }
            let early_weight = if is_waiting { WAITING_WEIGHT } else { EARLY_WEIGHT };
            (-early_s..=late_s).contains(&delay_s).then_some((run, delay_s.max(-delay_s * early_weight)))
        })
    }
}

#[derive(Clone)]
pub(crate) struct Claim {
    pub vehicle_id: String,
    pub is_named: bool,
    pub at: f64,
    /// How many of the run's calls have been made.
    pub reached: usize,
    pub is_finished: bool,
}

/// The latest runs to have had a vehicle.
#[derive(Clone, Default)]
pub(crate) struct Roster {
    claims: BTreeMap<Run, Option<Claim>>,
    oldest_first: VecDeque<Run>,
}

impl Roster {
    pub fn claim_on(&self, run: Run) -> Option<&Claim> {
        self.claims.get(&run)?.as_ref()
    }

    pub fn is_free_for(&self, run: Run, vehicle_id: &str, at: f64) -> bool {
        self.claim_on(run).is_none_or(|claim| {
            !claim.is_finished && (claim.vehicle_id == vehicle_id || (at - claim.at).abs() > SILENT_AFTER_S)
        })
    }

    /// Whether a vehicle that is only thought to be waiting for it holds the run. One that sets out comes first.
    pub fn is_pencilled_in(&self, run: Run) -> bool {
        self.claim_on(run).is_some_and(|claim| !claim.is_named && claim.reached == 0)
    }

    /// A vehicle that names its trip displaces one that was only thought to be on it. Of two that
    /// both name it, the one in front speaks for the run.
    pub fn claim(&mut self, run: Run, claim: Claim) {
        let outranks = |held: &Claim| {
            (claim.is_named, claim.reached) > (held.is_named, held.reached)
                || claim.vehicle_id == held.vehicle_id
        };
        if !self.is_free_for(run, &claim.vehicle_id, claim.at) && !self.claim_on(run).is_some_and(outranks) {
            return;
        }
        if self.claims.insert(run, Some(claim)).is_none() {
            self.oldest_first.push_back(run);
        }
        if self.oldest_first.len() > MAX_CLAIMS
            && let Some(oldest) = self.oldest_first.pop_front()
        {
            self.claims.remove(&oldest);
        }
    }

    /// For a vehicle that turns out to be on some other run.
    pub fn release(&mut self, run: Run, vehicle_id: &str) {
        if let Some(held) = self.claims.get_mut(&run) {
            held.take_if(|claim| claim.vehicle_id == vehicle_id && !claim.is_finished);
        }
    }
}
