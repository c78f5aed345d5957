//! Finds the spells in which a device lay still, however much its position drifted.

use std::ops::Range;

use super::gait::{self, WALKING_MPS};
use super::noise::Spot;
use super::space::{Vector, quantile};
use super::units::{MINUTE, Micros, SHORTEST_STAY, seconds, speed_mps};
use super::wild::{BURST_FIXES, CELL_ERROR_M};

/// Five times the worst ordinary drift, which is 30 m along each axis.
pub const DRIFT_RADIUS_M: f64 = 150.0;
/// However steady a phone has been, it may shift this far when it changes its source of position.
const LEAST_RADIUS_M: f64 = 70.0;
/// A spot is this many of its errors further out before it counts as away.
const ERRORS_AWAY: f64 = 4.0;
/// Drift takes about this long to show its extent.
const DRIFT_PERIOD: Micros = 15 * MINUTE;
/// A stay's own radius is this many times the median shift over such a period.
const SHIFTS_AWAY: f64 = 4.0;
/// The least radius of the middle of a stay, where it is taken to begin and end.
const LEAST_CORE_M: f64 = 5.0;
/// Half the spots of the worst ordinary drift lie within this of their centre.
const DRIFT_SPREAD_M: f64 = 35.0;
/// Slower progress than this is not travel, however straight.
const CRAWLING_MPS: f64 = 0.1;
/// Drift can line up by chance for fewer positions than this.
const FEWEST_IN_LINE: usize = 8;

pub struct Still {
    /// Indexes of spots.
    pub spots: Range<usize>,
    pub centre: Vector,
    /// The median distance of its spots from the centre.
    spread_m: f64,
}

/// In time order. Whatever lies between them is movement.
pub fn still_spells(spots: &[Spot]) -> Vec<Still> {
    let deliberate = gait::deliberate(spots);
    let wide = Search { spots, deliberate: &deliberate, radius_m: DRIFT_RADIUS_M };
    let mut spells = wide.within(0..spots.len());
    if spells.is_empty() && !spots.is_empty() && !is_short_walk(spots) {
        let centre = centre(spots);
        if wide.stays_near(0..spots.len(), &[centre]) {
            spells.push(Still { spots: 0..spots.len(), centre, spread_m: 0.0 });
        }
    }
    // A phone that drifts little gets a second, closer look, which finds the walk next door.
    let closer = |still: Still| {
        let found = own_radius_m(&spots[still.spots.clone()])
            .map(|radius_m| Search { radius_m, ..wide }.within(still.spots.clone()));
        found.filter(|found| found.len() > 1).unwrap_or_else(|| vec![still])
    };
    spells.into_iter().flat_map(closer).collect()
}

#[derive(Clone, Copy)]
struct Search<'a> {
    spots: &'a [Spot],
    deliberate: &'a [bool],
    radius_m: f64,
}

