//! HTTP for adapters: keys, limits, redirects, and what a failed reply means.

use std::sync::Arc;
use std::time::Duration;

use chrono::{DateTime, Utc};
use http::header::RETRY_AFTER;
use http::{HeaderName, HeaderValue, Method};
use reqwest::Request;
use serde_json::Value;
use url::Url;

use super::allowance::{Allowance, DAY};
use crate::guard::has_public_host;
use crate::transport::{self, Reply, Transport};
use crate::{FeedError, FetchError};

const MAX_POLLED_BYTES: usize = 32 << 20;
const MAX_ON_DEMAND_BYTES: usize = 2 << 20;
const MAX_REFUSAL_BYTES: usize = 256 << 10;

#[derive(Clone)]
pub struct Web {
    transport: Arc<Transport>,
    base: Url,
    key: Option<(HeaderName, HeaderValue)>,
    timeout: Duration,
    allowance: Option<Arc<Allowance>>,
}

impl Web {
    pub fn new(base: Url, timeout: Duration) -> Self {
        Self { transport: Arc::new(Transport::configured()), base, key: None, timeout, allowance: None }
    }

    /// `None` if the key cannot be sent in a header.
    pub fn with_key(self, header: HeaderName, key: &str) -> Option<Self> {
        Some(Self { key: Some((header, secret_header(key)?)), ..self })
    }

    /// For calls that users cause: at most so many in each window, and with smaller answers.
    pub fn on_demand(self, limits: &[(u32, Duration)]) -> Self {
        Self { allowance: Some(Arc::new(Allowance::new(limits))), ..self }
    }

    pub fn base(&self) -> &Url {
        &self.base
    }

    /// `path` continues the configured address, unless the operator has already written it there.
    pub fn url(&self, path: &str, query: &[(&str, &str)]) -> Url {
        let mut url = self.base.clone();
        let root = self.base.path().trim_end_matches('/');
        url.set_path(&format!("{}{path}", root.strip_suffix(path).unwrap_or(root)));
        if !query.is_empty() {
            url.query_pairs_mut().extend_pairs(query);
        }
        url
    }

    /// An address that the provider gave.
    pub fn link(&self, link: &str) -> Result<Url, FeedError> {
        let url = self.base.join(link).ok().filter(|url| may_follow(&self.base, url));
        url.ok_or_else(|| FeedError::malformed("it links to something that is not a public web address"))
    }

    pub async fn get(&self, url: Url) -> Result<Vec<u8>, FeedError> {
        self.bytes(Request::new(Method::GET, url)).await
    }

    pub async fn get_json(&self, url: Url) -> Result<Value, FeedError> {
        self.json(Request::new(Method::GET, url)).await
    }

    pub async fn json(&self, request: Request) -> Result<Value, FeedError> {
        let body = self.bytes(request).await?;
        off_thread(move || {
            serde_json::from_str(String::from_utf8_lossy(&body).trim_start_matches('\u{feff}'))
                .map_err(|_| FeedError::malformed("it is not JSON"))
        })
        .await
    }

    /// A reply that is a success or "not modified", with its body unread.
    pub async fn open(&self, mut request: Request) -> Result<Reply, FeedError> {
        if let Some((name, key)) = self.key.as_ref().filter(|_| request.url().origin() == self.base.origin())
        {
            request.headers_mut().insert(name, key.clone());
        }
        *request.timeout_mut() = Some(self.timeout);
        let reply = transport::follow(request, |request| self.send(request)).await?;
        if reply.status().is_success() || reply.status() == 304 {
            Ok(reply)
        } else {
            Err(refusal(reply).await)
        }
    }

    async fn send(&self, request: Request) -> Result<Reply, FetchError> {
        if !may_follow(&self.base, request.url()) {
            return Err(FetchError::Forbidden("leads to something that is not a public web address"));
        }
        self.transport.send(request).await
    }

    async fn bytes(&self, request: Request) -> Result<Vec<u8>, FeedError> {
        let body = if let Some(allowance) = &self.allowance {
            allowance.spend()?;
            let reply = self.open(request).await.inspect_err(|error| allowance.heed(error))?;
            reply.body(MAX_ON_DEMAND_BYTES).await?
        } else {
            self.open(request).await?.body(MAX_POLLED_BYTES).await?
        };
        check_is_data(&body)?;
        Ok(body)
    }
}

