//! Links and codes that show that someone receives what is sent to an address.

use std::collections::BTreeMap;

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::{Account, AccountEvent, Contact, Method, SecretHash, Via};
use crate::{
    Decision, Refusal, Time,
    notice::{Content, Message},
    ration::LastDay,
};

pub const RESEND_AFTER: TimeDelta = TimeDelta::minutes(1);
/// For each purpose. With [`CODE_TRIES`] it bounds guessing, and it bounds what an address can be sent.
const PER_DAY: usize = 10;
const CODE_TRIES: u8 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Purpose {
    VerifyEmail,
    VerifyPhone,
    SignIn,
    ResetPassword,
}

impl Purpose {
    pub fn verifying(via: Via) -> Self {
        match via {
            Via::Mail => Self::VerifyEmail,
            Via::Sms => Self::VerifyPhone,
        }
    }

    fn verifies(self) -> bool {
        matches!(self, Self::VerifyEmail | Self::VerifyPhone)
    }

    fn lifetime(self) -> TimeDelta {
        match self {
            Self::VerifyEmail | Self::VerifyPhone => TimeDelta::hours(24),
            Self::SignIn => TimeDelta::minutes(10),
            Self::ResetPassword => TimeDelta::hours(1),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Secret {
    pub text: String,
    pub hash: SecretHash,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Challenge {
    purpose: Purpose,
    via: Via,
    secret_hash: SecretHash,
    issued_at: Time,
    wrong_tries: u8,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Challenges {
    /// The latest of each purpose, until it is used.
    open: Vec<Challenge>,
    issued: BTreeMap<Purpose, LastDay>,
}

impl Challenges {
    pub fn apply(&mut self, event: &AccountEvent, at: Time) {
        match *event {
            AccountEvent::ChallengeIssued { purpose, via, secret_hash } => {
                self.open.retain(|old| old.purpose != purpose);
                self.open.push(Challenge { purpose, via, secret_hash, issued_at: at, wrong_tries: 0 });
                self.issued.entry(purpose).or_default().add(at);
            }
            AccountEvent::ChallengeMet { purpose } => self.open.retain(|old| old.purpose != purpose),
            AccountEvent::SignInFailed { method: Method::Code, .. } => {
                self.open
                    .iter_mut()
                    .filter(|open| open.purpose == Purpose::SignIn)
                    .for_each(|code| code.wrong_tries += 1);
                self.open.retain(|open| open.wrong_tries < CODE_TRIES);
            }
            // What went to an old address, or was asked for under an old password, no longer opens anything.
            AccountEvent::ContactSet { via, .. } => self.open.retain(|old| old.via != via),
            AccountEvent::Reclaimed { via } => self.open.retain(|old| old.via == via),
            AccountEvent::ContactVerified { via } => {
                self.open.retain(|old| old.via == via || old.purpose.verifies())
            }
            AccountEvent::PasswordSet { .. } => {
                self.open.retain(|old| old.purpose.verifies());
            }
            _ => {}
        }
    }

    fn next_allowed(&self, purpose: Purpose, now: Time) -> Option<Time> {
        let issued = self.issued.get(&purpose)?;
        // An address whose link is void has been changed, and someone who mends a typing error should not wait.
        let is_new_address = purpose.verifies() && self.open.iter().all(|open| open.purpose != purpose);
        let resend_at =
            issued.latest().map(|latest| latest + RESEND_AFTER).filter(|at| now < *at && !is_new_address);
        issued.full_until(PER_DAY, now).or(resend_at)
    }
}

impl Account {
    /// Sends a link or a code, which replaces any earlier one for the same purpose.
    pub fn challenge(
        &self,
        purpose: Purpose,
        via: Via,
        secret: &Secret,
        now: Time,
    ) -> Decision<AccountEvent> {
        // Beside a verified address, an unverified one may be a typing error, and must not be a way in.
        let usable = |contact: &&Contact| purpose.verifies() || contact.verified || !self.is_verified();
        let contact = self.contact(via).filter(usable).ok_or(Refusal::NotFound("address"))?;
        if let Some(allowed) = self.challenges.next_allowed(purpose, now) {
            return Err(Refusal::TooSoon { retry_after: allowed - now });
        }
        let content = Content::Challenge { purpose, secret: secret.text.clone() };
        let message =
            Message { to: via.to(&contact.address), content, useful_until: now + purpose.lifetime() };
        Ok(vec![
            AccountEvent::ChallengeIssued { purpose, via, secret_hash: secret.hash },
            AccountEvent::MessageQueued { message },
        ])
    }

    /// The hashes by which a link finds this account. A code is too short to find one by.
    pub fn link_hashes(&self) -> impl Iterator<Item = SecretHash> {
        self.challenges
            .open
            .iter()
            .filter(|open| open.purpose != Purpose::SignIn)
            .map(|open| open.secret_hash)
    }

    fn open_challenge(&self, purpose: Purpose, now: Time) -> Option<&Challenge> {
        self.challenges
            .open
            .iter()
            .find(|open| open.purpose == purpose && now < open.issued_at + purpose.lifetime())
    }

    pub(super) fn awaits_code(&self, now: Time) -> bool {
        self.open_challenge(Purpose::SignIn, now).is_some()
    }

    /// Uses the link or code up. That also verifies the address that it went to.
    pub(super) fn meet(&self, purpose: Purpose, hash: SecretHash, now: Time) -> Decision<AccountEvent> {
        let via = self
            .open_challenge(purpose, now)
            .filter(|open| open.secret_hash == hash)
            .ok_or(Refusal::BadLink)?
            .via;
        let verified = (!self.has_verified(via)).then_some(AccountEvent::ContactVerified { via });
        let reclaimed = (!purpose.verifies() && !self.is_verified()).then(|| self.reclaim(via));
        Ok([AccountEvent::ChallengeMet { purpose }]
            .into_iter()
            .chain(verified)
            .chain(reclaimed.into_iter().flatten())
            .collect())
    }

    /// Until now nobody had shown that the address was theirs. If someone else registered it first, nothing
    /// that they set up may go on following its true owner, who is about to be signed in.
    fn reclaim(&self, via: Via) -> Vec<AccountEvent> {
        let devices = self.devices.iter().map(|device| AccountEvent::DeviceRevoked { device: device.id });
        [AccountEvent::Reclaimed { via }].into_iter().chain(devices).chain(self.sign_out_all(None)).collect()
    }

    pub fn verify_address(&self, hash: SecretHash, now: Time) -> Decision<AccountEvent> {
        self.meet(Purpose::VerifyEmail, hash, now).or_else(|_| self.meet(Purpose::VerifyPhone, hash, now))
    }
}
