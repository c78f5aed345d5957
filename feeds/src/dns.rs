//! Name resolution for the HTTP clients.

use std::io;
use std::net::SocketAddr;
use std::net::ToSocketAddrs;

use reqwest::dns::{Addrs, Name, Resolve, Resolving};

use crate::FetchError;
use crate::guard::is_public;

/// The connection uses the very addresses that were checked here, so a name that changes its answer
/// between a check and a request gains nothing.
#[derive(Clone, Copy)]
pub(crate) struct Resolver {
    pub lookup: fn(&str) -> io::Result<Vec<SocketAddr>>,
    pub public_only: bool,
}

impl Resolver {
    pub const ANY: Self = Self { lookup: ask_the_system, public_only: false };
    pub const PUBLIC: Self = Self { lookup: ask_the_system, public_only: true };

    fn addresses(self, name: &str) -> Result<Vec<SocketAddr>, FetchError> {
        let mut addresses = (self.lookup)(name).unwrap_or_default();
        if addresses.is_empty() {
            return Err(FetchError::Unreachable("the host name could not be resolved".to_owned()));
        }
        addresses.retain(|address| !self.public_only || is_public(address.ip()));
        if addresses.is_empty() {
            return Err(FetchError::Forbidden("must resolve to a public address"));
        }
        Ok(addresses)
    }
}

impl Resolve for Resolver {
    fn resolve(&self, name: Name) -> Resolving {
        let resolver = *self;
        Box::pin(async move {
            let addresses = tokio::task::spawn_blocking(move || resolver.addresses(name.as_str())).await??;
            Ok(Box::new(addresses.into_iter()) as Addrs)
        })
    }
}

fn ask_the_system(name: &str) -> io::Result<Vec<SocketAddr>> {
    Ok((name, 0).to_socket_addrs()?.collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mixed_answer_keeps_only_its_public_addresses() {
        let lookup = |_: &str| Ok(["10.0.0.1:0", "9.9.9.9:0", "[::1]:0"].map(|a| a.parse().unwrap()).into());
        let kept = Resolver { lookup, ..Resolver::PUBLIC }.addresses("push.example.org");
        assert_eq!(kept, Ok(vec!["9.9.9.9:0".parse().unwrap()]));
        assert_eq!(Resolver { lookup, ..Resolver::ANY }.addresses("push.example.org").unwrap().len(), 3);
    }

    #[test]
    fn a_failed_lookup_is_worth_a_retry() {
        let resolver = Resolver { lookup: |_| Err(io::ErrorKind::TimedOut.into()), ..Resolver::PUBLIC };
        assert!(matches!(resolver.addresses("push.example.org"), Err(FetchError::Unreachable(_))));
    }
}
