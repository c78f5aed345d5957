//! How much longer than timetabled the latest vehicles took from each stop to the next.

use std::collections::{HashMap, VecDeque};

const SAMPLES_KEPT: usize = 8;
/// A sample's weight falls by a factor of e in this time. The timetable always counts as one new sample.
const MEMORY_S: f64 = 3_600.0;
/// One breakdown says little about the next vehicle.
const MAX_EXCESS_SHARE: f64 = 2.0;
const MAX_EXCESS_S: f64 = 120.0;

/// The stops at its two ends. Routes that share a hop learn from each other.
pub(crate) type Hop = (usize, usize);

/// Each sample is a time and an excess. There are no more entries than the timetable has hops.
#[derive(Clone, Default)]
pub(crate) struct RunningTimes(HashMap<Hop, VecDeque<(f64, f64)>>);

impl RunningTimes {
    pub fn record(&mut self, hop: Hop, at: f64, took_s: f64, timetabled_s: f64) {
        let samples = self.0.entry(hop).or_default();
        samples.truncate(SAMPLES_KEPT - 1);
        samples.push_front((at, (took_s - timetabled_s).min(timetabled_s * MAX_EXCESS_SHARE + MAX_EXCESS_S)));
    }

    pub fn expected_s(&self, hop: Hop, at: f64, timetabled_s: f64) -> f64 {
        let (mut total_s, mut weights) = (0.0, 1.0);
        for (sampled_at, excess_s) in self.0.get(&hop).into_iter().flatten() {
            let weight = (-(at - sampled_at).abs() / MEMORY_S).exp();
            total_s += weight * excess_s;
            weights += weight;
        }
        (timetabled_s + total_s / weights).max(0.0)
    }
}
