use serde::{Deserialize, Serialize};
use waymeet_domain::Point;

pub const UNITS_PER_DEGREE: f64 = 1e7;
/// Along a meridian.
pub const METRES_PER_UNIT: f64 = 111_195.08 / UNITS_PER_DEGREE;

/// A position at OpenStreetMap's own precision, about a centimetre.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Coord {
    pub lat: i32,
    pub lon: i32,
}

impl Coord {
    pub fn from_nanodegrees(lat: i64, lon: i64) -> Option<Self> {
        let on_globe = lat.unsigned_abs() <= 90_000_000_000 && lon.unsigned_abs() <= 180_000_000_000;
        on_globe.then_some(Self { lat: (lat / 100) as i32, lon: (lon / 100) as i32 })
    }

    pub fn nearest(point: Point) -> Self {
        let units = |degrees: f64| (degrees * UNITS_PER_DEGREE).round() as i32;
        Self { lat: units(point.lat), lon: units(point.lon) }
    }

    pub fn point(self) -> Point {
        Point { lat: f64::from(self.lat) / UNITS_PER_DEGREE, lon: f64::from(self.lon) / UNITS_PER_DEGREE }
    }

    /// Metres east and north of `origin`, where a degree of longitude is `lon_scale` of a degree of latitude.
    pub fn metres_from(self, origin: Self, lon_scale: f64) -> [f64; 2] {
        [
            (f64::from(self.lon) - f64::from(origin.lon)) * METRES_PER_UNIT * lon_scale,
            (f64::from(self.lat) - f64::from(origin.lat)) * METRES_PER_UNIT,
        ]
    }

    pub fn lon_scale(self) -> f64 {
        self.point().lat.to_radians().cos()
    }
}

pub fn centimetres(from: Point, to: Point) -> u32 {
    (from.distance_m(to) * 100.0).round() as u32
}
