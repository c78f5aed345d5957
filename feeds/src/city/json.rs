//! Lenient readers for providers' values. What cannot be read is `None`, so it costs one row at most.

use chrono::{DateTime, Datelike};
use serde_json::Value;
use url::Url;
use waymeet_domain::{Point, Time};

use crate::FeedError;

const MAX_NAME_CHARS: usize = 200;
const MAX_MESSAGE_CHARS: usize = 4000;
const MAX_LINK_BYTES: usize = 2048;

pub trait Lenient {
    /// One short line that is not blank. A number counts, as ids come both ways.
    fn text(&self) -> Option<String>;
    /// Finite, and possibly written as a string.
    fn number(&self) -> Option<f64>;
    fn count(&self) -> Option<u32>;
    fn flag(&self) -> Option<bool>;
    /// In RFC 3339.
    fn time(&self) -> Option<Time>;
    fn point(&self, lat: &str, lon: &str) -> Option<Point>;
    /// No rows unless it is a list.
    fn rows(&self) -> &[Value];
    /// The list without which the answer is not what was asked for.
    fn list(&self, field: &str) -> Result<&[Value], FeedError>;
}

impl Lenient for Value {
    fn text(&self) -> Option<String> {
        self.as_number().map(ToString::to_string).or_else(|| name(self.as_str()?))
    }

    fn number(&self) -> Option<f64> {
        self.as_f64().or_else(|| self.as_str()?.trim().parse().ok()).filter(|number: &f64| number.is_finite())
    }

    fn count(&self) -> Option<u32> {
        self.number()
            .filter(|number| (0.0..=f64::from(u32::MAX)).contains(number))
            .map(|number| number as u32)
    }

    fn flag(&self) -> Option<bool> {
        self.as_bool().or_else(|| Some(self.number()? != 0.0)).or_else(|| self.as_str()?.parse().ok())
    }

    fn time(&self) -> Option<Time> {
        unix_time(DateTime::parse_from_rfc3339(self.as_str()?).ok()?.timestamp())
    }

    fn point(&self, lat: &str, lon: &str) -> Option<Point> {
        point(self[lat].number()?, self[lon].number()?)
    }

    fn rows(&self) -> &[Value] {
        self.as_array().map_or(&[], Vec::as_slice)
    }

    fn list(&self, field: &str) -> Result<&[Value], FeedError> {
        let list = self[field].as_array().map(Vec::as_slice);
        list.ok_or_else(|| FeedError::Malformed(format!("it has no list named {field}")))
    }
}

/// Providers write 0, 0 for a position that they do not know.
pub fn point(lat: f64, lon: f64) -> Option<Point> {
    Point::new(lat, lon).ok().filter(|_| (lat, lon) != (0.0, 0.0))
}

/// Zero stands for no time, and a year past 9999 for a mistaken unit.
pub fn unix_time(seconds: i64) -> Option<Time> {
    DateTime::from_timestamp(seconds, 0).filter(|time| seconds > 0 && time.year() <= 9999)
}

pub fn name(text: &str) -> Option<String> {
    tidy(text.chars().map(|c| if c.is_control() { ' ' } else { c }).take(MAX_NAME_CHARS))
}

pub fn message(text: &str) -> Option<String> {
    tidy(text.chars().filter(|c| !c.is_control() || "\n\t".contains(*c)).take(MAX_MESSAGE_CHARS))
}

/// Links are shown to users, so no other scheme gets through.
pub fn web_link(text: &str) -> Option<String> {
    let url = Url::parse(text).ok().filter(|url| matches!(url.scheme(), "http" | "https"))?;
    Some(String::from(url)).filter(|link| link.len() <= MAX_LINK_BYTES)
}

fn tidy(text: impl Iterator<Item = char>) -> Option<String> {
    Some(text.collect::<String>().trim().to_owned()).filter(|text| !text.is_empty())
}
