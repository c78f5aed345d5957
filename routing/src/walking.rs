//! Walks between places and the stops near them: by street where both are on the map, and otherwise
//! as an estimate.

use rstar::primitives::GeomWithData;
use rstar::{PointDistance, RTree};
use serde::{Deserialize, Serialize};
use waymeet_domain::Point;
use waymeet_streets::{Mode, Streets, Targets, estimate};

use crate::timetable::Timetable;

const EARTH_RADIUS_M: f64 = 6_371_008.8;
/// More than any real town has within a walk; it keeps a feed with all stops on one spot in bounds.
const MAX_STOPS_NEARBY: usize = 5_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Walk {
    /// Zero only when there is no walk at all.
    pub distance_m: u32,
    pub duration_s: u32,
    pub by_street: bool,
}

impl Walk {
    pub fn estimated(from: Point, to: Point, mode: Mode) -> Self {
        let route = estimate(from, to, mode);
        Self::new(route.distance_m, route.duration_s, false)
    }

    fn new(distance_m: f64, duration_s: u32, by_street: bool) -> Self {
        Self { distance_m: (distance_m.round() as u32).max(1), duration_s, by_street }
    }
}

/// Stops as points in space, so that the poles and the date line need no special care.
#[derive(Serialize, Deserialize)]
pub(crate) struct StopIndex(RTree<GeomWithData<[f64; 3], u32>>);

impl StopIndex {
    pub fn new(timetable: &Timetable) -> Self {
        let stops = timetable.stops.iter().zip(0..);
        Self(RTree::bulk_load(
            stops.map(|(stop, index)| GeomWithData::new(in_space(stop.point), index)).collect(),
        ))
    }

    /// Each stop with its distance in metres.
    pub fn within(&self, point: Point, radius_m: f64) -> impl Iterator<Item = (u32, f64)> {
        let centre = in_space(point);
        let stops = self.0.locate_within_distance(centre, radius_m * radius_m);
        stops.map(move |stop| (stop.data, stop.distance_2(&centre).sqrt()))
    }
}

/// No walk between places this far apart is quicker.
pub(crate) fn least_walk_s(distance_m: f64) -> u32 {
    const BRISKEST_M_PER_S: f64 = 1.34;
    (distance_m / BRISKEST_M_PER_S) as u32
}

fn in_space(point: Point) -> [f64; 3] {
    let (lat, lon) = (point.lat.to_radians(), point.lon.to_radians());
    [lat.cos() * lon.cos(), lat.cos() * lon.sin(), lat.sin()].map(|axis| axis * EARTH_RADIUS_M)
}

/// Someone on foot or in a wheelchair.
#[derive(Clone, Copy)]
pub(crate) struct Walker<'a> {
    pub timetable: &'a Timetable,
    pub index: &'a StopIndex,
    pub streets: Option<(&'a Streets, &'a Targets)>,
    pub mode: Mode,
}

impl Walker<'_> {
    /// The served stops within `max_m` of a point, in index order.
    pub fn around_point(self, point: Point, max_m: u32) -> Vec<(u32, Walk)> {
        let stops = &self.timetable.stops;
        let underfoot =
            self.index.within(point, 1.0).take(MAX_STOPS_NEARBY).map(|(stop, _)| (stop, Walk::default()));
        self.around(
            point,
            max_m,
            underfoot.filter(|(stop, _)| !stops[*stop as usize].berths.is_empty()).collect(),
        )
    }

    /// The same from a stop or a station. Street maps know little of the inside of a station, so the
    /// way to its other platforms is estimated.
    pub fn around_stop(self, stop: u32, max_m: u32) -> Vec<(u32, Walk)> {
        let (stops, here) = (&self.timetable.stops, &self.timetable.stops[stop as usize]);
        let own = self.timetable.with_platforms(stop).map(|stop| (stop, Walk::default()));
        let siblings = here.parent.iter().flat_map(|&station| &stops[station as usize].children);
        let siblings = siblings.take(MAX_STOPS_NEARBY);
        let siblings =
            siblings.map(|&it| (it, Walk::estimated(here.point, stops[it as usize].point, self.mode)));
        self.around(here.point, max_m, own.chain(siblings).collect())
    }

    /// `walks` are known already, and win over others to the same stop.
    fn around(self, point: Point, max_m: u32, mut walks: Vec<(u32, Walk)>) -> Vec<(u32, Walk)> {
        let stops = &self.timetable.stops;
        if max_m > 0 {
            let reach = self.streets.and_then(|(streets, targets)| {
                Some((streets.reach(point, targets, f64::from(max_m) + 0.5)?, targets))
            });
            let nearby =
                self.index.within(point, f64::from(max_m)).take(MAX_STOPS_NEARBY).map(|(stop, _)| stop);
            let off_map =
                nearby.filter(|&stop| reach.as_ref().is_none_or(|(_, it)| !it.is_on_map(stop as usize)));
            walks.extend(
                off_map.map(|stop| (stop, Walk::estimated(point, stops[stop as usize].point, self.mode))),
            );
            let reached = reach.iter().flat_map(|(reached, _)| reached);
            walks.extend(reached.map(|it| (it.target as u32, Walk::new(it.distance_m, it.duration_s, true))));
        }
        walks.sort_by_key(|(stop, _)| *stop);
        walks.dedup_by_key(|(stop, _)| *stop);
        walks.retain(|(stop, walk)| walk.distance_m <= max_m && !stops[*stop as usize].berths.is_empty());
        walks
    }
}
