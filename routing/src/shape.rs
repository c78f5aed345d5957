//! Cuts the part that is ridden out of a trip's shape.

use std::collections::HashMap;
use std::sync::Arc;

use parking_lot::Mutex;
use waymeet_domain::Point;

/// A shape that passes further than this from a stop does not describe the trip there.
const MAX_STOP_OFFSET_M: f64 = 300.0;
const MAX_STOP_OFFSET_DEGREES: f64 = MAX_STOP_OFFSET_M / 111_195.0;
const MAX_STOPS_TIMES_POINTS: usize = 4_000_000;

/// The segment of a shape on which each stop of a pattern lies, kept once it is known. There is at most one
/// for each trip.
#[derive(Default)]
pub(crate) struct Fits(Mutex<HashMap<Fitted, Arc<[usize]>>>);

/// A pattern and a shape.
type Fitted = (usize, u32);

impl Fits {
    /// The line from `stops[board]` to `stops[alight]`, or `None` if the shape does not fit them.
    pub fn cut(
        &self,
        of: Fitted,
        shape: &[Point],
        stops: &[Point],
        board: usize,
        alight: usize,
    ) -> Option<Vec<Point>> {
        if shape.len() < 2 || shape.len() * stops.len() > MAX_STOPS_TIMES_POINTS {
            return None;
        }
        let lon_scale = stops[0].lat.to_radians().cos();
        let segment = |index: usize| Segment::new(shape[index], shape[index + 1], lon_scale);
        let known = self.0.lock().get(&of).cloned();
        let matched = known.unwrap_or_else(|| {
            let matched: Arc<[_]> =
                match_in_order(&Vec::from_iter((0..shape.len() - 1).map(segment)), stops).into();
            self.0.lock().insert(of, matched.clone());
            matched
        });
        let on_shape = |stop: usize| {
            let segment = segment(matched[stop]);
            let point = segment.point_at(segment.nearest(stops[stop]).0);
            (point.distance_m(stops[stop]) <= MAX_STOP_OFFSET_M).then_some(point)
        };
        let mut line = vec![on_shape(board)?];
        line.extend(&shape[matched[board] + 1..=matched[alight]]);
        line.push(on_shape(alight)?);
        Some(line)
    }
}

/// The segment of each stop, never going back, with the least total offset. Taking the nearest
/// segment alone would go wrong on loops, and on streets that are driven in both directions.
fn match_in_order(segments: &[Segment], stops: &[Point]) -> Vec<usize> {
    // With the latest stop on each segment: the least total so far, and how far along that stop is.
    let mut latest = vec![(0.0, 0.0); segments.len()];
    // By stop and segment, the segment of the stop before.
    let mut came_from = vec![0_u32; segments.len() * stops.len()];
    for (&stop, came_from) in stops.iter().zip(came_from.chunks_mut(segments.len())) {
        let mut earlier = (f64::INFINITY, 0);
        for (((segment, latest), came_from), index) in
            segments.iter().zip(&mut latest).zip(came_from).zip(0..)
        {
            let (total, along_before) = *latest;
            let (along, offset) = segment.nearest(stop);
            let staying = total + f64::max(along_before - along, 0.0);
            let best = if earlier.0 <= staying { earlier } else { (staying, index) };
            (*latest, *came_from) = ((best.0 + offset, along), best.1);
            if total < earlier.0 {
                earlier = (total, index);
            }
        }
    }
    let last = (0..segments.len()).min_by(|&one, &other| latest[one].0.total_cmp(&latest[other].0));
    let (mut matched, mut segment) = (vec![0; stops.len()], last.unwrap_or(0));
    for (matched, came_from) in matched.iter_mut().zip(came_from.chunks(segments.len())).rev() {
        (*matched, segment) = (segment, came_from[segment] as usize);
    }
    matched
}

/// On a flat map whose unit is a degree of latitude.
struct Segment {
    start: Point,
    lon_scale: f64,
    /// East and north, with length one.
    heading: (f64, f64),
    length: f64,
}

impl Segment {
    fn new(start: Point, end: Point, lon_scale: f64) -> Self {
        let (east, north) = ((end.lon - start.lon) * lon_scale, end.lat - start.lat);
        let length = (east * east + north * north).sqrt().max(f64::MIN_POSITIVE);
        Self { start, lon_scale, heading: (east / length, north / length), length }
    }

    /// How far along the nearest point lies, and how far off. Beyond the limit all offsets are alike,
    /// which spares most of the arithmetic and keeps one misplaced stop from pulling the others.
    fn nearest(&self, point: Point) -> (f64, f64) {
        let (east, north) = ((point.lon - self.start.lon) * self.lon_scale, point.lat - self.start.lat);
        let reach = self.length + MAX_STOP_OFFSET_DEGREES;
        if east * east + north * north > reach * reach {
            return (0.0, MAX_STOP_OFFSET_DEGREES);
        }
        let along = (east * self.heading.0 + north * self.heading.1).max(0.0).min(self.length);
        let (east, north) = (east - along * self.heading.0, north - along * self.heading.1);
        (along, (east * east + north * north).sqrt().min(MAX_STOP_OFFSET_DEGREES))
    }

    fn point_at(&self, along: f64) -> Point {
        let (east, north) = (along * self.heading.0, along * self.heading.1);
        Point { lat: self.start.lat + north, lon: self.start.lon + east / self.lon_scale }
    }
}
