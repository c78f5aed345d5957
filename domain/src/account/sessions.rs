use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::{Account, AccountEvent, SecretHash};
use crate::{SessionId, Time};

pub const MAX_SESSIONS: usize = 50;
const SESSION_LIFETIME: TimeDelta = TimeDelta::days(180);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Session {
    pub id: SessionId,
    pub token_hash: SecretHash,
    pub started_at: Time,
}

impl Session {
    pub(super) fn new(id: SessionId, token_hash: SecretHash, started_at: Time) -> Self {
        Self { id, token_hash, started_at }
    }

    pub fn expires_at(&self) -> Time {
        self.started_at + SESSION_LIFETIME
    }
}

impl Account {
    /// Past [`MAX_SESSIONS`], the oldest sign-in ends.
    pub fn sign_in(&self, session: SessionId, token_hash: SecretHash) -> Vec<AccountEvent> {
        let surplus = (self.sessions.len() + 1).saturating_sub(MAX_SESSIONS);
        let ended = self.sessions.iter().take(surplus).map(|old| AccountEvent::SignedOut { session: old.id });
        ended.chain([AccountEvent::SignedIn { session, token_hash }]).collect()
    }

    pub fn sign_out(&self, session: SessionId) -> Vec<AccountEvent> {
        let open = self.sessions.iter().filter(|held| held.id == session);
        open.map(|_| AccountEvent::SignedOut { session }).collect()
    }

    pub fn session_with_token(&self, token_hash: &SecretHash, now: Time) -> Option<&Session> {
        self.sessions.iter().find(|session| session.token_hash == *token_hash && now < session.expires_at())
    }
}
