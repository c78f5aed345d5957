//! Finds the beacon in a gateway's report, whether decoded or as the raw advertisement in hex.

use waymeet_domain::{Invalid, tracking::BeaconIdentity};

use crate::fields::Fields;

/// Apple's company id, then the type and length that set an iBeacon apart from its other frames.
const IBEACON_PREFIX: &str = "4c000215";
/// Follows any company id, in a frame otherwise laid out as an iBeacon's.
const ALTBEACON_CODE: &str = "beac";
const EDDYSTONE_SERVICE: [&str; 3] = ["feaa", "0xfeaa", "0000feaa-0000-1000-8000-00805f9b34fb"];
const EDDYSTONE_UID_FRAME: &str = "00";

pub fn identity(report: &Fields) -> Result<Option<BeaconIdentity>, Invalid> {
    let lower_case = |name| report.text(name).unwrap_or_default().to_ascii_lowercase();
    let (manufacturer_data, service_data) = (lower_case("manufacturerdata"), lower_case("servicedata"));

    if lower_case("model_id") == "ibeacon" || ["uuid", "major", "minor"].iter().all(|name| report.has(name)) {
        // A presence message may have the UUID in place of the address.
        let uuid = report.required("uuid").or_else(|missing| report.text("id").ok_or(missing))?;
        report.ibeacon(uuid).map(Some)
    } else if manufacturer_data.starts_with(IBEACON_PREFIX) {
        let cut_short = || Invalid::new("manufacturerdata", "must hold a whole iBeacon frame in hexadecimal");
        raw_ibeacon(&manufacturer_data).ok_or_else(cut_short).map(Some)
    } else if EDDYSTONE_SERVICE.contains(&lower_case("servicedatauuid").as_str())
        && service_data.starts_with(EDDYSTONE_UID_FRAME)
    {
        let cut_short =
            || Invalid::new("servicedata", "must hold a whole Eddystone-UID frame in hexadecimal");
        raw_eddystone(&service_data).ok_or_else(cut_short).map(Some)
    } else if bytes(&manufacturer_data, 2, 4) == Some(ALTBEACON_CODE) {
        // Another device's data can hold these two bytes by chance, so a misfit is no error.
        Ok(raw_ibeacon(&manufacturer_data))
    } else {
        Ok(None)
    }
}

fn raw_ibeacon(frame: &str) -> Option<BeaconIdentity> {
    let big_endian = |start| u16::from_str_radix(bytes(frame, start, start + 2)?, 16).ok();
    BeaconIdentity::ibeacon(bytes(frame, 4, 20)?, big_endian(20)?, big_endian(22)?).ok()
}

fn raw_eddystone(frame: &str) -> Option<BeaconIdentity> {
    BeaconIdentity::eddystone(bytes(frame, 2, 12)?, bytes(frame, 12, 18)?).ok()
}

/// The hex digits of a frame's bytes from `start` up to `end`.
fn bytes(frame: &str, start: usize, end: usize) -> Option<&str> {
    frame.get(2 * start..2 * end)
}
