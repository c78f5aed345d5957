//! Gathers the stays at one spot into a place.

use std::cmp::Reverse;
use std::collections::HashMap;

use super::Place;
use super::ledger::Episode;
use super::space::Vector;
use super::units::{time, whole_seconds};

/// About a large building, and more than drift shifts the centre of a stay.
const SAME_PLACE_M: f64 = 75.0;

/// Longest stayed at first. A place lies where its longest stay does, which is the best measured.
pub fn places(mut stays: Vec<Episode>) -> Vec<Place> {
    stays.sort_by_key(|stay| Reverse(stay.duration()));
    let mut places: Vec<Place> = Vec::new();
    let mut grid = HashMap::<[i32; 3], Vec<usize>>::new();
    for stay in stays {
        let point = stay.to.point;
        let (first_at, last_at) = (time(stay.from.at), time(stay.to.at));
        let Vector { x, y, z } = Vector::of(point);
        let cell = [x, y, z].map(|metres| (metres / SAME_PLACE_M).floor() as i32);
        let known = (cells_around(cell).filter_map(|cell| grid.get(&cell)).flatten().copied())
            .filter(|&index| places[index].point.distance_m(point) <= SAME_PLACE_M)
            .min();
        let index = known.unwrap_or_else(|| {
            grid.entry(cell).or_default().push(places.len());
            places.push(Place { point, visits: 0, stayed_s: 0, first_at, last_at });
            places.len() - 1
        });
        let place = &mut places[index];
        place.visits += 1;
        place.stayed_s += whole_seconds(stay.from.at, stay.to.at);
        place.first_at = place.first_at.min(first_at);
        place.last_at = place.last_at.max(last_at);
    }
    places.sort_by_key(|place| (Reverse(place.stayed_s), place.first_at));
    places
}

fn cells_around([x, y, z]: [i32; 3]) -> impl Iterator<Item = [i32; 3]> {
    (0..27).map(move |n| [x + n % 3 - 1, y + n / 3 % 3 - 1, z + n / 9 - 1])
}
