//! What managers do with the fleet, and the positions that its vehicles send.

use actix_web::{delete, get, post, put, web};
use chrono::TimeDelta;
use utoipa_actix_web::service_config::ServiceConfig;
use uuid::Uuid;
use waymeet_domain::{
    AnnouncementId, DispatchId, FeedbackId, Invalid,
    bus::operations::{Depot, depot::Order},
    tracking::MAX_BATCH,
};
use waymeet_projections::world::EVERYONE;

use super::{
    extract::Call,
    needs::{Manager, Sensor},
    reply::Answer,
};
use crate::{
    commands::vehicles::record_reports,
    failure::Failure,
    wire::{
        Created,
        depot::{
            DepotOverview, DepotSettings, FleetVehicleFields, NewAnnouncement, NewDispatch,
            NewVehiclePosition, known_route,
        },
        tracking::{MAX_BATCH_BYTES, Stored},
    },
};

pub fn routes(routes: &mut ServiceConfig) {
    routes.service(get_depot).service(configure_depot).service(save_vehicle);
    routes.service(remove_vehicle).service(report_positions).service(dispatch_spare);
    routes.service(end_dispatch).service(announce).service(edit_announcement);
    routes.service(withdraw_announcement).service(acknowledge_feedback);
}

fn overview(call: &Call<Manager>) -> DepotOverview {
    DepotOverview::new(call.app.live.world().ledger(EVERYONE), call.app.clock.now())
}

/// The depot's settings, fleet and announcements (manager)
#[utoipa::path(tag = "dispatch", responses((status = 200, description = "The depot", body = DepotOverview)))]
#[get("/api/v1/bus/depot")]
async fn get_depot(call: Call<Manager>) -> web::Json<DepotOverview> {
    web::Json(overview(&call))
}

/// Change the depot's settings (manager)
#[utoipa::path(tag = "dispatch", request_body = DepotSettings, responses((status = 200, description = "The depot", body = DepotOverview)))]
#[put("/api/v1/bus/depot")]
async fn configure_depot(mut call: Call<Manager>) -> Answer<DepotOverview> {
    let (command, settings) = call.with_json::<DepotSettings>().await?;
    let settings = settings.checked()?;
    command
        .manage::<Depot>(EVERYONE, |depot, _| depot.configure(&settings))
        .await?
        .map(|()| overview(&call))
        .ok()
}

/// Add or change a vehicle, under the id that its reports give (manager)
#[utoipa::path(tag = "dispatch", request_body = FleetVehicleFields, responses((status = 200, description = "The depot", body = DepotOverview)))]
#[put("/api/v1/bus/vehicles/{id}")]
async fn save_vehicle(mut call: Call<Manager>, id: web::Path<String>) -> Answer<DepotOverview> {
    let (command, fields) = call.with_json::<FleetVehicleFields>().await?;
    let vehicle = fields.with_id(id.into_inner());
    let network = &command.app.city.current().network;
    vehicle.usual_route_id.clone().map(|id| known_route(network, "usual_route_id", id)).transpose()?;
    let saved = command.as_manager(|draft| {
        let own = draft.account(command.caller.user)?;
        Ok(draft.change(EVERYONE, |depot: &Depot, now| {
            depot.ensure_may_bind(&vehicle, own)?;
            depot.save_vehicle(&vehicle, now)
        })?)
    });
    saved.await?.map(|()| overview(&call)).ok()
}

/// Remove a vehicle from the fleet (manager)
#[utoipa::path(tag = "dispatch", responses((status = 204, description = "Removed")))]
#[delete("/api/v1/bus/vehicles/{id}")]
async fn remove_vehicle(mut call: Call<Manager>, id: web::Path<String>) -> Answer<()> {
    call.command()
        .await?
        .manage::<Depot>(EVERYONE, |depot, now| depot.remove_vehicle(&id, now))
        .await?
        .no_content()
}

