//! One bus on one run.

use std::collections::VecDeque;

use fastrand::Rng;
use waymeet_domain::{Point, city::Load};

use crate::{Happening, Route};

const DOORS_S: f64 = 8.0;
const BOARDING_S: f64 = 2.0;
const ALIGHTING_S: f64 = 0.7;
/// The standard deviation of a running time's logarithm.
const RUNNING_NOISE: f64 = 0.15;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Passenger {
    pub rider: u64,
    pub to: usize,
    pub since_s: i64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BusState {
    pub bus: u64,
    pub point: Point,
    pub on_board: u32,
    pub capacity: u32,
    /// The stop that it is at or heading for.
    pub stop: usize,
    pub at_stop: bool,
    /// Of the way there from the stop before.
    pub progress: f64,
}

impl BusState {
    pub fn load(&self) -> Load {
        match u64::from(self.on_board) * 100 / u64::from(self.capacity.max(1)) {
            0..40 => Load::Light,
            40..80 => Load::Moderate,
            _ => Load::Crowded,
        }
    }
}

#[derive(Clone, Copy, Debug)]
enum Phase {
    NotStarted { until_s: i64 },
    Running { since_s: i64, until_s: i64 },
    Dwelling { left_s: f64 },
    Finished,
}

#[derive(Clone, Debug)]
pub(crate) struct Bus {
    id: u64,
    capacity: u32,
    stop: usize,
    phase: Phase,
    passengers: Vec<Passenger>,
    rng: Rng,
}

impl Bus {
    pub fn new(id: u64, stop: usize, start_s: i64, capacity: u32, rng: Rng) -> Self {
        Self { id, capacity, stop, phase: Phase::NotStarted { until_s: start_s }, passengers: vec![], rng }
    }

    pub fn is_on_route(&self) -> bool {
        matches!(self.phase, Phase::Running { .. } | Phase::Dwelling { .. })
    }

    pub fn is_finished(&self) -> bool {
        matches!(self.phase, Phase::Finished)
    }

    pub fn state(&self, route: &Route, now_s: i64) -> Option<BusState> {
        let (at_stop, progress) = match self.phase {
            Phase::Running { since_s, until_s } => {
                (false, (now_s - since_s) as f64 / (until_s - since_s) as f64)
            }
            Phase::Dwelling { .. } => (true, 1.0),
            Phase::NotStarted { .. } | Phase::Finished => return None,
        };
        let (point, on_board) = (route.approaching(self.stop, progress), self.passengers.len() as u32);
        Some(BusState {
            bus: self.id,
            point,
            on_board,
            capacity: self.capacity,
            stop: self.stop,
            at_stop,
            progress,
        })
    }

    /// Moves on by one second.
    pub fn tick(
        &mut self,
        route: &Route,
        queues: &mut [VecDeque<Passenger>],
        now_s: i64,
        out: &mut Vec<Happening>,
    ) {
        let left_s = match self.phase {
            Phase::NotStarted { until_s } | Phase::Running { until_s, .. } if until_s <= now_s => {
                self.arrive(out)
            }
            Phase::Dwelling { left_s } => left_s - 1.0,
            _ => return,
        };
        let queue = &mut queues[self.stop];
        let left_s = left_s + self.board(queue, now_s, out);
        self.phase =
            if left_s > 0.0 { Phase::Dwelling { left_s } } else { self.depart(route, queue, now_s, out) };
    }

    /// Gives the seconds that it takes.
    fn arrive(&mut self, out: &mut Vec<Happening>) -> f64 {
        let (bus, stop) = (self.id, self.stop);
        out.push(Happening::BusArrived { bus, stop });
        let before = out.len();
        let leaving = self.passengers.extract_if(.., |passenger| passenger.to == stop);
        out.extend(leaving.map(|passenger| Happening::Alighted { rider: passenger.rider, bus, stop }));
        DOORS_S + ALIGHTING_S * (out.len() - before) as f64
    }

    /// Gives the seconds that it takes.
    fn board(&mut self, queue: &mut VecDeque<Passenger>, now_s: i64, out: &mut Vec<Happening>) -> f64 {
        let boarding = queue.len().min(self.capacity as usize - self.passengers.len());
        for passenger in queue.drain(..boarding) {
            let waited_s = now_s - passenger.since_s;
            out.push(Happening::Boarded { rider: passenger.rider, bus: self.id, stop: self.stop, waited_s });
            self.passengers.push(passenger);
        }
        BOARDING_S * boarding as f64
    }

    fn depart(
        &mut self,
        route: &Route,
        queue: &VecDeque<Passenger>,
        now_s: i64,
        out: &mut Vec<Happening>,
    ) -> Phase {
        let (bus, stop) = (self.id, self.stop);
        out.extend(queue.iter().map(|passenger| Happening::LeftBehind { rider: passenger.rider, bus, stop }));
        let Some(next) = route.stops().get(stop + 1) else {
            out.push(Happening::BusFinished { bus });
            return Phase::Finished;
        };
        self.stop += 1;
        let run_s = (f64::from(next.run_s) * self.noise()).round().max(1.0);
        Phase::Running { since_s: now_s, until_s: now_s + run_s as i64 }
    }

    /// Log-normal with a mean of one, by Box and Muller's method.
    fn noise(&mut self) -> f64 {
        let normal =
            (-2.0 * (1.0 - self.rng.f64()).ln()).sqrt() * (std::f64::consts::TAU * self.rng.f64()).cos();
        (RUNNING_NOISE * normal - RUNNING_NOISE.powi(2) / 2.0).exp()
    }
}