impl Search<'_> {
    fn within(&self, range: Range<usize>) -> Vec<Still> {
        let mut spells: Vec<Still> = Vec::new();
        for still in self.clusters(range.clone()).into_iter().filter_map(|cluster| self.still_in(cluster)) {
            match spells.last_mut() {
                Some(last) if self.is_one_stay(last, &still) => {
                    let share = still.spots.len() as f64 / (last.spots.len() + still.spots.len()) as f64;
                    last.centre = last.centre.towards(still.centre, share);
                    last.spots.end = still.spots.end;
                }
                _ => spells.push(still),
            }
        }
        self.reclaim_edges(&mut spells, &range);
        if let Some(first) = spells.first_mut()
            && self.stays_near(range.start..first.spots.start, &[first.centre])
        {
            first.spots.start = range.start;
        }
        if let Some(last) = spells.last_mut()
            && self.stays_near(last.spots.end..range.end, &[last.centre])
        {
            last.spots.end = range.end;
        }
        spells
    }

    /// Takes back the drift that was cast off with the walk in or out, or by the cluster before.
    fn reclaim_edges(&self, spells: &mut [Still], range: &Range<usize>) {
        for i in 0..spells.len() {
            let free_from = spells[..i].last().map_or(range.start, |previous| previous.spots.end);
            let free_until = spells.get(i + 1).map_or(range.end, |next| next.spots.start);
            let Still { spots, centre, spread_m } = &mut spells[i];
            let is_its_own = |&index: &usize| {
                // Three times the median distance holds 99.8% of drift; slow drift strays further.
                let limit_m = *spread_m * if self.pace_mps(index) < WALKING_MPS { 6.0 } else { 3.0 };
                !self.deliberate[index]
                    && self.spots[index].place.distance_m(*centre) <= limit_m.min(self.radius_m)
            };
            spots.start -= (free_from..spots.start).rev().take_while(is_its_own).count();
            spots.end += (spots.end..free_until).take_while(is_its_own).count();
        }
    }

    /// Of progress over the two spots on each side.
    fn pace_mps(&self, index: usize) -> f64 {
        let around = &self.spots[index.saturating_sub(2)..self.spots.len().min(index + 3)];
        speed_mps(progress_m(around), duration(around))
    }

    fn is_near(&self, index: usize, centre: Vector) -> bool {
        let spot = &self.spots[index];
        // Stated accuracy is the radius that holds two fixes in three; twice that holds nearly all.
        let limit_m = (self.radius_m + ERRORS_AWAY * spot.error_m).max(2.0 * spot.accuracy_m);
        !self.deliberate[index] && spot.place.distance_m(centre) <= limit_m
    }

    /// Whether it is one of a few spots that leap out of a stay and are back at once, or is alone at an end.
    fn is_stray(&self, index: usize, centre: Vector) -> bool {
        let is_near = |other: &usize| self.is_near(*other, centre);
        let before = (index.saturating_sub(BURST_FIXES)..index).rfind(is_near);
        let after = (index + 1..self.spots.len()).take(BURST_FIXES).find(is_near);
        let hops = match (before, after) {
            (Some(before), Some(after)) if after - before <= BURST_FIXES + 1 => before..after,
            (None, Some(1)) if index == 0 => 0..1,
            (Some(before), None) if before + 2 == self.spots.len() => before..index,
            _ => return false,
        };
        let leap_m = hops.map(|i| self.spots[i].distance_m(&self.spots[i + 1])).fold(0.0, f64::max);
        let away_m = self.spots[index].place.distance_m(centre);
        let is_outnumbered = self.spots.len() > BURST_FIXES;
        is_outnumbered && !self.deliberate[index] && away_m < CELL_ERROR_M.min(1.5 * leap_m)
    }

    fn belongs(&self, index: usize, centre: Vector) -> bool {
        self.is_near(index, centre) || self.is_stray(index, centre)
    }

    fn stays_near(&self, mut range: Range<usize>, centres: &[Vector]) -> bool {
        range.all(|index| centres.iter().any(|&centre| self.belongs(index, centre)))
    }

    fn is_one_stay(&self, first: &Still, second: &Still) -> bool {
        let accuracy_m = self.spots[second.spots.start].accuracy_m;
        first.centre.distance_m(second.centre) <= self.radius_m.max(accuracy_m)
            && self.stays_near(first.spots.end..second.spots.start, &[first.centre, second.centre])
    }

    /// Runs of spots that keep near their own mean.
    fn clusters(&self, range: Range<usize>) -> Vec<Range<usize>> {
        let mut clusters: Vec<Range<usize>> = Vec::new();
        let mut mean = Vector::default();
        for index in range.filter(|&index| !self.deliberate[index]) {
            match clusters.last_mut() {
                Some(last) if last.end == index && self.belongs(index, mean) => {
                    last.end += 1;
                    mean = mean.towards(self.spots[index].place, 1.0 / last.len() as f64);
                }
                _ => {
                    clusters.push(index..index + 1);
                    mean = self.spots[index].place;
                }
            }
        }
        clusters
    }

    /// The cluster without the walk in and the walk out, if what is left is a stay.
    fn still_in(&self, cluster: Range<usize>) -> Option<Still> {
        let spots = &self.spots[cluster.clone()];
        if duration(spots) < SHORTEST_STAY {
            return None;
        }
        let centre = centre(spots);
        let spread_m = median_over_time(spots, |spot| spot.place.distance_m(centre));
        // Twice the median distance holds 94% of drift.
        let is_core = |spot: &Spot| spot.place.distance_m(centre) <= LEAST_CORE_M.max(2.0 * spread_m);
        let (first, last) = (spots.iter().position(is_core)?, spots.iter().rposition(is_core)?);
        let core = &spots[first..=last];
        (duration(core) >= SHORTEST_STAY && !is_passing_through(core, spread_m)).then_some(Still {
            spots: cluster.start + first..cluster.start + last + 1,
            centre,
            spread_m,
        })
    }
}

