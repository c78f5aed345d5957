use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use utoipa::ToSchema;
use uuid::Uuid;
use waymeet_domain::{
    Invalid, account,
    tracking::{self, BeaconIdentity, BeaconReport, Fix, MAX_BATCH, Ping, reading_time},
};
use waymeet_projections::world::{Person, World};

use super::{Instant, Point, parse_json, without_bom};
use crate::{commands::tracking::Stored as StoredCounts, failure::Failure};

/// Room for [`MAX_BATCH`] entries with every field.
pub const MAX_BATCH_BYTES: usize = 4 << 20;

/// Reads one object or an array of them. Errors name the entry: `[3].lat`.
pub fn parse_batch<W: DeserializeOwned, T: TryFrom<W, Error = Invalid>>(
    bytes: &[u8],
) -> Result<Vec<T>, Failure> {
    if without_bom(bytes).trim_ascii_start().starts_with(b"{") {
        return Ok(vec![parse_json::<W>(bytes)?.try_into()?]);
    }
    let entries: Vec<W> = parse_json(bytes)?;
    if entries.len() > MAX_BATCH {
        return Err(Failure::TooLarge(format!(
            "a batch may hold {MAX_BATCH} entries, not {}",
            entries.len()
        )));
    }
    let checked =
        |(index, entry)| T::try_from(entry).map_err(|invalid| invalid.within(&format!("[{index}]")).into());
    entries.into_iter().enumerate().map(checked).collect()
}

#[derive(Deserialize, ToSchema)]
pub struct NewFix {
    lat: f64,
    lon: f64,
    at: Instant,
    accuracy_m: Option<f32>,
    altitude_m: Option<f32>,
    speed_mps: Option<f32>,
    heading_deg: Option<f32>,
    battery_percent: Option<u8>,
}

impl TryFrom<NewFix> for Fix {
    type Error = Invalid;

    fn try_from(new: NewFix) -> Result<Self, Invalid> {
        let NewFix { lat, lon, at, accuracy_m, altitude_m, speed_mps, heading_deg, battery_percent } = new;
        Self { accuracy_m, altitude_m, speed_mps, heading_deg, battery_percent, ..Self::new(lat, lon, at.0)? }
            .checked()
    }
}

/// A fix as it was received. What the device did not send is left out.
#[derive(Serialize, ToSchema)]
pub struct RawFix {
    lat: f64,
    lon: f64,
    at: DateTime<Utc>,
    #[serde(skip_serializing_if = "Option::is_none")]
    accuracy_m: Option<f32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    altitude_m: Option<f32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    speed_mps: Option<f32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    heading_deg: Option<f32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    battery_percent: Option<u8>,
}

impl From<Fix> for RawFix {
    fn from(fix: Fix) -> Self {
        let Fix { at, point, accuracy_m, altitude_m, speed_mps, heading_deg, battery_percent } = fix;
        Self {
            lat: point.lat,
            lon: point.lon,
            at,
            accuracy_m,
            altitude_m,
            speed_mps,
            heading_deg,
            battery_percent,
        }
    }
}

#[derive(Serialize, ToSchema)]
pub struct Location {
    lat: f64,
    lon: f64,
    at: DateTime<Utc>,
    #[schema(required)]
    accuracy_m: Option<f32>,
}

impl From<tracking::Location> for Location {
    fn from(location: tracking::Location) -> Self {
        Self {
            lat: location.point.lat,
            lon: location.point.lon,
            at: location.at,
            accuracy_m: location.accuracy_m,
        }
    }
}

#[derive(Serialize, ToSchema)]
pub struct Stored {
    accepted: usize,
    duplicates: usize,
}

impl From<StoredCounts> for Stored {
    fn from(counts: StoredCounts) -> Self {
        Self { accepted: counts.accepted, duplicates: counts.duplicates }
    }
}

#[derive(Serialize, ToSchema)]
pub struct Imported {
    #[serde(flatten)]
    pub stored: Stored,
    /// Points that could not be used. The notes say why.
    pub skipped: usize,
    pub notes: Vec<String>,
}

/// An iBeacon's `uuid`, `major` and `minor`, or an Eddystone's `namespace` and `instance`.
#[derive(Default, Deserialize, Serialize, ToSchema)]
pub struct Identity {
    #[serde(skip_serializing_if = "Option::is_none")]
    uuid: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    major: Option<u16>,
    #[serde(skip_serializing_if = "Option::is_none")]
    minor: Option<u16>,
    #[serde(skip_serializing_if = "Option::is_none")]
    namespace: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    instance: Option<String>,
}

