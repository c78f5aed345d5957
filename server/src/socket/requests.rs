//! What a client may ask over its socket.

use std::{
    cell::{Cell, OnceCell},
    sync::Arc,
    time::Duration,
};

use serde_json::value::RawValue;
use waymeet_domain::{Invalid, tracking::Fix};
use waymeet_eventlog::Position;

use super::Goodbye;
use crate::{
    app::App,
    auth::Caller,
    commands::Request,
    failure::Failure,
    push::{Attachment, Following, Outbox, Transport},
    wire::{
        parse_json,
        socket::{Envelope, Hello, Message, RequestId, Subscription},
        topic::Topic,
        tracking::NewFix,
    },
};

/// Ids wait in memory with their updates.
const MAX_ID_BYTES: usize = 256;
/// An acknowledgement waits for the sender's own copy of the update, so that one write carries both.
const ECHO_WAIT: Duration = Duration::from_millis(50);

type OwnedId = Option<Box<RawValue>>;

pub struct Requests {
    app: Arc<App>,
    outbox: Arc<Outbox>,
    /// Set by `hello`.
    attachment: OnceCell<Attachment>,
    /// Few sockets follow any topic, so the rest keep no room for it.
    following: Cell<Option<Box<Following>>>,
}

impl Requests {
    pub fn new(app: Arc<App>, outbox: Arc<Outbox>) -> Self {
        Self { app, outbox, attachment: OnceCell::new(), following: Cell::new(None) }
    }

    pub fn has_said_hello(&self) -> bool {
        self.attachment.get().is_some()
    }

    pub fn has_expired(&self) -> bool {
        self.attachment.get().is_some_and(|attachment| attachment.caller.has_expired(self.app.clock.now()))
    }

    fn reply(&self, message: &Message<'_>) {
        self.app.hub.reply(&self.outbox, message);
    }

    pub fn refuse(&self, id: RequestId<'_>, failure: &Failure) {
        self.app.metrics.count_refused("websocket", failure);
        self.reply(&Message::error(id, failure));
    }

    /// Answers the message, or gives the fix that it brings. That is stored while the socket reads on.
    pub(super) async fn handle(&self, text: &[u8]) -> Result<Option<(OwnedId, Caller, Fix)>, Goodbye> {
        let Envelope { kind, id } = match read_envelope(text) {
            Ok(envelope) => envelope,
            Err(failure) => {
                self.refuse(None, &failure);
                return Ok(None);
            }
        };
        let kind = kind.as_deref().unwrap_or_default();
        match self.answer(kind, id.as_deref(), text).await {
            Ok(fix) => Ok(fix.map(|(caller, fix)| (id, caller, fix))),
            Err(failure) => {
                self.refuse(id.as_deref(), &failure);
                if kind == "hello" && matches!(failure, Failure::Unauthorized) {
                    Err(Goodbye::SignedOut)
                } else {
                    Ok(None)
                }
            }
        }
    }

    async fn answer(
        &self,
        kind: &str,
        id: RequestId<'_>,
        text: &[u8],
    ) -> Result<Option<(Caller, Fix)>, Failure> {
        // The rare requests are boxed, because every socket has room for the largest future here.
        let Some(attachment) = self.attachment.get() else {
            return if kind == "hello" {
                Box::pin(self.hello(id, text)).await.map(|()| None)
            } else {
                Err(Failure::Unauthorized)
            };
        };
        self.app.limits.request(attachment.caller)?;
        match kind {
            "location" => return Ok(Some((attachment.caller, parse_json::<NewFix>(text)?.try_into()?))),
            "subscribe" | "unsubscribe" => {
                Box::pin(self.follow(attachment, kind == "subscribe", id, text)).await?
            }
            "ping" => self.reply(&Message::Pong { id }),
            "hello" => return Err(Invalid::new("type", "can be hello only once").into()),
            _ => {
                return Err(
                    Invalid::new("type", "must be hello, subscribe, unsubscribe, location or ping").into()
                );
            }
        }
        Ok(None)
    }

