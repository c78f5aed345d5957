//! Reduces many mapped pieces of one thing to one point.

use std::collections::BTreeMap;

use crate::coord::Coord;

/// About 550 m of latitude.
const CELL_UNITS: i32 = 50_000;

/// Groups items that are linked through touching grid cells.
pub fn group_nearby<T: Copy>(items: &[(T, Coord)]) -> Vec<Vec<(T, Coord)>> {
    let mut cells = BTreeMap::<(i32, i32), Vec<(T, Coord)>>::new();
    for &(item, coord) in items {
        let cell = (coord.lat.div_euclid(CELL_UNITS), coord.lon.div_euclid(CELL_UNITS));
        cells.entry(cell).or_default().push((item, coord));
    }
    let mut groups = Vec::new();
    while let Some((first, mut group)) = cells.pop_first() {
        let mut frontier = vec![first];
        while let Some((row, column)) = frontier.pop() {
            for cell in (-1..=1).flat_map(|north| (-1..=1).map(move |east| (row + north, column + east))) {
                if let Some(items) = cells.remove(&cell) {
                    group.extend(items);
                    frontier.push(cell);
                }
            }
        }
        groups.push(group);
    }
    groups
}

/// The item nearest the mean, which unlike the mean itself is on the street.
pub fn most_central<T: Copy>(items: &[(T, Coord)]) -> Option<(T, Coord)> {
    let mean = |axis: fn(Coord) -> i32| {
        items.iter().map(|item| i64::from(axis(item.1))).sum::<i64>().checked_div(items.len() as i64)
    };
    let (lat, lon) = (mean(|coord| coord.lat)?, mean(|coord| coord.lon)?);
    items
        .iter()
        .copied()
        .min_by_key(|(_, coord)| lat.abs_diff(coord.lat.into()) + lon.abs_diff(coord.lon.into()))
}
