//! Other calendars in and out, the questions that they raise, and the history of edits.

use actix_web::{HttpRequest, HttpResponse, delete, get, http::header, post, put, web};
use serde::Deserialize;
use utoipa::IntoParams;
use utoipa_actix_web::service_config::ServiceConfig;
use uuid::Uuid;
use waymeet_domain::{
    AppointmentId, Invalid, Refusal, SubscriptionId,
    calendar::{
        Calendar,
        diary::{Diary, EditId, Reply, subscription_url},
    },
    text::clipped_label,
};
use waymeet_formats::ical::{self, ReadError};

use super::{
    extract::{Call, query},
    needs::{Reads, Writes},
    origin::limited_address,
    paging::Paging,
    reply::Answer,
};
use crate::{
    app::App,
    auth::hash_secret,
    calendar::{Owner, fetch_calendar, published, refresh_subscription},
    commands::{Done, calendar::Warned},
    failure::Failure,
    seals::LinkTo,
    wire::{
        List,
        agenda::Warnings,
        appointment::Occurrence,
        calendar::{
            CalendarEdit, CalendarFeed, CalendarImport, CalendarOverview, FetchedSubscription,
            NewCalendarSubscription, PlaceAnswer,
        },
        each, optional_point,
    },
};

pub fn routes(routes: &mut ServiceConfig) {
    routes.service(get_calendar).service(import_calendar).service(subscribe_to_calendar);
    routes.service(refresh_calendar).service(unsubscribe_from_calendar).service(publish_feed);
    routes.service(revoke_feed).service(get_feed).service(answer_place);
    routes.service(list_edits).service(undo_edit);
}

/// My calendar's subscriptions, feed, open invitations and unsure places
#[utoipa::path(tag = "calendar", security(("token" = []), ("device" = ["read"])), responses((status = 200, description = "All four", body = CalendarOverview)))]
#[get("/api/v1/calendar")]
async fn get_calendar(call: Call<Reads>) -> Result<web::Json<CalendarOverview>, Failure> {
    let (Owner { diary, now, zone, .. }, app) = (call.owner()?, call.app.clone());
    let overview = move || {
        let diary = &diary.state;
        let open = diary.invitations().filter(|(_, invitation)| invitation.reply != Reply::Accepted);
        let coming =
            open.map(|(copy, _)| diary.representative(copy, now, zone)).filter(|next| next.end >= now);
        CalendarOverview::new(diary, Occurrence::all(diary, coming, || app.live.world()))
    };
    call.app.city.work(overview).await.map(web::Json)
}

/// Import an iCalendar file
///
/// Up to 20 MiB and 20,000 events. Importing it again updates them. It is saved whatever warnings it causes.
#[utoipa::path(tag = "calendar", security(("token" = []), ("device" = ["write"])), request_body(content = String, content_type = "text/calendar"), responses((status = 200, description = "Imported", body = CalendarImport)))]
#[post("/api/v1/calendar/import")]
async fn import_calendar(mut call: Call<Writes>) -> Answer<CalendarImport> {
    let (_turn, zone) = (call.app.limits.import(call.caller.user)?, call.owner()?.zone);
    let (command, body) = call.with_body(ical::MAX_BYTES).await?;
    let read = web::block(move || ical::read(&body, zone)).await.map_err(Failure::internal)?;
    let read = read.map_err(|error| match error {
        ReadError::TooLarge | ReadError::TooManyEvents => Failure::TooLarge(error.to_string()),
        _ => Failure::Malformed(error.to_string()),
    })?;
    command.import_calendar(read).await?.ok()
}

fn fetched(
    call: &Call,
    id: SubscriptionId,
    done: Done<Option<CalendarImport>>,
) -> Result<Done<FetchedSubscription>, Failure> {
    let subscription = call.owner()?.diary.state.subscription(id)?.into();
    Ok(done.map(|import| FetchedSubscription { subscription, import }))
}

/// Subscribe to a calendar's address
///
/// It is fetched now, and then every hour. Addresses that are not public are refused.
#[utoipa::path(tag = "calendar", request_body = NewCalendarSubscription, responses((status = 201, description = "The subscription", body = FetchedSubscription)))]
#[post("/api/v1/calendar/subscriptions")]
async fn subscribe_to_calendar(mut call: Call) -> Answer<FetchedSubscription> {
    let (_turn, owner) = (call.app.limits.import(call.caller.user)?, call.owner()?);
    let (command, NewCalendarSubscription { url, name }) = call.with_json().await?;
    let url = subscription_url(&url)?;
    let read = fetch_calendar(command.app, url.as_str(), owner.zone).await?;
    let read = read.map_err(|problem| Invalid::new("url", format!("gave no calendar: {problem}")))?;
    let name = name.filter(|name| !name.trim().is_empty()).or(read.name.as_deref().map(clipped_label));
    let Done { position, outcome: (id, import) } = command.subscribe(url.into(), name, read).await?;
    fetched(&call, id, Done { position, outcome: Some(import) })?.created()
}

