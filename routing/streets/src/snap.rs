//! Finds the nearest point on a street that a mode can use.

use rstar::RTree;
use rstar::primitives::{GeomWithData, Line};
use serde::{Deserialize, Serialize};
use waymeet_domain::Point;

use crate::coord::{Coord, centimetres};
use crate::graph::Graph;
use crate::mode::{Mode, ModeSet};

/// A point further than this from a usable street is off the map.
pub const MAX_SNAP_M: f64 = 500.0;
/// This close to a motorway or a tunnel, a traveller is taken to be in it and not at a door beside it.
const ON_THE_ROAD_M: f64 = 15.0;
/// This close to a junction, a traveller may use any of its streets.
const JUNCTION_CM: u32 = 10;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Position {
    Vertex(u32),
    Along { edge: u32, along_cm: u32 },
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Snap {
    pub asked: Point,
    pub on_street: Point,
    pub gap_cm: u32,
    pub position: Position,
}

/// A straight piece of street in flat metres, with its edge and its index in that edge's shape.
type Segment = GeomWithData<Line<[f32; 2]>, (u32, u32)>;

#[derive(Serialize, Deserialize)]
pub struct SnapIndex {
    centre: Coord,
    segments: RTree<Segment>,
    on_mainland: Vec<ModeSet>,
}

impl SnapIndex {
    pub fn build(graph: &Graph, on_mainland: Vec<ModeSet>) -> Self {
        let mut coords: Vec<_> = graph.vertices.iter().map(|vertex| vertex.coord).collect();
        let middle = coords.len() / 2;
        let centre = *coords.select_nth_unstable_by_key(middle, |coord| coord.lat).1;
        let mut segments = Vec::new();
        for edge in (0..graph.edges.len() as u32).filter(|&edge| !on_mainland[edge as usize].is_empty()) {
            for (index, pair) in graph.shape(edge).windows(2).enumerate() {
                let (from, to) = (flatten(pair[0].coord, centre), flatten(pair[1].coord, centre));
                if from != to {
                    segments.push(Segment::new(Line::new(from, to), (edge, index as u32)));
                }
            }
        }
        Self { centre, segments: RTree::bulk_load(segments), on_mainland }
    }

    pub fn snap(&self, graph: &Graph, asked: Point, mode: Mode) -> Option<Snap> {
        let coord = Coord::nearest(Point::new(asked.lat, asked.lon).ok()?);
        let mut nearby = self
            .segments
            .nearest_neighbor_iter_with_distance_2(flatten(coord, self.centre))
            .map(|(segment, squared_m)| (segment.data, f64::from(squared_m).sqrt()))
            .take_while(|&(_, gap_m)| gap_m <= MAX_SNAP_M)
            .filter(|&((edge, _), _)| self.on_mainland[edge as usize].contains(mode));
        let can_join = |&((edge, _), gap_m): &((u32, u32), f64)| {
            gap_m <= ON_THE_ROAD_M || !graph.edge(edge).rules.sealed
        };
        let nearest = nearby.next()?;
        let ((edge, index), _) =
            if can_join(&nearest) { nearest } else { nearby.find(can_join).unwrap_or(nearest) };

        let (start, end) = (graph.shape(edge)[index as usize], graph.shape(edge)[index as usize + 1]);
        let [run, offset] = [end.coord, coord].map(|to| to.metres_from(start.coord, coord.lon_scale()));
        let share =
            ((offset[0] * run[0] + offset[1] * run[1]) / (run[0] * run[0] + run[1] * run[1])).clamp(0.0, 1.0);
        let along_cm = start.along_cm + (share * f64::from(end.along_cm - start.along_cm)).round() as u32;

        let street = graph.edge(edge);
        let junction = [along_cm, street.length_cm - along_cm].into_iter().zip(street.ends).find(
            |&(away_cm, vertex)| away_cm <= JUNCTION_CM && !graph.vertex(vertex).blocked.contains(mode),
        );
        let (position, on_street) = match junction {
            Some((_, vertex)) => (Position::Vertex(vertex), graph.vertex(vertex).coord.point()),
            None => {
                let (from, to) = (start.coord.point(), end.coord.point());
                let (lat, lon) =
                    (from.lat + share * (to.lat - from.lat), from.lon + share * (to.lon - from.lon));
                (Position::Along { edge, along_cm }, Point { lat, lon })
            }
        };
        Some(Snap { asked, on_street, gap_cm: centimetres(asked, on_street), position })
    }
}

fn flatten(coord: Coord, centre: Coord) -> [f32; 2] {
    coord.metres_from(centre, centre.lon_scale()).map(|metres| metres as f32)
}
