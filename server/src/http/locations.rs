use actix_web::{
    HttpResponse, get,
    http::header::ContentDisposition,
    post,
    web::{self, Bytes},
};
use futures_util::{StreamExt, stream};
use serde::Deserialize;
use tokio::sync::Semaphore;
use utoipa::{IntoParams, ToSchema};
use utoipa_actix_web::service_config::ServiceConfig;
use waymeet_domain::{
    Time,
    tracking::{DeviceNumber, period},
};
use waymeet_eventlog::SampleCursor;
use waymeet_formats::{
    export::{Exporter, Format},
    gpx,
};

use super::{
    extract::{Call, Upload, query},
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

const EXPORT_PAGE: usize = 2_000;
/// Each holds a whole file in memory.
static IMPORTS: Semaphore = Semaphore::const_new(8);

pub fn routes(routes: &mut ServiceConfig) {
    routes.service(add_locations).service(import_locations).service(list_locations).service(export_locations);
}

/// Report where I am or was
///
/// Up to 10,000 fixes, in any order. If one is invalid, none is stored.
#[utoipa::path(
    tag = "locations", security(("token" = []), ("device" = [])), request_body = Vec<NewFix>,
    responses((status = 200, description = "Committed", body = Stored))
)]
#[post("/api/v1/me/locations")]
async fn add_locations(mut call: Upload) -> Answer<Stored> {
    let (command, body) = call.with_body(MAX_BATCH_BYTES).await?;
    command.record_fixes(parse_batch::<NewFix, _>(&body)?).await?.map(Stored::from).ok()
}

/// Import a GPX file
///
/// Up to 32 MiB and 250,000 points. Importing it again adds nothing.
#[utoipa::path(
    tag = "locations", security(("token" = []), ("device" = [])),
    request_body(content = String, content_type = "application/gpx+xml"),
    responses((status = 200, description = "Committed", body = Imported))
)]
#[post("/api/v1/me/locations/import")]
async fn import_locations(mut call: Upload) -> Answer<Imported> {
    let _turn = IMPORTS.try_acquire().map_err(|_| Failure::Overloaded)?;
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
    let at =
        waymeet_domain::tracking::reading_time(Time::from_timestamp_micros(micros.parse().ok()?)?).ok()?;
    Some((at, source.parse().ok()?))
}

/// My fixes, as they were received
#[utoipa::path(tag = "locations", params(Period, Paging), responses((status = 200, description = "By time", body = List<RawFix>)))]
#[get("/api/v1/me/locations")]
async fn list_locations(call: Call) -> Result<web::Json<List<RawFix>>, Failure> {
    let ((from, to), paging) = (Period::of(&call)?, query::<Paging>(&call.request)?);
    let (during, after) = (period::or_all(from, to)?, paging.cursor(parse_cursor)?);
    let (fixes, next) = call.app.history.fixes(call.caller.track, during, after, paging.limit()?).await?;
    Ok(web::Json(List {
        items: fixes.into_iter().map(|(fix, _)| fix.into()).collect(),
        next: next.map(|(at, source)| format!("{}_{source}", at.timestamp_micros())),
    }))
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
enum ExportFormat {
    Gpx,
    GeoJson,
    Csv,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct Export {
    #[param(inline)]
    format: ExportFormat,
}

/// Download my fixes
#[utoipa::path(
    tag = "locations", params(Export, Period),
    responses((status = 200, description = "The file", content(("application/gpx+xml"), ("application/geo+json"), ("text/csv"))))
)]
#[get("/api/v1/me/locations/export")]
async fn export_locations(call: Call) -> Result<HttpResponse, Failure> {
    let format = match query::<Export>(&call.request)?.format {
        ExportFormat::Gpx => Format::Gpx,
        ExportFormat::GeoJson => Format::GeoJson,
        ExportFormat::Csv => Format::Csv,
    };
    let during = Period::of(&call).and_then(|(from, to)| period::or_all(from, to))?;
    let devices = call.view(|_, person| Ok(person.account.devices.clone()))?;
    let (history, track, exporter) = (call.app.history.clone(), call.caller.track, Exporter::new(format));
    let header = stream::iter([Ok(Bytes::from(exporter.header()))]);
    // A page at a time, so that a long history is never in memory. A failure breaks the download off.
    let pages = stream::try_unfold(Some((exporter, None)), move |state| {
        let (history, during, devices) = (history.clone(), during.clone(), devices.clone());
        async move {
            let Some((mut exporter, after)) = state else { return Ok::<_, Failure>(None) };
            let (fixes, next) = history.fixes(track, during, after, EXPORT_PAGE).await?;
            let name = |number: DeviceNumber| {
                devices.iter().find(|device| device.number == number).map_or("", |device| &device.name)
            };
            let text = exporter
                .page(&fixes.into_iter().map(|(fix, device)| (fix, name(device))).collect::<Vec<_>>());
            Ok(Some(match next {
                Some(_) => (text.into(), Some((exporter, next))),
                None => ((text + &exporter.footer()).into(), None),
            }))
        }
    });
    let mut response = HttpResponse::Ok();
    response
        .insert_header(ContentDisposition::attachment(format!("waymeet-locations.{}", format.extension())));
    Ok(response.content_type(format.content_type()).streaming(header.chain(pages)))
}
