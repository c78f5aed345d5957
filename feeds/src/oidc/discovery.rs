//! The provider's endpoints and keys, remembered for a while.

use std::sync::Arc;
use std::time::{Duration, Instant};

use openidconnect::core::{CoreClient, CoreClientAuthMethod, CoreProviderMetadata};
use openidconnect::{
    AuthType, ClientId, ClientSecret, EndpointMaybeSet, EndpointNotSet, EndpointSet, IssuerUrl, RedirectUrl,
};
use parking_lot::Mutex;

use super::failure::{self, OidcError, unavailable};
use super::web::Web;
use crate::SetupError;
use crate::transport::is_confidential;

/// Also how long a key that the provider withdrew may still be believed.
const REMEMBER_FOR: Duration = Duration::from_secs(3600);

pub(super) type Client = CoreClient<
    EndpointSet,
    EndpointNotSet,
    EndpointNotSet,
    EndpointNotSet,
    EndpointMaybeSet,
    EndpointMaybeSet,
>;

pub(super) struct Discovery {
    issuer: IssuerUrl,
    client_id: ClientId,
    client_secret: Option<ClientSecret>,
    redirect_url: RedirectUrl,
    latest: Mutex<Option<(Instant, Arc<Client>)>>,
}

impl Discovery {
    pub fn new(
        issuer: &str,
        client_id: &str,
        client_secret: Option<&str>,
        redirect_url: &str,
    ) -> Result<Self, SetupError> {
        let issuer = IssuerUrl::new(issuer.to_owned())
            .ok()
            .filter(|issuer| is_confidential(issuer.url()) && !issuer.contains(['?', '#']))
            .ok_or_else(|| {
                SetupError::new("the OpenID issuer must be an https URL (or http on loopback) with no query")
            })?;
        let redirect_url = RedirectUrl::new(redirect_url.to_owned())
            .ok()
            .filter(|redirect| matches!(redirect.url().scheme(), "http" | "https"))
            .ok_or_else(|| SetupError::new("the OpenID redirect URL must be an http or https URL"))?;
        if client_id.is_empty() {
            return Err(SetupError::new("the OpenID client ID must not be empty"));
        }
        Ok(Self {
            issuer,
            client_id: ClientId::new(client_id.to_owned()),
            client_secret: client_secret.map(|secret| ClientSecret::new(secret.to_owned())),
            redirect_url,
            latest: Mutex::new(None),
        })
    }

    pub async fn client(&self, web: &Web) -> Result<Arc<Client>, OidcError> {
        let latest = self.latest.lock().clone();
        match latest {
            Some((fetched, client)) if fetched.elapsed() < REMEMBER_FOR => Ok(client),
            _ => self.refresh(web).await,
        }
    }

    pub async fn refresh(&self, web: &Web) -> Result<Arc<Client>, OidcError> {
        let metadata = CoreProviderMetadata::discover_async(self.issuer.clone(), web)
            .await
            .map_err(failure::of_discovery)?;
        // The browser goes here, so `Web` never sees this endpoint.
        if !is_confidential(metadata.authorization_endpoint().url()) {
            return Err(unavailable("its authorization endpoint is not https"));
        }
        let auth_type = auth_type(&metadata);
        let client =
            CoreClient::from_provider_metadata(metadata, self.client_id.clone(), self.client_secret.clone())
                .set_redirect_uri(self.redirect_url.clone())
                .set_auth_type(auth_type);
        let client = Arc::new(client);
        *self.latest.lock() = Some((Instant::now(), client.clone()));
        Ok(client)
    }
}

/// Basic is the standard's default, but some providers take the secret only in the form.
fn auth_type(metadata: &CoreProviderMetadata) -> AuthType {
    match metadata.token_endpoint_auth_methods_supported() {
        Some(methods) if !methods.contains(&CoreClientAuthMethod::ClientSecretBasic) => AuthType::RequestBody,
        _ => AuthType::BasicAuth,
    }
}
