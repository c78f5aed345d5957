//! Turns the text of one point into a fix.

use waymeet_domain::{Invalid, tracking::Fix};

use crate::measurements::Measurements;
use crate::{number, timestamp};

#[derive(Clone, Copy)]
pub enum Field {
    Lat,
    Lon,
    Time,
    Elevation,
    Speed,
    Course,
    Accuracy,
    Battery,
}

const FIELD_COUNT: usize = Field::Battery as usize + 1;

impl Field {
    /// Extensions use `time` for other things, such as a leg's duration, so it must be the point's child.
    pub fn named(name: &str, is_child: bool) -> Option<Self> {
        match name.to_ascii_lowercase().as_str() {
            "time" if is_child => Some(Self::Time),
            "ele" if is_child => Some(Self::Elevation),
            "speed" => Some(Self::Speed),
            "course" | "bearing" | "heading" => Some(Self::Course),
            "accuracy" | "hacc" => Some(Self::Accuracy),
            "battery" => Some(Self::Battery),
            _ => None,
        }
    }
}

pub struct RawPoint {
    /// Where its start tag is in the decoded text.
    pub offset: usize,
    pub in_track: bool,
    texts: [String; FIELD_COUNT],
}

pub struct UsablePoint {
    pub fix: Fix,
    pub has_zone: bool,
    pub lost_a_measurement: bool,
}

impl RawPoint {
    pub fn new(offset: usize, in_track: bool) -> Self {
        Self { offset, in_track, texts: Default::default() }
    }

    pub fn append(&mut self, field: Field, text: &str) {
        let gathered = &mut self.texts[field as usize];
        gathered.push_str(if gathered.is_empty() { text.trim_start() } else { text });
    }

    pub fn text(&self, field: Field) -> &str {
        &self.texts[field as usize]
    }

    pub fn interpret(&self) -> Result<UsablePoint, Invalid> {
        let (lat, lon) = (self.coordinate("lat", Field::Lat)?, self.coordinate("lon", Field::Lon)?);
        let time = timestamp::parse(self.required("time", Field::Time)?)
            .map_err(|error| Invalid::new("time", error.to_string()))?;
        let fix = Measurements {
            accuracy_m: self.measurement(Field::Accuracy),
            altitude_m: self.measurement(Field::Elevation),
            speed_mps: self.measurement(Field::Speed),
            heading_deg: self.measurement(Field::Course),
            battery_percent: self.measurement(Field::Battery),
        }
        .added_to(Fix::new(lat, lon, timestamp::checked("time", time.at)?)?);

        let kept = [
            (Field::Accuracy, fix.accuracy_m),
            (Field::Elevation, fix.altitude_m),
            (Field::Speed, fix.speed_mps),
            (Field::Course, fix.heading_deg),
        ];
        let lost_a_measurement =
            kept.iter().any(|&(field, value)| value.is_none() && !self.text(field).is_empty());
        Ok(UsablePoint { fix, has_zone: time.has_zone, lost_a_measurement })
    }

    fn required(&self, name: &str, field: Field) -> Result<&str, Invalid> {
        Some(self.text(field)).filter(|text| !text.is_empty()).ok_or_else(|| Invalid::new(name, "is missing"))
    }

    fn coordinate(&self, name: &str, field: Field) -> Result<f64, Invalid> {
        number::degrees(name, self.required(name, field)?)
    }

    fn measurement(&self, field: Field) -> Option<f32> {
        let text = self.text(field);
        // An elevation of 1,234 is a decimal only if the coordinates show that the writer's commas are.
        let is_ambiguous = number::has_ambiguous_comma(text) && !self.text(Field::Lat).contains(',');
        if text.is_empty() || is_ambiguous { None } else { number::parse(text) }
    }
}
