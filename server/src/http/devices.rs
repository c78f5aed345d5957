use actix_web::{delete, get, patch, post, web};
use utoipa_actix_web::service_config::ServiceConfig;
use uuid::Uuid;
use waymeet_domain::{DeviceId, account::DeviceChange};

use super::{
    extract::{Call, query},
    paging::Paging,
    reply::Answer,
};
use crate::{
    failure::Failure,
    wire::{
        List,
        device::{CreatedDevice, Device, DevicePatch, NewDevice, rights_from},
        optional_point,
    },
};

pub fn routes(routes: &mut ServiceConfig) {
    routes.service(list_devices).service(add_device).service(change_device).service(revoke_device);
}

/// My devices
#[utoipa::path(tag = "devices", params(Paging), responses((status = 200, description = "Oldest first", body = List<Device>)))]
#[get("/api/v1/me/devices")]
async fn list_devices(call: Call) -> Result<web::Json<List<Device>>, Failure> {
    let devices = call.view(|_, person| Ok(Device::all(person)))?;
    Ok(web::Json(query::<Paging>(&call.request)?.page(devices, |device| device.id.to_string())?))
}

/// Make credentials for a phone app or a gateway
#[utoipa::path(tag = "devices", request_body = NewDevice, responses((status = 201, description = "For MQTT and HTTP Basic", body = CreatedDevice)))]
#[post("/api/v1/me/devices")]
async fn add_device(mut call: Call) -> Answer<CreatedDevice> {
    let (command, NewDevice { name, kind, place, rights }) = call.with_json().await?;
    let done = command
        .add_device(
            &name,
            kind.map(Into::into).unwrap_or_default(),
            optional_point(place, "place")?,
            rights_from(rights),
        )
        .await?;
    let shown = call.view_after(done, |person, (id, password)| {
        Ok(CreatedDevice { device: Device::new(person, person.account.device(id)?), password })
    });
    shown?.created()
}

/// Rename a device, say where it stands, or change its rights
#[utoipa::path(tag = "devices", request_body = DevicePatch, responses((status = 200, description = "The device", body = Device)))]
#[patch("/api/v1/me/devices/{id}")]
async fn change_device(mut call: Call, id: web::Path<Uuid>) -> Answer<Device> {
    let (command, patch) = call.with_json::<DevicePatch>().await?;
    let (id, change) = (DeviceId(*id), DeviceChange::try_from(patch)?);
    let done = command.change_account(|account, _| account.change_device(id, &change)).await?;
    call.view_after(done, |person, ()| Ok(Device::new(person, person.account.device(id)?)))?.ok()
}

/// Revoke a device and disconnect it
#[utoipa::path(tag = "devices", responses((status = 204, description = "Revoked; what it sent is kept")))]
#[delete("/api/v1/me/devices/{id}")]
async fn revoke_device(mut call: Call, id: web::Path<Uuid>) -> Answer<()> {
    call.command()
        .await?
        .change_account(|account, _| account.revoke_device(DeviceId(*id)))
        .await?
        .no_content()
}
