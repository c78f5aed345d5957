//! Made-up journeys, and the ways in which phones misreport them.

use std::f64::consts::TAU;

use fastrand::Rng;

use super::{HOME, at, fix};
use crate::tracking::Fix;

/// Seconds since midnight, and metres north and east of home, at each corner.
#[derive(Clone)]
pub struct Journey(Vec<[f64; 3]>);

impl Journey {
    pub fn starting(seconds: f64) -> Self {
        Self(vec![[seconds, 0.0, 0.0]])
    }

    pub fn wait(self, seconds: f64) -> Self {
        self.then([seconds, 0.0, 0.0])
    }

    pub fn go(self, north_m: f64, east_m: f64, speed_mps: f64) -> Self {
        self.then([north_m.hypot(east_m) / speed_mps, north_m, east_m])
    }

    pub fn repeat(self, times: usize, part: impl Fn(Self) -> Self) -> Self {
        (0..times).fold(self, |journey, _| part(journey))
    }

    pub fn round_block(self, side_m: f64, speed_mps: f64) -> Self {
        let sides = [(side_m, 0.0), (0.0, side_m), (-side_m, 0.0), (0.0, -side_m)];
        sides.into_iter().fold(self, |journey, (north_m, east_m)| journey.go(north_m, east_m, speed_mps))
    }

    /// One lap of 400 m.
    pub fn round_running_track(self, speed_mps: f64) -> Self {
        let half = |journey: Self, sign: f64| {
            (0..20).fold(journey.go(sign * 84.4, 0.0, speed_mps), |journey, piece| {
                let (sin, cos) = ((f64::from(piece) + 0.5) * TAU / 40.0).sin_cos();
                journey.go(sign * 5.78 * cos, sign * 5.78 * sin, speed_mps)
            })
        };
        half(half(self, 1.0), -1.0)
    }

    fn then(mut self, change: [f64; 3]) -> Self {
        let last = self.0[self.0.len() - 1];
        self.0.push(std::array::from_fn(|i| last[i] + change[i]));
        self
    }

    /// A clean fix at every interval.
    pub fn every(&self, interval_s: f64) -> Vec<Fix> {
        let (start, end) = (self.0[0][0], self.0[self.0.len() - 1][0]);
        let fix_at = |seconds: f64| {
            let next = self.0.partition_point(|corner| corner[0] <= seconds).min(self.0.len() - 1);
            let (a, b) = (self.0[next - 1], self.0[next]);
            let along = |i: usize| a[i] + (b[i] - a[i]) * (seconds - a[0]) / (b[0] - a[0]);
            fix(at(seconds), HOME.offset(along(1), along(2)))
        };
        (0..=((end - start) / interval_s + 1e-6) as u32)
            .map(|n| fix_at(start + f64::from(n) * interval_s))
            .collect()
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Noise {
    Gaussian,
    Disc,
    Square,
    /// Each error is mostly the last one, and is forgotten over this many seconds.
    Wander(f64),
    /// The same, smoothed again as a receiver's own filter does.
    Glide(f64),
    /// Student's t with three degrees of freedom.
    HeavyTails,
    /// Now and then, one to three fixes at an access point or tower up to 1.5 km away.
    Jumps,
}

impl Noise {
    pub const ALL: [Self; 9] = [
        Self::Gaussian,
        Self::Disc,
        Self::Square,
        Self::Wander(60.0),
        Self::Wander(600.0),
        Self::Wander(3_600.0),
        Self::Glide(300.0),
        Self::HeavyTails,
        Self::Jumps,
    ];

    /// `size_m` is the standard deviation along each axis, or the radius of a disc or square.
    pub fn on(self, fixes: &[Fix], size_m: f64, seed: u64) -> Vec<Fix> {
        let rng = &mut Rng::with_seed(seed);
        let interval_s = (fixes[1].at - fixes[0].at).as_seconds_f64();
        let (mut wander, mut glide) = (gaussian(rng), [0.0; 2]);
        let (mut tower, mut stuck, mut free) = ([0.0; 2], 0, 0);
        let mut error = || match self {
            Self::Gaussian => gaussian(rng),
            Self::Disc => polar(rng.f64().sqrt(), rng),
            Self::Square => [0; 2].map(|_| 2.0 * rng.f64() - 1.0),
            Self::Wander(memory_s) | Self::Glide(memory_s) => {
                let (kept, fresh) = ((-interval_s / memory_s).exp(), gaussian(rng));
                wander = [0, 1].map(|i| kept * wander[i] + (1.0 - kept * kept).sqrt() * fresh[i]);
                glide = [0, 1].map(|i| kept.powi(5) * glide[i] + (1.0 - kept.powi(5)) * wander[i]);
                if matches!(self, Self::Glide(_)) { glide } else { wander }
            }
            Self::HeavyTails => {
                let chi_squared: f64 = (0..3).map(|_| gaussian(rng)[0].powi(2)).sum();
                gaussian(rng).map(|error| error / chi_squared.sqrt())
            }
            Self::Jumps if stuck > 0 => {
                stuck -= 1;
                tower
            }
            Self::Jumps => {
                free += 1;
                if free > 4 && rng.f64() < 0.03 {
                    (tower, stuck, free) =
                        (polar((100.0 + 1_400.0 * rng.f64()) / size_m, rng), rng.u8(1..=3), 0);
                }
                gaussian(rng)
            }
        };
        let misreport = |fix: &Fix| {
            let [north, east] = error();
            Fix { point: fix.point.offset(north * size_m, east * size_m), ..*fix }
        };
        fixes.iter().map(misreport).collect()
    }
}

pub fn claiming(accuracy_m: Option<f64>, fixes: &[Fix]) -> Vec<Fix> {
    fixes.iter().map(|&fix| Fix { accuracy_m: accuracy_m.map(|m| m as f32), ..fix }).collect()
}

fn gaussian(rng: &mut Rng) -> [f64; 2] {
    polar((-2.0 * (1.0 - rng.f64()).ln()).sqrt(), rng)
}

fn polar(radius: f64, rng: &mut Rng) -> [f64; 2] {
    let (sin, cos) = (TAU * rng.f64()).sin_cos();
    [radius * sin, radius * cos]
}
