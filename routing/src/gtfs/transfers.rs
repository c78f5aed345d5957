//! transfers.txt.

use std::collections::{HashMap, HashSet};

use super::Reader;
use super::ids::Ids;
use super::report::Fault;
use super::values::Cell;
use crate::calendar::DAY_S;
use crate::timetable::{Scope, Timetable, TransferKind, TransferRule};

/// Changes are prepared for every pair of a stop's berths, so their number is limited.
const MAX_SCOPES_PER_STOP: usize = 500;
const MAX_PLATFORM_PAIRS: usize = 10_000;

pub(super) fn read(
    reader: &mut Reader,
    stops: &Ids,
    routes: &Ids,
    trips: &Ids,
    timetable: &mut Timetable,
) -> Result<(), String> {
    let mut scopes: HashMap<u32, HashSet<Scope>> = HashMap::new();
    let columns = [
        "transfer_type",
        "from_stop_id",
        "to_stop_id",
        "min_transfer_time",
        "from_route_id",
        "to_route_id",
        "from_trip_id",
        "to_trip_id",
    ];
    reader.rows("transfers.txt", columns, 0, |row| {
        let [kind, from_stop, to_stop, minimum, from_route, to_route, from_trip, to_trip] = row.cells;
        let kind = match (kind.code()?, minimum.optional(Cell::whole)?) {
            (0, _) | (2, None) => TransferKind::Recommended,
            (1, _) => TransferKind::Timed,
            (2, Some(seconds)) => TransferKind::Minimum(seconds.min(DAY_S as u32)),
            (3, _) => TransferKind::Forbidden,
            // Having to get off is what the search assumes anyway.
            (5, _) => return Ok(()),
            _ => return Err(kind.fault("is not supported")),
        };
        let scope = |route: Cell, trip: Cell| -> Result<Scope, Fault> {
            let trip = trip.optional(|id| trips.find(id))?;
            Ok(Scope { route: route.optional(|id| routes.find(id))?.filter(|_| trip.is_none()), trip })
        };
        let (from, to) = (scope(from_route, from_trip)?, scope(to_route, to_trip)?);
        let (start, end) = (stops.find(from_stop)?, stops.find(to_stop)?);
        for (cell, stop, scope) in [(from_stop, start, from), (to_stop, end, to)] {
            let known = scopes.entry(stop).or_default();
            if known.len() >= MAX_SCOPES_PER_STOP && !known.contains(&scope) {
                return Err(cell.fault("has rules for too many routes and trips"));
            }
            known.insert(scope);
        }
        let [starts, ends] = [start, end].map(|stop| timetable.with_platforms(stop).collect::<Vec<_>>());
        if starts.len() * ends.len() > MAX_PLATFORM_PAIRS {
            return Err(from_stop.fault("has too many platforms"));
        }
        for &one in &starts {
            for &other in &ends {
                let exact_ends = u8::from(one == start) + u8::from(other == end);
                let rule = TransferRule { from, to, exact_ends, kind };
                timetable.transfer_rules.entry((one, other)).or_default().push(rule);
            }
        }
        Ok(())
    })
}
