//! Junctions and the stretches of street between them, shared by all modes.

use std::collections::HashMap;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::access::{WayRules, blocked_at};
use crate::coord::{Coord, centimetres};
use crate::extract::Extract;
use crate::mode::{Mode, ModeSet};

/// An edge in one direction: twice the edge's index, plus one when against the way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Arc(pub u32);

impl Arc {
    pub fn both(edge: u32) -> [Self; 2] {
        [Self(edge * 2), Self(edge * 2 + 1)]
    }

    pub fn edge(self) -> u32 {
        self.0 / 2
    }

    pub fn is_backward(self) -> bool {
        self.0 % 2 == 1
    }

    pub fn reversed(self) -> Self {
        Self(self.0 ^ 1)
    }
}

#[derive(Serialize, Deserialize)]
pub struct Vertex {
    pub coord: Coord,
    pub blocked: ModeSet,
    pub has_signals: bool,
}

#[derive(Serialize, Deserialize)]
pub struct Edge {
    pub ends: [u32; 2],
    pub length_cm: u32,
    pub rules: WayRules,
    shape: Range<u32>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct ShapePoint {
    pub coord: Coord,
    /// From the start of the edge.
    pub along_cm: u32,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Graph {
    pub vertices: Vec<Vertex>,
    pub edges: Vec<Edge>,
    shapes: Vec<ShapePoint>,
    /// Grouped by the vertex they leave; `first_arc` has each group's start, and then the end.
    arcs: Vec<Arc>,
    first_arc: Vec<u32>,
}

/// Where OpenStreetMap's nodes and ways went in the graph.
#[derive(Default)]
pub struct Origins {
    pub vertex_of_node: HashMap<i64, u32>,
    pub edges_of_way: HashMap<i64, Range<u32>>,
}

impl Graph {
    pub fn build(extract: &Extract) -> (Self, Origins) {
        let streets: Vec<_> = extract
            .ways
            .iter()
            .filter_map(|way| Some((way.id, WayRules::from_tags(&way.tags)?, extract.stretches(way))))
            .collect();
        let mut uses = HashMap::<i64, u32>::new();
        for (node, _) in streets.iter().flat_map(|street| &street.2).flatten() {
            *uses.entry(*node).or_default() += 1;
        }

        let (mut graph, mut origins) = (Self::default(), Origins::default());
        for (way, rules, stretches) in &streets {
            let first_edge = graph.edges.len() as u32;
            for stretch in stretches {
                let mut previous = None;
                for (index, &(node, coord)) in stretch.iter().enumerate() {
                    let tags = extract.node_tags(node);
                    let blocked = tags.map(blocked_at).unwrap_or_default();
                    let has_signals = tags.is_some_and(|tags| tags.is("highway", &["traffic_signals"]));
                    let is_end = index == 0 || index == stretch.len() - 1;
                    if !is_end && uses[&node] == 1 && blocked.is_empty() && !has_signals {
                        continue;
                    }
                    let vertex = *origins.vertex_of_node.entry(node).or_insert_with(|| {
                        graph.vertices.push(Vertex { coord, blocked, has_signals });
                        graph.vertices.len() as u32 - 1
                    });
                    if let Some((start, from)) = previous.replace((index, vertex)) {
                        graph.add_edge([from, vertex], *rules, &stretch[start..=index]);
                    }
                }
            }
            origins.edges_of_way.insert(*way, first_edge..graph.edges.len() as u32);
        }
        graph.index_arcs();
        (graph, origins)
    }

    fn add_edge(&mut self, ends: [u32; 2], rules: WayRules, nodes: &[(i64, Coord)]) {
        let start = self.shapes.len() as u32;
        let (mut along_cm, mut previous) = (0u32, nodes[0].1);
        for &(_, coord) in nodes {
            along_cm = along_cm.saturating_add(centimetres(previous.point(), coord.point()));
            self.shapes.push(ShapePoint { coord, along_cm });
            previous = coord;
        }
        self.edges.push(Edge { ends, length_cm: along_cm, rules, shape: start..self.shapes.len() as u32 });
    }

    fn index_arcs(&mut self) {
        let mut arcs: Vec<_> = (0..self.arc_count()).map(Arc).collect();
        arcs.sort_by_key(|&arc| self.tail(arc));
        self.first_arc = (0..=self.vertices.len() as u32)
            .map(|vertex| arcs.partition_point(|&arc| self.tail(arc) < vertex) as u32)
            .collect();
        self.arcs = arcs;
    }

    pub fn arc_count(&self) -> u32 {
        self.edges.len() as u32 * 2
    }

    pub fn edge(&self, edge: u32) -> &Edge {
        &self.edges[edge as usize]
    }

    pub fn vertex(&self, vertex: u32) -> &Vertex {
        &self.vertices[vertex as usize]
    }

    pub fn shape(&self, edge: u32) -> &[ShapePoint] {
        let range = &self.edge(edge).shape;
        &self.shapes[range.start as usize..range.end as usize]
    }

    pub fn all_coords(&self) -> Vec<Coord> {
        self.shapes.iter().map(|point| point.coord).collect()
    }

    pub fn tail(&self, arc: Arc) -> u32 {
        self.edge(arc.edge()).ends[usize::from(arc.is_backward())]
    }

    pub fn head(&self, arc: Arc) -> u32 {
        self.tail(arc.reversed())
    }

    pub fn arcs_from(&self, vertex: u32) -> &[Arc] {
        &self.arcs[self.first_arc[vertex as usize] as usize..self.first_arc[vertex as usize + 1] as usize]
    }

    /// Milliseconds per metre, or `None` where the mode may not go.
    pub fn pace(&self, arc: Arc, mode: Mode) -> Option<u16> {
        let pace = self.edge(arc.edge()).rules.pace[mode as usize][usize::from(arc.is_backward())];
        (pace > 0).then_some(pace)
    }
}
