//! Proving who one is: by password, by code, by a reset link, or through another provider.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::{Account, AccountEvent, AccountEvent::*, Client, Lockout, Method, Purpose, SecretHash, Via};
use crate::{Claim, Decision, Refusal, SessionId, Time, notice::Notice, refusal::ensure_room};

const MAX_IDENTITIES: usize = 10;
/// How long a sign-in stands in for the password of someone who has none.
const FRESH_SIGN_IN: TimeDelta = TimeDelta::minutes(10);

/// Someone's account at an OpenID provider.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ExternalIdentity {
    pub issuer: String,
    pub subject: String,
}

impl ExternalIdentity {
    pub fn claim(&self) -> Claim {
        Claim::Identity(format!("{} {}", self.issuer, self.subject))
    }
}

/// A failed attempt leaves events too, which must be recorded before it is answered.
#[derive(Clone, Debug, PartialEq)]
pub struct Attempt {
    pub succeeded: bool,
    pub events: Vec<AccountEvent>,
}

impl Attempt {
    fn failed(events: Vec<AccountEvent>) -> Self {
        Self { succeeded: false, events }
    }
}

impl Account {
    /// `matched` is the hash that the password was found to match, if any. It may have been replaced since.
    ///
    /// During a lock the right password fails just as a wrong one does, so guessing learns nothing.
    pub fn try_password(&self, matched: Option<&str>, client: &Client, now: Time) -> Attempt {
        if self.lockout.locked_until(now).is_some() {
            return Attempt::failed(vec![]);
        }
        if matched.is_some() && matched == self.password_hash.as_deref() {
            return Attempt { succeeded: true, events: vec![] };
        }
        let mut events = vec![SignInFailed { method: Method::Password, client: client.clone() }];
        if let Some(until) = self.lockout.after_failure(now).locked_until(now) {
            events.push(SignInLocked { until });
            events.extend(self.notify(&Notice::SignInLocked { until }, now));
        }
        Attempt::failed(events)
    }

    /// It works during a password lock, so nobody can keep the owner out by guessing.
    pub fn try_code(&self, hash: SecretHash, client: &Client, now: Time) -> Attempt {
        match self.meet(Purpose::SignIn, hash, now) {
            Ok(events) => Attempt { succeeded: true, events },
            Err(_) if self.awaits_code(now) => {
                Attempt::failed(vec![SignInFailed { method: Method::Code, client: client.clone() }])
            }
            Err(_) => Attempt::failed(vec![]),
        }
    }

    /// What someone without a password needs for the changes that others confirm with theirs.
    pub fn ensure_fresh_sign_in(&self, session: SessionId, now: Time) -> Result<(), Refusal> {
        if now - self.session(session)?.started_at < FRESH_SIGN_IN {
            Ok(())
        } else {
            Err(Refusal::SignInAgain)
        }
    }

    /// Every other sign-in ends.
    pub fn change_password(&self, password_hash: &str, session: SessionId, now: Time) -> Vec<AccountEvent> {
        let set = PasswordSet { password_hash: password_hash.to_owned(), by_reset: false };
        [vec![set], self.notify(&Notice::PasswordChanged, now), self.sign_out_all(Some(session))].concat()
    }

    pub fn use_reset_link(&self, link: SecretHash, now: Time) -> Decision<AccountEvent> {
        self.meet(Purpose::ResetPassword, link, now)
    }

    /// For someone who has just used a reset link. Every sign-in ends.
    pub fn reset_password(&self, password_hash: &str, now: Time) -> Vec<AccountEvent> {
        let set = PasswordSet { password_hash: password_hash.to_owned(), by_reset: true };
        [vec![set], self.notify(&Notice::PasswordChanged, now), self.sign_out_all(None)].concat()
    }

    /// For an identity whose email address is this account's. Both ends must have verified it, or whoever
    /// registered the address first, at either end, would get the other's account.
    pub fn link(&self, identity: &ExternalIdentity, verified_by_provider: bool) -> Decision<AccountEvent> {
        if !(verified_by_provider && self.has_verified(Via::Mail)) {
            return Err(Refusal::CannotLink);
        }
        ensure_room(self.identities.len(), MAX_IDENTITIES, "linked sign-ins")?;
        Ok(vec![IdentityLinked { identity: identity.clone() }])
    }

    pub(super) fn apply_to_sign_in(&mut self, event: &AccountEvent, at: Time) {
        match event {
            SignInFailed { method: Method::Password, .. } => self.lockout = self.lockout.after_failure(at),
            SignedIn { method: Method::Password, .. } => self.lockout = Lockout::default(),
            PasswordSet { password_hash, .. } => {
                (self.password_hash, self.lockout) = (Some(password_hash.clone()), Lockout::default())
            }
            Reclaimed { via } => {
                (self.password_hash, self.identities) = (None, Vec::new());
                match via {
                    Via::Mail => self.phone = None,
                    Via::Sms => self.email = None,
                }
            }
            IdentityLinked { identity } => self.identities.push(identity.clone()),
            _ => {}
        }
    }
}
