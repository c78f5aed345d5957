//! A small town on a line, and one person's Monday in it.

mod breaks;
mod days;
mod ledger;
mod modes;
mod properties;
mod reminders;
mod town;

use chrono::{NaiveDate, NaiveTime, TimeDelta};
use chrono_tz::Tz;
use uuid::Uuid;

use self::town::{Town, km};
use super::*;
use crate::{
    AppointmentId, Decision, Ledger, Point, Refusal, Time,
    calendar::{Details, Occurrence, OccurrenceId, Venue},
    journey::Mode::{self, *},
};

const DATE: NaiveDate = NaiveDate::from_ymd_opt(2027, 3, 1).unwrap();

/// Hours from 24 on are the next day's.
fn at(time: &str) -> Time {
    let (hours, minutes) = time.split_once(':').unwrap();
    let minutes = hours.parse::<i64>().unwrap() * 60 + minutes.parse::<i64>().unwrap();
    DATE.and_time(NaiveTime::MIN).and_utc() + TimeDelta::minutes(minutes)
}

fn clock(time: &str) -> NaiveTime {
    time.parse().unwrap()
}

fn rule(name: &str, from: &str, to: &str, preferred_min: u16, minimum_min: u16) -> BreakRule {
    BreakRule {
        name: name.into(),
        from: clock(from),
        to: clock(to),
        preferred_min,
        minimum_min,
        weekdays: vec![],
    }
}

fn lunch() -> BreakRule {
    rule("Lunch", "12:00", "14:00", 60, 30)
}

fn venue(east_km: f64) -> Venue {
    Venue { name: format!("km {east_km}"), point: Some(km(east_km)) }
}

fn invalid_field(decision: Decision<PlanningEvent>) -> String {
    match decision {
        Err(Refusal::Invalid(invalid)) => invalid.field,
        other => panic!("not refused as invalid: {other:?}"),
    }
}

struct Person {
    planning: Planning,
    town: Town,
    date: NaiveDate,
    zone: Tz,
    home: Option<Point>,
    occurrences: Vec<Occurrence>,
    now: Time,
    here: Option<Point>,
}

impl Person {
    /// With a home at km 0 and default preferences, on the evening before.
    fn new() -> Self {
        Self {
            planning: Planning::default(),
            town: Town::default(),
            date: DATE,
            zone: Tz::UTC,
            home: Some(km(0.0)),
            occurrences: Vec::new(),
            now: at("-4:00"),
            here: None,
        }
    }

    /// With these modes on, and the vehicles that they need.
    fn using(modes: &[Mode]) -> Self {
        let mut person = Self::new();
        person.prefer(|it| {
            it.modes = modes.to_vec();
            it.vehicles = modes.iter().copied().filter(|&mode| preferences::is_own_vehicle(mode)).collect();
        });
        person
    }

    fn apply(&mut self, events: &[PlanningEvent]) {
        events.iter().for_each(|event| self.planning.apply(event, self.now));
    }

    fn decide(&mut self, command: impl FnOnce(&Planning) -> Decision<PlanningEvent>) {
        self.apply(&command(&self.planning).unwrap());
    }

    fn prefer(&mut self, change: impl FnOnce(&mut Preferences)) {
        let mut preferences = self.planning.preferences().clone();
        change(&mut preferences);
        self.decide(|planning| planning.set_preferences(preferences));
    }

    fn keep(&mut self, rules: &[BreakRule]) {
        self.decide(|planning| planning.set_breaks(rules.to_vec()));
    }

    fn choose(&mut self, trip: usize, mode: Mode, pinned: bool) {
        let plan = self.plan();
        let option = plan.trips[trip].options().find(|option| option.mode == mode).unwrap();
        self.decide(|planning| planning.choose(&plan, plan.trips[trip].id, &option.id, pinned));
    }

    fn add(&mut self, start: &str, end: &str, east_km: impl Into<Option<f64>>) -> &mut Occurrence {
        let number = self.occurrences.len() as u128 + 1;
        self.occurrences.push(Occurrence {
            id: OccurrenceId { appointment: AppointmentId(Uuid::from_u128(number)), slot: None },
            start: at(start),
            end: at(end),
            all_day: false,
            details: Details {
                title: format!("No. {number}"),
                venue: east_km.into().map(venue),
                ..Details::default()
            },
        });
        self.occurrences.last_mut().unwrap()
    }

    fn day(&self) -> Day<'_> {
        let Self { date, zone, home, now, here, .. } = *self;
        let previous = self.planning.plan(date).map(|plan| &**plan);
        Day { date, zone, home, occurrences: &self.occurrences, now, here, previous }
    }

    fn plan(&self) -> DayPlan {
        plan_day(&self.day(), &self.planning, &self.town)
    }

    fn record(&mut self) -> Recorded {
        let recorded = self.planning.record(self.plan(), self.now);
        self.apply(&recorded.events);
        recorded
    }

    fn modes(&self) -> Vec<Mode> {
        self.plan().taken().map(|taken| taken.option.mode).collect()
    }

    fn codes(&self) -> Vec<&'static str> {
        self.plan().warnings.iter().map(Warning::code).collect()
    }

    /// Each as "08:45 0>5 08:55", with the ends in km.
    fn trips(&self) -> Vec<String> {
        let east = |end: &TripEnd| (end.point.distance_m(km(0.0)) / 1000.0).round();
        let show = |trip: &Trip| {
            let span = trip.span().unwrap();
            format!("{} {}>{} {}", hhmm(span.start), east(&trip.from), east(&trip.to), hhmm(span.end))
        };
        self.plan().trips.iter().map(show).collect()
    }

    fn breaks(&self) -> Vec<String> {
        self.plan().breaks.iter().map(|it| format!("{}-{}", hhmm(it.start), hhmm(it.end))).collect()
    }

    fn reasons(&self, trip: usize, mode: Mode) -> Vec<Reason> {
        self.plan().trips[trip].options().find(|option| option.mode == mode).unwrap().reasons.clone()
    }
}

fn hhmm(time: Time) -> String {
    time.time().to_string()[..5].to_owned()
}
