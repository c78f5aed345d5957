//! Which arc may follow which, for one mode.
//!
//! A restriction through a way depends on more than the last arc, so a traveller has a *state*: the
//! longest start of a forbidden sequence they have just travelled, as in Aho-Corasick matching.
//! Nearly always that is the last arc alone, and the state's number is the arc's.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::graph::{Arc, Graph};
use crate::mode::Mode;

#[derive(Serialize, Deserialize)]
pub struct Turns {
    mode: Mode,
    arc_count: u32,
    /// The last arc of each state that is longer than one arc.
    long_states: Vec<Arc>,
    has_exceptions: Vec<bool>,
    /// Moves that are forbidden, or that lead to a long state.
    exceptions: BTreeMap<(u32, Arc), Option<u32>>,
}

impl Turns {
    pub fn build(graph: &Graph, mode: Mode, forbidden: &[Vec<Arc>]) -> Self {
        let arc_count = graph.arc_count();
        let mut long_states = Vec::new();
        let mut states = BTreeMap::<&[Arc], u32>::new();
        for sequence in forbidden {
            states.insert(&sequence[..1], sequence[0].0);
            for length in 2..sequence.len() {
                states.entry(&sequence[..length]).or_insert_with(|| {
                    long_states.push(sequence[length - 1]);
                    arc_count + long_states.len() as u32 - 1
                });
            }
        }

        let forbidden: BTreeSet<&[Arc]> = forbidden.iter().map(Vec::as_slice).collect();
        let mut has_exceptions = vec![false; arc_count as usize + long_states.len()];
        let mut exceptions = BTreeMap::new();
        for (&travelled, &state) in &states {
            has_exceptions[state as usize] = true;
            for &next in graph.arcs_from(graph.head(travelled[travelled.len() - 1])) {
                let path = [travelled, &[next]].concat();
                let mut endings = (0..travelled.len()).map(|start| &path[start..]);
                if endings.clone().any(|ending| forbidden.contains(ending)) {
                    exceptions.insert((state, next), None);
                } else if let Some(&long_state) = endings.find_map(|ending| states.get(ending)) {
                    exceptions.insert((state, next), Some(long_state));
                }
            }
        }
        Self { mode, arc_count, long_states, has_exceptions, exceptions }
    }

    pub fn state_count(&self) -> usize {
        self.has_exceptions.len()
    }

    pub fn last_arc(&self, state: u32) -> Arc {
        state.checked_sub(self.arc_count).map_or(Arc(state), |index| self.long_states[index as usize])
    }

    /// The state after going on to `next`, if its street, any barrier and the restrictions allow that.
    pub fn follow(&self, graph: &Graph, state: u32, next: Arc) -> Option<u32> {
        graph.pace(next, self.mode)?;
        if graph.vertex(graph.tail(next)).blocked.contains(self.mode)
            && next != self.last_arc(state).reversed()
        {
            return None;
        }
        if self.has_exceptions[state as usize]
            && let Some(&exception) = self.exceptions.get(&(state, next))
        {
            return exception;
        }
        Some(next.0)
    }
}
