use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::{Account, AccountEvent, SecretHash};
use crate::{Decision, Refusal, SessionId, Time};

pub const MAX_SESSIONS: usize = 50;
const SESSION_LIFETIME: TimeDelta = TimeDelta::days(180);

/// How someone proved, or failed to prove, who they are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Method {
    Password,
    Code,
    OpenId,
    Reset,
}

/// Where a sign-in came from, so that its owner can recognise it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Client {
    pub address: Option<String>,
    pub agent: Option<String>,
}

/// A browser's Web Push subscription.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PushTarget {
    pub endpoint: String,
    pub p256dh: String,
    pub auth: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Session {
    pub id: SessionId,
    pub token_hash: SecretHash,
    pub started_at: Time,
    pub method: Method,
    pub client: Client,
    /// It ends with the sign-in, so a shared computer gets no more of this person's notices.
    pub push: Option<PushTarget>,
}

#[derive(Clone, Debug)]
pub struct NewSession {
    pub id: SessionId,
    pub token_hash: SecretHash,
    pub client: Client,
}

impl Session {
    pub fn expires_at(&self) -> Time {
        self.started_at + SESSION_LIFETIME
    }
}

impl Account {
    pub fn session(&self, id: SessionId) -> Result<&Session, Refusal> {
        self.sessions.iter().find(|session| session.id == id).ok_or(Refusal::NotFound("sign-in"))
    }

    pub fn open_sessions(&self, now: Time) -> impl DoubleEndedIterator<Item = &Session> {
        self.sessions.iter().filter(move |session| now < session.expires_at())
    }

    /// For someone who has proved who they are. Past [`MAX_SESSIONS`], the oldest sign-in ends.
    pub fn start_session(&self, new: &NewSession, method: Method) -> Vec<AccountEvent> {
        let surplus = (self.sessions.len() + 1).saturating_sub(MAX_SESSIONS);
        let ended = self.sessions.iter().take(surplus).map(|old| AccountEvent::SignedOut { session: old.id });
        let started = AccountEvent::SignedIn {
            session: new.id,
            token_hash: new.token_hash,
            method,
            client: new.client.clone(),
        };
        ended.chain([started]).collect()
    }

    pub fn sign_out(&self, session: SessionId) -> Decision<AccountEvent> {
        Ok(vec![AccountEvent::SignedOut { session: self.session(session)?.id }])
    }

    pub fn sign_out_all(&self, except: Option<SessionId>) -> Vec<AccountEvent> {
        let others = self.sessions.iter().filter(|session| Some(session.id) != except);
        others.map(|session| AccountEvent::SignedOut { session: session.id }).collect()
    }

    pub fn set_push(&self, session: SessionId, target: Option<PushTarget>) -> Decision<AccountEvent> {
        if self.session(session)?.push == target {
            return Ok(vec![]);
        }
        // A browser that signs in again must not get every notice twice.
        let same_browser = |old: &&Session| {
            old.id != session
                && old
                    .push
                    .as_ref()
                    .zip(target.as_ref())
                    .is_some_and(|(old, new)| old.endpoint == new.endpoint)
        };
        let moved = self
            .sessions
            .iter()
            .filter(same_browser)
            .map(|old| AccountEvent::PushSet { session: old.id, target: None });
        Ok(moved.chain([AccountEvent::PushSet { session, target: target.clone() }]).collect())
    }

    pub(super) fn apply_to_sessions(&mut self, event: &AccountEvent, at: Time) {
        match event {
            &AccountEvent::SignedIn { session: id, token_hash, method, ref client } => {
                self.sessions.push(Session {
                    id,
                    token_hash,
                    started_at: at,
                    method,
                    client: client.clone(),
                    push: None,
                });
            }
            AccountEvent::SignedOut { session } => self.sessions.retain(|held| held.id != *session),
            AccountEvent::PushSet { session, target } => {
                self.sessions
                    .iter_mut()
                    .filter(|held| held.id == *session)
                    .for_each(|held| held.push = target.clone());
            }
            _ => {}
        }
    }
}
