use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;
use waymeet_domain::account;
use waymeet_projections::world::{Person, World};

use super::{
    Point, nullable,
    party::PartySummary,
    tracking::{Beacon, HeardBeacon, Location},
};
use crate::mqtt::device_topic;

#[derive(Deserialize, ToSchema)]
pub struct SignUp {
    pub username: String,
    pub email: String,
    /// 8 to 512 characters, with upper case, lower case, a digit and a symbol.
    pub password: String,
}

#[derive(Deserialize, ToSchema)]
pub struct SignIn {
    /// Username or email address.
    pub login: String,
    pub password: String,
}

#[derive(Serialize, ToSchema)]
pub struct SignedIn {
    pub user_id: Uuid,
    pub token: String,
}

#[derive(Deserialize, ToSchema)]
pub struct PasswordProof {
    pub password: String,
}

#[derive(Serialize, ToSchema)]
pub struct Account {
    user_id: Uuid,
    username: String,
    email: String,
    time_zone: String,
    #[schema(required)]
    home: Option<Point>,
    /// `rider`, and any of `driver`, `manager` and `admin`.
    roles: Vec<String>,
}

impl From<&account::Account> for Account {
    fn from(account: &account::Account) -> Self {
        Self {
            user_id: account.id.0,
            username: account.username.clone(),
            email: account.email.clone(),
            time_zone: account.time_zone.name().to_owned(),
            home: account.home.map(Point::from),
            roles: ["rider".to_owned()]
                .into_iter()
                .chain(account.roles.iter().map(ToString::to_string))
                .collect(),
        }
    }
}

#[derive(Deserialize, ToSchema)]
pub struct AccountPatch {
    /// An IANA name, such as `Europe/Rome`.
    pub time_zone: Option<String>,
    #[serde(default, deserialize_with = "nullable")]
    pub home: Option<Option<Point>>,
}

#[derive(Clone, Copy, Default, Deserialize, Serialize, ToSchema)]
#[serde(rename_all = "lowercase")]
pub enum DeviceKind {
    OwnTracks,
    Traccar,
    OpenMqttGateway,
    Espresense,
    #[default]
    Other,
}

impl From<DeviceKind> for account::DeviceKind {
    fn from(kind: DeviceKind) -> Self {
        match kind {
            DeviceKind::OwnTracks => Self::OwnTracks,
            DeviceKind::Traccar => Self::Traccar,
            DeviceKind::OpenMqttGateway => Self::OpenMqttGateway,
            DeviceKind::Espresense => Self::Espresense,
            DeviceKind::Other => Self::Other,
        }
    }
}

impl From<account::DeviceKind> for DeviceKind {
    fn from(kind: account::DeviceKind) -> Self {
        match kind {
            account::DeviceKind::OwnTracks => Self::OwnTracks,
            account::DeviceKind::Traccar => Self::Traccar,
            account::DeviceKind::OpenMqttGateway => Self::OpenMqttGateway,
            account::DeviceKind::Espresense => Self::Espresense,
            account::DeviceKind::Other => Self::Other,
        }
    }
}

#[derive(Deserialize, ToSchema)]
pub struct NewDevice {
    pub name: String,
    #[serde(default)]
    pub kind: DeviceKind,
    /// Where a gateway stands.
    pub place: Option<Point>,
}

#[derive(Deserialize, ToSchema)]
pub struct DevicePatch {
    pub name: Option<String>,
    #[serde(default, deserialize_with = "nullable")]
    pub place: Option<Option<Point>>,
}

#[derive(Serialize, ToSchema)]
pub struct Device {
    pub id: Uuid,
    name: String,
    kind: DeviceKind,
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

/// The state of the `me` channel.
#[derive(Serialize, ToSchema)]
pub struct Overview {
    account: Account,
    parties: Vec<PartySummary>,
    devices: Vec<Device>,
    beacons: Vec<Beacon>,
    heard_beacons: Vec<HeardBeacon>,
    #[schema(required)]
    location: Option<Location>,
}

impl Overview {
    pub fn new(world: &World, person: &Person) -> Self {
        Self {
            account: (&person.account).into(),
            parties: PartySummary::all(world, person.account.id),
            devices: Device::all(person),
            beacons: Beacon::all(person),
            heard_beacons: HeardBeacon::all(world, person),
            location: person.whereabouts.marker.location().map(Location::from),
        }
    }
}
