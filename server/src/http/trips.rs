//! A member's own trip to a party, and where the party might meet.

use actix_web::{get, put, web};
use utoipa_actix_web::service_config::ServiceConfig;
use uuid::Uuid;
use waymeet_domain::{
    PartyId, Refusal,
    journey::{self, Ranking, Traveller},
    party::{Member, Party},
};
use waymeet_projections::world::World;

use super::{
    extract::{Call, OPTION_BODY},
    needs::{Reads, Writes},
    reply::Answer,
};
use crate::{
    commands::Done,
    failure::Failure,
    planning,
    wire::{
        journey::Journeys,
        traveller::Means,
        trip::{MeetingPoint, MeetingPoints, MeetingTrip, OwnTrip, TripChoice},
    },
};

const TRIP_OPTIONS: usize = 4;
const MEETING_POINTS: usize = 3;

pub fn routes(routes: &mut ServiceConfig) {
    routes.service(get_trip).service(list_trip_options).service(choose_trip).service(choose_trip_means);
    routes.service(suggest_meeting_points);
}

async fn as_member<N, T>(
    call: &Call<N>,
    id: Uuid,
    show: impl Fn(&World, &Party, &Member) -> T,
) -> Result<T, Failure> {
    let shown = call.app.look_up(|world| {
        let party = &world.parties.get(PartyId(id)).ok_or(Refusal::NotFound("party"))?.party;
        party.member(call.caller.user).map(|member| show(world, party, member))
    });
    shown.await
}

async fn own_trip<N>(call: &Call<N>, id: Uuid) -> Result<OwnTrip, Failure> {
    as_member(call, id, |world, party, member| {
        OwnTrip::new(party, member, &world.ledger::<Traveller>(member.user).means)
    })
    .await
}

/// My trip to a party
#[utoipa::path(tag = "parties", security(("token" = []), ("device" = ["read"])), responses((status = 200, description = "As last planned", body = OwnTrip)))]
#[get("/api/v1/parties/{id}/trip")]
async fn get_trip(call: Call<Reads>, id: web::Path<Uuid>) -> Result<web::Json<OwnTrip>, Failure> {
    own_trip(&call, *id).await.map(web::Json)
}

/// My options for getting to a party
#[utoipa::path(tag = "parties", security(("token" = []), ("device" = ["read"])), responses((status = 200, description = "None once I have arrived, or with neither a fix nor a home", body = Journeys)))]
#[get("/api/v1/parties/{id}/trip/options")]
async fn list_trip_options(call: Call<Reads>, id: web::Path<Uuid>) -> Result<web::Json<Journeys>, Failure> {
    let (app, now) = (&call.app, call.app.clock.now());
    let ask = |world: &World, party: &Party, member: &Member| {
        party.trip_ask(member, planning::circumstances(world, member.user)?, now)
    };
    let Some(asked) = as_member(&call, *id, ask).await? else { return Ok(web::Json(Journeys::default())) };
    let answer = planning::options_for(app, &asked, TRIP_OPTIONS).await?;
    Journeys::new(app, call.caller.user, answer, &asked.ask.means, &Ranking::default()).await.map(web::Json)
}

/// Take one of my options
#[utoipa::path(tag = "parties", security(("token" = []), ("device" = ["write"])), request_body = TripChoice, responses((status = 200, description = "My trip", body = OwnTrip)))]
#[put("/api/v1/parties/{id}/trip")]
async fn choose_trip(mut call: Call<Writes>, id: web::Path<Uuid>) -> Answer<OwnTrip> {
    let (command, TripChoice { option }) = call.with_json_up_to(OPTION_BODY).await?;
    let Done { position, .. } = command.choose_trip(PartyId(*id), &option).await?;
    Done { position, outcome: own_trip(&call, *id).await? }.ok()
}

/// Set how I travel to this party
///
/// The new trip follows on the party's channel.
#[utoipa::path(tag = "parties", security(("token" = []), ("device" = ["write"])), request_body = Means, responses((status = 200, description = "My trip", body = OwnTrip)))]
#[put("/api/v1/parties/{id}/trip/means")]
async fn choose_trip_means(mut call: Call<Writes>, id: web::Path<Uuid>) -> Answer<OwnTrip> {
    let (command, means) = call.with_json::<Means>().await?;
    let means = journey::Means::from(means);
    let done = command
        .change_party(PartyId(*id), |party, user, now| party.choose_means(user, means.clone(), now))
        .await?;
    Done { position: done.position, outcome: own_trip(&call, *id).await? }.ok()
}

/// Suggest fair places to meet
///
/// They minimise the longest trip, leaving now, from the fixes that the party has been shown.
#[utoipa::path(tag = "parties", security(("token" = []), ("device" = ["read"])), responses((status = 200, description = "Up to three; none with fewer than two members to count", body = MeetingPoints)))]
#[get("/api/v1/parties/{id}/meeting-points")]
async fn suggest_meeting_points(
    call: Call<Reads>,
    id: web::Path<Uuid>,
) -> Result<web::Json<MeetingPoints>, Failure> {
    let starts = |world: &World, party: &Party, _: &Member| {
        let start = |member: &Member| {
            let means = member.means(&world.ledger::<Traveller>(member.user).means);
            (member.user.0, member.footprint.marker.location().map(|fix| (fix.point, means.clone())))
        };
        party.members.iter().map(start).collect::<Vec<_>>()
    };
    let (starts, now) = (as_member(&call, *id, starts).await?, call.app.clock.now());
    let left_out = starts.iter().filter(|(_, start)| start.is_none()).map(|(user, _)| *user).collect();
    let (users, travellers): (Vec<_>, Vec<_>) =
        starts.into_iter().filter_map(|(user, start)| Some((user, start?))).unzip();
    let found = match travellers.len() {
        0 | 1 => Vec::new(),
        _ => {
            call.app
                .city
                .ask(move |city| city.network.meeting_points(&travellers, now, MEETING_POINTS))
                .await?
        }
    };
    let shown = |found: waymeet_routing::MeetingPoint| MeetingPoint {
        point: found.point.into(),
        name: found.name,
        longest_s: found.durations_s.iter().copied().max().unwrap_or_default(),
        trips: users
            .iter()
            .zip(found.durations_s)
            .map(|(&user_id, duration_s)| MeetingTrip { user_id, duration_s })
            .collect(),
    };
    Ok(web::Json(MeetingPoints { places: found.into_iter().map(shown).collect(), left_out }))
}
