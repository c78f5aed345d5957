use actix_web::{get, post, web};
use serde::Deserialize;
use utoipa::IntoParams;
use utoipa_actix_web::service_config::ServiceConfig;
use waymeet_domain::{Invalid, Point, Refusal, text};
use waymeet_routing::QueryError;
use waymeet_streets::Found;

use super::{
    extract::{Call, query},
    needs::Reads,
};
use crate::{
    city::City,
    failure::Failure,
    wire::{
        Instant,
        journey::{Board, JourneySearch, Journeys, Suggestion, Suggestions},
        name_of,
    },
};

const DEPARTURES: usize = 30;
const SUGGESTIONS: usize = 10;

pub fn routes(routes: &mut ServiceConfig) {
    routes.service(search_journeys).service(get_departures).service(suggest_places);
}

impl From<QueryError> for Failure {
    fn from(error: QueryError) -> Self {
        match error {
            QueryError::UnknownStop(_) => Refusal::NotFound("stop").into(),
            QueryError::Invalid { field, problem } => Invalid::new(field, problem).into(),
        }
    }
}

/// Plan a journey
///
/// Nothing is stored.
#[utoipa::path(tag = "journeys", security(("token" = []), ("device" = ["read"])), request_body = JourneySearch, responses((status = 200, description = "The options", body = Journeys)))]
#[post("/api/v1/journeys/search")]
async fn search_journeys(mut call: Call<Reads>) -> Result<web::Json<Journeys>, Failure> {
    let (_, search) = call.with_json::<JourneySearch>().await?;
    let query = search.into_query(call.app.clock.now())?;
    Ok(web::Json(call.app.city.ask(move |city| city.network.search(&query)).await??.into()))
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct BoardStart {
    /// By default, now.
    #[param(inline)]
    from: Option<Instant>,
}

/// The next 30 departures from a stop or station
#[utoipa::path(tag = "journeys", security(("token" = []), ("device" = ["read"])), params(BoardStart), responses((status = 200, description = "Soonest first", body = Board)))]
#[get("/api/v1/stops/{id}/departures")]
async fn get_departures(call: Call<Reads>, id: web::Path<String>) -> Result<web::Json<Board>, Failure> {
    let from = query::<BoardStart>(&call.request)?.from.map_or(call.app.clock.now(), |at| at.0);
    Ok(web::Json(
        call.app.city.ask(move |city| city.network.departures(&id, from, DEPARTURES)).await??.into(),
    ))
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct PlaceSearch {
    /// What has been typed so far.
    q: String,
    /// With `lon`, favours places near there.
    lat: Option<f64>,
    lon: Option<f64>,
}

/// Suggest places, addresses and stops
#[utoipa::path(tag = "journeys", security(("token" = []), ("device" = ["read"])), params(PlaceSearch), responses((status = 200, description = "Up to ten", body = Suggestions)))]
#[get("/api/v1/places")]
async fn suggest_places(call: Call<Reads>) -> Result<web::Json<Suggestions>, Failure> {
    let PlaceSearch { q, lat, lon } = query(&call.request)?;
    let (typed, near) =
        (text::label("q", &q)?, lat.zip(lon).map(|(lat, lon)| Point::new(lat, lon)).transpose()?);
    let suggest = move |city: &City| {
        let suggestion = |Found { index, place }| Suggestion {
            name: place.name.clone(),
            kind: name_of(place.kind),
            detail: place.detail.clone(),
            point: place.point.into(),
            stop_id: city.stop_id_of_place(index).map(str::to_owned),
        };
        Suggestions {
            places: city.places.search(&typed, near, SUGGESTIONS).into_iter().map(suggestion).collect(),
        }
    };
    Ok(web::Json(call.app.city.ask(suggest).await?))
}
