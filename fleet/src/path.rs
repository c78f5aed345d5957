//! The line that a course follows, measured in metres from its first stop.

use waymeet_domain::Point;
use waymeet_domain::geo::EARTH_RADIUS_M;

/// How far from the line a vehicle can be and still be on it.
const SHAPE_SLACK_M: f64 = 80.0;
/// Without a shape the road may stray from the straight line, and more so between distant stops.
const STRAIGHT_SLACK_M: f64 = 150.0;
const STRAIGHT_SLACK_SHARE: f64 = 0.35;
/// A shape that passes further than this from a stop does not describe the course there.
const MAX_STOP_OFFSET_M: f64 = 150.0;
/// Passes closer together than this are one.
const SAME_PASS_M: f64 = 25.0;
const MAX_PASSES: usize = 16;
const SEGMENTS_IN_BLOCK: usize = 16;

/// Metres east and north of the path's first point.
type Flat = (f64, f64);

pub(crate) struct Path {
    /// At least two.
    pub points: Vec<Point>,
    /// Of each call; never decreasing.
    pub stops_m: Vec<f64>,
    pub has_shape: bool,
    flat: Vec<Flat>,
    along_m: Vec<f64>,
    /// A circle round each few segments and their slack, so that most need no look.
    blocks: Vec<(Flat, f64)>,
}

/// One of the times that a path comes close to a point.
#[derive(Clone, Copy)]
pub(crate) struct Pass {
    pub along_m: f64,
    /// As a share of the slack.
    pub offset: f64,
    pub heading_deg: f64,
}

impl Path {
    pub fn new(shape: &[Point], stops: &[Point]) -> Self {
        Self::along_shape(shape, stops).unwrap_or_else(|| {
            let straight = Self::through(stops.to_vec(), false);
            Self { stops_m: straight.along_m.clone(), ..straight }
        })
    }

    fn through(points: Vec<Point>, has_shape: bool) -> Self {
        let flat: Vec<Flat> = points.iter().map(|&point| flatten(points[0], point)).collect();
        let mut along_m = vec![0.0];
        for (index, ends) in points.windows(2).enumerate() {
            along_m.push(along_m[index] + ends[0].distance_m(ends[1]));
        }
        let mut path = Self { points, stops_m: Vec::new(), has_shape, flat, along_m, blocks: Vec::new() };
        for first in (0..path.segments()).step_by(SEGMENTS_IN_BLOCK) {
            let end = (first + SEGMENTS_IN_BLOCK).min(path.segments());
            let centre = path.flat[first.midpoint(end)];
            let radius = (first..=end).map(|at| distance(centre, path.flat[at])).fold(0.0, f64::max);
            let slack = (first..end).map(|at| path.slack_m(at)).fold(MAX_STOP_OFFSET_M, f64::max);
            path.blocks.push((centre, radius + slack));
        }
        path
    }

    /// The shape from the first stop to the last, or `None` if it misses more than a few of them.
    fn along_shape(shape: &[Point], stops: &[Point]) -> Option<Self> {
        let mut points = shape.to_vec();
        if shape.first()?.distance_m(*shape.last()?) < MAX_STOP_OFFSET_M {
            // A loop may be drawn from anywhere on it.
            points.extend(shape);
        }
        points.dedup();
        let whole = (points.len() > 1).then(|| Self::through(points, true))?;
        let placed = whole.place_in_order(stops);
        let (from_m, to_m) = ((*placed.first()?)?, (*placed.last()?)?);
        if placed.iter().filter(|it| it.is_none()).count() * 4 > stops.len() || to_m <= from_m {
            return None;
        }
        let inside = whole.points.iter().zip(&whole.along_m).filter(|(_, at)| from_m < **at && **at < to_m);
        let mut points = vec![whole.point_at(from_m)];
        points.extend(inside.map(|(point, _)| *point));
        points.push(whole.point_at(to_m));
        let mut stops_m: Vec<f64> = Vec::new();
        for index in 0..placed.len() {
            // A stop that the shape misses is spaced evenly between its neighbours.
            let (steps, next_m) =
                (1..).zip(&placed[index..]).find_map(|(n, at)| Some((n, (*at)? - from_m)))?;
            let before_m = stops_m.last().copied().unwrap_or(0.0);
            stops_m.push(before_m + (next_m - before_m) / f64::from(steps));
        }
        Some(Self { stops_m, ..Self::through(points, true) })
    }

