//! The commands of one party's people, one after another, so that their order is known.

use std::time::Duration;

use chrono::{DateTime, SubsecRound, TimeDelta, Utc};
use serde::Deserialize;
use serde_json::{Value, json};
use tokio::time::sleep;
use waymeet_client::Method;

use super::{Client, Crowd, RETRY_WAIT, http::Write};
use crate::{
    check::Rule,
    history::{Expected, PARTY_SIZE, PartyEvent, PartyEvent::*, Person, Position, leader_of},
};

const COMMAND_INTERVAL: Duration = Duration::from_millis(1_500);
const REMINDER_LEAD: TimeDelta = TimeDelta::minutes(15);
const REMINDER_IN: TimeDelta = TimeDelta::seconds(2);
const REMINDER_PATIENCE: TimeDelta = TimeDelta::seconds(60);

#[derive(Clone, Copy)]
enum Standing {
    Outside,
    Sharing,
    Paused,
}

pub struct Organiser<'a> {
    crowd: &'a Crowd,
    party: usize,
    pin: Value,
    standings: [Standing; PARTY_SIZE],
    appointments: i32,
    random: fastrand::Rng,
}

impl<'a> Organiser<'a> {
    pub fn new(crowd: &'a Crowd, party: usize, random: fastrand::Rng) -> Self {
        let pin = crowd.parties[party].first_pin.clone();
        Self { crowd, party, pin, standings: [Standing::Outside; PARTY_SIZE], appointments: 0, random }
    }

    pub async fn run(mut self) {
        for place in 1..PARTY_SIZE {
            self.change_standing(place).await;
        }
        while self.crowd.goes_on_after(COMMAND_INTERVAL, &mut self.random).await {
            // Those outside soon come back, so that most fixes have an audience.
            let absent = (1..PARTY_SIZE).find(|place| matches!(self.standings[*place], Standing::Outside));
            let place = absent.unwrap_or(self.random.usize(1..PARTY_SIZE));
            _ = match self.random.u8(..6) {
                0 => self.await_reminder().await,
                1 => self.add_appointment().await,
                _ => self.change_standing(place).await,
            };
        }
    }

    fn path(&self, rest: &str) -> String {
        format!("/parties/{}{rest}", self.crowd.parties[self.party].id)
    }

    fn expect(&self, expected: Expected) {
        self.crowd.record().history.parties.entry(self.party).or_default().push(expected);
    }

    async fn send(&mut self, write: Write) -> Option<(Position, Value)> {
        self.crowd.write(Client::Organiser(self.party), write, &mut self.random).await
    }

    async fn cause(&mut self, event: PartyEvent, body: Value) -> Option<(Position, Value)> {
        let leader = leader_of(self.party);
        let (by, method, path) = match event {
            Joined(person) => (person, Method::POST, "/parties/join".into()),
            Left(person) => (person, Method::POST, self.path("/leave")),
            Paused(person) | Resumed(person) => (person, Method::PUT, self.path("/sharing")),
            Removed(person) => {
                (leader, Method::DELETE, self.path(&format!("/members/{}", self.crowd.people[person].id)))
            }
            PinIssued => (leader, Method::POST, self.path("/pin")),
            Retimed => (leader, Method::PATCH, self.path("")),
            Created | Reminded | ToldToLeave(_) | ReportedLate(_) => return None,
        };
        let (position, answer) = self.send(Write { by, method, path, body }).await?;
        self.expect(Expected::Acknowledged(event, position));
        Some((position, answer))
    }

    async fn change_standing(&mut self, place: usize) -> Option<()> {
        let person = leader_of(self.party) + place;
        let (event, body, standing) = match (self.standings[place], self.random.u8(..4)) {
            (Standing::Outside, _) => (Joined(person), json!({ "pin": self.pin }), Standing::Sharing),
            (_, 0) => (Left(person), Value::Null, Standing::Outside),
            (_, 1) => (Removed(person), Value::Null, Standing::Outside),
            (Standing::Sharing, _) => (Paused(person), json!({ "paused": true }), Standing::Paused),
            (Standing::Paused, _) => (Resumed(person), json!({ "paused": false }), Standing::Sharing),
        };
        let (position, _) = self.cause(event, body).await?;
        self.standings[place] = standing;
        self.look_at_party(person, standing, position).await;
        if event == Removed(person) {
            self.pin = self.cause(PinIssued, Value::Null).await?.1["pin"].take();
        }
        Some(())
    }

    /// On whichever node, the party must be there for a member and for nobody else.
    async fn look_at_party(&self, person: Person, standing: Standing, position: Position) {
        let status = self.crowd.read(person, &self.path(""), position).await.status;
        let (rule, wanted) =
            if let Standing::Outside = standing { (Rule::Privacy, 404) } else { (Rule::Service, 200) };
        if status != wanted {
            self.crowd.record().violate(
                rule,
                format!("person {person} got {status} for their party after position {position}"),
            );
        }
    }

    /// Sets the arrival time so that a timer, on whichever node runs them, must soon act exactly once.
    async fn await_reminder(&mut self) -> Option<()> {
        let due = (Utc::now() + REMINDER_IN).round_subsecs(0);
        let (position, _) = self.cause(Retimed, json!({ "arrive_by": due + REMINDER_LEAD })).await?;
        if Utc::now() >= due {
            self.expect(Expected::PossibleReminder);
            return self.cause(Retimed, json!({ "arrive_by": due + TimeDelta::days(1) })).await.map(drop);
        }
        self.expect(Expected::Reminder);
        sleep((due - Utc::now()).to_std().unwrap_or_default()).await;
        while Utc::now() < due + REMINDER_PATIENCE {
            let inbox = self.crowd.read(leader_of(self.party), "/me/notices?limit=5", position).await.body;
            let mut notices = inbox["items"].as_array().into_iter().flatten();
            let newest = notices.find(|notice| notice["kind"] == "party_reminder");
            let at = newest.and_then(|notice| DateTime::<Utc>::deserialize(&notice["at"]).ok());
            if let Some(late) = at.and_then(|at| (at - due).to_std().ok()) {
                let delays = &mut self.crowd.record().delays;
                delays.reminder = delays.reminder.max(late);
                return Some(());
            }
            sleep(RETRY_WAIT).await;
        }
        None
    }

    async fn add_appointment(&mut self) -> Option<()> {
        self.appointments += 1;
        let (by, title) = (
            leader_of(self.party) + self.random.usize(..PARTY_SIZE),
            format!("Meeting {}", self.appointments),
        );
        let start = self.crowd.started + TimeDelta::days(1) + TimeDelta::hours(2) * self.appointments;
        let body =
            json!({ "title": title, "start": start, "end": start + TimeDelta::hours(1), "confirm": true });
        self.send(Write { by, method: Method::POST, path: "/appointments".into(), body }).await?;
        self.crowd.record().history.appointments.push((by, title));
        Some(())
    }
}
