//! Service plans made from demand.

use chrono::{DateTime, NaiveDate, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;
use waymeet_domain::{
    Invalid,
    bus::schedules::{self, Edit, Plan, Schedules, Settings},
};
use waymeet_routing::Network;

use super::{Date, Weekday, each};
use crate::bus::line_name;

mirror! {
    #[serde(rename_all = "snake_case")]
    DayKind: schedules::DayKind { Class, Weekend, Holiday, Event }
}

#[derive(Deserialize, ToSchema)]
pub struct NewServicePlan {
    pub kind: DayKind,
    /// By default, those on which buses have been asked for.
    pub route_ids: Option<Vec<String>>,
    /// How many buses can be out at once. By default, the fleet's that are in service and no spares.
    fleet: Option<u32>,
    /// The share of a bus's places that should be taken.
    target_load: Option<f64>,
    /// The least service.
    longest_headway_s: Option<u32>,
    /// The share of riders who request their bus.
    asking_share: Option<f64>,
    first_hour: Option<u32>,
    /// Past 24 for service after midnight.
    last_hour: Option<u32>,
}

impl NewServicePlan {
    pub fn settings(&self, fleet: u32) -> Settings {
        let usual = Settings::for_fleet(self.fleet.unwrap_or(fleet));
        Settings {
            target_load: self.target_load.unwrap_or(usual.target_load),
            longest_headway_s: self.longest_headway_s.unwrap_or(usual.longest_headway_s),
            asking_share: self.asking_share.unwrap_or(usual.asking_share),
            first_hour: self.first_hour.unwrap_or(usual.first_hour),
            last_hour: self.last_hour.unwrap_or(usual.last_hour),
            ..usual
        }
    }
}

#[derive(Serialize, ToSchema)]
pub struct ServicePlanSummary {
    id: Uuid,
    kind: DayKind,
    made_at: DateTime<Utc>,
    fleet: u32,
    /// Null, like `last_day`, for a draft.
    #[schema(required)]
    first_day: Option<NaiveDate>,
    #[schema(required)]
    last_day: Option<NaiveDate>,
}

impl ServicePlanSummary {
    fn new(schedules: &Schedules, plan: &Plan) -> Self {
        let published = schedules.published.values().find(|published| published.plan.id == plan.id);
        let (first_day, last_day) =
            published.map(|published| (published.first_day, published.last_day)).unzip();
        Self {
            id: plan.id.0,
            kind: plan.kind.into(),
            made_at: plan.made_at,
            fleet: plan.settings.fleet,
            first_day,
            last_day,
        }
    }
}

#[derive(Serialize, ToSchema)]
pub struct ServicePlans {
    /// Published ones first.
    plans: Vec<ServicePlanSummary>,
    special_days: Vec<SpecialDay>,
}

impl From<&Schedules> for ServicePlans {
    fn from(schedules: &Schedules) -> Self {
        let plans =
            schedules.published.values().map(|published| &published.plan).chain(schedules.drafts.values());
        let day = |(date, day): (&NaiveDate, &schedules::SpecialDay)| SpecialDay {
            date: *date,
            kind: day.kind.into(),
            name: day.name.clone(),
        };
        Self {
            plans: plans.map(|plan| ServicePlanSummary::new(schedules, plan)).collect(),
            special_days: schedules.calendar.days.iter().map(day).collect(),
        }
    }
}

#[derive(Deserialize, ToSchema)]
pub struct NewSpecialDay {
    /// `holiday` or `event`.
    pub kind: DayKind,
    pub name: String,
}

#[derive(Serialize, ToSchema)]
pub struct SpecialDay {
    date: NaiveDate,
    kind: DayKind,
    name: String,
}

#[derive(Serialize, ToSchema)]
pub struct ServicePlan {
    #[serde(flatten)]
    summary: ServicePlanSummary,
    routes: Vec<RoutePlan>,
}

#[derive(Serialize, ToSchema)]
pub struct RoutePlan {
    route_id: String,
    line: String,
    capacity: u32,
    /// With layovers.
    round_trip_s: u32,
    periods: Vec<ServicePeriod>,
}

#[derive(Serialize, ToSchema)]
pub struct ServicePeriod {
    /// From the service day's midnight, so possibly past 24 hours.
    start_s: u32,
    end_s: u32,
    /// One for each weekday that has been seen.
    averages: Vec<DemandAverage>,
    /// Of the busiest weekday, corrected for those left behind and those who do not ask.
    riders_per_hour: f64,
    /// With no limit to the fleet.
    buses_wanted: u32,
    proposed: ServiceLevel,
    /// As proposed, until it is edited.
    service: ServiceLevel,
}

#[derive(Serialize, ToSchema)]
pub struct DemandAverage {
    /// Null for holidays and events.
    #[schema(required)]
    weekday: Option<Weekday>,
    days: u32,
    requests: f64,
    left_behind: f64,
    busiest_five_minutes: f64,
}

#[derive(Serialize, ToSchema)]
pub struct ServiceLevel {
    buses: u32,
    /// Null when nothing runs.
    #[schema(required)]
    headway_s: Option<u32>,
    /// Riders who would not fit even in full buses.
    unmet_per_hour: f64,
}

impl From<schedules::Service> for ServiceLevel {
    fn from(schedules::Service { buses, headway_s, unmet_per_hour }: schedules::Service) -> Self {
        Self { buses, headway_s, unmet_per_hour }
    }
}

impl From<schedules::Average> for DemandAverage {
    fn from(
        schedules::Average { weekday, days, requests, left_behind, busiest_five_minutes, .. }: schedules::Average,
    ) -> Self {
        Self { weekday: weekday.map(Into::into), days, requests, left_behind, busiest_five_minutes }
    }
}

impl From<schedules::Period> for ServicePeriod {
    fn from(period: schedules::Period) -> Self {
        let schedules::Period { start_s, end_s, averages, riders_per_hour, buses_wanted, proposed, service } =
            period;
        Self {
            start_s,
            end_s,
            averages: each(averages),
            riders_per_hour,
            buses_wanted,
            proposed: proposed.into(),
            service: service.into(),
        }
    }
}

impl ServicePlan {
    pub fn new(network: &Network, schedules: &Schedules, plan: &Plan) -> Self {
        let route = |schedules::RoutePlan { route, periods }| RoutePlan {
            line: line_name(network, &route.route_id),
            route_id: route.route_id,
            capacity: route.capacity,
            round_trip_s: route.round_trip_s,
            periods: each(periods),
        };
        Self {
            summary: ServicePlanSummary::new(schedules, plan),
            routes: plan.routes.iter().cloned().map(route).collect(),
        }
    }
}

/// Give `buses` or `headway_s`. The other follows.
#[derive(Deserialize, ToSchema)]
pub struct PeriodEdit {
    pub route_id: String,
    pub start_s: u32,
    buses: Option<u32>,
    headway_s: Option<u32>,
}

impl PeriodEdit {
    pub fn edit(&self) -> Result<Edit, Invalid> {
        match (self.buses, self.headway_s) {
            (Some(buses), None) => Ok(Edit::Buses(buses)),
            (None, Some(headway_s)) => Ok(Edit::HeadwayS(headway_s)),
            _ => Err(Invalid::new("buses", "or headway_s is required, but not both")),
        }
    }
}

#[derive(Deserialize, ToSchema)]
pub struct Publication {
    pub first_day: Date,
    pub last_day: Date,
}
