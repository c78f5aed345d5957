//! Riders and buses on one route, a second at a time.

use std::collections::VecDeque;

use chrono::TimeDelta;
use fastrand::Rng;
use waymeet_domain::{Invalid, Time, bus::operations::depot::MAX_CAPACITY};

use crate::{
    BusState, Ridership, Route,
    bus::{Bus, Passenger},
    riders::Arrivals,
};

/// Running or yet to start.
pub const MAX_BUSES: usize = 1000;
/// Nobody joins a queue this long.
pub const MAX_QUEUE: usize = 2000;
pub const MAX_STEP: TimeDelta = TimeDelta::days(1);

/// Stops are indexes into the route's. Riders and buses are numbered from zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Happening {
    Appeared {
        rider: u64,
        stop: usize,
        to: usize,
    },
    Boarded {
        rider: u64,
        bus: u64,
        stop: usize,
        waited_s: i64,
    },
    /// The bus left full. The rider waits on.
    LeftBehind {
        rider: u64,
        bus: u64,
        stop: usize,
    },
    Alighted {
        rider: u64,
        bus: u64,
        stop: usize,
    },
    BusArrived {
        bus: u64,
        stop: usize,
    },
    BusFinished {
        bus: u64,
    },
}

#[derive(Clone, Debug)]
pub struct Simulation {
    route: Route,
    ridership: Ridership,
    now: Time,
    arrivals: Arrivals,
    traffic: Rng,
    queues: Vec<VecDeque<Passenger>>,
    buses: Vec<Bus>,
    riders_made: u64,
    buses_made: u64,
    bus_seconds: u64,
}

impl Simulation {
    pub fn new(route: Route, ridership: Ridership, start: Time, seed: u64) -> Result<Self, Invalid> {
        ridership.check()?;
        let mut traffic = Rng::with_seed(seed);
        Ok(Self {
            queues: vec![VecDeque::new(); route.stops().len()],
            route,
            ridership,
            now: start,
            arrivals: Arrivals::new(traffic.fork()),
            traffic,
            buses: vec![],
            riders_made: 0,
            buses_made: 0,
            bus_seconds: 0,
        })
    }

    pub fn route(&self) -> &Route {
        &self.route
    }

    pub fn now(&self) -> Time {
        self.now
    }

    pub fn set_ridership(&mut self, ridership: Ridership) -> Result<(), Invalid> {
        ridership.check()?;
        self.ridership = ridership;
        Ok(())
    }

    /// A bus that opens its doors at `stop` at `at` (at once, if that has passed) and runs to the last stop.
    pub fn add_bus(&mut self, stop: usize, at: Time, capacity: u32) -> Result<u64, Invalid> {
        if stop >= self.queues.len() {
            return Err(Invalid::new("stop", "must be on the route"));
        }
        if !(1..=MAX_CAPACITY).contains(&capacity) {
            return Err(Invalid::new("capacity", format!("must be between 1 and {MAX_CAPACITY}")));
        }
        if self.buses.len() >= MAX_BUSES {
            return Err(Invalid::new("buses", format!("must number at most {MAX_BUSES}")));
        }
        let id = self.buses_made;
        self.buses_made += 1;
        self.buses.push(Bus::new(id, stop, at.timestamp(), capacity, self.traffic.fork()));
        Ok(id)
    }

    /// A bus from the first stop at each time.
    pub fn add_timetable(&mut self, departures: &[Time], capacity: u32) -> Result<Vec<u64>, Invalid> {
        departures.iter().map(|at| self.add_bus(0, *at, capacity)).collect()
    }

    /// Runs the whole seconds up to `until`, or [`MAX_STEP`] of them.
    pub fn step(&mut self, until: Time) -> Vec<(Time, Happening)> {
        let (mut log, mut happenings) = (vec![], vec![]);
        for _ in 0..(until - self.now).min(MAX_STEP).num_seconds() {
            self.now += TimeDelta::seconds(1);
            self.tick(&mut happenings);
            log.extend(happenings.drain(..).map(|happening| (self.now, happening)));
        }
        log
    }

    /// Those on the route now.
    pub fn buses(&self) -> Vec<BusState> {
        self.buses.iter().filter_map(|bus| bus.state(&self.route, self.now.timestamp())).collect()
    }

    /// At each stop.
    pub fn waiting(&self) -> Vec<usize> {
        self.queues.iter().map(VecDeque::len).collect()
    }

    /// Spent on the route so far.
    pub fn bus_hours(&self) -> f64 {
        self.bus_seconds as f64 / 3600.0
    }

    fn tick(&mut self, out: &mut Vec<Happening>) {
        let now_s = self.now.timestamp();
        for (stop, to) in self.arrivals.draw(self.ridership.per_second(now_s), self.queues.len()) {
            if self.queues[stop].len() < MAX_QUEUE {
                let rider = self.riders_made;
                self.riders_made += 1;
                self.queues[stop].push_back(Passenger { rider, to, since_s: now_s });
                out.push(Happening::Appeared { rider, stop, to });
            }
        }
        for bus in &mut self.buses {
            bus.tick(&self.route, &mut self.queues, now_s, out);
            self.bus_seconds += u64::from(bus.is_on_route());
        }
        if !out.is_empty() {
            self.buses.retain(|bus| !bus.is_finished());
        }
    }
}
