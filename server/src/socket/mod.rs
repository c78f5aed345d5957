//! One WebSocket, from upgrade to close.

mod outgoing;
mod relay;
mod requests;

use std::{cell::Cell, rc::Rc, sync::Arc, time::Duration};

use actix_web::{HttpRequest, HttpResponse, get, web};
use actix_ws::{AggregatedMessage, AggregatedMessageStream, CloseCode, CloseReason, ProtocolError};
use futures_util::{StreamExt, stream::FuturesOrdered};
use tokio::time::{Instant, sleep, sleep_until};

use self::{
    outgoing::{Controls, Outgoing},
    requests::Requests,
};
use crate::{
    app::App,
    failure::Failure,
    http::may_open_socket,
    metrics::Counted,
    push::{Closure, Outbox},
};

const MAX_FRAME_BYTES: usize = 64 * 1024;
/// With this many updates unanswered, the socket is not read until some are.
const MAX_IN_FLIGHT: usize = 256;
const HELLO_WAIT: Duration = Duration::from_secs(10);
/// Browsers slow a background tab's timers, so it is the server that pings: after this much silence, which a client
/// that reports twice a minute never reaches. It has as long again to answer.
const QUIET_LIMIT: Duration = Duration::from_secs(35);

/// Why the server closes a socket. After any but `SignedOut`, a client should reconnect.
#[derive(Clone, Copy)]
enum Goodbye {
    Normal,
    BrokenProtocol,
    TooLarge,
    Restarting,
    SignedOut,
    Silent,
    TooSlow,
}

impl From<Goodbye> for CloseReason {
    fn from(goodbye: Goodbye) -> Self {
        let (code, description) = match goodbye {
            Goodbye::Normal => (CloseCode::Normal, ""),
            Goodbye::BrokenProtocol => (CloseCode::Protocol, "not a valid WebSocket frame"),
            Goodbye::TooLarge => (CloseCode::Size, "a message may be 64 KiB"),
            Goodbye::Restarting => (CloseCode::Restart, "the server is restarting"),
            Goodbye::SignedOut => (CloseCode::Other(4001), "signed out"),
            Goodbye::Silent => (CloseCode::Other(4002), "no hello, or no answer to pings"),
            Goodbye::TooSlow => (CloseCode::Other(4008), "too slow to read"),
        };
        Self { code, description: Some(description.into()) }
    }
}

/// Live updates and location reports
///
/// The messages are described in docs/websocket.md. The token goes in the first message, never in the URL.
#[utoipa::path(tag = "live", security(()), responses((status = 101, description = "Upgraded to a WebSocket")))]
#[get("/api/v1/ws")]
pub async fn connect(
    app: web::Data<App>,
    request: HttpRequest,
    body: web::Payload,
) -> Result<HttpResponse, Failure> {
    if !may_open_socket(&app, &request) {
        return Err(Failure::Forbidden(
            "pages of that origin may not open a socket here; see --socket-origin",
        ));
    }
    if app.lifecycle.is_draining() {
        return Err(Failure::NotServing);
    }
    let (response, _, stream) =
        actix_ws::handle(&request, body).map_err(|error| Failure::Malformed(error.to_string()))?;
    let stream = stream
        .max_frame_size(MAX_FRAME_BYTES)
        .aggregate_continuations()
        .max_continuation_size(MAX_FRAME_BYTES);
    let outbox = Arc::new(Outbox::default());
    let controls = Controls::new(outbox.clone());
    let response = response.map_body(|_, body| Outgoing::new(controls.clone(), body));
    relay::spawn(|| run(app.into_inner(), outbox, controls, stream));
    Ok(response.map_into_boxed_body())
}

async fn run(app: Arc<App>, outbox: Arc<Outbox>, controls: Rc<Controls>, stream: AggregatedMessageStream) {
    let _counted = Counted::new(&app.metrics.sockets);
    let (requests, last_heard) = (Requests::new(app.clone(), outbox.clone()), Cell::new(Instant::now()));
    let goodbye = tokio::select! {
        biased;
        closure = outbox.closed() => if closure == Closure::TooSlow { Goodbye::TooSlow } else { Goodbye::SignedOut },
        goodbye = read(&app, &requests, stream, &controls, &last_heard) => goodbye,
        goodbye = watch(&requests, &controls, &last_heard) => goodbye,
    };
    controls.close(goodbye.into());
}

async fn watch(requests: &Requests, controls: &Controls, last_heard: &Cell<Instant>) -> Goodbye {
    sleep(HELLO_WAIT).await;
    let mut pinged_at = None;
    loop {
        if !requests.has_said_hello() || pinged_at.take().is_some_and(|at| last_heard.get() < at) {
            return Goodbye::Silent;
        }
        if requests.has_expired() {
            return Goodbye::SignedOut;
        }
        let now = Instant::now();
        if now >= last_heard.get() + QUIET_LIMIT {
            pinged_at = Some(now);
            controls.ping();
        }
        sleep_until(pinged_at.unwrap_or(last_heard.get()) + QUIET_LIMIT).await;
    }
}

async fn read(
    app: &App,
    requests: &Requests,
    mut stream: AggregatedMessageStream,
    controls: &Controls,
    last_heard: &Cell<Instant>,
) -> Goodbye {
    let mut in_flight = FuturesOrdered::new();
    let stopping = app.turn_to_leave();
    tokio::pin!(stopping);
    let goodbye = loop {
        let message = tokio::select! {
            biased;
            Some((id, stored)) = in_flight.next() => {
                requests.acknowledge(id, stored);
                continue;
            }
            () = &mut stopping => break Goodbye::Restarting,
            message = stream.recv(), if in_flight.len() < MAX_IN_FLIGHT => message,
        };
        last_heard.set(Instant::now());
        match message {
            Some(Ok(AggregatedMessage::Text(text))) => match requests.handle(text.as_bytes()).await {
                Ok(fix) => in_flight.extend(fix.map(|(id, caller, fix)| requests.store(id, caller, fix))),
                Err(goodbye) => break goodbye,
            },
            Some(Ok(AggregatedMessage::Binary(_))) => {
                requests.refuse(None, &Failure::Malformed("send JSON in text frames".into()))
            }
            Some(Ok(AggregatedMessage::Ping(bytes))) => controls.pong(bytes),
            Some(Ok(AggregatedMessage::Pong(_))) => {}
            Some(Ok(AggregatedMessage::Close(_))) | None => break Goodbye::Normal,
            Some(Err(ProtocolError::Overflow)) => {
                requests
                    .refuse(None, &Failure::TooLarge(format!("a message may be {MAX_FRAME_BYTES} bytes")));
                break Goodbye::TooLarge;
            }
            Some(Err(_)) => break Goodbye::BrokenProtocol,
        }
    };
    while let Some((id, stored)) = in_flight.next().await {
        requests.acknowledge(id, stored);
    }
    goodbye
}
