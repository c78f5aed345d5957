//! Turns restriction relations into sequences of arcs that may not be travelled.

use osmpbf::RelMemberType;

use crate::extract::{Relation, Tags};
use crate::graph::{Arc, Graph, Origins};
use crate::mode::Mode;

/// Real restrictions are far smaller; these keep a broken one cheap.
const MAX_MEMBERS: usize = 32;
const MAX_VIA_ARCS: usize = 64;

pub fn forbidden_sequences(
    relation: &Relation,
    mode: Mode,
    graph: &Graph,
    origins: &Origins,
) -> Vec<Vec<Arc>> {
    let Some(kind) = kind_for(&relation.tags, mode).filter(|_| relation.members.len() <= MAX_MEMBERS) else {
        return Vec::new();
    };
    let leaving = |vertex: u32, role: &str| -> Vec<Arc> {
        let ways = relation.members(RelMemberType::Way, role);
        let edges: Vec<_> = ways.iter().filter_map(|way| origins.edges_of_way.get(way)).collect();
        let arcs = graph.arcs_from(vertex).iter().copied();
        arcs.filter(|arc| edges.iter().any(|edges| edges.contains(&arc.edge()))).collect()
    };
    let has_one_way =
        relation.members(RelMemberType::Way, "from") == relation.members(RelMemberType::Way, "to");

    let mut forbidden = Vec::new();
    for (entry, via) in via_paths(relation, graph, origins) {
        let exit = via.last().map_or(entry, |&arc| graph.head(arc));
        for from in leaving(entry, "from").into_iter().map(Arc::reversed) {
            let mut exits = leaving(exit, "to");
            if has_one_way && via.is_empty() {
                exits.retain(|&to| (to == from.reversed()) == kind.ends_with("u_turn"));
            }
            let path = [&[from], &via[..]].concat();
            if kind.starts_with("no_") {
                forbidden.extend(exits.iter().map(|&to| [&path[..], &[to]].concat()));
            } else if exits.iter().any(|&to| graph.pace(to, mode).is_some()) {
                // Every way of straying from the one permitted path is forbidden.
                for length in 1..=path.len() {
                    let permitted = path.get(length..=length).unwrap_or(&exits);
                    let onward = graph.arcs_from(graph.head(path[length - 1])).iter();
                    let strays = onward.filter(|arc| !permitted.contains(arc));
                    forbidden.extend(strays.map(|&arc| [&path[..length], &[arc]].concat()));
                }
            }
        }
    }
    forbidden
}

/// Such as `no_left_turn`, if the relation binds this mode at all hours.
fn kind_for(tags: &Tags, mode: Mode) -> Option<&str> {
    let keys = mode.access_keys();
    let is_excepted =
        tags.get("except").is_some_and(|list| list.split(';').any(|key| keys.contains(&key.trim())));
    let is_for_others =
        tags.get("type")?.strip_prefix("restriction:").is_some_and(|vehicle| !keys.contains(&vehicle));
    if mode.is_pedestrian() || is_excepted || is_for_others {
        return None;
    }
    let kind = keys.iter().find_map(|key| tags.get_joined("restriction", key)).or(tags.get("restriction"))?;
    ((kind.starts_with("no_") || kind.starts_with("only_")) && !kind.ends_with("_on_red")).then_some(kind)
}

/// Each way of passing the via members: the vertex it starts at, and its arcs.
fn via_paths(relation: &Relation, graph: &Graph, origins: &Origins) -> Vec<(u32, Vec<Arc>)> {
    if let [node] = relation.members(RelMemberType::Node, "via")[..] {
        return origins.vertex_of_node.get(&node).map(|&vertex| (vertex, Vec::new())).into_iter().collect();
    }
    // Each via way in both directions, side by side.
    let mut runs: Vec<Vec<Arc>> = Vec::new();
    for way in relation.members(RelMemberType::Way, "via") {
        let edges = origins.edges_of_way.get(&way).filter(|edges| (1..=MAX_VIA_ARCS).contains(&edges.len()));
        let Some(edges) = edges else { return Vec::new() };
        runs.push(edges.clone().map(|edge| Arc::both(edge)[0]).collect());
        runs.push(edges.clone().rev().map(|edge| Arc::both(edge)[1]).collect());
    }
    let chain_from = |first: usize| {
        let (mut path, mut used) = (runs[first].clone(), vec![first / 2]);
        while used.len() < runs.len() / 2 {
            let end = graph.head(*path.last()?);
            let next =
                (0..runs.len()).find(|&run| !used.contains(&(run / 2)) && graph.tail(runs[run][0]) == end)?;
            path.extend(&runs[next]);
            used.push(next / 2);
        }
        let is_unbroken = path.windows(2).all(|pair| graph.head(pair[0]) == graph.tail(pair[1]));
        (is_unbroken && path.len() <= MAX_VIA_ARCS).then(|| (graph.tail(path[0]), path))
    };
    (0..runs.len()).filter_map(chain_from).collect()
}
