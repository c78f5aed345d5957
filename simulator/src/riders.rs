//! When riders appear, and where they go.

use fastrand::Rng;
use waymeet_domain::{Invalid, Time};

const MAX_PER_MINUTE: f64 = 600.0;
const MAX_PEAKS: usize = 100;
const MAX_PEAK_FACTOR: f64 = 20.0;

/// A time when the rate is multiplied. Where peaks overlap, the highest counts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Peak {
    pub start: Time,
    pub length_s: u32,
    /// Before `start` as well as after it.
    pub hourly: bool,
    pub factor: f64,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Ridership {
    /// Over the whole route, outside peaks.
    pub per_minute: f64,
    pub peaks: Vec<Peak>,
}

impl Ridership {
    /// `mean_per_minute` over an hour, with 2.5 times the quiet rate from ten to the UTC hour until five past.
    pub fn with_class_changes(mean_per_minute: f64) -> Self {
        let start = Time::UNIX_EPOCH + chrono::TimeDelta::minutes(50);
        let peak = Peak { start, length_s: 15 * 60, hourly: true, factor: 2.5 };
        let mean_factor = 1.0 + (peak.factor - 1.0) * f64::from(peak.length_s) / 3600.0;
        Self { per_minute: mean_per_minute / mean_factor, peaks: vec![peak] }
    }

    pub(crate) fn check(&self) -> Result<(), Invalid> {
        if !(0.0..=MAX_PER_MINUTE).contains(&self.per_minute) {
            return Err(Invalid::new("per_minute", format!("must be between 0 and {MAX_PER_MINUTE}")));
        }
        let in_range = |peak: &Peak| (1.0..=MAX_PEAK_FACTOR).contains(&peak.factor);
        if self.peaks.len() > MAX_PEAKS || !self.peaks.iter().all(in_range) {
            let problem =
                format!("must number at most {MAX_PEAKS}, with factors from 1 to {MAX_PEAK_FACTOR}");
            return Err(Invalid::new("peaks", problem));
        }
        Ok(())
    }

    pub(crate) fn per_second(&self, unix_s: i64) -> f64 {
        let under_way = self.peaks.iter().filter(|peak| {
            let since_s = unix_s - peak.start.timestamp();
            (0..i64::from(peak.length_s)).contains(&if peak.hourly {
                since_s.rem_euclid(3600)
            } else {
                since_s
            })
        });
        self.per_minute / 60.0 * under_way.map(|peak| peak.factor).fold(1.0, f64::max)
    }
}

/// A Poisson process. It has a generator of its own, so that buses never change who appears.
#[derive(Clone, Debug)]
pub(crate) struct Arrivals {
    rng: Rng,
    /// How many riders are expected before the next one in fact appears.
    until_next: f64,
}

impl Arrivals {
    pub fn new(mut rng: Rng) -> Self {
        Self { until_next: exponential(&mut rng), rng }
    }

    /// Origins and destinations in a time in which `expected` riders appear. Any pair of stops is as likely as any other.
    pub fn draw(&mut self, expected: f64, stops: usize) -> Vec<(usize, usize)> {
        let mut trips = vec![];
        self.until_next -= expected;
        while self.until_next < 0.0 {
            self.until_next += exponential(&mut self.rng);
            let one = self.rng.usize(..stops);
            let other = (one + self.rng.usize(1..stops)) % stops;
            trips.push((one.min(other), one.max(other)));
        }
        trips
    }
}

fn exponential(rng: &mut Rng) -> f64 {
    -(1.0 - rng.f64()).ln()
}
