//! A vehicle's position is a sample in the one stream that all vehicles share. It names no person.

use uuid::Uuid;
use waymeet_domain::bus::VehicleReport;
use waymeet_eventlog::{NewSample, Sample, crypto::sha256};

use crate::{Unreadable, pack};

/// Also the id of its key.
pub const VEHICLES: Uuid = Uuid::from_u128(1);
const REPORT_KIND: i16 = 3;

pub fn encode_report(report: &VehicleReport) -> NewSample {
    let VehicleReport { vehicle_id, at, point, route_id, trip_id, speed_mps, heading_deg, load, spare } =
        report;
    let [a, b, c, d, ..] = sha256(vehicle_id.as_bytes());
    let payload = pack(&(vehicle_id, point, route_id, trip_id, speed_mps, heading_deg, load, spare));
    NewSample {
        at: *at,
        source: i32::from_le_bytes([a, b, c, d]),
        kind: REPORT_KIND,
        kind_version: 1,
        payload,
    }
}

pub fn decode_report(stored: &Sample) -> Result<VehicleReport, Unreadable> {
    let is_known = (stored.kind, stored.kind_version) == (REPORT_KIND, 1);
    let fields = postcard::from_bytes(&stored.payload).ok().filter(|_| is_known);
    let (vehicle_id, point, route_id, trip_id, speed_mps, heading_deg, load, spare) =
        fields.ok_or_else(|| Unreadable {
            view: "vehicles".into(),
            position: stored.position,
            kind: format!("sample kind {}", stored.kind),
            version: stored.kind_version,
        })?;
    Ok(VehicleReport {
        vehicle_id,
        at: stored.at,
        point,
        route_id,
        trip_id,
        speed_mps,
        heading_deg,
        load,
        spare,
    })
}
