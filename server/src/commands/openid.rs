//! Signing in through an OpenID provider.
//!
//! What must be remembered between steps is sealed and handed to the browser, so any node can take the next
//! step, and only the browser that began can finish.

use chrono::TimeDelta;
use data_encoding::BASE64URL_NOPAD;
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use uuid::Uuid;
use waymeet_domain::{
    Refusal, Time, TrackId, UserId,
    account::{AccountEvent, Client, Details, ExternalIdentity, Method, NewAccount, Via, credentials},
    text,
};
use waymeet_feeds::oidc::{Flow, Identity, OidcError, Provider};

use super::{Done, account::welcome, execute, sign_in::SignedIn};
use crate::{app::App, auth::FreshSession, failure::Failure};

const STEP_LIFETIME: TimeDelta = TimeDelta::minutes(15);

/// What the provider said of someone who has no account here yet.
#[derive(Serialize, Deserialize)]
struct Newcomer {
    identity: ExternalIdentity,
    email: Option<String>,
    email_verified: bool,
    details: Details,
}

pub enum Finished {
    SignedIn(SignedIn),
    /// They must choose a username and accept the privacy notice first.
    MustSignUp {
        ticket: String,
        email: Option<String>,
        suggested_username: Option<String>,
    },
}

fn seal(app: &App, step: &str, value: &impl Serialize) -> Result<String, Failure> {
    let plain = serde_json::to_vec(&(app.clock.now() + STEP_LIFETIME, value)).map_err(Failure::internal)?;
    Ok(BASE64URL_NOPAD.encode(&app.log.derived_key("openid").seal(step.as_bytes(), &plain)))
}

fn open<T: DeserializeOwned>(app: &App, step: &str, sealed: &str) -> Result<T, Failure> {
    let plain = BASE64URL_NOPAD
        .decode(sealed.as_bytes())
        .ok()
        .and_then(|bytes| app.log.derived_key("openid").open(step.as_bytes(), &bytes));
    let opened = plain.and_then(|plain| serde_json::from_slice::<(Time, T)>(&plain).ok());
    opened
        .filter(|(expires_at, _)| app.clock.now() < *expires_at)
        .map(|(_, value)| value)
        .ok_or(Failure::ProviderRefused)
}

fn provider<'a>(app: &'a App, name: &str) -> Result<&'a Provider, Refusal> {
    let found = app.outside.providers.iter().find(|provider| provider.name == name);
    found.map(|provider| &provider.client).ok_or(Refusal::NotFound("provider"))
}

impl From<OidcError> for Failure {
    fn from(error: OidcError) -> Self {
        tracing::warn!(%error, "a sign-in through an OpenID provider failed");
        match error {
            OidcError::Unavailable(_) => Self::ProviderUnavailable,
            OidcError::Rejected(_) => Self::ProviderRefused,
        }
    }
}

/// Gives the address to send the browser to, and the flow that it must bring back.
pub async fn start(app: &App, name: &str) -> Result<(String, String), Failure> {
    let (url, flow) = provider(app, name)?.start().await?;
    Ok((url, seal(app, "flow", &(name, flow))?))
}

pub async fn finish(
    app: &App,
    flow: &str,
    code: &str,
    state: &str,
    client: Client,
) -> Result<Done<Finished>, Failure> {
    let (name, flow): (String, Flow) = open(app, "flow", flow)?;
    let Identity { issuer, subject, email, email_verified, given_name, family_name, preferred_username } =
        provider(app, &name)?.finish(flow, code, state).await?;
    let (identity, email) =
        (ExternalIdentity { issuer, subject }, email.and_then(|email| credentials::email(&email).ok()));
    let fresh = FreshSession::new(client);
    let done = execute(app, None, |draft| {
        let people = &draft.world.people;
        let same_address = email.as_ref().and_then(|email| people.holding(Via::Mail.claim(email)));
        let user = match (people.holding(identity.claim()), same_address) {
            (Some(linked), _) => linked.account.id,
            (None, Some(holder)) => draft
                .decide(holder.account.id, |account, _| account.link(&identity, email_verified))
                .map(|()| holder.account.id)?,
            (None, None) => return Ok(None),
        };
        draft.decide(user, |account, _| Ok(account.start_session(&fresh.session, Method::OpenId)))?;
        Ok(Some(SignedIn { user, token: fresh.token.clone() }))
    });
    let Done { position, outcome } = done.await?;
    if let Some(signed_in) = outcome {
        return Ok(Done { position, outcome: Finished::SignedIn(signed_in) });
    }
    let candidates = preferred_username.iter().chain(&email).filter_map(|name| name.split('@').next());
    let suggested_username = candidates.filter_map(|name| credentials::username(name).ok()).next();
    // A name that does not fit our rules is no reason to turn someone away.
    let fitting = |name: Option<String>| text::label("name", &name?).ok();
    let details = Details { first_name: fitting(given_name), last_name: fitting(family_name), address: None };
    let ticket = seal(app, "ticket", &Newcomer { identity, email: email.clone(), email_verified, details })?;
    Ok(Done { position, outcome: Finished::MustSignUp { ticket, email, suggested_username } })
}

/// The address in `new` is used only if the provider gave none.
pub async fn sign_up(
    app: &App,
    ticket: &str,
    new: NewAccount,
    client: Client,
) -> Result<Done<SignedIn>, Failure> {
    let Newcomer { identity, email, email_verified, details } = open(app, "ticket", ticket)?;
    let verified =
        (email.is_some() && email_verified).then_some(AccountEvent::ContactVerified { via: Via::Mail });
    let (user, fresh) = (UserId(Uuid::new_v4()), FreshSession::new(client));
    let mut events = NewAccount { email: email.or(new.email), details, ..new }.sign_up(
        user,
        TrackId(Uuid::new_v4()),
        None,
    )?;
    events.extend([AccountEvent::IdentityLinked { identity }].into_iter().chain(verified));
    execute(app, None, |draft| {
        draft.write_account(user, events.clone());
        welcome(draft, user, &fresh, Method::OpenId)
    })
    .await
}
