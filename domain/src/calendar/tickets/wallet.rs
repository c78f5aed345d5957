//! One person's tickets and season passes.

use std::{cmp::Reverse, collections::BTreeMap, sync::Arc};

use chrono_tz::Tz;
use serde::{Deserialize, Serialize};

use super::{Catalogue, Holding, Ride, Terms, Ticket, price};
use crate::{
    Decision, Invalid, Ledger, Refusal, TicketId, TicketTypeId, Time,
    journey::{Itinerary, Leg, LegMode, Money},
    refusal::ensure_room,
};

pub const MAX_TICKETS: usize = 200;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Wallet {
    tickets: BTreeMap<TicketId, Arc<Ticket>>,
}

/// Names and fields here are a stored format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", content = "data")]
pub enum WalletEvent {
    #[serde(rename = "ticket.recorded")]
    Recorded { id: TicketId, ticket: Box<Ticket> },
    #[serde(rename = "ticket.changed")]
    Changed { id: TicketId, ticket: Box<Ticket> },
    #[serde(rename = "ticket.ride_counted")]
    RideCounted { id: TicketId, at: Time },
    #[serde(rename = "ticket.reminded")]
    Reminded { id: TicketId, expires_at: Time },
    #[serde(rename = "ticket.removed")]
    Removed { id: TicketId },
    /// It ended long ago.
    #[serde(rename = "ticket.dropped")]
    Dropped { id: TicketId },
}

impl Ledger for Wallet {
    type Event = WalletEvent;

    fn apply(&mut self, event: &WalletEvent, _: Time) {
        match event {
            WalletEvent::Recorded { id, ticket } | WalletEvent::Changed { id, ticket } => {
                self.tickets.insert(*id, ticket.clone().into());
            }
            WalletEvent::RideCounted { id, at } => self.update(*id, |ticket| ticket.ride(*at)),
            WalletEvent::Reminded { id, expires_at } => {
                self.update(*id, |ticket| ticket.reminded_of = Some(*expires_at));
            }
            WalletEvent::Removed { id } | WalletEvent::Dropped { id } => {
                self.tickets.remove(id);
            }
        }
    }
}

impl Wallet {
    pub fn tickets(&self) -> impl Iterator<Item = (TicketId, &Ticket)> {
        self.tickets.iter().map(|(id, ticket)| (*id, &**ticket))
    }

    pub fn ticket(&self, id: TicketId) -> Result<&Ticket, Refusal> {
        self.tickets.get(&id).map(Arc::as_ref).ok_or(Refusal::NotFound("ticket"))
    }

    pub fn record(
        &self,
        id: TicketId,
        terms: Terms,
        holding: Holding,
        zone: Tz,
        now: Time,
    ) -> Decision<WalletEvent> {
        self.add(id, Ticket::new(terms, holding, zone, now)?)
    }

    /// Copies the terms, so that later changes to the catalogue leave the ticket as it was sold.
    pub fn mark_bought(
        &self,
        id: TicketId,
        catalogue: &Catalogue,
        ticket_type: TicketTypeId,
        holding: Holding,
        zone: Tz,
        now: Time,
    ) -> Decision<WalletEvent> {
        let ticket = Ticket::new(catalogue.terms(ticket_type)?, holding, zone, now)?;
        self.add(id, Ticket { ticket_type: Some(ticket_type), ..ticket })
    }

    pub fn change(&self, id: TicketId, terms: Terms, holding: Holding, now: Time) -> Decision<WalletEvent> {
        let old = self.ticket(id)?;
        let new = Ticket::new(terms, holding, old.zone, old.used_up_at.unwrap_or(now))?;
        let ticket = Box::new(Ticket { ticket_type: old.ticket_type, reminded_of: old.reminded_of, ..new });
        Ok(Vec::from_iter((*ticket != *old).then_some(WalletEvent::Changed { id, ticket })))
    }

    pub fn remove(&self, id: TicketId) -> Decision<WalletEvent> {
        self.ticket(id).map(|_| vec![WalletEvent::Removed { id }])
    }