/// Parsing megabytes would hold up the other tasks of an async thread.
pub async fn off_thread<T: Send + 'static>(
    parse: impl FnOnce() -> Result<T, FeedError> + Send + 'static,
) -> Result<T, FeedError> {
    tokio::task::spawn_blocking(parse)
        .await
        .map_err(|_| FeedError::malformed("reading it was interrupted"))?
}

pub fn secret_header(secret: &str) -> Option<HeaderValue> {
    let mut value = HeaderValue::try_from(secret).ok()?;
    value.set_sensitive(true);
    Some(value)
}

pub fn post_json(url: Url, body: &Value) -> Request {
    transport::post(url, "application/json", body.to_string().into_bytes())
}

/// The start of a body is enough.
pub fn check_is_data(body: &[u8]) -> Result<(), FeedError> {
    match body {
        [] => Err(FeedError::malformed("it is empty")),
        _ if is_html(body) => Err(FeedError::Html),
        _ => Ok(()),
    }
}

fn is_html(body: &[u8]) -> bool {
    // A protobuf message can start with a line feed and "<", but no letter follows.
    let text = body.strip_prefix("\u{feff}".as_bytes()).unwrap_or(body).trim_ascii_start();
    matches!(text, [b'<', next, ..] if next.is_ascii_alphabetic() || b"!?".contains(next))
}

/// A provider on the internet may not send us into the operator's own network.
fn may_follow(configured: &Url, url: &Url) -> bool {
    matches!(url.scheme(), "http" | "https") && (has_public_host(url) || !has_public_host(configured))
}

async fn refusal(reply: Reply) -> FeedError {
    let status = reply.status().as_u16();
    let retry_after = reply.headers().get(RETRY_AFTER).and_then(|value| retry_after(value.to_str().ok()?));
    let body = reply.body(MAX_REFUSAL_BYTES).await.unwrap_or_default();
    let text = String::from_utf8_lossy(&body).to_lowercase();
    match status {
        429 => FeedError::Quota { retry_after },
        // A firewall's challenge, which no other key would pass.
        403 if is_html(&body) => FeedError::Html,
        401 | 403 => FeedError::RefusedKey,
        // LTA's gateway and Google use these statuses for a spent quota and a wrong key.
        500 if text.contains("\"fault\"") && (text.contains("quota") || text.contains("ratelimit")) => {
            FeedError::Quota { retry_after }
        }
        400 if text.contains("api_key_invalid") => FeedError::RefusedKey,
        _ => FeedError::Status { status, retry_after },
    }
}

fn retry_after(header: &str) -> Option<Duration> {
    let until_date = || (DateTime::parse_from_rfc2822(header).ok()?.to_utc() - Utc::now()).to_std().ok();
    Some(header.trim().parse().ok().map(Duration::from_secs).or_else(until_date)?.min(DAY))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_public_provider_may_link_only_to_public_addresses() {
        let web = Web::new("https://bikes.example.org/gbfs.json".parse().unwrap(), DAY);
        assert_eq!(web.link("status.json").unwrap().as_str(), "https://bikes.example.org/status.json");
        assert!(web.link("http://cdn.example.org/status.json").is_ok());
        for link in ["http://10.0.0.1/", "http://localhost:5432", "file:///status.json"] {
            assert!(web.link(link).is_err(), "{link}");
        }
    }

    #[test]
    fn a_path_is_added_once_and_the_configured_query_is_kept() {
        for base in ["http://localhost/geo?k=1", "http://localhost/geo/?k=1", "http://localhost/geo/api/?k=1"]
        {
            let url = Web::new(base.parse().unwrap(), DAY).url("/api", &[("q", "a&b")]);
            assert_eq!(url.as_str(), "http://localhost/geo/api?k=1&q=a%26b");
        }
    }

    #[test]
    fn retry_after_is_seconds_or_a_date_and_at_most_a_day() {
        assert_eq!(retry_after("120"), Some(Duration::from_secs(120)));
        assert_eq!(retry_after("Fri, 31 Dec 9999 23:59:59 GMT"), Some(DAY));
        assert_eq!(retry_after("Thu, 01 Jan 1970 00:00:00 GMT"), None);
    }
}
