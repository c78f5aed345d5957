//! A day's movement with few enough points to store and draw.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use serde::{Deserialize, Serialize};

use super::space::Vector;
use super::track::Step;
use crate::Point;

/// About 10 kB a day, and a year still fits in a browser.
const MOST_POINTS: usize = 1_000;
/// The ends of a line always stay, so this leaves most of the points for bends.
const MOST_LINES: usize = 100;
/// A bend that lengthens the line by less is invisible: about 3 m aside on a street of 100 m.
const INVISIBLE_DETOUR_MM: u64 = 200;
/// Millionths of a degree are 11 cm, and half the size of a float when stored.
const UNITS_PER_DEGREE: f64 = 1e6;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Lines(Vec<Vec<[i32; 2]>>);

impl Lines {
    pub fn along(moves: &[Step]) -> Self {
        let mut runs: Vec<&[Step]> = moves.chunk_by(|a, b| a.to.point == b.from.point).collect();
        runs.sort_by_key(|run| Reverse(run.len()));
        runs.truncate(MOST_LINES);
        runs.sort_by_key(|run| run[0].from.at);

        let mut vertices: Vec<Vertex> = Vec::new();
        for (line, run) in runs.into_iter().enumerate() {
            let points = std::iter::once(run[0].from.point).chain(run.iter().map(|step| step.to.point));
            for (i, point) in points.enumerate() {
                let index = vertices.len();
                let between = (i > 0 && i < run.len()).then(|| (index - 1, index + 1));
                vertices.push(Vertex { line, point, place: Vector::of(point), between, is_kept: true });
            }
        }
        simplify(&mut vertices);
        vertices.retain(|vertex| vertex.is_kept);
        let pack = |vertex: &Vertex| {
            [vertex.point.lat, vertex.point.lon].map(|degrees| (degrees * UNITS_PER_DEGREE).round() as i32)
        };
        Self(vertices.chunk_by(|a, b| a.line == b.line).map(|line| line.iter().map(pack).collect()).collect())
    }

    pub fn points(&self) -> Vec<Vec<Point>> {
        let unpack = |&[lat, lon]: &[i32; 2]| Point {
            lat: f64::from(lat) / UNITS_PER_DEGREE,
            lon: f64::from(lon) / UNITS_PER_DEGREE,
        };
        self.0.iter().map(|line| line.iter().map(unpack).collect()).collect()
    }
}

struct Vertex {
    line: usize,
    point: Point,
    place: Vector,
    /// Its nearest neighbours that are kept; `None` at the end of a line.
    between: Option<(usize, usize)>,
    is_kept: bool,
}

/// Removes the least detour again and again. Unlike an area, a detour keeps the tip of an out-and-back.
fn simplify(vertices: &mut [Vertex]) {
    let entry = |vertices: &[Vertex], index: usize| {
        let (before, after) = vertices[index].between?;
        let [a, b, c] = [before, index, after].map(|i| vertices[i].place);
        let detour_mm = (1_000.0 * (a.distance_m(b) + b.distance_m(c) - a.distance_m(c))) as u64;
        Some(Reverse((detour_mm, index)))
    };
    let mut queue: BinaryHeap<_> = (0..vertices.len()).filter_map(|index| entry(vertices, index)).collect();
    let mut kept = vertices.len();
    while let Some(least @ Reverse((detour_mm, index))) = queue.pop() {
        if detour_mm >= INVISIBLE_DETOUR_MM && kept <= MOST_POINTS {
            break;
        }
        let is_current = entry(vertices, index) == Some(least);
        let Some((before, after)) = vertices[index].between.take_if(|_| is_current) else { continue };
        vertices[index].is_kept = false;
        kept -= 1;
        if let Some((_, next)) = &mut vertices[before].between {
            *next = after;
        }
        if let Some((previous, _)) = &mut vertices[after].between {
            *previous = before;
        }
        queue.extend([before, after].into_iter().filter_map(|index| entry(vertices, index)));
    }
}
