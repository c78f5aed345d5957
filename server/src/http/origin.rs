//! Where a request really comes from.

use std::net::{IpAddr, Ipv4Addr, SocketAddr};

use actix_web::{HttpRequest, http::header};
use ipnet::IpNet;
use url::Url;
use waymeet_domain::account::Client;

use crate::{app::App, failure::Failure};

const MAX_AGENT_CHARS: usize = 200;

fn is_in(networks: &[IpNet], address: IpAddr) -> bool {
    networks.iter().any(|network| network.contains(&address))
}

/// Walks back through `X-Forwarded-For` as long as the hop that said so is trusted. Anything further
/// left is the client's own word. `None` if a trusted proxy wrote something that is no address.
fn behind_proxies<'a>(
    peer: IpAddr,
    mut hops: impl DoubleEndedIterator<Item = &'a str>,
    trusted: &[IpNet],
) -> Option<IpAddr> {
    let mut address = peer.to_canonical();
    while is_in(trusted, address)
        && let Some(hop) = hops.next_back().map(str::trim)
    {
        address = hop
            .parse()
            .or_else(|_| hop.parse::<SocketAddr>().map(|with_port| with_port.ip()))
            .ok()?
            .to_canonical();
    }
    Some(address)
}

pub fn client_address(app: &App, request: &HttpRequest) -> Option<IpAddr> {
    let lines: Vec<_> = request
        .headers()
        .get_all(header::X_FORWARDED_FOR)
        .map(|line| line.to_str().unwrap_or_default())
        .collect();
    behind_proxies(
        request.peer_addr()?.ip(),
        lines.iter().flat_map(|line| line.split(',')),
        &app.config.trusted_proxies,
    )
}

/// Whom a limit is counted against.
pub fn limited_address(app: &App, request: &HttpRequest) -> IpAddr {
    client_address(app, request)
        .or(request.peer_addr().map(|peer| peer.ip()))
        .unwrap_or(Ipv4Addr::UNSPECIFIED.into())
}

/// For a request that tries a secret or sends a message: counts it against its address's limit.
pub fn attempt_from(app: &App, request: &HttpRequest) -> Result<Client, Failure> {
    let address = client_address(app, request);
    app.limits.sign_in(limited_address(app, request))?;
    let agent = request.headers().get(header::USER_AGENT).and_then(|agent| agent.to_str().ok());
    Ok(Client {
        address: address.map(|address| address.to_string()),
        agent: agent.map(|agent| agent.chars().take(MAX_AGENT_CHARS).collect()),
    })
}

pub fn may_read_metrics(app: &App, request: &HttpRequest) -> bool {
    // A proxy on this machine makes the whole world look like loopback, whether it is trusted or not.
    let relayed = ["x-forwarded-for", "forwarded", "x-real-ip"]
        .into_iter()
        .any(|name| request.headers().contains_key(name));
    let allowed =
        |address: IpAddr| (address.is_loopback() && !relayed) || is_in(&app.config.metrics_readers, address);
    client_address(app, request).is_some_and(allowed)
}

/// A browser says which site's page is opening the socket. Other programs say nothing.
pub fn may_open_socket(app: &App, request: &HttpRequest) -> bool {
    let text = |name| request.headers().get(name).map(|value| value.to_str().unwrap_or_default());
    let listed = app.config.public_url.iter().chain(&app.config.socket_origins);
    text(header::ORIGIN).is_none_or(|origin| is_own_origin(origin, text(header::HOST), listed))
}

fn is_own_origin<'a>(origin: &str, host: Option<&str>, mut listed: impl Iterator<Item = &'a Url>) -> bool {
    let Ok(origin) = Url::parse(origin) else { return false };
    let own = host.and_then(|host| Url::parse(&format!("{}://{host}", origin.scheme())).ok());
    own.is_some_and(|own| own.origin() == origin.origin())
        || listed.any(|url| url.origin() == origin.origin())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_hops_that_a_trusted_proxy_reported_are_believed() {
        let trusted = ["192.0.2.0/24".parse().unwrap()];
        let client = |peer: &str, hops: &[&str]| {
            behind_proxies(peer.parse().unwrap(), hops.iter().copied(), &trusted)
                .map(|address| address.to_string())
        };
        assert_eq!(client("203.0.113.9", &["127.0.0.1"]).unwrap(), "203.0.113.9");
        assert_eq!(
            client("::ffff:192.0.2.1", &["127.0.0.1", " 203.0.113.9:4711", "192.0.2.2"]).unwrap(),
            "203.0.113.9"
        );
        assert_eq!(client("192.0.2.1", &[]).unwrap(), "192.0.2.1");
        assert_eq!(client("192.0.2.1", &["127.0.0.1", "unknown"]), None);
    }

    #[test]
    fn a_socket_may_be_opened_by_our_own_pages_and_listed_ones() {
        let listed = ["https://board.example.org/page".parse().unwrap()];
        let allowed = |origin| is_own_origin(origin, Some("Meet.example.org:443"), listed.iter());
        assert!(allowed("https://meet.example.org") && allowed("https://board.example.org"));
        for other in [
            "https://meet.example.org.evil.example",
            "https://meet.example.org:8443",
            "http://board.example.org",
            "null",
            "",
        ] {
            assert!(!allowed(other), "{other}");
        }
    }
}
