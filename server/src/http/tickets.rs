//! The tickets that a person holds, and those that they should buy.

use actix_web::{delete, get, post, put, web};
use serde::Deserialize;
use utoipa::IntoParams;
use utoipa_actix_web::service_config::ServiceConfig;
use uuid::Uuid;
use waymeet_domain::{
    Invalid, TicketId, TicketTypeId,
    calendar::tickets::{OperatorId, Stay, Terms, Wallet, recommend, recommend_for_stay},
};
use waymeet_projections::world::EVERYONE;

use super::{
    agenda::Dates,
    extract::{Call, query},
    needs::{Deletes, Reads, Writes},
    paging::Paging,
    reply::Answer,
};
use crate::{
    commands::Done,
    failure::Failure,
    wire::{
        List,
        tickets::{NewTicket, Ticket, TicketAdvice},
    },
};

const RIDES_A_DAY: u8 = 2;

pub fn routes(routes: &mut ServiceConfig) {
    routes.service(list_tickets).service(add_ticket).service(change_ticket);
    routes.service(count_ride).service(remove_ticket).service(advise_on_tickets);
}

fn show_after<N>(call: &Call<N>, done: Done<TicketId>) -> Result<Done<Ticket>, Failure> {
    let owner = call.owner()?;
    let ticket = Ticket::new(done.outcome, owner.wallet.state.ticket(done.outcome)?, owner.now);
    Ok(done.map(|_| ticket))
}

/// My tickets and passes
#[utoipa::path(tag = "tickets", security(("token" = []), ("device" = ["read"])), params(Paging), responses((status = 200, description = "All of them", body = List<Ticket>)))]
#[get("/api/v1/me/tickets")]
async fn list_tickets(call: Call<Reads>) -> Result<web::Json<List<Ticket>>, Failure> {
    let owner = call.owner()?;
    let tickets =
        owner.wallet.state.tickets().map(|(id, ticket)| Ticket::new(id, ticket, owner.now)).collect();
    Ok(web::Json(query::<Paging>(&call.request)?.page(tickets, |ticket: &Ticket| ticket.id.to_string())?))
}

/// Record a ticket, or mark one from the catalogue as bought
#[utoipa::path(tag = "tickets", security(("token" = []), ("device" = ["write"])), request_body = NewTicket, responses((status = 201, description = "The ticket", body = Ticket)))]
#[post("/api/v1/me/tickets")]
async fn add_ticket(mut call: Call<Writes>) -> Answer<Ticket> {
    let (id, user, zone) = (TicketId(Uuid::new_v4()), call.caller.user, call.owner()?.zone);
    let (command, new) = call.with_json::<NewTicket>().await?;
    let (holding, terms) = (new.holding(), new.terms.map(Terms::from));
    let added = command.execute(|draft| {
        let catalogue = draft.world.ledger(EVERYONE);
        draft.change(user, |wallet: &Wallet, now| match (new.ticket_type_id, &terms) {
            (Some(sold), None) => {
                wallet.mark_bought(id, catalogue, TicketTypeId(sold), holding.clone(), zone, now)
            }
            (None, Some(terms)) => wallet.record(id, terms.clone(), holding.clone(), zone, now),
            _ => Err(Invalid::new("terms", "or ticket_type_id is required, but not both").into()),
        })?;
        Ok(id)
    });
    let done = added.await?;
    show_after(&call, done)?.created()
}

/// Change a ticket
///
/// Without `terms`, they stay as they are.
#[utoipa::path(tag = "tickets", security(("token" = []), ("device" = ["write"])), request_body = NewTicket, responses((status = 200, description = "The ticket", body = Ticket)))]
#[put("/api/v1/me/tickets/{id}")]
async fn change_ticket(mut call: Call<Writes>, id: web::Path<Uuid>) -> Answer<Ticket> {
    let (id, (command, new)) = (TicketId(*id), call.with_json::<NewTicket>().await?);
    let (holding, terms) = (new.holding(), new.terms.map(Terms::from));
    let change = |wallet: &Wallet, now| {
        wallet.change(id, terms.as_ref().unwrap_or(&wallet.ticket(id)?.terms).clone(), holding.clone(), now)
    };
    let done = command.change(change).await?;
    show_after(&call, done.map(|()| id))?.ok()
}

/// Take a ride off a ticket, or start a pass that awaits its first use
#[utoipa::path(tag = "tickets", security(("token" = []), ("device" = ["write"])), responses((status = 200, description = "The ticket", body = Ticket)))]
#[post("/api/v1/me/tickets/{id}/rides")]
async fn count_ride(mut call: Call<Writes>, id: web::Path<Uuid>) -> Answer<Ticket> {
    let id = TicketId(*id);
    let done = call.command().await?.change::<Wallet>(|wallet, now| wallet.count_ride(id, now)).await?;
    show_after(&call, done.map(|()| id))?.ok()
}

/// Remove a ticket
#[utoipa::path(tag = "tickets", security(("token" = []), ("device" = ["delete"])), responses((status = 204, description = "Removed")))]
#[delete("/api/v1/me/tickets/{id}")]
async fn remove_ticket(mut call: Call<Deletes>, id: web::Path<Uuid>) -> Answer<()> {
    call.command().await?.change::<Wallet>(|wallet, _| wallet.remove(TicketId(*id))).await?.no_content()
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct ForStay {
    /// Advise on a stay in this operator's town, and not on the planned rides.
    operator_id: Option<Uuid>,
    #[param(default = 2)]
    rides_a_day: Option<u8>,
}

/// The cheapest tickets for my planned rides, or for a stay
///
/// Of planned rides, those still to come on the first 14 days that have any.
#[utoipa::path(tag = "tickets", security(("token" = []), ("device" = ["read"])), params(Dates, ForStay), responses((status = 200, description = "What to buy", body = TicketAdvice)))]
#[get("/api/v1/me/ticket-advice")]
async fn advise_on_tickets(call: Call<Reads>) -> Result<web::Json<TicketAdvice>, Failure> {
    let (Dates { from, to }, ForStay { operator_id, rides_a_day }) =
        (query(&call.request)?, query(&call.request)?);
    let (owner, catalogue) =
        (call.owner()?, call.app.live.world().shelves.catalogues.entry(EVERYONE).clone());
    let wallet = owner.wallet.clone();
    let advice = owner.plan(&call.app, move |calendar, around| match operator_id.map(OperatorId) {
        Some(operator) => {
            let stay =
                Stay { from: from.0, to: to.0, operator, rides_a_day: rides_a_day.unwrap_or(RIDES_A_DAY) };
            recommend_for_stay(&catalogue.state, &wallet.state, stay, calendar.zone)
        }
        None => Ok(recommend(
            &catalogue.state,
            &wallet.state,
            &calendar.rides(from.0, to.0, around)?,
            calendar.zone,
        )?),
    });
    Ok(web::Json(advice.await??.into()))
}
