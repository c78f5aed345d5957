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

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Device {
    pub id: DeviceId,
    pub number: DeviceNumber,
    pub name: String,
    pub kind: DeviceKind,
    /// Where a gateway stands. Gateways send no position of their own.
    pub place: Option<Point>,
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
    pub username: String,
    pub password_hash: SecretHash,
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
            username: new.username.clone(),
            password_hash: new.password_hash,
        }])
    }

    /// `None` leaves a field as it is.
    pub fn change_device(
        &self,
        id: DeviceId,
        name: Option<&str>,
        place: Option<Option<Point>>,
    ) -> Decision<AccountEvent> {
        let device = self.device(id)?;
        let name = text::label("name", name.unwrap_or(&device.name))?;
        let place = place.unwrap_or(device.place);
        let unchanged = name == device.name && place == device.place;
        Ok(if unchanged { vec![] } else { vec![AccountEvent::DeviceChanged { device: id, name, place }] })
    }

    pub fn revoke_device(&self, id: DeviceId) -> Decision<AccountEvent> {
        Ok(vec![AccountEvent::DeviceRevoked { device: self.device(id)?.id }])
    }

    pub(super) fn apply_to_devices(&mut self, event: &AccountEvent, at: Time) {
        match event.clone() {
            AccountEvent::DeviceAdded { device: id, number, name, kind, place, username, password_hash } => {
                self.devices_ever = number.0;
                self.devices.push(Device {
                    id,
                    number,
                    name,
                    kind,
                    place,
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
            AccountEvent::DeviceRevoked { device } => {
                self.devices.retain(|held| held.id != device);
                self.heard_beacons.retain(|heard| heard.device != device);
            }
            _ => {}
        }
    }
}
