use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;
use waymeet_domain::{
    Invalid,
    account::{self, DeviceChange, Rights},
};
use waymeet_projections::world::Person;

use super::{Point, nullable, optional_point};
use crate::mqtt::device_topic;

mirror! {
    #[serde(rename_all = "lowercase")]
    DeviceKind: account::DeviceKind { OwnTracks, Traccar, OpenMqttGateway, Espresense, Other }
}

mirror! {
    #[serde(rename_all = "snake_case")]
    Right: account::Right { Create, Read, Write, Delete }
}

pub fn rights_from(listed: Option<Vec<Right>>) -> Option<Rights> {
    listed.map(|listed| listed.into_iter().map(Into::into).collect())
}

#[derive(Deserialize, ToSchema)]
pub struct NewDevice {
    pub name: String,
    /// By default `other`.
    pub kind: Option<DeviceKind>,
    /// Where a gateway stands.
    pub place: Option<Point>,
    /// By default `create`, and `read` too for the kinds `owntracks` and `other`.
    pub rights: Option<Vec<Right>>,
}

#[derive(Deserialize, ToSchema)]
pub struct DevicePatch {
    name: Option<String>,
    #[serde(default, deserialize_with = "nullable")]
    place: Option<Option<Point>>,
    /// Changing them disconnects the device, so that it subscribes afresh.
    rights: Option<Vec<Right>>,
}

impl TryFrom<DevicePatch> for DeviceChange {
    type Error = Invalid;

    fn try_from(patch: DevicePatch) -> Result<Self, Invalid> {
        let place = patch.place.map(|place| optional_point(place, "place")).transpose()?;
        Ok(Self { name: patch.name, place, rights: rights_from(patch.rights) })
    }
}

#[derive(Serialize, ToSchema)]
pub struct Device {
    pub id: Uuid,
    name: String,
    kind: DeviceKind,
    rights: Vec<Right>,
    username: String,
    topic: String,
    #[schema(required)]
    place: Option<Point>,
    created_at: DateTime<Utc>,
    /// When it last sent a new fix or ping.
    #[schema(required)]
    last_seen: Option<DateTime<Utc>>,
}

impl Device {
    pub fn new(person: &Person, device: &account::Device) -> Self {
        Self {
            id: device.id.0,
            name: device.name.clone(),
            kind: device.kind.into(),
            rights: device.rights.iter().copied().map(Right::from).collect(),
            username: device.username.clone(),
            topic: device_topic(&device.username),
            place: device.place.map(Point::from),
            created_at: device.added_at,
            last_seen: person.whereabouts.devices_seen.get(&device.number).copied(),
        }
    }

    pub fn all(person: &Person) -> Vec<Self> {
        person.account.devices.iter().map(|device| Self::new(person, device)).collect()
    }
}

#[derive(Serialize, ToSchema)]
pub struct CreatedDevice {
    #[serde(flatten)]
    pub device: Device,
    /// Shown only here.
    pub password: String,
}
