//! One WebSocket, from upgrade to close.

mod requests;

use std::{cell::Cell, sync::Arc, time::Duration};

use actix_web::{HttpRequest, HttpResponse, get, web};
use actix_ws::{AggregatedMessage, AggregatedMessageStream, CloseCode, CloseReason, ProtocolError, Session};
use futures_util::{StreamExt, stream::FuturesOrdered};
use tokio::time::{Instant, interval_at, timeout};

use self::requests::Requests;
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
/// Browsers slow a background tab's timers, so it is the server that pings.
const PING_INTERVAL: Duration = Duration::from_secs(25);
const SILENCE_LIMIT: Duration = Duration::from_secs(70);
const GOODBYE_WAIT: Duration = Duration::from_secs(30);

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
    let (response, session, stream) =
        actix_ws::handle(&request, body).map_err(|error| Failure::Malformed(error.to_string()))?;
    let stream = stream
        .max_frame_size(MAX_FRAME_BYTES)
        .aggregate_continuations()
        .max_continuation_size(MAX_FRAME_BYTES);
    actix_web::rt::spawn(run(app.into_inner(), session, stream));
    Ok(response)
}

async fn run(app: Arc<App>, mut session: Session, stream: AggregatedMessageStream) {
    let _counted = Counted::new(&app.metrics.sockets);
    let outbox = Arc::new(Outbox::default());
    let goodbye = {
        let requests = Requests::new(app.clone(), outbox.clone());
        let last_heard = Cell::new(Instant::now());
        // Writing can wait on the client for ever. The other branches still run, and end it.
        tokio::select! {
            biased;
            closure = outbox.closed() => if closure == Closure::TooSlow { Goodbye::TooSlow } else { Goodbye::SignedOut },
            goodbye = read(&app, &requests, stream, session.clone(), &last_heard) => goodbye,
            () = write(&outbox, session.clone()) => Goodbye::Normal,
            goodbye = watch(&requests, session.clone(), &last_heard) => goodbye,
        }
    };
    let part = async {
        while let Some(frame) = outbox.try_next() {
            session.text(frame.text).await?;
        }
        session.close(Some(goodbye.into())).await
    };
    _ = timeout(GOODBYE_WAIT, part).await;
}

async fn write(outbox: &Outbox, mut session: Session) {
    while session.text(outbox.next().await.text).await.is_ok() {}
}

async fn watch(requests: &Requests, mut session: Session, last_heard: &Cell<Instant>) -> Goodbye {
    let mut ticks = interval_at(Instant::now() + HELLO_WAIT, PING_INTERVAL);
    loop {
        ticks.tick().await;
        if !requests.has_said_hello() || last_heard.get().elapsed() > SILENCE_LIMIT {
            return Goodbye::Silent;
        }
        if requests.has_expired() {
            return Goodbye::SignedOut;
        }
        _ = timeout(PING_INTERVAL, session.ping(b"")).await;
    }
}

async fn read(
    app: &App,
    requests: &Requests,
    mut stream: AggregatedMessageStream,
    mut session: Session,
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
            Some(Ok(AggregatedMessage::Ping(bytes))) => _ = session.pong(&bytes).await,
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
