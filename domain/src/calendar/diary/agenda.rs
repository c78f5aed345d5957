//! What is on between two times.

use chrono::{Datelike, TimeDelta};
use chrono_tz::Tz;

use super::{
    Appointment, Budget, Clock, Diary,
    series::Slotted,
    span::{DAY, YEARS},
};
use crate::{
    AppointmentId, Time,
    calendar::{Occurrence, OccurrenceId},
};

pub const MAX_OCCURRENCES: usize = 20_000;
/// A leap year, and a day either side for time zones.
pub const MAX_RANGE_DAYS: i64 = 368;
const MAX_STEPS: usize = 2_000_000;
const NEXT_STEPS: usize = 2_000;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Occurrences {
    /// By start, then end, then id.
    pub items: Vec<Occurrence>,
    /// Some are missing: the range was too long, or there were too many.
    pub truncated: bool,
}

/// An occurrence whose details have not been copied yet.
struct Found<'a> {
    order: (Time, Time, OccurrenceId),
    slotted: Slotted<'a>,
}

impl<'a> Found<'a> {
    fn new(appointment: &Appointment, slotted: Slotted<'a>, zone: Tz) -> Self {
        let (start, end) = slotted.span.times(zone);
        let id = OccurrenceId { appointment: appointment.id, slot: appointment.series.slot_id(slotted.slot) };
        Self { order: (start, end, id), slotted }
    }
}

/// Sorts, and says whether any had to go.
fn keep_earliest(found: &mut Vec<Found<'_>>) -> bool {
    found.sort_by_key(|found| found.order);
    // A slot in a gap can land on another.
    found.dedup_by_key(|found| found.order);
    let too_many = found.len() > MAX_OCCURRENCES;
    found.truncate(MAX_OCCURRENCES);
    too_many
}

impl Diary {
    /// All that overlap `from..to`; one of no length counts where it starts. An invitation counts once
    /// it is accepted.
    pub fn occurrences(&self, from: Time, to: Time, owner_zone: Tz) -> Occurrences {
        self.expand(self.appointments(), from, to, owner_zone)
    }

    /// Like [`Diary::occurrences`], for some appointments only.
    pub fn occurrences_of(
        &self,
        ids: impl IntoIterator<Item = AppointmentId>,
        from: Time,
        to: Time,
        owner_zone: Tz,
    ) -> Occurrences {
        self.expand(ids.into_iter().filter_map(|id| self.appointment(id)), from, to, owner_zone)
    }

    /// Also of an invitation that is not accepted.
    pub fn occurrence(&self, id: OccurrenceId, owner_zone: Tz) -> Option<Occurrence> {
        let appointment = self.appointment(id.appointment)?;
        Some(self.completed(&Found::new(appointment, appointment.series.find(id.slot)?, owner_zone)))
    }

    /// The next occurrence within a year, or else the first. Also of an invitation that is not accepted.
    pub fn representative(&self, appointment: &Appointment, now: Time, owner_zone: Tz) -> Occurrence {
        let series = &appointment.series;
        let mut next = None::<Found<'_>>;
        if series.repeat.is_some() {
            let (from, to) = (now - DAY, now + TimeDelta::days(MAX_RANGE_DAYS));
            series.each_near(from.naive_utc(), to.naive_utc(), &Budget::new(NEXT_STEPS), |slotted| {
                let found = Found::new(appointment, slotted, owner_zone);
                if found.order.1 >= now && next.as_ref().is_none_or(|next| found.order < next.order) {
                    next = Some(found);
                }
            });
        }
        self.completed(
            &next.unwrap_or_else(|| Found::new(appointment, series.usual(series.span.start()), owner_zone)),
        )
    }

    pub(super) fn expand<'a>(
        &self,
        appointments: impl Iterator<Item = &'a Appointment>,
        from: Time,
        asked_to: Time,
        zone: Tz,
    ) -> Occurrences {
        if asked_to <= from {
            return Occurrences::default();
        }
        if !(YEARS.start() - 1..=YEARS.end() + 1).contains(&from.year()) {
            return Occurrences { items: vec![], truncated: true };
        }
        let mut to = asked_to.min(from + TimeDelta::days(MAX_RANGE_DAYS));
        let mut truncated = to < asked_to;
        let budget = Budget::new(MAX_STEPS);
        let mut found = vec![];
        for appointment in appointments.filter(|appointment| appointment.is_attended()) {
            // No clock is as much as a day from UTC.
            appointment.series.each_near(
                (from - DAY).naive_utc(),
                (to + DAY).naive_utc(),
                &budget,
                |slotted| {
                    let one = Found::new(appointment, slotted, zone);
                    let (start, end, _) = one.order;
                    if start < to && (end > from || start >= from) {
                        found.push(one);
                    }
                    if found.len() > 2 * MAX_OCCURRENCES && keep_earliest(&mut found) {
                        truncated = true;
                        to = found.last().map_or(to, |last| last.order.0 + TimeDelta::seconds(1));
                    }
                },
            );
        }
        truncated |= keep_earliest(&mut found) || budget.is_spent();
        Occurrences { items: found.iter().map(|found| self.completed(found)).collect(), truncated }
    }

    fn completed(&self, found: &Found<'_>) -> Occurrence {
        let (start, end, id) = found.order;
        let all_day = found.slotted.span.clock() == Clock::AllDay;
        Occurrence { id, start, end, all_day, details: self.located(found.slotted.details) }
    }
}
