mod city;
mod device;
mod mosquitto;
mod node;
mod outside;
mod person;
mod town;

use std::{io::Write, path::Path, time::Duration};

pub use chrono::{TimeDelta, Utc};
pub use city::{column, configure_feeds};
pub use device::Device;
pub use mosquitto::Mosquitto;
pub use node::{Database, Node, complaint, waymeet};
pub use outside::{Outside, code_in, token_in};
pub use person::{PASSWORD, Party, Person};
pub use serde_json::{Value, json};
pub use town::{NOON, position, time_of};
pub use waymeet_client::{Api, Method, Reply, Socket};
pub use waymeet_domain::Time;
pub use waymeet_standins::Replay;

pub const BEACON_UUID: &str = "e2c56db5-dffb-48d2-b060-d0f5a71096e0";
const PATIENCE: Duration = Duration::from_secs(90);

/// Fails rather than hangs.
pub async fn soon<T>(future: impl Future<Output = T>) -> T {
    tokio::time::timeout(PATIENCE, future).await.expect("it never happened")
}

pub async fn eventually(mut holds: impl AsyncFnMut() -> bool) {
    soon(async {
        while !holds().await {
            tokio::time::sleep(Duration::from_millis(50)).await;
        }
    })
    .await;
}

pub fn fix(lat: f64, lon: f64, at: Time) -> Value {
    json!({ "lat": lat, "lon": lon, "at": at })
}

pub fn ping(minor: u16, at: Time) -> Value {
    json!({ "uuid": BEACON_UUID, "major": 1, "minor": minor, "lat": 51.5, "lon": -3.0, "at": at })
}

pub fn time(text: &str) -> Time {
    text.parse().unwrap()
}

/// Reads up to and including the next update of this kind.
pub async fn next_update(socket: &mut Socket, kind: &str) -> Value {
    next_where(socket, |message| message["kind"] == kind).await
}

pub async fn next_where(socket: &mut Socket, wanted: impl Fn(&Value) -> bool) -> Value {
    soon(async {
        loop {
            let message = socket.next().await.unwrap();
            if wanted(&message) {
                return message;
            }
        }
    })
    .await
}

/// Everything that the server has queued for the socket so far.
pub async fn drain(socket: &mut Socket) -> Vec<Value> {
    socket.send(&json!({ "type": "ping", "id": "drain" })).await.unwrap();
    let mut messages = Vec::new();
    loop {
        match soon(socket.next()).await.unwrap() {
            pong if pong["id"] == "drain" => return messages,
            message => messages.push(message),
        }
    }
}

pub async fn close_code(socket: &mut Socket) -> Option<u16> {
    loop {
        match soon(socket.next()).await {
            Ok(_) => {}
            Err(waymeet_client::Error::Closed(code)) => return code,
            Err(error) => panic!("{error}"),
        }
    }
}

pub trait Refusals {
    /// The status, the code and the field at fault.
    fn problem(&self) -> (u16, &str, &str);
}

impl Refusals for Reply {
    #[track_caller]
    fn problem(&self) -> (u16, &str, &str) {
        assert_eq!(self.header("content-type"), Some("application/problem+json"), "{}", self.body);
        (self.status, self.body["code"].as_str().unwrap(), self.body["field"].as_str().unwrap_or_default())
    }
}

/// Written past the test harness, which would hide it.
pub fn skipped(why: &str) {
    _ = writeln!(std::io::stderr(), "skipped: {why}");
}

/// A file of the shared test data, which is not part of the repository.
pub fn shared_path(name: &str) -> Option<String> {
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/data");
    if !data.exists() {
        skipped(&format!("../shared/data/{name} is not here"));
        return None;
    }
    Some(data.join(name).display().to_string())
}

pub fn shared_file(name: &str) -> Option<Vec<u8>> {
    shared_path(name).map(|path| std::fs::read(path).unwrap())
}
