//! Everything that a manager watches, as of now.

use std::{cmp::Reverse, collections::BTreeSet, sync::Arc};

use waymeet_domain::{
    Time,
    bus::operations::{Demand, Depot, demand::Outlook},
    calendar::planning::day_span,
    journey::Line,
};
use waymeet_projections::world::Entry;

use super::{Tracking, demand_id, depot_for_dispatch, operator_zone, spare_drive};
use crate::{
    app::App,
    city::City,
    failure::Failure,
    wire::{
        bus::{RouteStatus, Vehicle},
        dashboard::{Dashboard, DashboardRoute, Dispatch, Feedback, StopDemand, Surge, Tally},
        staff::DriverProblem,
    },
};

/// Of those with riders or vehicles, the busiest. Any other has its own channel.
const MAX_ROUTES: usize = 30;

fn surge(
    city: &City,
    tracking: &Tracking,
    depot: &Depot,
    route_id: &str,
    demand: &Demand,
    now: Time,
) -> Option<Surge> {
    let (raised, lines) = (demand.surge()?, tracking.lines(route_id, demand, now));
    let outlook = Outlook { route_id, lines: &lines, depot, now };
    let assessment = demand.assess(&outlook);
    let stop_id = assessment.stop_id.as_ref().unwrap_or(&raised.stop_id);
    let drive = spare_drive(city, tracking, depot, None, (route_id, stop_id), now);
    let advice = drive.and_then(|drive| demand.weigh_spare(&outlook, stop_id, drive).ok());
    Some(Surge::new(&city.network, raised.since, stop_id, &assessment, advice))
}

pub async fn dashboard(app: &App) -> Result<Dashboard, Failure> {
    let city = app.city.latest().await;
    let (depot, demands, feedback, problems) = {
        let world = app.live.world();
        let with_demand = |line: &Line| {
            (line.clone(), Arc::<Entry<Demand>>::clone(world.shelves.demands.entry(demand_id(&line.id))))
        };
        let demands: Vec<_> =
            city.network.timetable().routes().iter().map(|route| with_demand(&route.line)).collect();
        let depot = depot_for_dispatch(&world, app.clock.now());
        (
            depot,
            demands,
            Feedback::current(&world, &city.network, app.clock.now()),
            DriverProblem::all(&world),
        )
    };
    app.track(move |tracking, now| {
        let (depot, network, states) = (&depot, &*city.network, tracking.tracker.vehicles(now));
        let (zone, in_service) =
            (operator_zone(network), BTreeSet::from_iter(states.iter().flat_map(|state| &state.route_id)));
        let today = day_span(now.with_timezone(&zone).date_naive(), zone);
        let mut shown: Vec<_> = demands.iter().map(|(line, entry)| (line, &entry.state)).collect();
        shown.retain(|(line, demand)| {
            demand.waiting() > 0 || demand.surge().is_some() || in_service.contains(&line.id)
        });
        shown.sort_by_key(|(_, demand)| Reverse((demand.surge().is_some(), demand.waiting())));
        let route = |&(line, demand): &(&Line, &Demand)| {
            Some(DashboardRoute {
                status: RouteStatus::new(tracking.tracker.route_view(&line.id, now)?, depot, demand, now),
                waiting: demand.waiting(),
                today: Tally::sum(
                    demand.history().tallies(today.clone()).into_iter().map(|(_, tally)| tally),
                ),
                surge: surge(&city, tracking, depot, &line.id, demand, now),
            })
        };
        Dashboard {
            routes: shown.iter().filter_map(route).take(MAX_ROUTES).collect(),
            demand: shown
                .iter()
                .flat_map(|(line, demand)| StopDemand::all(network, &line.id, demand))
                .collect(),
            vehicles: states.iter().map(|state| Vehicle::new(state, depot)).collect(),
            dispatches: depot
                .dispatches(now)
                .map(|dispatch| Dispatch::new(network, depot, dispatch))
                .collect(),
            spares_free: depot.free_spares("", now).len(),
            feedback,
            problems,
        }
    })
    .await
}
