use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::{Account, AccountEvent};
use crate::{
    BeaconId, Decision, DeviceId, Refusal, Time,
    refusal::ensure_room,
    text,
    tracking::{BeaconIdentity, BeaconNumber},
};

pub const MAX_BEACONS: usize = 100;
const MAX_HEARD: usize = 30;
/// A gateway repeats itself every few seconds and hears every passer-by; the log need not.
const HEARD_AGAIN_AFTER: TimeDelta = TimeDelta::hours(1);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Beacon {
    pub id: BeaconId,
    pub number: BeaconNumber,
    pub identity: BeaconIdentity,
    pub name: String,
}

/// A beacon that one of the person's devices heard, and that they may want to register.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct HeardBeacon {
    pub identity: BeaconIdentity,
    pub device: DeviceId,
    pub rssi_dbm: Option<i16>,
    pub heard_at: Time,
}

impl Account {
    pub fn beacon(&self, id: BeaconId) -> Result<&Beacon, Refusal> {
        self.beacons.iter().find(|beacon| beacon.id == id).ok_or(Refusal::NotFound("beacon"))
    }

    /// The refusal is the same whether the beacon is someone else's or nobody's.
    pub fn own_beacon(&self, identity: &BeaconIdentity) -> Result<&Beacon, Refusal> {
        self.beacons.iter().find(|beacon| beacon.identity == *identity).ok_or(Refusal::BeaconNotYours)
    }

    pub fn register_beacon(
        &self,
        id: BeaconId,
        identity: BeaconIdentity,
        name: Option<&str>,
    ) -> Decision<AccountEvent> {
        let name = text::optional_label("name", name)?.unwrap_or_else(|| identity.default_name());
        if self.own_beacon(&identity).is_ok() {
            return Err(Refusal::Taken(identity.claim()));
        }
        ensure_room(self.beacons.len(), MAX_BEACONS, "beacons")?;
        ensure_room(self.beacons_ever.into(), u16::MAX.into(), "beacons ever registered")?;
        let number = BeaconNumber(self.beacons_ever + 1);
        Ok(vec![AccountEvent::BeaconRegistered { beacon: id, number, identity, name }])
    }

    pub fn rename_beacon(&self, id: BeaconId, name: &str) -> Decision<AccountEvent> {
        let name = text::label("name", name)?;
        let unchanged = self.beacon(id)?.name == name;
        Ok(if unchanged { vec![] } else { vec![AccountEvent::BeaconRenamed { beacon: id, name }] })
    }

    pub fn remove_beacon(&self, id: BeaconId) -> Decision<AccountEvent> {
        Ok(vec![AccountEvent::BeaconRemoved { beacon: self.beacon(id)?.id }])
    }

    /// Notes an unregistered beacon, unless it was noted lately or the list is full of recent ones.
    pub fn hear_beacon(
        &self,
        identity: BeaconIdentity,
        device: DeviceId,
        rssi_dbm: Option<i16>,
        now: Time,
    ) -> Option<AccountEvent> {
        let recent = || self.heard_beacons.iter().filter(|heard| now < heard.heard_at + HEARD_AGAIN_AFTER);
        let is_news = recent().count() < MAX_HEARD
            && recent().all(|heard| heard.identity != identity)
            && self.own_beacon(&identity).is_err();
        is_news.then_some(AccountEvent::BeaconHeard { identity, device, rssi_dbm })
    }

    pub(super) fn apply_to_beacons(&mut self, event: &AccountEvent, at: Time) {
        match event.clone() {
            AccountEvent::BeaconRegistered { beacon: id, number, identity, name } => {
                self.beacons_ever = number.0;
                self.heard_beacons.retain(|heard| heard.identity != identity);
                self.beacons.push(Beacon { id, number, identity, name });
            }
            AccountEvent::BeaconRenamed { beacon, name } => {
                if let Some(beacon) = self.beacons.iter_mut().find(|held| held.id == beacon) {
                    beacon.name = name;
                }
            }
            AccountEvent::BeaconRemoved { beacon } => self.beacons.retain(|held| held.id != beacon),
            AccountEvent::HistoryErased { .. } => self.heard_beacons.clear(),
            AccountEvent::BeaconHeard { identity, device, rssi_dbm } => {
                self.heard_beacons.retain(|heard| heard.identity != identity);
                if self.heard_beacons.len() >= MAX_HEARD {
                    self.heard_beacons.remove(0);
                }
                self.heard_beacons.push(HeardBeacon { identity, device, rssi_dbm, heard_at: at });
            }
            _ => {}
        }
    }
}
