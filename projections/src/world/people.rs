use std::{
    collections::{BTreeMap, BTreeSet, HashMap, HashSet},
    sync::Arc,
};

use serde::{Deserialize, Serialize};
use uuid::Uuid;
use waymeet_domain::{
    Aggregate, Claim, Time, UserId,
    account::{Account, AccountEvent, Device, Role, SecretHash, credentials},
    text,
    tracking::{
        BeaconIdentity, BeaconNumber, BeaconSighting, DeviceNumber, Location, Marker, Reading, Sample,
    },
};
use waymeet_eventlog::{Event, Position};

use super::Change;

#[derive(Clone, Debug, PartialEq)]
pub struct Person {
    pub account: Account,
    /// Of the account's stream.
    pub version: i32,
    pub whereabouts: Whereabouts,
    pub(super) changed_at: Position,
}

/// The latest of a person's fixes and pings.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Whereabouts {
    pub marker: Marker,
    pub beacons: BTreeMap<BeaconNumber, BeaconSighting>,
    pub devices_seen: BTreeMap<DeviceNumber, Time>,
}

/// The ways in which a person is looked up.
#[derive(Debug, PartialEq, Eq, Hash)]
enum Handle {
    Claim(Claim),
    Secret(SecretHash),
    DeviceUsername(String),
}

fn handles(account: &Account) -> impl Iterator<Item = Handle> {
    let claims = account.claims().into_iter().map(Handle::Claim);
    let tokens = account.sessions.iter().map(|session| Handle::Secret(session.token_hash));
    let device_handles = |device: &Device| {
        [Handle::Secret(device.password_hash), Handle::DeviceUsername(device.username.clone())]
    };
    claims
        .chain(tokens)
        .chain(account.link_hashes().map(Handle::Secret))
        .chain(account.devices.iter().flat_map(device_handles))
}

#[derive(Debug, Default)]
pub struct People {
    by_id: HashMap<UserId, Arc<Person>>,
    by_track: HashMap<Uuid, UserId>,
    by_handle: HashMap<Handle, UserId>,
    with_outbox: HashSet<UserId>,
    with_roles: BTreeSet<UserId>,
}

