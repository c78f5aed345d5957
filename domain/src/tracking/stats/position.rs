//! Picks the samples that say where each device was.

use std::collections::BTreeMap;

use super::space::Vector;
use super::units::{MINUTE, Micros};
use crate::Point;
use crate::tracking::{DeviceNumber, Reading, Sample};

/// A relay's ping only repeats, less exactly, what a fix this close in time already says.
const FIX_OUTRANKS_PING: Micros = 5 * MINUTE;
/// Satellites and Wi-Fi do better than this; a worse fix comes from a cell tower.
const COARSE_M: f64 = 100.0;
/// A coarse fix gives way only to one that is this many times finer.
const MUCH_FINER: f64 = 4.0;
/// Twice the interval of a phone that is saving its battery.
const FINER_FIX_HOLDS: Micros = 30 * MINUTE;

#[derive(Clone, Copy, Debug)]
pub struct Position {
    pub at: Micros,
    pub place: Vector,
    /// 0 if the device did not say.
    pub accuracy_m: f64,
    pub is_fix: bool,
}

impl Position {
    pub fn distance_m(&self, other: &Self) -> f64 {
        self.place.distance_m(other.place)
    }

    fn of(sample: &Sample) -> Option<Self> {
        let (point, accuracy_m, is_fix) = match &sample.reading {
            Reading::Fix(fix) => (fix.point, fix.accuracy_m, true),
            Reading::Ping(_, ping) if ping.receiver.is_none() => (ping.point?, None, false),
            Reading::Ping(..) => return None,
        };
        // Receivers report 0,0 when they have no idea.
        let is_somewhere = Point::new(point.lat, point.lon).is_ok() && (point.lat, point.lon) != (0.0, 0.0);
        (is_somewhere && !sample.has_wrong_clock()).then(|| Self {
            at: sample.reading.at().timestamp_micros(),
            place: Vector::of(point),
            accuracy_m: accuracy_m.map_or(0.0, f64::from).max(0.0),
            is_fix,
        })
    }

    fn adds_nothing_to(&self, other: &Self) -> bool {
        // Stated accuracy is the radius that holds two fixes in three; twice that holds nearly all.
        self.accuracy_m > COARSE_M.max(MUCH_FINER * other.accuracy_m)
            && (self.at - other.at).abs() <= FINER_FIX_HOLDS
            && self.distance_m(other) <= 2.0 * self.accuracy_m
    }
}

pub fn positions(samples: &[&Sample]) -> Vec<(DeviceNumber, Position)> {
    let mut all: Vec<_> =
        samples.iter().filter_map(|sample| Some((sample.device, Position::of(sample)?))).collect();
    let fix_times: Vec<Micros> = all.iter().filter(|(_, p)| p.is_fix).map(|(_, p)| p.at).collect();
    all.retain(|(_, position)| {
        position.is_fix || {
            let next = fix_times.partition_point(|&at| at < position.at - FIX_OUTRANKS_PING);
            fix_times.get(next).is_none_or(|&at| at > position.at + FIX_OUTRANKS_PING)
        }
    });
    all
}

pub fn by_device(positions: &[(DeviceNumber, Position)]) -> BTreeMap<DeviceNumber, Vec<Position>> {
    let mut devices = BTreeMap::<_, Vec<_>>::new();
    for &(device, position) in positions {
        devices.entry(device).or_default().push(position);
    }
    devices
}

/// Drops the coarse fixes that agree with a much finer one shortly before or after.
pub fn without_coarse(mut positions: Vec<Position>) -> Vec<Position> {
    for _each_direction in 0..2 {
        positions.dedup_by(|position, kept| position.adds_nothing_to(kept));
        positions.reverse();
    }
    positions
}
