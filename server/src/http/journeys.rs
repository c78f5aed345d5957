use actix_web::{get, post, web};
use serde::Deserialize;
use utoipa::IntoParams;
use utoipa_actix_web::service_config::ServiceConfig;
use waymeet_domain::{Invalid, Point, Refusal, text};
use waymeet_routing::QueryError;

use super::{
    area::Area,
    extract::{Call, query},
    needs::Reads,
    paging::Paging,
};
use crate::{
    failure::Failure,
    planning::{self, Extras},
    queries,
    turns::Waiter,
    wire::{
        Instant, List,
        itinerary::Line,
        journey::{JourneySearch, Journeys},
        stop::{Board, NearbyStop, Suggestions},
    },
};

pub fn routes(routes: &mut ServiceConfig) {
    routes.service(search_journeys).service(list_stops).service(get_departures).service(suggest_places);
    routes.service(list_routes);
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
    let (extras, (query, ranking)) =
        (Extras { park: search.park, traffic: true }, search.checked(call.app.clock.now())?);
    let means = planning::means_of(&query, extras);
    let turn = call.app.city.turns.take(call.caller.user, Waiter::Person).await?;
    let answer = planning::search(&call.app, query, extras).await?;
    drop(turn);
    Journeys::new(&call.app, call.caller.user, answer, &means.checked()?, &ranking).await.map(web::Json)
}

/// Stops and stations near a point
#[utoipa::path(tag = "journeys", security(("token" = []), ("device" = ["read"])), params(Area, Paging), responses((status = 200, description = "Nearest first; a station stands for its platforms", body = List<NearbyStop>)))]
#[get("/api/v1/stops")]
async fn list_stops(call: Call<Reads>) -> Result<web::Json<List<NearbyStop>>, Failure> {
    let ((centre, radius_m), city) = (Area::of(&call.request)?, call.app.city.current());
    let nearby = city.network.stops_near(centre, radius_m, usize::MAX).into_iter();
    let stops = nearby.filter(|near| near.stop.parent_id.is_none()).collect();
    let page = query::<Paging>(&call.request)?.page(stops, |near| near.stop.id.clone())?;
    Ok(web::Json(page.map(|near| NearbyStop { stop: near.stop.into(), distance_m: near.distance_m.round() })))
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
    queries::board(&call.app, &id, query::<BoardStart>(&call.request)?.from.map(|at| at.0))
        .await
        .map(web::Json)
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
    let language = call.view(|_, person| Ok(person.account.language))?;
    Ok(web::Json(Suggestions { places: planning::find_places(&call.app, &typed, near, language).await? }))
}

/// The timetables' routes
#[utoipa::path(tag = "journeys", security(("token" = []), ("device" = ["read"])), params(Paging), responses((status = 200, description = "In the feeds' order", body = List<Line>)))]
#[get("/api/v1/routes")]
async fn list_routes(call: Call<Reads>) -> Result<web::Json<List<Line>>, Failure> {
    let city = call.app.city.current();
    let lines = city.network.timetable().routes().iter().map(|route| Line::from(&route.line));
    Ok(web::Json(query::<Paging>(&call.request)?.take(lines)?))
}
