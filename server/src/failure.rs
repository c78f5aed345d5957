//! Why a request was not carried out, in the same terms for HTTP, WebSocket and MQTT.

use std::time::Duration;

use waymeet_domain::{Claim, Invalid, Refusal};
use waymeet_eventlog::AppendError;

use crate::wire::agenda::Warning;

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Refused(#[from] Refusal),
    /// It could not be parsed at all.
    #[error("{0}")]
    Malformed(String),
    #[error("{0}")]
    TooLarge(String),
    #[error("sign in first: the credentials are missing, wrong, expired or revoked")]
    Unauthorized,
    #[error("the login or the password is wrong; five wrong passwords lock password sign-in for ten minutes")]
    WrongLogin,
    #[error("too many wrong passwords; wait, or sign in with a code")]
    SignInLocked(Duration),
    #[error("the code is wrong, has expired or has been tried too often; ask for a new one")]
    WrongCode,
    #[error("the sign-in through the provider did not succeed; start again")]
    ProviderRefused,
    #[error("the sign-in provider cannot be reached; try again shortly")]
    ProviderUnavailable,
    #[error("the password is wrong, or locked for ten minutes after five wrong ones")]
    WrongPassword,
    #[error("{0}")]
    Forbidden(&'static str),
    #[error("this causes warnings, so it was not saved; send it again with confirm to save it")]
    Unconfirmed(Vec<Warning>),
    #[error("this path does not take that method")]
    MethodNotAllowed,
    #[error("this Idempotency-Key was used for a different request")]
    IdempotencyKeyReused,
    #[error("too many requests; slow down")]
    RateLimited(Duration),
    #[error("the server is too busy; try again shortly")]
    Overloaded,
    #[error("the database cannot be reached; try again shortly")]
    Unavailable,
    #[error("this node is starting or shutting down; try again shortly")]
    NotServing,
    #[error(
        "the view \"{0}\" has stopped at a record that this server cannot read; its operator must upgrade it"
    )]
    ViewStopped(String),
    /// The cause is logged, not shown.
    #[error("something went wrong in the server")]
    Internal,
}

impl Failure {
    pub fn internal(cause: impl std::fmt::Display) -> Self {
        tracing::error!(%cause, "a request failed");
        Self::Internal
    }

    /// The HTTP status, and the code that clients may rely on.
    pub fn status_and_code(&self) -> (u16, &'static str) {
        match self {
            Self::Refused(refusal) => match refusal {
                Refusal::Invalid(_) => (422, "invalid"),
                Refusal::NotFound(_) => (404, "not_found"),
                Refusal::Taken(Claim::Username(_)) => (409, "username_taken"),
                Refusal::Taken(Claim::Email(_)) => (409, "email_taken"),
                Refusal::Taken(Claim::Beacon(_)) => (409, "beacon_taken"),
                Refusal::Taken(Claim::Pin(_)) => (409, "pin_taken"),
                Refusal::Taken(Claim::Phone(_)) => (409, "phone_taken"),
                Refusal::Taken(Claim::Identity(_)) => (409, "identity_taken"),
                Refusal::RoleNeeded(_) => (403, "role_needed"),
                Refusal::RightNeeded(_) => (403, "right_needed"),
                Refusal::Unverified => (403, "unverified"),
                Refusal::PinExpired => (409, "pin_expired"),
                Refusal::BadLink => (410, "bad_link"),
                Refusal::TooSoon { .. } => (429, "too_soon"),
                Refusal::SignInAgain => (403, "sign_in_again"),
                Refusal::CannotLink => (409, "cannot_link"),
                Refusal::LimitReached { .. } => (409, "limit_reached"),
                Refusal::Stale => (409, "stale"),
                Refusal::NotOrganiser => (403, "not_organiser"),
                Refusal::Conflict { code, .. } => (409, code),
                Refusal::NotLeader => (403, "not_leader"),
                Refusal::NotYourMapPin => (403, "not_your_map_pin"),
                Refusal::PartyEnded => (409, "party_ended"),
                Refusal::UnknownPin => (404, "unknown_pin"),
                Refusal::RemovedFromParty => (403, "removed_from_party"),
                Refusal::TooManyGuesses { .. } => (429, "too_many_guesses"),
                Refusal::BeaconNotYours => (403, "beacon_not_yours"),
            },
            Self::Malformed(_) => (400, "malformed"),
            Self::TooLarge(_) => (413, "too_large"),
            Self::Unauthorized => (401, "unauthorized"),
            Self::WrongLogin => (401, "wrong_login"),
            Self::SignInLocked(_) => (429, "sign_in_locked"),
            Self::WrongCode => (401, "wrong_code"),
            Self::ProviderRefused => (401, "provider_refused"),
            Self::ProviderUnavailable => (502, "provider_unavailable"),
            Self::WrongPassword => (403, "wrong_password"),
            Self::Forbidden(_) => (403, "forbidden"),
            Self::Unconfirmed(_) => (409, "unconfirmed"),
            Self::MethodNotAllowed => (405, "method_not_allowed"),
            Self::IdempotencyKeyReused => (422, "idempotency_key_reused"),
            Self::RateLimited(_) => (429, "rate_limited"),
            Self::Overloaded => (503, "overloaded"),
            Self::Unavailable | Self::NotServing => (503, "unavailable"),
            Self::ViewStopped(_) => (503, "view_stopped"),
            Self::Internal => (500, "internal"),
        }
    }

