//! Web Push: delivery (RFC 8030), encryption (RFC 8291) and the server's signature (RFC 8292).

mod vapid;

use std::time::Duration;

use data_encoding::BASE64URL_NOPAD;
use http::header::{AUTHORIZATION, CONTENT_ENCODING};
use http::{HeaderValue, StatusCode};
use url::Url;
use web_push_native::Auth;
use web_push_native::p256::PublicKey;

use crate::guard::{Guard, GuardedClient};
use crate::{SendError, SetupError, transport};
use vapid::Vapid;

/// What is left of the 4,096 bytes that every push service accepts, after the encryption's overhead.
pub const MAX_PAYLOAD_BYTES: usize = 3993;
const RECORD_SIZE: u32 = 4096;
/// Some services refuse a longer life instead of shortening it.
const MAX_TTL: Duration = Duration::from_secs(28 * 24 * 3600);
/// A dozing phone may hold an ordinary message back for longer than this.
const URGENT_TTL: Duration = Duration::from_secs(3600);

/// The fields as a browser's `PushSubscription.toJSON()` gives them.
#[derive(Clone, PartialEq, Eq)]
pub struct Subscription {
    pub endpoint: String,
    pub p256dh: String,
    pub auth: String,
}

struct Recipient {
    endpoint: Url,
    key: PublicKey,
    auth: Auth,
}

pub struct WebPush {
    vapid: Vapid,
    client: GuardedClient,
}

impl WebPush {
    /// The same secret always gives the same key. `contact` is a `mailto:` or `https:` URL at which a
    /// push service can reach the operator.
    pub fn new(secret: &[u8; 32], contact: &str, guard: Guard) -> Result<Self, SetupError> {
        Ok(Self { vapid: Vapid::new(secret, contact)?, client: GuardedClient::new(guard) })
    }

    /// The browser's `applicationServerKey`, in base64url.
    pub fn public_key(&self) -> &str {
        self.vapid.public_key()
    }

    /// Names the field that is wrong, and its problem. It does not use the network.
    pub fn check(&self, subscription: &Subscription) -> Result<(), (&'static str, &'static str)> {
        self.recipient(subscription).map(drop)
    }

    /// `ttl` is how long the push service may keep the message for a browser that is offline.
    pub async fn send(
        &self,
        subscription: &Subscription,
        payload: &[u8],
        ttl: Duration,
    ) -> Result<(), SendError> {
        let recipient = self.recipient(subscription).map_err(|(field, problem)| {
            SendError::Permanent(format!("push: the subscription's {field} {problem}"))
        })?;
        let body = encrypt(payload, &recipient)?;
        let authorization = self.vapid.authorization(&recipient.endpoint)?;

        let mut request = transport::post(recipient.endpoint, "application/octet-stream", body);
        let headers = request.headers_mut();
        headers.insert(AUTHORIZATION, authorization);
        headers.insert(CONTENT_ENCODING, HeaderValue::from_static("aes128gcm"));
        headers.insert("ttl", ttl.min(MAX_TTL).as_secs().into());
        if ttl <= URGENT_TTL {
            headers.insert("urgency", HeaderValue::from_static("high"));
        }

        let status = self.client.send(request).await.map_err(|error| error.sending_to("push"))?.status();
        let problem = || format!("push: the service answered {status}");
        match status {
            _ if status.is_success() => Ok(()),
            StatusCode::NOT_FOUND | StatusCode::GONE => Err(SendError::Gone),
            _ if transport::is_worth_a_retry(status) => Err(SendError::Temporary(problem())),
            _ => Err(SendError::Permanent(problem())),
        }
    }

    fn recipient(&self, subscription: &Subscription) -> Result<Recipient, (&'static str, &'static str)> {
        let endpoint =
            self.client.guard().check(&subscription.endpoint).map_err(|problem| ("endpoint", problem))?;
        let key = decode::<65>(&subscription.p256dh)
            .and_then(|point| PublicKey::from_sec1_bytes(&point).ok())
            .ok_or(("keys.p256dh", "must be an uncompressed P-256 public key in base64url"))?;
        let auth = decode::<16>(&subscription.auth).ok_or(("keys.auth", "must be 16 bytes in base64url"))?;
        Ok(Recipient { endpoint, key, auth: auth.into() })
    }
}

fn decode<const LENGTH: usize>(text: &str) -> Option<[u8; LENGTH]> {
    BASE64URL_NOPAD.decode(text.trim_end_matches('=').as_bytes()).ok()?.try_into().ok()
}

fn encrypt(payload: &[u8], recipient: &Recipient) -> Result<Vec<u8>, SendError> {
    if payload.len() > MAX_PAYLOAD_BYTES {
        return Err(SendError::Permanent(format!("push: the payload is over {MAX_PAYLOAD_BYTES} bytes")));
    }
    let failed = || SendError::Permanent("push: the payload could not be encrypted".to_owned());
    let mut body =
        web_push_native::encrypt(payload.to_vec(), &recipient.key, &recipient.auth).map_err(|_| failed())?;
    // The library declares the record's exact size, where RFC 8291 section 4 demands a greater one.
    // The field follows the salt and is not authenticated.
    body.get_mut(16..20).ok_or_else(failed)?.copy_from_slice(&RECORD_SIZE.to_be_bytes());
    Ok(body)
}
