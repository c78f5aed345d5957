//! Messages on the WebSocket and on a device's `out` topics.

use std::{fmt, str::FromStr};

use bytestring::ByteString;
use serde::{Deserialize, Serialize, Serializer};
use serde_json::value::RawValue;
use uuid::Uuid;
use waymeet_domain::{PartyId, Refusal, Time};
use waymeet_eventlog::Position;

use super::tracking::Location;
use crate::failure::Failure;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Channel {
    Me,
    Party(PartyId),
}

impl fmt::Display for Channel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Me => f.write_str("me"),
            Self::Party(party) => write!(f, "party:{party}"),
        }
    }
}

impl FromStr for Channel {
    type Err = Refusal;

    fn from_str(name: &str) -> Result<Self, Refusal> {
        match name.split_once(':') {
            None if name == "me" => Ok(Self::Me),
            Some(("party", id)) => id.parse().map(Self::Party).map_err(|_| Refusal::NotFound("party")),
            _ => Err(Refusal::NotFound("channel")),
        }
    }
}

impl Serialize for Channel {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// Whatever JSON the client chose, given back as it came.
pub type RequestId<'a> = Option<&'a RawValue>;

/// Read first, so that even a request with bad fields is answered under its id.
#[derive(Deserialize)]
pub struct Envelope {
    #[serde(rename = "type")]
    pub kind: Option<String>,
    pub id: Option<Box<RawValue>>,
}

#[derive(Deserialize)]
pub struct Hello {
    pub token: String,
}

#[derive(Deserialize)]
pub struct Subscription {
    pub channel: String,
}

#[derive(Serialize)]
#[serde(tag = "type", rename_all = "snake_case")]
pub enum Message<'a, T = ()> {
    Welcome { id: RequestId<'a>, user_id: Uuid, now: Time },
    Snapshot { id: RequestId<'a>, channel: Channel, position: Position, data: T },
    Update { channel: Channel, position: Position, kind: &'a str, data: T },
    Unsubscribed { id: RequestId<'a>, channel: Channel, reason: &'a str },
    Ack { id: RequestId<'a>, position: Position },
    Pong { id: RequestId<'a> },
    Error { id: RequestId<'a>, code: &'a str, message: String, field: Option<&'a str>, retryable: bool },
}

impl<T: Serialize> Message<'_, T> {
    pub fn encode(&self) -> ByteString {
        encode(self)
    }
}

pub fn encode(message: &impl Serialize) -> ByteString {
    serde_json::to_string(message).expect("wire types have a JSON form").into()
}

impl<'a> Message<'a> {
    pub fn error(id: RequestId<'a>, failure: &'a Failure) -> Self {
        let retryable = failure.retry_after().is_some();
        Self::Error {
            id,
            code: failure.code(),
            message: failure.to_string(),
            field: failure.field(),
            retryable,
        }
    }
}

#[derive(Serialize)]
pub struct Moved {
    pub user_id: Uuid,
    #[serde(flatten)]
    pub location: Location,
}

#[derive(Serialize)]
pub struct Presence {
    pub user_id: Uuid,
    pub connected: bool,
}

#[derive(Serialize)]
pub struct DeviceSeen {
    pub id: Uuid,
    pub last_seen: Time,
}
