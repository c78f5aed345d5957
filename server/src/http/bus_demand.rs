//! What managers read: the dashboard, demand now and in the past, and replays.

use std::{collections::BTreeMap, ops::Range, sync::Arc};

use actix_web::{HttpResponse, get, web};
use chrono::{SecondsFormat, TimeDelta};
use serde::Deserialize;
use utoipa::IntoParams;
use utoipa_actix_web::service_config::ServiceConfig;
use waymeet_domain::{
    Time,
    bus::operations::{
        Demand,
        demand::{Charts, Row},
    },
    journey::Line,
};
use waymeet_formats::export::sheet_row;
use waymeet_projections::world::Entry;
use waymeet_routing::Network;

use super::{
    extract::{Call, query},
    needs::Manager,
    paging::Paging,
    reply::sheet,
};
use crate::{
    bus::{self, demand_id, line_name, operator_zone, stop_name},
    failure::Failure,
    wire::{
        Instant, List,
        dashboard::{Dashboard, DemandCharts, NamedTally, Replay, StopDemand, Tally},
    },
};

pub fn routes(routes: &mut ServiceConfig) {
    routes.service(get_dashboard).service(list_demand).service(chart_demand);
    routes.service(export_demand).service(export_arrivals).service(replay);
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Between {
    /// Included.
    #[param(inline)]
    from: Instant,
    /// Not included.
    #[param(inline)]
    to: Instant,
}

impl Between {
    pub fn of<N>(call: &Call<N>) -> Result<Range<Time>, Failure> {
        let Self { from, to } = query(&call.request)?;
        Ok(from.0..to.0)
    }
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct OfRoute {
    /// By default, all routes.
    route_id: Option<String>,
}

type RouteDemand = (Line, Arc<Entry<Demand>>);

/// Of the routes asked for, those that have ever had any.
fn demands(call: &Call<Manager>) -> Result<(Arc<Network>, Vec<RouteDemand>), Failure> {
    let (OfRoute { route_id }, network) = (query(&call.request)?, call.app.city.current().network.clone());
    let world = call.app.live.world();
    let lines = network.timetable().routes().iter().map(|route| &route.line);
    let wanted = lines.filter(|line| route_id.as_ref().is_none_or(|id| *id == line.id));
    let all = wanted.map(|line| (line, world.shelves.demands.entry(demand_id(&line.id))));
    let demands = all
        .filter(|(_, entry)| entry.version > 0)
        .map(|(line, entry)| (line.clone(), entry.clone()))
        .collect();
    Ok((network, demands))
}

/// Everything on the dashboard (manager)
///
/// The channel `dispatch` pushes it.
#[utoipa::path(tag = "dispatch", responses((status = 200, description = "As of now", body = Dashboard)))]
#[get("/api/v1/bus/dashboard")]
async fn get_dashboard(call: Call<Manager>) -> Result<web::Json<Dashboard>, Failure> {
    bus::dashboard(&call.app).await.map(web::Json)
}

/// Riders waiting, by route and stop (manager)
#[utoipa::path(tag = "dispatch", params(OfRoute, Paging), responses((status = 200, description = "Where anyone waits", body = List<StopDemand>)))]
#[get("/api/v1/bus/demand")]
async fn list_demand(call: Call<Manager>) -> Result<web::Json<List<StopDemand>>, Failure> {
    let (network, demands) = demands(&call)?;
    let queues = demands.iter().flat_map(|(line, demand)| StopDemand::all(&network, &line.id, &demand.state));
    Ok(web::Json(query::<Paging>(&call.request)?.take(queues)?))
}

/// Past demand by hour, weekday, route and stop (manager)
///
/// Twelve weeks are kept.
#[utoipa::path(tag = "dispatch", params(Between, OfRoute), responses((status = 200, description = "The totals", body = DemandCharts)))]
#[get("/api/v1/bus/demand/charts")]
async fn chart_demand(call: Call<Manager>) -> Result<web::Json<DemandCharts>, Failure> {
    let (period, (network, demands)) = (Between::of(&call)?, demands(&call)?);
    let chart = move || {
        let histories = || demands.iter().map(|(line, demand)| (line, demand.state.history()));
        let charts = Charts::of(
            histories().flat_map(|(_, history)| history.rows(period.clone(), operator_zone(&network))),
        );
        let mut stops = BTreeMap::<_, Vec<_>>::new();
        for (stop_id, tally) in histories().flat_map(|(_, history)| history.by_stop(period.clone())) {
            stops.entry(stop_id).or_default().push(tally);
        }
        let by_route = histories().map(|(line, history)| NamedTally {
            id: line.id.clone(),
            name: line.short_name.clone(),
            tally: Tally::sum(history.tallies(period.clone()).into_iter().map(|(_, tally)| tally)),
        });
        let by_stop = stops.into_iter().map(|(id, tallies)| NamedTally {
            name: stop_name(&network, &id),
            id,
            tally: Tally::sum(tallies),
        });
        DemandCharts {
            by_hour: charts.by_hour.map(|tally| Tally::sum([tally])).into(),
            by_weekday: charts.by_weekday.map(|tally| Tally::sum([tally])).into(),
            by_route: by_route.collect(),
            by_stop: by_stop.collect(),
        }
    };
    call.app.city.work(chart).await.map(web::Json)
}

/// Past demand as CSV (manager)
#[utoipa::path(tag = "dispatch", params(Between, OfRoute), responses((status = 200, description = "A row for each route and five minutes in which anything happened", content(("text/csv")))))]
#[get("/api/v1/bus/demand/export")]
async fn export_demand(call: Call<Manager>) -> Result<HttpResponse, Failure> {
    let (period, (network, demands)) = (Between::of(&call)?, demands(&call)?);
    let write = move || {
        let rows = demands.iter().flat_map(|(line, demand)| {
            demand.state.history().rows(period.clone(), operator_zone(&network)).into_iter().map(
                |Row { start, tally }| {
                    sheet_row(
                        &[&line.id, &line.short_name],
                        &[&start.to_rfc3339(), &tally.requests, &tally.boarded, &tally.left_behind],
                    )
                },
            )
        });
        rows.collect()
    };
    Ok(sheet("demand", "route_id,route,start,requests,boarded,left_behind", call.app.city.work(write).await?))
}

/// When vehicles reached their stops, as CSV (manager)
///
/// For up to 26 hours.
#[utoipa::path(tag = "dispatch", params(Between), responses((status = 200, description = "A row for each arrival", content(("text/csv")))))]
#[get("/api/v1/bus/arrivals/export")]
async fn export_arrivals(call: Call<Manager>) -> Result<HttpResponse, Failure> {
    let (arrivals, network) =
        (bus::past_arrivals(&call.app, Between::of(&call)?).await?, call.app.city.current().network.clone());
    let write = move || {
        let local =
            |at: Time| at.with_timezone(&operator_zone(&network)).to_rfc3339_opts(SecondsFormat::Secs, true);
        let row = |it: &waymeet_fleet::Arrival| {
            let (line, stop, trip_id) =
                (line_name(&network, &it.route_id), stop_name(&network, &it.stop_id), it.trip_id.as_deref());
            let texts =
                [&*it.vehicle_id, &it.route_id, &line, trip_id.unwrap_or_default(), &it.stop_id, &stop];
            sheet_row(
                &texts,
                &[&it.stop_sequence, &local(it.at), &it.scheduled_at.map(local).unwrap_or_default()],
            )
        };
        arrivals.iter().map(row).collect()
    };
    let header = "vehicle_id,route_id,route,trip_id,stop_id,stop,stop_sequence,arrived_at,scheduled_at";
    Ok(sheet("arrivals", header, call.app.city.work(write).await?))
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct Step {
    /// Between frames. By default there are up to 360 of them.
    step_s: Option<u32>,
}

/// Vehicles and waiting riders through a past period, from the log (manager)
///
/// For up to 26 hours.
#[utoipa::path(tag = "dispatch", params(Between, Step), responses((status = 200, description = "The frames", body = Replay)))]
#[get("/api/v1/bus/replay")]
async fn replay(call: Call<Manager>) -> Result<web::Json<Replay>, Failure> {
    let step = query::<Step>(&call.request)?.step_s.map(|seconds| TimeDelta::seconds(seconds.into()));
    bus::replay(&call.app, Between::of(&call)?, step).await.map(web::Json)
}
