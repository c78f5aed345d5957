//! Parties over NATS JetStream's WebSocket: an update is stored in a stream, which republishes it to the party.
//!
//! A person has one reply subject, and acknowledgements are matched by their order. A subject for each request, as
//! NATS's own clients use, would cost the server more.

use std::{iter::StepBy, ops::Range};

use anyhow::{Context, Result, bail, ensure};
use futures_util::{SinkExt, StreamExt};
use serde::Deserialize;
use serde_json::json;
use tokio_tungstenite::tungstenite::{Error, Message};

use crate::{
    measure::{Recorder, System},
    websocket::{self, WebSocket},
};

const CONNECT: &str = "CONNECT {\"verbose\":false,\"headers\":true,\"no_responders\":true}\r\n";
const PARTY_SUBSCRIPTION: &str = "1";
const REPLY_SUBSCRIPTION: &str = "2";

pub struct Nats {
    url: String,
}

pub struct Session {
    /// Operations need not end where frames do.
    unread: String,
    unacknowledged: StepBy<Range<usize>>,
}

#[derive(Debug, PartialEq)]
enum Operation<'a> {
    Ping,
    Pong,
    Info,
    Message { subscription: &'a str, headers: &'a str, payload: &'a str },
}

#[derive(Deserialize)]
struct Receipt {
    seq: u64,
}

/// The first operation and its length, unless some of it has yet to come.
fn parse(text: &str) -> Result<Option<(Operation<'_>, usize)>> {
    let Some((line, rest)) = text.split_once("\r\n") else { return Ok(None) };
    let (mut words, line_bytes) = (line.split_ascii_whitespace(), line.len() + 2);
    let operation = match words.next() {
        Some("PING") => Operation::Ping,
        Some("PONG") => Operation::Pong,
        Some("INFO") => Operation::Info,
        Some(verb @ ("MSG" | "HMSG")) => {
            let subscription = words.nth(1).context("a message has no subscription")?;
            let mut size =
                || anyhow::Ok(words.next_back().context("a message has no size")?.parse::<u32>()? as usize);
            let total = size()?;
            let header_bytes = if verb == "HMSG" { size()? } else { 0 };
            let Some(body) = rest.get(..total).filter(|_| rest.len() >= total + 2) else { return Ok(None) };
            let (headers, payload) =
                body.split_at_checked(header_bytes).context("a message has wrong sizes")?;
            return Ok(Some((Operation::Message { subscription, headers, payload }, line_bytes + total + 2)));
        }
        _ => bail!("NATS said: {line}"),
    };
    Ok(Some((operation, line_bytes)))
}

