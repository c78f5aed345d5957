//! The mixed load. Every write is repeated until it is acknowledged, so in the end none is in doubt.

mod device;
mod http;
mod organiser;
mod phone;
mod recorder;

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use anyhow::Context;
use chrono::{DateTime, TimeDelta, Utc};
use futures_util::{StreamExt, TryStreamExt, stream};
use parking_lot::{Mutex, MutexGuard};
use serde_json::{Value, json};
use tokio::{task::JoinSet, time::sleep};
use tokio_util::sync::CancellationToken;
use waymeet_client::{Api, Method};

pub use self::recorder::Delays;
use self::{
    organiser::Organiser,
    phone::Phone,
    recorder::{Client, Recorder},
};
use crate::{
    history::{Expected, PARTY_SIZE, PartyEvent, Position, has_a_way, leader_of},
    rig::{Rig, until},
};

/// After this long without an answer, a client tries another node.
const SILENCE_LIMIT: Duration = Duration::from_secs(5);
const RETRY_WAIT: Duration = Duration::from_millis(300);
/// An organiser, an uploader and a device, beside each person's socket.
const CLIENTS_PER_PARTY: usize = PARTY_SIZE + 3;

pub struct Account {
    pub id: String,
    pub api: Api,
}

pub struct Party {
    pub id: String,
    first_pin: Value,
    /// Its username and password.
    device: (String, String),
}

pub struct Crowd {
    pub people: Vec<Account>,
    pub parties: Vec<Party>,
    pub started: DateTime<Utc>,
    recorder: Mutex<Recorder>,
    ending: CancellationToken,
}

fn text(value: &Value) -> anyhow::Result<String> {
    Ok(value.as_str().context("the server's answer lacks a field")?.to_owned())
}

impl Party {
    async fn create(people: &[Account]) -> anyhow::Result<Self> {
        let plan = json!({ "name": "Dinner", "destination": { "lat": 46, "lon": 8 }, "arrive_by": Utc::now() + TimeDelta::days(1) });
        let mut party = people[0].api.post("/parties", plan).await?;
        let device = people[1].api.post("/me/devices", json!({ "name": "Tracker" })).await?;
        let device = (text(&device["username"])?, text(&device["password"])?);
        Ok(Self { id: text(&party["id"])?, first_pin: party["pin"].take(), device })
    }
}

impl Crowd {
    pub async fn gather(rig: &Rig, parties: usize) -> anyhow::Result<Arc<Self>> {
        let sign_up = async |number| {
            let name = format!("person{number}");
            let (api, id) = rig.api.sign_up(&name, &format!("{name}@example.org"), "Correct-horse-1").await?;
            if !has_a_way(number) {
                let means = json!({ "modes": ["bus"], "max_walk_m": 100 });
                api.call(Method::PUT, "/me/travel/means", means).await?.success()?;
            }
            anyhow::Ok(Account { id, api })
        };
        let people: Vec<_> =
            stream::iter(0..parties * PARTY_SIZE).map(sign_up).buffered(4).try_collect().await?;
        let parties: Vec<_> =
            stream::iter(people.chunks(PARTY_SIZE)).then(Party::create).try_collect().await?;
        rig.broker.admit(parties.iter().map(|party| &party.device)).await?;
        let mut recorder = Recorder::default();
        let creation = [PartyEvent::Created, PartyEvent::PinIssued]
            .map(|event| Expected::Acknowledged(event, Position::MAX));
        recorder.history.parties.extend((0..parties.len()).map(|party| (party, creation.to_vec())));
        Ok(Arc::new(Self {
            people,
            parties,
            started: Utc::now(),
            recorder: recorder.into(),
            ending: CancellationToken::new(),
        }))
    }

    pub fn record(&self) -> MutexGuard<'_, Recorder> {
        self.recorder.lock()
    }

    /// Waits for about `interval`.
    async fn goes_on_after(&self, interval: Duration, random: &mut fastrand::Rng) -> bool {
        self.ending.run_until_cancelled(sleep(interval.mul_f64(0.5 + random.f64()))).await.is_some()
    }

    /// Whether every client has had a later write acknowledged.
    pub fn is_served_since(&self, moment: Instant) -> bool {
        self.record().served_since(moment) == self.parties.len() * CLIENTS_PER_PARTY
    }
}

/// Dropping it closes the sockets.
pub struct Load {
    crowd: Arc<Crowd>,
    phones: JoinSet<()>,
    others: JoinSet<()>,
}

impl Load {
    pub fn start(crowd: &Arc<Crowd>, broker_port: u16, random: &mut fastrand::Rng) -> Self {
        let mut load = Self { crowd: crowd.clone(), phones: JoinSet::new(), others: JoinSet::new() };
        for person in 0..crowd.people.len() {
            let (crowd, random) = (crowd.clone(), random.fork());
            load.phones.spawn(async move { Phone::new(&crowd, person).run(random).await });
        }
        for party in 0..crowd.parties.len() {
            let (crowd, mut random) = (crowd.clone(), random.fork());
            load.others.spawn(async move {
                tokio::join!(
                    Organiser::new(&crowd, party, random.fork()).run(),
                    crowd.track(
                        leader_of(party) + 1,
                        &crowd.parties[party].device,
                        broker_port,
                        random.fork()
                    ),
                    crowd.upload(leader_of(party) + 2, random.fork()),
                );
            });
        }
        load
    }

    /// Returns when every write has its acknowledgement. The sockets stay open.
    pub async fn end(&mut self) -> anyhow::Result<()> {
        self.crowd.ending.cancel();
        until("every command is answered", async || {
            while self.others.try_join_next().is_some() {}
            self.others.is_empty()
        })
        .await?;
        let now = Instant::now();
        until("every fix is answered", async || self.crowd.record().served_since(now) == self.phones.len())
            .await
    }
}
