use actix_web::{delete, get, post, put, web};
use serde::Deserialize;
use utoipa::IntoParams;
use utoipa_actix_web::service_config::ServiceConfig;
use uuid::Uuid;
use waymeet_domain::{
    AppointmentId, Invalid, Refusal,
    calendar::{
        Calendar, OccurrenceId,
        diary::{Invitee, Scope},
        planning::Planning,
    },
};

use super::{
    extract::{Call, OPTION_BODY, query},
    needs::{Deletes, Reads, Writes},
    paging::Paging,
    parties,
    reply::Answer,
};
use crate::{
    calendar::Owner,
    commands::{Done, calendar::Warned},
    failure::Failure,
    wire::{
        List,
        agenda::Warnings,
        appointment::{
            AppointmentVersion, EditScope, InvitationAnswer, NewAppointment, NewGuests, Occurrence,
            SavedAppointment,
        },
        party::Party,
    },
};

pub fn routes(routes: &mut ServiceConfig) {
    routes.service(create_appointment).service(search_appointments).service(get_appointment);
    routes.service(edit_appointment).service(delete_appointment).service(delete_appointments);
    routes.service(pick_primary).service(invite_guests).service(uninvite_guest);
    routes.service(answer_invitation).service(gather_for_appointment);
}

pub(super) fn occurrence_id(text: &str) -> Result<OccurrenceId, Refusal> {
    text.parse().map_err(|_| Refusal::NotFound("appointment"))
}

impl<N> Call<N> {
    pub(super) fn owner(&self) -> Result<Owner, Refusal> {
        Owner::of(&self.app, self.caller.user)
    }
}

fn show<N>(call: &Call<N>, id: OccurrenceId) -> Result<Occurrence, Failure> {
    let Owner { diary, now, zone, .. } = call.owner()?;
    let diary = &diary.state;
    let found = match id.slot {
        Some(_) => diary.occurrence(id, zone),
        None => {
            diary.appointment(id.appointment).map(|appointment| diary.representative(appointment, now, zone))
        }
    };
    Ok(Occurrence::all(diary, found, || call.app.live.world())
        .pop()
        .ok_or(Refusal::NotFound("appointment"))?)
}

/// Create an appointment
///
/// One that causes warnings is refused with them (409, `unconfirmed`) unless `confirm` is true.
#[utoipa::path(tag = "calendar", security(("token" = []), ("device" = ["write"])), request_body = NewAppointment, responses((status = 201, description = "Saved", body = SavedAppointment)))]
#[post("/api/v1/appointments")]
async fn create_appointment(mut call: Call<Writes>) -> Answer<SavedAppointment> {
    let (command, new) = call.with_json::<NewAppointment>().await?;
    let (id, warned) = (AppointmentId(new.id.unwrap_or_else(Uuid::new_v4)), Warned::unless(new.confirm));
    let create =
        move |calendar: Calendar<'_>| Ok((calendar.diary.create(id, new.draft(calendar.zone, None)?)?, id));
    command.save_appointment(warned, create).await?.created()
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct AppointmentSearch {
    /// Words that must all be in the title, place, notes or tag. Case and accents are ignored.
    q: String,
}

/// Search my appointments
#[utoipa::path(tag = "calendar", security(("token" = []), ("device" = ["read"])), params(AppointmentSearch, Paging), responses((status = 200, description = "Up to 200, latest first. A series is given as its next occurrence", body = List<Occurrence>)))]
#[get("/api/v1/appointments")]
async fn search_appointments(call: Call<Reads>) -> Result<web::Json<List<Occurrence>>, Failure> {
    let (AppointmentSearch { q }, paging, owner) =
        (query(&call.request)?, query::<Paging>(&call.request)?, call.owner()?);
    let app = call.app.clone();
    let search = move || {
        let diary = &owner.diary.state;
        let found = diary.search(&q).map_err(|invalid| Invalid::new("q", invalid.problem))?;
        let next =
            found.into_iter().map(|appointment| diary.representative(appointment, owner.now, owner.zone));
        paging.take(Occurrence::all(diary, next, || app.live.world()).into_iter())
    };
    Ok(web::Json(call.app.city.work(search).await??))
}

/// An appointment or one occurrence
#[utoipa::path(tag = "calendar", security(("token" = []), ("device" = ["read"])), responses((status = 200, description = "For the id of a series, its next occurrence", body = Occurrence)))]
#[get("/api/v1/appointments/{id}")]
async fn get_appointment(call: Call<Reads>, id: web::Path<String>) -> Result<web::Json<Occurrence>, Failure> {
    show(&call, occurrence_id(&id)?).map(web::Json)
}

/// Replace an appointment, one occurrence, or that and the later ones
///
/// A `version` that is not the present one gets 409 `stale`. With an occurrence's id and the scope `series`, every
/// occurrence moves as far as this one. Warnings are as for creating.
#[utoipa::path(tag = "calendar", security(("token" = []), ("device" = ["write"])), request_body = NewAppointment, responses((status = 200, description = "Saved", body = SavedAppointment)))]
#[put("/api/v1/appointments/{id}")]
async fn edit_appointment(mut call: Call<Writes>, id: web::Path<String>) -> Answer<SavedAppointment> {
    let (id, later_id) = (occurrence_id(&id)?, AppointmentId(Uuid::new_v4()));
    let (command, new) = call.with_json::<NewAppointment>().await?;
    let (scope, warned) = (EditScope::of(new.scope, id), Warned::unless(new.confirm));
    let version = new.version.ok_or_else(|| Invalid::new("version", "is required"))?;
    let edit = move |calendar: Calendar<'_>| {
        let Calendar { diary, zone, .. } = calendar;
        let draft = new.draft(zone, diary.appointment(id.appointment).map(|old| old.series.span))?;
        let draft = if scope == Scope::Series { diary.for_whole_series(id, draft)? } else { draft };
        let events = diary.edit(id.appointment, version, scope, draft, later_id)?;
        let is_split = diary.touched(&events).contains(&later_id);
        Ok((events, if is_split { later_id } else { id.appointment }))
    };
    command.save_appointment(warned, edit).await?.ok()
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct Deletion {
    /// If given and not the present one, the answer is 409 `stale`.
    version: Option<u32>,
    /// For an occurrence of a series. By default `one`.
    #[param(inline)]
    scope: Option<EditScope>,
}

/// Delete an appointment, one occurrence, or that and the later ones
#[utoipa::path(tag = "calendar", security(("token" = []), ("device" = ["delete"])), params(Deletion), responses((status = 204, description = "Deleted")))]
#[delete("/api/v1/appointments/{id}")]
async fn delete_appointment(mut call: Call<Deletes>, id: web::Path<String>) -> Answer<()> {
    let (id, Deletion { version, scope }) = (occurrence_id(&id)?, query(&call.request)?);
    let delete = move |Calendar { diary, .. }: Calendar<'_>| {
        let version = version.or(diary.appointment(id.appointment).map(|it| it.version));
        diary.delete(id.appointment, version.unwrap_or_default(), EditScope::of(scope, id))
    };
    call.command().await?.change_diary(Warned::Save, delete).await?.no_content()
}

