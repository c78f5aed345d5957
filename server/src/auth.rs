//! Making tokens and device passwords, and finding out whose they are.

use data_encoding::{BASE32_DNSSEC, BASE64URL_NOPAD};
use uuid::Uuid;
use waymeet_domain::{
    DeviceId, SessionId, Time, UserId,
    account::{Account, Client, Device, NewSession, Right, Secret, SecretHash},
    text,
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

    pub credential: Credential,
}

pub struct FreshSession {
    pub session: NewSession,
    pub token: String,
}

impl FreshSession {
    pub fn new(client: Client) -> Self {
        let token = BASE64URL_NOPAD.encode(&random::<32>());
        Self {
            session: NewSession { id: SessionId(Uuid::new_v4()), token_hash: hash_secret(&token), client },
            token,
        }
    }
}

/// Short enough for a text message.
pub fn new_link_secret() -> Secret {
    let text = BASE32_DNSSEC.encode(&random::<15>());
    Secret { hash: hash_secret(&text), text }
}

pub fn new_code() -> Secret {
    let text = format!("{:06}", u64::from_le_bytes(random()) % 1_000_000);
    Secret { hash: hash_code(&text), text }
}

/// As it is typed or pasted, with spaces or in full-width digits.
pub fn hash_code(code: &str) -> SecretHash {
    hash_secret(&text::fold(code).replace([' ', '-'], ""))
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
            let session = account
                .open_sessions(app.clock.now())
                .find(|session| session.token_hash == hash)
                .ok_or(Failure::Unauthorized)?;
            let credential = Credential::Session { id: session.id, expires_at: session.expires_at() };
            Ok::<_, Failure>(Self { user: account.id, credential })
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
        Self { user: account.id, credential }
    }

    /// The caller's state in `world`, unless the credential has been revoked since it was checked.
    pub fn person<'w>(&self, world: &'w World) -> Result<&'w Person, Failure> {
        let still_valid = |person: &&Person| match self.credential {
            Credential::Session { id, .. } => person.account.session(id).is_ok(),
            Credential::Device { id, .. } => person.account.device(id).is_ok(),
        };
        world.people.get(self.user).filter(still_valid).ok_or(Failure::Unauthorized)
    }

    /// The same, if the caller may also do this. A person's own sign-in has every right.
    pub fn person_with<'w>(&self, right: Right, world: &'w World) -> Result<&'w Person, Failure> {
        let person = self.person(world)?;
        self.device().map_or(Ok(()), |device| person.account.device(device)?.ensure_right(right))?;
        Ok(person)
    }

    pub fn session(&self) -> Result<SessionId, Failure> {
        match self.credential {
            Credential::Session { id, .. } => Ok(id),
            Credential::Device { .. } => {
                Err(Failure::Forbidden("a device cannot do this; sign in as its owner"))
            }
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
