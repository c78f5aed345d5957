//! iCalendar (RFC 5545) as calendar programs really write it, and the feed that we publish.
//!
//! A [`Problem`] carries its event's title for the user, so it is not for the log. Its cause is.

mod components;
mod event;
mod lines;
mod series;
mod values;
mod write;
mod zones;

use chrono_tz::Tz;
use waymeet_domain::calendar::diary::Imported;

pub use self::write::{Trip, write};
use self::{components::Outline, zones::Zones};

pub const MAX_BYTES: usize = 20 << 20;
/// VEVENTs, so each changed occurrence of a series counts.
pub const MAX_EVENTS: usize = 20_000;
pub const MAX_PROBLEMS: usize = 100;

#[derive(Clone, Debug, PartialEq)]
pub struct ReadCalendar {
    pub name: Option<String>,
    pub events: Vec<Imported>,
    /// The first [`MAX_PROBLEMS`], by line.
    pub problems: Vec<Problem>,
    /// How many events were left out, whether listed or not.
    pub skipped: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub line: usize,
    pub summary: Option<String>,
    pub cause: String,
    /// The event was left out. Otherwise it was read, with the change that `cause` names.
    pub skipped: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ReadError {
    #[error("the calendar is empty")]
    Empty,
    #[error("the calendar is larger than {} MB", MAX_BYTES >> 20)]
    TooLarge,
    #[error("the calendar has more than {MAX_EVENTS} events; export a shorter period")]
    TooManyEvents,
    #[error(
        "that is a web page, not a calendar; use the calendar's iCal (.ics) address, which needs no sign-in"
    )]
    WebPage,
    #[error("that is a compressed archive; unpack it and import the .ics files in it")]
    Archive,
    #[error("that is not an iCalendar (.ics) file: it has no BEGIN:VCALENDAR line")]
    NotCalendar,
}

/// Those with the lowest line numbers, of any number.
#[derive(Default)]
struct Problems {
    listed: Vec<Problem>,
    skipped: usize,
}

impl Problems {
    fn add(&mut self, problem: Problem) {
        self.skipped += usize::from(problem.skipped);
        let place = self.listed.partition_point(|listed| listed.line <= problem.line);
        self.listed.insert(place, problem);
        self.listed.truncate(MAX_PROBLEMS);
    }

    fn note(&mut self, line: usize, cause: impl Into<String>) {
        self.add(Problem { line, summary: None, cause: cause.into(), skipped: false });
    }
}

/// `default_zone` is the importer's, for times whose zone cannot be told from the file.
pub fn read(bytes: &[u8], default_zone: Tz) -> Result<ReadCalendar, ReadError> {
    if bytes.len() > MAX_BYTES {
        return Err(ReadError::TooLarge);
    }
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\x1f\x8b") {
        return Err(ReadError::Archive);
    }
    let bytes = lines::without_utf16(bytes);
    match bytes.trim_ascii_start().first() {
        None => return Err(ReadError::Empty),
        Some(b'<') => return Err(ReadError::WebPage),
        Some(_) => {}
    }
    let mut problems = Problems::default();
    let outline = Outline::read(&bytes, &mut problems)?;
    let mut zones = Zones::new(&outline, default_zone);
    let mut events = series::assemble(&outline.events, &mut zones, &mut problems);
    if let Some(line) = outline.breaks_off_at {
        problems.note(line, "the calendar breaks off here, so later events may be missing");
        events.push(Imported::CutShort);
    }
    let name = ["X-WR-CALNAME", "NAME"].into_iter().find_map(|name| outline.calendar.text(name));
    let name = name
        .map(|name| values::clipped(&values::one_line(&name, " "), waymeet_domain::text::MAX_LABEL_CHARS));
    Ok(ReadCalendar { name, events, problems: problems.listed, skipped: problems.skipped })
}
