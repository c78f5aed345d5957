//! Runs one day under one way of sending buses.

use std::collections::{BTreeMap, BTreeSet};

use chrono::TimeDelta;
use fastrand::Rng;
use waymeet_domain::{Refusal, Time};

use super::{
    dispatcher::Dispatcher,
    scenario::{self, CAPACITY, FIRST_BUS, SPARE_DRIVE},
};
use crate::{Happening, Ridership, Route, Simulation};

const LOOK_EVERY: TimeDelta = TimeDelta::seconds(30);
/// Long enough for the last bus to finish.
const WIND_DOWN: TimeDelta = TimeDelta::hours(1);
const MATCHING_TRIES: usize = 4;

/// The same riders appear each time that it is run.
pub struct Day<'a> {
    pub route: &'a Route,
    pub surprises: bool,
    pub seed: u64,
}

#[derive(Clone, Copy, Debug)]
pub struct Measures {
    pub bus_hours: f64,
    pub runs: usize,
    pub riders: usize,
    pub mean_wait_min: f64,
    pub p95_wait_min: f64,
    pub left_behind: usize,
    pub unserved: usize,
}

#[derive(Default)]
struct Waits {
    waiting_since: BTreeMap<u64, Time>,
    waited_s: Vec<i64>,
    left_behind: BTreeSet<u64>,
}

impl Waits {
    fn hear(&mut self, happening: Happening, at: Time) {
        match happening {
            Happening::Appeared { rider, .. } => {
                self.waiting_since.insert(rider, at);
            }
            Happening::Boarded { rider, waited_s, .. } => {
                self.waiting_since.remove(&rider);
                self.waited_s.push(waited_s);
            }
            Happening::LeftBehind { rider, .. } => {
                self.left_behind.insert(rider);
            }
            _ => {}
        }
    }

    /// Riders whom no bus took have waited until `end`.
    fn measure(mut self, end: Time, bus_hours: f64, runs: usize) -> Measures {
        self.waited_s.extend(self.waiting_since.values().map(|since| (end - *since).num_seconds()));
        self.waited_s.sort_unstable();
        let riders = self.waited_s.len();
        Measures {
            bus_hours,
            runs,
            riders,
            mean_wait_min: self.waited_s.iter().sum::<i64>() as f64 / riders.max(1) as f64 / 60.0,
            p95_wait_min: self.waited_s.get(riders * 95 / 100).map_or(0.0, |wait_s| *wait_s as f64 / 60.0),
            left_behind: self.left_behind.len(),
            unserved: self.waiting_since.len(),
        }
    }
}

impl Day<'_> {
    pub fn demand_led(&self, share_asking: f64) -> Result<Measures, Refusal> {
        self.run(&scenario::even_timetable(scenario::base_runs()), Some(share_asking))
    }

    /// With the number of runs whose bus-hours come nearest to those of `rival`.
    pub fn fixed(&self, timetable: fn(usize) -> Vec<Time>, rival: &Measures) -> Result<Measures, Refusal> {
        let gap = |measures: &Measures| rival.bus_hours - measures.bus_hours;
        let mut best = self.run(&timetable(rival.runs), None)?;
        for _ in 0..MATCHING_TRIES {
            let more = (gap(&best) / (best.bus_hours / best.runs as f64)).round() as isize;
            if more == 0 {
                break;
            }
            let next = self.run(&timetable(best.runs.saturating_add_signed(more)), None)?;
            if gap(&next).abs() >= gap(&best).abs() {
                break;
            }
            best = next;
        }
        Ok(best)
    }

    fn run(&self, timetable: &[Time], share_asking: Option<f64>) -> Result<Measures, Refusal> {
        let mut rng = Rng::with_seed(self.seed);
        let ridership = scenario::ridership(self.surprises, &mut rng.fork());
        let mut simulation =
            Simulation::new(self.route.clone(), Ridership::default(), FIRST_BUS, rng.u64(..))?;
        let runs = simulation
            .add_timetable(timetable, CAPACITY)?
            .into_iter()
            .zip(timetable.iter().copied())
            .collect();
        let mut dispatcher =
            share_asking.map(|share| Dispatcher::new(runs, share, rng, FIRST_BUS)).transpose()?;
        let mut waits = Waits::default();
        let end = scenario::closing() + WIND_DOWN;
        let parts = [
            (Ridership::default(), scenario::opening()),
            (ridership, scenario::closing()),
            (Ridership::default(), end),
        ];
        for (ridership, until) in parts {
            simulation.set_ridership(ridership)?;
            while simulation.now() < until {
                for (at, happening) in simulation.step(until.min(simulation.now() + LOOK_EVERY)) {
                    waits.hear(happening, at);
                    dispatcher.iter_mut().for_each(|dispatcher| dispatcher.hear(happening, at));
                }
                if let Some(dispatcher) = dispatcher.as_mut().filter(|_| until < end) {
                    dispatcher.act(&mut simulation)?;
                }
            }
        }
        let dispatches = dispatcher.map_or(0, |dispatcher| dispatcher.dispatches);
        let all_runs = timetable.len() + dispatches as usize;
        // Every run pays for getting to its first stop and back from its last, timetabled or not.
        let empty_hours = 2.0 * SPARE_DRIVE.as_seconds_f64() / 3600.0 * all_runs as f64;
        Ok(waits.measure(end, simulation.bus_hours() + empty_hours, all_runs))
    }
}
