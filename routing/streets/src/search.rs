//! Best-first search from a snapped point: A* when it has a goal, Dijkstra when it has none.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Add;

use crate::graph::{Arc, Graph};
use crate::landmarks::Costs;
use crate::mode::Mode;
use crate::network::Network;
use crate::snap::Position;
use crate::turns::Turns;

/// A tick is a centimetre at one millisecond per metre. Sums of them are exact, so a walk takes
/// the same time whichever end it is searched from.
pub const TICKS_PER_SECOND: u64 = 100_000;
const SIGNALS_TICKS: u64 = 8 * TICKS_PER_SECOND;
const MOTOR_U_TURN_TICKS: u64 = 30 * TICKS_PER_SECOND;
const BIKE_U_TURN_TICKS: u64 = 10 * TICKS_PER_SECOND;
/// How much longer a street closed to through traffic seems when choosing a route.
const NO_THROUGH_FACTOR: u64 = 10;

/// Ordered by `cost`, which is the time plus penalties that only steer the choice.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Tally {
    pub cost: u64,
    pub ticks: u64,
    pub length_cm: u64,
}

impl Add for Tally {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            cost: self.cost + other.cost,
            ticks: self.ticks + other.ticks,
            length_cm: self.length_cm + other.length_cm,
        }
    }
}

/// One way of having come to a vertex.
#[derive(Clone, Copy)]
pub struct Label {
    pub tally: Tally,
    pub vertex: u32,
    /// `None` at a start on a junction.
    state: Option<u32>,
    parent: Option<u32>,
}

/// One way of having come to a target.
#[derive(Clone, Copy)]
pub struct Arrival {
    pub tally: Tally,
    /// The last vertex passed, if any.
    label: Option<u32>,
    /// The arc that the target lies on, unless it is a vertex.
    last_arc: Option<Arc>,
}

pub struct Search<'a> {
    graph: &'a Graph,
    turns: &'a Turns,
    corner_costs: &'a [Costs],
    mode: Mode,
    start: Position,
    goal: Option<Costs>,
    max_cm: u64,
    labels: Vec<Label>,
    /// For each slot, one more than the index of its best label, so that zeroed memory means none.
    best: Vec<u32>,
    queue: BinaryHeap<Reverse<(u64, u32)>>,
}

impl<'a> Search<'a> {
    /// A goal is given as the vertices through which it is reached.
    pub fn new(
        network: &'a Network,
        mode: Mode,
        start: Position,
        goal: Option<[u32; 2]>,
        max_cm: u64,
    ) -> Self {
        let (graph, turns, corner_costs) = (&network.graph, network.turns(mode), network.corner_costs(mode));
        let slots = if mode.is_pedestrian() { graph.vertices.len() } else { turns.state_count() + 1 };
        let mut search = Self {
            graph,
            turns,
            corner_costs,
            mode,
            start,
            goal: goal.map(|[one, other]| corner_costs[one as usize].or(&corner_costs[other as usize])),
            max_cm,
            labels: Vec::new(),
            best: vec![0; slots],
            queue: BinaryHeap::new(),
        };
        match start {
            Position::Vertex(vertex) => {
                search.offer(Label { tally: Tally::default(), vertex, state: None, parent: None });
            }
            Position::Along { edge, along_cm } => {
                for arc in Arc::both(edge) {
                    if let Some(tally) = search.travel(arc, search.distance_into(arc.reversed(), along_cm)) {
                        search.offer(Label {
                            tally,
                            vertex: graph.head(arc),
                            state: Some(arc.0),
                            parent: None,
                        });
                    }
                }
            }
        }
        search
    }

    /// Settles the next label, unless nothing left could cost less than `bound` at the goal.
    pub fn settle(&mut self, bound: u64) -> Option<(u32, Label)> {
        loop {
            let Reverse((least_cost, index)) = self.queue.pop()?;
            if least_cost >= bound {
                return None;
            }
            let label = self.labels[index as usize];
            if self.best[self.slot(&label)] != index + 1 {
                continue;
            }
            for &arc in self.graph.arcs_from(label.vertex) {
                if let Some((state, tally)) = self.go_on(&label, arc, self.graph.edge(arc.edge()).length_cm) {
                    self.offer(Label {
                        tally,
                        vertex: self.graph.head(arc),
                        state: Some(state),
                        parent: Some(index),
                    });
                }
            }
            return Some((index, label));
        }
    }

