//! What handlers take from a request: who is asking, the body, and the query.

use std::{collections::BTreeMap, marker::PhantomData, sync::Arc, time::Duration};

use actix_web::{
    FromRequest, HttpRequest,
    dev::Payload,
    http::header::{AUTHORIZATION, CONTENT_LENGTH},
    web::{self, Bytes, BytesMut},
};
use data_encoding::BASE64;
use futures_util::{StreamExt, future::LocalBoxFuture};
use serde::de::DeserializeOwned;
use tokio::time::{Instant, timeout_at};
use waymeet_domain::{Invalid, account::Client};
use waymeet_eventlog::{Position, crypto::sha256};
use waymeet_projections::world::{Person, World};

use super::{
    needs::{Need, Owner},
    origin::attempt_from,
};
use crate::{
    app::App,
    auth::Caller,
    commands::{Done, Request, Retry},
    failure::Failure,
    wire::{name_field, parse_json},
};

pub const IDEMPOTENCY_HEADER: &str = "Idempotency-Key";
pub const MIN_POSITION_HEADER: &str = "Waymeet-Min-Position";
pub const SMALL_BODY: usize = 64 * 1024;
/// An option holds its whole route.
pub const OPTION_BODY: usize = 1024 * 1024;
const MAX_IDEMPOTENCY_KEY_BYTES: usize = 255;
const BODY_STALL: Duration = Duration::from_secs(30);
const BODY_DEADLINE: Duration = Duration::from_secs(600);

fn header<'r>(request: &'r HttpRequest, name: &str) -> Result<Option<&'r str>, Invalid> {
    let value = request.headers().get(name).map(|value| value.to_str().map(str::trim));
    value.transpose().map_err(|_| Invalid::new(name, "must be ASCII text"))
}

pub fn bearer(request: &HttpRequest) -> Option<&str> {
    let (scheme, token) = header(request, AUTHORIZATION.as_str()).ok()??.split_once(' ')?;
    scheme.eq_ignore_ascii_case("bearer").then_some(token.trim())
}

/// A sign-in token, or a device's username and password. `None` if the request has neither.
pub async fn identify(app: &App, request: &HttpRequest) -> Result<Option<Caller>, Failure> {
    let Some(authorization) = header(request, AUTHORIZATION.as_str()).map_err(|_| Failure::Unauthorized)?
    else {
        return Ok(None);
    };
    let (scheme, secret) = authorization.split_once(' ').ok_or(Failure::Unauthorized)?;
    if let Some(token) = bearer(request) {
        return Caller::with_token(app, token).await.map(Some);
    }
    let decoded =
        BASE64.decode(secret.trim().as_bytes()).ok().and_then(|bytes| String::from_utf8(bytes).ok());
    let pair = decoded
        .as_deref()
        .filter(|_| scheme.eq_ignore_ascii_case("basic"))
        .and_then(|pair| pair.split_once(':'));
    let (username, password) = pair.ok_or(Failure::Unauthorized)?;
    Caller::with_device_password(app, Some(username), password).await.map(Some)
}

async fn reach_min_position(app: &App, request: &HttpRequest) -> Result<(), Failure> {
    let Some(text) = header(request, MIN_POSITION_HEADER)? else { return Ok(()) };
    let invalid = || Invalid::new(MIN_POSITION_HEADER, "must be a position that this server has given");
    let wanted: Position = text.parse().map_err(|_| invalid())?;
    if wanted > app.log.known_head() && wanted > app.log.head().await? {
        return Err(invalid().into());
    }
    Ok(app.live.reach(wanted).await?)
}

/// Refuses a body that says it is too large before reading any of it.
pub async fn read_body(request: &HttpRequest, payload: &mut Payload, limit: usize) -> Result<Bytes, Failure> {
    let too_large = || Failure::TooLarge(format!("the body may be {limit} bytes"));
    if header(request, CONTENT_LENGTH.as_str())?.and_then(|length| length.parse::<u64>().ok())
        > Some(limit as u64)
    {
        return Err(too_large());
    }
    let broken_off = || Failure::Malformed("the body did not arrive whole".into());
    let (mut body, deadline) = (BytesMut::new(), Instant::now() + BODY_DEADLINE);
    while let Some(chunk) = timeout_at(deadline.min(Instant::now() + BODY_STALL), payload.next())
        .await
        .map_err(|_| broken_off())?
    {
        body.extend_from_slice(&chunk.map_err(|_| broken_off())?);
        if body.len() > limit {
            return Err(too_large());
        }
    }
    Ok(body.freeze())
}

