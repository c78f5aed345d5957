//! Signing in by password, by code or by a reset link. No answer tells whether a login has an account.

use std::time::Duration;

use serde::{Deserialize, Serialize, de::DeserializeOwned};
use tokio::time::{Instant, sleep_until};
use waymeet_domain::{
    Refusal, Time, UserId,
    account::{Account, Attempt, Client, Method, Purpose, SecretHash, credentials},
};

use super::{Done, Draft, Once, Retry, change_account, execute};
use crate::{
    app::App,
    auth::{self, FreshSession},
    failure::Failure,
};

/// For an account there is a commit to wait for, and for a stranger's login there is not. Both take this long.
const EVEN_TIME: Duration = Duration::from_millis(150);

#[derive(Serialize, Deserialize)]
pub struct SignedIn {
    pub user: UserId,
    pub token: String,
}

async fn find_login(app: &App, login: &str) -> Result<Option<UserId>, Failure> {
    app.live.sync().await?;
    Ok(app.live.world().people.with_login(login).map(|person| person.account.id))
}

/// The account's password hash, if the password matches it.
async fn matching_hash(app: &App, user: Option<UserId>, password: &str) -> Result<Option<String>, Failure> {
    let hash = user.and_then(|user| app.live.world().people.get(user)?.account.password_hash.clone());
    Ok(app.passwords.verify(password, hash.as_deref()).await?.then_some(hash).flatten())
}

/// Whatever comes of the attempt is recorded, so attempts at the same moment or on other nodes all count.
fn record(draft: &mut Draft<'_>, user: UserId, attempt: impl Fn(&Account, Time) -> Attempt) -> bool {
    let Ok(account) = draft.account(user) else { return false };
    let Attempt { succeeded, events } = attempt(account, draft.now);
    draft.write_account(user, events);
    succeeded
}

pub(super) async fn check_password(
    app: &App,
    user: UserId,
    password: &str,
    client: &Client,
) -> Result<bool, Failure> {
    let matched = matching_hash(app, Some(user), password).await?;
    let checked = execute(app, None, |draft| {
        Ok(record(draft, user, |account, now| account.try_password(matched.as_deref(), client, now)))
    });
    Ok(checked.await?.outcome)
}

/// `None` if the attempt fails or there is no such person.
async fn attempt_sign_in(
    app: &App,
    user: Option<UserId>,
    once: impl FnOnce(UserId) -> Option<Once>,
    method: Method,
    client: &Client,
    attempt: impl Fn(&Account, Time) -> Attempt,
) -> Result<Option<Done<SignedIn>>, Failure> {
    let (deadline, fresh) = (Instant::now() + EVEN_TIME, FreshSession::new(client.clone()));
    if let Some(user) = user {
        let done = execute(app, once(user), |draft| {
            if !record(draft, user, &attempt) {
                return Ok(None);
            }
            draft.decide(user, |account, _| Ok(account.start_session(&fresh.session, method)))?;
            Ok(Some(SignedIn { user, token: fresh.token.clone() }))
        });
        if let Done { position, outcome: Some(outcome) } = done.await? {
            return Ok(Some(Done { position, outcome }));
        }
    }
    sleep_until(deadline).await;
    Ok(None)
}

pub async fn with_password(
    app: &App,
    retry: Option<Retry>,
    login: &str,
    password: &str,
    client: Client,
) -> Result<Done<SignedIn>, Failure> {
    let user = find_login(app, login).await?;
    let matched = matching_hash(app, user, password).await?;
    // Only the right password, outside a lock, may get an earlier answer again.
    let is_locked = |user| {
        app.live
            .world()
            .people
            .get(user)
            .is_some_and(|person| person.account.lockout.locked_until(app.clock.now()).is_some())
    };
    let retry = retry.filter(|_| matched.is_some() && !user.is_some_and(is_locked));
    let attempt = |account: &Account, now| account.try_password(matched.as_deref(), &client, now);
    let signed_in = attempt_sign_in(
        app,
        user,
        |user| Some(retry?.within(user, user)),
        Method::Password,
        &client,
        attempt,
    )
    .await?;
    match signed_in {
        Some(_) => app.limits.forget_wrong_passwords(login),
        None => app.limits.count_wrong_password(login, app.clock.now())?,
    }
    signed_in.ok_or(Failure::WrongLogin)
}

