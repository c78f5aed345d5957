//! What the clients share: their history, their screens, and how well they are being served.

use std::{
    collections::HashMap,
    time::{Duration, Instant},
};

use chrono::Utc;

use crate::{
    check::{Rule, Violation},
    history::{Fix, History, PartyState, Person},
};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Client {
    Socket(Person),
    Uploader(Person),
    Device(Person),
    Organiser(usize),
}

/// The worst that any client met.
#[derive(Clone, Copy, Default)]
pub struct Delays {
    /// From first sending a write until its acknowledgement, retries included.
    pub write: Duration,
    /// From when a reminder was due until it was in the inbox.
    pub reminder: Duration,
}

#[derive(Default)]
pub struct Recorder {
    pub history: History,
    pub violations: Vec<Violation>,
    pub screens: HashMap<Person, PartyState>,
    pub delays: Delays,
    /// When each client first sent its latest acknowledged write.
    served: HashMap<Client, Instant>,
    last_fix_ms: HashMap<Person, i64>,
}

impl Recorder {
    pub fn new_fix(&mut self, person: Person) -> Fix {
        let last = self.last_fix_ms.entry(person).or_default();
        *last = Utc::now().timestamp_millis().max(*last + 1);
        Fix::new(person, *last)
    }

    pub fn serve(&mut self, client: Client, first_sent: Instant) {
        self.delays.write = self.delays.write.max(first_sent.elapsed());
        self.served.insert(client, first_sent);
    }

    pub fn served_since(&self, moment: Instant) -> usize {
        self.served.values().filter(|first_sent| **first_sent > moment).count()
    }

    pub fn violate(&mut self, rule: Rule, detail: String) {
        self.violations.push(Violation { rule, detail });
    }
}
