//! A person's places, their means of travel, and the journey that they are on.

use actix_web::{HttpRequest, delete, get, post, put, web};
use utoipa_actix_web::service_config::ServiceConfig;
use uuid::Uuid;
use waymeet_domain::{Refusal, SavedPlaceId, journey::Traveller};

use super::{
    extract::{Call, OPTION_BODY, bearer},
    needs::{Deletes, Reads, Writes},
    origin::limited_address,
    reply::Answer,
};
use crate::{
    app::App,
    auth::hash_secret,
    commands::Done,
    failure::Failure,
    seals::LinkTo,
    wire::traveller::{
        ActiveJourney, JourneyLink, Means, NewJourney, NewJourneyLink, NewRecentJourney, NewSavedPlace,
        SavedPlace, SharedJourney, Travel,
    },
};

pub fn routes(routes: &mut ServiceConfig) {
    routes
        .service(get_travel)
        .service(set_means)
        .service(save_place)
        .service(change_place)
        .service(remove_place);
    routes.service(remember_journey).service(clear_recent_journeys);
    routes.service(get_journey).service(start_journey).service(end_journey);
    routes.service(share_journey).service(unshare_journey).service(get_shared_journey);
}

fn travel<N>(call: &Call<N>) -> Travel {
    call.app.live.world().ledger::<Traveller>(call.caller.user).into()
}

pub(super) fn journey<N>(call: &Call<N>) -> Result<ActiveJourney, Failure> {
    Ok(ActiveJourney::of(&call.app.live.world(), call.caller.user).ok_or(Refusal::NotFound("journey"))?)
}

/// My means of travel, saved places and recent journeys
#[utoipa::path(tag = "journeys", security(("token" = []), ("device" = ["read"])), responses((status = 200, description = "All three", body = Travel)))]
#[get("/api/v1/me/travel")]
async fn get_travel(call: Call<Reads>) -> web::Json<Travel> {
    web::Json(travel(&call))
}

/// Set how I usually travel
#[utoipa::path(tag = "journeys", security(("token" = []), ("device" = ["write"])), request_body = Means, responses((status = 200, description = "Saved", body = Travel)))]
#[put("/api/v1/me/travel/means")]
async fn set_means(mut call: Call<Writes>) -> Answer<Travel> {
    let (command, means) = call.with_json::<Means>().await?;
    let means: waymeet_domain::journey::Means = means.into();
    command
        .change::<Traveller>(|traveller, _| traveller.set_means(means.clone()))
        .await?
        .map(|()| travel(&call))
        .ok()
}

async fn write_place(
    call: &mut Call<Writes>,
    existing: Option<SavedPlaceId>,
) -> Result<Done<SavedPlace>, Failure> {
    let (command, NewSavedPlace { label, place }) = call.with_json().await?;
    let (place, id, user) =
        (place.checked("place")?, existing.unwrap_or(SavedPlaceId(Uuid::new_v4())), command.caller.user);
    let saved = command.execute(|draft| {
        existing.map(|id| draft.ledger::<Traveller>(user).place(id)).transpose()?;
        draft.change(user, |traveller: &Traveller, _| traveller.save_place(id, &label, place.clone()))?;
        Ok(id)
    });
    let Done { position, outcome: id } = saved.await?;
    Ok(Done { position, outcome: call.app.live.world().ledger::<Traveller>(user).place(id)?.into() })
}

/// Save a place
#[utoipa::path(tag = "journeys", security(("token" = []), ("device" = ["write"])), request_body = NewSavedPlace, responses((status = 201, description = "The place", body = SavedPlace)))]
#[post("/api/v1/me/places")]
async fn save_place(mut call: Call<Writes>) -> Answer<SavedPlace> {
    write_place(&mut call, None).await?.created()
}

/// Change a saved place
#[utoipa::path(tag = "journeys", security(("token" = []), ("device" = ["write"])), request_body = NewSavedPlace, responses((status = 200, description = "The place", body = SavedPlace)))]
#[put("/api/v1/me/places/{id}")]
async fn change_place(mut call: Call<Writes>, id: web::Path<Uuid>) -> Answer<SavedPlace> {
    write_place(&mut call, Some(SavedPlaceId(*id))).await?.ok()
}

/// Remove a saved place
#[utoipa::path(tag = "journeys", security(("token" = []), ("device" = ["delete"])), responses((status = 204, description = "Removed")))]
#[delete("/api/v1/me/places/{id}")]
async fn remove_place(mut call: Call<Deletes>, id: web::Path<Uuid>) -> Answer<()> {
    call.command()
        .await?
        .change::<Traveller>(|traveller, _| traveller.remove_place(SavedPlaceId(*id)))
        .await?
        .no_content()
}

