use chrono::{Datelike, SubsecRound, TimeDelta};
use serde::{Deserialize, Serialize};

use super::BeaconIdentity;
use crate::{Invalid, Point, Time};

/// The most fixes or pings in one request or message.
pub const MAX_BATCH: usize = 10_000;

/// A reading dated further than this after its arrival comes from a clock that is simply wrong.
pub(super) const WRONG_CLOCK: TimeDelta = TimeDelta::minutes(5);

/// A device within one account. Short, because every stored fix carries it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct DeviceNumber(pub u16);

impl DeviceNumber {
    /// Everything sent with a sign-in token is one device, so a retry by another route counts once.
    pub const SIGNED_IN: Self = Self(0);
}

/// A beacon within one account, from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct BeaconNumber(pub u16);

/// Checks a reading's time and cuts it to the microseconds that the log keeps.
pub fn reading_time(at: Time) -> Result<Time, Invalid> {
    // Route planners and anonymisers write tracks that start at the first second of 1970.
    if !(1970..=2999).contains(&at.year()) {
        return Err(Invalid::new("at", "must be in the years 1970 to 2999"));
    }
    // Going through a number also folds a leap second into the next one, as Postgres does.
    Ok(Time::from_timestamp_micros(at.timestamp_micros()).unwrap_or(at.trunc_subsecs(6)))
}

/// A position as a device reported it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fix {
    pub at: Time,
    pub point: Point,
    pub accuracy_m: Option<f32>,
    pub altitude_m: Option<f32>,
    pub speed_mps: Option<f32>,
    pub heading_deg: Option<f32>,
    pub battery_percent: Option<u8>,
}

impl Fix {
    pub fn new(lat: f64, lon: f64, at: Time) -> Result<Self, Invalid> {
        Ok(Self {
            point: Point::new(lat, lon)?,
            at: reading_time(at)?,
            accuracy_m: None,
            altitude_m: None,
            speed_mps: None,
            heading_deg: None,
            battery_percent: None,
        })
    }

    /// Checks the optional measurements.
    pub fn checked(self) -> Result<Self, Invalid> {
        let ranges = [
            ("accuracy_m", self.accuracy_m, 0.0, 40_000_000.0),
            ("altitude_m", self.altitude_m, -20_000.0, 1_000_000.0),
            ("speed_mps", self.speed_mps, 0.0, 10_000.0),
            ("heading_deg", self.heading_deg, 0.0, 360.0),
            ("battery_percent", self.battery_percent.map(f32::from), 0.0, 100.0),
        ];
        for (field, value, least, most) in ranges {
            if value.is_some_and(|value| !(least..=most).contains(&value)) {
                return Err(Invalid::new(field, format!("must be between {least} and {most}")));
            }
        }
        Ok(self)
    }
}

/// One time that a beacon was heard.
#[derive(Clone, Debug, PartialEq)]
pub struct Ping {
    pub at: Time,
    /// Where the receiver was, if known.
    pub point: Option<Point>,
    pub rssi_dbm: Option<i16>,
    /// The gateway or room that heard it. Set only for receivers that stand still.
    pub receiver: Option<String>,
}

impl Ping {
    /// A gateway sends no position, so its ping is given the place set for the device.
    pub fn placed(self, device_place: Option<Point>) -> Self {
        Self { point: self.point.or(device_place.filter(|_| self.receiver.is_some())), ..self }
    }
}

/// A ping as it arrives, before anyone has checked whose beacon it is.
#[derive(Clone, Debug, PartialEq)]
pub struct BeaconReport {
    pub identity: BeaconIdentity,
    pub ping: Ping,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Reading {
    Fix(Fix),
    Ping(BeaconNumber, Ping),
}

impl Reading {
    pub fn at(&self) -> Time {
        match self {
            Self::Fix(fix) => fix.at,
            Self::Ping(_, ping) => ping.at,
        }
    }
}

/// A reading as the log holds it.
#[derive(Clone, Debug, PartialEq)]
pub struct Sample {
    pub device: DeviceNumber,
    pub received_at: Time,
    pub reading: Reading,
}

impl Sample {
    /// Whether it is dated so far after its arrival that its time means nothing.
    pub fn has_wrong_clock(&self) -> bool {
        self.reading.at() - self.received_at > WRONG_CLOCK
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn time(text: &str) -> Time {
        text.parse().unwrap()
    }

    #[test]
    fn times_are_cut_to_what_the_log_keeps() {
        assert_eq!(
            reading_time(time("2026-03-01T08:00:00.123456789Z")),
            Ok(time("2026-03-01T08:00:00.123456Z"))
        );
        assert_eq!(reading_time(time("2016-12-31T23:59:60Z")), Ok(time("2017-01-01T00:00:00Z")));
        assert_eq!(reading_time(time("1969-12-31T23:59:59Z")).unwrap_err().field, "at");
    }

    #[test]
    fn impossible_measurements_name_their_field() {
        let fix = Fix::new(1.0, 2.0, time("2026-03-01T08:00:00Z")).unwrap();
        assert_eq!(Fix { accuracy_m: Some(-1.0), ..fix }.checked().unwrap_err().field, "accuracy_m");
        assert_eq!(Fix { speed_mps: Some(f32::INFINITY), ..fix }.checked().unwrap_err().field, "speed_mps");
        assert!(Fix { accuracy_m: Some(0.0), heading_deg: Some(360.0), ..fix }.checked().is_ok());
    }
}
