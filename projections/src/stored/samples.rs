//! A fix or a ping is a postcard tuple. Its time, device and beacon are the row's identity.

use waymeet_domain::{
    Point,
    tracking::{BeaconNumber, DeviceNumber, Fix, Ping, Reading, Sample},
};
use waymeet_eventlog::{self as eventlog, NewSample};

use crate::{Unreadable, pack, tracking::days};

pub const FIX_KIND: i16 = 1;
const PING_KIND: i16 = 2;

pub fn encode_sample(device: DeviceNumber, reading: &Reading) -> NewSample {
    let (kind, beacon, payload) = match reading {
        Reading::Fix(Fix {
            point, accuracy_m, altitude_m, speed_mps, heading_deg, battery_percent, ..
        }) => (FIX_KIND, 0, pack(&(point, accuracy_m, altitude_m, speed_mps, heading_deg, battery_percent))),
        Reading::Ping(beacon, Ping { point, rssi_dbm, receiver, .. }) => {
            (PING_KIND, beacon.0, pack(&(point, rssi_dbm, receiver)))
        }
    };
    let source = (u32::from(device.0) << 16 | u32::from(beacon)).cast_signed();
    NewSample { at: reading.at(), source, kind, kind_version: 1, payload }
}

pub fn decode_sample(stored: &eventlog::Sample) -> Result<Sample, Unreadable> {
    let (at, source) = (stored.at, stored.source.cast_unsigned());
    let reading = match (stored.kind, stored.kind_version) {
        (FIX_KIND, 1) => postcard::from_bytes(&stored.payload).ok().map(
            |(point, accuracy_m, altitude_m, speed_mps, heading_deg, battery_percent)| {
                Reading::Fix(Fix {
                    at,
                    point,
                    accuracy_m,
                    altitude_m,
                    speed_mps,
                    heading_deg,
                    battery_percent,
                })
            },
        ),
        (PING_KIND, 1) => postcard::from_bytes(&stored.payload).ok().map(
            |(point, rssi_dbm, receiver): (Option<Point>, _, _)| {
                Reading::Ping(BeaconNumber(source as u16), Ping { at, point, rssi_dbm, receiver })
            },
        ),
        _ => None,
    };
    let reading = reading.ok_or_else(|| Unreadable {
        view: days::VIEW.into(),
        position: stored.position,
        kind: format!("sample kind {}", stored.kind),
        version: stored.kind_version,
    })?;
    Ok(Sample { device: DeviceNumber((source >> 16) as u16), received_at: stored.recorded_at, reading })
}
