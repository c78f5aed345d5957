//! Rewords the library's errors, which quote tokens, claims and the provider's replies.

use openidconnect::core::CoreErrorResponseType as Code;
use openidconnect::{
    ClaimsVerificationError, DiscoveryError, RequestTokenError, StandardErrorResponse, UserInfoError,
};

use crate::FetchError;

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum OidcError {
    /// The provider is down or wrongly set up, through no fault of the person signing in.
    #[error("the OpenID provider is unavailable: {0}")]
    Unavailable(String),
    /// This attempt proves nothing about who is signing in.
    #[error("the OpenID sign-in was rejected: {0}")]
    Rejected(String),
}

pub(super) fn unavailable(problem: impl Into<String>) -> OidcError {
    OidcError::Unavailable(problem.into())
}

pub(super) fn rejected(problem: &str) -> OidcError {
    OidcError::Rejected(problem.to_owned())
}

pub(super) fn of_discovery(error: DiscoveryError<FetchError>) -> OidcError {
    match error {
        DiscoveryError::Request(error) => unavailable(format!("discovery: {error}")),
        DiscoveryError::Response(status, ..) if !status.is_success() => {
            unavailable(format!("discovery: answered {status}"))
        }
        DiscoveryError::Validation(_) => unavailable(
            "discovery: it names another issuer; the two must match exactly, even in a final slash",
        ),
        _ => unavailable("discovery: the reply is malformed"),
    }
}

pub(super) fn of_exchange(error: RequestTokenError<FetchError, StandardErrorResponse<Code>>) -> OidcError {
    match error {
        RequestTokenError::ServerResponse(response) => match response.error() {
            Code::InvalidClient | Code::UnauthorizedClient => {
                unavailable("it refuses our client ID or secret")
            }
            _ => rejected("the provider refused the code"),
        },
        RequestTokenError::Request(error) => unavailable(format!("token endpoint: {error}")),
        RequestTokenError::Parse(..) | RequestTokenError::Other(_) => {
            unavailable("token endpoint: the reply is malformed")
        }
    }
}

pub(super) fn of_userinfo(error: UserInfoError<FetchError>) -> OidcError {
    match error {
        UserInfoError::ClaimsVerification(error) => of_claims(error),
        UserInfoError::Request(error) => unavailable(format!("userinfo: {error}")),
        UserInfoError::Response(status, ..) if !status.is_success() => {
            unavailable(format!("userinfo: answered {status}"))
        }
        _ => unavailable("userinfo: the reply is malformed"),
    }
}

pub(super) fn of_claims(error: ClaimsVerificationError) -> OidcError {
    rejected(match error {
        ClaimsVerificationError::Expired(_) => "the token has expired",
        ClaimsVerificationError::InvalidAudience(_) => "the token is for another audience",
        ClaimsVerificationError::InvalidIssuer(_) => "the token is from another issuer",
        ClaimsVerificationError::InvalidNonce(_) => "the token's nonce belongs to another sign-in",
        ClaimsVerificationError::InvalidSubject(_) => "userinfo describes another subject",
        ClaimsVerificationError::SignatureVerification(_) => "the token's signature is not the provider's",
        _ => "the token is of an unsupported kind",
    })
}
