//! One person's app: a socket that sends their fixes and follows `me` and their party.

use std::{
    collections::BTreeMap,
    time::{Duration, Instant},
};

use anyhow::{Context, ensure};
use serde::Deserialize;
use serde_json::{Value, json};
use tokio::time::{MissedTickBehavior, interval, sleep, timeout};
use waymeet_client::Socket;

use super::{Client, Crowd, RETRY_WAIT, SILENCE_LIMIT};
use crate::{
    check::Rule,
    history::{Channel, Fix, Located, PartyState, Person, Seen, Subscription, party_of},
};

const FIX_INTERVAL: Duration = Duration::from_millis(250);
/// During an outage, no more than this many are kept to send later.
const BACKLOG: usize = 20;
/// Someone who is not in the party keeps asking for it, once in this many fixes.
const ASK_EVERY: u32 = 4;

struct Unacknowledged {
    first_sent: Instant,
    /// On this connection, and not refused since.
    sent: Option<Instant>,
}

pub struct Phone<'a> {
    crowd: &'a Crowd,
    person: Person,
    backlog: BTreeMap<Fix, Unacknowledged>,
    /// Places in the history's subscriptions.
    me: Option<usize>,
    party: Option<usize>,
    asking_for_party: bool,
}

impl<'a> Phone<'a> {
    pub fn new(crowd: &'a Crowd, person: Person) -> Self {
        Self { crowd, person, backlog: BTreeMap::new(), me: None, party: None, asking_for_party: false }
    }

    /// Stays connected after the load has ended, so that its screen can be compared with the server's.
    pub async fn run(mut self, mut random: fastrand::Rng) {
        loop {
            sleep(RETRY_WAIT.mul_f64(random.f64() * 2.0)).await;
            _ = self.connect().await;
            (self.me, self.party, self.asking_for_party) = (None, None, false);
            self.backlog.values_mut().for_each(|fix| fix.sent = None);
        }
    }

    async fn connect(&mut self) -> anyhow::Result<()> {
        let mut socket = timeout(SILENCE_LIMIT, self.crowd.people[self.person].api.socket()).await??;
        socket.send(&json!({ "type": "subscribe", "id": "me", "channel": "me" })).await?;
        let (mut ticks, mut count) = (interval(FIX_INTERVAL), 0..);
        ticks.set_missed_tick_behavior(MissedTickBehavior::Delay);
        loop {
            tokio::select! {
                biased;
                message = socket.next() => self.receive(&message?)?,
                _ = ticks.tick() => self.speak(&mut socket, count.next().unwrap_or(0) % ASK_EVERY == 0).await?,
            }
        }
    }

    async fn speak(&mut self, socket: &mut Socket, may_ask: bool) -> anyhow::Result<()> {
        if may_ask && self.party.is_none() && !std::mem::replace(&mut self.asking_for_party, true) {
            let channel = format!("party:{}", self.crowd.parties[party_of(self.person)].id);
            socket.send(&json!({ "type": "subscribe", "id": "party", "channel": channel })).await?;
        }
        if self.backlog.len() < BACKLOG && !self.crowd.ending.is_cancelled() {
            let fix = self.crowd.record().new_fix(self.person);
            self.backlog.insert(fix, Unacknowledged { first_sent: Instant::now(), sent: None });
        }
        for (fix, state) in &mut self.backlog {
            if let Some(sent) = state.sent {
                ensure!(sent.elapsed() < SILENCE_LIMIT, "the node is silent");
                continue;
            }
            let mut message = fix.to_json();
            (message["type"], message["id"]) = ("location".into(), fix.0.into());
            socket.send(&message).await?;
            state.sent = Some(Instant::now());
        }
        if self.backlog.is_empty() && self.crowd.ending.is_cancelled() {
            self.crowd.record().serve(Client::Socket(self.person), Instant::now());
        }
        Ok(())
    }

    fn receive(&mut self, message: &Value) -> anyhow::Result<()> {
        let fix = message["id"].as_i64().map(Fix);
        match message["type"].as_str().unwrap_or_default() {
            "ack" => {
                let (fix, state) =
                    fix.and_then(|fix| self.backlog.remove_entry(&fix)).context("an unasked ack")?;
                let mut recorder = self.crowd.record();
                recorder.history.fixes.push((fix, message["position"].as_i64()));
                recorder.serve(Client::Socket(self.person), state.first_sent);
            }
            "error" if message["id"] == "party" => {
                self.asking_for_party = false;
                if message["code"] == "not_found" {
                    self.crowd.record().screens.remove(&self.person);
                }
            }
            "error" if message["retryable"] == true => {
                fix.and_then(|fix| self.backlog.get_mut(&fix)).context("`me` was refused")?.sent = None;
            }
            "unsubscribed" => {
                self.party = None;
                self.crowd.record().screens.remove(&self.person);
            }
            "snapshot" | "update" if self.follow(message).is_some() => {}
            _ => {
                fix.map(|fix| self.backlog.remove(&fix));
                self.crowd
                    .record()
                    .violate(Rule::Service, format!("person {} was sent {message}", self.person));
            }
        }
        Ok(())
    }

    /// `None` for a message that cannot be read, or that belongs to no subscription.
    fn follow(&mut self, message: &Value) -> Option<()> {
        let (recorder, person, data) = (&mut *self.crowd.record(), self.person, &message["data"]);
        let (channel, subscription) = match message["channel"] == "me" {
            true => (Channel::Me, &mut self.me),
            false => (Channel::Party, &mut self.party),
        };
        let kind = message["kind"].as_str();
        if kind.is_none() {
            self.asking_for_party &= channel == Channel::Me;
            *subscription = Some(recorder.history.subscriptions.len());
            recorder.history.subscriptions.push(Subscription { person, channel, seen: Vec::new() });
        }
        let seen = match (channel, kind) {
            (Channel::Me, None) => {
                let ids =
                    data["unread_notices"].as_array()?.iter().filter_map(|notice| notice["id"].as_i64());
                recorder.history.unread.entry(person).or_default().extend(ids);
                Seen::Snapshot
            }
            (Channel::Me, Some("notice")) => Seen::Notice(data["id"].as_i64()?),
            (Channel::Me, Some("location")) => Seen::Location(Located::deserialize(data).ok()?.at),
            (Channel::Me, _) | (_, Some("trip" | "eta" | "own_trip")) => Seen::Other,
            (Channel::Party, Some(kind @ ("location" | "presence"))) => {
                let members = &mut recorder.screens.get_mut(&person)?.members;
                let member = members.iter_mut().find(|member| data["user_id"] == member.user_id)?;
                if kind == "presence" {
                    member.connected = data["connected"].as_bool()?;
                    Seen::Other
                } else {
                    Seen::Location(member.location.insert(Located::deserialize(data).ok()?).at)
                }
            }
            (Channel::Party, _) => {
                recorder.screens.insert(person, PartyState::deserialize(data).ok()?);
                if kind.is_none() { Seen::Snapshot } else { Seen::Change }
            }
        };
        recorder.history.subscriptions[(*subscription)?].seen.push((message["position"].as_i64()?, seen));
        Some(())
    }
}