    async fn follow(
        &self,
        attachment: &Attachment,
        starts: bool,
        id: RequestId<'_>,
        text: &[u8],
    ) -> Result<(), Failure> {
        let name = parse_json::<Subscription>(text)?.channel;
        if let Some(topic) = Topic::named(&name) {
            let mut following = self
                .following
                .take()
                .unwrap_or_else(|| Following::new(self.app.clone(), self.outbox.clone()).into());
            let outcome = match starts {
                true => following.subscribe(attachment, topic, id).await,
                false => {
                    following.unsubscribe(&topic, id);
                    Ok(())
                }
            };
            self.following.set(Some(following));
            return outcome;
        }
        let channel = name.parse()?;
        if starts {
            return self.app.look_up(|world| attachment.subscribe(world, channel, id)).await;
        }
        attachment.unsubscribe(channel);
        self.reply(&Message::Unsubscribed { id, channel, reason: "requested" });
        Ok(())
    }

    async fn hello(&self, id: RequestId<'_>, text: &[u8]) -> Result<(), Failure> {
        let caller = Caller::with_token(&self.app, &parse_json::<Hello>(text)?.token).await?;
        let attachment = Attachment::new(&self.app, caller, Transport::WebSocket, self.outbox.clone())?;
        self.attachment.get_or_init(|| attachment);
        self.reply(&Message::Welcome { id, user_id: caller.user.0, now: self.app.clock.now() });
        Ok(())
    }

    pub async fn store(&self, id: OwnedId, caller: Caller, fix: Fix) -> (OwnedId, Result<Position, Failure>) {
        let stored = Request { app: &self.app, caller, retry: None }.record_fixes([fix]).await;
        if let Ok(done) = &stored {
            _ = self.app.live.reach_within(ECHO_WAIT, done.position).await;
        }
        (id, stored.map(|done| done.position))
    }

    pub fn acknowledge(&self, id: OwnedId, stored: Result<Position, Failure>) {
        match stored {
            Ok(position) => self.reply(&Message::Ack { id: id.as_deref(), position }),
            Err(failure) => self.refuse(id.as_deref(), &failure),
        }
    }
}

fn read_envelope(text: &[u8]) -> Result<Envelope, Failure> {
    let envelope: Envelope = parse_json(text)?;
    if envelope.id.as_ref().is_some_and(|id| id.get().len() > MAX_ID_BYTES) {
        return Err(Invalid::new("id", format!("must be at most {MAX_ID_BYTES} bytes")).into());
    }
    Ok(envelope)
}

#[cfg(test)]
mod tests {
    use proptest::{collection::vec, prelude::*, sample::select};

    use super::*;

    const FIELDS: &[&str] =
        &["type", "id", "token", "channel", "lat", "lon", "at", "accuracy_m", "speed_mps", "heading_deg"];
    const VALUES: &[&str] = &[
        "null",
        "-0",
        "51.5",
        "1e308",
        "1e999",
        "-9223372036854775808",
        "[[{}]]",
        "\"\"",
        "\"location\"",
        "\"\\ud800\"",
        "\"party:é\"",
        "\"stop:\"",
        "\"2026-03-04T11:00:00Z\"",
        "\"+262142-12-31T23:59:60-23:59\"",
    ];

    fn frames() -> impl Strategy<Value = Vec<u8>> {
        let field = (select(FIELDS), select(VALUES)).prop_map(|(name, value)| format!("\"{name}\":{value}"));
        let object = vec(field, 0..6).prop_map(|fields| format!("{{{}}}", fields.join(",")).into_bytes());
        prop_oneof![4 => object, 1 => vec(any::<u8>(), 0..64)]
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(3_000))]

        #[test]
        fn any_frame_is_read_or_refused_as_the_clients_fault(frame in frames()) {
            let fix = || Ok::<Fix, Failure>(parse_json::<NewFix>(&frame)?.try_into()?);
            let channel = || {
                let name = parse_json::<Subscription>(&frame)?.channel;
                Ok(Topic::named(&name).map_or_else(|| name.parse::<crate::wire::socket::Channel>().map(drop), |_| Ok(()))?)
            };
            for outcome in [read_envelope(&frame).map(drop), parse_json::<Hello>(&frame).map(drop), fix().map(drop), channel()] {
                prop_assert!(outcome.err().is_none_or(|failure| failure.status_and_code().0 < 500));
            }
        }
    }
}
