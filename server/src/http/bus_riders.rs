use actix_web::{delete, get, post, put, web};
use utoipa_actix_web::service_config::ServiceConfig;
use uuid::Uuid;
use waymeet_domain::{
    BusRequestId, Refusal,
    bus::operations::{Depot, Rider},
};
use waymeet_projections::world::EVERYONE;

use super::{
    extract::{Call, query},
    needs::{Reads, Writes},
    paging::Paging,
    reply::Answer,
};
use crate::{
    commands::Done,
    failure::Failure,
    queries,
    wire::{
        Created, List,
        bus::{RouteDetails, StopBuses},
        depot::known_route,
        each,
        itinerary::Line,
        rider::{Boarding, BusRequest, NewBusRequest, NewFeedback, Riding},
        stop::Stop,
    },
};

pub fn routes(routes: &mut ServiceConfig) {
    routes.service(list_routes).service(get_route).service(get_stop_buses);
    routes.service(list_destinations).service(get_riding).service(request_bus);
    routes.service(answer_boarding).service(cancel_request).service(give_feedback);
    routes.service(follow_route).service(unfollow_route);
}

/// The timetable's routes
#[utoipa::path(tag = "buses", security(("token" = []), ("device" = ["read"])), params(Paging), responses((status = 200, description = "Those with any trips", body = List<Line>)))]
#[get("/api/v1/bus/routes")]
async fn list_routes(call: Call<Reads>) -> Result<web::Json<List<Line>>, Failure> {
    let lines: Vec<Line> = call.app.track(|tracking, _| each(tracking.tracker.routes())).await?;
    Ok(web::Json(query::<Paging>(&call.request)?.take(lines.into_iter())?))
}

/// A route with its stops and buses
#[utoipa::path(tag = "buses", security(("token" = []), ("device" = ["read"])), responses((status = 200, description = "The route", body = RouteDetails)))]
#[get("/api/v1/bus/routes/{id}")]
async fn get_route(call: Call<Reads>, id: web::Path<String>) -> Result<web::Json<RouteDetails>, Failure> {
    queries::bus_route(&call.app, &id).await.map(web::Json)
}

/// The routes at a stop, with their next buses and headways
#[utoipa::path(tag = "buses", security(("token" = []), ("device" = ["read"])), responses((status = 200, description = "The stop", body = StopBuses)))]
#[get("/api/v1/bus/stops/{id}")]
async fn get_stop_buses(call: Call<Reads>, id: web::Path<String>) -> Result<web::Json<StopBuses>, Failure> {
    queries::buses_at(&call.app, &id).await.map(web::Json)
}

/// Where someone who boards a route at a stop can get off
#[utoipa::path(tag = "buses", security(("token" = []), ("device" = ["read"])), responses((status = 200, description = "In order. On a loop, all the way round", body = List<Stop>)))]
#[get("/api/v1/bus/stops/{id}/routes/{route_id}/destinations")]
async fn list_destinations(
    call: Call<Reads>,
    path: web::Path<(String, String)>,
) -> Result<web::Json<List<Stop>>, Failure> {
    let stops = call.app.track(move |tracking, _| each(tracking.tracker.stops_after(&path.1, &path.0)));
    Ok(web::Json(List::whole(stops.await?)))
}

async fn latest_request<N>(call: &Call<N>) -> Result<Option<BusRequest>, Failure> {
    let Some(request) = call.app.live.world().ledger::<Rider>(call.caller.user).latest_request().cloned()
    else {
        return Ok(None);
    };
    call.app.track(move |tracking, now| Some(BusRequest::new(tracking, &request, now))).await
}

async fn show_after<N, T>(call: &Call<N>, done: Done<T>) -> Result<Done<BusRequest>, Failure> {
    let request = latest_request(call).await?.ok_or(Refusal::NotFound("bus request"))?;
    Ok(done.map(|_| request))
}

