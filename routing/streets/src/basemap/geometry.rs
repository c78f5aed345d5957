//! Flat geometry, with y pointing south. Rings do not repeat their first point.

use std::f64::consts::{PI, TAU};

use waymeet_domain::Point;

pub type Xy = [f64; 2];

pub const WORLD_SIZE: f64 = (1u64 << 32) as f64;
const MERCATOR_MAX_LAT: f64 = 85.051_128;

pub fn mercator(point: Point) -> Xy {
    let lat = point.lat.clamp(-MERCATOR_MAX_LAT, MERCATOR_MAX_LAT).to_radians();
    [(point.lon + 180.0) / 360.0 * WORLD_SIZE, (PI - lat.tan().asinh()) / TAU * WORLD_SIZE]
}

#[derive(Clone, Copy)]
pub struct Rect {
    pub min: Xy,
    pub max: Xy,
}

impl Rect {
    pub fn around(points: impl IntoIterator<Item = Xy>) -> Self {
        let empty = Self { min: [f64::INFINITY; 2], max: [f64::NEG_INFINITY; 2] };
        points.into_iter().fold(empty, |Self { min, max }, [x, y]| Self {
            min: [min[0].min(x), min[1].min(y)],
            max: [max[0].max(x), max[1].max(y)],
        })
    }

    pub fn contains(&self, point: Xy) -> bool {
        (0..2).all(|axis| (self.min[axis]..=self.max[axis]).contains(&point[axis]))
    }

    fn sides(&self) -> [Side; 4] {
        [(0, self.min, 1.0), (0, self.max, -1.0), (1, self.min, 1.0), (1, self.max, -1.0)]
            .map(|(axis, corner, inward)| Side { axis, at: corner[axis], inward })
    }

    /// The pieces of a line that lie inside.
    pub fn clip_line(&self, line: &[Xy]) -> Vec<Vec<Xy>> {
        let mut pieces: Vec<Vec<Xy>> = Vec::new();
        for pair in line.windows(2) {
            let inside = self.sides().iter().try_fold((pair[0], pair[1]), |(from, to), side| {
                match (side.keeps(from), side.keeps(to)) {
                    (true, true) => Some((from, to)),
                    (true, false) => Some((from, side.crossing(from, to))),
                    (false, true) => Some((side.crossing(from, to), to)),
                    (false, false) => None,
                }
            });
            match (inside, pieces.last_mut()) {
                (Some((from, to)), Some(piece)) if piece.last() == Some(&from) => piece.push(to),
                (Some((from, to)), _) => pieces.push(vec![from, to]),
                (None, _) => {}
            }
        }
        pieces
    }

    /// Sutherland-Hodgman. Parts that the cut separates stay joined along the border.
    pub fn clip_ring(&self, ring: Vec<Xy>) -> Vec<Xy> {
        self.sides().iter().fold(ring, |ring, side| {
            if ring.iter().all(|&point| side.keeps(point)) {
                return ring;
            }
            let mut kept = Vec::new();
            for (from, to) in ring_segments(&ring) {
                if side.keeps(from) {
                    kept.push(from);
                }
                if side.keeps(from) != side.keeps(to) {
                    kept.push(side.crossing(from, to));
                }
            }
            kept
        })
    }
}

struct Side {
    axis: usize,
    at: f64,
    inward: f64,
}

impl Side {
    fn keeps(&self, point: Xy) -> bool {
        (point[self.axis] - self.at) * self.inward >= 0.0
    }

    fn crossing(&self, from: Xy, to: Xy) -> Xy {
        let share = (self.at - from[self.axis]) / (to[self.axis] - from[self.axis]);
        [0, 1].map(
            |axis| if axis == self.axis { self.at } else { from[axis] + share * (to[axis] - from[axis]) },
        )
    }
}

fn ring_segments(ring: &[Xy]) -> impl Iterator<Item = (Xy, Xy)> {
    ring.iter().copied().zip(ring.iter().copied().cycle().skip(1))
}

/// Positive for a ring that runs clockwise on the map.
pub fn signed_area(ring: &[Xy]) -> f64 {
    let Some(origin) = ring.first() else { return 0.0 };
    let strips =
        ring_segments(ring).map(|(from, to)| (from[0] + to[0] - 2.0 * origin[0]) * (to[1] - from[1]));
    strips.sum::<f64>() / 2.0
}

pub fn ring_contains(ring: &[Xy], [x, y]: Xy) -> bool {
    let level = Side { axis: 1, at: y, inward: 1.0 };
    let crossings = ring_segments(ring)
        .filter(|&(from, to)| level.keeps(from) != level.keeps(to) && level.crossing(from, to)[0] > x);
    crossings.count() % 2 == 1
}

/// Puts each hole after the smallest outer ring that holds it.
pub fn polygons(mut outers: Vec<Vec<Xy>>, holes: Vec<Vec<Xy>>) -> Vec<Vec<Vec<Xy>>> {
    outers.sort_by_cached_key(|ring| signed_area(ring).abs() as u64);
    let mut polygons: Vec<_> = outers.into_iter().map(|outer| vec![outer]).collect();
    for hole in holes {
        // Two points, because a hole may touch its outer ring at one.
        let holds = |outer: &[Xy]| hole.iter().take(2).any(|&point| ring_contains(outer, point));
        if let Some(polygon) = polygons.iter_mut().find(|polygon| holds(&polygon[0])) {
            polygon.push(hole);
        }
    }
    polygons
}

/// Douglas-Peucker.
pub fn simplify(points: &[Xy], tolerance: f64) -> Vec<Xy> {
    let Some(&first) = points.first() else { return Vec::new() };
    let mut kept = vec![first];
    let mut spans = vec![(0, points.len() - 1)];
    while let Some((start, end)) = spans.pop() {
        let strays = (start + 1..end)
            .map(|index| (index, squared_distance(points[index], points[start], points[end])));
        match strays.max_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((index, squared)) if squared > tolerance * tolerance => {
                spans.extend([(index, end), (start, index)])
            }
            _ => kept.push(points[end]),
        }
    }
    kept
}

fn squared_distance(point: Xy, from: Xy, to: Xy) -> f64 {
    let [[x, y], [run_x, run_y]] = [point, to].map(|end| [end[0] - from[0], end[1] - from[1]]);
    let share =
        ((x * run_x + y * run_y) / (run_x * run_x + run_y * run_y).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
    (x - share * run_x).powi(2) + (y - share * run_y).powi(2)
}
