//! What an SMTP URL means.

use lettre::transport::smtp::authentication::Credentials;
use percent_encoding::percent_decode_str;
use url::{Host, Url};

use crate::SetupError;
use crate::transport::is_loopback;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Security {
    Tls,
    StartTls,
    Clear,
}

pub(super) struct Relay {
    pub host: String,
    pub port: u16,
    pub security: Security,
    pub credentials: Option<Credentials>,
}

impl Relay {
    pub fn parse(url: &str) -> Result<Self, SetupError> {
        let malformed = || {
            SetupError::new(
                "the SMTP URL must look like smtp://user:password@host:port or smtps://…, \
                 with any of / ? # @ in the user and password percent-encoded",
            )
        };
        let url = Url::parse(url).map_err(|_| malformed())?;
        // A path or fragment is most likely the end of a password that was not encoded.
        if !matches!(url.path(), "" | "/") || url.fragment().is_some() {
            return Err(malformed());
        }
        // The URL parser leaves the host of an unfamiliar scheme as text.
        let host = url.host_str().and_then(|host| Host::parse(host).ok()).ok_or_else(malformed)?;
        let (security, usual_port) = match (url.scheme(), url.query()) {
            ("smtps", None) => (Security::Tls, 465),
            ("smtp", None) if is_loopback(&host) => (Security::Clear, 25),
            ("smtp", Some("tls=none")) => (Security::Clear, 25),
            ("smtp", None | Some("tls=required")) => (Security::StartTls, 587),
            ("smtp" | "smtps", Some(_)) => {
                return Err(SetupError::new(
                    "the SMTP URL's only options are ?tls=none and ?tls=required, on smtp://",
                ));
            }
            _ => return Err(malformed()),
        };
        let decode = |text| percent_decode_str(text).decode_utf8().map(String::from).map_err(|_| malformed());
        let credentials = match (url.username(), url.password()) {
            ("", None) => None,
            ("", Some(_)) | (_, None) => {
                return Err(SetupError::new("the SMTP URL must have both a user and a password, or neither"));
            }
            (user, Some(password)) => Some(Credentials::new(decode(user)?, decode(password)?)),
        };
        let host = match host {
            Host::Ipv6(without_brackets) => without_brackets.to_string(),
            host => host.to_string(),
        };
        Ok(Self { host, port: url.port().unwrap_or(usual_port), security, credentials })
    }
}

#[cfg(test)]
mod tests {
    use super::Security::*;
    use super::*;

    #[test]
    fn clear_text_is_only_for_loopback_or_on_request() {
        for (url, host, port, security) in [
            ("smtps://mail.example.org", "mail.example.org", 465, Tls),
            ("smtp://mail.example.org", "mail.example.org", 587, StartTls),
            ("smtp://10.0.0.1:25/", "10.0.0.1", 25, StartTls),
            ("smtp://localhost.example.org", "localhost.example.org", 587, StartTls),
            ("smtp://mail.example.org?tls=none", "mail.example.org", 25, Clear),
            ("smtp://LocalHost", "localhost", 25, Clear),
            ("smtp://127.0.0.1:1025", "127.0.0.1", 1025, Clear),
            ("smtp://[::1]:1025", "::1", 1025, Clear),
            ("smtp://127.0.0.1?tls=required", "127.0.0.1", 587, StartTls),
        ] {
            let relay = Relay::parse(url).unwrap();
            assert_eq!((relay.host.as_str(), relay.port, relay.security), (host, port, security), "{url}");
        }
    }
}
