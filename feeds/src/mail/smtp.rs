//! One SMTP conversation for each mail.

use std::time::Duration;

use lettre::transport::smtp::Error;
use lettre::transport::smtp::authentication::DEFAULT_MECHANISMS;
use lettre::transport::smtp::client::{AsyncSmtpConnection, TlsParameters};
use lettre::transport::smtp::extension::{ClientId, Extension};
use tokio::sync::OnceCell;
use tokio::time::timeout;
use tokio_rustls::TlsConnector;

use super::letter::Letter;
use super::relay::{Relay, Security};
use super::socket;
use crate::SendError;
use crate::error::{NO_CERTIFICATES, network_problem};

/// From the name lookup to the relay's acceptance.
const TIMEOUT: Duration = Duration::from_secs(30);
const QUIT_TIMEOUT: Duration = Duration::from_secs(1);
const AUTHENTICATION_REQUIRED: u16 = 530;

pub(super) struct Smtp {
    relay: Relay,
    hello: ClientId,
    tls: OnceCell<TlsConnector>,
    starttls: OnceCell<TlsParameters>,
}

impl Smtp {
    pub fn new(relay: Relay, own_domain: &str) -> Self {
        Self {
            relay,
            hello: ClientId::Domain(own_domain.to_owned()),
            tls: OnceCell::new(),
            starttls: OnceCell::new(),
        }
    }

    pub async fn send(&self, letter: &Letter<'_>) -> Result<(), SendError> {
        let delivery = async {
            let mut connection = self.connect().await?;
            let message =
                letter.message(connection.server_info().supports_feature(Extension::EightBitMime))?;
            connection.send(message.envelope(), &message.formatted()).await.map_err(refusal)?;
            Ok(connection)
        };
        let mut connection =
            timeout(TIMEOUT, delivery).await.map_err(|_| temporary("no reply in time"))??;
        // The mail is accepted: a failed goodbye must not have it sent again.
        let _ = timeout(QUIT_TIMEOUT, connection.abort()).await;
        Ok(())
    }

    /// No failure here is the fault of one mail, so each is temporary whatever the relay calls it.
    async fn connect(&self) -> Result<AsyncSmtpConnection, SendError> {
        let Relay { host, port, security, credentials } = &self.relay;
        let failed = |step: &'static str| move |error| temporary(&format!("{step}: {}", describe(&error)));
        let tls = match security {
            Security::Tls => Some(load_once(&self.tls, socket::tls_connector).await?),
            Security::StartTls | Security::Clear => None,
        };
        let stream = socket::open(host, *port, tls)
            .await
            .map_err(|error| temporary(&format!("connecting: {}", network_problem(&error))))?;
        let mut connection = AsyncSmtpConnection::connect_with_transport(stream, &self.hello)
            .await
            .map_err(failed("greeting"))?;
        if *security == Security::StartTls {
            if !connection.can_starttls() {
                return Err(temporary("the relay does not offer STARTTLS"));
            }
            let host = host.clone();
            let tls = load_once(&self.starttls, || TlsParameters::new(host).ok()).await?;
            connection.starttls(tls, &self.hello).await.map_err(failed("STARTTLS"))?;
        }
        if let Some(credentials) = credentials {
            connection.auth(DEFAULT_MECHANISMS, credentials).await.map_err(failed("signing in"))?;
        }
        Ok(connection)
    }
}

/// Setting up TLS reads every CA certificate from disk.
async fn load_once<T: Clone + Send + 'static>(
    cell: &OnceCell<T>,
    load: impl FnOnce() -> Option<T> + Send + 'static,
) -> Result<T, SendError> {
    let load = || async { tokio::task::spawn_blocking(load).await.ok().flatten().ok_or(()) };
    cell.get_or_try_init(load).await.cloned().map_err(|()| temporary(NO_CERTIFICATES))
}

fn temporary(problem: &str) -> SendError {
    SendError::Temporary(format!("mail: {problem}"))
}

fn refusal(error: Error) -> SendError {
    let needs_sign_in = error.status().map(u16::from) == Some(AUTHENTICATION_REQUIRED);
    if error.is_client() || error.is_permanent() && !needs_sign_in {
        SendError::Permanent(format!("mail: {}", describe(&error)))
    } else {
        temporary(&describe(&error))
    }
}

/// Of a reply only the code is kept: relays quote the recipient in the rest.
fn describe(error: &Error) -> String {
    match error.status() {
        Some(code) => format!("the relay answered {code}"),
        // lettre's own words, such as that the relay lacks an extension.
        None if error.is_client() => error.to_string(),
        None if error.is_response() => "the relay's reply is not SMTP".to_owned(),
        None => network_problem(error),
    }
}
