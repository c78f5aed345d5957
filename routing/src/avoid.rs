//! What a rider wants to keep away from.

use std::collections::HashSet;

use crate::network::Network;
use crate::query::Query;

/// In each list.
pub(crate) const MAX_AVOIDED: usize = 1_000;

/// Ids that the timetable does not know are ignored.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Avoid {
    pub line_ids: Vec<String>,
    /// Not to get on, change or get off at; riding through is allowed. A station stands for its platforms.
    pub stop_ids: Vec<String>,
    pub trip_ids: Vec<String>,
}

/// What one rider may use, given their modes, their wheelchair and what they avoid.
pub(crate) struct Usable {
    pub routes: Vec<bool>,
    pub berths: Vec<bool>,
    pub trips: Vec<bool>,
}

impl Usable {
    pub fn new(network: &Network, query: &Query) -> Self {
        let (timetable, avoid) = (&*network.timetable, &query.avoid);
        let lines: HashSet<&String> = avoid.line_ids.iter().collect();
        let routes =
            timetable.routes.iter().map(|it| query.allows(it.line.vehicle) && !lines.contains(&it.line.id));
        let mut usable = Self {
            routes: routes.collect(),
            berths: vec![true; timetable.berths.len()],
            trips: vec![true; timetable.trips.len()],
        };
        if query.wheelchair {
            let stops = timetable.berths.iter().map(|berth| &timetable.stops[berth.stop as usize]);
            usable.berths = stops.map(|stop| stop.wheelchair != Some(false)).collect();
            usable.trips = timetable.trips.iter().map(|trip| trip.wheelchair != Some(false)).collect();
        }
        let stops = avoid.stop_ids.iter().filter_map(|id| timetable.stop_by_id.get(id));
        for stop in stops.flat_map(|&stop| timetable.with_platforms(stop)) {
            for &berth in &timetable.stops[stop as usize].berths {
                usable.berths[berth as usize] = false;
            }
        }
        for &(pattern, run) in avoid.trip_ids.iter().filter_map(|id| network.runs_of(id).first()) {
            usable.trips[timetable.patterns[pattern as usize].runs[run as usize].trip as usize] = false;
        }
        usable
    }
}
