use actix_web::{delete, get, patch, post, web};
use utoipa_actix_web::service_config::ServiceConfig;
use uuid::Uuid;
use waymeet_domain::BeaconId;

use super::{
    extract::{Call, query},
    needs::{Creates, Deletes, Reads, Writes},
    paging::Paging,
    reply::Answer,
};
use crate::{
    failure::Failure,
    wire::{
        List,
        tracking::{
            Beacon, BeaconPatch, HeardBeacon, MAX_BATCH_BYTES, NewBeacon, NewPing, Stored, parse_batch,
        },
    },
};

pub fn routes(routes: &mut ServiceConfig) {
    routes.service(list_beacons).service(list_heard_beacons).service(register_beacon);
    routes.service(rename_beacon).service(remove_beacon).service(add_pings);
}

/// My beacons
#[utoipa::path(tag = "beacons", security(("token" = []), ("device" = ["read"])), params(Paging), responses((status = 200, description = "Oldest first", body = List<Beacon>)))]
#[get("/api/v1/me/beacons")]
async fn list_beacons(call: Call<Reads>) -> Result<web::Json<List<Beacon>>, Failure> {
    let beacons = call.view(|_, person| Ok(Beacon::all(person)))?;
    Ok(web::Json(query::<Paging>(&call.request)?.page(beacons, |beacon| beacon.id.to_string())?))
}

/// Unregistered beacons that my devices have heard
#[utoipa::path(tag = "beacons", security(("token" = []), ("device" = ["read"])), params(Paging), responses((status = 200, description = "Newest first", body = List<HeardBeacon>)))]
#[get("/api/v1/me/beacons/heard")]
async fn list_heard_beacons(call: Call<Reads>) -> Result<web::Json<List<HeardBeacon>>, Failure> {
    let heard = call.view(|world, person| Ok(HeardBeacon::all(world, person)))?;
    Ok(web::Json(
        query::<Paging>(&call.request)?.page(heard, |heard| heard.heard_at.timestamp_micros().to_string())?,
    ))
}

/// Register an iBeacon or an Eddystone
#[utoipa::path(tag = "beacons", security(("token" = []), ("device" = ["write"])), request_body = NewBeacon, responses((status = 201, description = "The beacon", body = Beacon)))]
#[post("/api/v1/me/beacons")]
async fn register_beacon(mut call: Call<Writes>) -> Answer<Beacon> {
    let (command, new) = call.with_json::<NewBeacon>().await?;
    let (identity, name) = new.identity_and_name()?;
    let done = command.register_beacon(identity, name.as_deref()).await?;
    call.view_after(done, |person, id| Ok(Beacon::new(person, person.account.beacon(id)?)))?.created()
}

/// Rename a beacon
#[utoipa::path(tag = "beacons", security(("token" = []), ("device" = ["write"])), request_body = BeaconPatch, responses((status = 200, description = "The beacon", body = Beacon)))]
#[patch("/api/v1/me/beacons/{id}")]
async fn rename_beacon(mut call: Call<Writes>, id: web::Path<Uuid>) -> Answer<Beacon> {
    let (id, (command, BeaconPatch { name })) = (BeaconId(*id), call.with_json().await?);
    let done = command.change_account(|account, _| account.rename_beacon(id, &name)).await?;
    call.view_after(done, |person, ()| Ok(Beacon::new(person, person.account.beacon(id)?)))?.ok()
}

/// Remove a beacon, so that anyone may register it
#[utoipa::path(tag = "beacons", security(("token" = []), ("device" = ["delete"])), responses((status = 204, description = "Removed")))]
#[delete("/api/v1/me/beacons/{id}")]
async fn remove_beacon(mut call: Call<Deletes>, id: web::Path<Uuid>) -> Answer<()> {
    call.command()
        .await?
        .change_account(|account, _| account.remove_beacon(BeaconId(*id)))
        .await?
        .no_content()
}

/// Report my beacons
///
/// Up to 10,000 pings. If one is invalid or for a beacon that is not mine, none is stored.
#[utoipa::path(
    tag = "beacons", security(("token" = []), ("device" = ["create"])), request_body = Vec<NewPing>,
    responses((status = 200, description = "Committed", body = Stored))
)]
#[post("/api/v1/pings")]
async fn add_pings(mut call: Call<Creates>) -> Answer<Stored> {
    let (command, body) = call.with_body(MAX_BATCH_BYTES).await?;
    command.record_pings(&parse_batch::<NewPing, _>(&body)?).await?.map(Stored::from).ok()
}
