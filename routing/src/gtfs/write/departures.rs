//! The days and the trips that a plan stands for.

use chrono::NaiveDate;
use waymeet_domain::{
    Invalid,
    bus::schedules::{DayKind, Period, Published, RoutePlan, Schedules},
};

use super::{Direction, Line, WriteError, check};

const MAX_STOP_TIMES: usize = 2_000_000;

pub(in crate::gtfs) struct Service<'a> {
    pub id: &'static str,
    pub published: &'a Published,
    /// Those on which it runs. Never empty.
    pub days: Vec<NaiveDate>,
    pub trips: Vec<Trip<'a>>,
}

pub(in crate::gtfs) struct Trip<'a> {
    pub line: &'a Line,
    pub direction_id: usize,
    pub direction: &'a Direction,
    pub start_s: u32,
}

impl Trip<'_> {
    pub fn id(&self, service_id: &str, route_id: &str) -> String {
        let Self { direction_id, start_s, .. } = self;
        format!(
            "{service_id}-{route_id}-{direction_id}-{:02}{:02}{:02}",
            start_s / 3_600,
            start_s / 60 % 60,
            start_s % 60
        )
    }
}

pub(in crate::gtfs) fn services<'a>(
    lines: &'a [Line],
    schedules: &'a Schedules,
) -> Result<Vec<Service<'a>>, WriteError> {
    let (mut services, mut stop_times) = (Vec::new(), 0);
    for (kind, published) in &schedules.published {
        let days = schedules.days_of(*kind);
        let mut trips = Vec::new();
        for route in published.plan.routes.iter().filter(|_| !days.is_empty()) {
            let name = format!("lines[{}]", route.route.route_id);
            let more = trips_of(route, lines).map_err(|invalid| invalid.within(&name))?;
            stop_times += more.iter().map(|trip| trip.direction.stops.len()).sum::<usize>();
            if stop_times > MAX_STOP_TIMES {
                return Err(Invalid::new("plans", format!("make over {MAX_STOP_TIMES} stop times")).into());
            }
            trips.extend(more);
        }
        let id = match kind {
            DayKind::Class => "class",
            DayKind::Weekend => "weekend",
            DayKind::Holiday => "holiday",
            DayKind::Event => "event",
        };
        if !trips.is_empty() {
            services.push(Service { id, published, days, trips });
        }
    }
    Ok(services)
}

/// The way back leaves when the bus has come in and had half of its layover.
fn trips_of<'a>(plan: &RoutePlan, lines: &'a [Line]) -> Result<Vec<Trip<'a>>, Invalid> {
    let starts = starts(&plan.periods);
    if starts.is_empty() {
        return Ok(vec![]);
    }
    let line = lines.iter().find(|line| line.route_id == plan.route.route_id);
    let line = line.ok_or_else(|| Invalid::new("route_id", "is in a published plan but has no stops"))?;
    check::line(line)?;
    let running_s = |direction: &Direction| direction.stops.last().map_or(0, |stop| stop.running_s);
    let round_trip_s = plan.route.round_trip_s;
    let layover_s = line.directions.iter().try_fold(round_trip_s, |left, it| left.checked_sub(running_s(it)));
    let layover_s = layover_s.ok_or_else(|| {
        Invalid::new(
            "running_s",
            format!("adds up to more than the plan's round trip of {round_trip_s} seconds"),
        )
    })?;
    let (mut trips, mut offset_s) = (Vec::new(), 0);
    for (direction_id, direction) in line.directions.iter().enumerate() {
        trips.extend(starts.iter().map(|start_s| Trip {
            line,
            direction_id,
            direction,
            start_s: start_s + offset_s,
        }));
        offset_s += running_s(direction) + layover_s / 2;
    }
    Ok(trips)
}

/// Across a boundary, buses are never closer than the shorter of the two headways.
fn starts(periods: &[Period]) -> Vec<u32> {
    let mut starts: Vec<u32> = Vec::new();
    let mut previous_s = 0;
    for period in periods {
        let Some(headway_s) = period.service.headway_s.filter(|&it| it > 0) else { continue };
        let earliest = starts.last().map_or(0, |last| last + headway_s.min(previous_s));
        starts.extend((period.start_s.max(earliest)..period.end_s).step_by(headway_s as usize));
        previous_s = headway_s;
    }
    starts
}
