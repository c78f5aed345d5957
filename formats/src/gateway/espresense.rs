//! Finds the beacon in an ESPresense device id.

use waymeet_domain::{Invalid, tracking::BeaconIdentity};

use crate::number;

/// None for phones, other BLE devices and aliases.
pub fn identity(id: &str) -> Result<Option<BeaconIdentity>, Invalid> {
    let identity = match id.trim().to_ascii_lowercase().split_once(':') {
        Some(("ibeacon" | "altbeacon", parts)) => ibeacon(parts),
        Some(("eddy", parts)) => eddystone(parts),
        _ => return Ok(None),
    };
    identity.map(Some).map_err(|invalid| invalid.within("id"))
}

fn ibeacon(parts: &str) -> Result<BeaconIdentity, Invalid> {
    // From the right, as the UUID has dashes of its own.
    let (rest, minor) = split_last(parts, "minor")?;
    let (uuid, major) = split_last(rest, "major")?;
    BeaconIdentity::ibeacon(uuid, number::beacon_part("major", major)?, number::beacon_part("minor", minor)?)
}

fn eddystone(parts: &str) -> Result<BeaconIdentity, Invalid> {
    let (namespace, instance) = split_last(parts, "instance")?;
    // The firmware prints the namespace's fifth byte twice.
    match namespace.split_at_checked(10) {
        Some((head, tail)) if tail.len() == 12 && head.get(8..) == tail.get(..2) => {
            BeaconIdentity::eddystone(&format!("{}{tail}", head.get(..8).unwrap_or_default()), instance)
        }
        _ => BeaconIdentity::eddystone(namespace, instance),
    }
}

fn split_last<'a>(parts: &'a str, last: &str) -> Result<(&'a str, &'a str), Invalid> {
    parts.rsplit_once('-').ok_or_else(|| Invalid::new(last, "is missing"))
}
