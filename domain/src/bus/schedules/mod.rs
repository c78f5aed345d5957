//! Turning demand into buses and headways.

mod calendar;
mod demand;
mod ledger;
mod plan;
mod settings;
mod sizing;
#[cfg(test)]
mod tests;

pub use self::{
    calendar::{Calendar, DayKind, SpecialDay},
    demand::{Average, History},
    ledger::{Edit, Published, ScheduleEvent, Schedules},
    plan::{Period, Plan, RoutePlan, Service},
    settings::{RouteFacts, Settings},
};
