//! Signing up and in, and the secrets that guard an account.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;
use waymeet_domain::{
    SessionId,
    account::{self, Details, NewAccount, RESEND_AFTER},
};

use super::{account::Language, nullable};
use crate::commands;

#[derive(Deserialize, ToSchema)]
pub struct SignUp {
    username: String,
    /// This or `phone` is required.
    email: Option<String>,
    /// With its country code.
    phone: Option<String>,
    /// 8 to 512 characters, with upper case, lower case, a digit and a symbol.
    pub password: String,
    first_name: Option<String>,
    last_name: Option<String>,
    address: Option<String>,
    /// By default, from `Accept-Language`.
    language: Option<Language>,
    /// Records that the person accepted the privacy notice.
    privacy_consent: Option<bool>,
}

impl SignUp {
    pub fn into_account_and_password(self, usual_language: waymeet_domain::Language) -> (NewAccount, String) {
        let Self {
            username,
            email,
            phone,
            password,
            first_name,
            last_name,
            address,
            language,
            privacy_consent,
        } = self;
        let (details, language) =
            (Details { first_name, last_name, address }, language.map_or(usual_language, Into::into));
        (NewAccount { username, email, phone, details, language, consents: privacy_consent }, password)
    }
}

#[derive(Deserialize, ToSchema)]
pub struct SignIn {
    /// Username, email address or phone number.
    pub login: String,
    pub password: String,
}

#[derive(Serialize, ToSchema)]
pub struct SignedIn {
    user_id: Uuid,
    token: String,
}

impl From<commands::sign_in::SignedIn> for SignedIn {
    fn from(signed_in: commands::sign_in::SignedIn) -> Self {
        Self { user_id: signed_in.user.0, token: signed_in.token }
    }
}

#[derive(Deserialize, ToSchema)]
pub struct Login {
    pub login: String,
}

#[derive(Serialize, ToSchema)]
pub struct Requested {
    /// Asking again sooner sends nothing.
    resend_after_s: i64,
}

impl Requested {
    pub const NOW: Self = Self { resend_after_s: RESEND_AFTER.num_seconds() };
}

#[derive(Deserialize, ToSchema)]
pub struct CodeSignIn {
    pub login: String,
    pub code: String,
}

#[derive(Deserialize, ToSchema)]
pub struct Link {
    /// What follows the `#` in the link.
    pub token: String,
}

#[derive(Deserialize, ToSchema)]
pub struct PasswordReset {
    pub token: String,
    pub password: String,
}

#[derive(Deserialize, ToSchema)]
pub struct OpenIdStart {
    pub provider: String,
}

#[derive(Serialize, ToSchema)]
pub struct OpenIdRedirect {
    pub authorization_url: String,
    /// Keep it in this browser, and bring it to the next step within 15 minutes.
    pub flow: String,
}

#[derive(Deserialize, ToSchema)]
pub struct OpenIdReturn {
    pub flow: String,
    pub code: String,
    pub state: String,
}

/// One of the two is set.
#[derive(Serialize, ToSchema)]
pub struct OpenIdOutcome {
    #[schema(required)]
    signed_in: Option<SignedIn>,
    #[schema(required)]
    sign_up: Option<OpenIdTicket>,
}

#[derive(Serialize, ToSchema)]
pub struct OpenIdTicket {
    ticket: String,
    #[schema(required)]
    email: Option<String>,
    #[schema(required)]
    suggested_username: Option<String>,
}

impl From<commands::openid::Finished> for OpenIdOutcome {
    fn from(finished: commands::openid::Finished) -> Self {
        match finished {
            commands::openid::Finished::SignedIn(signed_in) => {
                Self { signed_in: Some(signed_in.into()), sign_up: None }
            }
            commands::openid::Finished::MustSignUp { ticket, email, suggested_username } => {
                Self { signed_in: None, sign_up: Some(OpenIdTicket { ticket, email, suggested_username }) }
            }
        }
    }
}

#[derive(Deserialize, ToSchema)]
pub struct OpenIdSignUp {
    pub ticket: String,
    pub username: String,
    pub privacy_consent: bool,
    pub language: Option<Language>,
    /// Used only if the provider gave none.
    pub email: Option<String>,
}

#[derive(Deserialize, ToSchema)]
pub struct PasswordProof {
    /// An account without one needs a sign-in less than ten minutes old instead.
    pub password: Option<String>,
}

#[derive(Deserialize, ToSchema)]
pub struct PasswordChange {
    /// The present one, if there is one.
    pub password: Option<String>,
    pub new_password: String,
}

#[derive(Deserialize, ToSchema)]
pub struct ContactPatch {
    /// The present password, if there is one.
    pub password: Option<String>,
    #[serde(default, deserialize_with = "nullable")]
    pub email: Option<Option<String>>,
    #[serde(default, deserialize_with = "nullable")]
    pub phone: Option<Option<String>>,
}

mirror! {
    #[serde(rename_all = "snake_case")]
    Via: account::Via { Mail, Sms }
}

#[derive(Deserialize, ToSchema)]
pub struct Verification {
    pub via: Via,
}

mirror! {
    #[serde(rename_all = "snake_case")]
    SignInMethod: account::Method { Password, Code, OpenId, Reset }
}

#[derive(Serialize, ToSchema)]
pub struct Session {
    pub id: Uuid,
    /// Whether it is the one that asks.
    current: bool,
    method: SignInMethod,
    #[schema(required)]
    address: Option<String>,
    #[schema(required)]
    agent: Option<String>,
    started_at: DateTime<Utc>,
    expires_at: DateTime<Utc>,
    /// Whether its browser gets Web Push.
    push: bool,
}

impl Session {
    pub fn new(session: &account::Session, asking: SessionId) -> Self {
        Self {
            id: session.id.0,
            current: session.id == asking,
            method: session.method.into(),
            address: session.client.address.clone(),
            agent: session.client.agent.clone(),
            started_at: session.started_at,
            expires_at: session.expires_at(),
            push: session.push.is_some(),
        }
    }
}
