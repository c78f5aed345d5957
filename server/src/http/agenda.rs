//! Planned days, and what a person decides about them.

use std::sync::Arc;

use actix_web::{delete, get, post, put, web};
use chrono::NaiveDate;
use serde::Deserialize;
use utoipa::IntoParams;
use utoipa_actix_web::service_config::ServiceConfig;
use waymeet_domain::{
    Refusal,
    calendar::{
        Made, PlannedDay,
        planning::{self, DayPlan, Planning, TripId},
    },
    text,
};

use super::{
    extract::{Call, query},
    needs::{Reads, Writes},
    reply::Answer,
    travel,
};
use crate::{
    commands::Done,
    failure::Failure,
    planning::flags,
    seals::Offer,
    wire::{
        Date, List,
        agenda::{Agenda, PlannedTravel, TripChoice},
        appointment::Occurrence,
        each, parse_date,
        preferences::{BreakRule, PlanPreferences, Tag},
        traveller::ActiveJourney,
    },
};

pub fn routes(routes: &mut ServiceConfig) {
    routes.service(get_agenda).service(choose_option).service(clear_choice);
    routes.service(start_trip).service(get_breaks).service(set_breaks);
    routes.service(get_tags).service(set_tags).service(get_plan_preferences);
    routes.service(set_plan_preferences);
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Dates {
    /// In the account's time zone.
    #[param(inline)]
    pub from: Date,
    /// Included.
    #[param(inline)]
    pub to: Date,
}

/// My appointments with their trips, breaks and warnings
///
/// For up to a year.
#[utoipa::path(tag = "calendar", security(("token" = []), ("device" = ["read"])), params(Dates), responses((status = 200, description = "The days", body = Agenda)))]
#[get("/api/v1/agenda")]
async fn get_agenda(call: Call<Reads>) -> Result<web::Json<Agenda>, Failure> {
    let (Dates { from, to }, app) = (query(&call.request)?, call.app.clone());
    let owner = call.owner()?;
    let agenda = owner.plan(&call.app, move |calendar, around| {
        let (occurrences, days) = calendar.agenda(from.0, to.0, around)?;
        Ok(web::Json(Agenda {
            appointments: Occurrence::all(calendar.diary, occurrences.items, || app.live.world()),
            travel: PlannedTravel::of(days.iter().map(|day| &*day.plan)),
            unplanned_dates: days
                .iter()
                .filter(|day| day.made == Made::InOutline)
                .map(|day| day.plan.date)
                .collect(),
            truncated: occurrences.truncated,
        }))
    });
    agenda.await?
}

fn trip_of(path: &(String, String)) -> Result<(NaiveDate, TripId), Refusal> {
    parse_date(&path.0).zip(path.1.parse().ok()).ok_or(Refusal::NotFound("trip"))
}

async fn plan_of<N>(call: &Call<N>, date: NaiveDate) -> Result<Arc<DayPlan>, Failure> {
    let (_, mut days) =
        call.owner()?.plan(&call.app, move |calendar, around| calendar.agenda(date, date, around)).await??;
    days.pop().map(|PlannedDay { plan, .. }| plan).ok_or(Failure::Internal)
}

/// Choose or pin one of a trip's options
///
/// The rest of the day is planned around it.
#[utoipa::path(tag = "calendar", security(("token" = []), ("device" = ["write"])), request_body = TripChoice, responses((status = 204, description = "Chosen")))]
#[put("/api/v1/agenda/{date}/trips/{id}/choice")]
async fn choose_option(mut call: Call<Writes>, path: web::Path<(String, String)>) -> Answer<()> {
    let (date, trip) = trip_of(&path)?;
    let plan = plan_of(&call, date).await?;
    let (command, TripChoice { option, pinned }) = call.with_json().await?;
    command
        .change::<Planning>(|planning, _| planning.choose(&plan, trip, &option, pinned == Some(true)))
        .await?
        .no_content()
}

/// Leave a trip to the plan again
#[utoipa::path(tag = "calendar", security(("token" = []), ("device" = ["write"])), responses((status = 204, description = "Cleared")))]
#[delete("/api/v1/agenda/{date}/trips/{id}/choice")]
async fn clear_choice(mut call: Call<Writes>, path: web::Path<(String, String)>) -> Answer<()> {
    let (date, trip) = trip_of(&path)?;
    call.command()
        .await?
        .change::<Planning>(|planning, _| planning.clear_choice(date, trip))
        .await?
        .no_content()
}

/// Make a planned trip my active journey
#[utoipa::path(tag = "calendar", security(("token" = []), ("device" = ["write"])), responses((status = 201, description = "The journey", body = ActiveJourney)))]
#[post("/api/v1/agenda/{date}/trips/{id}/start")]
async fn start_trip(mut call: Call<Writes>, path: web::Path<(String, String)>) -> Answer<ActiveJourney> {
    let ((date, id), owner) = (trip_of(&path)?, call.owner()?);
    let plan = plan_of(&call, date).await?;
    let trip = plan.trip(id).ok_or(Refusal::NotFound("trip"))?;
    let option = trip.chosen.as_ref().ok_or(Refusal::NotFound("option"))?;
    let offer = Offer {
        flags: flags(
            &call.app.city.current(),
            &call.app.live.world(),
            owner.user,
            &option.itinerary,
            0,
            owner.now,
        ),
        means: owner.planning.state.preferences().means_for(option.mode),
        itinerary: option.itinerary.clone(),
    };
    let name = trip.to.name.as_deref().map(text::clipped_label);
    let Done { position, .. } = call.command().await?.set_off(offer, name.as_deref()).await?;
    Done { position, outcome: travel::journey(&call)? }.created()
}

fn planning<N, T>(call: &Call<N>, show: impl FnOnce(&Planning) -> T) -> T {
    show(call.app.live.world().ledger(call.caller.user))
}

fn breaks<N>(call: &Call<N>) -> List<BreakRule> {
    List::whole(planning(call, |planning| each(planning.breaks())))
}

fn tags<N>(call: &Call<N>) -> List<Tag> {
    List::whole(planning(call, |planning| each(planning.tags())))
}

/// My breaks
#[utoipa::path(tag = "calendar", security(("token" = []), ("device" = ["read"])), responses((status = 200, description = "All of them", body = List<BreakRule>)))]
#[get("/api/v1/me/breaks")]
async fn get_breaks(call: Call<Reads>) -> web::Json<List<BreakRule>> {
    web::Json(breaks(&call))
}

/// Replace my breaks
#[utoipa::path(tag = "calendar", security(("token" = []), ("device" = ["write"])), request_body = Vec<BreakRule>, responses((status = 200, description = "Saved", body = List<BreakRule>)))]
#[put("/api/v1/me/breaks")]
async fn set_breaks(mut call: Call<Writes>) -> Answer<List<BreakRule>> {
    let (command, rules) = call.with_json::<Vec<BreakRule>>().await?;
    let rules: Vec<planning::BreakRule> = each(rules);
    command
        .change::<Planning>(|planning, _| planning.set_breaks(rules.clone()))
        .await?
        .map(|()| breaks(&call))
        .ok()
}

/// My tags
#[utoipa::path(tag = "calendar", security(("token" = []), ("device" = ["read"])), responses((status = 200, description = "All of them", body = List<Tag>)))]
#[get("/api/v1/me/tags")]
async fn get_tags(call: Call<Reads>) -> web::Json<List<Tag>> {
    web::Json(tags(&call))
}

/// Replace my tags
#[utoipa::path(tag = "calendar", security(("token" = []), ("device" = ["write"])), request_body = Vec<Tag>, responses((status = 200, description = "Saved", body = List<Tag>)))]
#[put("/api/v1/me/tags")]
async fn set_tags(mut call: Call<Writes>) -> Answer<List<Tag>> {
    let (command, given) = call.with_json::<Vec<Tag>>().await?;
    let given: Vec<planning::Tag> = each(given);
    command
        .change::<Planning>(|planning, _| planning.set_tags(given.clone()))
        .await?
        .map(|()| tags(&call))
        .ok()
}

/// How my days' travel is planned
#[utoipa::path(tag = "calendar", security(("token" = []), ("device" = ["read"])), responses((status = 200, description = "The preferences", body = PlanPreferences)))]
#[get("/api/v1/me/plan-preferences")]
async fn get_plan_preferences(call: Call<Reads>) -> web::Json<PlanPreferences> {
    web::Json(planning(&call, |planning| planning.preferences().into()))
}

/// Set how my days' travel is planned
#[utoipa::path(tag = "calendar", security(("token" = []), ("device" = ["write"])), request_body = PlanPreferences, responses((status = 200, description = "Saved", body = PlanPreferences)))]
#[put("/api/v1/me/plan-preferences")]
async fn set_plan_preferences(mut call: Call<Writes>) -> Answer<PlanPreferences> {
    let (command, given) = call.with_json::<PlanPreferences>().await?;
    let given = planning::Preferences::from(given);
    let done = command.change::<Planning>(|planning, _| planning.set_preferences(given.clone())).await?;
    done.map(|()| planning(&call, |planning| planning.preferences().into())).ok()
}
