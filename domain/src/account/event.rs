use chrono_tz::Tz;
use serde::{Deserialize, Serialize};

use super::{DeviceKind, Role, SecretHash};
use crate::{
    BeaconId, DeviceId, PartyId, Point, SessionId, Time, TrackId, UserId,
    tracking::{BeaconIdentity, BeaconNumber, DeviceNumber},
};

/// Names and fields here are a stored format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", content = "data")]
pub enum AccountEvent {
    #[serde(rename = "account.signed_up")]
    SignedUp { user: UserId, track: TrackId, username: String, email: String, password_hash: String },
    #[serde(rename = "account.time_zone_set")]
    TimeZoneSet { time_zone: Tz },
    #[serde(rename = "account.home_set")]
    HomeSet { home: Option<Point> },
    #[serde(rename = "account.role_granted")]
    RoleGranted { role: Role },
    #[serde(rename = "account.signed_in")]
    SignedIn { session: SessionId, token_hash: SecretHash },
    #[serde(rename = "account.signed_out")]
    SignedOut { session: SessionId },
    #[serde(rename = "account.device_added")]
    DeviceAdded {
        device: DeviceId,
        number: DeviceNumber,
        name: String,
        kind: DeviceKind,
        place: Option<Point>,
        username: String,
        password_hash: SecretHash,
    },
    #[serde(rename = "account.device_changed")]
    DeviceChanged { device: DeviceId, name: String, place: Option<Point> },
    #[serde(rename = "account.device_revoked")]
    DeviceRevoked { device: DeviceId },
    #[serde(rename = "account.beacon_registered")]
    BeaconRegistered { beacon: BeaconId, number: BeaconNumber, identity: BeaconIdentity, name: String },
    #[serde(rename = "account.beacon_renamed")]
    BeaconRenamed { beacon: BeaconId, name: String },
    #[serde(rename = "account.beacon_removed")]
    BeaconRemoved { beacon: BeaconId },
    /// One of the person's devices heard a beacon that nobody has registered.
    #[serde(rename = "account.beacon_heard")]
    BeaconHeard { identity: BeaconIdentity, device: DeviceId, rssi_dbm: Option<i16> },
    #[serde(rename = "account.beacon_went_out_of_range")]
    BeaconWentOutOfRange { beacon: BeaconId, last_seen: Time },
    /// Written with each join, so that joins, wrong guesses and erasure of one person take turns.
    #[serde(rename = "account.party_entered")]
    PartyEntered { party: PartyId },
    #[serde(rename = "account.wrong_pin_tried")]
    WrongPinTried {},
    #[serde(rename = "account.erased")]
    Erased {},
}