fn is_passing_through(spots: &[Spot], spread_m: f64) -> bool {
    let (progress_m, path_m, span) = (progress_m(spots), path_m(spots), duration(spots));
    let error_m = median_over_time(spots, |spot| spot.error_m);
    let heads_on = progress_m >= path_m / 2.0
        && progress_m > ERRORS_AWAY * error_m
        && speed_mps(progress_m, span) >= CRAWLING_MPS;
    let turns_round =
        span < DRIFT_PERIOD && spread_m > DRIFT_SPREAD_M + error_m && speed_mps(path_m, span) >= WALKING_MPS;
    heads_on || turns_round
}

/// Whether a whole track that never gets far is to be believed, having shown no sign of being drift.
fn is_short_walk(spots: &[Spot]) -> bool {
    let is_few = spots.iter().map(|spot| spot.count).sum::<usize>() < FEWEST_IN_LINE;
    let (progress_m, span) = (progress_m(spots), duration(spots));
    let is_direct = progress_m >= 0.7 * path_m(spots);
    let is_straight = progress_m >= 0.98 * path_m(spots) && spots.len() > FEWEST_IN_LINE / 2;
    let is_beyond_accuracy = spots.iter().all(|spot| spot.accuracy_m <= DRIFT_RADIUS_M.max(progress_m));
    let is_brief = span < SHORTEST_STAY && (is_few || is_direct);
    is_straight
        || (is_beyond_accuracy && (is_brief || (is_direct && progress_m >= WALKING_MPS * seconds(span))))
}

/// `None` if the stay is too short to tell, or drifts as much as any.
fn own_radius_m(spots: &[Spot]) -> Option<f64> {
    // An eighth of the stay: long enough for slow drift, while most pairs have no real move between them.
    let lag = DRIFT_PERIOD.max(duration(spots) / 8);
    let shifts: Vec<f64> = (spots.iter())
        .filter_map(|spot| {
            let later = spots.get(spots.partition_point(|other| other.at() < spot.at() + lag))?;
            Some(spot.distance_m(later))
        })
        .collect();
    let is_enough = duration(spots) >= 4 * DRIFT_PERIOD && shifts.len() >= FEWEST_IN_LINE;
    let radius_m = LEAST_RADIUS_M.max(SHIFTS_AWAY * quantile(shifts, 0.5));
    (is_enough && radius_m < DRIFT_RADIUS_M).then_some(radius_m)
}

fn centre(spots: &[Spot]) -> Vector {
    Vector {
        x: median_over_time(spots, |spot| spot.place.x),
        y: median_over_time(spots, |spot| spot.place.y),
        z: median_over_time(spots, |spot| spot.place.z),
    }
}

/// Weighted by time, because phones report often on the way in and seldom once there.
fn median_over_time(spots: &[Spot], measure: impl Fn(&Spot) -> f64) -> f64 {
    let weight = |i: usize| spots[(i + 1).min(spots.len() - 1)].at() - spots[i.saturating_sub(1)].at();
    let mut values: Vec<(f64, Micros)> = (0..spots.len()).map(|i| (measure(&spots[i]), weight(i))).collect();
    values.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let mut remaining = values.iter().map(|(_, weight)| weight).sum::<Micros>() / 2;
    let middle = values.into_iter().find(|(_, weight)| {
        remaining -= weight;
        remaining <= 0
    });
    middle.map_or(0.0, |(value, _)| value)
}

fn duration(spots: &[Spot]) -> Micros {
    spots.first().zip(spots.last()).map_or(0, |(first, last)| last.last_at - first.first_at)
}

fn progress_m(spots: &[Spot]) -> f64 {
    spots.first().zip(spots.last()).map_or(0.0, |(first, last)| first.distance_m(last))
}

fn path_m(spots: &[Spot]) -> f64 {
    spots.array_windows().map(|[a, b]| a.distance_m(b)).sum()
}