/// Sends the commands, and reads until `wanted` picks an answer.
async fn ask<T>(
    socket: &mut WebSocket,
    commands: String,
    wanted: impl Fn(Operation<'_>) -> Option<T>,
) -> Result<T> {
    socket.send(Message::binary(commands)).await?;
    let mut unread = String::new();
    loop {
        unread.push_str(socket.next().await.context("NATS closed the socket")??.to_text()?);
        while let Some((operation, length)) = parse(&unread)? {
            if let Some(answer) = wanted(operation) {
                return Ok(answer);
            }
            unread.drain(..length);
        }
    }
}

impl Nats {
    pub async fn with_stream(url: &str) -> Result<Self> {
        let republish = json!({ "src": "in.>", "dest": "party.>" });
        let stream =
            json!({ "name": "updates", "subjects": ["in.>"], "storage": "file", "republish": republish })
                .to_string();
        let create = format!(
            "{CONNECT}SUB created 1\r\nPUB $JS.API.STREAM.CREATE.updates created {}\r\n{stream}\r\n",
            stream.len()
        );
        let mut socket = websocket::open(url, None).await?;
        let answer = ask(&mut socket, create, |operation| match operation {
            Operation::Message { payload, .. } => Some(payload.to_owned()),
            _ => None,
        });
        let answer = answer.await?;
        ensure!(answer.contains("\"created\""), "NATS made no stream; is JetStream on? {answer}");
        Ok(Self { url: url.to_owned() })
    }
}

fn acknowledge(recorder: &Recorder, person: usize, update: Option<usize>, payload: &str) -> Result<()> {
    ensure!(serde_json::from_str::<Receipt>(payload)?.seq > 0, "a refusal");
    recorder.ledger().acknowledged(person, update.context("one acknowledgement too many")?, recorder.now());
    Ok(())
}

fn deliver(recorder: &Recorder, person: usize, headers: &str, payload: &str) -> Result<()> {
    let now = recorder.now();
    let sequence = headers.lines().find_map(|line| line.strip_prefix("Nats-Sequence: "));
    let position = sequence.context("a message that was not stored")?.parse()?;
    let update = recorder.identify(&serde_json::from_str(payload)?)?;
    recorder.ledger().delivered(person, update, position, now);
    Ok(())
}

impl System for Nats {
    type Frame = Message;
    type Error = Error;
    type Wire = WebSocket;
    type Session = Session;

    async fn connect(&self, recorder: &Recorder, person: usize, _: usize) -> Result<(WebSocket, Session)> {
        let (mut socket, party) = (websocket::open(&self.url, None).await?, recorder.schedule.party(person));
        let subscribe = format!(
            "{CONNECT}SUB party.{party} {PARTY_SUBSCRIPTION}\r\nSUB ack.{person} {REPLY_SUBSCRIPTION}\r\nPING\r\n"
        );
        ask(&mut socket, subscribe, |operation| (operation == Operation::Pong).then_some(())).await?;
        Ok((socket, Session { unread: String::new(), unacknowledged: recorder.schedule.updates_of(person) }))
    }

    fn encode(&self, recorder: &Recorder, update: usize) -> Message {
        let (person, payload) = (recorder.schedule.sender(update), recorder.location(update));
        let party = recorder.schedule.party(person);
        Message::binary(format!("PUB in.{party} ack.{person} {}\r\n{payload}\r\n", payload.len()))
    }

    fn receive(
        &self,
        recorder: &Recorder,
        person: usize,
        session: &mut Session,
        frame: Message,
    ) -> Result<Option<Message>> {
        match frame {
            Message::Binary(bytes) => session.unread.push_str(str::from_utf8(&bytes)?),
            Message::Close(Some(frame)) => bail!("{frame}"),
            _ => {}
        }
        let (mut read, mut answer) = (0, None);
        while let Some((operation, length)) = parse(&session.unread[read..])? {
            read += length;
            if let Operation::Message { subscription, headers, payload } = operation {
                let entered = match subscription {
                    PARTY_SUBSCRIPTION => deliver(recorder, person, headers, payload),
                    _ => acknowledge(recorder, person, session.unacknowledged.next(), payload),
                };
                if let Err(error) = entered {
                    recorder.ledger().error(format!("{error}: {headers}{payload}"));
                }
            } else if operation == Operation::Ping {
                answer = Some(Message::binary("PONG\r\n"));
            }
        }
        session.unread.drain(..read);
        Ok(answer)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::measure::Load;

    /// The acknowledgements, deliveries and errors counted when the first update's answers come in pieces.
    fn counted(receipt: &str, piece_bytes: usize) -> [u64; 3] {
        let (recorder, nats) = (Recorder::new(Load::of(2, 2, 2, [0, 1])), Nats { url: String::new() });
        let (person, payload, headers) =
            (recorder.schedule.sender(0), recorder.location(0), "NATS/1.0\r\nNats-Sequence: 7\r\n\r\n");
        let traffic = format!(
            "HMSG party.0 1 {} {}\r\n{headers}{payload}\r\nPING\r\nMSG ack.{person} 2 {}\r\n{receipt}\r\n",
            headers.len(),
            headers.len() + payload.len(),
            receipt.len()
        );
        let mut session =
            Session { unread: String::new(), unacknowledged: recorder.schedule.updates_of(person) };
        let answers = traffic.as_bytes().chunks(piece_bytes).filter_map(|piece| {
            nats.receive(&recorder, person, &mut session, Message::binary(piece.to_vec())).unwrap()
        });
        assert_eq!(answers.collect::<Vec<_>>(), [Message::binary("PONG\r\n")]);
        let outcome = recorder.ledger().outcome();
        [outcome.acknowledged, outcome.delivered, outcome.faults.errors]
    }

    #[test]
    fn operations_are_read_however_frames_cut_them() {
        for piece_bytes in [1, 7, 1_000] {
            assert_eq!(counted(r#"{"stream":"updates","seq":7}"#, piece_bytes), [1, 1, 0]);
        }
    }

    #[test]
    fn a_refusal_is_no_acknowledgement() {
        assert_eq!(counted(r#"{"error":{"code":429},"stream":"updates","seq":0}"#, 1_000), [0, 1, 1]);
    }
}
