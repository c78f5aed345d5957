//! The JSON messages of the OwnTracks apps, which are the same over MQTT and HTTP.

mod batch;
mod friends;

pub use friends::{Friend, tids};
use waymeet_domain::tracking::{BeaconReport, Fix, Ping};
use waymeet_domain::{Invalid, Point, Time};

use crate::Readings;
use crate::fields::{Fields, payload_text};
use crate::measurements::Measurements;

/// Room for the longest array of messages.
pub const MAX_BYTES: usize = 8 << 20;

const KMH_PER_MPS: f32 = 3.6;

/// Reads one message or an array. An array is refused only if it has a bad entry and no reading.
pub fn read(payload: &[u8], now: Time) -> Result<Readings, Invalid> {
    let text = payload_text(payload, MAX_BYTES)?;
    if text.is_empty() {
        return Ok(Readings::default());
    }
    if !text.starts_with('[') {
        return read_message(&text, now);
    }
    let mut readings = Readings::default();
    let mut first_problem = None;
    for (index, entry) in batch::entries(&text)?.into_iter().enumerate() {
        match read_message(entry.get(), now) {
            Ok(more) => readings.append(more),
            Err(invalid) => {
                first_problem = first_problem.or_else(|| Some(invalid.within(&format!("[{index}]"))))
            }
        }
    }
    match first_problem {
        Some(invalid) if readings.is_empty() => Err(invalid),
        _ => Ok(readings),
    }
}

fn read_message(text: &str, now: Time) -> Result<Readings, Invalid> {
    let message = Fields::from_json(text)?;
    match message.required("_type")?.to_ascii_lowercase().as_str() {
        "location" => fix(&message).map(Readings::from),
        "transition" if has_position(&message) => fix(&message).map(Readings::from),
        "beacon" => beacon(&message, now).map(Readings::from),
        "encrypted" => {
            Err(Invalid::new("message", "is encrypted; clear the encryption key in the app's settings"))
        }
        // The apps add kinds over time, but one that is not even a plain word was mangled on the way.
        kind if kind.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte)) => {
            Ok(Readings::default())
        }
        _ => Err(Invalid::new("_type", "must name a kind of message, such as location")),
    }
}

/// A transition may leave its position out, or give it as zeros.
fn has_position(transition: &Fields) -> bool {
    (transition.has("lat") || transition.has("lon"))
        && transition.point("lat", "lon") != Ok(Point { lat: 0.0, lon: 0.0 })
}

fn fix(message: &Fields) -> Result<Fix, Invalid> {
    let point = message.point("lat", "lon")?;
    // Not `created_at`: a fix that is sent again keeps its `tst`, and so is seen as a duplicate.
    let fix = Fix::new(point.lat, point.lon, message.time("tst")?)?;
    // iOS marks an altitude as meaningless with a negative vertical accuracy.
    let has_altitude = message.measurement("vac").is_none_or(|accuracy| accuracy >= 0.0);
    let measurements = Measurements {
        accuracy_m: message.measurement("acc"),
        altitude_m: message.measurement("alt").filter(|_| has_altitude),
        speed_mps: message.measurement("vel").map(|kmh| kmh / KMH_PER_MPS),
        heading_deg: message.measurement("cog"),
        battery_percent: message.measurement("batt"),
    };
    Ok(measurements.without_zeros().added_to(fix))
}

fn beacon(message: &Fields, now: Time) -> Result<BeaconReport, Invalid> {
    let identity = message.ibeacon(message.required("uuid")?)?;
    let at = message.time_or("tst", now)?;
    Ok(BeaconReport {
        identity,
        ping: Ping { at, point: None, rssi_dbm: message.rssi_dbm(), receiver: None },
    })
}
