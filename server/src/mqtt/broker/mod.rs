//! The built-in broker.
//!
//! Devices never talk to each other: what they publish goes to the log, and what they receive comes from
//! the hub. So there is no routing, no retained message and no stored session to keep private. A
//! subscription starts with a snapshot instead.

mod codec;
mod packets;
mod session;

use std::{io, sync::Arc, time::Duration};

use tokio::{
    net::{TcpListener, TcpStream},
    time::timeout,
};
use tokio_rustls::TlsAcceptor;
use tokio_util::task::TaskTracker;

use crate::app::App;

/// Accepting fails when the process is out of files, and would fail again at once.
const ACCEPT_RETRY: Duration = Duration::from_millis(100);
const HANDSHAKE_WAIT: Duration = Duration::from_secs(10);

/// Resolves once the node is draining and every connection has closed.
pub fn serve(
    app: Arc<App>,
    listener: std::net::TcpListener,
    tls: Option<TlsAcceptor>,
) -> io::Result<impl Future<Output = ()>> {
    let listener = TcpListener::from_std(listener)?;
    Ok(async move {
        let sessions = TaskTracker::new();
        while let Some(accepted) = app.lifecycle.draining.run_until_cancelled(listener.accept()).await {
            match accepted {
                Ok((stream, _)) => _ = sessions.spawn(greet(app.clone(), stream, tls.clone())),
                Err(error) => {
                    tracing::warn!(%error, "cannot accept an MQTT connection");
                    tokio::time::sleep(ACCEPT_RETRY).await;
                }
            }
        }
        drop(listener);
        sessions.close();
        sessions.wait().await;
    })
}

async fn greet(app: Arc<App>, stream: TcpStream, tls: Option<TlsAcceptor>) {
    let Some(tls) = tls else { return session::run(app, stream).await };
    // Boxed, or every plain connection would carry the room for a TLS one.
    let secured = Box::pin(async move {
        if let Ok(Ok(stream)) = timeout(HANDSHAKE_WAIT, tls.accept(stream)).await {
            session::run(app, stream).await;
        }
    });
    secured.await;
}
