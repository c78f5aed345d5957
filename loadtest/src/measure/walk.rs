//! Where a person is at a given time. A plain function, so that a delivery can be checked against it.

use std::f64::consts::TAU;

use chrono::{DateTime, SecondsFormat, Utc};
use fastrand::Rng;

/// In Porto Alegre, so that a server with that city has trips to plan.
pub const DESTINATION: Point = Point { lat: -30.04, lon: -51.2 };
const METRES_PER_DEGREE: f64 = 111_195.0;
const GPS_NOISE_M: f64 = 2.0;
/// About ten centimetres.
const SAME_PLACE_DEGREES: f64 = 1e-6;

#[derive(Clone, Copy)]
pub struct Point {
    pub lat: f64,
    pub lon: f64,
}

impl Point {
    pub fn is_at(self, other: Self) -> bool {
        (self.lat - other.lat).abs().max((self.lon - other.lon).abs()) < SAME_PLACE_DEGREES
    }
}

/// Everyone walks a loop of their own round the destination. It follows the wall clock, so a second run
/// goes on from the first without a jump.
pub fn position(person: usize, at: DateTime<Utc>) -> Point {
    let mut habits = Rng::with_seed(person as u64);
    let radius_m = 300.0 + 2_700.0 * habits.f64();
    let speed_mps = 1.1 + 0.6 * habits.f64();
    let walked_m = speed_mps * at.timestamp_micros() as f64 / 1e6;
    let (north, east) = ((TAU * habits.f64() + walked_m / radius_m) % TAU).sin_cos();

    let mut noise = Rng::with_seed(at.timestamp_micros().cast_unsigned());
    let mut degrees =
        |part: f64| (part * radius_m + GPS_NOISE_M * (noise.f64() - noise.f64())) / METRES_PER_DEGREE;
    Point {
        lat: DESTINATION.lat + degrees(north),
        lon: DESTINATION.lon + degrees(east) / DESTINATION.lat.to_radians().cos(),
    }
}

/// The JSON members `lat`, `lon` and `at`, for a message to wrap.
pub fn fields(person: usize, at: DateTime<Utc>) -> String {
    let Point { lat, lon } = position(person, at);
    let at = at.to_rfc3339_opts(SecondsFormat::Micros, true);
    format!(r#""lat":{lat:.7},"lon":{lon:.7},"at":"{at}""#)
}
