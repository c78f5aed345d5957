//! Car parks from a CSV file, as spreadsheets save it.
//!
//! | Column | Holds |
//! |---|---|
//! | `id`, `lat`, `lon` | Required: the operator's code for the site, and decimal degrees |
//! | `name` | |
//! | `car_lots`, `motorcycle_lots`, `heavy_lots`, `accessible_lots` | Capacity |
//! | `car_free`, `motorcycle_free`, `heavy_free` | Free lots now |
//! | `car_rates`, `motorcycle_rates`, `heavy_rates` | As in `Mon-Fri 08:00-18:00 1.20/30min max 12; free` |
//! | `currency`, `time_zone` | Needed with rates, unless [`Defaults`] has them |
//! | `ev_charging` | yes or no |
//!
//! A blank cell means unknown. Other columns are ignored, and named in the sheet's notes.

mod cells;
mod columns;
mod rates;
mod row;
mod table;

use std::collections::HashMap;

use chrono_tz::Tz;
use waymeet_domain::Invalid;
use waymeet_domain::parking::{MAX_SITES, Site};

use self::row::Row;

pub const MAX_BYTES: usize = 8 << 20;
const MAX_PROBLEMS: usize = 20;

#[derive(Clone, Debug)]
pub struct Defaults {
    id_prefix: String,
    currency: Option<String>,
    time_zone: Option<Tz>,
}

impl Defaults {
    /// Each car park's id is `id_prefix`, a colon and the id in the file.
    pub fn new(id_prefix: &str, currency: Option<&str>, time_zone: Option<&str>) -> Result<Self, Invalid> {
        Ok(Self {
            id_prefix: id_prefix.to_owned(),
            currency: currency
                .map(cells::currency)
                .transpose()
                .map_err(|problem| Invalid::new("currency", problem))?,
            time_zone: time_zone
                .map(cells::time_zone)
                .transpose()
                .map_err(|problem| Invalid::new("time_zone", problem))?,
        })
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sheet {
    /// The good rows.
    pub sites: Vec<Site>,
    /// The first twenty bad rows, each with a field such as `line 7: lat`. None quotes the file.
    pub problems: Vec<Invalid>,
    /// What was guessed or ignored.
    pub notes: Vec<String>,
}

/// Fails only when the file as a whole is unusable.
pub fn read(bytes: &[u8], defaults: &Defaults) -> Result<Sheet, Invalid> {
    if bytes.len() > MAX_BYTES {
        return Err(Invalid::new("file", format!("must be at most {} MB", MAX_BYTES >> 20)));
    }
    let (text, guessed) = table::decode(bytes)?;
    let (header, records) = table::open(&text)?;
    let mut sheet = Sheet::default();
    sheet
        .notes
        .extend(guessed.map(|encoding| format!("the file is not valid UTF-8, and was read as {encoding}")));
    sheet.notes.extend(header.note());
    let mut first_lines = HashMap::new();
    for (count, (line, record)) in records.enumerate() {
        if count == MAX_SITES {
            return Err(Invalid::new("file", format!("must have at most {MAX_SITES} car parks")));
        }
        let site =
            Row::new(&header, &record).and_then(|row| row.site(defaults)).and_then(|site| match *first_lines
                .entry(site.car_park.id.clone())
                .or_insert(line)
            {
                first if first == line => Ok(site),
                first => Err(Invalid::new("id", format!("is already used on line {first}"))),
            });
        match site {
            Ok(site) => sheet.sites.push(site),
            Err(Invalid { field, problem }) => {
                sheet.problems.push(Invalid::new(format!("line {line}: {field}"), problem))
            }
        }
    }
    sheet.problems.truncate(MAX_PROBLEMS);
    Ok(sheet)
}
