//! Splits a JSON array into its entries, and stops reading at the first one too many.

use std::fmt;

use serde::de::{Deserializer, Error, SeqAccess, Visitor};
use serde_json::value::RawValue;
use waymeet_domain::{Invalid, tracking::MAX_BATCH};

use crate::fields::json_problem;

/// `text` must start with `[`.
pub fn entries(text: &str) -> Result<Vec<&RawValue>, Invalid> {
    let mut parser = serde_json::Deserializer::from_str(text);
    let entries = parser.deserialize_seq(Bounded).and_then(|entries| parser.end().map(|()| entries));
    entries.map_err(|error| {
        // Any value may be an entry, so the only error that is not one of syntax is ours.
        if error.is_data() {
            Invalid::new("message", format!("must hold at most {MAX_BATCH} entries"))
        } else {
            json_problem(&error)
        }
    })
}

struct Bounded;

impl<'de> Visitor<'de> for Bounded {
    type Value = Vec<&'de RawValue>;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("an array")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut array: A) -> Result<Self::Value, A::Error> {
        let mut entries = Vec::new();
        while let Some(entry) = array.next_element()? {
            if entries.len() == MAX_BATCH {
                return Err(A::Error::custom("too many entries"));
            }
            entries.push(entry);
        }
        Ok(entries)
    }
}
