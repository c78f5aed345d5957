use actix_web::{delete, get, patch, post, put, web};
use utoipa_actix_web::service_config::ServiceConfig;
use uuid::Uuid;
use waymeet_domain::{
    MapPinId, PartyId, Point, Refusal, UserId,
    party::{self, Ending, PlanChange},
};

use super::{
    extract::{Call, query},
    needs::{Reads, Writes},
    origin::limited_address,
    paging::Paging,
    reply::Answer,
};
use crate::{
    commands::{Done, party::random_pin},
    failure::Failure,
    wire::{
        List,
        party::{
            Join, LeftParty, NewInvitation, NewLeader, NewMapPin, NewParty, Party, PartyPatch, PartySummary,
            Sharing,
        },
    },
};

pub fn routes(routes: &mut ServiceConfig) {
    routes
        .service(list_parties)
        .service(create_party)
        .service(join_party)
        .service(get_party)
        .service(change_party);
    routes.service(leave_party).service(renew_pin).service(hand_over).service(remove_member);
    routes.service(complete_party).service(cancel_party).service(set_sharing).service(arrive);
    routes.service(drop_map_pin).service(remove_map_pin).service(invite);
}

async fn show<N>(call: &Call<N>, id: PartyId) -> Result<Party, Failure> {
    let shown = call.app.look_up(|world| {
        let party = &world.parties.get(id).ok_or(Refusal::NotFound("party"))?.party;
        party.member(call.caller.user).map(|_| call.app.hub.show_party(world, party, call.caller.user))
    });
    shown.await
}

pub(super) async fn show_after(call: &Call<Writes>, done: Done<PartyId>) -> Result<Done<Party>, Failure> {
    Ok(Done { position: done.position, outcome: show(call, done.outcome).await? })
}

/// My parties
#[utoipa::path(tag = "parties", security(("token" = []), ("device" = ["read"])), params(Paging), responses((status = 200, description = "Latest first; kept 30 days after they end", body = List<PartySummary>)))]
#[get("/api/v1/parties")]
async fn list_parties(call: Call<Reads>) -> Result<web::Json<List<PartySummary>>, Failure> {
    let parties = call.view(|world, person| Ok(PartySummary::all(world, person.account.id)))?;
    Ok(web::Json(query::<Paging>(&call.request)?.page(parties, |party| party.heading.id.to_string())?))
}

/// Create a party and lead it
#[utoipa::path(tag = "parties", security(("token" = []), ("device" = ["write"])), request_body = NewParty, responses((status = 201, description = "The party", body = Party)))]
#[post("/api/v1/parties")]
async fn create_party(mut call: Call<Writes>) -> Answer<Party> {
    let (command, new) = call.with_json::<NewParty>().await?;
    let done = command.create_party(new.try_into()?).await?;
    show_after(&call, done).await?.created()
}

/// Join by PIN
///
/// After five wrong PINs in ten minutes the answer is 429.
#[utoipa::path(tag = "parties", security(("token" = []), ("device" = ["write"])), request_body = Join, responses((status = 200, description = "The party", body = Party)))]
#[post("/api/v1/parties/join")]
async fn join_party(mut call: Call<Writes>) -> Answer<Party> {
    let from = limited_address(&call.app, &call.request);
    let (command, Join { pin }) = call.with_json().await?;
    let done = command.app.limits.pin_guess(from, command.join_party(pin.parse()?)).await?;
    show_after(&call, done).await?.ok()
}

/// A party that I am in
#[utoipa::path(tag = "parties", security(("token" = []), ("device" = ["read"])), responses((status = 200, description = "The party", body = Party)))]
#[get("/api/v1/parties/{id}")]
async fn get_party(call: Call<Reads>, id: web::Path<Uuid>) -> Result<web::Json<Party>, Failure> {
    show(&call, PartyId(*id)).await.map(web::Json)
}

/// Change the name, destination or time (leader)
#[utoipa::path(tag = "parties", security(("token" = []), ("device" = ["write"])), request_body = PartyPatch, responses((status = 200, description = "The party", body = Party)))]
#[patch("/api/v1/parties/{id}")]
async fn change_party(mut call: Call<Writes>, id: web::Path<Uuid>) -> Answer<Party> {
    let (command, patch) = call.with_json::<PartyPatch>().await?;
    let change = PlanChange::try_from(patch)?;
    let done = command
        .change_party(PartyId(*id), |party, by, now| party.change_plan(by, change.clone(), now))
        .await?;
    show_after(&call, done).await?.ok()
}

/// Leave
#[utoipa::path(tag = "parties", security(("token" = []), ("device" = ["write"])), responses((status = 200, description = "Left", body = LeftParty)))]
#[post("/api/v1/parties/{id}/leave")]
async fn leave_party(mut call: Call<Writes>, id: web::Path<Uuid>) -> Answer<LeftParty> {
    let done = call.command().await?.change_party(PartyId(*id), |party, user, _| party.leave(user)).await?;
    done.map(|id| LeftParty { id: id.0 }).ok()
}

/// A command that takes no body and is answered with the party.
async fn act(
    mut call: Call<Writes>,
    id: Uuid,
    decide: impl Fn(&party::Party, UserId, waymeet_domain::Time) -> waymeet_domain::Decision<party::PartyEvent>,
) -> Answer<Party> {
    let done = call.command().await?.change_party(PartyId(id), decide).await?;
    show_after(&call, done).await?.ok()
}

