use std::time::Duration;

use http::{HeaderMap, Method, StatusCode};
use reqwest::Request;

use super::{Guard, Reply};
use crate::FetchError;
use crate::dns::Resolver;
use crate::transport::{self, Transport};

/// An HTTP client that connects only to public addresses and trusted origins.
///
/// Only [`Self::get`] follows redirects. It uses no proxy, since a proxy would resolve names out of its sight.
pub struct GuardedClient {
    guard: Guard,
    public: Transport,
    trusted: Transport,
}

/// The last reply to a GET, whatever its status.
#[derive(Debug)]
pub struct Page {
    pub status: StatusCode,
    pub headers: HeaderMap,
    pub body: Vec<u8>,
}

impl GuardedClient {
    pub fn new(guard: Guard) -> Self {
        Self { guard, public: Transport::direct(Resolver::PUBLIC), trusted: Transport::direct(Resolver::ANY) }
    }

    pub fn guard(&self) -> &Guard {
        &self.guard
    }

    /// Follows up to five redirects, each checked by the guard. `timeout` is for all of it.
    pub async fn get(
        &self,
        url: &str,
        headers: HeaderMap,
        max_bytes: usize,
        timeout: Duration,
    ) -> Result<Page, FetchError> {
        let mut request = Request::new(Method::GET, self.guard.check(url).map_err(FetchError::Forbidden)?);
        *request.headers_mut() = headers;
        *request.timeout_mut() = Some(timeout);
        let reply = transport::follow(request, |request| self.send(request)).await?;
        Ok(Page {
            status: reply.status(),
            headers: reply.headers().clone(),
            body: reply.body(max_bytes).await?,
        })
    }

    pub async fn send(&self, request: Request) -> Result<Reply, FetchError> {
        // A literal address never reaches the resolver, and a stored URL may have lost its trust.
        let url = self.guard.check(request.url().as_str()).map_err(FetchError::Forbidden)?;
        let transport = if self.guard.trusts(&url) { &self.trusted } else { &self.public };
        transport.send(request).await
    }
}

#[cfg(test)]
mod tests {
    use std::io::ErrorKind;
    use std::net::{Ipv4Addr, TcpListener};

    use super::*;

    #[tokio::test]
    async fn a_public_name_that_resolves_to_loopback_is_never_dialled() {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        listener.set_nonblocking(true).unwrap();
        let url = format!("https://push.example.org:{}/", listener.local_addr().unwrap().port());
        let rebound = Resolver { lookup: |_| Ok(vec![(Ipv4Addr::LOCALHOST, 0).into()]), ..Resolver::PUBLIC };
        let client =
            GuardedClient { public: Transport::direct(rebound), ..GuardedClient::new(Guard::new(&[])) };

        let outcome = client.send(Request::new(Method::GET, url.parse().unwrap())).await;

        assert_eq!(outcome.err(), Some(FetchError::Forbidden("must resolve to a public address")));
        assert_eq!(listener.accept().unwrap_err().kind(), ErrorKind::WouldBlock);
    }
}
