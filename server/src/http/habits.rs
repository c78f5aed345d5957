use actix_web::{get, put, web};
use chrono::{NaiveDate, Weekday};
use serde::Deserialize;
use utoipa::IntoParams;
use utoipa_actix_web::service_config::ServiceConfig;
use waymeet_domain::calendar::habits::{Habits, WeeklyReport};

use super::{
    extract::{Call, query},
    needs::Reads,
    reply::Answer,
};
use crate::{
    commands::Done,
    failure::Failure,
    wire::{
        Date,
        habits::{HabitReport, HabitSwitch},
    },
};

pub fn routes(routes: &mut ServiceConfig) {
    routes.service(get_habits).service(switch_habits);
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct WeekOf {
    /// Any date in it. By default, today.
    #[param(inline)]
    week: Option<Date>,
}

fn report<N>(call: &Call<N>, date: Option<NaiveDate>) -> Result<HabitReport, Failure> {
    let owner = call.owner()?;
    let monday = date.unwrap_or(owner.calendar().today()).week(Weekday::Mon).first_day();
    let WeeklyReport { week, before } = owner.habits.state.report(monday)?;
    Ok(HabitReport { on: owner.habits.state.is_on(), week: week.into(), week_before: before.into() })
}

/// My weekly report
#[utoipa::path(tag = "calendar", security(("token" = []), ("device" = ["read"])), params(WeekOf), responses((status = 200, description = "The week, and the one before", body = HabitReport)))]
#[get("/api/v1/me/habits")]
async fn get_habits(call: Call<Reads>) -> Result<web::Json<HabitReport>, Failure> {
    report(&call, query::<WeekOf>(&call.request)?.week.map(|date| date.0)).map(web::Json)
}

/// Switch the keeping of my habits on or off
#[utoipa::path(tag = "calendar", request_body = HabitSwitch, responses((status = 200, description = "This week", body = HabitReport)))]
#[put("/api/v1/me/habits")]
async fn switch_habits(mut call: Call) -> Answer<HabitReport> {
    let (command, HabitSwitch { on }) = call.with_json().await?;
    let Done { position, .. } = command.change::<Habits>(|habits, _| Ok(habits.switch(on))).await?;
    Done { position, outcome: report(&call, None)? }.ok()
}