/// Replace the PIN with a new one, good for 24 hours (leader)
#[utoipa::path(tag = "parties", security(("token" = []), ("device" = ["write"])), responses((status = 200, description = "The party", body = Party)))]
#[post("/api/v1/parties/{id}/pin")]
async fn renew_pin(call: Call<Writes>, id: web::Path<Uuid>) -> Answer<Party> {
    act(call, *id, |party, by, now| party.renew_pin(by, random_pin(), now)).await
}

/// Make another member the leader (leader)
#[utoipa::path(tag = "parties", security(("token" = []), ("device" = ["write"])), request_body = NewLeader, responses((status = 200, description = "The party", body = Party)))]
#[post("/api/v1/parties/{id}/leader")]
async fn hand_over(mut call: Call<Writes>, id: web::Path<Uuid>) -> Answer<Party> {
    let (command, NewLeader { user_id }) = call.with_json().await?;
    let done = command
        .change_party(PartyId(*id), |party, by, now| party.hand_over(by, UserId(user_id), now))
        .await?;
    show_after(&call, done).await?.ok()
}

/// Remove a member, whom the present PIN then no longer admits (leader)
#[utoipa::path(tag = "parties", security(("token" = []), ("device" = ["write"])), responses((status = 200, description = "The party", body = Party)))]
#[delete("/api/v1/parties/{id}/members/{user_id}")]
async fn remove_member(call: Call<Writes>, path: web::Path<(Uuid, Uuid)>) -> Answer<Party> {
    act(call, path.0, |party, by, now| party.remove_member(by, UserId(path.1), now)).await
}

/// End the party as completed (leader)
#[utoipa::path(tag = "parties", security(("token" = []), ("device" = ["write"])), responses((status = 200, description = "The party", body = Party)))]
#[post("/api/v1/parties/{id}/complete")]
async fn complete_party(call: Call<Writes>, id: web::Path<Uuid>) -> Answer<Party> {
    act(call, *id, |party, by, now| party.end(by, Ending::Completed, now)).await
}

/// End the party as cancelled (leader)
#[utoipa::path(tag = "parties", security(("token" = []), ("device" = ["write"])), responses((status = 200, description = "The party", body = Party)))]
#[post("/api/v1/parties/{id}/cancel")]
async fn cancel_party(call: Call<Writes>, id: web::Path<Uuid>) -> Answer<Party> {
    act(call, *id, |party, by, now| party.end(by, Ending::Cancelled, now)).await
}

/// Pause or resume sharing my location
#[utoipa::path(tag = "parties", security(("token" = []), ("device" = ["write"])), request_body = Sharing, responses((status = 200, description = "The party", body = Party)))]
#[put("/api/v1/parties/{id}/sharing")]
async fn set_sharing(mut call: Call<Writes>, id: web::Path<Uuid>) -> Answer<Party> {
    let (command, Sharing { paused }) = call.with_json().await?;
    let done =
        command.change_party(PartyId(*id), |party, user, now| party.set_paused(user, paused, now)).await?;
    show_after(&call, done).await?.ok()
}

/// Say that I have arrived
///
/// A fix within 75 m of the destination says the same.
#[utoipa::path(tag = "parties", security(("token" = []), ("device" = ["write"])), responses((status = 200, description = "The party", body = Party)))]
#[post("/api/v1/parties/{id}/arrive")]
async fn arrive(call: Call<Writes>, id: web::Path<Uuid>) -> Answer<Party> {
    act(call, *id, party::Party::arrive).await
}

/// Drop a pin on the party's map
#[utoipa::path(tag = "parties", security(("token" = []), ("device" = ["write"])), request_body = NewMapPin, responses((status = 201, description = "The party", body = Party)))]
#[post("/api/v1/parties/{id}/map-pins")]
async fn drop_map_pin(mut call: Call<Writes>, id: web::Path<Uuid>) -> Answer<Party> {
    let (command, NewMapPin { lat, lon, label }) = call.with_json().await?;
    let (pin, point) = (MapPinId(Uuid::new_v4()), Point::new(lat, lon)?);
    let done = command
        .change_party(PartyId(*id), |party, user, now| party.drop_map_pin(user, pin, point, &label, now))
        .await?;
    show_after(&call, done).await?.created()
}

/// Remove a pin (its owner or the leader)
#[utoipa::path(tag = "parties", security(("token" = []), ("device" = ["write"])), responses((status = 200, description = "The party", body = Party)))]
#[delete("/api/v1/parties/{id}/map-pins/{pin_id}")]
async fn remove_map_pin(call: Call<Writes>, path: web::Path<(Uuid, Uuid)>) -> Answer<Party> {
    act(call, path.0, |party, by, now| party.remove_map_pin(by, MapPinId(path.1), now)).await
}

/// Invite someone by email
///
/// It needs a verified account, and is limited to 30 a day. The answer does not say whether they have an account.
#[utoipa::path(tag = "parties", request_body = NewInvitation, responses((status = 202, description = "Queued", body = ())))]
#[post("/api/v1/parties/{id}/invitations")]
async fn invite(mut call: Call, id: web::Path<Uuid>) -> Answer<()> {
    let (command, NewInvitation { email }) = call.with_json().await?;
    command.invite(PartyId(*id), &email).await?.accepted()
}