/// Fetch a subscribed calendar now
#[utoipa::path(tag = "calendar", responses((status = 200, description = "The subscription, with the problem if there was one", body = FetchedSubscription)))]
#[post("/api/v1/calendar/subscriptions/{id}/refresh")]
async fn refresh_calendar(call: Call, id: web::Path<Uuid>) -> Answer<FetchedSubscription> {
    let (_turn, id) = (call.app.limits.import(call.caller.user)?, SubscriptionId(*id));
    fetched(&call, id, refresh_subscription(&call.app, call.caller.user, id).await?)?.ok()
}

/// Unsubscribe from a calendar, and delete its appointments
#[utoipa::path(tag = "calendar", responses((status = 204, description = "Unsubscribed")))]
#[delete("/api/v1/calendar/subscriptions/{id}")]
async fn unsubscribe_from_calendar(mut call: Call, id: web::Path<Uuid>) -> Answer<()> {
    let id = SubscriptionId(*id);
    call.command()
        .await?
        .change_diary(Warned::NotAsked, move |calendar| calendar.diary.unsubscribe(id))
        .await?
        .no_content()
}

/// Publish my calendar and trips at a secret address
///
/// It replaces any earlier one.
#[utoipa::path(tag = "calendar", responses((status = 201, description = "The address", body = CalendarFeed)))]
#[post("/api/v1/calendar/feed")]
async fn publish_feed(mut call: Call) -> Answer<CalendarFeed> {
    let (user, command) = (call.caller.user, call.command().await?);
    let token = command.app.seals.link(LinkTo::Calendar, user)?;
    let published = command.execute(|draft| {
        draft.change(user, |diary: &Diary, _| Ok(diary.publish_feed(hash_secret(&token))))?;
        Ok(token.clone())
    });
    published
        .await?
        .map(|token| CalendarFeed { url: format!("{}/calendars/{token}.ics", command.app.origin) })
        .created()
}

/// Revoke my calendar's secret address
#[utoipa::path(tag = "calendar", responses((status = 204, description = "Revoked")))]
#[delete("/api/v1/calendar/feed")]
async fn revoke_feed(mut call: Call) -> Answer<()> {
    call.command().await?.change::<Diary>(|diary, _| Ok(diary.revoke_feed())).await?.no_content()
}

/// A published calendar
#[utoipa::path(tag = "calendar", security(()), responses((status = 200, description = "From a month ago to eleven months ahead, with the coming week's trips", content(("text/calendar")))))]
#[get("/calendars/{token}.ics")]
async fn get_feed(
    app: web::Data<App>,
    request: HttpRequest,
    token: web::Path<String>,
) -> Result<HttpResponse, Failure> {
    app.limits.public_read(limited_address(&app, &request))?;
    let user = app.seals.link_owner(LinkTo::Calendar, &token).ok_or(Refusal::NotFound("calendar"))?;
    // A revocation that any node has acknowledged must count.
    app.live.sync().await?;
    let owner = Owner::of(&app, user)
        .ok()
        .filter(|owner| owner.diary.state.feed_secret() == Some(hash_secret(&token)));
    let text = published(&app, owner.ok_or(Refusal::NotFound("calendar"))?).await?;
    Ok(HttpResponse::Ok()
        .content_type("text/calendar; charset=utf-8")
        .insert_header((header::CACHE_CONTROL, "no-store"))
        .body(text))
}

/// Say where a place of that name is, for every appointment now and later
#[utoipa::path(tag = "calendar", security(("token" = []), ("device" = ["write"])), request_body = PlaceAnswer, responses((status = 200, description = "Saved", body = Warnings)))]
#[put("/api/v1/calendar/places")]
async fn answer_place(mut call: Call<Writes>) -> Answer<Warnings> {
    let (command, PlaceAnswer { name, location }) = call.with_json().await?;
    let point = optional_point(location, "location")?;
    let answer = move |calendar: Calendar<'_>| calendar.diary.answer_place(&name, point);
    command.change_diary(Warned::Save, answer).await?.map(|warnings| Warnings { warnings }).ok()
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct HistoryOf {
    appointment_id: Option<Uuid>,
}

/// The last 200 edits of my calendar, or those of them that touched one appointment
#[utoipa::path(tag = "calendar", security(("token" = []), ("device" = ["read"])), params(HistoryOf, Paging), responses((status = 200, description = "Newest first", body = List<CalendarEdit>)))]
#[get("/api/v1/calendar/edits")]
async fn list_edits(call: Call<Reads>) -> Result<web::Json<List<CalendarEdit>>, Failure> {
    let HistoryOf { appointment_id } = query(&call.request)?;
    let edits: Vec<CalendarEdit> = each(call.owner()?.diary.state.history(appointment_id.map(AppointmentId)));
    Ok(web::Json(query::<Paging>(&call.request)?.page(edits, |edit| edit.id.to_string())?))
}

/// Undo an edit
///
/// Later edits to other fields stay. The undo is an edit too.
#[utoipa::path(tag = "calendar", security(("token" = []), ("device" = ["write"])), responses((status = 200, description = "Undone", body = Warnings)))]
#[post("/api/v1/calendar/edits/{id}/undo")]
async fn undo_edit(mut call: Call<Writes>, id: web::Path<u64>) -> Answer<Warnings> {
    let id = EditId(*id);
    let undone =
        call.command().await?.change_diary(Warned::Save, move |calendar| calendar.diary.undo(id)).await?;
    undone.map(|warnings| Warnings { warnings }).ok()
}
