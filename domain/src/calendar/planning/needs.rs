//! The trips that a day still calls for, and where its vehicles start and should end.

use chrono::TimeDelta;

use super::{
    Day, Parked, Planning, Trip, TripEnd, TripId,
    clock::Span,
    progress::{NEAR_M, Progress},
    schedule::{Schedule, Stop},
};
use crate::{
    Point, Time,
    calendar::{Details, EntryKind, LongHaul, Purpose},
};

/// Places this close need no trip between them, and share their parked vehicles.
const SAME_PLACE_M: f64 = 100.0;
/// How long before an appointment in the small hours its trip may leave, and how long before any the
/// real position starts to count.
pub(super) const LEAD: TimeDelta = TimeDelta::hours(3);
/// The real position counts from this long before the end of the appointment that someone should be at.
const WINDING_UP: TimeDelta = TimeDelta::minutes(15);
/// Someone this close to a vehicle that must get home is expected to walk back to it.
const STROLL_M: f64 = 1_000.0;
/// Long-distance travel that ends further than this from a bed has no way home planned after it.
const AWAY_M: f64 = 50_000.0;

pub(super) struct Need<'a> {
    pub id: TripId,
    pub from: TripEnd,
    pub to: TripEnd,
    pub earliest: Time,
    pub due: Option<Time>,
    /// Of the appointment that it leads to or, on the way home, from.
    pub details: &'a Details,
    /// Appointments without a place, which travel must keep clear of.
    pub blocked: Vec<Span>,
    /// Long-distance drives since the trip before, which take the car along.
    pub drives: Vec<(Point, Point)>,
}

pub(super) struct Needs<'a> {
    pub trips: Vec<Need<'a>>,
    pub parked: Vec<Parked>,
    pub last_drives: Vec<(Point, Point)>,
    /// `None` when no home is set, so that no vehicle can be stranded.
    pub home: Option<Point>,
    /// Where the person spends the night, if a vehicle may stay there with them.
    pub bed: Option<Point>,
}

pub(super) fn is_same_place(a: Point, b: Point) -> bool {
    a.distance_m(b) <= SAME_PLACE_M
}

impl<'a> Needs<'a> {
    pub fn of(day: &Day, planning: &Planning, schedule: &Schedule<'a>, progress: &Progress) -> Self {
        let (stops, placeless): (Vec<_>, Vec<_>) =
            schedule.followed.iter().partition(|stop| stop.entrance().is_some() || stop.is_travel());
        let last_kept = progress.kept.last();
        let mut needs = Self {
            trips: Vec::new(),
            parked: last_kept
                .map_or_else(|| parked_at_dawn(day, planning, schedule, &stops), |trip| trip.parked.clone()),
            last_drives: Vec::new(),
            home: day.home,
            bed: schedule.night.as_ref().map(|end| end.point),
        };
        let blocked = |before: Option<Time>| {
            let spans = placeless.iter().map(|stop| stop.span.clone());
            spans.filter(|span| before.is_none_or(|due| span.start < due)).collect()
        };

        let mut at = last_kept.map(|trip| trip.to.clone()).or(schedule.morning.clone());
        let mut free_at = last_kept.and_then(|trip| trip.span().map(|span| span.end).or(trip.due));
        let left_at = last_kept.and_then(|trip| trip.leave_by().or(trip.due));
        let ahead = stops.iter().skip_while(|stop| {
            let is_next = last_kept.is_some_and(|trip| trip.id == TripId::To(stop.occurrence.id));
            !is_next && left_at.is_some_and(|left_at| stop.span.start <= left_at)
        });
        let mut last = None;
        for stop in ahead {
            let due = stop.span.start;
            let mut earliest = free_at.unwrap_or(schedule.span.start.min(due - LEAD));
            if due > day.now {
                let is_served = |trip: &Trip| {
                    trip.id == TripId::To(stop.occurrence.id)
                        || trip.span().is_some_and(|it| it.end > day.now)
                };
                let is_next = needs.trips.last().is_none_or(|need| need.due <= Some(day.now))
                    && !last_kept.is_some_and(is_served);
                if is_next && earliest <= day.now + WINDING_UP && due <= day.now + LEAD {
                    at = needs.real_position(day, at.as_ref()).or(at);
                }
                earliest = earliest.max(day.now);
            }
            if let Some((from, to)) = at.clone().zip(stop.entrance()).filter(|_| due >= schedule.span.start) {
                let (id, details, due) =
                    (TripId::To(stop.occurrence.id), &stop.occurrence.details, Some(due));
                needs.add(Need {
                    id,
                    from,
                    to,
                    earliest,
                    due,
                    details,
                    blocked: blocked(due),
                    drives: Vec::new(),
                });
            }
            at = stop.exit();
            if let EntryKind::Travel { by: LongHaul::Car, .. } = stop.occurrence.details.kind {
                needs.last_drives.extend(stop.occurrence.point().zip(at.as_ref().map(|end| end.point)));
            }
            free_at = free_at.max(Some(stop.span.end));
            last = Some(stop);
        }

        let is_away = |from: &TripEnd| needs.bed.is_none_or(|bed| bed.distance_m(from.point) > AWAY_M);
        let Some((from, mut earliest)) = at.zip(free_at) else { return needs };
        if last.is_some_and(|stop| stop.span.end > schedule.span.end || (stop.is_travel() && is_away(&from)))
        {
            needs.bed = Some(from.point);
            return needs;
        }
        let is_ended = schedule
            .followed
            .last()
            .into_iter()
            .chain(last.copied())
            .any(|stop| stop.occurrence.details.ends_day);
        if let Some(to) = schedule.night.clone().filter(|_| !is_ended) {
            if progress.missed.is_some_and(|(trip, _)| trip == TripId::Home) {
                earliest = earliest.max(day.now);
            }
            let details = last.map_or(&NO_DETAILS, |stop| &stop.occurrence.details);
            let (id, blocked) = (TripId::Home, blocked(None));
            needs.add(Need { id, from, to, earliest, due: None, details, blocked, drives: Vec::new() });
        }
        needs
    }

