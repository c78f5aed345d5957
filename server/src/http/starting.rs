//! What answers on the port until the node can: it is alive, and not ready.

use std::{io, net::TcpListener};

use actix_web::{HttpResponse, HttpServer, dev::ServerHandle, http::KeepAlive, web};
use tokio_rustls::rustls::ServerConfig;

use super::operations::health;
use crate::failure::Failure;

pub struct Starting(ServerHandle);

impl Starting {
    /// The port stays open throughout, since the real server listens on the same socket.
    pub fn answer_on(listener: &TcpListener, tls: Option<ServerConfig>) -> io::Result<Self> {
        let not_yet = async || Err::<HttpResponse, _>(Failure::NotServing);
        let server =
            HttpServer::new(move || actix_web::App::new().service(health).default_service(web::to(not_yet)))
                .workers(1)
                .disable_signals()
                .keep_alive(KeepAlive::Disabled)
                .shutdown_timeout(1);
        let server = match tls {
            Some(tls) => server.listen_rustls_0_23(listener.try_clone()?, tls),
            None => server.listen(listener.try_clone()?),
        };
        let server = server?.run();
        let handle = server.handle();
        tokio::spawn(server);
        Ok(Self(handle))
    }

    pub async fn make_way(self) {
        self.0.pause().await;
        self.0.stop(true).await;
    }
}