/// Delete several appointments or whole series, all or none
#[utoipa::path(tag = "calendar", security(("token" = []), ("device" = ["delete"])), request_body = Vec<AppointmentVersion>, responses((status = 204, description = "Deleted, as one edit that can be undone")))]
#[post("/api/v1/appointments/delete")]
async fn delete_appointments(mut call: Call<Deletes>) -> Answer<()> {
    let (command, targets) = call.with_json_up_to::<Vec<AppointmentVersion>>(OPTION_BODY).await?;
    let targets: Vec<_> = targets.into_iter().map(|it| (AppointmentId(it.id), it.version)).collect();
    command
        .change_diary(Warned::NotAsked, move |calendar| calendar.diary.delete_many(&targets))
        .await?
        .no_content()
}

/// Have travel follow this occurrence, and none that overlaps it
#[utoipa::path(tag = "calendar", security(("token" = []), ("device" = ["write"])), responses((status = 204, description = "Picked")))]
#[post("/api/v1/appointments/{id}/primary")]
async fn pick_primary(mut call: Call<Writes>, id: web::Path<String>) -> Answer<()> {
    let owner = call.owner()?;
    let occurrence = owner
        .diary
        .state
        .occurrence(occurrence_id(&id)?, owner.zone)
        .ok_or(Refusal::NotFound("appointment"))?;
    call.command()
        .await?
        .change::<Planning>(|planning, _| planning.pick_primary(&occurrence))
        .await?
        .no_content()
}

/// Invite guests by email, to the whole series
///
/// Those without an account get a mail, and find the invitation once they have verified that address.
#[utoipa::path(tag = "calendar", request_body = NewGuests, responses((status = 200, description = "The appointment", body = Occurrence)))]
#[post("/api/v1/appointments/{id}/guests")]
async fn invite_guests(mut call: Call, id: web::Path<String>) -> Answer<Occurrence> {
    let id = occurrence_id(&id)?;
    let (command, NewGuests { emails }) = call.with_json().await?;
    let Done { position, .. } = command.invite_guests(id.appointment, &emails).await?;
    Done { position, outcome: show(&call, id)? }.ok()
}

/// Withdraw a guest's invitation
#[utoipa::path(tag = "calendar", responses((status = 204, description = "Withdrawn")))]
#[delete("/api/v1/appointments/{id}/guests/{guest_id}")]
async fn uninvite_guest(mut call: Call, path: web::Path<(String, String)>) -> Answer<()> {
    let (id, guest) = (
        occurrence_id(&path.0)?,
        path.1.parse().map_or_else(|_| Invitee::Address(path.1.clone()), Invitee::User),
    );
    let uninvite = move |calendar: Calendar<'_>| calendar.diary.uninvite(id.appointment, &guest);
    call.command().await?.change_diary(Warned::NotAsked, uninvite).await?.no_content()
}

/// Accept or decline an invitation
#[utoipa::path(tag = "calendar", security(("token" = []), ("device" = ["write"])), request_body = InvitationAnswer, responses((status = 200, description = "Answered", body = Warnings)))]
#[put("/api/v1/appointments/{id}/reply")]
async fn answer_invitation(mut call: Call<Writes>, id: web::Path<String>) -> Answer<Warnings> {
    let id = occurrence_id(&id)?.appointment;
    let (command, InvitationAnswer { accept, confirm }) = call.with_json().await?;
    let warned = if accept { Warned::unless(confirm) } else { Warned::Save };
    command.answer_invitation(id, accept, warned).await?.map(|warnings| Warnings { warnings }).ok()
}

/// Make an occurrence a party, or join the one that it has
///
/// Only the organiser can make it, and guests are then asked to join.
#[utoipa::path(tag = "calendar", security(("token" = []), ("device" = ["write"])), responses((status = 200, description = "The party", body = Party)))]
#[post("/api/v1/appointments/{id}/party")]
async fn gather_for_appointment(mut call: Call<Writes>, id: web::Path<String>) -> Answer<Party> {
    let done = call.command().await?.gather_for(occurrence_id(&id)?).await?;
    parties::show_after(&call, done).await?.ok()
}
