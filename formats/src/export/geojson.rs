//! A GeoJSON FeatureCollection with a point for each fix.

use serde::Serialize;
use waymeet_domain::tracking::Fix;

pub const HEADER: &str = r#"{"type":"FeatureCollection","features":["#;
pub const FOOTER: &str = "\n]}\n";

#[derive(Serialize)]
#[serde(tag = "type")]
struct Feature<'a> {
    geometry: Point,
    properties: Properties<'a>,
}

#[derive(Serialize)]
#[serde(tag = "type")]
struct Point {
    coordinates: [f64; 2],
}

/// Unknown values are null, so that every feature has the same columns in a GIS.
#[derive(Serialize)]
struct Properties<'a> {
    at: String,
    accuracy_m: Option<f32>,
    altitude_m: Option<f32>,
    speed_mps: Option<f32>,
    heading_deg: Option<f32>,
    battery_percent: Option<u8>,
    device: &'a str,
}

pub fn feature(fix: &Fix, device: &str, is_first: bool) -> String {
    let Fix { at, point, accuracy_m, altitude_m, speed_mps, heading_deg, battery_percent } = *fix;
    let at = super::rfc3339(at);
    let feature = Feature {
        geometry: Point { coordinates: [point.lon, point.lat] },
        properties: Properties {
            at,
            accuracy_m,
            altitude_m,
            speed_mps,
            heading_deg,
            battery_percent,
            device,
        },
    };
    let json = serde_json::to_string(&feature).expect("numbers and strings always serialise");
    format!("{}\n{json}", if is_first { "" } else { "," })
}