pub async fn with_code(
    app: &App,
    retry: Option<Retry>,
    login: &str,
    code: &str,
    client: Client,
) -> Result<Done<SignedIn>, Failure> {
    let (user, hash) = (find_login(app, login).await?, auth::hash_code(code));
    let attempt = |account: &Account, now| account.try_code(hash, &client, now);
    attempt_sign_in(
        app,
        user,
        |user| Some(retry?.within(format_args!("{user} {hash:?}"), user)),
        Method::Code,
        &client,
        attempt,
    )
    .await?
    .ok_or(Failure::WrongCode)
}

/// Sends a sign-in code or a reset link, if there is such an account and it was not sent one just now.
pub async fn send_secret(app: &App, login: &str, purpose: Purpose) -> Result<(), Failure> {
    let (user, deadline) = (find_login(app, login).await?, Instant::now() + EVEN_TIME);
    let secret = if purpose == Purpose::SignIn { auth::new_code() } else { auth::new_link_secret() };
    if let Some(user) = user {
        match change_account(app, user, |account, now| {
            account.challenge(purpose, account.via_for_login(login), &secret, now)
        })
        .await
        {
            Ok(_) | Err(Failure::Refused(_)) => {}
            Err(failure) => return Err(failure),
        }
    }
    sleep_until(deadline).await;
    Ok(())
}

/// A command from whoever holds a link. A used link finds no account, so a retry is looked for by the link.
async fn with_link<T: Serialize + DeserializeOwned>(
    app: &App,
    retry: Option<Retry>,
    link: SecretHash,
    decide: impl Fn(&mut Draft<'_>, UserId) -> Result<T, Failure>,
) -> Result<Done<T>, Failure> {
    let holder = app
        .look_up(|world| {
            world.people.with_secret(link).map(|person| person.account.id).ok_or(Refusal::BadLink)
        })
        .await;
    let once = retry
        .map(|retry| retry.within(format_args!("{link:?}"), holder.as_ref().copied().unwrap_or_default()));
    match (holder, once) {
        (Ok(user), once) => execute(app, once, |draft| decide(draft, user)).await,
        (Err(failure), Some(once)) => once.earlier_outcome(app).await?.ok_or(failure),
        (Err(failure), None) => Err(failure),
    }
}

pub async fn verify_address(app: &App, retry: Option<Retry>, token: &str) -> Result<Done<()>, Failure> {
    let link = auth::hash_secret(token.trim());
    with_link(app, retry, link, |draft, user| {
        Ok(draft.decide(user, |account, now| account.verify_address(link, now))?)
    })
    .await
}

pub async fn reset_password(
    app: &App,
    retry: Option<Retry>,
    token: &str,
    password: &str,
    client: Client,
) -> Result<Done<SignedIn>, Failure> {
    credentials::check_new_password(password)?;
    let (link, hash, fresh) =
        (auth::hash_secret(token.trim()), app.passwords.hash(password).await?, FreshSession::new(client));
    let done = with_link(app, retry, link, |draft, user| {
        draft.decide(user, |account, now| account.use_reset_link(link, now))?;
        draft.decide(user, |account, now| Ok(account.reset_password(&hash, now)))?;
        draft.decide(user, |account, _| Ok(account.start_session(&fresh.session, Method::Reset)))?;
        Ok(SignedIn { user, token: fresh.token.clone() })
    });
    let done = done.await?;
    ensure_password_is(app, done.outcome.user, password, &hash, &fresh.session.client).await.map(|()| done)
}

/// A fingerprint never covers a password, so a retry that did not itself set `hash` must show that it is one.
pub(super) async fn ensure_password_is(
    app: &App,
    user: UserId,
    password: &str,
    hash: &str,
    client: &Client,
) -> Result<(), Failure> {
    let was_set_now = app
        .live
        .world()
        .people
        .get(user)
        .is_some_and(|person| person.account.password_hash.as_deref() == Some(hash));
    if was_set_now || check_password(app, user, password, client).await? {
        Ok(())
    } else {
        Err(Failure::IdempotencyKeyReused)
    }
}
