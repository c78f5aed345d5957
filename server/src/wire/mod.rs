//! The JSON of the public API. These are structs of their own, so no refactoring can change the protocol.

/// An enum with the same variants as one of the domain's, and conversions both ways. Neither compiles
/// if the two drift apart.
macro_rules! mirror {
    ($(#[$naming:meta])* $name:ident: $domain:ty { $($(#[$renaming:meta])* $variant:ident),* }) => {
        #[derive(Clone, Copy, Debug, serde::Deserialize, serde::Serialize, utoipa::ToSchema)]
        $(#[$naming])*
        pub enum $name {
            $($(#[$renaming])* $variant),*
        }

        impl From<$domain> for $name {
            fn from(value: $domain) -> Self {
                type Domain = $domain;
                match value {
                    $(Domain::$variant => Self::$variant),*
                }
            }
        }

        impl From<$name> for $domain {
            fn from(value: $name) -> Self {
                match value {
                    $($name::$variant => Self::$variant),*
                }
            }
        }
    };
}

pub mod account;
pub mod admin;
pub mod agenda;
pub mod appointment;
pub mod away;
pub mod bus;
pub mod calendar;
pub mod city;
pub mod concern;
pub mod dashboard;
pub mod depot;
pub mod device;
pub mod habits;
pub mod itinerary;
pub mod journey;
pub mod live_city;
pub mod notice;
pub mod parking;
pub mod party;
pub mod preferences;
pub mod rider;
pub mod schedules;
pub mod sign_in;
pub mod socket;
pub mod staff;
pub mod stats;
pub mod stop;
pub mod tickets;
pub mod topic;
pub mod tracking;
pub mod traveller;
pub mod trip;

use chrono::{Datelike, NaiveDate, NaiveTime};
use serde::{Deserialize, Deserializer, Serialize, de::DeserializeOwned};
use utoipa::ToSchema;
use waymeet_domain::{Invalid, Time};

use crate::failure::Failure;

/// WGS 84 degrees.
#[derive(Clone, Copy, Deserialize, Serialize, ToSchema)]
pub struct Point {
    #[schema(minimum = -90, maximum = 90)]
    pub lat: f64,
    #[schema(minimum = -180, maximum = 180)]
    pub lon: f64,
}

impl From<waymeet_domain::Point> for Point {
    fn from(point: waymeet_domain::Point) -> Self {
        Self { lat: point.lat, lon: point.lon }
    }
}

impl Point {
    pub fn checked(self, field: &str) -> Result<waymeet_domain::Point, Invalid> {
        waymeet_domain::Point::new(self.lat, self.lon).map_err(|invalid| invalid.within(field))
    }
}

pub fn optional_point(point: Option<Point>, field: &str) -> Result<Option<waymeet_domain::Point>, Invalid> {
    point.map(|point| point.checked(field)).transpose()
}

#[derive(Serialize, ToSchema)]
pub struct List<T> {
    pub items: Vec<T>,
    /// Pass it as `after` for the next page. Null on the last.
    #[schema(required)]
    pub next: Option<String>,
}

#[derive(Serialize, ToSchema)]
pub struct Created {
    pub id: uuid::Uuid,
}

impl<T> List<T> {
    /// For one that is never long.
    pub fn whole(items: Vec<T>) -> Self {
        Self { items, next: None }
    }

    pub fn map<U>(self, change: impl FnMut(T) -> U) -> List<U> {
        List { items: self.items.into_iter().map(change).collect(), next: self.next }
    }
}

/// The word by which a plain value is stored and sent.
pub fn name_of(value: impl Serialize) -> String {
    serde_json::to_value(value).ok().and_then(|name| name.as_str().map(str::to_owned)).unwrap_or_default()
}

/// A time in a request.
#[derive(Clone, Copy, ToSchema)]
#[schema(value_type = String, format = DateTime)]
pub struct Instant(pub Time);

impl<'de> Deserialize<'de> for Instant {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        parse_time(&String::deserialize(deserializer)?).map(Self).map_err(serde::de::Error::custom)
    }
}

pub fn parse_time(text: &str) -> Result<Time, &'static str> {
    let parse = chrono::DateTime::parse_from_rfc3339;
    // An unescaped `+` in a query arrives as a space.
    let with_plus =
        || text.rsplit_once(' ').and_then(|(time, offset)| parse(&format!("{time}+{offset}")).ok());
    let time = parse(text).ok().or_else(with_plus);
    time.map(|time| time.to_utc())
        .ok_or("must be an RFC 3339 time with its offset, such as 2026-03-01T08:15:30Z")
}

/// A local date in a request.
#[derive(Clone, Copy, ToSchema)]
#[schema(value_type = String, format = Date)]
pub struct Date(pub NaiveDate);

impl<'de> Deserialize<'de> for Date {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let date = parse_date(&String::deserialize(deserializer)?);
        date.map(Self).ok_or_else(|| serde::de::Error::custom("must be a date such as 2026-03-01"))
    }
}

/// Only four-digit years, so that arithmetic on it cannot overflow.
pub fn parse_date(text: &str) -> Option<NaiveDate> {
    text.parse::<NaiveDate>().ok().filter(|date| (1000..=9999).contains(&date.year()))
}

/// A local time of day, as `HH:MM`.
#[derive(Clone, Copy, ToSchema)]
#[schema(value_type = String, example = "12:00")]
pub struct TimeOfDay(pub NaiveTime);

impl<'de> Deserialize<'de> for TimeOfDay {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        let time = if text == "24:00" { Ok(NaiveTime::MIN) } else { text.parse() };
        time.map(Self).map_err(|_| serde::de::Error::custom("must be a time of day such as 12:30"))
    }
}

