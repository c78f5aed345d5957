use actix_web::{HttpResponse, delete, get, http::header::ContentDisposition, patch, post, put, web};
use chrono::NaiveDate;
use utoipa_actix_web::service_config::ServiceConfig;
use uuid::Uuid;
use waymeet_domain::{Ledger, Refusal, ServicePlanId, Time, bus::schedules::Schedules};
use waymeet_projections::world::EVERYONE;

use super::{extract::Call, needs::Manager, reply::Answer};
use crate::{
    app::App,
    bus::{operator_zone, planned_timetable, propose_plan, published_gtfs},
    commands::Done,
    failure::Failure,
    wire::{
        parse_date,
        schedules::{NewServicePlan, NewSpecialDay, PeriodEdit, Publication, ServicePlan, ServicePlans},
    },
};

pub fn routes(routes: &mut ServiceConfig) {
    routes.service(list_service_plans).service(draft_service_plan).service(get_service_plan);
    routes.service(edit_service_plan).service(copy_service_plan).service(publish_service_plan);
    routes.service(discard_service_plan).service(mark_day).service(clear_day);
    routes.service(export_gtfs);
}

fn today(app: &App) -> NaiveDate {
    app.clock.now().with_timezone(&operator_zone(&app.city.current().network)).date_naive()
}

fn show(app: &App, id: ServicePlanId) -> Result<ServicePlan, Failure> {
    let schedules = app.live.world().shelves.schedules.entry(EVERYONE).clone();
    let plan = schedules.state.plan(id).ok_or(Refusal::NotFound("plan"))?;
    Ok(ServicePlan::new(&app.city.current().network, &schedules.state, plan))
}

fn show_after(app: &App, done: Done<ServicePlanId>) -> Result<Done<ServicePlan>, Failure> {
    Ok(Done { position: done.position, outcome: show(app, done.outcome)? })
}

/// Service plans, and the holidays and event days (manager)
#[utoipa::path(tag = "schedules", responses((status = 200, description = "All of them", body = ServicePlans)))]
#[get("/api/v1/bus/plans")]
async fn list_service_plans(call: Call<Manager>) -> web::Json<ServicePlans> {
    web::Json(call.app.live.world().ledger::<Schedules>(EVERYONE).into())
}

/// Draft a plan from the demand of past days of one kind (manager)
#[utoipa::path(tag = "schedules", request_body = NewServicePlan, responses((status = 201, description = "The draft", body = ServicePlan)))]
#[post("/api/v1/bus/plans")]
async fn draft_service_plan(mut call: Call<Manager>) -> Answer<ServicePlan> {
    let (id, (command, asked)) = (ServicePlanId(Uuid::new_v4()), call.with_json().await?);
    let plan = propose_plan(command.app, id, asked).await?;
    let done =
        command.manage_giving(EVERYONE, id, |schedules: &Schedules, _| schedules.draft(plan.clone())).await?;
    show_after(command.app, done)?.created()
}

/// A plan, with the figures that it came from (manager)
#[utoipa::path(tag = "schedules", responses((status = 200, description = "The plan", body = ServicePlan)))]
#[get("/api/v1/bus/plans/{id}")]
async fn get_service_plan(
    call: Call<Manager>,
    id: web::Path<Uuid>,
) -> Result<web::Json<ServicePlan>, Failure> {
    show(&call.app, ServicePlanId(*id)).map(web::Json)
}

/// Change one route's service in one period of a draft (manager)
#[utoipa::path(tag = "schedules", request_body = PeriodEdit, responses((status = 200, description = "The draft", body = ServicePlan)))]
#[patch("/api/v1/bus/plans/{id}")]
async fn edit_service_plan(mut call: Call<Manager>, id: web::Path<Uuid>) -> Answer<ServicePlan> {
    let (id, (command, period)) = (ServicePlanId(*id), call.with_json::<PeriodEdit>().await?);
    let edit =
        |schedules: &Schedules, _| schedules.edit(id, &period.route_id, period.start_s, period.edit()?);
    show_after(command.app, command.manage_giving(EVERYONE, id, edit).await?)?.ok()
}

