//! Joining service plans to the timetable: the facts that they are made from, and the feed that they become.

use std::{collections::BTreeSet, sync::Arc};

use chrono::TimeDelta;
use waymeet_domain::{
    Invalid, Refusal, ServicePlanId, Time,
    bus::{
        operations::demand::DAYS_KEPT,
        schedules::{History, Plan, RouteFacts, Schedules},
    },
};
use waymeet_fleet::RoundTrip;
use waymeet_projections::world::EVERYONE;
use waymeet_routing::gtfs::write::{self, Agency, Direction, Line, LineStop, WriteError};

use super::{Tracking, demand_id, operator_zone};
use crate::{app::App, failure::Failure, wire::schedules::NewServicePlan};

/// A route is described by the first day of these on which it runs.
const DAYS_SOUGHT: usize = 14;

impl Tracking {
    fn usual_round_trip(&self, route_id: &str, now: Time) -> Result<RoundTrip, Invalid> {
        let days = now.with_timezone(&operator_zone(&self.network)).date_naive().iter_days();
        let found = days.take(DAYS_SOUGHT).find_map(|date| self.tracker.round_trip(route_id, date));
        found.ok_or_else(|| {
            Invalid::new(
                "route_ids",
                format!("must run in the next two weeks of the timetable, and {route_id} does not"),
            )
        })
    }

    fn line_to_write(&self, route_id: &str, now: Time) -> Result<Line, Invalid> {
        let (trip, view) = (self.usual_round_trip(route_id, now)?, self.tracker.route_view(route_id, now));
        let view = view.ok_or_else(|| Invalid::new("route_ids", "must be routes of the timetable"))?;
        let direction = |stops: Vec<waymeet_fleet::RunningStop>| {
            let drawn = view
                .directions
                .iter()
                .find(|it| it.stops.iter().map(|stop| &stop.id).eq(stops.iter().map(|stop| &stop.id)));
            Direction {
                headsign: drawn
                    .map(|it| &it.headsign)
                    .or(stops.last().map(|stop| &stop.name))
                    .cloned()
                    .unwrap_or_default(),
                shape: drawn.map(|it| it.shape.clone()),
                stops: stops
                    .into_iter()
                    .map(|it| LineStop { id: it.id, name: it.name, point: it.point, running_s: it.running_s })
                    .collect(),
            }
        };
        Ok(Line {
            route_id: route_id.into(),
            short_name: view.line.short_name.clone(),
            long_name: view.line.long_name.clone(),
            colour: view.line.color.as_ref().map(|colour| colour.trim_start_matches('#').into()),
            directions: trip.directions.into_iter().map(direction).collect(),
        })
    }
}

pub async fn propose_plan(app: &App, id: ServicePlanId, asked: NewServicePlan) -> Result<Plan, Failure> {
    let network = app.city.current().network.clone();
    let (depot, schedules, demands) = {
        let shelves = &app.live.world().shelves;
        let with_demand = |id: &String| (id.clone(), Arc::clone(shelves.demands.entry(demand_id(id))));
        let all = network.timetable().routes().iter().map(|route| with_demand(&route.line.id));
        let wanted = match &asked.route_ids {
            Some(ids) => ids.iter().map(with_demand).collect::<Vec<_>>(),
            None => all.filter(|(_, demand)| demand.version > 0).collect(),
        };
        (shelves.depots.entry(EVERYONE).clone(), shelves.schedules.entry(EVERYONE).clone(), wanted)
    };
    let proposed = app.track(move |tracking, now| {
        let facts = |route_id: &String| {
            let trip = tracking.usual_round_trip(route_id, now)?;
            Ok(RouteFacts::new(route_id, depot.state.capacity_on(route_id), trip.cycle_s))
        };
        let routes =
            demands.iter().map(|(route_id, _)| facts(route_id)).collect::<Result<Vec<_>, Invalid>>()?;
        let kept = now - TimeDelta::days(DAYS_KEPT)..now;
        let tallies = demands
            .iter()
            .map(|(route_id, demand)| (route_id.clone(), demand.state.history().tallies(kept.clone())));
        let history = History { zone: operator_zone(&tracking.network), tallies: tallies.collect() };
        let settings = asked.settings(depot.state.regular_fleet());
        Plan::from_demand(id, asked.kind.into(), settings, &routes, &history, &schedules.state.calendar, now)
    });
    Ok(proposed.await??)
}

/// The published plans as a zip file.
pub async fn published_gtfs(app: &App, language: &str) -> Result<Vec<u8>, Failure> {
    let schedules = app.live.world().ledger::<Schedules>(EVERYONE).clone();
    let (url, language, published) = (app.origin.clone(), language.to_owned(), schedules.clone());
    let described = app.track(move |tracking, now| {
        let planned =
            published.published.values().flat_map(|it| &it.plan.routes).map(|it| &it.route.route_id);
        let route_ids = BTreeSet::from_iter(planned);
        let mut routes = tracking.network.timetable().routes().iter();
        let name = routes.find(|it| route_ids.contains(&it.line.id)).map(|it| it.line.agency.clone());
        let name = name.filter(|name| !name.is_empty()).unwrap_or_else(|| "Waymeet".into());
        let lines =
            route_ids.into_iter().map(|id| tracking.line_to_write(id, now)).collect::<Result<Vec<_>, _>>()?;
        Ok::<_, Invalid>((
            Agency { name, url, zone: operator_zone(&tracking.network), language, phone: None },
            lines,
        ))
    });
    let (agency, lines) = described.await??;
    app.city.work(move || write::feed(&agency, &lines, &schedules)).await?.map_err(|error| match error {
        WriteError::Invalid(invalid) => invalid.into(),
        WriteError::NoService => Refusal::Conflict { code: "no_service", why: error.to_string() }.into(),
        WriteError::Io(cause) => Failure::internal(cause),
    })
}
