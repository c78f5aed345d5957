//! A driver's own shifts, messages and offers.

use actix_web::{delete, get, post, put, web};
use utoipa_actix_web::service_config::ServiceConfig;
use uuid::Uuid;
use waymeet_domain::{
    MessageId, ShiftId, SpecialEventId,
    account::Role,
    bus::staff::{Offer, Staff},
};

use super::{extract::Call, needs::Driver, reply::Answer};
use crate::wire::staff::{Driving, Hours, NewDriverProblem};

pub fn routes(routes: &mut ServiceConfig) {
    routes.service(get_driving).service(start_shift).service(finish_shift);
    routes.service(report_shift_problem).service(acknowledge_message).service(offer_hours);
    routes.service(withdraw_offer);
}

fn driving(call: &Call<Driver>) -> Driving {
    Driving::new(
        &call.app.live.world(),
        &call.app.city.current().network,
        call.caller.user,
        call.app.clock.now(),
    )
}

/// My shifts, dispatch, messages and special events (driver)
#[utoipa::path(tag = "drivers", responses((status = 200, description = "All of them", body = Driving)))]
#[get("/api/v1/me/driving")]
async fn get_driving(call: Call<Driver>) -> web::Json<Driving> {
    web::Json(driving(&call))
}

/// Start a shift (driver)
///
/// Until it is finished, the driver's fixes are also its vehicle's positions, which are public.
#[utoipa::path(tag = "drivers", responses((status = 200, description = "Started", body = Driving)))]
#[post("/api/v1/me/shifts/{id}/start")]
async fn start_shift(mut call: Call<Driver>, id: web::Path<Uuid>) -> Answer<Driving> {
    let user = call.caller.user;
    let start = |staff: &Staff<'_>, now| staff.start_shift(user, ShiftId(*id), now);
    call.command().await?.with_staff(Role::Driver, (), start).await?.map(|()| driving(&call)).ok()
}

/// Finish a shift (driver)
#[utoipa::path(tag = "drivers", responses((status = 200, description = "Finished", body = Driving)))]
#[post("/api/v1/me/shifts/{id}/finish")]
async fn finish_shift(mut call: Call<Driver>, id: web::Path<Uuid>) -> Answer<Driving> {
    let done = call
        .command()
        .await?
        .as_driver(|driver, user, now| driver.finish_shift(user, ShiftId(*id), now))
        .await?;
    done.map(|()| driving(&call)).ok()
}

/// Report that I cannot finish a shift, or a breakdown (driver)
#[utoipa::path(tag = "drivers", request_body = NewDriverProblem, responses((status = 200, description = "Managers are told", body = Driving)))]
#[post("/api/v1/me/shifts/{id}/problem")]
async fn report_shift_problem(mut call: Call<Driver>, id: web::Path<Uuid>) -> Answer<Driving> {
    let (command, NewDriverProblem { kind, note }) = call.with_json().await?;
    let done = command
        .as_driver(|driver, user, now| driver.report(user, ShiftId(*id), kind.into(), note.as_deref(), now))
        .await?;
    done.map(|()| driving(&call)).ok()
}

/// Acknowledge a message (driver)
#[utoipa::path(tag = "drivers", responses((status = 200, description = "Acknowledged", body = Driving)))]
#[post("/api/v1/me/driver-messages/{id}/acknowledge")]
async fn acknowledge_message(mut call: Call<Driver>, id: web::Path<Uuid>) -> Answer<Driving> {
    let done = call
        .command()
        .await?
        .as_driver(|driver, user, now| driver.acknowledge(user, MessageId(*id), now))
        .await?;
    done.map(|()| driving(&call)).ok()
}

/// Offer hours at a special event, in place of any earlier offer (driver)
#[utoipa::path(tag = "drivers", request_body = Hours, responses((status = 200, description = "Offered", body = Driving)))]
#[put("/api/v1/bus/events/{id}/offer")]
async fn offer_hours(mut call: Call<Driver>, id: web::Path<Uuid>) -> Answer<Driving> {
    let (command, Hours { start, end }) = call.with_json().await?;
    let (user, offer) =
        (command.caller.user, Offer { event: SpecialEventId(*id), start: start.0, end: end.0 });
    let done = command.with_staff(Role::Driver, (), |staff, now| staff.offer_hours(user, offer, now)).await?;
    done.map(|()| driving(&call)).ok()
}

/// Withdraw my offer of hours (driver)
#[utoipa::path(tag = "drivers", responses((status = 200, description = "Withdrawn", body = Driving)))]
#[delete("/api/v1/bus/events/{id}/offer")]
async fn withdraw_offer(mut call: Call<Driver>, id: web::Path<Uuid>) -> Answer<Driving> {
    let done = call
        .command()
        .await?
        .as_driver(|driver, user, _| driver.withdraw_offer(user, SpecialEventId(*id)))
        .await?;
    done.map(|()| driving(&call)).ok()
}