/// My latest request, my followed routes, and the safety phone number
#[utoipa::path(tag = "buses", security(("token" = []), ("device" = ["read"])), responses((status = 200, description = "All of them", body = Riding)))]
#[get("/api/v1/me/bus")]
async fn get_riding(call: Call<Reads>) -> Result<web::Json<Riding>, Failure> {
    let (request, now) = (latest_request(&call).await?, call.app.clock.now());
    let world = call.app.live.world();
    let rider = world.ledger::<Rider>(call.caller.user);
    Ok(web::Json(Riding {
        request,
        may_ask_at: rider.wait_before_asking(now).map(|wait| now + wait),
        followed_route_ids: each(rider.followed()),
        safety_phone: world.ledger::<Depot>(EVERYONE).settings().safety_phone.clone(),
    }))
}

/// Request a bus
///
/// Only near the stop, only for a route that serves it, and once in 20 minutes (429).
#[utoipa::path(tag = "buses", security(("token" = []), ("device" = ["write"])), request_body = NewBusRequest, responses((status = 201, description = "The request", body = BusRequest)))]
#[post("/api/v1/bus/requests")]
async fn request_bus(mut call: Call<Writes>) -> Answer<BusRequest> {
    let (command, new) = call.with_json::<NewBusRequest>().await?;
    let done = command.request_bus(new.checked()?).await?;
    show_after(&call, done).await?.created()
}

/// Say whether I am on the bus
#[utoipa::path(tag = "buses", security(("token" = []), ("device" = ["write"])), request_body = Boarding, responses((status = 200, description = "The request", body = BusRequest)))]
#[post("/api/v1/bus/requests/{id}/boarding")]
async fn answer_boarding(mut call: Call<Writes>, id: web::Path<Uuid>) -> Answer<BusRequest> {
    let (command, Boarding { on_board }) = call.with_json().await?;
    let done = command.as_rider(|rider, now| rider.answer(BusRequestId(*id), on_board, now)).await?;
    show_after(&call, done).await?.ok()
}

/// Cancel my request
#[utoipa::path(tag = "buses", security(("token" = []), ("device" = ["write"])), responses((status = 204, description = "Cancelled")))]
#[delete("/api/v1/bus/requests/{id}")]
async fn cancel_request(mut call: Call<Writes>, id: web::Path<Uuid>) -> Answer<()> {
    call.command().await?.as_rider(|rider, _| rider.cancel(BusRequestId(*id))).await?.no_content()
}

/// Report crowding, a comment or an emergency
#[utoipa::path(tag = "buses", security(("token" = []), ("device" = ["write"])), request_body = NewFeedback, responses((status = 201, description = "Managers see it", body = Created)))]
#[post("/api/v1/bus/feedback")]
async fn give_feedback(mut call: Call<Writes>) -> Answer<Created> {
    let (command, new) = call.with_json::<NewFeedback>().await?;
    command.give_feedback(&new.checked()?).await?.map(|id| Created { id: id.0 }).created()
}

/// Follow a route, for its announcements and rush warnings
#[utoipa::path(tag = "buses", security(("token" = []), ("device" = ["write"])), responses((status = 204, description = "Followed")))]
#[put("/api/v1/me/bus/routes/{id}")]
async fn follow_route(mut call: Call<Writes>, id: web::Path<String>) -> Answer<()> {
    let id = known_route(&call.app.city.current().network, "id", id.into_inner())
        .map_err(|_| Refusal::NotFound("route"))?;
    call.command().await?.change::<Rider>(|rider, _| rider.follow(&id)).await?.no_content()
}

/// Stop following a route
#[utoipa::path(tag = "buses", security(("token" = []), ("device" = ["write"])), responses((status = 204, description = "No longer followed")))]
#[delete("/api/v1/me/bus/routes/{id}")]
async fn unfollow_route(mut call: Call<Writes>, id: web::Path<String>) -> Answer<()> {
    call.command().await?.change::<Rider>(|rider, _| Ok(rider.unfollow(&id))).await?.no_content()
}