/// Add to my recent journeys
#[utoipa::path(tag = "journeys", security(("token" = []), ("device" = ["write"])), request_body = NewRecentJourney, responses((status = 200, description = "Remembered", body = Travel)))]
#[post("/api/v1/me/recent-journeys")]
async fn remember_journey(mut call: Call<Writes>) -> Answer<Travel> {
    let (command, NewRecentJourney { from, to }) = call.with_json().await?;
    let (from, to) = (from.map(|from| from.checked("from")).transpose()?, to.checked("to")?);
    let done =
        command.change::<Traveller>(|traveller, _| Ok(traveller.remember(from.clone(), to.clone()))).await?;
    done.map(|()| travel(&call)).ok()
}

/// Clear my recent journeys
#[utoipa::path(tag = "journeys", security(("token" = []), ("device" = ["delete"])), responses((status = 204, description = "Cleared")))]
#[delete("/api/v1/me/recent-journeys")]
async fn clear_recent_journeys(mut call: Call<Deletes>) -> Answer<()> {
    call.command().await?.change::<Traveller>(|traveller, _| Ok(traveller.clear_recent())).await?.no_content()
}

/// The journey that I am on
///
/// One that is over stays for an hour. With none, the answer is 404.
#[utoipa::path(tag = "journeys", security(("token" = []), ("device" = ["read"])), responses((status = 200, description = "The journey", body = ActiveJourney)))]
#[get("/api/v1/me/journey")]
async fn get_journey(call: Call<Reads>) -> Result<web::Json<ActiveJourney>, Failure> {
    journey(&call).map(web::Json)
}

/// Start a journey, in place of any other
#[utoipa::path(tag = "journeys", security(("token" = []), ("device" = ["write"])), request_body = NewJourney, responses((status = 201, description = "The journey", body = ActiveJourney)))]
#[post("/api/v1/me/journey")]
async fn start_journey(mut call: Call<Writes>) -> Answer<ActiveJourney> {
    let (command, NewJourney { option, destination_name }) = call.with_json_up_to(OPTION_BODY).await?;
    let Done { position, .. } = command.start_journey(&option, destination_name.as_deref()).await?;
    Done { position, outcome: journey(&call)? }.created()
}

/// End my journey, and its link
#[utoipa::path(tag = "journeys", security(("token" = []), ("device" = ["write"])), responses((status = 204, description = "Ended")))]
#[delete("/api/v1/me/journey")]
async fn end_journey(mut call: Call<Writes>) -> Answer<()> {
    call.command()
        .await?
        .change::<Traveller>(|traveller, _| Ok(traveller.dismiss_journey()))
        .await?
        .no_content()
}

/// Share my journey by link
///
/// Whoever has the link sees my position until it expires. It replaces any earlier one.
#[utoipa::path(tag = "journeys", request_body = NewJourneyLink, responses((status = 201, description = "The link", body = JourneyLink)))]
#[post("/api/v1/me/journey/link")]
async fn share_journey(mut call: Call) -> Answer<JourneyLink> {
    let (command, NewJourneyLink { expires_in_min }) = call.with_json().await?;
    let done = command.share_journey(expires_in_min).await?;
    done.map(|(token, expires_at)| JourneyLink {
        url: format!("{}/follow#{token}", call.app.origin),
        expires_at,
    })
    .created()
}

/// Revoke my journey's link
#[utoipa::path(tag = "journeys", responses((status = 204, description = "Revoked")))]
#[delete("/api/v1/me/journey/link")]
async fn unshare_journey(mut call: Call) -> Answer<()> {
    let unshare = |traveller: &Traveller, _| {
        Ok(traveller.journey.iter().flat_map(|journey| journey.unshare()).collect())
    };
    call.command().await?.change(unshare).await?.no_content()
}

/// A journey that was shared with me
///
/// Send the link's token as the bearer token. A wrong, expired or revoked one gets 410.
#[utoipa::path(tag = "journeys", security(()), responses((status = 200, description = "The journey", body = SharedJourney)))]
#[get("/api/v1/shared-journey")]
async fn get_shared_journey(
    app: web::Data<App>,
    request: HttpRequest,
) -> Result<web::Json<SharedJourney>, Failure> {
    app.limits.public_read(limited_address(&app, &request))?;
    let token = bearer(&request).ok_or(Refusal::BadLink)?;
    let user = app.seals.link_owner(LinkTo::Journey, token).ok_or(Refusal::BadLink)?;
    // A revocation that any node has acknowledged must count.
    app.live.sync().await?;
    let world = app.live.world();
    let journey = world.ledger::<Traveller>(user).shared_journey(hash_secret(token), app.clock.now());
    Ok(web::Json(SharedJourney {
        username: world.username(user).into(),
        journey: journey.ok_or(Refusal::BadLink)?.into(),
    }))
}
