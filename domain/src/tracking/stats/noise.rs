//! Measures how much positions scatter, and averages them just enough to cancel that.
//!
//! Stated accuracy is often missing, hopeful or gloomy, so the scatter is taken from the positions.

use super::position::Position;
use super::space::{Vector, quantile};
use super::units::{MINUTE, Micros, SHORTEST_STAY, seconds};

/// How many positions share an estimate, and how many more on each side inform it.
const NEIGHBOURS: usize = 16;
/// With fewer bends than this, noise cannot be told from the shape of the road.
const FEWEST_BENDS: usize = 6;
/// Unless the device admits to worse, wider scatter than this is the shape of the road.
const WORST_UNSTATED_NOISE_M: f64 = 50.0;
/// The median size of `a - 2b + c`, for three errors whose standard deviation is 1.
const MEDIAN_SECOND_DIFFERENCE: f64 = 1.65;
/// Noise adds about 1/n² to a step that is n times its error: 1.6% here.
const STEP_TO_ERROR: f64 = 8.0;
/// A position this many deviations from an average does not belong in it.
const OUTSIDE_AVERAGE: f64 = 6.0;
/// Averaging for longer would blur when a trip starts...
const LONGEST_AVERAGE: Micros = MINUTE;
/// ...but it takes this many positions to halve the noise.
const USEFUL_AVERAGE: usize = 4;

/// The average of one or more consecutive positions.
#[derive(Clone, Copy, Debug)]
pub struct Spot {
    pub first_at: Micros,
    pub last_at: Micros,
    pub place: Vector,
    pub count: usize,
    /// The measured standard deviation of `place` along each axis.
    pub error_m: f64,
    /// The best accuracy stated, or 0.
    pub accuracy_m: f64,
}

impl Spot {
    pub fn at(&self) -> Micros {
        self.first_at.midpoint(self.last_at)
    }

    pub fn distance_m(&self, other: &Self) -> f64 {
        self.place.distance_m(other.place)
    }

    fn of(position: &Position, noise_m: f64) -> Self {
        let &Position { at, place, accuracy_m, .. } = position;
        Self { first_at: at, last_at: at, place, count: 1, error_m: noise_m, accuracy_m }
    }

    fn add(&mut self, position: &Position, noise_m: f64) {
        self.count += 1;
        self.last_at = position.at;
        self.place = self.place.towards(position.place, 1.0 / self.count as f64);
        self.error_m = noise_m / (self.count as f64).sqrt();
        self.accuracy_m = self.accuracy_m.min(position.accuracy_m);
    }

    fn has_room_for(&self, position: &Position, noise_m: f64) -> bool {
        let longest = if self.count < USEFUL_AVERAGE { SHORTEST_STAY } else { LONGEST_AVERAGE };
        position.at - self.first_at < longest
            && self.place.distance_m(position.place) < OUTSIDE_AVERAGE * noise_m
    }

    fn is_clear_of(&self, other: &Self) -> bool {
        let error_m = self.error_m.powi(2).midpoint(other.error_m.powi(2)).sqrt();
        self.distance_m(other) >= STEP_TO_ERROR * error_m
    }
}

/// A clean track comes back unchanged, one spot to a position.
pub fn average(positions: &[Position]) -> Vec<Spot> {
    let mut spots: Vec<Spot> = Vec::new();
    for (position, noise_m) in positions.iter().zip(noise_m(positions)) {
        let wants_more = match spots.as_slice() {
            [.., previous, last] => !last.is_clear_of(previous),
            [first] => first.place.distance_m(position.place) < STEP_TO_ERROR * first.error_m,
            [] => false,
        };
        match spots.last_mut() {
            Some(last) if wants_more && last.has_room_for(position, noise_m) => last.add(position, noise_m),
            _ => spots.push(Spot::of(position, noise_m)),
        }
    }
    spots
}

/// The standard deviation along each axis around each position.
///
/// Noise makes both the direction and the speed waver. Corners change only the first and traffic only
/// the second, so the lesser of the two is taken.
fn noise_m(positions: &[Position]) -> Vec<f64> {
    let bends: Vec<Option<Bend>> = positions.array_windows().map(Bend::of).collect();
    let mut noise = Vec::with_capacity(positions.len());
    for (index, group) in positions.chunks(NEIGHBOURS).enumerate() {
        let around = bends.iter().take((index + 2) * NEIGHBOURS).skip(index.saturating_sub(1) * NEIGHBOURS);
        let (sideways, lengthways): (Vec<f64>, Vec<f64>) =
            around.flatten().map(|bend| (bend.sideways_m, bend.lengthways_m)).unzip();
        let measured_m = if sideways.len() < FEWEST_BENDS {
            0.0
        } else {
            // Lengths have no sign, which halves their wavering when noise is all there is.
            quantile(sideways, 0.5).min(2.0 * quantile(lengthways, 0.5)) / MEDIAN_SECOND_DIFFERENCE
        };
        noise.extend(group.iter().map(|p| measured_m.min(p.accuracy_m.max(WORST_UNSTATED_NOISE_M))));
    }
    noise
}

/// How far the middle of three positions is from steady, straight travel, as a second difference.
struct Bend {
    sideways_m: f64,
    lengthways_m: f64,
}

impl Bend {
    /// `None` where a position is repeated, as phones do while they have nothing new.
    fn of([a, b, c]: &[Position; 3]) -> Option<Self> {
        let (first, second) = (b.place - a.place, c.place - b.place);
        let (first_m, second_m, across_m) = (first.length(), second.length(), a.distance_m(c));
        if first_m == 0.0 || second_m == 0.0 {
            return None;
        }
        let share = if c.at > a.at { seconds(b.at - a.at) / seconds(c.at - a.at) } else { 0.5 };
        Some(Self {
            sideways_m: if across_m > 0.0 { 2.0 * first.cross(second).length() / across_m } else { 0.0 },
            lengthways_m: 2.0 * (first_m - share * (first_m + second_m)).abs(),
        })
    }
}
