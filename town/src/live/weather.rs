//! An Open-Meteo forecast in which rain is on its way when the demo starts.

use std::f64::consts::TAU;

use chrono::Datelike;
use serde_json::{Value, json};
use waymeet_domain::Time;

use crate::chance;
use crate::frame::SQUARE;

const HOUR_S: i64 = 3600;
const DAYS: i64 = 7;
const SHOWER_HOURS: i64 = 3;

/// The first whole hour that is more than an hour after the start. It then rains for three hours.
pub fn first_rain(started: Time) -> Time {
    Time::from_timestamp((started.timestamp().div_euclid(HOUR_S) + 2) * HOUR_S, 0).unwrap_or(started)
}

/// Seven days by the hour, in GMT, from the midnight before `now`. As in the real service, each
/// hour's rain is that of the hour before its time.
pub fn forecast(started: Time, now: Time, unix_times: bool) -> Value {
    let first_hour = now.timestamp().div_euclid(24 * HOUR_S) * 24;
    let hours =
        || (first_hour..first_hour + DAYS * 24).filter_map(|hour| Time::from_timestamp(hour * HOUR_S, 0));
    let skies = || hours().map(|end| Sky::before(end, started));
    let time = |hour: Time| match unix_times {
        true => json!(hour.timestamp()),
        false => json!(hour.format("%Y-%m-%dT%H:%M").to_string()),
    };
    json!({
        "latitude": SQUARE.point().lat,
        "longitude": SQUARE.point().lon,
        "utc_offset_seconds": 0,
        "timezone": "GMT",
        "timezone_abbreviation": "GMT",
        "elevation": 240.0,
        "hourly_units": {
            "time": if unix_times { "unixtime" } else { "iso8601" },
            "temperature_2m": "°C",
            "precipitation": "mm",
            "precipitation_probability": "%",
            "weather_code": "wmo code",
        },
        "hourly": {
            "time": hours().map(time).collect::<Value>(),
            "temperature_2m": hours().map(temperature_c).collect::<Value>(),
            "precipitation": skies().map(|sky| sky.rain_mm).collect::<Value>(),
            "precipitation_probability": skies().map(|sky| sky.rain_percent).collect::<Value>(),
            "weather_code": skies().map(|sky| sky.wmo_code).collect::<Value>(),
        },
    })
}

struct Sky {
    rain_mm: f64,
    rain_percent: u8,
    wmo_code: u8,
}

impl Sky {
    /// Counted from the first rain, each day has one shower: the first at once, later ones at any hour.
    fn before(end: Time, started: Time) -> Self {
        let hour = (end - first_rain(started)).num_hours() - 1;
        let day = hour.div_euclid(24).max(0);
        let shower_starts = if day == 0 { 0 } else { 24 * day + 2 + (chance(&[day]) * 18.0) as i64 };
        let (rain_mm, rain_percent, wmo_code) = match hour - shower_starts {
            0 => (1.8, 85, 61),
            1 => (3.6, 95, 63),
            2..SHOWER_HOURS => (1.1, 75, 80),
            -1 | SHOWER_HOURS => (0.0, 20, 3),
            -3..0 => (0.0, 10, 2),
            _ => (0.0, 0, u8::from(hour.rem_euclid(7) < 3)),
        };
        Self { rain_mm, rain_percent, wmo_code }
    }
}

/// Warmest in July, and in the early afternoon.
fn temperature_c(time: Time) -> f64 {
    let season = (TAU * (f64::from(time.ordinal()) - 200.0) / 365.0).cos();
    let daylight =
        (TAU * (time.timestamp().rem_euclid(24 * HOUR_S) as f64 / HOUR_S as f64 - 14.0) / 24.0).cos();
    ((15.0 + 8.0 * season + 4.0 * daylight) * 10.0).round() / 10.0
}
