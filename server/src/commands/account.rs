//! Creating an account, changing what guards it, and erasing it.

use std::collections::BTreeSet;

use uuid::Uuid;
use waymeet_domain::{
    Decision, DeviceId, Invalid, Point, ReportId, Time, TrackId, UserId,
    account::{
        Account, AccountEvent, Client, DeviceKind, Method, NewAccount, NewDevice, Priority, Purpose, Rights,
        Role, Via, credentials,
    },
    party::PartyEvent,
    text,
};
use waymeet_projections::world::PARTY_VIEW;

use super::{
    Done, Draft, Request, Retry, execute,
    sign_in::{SignedIn, check_password, ensure_password_is},
};
use crate::{
    app::App,
    auth::{self, FreshSession},
    failure::Failure,
};

pub async fn sign_up(
    app: &App,
    retry: Option<Retry>,
    new: &NewAccount,
    password: &str,
    client: Client,
) -> Result<Done<SignedIn>, Failure> {
    let (user, track) = (UserId(Uuid::new_v4()), TrackId(Uuid::new_v4()));
    // Hashing is costly, so everything else is checked first.
    new.sign_up(user, track, None)?;
    credentials::check_new_password(password)?;
    let hash = app.passwords.hash(password).await?;
    let signed_up = new.sign_up(user, track, Some(hash.clone()))?;
    let fresh = FreshSession::new(client.clone());
    let once = retry.map(|retry| retry.within(format_args!("sign-up:{}", text::fold(&new.username)), user));
    let done = execute(app, once, |draft| {
        draft.write_account(user, signed_up.clone());
        welcome(draft, user, &fresh, Method::Password)
    })
    .await?;
    ensure_password_is(app, done.outcome.user, password, &hash, &client).await.map(|()| done)
}

/// Signs a new account in, and asks it to verify its addresses.
pub(super) fn welcome(
    draft: &mut Draft<'_>,
    user: UserId,
    fresh: &FreshSession,
    method: Method,
) -> Result<SignedIn, Failure> {
    draft.decide(user, |account, _| Ok(account.start_session(&fresh.session, method)))?;
    Via::BOTH.into_iter().for_each(|via| ask_to_verify(draft, user, via));
    Ok(SignedIn { user, token: fresh.token.clone() })
}

/// Does nothing for an address that is missing, verified, or was written to a moment ago.
fn ask_to_verify(draft: &mut Draft<'_>, user: UserId, via: Via) {
    _ = draft.decide(user, |account, now| request_verification(account, via, now));
}

pub fn request_verification(account: &Account, via: Via, now: Time) -> Decision<AccountEvent> {
    if account.has_verified(via) {
        Ok(vec![])
    } else {
        account.challenge(Purpose::verifying(via), via, &auth::new_link_secret(), now)
    }
}

/// From the command line.
pub async fn grant(app: &App, user: UserId, role: Role) -> Result<Done<()>, Failure> {
    super::change_account(app, user, |account, now| {
        account.set_roles(&(&account.roles | &BTreeSet::from([role])), None, now)
    })
    .await
}

