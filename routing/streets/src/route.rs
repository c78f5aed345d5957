//! Door-to-door routes: a search between snapped points, plus the steps to and from the street.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use waymeet_domain::Point;

use crate::coord::centimetres;
use crate::graph::{Arc, Graph};
use crate::mode::{Mode, pace};
use crate::network::Network;
use crate::search::{Arrival, Search, TICKS_PER_SECOND, Tally};
use crate::snap::{Position, Snap};

/// How much longer than the straight line a trip through town usually is.
const DETOUR_FACTOR: f64 = 1.3;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Route {
    pub distance_m: f64,
    pub duration_s: u32,
    pub sheltered_m: f64,
    /// At least two points, from exactly the start asked for to exactly the end.
    pub geometry: Vec<Point>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reached {
    pub target: usize,
    pub distance_m: f64,
    pub duration_s: u32,
}

/// Points snapped to the streets for one mode.
#[derive(Clone, Serialize, Deserialize)]
pub struct Targets {
    mode: Mode,
    snaps: Vec<Option<Snap>>,
    /// Sorted pairs of a vertex and a target at or beside it.
    by_vertex: Vec<(u32, usize)>,
}

impl Targets {
    pub(crate) fn new(network: &Network, points: &[Point], mode: Mode) -> Self {
        let snaps: Vec<_> =
            points.iter().map(|&point| network.snap_index.snap(&network.graph, point, mode)).collect();
        let mut by_vertex = Vec::new();
        for (target, snap) in snaps.iter().enumerate() {
            if let Some(snap) = snap {
                by_vertex
                    .extend(vertices_beside(&network.graph, snap.position).map(|vertex| (vertex, target)));
            }
        }
        by_vertex.sort_unstable();
        by_vertex.dedup();
        Self { mode, snaps, by_vertex }
    }

    pub fn is_on_map(&self, index: usize) -> bool {
        self.snaps.get(index).is_some_and(Option::is_some)
    }

    fn beside(&self, vertex: u32) -> impl Iterator<Item = (usize, &Snap)> {
        let first = self.by_vertex.partition_point(|entry| entry.0 < vertex);
        let entries = self.by_vertex[first..].iter().take_while(move |entry| entry.0 == vertex);
        entries.filter_map(|&(_, target)| Some((target, self.snaps[target].as_ref()?)))
    }
}

/// A guess for where there are no streets: the straight line, lengthened, at the mode's usual speed.
pub fn estimate(from: Point, to: Point, mode: Mode) -> Route {
    let distance_m = from.distance_m(to) * DETOUR_FACTOR;
    let duration_s = (distance_m * 3.6 / mode.usual_kmh()).ceil() as u32;
    Route { distance_m, duration_s, sheltered_m: 0.0, geometry: vec![from, to] }
}

pub(crate) fn between(network: &Network, from: Point, to: Point, mode: Mode) -> Option<Route> {
    let graph = &network.graph;
    let (start, end) =
        (network.snap_index.snap(graph, from, mode)?, network.snap_index.snap(graph, to, mode)?);
    if let Some(tally) = shortcut(graph, &start, &end, mode) {
        let (distance_m, duration_s) = figures(tally);
        return Some(Route { distance_m, duration_s, sheltered_m: 0.0, geometry: vec![from, to] });
    }

    let mut search =
        Search::new(network, mode, start.position, Some(vertices_beside(graph, end.position)), u64::MAX);
    let mut best = search.arrive_directly(end.position);
    while let Some((label, _)) = search.settle(best.map_or(u64::MAX, |best| best.tally.cost)) {
        best = best.into_iter().chain(search.arrive_from(label, end.position)).min_by_key(|best| best.tally);
    }
    let best = best?;
    let (distance_m, duration_s) = figures(door_to_door(&start, best, &end, mode));
    let (geometry, sheltered_m) = trace(graph, &start, &search.path(best), &end);
    Some(Route { distance_m, duration_s, sheltered_m, geometry })
}

pub(crate) fn reach(network: &Network, from: Point, targets: &Targets, max_m: f64) -> Option<Vec<Reached>> {
    let (graph, mode) = (&network.graph, targets.mode);
    let start = network.snap_index.snap(graph, from, mode)?;
    let max_cm = ((max_m * 100.0).ceil() as u64).saturating_sub(start.gap_cm.into());
    let mut search = Search::new(network, mode, start.position, None, max_cm);

    let mut best = BTreeMap::<usize, Tally>::new();
    let mut offer = |target: usize, tally: Tally| {
        best.entry(target).and_modify(|best| *best = tally.min(*best)).or_insert(tally);
    };
    for (target, end) in
        vertices_beside(graph, start.position).into_iter().flat_map(|vertex| targets.beside(vertex))
    {
        let direct =
            search.arrive_directly(end.position).map(|arrival| door_to_door(&start, arrival, end, mode));
        if let Some(tally) = shortcut(graph, &start, end, mode).or(direct) {
            offer(target, tally);
        }
    }
    while let Some((index, label)) = search.settle(u64::MAX) {
        for (target, end) in targets.beside(label.vertex) {
            if let Some(arrival) = search.arrive_from(index, end.position) {
                offer(target, door_to_door(&start, arrival, end, mode));
            }
        }
    }
    let reached = best.into_iter().map(|(target, tally)| {
        let (distance_m, duration_s) = figures(tally);
        Reached { target, distance_m, duration_s }
    });
    Some(reached.filter(|reached| reached.distance_m <= max_m).collect())
}

fn vertices_beside(graph: &Graph, position: Position) -> [u32; 2] {
    match position {
        Position::Vertex(vertex) => [vertex; 2],
        Position::Along { edge, .. } => graph.edge(edge).ends,
    }
}

/// Neighbours on one street, nearer to each other than to it, go straight and not out and back.
fn shortcut(graph: &Graph, start: &Snap, end: &Snap, mode: Mode) -> Option<Tally> {
    let is_same_street = vertices_beside(graph, start.position) == vertices_beside(graph, end.position);
    let straight_cm = centimetres(start.asked, end.asked);
    (is_same_street && straight_cm <= start.gap_cm + end.gap_cm).then(|| off_street(straight_cm, mode))
}

fn door_to_door(start: &Snap, arrival: Arrival, end: &Snap, mode: Mode) -> Tally {
    arrival.tally + off_street(start.gap_cm + end.gap_cm, mode)
}

/// Between a door and the street, drivers and cyclists walk.
fn off_street(length_cm: u32, mode: Mode) -> Tally {
    let on_foot = if mode.is_pedestrian() { mode } else { Mode::Walk };
    let ticks = u64::from(length_cm) * u64::from(pace(on_foot.usual_kmh()));
    Tally { cost: ticks, ticks, length_cm: length_cm.into() }
}

/// Metres and seconds. Time is rounded up, so that a plan never counts on a second it lacks.
fn figures(tally: Tally) -> (f64, u32) {
    (
        tally.length_cm as f64 / 100.0,
        u32::try_from(tally.ticks.div_ceil(TICKS_PER_SECOND)).unwrap_or(u32::MAX),
    )
}

/// The line of a route, and how many metres of it are sheltered.
fn trace(graph: &Graph, start: &Snap, path: &[Arc], end: &Snap) -> (Vec<Point>, f64) {
    let mut line = vec![start.asked, start.on_street];
    let mut sheltered_cm = 0u64;
    for (index, &arc) in path.iter().enumerate() {
        let edge = graph.edge(arc.edge());
        let (mut from_cm, mut to_cm) =
            if arc.is_backward() { (edge.length_cm, 0) } else { (0, edge.length_cm) };
        if let (0, Position::Along { along_cm, .. }) = (index, start.position) {
            from_cm = along_cm;
        }
        if let (true, Position::Along { along_cm, .. }) = (index + 1 == path.len(), end.position) {
            to_cm = along_cm;
        }
        if edge.rules.sheltered {
            sheltered_cm += u64::from(from_cm.abs_diff(to_cm));
        }
        let (first, span) = (line.len(), from_cm.min(to_cm)..=from_cm.max(to_cm));
        let passed = graph.shape(arc.edge()).iter().filter(|point| span.contains(&point.along_cm));
        line.extend(passed.map(|point| point.coord.point()));
        if arc.is_backward() {
            line[first..].reverse();
        }
    }
    line.push(end.on_street);
    line.dedup();
    if line.len() == 1 || line.last() != Some(&end.asked) {
        line.push(end.asked);
    }
    (line, sheltered_cm as f64 / 100.0)
}
