//! What is on sale, as managers keep it for everyone.

use std::{collections::BTreeMap, sync::Arc};

use serde::{Deserialize, Serialize};

use super::{Checkout, Operator, OperatorId, OperatorKind, Terms, TicketType};
use crate::{Decision, Invalid, Ledger, Refusal, TicketTypeId, Time, refusal::ensure_room, text::fold};

pub const MAX_OPERATORS: usize = 100;
pub const MAX_TICKET_TYPES: usize = 300;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Catalogue {
    operators: BTreeMap<OperatorId, Arc<Operator>>,
    ticket_types: BTreeMap<TicketTypeId, Arc<TicketType>>,
}

/// Names and fields here are a stored format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", content = "data")]
pub enum CatalogueEvent {
    #[serde(rename = "catalogue.operator_saved")]
    OperatorSaved { id: OperatorId, operator: Operator },
    /// Its ticket types go with it.
    #[serde(rename = "catalogue.operator_removed")]
    OperatorRemoved { id: OperatorId },
    #[serde(rename = "catalogue.ticket_type_saved")]
    TicketTypeSaved { id: TicketTypeId, ticket_type: TicketType },
    #[serde(rename = "catalogue.ticket_type_removed")]
    TicketTypeRemoved { id: TicketTypeId },
}

impl Ledger for Catalogue {
    type Event = CatalogueEvent;

    fn apply(&mut self, event: &CatalogueEvent, _: Time) {
        match event {
            CatalogueEvent::OperatorSaved { id, operator } => {
                self.operators.insert(*id, Arc::new(operator.clone()));
            }
            CatalogueEvent::OperatorRemoved { id } => {
                self.operators.remove(id);
                self.ticket_types.retain(|_, ticket_type| ticket_type.operator != *id);
            }
            CatalogueEvent::TicketTypeSaved { id, ticket_type } => {
                self.ticket_types.insert(*id, Arc::new(ticket_type.clone()));
            }
            CatalogueEvent::TicketTypeRemoved { id } => {
                self.ticket_types.remove(id);
            }
        }
    }
}

impl Catalogue {
    pub fn operators(&self) -> impl Iterator<Item = (OperatorId, &Operator)> {
        self.operators.iter().map(|(id, operator)| (*id, &**operator))
    }

    pub fn ticket_types(&self) -> impl Iterator<Item = (TicketTypeId, &TicketType)> {
        self.ticket_types.iter().map(|(id, ticket_type)| (*id, &**ticket_type))
    }

    pub fn operator(&self, id: OperatorId) -> Result<&Operator, Refusal> {
        self.operators.get(&id).map(Arc::as_ref).ok_or(Refusal::NotFound("operator"))
    }

    pub fn ticket_type(&self, id: TicketTypeId) -> Result<&TicketType, Refusal> {
        self.ticket_types.get(&id).map(Arc::as_ref).ok_or(Refusal::NotFound("ticket type"))
    }

    pub fn terms(&self, id: TicketTypeId) -> Result<Terms, Refusal> {
        let ticket_type = self.ticket_type(id)?;
        Ok(ticket_type.terms(self.operator(ticket_type.operator)?))
    }

    /// The ticket type's own link, or else its operator's.
    pub fn checkout_url(&self, id: TicketTypeId) -> Option<&str> {
        let ticket_type = self.ticket_types.get(&id)?;
        let own = ticket_type.checkout_url.as_deref();
        own.or(self.operators.get(&ticket_type.operator)?.checkout_url.as_deref())
    }

    pub fn checkouts(&self, kind: OperatorKind) -> Vec<Checkout> {
        let sellers = self.operators.values().filter(|operator| operator.kind == Some(kind));
        sellers
            .filter_map(|it| Some(Checkout { operator: it.name.clone(), url: it.checkout_url.clone()? }))
            .collect()
    }

    pub fn add_operator(&self, id: OperatorId, operator: Operator) -> Decision<CatalogueEvent> {
        if self.operators.contains_key(&id) {
            return Ok(vec![]);
        }
        ensure_room(self.operators.len(), MAX_OPERATORS, "operators")?;
        self.save_operator(id, operator)
    }

    pub fn change_operator(&self, id: OperatorId, operator: Operator) -> Decision<CatalogueEvent> {
        self.operator(id)?;
        self.save_operator(id, operator)
    }

    pub fn remove_operator(&self, id: OperatorId) -> Decision<CatalogueEvent> {
        self.operator(id).map(|_| vec![CatalogueEvent::OperatorRemoved { id }])
    }

    pub fn add_ticket_type(&self, id: TicketTypeId, ticket_type: TicketType) -> Decision<CatalogueEvent> {
        if self.ticket_types.contains_key(&id) {
            return Ok(vec![]);
        }
        ensure_room(self.ticket_types.len(), MAX_TICKET_TYPES, "ticket types")?;
        self.save_ticket_type(id, ticket_type)
    }

    pub fn change_ticket_type(&self, id: TicketTypeId, ticket_type: TicketType) -> Decision<CatalogueEvent> {
        self.ticket_type(id)?;
        self.save_ticket_type(id, ticket_type)
    }

    pub fn remove_ticket_type(&self, id: TicketTypeId) -> Decision<CatalogueEvent> {
        self.ticket_type(id).map(|_| vec![CatalogueEvent::TicketTypeRemoved { id }])
    }

    fn save_operator(&self, id: OperatorId, operator: Operator) -> Decision<CatalogueEvent> {
        let operator = operator.checked()?;
        let name = fold(&operator.name);
        if self.operators().any(|(other, it)| other != id && fold(&it.name) == name) {
            return Err(Invalid::new("name", "belongs to another operator").into());
        }
        let is_new = self.operator(id) != Ok(&operator);
        Ok(Vec::from_iter(is_new.then_some(CatalogueEvent::OperatorSaved { id, operator })))
    }

    fn save_ticket_type(&self, id: TicketTypeId, ticket_type: TicketType) -> Decision<CatalogueEvent> {
        let operator = self.operator(ticket_type.operator)?;
        let ticket_type = ticket_type.checked(operator)?;
        let name = fold(&ticket_type.name);
        let mut siblings = self.ticket_types().filter(|(_, it)| it.operator == ticket_type.operator);
        if siblings.any(|(other, it)| other != id && fold(&it.name) == name) {
            return Err(Invalid::new("name", "belongs to another of the operator's ticket types").into());
        }
        let is_new = self.ticket_type(id) != Ok(&ticket_type);
        Ok(Vec::from_iter(is_new.then_some(CatalogueEvent::TicketTypeSaved { id, ticket_type })))
    }
}
