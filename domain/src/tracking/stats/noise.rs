//! Measures how much positions scatter, and averages them just enough to cancel that.
//!
//! Stated accuracy is often missing, hopeful or gloomy, so the scatter is taken from the positions.

use super::position::Position;
use super::space::{Vector, quantile};
use super::units::{MINUTE, Micros, SECOND, SHORTEST_STAY, seconds};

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
/// Averaging positions this far apart in time cuts corners...
const SPARSE: Micros = 10 * SECOND;
/// ...so they are left single, or in pairs, if that makes steps this many times their error.
const SPARSE_STEP_TO_ERROR: f64 = 4.0;
/// How many steps ahead are tried, so that neither a fluke nor one corner decides.
const TRIAL_STEPS: usize = 8;
/// Steps that differ from each other by more than this share still hold noise of a slower kind.
const MOST_WAVERING: f64 = 0.22;
/// Positions this many deviations apart do not belong in one average.
const WIDEST_AVERAGE: f64 = 16.0;
/// Less scatter than this is the rounding of coordinates.
const LEAST_NOISE_M: f64 = 0.1;
/// Of ordinary noise, 99.8% lies within this many times the median distance from its centre.
const STRAY: f64 = 3.0;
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

    /// `positions` is not empty.
    fn of(positions: &[Position], noise_m: f64) -> Self {
        Self {
            first_at: positions[0].at,
            last_at: positions[positions.len() - 1].at,
            place: mean_without_strays(positions),
            count: positions.len(),
            error_m: noise_m / (positions.len() as f64).sqrt(),
            accuracy_m: positions.iter().map(|position| position.accuracy_m).fold(f64::INFINITY, f64::min),
        }
    }
}

/// A clean track comes back unchanged, one spot to a position.
pub fn average(positions: &[Position]) -> Vec<Spot> {
    let noise_m = noise_m(positions);
    let mut sums = vec![Vector::default()];
    for position in positions {
        sums.push(sums[sums.len() - 1] + (position.place - positions[0].place));
    }
    let mut spots = Vec::new();
    let mut next = 0;
    while next < positions.len() {
        let count = how_many_to_average(&positions[next..], &sums[next..], noise_m[next]);
        spots.push(Spot::of(&positions[next..next + count], noise_m[next]));
        next += count;
    }
    spots
}

/// The fewest at which the next few averages of that size stand clear of their noise.
/// `sums` are the running totals of the places `ahead`, starting before the first.
fn how_many_to_average(ahead: &[Position], sums: &[Vector], noise_m: f64) -> usize {
    let fits = |index: usize| {
        let longest = if index < USEFUL_AVERAGE { SHORTEST_STAY } else { LONGEST_AVERAGE };
        ahead.get(index).is_some_and(|position| {
            position.at - ahead[0].at < longest && position.distance_m(&ahead[0]) < WIDEST_AVERAGE * noise_m
        })
    };
    let stands_clear = |count: usize| {
        let marks: Vec<Vector> = sums.iter().step_by(count).take(TRIAL_STEPS + 2).copied().collect();
        let steps_m: Vec<f64> =
            marks.array_windows().map(|&[a, b, c]| (c - b).distance_m(b - a) / count as f64).collect();
        let error_m = noise_m / (count as f64).sqrt();
        if count <= 2 && ahead[1].at - ahead[0].at >= SPARSE {
            return steps_m.iter().take(2).all(|&step_m| step_m >= SPARSE_STEP_TO_ERROR * error_m);
        }
        let changes_m = steps_m.array_windows().map(|[a, b]| (a - b).abs()).collect();
        // A larger average would swallow the end of the track.
        let Some(&first_m) = steps_m.first() else { return true };
        let step_m = quantile(steps_m, 0.5);
        step_m.min(2.0 * first_m) >= STEP_TO_ERROR * error_m
            && quantile(changes_m, 0.5) <= MOST_WAVERING * step_m
    };
    let mut count = 1;
    while fits(count) && !stands_clear(count) {
        // Growing by a share keeps the work in proportion to the positions used.
        count += (count..=count + count / 4).take_while(|&index| fits(index)).count();
    }
    count
}

fn mean<'a>(positions: impl Iterator<Item = &'a Position>) -> Vector {
    let add = |mean: Vector, (before, next): (usize, &Position)| {
        mean.towards(next.place, 1.0 / (before + 1) as f64)
    };
    positions.enumerate().fold(Vector::default(), add)
}

fn mean_without_strays(positions: &[Position]) -> Vector {
    if positions.len() <= USEFUL_AVERAGE {
        return mean(positions.iter());
    }
    let median =
        |measure: &dyn Fn(Vector) -> f64| quantile(positions.iter().map(|p| measure(p.place)).collect(), 0.5);
    let centre =
        Vector { x: median(&|place| place.x), y: median(&|place| place.y), z: median(&|place| place.z) };
    let limit_m = STRAY * median(&|place| place.distance_m(centre));
    mean(positions.iter().filter(|position| position.place.distance_m(centre) <= limit_m))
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
        let measured_m = scatter_m(&around.flatten().collect::<Vec<_>>());
        noise.extend(group.iter().map(|p| measured_m.min(p.accuracy_m.max(WORST_UNSTATED_NOISE_M))));
    }
    noise
}

fn scatter_m(bends: &[&Bend]) -> f64 {
    let median = |measure: fn(&Bend) -> f64| quantile(bends.iter().map(|bend| measure(bend)).collect(), 0.5);
    let mut lengthways_m = median(|bend| bend.lengthways_m);
    // Lengths have no sign, which halves their wavering when steps are mostly noise.
    if median(|bend| bend.step_m) < 3.0 * lengthways_m {
        lengthways_m *= 2.0;
    }
    let scatter_m = median(|bend| bend.sideways_m).min(lengthways_m) / MEDIAN_SECOND_DIFFERENCE;
    if bends.len() >= FEWEST_BENDS && scatter_m >= LEAST_NOISE_M { scatter_m } else { 0.0 }
}

/// How far the middle of three positions is from steady, straight travel, as a second difference.
struct Bend {
    step_m: f64,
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
            step_m: first_m,
            sideways_m: if across_m > 0.0 { 2.0 * first.cross(second).length() / across_m } else { 0.0 },
            lengthways_m: 2.0 * (first_m - share * (first_m + second_m)).abs(),
        })
    }
}
