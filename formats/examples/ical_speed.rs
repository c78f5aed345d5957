//! Times the import of an iCalendar file, and the occurrences of each day, week and year in some year.
//!
//! Usage: `ical_speed FILE YEAR`.

use std::{error::Error, hint::black_box, time::Instant};

use chrono::{NaiveDate, NaiveTime, TimeDelta};
use chrono_tz::UTC;
use waymeet_domain::{
    AppointmentId, Ledger,
    calendar::diary::{Diary, Origin},
};

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let (file, year) = arguments.next().zip(arguments.next()).ok_or("usage: ical_speed FILE YEAR")?;
    let first =
        NaiveDate::from_yo_opt(year.parse()?, 1).ok_or("no such year")?.and_time(NaiveTime::MIN).and_utc();
    let bytes = std::fs::read(file)?;

    let began = Instant::now();
    let imported = waymeet_formats::ical::read(&bytes, UTC)?.events;
    let mut diary = Diary::default();
    let (events, counts) = diary.import(Origin::File, imported, || AppointmentId(uuid::Uuid::new_v4()))?;
    for event in &events {
        diary.apply(event, first);
    }
    println!("import of {} appointments: {:.1?}", counts.created, began.elapsed());

    for days in [1, 7, 365] {
        let time = |nth| {
            let (from, began) = (first + TimeDelta::days(nth * days), Instant::now());
            black_box(diary.occurrences(from, from + TimeDelta::days(days), UTC));
            began.elapsed()
        };
        let mut times: Vec<_> = (0..365 / days).map(time).collect();
        times.sort();
        println!("{days} days: median {:.1?}", times[times.len() / 2]);
    }
    Ok(())
}