    pub fn code(&self) -> &'static str {
        self.status_and_code().1
    }

    pub fn field(&self) -> Option<&str> {
        match self {
            Self::Refused(Refusal::Invalid(invalid)) => Some(&invalid.field),
            Self::Refused(Refusal::Taken(Claim::Username(_))) => Some("username"),
            Self::Refused(Refusal::Taken(Claim::Email(_))) => Some("email"),
            Self::Refused(Refusal::Taken(Claim::Phone(_))) => Some("phone"),
            Self::WrongCode => Some("code"),
            Self::Refused(Refusal::UnknownPin) => Some("pin"),
            Self::WrongPassword => Some("password"),
            _ => None,
        }
    }

    /// When the same request is worth sending again. `None` if it never is.
    pub fn retry_after(&self) -> Option<Duration> {
        match self {
            Self::RateLimited(wait) | Self::SignInLocked(wait) => Some(*wait),
            Self::Refused(Refusal::TooManyGuesses { retry_after } | Refusal::TooSoon { retry_after }) => {
                retry_after.to_std().ok()
            }
            Self::Overloaded | Self::Unavailable | Self::NotServing => Some(Duration::from_secs(1)),
            _ => None,
        }
    }
}

impl From<Invalid> for Failure {
    fn from(invalid: Invalid) -> Self {
        Self::Refused(invalid.into())
    }
}

impl From<waymeet_projections::Error> for Failure {
    fn from(error: waymeet_projections::Error) -> Self {
        match error {
            waymeet_projections::Error::Busy => Self::Overloaded,
            waymeet_projections::Error::Unreadable(record) => Self::ViewStopped(record.view),
            _ if error.is_transient() => Self::Unavailable,
            _ => Self::internal(error),
        }
    }
}

impl From<waymeet_eventlog::Error> for Failure {
    fn from(error: waymeet_eventlog::Error) -> Self {
        waymeet_projections::Error::from(error).into()
    }
}

impl From<AppendError> for Failure {
    fn from(error: AppendError) -> Self {
        match error {
            AppendError::Failed(cause) if !cause.is_transient() => Self::internal(cause),
            AppendError::Failed(_) | AppendError::Closed => Self::Unavailable,
            // Races that the caller lost more often than it cared to try again.
            AppendError::Overloaded
            | AppendError::Conflict
            | AppendError::Taken(_)
            | AppendError::Replayed
            | AppendError::Erased => Self::Overloaded,
        }
    }
}
