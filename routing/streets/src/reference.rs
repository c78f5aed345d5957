//! Checks snapping and search on real cities against the plainest code that could do the job: no
//! spatial index, no heuristic, and restrictions matched against the arcs travelled.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, HashSet};
use std::path::Path;

use waymeet_domain::Point;

use crate::components::mainland_edges;
use crate::coord::Coord;
use crate::extract::Extract;
use crate::graph::{Arc, Graph};
use crate::mode::Mode;
use crate::network::Network;
use crate::restrictions::forbidden_sequences;
use crate::route;
use crate::search::TICKS_PER_SECOND;

/// The ticks that the cheapest route to each vertex takes.
fn dijkstra(graph: &Graph, forbidden: &HashSet<Vec<Arc>>, mode: Mode, start: u32) -> HashMap<u32, u64> {
    let openings: HashSet<_> =
        forbidden.iter().flat_map(|arcs| (1..arcs.len()).map(|end| &arcs[..end])).collect();
    let mut queue = BinaryHeap::from([Reverse((0, 0, start, Vec::<Arc>::new()))]);
    let (mut seen, mut ticks_to) = (HashSet::new(), HashMap::new());
    while let Some(Reverse((cost, ticks, vertex, recent))) = queue.pop() {
        if !seen.insert(recent.clone()) {
            continue;
        }
        ticks_to.entry(vertex).or_insert(ticks);
        for &arc in graph.arcs_from(vertex) {
            let Some(pace) = graph.pace(arc, mode) else { continue };
            let is_u_turn = recent.last() == Some(&arc.reversed());
            let mut path = [&recent[..], &[arc]].concat();
            if (graph.vertex(vertex).blocked.contains(mode) && !is_u_turn)
                || (0..path.len()).any(|first| forbidden.contains(&path[first..]))
            {
                continue;
            }
            while path.len() > 1 && !openings.contains(&path[..]) {
                path.remove(0);
            }
            let edge = graph.edge(arc.edge());
            let moving = u64::from(edge.length_cm) * u64::from(pace);
            let mut waiting = 0;
            if !mode.is_pedestrian() && !recent.is_empty() {
                let u_turn_s = if mode == Mode::Bike { 10 } else { 30 };
                waiting = TICKS_PER_SECOND
                    * (8 * u64::from(graph.vertex(vertex).has_signals) + u_turn_s * u64::from(is_u_turn));
            }
            let factor = if edge.rules.no_through.contains(mode) { 10 } else { 1 };
            queue.push(Reverse((
                cost + moving * factor + waiting,
                ticks + moving + waiting,
                graph.head(arc),
                path,
            )));
        }
    }
    ticks_to
}

fn metres_to_nearest(graph: &Graph, edges: &[u32], point: Point) -> f64 {
    let origin = Coord::nearest(point);
    let segments = edges.iter().flat_map(|&edge| graph.shape(edge).windows(2));
    let distances = segments.map(|pair| {
        let [[x, y], [end_x, end_y]] =
            [0, 1].map(|end| pair[end].coord.metres_from(origin, origin.lon_scale()));
        let (run_x, run_y) = (end_x - x, end_y - y);
        let share = (-(x * run_x + y * run_y) / (run_x * run_x + run_y * run_y)).clamp(0.0, 1.0);
        (x + share * run_x).hypot(y + share * run_y)
    });
    distances.fold(f64::INFINITY, f64::min)
}

#[test]
fn routes_and_snaps_equal_brute_force_on_real_cities() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data/cities");
    if !folder.exists() {
        return eprintln!("skipped: no city extracts in ../shared/data");
    }
    let mut random = fastrand::Rng::with_seed(3);
    for city in ["newport", "portland", "porto-alegre", "sao-paulo"] {
        let extract = Extract::read(&folder.join(format!("{city}/{city}.osm.pbf")), &mut |_| {}).unwrap();
        let (network, (graph, origins)) = (Network::build(&extract).unwrap(), Graph::build(&extract));
        for mode in Mode::ALL {
            let sequences = |relation| forbidden_sequences(relation, mode, &graph, &origins);
            let forbidden: HashSet<_> = extract.relations.iter().flat_map(sequences).collect();
            assert!(!mode.is_motor() || city != "portland" || forbidden.len() > 300, "{}", forbidden.len());

            let mainland = mainland_edges(&graph, network.turns(mode), mode);
            let ends =
                std::iter::repeat_with(|| graph.edge(mainland[random.usize(..mainland.len())]).ends[0]);
            let vertices: Vec<_> =
                ends.filter(|&end| !graph.vertex(end).blocked.contains(mode)).take(60).collect();
            let point = |vertex| graph.vertex(vertex).coord.point();
            let from = vertices[0];
            let ticks_to = dijkstra(&graph, &forbidden, mode, from);
            for &to in &vertices {
                let route = route::between(&network, point(from), point(to), mode).unwrap();
                let expected = ticks_to[&to].div_ceil(TICKS_PER_SECOND);
                assert_eq!(u64::from(route.duration_s), expected, "{city} {mode:?} {from} to {to}");
            }
            for door in vertices[..5].iter().map(|&vertex| point(vertex).offset(40.0, 70.0)) {
                let gap_m = f64::from(network.snap_index.snap(&graph, door, mode).unwrap().gap_cm) / 100.0;
                assert!((gap_m - metres_to_nearest(&graph, &mainland, door)).abs() < 0.2, "{city} {door:?}");
            }
        }
    }
}
