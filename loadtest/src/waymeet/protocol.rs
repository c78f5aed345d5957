//! Updates as WebSocket messages. An update is dated when it is due, which is how its deliveries are known.

use std::cell::Cell;

use anyhow::{Context, Result, bail, ensure};
use chrono::{DateTime, SecondsFormat, SubsecRound, Utc};
use serde::Deserialize;

use super::{
    people::Person,
    walk::{self, Point},
};
use crate::measure::Recorder;

/// One flat struct for every message, because a tagged enum would buffer each before reading it.
#[derive(Deserialize)]
struct Incoming<'a> {
    r#type: &'a str,
    id: Option<usize>,
    kind: Option<&'a str>,
    position: Option<u64>,
    #[serde(borrow)]
    data: Option<Data<'a>>,
}

#[derive(Deserialize)]
struct Data<'a> {
    user_id: Option<&'a str>,
    lat: Option<f64>,
    lon: Option<f64>,
    at: Option<&'a str>,
}

pub struct Protocol {
    pub recorder: Recorder,
    pub people: Vec<Person>,
    /// The date of the first update.
    epoch: Cell<DateTime<Utc>>,
}

impl Protocol {
    pub fn new(recorder: Recorder, people: Vec<Person>) -> Self {
        Self { recorder, people, epoch: Cell::default() }
    }

    pub fn start_clock(&self) {
        // The server keeps microseconds.
        self.epoch.set(Utc::now().trunc_subsecs(6));
    }

    pub fn encode(&self, update: usize) -> String {
        let at = self.epoch.get() + self.recorder.schedule.due(update);
        let Point { lat, lon } = walk::position(self.recorder.schedule.sender(update), at);
        let at = at.to_rfc3339_opts(SecondsFormat::Micros, true);
        format!(
            r#"{{"type":"location","id":{update},"lat":{lat:.7},"lon":{lon:.7},"at":"{at}","accuracy_m":5}}"#
        )
    }

    pub fn receive(&self, person: usize, text: &str) {
        if let Err(error) = self.enter_in_ledger(person, text) {
            self.recorder.ledger().error(format!("{error}: {text}"));
        }
    }

    fn enter_in_ledger(&self, person: usize, text: &str) -> Result<()> {
        let now = self.recorder.now();
        match serde_json::from_str(text)? {
            Incoming { r#type: "ack", id: Some(update), .. } => {
                self.recorder.ledger().acknowledged(person, update, now);
            }
            Incoming {
                r#type: "update",
                kind: Some("location"),
                position: Some(position),
                data: Some(data),
                ..
            } => {
                let update = self.identify(&data)?;
                self.recorder.ledger().delivered(person, update, position, now);
            }
            // Such as who is connected.
            Incoming { r#type: "update", kind: Some(kind), .. } if kind != "location" => {}
            _ => bail!("an unwanted message"),
        }
        Ok(())
    }

    fn identify(&self, data: &Data<'_>) -> Result<usize> {
        let Data { user_id: Some(user_id), lat: Some(lat), lon: Some(lon), at: Some(at) } = *data else {
            bail!("an incomplete location");
        };
        let (schedule, at) = (&self.recorder.schedule, DateTime::parse_from_rfc3339(at)?.to_utc());
        let due = (at - self.epoch.get()).to_std().ok();
        let update =
            due.and_then(|due| schedule.update_due_at(due)).context("a location that was not sent")?;
        let sender = schedule.sender(update);
        ensure!(user_id == self.people[sender].user_id, "a location under the wrong name");
        ensure!(walk::position(sender, at).is_at(Point { lat, lon }), "a location in the wrong place");
        Ok(update)
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;
    use crate::measure::Load;

    /// The deliveries and errors counted when the first update comes back changed.
    fn counted(change: impl FnOnce(&mut Value)) -> (u64, u64) {
        let load = Load { sockets: 2, party_size: 2, rate: 2, seconds: 1, warm_up_seconds: 0 };
        let person =
            |number| Person { user_id: format!("user-{number}"), token: String::new(), party_id: None };
        let protocol = Protocol::new(Recorder::new(load), vec![person(0), person(1)]);
        let mut data: Value = serde_json::from_str(&protocol.encode(0)).unwrap();
        data["user_id"] = json!(protocol.people[protocol.recorder.schedule.sender(0)].user_id);
        let mut message = json!({ "type": "update", "kind": "location", "position": 7, "data": data });
        change(&mut message);
        protocol.receive(0, &message.to_string());
        let outcome = protocol.recorder.ledger().outcome();
        (outcome.delivered, outcome.faults.errors)
    }

    #[test]
    fn only_a_location_that_comes_back_as_sent_is_delivered() {
        assert_eq!(counted(|_| {}), (1, 0));
        assert_eq!(counted(|message| message["data"]["lat"] = json!(1.5)), (0, 1));
        assert_eq!(counted(|message| message["data"]["user_id"] = json!("stranger")), (0, 1));
        assert_eq!(counted(|message| message["data"]["at"] = json!("2020-01-01T00:00:00Z")), (0, 1));
    }

    #[test]
    fn a_refusal_is_an_error_and_other_news_is_not() {
        assert_eq!(counted(|message| *message = json!({ "type": "error", "id": 0 })), (0, 1));
        assert_eq!(counted(|message| message["kind"] = json!("presence")), (0, 0));
    }
}
