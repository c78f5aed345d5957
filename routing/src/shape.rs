//! Cuts the part that is ridden out of a trip's shape.

use waymeet_domain::Point;

/// A shape that passes further than this from a stop does not describe the trip there.
const MAX_STOP_OFFSET_M: f64 = 300.0;
const MAX_STOPS_TIMES_POINTS: usize = 4_000_000;

/// The line from `stops[board]` to `stops[alight]`, or `None` if the shape does not fit them.
pub(crate) fn cut(shape: &[Point], stops: &[Point], board: usize, alight: usize) -> Option<Vec<Point>> {
    if shape.len() < 2 || shape.len() * stops.len() > MAX_STOPS_TIMES_POINTS {
        return None;
    }
    let lon_scale = stops[board].lat.to_radians().cos();
    let segments = match_in_order(shape, stops, lon_scale);
    let on_shape = |stop: usize| {
        let point = nearest_on(&shape[segments[stop]..], stops[stop], lon_scale).0;
        (point.distance_m(stops[stop]) <= MAX_STOP_OFFSET_M).then_some(point)
    };
    let mut line = vec![on_shape(board)?];
    line.extend(&shape[segments[board] + 1..=segments[alight]]);
    line.push(on_shape(alight)?);
    Some(line)
}

/// The segment of each stop, never going back, with the least total offset. Taking the nearest
/// segment alone would go wrong on loops, and on streets that are driven in both directions.
fn match_in_order(shape: &[Point], stops: &[Point], lon_scale: f64) -> Vec<usize> {
    let count = shape.len() - 1;
    // For the stops so far, the least total with the last of them on this segment or an earlier one.
    let mut totals = vec![0.0; count];
    let mut improves = Vec::with_capacity(count * stops.len());
    for &stop in stops {
        let mut least = f64::INFINITY;
        for (segment, total) in totals.iter_mut().enumerate() {
            let here = *total + nearest_on(&shape[segment..], stop, lon_scale).1;
            improves.push(here < least);
            least = least.min(here);
            *total = least;
        }
    }
    let mut segments = vec![0; stops.len()];
    let mut last = count - 1;
    for (segment, improves) in segments.iter_mut().zip(improves.chunks(count)).rev() {
        last = improves[..=last].iter().rposition(|&improves| improves).unwrap_or(0);
        *segment = last;
    }
    segments
}

/// The nearest point on the line's first segment, and its distance in degrees of latitude.
fn nearest_on(line: &[Point], point: Point, lon_scale: f64) -> (Point, f64) {
    let (start, end) = (line[0], line[1]);
    let (east, north) = ((end.lon - start.lon) * lon_scale, end.lat - start.lat);
    let (x, y) = ((point.lon - start.lon) * lon_scale, point.lat - start.lat);
    let along =
        ((x * east + y * north) / (east * east + north * north).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
    let nearest = Point { lat: start.lat + along * north, lon: start.lon + along * (end.lon - start.lon) };
    let (x, y) = (x - along * east, y - along * north);
    (nearest, (x * x + y * y).sqrt())
}
