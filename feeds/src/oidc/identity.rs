use std::ops::Deref;

use openidconnect::LocalizedClaim;
use openidconnect::core::{CoreIdTokenClaims, CoreUserInfoClaims};

use super::failure::{OidcError, rejected};

/// Who signed in. Only `issuer` and `subject` together identify a person; the rest can change.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Identity {
    pub issuer: String,
    pub subject: String,
    pub email: Option<String>,
    /// True only when the provider said so of this very address.
    pub email_verified: bool,
    pub given_name: Option<String>,
    pub family_name: Option<String>,
    pub preferred_username: Option<String>,
}

impl Identity {
    pub(super) fn from_id_token(claims: &CoreIdTokenClaims) -> Result<Self, OidcError> {
        let email = text(claims.email());
        Ok(Self {
            issuer: claims.issuer().as_str().to_owned(),
            subject: text(Some(claims.subject())).ok_or_else(|| rejected("the token has no subject"))?,
            email_verified: email.is_some() && claims.email_verified() == Some(true),
            email,
            given_name: name(claims.given_name()),
            family_name: name(claims.family_name()),
            preferred_username: text(claims.preferred_username()),
        })
    }

    pub(super) fn completed_by(self, info: &CoreUserInfoClaims) -> Self {
        let email = text(info.email());
        Self {
            email_verified: email.is_some() && info.email_verified() == Some(true),
            email,
            given_name: self.given_name.or_else(|| name(info.given_name())),
            family_name: self.family_name.or_else(|| name(info.family_name())),
            preferred_username: self.preferred_username.or_else(|| text(info.preferred_username())),
            ..self
        }
    }
}

fn text(claim: Option<&impl Deref<Target = String>>) -> Option<String> {
    claim.map(|claim| String::clone(claim)).filter(|text| !text.is_empty())
}

fn name(claim: Option<&LocalizedClaim<impl Deref<Target = String>>>) -> Option<String> {
    text(claim?.get(None))
}
