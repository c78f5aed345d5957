//! Recognises deliberate movement by its steadiness, even where it never gets far.
//!
//! Laps of a running track and a drifting phone cover about the same ground. But a person keeps their
//! speed and direction from one stride to the next, and drift does not.

use super::noise::Spot;
use super::space::Vector;
use super::units::{MINUTE, Micros, seconds};

/// Just under the slowest stroll. Drift can be smooth below it.
pub const WALKING_MPS: f64 = 0.4;
/// Just under an ordinary walk. Drift that is this quick is always jerky.
const BRISK_MPS: f64 = 0.9;
/// Receivers smooth their output, so over shorter strides drift looks steady too.
const STRIDE_M: f64 = 10.0;
/// A stride that takes longer has a stop in it.
const LONGEST_STRIDE: Micros = 2 * MINUTE;
/// Evidence is the negative logarithm of the chance that drift is as steady; it averages 1 for drift.
/// One pair of strides can give this much, so that no fluke decides.
const MOST_EVIDENCE: f64 = 7.0;
/// What each pair of strides must give to add anything. The slower they are, the likelier is drift.
const BRISK_COST: f64 = 1.9;
const WALKING_COST: f64 = 3.3;
const CREEPING_COST: f64 = 4.5;
/// Drift gathers this much less than once in a million strides.
const PROOF: f64 = 18.0;
/// A run is over when it has lost this much; a few corners lose less.
const DOUBT: f64 = 8.0;
/// The ground a run must span, at walking speed and below it, to be more than smooth drift.
const WALKING_REACH_M: f64 = 60.0;
const CREEPING_REACH_M: f64 = 90.0;
/// What a clear turn gives as evidence of laps; a turn the other way takes as much away.
const TURN_EVIDENCE: f64 = 2.0;
/// What each pair of strides costs on the way to that proof, so that random turns lead nowhere.
const TURN_COST: f64 = 0.5;

struct Stride {
    /// Indexes of spots.
    from: usize,
    to: usize,
    start: Vector,
    velocity: Vector,
    has_stop: bool,
}

/// Whether each spot is part of deliberate movement.
pub fn deliberate(spots: &[Spot]) -> Vec<bool> {
    let mut marks = vec![false; spots.len()];
    for strides in strides(spots).split(|stride| stride.has_stop) {
        let tests: [fn(&Stride, &Stride) -> f64; 3] =
            [steadiness, |a, b| turning(a, b, 1.0), |a, b| turning(a, b, -1.0)];
        for run in tests.into_iter().flat_map(|evidence| proven_runs(strides, evidence)) {
            if let [first, .., last] = run
                && gets_somewhere(&spots[first.from..=last.to], run)
            {
                marks[first.to..=last.from].fill(true);
            }
        }
    }
    marks
}

fn strides(spots: &[Spot]) -> Vec<Stride> {
    let mut strides = Vec::new();
    let mut from = 0;
    for (to, spot) in spots.iter().enumerate() {
        let (start, span) = (spots[from].place, spot.at() - spots[from].at());
        if span > 0 && start.distance_m(spot.place) >= STRIDE_M {
            let velocity = (spot.place - start) * (1.0 / seconds(span));
            strides.push(Stride { from, to, start, velocity, has_stop: span > LONGEST_STRIDE });
            from = to;
        }
    }
    strides
}

/// The runs over which the evidence adds up to proof.
fn proven_runs(strides: &[Stride], evidence: fn(&Stride, &Stride) -> f64) -> Vec<&[Stride]> {
    let mut runs = Vec::new();
    let (mut start, mut end, mut total, mut best) = (0, 0, 0.0, 0.0);
    for (i, [a, b]) in strides.array_windows().enumerate() {
        total += evidence(a, b);
        if total > best {
            (best, end) = (total, i + 1);
        }
        let is_over = total <= 0.0 || total < best - DOUBT;
        if (is_over || i + 2 == strides.len()) && best >= PROOF {
            runs.push(&strides[start..=end]);
        }
        if is_over {
            (start, total, best) = (i + 1, 0.0, 0.0);
        }
    }
    runs
}

fn steadiness(a: &Stride, b: &Stride) -> f64 {
    let (a, b) = (a.velocity, b.velocity);
    let energy = a.dot(a) + b.dot(b);
    // For the independent strides of drift, both of these are spread evenly between 0 and 1.
    let velocity_change = (a - b).dot(a - b) / (2.0 * energy);
    let speed_change = (a.dot(a) - b.dot(b)).abs() / energy;
    // Flipping between two access points keeps its speed too, so a turn back earns nothing by that.
    let turns_back = velocity_change > 0.75;
    // Speed alone is a second chance for a fluke, and strides of equal length make one likelier.
    let chance = if turns_back { velocity_change } else { velocity_change.min(8.0 * speed_change) };
    let cost = match a.length().min(b.length()) {
        BRISK_MPS.. => BRISK_COST,
        WALKING_MPS.. => WALKING_COST,
        _ => CREEPING_COST,
    };
    (-chance.ln()).min(MOST_EVIDENCE) - cost
}

/// Laps with only a few fixes to each look unsteady, but keep turning one way: 1 for left, -1 for right.
fn turning(a: &Stride, b: &Stride, side: f64) -> f64 {
    let (first_mps, second_mps) = (a.velocity.length(), b.velocity.length());
    if first_mps.min(second_mps) < BRISK_MPS.max(first_mps.max(second_mps) / 2.0) {
        return -TURN_EVIDENCE;
    }
    let sine = a.velocity.cross(b.velocity).dot(b.start) / (first_mps * second_mps * b.start.length());
    // Any turn of 30 degrees or more is clear.
    TURN_EVIDENCE * (2.0 * side * sine).clamp(-1.0, 1.0) - TURN_COST
}

fn gets_somewhere(spots: &[Spot], run: &[Stride]) -> bool {
    let furthest_from = |place: Vector| {
        let places = spots.iter().map(|spot| spot.place);
        places.max_by(|a, b| a.distance_m(place).total_cmp(&b.distance_m(place))).unwrap_or(place)
    };
    let edge = furthest_from(run[0].start);
    let walking = run.iter().filter(|stride| stride.velocity.length() >= WALKING_MPS).count();
    let reach_m = if 4 * walking >= 3 * run.len() { WALKING_REACH_M } else { CREEPING_REACH_M };
    edge.distance_m(furthest_from(edge)) >= reach_m
}
