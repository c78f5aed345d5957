//! A line of points as an encoded polyline, which is a tenth of the size of the same points in JSON.

use geo_types::Coord;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use crate::Point;

/// Decimal places: about 10 cm.
const PRECISION: u32 = 6;

/// `None` unless `text` is a polyline of places on Earth.
pub fn decode(text: &str, precision: u32) -> Option<Vec<Point>> {
    let line = polyline::decode_polyline(text, precision).ok()?;
    Some(line.into_iter().map(|Coord { x, y }| Point { lat: y, lon: x }).collect())
}

pub(super) fn serialize<S: Serializer>(points: &[Point], serializer: S) -> Result<S::Ok, S::Error> {
    let coords = points.iter().map(|point| Coord { x: point.lon, y: point.lat });
    polyline::encode_coordinates(coords, PRECISION).map_err(ser::Error::custom)?.serialize(serializer)
}

pub(super) fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Point>, D::Error> {
    decode(&String::deserialize(deserializer)?, PRECISION).ok_or_else(|| de::Error::custom("not a polyline"))
}
