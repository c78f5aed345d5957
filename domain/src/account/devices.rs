use std::{collections::BTreeSet, fmt};

use serde::{Deserialize, Serialize};

use super::{Account, AccountEvent, SecretHash};
use crate::{Decision, DeviceId, Point, Refusal, Time, refusal::ensure_room, text, tracking::DeviceNumber};

pub const MAX_DEVICES: usize = 100;

/// The app on the device. It picks the set-up instructions; any device may speak any protocol.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum DeviceKind {
    OwnTracks,
    Traccar,
    OpenMqttGateway,
    Espresense,
    #[default]
    Other,
}

/// What a device may do with its owner's data. None reaches the account, its sign-ins or other devices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Right {
    /// Send fixes and pings.
    Create,
    /// See locations, stats, parties, beacons and notices, and subscribe to them.
    Read,
    /// Act in parties, register and rename beacons, and mark notices read. The answers show what was
    /// changed, so it works only together with `Read`.
    Write,
    /// Remove beacons and erase the location history.
    Delete,
}

pub type Rights = BTreeSet<Right>;

impl fmt::Display for Right {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Create => "create",
            Self::Read => "read",
            Self::Write => "write",
            Self::Delete => "delete",
        })
    }
}

impl DeviceKind {
    /// No more than the app can use.
    fn usual_rights(self) -> Rights {
        match self {
            Self::OwnTracks | Self::Other => [Right::Create, Right::Read].into(),
            Self::Traccar | Self::OpenMqttGateway | Self::Espresense => [Right::Create].into(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Device {
    pub id: DeviceId,
    pub number: DeviceNumber,
    pub name: String,
    pub kind: DeviceKind,
    /// Where a gateway stands. Gateways send no position of their own.
    pub place: Option<Point>,
    pub rights: Rights,
    pub username: String,
    pub password_hash: SecretHash,
    pub added_at: Time,
}

#[derive(Clone, Debug)]
pub struct NewDevice {
    pub id: DeviceId,
    pub name: String,
    pub kind: DeviceKind,
    pub place: Option<Point>,
    /// `None` for those usual for its kind.
    pub rights: Option<Rights>,
    pub username: String,
    pub password_hash: SecretHash,
}

/// `None` leaves a field as it is.
#[derive(Clone, Debug, Default)]
pub struct DeviceChange {
    pub name: Option<String>,
    pub place: Option<Option<Point>>,
    pub rights: Option<Rights>,
}

impl Device {
    pub fn ensure_right(&self, right: Right) -> Result<(), Refusal> {
        if right == Right::Write {
            self.ensure_right(Right::Read)?;
        }
        if self.rights.contains(&right) { Ok(()) } else { Err(Refusal::RightNeeded(right)) }
    }
}

impl Account {
    pub fn device(&self, id: DeviceId) -> Result<&Device, Refusal> {
        self.devices.iter().find(|device| device.id == id).ok_or(Refusal::NotFound("device"))
    }

    pub fn add_device(&self, new: &NewDevice) -> Decision<AccountEvent> {
        let name = text::label("name", &new.name)?;
        ensure_room(self.devices.len(), MAX_DEVICES, "devices")?;
        ensure_room(self.devices_ever.into(), u16::MAX.into(), "devices ever added")?;
        Ok(vec![AccountEvent::DeviceAdded {
            device: new.id,
            number: DeviceNumber(self.devices_ever + 1),
            name,
            kind: new.kind,
            place: new.place,
            rights: new.rights.clone().unwrap_or_else(|| new.kind.usual_rights()),
            username: new.username.clone(),
            password_hash: new.password_hash,
        }])
    }

    pub fn change_device(&self, id: DeviceId, change: &DeviceChange) -> Decision<AccountEvent> {
        let device = self.device(id)?;
        let name = text::label("name", change.name.as_ref().unwrap_or(&device.name))?;
        let place = change.place.unwrap_or(device.place);
        let changed = (name != device.name || place != device.place).then_some(AccountEvent::DeviceChanged {
            device: id,
            name,
            place,
        });
        let rights = change.rights.clone().filter(|rights| *rights != device.rights);
        Ok(changed
            .into_iter()
            .chain(rights.map(|rights| AccountEvent::DeviceRightsSet { device: id, rights }))
            .collect())
    }

    pub fn revoke_device(&self, id: DeviceId) -> Decision<AccountEvent> {
        Ok(vec![AccountEvent::DeviceRevoked { device: self.device(id)?.id }])
    }

    pub(super) fn apply_to_devices(&mut self, event: &AccountEvent, at: Time) {
        match event.clone() {
            AccountEvent::DeviceAdded {
                device: id,
                number,
                name,
                kind,
                place,
                rights,
                username,
                password_hash,
            } => {
                self.devices_ever = number.0;
                self.devices.push(Device {
                    id,
                    number,
                    name,
                    kind,
                    place,
                    rights,
                    username,
                    password_hash,
                    added_at: at,
                });
            }
            AccountEvent::DeviceChanged { device, name, place } => {
                if let Some(device) = self.devices.iter_mut().find(|held| held.id == device) {
                    (device.name, device.place) = (name, place);
                }
            }
            AccountEvent::DeviceRightsSet { device, rights } => {
                self.devices
                    .iter_mut()
                    .filter(|held| held.id == device)
                    .for_each(|held| held.rights = rights.clone());
            }
            AccountEvent::DeviceRevoked { device } => {
                self.devices.retain(|held| held.id != device);
                self.heard_beacons.retain(|heard| heard.device != device);
            }
            _ => {}
        }
    }
}