/// `content` is what makes this request the same as an earlier one, besides its method and path.
pub fn retry(request: &HttpRequest, content: &[u8]) -> Result<Option<Retry>, Invalid> {
    let Some(key) = header(request, IDEMPOTENCY_HEADER)? else { return Ok(None) };
    if !(1..=MAX_IDEMPOTENCY_KEY_BYTES).contains(&key.len()) {
        return Err(Invalid::new(
            IDEMPOTENCY_HEADER,
            format!("must be 1 to {MAX_IDEMPOTENCY_KEY_BYTES} characters"),
        ));
    }
    let described =
        [request.method().as_str().as_bytes(), request.path().as_bytes(), &sha256(content)].join(&b' ');
    Ok(Some(Retry { key: key.to_owned(), fingerprint: sha256(&described) }))
}

pub fn query<T: DeserializeOwned>(request: &HttpRequest) -> Result<T, Invalid> {
    let pairs = url::form_urlencoded::parse(request.query_string().as_bytes());
    serde_path_to_error::deserialize(serde_urlencoded::Deserializer::new(pairs))
        .map_err(|error| name_field(&error))
}

fn app_of(request: &HttpRequest) -> Result<Arc<App>, Failure> {
    Ok(request.app_data::<web::Data<App>>().ok_or(Failure::Internal)?.clone().into_inner())
}

/// A request from someone who is not signed in, within their address's limit.
pub struct Stranger<T> {
    pub app: Arc<App>,
    pub request: HttpRequest,
    pub client: Client,
    pub body: T,
}

impl<T: DeserializeOwned> FromRequest for Stranger<T> {
    type Error = Failure;
    type Future = LocalBoxFuture<'static, Result<Self, Failure>>;

    fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
        let (request, mut payload) = (request.clone(), payload.take());
        Box::pin(async move {
            let app = app_of(&request)?;
            let client = attempt_from(&app, &request)?;
            let body = parse_json(&read_body(&request, &mut payload, SMALL_BODY).await?)?;
            Ok(Self { app, request, client, body })
        })
    }
}

/// An authenticated request, from a caller who meets `N`.
pub struct Call<N = Owner> {
    pub app: Arc<App>,
    pub caller: Caller,
    pub request: HttpRequest,
    payload: Payload,
    need: PhantomData<N>,
}

impl<N: Need> FromRequest for Call<N> {
    type Error = Failure;
    type Future = LocalBoxFuture<'static, Result<Self, Failure>>;

    fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
        let (request, payload) = (request.clone(), payload.take());
        Box::pin(async move {
            let app = app_of(&request)?;
            // Waiting first lets a revocation at that position count, but a stranger only hears 401.
            let caught_up = reach_min_position(&app, &request).await;
            let caller = identify(&app, &request).await?.ok_or(Failure::Unauthorized)?;
            caught_up?;
            app.limits.request(caller)?;
            app.look_up(|world| N::check(&caller, world)).await?;
            Ok(Self { app, caller, request, payload, need: PhantomData })
        })
    }
}

impl<N> Call<N> {
    /// The command that this request makes, and its body.
    pub async fn with_body(&mut self, limit: usize) -> Result<(Request<'_>, Bytes), Failure> {
        let body = read_body(&self.request, &mut self.payload, limit).await?;
        Ok((Request { app: &self.app, caller: self.caller, retry: retry(&self.request, &body)? }, body))
    }

    pub async fn with_json<T: DeserializeOwned>(&mut self) -> Result<(Request<'_>, T), Failure> {
        self.with_json_up_to(SMALL_BODY).await
    }

    pub async fn with_json_up_to<T: DeserializeOwned>(
        &mut self,
        limit: usize,
    ) -> Result<(Request<'_>, T), Failure> {
        let (command, body) = self.with_body(limit).await?;
        Ok((command, parse_json(&body)?))
    }

    /// For a body with a password in it. That is left out of the fingerprint, which is no password hash.
    pub async fn with_password<T: DeserializeOwned>(&mut self) -> Result<(Request<'_>, Client, T), Failure> {
        let client = attempt_from(&self.app, &self.request)?;
        let body = read_body(&self.request, &mut self.payload, SMALL_BODY).await?;
        let mut fields: BTreeMap<String, serde_json::Value> = parse_json(&body)?;
        fields.retain(|name, _| !name.ends_with("password"));
        let retry = retry(&self.request, serde_json::json!(fields).to_string().as_bytes())?;
        Ok((Request { app: &self.app, caller: self.caller, retry }, client, parse_json(&body)?))
    }

    /// For a command that takes no body.
    pub async fn command(&mut self) -> Result<Request<'_>, Failure> {
        Ok(self.with_body(SMALL_BODY).await?.0)
    }

    pub fn view<T>(&self, show: impl FnOnce(&World, &Person) -> Result<T, Failure>) -> Result<T, Failure> {
        let world = self.app.live.world();
        show(&world, self.caller.person(&world)?)
    }

    /// Answers a write with the present state of what it touched.
    pub fn view_after<T, U>(
        &self,
        done: Done<T>,
        show: impl FnOnce(&Person, T) -> Result<U, Failure>,
    ) -> Result<Done<U>, Failure> {
        Ok(Done { position: done.position, outcome: self.view(|_, person| show(person, done.outcome))? })
    }
}
