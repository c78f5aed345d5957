//! Listening sockets.

use std::{
    io::{self, ErrorKind},
    net::{SocketAddr, TcpListener, ToSocketAddrs},
    time::Duration,
};

use anyhow::{anyhow, bail};
use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
use socket2::{Domain, Socket, TcpKeepalive, Type};

use crate::config::Config;

const BACKLOG: i32 = 4_096;
/// Left to itself the kernel queues megabytes for a slow reader, where no newer position can replace them.
const SEND_BUFFER_BYTES: usize = 128 * 1024;
const IDLE_PROBE: Duration = Duration::from_secs(300);

/// `flag` is what the operator should change if it fails.
pub fn bind(address: &str, flag: &str, config: &Config) -> anyhow::Result<TcpListener> {
    let resolved = address
        .to_socket_addrs()
        .and_then(|all| all.min_by_key(SocketAddr::is_ipv6).ok_or(ErrorKind::InvalidInput.into()));
    if resolved.as_ref().is_ok_and(|address| !address.ip().is_loopback())
        && config.tls.is_none()
        && !config.allow_cleartext
    {
        bail!(
            "{flag} {address} would carry passwords and locations beyond this machine in clear text: give --tls-cert and --tls-key, or pass --allow-cleartext if a proxy does the TLS"
        );
    }
    resolved.and_then(open).map_err(|error| match error.kind() {
        ErrorKind::AddrInUse => anyhow!(
            "{address} is already in use: stop what listens there, or choose another port with {flag}"
        ),
        ErrorKind::InvalidInput => {
            anyhow!("{flag} must be HOST:PORT, such as 127.0.0.1:8080, not \"{address}\"")
        }
        _ => anyhow!("cannot listen on {address} ({error}): choose another address with {flag}"),
    })
}

/// Accepted connections inherit these options.
fn open(address: SocketAddr) -> io::Result<TcpListener> {
    let socket = Socket::new(Domain::for_address(address), Type::STREAM, None)?;
    socket.set_reuse_address(true)?;
    socket.set_tcp_nodelay(true)?;
    socket.set_send_buffer_size(SEND_BUFFER_BYTES)?;
    socket.set_tcp_keepalive(&TcpKeepalive::new().with_time(IDLE_PROBE))?;
    // Ends connections whose peer has stopped reading, which no close frame can get through to.
    #[cfg(target_os = "linux")]
    socket.set_tcp_user_timeout(Some(Duration::from_secs(60)))?;
    socket.set_nonblocking(true)?;
    socket.bind(&address.into())?;
    socket.listen(BACKLOG)?;
    Ok(socket.into())
}

/// Every connection is an open file, and the usual soft limit is only 1,024.
pub fn raise_open_file_limit() {
    let Rlimit { maximum, .. } = getrlimit(Resource::Nofile);
    // macOS reports no maximum, but refuses more than this.
    let current = maximum.or(Some(10_240));
    if let Err(error) = setrlimit(Resource::Nofile, Rlimit { current, maximum }) {
        tracing::warn!(%error, "cannot raise the limit on open files");
    }
}
