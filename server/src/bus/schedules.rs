//! Joining service plans to the timetable: the facts that they are made from, and the service that they become.

use std::{collections::BTreeMap, sync::Arc};

use chrono::{NaiveDate, TimeDelta};
use waymeet_domain::{
    Invalid, Refusal, ServicePlanId, Time,
    bus::{
        operations::demand::DAYS_KEPT,
        schedules::{History, Plan, RouteFacts, Schedules},
    },
    calendar::planning::day_span,
};
use waymeet_fleet::{RoundTrip, Tracker};
use waymeet_projections::world::EVERYONE;
use waymeet_routing::{
    Network, Timetable,
    gtfs::write::{self, Agency, Direction, Line, LineStop, WriteError},
};

use super::{demand_id, operator_zone};
use crate::{app::App, failure::Failure, wire::schedules::NewServicePlan};

/// A route is described by the first day of these on which it runs.
const DAYS_SOUGHT: usize = 14;

/// The routes as the files give them, so that no plan is made from another's trips.
struct LoadedRoutes {
    tracker: Tracker,
    network: Arc<Network>,
}

impl From<WriteError> for Failure {
    fn from(error: WriteError) -> Self {
        match error {
            WriteError::Invalid(invalid) => invalid.into(),
            WriteError::NoService => Refusal::Conflict { code: "no_service", why: error.to_string() }.into(),
            WriteError::Io(cause) => Failure::internal(cause),
        }
    }
}

impl LoadedRoutes {
    fn new(network: &Arc<Network>) -> Self {
        Self { tracker: Tracker::new(network.clone()), network: network.clone() }
    }

    fn date_of(&self, time: Time) -> NaiveDate {
        time.with_timezone(&operator_zone(&self.network)).date_naive()
    }

    fn round_trips(&self, route_id: &str, from: NaiveDate) -> impl Iterator<Item = (NaiveDate, RoundTrip)> {
        let days = from.iter_days().take(DAYS_SOUGHT);
        days.filter_map(move |date| Some((date, self.tracker.round_trip(route_id, date)?)))
    }

    fn usual_round_trip(&self, route_id: &str, now: Time) -> Result<RoundTrip, Invalid> {
        let (_, trip) = self.round_trips(route_id, self.date_of(now)).next().ok_or_else(|| {
            Invalid::new(
                "route_ids",
                format!("must run in the next two weeks of the timetable, and {route_id} does not"),
            )
        })?;
        Ok(trip)
    }

    /// Of the published plans' routes. They depend on no clock, so every node has the same.
    fn lines(&self, schedules: &Schedules) -> Vec<Line> {
        let mut tightest = BTreeMap::new();
        for plan in schedules.published.values().map(|it| &it.plan) {
            for route in plan.routes.iter().map(|it| &it.route) {
                let own = (route.round_trip_s, plan.made_at);
                tightest.entry(&route.route_id).and_modify(|least| *least = own.min(*least)).or_insert(own);
            }
        }
        let lines =
            tightest.into_iter().map(|(id, (round_trip_s, made_at))| self.line(id, round_trip_s, made_at));
        lines.flatten().collect()
    }

    /// As it ran when its plan was made or, if the files have been replaced since, when they begin.
    fn line(&self, route_id: &str, round_trip_s: u32, made_at: Time) -> Option<Line> {
        let first_days = self.network.timetable().feeds().iter().map(|feed| feed.first_day);
        let known = [self.date_of(made_at)]
            .into_iter()
            .chain(first_days)
            .flat_map(|from| self.round_trips(route_id, from));
        let (date, trip) = known.min_by_key(|(_, trip)| trip.cycle_s > round_trip_s)?;
        let noon = day_span(date, operator_zone(&self.network)).start + TimeDelta::hours(12);
        let view = self.tracker.route_view(route_id, noon)?;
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
        Some(Line {
            route_id: route_id.into(),
            short_name: view.line.short_name.clone(),
            long_name: view.line.long_name.clone(),
            colour: view.line.color.as_ref().map(|colour| colour.trim_start_matches('#').into()),
            directions: trip.directions.into_iter().map(direction).collect(),
        })
    }
}

pub async fn propose_plan(app: &App, id: ServicePlanId, asked: NewServicePlan) -> Result<Plan, Failure> {
    let (network, now) = (app.city.current().atlas.loaded.clone(), app.clock.now());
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
    let proposed = app.city.work(move || {
        let loaded = LoadedRoutes::new(&network);
        let facts = |route_id: &String| {
            let trip = loaded.usual_round_trip(route_id, now)?;
            Ok(RouteFacts::new(route_id, depot.state.capacity_on(route_id), trip.cycle_s))
        };
        let routes =
            demands.iter().map(|(route_id, _)| facts(route_id)).collect::<Result<Vec<_>, Invalid>>()?;
        let kept = now - TimeDelta::days(DAYS_KEPT)..now;
        let tallies = demands
            .iter()
            .map(|(route_id, demand)| (route_id.clone(), demand.state.history().tallies(kept.clone())));
        let history = History { zone: operator_zone(&network), tallies: tallies.collect() };
        let settings = asked.settings(depot.state.regular_fleet());
        Plan::from_demand(id, asked.kind.into(), settings, &routes, &history, &schedules.state.calendar, now)
    });
    Ok(proposed.await??)
}

/// The loaded timetable, with the published plans in the place of their routes' trips.
pub fn planned_timetable(loaded: &Arc<Network>, schedules: &Schedules) -> Result<Timetable, WriteError> {
    loaded.timetable().with_plans(&LoadedRoutes::new(loaded).lines(schedules), schedules)
}

/// The published plans as a zip file.
pub async fn published_gtfs(app: &App, language: &str) -> Result<Vec<u8>, Failure> {
    let schedules = app.live.world().ledger::<Schedules>(EVERYONE).clone();
    let (url, language) = (app.origin.clone(), language.to_owned());
    let written = app.city.ask(move |city| {
        let network = &city.atlas.loaded;
        let lines = LoadedRoutes::new(network).lines(&schedules);
        let mut routes = network.timetable().routes().iter();
        let planned = routes.find(|route| lines.iter().any(|line| line.route_id == route.line.id));
        let name = planned.map(|route| route.line.agency.clone()).filter(|name| !name.is_empty());
        let name = name.unwrap_or_else(|| "Waymeet".into());
        write::feed(
            &Agency { name, url, zone: operator_zone(network), language, phone: None },
            &lines,
            &schedules,
        )
    });
    Ok(written.await??)
}
