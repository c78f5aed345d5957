//! Keeps addresses that users supply from steering the server at its own network.

mod client;
mod ranges;

use url::{Host, Origin, Url};

pub use crate::transport::Reply;
pub use client::{GuardedClient, Page};
pub use http::HeaderMap;
pub use ranges::is_public;
pub use reqwest::{Method, Request};

const MAX_URL_BYTES: usize = 2048;

/// Top-level domains that are reserved for local networks, or used there by custom.
const LOCAL_DOMAINS: [&str; 10] =
    ["arpa", "corp", "home", "internal", "intranet", "lan", "local", "localdomain", "localhost", "svc"];

#[derive(Debug, Clone)]
pub struct Guard {
    trusted: Vec<Origin>,
}

impl Guard {
    /// A URL with the scheme, host and port of one of `trusted_origins` passes as it is.
    pub fn new(trusted_origins: &[Url]) -> Self {
        Self { trusted: trusted_origins.iter().map(Url::origin).collect() }
    }

    /// The error completes a sentence that starts with the field's name.
    ///
    /// A name is not resolved here, so fetch the URL with a [`GuardedClient`].
    pub fn check(&self, url: &str) -> Result<Url, &'static str> {
        let url = Url::parse(url).map_err(|_| "must be a URL")?;
        if url.as_str().len() > MAX_URL_BYTES {
            return Err("must be at most 2,048 characters long");
        }
        if self.trusts(&url) {
            return Ok(url);
        }
        if url.scheme() != "https" {
            return Err("must start with https://");
        }
        if !url.username().is_empty() || url.password().is_some() {
            return Err("must not contain a user name or password");
        }
        if has_public_host(&url) { Ok(url) } else { Err("must be on the public internet") }
    }

    fn trusts(&self, url: &Url) -> bool {
        // A blob: URL has the origin of the URL inside it.
        matches!(url.scheme(), "http" | "https") && self.trusted.contains(&url.origin())
    }
}

/// Judged by its spelling alone.
pub(crate) fn has_public_host(url: &Url) -> bool {
    match url.host() {
        Some(Host::Domain(name)) => is_public_name(name),
        Some(Host::Ipv4(ip)) => is_public(ip.into()),
        Some(Host::Ipv6(ip)) => is_public(ip.into()),
        None => false,
    }
}

/// A name without a dot would be completed with the machine's own search domains.
fn is_public_name(name: &str) -> bool {
    name.trim_matches('.').rsplit_once('.').is_some_and(|(_, top)| !LOCAL_DOMAINS.contains(&top))
}
