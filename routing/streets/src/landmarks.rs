//! Lower bounds on the cost to a goal, from the costs to and from a few far corners of the map (Goldberg and
//! Harrelson, 2005). They know of rivers, one-ways and slow streets, which the straight line does not.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};

use crate::graph::{Arc, Graph};
use crate::mode::Mode;
use crate::search::{signals_ticks, travel};

const CORNERS: usize = 8;
/// Costs are kept in milliseconds, rounded down for each arc, so that they fit in half the memory.
const TICKS_PER_UNIT: u64 = 100;
const UNREACHABLE: u32 = u32::MAX;

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Costs {
    from_corner: [u32; CORNERS],
    to_corner: [u32; CORNERS],
}

impl Costs {
    /// By the triangle inequality.
    pub fn least_to(&self, goal: &Self) -> u64 {
        let by_corner = |corner: usize| {
            let behind = goal.from_corner[corner].saturating_sub(self.from_corner[corner]);
            behind.max(self.to_corner[corner].saturating_sub(goal.to_corner[corner]))
        };
        u64::from((0..CORNERS).map(by_corner).fold(0, u32::max)) * TICKS_PER_UNIT
    }

    /// For a goal that is reached through either vertex.
    pub fn or(&self, other: &Self) -> Self {
        Self {
            from_corner: std::array::from_fn(|corner| {
                self.from_corner[corner].min(other.from_corner[corner])
            }),
            to_corner: std::array::from_fn(|corner| self.to_corner[corner].max(other.to_corner[corner])),
        }
    }
}

/// By vertex, for whichever of `modes` is cheapest on each arc, and as if every turn were allowed. The corners are
/// chosen among `mainland`.
pub fn measure(graph: &Graph, modes: &[Mode], mainland: &[u32]) -> Vec<Costs> {
    let cost = |arc: Arc| {
        let by = |&mode: &Mode| {
            let tally = travel(graph, mode, arc, graph.edge(arc.edge()).length_cm)?;
            u32::try_from((tally.cost + signals_ticks(graph, mode, graph.tail(arc))) / TICKS_PER_UNIT).ok()
        };
        modes.iter().filter_map(by).min().unwrap_or(UNREACHABLE)
    };
    let arc_costs = Vec::from_iter((0..graph.arc_count()).map(Arc).map(cost));
    let nowhere = Costs { from_corner: [UNREACHABLE; CORNERS], to_corner: [UNREACHABLE; CORNERS] };
    let mut costs = vec![nowhere; graph.vertices.len()];
    for corner in 0..CORNERS {
        let Some(vertex) = furthest(graph, mainland, TAU * corner as f64 / CORNERS as f64) else { break };
        let from = spread(graph, vertex, |arc| arc_costs[arc.0 as usize]);
        let to = spread(graph, vertex, |arc| arc_costs[arc.reversed().0 as usize]);
        for (costs, (from, to)) in costs.iter_mut().zip(from.into_iter().zip(to)) {
            (costs.from_corner[corner], costs.to_corner[corner]) = (from, to);
        }
    }
    costs
}

fn furthest(graph: &Graph, vertices: &[u32], angle: f64) -> Option<u32> {
    let (origin, (sine, cosine)) = (graph.vertex(*vertices.first()?).coord, angle.sin_cos());
    let lon_scale = origin.lon_scale();
    vertices.iter().copied().max_by_key(|&vertex| {
        let [east, north] = graph.vertex(vertex).coord.metres_from(origin, lon_scale);
        (east * cosine + north * sine) as i64
    })
}

fn spread(graph: &Graph, start: u32, cost: impl Fn(Arc) -> u32) -> Vec<u32> {
    let mut best = vec![UNREACHABLE; graph.vertices.len()];
    best[start as usize] = 0;
    let mut queue = BinaryHeap::from([Reverse((0, start))]);
    while let Some(Reverse((so_far, vertex))) = queue.pop() {
        if so_far > best[vertex as usize] {
            continue;
        }
        for &arc in graph.arcs_from(vertex) {
            let (next, total) = (graph.head(arc), so_far.saturating_add(cost(arc)));
            if total < best[next as usize] {
                best[next as usize] = total;
                queue.push(Reverse((total, next)));
            }
        }
    }
    best
}
