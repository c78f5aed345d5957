//! A day's service, with the figures that it came from. Fields here are a stored format.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::{
    Average, Calendar, DayKind, History, RouteFacts, Settings,
    demand::Demand,
    sizing::{Need, share},
};
use crate::{Invalid, ServicePlanId, Time};

const MAX_ROUTES: usize = 100;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    pub id: ServicePlanId,
    pub kind: DayKind,
    pub made_at: Time,
    pub settings: Settings,
    pub routes: Vec<RoutePlan>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RoutePlan {
    pub route: RouteFacts,
    pub periods: Vec<Period>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Period {
    /// From the service day's midnight, so possibly past 24 hours.
    pub start_s: u32,
    pub end_s: u32,
    /// Empty when no such day has been seen.
    pub averages: Vec<Average>,
    /// Of the busiest weekday.
    pub riders_per_hour: f64,
    /// With no limit to the fleet.
    pub buses_wanted: u32,
    pub proposed: Service,
    /// As proposed, until it is edited.
    pub service: Service,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Service {
    pub buses: u32,
    /// `None` when nothing runs.
    pub headway_s: Option<u32>,
    /// Riders who would not fit even in full buses.
    pub unmet_per_hour: f64,
}

impl Service {
    pub(super) fn new(route: &RouteFacts, buses: u32, headway_s: u32, riders_per_hour: f64) -> Self {
        let unmet_per_hour = (riders_per_hour - route.places_per_hour(headway_s)).max(0.0);
        Self { buses, headway_s: (buses > 0).then_some(headway_s), unmet_per_hour }
    }
}

impl Plan {
    /// From the whole service days before `now`.
    pub fn from_demand(
        id: ServicePlanId,
        kind: DayKind,
        settings: Settings,
        routes: &[RouteFacts],
        history: &History,
        calendar: &Calendar,
        now: Time,
    ) -> Result<Self, Invalid> {
        settings.check()?;
        check_routes(routes)?;
        let demand = Demand::new(history, calendar, kind, settings, now);
        let mut plans: Vec<_> =
            routes.iter().map(|it| RoutePlan { route: it.clone(), periods: vec![] }).collect();
        for (start_s, end_s) in settings.periods() {
            let averages: Vec<_> =
                routes.iter().map(|it| demand.averages(&it.route_id, (start_s, end_s))).collect();
            let needs: Vec<_> = routes
                .iter()
                .zip(&averages)
                .map(|(route, it)| Need::new(route, busiest(it), &settings))
                .collect();
            let sized = needs.iter().zip(share(&needs, settings.fleet));
            for ((plan, averages), (need, buses)) in plans.iter_mut().zip(averages).zip(sized) {
                let riders_per_hour = busiest(&averages);
                let service = Service::new(&plan.route, buses, plan.route.headway_s(buses), riders_per_hour);
                let (buses_wanted, proposed) = (need.wanted, service);
                plan.periods.push(Period {
                    start_s,
                    end_s,
                    averages,
                    riders_per_hour,
                    buses_wanted,
                    proposed,
                    service,
                });
            }
        }
        Ok(Self { id, kind, made_at: now, settings, routes: plans })
    }

    /// On all routes, in the period that starts then.
    pub fn buses_at(&self, start_s: u32) -> u32 {
        let periods = self.routes.iter().flat_map(|route| &route.periods);
        periods.filter(|period| period.start_s == start_s).map(|period| period.service.buses).sum()
    }
}

fn busiest(averages: &[Average]) -> f64 {
    averages.iter().map(|average| average.riders_per_hour).fold(0.0, f64::max)
}

fn check_routes(routes: &[RouteFacts]) -> Result<(), Invalid> {
    if !(1..=MAX_ROUTES).contains(&routes.len()) {
        return Err(Invalid::new("routes", format!("must list between 1 and {MAX_ROUTES} routes")));
    }
    let mut seen = BTreeSet::new();
    routes.iter().enumerate().try_for_each(|(index, route)| {
        let repeated = !seen.insert(&route.route_id);
        let checked = if repeated { Err(Invalid::new("route_id", "is listed twice")) } else { route.check() };
        checked.map_err(|invalid| invalid.within(&format!("routes[{index}]")))
    })
}
