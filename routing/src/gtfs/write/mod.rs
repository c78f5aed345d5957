//! Writes published service plans as a GTFS feed, with every trip listed.

mod check;
pub(super) mod departures;
mod tables;

use std::io::{Cursor, Write};

use chrono_tz::Tz;
use waymeet_domain::{Invalid, Point, bus::schedules::Schedules};
use zip::{ZipWriter, write::SimpleFileOptions};

#[derive(Clone, Debug)]
pub struct Agency {
    pub name: String,
    pub url: String,
    pub zone: Tz,
    /// A language tag, such as `en`.
    pub language: String,
    pub phone: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Line {
    pub route_id: String,
    /// One of the two names may be empty.
    pub short_name: String,
    pub long_name: String,
    /// Six hexadecimal digits.
    pub colour: Option<String>,
    /// A loop, or out and back.
    pub directions: Vec<Direction>,
}

#[derive(Clone, Debug)]
pub struct Direction {
    pub headsign: String,
    pub stops: Vec<LineStop>,
    pub shape: Option<Vec<Point>>,
}

#[derive(Clone, Debug)]
pub struct LineStop {
    pub id: String,
    pub name: String,
    pub point: Point,
    /// Since leaving the first stop.
    pub running_s: u32,
}

#[derive(Debug, thiserror::Error)]
pub enum WriteError {
    #[error(transparent)]
    Invalid(#[from] Invalid),
    #[error("no published plan has a trip on any day")]
    NoService,
    #[error("the feed could not be written: {0}")]
    Io(#[from] std::io::Error),
}

/// The bytes of a zip file. `lines` must hold every route on which a published plan runs a bus.
pub fn feed(agency: &Agency, lines: &[Line], schedules: &Schedules) -> Result<Vec<u8>, WriteError> {
    check::agency(agency).map_err(|invalid| invalid.within("agency"))?;
    let services = departures::services(lines, schedules)?;
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (file, bytes) in tables::all(agency, &services)? {
        zip.start_file(file, SimpleFileOptions::default()).map_err(std::io::Error::from)?;
        zip.write_all(&bytes)?;
    }
    Ok(zip.finish().map_err(std::io::Error::from)?.into_inner())
}
