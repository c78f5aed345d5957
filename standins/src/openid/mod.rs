mod endpoints;
mod key;

use serde_json::Value;

use crate::loopback::Loopback;
use endpoints::Endpoints;
use key::Key;

/// An OpenID provider with one registered client.
pub struct OpenIdProvider(Loopback<Endpoints>);

impl OpenIdProvider {
    pub const CLIENT_ID: &str = "waymeet-test";
    /// It has characters that a client must encode.
    pub const CLIENT_SECRET: &str = "stand-in/secret+1";

    pub async fn start() -> Self {
        Self(Loopback::start(Endpoints::new).await)
    }

    pub fn issuer(&self) -> String {
        self.0.origin()
    }

    /// Plays the person at the provider, and returns the code and state that the browser would carry back.
    ///
    /// `claims` override the ID token's defaults (`iss`, `sub`, `aud`, `iat`, `exp`, `nonce`), and a null
    /// removes one. The members of an object under `userinfo` are told by that endpoint alone.
    pub fn approve(&self, authorization_url: &str, claims: Value) -> (String, String) {
        let query = authorization_url.strip_prefix(&format!("{}/authorize?", self.issuer()));
        let query = query.expect("a URL of this provider's authorization endpoint");
        let approval = self.0.service().approve(query, claims).expect("a valid authorization request");
        (approval.code, approval.state)
    }

    /// Who is signed in when a real browser visits the authorization endpoint. Until this is called,
    /// it is sent back with `access_denied`.
    pub fn sign_in_as(&self, claims: Value) {
        self.0.service().signed_in = Some(claims);
    }

    /// The next ID token names the published key, and is signed by another.
    pub fn sign_next_with_unknown_key(&self) {
        let mut service = self.0.service();
        service.forged_key = Some(service.key.forgery());
    }

    /// Withdraws the published key for a new one.
    pub fn rotate_key(&self) {
        self.0.service().key = Key::generate();
    }

    /// Each call fails one more request, to any endpoint.
    pub fn fail_next(&self, status: u16) {
        self.0.service().failures.push_back(status);
    }

    /// The path of every request so far.
    pub fn requests(&self) -> Vec<String> {
        self.0.service().requests.clone()
    }
}
