use std::collections::BTreeSet;

use actix_web::{delete, get, post, put, web};
use utoipa_actix_web::service_config::ServiceConfig;
use uuid::Uuid;
use waymeet_domain::{
    TicketTypeId,
    calendar::tickets::{self, Catalogue, OperatorId},
};
use waymeet_projections::world::EVERYONE;

use super::{
    extract::Call,
    needs::{Manager, Reads},
    reply::Answer,
};
use crate::{
    commands::Done,
    failure::Failure,
    wire::{
        each,
        tickets::{OperatorFields, TicketCatalogue, TicketOperator, TicketType, TicketTypeFields},
    },
};

pub fn routes(routes: &mut ServiceConfig) {
    routes.service(get_catalogue).service(add_operator).service(change_operator);
    routes.service(remove_operator).service(add_ticket_type).service(change_ticket_type);
    routes.service(remove_ticket_type);
}

/// Operators and the tickets that they sell
#[utoipa::path(tag = "tickets", security(("token" = []), ("device" = ["read"])), responses((status = 200, description = "The catalogue", body = TicketCatalogue)))]
#[get("/api/v1/ticket-catalogue")]
async fn get_catalogue(call: Call<Reads>) -> web::Json<TicketCatalogue> {
    let (city, catalogue) =
        (call.app.city.current(), call.app.live.world().shelves.catalogues.entry(EVERYONE).clone());
    let agencies: BTreeSet<_> =
        city.network.timetable().routes().iter().map(|route| route.line.agency.as_str()).collect();
    web::Json(TicketCatalogue {
        operators: each(catalogue.state.operators()),
        ticket_types: each(catalogue.state.ticket_types()),
        agencies: each(agencies),
    })
}

async fn write_operator(
    call: &mut Call<Manager>,
    existing: Option<OperatorId>,
) -> Result<Done<TicketOperator>, Failure> {
    let (command, fields) = call.with_json::<OperatorFields>().await?;
    let (id, operator) = (existing.unwrap_or(OperatorId(Uuid::new_v4())), tickets::Operator::from(fields));
    let write = if existing.is_some() { Catalogue::change_operator } else { Catalogue::add_operator };
    let written = command.manage_giving(EVERYONE, id, |catalogue, _| write(catalogue, id, operator.clone()));
    let Done { position, outcome: id } = written.await?;
    Ok(Done {
        position,
        outcome: (id, call.app.live.world().ledger::<Catalogue>(EVERYONE).operator(id)?).into(),
    })
}

/// Add an operator (manager)
#[utoipa::path(tag = "tickets", request_body = OperatorFields, responses((status = 201, description = "The operator", body = TicketOperator)))]
#[post("/api/v1/ticket-operators")]
async fn add_operator(mut call: Call<Manager>) -> Answer<TicketOperator> {
    write_operator(&mut call, None).await?.created()
}

/// Change an operator (manager)
#[utoipa::path(tag = "tickets", request_body = OperatorFields, responses((status = 200, description = "The operator", body = TicketOperator)))]
#[put("/api/v1/ticket-operators/{id}")]
async fn change_operator(mut call: Call<Manager>, id: web::Path<Uuid>) -> Answer<TicketOperator> {
    write_operator(&mut call, Some(OperatorId(*id))).await?.ok()
}

/// Remove an operator and its ticket types (manager)
#[utoipa::path(tag = "tickets", responses((status = 204, description = "Removed")))]
#[delete("/api/v1/ticket-operators/{id}")]
async fn remove_operator(mut call: Call<Manager>, id: web::Path<Uuid>) -> Answer<()> {
    let remove = |catalogue: &Catalogue, _| catalogue.remove_operator(OperatorId(*id));
    call.command().await?.manage(EVERYONE, remove).await?.no_content()
}

async fn write_ticket_type(
    call: &mut Call<Manager>,
    existing: Option<TicketTypeId>,
) -> Result<Done<TicketType>, Failure> {
    let (command, fields) = call.with_json::<TicketTypeFields>().await?;
    let (id, ticket_type) =
        (existing.unwrap_or(TicketTypeId(Uuid::new_v4())), tickets::TicketType::from(fields));
    let write = if existing.is_some() { Catalogue::change_ticket_type } else { Catalogue::add_ticket_type };
    let written =
        command.manage_giving(EVERYONE, id, |catalogue, _| write(catalogue, id, ticket_type.clone()));
    let Done { position, outcome: id } = written.await?;
    Ok(Done {
        position,
        outcome: (id, call.app.live.world().ledger::<Catalogue>(EVERYONE).ticket_type(id)?).into(),
    })
}

/// Add a ticket type (manager)
#[utoipa::path(tag = "tickets", request_body = TicketTypeFields, responses((status = 201, description = "The ticket type", body = TicketType)))]
#[post("/api/v1/ticket-types")]
async fn add_ticket_type(mut call: Call<Manager>) -> Answer<TicketType> {
    write_ticket_type(&mut call, None).await?.created()
}

/// Change a ticket type (manager)
///
/// Tickets that were bought stay as they were sold.
#[utoipa::path(tag = "tickets", request_body = TicketTypeFields, responses((status = 200, description = "The ticket type", body = TicketType)))]
#[put("/api/v1/ticket-types/{id}")]
async fn change_ticket_type(mut call: Call<Manager>, id: web::Path<Uuid>) -> Answer<TicketType> {
    write_ticket_type(&mut call, Some(TicketTypeId(*id))).await?.ok()
}

/// Remove a ticket type (manager)
#[utoipa::path(tag = "tickets", responses((status = 204, description = "Removed")))]
#[delete("/api/v1/ticket-types/{id}")]
async fn remove_ticket_type(mut call: Call<Manager>, id: web::Path<Uuid>) -> Answer<()> {
    let remove = |catalogue: &Catalogue, _| catalogue.remove_ticket_type(TicketTypeId(*id));
    call.command().await?.manage(EVERYONE, remove).await?.no_content()
}