    fn add(&mut self, mut need: Need<'a>) {
        if !is_same_place(need.from.point, need.to.point) {
            need.drives = std::mem::take(&mut self.last_drives);
            self.trips.push(need);
        }
    }

    /// Where the person is, if that is not where the plan has them.
    fn real_position(&self, day: &Day, expected: Option<&TripEnd>) -> Option<TripEnd> {
        let here = day.here?;
        if let Some(expected) = expected.map(|end| end.point) {
            let is_out = self.home.is_some_and(|home| !is_same_place(home, expected));
            let has_vehicle =
                is_out && self.parked.iter().any(|parked| is_same_place(parked.point, expected));
            if here.distance_m(expected) <= if has_vehicle { STROLL_M } else { NEAR_M } {
                return None;
            }
        }
        // A position that only jitters must not change the searches.
        let mut origins = day.previous.into_iter().flat_map(|plan| &plan.trips).map(|trip| &trip.from);
        let known = origins.rfind(|from| from.is_real_position && is_same_place(from.point, here));
        Some(known.cloned().unwrap_or(TripEnd {
            point: here,
            name: None,
            occurrence: None,
            is_real_position: true,
        }))
    }
}

/// For the way home from an appointment that has since been deleted.
static NO_DETAILS: Details = Details {
    title: String::new(),
    notes: None,
    venue: None,
    purpose: Purpose::Personal,
    passengers: 0,
    baggage: false,
    tag: None,
    ends_day: false,
    kind: EntryKind::Appointment,
};

/// With their owner, if they spent the night there; else at home or, without one, where the day starts.
fn parked_at_dawn(day: &Day, planning: &Planning, schedule: &Schedule, stops: &[&Stop]) -> Vec<Parked> {
    let first = stops.first();
    let woke_at = match first.filter(|stop| stop.span.start < schedule.span.start) {
        Some(stop) => stop.exit(),
        None => schedule.morning.clone(),
    };
    let woke_at = woke_at.map(|end| end.point);
    let park = |&vehicle| {
        let mut away = day.vehicles_away(planning).iter().filter(|parked| parked.vehicle == vehicle);
        let with_owner = away.find(|parked| woke_at.is_some_and(|bed| is_same_place(bed, parked.point)));
        let usual = || day.home.or(woke_at).or(first?.occurrence.point());
        Some(Parked { vehicle, point: with_owner.map(|parked| parked.point).or_else(usual)? })
    };
    planning.preferences().vehicles.iter().filter_map(park).collect()
}
