mod pay;
mod properties;
mod shifts;

use chrono::{NaiveDateTime, TimeDelta};
use chrono_tz::America::Chicago;
use serde::{Serialize, de::DeserializeOwned};
use uuid::Uuid;

use super::*;
use crate::{Ledger, Point, Time};

const ADA: UserId = UserId(Uuid::from_u128(1));
const BEN: UserId = UserId(Uuid::from_u128(2));
const CAT: UserId = UserId(Uuid::from_u128(3));

/// `08:00` on Monday 2 March 2026, or `03-08 08:00`, in Chicago.
fn at(text: &str) -> Time {
    let text = if text.len() > 5 { format!("2026-{text}") } else { format!("2026-03-02 {text}") };
    let local = NaiveDateTime::parse_from_str(&text, "%Y-%m-%d %H:%M").unwrap();
    local.and_local_timezone(Chicago).unwrap().to_utc()
}

fn id(number: u128) -> ShiftId {
    ShiftId(Uuid::from_u128(number))
}

fn shift(number: u128, start: &str, end: &str, vehicle: &str) -> Shift {
    Shift {
        id: id(number),
        start: at(start),
        end: at(end),
        route_id: "red".into(),
        vehicle_id: vehicle.into(),
        place: StartingPlace { name: "Depot".into(), point: Point { lat: 30.25, lon: -97.75 } },
        kind: ShiftKind::Regular,
    }
}

struct Depot {
    roster: Roster,
    drivers: BTreeMap<UserId, Driver>,
    now: Time,
}

fn stored<Event: Serialize + DeserializeOwned>(event: &Event) -> Event {
    serde_json::from_str(&serde_json::to_string(event).unwrap()).unwrap()
}

impl Depot {
    fn new() -> Self {
        let drivers = [ADA, BEN, CAT].map(|user| (user, Driver::default())).into();
        Self { roster: Roster::default(), drivers, now: at("06:00") }
    }

    /// Ada has shift 1, from 08:00 to 12:00 in bus 7.
    fn with_morning() -> Self {
        let mut depot = Self::new();
        depot.act("06:00", |it, now| it.create(shift(1, "08:00", "12:00", "7"), Some(ADA), now));
        depot
    }

    fn staff(&self) -> Staff<'_> {
        Staff { roster: &self.roster, drivers: self.drivers.iter().map(|(&user, it)| (user, it)).collect() }
    }

    fn commit(&mut self, change: Change) -> Vec<Tell> {
        change.roster.iter().for_each(|event| self.roster.apply(&stored(event), self.now));
        for (user, event) in &change.drivers {
            self.drivers.get_mut(user).unwrap().apply(&stored(event), self.now);
        }
        stored(&change.tell)
    }

    #[track_caller]
    fn act(&mut self, time: &str, command: impl FnOnce(&Staff, Time) -> Outcome) -> Vec<Tell> {
        self.now = at(time);
        self.commit(command(&self.staff(), self.now).unwrap())
    }

    fn start(&mut self, time: &str, user: UserId, shift: u128) {
        self.act(time, |it, now| it.start_shift(user, id(shift), now));
    }

    fn finish(&mut self, time: &str, user: UserId, shift: u128) {
        self.act(time, |it, now| it.drivers[&user].finish_shift(user, id(shift), now));
    }

    fn due(&mut self, time: &str) -> Vec<Tell> {
        self.act(time, |it, now| Ok(it.drivers[&ADA].due(ADA, now)))
    }

    fn vehicle(&self, user: UserId, time: &str) -> Option<&str> {
        self.drivers[&user].on_duty(at(time)).map(|shift| &*shift.vehicle_id)
    }
}

#[track_caller]
fn code(outcome: Outcome) -> String {
    match outcome.unwrap_err() {
        Refusal::Conflict { code, .. } => code.into(),
        Refusal::Invalid(invalid) => invalid.field,
        other => other.to_string(),
    }
}
