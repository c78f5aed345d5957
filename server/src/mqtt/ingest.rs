//! Storing what a device publishes.

use waymeet_domain::Refusal;
use waymeet_formats::{gateway, owntracks};

use super::topics::Incoming;
use crate::{
    app::App,
    auth::Caller,
    commands::Request,
    failure::Failure,
    wire::tracking::{MAX_BATCH_BYTES, NewFix, NewPing, parse_batch},
};

pub const MAX_PAYLOAD_BYTES: usize = MAX_BATCH_BYTES;

pub fn too_large() -> Failure {
    Failure::TooLarge(format!("a message may be {MAX_PAYLOAD_BYTES} bytes"))
}

pub fn no_such_topic() -> Failure {
    Refusal::NotFound("topic for this device").into()
}

#[derive(Clone, Copy, PartialEq)]
pub enum Connection {
    /// A rate limit is waited out, which slows only this device.
    Own,
    /// Waiting would hold up everyone's messages, so pacing devices is the broker's job.
    Shared,
}

/// Returns once the message is committed or can never be; either way it may then be acknowledged.
///
/// MQTT has no "try again later", so an outage is waited out with the message in hand.
pub async fn ingest(
    app: &App,
    caller: Caller,
    connection: Connection,
    incoming: Incoming<'_>,
    payload: &[u8],
) -> Result<(), Failure> {
    // The time of arrival dates a gateway's ping, so it stays the same for every try.
    let (request, now) = (Request { app, caller, retry: None }, app.clock.now());
    let store = async || {
        if connection == Connection::Own {
            app.limits.request(caller)?;
        }
        let readings = match incoming {
            Incoming::Locations => {
                return request.record_fixes(parse_batch::<NewFix, _>(payload)?).await.map(drop);
            }
            Incoming::Pings => {
                return request.record_pings(&parse_batch::<NewPing, _>(payload)?).await.map(drop);
            }
            Incoming::OwnTracks => owntracks::read(payload, now)?,
            Incoming::OpenMqttGateway { gateway } => gateway::read_openmqttgateway(gateway, payload, now)?,
            Incoming::Espresense { id, room } => gateway::read_espresense(id, room, payload, now)?,
            Incoming::Sync | Incoming::Chatter => return Ok(()),
        };
        request.record_readings(&readings).await
    };
    if payload.len() > MAX_PAYLOAD_BYTES {
        return Err(too_large());
    }
    loop {
        let stored = store().await;
        let may_wait =
            |failure: &&Failure| connection == Connection::Own || !matches!(failure, Failure::RateLimited(_));
        match stored.as_ref().err().filter(may_wait).and_then(Failure::retry_after) {
            Some(wait) => tokio::time::sleep(wait).await,
            None => return stored,
        }
    }
}
