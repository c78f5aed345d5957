//! Parties over Waymeet's WebSocket.

use std::net::Ipv4Addr;

use anyhow::{Context, Result, bail, ensure};
use serde::Deserialize;
use serde_json::json;
use waymeet_client::{Socket, tungstenite::Message};

use super::people::Person;
use crate::{
    measure::{Fix, Recorder, System},
    websocket::{self, WebSocket},
};

/// Far fewer than an address has ports, since finding a free one slows down as they fill.
const SOCKETS_PER_SOURCE: usize = 2_000;
const FIRST_SOURCE: Ipv4Addr = Ipv4Addr::new(127, 0, 1, 1);

/// One flat struct for every message, because a tagged enum would buffer each before reading it.
#[derive(Deserialize)]
struct Incoming<'a> {
    r#type: &'a str,
    id: Option<usize>,
    kind: Option<&'a str>,
    position: Option<u64>,
    #[serde(borrow)]
    data: Option<Fix<'a>>,
}

pub struct Protocol {
    pub people: Vec<Person>,
    /// Origins. Neighbours get different ones, so a party spans nodes.
    pub nodes: Vec<String>,
    /// The number of the first person among all generators, if sockets come from several loopback addresses.
    pub first_source: Option<usize>,
}

impl Protocol {
    /// Later attempts go round the other nodes.
    fn node(&self, person: usize, attempt: usize) -> &str {
        let count = self.nodes.len();
        let detour = if attempt == 0 { 0 } else { 1 + (person / count + attempt) % (count - 1).max(1) };
        &self.nodes[(person + detour) % count]
    }

    fn source(&self, person: usize) -> Option<Ipv4Addr> {
        let offset = u16::try_from((self.first_source? + person) / SOCKETS_PER_SOURCE).ok()?;
        Some(Ipv4Addr::from_bits(FIRST_SOURCE.to_bits() + u32::from(offset)))
    }

    fn identify(&self, recorder: &Recorder, user_id: Option<&str>, fix: &Fix<'_>) -> Result<usize> {
        let update = recorder.identify(fix)?;
        let sender = &self.people[recorder.schedule.sender(update)];
        ensure!(user_id == Some(&sender.user_id), "a location under the wrong name");
        Ok(update)
    }

    fn enter_in_ledger(&self, recorder: &Recorder, person: usize, text: &str) -> Result<()> {
        let now = recorder.now();
        match serde_json::from_str(text)? {
            Incoming { r#type: "ack", id: Some(update), .. } => {
                recorder.ledger().acknowledged(person, update, now)
            }
            Incoming {
                r#type: "update",
                kind: Some("location"),
                position: Some(position),
                data: Some(fix),
                ..
            } => {
                let update = self.identify(recorder, fix.user_id, &fix)?;
                recorder.ledger().delivered(person, update, position, now);
            }
            Incoming { r#type: "update", kind: Some("trip" | "eta"), .. } => {
                recorder.ledger().heard_of_trip()
            }
            // Such as who is connected.
            Incoming { r#type: "update", kind: Some(kind), .. } if kind != "location" => {}
            _ => bail!("an unwanted message"),
        }
        Ok(())
    }
}

impl System for Protocol {
    type Frame = Message;
    type Error = waymeet_client::tungstenite::Error;
    type Wire = WebSocket;
    type Session = ();

    async fn connect(&self, recorder: &Recorder, person: usize, attempt: usize) -> Result<(WebSocket, ())> {
        let Person { token, party_id, .. } = &self.people[person];
        let party = party_id.as_ref().context("there are no parties to keep: leave out --keep-parties")?;
        let url = format!("{}/api/v1/ws", self.node(person, attempt).replacen("http", "ws", 1));
        let mut socket = Socket { stream: websocket::open(&url, self.source(person)).await? };
        socket.ask(json!({ "type": "hello", "id": "hello", "token": token })).await?;
        let snapshot = socket.subscribe(&format!("party:{party}")).await.context("could not subscribe")?;
        let members = snapshot["data"]["members"].as_array().context("a party has no members")?;
        let size = recorder.schedule.load.party_size;
        ensure!(members.len() == size, "party {party} has {} members, not {size}", members.len());
        for member in members.iter().filter(|_| attempt > 0) {
            let fix = Option::<Fix<'_>>::deserialize(&member["location"])?;
            // A location from before this run makes up for nothing.
            if let Some(Ok(update)) = fix.map(|fix| self.identify(recorder, member["user_id"].as_str(), &fix))
            {
                recorder.ledger().seen_in_snapshot(person, update);
            }
        }
        Ok((socket.stream, ()))
    }

    fn encode(&self, recorder: &Recorder, update: usize) -> Message {
        Message::text(recorder.location(update))
    }

    fn receive(
        &self,
        recorder: &Recorder,
        person: usize,
        (): &mut (),
        frame: Message,
    ) -> Result<Option<Message>> {
        match frame {
            Message::Text(text) => {
                if let Err(error) = self.enter_in_ledger(recorder, person, &text) {
                    recorder.ledger().error(format!("{error}: {text}"));
                }
            }
            Message::Close(Some(frame)) => bail!("{frame}"),
            _ => {}
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use serde_json::Value;

    use super::*;
    use crate::measure::Load;

    /// The deliveries and errors counted when the first update comes back changed.
    fn counted(change: impl FnOnce(&mut Value)) -> (u64, u64) {
        let load = Load::of(2, 2, 2, [0, 1]);
        let person = |number| Person { user_id: format!("user-{number}"), ..Person::default() };
        let recorder = Recorder::new(load);
        let protocol = Protocol { people: vec![person(0), person(1)], nodes: vec![], first_source: None };
        let mut data: Value = serde_json::from_str(&recorder.location(0)).unwrap();
        data["user_id"] = json!(protocol.people[recorder.schedule.sender(0)].user_id);
        let mut message = json!({ "type": "update", "kind": "location", "position": 7, "data": data });
        change(&mut message);
        protocol.receive(&recorder, 0, &mut (), Message::text(message.to_string())).unwrap();
        let outcome = recorder.ledger().outcome();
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
