use std::error::Error;
use std::io;

/// Why a message was not delivered, which says whether to send it again.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum SendError {
    #[error("{0}")]
    Temporary(String),
    #[error("{0}")]
    Permanent(String),
    #[error("the push subscription no longer exists")]
    Gone,
}

/// A setting that cannot work, with what to fix.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct SetupError(String);

impl SetupError {
    pub(crate) fn new(advice: &str) -> Self {
        Self(advice.to_owned())
    }
}

/// Why an HTTP request has no usable reply.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum FetchError {
    #[error("the address {0}")]
    Forbidden(&'static str),
    #[error("{0}")]
    Unreachable(String),
    #[error("the reply is larger than {0} bytes")]
    TooLarge(usize),
}

impl FetchError {
    pub(crate) fn sending_to(self, service: &str) -> SendError {
        let message = format!("{service}: {self}");
        match self {
            Self::Unreachable(_) => SendError::Temporary(message),
            Self::Forbidden(_) | Self::TooLarge(_) => SendError::Permanent(message),
        }
    }
}

pub(crate) const NO_CERTIFICATES: &str = "TLS could not be set up; install the system's CA certificates";

pub(crate) fn find_cause<'a, T: Error + 'static>(error: &'a (dyn Error + 'static)) -> Option<&'a T> {
    std::iter::successors(Some(error), |&error| error.source()).find_map(|error| error.downcast_ref())
}

/// Describes a network failure by its kind alone, because libraries' messages quote hosts and URLs.
pub(crate) fn network_problem(error: &(dyn Error + 'static)) -> String {
    let Some(mut cause) = find_cause::<io::Error>(error) else {
        return "the connection failed".to_owned();
    };
    while let Some(inner) = cause.get_ref().and_then(|inner| inner.downcast_ref()) {
        cause = inner;
    }
    match cause.kind() {
        // This is how rustls reports a refused certificate or handshake.
        io::ErrorKind::InvalidData => "TLS failed; check the certificate and the port".to_owned(),
        io::ErrorKind::NotFound => "the host name could not be resolved".to_owned(),
        kind => format!("the connection failed ({kind})"),
    }
}
