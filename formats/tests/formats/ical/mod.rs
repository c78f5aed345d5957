mod events;
mod feed;
mod files;
mod recorded;

use chrono::NaiveDate;
use chrono_tz::{Europe::Berlin, Tz};
use uuid::Uuid;
use waymeet_domain::{
    AppointmentId, Ledger, Time,
    calendar::{
        Occurrence,
        diary::{Diary, ImportCounts, Origin, instant},
    },
};
use waymeet_formats::ical::{self, ReadCalendar};

use crate::now;

/// Each event's lines are given with `|` between them.
fn calendar(events: &[&str]) -> String {
    let events: String = events.iter().map(|lines| format!("BEGIN:VEVENT|{lines}|END:VEVENT|")).collect();
    format!("BEGIN:VCALENDAR|VERSION:2.0|{events}END:VCALENDAR|").replace('|', "\r\n")
}

fn read(file: impl AsRef<[u8]>) -> ReadCalendar {
    ical::read(file.as_ref(), Berlin).unwrap()
}

fn import(diary: &mut Diary, calendar: ReadCalendar) -> ImportCounts {
    let (events, counts) =
        diary.import(Origin::File, calendar.events, || AppointmentId(Uuid::new_v4())).unwrap();
    events.iter().for_each(|event| diary.apply(event, now()));
    counts
}

fn diary_of(calendar: ReadCalendar) -> Diary {
    let mut diary = Diary::default();
    import(&mut diary, calendar);
    diary
}

fn new_year(year: i32, zone: Tz) -> Time {
    instant(NaiveDate::from_yo_opt(year, 1).unwrap().into(), zone)
}

fn in_2026(diary: &Diary) -> Vec<Occurrence> {
    diary.occurrences(new_year(2026, Berlin), new_year(2027, Berlin), Berlin).items
}

/// The start in UTC, the minutes that it lasts, and the title.
fn listed(file: &str) -> Vec<String> {
    let line = |one: Occurrence| {
        format!(
            "{} {} {}",
            one.start.format("%m-%d %H:%M"),
            (one.end - one.start).num_minutes(),
            one.details.title
        )
    };
    in_2026(&diary_of(read(file))).into_iter().map(line).collect()
}
