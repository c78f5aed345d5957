use actix_web::{delete, get, post, put, web};
use utoipa_actix_web::service_config::ServiceConfig;
use uuid::Uuid;
use waymeet_domain::{
    ConcernId, Refusal,
    city::Noticeboard,
    journey::{Ranking, Traveller},
};
use waymeet_projections::world::EVERYONE;

use super::{
    extract::{Call, query},
    needs::{Manager, Reads, Writes},
    paging::Paging,
    reply::Answer,
};
use crate::{
    commands::Done,
    failure::Failure,
    planning,
    wire::{
        List,
        concern::{Concern, ConcernSwitch, NewConcern},
        journey::Journeys,
    },
};

pub fn routes(routes: &mut ServiceConfig) {
    routes.service(list_concerns).service(post_concern).service(change_concern).service(withdraw_concern);
    routes.service(switch_concern).service(list_alternatives);
}

async fn concerns<N>(call: &Call<N>, only: Option<&str>) -> Result<Vec<Concern>, Failure> {
    let (app, city) = (&call.app, call.app.city.latest().await);
    let (language, traveller) = call.view(|world, person| {
        Ok((person.account.language, world.shelves.travellers.entry(person.account.id).clone()))
    })?;
    let wanted = city.concerns.iter().filter(|concern| only.is_none_or(|id| id == concern.id));
    Ok(wanted.map(|concern| Concern::new(app, &city, concern, language, &traveller.state)).collect())
}

async fn show_after<N>(call: &Call<N>, done: Done<String>) -> Result<Done<Concern>, Failure> {
    let shown = concerns(call, Some(&done.outcome)).await?.pop().ok_or(Refusal::NotFound("concern"))?;
    Ok(done.map(|_| shown))
}

/// Every concern that stands or is to come
#[utoipa::path(tag = "concerns", security(("token" = []), ("device" = ["read"])), params(Paging), responses((status = 200, description = "Managers' first, then feeds', then the two standing ones", body = List<Concern>)))]
#[get("/api/v1/concerns")]
async fn list_concerns(call: Call<Reads>) -> Result<web::Json<List<Concern>>, Failure> {
    Ok(web::Json(query::<Paging>(&call.request)?.take(concerns(&call, None).await?.into_iter())?))
}

/// Switch a concern on or off for me
#[utoipa::path(tag = "concerns", security(("token" = []), ("device" = ["write"])), request_body = ConcernSwitch, responses((status = 200, description = "The concern", body = Concern)))]
#[put("/api/v1/me/concerns")]
async fn switch_concern(mut call: Call<Writes>) -> Answer<Concern> {
    let (command, ConcernSwitch { id, on }) = call.with_json().await?;
    command
        .app
        .city
        .latest()
        .await
        .concerns
        .iter()
        .find(|concern| concern.id == id)
        .ok_or(Refusal::NotFound("concern"))?;
    let done = command.change::<Traveller>(|traveller, _| Ok(traveller.switch_concern(&id, on))).await?;
    show_after(&call, done.map(|()| id)).await?.ok()
}

async fn write_concern(
    call: &mut Call<Manager>,
    existing: Option<ConcernId>,
) -> Result<Done<Concern>, Failure> {
    let (command, new) = call.with_json::<NewConcern>().await?;
    let (posting, id) =
        (new.checked(&command.app.city.current())?, existing.unwrap_or(ConcernId(Uuid::new_v4())));
    let posted = command.as_manager(|draft| {
        existing.map(|id| draft.ledger::<Noticeboard>(EVERYONE).posting(id)).transpose()?;
        draft.change(EVERYONE, |board: &Noticeboard, now| board.post(id, &posting, now))?;
        Ok(id.to_string())
    });
    let done = posted.await?;
    show_after(call, done).await
}

/// Add a concern (manager)
#[utoipa::path(tag = "concerns", request_body = NewConcern, responses((status = 201, description = "The concern", body = Concern)))]
#[post("/api/v1/concerns")]
async fn post_concern(mut call: Call<Manager>) -> Answer<Concern> {
    write_concern(&mut call, None).await?.created()
}

/// Change a concern that a manager added (manager)
#[utoipa::path(tag = "concerns", request_body = NewConcern, responses((status = 200, description = "The concern", body = Concern)))]
#[put("/api/v1/concerns/{id}")]
async fn change_concern(mut call: Call<Manager>, id: web::Path<Uuid>) -> Answer<Concern> {
    write_concern(&mut call, Some(ConcernId(*id))).await?.ok()
}

/// Withdraw a concern that a manager added (manager)
#[utoipa::path(tag = "concerns", responses((status = 204, description = "Withdrawn")))]
#[delete("/api/v1/concerns/{id}")]
async fn withdraw_concern(mut call: Call<Manager>, id: web::Path<Uuid>) -> Answer<()> {
    call.command()
        .await?
        .manage::<Noticeboard>(EVERYONE, |board, _| board.withdraw(ConcernId(*id)))
        .await?
        .no_content()
}

/// Ways on from where I am that avoid the concerns on my journey
///
/// Take one as any other option.
#[utoipa::path(tag = "concerns", security(("token" = []), ("device" = ["read"])), responses((status = 200, description = "The options", body = Journeys)))]
#[get("/api/v1/me/journey/alternatives")]
async fn list_alternatives(call: Call<Reads>) -> Result<web::Json<Journeys>, Failure> {
    let (answer, means) = planning::alternatives(&call.app, call.caller.user).await?;
    Journeys::new(&call.app, call.caller.user, answer, &means, &Ranking::default()).await.map(web::Json)
}
