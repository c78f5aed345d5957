//! Where one device really was, with its noise and drift taken out.

use serde::{Deserialize, Serialize};

use super::noise::Spot;
use super::position::Position;
use super::units::{Micros, speed_mps};
use super::wild::FASTEST_MPS;
use super::{noise, stays};
use crate::Point;

/// A spot that took this many times as many positions as a neighbour is a halt, such as at a red light.
const HALT_RATIO: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Waypoint {
    pub at: Micros,
    pub point: Point,
}

/// The way between two waypoints; a rest if they are at one point.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub from: Waypoint,
    pub to: Waypoint,
}

impl Step {
    pub fn rest(point: Point, start: Micros, end: Micros) -> Self {
        Self { from: Waypoint { at: start, point }, to: Waypoint { at: end, point } }
    }

    pub fn is_rest(&self) -> bool {
        self.from.point == self.to.point
    }

    pub fn length_m(&self) -> f64 {
        self.from.point.distance_m(self.to.point)
    }

    pub fn duration(&self) -> Micros {
        self.to.at - self.from.at
    }

    pub fn is_possible(&self) -> bool {
        speed_mps(self.length_m(), self.duration()) <= FASTEST_MPS
    }
}

pub struct Track {
    /// Never empty.
    waypoints: Vec<Waypoint>,
}

impl Track {
    pub fn through(positions: &[Position]) -> Option<Self> {
        let spots = noise::average(positions);
        let waypoints_at = |index| waypoints_at(&spots, index);
        let mut waypoints = Vec::new();
        let mut next = 0;
        for still in stays::still_spells(&spots) {
            waypoints.extend((next..still.spots.start).flat_map(waypoints_at));
            let point = still.centre.point();
            next = still.spots.end;
            waypoints.extend([still.spots.start, next - 1].map(|i| Waypoint { at: spots[i].at(), point }));
        }
        waypoints.extend((next..spots.len()).flat_map(waypoints_at));
        // An average is dated by its middle, but the track lasts as long as the device was heard.
        let first = Waypoint { at: positions.first()?.at, ..*waypoints.first()? };
        let last = Waypoint { at: positions.last()?.at, ..*waypoints.last()? };
        waypoints.insert(0, first);
        waypoints.push(last);
        // A rest is one step, however often the device repeated itself.
        let ends = |same: &[Waypoint]| [same[0], same[same.len() - 1]];
        let mut waypoints: Vec<_> = waypoints.chunk_by(|a, b| a.point == b.point).flat_map(ends).collect();
        waypoints.dedup();
        Some(Self { waypoints })
    }

    pub fn first(&self) -> Waypoint {
        self.waypoints[0]
    }

    pub fn last(&self) -> Waypoint {
        self.waypoints[self.waypoints.len() - 1]
    }

    pub fn steps(&self) -> impl Iterator<Item = Step> {
        self.waypoints.array_windows().map(|&[from, to]| Step { from, to })
    }

    /// `None` before the device was first heard and after it was last.
    pub fn step_at(&self, at: Micros) -> Option<Step> {
        let next = self.waypoints.partition_point(|waypoint| waypoint.at <= at);
        Some(Step { from: self.waypoints[next.checked_sub(1)?], to: *self.waypoints.get(next)? })
    }
}

/// When the device reached a spot and when it left.
fn waypoints_at(spots: &[Spot], index: usize) -> [Waypoint; 2] {
    let spot = &spots[index];
    let mut neighbours = spots.iter().take(index + 2).skip(index.saturating_sub(1));
    let is_halt = neighbours.any(|other| spot.count >= HALT_RATIO * other.count);
    let times = if is_halt { [spot.first_at, spot.last_at] } else { [spot.at(); 2] };
    let point = spot.place.point();
    times.map(|at| Waypoint { at, point })
}
