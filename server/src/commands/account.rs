use serde::{Deserialize, Serialize};
use uuid::Uuid;
use waymeet_domain::{
    Decision, DeviceId, Point, SessionId, TrackId, UserId,
    account::{Account, AccountEvent, DeviceKind, NewDevice, Role, credentials},
    text,
};

use super::{Done, Request, Retry, execute};
use crate::{app::App, auth, failure::Failure};

#[derive(Serialize, Deserialize)]
pub struct SignedIn {
    pub user: UserId,
    pub token: String,
}

pub async fn sign_up(
    app: &App,
    retry: Option<Retry>,
    username: &str,
    email: &str,
    password: &str,
) -> Result<Done<SignedIn>, Failure> {
    let (username, email) = (credentials::username(username)?, credentials::email(email)?);
    credentials::check_new_password(password)?;
    let (user, track, token) = (UserId(Uuid::new_v4()), TrackId(Uuid::new_v4()), auth::new_token());
    let signed_up = Account::sign_up(user, track, &username, &email, app.passwords.hash(password).await?)?;
    let signed_in =
        AccountEvent::SignedIn { session: SessionId(Uuid::new_v4()), token_hash: auth::hash_secret(&token) };
    let once = retry.map(|retry| retry.within(format_args!("sign-up:{}", text::fold(&username)), user));
    let done = execute(app, once, |draft| {
        draft.write_account(user, [signed_up.clone(), signed_in.clone()]);
        Ok(SignedIn { user, token: token.clone() })
    })
    .await?;
    // A fingerprint never covers the password, so a retry has to show that it knows it.
    if done.outcome.user != user && !has_password(app, done.outcome.user, password).await? {
        return Err(Failure::IdempotencyKeyReused);
    }
    Ok(done)
}

pub async fn sign_in(
    app: &App,
    retry: Option<Retry>,
    login: &str,
    password: &str,
) -> Result<Done<SignedIn>, Failure> {
    app.live.sync().await?;
    let found = app
        .live
        .world()
        .people
        .with_login(login)
        .map(|person| (person.account.id, person.account.password_hash.clone()));
    let (user, hash) = found.unzip();
    let verified = app.passwords.verify(password, hash.as_deref()).await?;
    let user = user.filter(|_| verified).ok_or(Failure::WrongLogin)?;
    let token = auth::new_token();
    execute(app, retry.map(|retry| retry.within(user, user)), |draft| {
        let account = draft.account(user).map_err(|_| Failure::WrongLogin)?;
        draft.write_account(user, account.sign_in(SessionId(Uuid::new_v4()), auth::hash_secret(&token)));
        Ok(SignedIn { user, token: token.clone() })
    })
    .await
}

async fn has_password(app: &App, user: UserId, password: &str) -> Result<bool, Failure> {
    let hash = app.live.world().people.get(user).map(|person| person.account.password_hash.clone());
    app.passwords.verify(password, hash.as_deref()).await
}

pub async fn grant(app: &App, user: UserId, role: Role) -> Result<Done<()>, Failure> {
    execute(app, None, |draft| {
        draft.write_account(user, draft.account(user)?.grant(role));
        Ok(())
    })
    .await
}

impl Request<'_> {
    /// A command on the caller's own account.
    pub async fn change_account(
        &self,
        decide: impl Fn(&Account) -> Decision<AccountEvent>,
    ) -> Result<Done<()>, Failure> {
        self.execute(|draft| {
            draft.write_account(self.caller.user, decide(draft.account(self.caller.user)?)?);
            Ok(())
        })
        .await
    }

    /// Gives the device and its password, which is not shown again.
    pub async fn add_device(
        &self,
        name: &str,
        kind: DeviceKind,
        place: Option<Point>,
    ) -> Result<Done<(DeviceId, String)>, Failure> {
        let (username, password) = auth::new_device_login();
        let (id, password_hash) = (DeviceId(Uuid::new_v4()), auth::hash_secret(&password));
        let new = NewDevice { id, name: name.to_owned(), kind, place, username, password_hash };
        self.execute(|draft| {
            draft.write_account(self.caller.user, draft.account(self.caller.user)?.add_device(&new)?);
            Ok((id, password.clone()))
        })
        .await
    }

    /// Leaves every party and destroys the person's keys, all at once.
    pub async fn erase_account(&self, password: &str) -> Result<Done<()>, Failure> {
        let user = self.caller.user;
        if !has_password(self.app, user, password).await? {
            return Err(Failure::WrongPassword);
        }
        // No receipt: it would be under a key that this destroys.
        execute(self.app, None, |draft| {
            self.caller.person(draft.world)?;
            for party in draft.world.parties.of(user) {
                draft.write_party(party.id, party.leave(user)?);
            }
            draft.write_account(user, [AccountEvent::Erased {}]);
            Ok(())
        })
        .await
    }
}
