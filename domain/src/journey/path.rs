//! Where a point lies along a leg's line.

use crate::{Point, geo::EARTH_RADIUS_M};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Match {
    pub along_m: f64,
    pub off_m: f64,
    /// Of the straight piece that the point is beside.
    pub piece_m: f64,
}

/// Metres east and north of `origin`.
fn flat(origin: Point, cos_lat: f64, point: Point) -> (f64, f64) {
    let east = (point.lon - origin.lon + 540.0).rem_euclid(360.0) - 180.0;
    (east.to_radians() * cos_lat * EARTH_RADIUS_M, (point.lat - origin.lat).to_radians() * EARTH_RADIUS_M)
}

pub(super) fn length_m(line: &[Point]) -> f64 {
    line.windows(2).map(|piece| piece[0].distance_m(piece[1])).sum()
}

/// The nearest place on `line` from `from_m` on. Where the line passes twice, the first pass wins.
pub(super) fn locate(line: &[Point], point: Point, from_m: f64) -> Option<Match> {
    /// How much nearer a pass must be for each metre further on.
    const PREFER_EARLIER: f64 = 0.005;
    let cos_lat = point.lat.to_radians().cos();
    let (mut start_m, mut best) = (0.0, None::<Match>);
    let score = |found: &Match| found.off_m + found.along_m * PREFER_EARLIER;
    for piece in line.windows(2) {
        let piece_m = piece[0].distance_m(piece[1]);
        if start_m + piece_m >= from_m {
            let ((x, y), (end_x, end_y)) = (flat(point, cos_lat, piece[0]), flat(point, cos_lat, piece[1]));
            let (dx, dy) = (end_x - x, end_y - y);
            let least = ((from_m - start_m) / piece_m.max(f64::EPSILON)).clamp(0.0, 1.0);
            let share = (-(x * dx + y * dy) / (dx * dx + dy * dy).max(f64::EPSILON)).clamp(least, 1.0);
            let off_m = (x + share * dx).hypot(y + share * dy);
            let found = Match { along_m: start_m + share * piece_m, off_m, piece_m };
            if best.is_none_or(|best| score(&found) < score(&best)) {
                best = Some(found);
            }
        }
        start_m += piece_m;
    }
    best
}

/// The point `along_m` from the start of `line`.
pub fn point_at(line: &[Point], mut along_m: f64) -> Option<Point> {
    for piece in line.windows(2) {
        let (from, to, piece_m) = (piece[0], piece[1], piece[0].distance_m(piece[1]));
        if along_m < piece_m {
            let share = along_m.max(0.0) / piece_m;
            let between = |from: f64, to: f64| from + (to - from) * share;
            return Some(Point { lat: between(from.lat, to.lat), lon: between(from.lon, to.lon) });
        }
        along_m -= piece_m;
    }
    line.last().copied()
}

/// The first `along_m` of `line`.
pub(super) fn up_to(line: &[Point], along_m: f64) -> Vec<Point> {
    let mut passed_m = 0.0;
    let whole_pieces = line.windows(2).take_while(|piece| {
        passed_m += piece[0].distance_m(piece[1]);
        passed_m < along_m
    });
    line.iter().copied().take(whole_pieces.count() + 1).chain(point_at(line, along_m)).collect()
}
