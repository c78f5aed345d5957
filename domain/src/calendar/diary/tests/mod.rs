mod edits;
mod guests;
mod imports;
mod model;
mod places;
mod rules;

use chrono::{NaiveDateTime, TimeDelta};
use chrono_tz::{Europe::Berlin, Tz};
use uuid::Uuid;

use super::*;
use crate::{
    Decision,
    calendar::{Details, Occurrence, Venue},
};

const ZONE: Tz = Berlin;

fn id(number: u128) -> AppointmentId {
    AppointmentId(Uuid::from_u128(number))
}

fn local(text: &str) -> NaiveDateTime {
    NaiveDateTime::parse_from_str(text, "%Y-%m-%d %H:%M").unwrap()
}

fn time(text: &str) -> Time {
    instant(local(text), ZONE)
}

/// An hour long. An empty rule is none.
fn draft(title: &str, start: &str, rule: &str) -> Draft {
    Draft {
        details: Details { title: title.into(), ..Details::default() },
        span: Span::new(local(start), TimeDelta::hours(1), Clock::Zoned(ZONE)).unwrap(),
        rule: Some(rule.to_owned()).filter(|rule| !rule.is_empty()),
    }
}

fn at_venue(mut draft: Draft, name: &str) -> Draft {
    draft.details.venue = Some(Venue { name: name.into(), point: None });
    draft
}

fn diary_with(draft: Draft) -> Diary {
    let mut diary = Diary::default();
    diary.run(|diary| diary.create(id(1), draft));
    diary
}

fn invalid_field<T: std::fmt::Debug>(result: Result<T, Refusal>) -> String {
    match result {
        Err(Refusal::Invalid(invalid)) => invalid.field,
        other => panic!("expected invalid input, got {other:?}"),
    }
}

impl Diary {
    /// Applies the events as they would come back from the log.
    #[track_caller]
    fn run(&mut self, command: impl FnOnce(&Self) -> Decision<DiaryEvent>) -> Vec<DiaryEvent> {
        let events = command(self).unwrap();
        for event in &events {
            let json = serde_json::to_string(event).unwrap();
            assert!(json.starts_with(r#"{"kind":"calendar."#));
            let stored = serde_json::from_str(&json).unwrap();
            assert_eq!(*event, stored);
            self.apply(&stored, time("2026-03-01 08:00"));
        }
        events
    }

    fn assert_survives_a_snapshot(&self) {
        assert_eq!(postcard::from_bytes::<Self>(&postcard::to_stdvec(self).unwrap()).unwrap(), *self);
    }

    fn version(&self, number: u128) -> u32 {
        self.appointment(id(number)).unwrap().version
    }

    /// Edits the current version. A split makes appointment 2.
    fn try_edit(&self, scope: Scope, draft: Draft) -> Decision<DiaryEvent> {
        self.edit(id(1), self.version(1), scope, draft, id(2))
    }

    fn last_edit(&self) -> EditId {
        self.history(None)[0].id
    }

    fn year(&self) -> Vec<Occurrence> {
        let found = self.occurrences(time("2026-01-01 00:00"), time("2027-01-01 00:00"), ZONE);
        assert!(!found.truncated);
        found.items
    }

    fn listed(&self) -> Vec<String> {
        let line = |one: Occurrence| {
            format!("{} {}", one.start.with_timezone(&ZONE).format("%m-%d %H:%M"), one.details.title)
        };
        self.year().into_iter().map(line).collect()
    }
}
