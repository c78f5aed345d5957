use std::error::Error;
use std::io;
use std::time::Duration;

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

/// Why a feed gave no data. Fit for logs and admins: it holds no key, token or URL.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum FeedError {
    #[error("{0}")]
    Unreachable(String),
    #[error("{NO_REPLY}")]
    TimedOut,
    #[error("the provider refused the key or the sign-in")]
    RefusedKey,
    /// By the provider's count or by ours.
    #[error("the provider's limit on calls has been reached")]
    Quota { retry_after: Option<Duration> },
    #[error("the provider answered with a web page instead of data; check the address")]
    Html,
    #[error("the provider answered with HTTP status {status}")]
    Status { status: u16, retry_after: Option<Duration> },
    #[error("the answer is larger than {0} bytes")]
    TooLarge(u64),
    #[error("the answer could not be used: {0}")]
    Malformed(String),
    #[error("the download could not be saved ({0})")]
    Storage(io::ErrorKind),
}

impl FeedError {
    /// How long the provider asked to be left alone.
    pub fn retry_after(&self) -> Option<Duration> {
        match self {
            Self::Quota { retry_after } | Self::Status { retry_after, .. } => *retry_after,
            _ => None,
        }
    }

    pub(crate) fn malformed(problem: &str) -> Self {
        Self::Malformed(problem.to_owned())
    }
}

impl From<FetchError> for FeedError {
    fn from(error: FetchError) -> Self {
        match error {
            FetchError::Unreachable(problem) if problem == NO_REPLY => Self::TimedOut,
            FetchError::TooLarge(limit) => Self::TooLarge(limit as u64),
            other => Self::Unreachable(other.to_string()),
        }
    }
}

pub(crate) const NO_REPLY: &str = "no reply in time";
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