impl Serialize for TimeOfDay {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0.format("%H:%M"))
    }
}

mirror! {
    #[serde(rename_all = "snake_case")]
    Weekday: chrono::Weekday { Mon, Tue, Wed, Thu, Fri, Sat, Sun }
}

/// Each of a list, as the other side has it.
pub fn each<T: Into<U>, U>(items: impl IntoIterator<Item = T>) -> Vec<U> {
    items.into_iter().map(Into::into).collect()
}

/// For a field of a PATCH, where null clears and absence keeps.
pub fn nullable<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Option<Option<T>>, D::Error> {
    Option::deserialize(deserializer).map(Some)
}

pub fn without_bom(bytes: &[u8]) -> &[u8] {
    bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes)
}

pub fn parse_json<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, Failure> {
    let bytes = without_bom(bytes);
    serde_json::from_slice(bytes).map_err(|error| {
        // Following the path costs time, so only what has failed is parsed that way.
        match serde_path_to_error::deserialize::<_, T>(&mut serde_json::Deserializer::from_slice(bytes)) {
            Err(traced) if error.is_data() => name_field(&traced).into(),
            _ => Failure::Malformed(format!("this is not valid JSON: {error}")),
        }
    })
}

/// Rewords a deserializer's complaint as a problem with one field.
pub fn name_field(error: &serde_path_to_error::Error<impl std::fmt::Display>) -> Invalid {
    let (path, message) = (error.path().to_string(), error.inner().to_string());
    let message = message.rsplit_once(" at line ").map_or(message.as_str(), |(message, _)| message);
    let at_root = path == ".";
    if let Some(name) = message.strip_prefix("missing field `") {
        let missing = Invalid::new(name.trim_end_matches('`'), "is required");
        return if at_root { missing } else { missing.within(&path) };
    }
    let problem = match message.rsplit_once(", expected ").map(|(_, expected)| expected) {
        Some("f64" | "f32") => "must be a number".into(),
        Some("u8") => "must be a whole number from 0 to 255".into(),
        Some("u16") => "must be a whole number from 0 to 65535".into(),
        Some("i16" | "u32" | "i64" | "usize") => "must be a whole number in range".into(),
        Some("a sequence") => "must be an array".into(),
        Some(expected) if expected.starts_with("struct ") || expected == "a map" => {
            "must be an object".into()
        }
        Some(expected) => format!("must be {expected}"),
        None if message.starts_with("must ") => message.into(),
        None => format!("is not valid: {message}"),
    };
    Invalid::new(if at_root { "body" } else { &path }, problem)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn errors_name_the_field_in_plain_words() {
        let problem =
            |json: &str| parse_json::<Vec<tracking::NewFix>>(json.as_bytes()).err().unwrap().to_string();
        assert_eq!(problem(r#"[{"lat":1,"at":"2026-03-01T08:00:00Z"}]"#), "[0].lon is required");
        assert_eq!(problem(r#"[{"lat":"north"}]"#), "[0].lat must be a number");
        assert!(problem(r#"[{"at":"2026-03-01T08:00:00"}]"#).starts_with("[0].at must be an RFC 3339 time"));
        assert_eq!(problem("{}"), "body must be an array");
        assert!(problem("[{").starts_with("this is not valid JSON"));
    }

    #[test]
    fn a_plus_that_became_a_space_is_still_an_offset() {
        assert_eq!(parse_time("2026-03-01T16:00:00 08:00"), parse_time("2026-03-01T08:00:00Z"));
    }
}
