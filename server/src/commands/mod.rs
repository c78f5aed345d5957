//! Carrying out commands: read the live view, let the domain decide, append, and try again after a race.

pub mod account;
mod bus;
pub mod calendar;
mod draft;
mod guests;
pub mod journey;
mod keys;
pub mod openid;
pub mod party;
pub mod sign_in;
pub mod tracking;
pub mod vehicles;
mod writes;

use std::time::{Duration, Instant};

use serde::{Serialize, de::DeserializeOwned};
use uuid::Uuid;
use waymeet_domain::{
    Claim, Decision, Refusal, Time, UserId,
    account::{Account, AccountEvent, Role},
};
use waymeet_eventlog::{AppendError, NewReceipt, Position, Receipt};

pub use self::{draft::Draft, keys::Written};
use crate::{app::App, auth::Caller, failure::Failure};

/// How long a command keeps losing races before it is refused as retryable.
const PATIENCE: Duration = Duration::from_secs(10);

/// An idempotency key, and what the request under it looked like.
#[derive(Clone, Debug)]
pub struct Retry {
    pub key: String,
    pub fingerprint: [u8; 32],
}

/// A command from a signed-in person or their device.
pub struct Request<'a> {
    pub app: &'a App,
    pub caller: Caller,
    pub retry: Option<Retry>,
}

pub struct Done<T> {
    pub position: Position,
    pub outcome: T,
}

impl<T> Done<T> {
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Done<U> {
        Done { position: self.position, outcome: change(self.outcome) }
    }
}

/// Where a command's outcome is kept for a retry: under this id, encrypted for this person.
pub struct Once {
    id: String,
    fingerprint: [u8; 32],
    owner: UserId,
}

impl Retry {
    /// Keys of different scopes never meet.
    fn within(&self, scope: impl std::fmt::Display, owner: UserId) -> Once {
        Once { id: format!("{scope} {}", self.key), fingerprint: self.fingerprint, owner }
    }
}

impl Once {
    async fn earlier(&self, app: &App) -> Result<Option<Receipt>, Failure> {
        match app.log.receipt(&self.id, &self.fingerprint).await? {
            Some(receipt) if !receipt.same_request => Err(Failure::IdempotencyKeyReused),
            receipt => Ok(receipt),
        }
    }

    async fn earlier_outcome<T: DeserializeOwned>(&self, app: &App) -> Result<Option<Done<T>>, Failure> {
        let Some(receipt) = self.earlier(app).await? else { return Ok(None) };
        let outcome = serde_json::from_slice(&receipt.outcome).map_err(|_| Failure::IdempotencyKeyReused)?;
        Ok(Some(Done { position: receipt.committed.position, outcome }))
    }

    fn receipt(&self, key: waymeet_eventlog::Key, outcome: Vec<u8>) -> NewReceipt {
        NewReceipt { id: self.id.clone(), fingerprint: self.fingerprint, key, outcome }
    }
}

impl Request<'_> {
    fn once(&self) -> Option<Once> {
        self.retry.as_ref().map(|retry| retry.within(self.caller.user, self.caller.user))
    }

    pub async fn execute<T: Serialize + DeserializeOwned>(
        &self,
        decide: impl Fn(&mut Draft<'_>) -> Result<T, Failure>,
    ) -> Result<Done<T>, Failure> {
        let _place = self.app.limits.command()?;
        execute(self.app, self.once(), |draft| {
            self.caller.person(draft.world)?;
            decide(draft)
        })
        .await
    }

    /// The role is checked at each try, against what every node has acknowledged.
    pub async fn as_manager<T: Serialize + DeserializeOwned>(
        &self,
        decide: impl Fn(&mut Draft<'_>) -> Result<T, Failure>,
    ) -> Result<Done<T>, Failure> {
        self.execute(|draft| {
            draft.account(self.caller.user)?.ensure_role(Role::Manager)?;
            decide(draft)
        })
        .await
    }

    /// A manager's command on a public ledger.
    pub async fn manage<L: Written>(
        &self,
        owner: Uuid,
        decide: impl Fn(&L, Time) -> Decision<L::Event>,
    ) -> Result<Done<()>, Failure> {
        self.manage_giving(owner, (), decide).await
    }

    /// The same, for one that makes something: a retry is given the first try's `id`.
    pub async fn manage_giving<L: Written, Id: Copy + Serialize + DeserializeOwned>(
        &self,
        owner: Uuid,
        id: Id,
        decide: impl Fn(&L, Time) -> Decision<L::Event>,
    ) -> Result<Done<Id>, Failure> {
        self.as_manager(|draft| Ok(draft.change(owner, &decide).map(|()| id)?)).await
    }

    /// A command on one of the caller's own ledgers.
    pub async fn change<L: Written>(
        &self,
        decide: impl Fn(&L, Time) -> Decision<L::Event>,
    ) -> Result<Done<()>, Failure> {
        self.execute(|draft| Ok(draft.change(self.caller.user, &decide)?)).await
    }
}

/// A command from the server itself.
pub async fn act(
    app: &App,
    decide: impl Fn(&mut Draft<'_>) -> Result<(), Failure>,
) -> Result<Done<()>, Failure> {
    execute(app, None, decide).await
}

/// A command on one account, from the server itself or from someone who holds one of its links.
pub async fn change_account(
    app: &App,
    user: UserId,
    decide: impl Fn(&Account, Time) -> Decision<AccountEvent>,
) -> Result<Done<()>, Failure> {
    execute(app, None, |draft| Ok(draft.decide(user, &decide)?)).await
}

/// `decide` may run several times. When this returns, the live view shows what it did.
async fn execute<T: Serialize + DeserializeOwned>(
    app: &App,
    once: Option<Once>,
    decide: impl Fn(&mut Draft<'_>) -> Result<T, Failure>,
) -> Result<Done<T>, Failure> {
    let started = Instant::now();
    let done = loop {
        app.live.sync().await?;
        let (seen, decided) = {
            let world = app.live.world();
            let mut draft = Draft::new(&world, app.clock.now());
            let decided = decide(&mut draft);
            (world.position(), draft.ensure_views_run().and(decided).map(|outcome| (outcome, draft.finish())))
        };
        // Looked up after deciding: if the first try has changed the decision, its receipt is there too.
        if let Some(once) = &once
            && let Some(earlier) = once.earlier_outcome(app).await?
        {
            break earlier;
        }
        let (outcome, writes) = decided?;
        if writes.is_empty() && once.is_none() {
            break Done { position: seen, outcome };
        }
        let receipt = once.as_ref().map(|once| serde_json::to_vec(&outcome).map(|bytes| (once, bytes)));
        let appended =
            match writes.to_append(&app.log, receipt.transpose().map_err(Failure::internal)?).await? {
                Some(append) => app.log.append(append).await,
                None => Err(AppendError::Conflict),
            };
        match appended {
            Ok(committed) => break Done { position: committed.position, outcome },
            // A PIN that is taken is drawn again; any other name was the caller's choice.
            Err(AppendError::Taken(index)) if !matches!(writes.claims[index], Claim::Pin(_)) => {
                return Err(Refusal::Taken(writes.claims[index].clone()).into());
            }
            Err(AppendError::Conflict | AppendError::Replayed | AppendError::Taken(_))
                if started.elapsed() < PATIENCE => {}
            Err(error) => return Err(error.into()),
        }
    };
    app.live.reach(done.position).await?;
    Ok(done)
}
