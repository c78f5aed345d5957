use actix_web::{get, post, web};
use utoipa_actix_web::service_config::ServiceConfig;
use uuid::Uuid;
use waymeet_domain::{AppointmentId, calendar::Calendar};
use waymeet_projections::world::EVERYONE;

use super::{
    appointments::occurrence_id,
    extract::Call,
    needs::{Reads, Writes},
    reply::Answer,
};
use crate::{
    commands::calendar::Warned,
    failure::Failure,
    notices::trip_titles,
    wire::{
        List,
        agenda::Warnings,
        away::{TripAway, TripOffer},
        each,
    },
};

pub fn routes(routes: &mut ServiceConfig) {
    routes.service(list_trip_offers).service(take_trip);
}

/// Trips to offer for my appointments in other towns
///
/// Those 80 km or more from home or the lodging, within a year.
#[utoipa::path(tag = "calendar", security(("token" = []), ("device" = ["read"])), responses((status = 200, description = "The first 20", body = List<TripOffer>)))]
#[get("/api/v1/calendar/trip-offers")]
async fn list_trip_offers(call: Call<Reads>) -> Result<web::Json<List<TripOffer>>, Failure> {
    let (owner, catalogue) =
        (call.owner()?, call.app.live.world().shelves.catalogues.entry(EVERYONE).clone());
    let offers = call.app.city.work(move || owner.calendar().trip_offers(&catalogue.state)).await?;
    Ok(web::Json(List::whole(each(offers))))
}

/// Take a trip: put its travel and lodging in my calendar
#[utoipa::path(tag = "calendar", security(("token" = []), ("device" = ["write"])), request_body = TripAway, responses((status = 201, description = "Saved", body = Warnings)))]
#[post("/api/v1/calendar/trip-offers/{id}")]
async fn take_trip(mut call: Call<Writes>, id: web::Path<String>) -> Answer<Warnings> {
    let (id, language) = (occurrence_id(&id)?, call.owner()?.language);
    let (command, trip) = call.with_json::<TripAway>().await?;
    let (warned, choice) = (Warned::unless(trip.confirm), trip.checked(trip_titles(language))?);
    let take =
        move |calendar: Calendar<'_>| calendar.take_trip(id, &choice, || AppointmentId(Uuid::new_v4()));
    command.change_diary(warned, take).await?.map(|warnings| Warnings { warnings }).created()
}
