//! Sign-in by OpenID Connect: the authorization code flow with PKCE, state and nonce.

mod discovery;
mod failure;
mod identity;
mod web;

use aws_lc_rs::constant_time::verify_slices_are_equal;
use openidconnect::core::{CoreAuthenticationFlow, CoreIdToken, CoreIdTokenClaims, CoreUserInfoClaims};
use openidconnect::{
    AuthorizationCode, ClaimsVerificationError, CsrfToken, Nonce, OAuth2TokenResponse, PkceCodeChallenge,
    PkceCodeVerifier, Scope, TokenResponse,
};
use serde::{Deserialize, Serialize};

use crate::SetupError;
use discovery::{Client, Discovery};
pub use failure::OidcError;
use failure::{rejected, unavailable};
pub use identity::Identity;
use web::Web;

/// The secrets of one attempt. Keep it sealed, and tied to the browser, between the two calls.
#[derive(Clone, Serialize, Deserialize)]
pub struct Flow {
    state: String,
    nonce: String,
    verifier: String,
}

pub struct Provider {
    web: Web,
    discovery: Discovery,
}

impl Provider {
    /// `issuer` must be exactly what the provider calls itself, a final slash included. Nothing is
    /// fetched before the first sign-in.
    pub fn new(
        issuer: &str,
        client_id: &str,
        client_secret: Option<&str>,
        redirect_url: &str,
    ) -> Result<Self, SetupError> {
        Ok(Self {
            web: Web::new(),
            discovery: Discovery::new(issuer, client_id, client_secret, redirect_url)?,
        })
    }

    /// Returns the URL to send the browser to.
    pub async fn start(&self) -> Result<(String, Flow), OidcError> {
        let client = self.discovery.client(&self.web).await?;
        let (challenge, verifier) = PkceCodeChallenge::new_random_sha256();
        let (url, state, nonce) = client
            .authorize_url(
                CoreAuthenticationFlow::AuthorizationCode,
                CsrfToken::new_random,
                Nonce::new_random,
            )
            .add_scopes(["email", "profile"].map(|scope| Scope::new(scope.to_owned())))
            .set_pkce_challenge(challenge)
            .url();
        let flow = Flow {
            state: state.into_secret(),
            nonce: nonce.secret().clone(),
            verifier: verifier.into_secret(),
        };
        Ok((url.into(), flow))
    }

    /// `code` and `state` are what the browser brought back.
    pub async fn finish(&self, flow: Flow, code: &str, state: &str) -> Result<Identity, OidcError> {
        verify_slices_are_equal(flow.state.as_bytes(), state.as_bytes())
            .map_err(|_| rejected("the state belongs to another sign-in"))?;
        let client = self.discovery.client(&self.web).await?;
        let tokens = client
            .exchange_code(AuthorizationCode::new(code.to_owned()))
            .map_err(|_| unavailable("it has no token endpoint"))?
            .set_pkce_verifier(PkceCodeVerifier::new(flow.verifier))
            .request_async(&self.web)
            .await
            .map_err(failure::of_exchange)?;
        let id_token = tokens.id_token().ok_or_else(|| rejected("the provider sent no ID token"))?;
        let claims = self.verify(&client, id_token, &Nonce::new(flow.nonce)).await?;

        let identity = Identity::from_id_token(&claims)?;
        if identity.email.is_some() {
            return Ok(identity);
        }
        let Ok(request) = client.user_info(tokens.access_token().clone(), Some(claims.subject().clone()))
        else {
            // A provider need not have a userinfo endpoint.
            return Ok(identity);
        };
        let info: CoreUserInfoClaims =
            request.request_async(&self.web).await.map_err(failure::of_userinfo)?;
        Ok(identity.completed_by(&info))
    }

    async fn verify(
        &self,
        client: &Client,
        token: &CoreIdToken,
        nonce: &Nonce,
    ) -> Result<CoreIdTokenClaims, OidcError> {
        let check = |client: &Client| token.claims(&client.id_token_verifier(), nonce).cloned();
        let claims = match check(client) {
            // The keys may have changed. Only the provider can cause this fetch, as the token came from it.
            Err(ClaimsVerificationError::SignatureVerification(_)) => {
                check(self.discovery.refresh(&self.web).await?.as_ref())
            }
            outcome => outcome,
        };
        let claims = claims.map_err(failure::of_claims)?;
        if claims.authorized_party().is_some_and(|party| party != client.client_id()) {
            return Err(rejected("the token was issued to another client"));
        }
        Ok(claims)
    }
}
