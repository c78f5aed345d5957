//! How much of an earlier plan has already happened.

use chrono::TimeDelta;

use super::{Day, DayPlan, Trip, TripId, schedule::Schedule};
use crate::{Point, Time};

/// A real position this close to a place counts as being there.
pub(super) const NEAR_M: f64 = 250.0;
/// How long after its leave-by a trip counts as missed.
pub(super) const GRACE: TimeDelta = TimeDelta::minutes(2);
/// Someone heading the right way this soon before their leave-by has set off early.
const EARLY_START: TimeDelta = TimeDelta::minutes(30);

#[derive(Default)]
pub(super) struct Progress {
    /// Past or under way.
    pub kept: Vec<Trip>,
    /// The trip that should have been the last of those, and its leave-by.
    pub missed: Option<(TripId, Time)>,
}

impl Progress {
    pub fn of(day: &Day, schedule: &Schedule, digest: u64) -> Self {
        let Some(previous) = day.previous.filter(|plan| plan.date == day.date) else {
            return Self::default();
        };
        let rewritten = first_unforeseen(day, previous, schedule);
        let stands = |trip: &&Trip| {
            let over = trip.span().map(|span| span.end).max(trip.due);
            has_begun(trip, day)
                && !is_held_up(trip, day, schedule)
                && rewritten.is_none_or(|start| over < Some(start))
        };
        let mut kept: Vec<_> = previous.trips.iter().take_while(stands).cloned().collect();
        let was_missed = |trip: &mut Trip| {
            // Nobody is late for home, so lingering matters only once the evening's plans change.
            let matters = trip.due.map_or(digest != previous.digest, |due| day.now < due);
            matters
                && trip.leave_by().is_some_and(|leave_by| day.now >= leave_by + GRACE)
                && day.here.is_some_and(|here| has_not_left(trip, here))
        };
        let missed = match kept.pop_if(was_missed) {
            Some(trip) => trip.missed.or(trip.leave_by()).map(|time| (trip.id, time)),
            None => previous
                .trips
                .get(kept.len())
                .filter(|_| digest == previous.digest)
                .and_then(|next| Some((next.id, next.missed?))),
        };
        Self { kept, missed }
    }
}

pub(super) fn has_not_left(trip: &Trip, here: Point) -> bool {
    here.distance_m(trip.from.point) <= NEAR_M.min(here.distance_m(trip.to.point))
}

fn has_begun(trip: &Trip, day: &Day) -> bool {
    let Some(leave_by) = trip.leave_by() else { return trip.due.is_some_and(|due| due <= day.now) };
    let is_on_the_way = |here: Point| {
        let (behind, ahead) = (here.distance_m(trip.from.point), here.distance_m(trip.to.point));
        behind > NEAR_M && ahead + NEAR_M < trip.from.point.distance_m(trip.to.point)
    };
    leave_by <= day.now || (leave_by <= day.now + EARLY_START && day.here.is_some_and(is_on_the_way))
}

/// Whether the appointment that it leaves from has been extended, and is still going on.
fn is_held_up(trip: &Trip, day: &Day, schedule: &Schedule) -> bool {
    let origin = schedule.followed.iter().find(|stop| Some(stop.occurrence.id) == trip.from.occurrence);
    origin.is_some_and(|stop| stop.span.contains(&day.now))
}

/// The start of the first appointment entered after the fact, from which on the old plan was not what happened.
fn first_unforeseen(day: &Day, previous: &DayPlan, schedule: &Schedule) -> Option<Time> {
    let mut begun = schedule.followed.iter().map(|stop| stop.occurrence).filter(|it| it.start <= day.now);
    let unforeseen = begun.find(|it| {
        let knew = previous.entries.iter().any(|entry| entry.id == it.id && entry.point == it.point());
        it.point().is_some() && !knew
    });
    unforeseen.map(|it| it.start)
}
