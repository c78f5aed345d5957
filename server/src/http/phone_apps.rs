//! The endpoints that OwnTracks and Traccar Client expect.
//!
//! Both retry anything but a 2xx without end, and hold later fixes behind it. So a fix that can never be
//! used is counted and answered with 200; only bad credentials and passing trouble are refused.

use actix_web::{
    HttpMessage, HttpRequest, HttpResponse, HttpResponseBuilder, ResponseError,
    http::header::{HeaderValue, WWW_AUTHENTICATE},
    route, web,
};
use serde_json::Value;
use utoipa_actix_web::service_config::ServiceConfig;
use waymeet_domain::account::Right;
use waymeet_formats::{
    Readings, osmand,
    owntracks::{self, Friend},
};
use waymeet_projections::world::World;

use super::{
    extract::{SMALL_BODY, identify, read_body},
    reply::POSITION_HEADER,
};
use crate::{
    app::App,
    auth::Caller,
    commands::Request,
    failure::Failure,
    mqtt::friend_topic,
    push::{friend_labels, friends_of},
    wire::tracking::MAX_BATCH_BYTES,
};

/// Says why a fix was not used, for whoever debugs an app.
const IGNORED_HEADER: &str = "Waymeet-Ignored";

pub fn routes(routes: &mut ServiceConfig) {
    routes.service(from_owntracks).service(from_osmand);
}

async fn store(
    app: &App,
    caller: Caller,
    transport: &str,
    readings: Result<Readings, Failure>,
) -> Result<HttpResponseBuilder, Failure> {
    app.limits.request(caller)?;
    let mut response = HttpResponse::Ok();
    match readings {
        Ok(readings) => Request { app, caller, retry: None }.record_readings(&readings).await?,
        Err(unusable @ (Failure::Refused(_) | Failure::TooLarge(_))) => {
            app.metrics.count_refused(transport, &unusable);
            response.insert_header((IGNORED_HEADER, unusable.to_string().escape_default().to_string()));
        }
        // The body broke off on the way, and may arrive whole next time.
        Err(failure) => return Err(failure),
    }
    response.insert_header((POSITION_HEADER, app.log.acknowledged()));
    Ok(response)
}

/// OwnTracks in HTTP mode
#[utoipa::path(
    post, path = "/owntracks", tag = "phone apps", security(("device" = ["create"])), request_body = Object,
    responses((status = 200, description = "Cards and locations of the caller and their party members", body = Vec<Object>))
)]
#[route("/owntracks", method = "POST")]
async fn from_owntracks(
    app: web::Data<App>,
    request: HttpRequest,
    body: web::Payload,
) -> Result<HttpResponse, Failure> {
    let caller = match identify(&app, &request).await {
        Ok(Some(caller)) => caller,
        // The iOS app sends its password only when challenged for it.
        Ok(None) | Err(Failure::Unauthorized) => {
            let mut challenge = Failure::Unauthorized.error_response();
            challenge
                .headers_mut()
                .insert(WWW_AUTHENTICATE, HeaderValue::from_static("Basic realm=\"Waymeet\""));
            return Ok(challenge);
        }
        Err(failure) => return Err(failure),
    };
    let body = read_body(&request, &mut body.into_inner(), MAX_BATCH_BYTES).await;
    let readings = body.and_then(|body| Ok(owntracks::read(&body, app.clock.now())?));
    let mut response = store(&app, caller, "owntracks", readings).await?;
    app.see_own_writes().await?;
    let world = app.live.world();
    Ok(response.json(friend_messages(&world, caller)))
}

/// The caller comes first, to appear in their own list.
fn friend_messages(world: &World, caller: Caller) -> Vec<Value> {
    let Ok(person) = caller.person_with(Right::Read, world) else { return Vec::new() };
    let device =
        caller.device().and_then(|id| person.account.device(id).ok()).map_or("me", |device| &device.username);
    let own = person.whereabouts.marker.location().map(|location| (caller.user, location));
    let friends: Vec<_> = own.into_iter().chain(friends_of(world, caller.user)).collect();
    let messages = friends.iter().zip(friend_labels(world, &friends)).flat_map(|(&(user, location), tid)| {
        let friend =
            Friend { name: world.username(user), tid: &tid, topic: &friend_topic(device, user), location };
        [friend.card(), friend.location()]
    });
    messages.collect()
}

/// Traccar Client, OsmAnd and others that speak the OsmAnd protocol
///
/// The device identifier (`id` or `device_id`) is the device's password. HTTP Basic works too.
#[utoipa::path(
    method(get, post), path = "/osmand", tag = "phone apps", security(("device" = ["create"]), ()),
    responses((status = 200, description = "Committed, or never usable"))
)]
#[route("/osmand{slash:/?}", method = "GET", method = "POST")]
async fn from_osmand(
    app: web::Data<App>,
    request: HttpRequest,
    body: web::Payload,
) -> Result<HttpResponse, Failure> {
    let body = read_body(&request, &mut body.into_inner(), SMALL_BODY).await?;
    let report = osmand::read(request.query_string(), Some(request.content_type()), &body, app.clock.now());
    let caller = match (identify(&app, &request).await?, report.id) {
        (Some(caller), _) => caller,
        (None, Some(password)) => Caller::with_device_password(&app, None, password.trim()).await?,
        (None, None) => return Err(Failure::Unauthorized),
    };
    Ok(store(&app, caller, "osmand", report.readings.map_err(Failure::from)).await?.finish())
}
