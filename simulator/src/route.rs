//! The stops and the line between them.

use waymeet_domain::{Invalid, Point, journey::point_at};

const MAX_STOPS: usize = 500;
const MAX_SHAPE_POINTS: usize = 100_000;
const MAX_RUN_S: u32 = 6 * 3600;
const MAX_SAMPLES: f64 = 20_000.0;
const FINEST_SPACING_M: f64 = 5.0;
/// How much nearer a later pass of the shape must be, for each metre further on, to take a stop.
const PREFER_EARLIER: f64 = 0.005;

#[derive(Clone, Debug, PartialEq)]
pub struct Stop {
    pub id: String,
    pub point: Point,
    /// From the stop before, without time at stops. Ignored for the first.
    pub run_s: u32,
}

/// One direction of a route, or one round of a loop.
#[derive(Clone, Debug)]
pub struct Route {
    stops: Vec<Stop>,
    /// The shape as evenly spaced points.
    samples: Vec<Point>,
    sample_of_stop: Vec<usize>,
}

impl Route {
    /// Without a shape, buses go straight from stop to stop.
    pub fn new(stops: Vec<Stop>, shape: &[Point]) -> Result<Self, Invalid> {
        if !(2..=MAX_STOPS).contains(&stops.len()) {
            return Err(Invalid::new("stops", format!("must number between 2 and {MAX_STOPS}")));
        }
        if stops.iter().skip(1).any(|stop| stop.run_s > MAX_RUN_S) {
            return Err(Invalid::new("stops", format!("must be at most {MAX_RUN_S} seconds apart")));
        }
        if shape.len() > MAX_SHAPE_POINTS {
            return Err(Invalid::new("shape", format!("must have at most {MAX_SHAPE_POINTS} points")));
        }
        let points: Vec<_> = stops.iter().map(|stop| stop.point).collect();
        for point in points.iter().chain(shape) {
            Point::new(point.lat, point.lon)?;
        }
        let (samples, spacing_m) = resample(if shape.len() < 2 { &points } else { shape });
        let mut from = 0;
        let place = |point: &Point| {
            let score =
                |index: usize| samples[index].distance_m(*point) + index as f64 * spacing_m * PREFER_EARLIER;
            let scores = (from..samples.len()).map(|index| (index, score(index)));
            from = scores.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(from, |(index, _)| index);
            from
        };
        let sample_of_stop = points.iter().map(place).collect();
        Ok(Self { stops, samples, sample_of_stop })
    }

    pub fn stops(&self) -> &[Stop] {
        &self.stops
    }

    /// `share` of the way to `stop` from the one before.
    pub(crate) fn approaching(&self, stop: usize, share: f64) -> Point {
        let (from, to) = (self.sample_of_stop[stop.saturating_sub(1)], self.sample_of_stop[stop]);
        self.samples[from + ((to - from) as f64 * share.clamp(0.0, 1.0)).round() as usize]
    }
}

fn resample(line: &[Point]) -> (Vec<Point>, f64) {
    let length_m = |piece: &[Point]| piece[0].distance_m(piece[1]);
    let spacing_m = (line.windows(2).map(length_m).sum::<f64>() / MAX_SAMPLES).max(FINEST_SPACING_M);
    let (mut samples, mut along_m) = (vec![], 0.0);
    for piece in line.windows(2) {
        let piece_m = length_m(piece);
        while along_m < piece_m {
            samples.extend(point_at(piece, along_m));
            along_m += spacing_m;
        }
        along_m -= piece_m;
    }
    samples.extend(line.last());
    (samples, spacing_m)
}
