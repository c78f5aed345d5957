use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::Ping;
use crate::{Claim, Invalid, Point, Time};

/// How often a beacon in range is expected to be reported.
pub const PING_INTERVAL: TimeDelta = TimeDelta::minutes(1);
/// Two pings may go missing before a beacon counts as gone.
pub const OUT_OF_RANGE_AFTER: TimeDelta = TimeDelta::minutes(3);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum BeaconIdentity {
    IBeacon { uuid: Uuid, major: u16, minor: u16 },
    Eddystone { namespace: [u8; 10], instance: [u8; 6] },
}

impl BeaconIdentity {
    /// The UUID may be in either case, with or without dashes.
    pub fn ibeacon(uuid: &str, major: u16, minor: u16) -> Result<Self, Invalid> {
        Ok(Self::IBeacon { uuid: Uuid::from_bytes(parse_hex("uuid", uuid)?), major, minor })
    }

    pub fn eddystone(namespace: &str, instance: &str) -> Result<Self, Invalid> {
        Ok(Self::Eddystone {
            namespace: parse_hex("namespace", namespace)?,
            instance: parse_hex("instance", instance)?,
        })
    }

    /// An Eddystone's namespace and instance, in lower-case hex.
    pub fn eddystone_hex(&self) -> Option<(String, String)> {
        match self {
            Self::IBeacon { .. } => None,
            Self::Eddystone { namespace, instance } => Some((hex(namespace), hex(instance))),
        }
    }

    pub fn claim(&self) -> Claim {
        Claim::Beacon(match self {
            Self::IBeacon { uuid, major, minor } => format!("{uuid}/{major}/{minor}"),
            Self::Eddystone { namespace, instance } => format!("{}/{}", hex(namespace), hex(instance)),
        })
    }

    pub(crate) fn default_name(&self) -> String {
        match self {
            Self::IBeacon { major, minor, .. } => format!("iBeacon {major}/{minor}"),
            Self::Eddystone { instance, .. } => format!("Eddystone {}", hex(instance)),
        }
    }
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Beacon apps print these with a `0x`, dashes, colons or spaces.
fn parse_hex<const N: usize>(field: &str, text: &str) -> Result<[u8; N], Invalid> {
    let text = text.trim();
    let digits = text.strip_prefix("0x").unwrap_or(text).chars().filter(|c| !"-: ".contains(*c));
    let nibbles: Option<Vec<u8>> = digits.take(2 * N + 1).map(|c| c.to_digit(16).map(|n| n as u8)).collect();
    let nibbles = nibbles
        .filter(|nibbles| nibbles.len() == 2 * N)
        .ok_or_else(|| Invalid::new(field, format!("must be {} hexadecimal digits", 2 * N)))?;
    Ok(std::array::from_fn(|i| nibbles[2 * i] << 4 | nibbles[2 * i + 1]))
}

/// The latest that is known of a registered beacon.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BeaconSighting {
    pub last_seen: Time,
    pub point: Option<Point>,
    pub receiver: Option<String>,
    pub in_range: bool,
}

impl BeaconSighting {
    /// What `ping` changes, if anything. A late ping never winds the sighting back.
    pub fn after(previous: Option<&Self>, ping: &Ping, received_at: Time) -> Option<Self> {
        // A clock in the future must not hold the beacon in range.
        let last_seen = ping.at.min(received_at);
        previous.is_none_or(|previous| last_seen > previous.last_seen).then(|| Self {
            last_seen,
            point: ping.point,
            receiver: ping.receiver.clone(),
            in_range: received_at - last_seen < OUT_OF_RANGE_AFTER,
        })
    }

    /// After a long outage of the server, a beacon's silence is neither news nor its own doing.
    pub fn went_quiet_lately(&self, now: Time) -> bool {
        now - self.last_seen < OUT_OF_RANGE_AFTER * 3
    }

    pub fn has_gone_quiet(&self, now: Time) -> bool {
        self.in_range && now - self.last_seen >= OUT_OF_RANGE_AFTER
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn minute(n: i64) -> Time {
        Time::UNIX_EPOCH + TimeDelta::minutes(n)
    }

    fn ping(at: i64) -> Ping {
        Ping { at: minute(at), point: None, rssi_dbm: None, receiver: None }
    }

    #[test]
    fn spellings_of_an_identity_are_equal() {
        assert_eq!(
            BeaconIdentity::ibeacon("E2C56DB5-DFFB-48D2-B060-D0F5A71096E0", 1, 2),
            BeaconIdentity::ibeacon("e2c56db5dffb48d2b060d0f5a71096e0", 1, 2),
        );
        let eddystone = BeaconIdentity::eddystone("0xEDD1EBEAC04E5DEFA017", "0b:db:87:53:9b:67").unwrap();
        assert_eq!(eddystone.eddystone_hex(), Some(("edd1ebeac04e5defa017".into(), "0bdb87539b67".into())));
    }

    #[test]
    fn a_malformed_identity_names_its_field() {
        assert_eq!(
            BeaconIdentity::ibeacon("é2c5", 1, 2).unwrap_err().to_string(),
            "uuid must be 32 hexadecimal digits"
        );
        assert_eq!(
            BeaconIdentity::eddystone("edd1ebeac04e5defa017", "0bdb87539b6700").unwrap_err().field,
            "instance"
        );
    }

    #[test]
    fn only_a_fresh_ping_brings_a_beacon_in_range() {
        assert!(!BeaconSighting::after(None, &ping(0), minute(30)).unwrap().in_range);
        let fresh = BeaconSighting::after(None, &ping(30), minute(30)).unwrap();
        assert!(fresh.in_range);
        assert_eq!(BeaconSighting::after(Some(&fresh), &ping(29), minute(31)), None);
        assert!(!fresh.has_gone_quiet(minute(32)));
        assert!(fresh.has_gone_quiet(minute(33)));
        assert!(fresh.went_quiet_lately(minute(33)) && !fresh.went_quiet_lately(minute(39)));
    }

    #[test]
    fn a_ping_from_the_future_is_seen_when_it_arrives() {
        assert_eq!(BeaconSighting::after(None, &ping(9_000), minute(1)).unwrap().last_seen, minute(1));
    }
}
