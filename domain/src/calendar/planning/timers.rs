//! When each reminder is due. One that is not sent while it is of use is never sent.

use chrono::{NaiveDate, TimeDelta};
use chrono_tz::Tz;

use super::{
    DayPlan, Departure, Hours, PlannedBreak, Planning, PlanningEvent, Reason, Reminder, ReminderKey, Trip,
    breaks,
    clock::{Span, day_span, local_date},
    needs::is_same_place,
    preferences::is_timetabled,
    progress::{GRACE, has_not_left},
};
use crate::{Point, Time};

const NOTICE: TimeDelta = TimeDelta::minutes(10);
/// The day's plan comes at least this long before the first leave-by or appointment.
const MORNING_LEAD: TimeDelta = TimeDelta::minutes(30);
const MORNING_LASTS: TimeDelta = TimeDelta::hours(2);
const BREAK_START_LASTS: TimeDelta = TimeDelta::minutes(10);
const MAX_SENT: usize = 1_000;

struct Timer<'a> {
    date: NaiveDate,
    key: ReminderKey,
    during: Span,
    subject: Subject<'a>,
}

enum Subject<'a> {
    Morning(&'a DayPlan),
    Leave(&'a DayPlan, &'a Trip),
    Missed(&'a DayPlan, &'a Trip),
    Break(PlannedBreak),
}

impl Planning {
    /// Each comes with the event that stops it from being given again.
    pub fn due(&self, now: Time, zone: Tz, here: Option<Point>) -> Vec<(PlanningEvent, Reminder)> {
        let ring = |Timer { date, key, subject, .. }| {
            Some((PlanningEvent::Reminded { date, key }, subject.reminder(date, now, here)?))
        };
        self.timers(now, zone)
            .into_iter()
            .filter(|timer| timer.during.start <= now)
            .filter_map(ring)
            .collect()
    }

    /// Until the state changes, [`Self::due`] gives nothing before this. `None` for never.
    pub fn next_due(&self, now: Time, zone: Tz) -> Option<Time> {
        let tomorrow = || day_span(local_date(now, zone), zone).end;
        let starts = self.timers(now, zone).into_iter().map(|timer| timer.during.start.max(now));
        starts.chain((!self.breaks().is_empty()).then(tomorrow)).min()
    }

    pub(super) fn may_send(&self, date: NaiveDate, key: &ReminderKey) -> bool {
        self.sent.len() < MAX_SENT && !self.sent.contains(&(date, key.clone()))
    }

    /// Those neither sent nor stale.
    fn timers(&self, now: Time, zone: Tz) -> Vec<Timer<'_>> {
        let mut timers = Vec::new();
        for plan in self.plans() {
            timers.extend(self.morning_timer(plan));
            timers.extend(plan.trips.iter().filter_map(|trip| trip_timers(plan, trip)).flatten());
            timers.extend(plan.breaks.iter().map(|planned| break_timer(plan.date, planned.clone())));
        }
        let today = local_date(now, zone);
        if self.plan(today).is_none() {
            let windows = breaks::windows(self.breaks(), today, zone, &[]);
            timers.extend(windows.iter().filter_map(|window| Some(break_timer(today, window.place().0?))));
        }
        timers.retain(|timer| now < timer.during.end && self.may_send(timer.date, &timer.key));
        timers
    }

    fn morning_timer<'a>(&self, plan: &'a DayPlan) -> Option<Timer<'a>> {
        let at = self.preferences().morning_at?;
        let midnight = day_span(plan.date, plan.zone).start;
        let mut today =
            plan.entries.iter().filter(|entry| entry.all_day || entry.start >= midnight).peekable();
        today.peek()?;
        let starts = today.filter(|entry| !entry.all_day).map(|entry| entry.start);
        let outward = plan.trips.iter().filter(|trip| trip.due.is_some()).filter_map(first_leave_by);
        let first = starts.chain(outward).min();
        let preferred = Hours { from: at, to: at }.on(plan.date, plan.zone).start;
        let start = first.map_or(preferred, |first| preferred.min(first - MORNING_LEAD));
        let end = first.into_iter().fold(start + MORNING_LASTS, Time::min);
        Some(Timer {
            date: plan.date,
            key: ReminderKey::Morning,
            during: start..end,
            subject: Subject::Morning(plan),
        })
    }
}

/// A replan after a missed leave-by does not start the reminders over.
fn first_leave_by(trip: &Trip) -> Option<Time> {
    trip.missed.or(trip.leave_by())
}

fn trip_timers<'a>(plan: &'a DayPlan, trip: &'a Trip) -> Option<[Timer<'a>; 2]> {
    let (due, leave_by) = (trip.due?, first_leave_by(trip)?);
    let timer = |key, during, subject| Timer { date: plan.date, key, during, subject };
    let missed_at = leave_by + GRACE;
    Some([
        timer(
            ReminderKey::TimeToLeave { trip: trip.id, due },
            leave_by - NOTICE..missed_at,
            Subject::Leave(plan, trip),
        ),
        timer(
            ReminderKey::Missed { trip: trip.id, due },
            missed_at..due.max(missed_at + NOTICE),
            Subject::Missed(plan, trip),
        ),
    ])
}

fn break_timer<'a>(date: NaiveDate, planned: PlannedBreak) -> Timer<'a> {
    Timer {
        date,
        key: ReminderKey::BreakStarting { name: planned.name.clone() },
        during: planned.start..planned.end.min(planned.start + BREAK_START_LASTS),
        subject: Subject::Break(planned),
    }
}

impl Subject<'_> {
    /// `None` when the person's position makes it pointless, or is needed and unknown.
    fn reminder(self, date: NaiveDate, now: Time, here: Option<Point>) -> Option<Reminder> {
        match self {
            Self::Morning(plan) => Some(Reminder::Morning {
                date,
                appointments: plan
                    .entries
                    .iter()
                    .map(|it| ((!it.all_day).then_some(it.start), it.title.clone()))
                    .collect(),
                trips: plan.trips.iter().filter_map(|trip| plan.departure(trip)).collect(),
                breaks: plan.breaks.clone(),
                warnings: plan.warnings.len(),
            }),
            Self::Leave(_, trip) if here.is_some_and(|here| is_same_place(here, trip.to.point)) => None,
            Self::Leave(plan, trip) => Some(Reminder::TimeToLeave { date, departure: plan.departure(trip)? }),
            Self::Missed(plan, trip) => has_not_left(trip, here?).then(|| Reminder::Missed {
                date,
                trip: trip.id,
                title: plan.title(trip.id),
                options: still_open(plan, trip, now),
            }),
            Self::Break(planned) => Some(Reminder::BreakStarting { date, planned }),
        }
    }
}

fn still_open(plan: &DayPlan, trip: &Trip, now: Time) -> Vec<Departure> {
    let at_hand = trip.options().filter(|option| !option.reasons.contains(&Reason::VehicleElsewhere));
    let mut open: Vec<_> = at_hand
        .filter(|option| !is_timetabled(option.mode) || option.itinerary.depart_at >= now)
        .map(|option| plan.departure_at(trip, option, option.itinerary.depart_at.max(now)))
        .collect();
    open.sort_by_key(|departure| departure.arrive_at);
    open.truncate(open.iter().filter(|departure| departure.late_s == 0).count().max(1));
    open
}
