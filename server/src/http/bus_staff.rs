//! Managers' side of shifts, messages and hours.

use actix_web::{HttpResponse, delete, get, post, put, web};
use utoipa_actix_web::service_config::ServiceConfig;
use uuid::Uuid;
use waymeet_domain::{
    Invalid, MessageId, Refusal, ShiftId, SpecialEventId, UserId,
    account::Role,
    bus::staff::{self, Relief, Staff, pay_period},
};
use waymeet_formats::export::sheet_row;

use super::{
    agenda::Dates,
    bus_demand::Between,
    extract::{Call, query},
    needs::Manager,
    reply::{Answer, sheet},
};
use crate::{
    bus::{self, operator_zone},
    failure::Failure,
    wire::{
        Created, List,
        staff::{
            Handover, NewDriverMessage, NewShift, NewSpecialEvent, PayRow, ShiftDriver, StaffOverview,
            StartingPlace,
        },
    },
};

pub fn routes(routes: &mut ServiceConfig) {
    routes.service(get_staff).service(create_shift).service(change_shift);
    routes.service(cancel_shift).service(assign_shift).service(hand_shift_over);
    routes.service(dismiss_problem).service(message_drivers).service(add_special_event);
    routes.service(change_special_event).service(cancel_special_event).service(get_payroll);
    routes.service(export_payroll);
}

/// Drivers, their shifts in a period, their problems, messages and special events (manager)
#[utoipa::path(tag = "drivers", params(Between), responses((status = 200, description = "All of them", body = StaffOverview)))]
#[get("/api/v1/bus/staff")]
async fn get_staff(call: Call<Manager>) -> Result<web::Json<StaffOverview>, Failure> {
    let (period, city, world) = (Between::of(&call)?, call.app.city.current(), call.app.live.world());
    Ok(web::Json(StaffOverview::new(
        &world,
        &city.network,
        &bus::staff(&world),
        &period,
        call.app.clock.now(),
    )))
}

/// Make a shift, once or weekly (manager)
///
/// One that would put a driver or a vehicle in two shifts at once is refused with 409.
#[utoipa::path(tag = "drivers", request_body = NewShift, responses((status = 201, description = "The first shift", body = Created)))]
#[post("/api/v1/bus/shifts")]
async fn create_shift(mut call: Call<Manager>) -> Answer<Created> {
    let (id, (command, new)) = (Uuid::new_v4(), call.with_json::<NewShift>().await?);
    let network = &command.app.city.current().network;
    let (shift, driver) = (new.checked(ShiftId(id), network)?, new.driver_id.map(UserId));
    let later_weeks =
        new.weeks.unwrap_or(1).checked_sub(1).ok_or_else(|| Invalid::new("weeks", "must be at least 1"))?;
    let repeats: Vec<_> = (0..later_weeks).map(|_| ShiftId(Uuid::new_v4())).collect();
    let create = |staff: &Staff<'_>, now| match new.event_id.zip(driver) {
        Some((event, driver)) => staff.accept_offer(driver, SpecialEventId(event), shift.clone(), now),
        None => staff.create_weekly(shift.clone(), &repeats, operator_zone(network), driver, now),
    };
    command.with_staff(Role::Manager, id, create).await?.map(|id| Created { id }).created()
}

/// Change a shift (manager)
#[utoipa::path(tag = "drivers", request_body = NewShift, responses((status = 204, description = "Changed")))]
#[put("/api/v1/bus/shifts/{id}")]
async fn change_shift(mut call: Call<Manager>, id: web::Path<Uuid>) -> Answer<()> {
    let (command, new) = call.with_json::<NewShift>().await?;
    let shift = new.checked(ShiftId(*id), &command.app.city.current().network)?;
    command.manage_staff(|staff, now| staff.change(shift.clone(), now)).await?.no_content()
}

/// Cancel a shift, or end one that has been started (manager)
#[utoipa::path(tag = "drivers", responses((status = 204, description = "Cancelled")))]
#[delete("/api/v1/bus/shifts/{id}")]
async fn cancel_shift(mut call: Call<Manager>, id: web::Path<Uuid>) -> Answer<()> {
    call.command().await?.manage_staff(|staff, now| staff.cancel(ShiftId(*id), now)).await?.no_content()
}

/// Assign, reassign or open a shift that has not been started (manager)
#[utoipa::path(tag = "drivers", request_body = ShiftDriver, responses((status = 204, description = "Assigned")))]
#[put("/api/v1/bus/shifts/{id}/driver")]
async fn assign_shift(mut call: Call<Manager>, id: web::Path<Uuid>) -> Answer<()> {
    let (command, ShiftDriver { driver_id }) = call.with_json().await?;
    command
        .manage_staff(|staff, now| staff.assign(ShiftId(*id), driver_id.map(UserId), now))
        .await?
        .no_content()
}

/// End a shift now and give the rest to another driver or vehicle (manager)
///
/// This settles its problem, if it has one.
#[utoipa::path(tag = "drivers", request_body = Handover, responses((status = 204, description = "Handed over")))]
#[post("/api/v1/bus/shifts/{id}/handover")]
async fn hand_shift_over(mut call: Call<Manager>, id: web::Path<Uuid>) -> Answer<()> {
    let (command, Handover { driver_id, vehicle_id, place }) = call.with_json().await?;
    let place = place.map(StartingPlace::checked).transpose()?;
    let relief = Relief { rest: ShiftId(Uuid::new_v4()), driver: driver_id.map(UserId), vehicle_id, place };
    command.manage_staff(|staff, now| staff.hand_over(ShiftId(*id), relief.clone(), now)).await?.no_content()
}

