use serde::{Deserialize, Serialize};

use crate::components::mainland_edges;
use crate::extract::{Extract, LoadError};
use crate::graph::{Arc, Graph};
use crate::mode::{Mode, ModeSet};
use crate::restrictions::forbidden_sequences;
use crate::snap::SnapIndex;
use crate::turns::Turns;

/// Turns at a junction grow with the square of this; no real one comes near it.
const MAX_STREETS_AT_JUNCTION: usize = 256;

/// The graph, with what each mode needs to search it.
#[derive(Serialize, Deserialize)]
pub struct Network {
    pub graph: Graph,
    pub snap_index: SnapIndex,
    pub profiles: Vec<Profile>,
    /// The narrowest that a degree of longitude gets here, so flat distances are never too long.
    pub least_lon_scale: f64,
}

#[derive(Serialize, Deserialize)]
pub struct Profile {
    pub turns: Turns,
    pub fastest_pace: u16,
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
        let profiles = Mode::ALL.map(|mode| {
            let relations = extract.relations.iter();
            let forbidden: Vec<_> = relations
                .flat_map(|relation| forbidden_sequences(relation, mode, &graph, &origins))
                .collect();
            let turns = Turns::build(&graph, mode, &forbidden);
            for edge in mainland_edges(&graph, &turns, mode) {
                on_mainland[edge as usize].insert(mode);
            }
            let paces = (0..graph.arc_count()).filter_map(|arc| graph.pace(Arc(arc), mode));
            Profile { turns, fastest_pace: paces.min().unwrap_or_default() }
        });
        let least_lon_scale =
            graph.vertices.iter().map(|vertex| vertex.coord.lon_scale()).fold(1.0, f64::min);
        let snap_index = SnapIndex::build(&graph, on_mainland);
        Ok(Self { graph, snap_index, profiles: profiles.into(), least_lon_scale })
    }
}
