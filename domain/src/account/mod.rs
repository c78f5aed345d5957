//! A person's account: who they are, how they sign in, and what is theirs.

mod beacons;
mod challenges;
mod contacts;
pub mod credentials;
mod devices;
mod event;
mod guesses;
mod lockout;
mod profile;
mod reports;
mod roles;
mod sessions;
mod sign_in;

use std::collections::BTreeSet;

use chrono_tz::Tz;
use serde::{Deserialize, Serialize};

use self::challenges::Challenges;
pub use self::{
    beacons::{Beacon, HeardBeacon, MAX_BEACONS},
    challenges::{Purpose, RESEND_AFTER, Secret},
    contacts::{Contact, Via},
    credentials::SecretHash,
    devices::{Device, DeviceChange, DeviceKind, MAX_DEVICES, NewDevice, Right, Rights},
    event::AccountEvent,
    guesses::MAX_WRONG_PINS,
    lockout::Lockout,
    profile::{Consent, Details, NewAccount, ProfileChange},
    reports::{Priority, Report, ReportStatus, Triage},
    roles::Role,
    sessions::{Client, MAX_SESSIONS, Method, NewSession, PushTarget, Session},
    sign_in::{Attempt, ExternalIdentity},
};
use crate::{
    Aggregate, Claim, Language, Point, Time, TrackId, UserId,
    notice::{Mailbox, Serial},
    text,
};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Account {
    pub id: UserId,
    pub track: TrackId,
    pub username: String,
    pub created_at: Time,
    pub email: Option<Contact>,
    pub phone: Option<Contact>,
    /// `None` for someone who has only ever signed in through another provider.
    pub password_hash: Option<String>,
    pub identities: Vec<ExternalIdentity>,
    pub consent: Option<Consent>,
    pub details: Details,
    pub language: Language,
    pub time_zone: Tz,
    pub home: Option<Point>,
    pub roles: BTreeSet<Role>,
    /// Oldest first.
    pub sessions: Vec<Session>,
    pub lockout: Lockout,
    pub devices: Vec<Device>,
    pub beacons: Vec<Beacon>,
    /// Oldest first.
    pub heard_beacons: Vec<HeardBeacon>,
    pub mailbox: Mailbox,
    pub reports: Vec<Report>,
    challenges: Challenges,
    /// Of the last event applied.
    serial: Serial,
    /// Numbers are never used again, because stored fixes and pings refer to them.
    devices_ever: u16,
    beacons_ever: u16,
    /// The latest few, oldest first.
    wrong_pins: Vec<Time>,
}

impl Account {
    /// Each part of the account takes from the event what concerns it.
    fn apply(&mut self, event: &AccountEvent, at: Time) {
        self.serial += 1;
        self.apply_to_profile(event, at);
        self.apply_to_contacts(event);
        self.apply_to_roles(event);
        self.apply_to_sessions(event, at);
        self.apply_to_sign_in(event, at);
        self.apply_to_devices(event, at);
        self.apply_to_beacons(event, at);
        self.apply_to_reports(event, at);
        self.challenges.apply(event, at);
        self.mailbox.apply(event, self.serial, at);
        match event {
            AccountEvent::WrongPinTried {} => self.remember_wrong_pin(at),
            AccountEvent::HistoryErased { new_track } => self.track = *new_track,
            _ => {}
        }
    }
}

impl Aggregate for Account {
    type Event = AccountEvent;

    fn evolve(state: &mut Option<Self>, event: &AccountEvent, at: Time) {
        match event {
            AccountEvent::SignedUp { .. } => state.insert(Self::default()).apply(event, at),
            AccountEvent::Erased {} => *state = None,
            _ => state.iter_mut().for_each(|account| account.apply(event, at)),
        }
    }

    fn claims(&self) -> Vec<Claim> {
        let mut claims = vec![Claim::Username(text::fold(&self.username))];
        claims.extend(Via::BOTH.into_iter().filter_map(|via| Some(via.claim(&self.contact(via)?.address))));
        claims.extend(self.identities.iter().map(ExternalIdentity::claim));
        claims.extend(self.beacons.iter().map(|beacon| beacon.identity.claim()));
        claims
    }
}

#[cfg(test)]
pub(crate) mod tests;
