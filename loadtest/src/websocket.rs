//! One way to open a WebSocket, so that every system gets the same client.

use std::net::{Ipv4Addr, SocketAddr};

use anyhow::{Context, Result};
use tokio::net::{TcpSocket, TcpStream};
use tokio_tungstenite::{
    MaybeTlsStream, WebSocketStream, client_async_with_config, connect_async_with_config,
    tungstenite::{http::Uri, protocol::WebSocketConfig},
};

/// The library's default of 128 KiB is far too much for ten thousand sockets.
const READ_BUFFER_BYTES: usize = 2_048;

pub type WebSocket = WebSocketStream<MaybeTlsStream<TcpStream>>;

pub async fn open(url: &str, source: Option<Ipv4Addr>) -> Result<WebSocket> {
    let config = Some(WebSocketConfig::default().read_buffer_size(READ_BUFFER_BYTES));
    let opened = match source {
        None => connect_async_with_config(url, config, true).await,
        Some(source) => {
            client_async_with_config(url, MaybeTlsStream::Plain(dial(url, source).await?), config).await
        }
    };
    Ok(opened.with_context(|| format!("could not open {url}"))?.0)
}

async fn dial(url: &str, source: Ipv4Addr) -> Result<TcpStream> {
    let target = url.parse::<Uri>()?.authority().and_then(|it| it.as_str().parse::<SocketAddr>().ok());
    let target = target
        .filter(|it| it.ip().is_loopback())
        .context("--first-person needs URLs like http://127.0.0.1:8080")?;
    let socket = TcpSocket::new_v4()?;
    socket.set_nodelay(true)?;
    socket.bind((source, 0).into()).with_context(|| format!("could not connect from {source}"))?;
    Ok(socket.connect(target).await?)
}
