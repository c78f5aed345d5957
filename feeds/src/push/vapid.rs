//! The signature by which a push service knows that a message is from the server that was subscribed to.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

use aws_lc_rs::hmac;
use data_encoding::BASE64URL_NOPAD;
use http::HeaderValue;
use serde_json::json;
use url::Url;
use web_push_native::p256::ecdsa::signature::Signer;
use web_push_native::p256::ecdsa::{Signature, SigningKey};

use crate::{SendError, SetupError};

/// Half of the 24 hours allowed, so that either clock may be wrong.
const TOKEN_LIFE: Duration = Duration::from_secs(12 * 3600);

pub(super) struct Vapid {
    key: SigningKey,
    public_key: String,
    contact: String,
}

impl Vapid {
    pub fn new(secret: &[u8; 32], contact: &str) -> Result<Self, SetupError> {
        let reachable =
            |url: Url| url.scheme() == "https" || url.scheme() == "mailto" && url.path().contains('@');
        if contact.contains(char::is_whitespace) || !Url::parse(contact).is_ok_and(reachable) {
            return Err(SetupError::new("the push contact must be a mailto: address or an https: URL"));
        }
        // Not every 32 bytes are a P-256 key. Changing this derivation would end every subscription.
        let seed = hmac::Key::new(hmac::HMAC_SHA256, secret);
        let key = (0..=u8::MAX)
            .find_map(|attempt| SigningKey::from_slice(hmac::sign(&seed, &[attempt]).as_ref()).ok())
            .ok_or_else(|| SetupError::new("the push secret gives no key; choose another"))?;
        let public_key = BASE64URL_NOPAD.encode(key.verifying_key().to_encoded_point(false).as_bytes());
        Ok(Self { key, public_key, contact: contact.to_owned() })
    }

    pub fn public_key(&self) -> &str {
        &self.public_key
    }

    pub fn authorization(&self, endpoint: &Url) -> Result<HeaderValue, SendError> {
        let failed = || SendError::Temporary("push: the request could not be signed".to_owned());
        let expiry = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default() + TOKEN_LIFE;
        let header = json!({"typ": "JWT", "alg": "ES256"});
        let audience = endpoint.origin().ascii_serialization();
        let claims = json!({"aud": audience, "exp": expiry.as_secs(), "sub": self.contact});
        let signed =
            [header, claims].map(|part| BASE64URL_NOPAD.encode(part.to_string().as_bytes())).join(".");
        let signature: Signature = self.key.try_sign(signed.as_bytes()).map_err(|_| failed())?;
        let signature = BASE64URL_NOPAD.encode(&signature.to_bytes());
        format!("vapid t={signed}.{signature}, k={}", self.public_key).try_into().map_err(|_| failed())
    }
}
