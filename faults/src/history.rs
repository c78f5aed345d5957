//! What the clients did and saw, in their own record.

use std::collections::{BTreeMap, BTreeSet};

use chrono::{DateTime, Utc};
use serde::Deserialize;
use serde_json::{Value, json};

pub type Position = i64;
/// People are numbered from 0. Each run of five is a party, which the first of them leads.
pub type Person = usize;
pub const PARTY_SIZE: usize = 5;

pub fn party_of(person: Person) -> usize {
    person / PARTY_SIZE
}

pub fn leader_of(party: usize) -> Person {
    party * PARTY_SIZE
}

/// The planner finds a way, and so has work to do, for the last of each party. The rest get plain reminders.
pub fn has_a_way(person: Person) -> bool {
    person % PARTY_SIZE == PARTY_SIZE - 1
}

/// A fix's time in microseconds. Its last three digits are its sender, so no two fixes are the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Deserialize)]
#[serde(from = "DateTime<Utc>")]
pub struct Fix(pub i64);

impl From<DateTime<Utc>> for Fix {
    fn from(at: DateTime<Utc>) -> Self {
        Self(at.timestamp_micros())
    }
}

impl Fix {
    pub fn new(person: Person, milliseconds: i64) -> Self {
        Self(milliseconds * 1_000 + person as i64)
    }

    pub fn person(self) -> Person {
        (self.0 % 1_000) as Person
    }

    /// A walk up and down a street of one's own.
    pub fn lat(self) -> f64 {
        45.0 + ((self.0 / 1_000_000 % 1_200) - 600).abs() as f64 / 100_000.0
    }

    pub fn to_json(self) -> Value {
        let (lon, at) = (7.0 + self.person() as f64 / 1_000.0, DateTime::from_timestamp_micros(self.0));
        json!({ "lat": self.lat(), "lon": lon, "at": at, "accuracy_m": 5 })
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PartyEvent {
    Created,
    PinIssued,
    Joined(Person),
    Left(Person),
    Removed(Person),
    Paused(Person),
    Resumed(Person),
    Retimed,
    Reminded,
    ToldToLeave(Person),
    ReportedLate(Person),
}

impl PartyEvent {
    /// The planner's events come when they come. Nobody asks for them or waits for them.
    pub fn is_planners(self) -> bool {
        matches!(self, Self::ToldToLeave(_) | Self::ReportedLate(_))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Expected {
    /// A command's event, with the position that its acknowledgement gave.
    Acknowledged(PartyEvent, Position),
    /// The arrival time was acknowledged before its reminder was due.
    Reminder,
    /// The acknowledgement came later than that, so the server may have seen no need for one.
    PossibleReminder,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Seen {
    Snapshot,
    Location(Fix),
    /// The whole party, after an event.
    Change,
    Notice(i64),
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Channel {
    Me,
    Party,
}

/// From a snapshot until the connection or the membership ended.
#[derive(Clone, Debug)]
pub struct Subscription {
    pub person: Person,
    pub channel: Channel,
    pub seen: Vec<(Position, Seen)>,
}

/// What a client's screen would show of its party.
#[derive(Clone, Debug, PartialEq, Deserialize)]
pub struct PartyState {
    pub arrive_by: DateTime<Utc>,
    pub pin: Option<String>,
    pub members: Vec<MemberState>,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
pub struct MemberState {
    pub user_id: String,
    pub paused: bool,
    pub connected: bool,
    pub location: Option<Located>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
pub struct Located {
    pub at: Fix,
    pub lat: f64,
}

#[derive(Clone, Default)]
pub struct History {
    /// Each with the position that its acknowledgement gave. A broker gives none.
    pub fixes: Vec<(Fix, Option<Position>)>,
    /// For each party, in the order in which they were asked for. No two overlap.
    pub parties: BTreeMap<usize, Vec<Expected>>,
    /// Titles.
    pub appointments: Vec<(Person, String)>,
    pub subscriptions: Vec<Subscription>,
    /// The ids that came in snapshots of `me`.
    pub unread: BTreeMap<Person, BTreeSet<i64>>,
}

impl History {
    pub fn commands(&self) -> usize {
        let on_parties =
            self.parties.values().flatten().filter(|step| matches!(step, Expected::Acknowledged(..)));
        on_parties.count() + self.appointments.len()
    }

    pub fn writes(&self) -> usize {
        self.fixes.len() + self.commands()
    }
}
