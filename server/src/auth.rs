//! Making tokens and device passwords, and finding out whose they are.

use data_encoding::{BASE32_DNSSEC, BASE64URL_NOPAD};
use waymeet_domain::{
    DeviceId, SessionId, Time, TrackId, UserId,
    account::{Account, Device, SecretHash},
    tracking::DeviceNumber,
};
use waymeet_eventlog::crypto::{random, sha256};
use waymeet_projections::world::{Person, World};

use crate::{app::App, failure::Failure};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Credential {
    Session { id: SessionId, expires_at: Time },
    Device { id: DeviceId, number: DeviceNumber },
}

/// Who is asking, and how they proved it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Caller {
    pub user: UserId,
    pub track: TrackId,
    pub credential: Credential,
}

pub fn new_token() -> String {
    BASE64URL_NOPAD.encode(&random::<32>())
}

/// Lower-case letters and digits, because these are typed on phones and appear in topics.
pub fn new_device_login() -> (String, String) {
    (format!("d{}", BASE32_DNSSEC.encode(&random::<8>())), BASE32_DNSSEC.encode(&random::<15>()))
}

pub fn hash_secret(secret: &str) -> SecretHash {
    SecretHash(sha256(secret.as_bytes()))
}

impl Caller {
    pub async fn with_token(app: &App, token: &str) -> Result<Self, Failure> {
        let hash = hash_secret(token);
        app.look_up(|world| {
            let account = &world.people.with_secret(hash).ok_or(Failure::Unauthorized)?.account;
            let session = account.session_with_token(&hash, app.clock.now()).ok_or(Failure::Unauthorized)?;
            let credential = Credential::Session { id: session.id, expires_at: session.expires_at() };
            Ok::<_, Failure>(Self { user: account.id, track: account.track, credential })
        })
        .await
    }

    /// The password alone identifies a device, which is all that Traccar Client can send.
    pub async fn with_device_password(
        app: &App,
        username: Option<&str>,
        password: &str,
    ) -> Result<Self, Failure> {
        let hash = hash_secret(password);
        let is_it = |device: &&Device| {
            device.password_hash == hash && username.is_none_or(|name| name == device.username)
        };
        app.look_up(|world| {
            let account = &world.people.with_secret(hash).ok_or(Failure::Unauthorized)?.account;
            account
                .devices
                .iter()
                .find(is_it)
                .map(|device| Self::of_device(account, device))
                .ok_or(Failure::Unauthorized)
        })
        .await
    }

    pub fn of_device(account: &Account, device: &Device) -> Self {
        let credential = Credential::Device { id: device.id, number: device.number };
        Self { user: account.id, track: account.track, credential }
    }

    /// The caller's state in `world`, unless the credential has been revoked since it was checked.
    pub fn person<'w>(&self, world: &'w World) -> Result<&'w Person, Failure> {
        let still_valid = |person: &&Person| match self.credential {
            Credential::Session { id, .. } => person.account.sessions.iter().any(|session| session.id == id),
            Credential::Device { id, .. } => person.account.device(id).is_ok(),
        };
        world.people.get(self.user).filter(still_valid).ok_or(Failure::Unauthorized)
    }

    pub fn session(&self) -> Option<SessionId> {
        match self.credential {
            Credential::Session { id, .. } => Some(id),
            Credential::Device { .. } => None,
        }
    }

    pub fn device(&self) -> Option<DeviceId> {
        match self.credential {
            Credential::Device { id, .. } => Some(id),
            Credential::Session { .. } => None,
        }
    }

    pub fn device_number(&self) -> DeviceNumber {
        match self.credential {
            Credential::Device { number, .. } => number,
            Credential::Session { .. } => DeviceNumber::SIGNED_IN,
        }
    }

    pub fn has_expired(&self, now: Time) -> bool {
        matches!(self.credential, Credential::Session { expires_at, .. } if now >= expires_at)
    }
}
