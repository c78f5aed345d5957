mod catalogue;
mod cheapest;
mod recommend;
mod wallet;

use std::fmt::Debug;

use chrono::TimeDelta;
use chrono_tz::Tz;
use serde::{Serialize, de::DeserializeOwned};
use uuid::Uuid;

use super::*;
use crate::{
    Decision, Ledger, Refusal, TicketId, TicketTypeId, Time,
    journey::{Money, Vehicle},
};

const ZONE: Tz = Tz::Europe__Rome;
const METRO: OperatorId = OperatorId(Uuid::from_u128(1));

/// As `03-02 08:00` in 2026, local time. The clocks go forward on 03-29.
pub fn at(text: &str) -> Time {
    let local = chrono::NaiveDateTime::parse_from_str(&format!("2026-{text}"), "%Y-%m-%d %H:%M").unwrap();
    local.and_local_timezone(ZONE).unwrap().to_utc()
}

pub fn date(text: &str) -> chrono::NaiveDate {
    format!("2026-{text}").parse().unwrap()
}

pub fn money(amount: f64, currency: &str) -> Money {
    Money { amount, currency: Some(currency.into()) }
}

pub fn euros(amount: f64) -> Money {
    money(amount, "EUR")
}

/// Applies the events as they would come back from the log, and reloads the state as from a snapshot.
pub fn commit<State>(state: &mut State, events: Vec<State::Event>, now: Time)
where
    State: Ledger<Event: Serialize + DeserializeOwned + PartialEq + Debug>
        + Serialize
        + DeserializeOwned
        + PartialEq
        + Debug,
{
    for event in events {
        assert_eq!(
            serde_json::from_str::<State::Event>(&serde_json::to_string(&event).unwrap()).unwrap(),
            event
        );
        state.apply(&event, now);
    }
    assert_eq!(postcard::from_bytes::<State>(&postcard::to_stdvec(state).unwrap()).unwrap(), *state);
}

#[track_caller]
fn refused_field<Event: Debug>(decision: Decision<Event>) -> String {
    match decision {
        Err(Refusal::Invalid(invalid)) => invalid.field,
        other => panic!("not refused as invalid: {other:?}"),
    }
}

fn type_id(number: usize) -> TicketTypeId {
    TicketTypeId(Uuid::from_u128(number as u128))
}

fn ticket_id(number: usize) -> TicketId {
    TicketId(Uuid::from_u128(number as u128))
}

fn operator(name: &str) -> Operator {
    let checkout_url = Some("https://tickets.example/".into());
    Operator { name: name.into(), agencies: vec![name.into()], kind: None, checkout_url }
}

fn on_sale(price: f64, validity: Validity) -> TicketType {
    TicketType {
        operator: METRO,
        name: format!("{validity:?}"),
        price: euros(price),
        vehicles: vec![],
        lines: vec![],
        validity,
        checkout_url: None,
    }
}

/// Operator 1 is "Metro" and 2 is "Lake". Ticket types are numbered from 0.
fn catalogue(ticket_types: impl IntoIterator<Item = TicketType>) -> Catalogue {
    let mut catalogue = Catalogue::default();
    for (number, name) in [(1, "Metro"), (2, "Lake")] {
        let events = catalogue.add_operator(OperatorId(Uuid::from_u128(number)), operator(name)).unwrap();
        commit(&mut catalogue, events, at("03-01 00:00"));
    }
    for (number, it) in ticket_types.into_iter().enumerate() {
        let events =
            catalogue.add_ticket_type(type_id(number), TicketType { name: number.to_string(), ..it });
        catalogue.apply(&events.unwrap()[0], at("03-01 00:00"));
    }
    catalogue
}

fn terms(validity: Validity) -> Terms {
    on_sale(10.0, validity).terms(&operator("Metro"))
}

/// Tickets are numbered from 0.
fn wallet(tickets: impl IntoIterator<Item = (Validity, Option<Time>)>) -> Wallet {
    let mut wallet = Wallet::default();
    for (number, (validity, starts_at)) in tickets.into_iter().enumerate() {
        let holding = Holding { starts_at, ..Holding::default() };
        let events =
            wallet.record(ticket_id(number), terms(validity), holding, ZONE, at("03-01 00:00")).unwrap();
        commit(&mut wallet, events, at("03-01 00:00"));
    }
    wallet
}

fn ride(at: Time, fare: Option<f64>) -> Ride {
    Ride {
        at,
        agency: "metro".into(),
        vehicle: Some(Vehicle::Bus),
        line: Some("7".into()),
        fare: fare.map(euros),
    }
}
