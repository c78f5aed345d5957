//! What a day is planned from.

use chrono::{Datelike, NaiveDate};
use chrono_tz::Tz;

use super::{DayPlan, Parked, Planning};
use crate::{
    Point, Time,
    calendar::Occurrence,
    journey::{Ask, Itinerary, Mode, Money},
    text,
};

/// The world outside the calendar, as one person meets it.
pub trait Surroundings {
    /// For exactly the modes asked. A street mode takes as long at any time of day.
    fn options(&self, ask: &Ask) -> Vec<Itinerary>;
    fn is_rain_likely(&self, at: Point, when: Time) -> bool;
    fn is_hit_by_strike(&self, itinerary: &Itinerary) -> bool;
    /// After the person's tickets. `None` is unknown, never zero.
    fn cost(&self, itinerary: &Itinerary) -> Option<Money>;
    /// From 0 to 1: the share of choices in which they really picked it; 0 without habits.
    fn leaning(&self, mode: Mode) -> f64;
}

#[derive(Clone, Copy, Debug)]
pub struct Day<'a> {
    pub date: NaiveDate,
    pub zone: Tz,
    pub home: Option<Point>,
    /// All that touch the day, lodging included, in any order.
    pub occurrences: &'a [Occurrence],
    pub now: Time,
    /// A fresh real position, for today only.
    pub here: Option<Point>,
    pub previous: Option<&'a DayPlan>,
}

impl Day<'_> {
    /// Changes with whatever the person decides about this day, and not with the time or their position.
    pub fn digest(&self, planning: &Planning) -> u64 {
        let mut occurrences: Vec<_> = self.occurrences.iter().collect();
        occurrences.sort_by_key(|occurrence| occurrence.id);
        let breaks: Vec<_> =
            planning.breaks().iter().filter(|rule| rule.is_on(self.date.weekday())).collect();
        let travel = (!occurrences.is_empty()).then(|| {
            let tags: Vec<_> = occurrences.iter().map(|it| planning.tag(it.details.tag.as_deref())).collect();
            let primaries: Vec<_> = planning.primaries_among(&occurrences).collect();
            let choices: Vec<_> = planning.choices_on(self.date).collect();
            (self.home, planning.preferences(), tags, primaries, choices, self.vehicles_away(planning))
        });
        let inputs = (self.date, self.zone, &occurrences, breaks, travel);
        fingerprint(&postcard::to_allocvec(&inputs).unwrap_or_default())
    }

    /// As the recorded plan of the day before left them.
    pub(super) fn vehicles_away<'p>(&self, planning: &'p Planning) -> &'p [Parked] {
        self.date.pred_opt().and_then(|eve| planning.plan(eve)).map_or(&[], |eve| &eve.overnight)
    }
}

impl Planning {
    pub(super) fn tag(&self, name: Option<&str>) -> Option<&super::Tag> {
        let name = text::fold(name?);
        self.tags().iter().find(|tag| text::fold(&tag.name) == name)
    }
}

/// FNV-1a. Fingerprints are stored, and the standard hasher may change between releases.
pub(super) fn fingerprint(bytes: &[u8]) -> u64 {
    bytes
        .iter()
        .fold(0xcbf2_9ce4_8422_2325, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}