/// Close a driver's report and leave the shift as it is (manager)
#[utoipa::path(tag = "drivers", responses((status = 204, description = "Closed")))]
#[delete("/api/v1/bus/shifts/{id}/problem")]
async fn dismiss_problem(mut call: Call<Manager>, id: web::Path<Uuid>) -> Answer<()> {
    call.command().await?.manage_staff(|staff, _| Ok(staff.dismiss_problem(ShiftId(*id)))).await?.no_content()
}

/// Send a message to one driver or all (manager)
#[utoipa::path(tag = "drivers", request_body = NewDriverMessage, responses((status = 201, description = "Sent", body = Created)))]
#[post("/api/v1/bus/messages")]
async fn message_drivers(mut call: Call<Manager>) -> Answer<Created> {
    let (id, (command, NewDriverMessage { text, driver_id })) = (Uuid::new_v4(), call.with_json().await?);
    let send = |staff: &Staff<'_>, now| {
        staff.send(MessageId(id), command.caller.user, driver_id.map(UserId), &text, now)
    };
    command.with_staff(Role::Manager, id, send).await?.map(|id| Created { id }).created()
}

/// Ask drivers for hours at a special event (manager)
#[utoipa::path(tag = "drivers", request_body = NewSpecialEvent, responses((status = 201, description = "Asked", body = Created)))]
#[post("/api/v1/bus/events")]
async fn add_special_event(mut call: Call<Manager>) -> Answer<Created> {
    let (id, (command, new)) = (Uuid::new_v4(), call.with_json::<NewSpecialEvent>().await?);
    let event = new.with_id(SpecialEventId(id));
    let ask = |staff: &Staff<'_>, now| staff.ask_for_hours(event.clone(), now);
    command.with_staff(Role::Manager, id, ask).await?.map(|id| Created { id }).created()
}

/// Change a special event (manager)
#[utoipa::path(tag = "drivers", request_body = NewSpecialEvent, responses((status = 204, description = "Changed")))]
#[put("/api/v1/bus/events/{id}")]
async fn change_special_event(mut call: Call<Manager>, id: web::Path<Uuid>) -> Answer<()> {
    let (command, new) = call.with_json::<NewSpecialEvent>().await?;
    let event = new.with_id(SpecialEventId(*id));
    let change = |staff: &Staff<'_>, now| {
        staff
            .roster
            .special_events(now)
            .iter()
            .find(|known| known.id == event.id)
            .ok_or(Refusal::NotFound("event"))?;
        staff.ask_for_hours(event.clone(), now)
    };
    command.manage_staff(change).await?.no_content()
}

/// Cancel a special event, with its shifts and offers (manager)
#[utoipa::path(tag = "drivers", responses((status = 204, description = "Cancelled")))]
#[delete("/api/v1/bus/events/{id}")]
async fn cancel_special_event(mut call: Call<Manager>, id: web::Path<Uuid>) -> Answer<()> {
    call.command()
        .await?
        .manage_staff(|staff, now| Ok(staff.cancel_event(SpecialEventId(*id), now)))
        .await?
        .no_content()
}

fn payroll(call: &Call<Manager>) -> Result<Vec<staff::PayRow>, Failure> {
    let Dates { from, to } = query(&call.request)?;
    let period = pay_period(from.0, to.0, operator_zone(&call.app.city.current().network))?;
    Ok(bus::staff(&call.app.live.world()).payroll(&period))
}

/// Each driver's hours in a pay period (manager)
#[utoipa::path(tag = "drivers", params(Dates), responses((status = 200, description = "By driver", body = List<PayRow>)))]
#[get("/api/v1/bus/payroll")]
async fn get_payroll(call: Call<Manager>) -> Result<web::Json<List<PayRow>>, Failure> {
    let (rows, world) = (payroll(&call)?, call.app.live.world());
    Ok(web::Json(List::whole(rows.into_iter().map(|row| PayRow::new(&world, row)).collect())))
}

/// The same as CSV, in hours (manager)
#[utoipa::path(tag = "drivers", params(Dates), responses((status = 200, description = "A row for each driver", content(("text/csv")))))]
#[get("/api/v1/bus/payroll/export")]
async fn export_payroll(call: Call<Manager>) -> Result<HttpResponse, Failure> {
    let (rows, world) = (payroll(&call)?, call.app.live.world());
    let line = |row: staff::PayRow| {
        let seconds = [
            row.regular_s,
            row.special_event_s,
            row.spare_s,
            row.taken_over_s,
            row.extra_s,
            row.extra_planned_s,
            row.never_started_s,
        ];
        sheet_row(
            &[world.username(row.driver)],
            &[&seconds.map(|seconds| format!("{:.2}", seconds as f64 / 3600.0)).join(",")],
        )
    };
    let heading =
        "driver,regular_h,special_event_h,spare_h,taken_over_h,extra_h,extra_planned_h,never_started_h";
    Ok(sheet("payroll", heading, rows.into_iter().map(line).collect()))
}
