//! Prints the occurrences of an iCalendar file, one a line: start, end and title, between tabs.
//!
//! Usage: `ical_occurrences FILE ZONE FIRST_YEAR LAST_YEAR`. `compare_ical.py` checks what it prints.

use std::{collections::BTreeSet, error::Error};

use chrono::NaiveDate;
use chrono_tz::Tz;
use uuid::Uuid;
use waymeet_domain::{
    AppointmentId, Ledger, Time,
    calendar::diary::{Diary, Origin, instant},
};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [file, zone, first_year, last_year] = arguments.as_slice() else {
        return Err("usage: ical_occurrences FILE ZONE FIRST_YEAR LAST_YEAR".into());
    };
    let zone: Tz = zone.parse()?;
    let calendar =
        waymeet_formats::ical::read(&std::fs::read(file)?, zone).map_err(|error| error.to_string())?;
    for problem in &calendar.problems {
        eprintln!("line {}: {}", problem.line, problem.cause);
    }
    let mut diary = Diary::default();
    let (events, _) = diary.import(Origin::File, calendar.events, || AppointmentId(Uuid::new_v4()))?;
    events.iter().for_each(|event| diary.apply(event, Time::UNIX_EPOCH));

    let new_year =
        |year| NaiveDate::from_yo_opt(year, 1).map(|day| instant(day.into(), zone)).ok_or("no such year");
    let mut rows = BTreeSet::new();
    for year in first_year.parse()?..=last_year.parse::<i32>()? {
        let found = diary.occurrences(new_year(year)?, new_year(year + 1)?, zone).items;
        rows.extend(found.into_iter().map(|one| (one.start, one.end, one.details.title, one.id)));
    }
    for (start, end, title, _) in rows {
        println!("{}\t{}\t{title}", start.timestamp(), end.timestamp());
    }
    Ok(())
}