    /// Takes a ride off a single ticket or carnet, or starts a pass that awaits its first use.
    pub fn count_ride(&self, id: TicketId, now: Time) -> Decision<WalletEvent> {
        let ticket = self.ticket(id)?;
        if !ticket.is_valid_at(now) {
            let problem =
                if ticket.rides_left() == Some(0) { "has no rides left" } else { "is not valid now" };
            return Err(Invalid::new("ticket", problem).into());
        }
        Ok(Vec::from_iter((!ticket.is_running_pass()).then_some(WalletEvent::RideCounted { id, at: now })))
    }

    /// The reminders to send and the tickets to drop.
    pub fn due(&self, now: Time) -> Vec<WalletEvent> {
        let due = self.tickets().filter_map(|(id, ticket)| {
            if ticket.drop_at()? <= now {
                return Some(WalletEvent::Dropped { id });
            }
            let expires_at = ticket.expires_at()?;
            (ticket.remind_at()?..expires_at)
                .contains(&now)
                .then_some(WalletEvent::Reminded { id, expires_at })
        });
        due.collect()
    }

    /// When `due` next has something; at or before `now` if it has already.
    pub fn next_due(&self, now: Time) -> Option<Time> {
        let times = self.tickets.values().flat_map(|ticket| {
            let reminder = ticket.remind_at().filter(|_| ticket.expires_at().is_some_and(|end| now < end));
            [reminder, ticket.drop_at()]
        });
        times.flatten().min()
    }

    pub fn covers(&self, leg: &Leg) -> bool {
        Ride::of(leg).is_some_and(|ride| self.tickets.values().any(|ticket| ticket.covers(&ride)))
    }

    /// What is left to pay, were this the next journey made. `None` when unknown.
    pub fn cost(&self, itinerary: &Itinerary) -> Option<Money> {
        let mut unpaid: Vec<_> = itinerary.legs.iter().filter(|leg| is_charged(leg)).collect();
        let charged = unpaid.len();
        let mut tickets: Vec<_> = self.tickets.values().cloned().collect();
        tickets.sort_by_key(|ticket| !ticket.is_running_pass());
        let (mut passes, mut counted): (Vec<_>, Vec<_>) =
            tickets.into_iter().partition(|ticket| ticket.rides_left().is_none());
        unpaid.retain(|leg| !ride_on(&mut passes, leg));
        // Counted rides go to unknown fares, then to the dearest.
        unpaid.sort_by_key(|leg| leg.fare.as_ref().map(|fare| Reverse(price::units(fare))));
        unpaid.retain(|leg| !ride_on(&mut counted, leg));
        if unpaid.len() == charged {
            return itinerary.fare.clone();
        }
        let fares = unpaid.iter().map(|leg| price::known(leg.fare.as_ref())).collect::<Option<Vec<_>>>()?;
        match (price::sums(&fares).as_slice(), price::known(itinerary.fare.as_ref())) {
            ([], _) => Some(Money::FREE),
            ([rest], None) => Some(rest.clone()),
            ([rest], Some(whole)) if rest.currency == whole.currency && rest.amount < whole.amount => {
                Some(rest.clone())
            }
            (_, whole) => whole,
        }
    }

    fn add(&self, id: TicketId, ticket: Ticket) -> Decision<WalletEvent> {
        if self.tickets.contains_key(&id) {
            return Ok(vec![]);
        }
        ensure_room(self.tickets.len(), MAX_TICKETS, "tickets")?;
        Ok(vec![WalletEvent::Recorded { id, ticket: Box::new(ticket) }])
    }

    fn update(&mut self, id: TicketId, change: impl FnOnce(&mut Ticket)) {
        if let Some(ticket) = self.tickets.get_mut(&id) {
            change(Arc::make_mut(ticket));
        }
    }
}

/// Walking and one's own vehicle have no fare, which is not the same as an unknown one.
fn is_charged(leg: &Leg) -> bool {
    match &leg.fare {
        Some(fare) => fare.amount != 0.0,
        None => leg.rental.is_some() || matches!(leg.mode, LegMode::Transit(_) | LegMode::Taxi),
    }
}

fn ride_on(tickets: &mut [Arc<Ticket>], leg: &Leg) -> bool {
    let Some(ride) = Ride::of(leg) else { return false };
    let ticket = tickets.iter_mut().find(|ticket| ticket.covers(&ride));
    ticket.map(|ticket| Arc::make_mut(ticket).ride(ride.at)).is_some()
}
