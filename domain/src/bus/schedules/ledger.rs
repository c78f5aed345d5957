//! The calendar, and plans from draft to publication.

use std::{collections::BTreeMap, sync::Arc};

use chrono::{NaiveDate, TimeDelta};
use serde::{Deserialize, Serialize};

use super::{
    Calendar, DayKind, Plan, Service, SpecialDay,
    settings::{HEADWAYS_S, within},
};
use crate::{Decision, Invalid, Ledger, Refusal, ServicePlanId, Time, refusal::ensure_room, text};

const MAX_DRAFTS: usize = 20;
/// Dates further than this from today are refused, and older ones dropped, which bounds the calendar.
const HORIZON: TimeDelta = TimeDelta::days(731);

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Schedules {
    pub calendar: Arc<Calendar>,
    pub drafts: BTreeMap<ServicePlanId, Arc<Plan>>,
    pub published: BTreeMap<DayKind, Published>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Published {
    pub plan: Arc<Plan>,
    pub first_day: NaiveDate,
    pub last_day: NaiveDate,
    pub at: Time,
}

/// The other figure follows from the one given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Edit {
    Buses(u32),
    HeadwayS(u32),
}

/// Names and fields here are a stored format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", content = "data")]
pub enum ScheduleEvent {
    #[serde(rename = "schedule.day_marked")]
    DayMarked { date: NaiveDate, day: SpecialDay },
    #[serde(rename = "schedule.day_cleared")]
    DayCleared { date: NaiveDate },
    #[serde(rename = "schedule.drafted")]
    Drafted { plan: Arc<Plan> },
    #[serde(rename = "schedule.period_edited")]
    PeriodEdited { plan: ServicePlanId, route_id: String, start_s: u32, service: Service },
    #[serde(rename = "schedule.published")]
    Published { plan: ServicePlanId, first_day: NaiveDate, last_day: NaiveDate },
    #[serde(rename = "schedule.discarded")]
    Discarded { plan: ServicePlanId },
}

impl Schedules {
    /// A draft or a published plan.
    pub fn plan(&self, id: ServicePlanId) -> Option<&Arc<Plan>> {
        self.drafts.values().chain(self.published.values().map(|it| &it.plan)).find(|plan| plan.id == id)
    }

    /// A holiday or an event day without a plan of its own runs as an ordinary day.
    pub fn plan_on(&self, date: NaiveDate) -> Option<&Plan> {
        let valid =
            |kind| self.published.get(&kind).filter(|it| (it.first_day..=it.last_day).contains(&date));
        let ordinary = || valid(DayKind::ordinary(chrono::Datelike::weekday(&date)));
        valid(self.calendar.kind_of(date)).or_else(ordinary).map(|it| &*it.plan)
    }

    /// Those on which the published plan of this kind runs, in order.
    pub fn days_of(&self, kind: DayKind) -> Vec<NaiveDate> {
        let published = self.published.get(&kind).into_iter();
        let days = published.flat_map(|it| it.first_day.iter_days().take_while(|day| *day <= it.last_day));
        days.filter(|day| self.plan_on(*day).is_some_and(|plan| plan.kind == kind)).collect()
    }

    /// Whether the same buses run by both. Drafts run none.
    pub fn runs_as(&self, other: &Self) -> bool {
        self.published == other.published && (self.published.is_empty() || self.calendar == other.calendar)
    }

    pub fn mark_day(
        &self,
        date: NaiveDate,
        kind: DayKind,
        name: &str,
        today: NaiveDate,
    ) -> Decision<ScheduleEvent> {
        within("date", date, today - HORIZON..=today + HORIZON)?;
        if !kind.is_special() {
            return Err(Invalid::new("kind", "must be holiday or event").into());
        }
        let day = SpecialDay { kind, name: text::label("name", name)? };
        let is_new = self.calendar.days.get(&date) != Some(&day);
        Ok(is_new.then_some(ScheduleEvent::DayMarked { date, day }).into_iter().collect())
    }

    pub fn clear_day(&self, date: NaiveDate) -> Decision<ScheduleEvent> {
        Ok(self.calendar.days.get(&date).map(|_| ScheduleEvent::DayCleared { date }).into_iter().collect())
    }

    /// Keeps what [`Plan::from_demand`] made.
    pub fn draft(&self, plan: Plan) -> Decision<ScheduleEvent> {
        if self.plan(plan.id).is_some() {
            return Ok(vec![]);
        }
        ensure_room(self.drafts.len(), MAX_DRAFTS, "draft plans")?;
        Ok(vec![ScheduleEvent::Drafted { plan: plan.into() }])
    }

