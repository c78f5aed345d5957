//! A route as it stands, for weighing its demand against the buses that are coming.

use chrono::TimeDelta;
use waymeet_domain::{
    Point, Time,
    bus::operations::{Demand, Depot, demand::StopOutlook},
    journey::{Ask, Means, Mode, When},
};
use waymeet_routing::Query;

use super::{Tracking, operator_zone};
use crate::{city::City, planning::search_locally};

const BUSES_AHEAD: usize = 6;

impl Tracking {
    /// Today's, or yesterday's for a route that is still out after midnight.
    fn round_trip(&self, route_id: &str, now: Time) -> Option<waymeet_fleet::RoundTrip> {
        let today = now.with_timezone(&operator_zone(&self.network)).date_naive();
        self.tracker
            .round_trip(route_id, today)
            .or_else(|| self.tracker.round_trip(route_id, today.pred_opt()?))
    }

    /// A queue off the main course, on a branch or at a station as a whole, is a line of its own.
    pub(super) fn lines(&self, route_id: &str, demand: &Demand, now: Time) -> Vec<Vec<StopOutlook>> {
        let outlook = |stop_id: &str, running_s: u32| StopOutlook {
            coming: self.tracker.coming(route_id, stop_id, now, BUSES_AHEAD),
            from_start: TimeDelta::seconds(running_s.into()),
            stop_id: stop_id.into(),
        };
        let directions = self.round_trip(route_id, now).into_iter().flat_map(|trip| trip.directions);
        let mut lines: Vec<Vec<_>> = directions
            .map(|stops| stops.iter().map(|stop| outlook(&stop.id, stop.running_s)).collect())
            .collect();
        for stop_id in demand.waiting_by_stop().into_keys() {
            if lines.iter().flatten().all(|listed| listed.stop_id != stop_id) {
                lines.push(vec![outlook(stop_id, 0)]);
            }
        }
        lines
    }

    /// Where it last reported, or else where spares wait, or else the start of the route.
    fn spare_position(
        &self,
        depot: &Depot,
        vehicle_id: Option<&str>,
        route_id: &str,
        now: Time,
    ) -> Option<Point> {
        let reported =
            vehicle_id.and_then(|id| self.tracker.vehicle(id, now)).map(|state| state.report.point);
        reported
            .or(depot.settings().spares_start)
            .or_else(|| Some(self.round_trip(route_id, now)?.directions.first()?.first()?.point))
    }
}

/// By road, for the named spare or else the first that is free. `None` if there is no way there.
pub fn spare_drive(
    city: &City,
    tracking: &Tracking,
    depot: &Depot,
    vehicle_id: Option<&str>,
    (route_id, stop_id): (&str, &str),
    now: Time,
) -> Option<TimeDelta> {
    let vehicle_id = vehicle_id.or_else(|| Some(&depot.free_spares(route_id, now).first()?.id));
    let (from, to) =
        (tracking.spare_position(depot, vehicle_id, route_id, now)?, city.network.stop(stop_id)?.point);
    if from == to {
        return Some(TimeDelta::zero());
    }
    let ask = Ask {
        from,
        to,
        when: When::DepartAt(now),
        means: Means { modes: vec![Mode::Car], ..Means::default() },
    };
    let search = || {
        search_locally(city, &Query::from(&ask), false).map(|answer| answer.itineraries).unwrap_or_default()
    };
    city.routes.get_or_search(&ask, search).first().map(|drive| drive.arrive_at - drive.depart_at)
}