/// Report vehicles' positions (manager, or a manager's device)
///
/// Up to 10,000, in any order. If one is invalid, none is stored.
#[utoipa::path(tag = "dispatch", security(("token" = []), ("device" = ["create"])), request_body = Vec<NewVehiclePosition>, responses((status = 200, description = "Committed", body = Stored)))]
#[post("/api/v1/bus/positions")]
async fn report_positions(mut call: Call<Sensor>) -> Answer<Stored> {
    let (command, positions) = call.with_json_up_to::<Vec<NewVehiclePosition>>(MAX_BATCH_BYTES).await?;
    if positions.len() > MAX_BATCH {
        return Err(Failure::TooLarge(format!("a request may have {MAX_BATCH} positions")));
    }
    let (app, now) = (command.app, command.app.clock.now());
    let checked = |(index, position): (usize, NewVehiclePosition)| {
        position.checked(now).map_err(|it| it.within(&format!("[{index}]")))
    };
    let reports = positions.into_iter().enumerate().map(checked).collect::<Result<Vec<_>, Invalid>>()?;
    app.limits.samples(command.caller.user, reports.len())?;
    record_reports(app, reports).await?.map(Stored::from).ok()
}

/// Send a spare bus (manager)
#[utoipa::path(tag = "dispatch", request_body = NewDispatch, responses((status = 201, description = "Sent", body = Created)))]
#[post("/api/v1/bus/dispatches")]
async fn dispatch_spare(mut call: Call<Manager>) -> Answer<Created> {
    let (command, NewDispatch { route_id, stop_id, vehicle_id, duration_min }) = call.with_json().await?;
    let lasts = duration_min.map(|minutes| TimeDelta::minutes(minutes.into()));
    let order = Order {
        route_id: &route_id,
        stop_id: &stop_id,
        vehicle_id: vehicle_id.as_deref(),
        drive: TimeDelta::zero(),
        lasts,
    };
    command.dispatch_spare(order).await?.map(|id| Created { id: id.0 }).created()
}

/// Call a spare back (manager)
#[utoipa::path(tag = "dispatch", responses((status = 204, description = "Ended")))]
#[delete("/api/v1/bus/dispatches/{id}")]
async fn end_dispatch(mut call: Call<Manager>, id: web::Path<Uuid>) -> Answer<()> {
    call.command().await?.recall_spare(DispatchId(*id)).await?.no_content()
}

/// Make an announcement (manager)
///
/// Followers are told when it starts. It is also a concern of journeys, and a GTFS-Realtime alert.
#[utoipa::path(tag = "dispatch", request_body = NewAnnouncement, responses((status = 201, description = "Saved", body = Created)))]
#[post("/api/v1/bus/announcements")]
async fn announce(mut call: Call<Manager>) -> Answer<Created> {
    let (id, (command, new)) = (Uuid::new_v4(), call.with_json::<NewAnnouncement>().await?);
    let announcement = new.checked(&command.app.city.current().network, command.app.clock.now())?;
    let announce = |depot: &Depot, now| depot.announce(AnnouncementId(id), &announcement, now);
    command.manage_giving(EVERYONE, id, announce).await?.map(|id| Created { id }).created()
}

/// Change an announcement (manager)
#[utoipa::path(tag = "dispatch", request_body = NewAnnouncement, responses((status = 204, description = "Saved")))]
#[put("/api/v1/bus/announcements/{id}")]
async fn edit_announcement(mut call: Call<Manager>, id: web::Path<Uuid>) -> Answer<()> {
    let (command, new) = call.with_json::<NewAnnouncement>().await?;
    let edited = new.checked(&command.app.city.current().network, command.app.clock.now())?;
    command
        .manage::<Depot>(EVERYONE, |depot, now| depot.edit_announcement(AnnouncementId(*id), &edited, now))
        .await?
        .no_content()
}

/// Withdraw an announcement (manager)
#[utoipa::path(tag = "dispatch", responses((status = 204, description = "Withdrawn")))]
#[delete("/api/v1/bus/announcements/{id}")]
async fn withdraw_announcement(mut call: Call<Manager>, id: web::Path<Uuid>) -> Answer<()> {
    call.command()
        .await?
        .manage::<Depot>(EVERYONE, |depot, _| depot.withdraw_announcement(AnnouncementId(*id)))
        .await?
        .no_content()
}

/// Mark a rider's feedback as seen (manager)
#[utoipa::path(tag = "dispatch", responses((status = 204, description = "Marked")))]
#[post("/api/v1/bus/feedback/{id}/acknowledge")]
async fn acknowledge_feedback(mut call: Call<Manager>, id: web::Path<Uuid>) -> Answer<()> {
    call.command().await?.acknowledge_feedback(FeedbackId(*id)).await?.no_content()
}
