//! Closed ways and multipolygon relations as rings of coordinates.

use std::collections::HashMap;

use osmpbf::RelMemberType;

use crate::coord::Coord;
use crate::extract::{Extract, Tags};

/// Rings do not repeat their first point.
pub struct Area<'a> {
    /// The kind of element, and its number.
    pub id: (&'static str, i64),
    pub tags: &'a Tags,
    pub outers: Vec<Vec<Coord>>,
    pub inners: Vec<Vec<Coord>>,
}

/// Everything closed; its tags decide whether it is a surface. A ring that lacks some nodes is drawn
/// through the rest, and one that lacks a whole way is left out.
pub fn areas(extract: &Extract) -> impl Iterator<Item = Area<'_>> {
    let ways = extract.ways.iter().filter(|way| !way.tags.is_empty() && !way.tags.is("area", &["no"]));
    let simple = ways.filter_map(|way| {
        Some(Area {
            id: ("way", way.id),
            tags: &way.tags,
            outers: vec![ring(extract, &way.nodes)?],
            inners: Vec::new(),
        })
    });
    let multipolygons =
        extract.relations.iter().filter(|relation| relation.tags.is("type", &["multipolygon"]));
    let assembled = multipolygons.map(|relation| {
        let rings = |roles: &[&str]| {
            let mut ids: Vec<_> =
                roles.iter().flat_map(|role| relation.members(RelMemberType::Way, role)).collect();
            ids.sort_unstable();
            ids.dedup();
            let ways: Vec<_> = ids.iter().filter_map(|&id| Some(&extract.way(id)?.nodes[..])).collect();
            join(&ways).iter().filter_map(|chain| ring(extract, chain)).collect()
        };
        Area {
            id: ("relation", relation.id),
            tags: &relation.tags,
            outers: rings(&["outer", ""]),
            inners: rings(&["inner"]),
        }
    });
    simple.chain(assembled.filter(|area| !area.outers.is_empty()))
}

fn ring(extract: &Extract, nodes: &[i64]) -> Option<Vec<Coord>> {
    let (first, rest) = nodes.split_first()?;
    if rest.last() != Some(first) {
        return None;
    }
    let coords: Vec<_> = rest.iter().filter_map(|&node| extract.coord(node)).collect();
    (coords.len() >= 3).then_some(coords)
}

/// Joins ways end to end, turning them as needed. A chain keeps the direction of its first way.
pub fn join(ways: &[&[i64]]) -> Vec<Vec<i64>> {
    let mut is_used: Vec<_> = ways.iter().map(|way| way.len() < 2).collect();
    let mut ending_at = HashMap::<i64, Vec<usize>>::new();
    for (index, way) in ways.iter().enumerate().filter(|(index, _)| !is_used[*index]) {
        for end in [way[0], way[way.len() - 1]] {
            ending_at.entry(end).or_default().push(index);
        }
    }
    let mut chains = Vec::new();
    for first in 0..ways.len() {
        if std::mem::replace(&mut is_used[first], true) {
            continue;
        }
        let mut chain = ways[first].to_vec();
        for _each_end in 0..2 {
            while let Some(&end) = chain.last().filter(|&&end| end != chain[0])
                && let Some(next) = ending_at.get_mut(&end).and_then(Vec::pop)
            {
                if std::mem::replace(&mut is_used[next], true) {
                    continue;
                }
                if ways[next][0] == end {
                    chain.extend(&ways[next][1..]);
                } else {
                    chain.extend(ways[next].iter().rev().skip(1));
                }
            }
            chain.reverse();
        }
        chains.push(chain);
    }
    chains
}

impl Area<'_> {
    /// A point inside the largest ring and outside its holes: the middle of the widest stretch
    /// along the parallel halfway up.
    pub fn label_point(&self) -> Option<Coord> {
        let span = |ring: &[Coord]| {
            let lats = ring.iter().map(|coord| i64::from(coord.lat));
            (lats.clone().min().unwrap_or(0), lats.max().unwrap_or(0))
        };
        let outer = self.outers.iter().max_by_key(|ring| span(ring).1 - span(ring).0)?;
        let lat = i64::midpoint(span(outer).0, span(outer).1) as i32;
        let mut crossings = Vec::new();
        for ring in self.outers.iter().chain(&self.inners) {
            for (from, to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
                if (from.lat > lat) != (to.lat > lat) {
                    let share = f64::from(lat - from.lat) / f64::from(to.lat - from.lat);
                    crossings.push((f64::from(from.lon) * (1.0 - share) + f64::from(to.lon) * share) as i32);
                }
            }
        }
        crossings.sort_unstable();
        let widest = crossings.chunks_exact(2).max_by_key(|pair| pair[0].abs_diff(pair[1]));
        widest.map(|pair| Coord { lat, lon: i32::midpoint(pair[0], pair[1]) }).or(outer.first().copied())
    }
}
