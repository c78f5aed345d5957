//! The places considered for a meeting: stops, and a grid over the travellers for where there are none.

use std::collections::HashMap;

use waymeet_domain::Point;
use waymeet_streets::{Mode, Place, PlaceKind};

use crate::network::Network;

/// Those nearest to the middle of the group.
const MAX_STOPS: usize = 4_000;
/// From the middle of the grid to its edge.
const GRID_STEPS: i32 = 15;
const MIN_GRID_STEP_M: f64 = 50.0;
/// This near, a stop is as good a place and easier to find.
const NEAR_STOP_M: f64 = 200.0;

#[derive(Clone, Copy)]
pub(super) struct Candidate<'a> {
    pub point: Point,
    pub name: Option<&'a str>,
    pub stop: Option<u32>,
}

pub(super) fn candidates<'a>(network: &'a Network, starts: &[Point]) -> Vec<Candidate<'a>> {
    let grid = Grid::over(starts);
    let served = network.stops().iter().zip(0..).filter(|(stop, _)| !stop.berths.is_empty());
    let mut candidates: Vec<_> = served
        .map(|(stop, index)| Candidate { point: stop.point, name: Some(&stop.name), stop: Some(index) })
        .collect();
    candidates.sort_by_cached_key(|it| it.point.distance_m(grid.middle) as u64);
    candidates.truncate(MAX_STOPS);

    let streets = network.streets();
    let landmarks = grid.landmarks(streets.map_or(&[], |streets| streets.places()));
    let on_street = |point: Point| streets?.nearest_on_street(point, Mode::Walk);
    // With everyone on the map, what is off it is water or wilderness.
    let is_mapped = starts.iter().all(|&start| on_street(start).is_some());
    let steps = || -GRID_STEPS..=GRID_STEPS;
    let spots = steps().flat_map(|north| steps().map(move |east| (north, east))).filter_map(|cell| {
        let landmark = landmarks.get(&cell).filter(|place| on_street(place.point).is_some());
        let point = match landmark {
            Some(place) => place.point,
            None => grid.point(cell).and_then(|it| on_street(it).or((!is_mapped).then_some(it)))?,
        };
        let mut stops = network.stop_index().within(point, NEAR_STOP_M);
        let has_stop = stops.any(|(stop, _)| !network.stops()[stop as usize].berths.is_empty());
        (!has_stop).then_some(Candidate { point, name: landmark.map(|place| &*place.name), stop: None })
    });
    candidates.extend(spots);
    candidates
}

/// Steps north and east of the middle.
type Cell = (i32, i32);

struct Grid {
    middle: Point,
    step_m: f64,
    /// The same step in degrees of latitude and of longitude.
    step: (f64, f64),
}

impl Grid {
    fn over(starts: &[Point]) -> Self {
        let middle_of = |values: &mut dyn Iterator<Item = f64>| {
            let (least, most) = values.fold((f64::MAX, f64::MIN), |(a, b), it| (a.min(it), b.max(it)));
            f64::midpoint(least, most)
        };
        let first = starts.first().map_or(0.0, |start| start.lon);
        let middle = Point {
            lat: middle_of(&mut starts.iter().map(|start| start.lat)),
            lon: wrapped(first + middle_of(&mut starts.iter().map(|start| wrapped(start.lon - first)))),
        };
        let radius_m = starts.iter().map(|start| start.distance_m(middle)).fold(0.0, f64::max);
        let step_m = (radius_m / f64::from(GRID_STEPS)).max(MIN_GRID_STEP_M);
        let step_lat = step_m / 111_195.0;
        Self { middle, step_m, step: (step_lat, step_lat / middle.lat.to_radians().cos()) }
    }

    fn point(&self, (north, east): Cell) -> Option<Point> {
        let lon = wrapped(self.middle.lon + f64::from(east) * self.step.1);
        Point::new(self.middle.lat + f64::from(north) * self.step.0, lon).ok()
    }

    /// In each cell, the named place nearest to its centre.
    fn landmarks<'a>(&self, places: &'a [Place]) -> HashMap<Cell, &'a Place> {
        let mut nearest: HashMap<Cell, (f64, &Place)> = HashMap::new();
        for place in places {
            let handicap_m = match place.kind {
                PlaceKind::Town | PlaceKind::District | PlaceKind::Postcode => continue,
                // Easier to find than a house number or the middle of a street.
                PlaceKind::Station | PlaceKind::Stop | PlaceKind::Park | PlaceKind::Venue => 0.0,
                PlaceKind::Building | PlaceKind::Street | PlaceKind::Address => 100.0,
            };
            let north = (place.point.lat - self.middle.lat) / self.step.0;
            let east = wrapped(place.point.lon - self.middle.lon) / self.step.1;
            if north.abs().max(east.abs()).round() <= f64::from(GRID_STEPS) {
                let off_m = (north - north.round()).hypot(east - east.round()) * self.step_m + handicap_m;
                let best =
                    nearest.entry((north.round() as i32, east.round() as i32)).or_insert((off_m, place));
                if off_m < best.0 {
                    *best = (off_m, place);
                }
            }
        }
        nearest.into_iter().map(|(cell, (_, place))| (cell, place)).collect()
    }
}

fn wrapped(lon: f64) -> f64 {
    (lon + 180.0).rem_euclid(360.0) - 180.0
}
