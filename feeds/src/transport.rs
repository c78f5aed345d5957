//! The HTTP client under every other client: built on first use, bounded, and deaf to redirects.

use std::time::{Duration, Instant};

use http::{HeaderMap, HeaderValue, Method, StatusCode};
use reqwest::{Client, Request, redirect};
use tokio::sync::OnceCell;
use url::{Host, Url};

use crate::FetchError;
use crate::dns::Resolver;
use crate::error::{NO_CERTIFICATES, NO_REPLY, find_cause, network_problem};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);
/// From the name lookup to the last byte of the body.
const TIMEOUT: Duration = Duration::from_secs(15);
const MAX_REDIRECTS: usize = 5;

pub(crate) struct Transport {
    resolver: Resolver,
    may_use_proxy: bool,
    secure: OnceCell<Client>,
    /// Kept apart so that plain HTTP works on a machine with no CA certificates.
    plain: OnceCell<Client>,
}

impl Transport {
    /// For a service that the operator chose. HTTPS honours the usual proxy variables.
    pub fn configured() -> Self {
        Self { may_use_proxy: true, ..Self::direct(Resolver::ANY) }
    }

    pub fn direct(resolver: Resolver) -> Self {
        Self { resolver, may_use_proxy: false, secure: OnceCell::new(), plain: OnceCell::new() }
    }

    pub async fn send(&self, request: Request) -> Result<Reply, FetchError> {
        let secure = request.url().scheme() == "https";
        let client = if secure { &self.secure } else { &self.plain };
        let client = client.get_or_try_init(|| self.build(secure)).await?;
        client.execute(request).await.map(Reply).map_err(explain)
    }

    async fn build(&self, secure: bool) -> Result<Client, FetchError> {
        let mut builder = Client::builder()
            .user_agent(concat!("Waymeet/", env!("CARGO_PKG_VERSION")))
            .dns_resolver(self.resolver)
            .redirect(redirect::Policy::none())
            .connect_timeout(CONNECT_TIMEOUT)
            .timeout(TIMEOUT);
        if !(secure && self.may_use_proxy) {
            builder = builder.no_proxy();
        }
        if !secure {
            builder = builder.tls_certs_only([]);
        }
        // Building reads every CA certificate from disk.
        let built = tokio::task::spawn_blocking(|| builder.build().ok()).await;
        built.ok().flatten().ok_or_else(|| FetchError::Unreachable(NO_CERTIFICATES.to_owned()))
    }
}

/// A response whose body has not been read yet.
pub struct Reply(reqwest::Response);

impl Reply {
    pub fn status(&self) -> StatusCode {
        self.0.status()
    }

    pub fn headers(&self) -> &HeaderMap {
        self.0.headers()
    }

    pub(crate) async fn chunk(&mut self) -> Result<Option<impl AsRef<[u8]> + use<>>, FetchError> {
        self.0.chunk().await.map_err(explain)
    }

    fn redirect(&self) -> Option<Url> {
        let location = self.headers().get(http::header::LOCATION)?;
        let moved = matches!(self.status().as_u16(), 301 | 302 | 303 | 307 | 308);
        self.0.url().join(str::from_utf8(location.as_bytes()).ok()?).ok().filter(|_| moved)
    }

    /// Reads the body, giving up as soon as it passes `limit` bytes.
    pub async fn body(mut self, limit: usize) -> Result<Vec<u8>, FetchError> {
        let mut body = Vec::new();
        while let Some(chunk) = self.0.chunk().await.map_err(explain)? {
            if chunk.len() > limit - body.len() {
                return Err(FetchError::TooLarge(limit));
            }
            body.extend_from_slice(&chunk);
        }
        Ok(body)
    }
}

/// Sends a request and, if it is a GET, follows its redirects within its one time-out.
///
/// `send` must vet each address. Headers marked as sensitive go to the first origin only.
pub(crate) async fn follow<Sent: Future<Output = Result<Reply, FetchError>>>(
    mut request: Request,
    send: impl Fn(Request) -> Sent,
) -> Result<Reply, FetchError> {
    let (started, timeout) = (Instant::now(), request.timeout().copied().unwrap_or(TIMEOUT));
    for _ in 0..=MAX_REDIRECTS {
        let repeat = request.try_clone().filter(|request| request.method() == Method::GET);
        let reply = send(request).await?;
        let Some((repeat, url)) = repeat.zip(reply.redirect()) else { return Ok(reply) };
        let same_origin = url.origin() == repeat.url().origin();
        let kept = repeat.headers().iter().filter(|(_, value)| same_origin || !value.is_sensitive());
        request = Request::new(Method::GET, url);
        request.headers_mut().extend(kept.map(|(name, value)| (name.clone(), value.clone())));
        *request.timeout_mut() = Some(timeout.saturating_sub(started.elapsed()));
    }
    Err(FetchError::Forbidden("redirects too many times"))
}

fn explain(error: reqwest::Error) -> FetchError {
    match find_cause::<FetchError>(&error) {
        Some(from_resolver) => from_resolver.clone(),
        None if error.is_timeout() => FetchError::Unreachable(NO_REPLY.to_owned()),
        None => FetchError::Unreachable(network_problem(&error)),
    }
}

pub(crate) fn post(url: Url, content_type: &'static str, body: Vec<u8>) -> Request {
    let mut request = Request::new(Method::POST, url);
    request.headers_mut().insert(http::header::CONTENT_TYPE, HeaderValue::from_static(content_type));
    *request.body_mut() = Some(body.into());
    request
}

pub(crate) fn is_worth_a_retry(status: StatusCode) -> bool {
    status.is_server_error() || matches!(status, StatusCode::REQUEST_TIMEOUT | StatusCode::TOO_MANY_REQUESTS)
}

/// Whether a secret sent to this URL is hidden from the network.
pub(crate) fn is_confidential(url: &Url) -> bool {
    url.scheme() == "https" || url.scheme() == "http" && url.host().is_some_and(|host| is_loopback(&host))
}

pub(crate) fn is_loopback(host: &Host<impl AsRef<str>>) -> bool {
    match host {
        Host::Domain(name) => name.as_ref() == "localhost",
        Host::Ipv4(ip) => ip.is_loopback(),
        Host::Ipv6(ip) => ip.is_loopback(),
    }
}
