//! Takes in reports and keeps each vehicle on the trip that explains them best.

use std::collections::BTreeMap;
use std::sync::Arc;

use waymeet_domain::Point;
use waymeet_domain::bus::{Spare, VehicleReport};
use waymeet_routing::Network;

use crate::catalogue::Catalogue;
use crate::follow::{Arrival, Work};
use crate::forecast::{Eta, Forecaster};
use crate::guesses::Guesses;
use crate::matching::Matcher;
use crate::roster::Roster;
use crate::running_times::RunningTimes;
use crate::screen::{Fix, Screen, Verdict};

/// Beyond this, the vehicle heard from longest ago is forgotten.
const MAX_VEHICLES: usize = 10_000;
const MAX_ID_BYTES: usize = 256;

#[derive(Clone)]
pub struct Tracker {
    pub(crate) catalogue: Arc<Catalogue>,
    pub(crate) vehicles: BTreeMap<String, Vehicle>,
    pub(crate) roster: Roster,
    running_times: RunningTimes,
    reports_heard: u64,
}

#[derive(Clone)]
pub(crate) struct Vehicle {
    /// The latest that was believed.
    pub report: VehicleReport,
    pub trail: Trail,
    /// As of the work's own time.
    pub etas: Vec<Eta>,
    screen: Screen,
    heard_as_number: u64,
}

/// What has been made of a vehicle's reports so far.
#[derive(Clone, Default)]
pub(crate) struct Trail {
    pub work: Option<Work>,
    pub is_off_route: bool,
    pub guesses: Guesses,
    /// The fix that last moved the work on.
    pub matched: Option<Fix>,
    /// Where it was when it last moved.
    pub anchor: Option<Point>,
    /// Reports in a row that did not fit the work.
    pub misses: u8,
    /// A trip that it has finished and that its reports still name.
    pub stale_trip: Option<String>,
}

impl Tracker {
    pub fn new(network: Arc<Network>) -> Self {
        Self {
            catalogue: Arc::new(Catalogue::new(network)),
            vehicles: BTreeMap::new(),
            roster: Roster::default(),
            running_times: RunningTimes::default(),
            reports_heard: 0,
        }
    }

    /// Gives the stops reached since the vehicle's last report. Repeated, late and impossible reports
    /// are ignored.
    pub fn observe(&mut self, report: &VehicleReport) -> Vec<Arrival> {
        let ids = [Some(&report.vehicle_id), report.route_id.as_ref(), report.trip_id.as_ref()];
        let has_sane_ids =
            !report.vehicle_id.is_empty() && ids.iter().flatten().all(|id| id.len() <= MAX_ID_BYTES);
        let Some(fix) = Fix::of(report).filter(|_| has_sane_ids) else { return Vec::new() };
        let is_standing_by = report.spare == Some(Spare::StandingBy);
        let (screen, mut trail) = match self.vehicles.get_mut(&report.vehicle_id) {
            None => (Screen::new(fix), Trail::default()),
            Some(vehicle) => match vehicle.screen.judge(fix) {
                Verdict::Ignored => return Vec::new(),
                Verdict::Follows if vehicle.report.spare == report.spare && !is_standing_by => {
                    (vehicle.screen.clone(), std::mem::take(&mut vehicle.trail))
                }
                Verdict::Follows | Verdict::StartsAfresh => {
                    if let Some(run) = vehicle.trail.work.as_ref().and_then(|work| work.run) {
                        self.roster.release(run, &report.vehicle_id);
                    }
                    (vehicle.screen.clone(), Trail::default())
                }
            },
        };
        let Self { catalogue, roster, running_times, .. } = self;
        let matcher = Matcher { catalogue, roster, running_times, report, fix, arrivals: Vec::new() };
        let arrivals = if is_standing_by { Vec::new() } else { matcher.run(&mut trail) };
        let ongoing =
            trail.work.as_ref().filter(|work| !work.is_finished(&self.catalogue) && !work.is_idle());
        let etas = ongoing.map(|work| self.forecaster().etas(work)).unwrap_or_default();
        self.reports_heard += 1;
        let vehicle =
            Vehicle { report: report.clone(), trail, etas, screen, heard_as_number: self.reports_heard };
        self.vehicles.insert(report.vehicle_id.clone(), vehicle);
        self.forget_surplus();
        arrivals
    }

    pub(crate) fn forecaster(&self) -> Forecaster<'_> {
        Forecaster { catalogue: &self.catalogue, running_times: &self.running_times }
    }

    fn forget_surplus(&mut self) {
        if self.vehicles.len() > MAX_VEHICLES {
            let oldest = self.vehicles.values().map(|vehicle| vehicle.heard_as_number).min();
            self.vehicles.retain(|_, vehicle| Some(vehicle.heard_as_number) != oldest);
        }
    }
}