impl From<BeaconIdentity> for Identity {
    fn from(identity: BeaconIdentity) -> Self {
        if let BeaconIdentity::IBeacon { uuid, major, minor } = identity {
            return Self {
                uuid: Some(uuid.to_string()),
                major: Some(major),
                minor: Some(minor),
                ..Self::default()
            };
        }
        let (namespace, instance) = identity.eddystone_hex().unzip();
        Self { namespace, instance, ..Self::default() }
    }
}

impl TryFrom<Identity> for BeaconIdentity {
    type Error = Invalid;

    fn try_from(identity: Identity) -> Result<Self, Invalid> {
        let required = |field| Invalid::new(field, "is required");
        match (identity.uuid, identity.namespace) {
            (Some(uuid), None) => {
                let major = identity.major.ok_or_else(|| required("major"))?;
                Self::ibeacon(&uuid, major, identity.minor.ok_or_else(|| required("minor"))?)
            }
            (None, Some(namespace)) => {
                Self::eddystone(&namespace, &identity.instance.ok_or_else(|| required("instance"))?)
            }
            (None, None) => Err(Invalid::new("uuid", "is required, or namespace for an Eddystone")),
            (Some(_), Some(_)) => {
                Err(Invalid::new("namespace", "cannot go with uuid: a beacon is of one kind"))
            }
        }
    }
}

// Requests spell the identity's fields out, because serde cannot name a bad field of a flattened struct.
#[derive(Deserialize, ToSchema)]
pub struct NewBeacon {
    uuid: Option<String>,
    major: Option<u16>,
    minor: Option<u16>,
    namespace: Option<String>,
    instance: Option<String>,
    name: Option<String>,
}

impl NewBeacon {
    pub fn identity_and_name(self) -> Result<(BeaconIdentity, Option<String>), Invalid> {
        let Self { uuid, major, minor, namespace, instance, name } = self;
        Ok((Identity { uuid, major, minor, namespace, instance }.try_into()?, name))
    }
}

#[derive(Deserialize, ToSchema)]
pub struct BeaconPatch {
    pub name: String,
}

#[derive(Deserialize, ToSchema)]
pub struct NewPing {
    uuid: Option<String>,
    major: Option<u16>,
    minor: Option<u16>,
    namespace: Option<String>,
    instance: Option<String>,
    lat: f64,
    lon: f64,
    at: Instant,
    rssi_dbm: Option<i16>,
}

impl TryFrom<NewPing> for BeaconReport {
    type Error = Invalid;

    fn try_from(new: NewPing) -> Result<Self, Invalid> {
        let NewPing { uuid, major, minor, namespace, instance, lat, lon, at, rssi_dbm } = new;
        let point = Some(waymeet_domain::Point::new(lat, lon)?);
        Ok(Self {
            identity: Identity { uuid, major, minor, namespace, instance }.try_into()?,
            ping: Ping { at: reading_time(at.0)?, point, rssi_dbm, receiver: None },
        })
    }
}

#[derive(Serialize, ToSchema)]
pub struct Beacon {
    pub id: Uuid,
    name: String,
    #[serde(flatten)]
    identity: Identity,
    pub in_range: bool,
    #[schema(required)]
    last_seen: Option<DateTime<Utc>>,
    #[schema(required)]
    location: Option<Point>,
    /// The gateway or room that last heard it.
    #[schema(required)]
    receiver: Option<String>,
}

impl Beacon {
    pub fn new(person: &Person, beacon: &account::Beacon) -> Self {
        let sighting = person.whereabouts.beacons.get(&beacon.number);
        Self {
            id: beacon.id.0,
            name: beacon.name.clone(),
            identity: beacon.identity.into(),
            in_range: sighting.is_some_and(|seen| seen.in_range),
            last_seen: sighting.map(|seen| seen.last_seen),
            location: sighting.and_then(|seen| seen.point).map(Point::from),
            receiver: sighting.and_then(|seen| seen.receiver.clone()),
        }
    }

    pub fn all(person: &Person) -> Vec<Self> {
        person.account.beacons.iter().map(|beacon| Self::new(person, beacon)).collect()
    }
}

#[derive(Serialize, ToSchema)]
pub struct HeardBeacon {
    #[serde(flatten)]
    identity: Identity,
    device_name: String,
    #[schema(required)]
    rssi_dbm: Option<i16>,
    pub heard_at: DateTime<Utc>,
}

impl HeardBeacon {
    /// Newest first, without those that someone has registered since.
    pub fn all(world: &World, person: &Person) -> Vec<Self> {
        let unregistered =
            person.account.heard_beacons.iter().filter(|heard| !world.people.is_registered(&heard.identity));
        let listed = unregistered.rev().filter_map(|heard| {
            let device_name = person.account.device(heard.device).ok()?.name.clone();
            Some(Self {
                identity: heard.identity.into(),
                device_name,
                rssi_dbm: heard.rssi_dbm,
                heard_at: heard.heard_at,
            })
        });
        listed.collect()
    }
}
