//! What goes down a socket. The connection's own task takes frames straight from the outbox, so a delivery wakes
//! one task and makes one write.

use std::{
    cell::Cell,
    convert::Infallible,
    pin::Pin,
    rc::Rc,
    sync::Arc,
    task::{Context, Poll},
};

use actix_http::ws::{CloseReason, OpCode, Parser};
use actix_web::body::{BodySize, BoxBody, MessageBody};
use bytes::{Bytes, BytesMut};

use super::relay::Relayed;
use crate::push::Outbox;

/// The rest of a backlog stays in the outbox, where a newer position can replace an older one.
const CHUNK_BYTES: usize = 16 * 1024;

/// The frames that are the protocol's own. At most one of each waits.
pub struct Controls {
    outbox: Arc<Outbox>,
    ping: Cell<bool>,
    pong: Cell<Option<Bytes>>,
    goodbye: Cell<Option<CloseReason>>,
}

impl Controls {
    pub fn new(outbox: Arc<Outbox>) -> Rc<Self> {
        Rc::new(Self { outbox, ping: Cell::new(false), pong: Cell::new(None), goodbye: Cell::new(None) })
    }

    pub fn ping(&self) {
        self.ping.set(true);
        self.outbox.wake_reader();
    }

    pub fn pong(&self, echoed: Bytes) {
        self.pong.set(Some(echoed));
        self.outbox.wake_reader();
    }

    /// After all that is in the outbox.
    pub fn close(&self, reason: CloseReason) {
        self.goodbye.set(Some(reason));
        self.outbox.wake_reader();
    }
}

pub struct Outgoing {
    controls: Rc<Controls>,
    relayed: Relayed,
    has_ended: bool,
    /// The body that this one stands in for. Dropping it tells the reading half that the connection is gone.
    _replaced: BoxBody,
}

impl Outgoing {
    pub fn new(controls: Rc<Controls>, replaced: BoxBody) -> Self {
        Self { controls, relayed: Relayed::default(), has_ended: false, _replaced: replaced }
    }
}

impl MessageBody for Outgoing {
    type Error = Infallible;

    fn size(&self) -> BodySize {
        BodySize::Stream
    }

    fn poll_next(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Bytes, Infallible>>> {
        let Self { controls, relayed, has_ended, .. } = &mut *self;
        if *has_ended {
            return Poll::Ready(None);
        }
        let write = |chunk: &mut BytesMut, code, payload: &[u8]| {
            Parser::write_message(chunk, payload, code, true, false)
        };
        let mut chunk = BytesMut::new();
        if controls.ping.take() {
            write(&mut chunk, OpCode::Ping, &[]);
        }
        if let Some(echoed) = controls.pong.take() {
            write(&mut chunk, OpCode::Pong, &echoed);
        }
        while chunk.len() < CHUNK_BYTES {
            let Poll::Ready(frame) = controls.outbox.poll_next(&relayed.context(context)) else {
                if let Some(reason) = controls.goodbye.take() {
                    Parser::write_close(&mut chunk, Some(reason), false);
                    *has_ended = true;
                }
                break;
            };
            write(&mut chunk, OpCode::Text, frame.text.as_bytes());
        }
        if chunk.is_empty() { Poll::Pending } else { Poll::Ready(Some(Ok(chunk.freeze()))) }
    }
}