    /// Reaches a target without passing a vertex, which needs it to share the start's edge.
    pub fn arrive_directly(&self, target: Position) -> Option<Arrival> {
        match (self.start, target) {
            (Position::Along { edge, along_cm: from }, Position::Along { edge: other, along_cm: to })
                if edge == other =>
            {
                let arc = Arc::both(edge)[usize::from(to < from)];
                let tally = if from == to { Tally::default() } else { self.travel(arc, from.abs_diff(to))? };
                Some(Arrival { tally, label: None, last_arc: Some(arc) })
            }
            _ => None,
        }
    }

    /// Reaches a target that is at or beside a settled label.
    pub fn arrive_from(&self, index: u32, target: Position) -> Option<Arrival> {
        let label = &self.labels[index as usize];
        match target {
            Position::Vertex(vertex) => (vertex == label.vertex).then_some(Arrival {
                tally: label.tally,
                label: Some(index),
                last_arc: None,
            }),
            Position::Along { edge, along_cm } => Arc::both(edge)
                .into_iter()
                .filter(|&arc| self.graph.tail(arc) == label.vertex)
                .filter_map(|arc| {
                    let (_, tally) = self.go_on(label, arc, self.distance_into(arc, along_cm))?;
                    Some(Arrival { tally, label: Some(index), last_arc: Some(arc) })
                })
                .min_by_key(|arrival| arrival.tally),
        }
    }

    /// The arcs travelled, of which the first and last may be travelled only in part.
    pub fn path(&self, arrival: Arrival) -> Vec<Arc> {
        let label = |index: Option<u32>| index.map(|index| self.labels[index as usize]);
        let labels = std::iter::successors(label(arrival.label), |child| label(child.parent));
        let passed = labels.filter_map(|label| Some(self.turns.last_arc(label.state?)));
        let mut arcs: Vec<_> = arrival.last_arc.into_iter().chain(passed).collect();
        arcs.reverse();
        arcs
    }

    /// How a pedestrian came to a vertex never matters, so they need one label there, not one per state.
    fn slot(&self, label: &Label) -> usize {
        if self.mode.is_pedestrian() {
            label.vertex as usize
        } else {
            label.state.map_or(0, |state| state as usize + 1)
        }
    }

    fn offer(&mut self, label: Label) {
        let slot = self.slot(&label);
        let rival = self.best[slot].checked_sub(1).map(|index| self.labels[index as usize].tally);
        if label.tally.length_cm > self.max_cm || rival.is_some_and(|rival| rival <= label.tally) {
            return;
        }
        let least_cost = label.tally.cost + self.least_cost_to_goal(label.vertex);
        self.queue.push(Reverse((least_cost, self.labels.len() as u32)));
        self.labels.push(label);
        self.best[slot] = self.labels.len() as u32;
    }

    fn least_cost_to_goal(&self, vertex: u32) -> u64 {
        self.goal.as_ref().map_or(0, |goal| self.corner_costs[vertex as usize].least_to(goal))
    }

    fn go_on(&self, label: &Label, arc: Arc, length_cm: u32) -> Option<(u32, Tally)> {
        let tally = label.tally + self.travel(arc, length_cm)?;
        let Some(state) = label.state else { return Some((arc.0, tally)) };
        let next_state = self.turns.follow(self.graph, state, arc)?;
        let mut ticks = signals_ticks(self.graph, self.mode, label.vertex);
        if !self.mode.is_pedestrian() && arc == self.turns.last_arc(state).reversed() {
            ticks += if self.mode.is_motor() { MOTOR_U_TURN_TICKS } else { BIKE_U_TURN_TICKS };
        }
        Some((next_state, tally + Tally { cost: ticks, ticks, length_cm: 0 }))
    }

    fn travel(&self, arc: Arc, length_cm: u32) -> Option<Tally> {
        travel(self.graph, self.mode, arc, length_cm)
    }

    /// From the arc's tail to a point on its edge.
    fn distance_into(&self, arc: Arc, along_cm: u32) -> u32 {
        if arc.is_backward() {
            self.graph.edge(arc.edge()).length_cm.saturating_sub(along_cm)
        } else {
            along_cm
        }
    }
}

/// `None` where the mode may not go.
pub fn travel(graph: &Graph, mode: Mode, arc: Arc, length_cm: u32) -> Option<Tally> {
    let ticks = u64::from(length_cm) * u64::from(graph.pace(arc, mode)?);
    let is_no_through = graph.edge(arc.edge()).rules.no_through.contains(mode);
    let cost = if is_no_through { ticks * NO_THROUGH_FACTOR } else { ticks };
    Some(Tally { cost, ticks, length_cm: length_cm.into() })
}

pub fn signals_ticks(graph: &Graph, mode: Mode, vertex: u32) -> u64 {
    if !mode.is_pedestrian() && graph.vertex(vertex).has_signals { SIGNALS_TICKS } else { 0 }
}