impl People {
    pub fn get(&self, user: UserId) -> Option<&Person> {
        self.by_id.get(&user).map(Arc::as_ref)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Person> {
        self.by_id.values().map(Arc::as_ref)
    }

    pub(super) fn shared(&self) -> impl Iterator<Item = &Arc<Person>> {
        self.by_id.values()
    }

    /// By username, email address or phone number, however it is spelled.
    pub fn with_login(&self, login: &str) -> Option<&Person> {
        let folded = text::fold(login);
        let named =
            self.holding(if folded.contains('@') { Claim::Email(folded) } else { Claim::Username(folded) });
        named.or_else(|| self.holding(Claim::Phone(credentials::phone(login).ok()?)))
    }

    pub fn holding(&self, claim: Claim) -> Option<&Person> {
        self.find(Handle::Claim(claim))
    }

    /// Accounts with `text` in their username or an address, each after its folded username, in that order.
    pub fn search(&self, text: &str) -> Vec<(&str, &Account)> {
        let text = text::fold(text);
        let names = || {
            self.by_handle.iter().filter_map(|(handle, user)| {
                if let Handle::Claim(claim) = handle { Some((claim, user)) } else { None }
            })
        };
        let matches = |claim: &Claim| matches!(claim, Claim::Username(name) | Claim::Email(name) | Claim::Phone(name) if name.contains(&text));
        let matching: HashSet<_> =
            names().filter(|(claim, _)| matches(claim)).map(|(_, user)| user).collect();
        let listed = names().filter_map(|(claim, user)| match claim {
            Claim::Username(name) if matching.contains(user) => {
                Some((name.as_str(), &self.get(*user)?.account))
            }
            _ => None,
        });
        let mut listed: Vec<_> = listed.collect();
        listed.sort_unstable_by_key(|(name, _)| *name);
        listed
    }

    pub fn with_role(&self, role: Role) -> impl Iterator<Item = UserId> {
        let has_it =
            move |user: &UserId| self.get(*user).is_some_and(|person| person.account.roles.contains(&role));
        self.with_roles.iter().copied().filter(has_it)
    }

    pub fn with_queued_messages(&self) -> impl Iterator<Item = &Account> {
        self.with_outbox.iter().filter_map(|user| Some(&self.get(*user)?.account))
    }

    /// By a sign-in token, a device password or the token of a link. The caller must check which it is.
    pub fn with_secret(&self, hash: SecretHash) -> Option<&Person> {
        self.find(Handle::Secret(hash))
    }

    pub fn with_device_username(&self, username: &str) -> Option<(&Person, &Device)> {
        let person = self.find(Handle::DeviceUsername(username.to_owned()))?;
        Some((person, person.account.devices.iter().find(|device| device.username == username)?))
    }

    pub fn is_registered(&self, beacon: &BeaconIdentity) -> bool {
        self.holding(beacon.claim()).is_some()
    }

    fn find(&self, handle: Handle) -> Option<&Person> {
        self.get(*self.by_handle.get(&handle)?)
    }

    pub(super) fn insert(&mut self, person: Person) {
        let user = person.account.id;
        self.by_track.insert(person.account.track.0, user);
        self.by_handle.extend(handles(&person.account).map(|handle| (handle, user)));
        self.with_outbox.extend((!person.account.mailbox.outbox.is_empty()).then_some(user));
        self.with_roles.extend((!person.account.roles.is_empty()).then_some(user));
        self.by_id.insert(user, Arc::new(person));
    }

    fn remove(&mut self, user: UserId) -> Option<Person> {
        let person = Arc::unwrap_or_clone(self.by_id.remove(&user)?);
        self.by_track.remove(&person.account.track.0);
        self.with_outbox.remove(&user);
        self.with_roles.remove(&user);
        handles(&person.account).for_each(|handle| _ = self.by_handle.remove(&handle));
        Some(person)
    }

    /// Says whether the person exists afterwards.
    pub(super) fn apply(
        &mut self,
        user: UserId,
        event: &AccountEvent,
        stored: &Event,
        changes: &mut Vec<Change>,
    ) -> bool {
        let (mut state, whereabouts) =
            self.remove(user).map(|person| (person.account, person.whereabouts)).unzip();
        let track = state.as_ref().map(|account| account.track);
        Account::evolve(&mut state, event, stored.recorded_at);
        let Some(account) = state else {
            changes.extend(track.map(|track| Change::AccountErased { user, track }));
            return false;
        };
        let mut whereabouts = whereabouts.unwrap_or_default();
        whereabouts.beacons.retain(|number, _| account.beacons.iter().any(|beacon| beacon.number == *number));
        whereabouts
            .devices_seen
            .retain(|number, _| account.devices.iter().any(|device| device.number == *number));
        match *event {
            AccountEvent::HistoryErased { .. } => {
                whereabouts = Whereabouts::default();
                changes.extend(track.map(|old_track| Change::HistoryErased { user, old_track }));
            }
            AccountEvent::BeaconWentOutOfRange { beacon, last_seen } => {
                // A ping that raced the timer keeps the beacon in range.
                if let Ok(beacon) = account.beacon(beacon)
                    && let Some(sighting) = whereabouts.beacons.get_mut(&beacon.number)
                    && sighting.last_seen == last_seen
                {
                    let was_in_range = std::mem::take(&mut sighting.in_range);
                    changes.push(Change::Beacon { user, beacon: beacon.number, was_in_range });
                }
            }
            _ => {}
        }
        changes.extend(Change::following(user, event));
        self.insert(Person {
            account,
            version: stored.stream_version,
            whereabouts,
            changed_at: stored.position,
        });
        true
    }

    /// Gives the track's owner, and their new location if the sample moved them.
    pub(super) fn observe(
        &mut self,
        track: Uuid,
        sample: &Sample,
        position: Position,
        changes: &mut Vec<Change>,
    ) -> Option<(UserId, Option<Location>)> {
        let user = *self.by_track.get(&track)?;
        let Person { account, whereabouts, changed_at, .. } = Arc::make_mut(self.by_id.get_mut(&user)?);
        *changed_at = position;
        changes.push(Change::StatsChanged { user });
        if account.devices.iter().any(|device| device.number == sample.device)
            && whereabouts.devices_seen.insert(sample.device, sample.received_at) != Some(sample.received_at)
        {
            changes.push(Change::DeviceSeen { user, device: sample.device });
        }
        match &sample.reading {
            Reading::Fix(fix) => {
                let moved = whereabouts.marker.advance(fix, sample.received_at);
                changes.extend(moved.map(|location| Change::Moved { user, location }));
                return Some((user, moved));
            }
            Reading::Ping(number, ping) => {
                if account.beacons.iter().any(|beacon| beacon.number == *number)
                    && let Some(sighting) =
                        BeaconSighting::after(whereabouts.beacons.get(number), ping, sample.received_at)
                {
                    let was_in_range =
                        whereabouts.beacons.insert(*number, sighting).is_some_and(|old| old.in_range);
                    changes.push(Change::Beacon { user, beacon: *number, was_in_range });
                }
            }
        }
        Some((user, None))
    }
}
