//! The named values of a device message, from a JSON object or from URL parameters.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde_json::value::RawValue;
use waymeet_domain::tracking::BeaconIdentity;
use waymeet_domain::{Invalid, Point, Time};

use crate::{encoding, number, timestamp};

/// Leaves room for an OwnTracks card with a photo, the largest message that any sender makes.
pub const MAX_MESSAGE_BYTES: usize = 1 << 20;

/// Values stay text until asked for. So `5` and `"5"` are alike, and a value that nobody asks for
/// cannot spoil the message. Names are in lower case.
#[derive(Default)]
pub struct Fields(BTreeMap<String, String>);

/// A payload as text, without the blanks or the C string terminator around it.
pub fn payload_text(payload: &[u8], max_bytes: usize) -> Result<String, Invalid> {
    ensure_size(payload.len(), max_bytes)?;
    Ok(encoding::decode(payload).trim_matches(|c: char| c.is_whitespace() || c == '\0').to_owned())
}

fn ensure_size(bytes: usize, max_bytes: usize) -> Result<(), Invalid> {
    if bytes > max_bytes {
        return Err(Invalid::new("message", format!("must be at most {} MiB", max_bytes >> 20)));
    }
    Ok(())
}

/// The parser's own messages quote the input, so only the position is passed on.
pub fn json_problem(error: &serde_json::Error) -> Invalid {
    let problem = if error.is_data() {
        "must be a JSON object".to_owned()
    } else if error.is_eof() {
        "is JSON that was cut short".to_owned()
    } else {
        format!("is not valid JSON at line {}, column {}", error.line(), error.column())
    };
    Invalid::new("message", problem)
}

impl Fields {
    pub fn from_json(text: &str) -> Result<Self, Invalid> {
        ensure_size(text.len(), MAX_MESSAGE_BYTES)?;
        let object: BTreeMap<String, &RawValue> =
            serde_json::from_str(text).map_err(|error| json_problem(&error))?;
        Ok(Self::from_pairs(object.into_iter().filter(|(_, raw)| raw.get() != "null").map(|(name, raw)| {
            let unquoted = serde_json::from_str::<String>(raw.get());
            (name, unquoted.map_or(Cow::Borrowed(raw.get()), Cow::Owned))
        })))
    }

    pub fn from_parameters(text: &str) -> Result<Self, Invalid> {
        ensure_size(text.len(), MAX_MESSAGE_BYTES)?;
        let pairs: Vec<(String, Cow<str>)> = serde_urlencoded::from_str(text.trim_start_matches('?'))
            .map_err(|_| Invalid::new("message", "must be URL-encoded parameters"))?;
        Ok(Self::from_pairs(pairs.into_iter()))
    }

    fn from_pairs<'a>(pairs: impl Iterator<Item = (String, Cow<'a, str>)>) -> Self {
        let tidy = pairs.map(|(name, value)| (name.trim().to_ascii_lowercase(), value.trim().to_owned()));
        Self(tidy.filter(|(_, value)| !value.is_empty()).collect())
    }

    /// Takes from `other` the names that these fields lack.
    pub fn or(self, mut other: Self) -> Self {
        other.0.extend(self.0);
        other
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    pub fn text(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(String::as_str)
    }

    pub fn required(&self, name: &str) -> Result<&str, Invalid> {
        self.text(name).ok_or_else(|| Invalid::new(name, "is missing"))
    }

    pub fn object(&self, name: &str) -> Result<Option<Self>, Invalid> {
        let parse = |text| Self::from_json(text).map_err(|_| Invalid::new(name, "must be a JSON object"));
        self.text(name).map(parse).transpose()
    }

    /// An optional number; one that cannot be read counts as absent.
    pub fn measurement(&self, name: &str) -> Option<f32> {
        number::parse(self.text(name)?)
    }

    pub fn point(&self, lat: &str, lon: &str) -> Result<Point, Invalid> {
        let degrees = |name| number::degrees(name, self.required(name)?);
        Point::new(degrees(lat)?, degrees(lon)?)
            .map_err(|invalid| Invalid::new(if invalid.field == "lat" { lat } else { lon }, invalid.problem))
    }

    pub fn time(&self, name: &str) -> Result<Time, Invalid> {
        let at = timestamp::parse_unix_or_text(self.required(name)?)
            .map_err(|error| Invalid::new(name, error.to_string()))?;
        timestamp::checked(name, at)
    }

    pub fn time_or(&self, name: &str, arrival: Time) -> Result<Time, Invalid> {
        if self.has(name) { self.time(name) } else { timestamp::checked(name, arrival) }
    }

    /// The iBeacon with this UUID and the message's `major` and `minor`.
    pub fn ibeacon(&self, uuid: &str) -> Result<BeaconIdentity, Invalid> {
        let part = |name| number::beacon_part(name, self.required(name)?);
        BeaconIdentity::ibeacon(uuid, part("major")?, part("minor")?)
    }

    /// Receivers report 0 or 127 when they have no figure.
    pub fn rssi_dbm(&self) -> Option<i16> {
        self.measurement("rssi").filter(|dbm| (-127.0..=-1.0).contains(dbm)).map(|dbm| dbm.round() as i16)
    }
}