    /// Where each stop lies, never going back, with the least total offset.
    fn place_in_order(&self, stops: &[Point]) -> Vec<Option<f64>> {
        const KEPT: usize = 32;
        const MISS_COST: f64 = 2.0 * MAX_STOP_OFFSET_M;
        /// Of two equal fits, the one that does not go round again is meant.
        const COST_PER_M: f64 = 0.001;
        // Each is a cost, how far along it has come, and its stops so far.
        let mut chains: Vec<(f64, f64, Vec<Option<f64>>)> = vec![(0.0, 0.0, Vec::new())];
        for &stop in stops {
            let mut longer = Vec::new();
            for pass in self.passes_within(stop, |_| MAX_STOP_OFFSET_M) {
                let before = chains.iter().filter(|chain| chain.1 <= pass.along_m + SAME_PASS_M);
                let cost = |chain: &(f64, f64, _)| chain.0 + (pass.along_m - chain.1).abs() * COST_PER_M;
                if let Some(chain) = before.min_by(|one, other| cost(one).total_cmp(&cost(other))) {
                    let along_m = pass.along_m.max(chain.1);
                    let placed = [&chain.2[..], &[Some(along_m)]].concat();
                    longer.push((cost(chain) + pass.offset * MAX_STOP_OFFSET_M, along_m, placed));
                }
            }
            for chain in &mut chains {
                chain.0 += MISS_COST;
                chain.2.push(None);
            }
            chains.extend(longer);
            chains.sort_by(|one, other| one.0.total_cmp(&other.0));
            chains.truncate(KEPT);
        }
        chains.swap_remove(0).2
    }

    pub fn length_m(&self) -> f64 {
        self.stops_m.last().copied().unwrap_or(0.0)
    }

    /// The call that begins the hop with this place on it, and the share of the hop that is done.
    pub fn hop_at(&self, along_m: f64) -> (usize, f64) {
        locate(&self.stops_m, along_m)
    }

    pub fn passes(&self, point: Point) -> Vec<Pass> {
        self.passes_within(point, |segment| self.slack_m(segment))
    }

    fn passes_within(&self, point: Point, slack_m: impl Fn(usize) -> f64) -> Vec<Pass> {
        let target = flatten(self.points[0], point);
        let near = self.blocks.iter().enumerate().filter(|(_, block)| distance(block.0, target) <= block.1);
        let mut passes: Vec<Pass> = Vec::new();
        for segment in near.flat_map(|(block, _)| {
            block * SEGMENTS_IN_BLOCK..((block + 1) * SEGMENTS_IN_BLOCK).min(self.segments())
        }) {
            let (share, offset_m) = self.nearest(segment, target);
            let next_is_nearer =
                || share >= 1.0 && segment + 1 < self.segments() && self.nearest(segment + 1, target).0 > 0.0;
            let last_was_nearer = || share <= 0.0 && segment > 0 && self.nearest(segment - 1, target).0 < 1.0;
            if offset_m > slack_m(segment) || next_is_nearer() || last_was_nearer() {
                continue;
            }
            let (from, to) = (self.flat[segment], self.flat[segment + 1]);
            let pass = Pass {
                along_m: between(self.along_m[segment], self.along_m[segment + 1], share),
                offset: offset_m / slack_m(segment),
                heading_deg: (to.0 - from.0).atan2(to.1 - from.1).to_degrees(),
            };
            match passes.last_mut().filter(|last| pass.along_m - last.along_m < SAME_PASS_M) {
                Some(last) if pass.offset < last.offset => *last = pass,
                Some(_) => {}
                None => passes.push(pass),
            }
        }
        passes.sort_by(|one, other| one.offset.total_cmp(&other.offset));
        passes.truncate(MAX_PASSES);
        passes
    }

    /// The share of a segment at which it is nearest, and how far off that is.
    fn nearest(&self, segment: usize, target: Flat) -> (f64, f64) {
        let (from, to) = (self.flat[segment], self.flat[segment + 1]);
        let (east, north) = (to.0 - from.0, to.1 - from.1);
        let dot = (target.0 - from.0) * east + (target.1 - from.1) * north;
        let share = (dot / (east * east + north * north).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        (share, distance(target, (from.0 + share * east, from.1 + share * north)))
    }

    fn point_at(&self, along_m: f64) -> Point {
        let (segment, share) = locate(&self.along_m, along_m);
        let (east, north) = flatten(self.points[segment], self.points[segment + 1]);
        self.points[segment].offset(north * share, east * share)
    }

    fn segments(&self) -> usize {
        self.points.len() - 1
    }

    fn slack_m(&self, segment: usize) -> f64 {
        let length_m = self.along_m[segment + 1] - self.along_m[segment];
        if self.has_shape { SHAPE_SLACK_M } else { STRAIGHT_SLACK_M.max(length_m * STRAIGHT_SLACK_SHARE) }
    }
}

pub(crate) fn between(from: f64, to: f64, share: f64) -> f64 {
    from + (to - from) * share
}

/// The interval of at least two rising marks that holds a value, and the share of it that lies below.
fn locate(marks: &[f64], value: f64) -> (usize, f64) {
    let index = marks.partition_point(|&mark| mark <= value).clamp(1, marks.len() - 1) - 1;
    let width = (marks[index + 1] - marks[index]).max(f64::MIN_POSITIVE);
    (index, ((value - marks[index]) / width).clamp(0.0, 1.0))
}

fn flatten(origin: Point, point: Point) -> Flat {
    let east_deg = (point.lon - origin.lon + 180.0).rem_euclid(360.0) - 180.0;
    let east_m = east_deg.to_radians() * EARTH_RADIUS_M * origin.lat.to_radians().cos();
    (east_m, (point.lat - origin.lat).to_radians() * EARTH_RADIUS_M)
}

fn distance(one: Flat, other: Flat) -> f64 {
    ((one.0 - other.0).powi(2) + (one.1 - other.1).powi(2)).sqrt()
}
