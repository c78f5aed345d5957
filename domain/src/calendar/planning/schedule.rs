//! Which of a day's appointments take up time, and which of them travel follows.

use std::cmp::Reverse;

use chrono::TimeDelta;

use super::{
    Day, Entry, Planning, Problem, TripEnd,
    clock::{Span, day_span, overlap_s},
};
use crate::{
    Time,
    calendar::{EntryKind, Occurrence, Purpose, Venue},
};

const MAX_APPOINTMENTS: usize = 50;
const MAX_OVERLAP_WARNINGS: usize = 200;

pub(super) struct Schedule<'a> {
    pub span: Span,
    pub entries: Vec<Entry>,
    /// The time that appointments take up, followed or not.
    pub busy: Vec<Span>,
    /// In order, and none overlapping another.
    pub followed: Vec<Stop<'a>>,
    /// Home, or the lodging that stands in for it.
    pub morning: Option<TripEnd>,
    pub night: Option<TripEnd>,
    pub problems: Vec<Problem>,
}

#[derive(Clone)]
pub(super) struct Stop<'a> {
    pub occurrence: &'a Occurrence,
    /// Cut to within a day of the one being planned.
    pub span: Span,
}

impl<'a> Schedule<'a> {
    pub fn of(day: &Day<'a>, planning: &Planning) -> Self {
        let span = day_span(day.date, day.zone);
        let mut all: Vec<_> = day.occurrences.iter().collect();
        all.retain(|it| it.start < span.end && (it.end > span.start || it.start >= span.start));
        all.sort_by_key(|it| (it.start, it.end, it.id));
        let (lodgings, all): (Vec<_>, Vec<_>) =
            all.into_iter().partition(|it| it.details.kind == EntryKind::Lodging);

        let near = |time: Time| time.clamp(span.start - TimeDelta::days(1), span.end + TimeDelta::days(1));
        let stop = |&occurrence: &&'a Occurrence| Stop {
            occurrence,
            span: near(occurrence.start)..near(occurrence.end),
        };
        let mut timed: Vec<_> = all.iter().filter(|it| !it.all_day).map(stop).collect();
        let busy = timed.iter().map(|stop| stop.span.clone()).collect();
        let mut problems = Vec::new();
        if timed.len() > MAX_APPOINTMENTS {
            timed.truncate(MAX_APPOINTMENTS);
            problems.push(Problem::TooManyAppointments { limit: MAX_APPOINTMENTS });
        }
        let followed = follow(timed, planning, &span, &mut problems);

        let home =
            day.home.map(|point| TripEnd { point, name: None, occurrence: None, is_real_position: false });
        let base =
            |is_slept_in: &dyn Fn(&Occurrence) -> bool| match lodgings.iter().rfind(|it| is_slept_in(it)) {
                Some(lodging) => end_at(lodging, lodging.details.venue.as_ref()),
                None => home.clone(),
            };
        Self {
            morning: base(&|lodging| lodging.start < span.start),
            night: base(&|lodging| {
                lodging.end > span.end || (lodging.end == span.end && lodging.start >= span.start)
            }),
            entries: all.iter().take(2 * MAX_APPOINTMENTS).map(|it| entry(it)).collect(),
            span,
            busy,
            followed,
            problems,
        }
    }
}

impl Stop<'_> {
    pub fn entrance(&self) -> Option<TripEnd> {
        end_at(self.occurrence, self.occurrence.details.venue.as_ref())
    }

    pub fn exit(&self) -> Option<TripEnd> {
        match &self.occurrence.details.kind {
            EntryKind::Travel { to, .. } => end_at(self.occurrence, Some(to)),
            _ => self.entrance(),
        }
    }

    pub fn is_travel(&self) -> bool {
        matches!(self.occurrence.details.kind, EntryKind::Travel { .. })
    }

    fn overlaps(&self, other: &Self) -> bool {
        self.span.start < other.span.end && other.span.start < self.span.end
    }
}

/// Of those that overlap, the one that the person picked wins; then long-distance travel, one with a place,
/// work, and the earlier.
fn follow<'a>(
    mut stops: Vec<Stop<'a>>,
    planning: &Planning,
    day: &Span,
    problems: &mut Vec<Problem>,
) -> Vec<Stop<'a>> {
    let occurrences: Vec<_> = stops.iter().map(|stop| stop.occurrence).collect();
    let picked: Vec<_> = planning.primaries_among(&occurrences).collect();
    stops.sort_by_key(|stop| {
        let it = stop.occurrence;
        let pick = picked.iter().position(|id| *id == it.id);
        Reverse((pick, stop.is_travel(), it.point().is_some(), it.details.purpose == Purpose::Work))
    });
    let (mut followed, mut passed_over) = (Vec::<Stop>::new(), Vec::new());
    for stop in stops {
        if followed.iter().any(|other| other.overlaps(&stop)) {
            passed_over.push(stop);
        } else {
            followed.push(stop);
        }
    }
    let overlaps = passed_over.iter().enumerate().flat_map(|(index, stop)| {
        // An overlap that runs over midnight belongs to the day on which it starts.
        let clashes =
            |other: &&Stop| other.overlaps(stop) && other.span.start.max(stop.span.start) >= day.start;
        followed.iter().chain(passed_over.iter().take(index)).filter(clashes).map(|primary| {
            Problem::Overlap {
                primary: primary.occurrence.id,
                other: stop.occurrence.id,
                overlap_s: overlap_s(&primary.span, &stop.span),
            }
        })
    });
    problems.extend(overlaps.take(MAX_OVERLAP_WARNINGS));
    followed.sort_by_key(|stop| (stop.span.start, stop.span.end));
    followed
}

fn end_at(occurrence: &Occurrence, venue: Option<&Venue>) -> Option<TripEnd> {
    let Venue { name, point } = venue?;
    Some(TripEnd {
        point: (*point)?,
        name: Some(name.clone()),
        occurrence: Some(occurrence.id),
        is_real_position: false,
    })
}

fn entry(it: &Occurrence) -> Entry {
    Entry {
        id: it.id,
        title: it.details.title.clone(),
        start: it.start,
        all_day: it.all_day,
        point: it.point(),
    }
}