/// Copy a plan as a new draft (manager)
#[utoipa::path(tag = "schedules", responses((status = 201, description = "The draft", body = ServicePlan)))]
#[post("/api/v1/bus/plans/{id}/copy")]
async fn copy_service_plan(mut call: Call<Manager>, id: web::Path<Uuid>) -> Answer<ServicePlan> {
    let (new, command) = (ServicePlanId(Uuid::new_v4()), call.command().await?);
    let copy = |schedules: &Schedules, now| schedules.copy(ServicePlanId(*id), new, now);
    show_after(command.app, command.manage_giving(EVERYONE, new, copy).await?)?.created()
}

/// Publish a plan, in place of any other of its kind (manager)
///
/// On its days, its routes run by it in place of the loaded timetable.
#[utoipa::path(tag = "schedules", request_body = Publication, responses((status = 200, description = "The plan", body = ServicePlan)))]
#[post("/api/v1/bus/plans/{id}/publish")]
async fn publish_service_plan(mut call: Call<Manager>, id: web::Path<Uuid>) -> Answer<ServicePlan> {
    let (id, (command, Publication { first_day, last_day })) = (ServicePlanId(*id), call.with_json().await?);
    let publish =
        |schedules: &Schedules, _: Time| schedules.publish(id, first_day.0, last_day.0, today(command.app));
    let (app, before) = (command.app, command.app.live.world().ledger::<Schedules>(EVERYONE).clone());
    // A refusal is left to the command, where a retry gets its first answer instead.
    if let Ok(events) = publish(&before, app.clock.now()) {
        let after = before.after(&events, app.clock.now());
        app.city.ask(move |city| planned_timetable(&city.atlas.loaded, &after).map(drop)).await??;
    }
    let done = command.manage_giving(EVERYONE, id, publish).await?;
    app.city.latest().await;
    show_after(app, done)?.ok()
}

/// Drop a draft, or withdraw a published plan (manager)
#[utoipa::path(tag = "schedules", responses((status = 204, description = "Gone")))]
#[delete("/api/v1/bus/plans/{id}")]
async fn discard_service_plan(mut call: Call<Manager>, id: web::Path<Uuid>) -> Answer<()> {
    call.command()
        .await?
        .manage::<Schedules>(EVERYONE, |schedules, _| schedules.discard(ServicePlanId(*id)))
        .await?
        .no_content()
}

/// Mark a date as a holiday or an event day (manager)
#[utoipa::path(tag = "schedules", request_body = NewSpecialDay, responses((status = 204, description = "Marked")))]
#[put("/api/v1/bus/special-days/{date}")]
async fn mark_day(mut call: Call<Manager>, date: web::Path<String>) -> Answer<()> {
    let date = parse_date(&date).ok_or(Refusal::NotFound("date"))?;
    let (command, NewSpecialDay { kind, name }) = call.with_json().await?;
    let mark = |schedules: &Schedules, _| schedules.mark_day(date, kind.into(), &name, today(command.app));
    command.manage(EVERYONE, mark).await?.no_content()
}

/// Make a date an ordinary day again (manager)
#[utoipa::path(tag = "schedules", responses((status = 204, description = "Cleared")))]
#[delete("/api/v1/bus/special-days/{date}")]
async fn clear_day(mut call: Call<Manager>, date: web::Path<String>) -> Answer<()> {
    let date = parse_date(&date).ok_or(Refusal::NotFound("date"))?;
    call.command()
        .await?
        .manage::<Schedules>(EVERYONE, |schedules, _| schedules.clear_day(date))
        .await?
        .no_content()
}

/// The published plans as a GTFS feed (manager)
#[utoipa::path(tag = "schedules", responses((status = 200, description = "The feed", content(("application/zip")))))]
#[get("/api/v1/bus/gtfs")]
async fn export_gtfs(call: Call<Manager>) -> Result<HttpResponse, Failure> {
    let feed = published_gtfs(&call.app, call.owner()?.language.tag()).await?;
    Ok(HttpResponse::Ok()
        .insert_header(ContentDisposition::attachment("waymeet-gtfs.zip"))
        .content_type("application/zip")
        .body(feed))
}
