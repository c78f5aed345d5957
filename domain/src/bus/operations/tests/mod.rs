mod demand;
mod depot;
mod properties;
mod rider;

use std::fmt::Debug;

use chrono::TimeDelta;
use serde::{Serialize, de::DeserializeOwned};
use uuid::Uuid;

use super::{
    Demand, Depot, Rider,
    depot::{Order, Vehicle},
    rider::{Arrival, Ask, Bus, Changes, StopFacts},
};
use crate::{BusRequestId, Ledger, Point, Refusal, Time, bus::ComingBus};

const STOP: Point = Point { lat: 40.0, lon: -83.0 };
const ASK: Ask = Ask { route_id: "red", stop_id: "a", to_stop_id: None, location: STOP, accuracy_m: None };
const FACTS: StopFacts = StopFacts { point: STOP, served: true, stops_after: &[] };
const ORDER: Order =
    Order { route_id: "red", stop_id: "a", vehicle_id: None, drive: TimeDelta::minutes(4), lasts: None };

/// From noon UTC on Monday 2 March 2026.
fn minute(minutes: i64) -> Time {
    "2026-03-02T12:00:00Z".parse::<Time>().unwrap() + TimeDelta::minutes(minutes)
}

fn request_id(number: u128) -> BusRequestId {
    BusRequestId(Uuid::from_u128(number))
}

fn coming(name: &str, eta: i64) -> ComingBus {
    ComingBus {
        vehicle_id: Some(name.into()),
        trip_id: format!("trip of {name}"),
        eta: minute(eta),
        load: None,
    }
}

fn arrival(name: &str, at: i64) -> Arrival {
    Arrival { bus: Bus { vehicle_id: Some(name.into()), trip_id: format!("trip of {name}") }, at: minute(at) }
}

/// Events go through JSON, as they do in the log.
fn commit<L: Ledger<Event: Serialize + DeserializeOwned>>(ledger: &mut L, events: &[L::Event], at: i64) {
    for event in events {
        ledger.apply(&serde_json::from_str(&serde_json::to_string(event).unwrap()).unwrap(), minute(at));
    }
}

fn commit_both(rider: &mut Rider, demand: &mut Demand, changes: Changes, at: i64) {
    commit(rider, &changes.rider, at);
    commit(demand, changes.demand.map(|(_, event)| event).as_slice(), at);
}

#[track_caller]
fn assert_snapshots<State: Serialize + DeserializeOwned + PartialEq + Debug>(state: &State) {
    assert_eq!(&postcard::from_bytes::<State>(&postcard::to_stdvec(state).unwrap()).unwrap(), state);
}

/// The field of an invalid input, or the code of a conflict.
#[track_caller]
fn cause(result: Result<impl Debug, Refusal>) -> String {
    match result.unwrap_err() {
        Refusal::Invalid(invalid) => invalid.field,
        Refusal::Conflict { code, .. } => code.into(),
        other => panic!("{other:?}"),
    }
}

fn spare(id: &str) -> Vehicle {
    Vehicle { id: id.into(), name: id.into(), spare: true, ..Vehicle::default() }
}

fn depot_of(vehicles: &[Vehicle]) -> Depot {
    let mut depot = Depot::default();
    for vehicle in vehicles {
        let events = depot.save_vehicle(vehicle, minute(0)).unwrap();
        commit(&mut depot, &events, 0);
    }
    depot
}