impl Request<'_> {
    /// A command on the caller's own account.
    pub async fn change_account(
        &self,
        decide: impl Fn(&Account, Time) -> Decision<AccountEvent>,
    ) -> Result<Done<()>, Failure> {
        self.execute(|draft| Ok(draft.decide(self.caller.user, &decide)?)).await
    }

    /// A command on anyone's account. It commits only while the caller is still an admin.
    pub async fn administer(
        &self,
        user: UserId,
        decide: impl Fn(&Account, Time) -> Decision<AccountEvent>,
    ) -> Result<Done<()>, Failure> {
        self.execute(|draft| {
            draft.decide(self.caller.user, |admin, _| admin.ensure_role(Role::Admin).map(|()| vec![]))?;
            let events = decide(draft.account(user)?, draft.now)?;
            if events
                .iter()
                .any(|event| matches!(event, AccountEvent::RoleRevoked { role: Role::Driver, .. }))
            {
                draft.release_driver(user, &self.app.city.current().network);
            }
            draft.write_account(user, events);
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
        rights: Option<Rights>,
    ) -> Result<Done<(DeviceId, String)>, Failure> {
        let (username, password) = auth::new_device_login();
        let (id, password_hash) = (DeviceId(Uuid::new_v4()), auth::hash_secret(&password));
        let new = NewDevice { id, name: name.to_owned(), kind, place, rights, username, password_hash };
        self.execute(|draft| {
            draft.decide(self.caller.user, |account, _| account.add_device(&new))?;
            Ok((id, password.clone()))
        })
        .await
    }

    pub async fn file_report(&self, text: &str, priority: Priority) -> Result<Done<ReportId>, Failure> {
        let id = ReportId(Uuid::new_v4());
        self.execute(|draft| {
            Ok(draft
                .decide(self.caller.user, |account, _| account.file_report(id, text, priority))
                .map(|()| id)?)
        })
        .await
    }

    /// For changes that a stolen token alone must not allow. A wrong password counts towards the lock.
    async fn confirm(&self, password: Option<&str>, client: &Client) -> Result<(), Failure> {
        let Self { app, caller, .. } = self;
        // A retried change of password brings the one that it has already replaced.
        if let Some(once) = self.once()
            && once.earlier(app).await?.is_some()
        {
            return Ok(());
        }
        let account = caller.person(&app.live.world())?.account.clone();
        if account.password_hash.is_none() {
            return Ok(account.ensure_fresh_sign_in(caller.session()?, app.clock.now())?);
        }
        let password = password.ok_or_else(|| Invalid::new("password", "is required"))?;
        if check_password(app, caller.user, password, client).await? {
            Ok(())
        } else {
            Err(Failure::WrongPassword)
        }
    }

    pub async fn change_password(
        &self,
        current: Option<&str>,
        new: &str,
        client: &Client,
    ) -> Result<Done<()>, Failure> {
        credentials::check_new_password(new)
            .map_err(|invalid| Invalid::new("new_password", invalid.problem))?;
        self.confirm(current, client).await?;
        let (hash, session) = (self.app.passwords.hash(new).await?, self.caller.session()?);
        let done =
            self.change_account(|account, now| Ok(account.change_password(&hash, session, now))).await?;
        ensure_password_is(self.app, self.caller.user, new, &hash, client).await.map(|()| done)
    }

    pub async fn change_contacts(
        &self,
        email: Option<Option<&str>>,
        phone: Option<Option<&str>>,
        password: Option<&str>,
        client: &Client,
    ) -> Result<Done<()>, Failure> {
        self.confirm(password, client).await?;
        let user = self.caller.user;
        self.execute(|draft| {
            draft.decide(user, |account, now| account.change_contacts(email, phone, now))?;
            let given =
                [(Via::Mail, email), (Via::Sms, phone)].into_iter().filter(|(_, address)| address.is_some());
            given.for_each(|(via, _)| ask_to_verify(draft, user, via));
            Ok(())
        })
        .await
    }

    /// Destroys the key of every fix and ping so far, and starts a new track.
    pub async fn erase_history(&self) -> Result<Done<()>, Failure> {
        let user = self.caller.user;
        self.execute(|draft| {
            draft.rely_on(PARTY_VIEW);
            for party in draft.world.parties.of(user) {
                draft.write_party(party.id, [PartyEvent::TrailErased { user }]);
            }
            draft.write_account(user, [AccountEvent::HistoryErased { new_track: TrackId(Uuid::new_v4()) }]);
            Ok(())
        })
        .await
    }

    /// Leaves every party and destroys the person's keys, all at once.
    pub async fn erase_account(&self, password: Option<&str>, client: &Client) -> Result<Done<()>, Failure> {
        // No receipt: it would be under a key that this destroys.
        let (request, user) = (Request { retry: None, ..*self }, self.caller.user);
        request.confirm(password, client).await?;
        let erased = request.execute(|draft| {
            draft.rely_on(PARTY_VIEW);
            for party in draft.world.parties.of(user) {
                draft.write_party(party.id, party.leave(user)?);
            }
            draft.bid_guests_farewell(user);
            draft.cancel_bus_request(user);
            draft.release_driver(user, &self.app.city.current().network);
            draft.write_account(user, [AccountEvent::Erased {}]);
            Ok(())
        });
        erased.await
    }
}
