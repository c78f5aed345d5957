//! Finds the part of the network in which a mode can get from anywhere to anywhere.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::graph::Graph;
use crate::mode::Mode;
use crate::turns::Turns;

/// The edges of the longest strongly connected component. It is taken over turn states, so a street
/// that barriers, one-ways or restrictions make a trap is left out as an island is.
pub fn mainland_edges(graph: &Graph, turns: &Turns, mode: Mode) -> Vec<u32> {
    let mut moves = DiGraph::<(), ()>::default();
    for _ in 0..turns.state_count() {
        moves.add_node(());
    }
    for state in 0..turns.state_count() as u32 {
        let arc = turns.last_arc(state);
        if graph.pace(arc, mode).is_some() {
            for &next in graph.arcs_from(graph.head(arc)) {
                if let Some(next_state) = turns.follow(graph, state, next) {
                    moves.add_edge(state.into(), next_state.into(), ());
                }
            }
        }
    }
    let edge_of = |state: &NodeIndex| turns.last_arc(state.index() as u32).edge();
    let length_cm = |states: &Vec<NodeIndex>| {
        states.iter().map(|state| u64::from(graph.edge(edge_of(state)).length_cm)).sum::<u64>()
    };
    let components = kosaraju_scc(&moves).into_iter();
    let cycles = components.filter(|states| states.len() > 1 || moves.contains_edge(states[0], states[0]));
    cycles.max_by_key(length_cm).iter().flatten().map(edge_of).collect()
}