    /// A published plan is changed by editing a copy and publishing that.
    pub fn copy(&self, from: ServicePlanId, id: ServicePlanId, now: Time) -> Decision<ScheduleEvent> {
        let plan = self.plan(from).ok_or(Refusal::NotFound("plan"))?;
        self.draft(Plan { id, made_at: now, ..Plan::clone(plan) })
    }

    pub fn edit(
        &self,
        id: ServicePlanId,
        route_id: &str,
        start_s: u32,
        edit: Edit,
    ) -> Decision<ScheduleEvent> {
        let plan = self.plan(id).ok_or(Refusal::NotFound("plan"))?;
        if !self.drafts.contains_key(&id) {
            let why = "a published plan cannot be edited; edit a copy and publish that".into();
            return Err(Refusal::Conflict { code: "plan_published", why });
        }
        let line =
            plan.routes.iter().find(|it| it.route.route_id == route_id).ok_or(Refusal::NotFound("route"))?;
        let period =
            line.periods.iter().find(|it| it.start_s == start_s).ok_or(Refusal::NotFound("period"))?;
        let (buses, headway_s) = match edit {
            Edit::Buses(buses) => {
                within("buses", buses, 0..=line.route.most_buses())?;
                (buses, line.route.headway_s(buses))
            }
            Edit::HeadwayS(headway_s) => {
                within("headway_s", headway_s, HEADWAYS_S)?;
                (line.route.buses_for(headway_s), headway_s)
            }
        };
        let free = (plan.settings.fleet + period.service.buses).saturating_sub(plan.buses_at(start_s));
        if buses > free {
            let why = format!("that needs {buses} buses, and the other routes leave {free} in that period");
            return Err(Refusal::Conflict { code: "over_fleet", why });
        }
        let service = Service::new(&line.route, buses, headway_s, period.riders_per_hour);
        if (service.buses, service.headway_s) == (period.service.buses, period.service.headway_s) {
            return Ok(vec![]);
        }
        Ok(vec![ScheduleEvent::PeriodEdited { plan: id, route_id: route_id.into(), start_s, service }])
    }

    /// Replaces the published plan of its kind. Publishing a plan again changes its dates.
    pub fn publish(
        &self,
        id: ServicePlanId,
        first_day: NaiveDate,
        last_day: NaiveDate,
        today: NaiveDate,
    ) -> Decision<ScheduleEvent> {
        self.plan(id).ok_or(Refusal::NotFound("plan"))?;
        within("first_day", first_day, today - HORIZON..=today + HORIZON)?;
        within("last_day", last_day, first_day.max(today)..=today + HORIZON)?;
        if self
            .published
            .values()
            .any(|it| (it.plan.id, it.first_day, it.last_day) == (id, first_day, last_day))
        {
            return Ok(vec![]);
        }
        Ok(vec![ScheduleEvent::Published { plan: id, first_day, last_day }])
    }

    /// Drops a draft, or withdraws a published plan.
    pub fn discard(&self, id: ServicePlanId) -> Decision<ScheduleEvent> {
        Ok(self.plan(id).map(|_| ScheduleEvent::Discarded { plan: id }).into_iter().collect())
    }
}

impl Ledger for Schedules {
    type Event = ScheduleEvent;

    fn apply(&mut self, event: &ScheduleEvent, at: Time) {
        match event {
            ScheduleEvent::DayMarked { date, day } => {
                let days = &mut Arc::make_mut(&mut self.calendar).days;
                days.retain(|date, _| at.date_naive() - *date <= HORIZON);
                days.insert(*date, day.clone());
            }
            ScheduleEvent::DayCleared { date } => drop(Arc::make_mut(&mut self.calendar).days.remove(date)),
            ScheduleEvent::Drafted { plan } => drop(self.drafts.insert(plan.id, plan.clone())),
            ScheduleEvent::PeriodEdited { plan, route_id, start_s, service } => {
                let routes =
                    self.drafts.get_mut(plan).into_iter().flat_map(|it| &mut Arc::make_mut(it).routes);
                let periods =
                    routes.filter(|it| it.route.route_id == *route_id).flat_map(|it| &mut it.periods);
                periods.filter(|it| it.start_s == *start_s).for_each(|it| it.service = *service);
            }
            &ScheduleEvent::Published { plan, first_day, last_day } => {
                if let Some(plan) = self.plan(plan).cloned() {
                    self.drafts.remove(&plan.id);
                    self.published.insert(plan.kind, Published { plan, first_day, last_day, at });
                }
            }
            ScheduleEvent::Discarded { plan } => {
                self.drafts.remove(plan);
                self.published.retain(|_, it| it.plan.id != *plan);
            }
        }
    }
}
