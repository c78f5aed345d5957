//! Recognises deliberate movement by its steadiness, even where it never gets far.
//!
//! Laps of a running track and a drifting phone cover about the same ground. But a person keeps their
//! speed and direction from one stride to the next, and drift does not.

use super::noise::Spot;
use super::space::Vector;
use super::units::{MINUTE, Micros, seconds};

/// Just under the slowest stroll. Drift can be smooth below it.
pub const WALKING_MPS: f64 = 0.4;
/// Receivers smooth their output, so over shorter strides drift looks steady too.
const STRIDE_M: f64 = 10.0;
/// A stride that takes longer has a stop in it.
const LONGEST_STRIDE: Micros = 2 * MINUTE;
/// Evidence is the negative logarithm of the chance that drift is as steady; it averages 1 for drift.
/// One pair of strides can give this much, so that no fluke decides.
const MOST_EVIDENCE: f64 = 7.0;
/// What each pair of strides must give to add anything, at walking speed and below it.
const WALKING_COST: f64 = 2.7;
const CREEPING_COST: f64 = 4.5;
/// Drift gathers this much less than once in a million strides.
const PROOF: f64 = 18.0;
/// A run is over when it has lost this much; a few corners lose less.
const DOUBT: f64 = 8.0;
/// The ground a run must span, at walking speed and below it, to be more than smooth drift.
const WALKING_REACH_M: f64 = 60.0;
const CREEPING_REACH_M: f64 = 90.0;
/// Drift turns left or right at random, and this often the same way about once in a million strides.
const TURNS_OF_A_CIRCUIT: usize = 24;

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
        for run in steady_runs(strides).into_iter().chain(circuits(strides)) {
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

fn steady_runs(strides: &[Stride]) -> Vec<&[Stride]> {
    let mut runs = Vec::new();
    let (mut start, mut end, mut total, mut best) = (0, 0, 0.0, 0.0);
    for (i, [a, b]) in strides.array_windows().enumerate() {
        total += evidence(a.velocity, b.velocity);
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

fn evidence(a: Vector, b: Vector) -> f64 {
    let energy = a.dot(a) + b.dot(b);
    // For the independent strides of drift, both of these are spread evenly between 0 and 1.
    let velocity_change = (a - b).dot(a - b) / (2.0 * energy);
    let speed_change = (a.dot(a) - b.dot(b)).abs() / energy;
    // Flipping between two access points keeps its speed too, so a turn back earns nothing by that.
    let turns_back = velocity_change > 0.75;
    // Speed alone is a second chance for a fluke, and strides of equal length make one likelier.
    let chance = if turns_back { velocity_change } else { velocity_change.min(8.0 * speed_change) };
    let cost = if a.length().min(b.length()) >= WALKING_MPS { WALKING_COST } else { CREEPING_COST };
    (-chance.ln()).min(MOST_EVIDENCE) - cost
}

/// Laps with only a few fixes to each look unsteady, but always turn the same way.
fn circuits(strides: &[Stride]) -> Vec<&[Stride]> {
    let turns: Vec<Option<bool>> = (strides.array_windows())
        .map(|[a, b]| {
            let (first_mps, second_mps) = (a.velocity.length(), b.velocity.length());
            let keeps_pace = first_mps.min(second_mps) >= WALKING_MPS.max(first_mps.max(second_mps) / 2.0);
            keeps_pace.then(|| a.velocity.cross(b.velocity).dot(b.start) > 0.0)
        })
        .collect();
    let mut runs = Vec::new();
    let mut start = 0;
    for alike in turns.chunk_by(|a, b| a.is_some() && a == b) {
        if alike.len() >= TURNS_OF_A_CIRCUIT {
            runs.push(&strides[start..=start + alike.len()]);
        }
        start += alike.len();
    }
    runs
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
