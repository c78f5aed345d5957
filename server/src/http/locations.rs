use actix_web::{delete, get, post, web};

use utoipa_actix_web::service_config::ServiceConfig;
use waymeet_domain::{
    Time,
    tracking::{period, reading_time},
};
use waymeet_eventlog::SampleCursor;
use waymeet_formats::gpx;

use super::{
    extract::{Call, query},
    needs::{Creates, Deletes, Reads},
    paging::Paging,
    reply::Answer,
    stats::Period,
};
use crate::{
    failure::Failure,
    wire::{
        List,
        tracking::{Imported, MAX_BATCH_BYTES, NewFix, RawFix, Stored, parse_batch},
    },
};

pub fn routes(routes: &mut ServiceConfig) {
    routes.service(add_locations).service(import_locations).service(list_locations).service(erase_locations);
}

/// Report where I am or was
///
/// Up to 10,000 fixes, in any order. If one is invalid, none is stored.
#[utoipa::path(
    tag = "locations", security(("token" = []), ("device" = ["create"])), request_body = Vec<NewFix>,
    responses((status = 200, description = "Committed", body = Stored))
)]
#[post("/api/v1/me/locations")]
async fn add_locations(mut call: Call<Creates>) -> Answer<Stored> {
    let (command, body) = call.with_body(MAX_BATCH_BYTES).await?;
    command.record_fixes(parse_batch::<NewFix, _>(&body)?).await?.map(Stored::from).ok()
}

/// Import a GPX file
///
/// Up to 32 MiB and 250,000 points. Importing it again adds nothing.
#[utoipa::path(
    tag = "locations", security(("token" = []), ("device" = ["create"])),
    request_body(content = String, content_type = "application/gpx+xml"),
    responses((status = 200, description = "Committed", body = Imported))
)]
#[post("/api/v1/me/locations/import")]
async fn import_locations(mut call: Call<Creates>) -> Answer<Imported> {
    let _turn = call.app.limits.import(call.caller.user)?;
    let (command, body) = call.with_body(gpx::MAX_BYTES).await?;
    let read = web::block(move || gpx::read(&body)).await.map_err(Failure::internal)?;
    let gpx::Import { fixes, skipped, notes } = read.map_err(|error| match error.is_too_large() {
        true => Failure::TooLarge(error.to_string()),
        false => Failure::Malformed(error.to_string()),
    })?;
    command.record_fixes(fixes).await?.map(|stored| Imported { stored: stored.into(), skipped, notes }).ok()
}

fn parse_cursor(text: &str) -> Option<SampleCursor> {
    let (micros, source) = text.split_once('_')?;
    let at = reading_time(Time::from_timestamp_micros(micros.parse().ok()?)?).ok()?;
    Some((at, source.parse().ok()?))
}

/// My fixes, as they were received
#[utoipa::path(tag = "locations", security(("token" = []), ("device" = ["read"])), params(Period, Paging), responses((status = 200, description = "By time", body = List<RawFix>)))]
#[get("/api/v1/me/locations")]
async fn list_locations(call: Call<Reads>) -> Result<web::Json<List<RawFix>>, Failure> {
    let ((from, to), paging) = (Period::of(&call.request)?, query::<Paging>(&call.request)?);
    let (during, after) = (period::or_all(from, to)?, paging.cursor(parse_cursor)?);
    let (fixes, next) = call
        .app
        .history
        .fixes(call.view(|_, person| Ok(person.account.track))?, during, after, paging.limit()?)
        .await?;
    Ok(web::Json(List {
        items: fixes.into_iter().map(|(fix, _)| fix.into()).collect(),
        next: next.map(|(at, source)| format!("{}_{source}", at.timestamp_micros())),
    }))
}

/// Erase my location history
///
/// Every fix and ping goes, with the stats and trails made from them. The account stays.
#[utoipa::path(tag = "locations", security(("token" = []), ("device" = ["delete"])), responses((status = 204, description = "Erased")))]
#[delete("/api/v1/me/locations")]
async fn erase_locations(mut call: Call<Deletes>) -> Answer<()> {
    call.command().await?.erase_history().await?.no_content()
}
