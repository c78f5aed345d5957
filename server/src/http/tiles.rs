use std::io::Read;

use actix_web::{HttpRequest, HttpResponse, get, http::header, web};
use flate2::read::GzDecoder;
use utoipa_actix_web::service_config::ServiceConfig;
use waymeet_domain::Refusal;

use super::origin::limited_address;
use crate::{app::App, city::TileId, failure::Failure};

pub fn routes(routes: &mut ServiceConfig) {
    routes.service(get_tile);
}

/// A basemap tile
///
/// A Mapbox vector tile of the loaded extract, © OpenStreetMap contributors. `GET /config` gives the address to use.
#[utoipa::path(
    tag = "journeys", security(()), params(("z" = u8, Path), ("x" = u32, Path), ("y" = u32, Path)),
    responses((status = 200, description = "The tile", content(("application/vnd.mapbox-vector-tile"))), (status = 204, description = "Nothing to draw"))
)]
#[get("/api/v1/tiles/{z}/{x}/{y}")]
async fn get_tile(
    app: web::Data<App>,
    request: HttpRequest,
    id: web::Path<TileId>,
) -> Result<HttpResponse, Failure> {
    let (id, city) = (id.into_inner(), app.city.current());
    let streets = city.network.streets().ok_or(Refusal::NotFound("map"))?.clone();
    let tile = match city.atlas.tiles.cached(id) {
        Some(tile) => tile,
        None => {
            app.limits.public_read(limited_address(&app, &request))?;
            app.city.work(move || city.atlas.tiles.draw(&streets, id)).await?.map_err(Failure::internal)?
        }
    };
    let mut response = if tile.is_empty() { HttpResponse::NoContent() } else { HttpResponse::Ok() };
    // The address changes with the extract.
    response.insert_header((header::CACHE_CONTROL, "public, max-age=86400"));
    if tile.is_empty() {
        return Ok(response.finish());
    }
    response
        .content_type("application/vnd.mapbox-vector-tile")
        .insert_header((header::VARY, "Accept-Encoding"));
    let accepted = request.headers().get(header::ACCEPT_ENCODING).and_then(|value| value.to_str().ok());
    if accepted.is_some_and(|encodings| encodings.contains("gzip")) {
        return Ok(response.insert_header((header::CONTENT_ENCODING, "gzip")).body(tile));
    }
    let mut plain = Vec::new();
    GzDecoder::new(&tile[..]).read_to_end(&mut plain).map_err(Failure::internal)?;
    Ok(response.body(plain))
}
