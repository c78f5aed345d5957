use chrono::TimeDelta;

use crate::{
    Claim,
    account::{Right, Role},
};

/// Input that breaks a rule. It never quotes a coordinate or a secret, so it is safe to log.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{field} {problem}")]
pub struct Invalid {
    pub field: String,
    /// Completes a sentence that starts with the field's name.
    pub problem: String,
}

impl Invalid {
    pub fn new(field: impl Into<String>, problem: impl Into<String>) -> Self {
        Self { field: field.into(), problem: problem.into() }
    }

    /// Names the object or list entry that the field belongs to.
    pub fn within(self, parent: &str) -> Self {
        Self { field: format!("{parent}.{}", self.field), ..self }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error(transparent)]
    Invalid(#[from] Invalid),
    /// Also the answer for something that exists but is not the caller's to see.
    #[error("no such {0}")]
    NotFound(&'static str),
    #[error("{}", taken_message(.0))]
    Taken(Claim),
    #[error("the limit of {limit} {what} has been reached")]
    LimitReached { what: &'static str, limit: usize },
    #[error("only the party's leader can do that")]
    NotLeader,
    #[error("only the member who dropped a pin, or the leader, can remove it")]
    NotYourMapPin,
    #[error("the party has ended")]
    PartyEnded,
    #[error("no active party has that PIN; it may have expired")]
    UnknownPin,
    #[error("the leader removed you from this party; ask for a new PIN")]
    RemovedFromParty,
    #[error("too many wrong PINs; try again later")]
    TooManyGuesses { retry_after: TimeDelta },
    #[error("that beacon is not registered to your account")]
    BeaconNotYours,
    #[error("this needs the {0} role")]
    RoleNeeded(Role),
    #[error("this device does not have the {0} right")]
    RightNeeded(Right),
    #[error("verify your email address or phone number first")]
    Unverified,
    #[error("the party's PIN has expired; its leader can renew it")]
    PinExpired,
    #[error("that link is wrong, has expired or has been used; ask for a new one")]
    BadLink,
    #[error("that was done too recently or too often; try again later")]
    TooSoon { retry_after: TimeDelta },
    #[error("sign in again first, to confirm that it is you")]
    SignInAgain,
    #[error(
        "an account here has that email address, but it is not verified both here and at the provider; sign in another way"
    )]
    CannotLink,
    #[error("it was changed elsewhere since you loaded it; load it again and repeat the edit")]
    Stale,
    #[error("only its organiser can do that")]
    NotOrganiser,
    /// What was asked is well formed, but cannot be done as things stand. The code is stable.
    #[error("{why}")]
    Conflict { code: &'static str, why: String },
}

fn taken_message(claim: &Claim) -> &'static str {
    match claim {
        Claim::Username(_) => "that username is taken",
        Claim::Email(_) => "that email address already has an account",
        Claim::Phone(_) => "that phone number already has an account",
        Claim::Identity(_) => "that sign-in already has an account",
        Claim::Beacon(_) => "that beacon is already registered",
        Claim::Pin(_) => "that PIN is in use",
    }
}

pub(crate) fn ensure_room(count: usize, limit: usize, what: &'static str) -> Result<(), Refusal> {
    if count < limit { Ok(()) } else { Err(Refusal::LimitReached { what, limit }) }
}
