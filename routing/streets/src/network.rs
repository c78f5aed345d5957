use serde::{Deserialize, Serialize};

use crate::components::mainland_edges;
use crate::extract::{Extract, LoadError};
use crate::graph::Graph;
use crate::landmarks::{self, Costs};
use crate::mode::{Mode, ModeSet};
use crate::restrictions::forbidden_sequences;
use crate::snap::SnapIndex;
use crate::turns::Turns;

/// Turns at a junction grow with the square of this; no real one comes near it.
const MAX_STREETS_AT_JUNCTION: usize = 256;
/// Modes that are alike enough to share their lower bounds.
const KIN: [&[Mode]; 3] =
    [&[Mode::Walk, Mode::Wheelchair], &[Mode::Bike], &[Mode::Car, Mode::Motorbike, Mode::Taxi]];

/// The graph, with what each mode needs to search it.
#[derive(Serialize, Deserialize)]
pub struct Network {
    pub graph: Graph,
    pub snap_index: SnapIndex,
    /// By mode.
    turns: Vec<Turns>,
    /// By kin, then by vertex.
    corner_costs: Vec<Vec<Costs>>,
}

impl Network {
    pub fn build(extract: &Extract) -> Result<Self, LoadError> {
        let (graph, origins) = Graph::build(extract);
        if graph.edges.is_empty() {
            return Err(LoadError::NoStreets);
        }
        if (0..graph.vertices.len() as u32)
            .any(|vertex| graph.arcs_from(vertex).len() > MAX_STREETS_AT_JUNCTION)
        {
            return Err(LoadError::Damaged(format!(
                "over {MAX_STREETS_AT_JUNCTION} streets meet at one node"
            )));
        }
        let mut on_mainland = vec![ModeSet::default(); graph.edges.len()];
        let turns = Mode::ALL.map(|mode| {
            let relations = extract.relations.iter();
            let forbidden: Vec<_> = relations
                .flat_map(|relation| forbidden_sequences(relation, mode, &graph, &origins))
                .collect();
            let turns = Turns::build(&graph, mode, &forbidden);
            for edge in mainland_edges(&graph, &turns, mode) {
                on_mainland[edge as usize].insert(mode);
            }
            turns
        });
        let corner_costs = KIN.map(|modes| {
            let edges = graph.edges.iter().zip(&on_mainland).filter(|(_, usable)| usable.contains(modes[0]));
            landmarks::measure(&graph, modes, &Vec::from_iter(edges.map(|(edge, _)| edge.ends[0])))
        });
        let snap_index = SnapIndex::build(&graph, on_mainland);
        Ok(Self { graph, snap_index, turns: turns.into(), corner_costs: corner_costs.into() })
    }

    pub fn turns(&self, mode: Mode) -> &Turns {
        &self.turns[mode as usize]
    }

    pub fn corner_costs(&self, mode: Mode) -> &[Costs] {
        &self.corner_costs[KIN.iter().take_while(|modes| !modes.contains(&mode)).count()]
    }
}
