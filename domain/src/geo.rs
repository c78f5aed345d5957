use serde::{Deserialize, Serialize};

use crate::Invalid;

pub const EARTH_RADIUS_M: f64 = 6_371_008.8;

/// WGS 84 degrees.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Point {
    pub lat: f64,
    pub lon: f64,
}

impl Point {
    pub fn new(lat: f64, lon: f64) -> Result<Self, Invalid> {
        if !(-90.0..=90.0).contains(&lat) {
            return Err(Invalid::new("lat", "must be between -90 and 90"));
        }
        if !(-180.0..=180.0).contains(&lon) {
            return Err(Invalid::new("lon", "must be between -180 and 180"));
        }
        Ok(Self { lat, lon })
    }

    /// Along the great circle.
    pub fn distance_m(self, other: Self) -> f64 {
        let half_lat = ((other.lat - self.lat).to_radians() / 2.0).sin();
        let half_lon = ((other.lon - self.lon).to_radians() / 2.0).sin();
        let haversine =
            half_lat.powi(2) + self.lat.to_radians().cos() * other.lat.to_radians().cos() * half_lon.powi(2);
        2.0 * EARTH_RADIUS_M * haversine.sqrt().min(1.0).asin()
    }

    /// The point this far north and east. Good for a few kilometres, away from the poles.
    pub fn offset(self, north_m: f64, east_m: f64) -> Self {
        let lat = self.lat + (north_m / EARTH_RADIUS_M).to_degrees();
        let lon = self.lon + (east_m / (EARTH_RADIUS_M * self.lat.to_radians().cos())).to_degrees();
        Self { lat: lat.clamp(-90.0, 90.0), lon: (lon + 180.0).rem_euclid(360.0) - 180.0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_degree_of_the_equator_is_111_km_even_across_the_date_line() {
        let distance = Point { lat: 0.0, lon: 179.5 }.distance_m(Point { lat: 0.0, lon: -179.5 });
        assert_eq!(distance.round(), 111_195.0);
    }

    #[test]
    fn an_offset_is_as_long_as_asked() {
        let start = Point { lat: 60.0, lon: 10.0 };
        assert_eq!(start.distance_m(start.offset(300.0, 400.0)).round(), 500.0);
    }

    #[test]
    fn coordinates_off_the_globe_name_their_field() {
        assert_eq!(Point::new(90.1, 0.0).unwrap_err().field, "lat");
        assert_eq!(Point::new(f64::NAN, 0.0).unwrap_err().field, "lat");
        assert_eq!(Point::new(0.0, -180.1).unwrap_err().field, "lon");
    }
}
