//! A person's account, with their sign-ins, devices and beacons.

mod beacons;
pub mod credentials;
mod devices;
mod event;
mod guesses;
mod sessions;

use std::{collections::BTreeSet, fmt, str::FromStr};

use chrono_tz::Tz;
use serde::{Deserialize, Serialize};

pub use self::{
    beacons::{Beacon, HeardBeacon, MAX_BEACONS},
    credentials::SecretHash,
    devices::{Device, DeviceKind, MAX_DEVICES, NewDevice},
    event::AccountEvent,
    guesses::MAX_WRONG_PINS,
    sessions::{MAX_SESSIONS, Session},
};
use crate::{Aggregate, Claim, Decision, Invalid, Point, Time, TrackId, UserId, text};

/// Everyone is a rider; these come on top.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Role {
    Driver,
    Manager,
    Admin,
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Driver => "driver",
            Self::Manager => "manager",
            Self::Admin => "admin",
        })
    }
}

impl FromStr for Role {
    type Err = Invalid;

    fn from_str(name: &str) -> Result<Self, Invalid> {
        [Self::Driver, Self::Manager, Self::Admin]
            .into_iter()
            .find(|role| role.to_string().eq_ignore_ascii_case(name))
            .ok_or_else(|| Invalid::new("role", "must be driver, manager or admin"))
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Account {
    pub id: UserId,
    pub track: TrackId,
    pub username: String,
    pub email: String,
    pub password_hash: String,
    pub time_zone: Tz,
    pub home: Option<Point>,
    pub roles: BTreeSet<Role>,
    /// Oldest first.
    pub sessions: Vec<Session>,
    pub devices: Vec<Device>,
    pub beacons: Vec<Beacon>,
    /// Oldest first.
    pub heard_beacons: Vec<HeardBeacon>,
    /// Numbers are never used again, because stored fixes and pings refer to them.
    devices_ever: u16,
    beacons_ever: u16,
    /// The latest few, oldest first.
    wrong_pins: Vec<Time>,
}

/// `None` leaves a field as it is.
#[derive(Clone, Debug, Default)]
pub struct ProfileChange {
    pub time_zone: Option<String>,
    pub home: Option<Option<Point>>,
}

impl Account {
    pub fn sign_up(
        user: UserId,
        track: TrackId,
        username: &str,
        email: &str,
        password_hash: String,
    ) -> Result<AccountEvent, Invalid> {
        let (username, email) = (credentials::username(username)?, credentials::email(email)?);
        Ok(AccountEvent::SignedUp { user, track, username, email, password_hash })
    }

    pub fn change_profile(&self, change: &ProfileChange) -> Decision<AccountEvent> {
        let mut events = Vec::new();
        if let Some(name) = &change.time_zone {
            let time_zone = Tz::from_str_insensitive(name.trim())
                .map_err(|_| Invalid::new("time_zone", "must be an IANA name such as Europe/Rome"))?;
            if time_zone != self.time_zone {
                events.push(AccountEvent::TimeZoneSet { time_zone });
            }
        }
        events
            .extend(change.home.filter(|home| *home != self.home).map(|home| AccountEvent::HomeSet { home }));
        Ok(events)
    }

    pub fn grant(&self, role: Role) -> Vec<AccountEvent> {
        if self.roles.contains(&role) { vec![] } else { vec![AccountEvent::RoleGranted { role }] }
    }

    fn apply(&mut self, event: &AccountEvent, at: Time) {
        use AccountEvent::*;
        match event {
            TimeZoneSet { time_zone } => self.time_zone = *time_zone,
            HomeSet { home } => self.home = *home,
            RoleGranted { role } => _ = self.roles.insert(*role),
            SignedIn { session, token_hash } => self.sessions.push(Session::new(*session, *token_hash, at)),
            SignedOut { session } => self.sessions.retain(|held| held.id != *session),
            DeviceAdded { .. } | DeviceChanged { .. } | DeviceRevoked { .. } => {
                self.apply_to_devices(event, at)
            }
            BeaconRegistered { .. } | BeaconRenamed { .. } | BeaconRemoved { .. } | BeaconHeard { .. } => {
                self.apply_to_beacons(event, at);
            }
            WrongPinTried {} => self.remember_wrong_pin(at),
            SignedUp { .. } | Erased {} | PartyEntered { .. } | BeaconWentOutOfRange { .. } => {}
        }
    }
}

impl Aggregate for Account {
    type Event = AccountEvent;

    fn evolve(state: &mut Option<Self>, event: &AccountEvent, at: Time) {
        match event {
            AccountEvent::SignedUp { user, track, username, email, password_hash } => {
                *state = Some(Self {
                    id: *user,
                    track: *track,
                    username: username.clone(),
                    email: email.clone(),
                    password_hash: password_hash.clone(),
                    time_zone: Tz::UTC,
                    home: None,
                    roles: BTreeSet::new(),
                    sessions: Vec::new(),
                    devices: Vec::new(),
                    beacons: Vec::new(),
                    heard_beacons: Vec::new(),
                    devices_ever: 0,
                    beacons_ever: 0,
                    wrong_pins: Vec::new(),
                });
            }
            AccountEvent::Erased {} => *state = None,
            _ => state.iter_mut().for_each(|account| account.apply(event, at)),
        }
    }

    fn claims(&self) -> Vec<Claim> {
        let names = [Claim::Username(text::fold(&self.username)), Claim::Email(text::fold(&self.email))];
        names.into_iter().chain(self.beacons.iter().map(|beacon| beacon.identity.claim())).collect()
    }
}

#[cfg(test)]
mod tests;
