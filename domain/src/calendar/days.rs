//! Which of a person's days to plan, from what, and what an edit would do to them.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

use chrono::{NaiveDate, TimeDelta};
use chrono_tz::Tz;

use super::{
    Occurrence, OccurrenceId,
    diary::{Diary, DiaryEvent, MAX_RANGE_DAYS, Occurrences},
    planning::{Day, DayPlan, Planning, PlanningEvent, Surroundings, Warning, day_span, outline, plan_day},
    tickets::Ride,
};
use crate::{Invalid, Ledger, Point, Time, tracking::Location};

/// Besides today. These days' plans are recorded and kept current; others are worked out when asked for.
const DAYS_AHEAD: usize = 7;
/// In one agenda. Further days get their breaks and overlaps, but no trips.
const MAX_ROUTED_DAYS: usize = 14;
/// An edit of a series is checked on this many of its days, and for travel on the first few.
const MAX_CHECKED_DAYS: usize = 60;
const MAX_CHECKED_TRAVEL_DAYS: usize = 7;
const MAX_OCCURRENCES_A_DAY: usize = 200;
const FIX_LASTS: TimeDelta = TimeDelta::minutes(10);
/// Where someone is says little about where they will set off from later than this.
const IMMINENT: TimeDelta = TimeDelta::hours(3);
/// Delays, strikes and forecasts are followed this far ahead.
const UPCOMING: TimeDelta = TimeDelta::hours(24);

/// All that a person's days are planned from.
#[derive(Clone, Copy)]
pub struct Calendar<'a> {
    pub diary: &'a Diary,
    pub planning: &'a Planning,
    pub zone: Tz,
    pub home: Option<Point>,
    pub location: Option<Location>,
    pub now: Time,
}

#[derive(Clone, Debug, PartialEq)]
pub struct PlannedDay {
    pub plan: Arc<DayPlan>,
    pub made: Made,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Made {
    /// It is the recorded one.
    Earlier,
    JustNow,
    /// Its trips were not sought.
    InOutline,
}

/// How soon the next trip is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Urgency {
    Imminent,
    Upcoming,
    Distant,
}

/// What an edit does to the days that it touches.
#[derive(Clone, Debug, Default)]
pub struct Consequences {
    pub days: Vec<PlannedDay>,
    /// Those that the days did not have before.
    pub warnings: Vec<Warning>,
}

type Contents = (NaiveDate, Vec<Occurrence>);

impl Urgency {
    pub fn of(plan: &DayPlan, now: Time) -> Self {
        let ahead = plan.trips.iter().filter_map(|trip| {
            let starts = trip.leave_by().or(trip.due)?;
            (trip.due.unwrap_or(starts).max(starts) > now).then_some(starts - now)
        });
        match ahead.min() {
            Some(wait) if wait <= IMMINENT => Self::Imminent,
            Some(wait) if wait <= UPCOMING => Self::Upcoming,
            _ => Self::Distant,
        }
    }
}

impl Calendar<'_> {
    pub fn today(&self) -> NaiveDate {
        self.date_of(self.now)
    }

    fn date_of(&self, time: Time) -> NaiveDate {
        time.with_timezone(&self.zone).date_naive()
    }

    /// Where the person is, if their last fix is fresh.
    pub fn here(&self) -> Option<Point> {
        self.location
            .filter(|location| (self.now - location.at).abs() <= FIX_LASTS)
            .map(|location| location.point)
    }

    pub fn urgency(&self) -> Urgency {
        self.planning.plans().map(|plan| Urgency::of(plan, self.now)).min().unwrap_or(Urgency::Distant)
    }

    fn among(&self, date: NaiveDate, all: &[Occurrence]) -> Contents {
        let span = day_span(date, self.zone);
        let touching =
            all.iter().filter(|it| it.start < span.end && (it.end > span.start || it.start >= span.start));
        (date, touching.take(MAX_OCCURRENCES_A_DAY).cloned().collect())
    }

    fn between(&self, first: NaiveDate, last: NaiveDate) -> Occurrences {
        self.diary.occurrences(day_span(first, self.zone).start, day_span(last, self.zone).end, self.zone)
    }

    fn contents(&self, date: NaiveDate) -> Contents {
        self.among(date, &self.between(date, date).items)
    }

    fn day<'d>(&self, (date, occurrences): &'d Contents, previous: Option<&'d DayPlan>) -> Day<'d> {
        let is_soon =
            |it: &Occurrence| it.point().is_some() && (self.now..=self.now + IMMINENT).contains(&it.start);
        let is_setting_off = occurrences.iter().any(is_soon)
            || previous.is_some_and(|plan| Urgency::of(plan, self.now) == Urgency::Imminent);
        // A day that passed without a plan is shown as it would have been planned on its eve.
        let is_history = *date < self.today() && previous.is_none();
        Day {
            date: *date,
            zone: self.zone,
            home: self.home,
            occurrences,
            now: if is_history { day_span(*date, self.zone).start - TimeDelta::days(1) } else { self.now },
            here: self.here().filter(|_| *date == self.today() && is_setting_off),
            previous,
        }
    }

    /// In date order, since a vehicle starts a day where the day before left it.
    fn plan(
        &self,
        days: impl IntoIterator<Item = Contents>,
        mut routes_left: usize,
        is_outdated: impl Fn(&DayPlan) -> bool,
        around: &impl Surroundings,
    ) -> Vec<PlannedDay> {
        let mut planning = self.planning.clone();
        let plan = |contents: Contents| {
            let recorded = self.planning.plan(contents.0);
            let day = self.day(&contents, recorded.map(Arc::as_ref));
            if let Some(plan) =
                recorded.filter(|plan| plan.digest == day.digest(&planning) && !is_outdated(plan))
            {
                return PlannedDay { plan: plan.clone(), made: Made::Earlier };
            }
            if day.occurrences.iter().any(|it| it.point().is_some()) {
                let Some(left) = routes_left.checked_sub(1) else {
                    return PlannedDay { plan: Arc::new(outline(&day, &planning)), made: Made::InOutline };
                };
                routes_left = left;
            }
            let plan = Arc::new(plan_day(&day, &planning, around));
            planning.apply(&PlanningEvent::Recorded { plan: plan.clone() }, self.now);
            PlannedDay { plan, made: Made::JustNow }
        };
        days.into_iter().map(plan).collect()
    }

    /// Both dates are included.
    pub fn agenda(
        &self,
        first: NaiveDate,
        last: NaiveDate,
        around: &impl Surroundings,
    ) -> Result<(Occurrences, Vec<PlannedDay>), Invalid> {
        if !(0..MAX_RANGE_DAYS - 1).contains(&(last - first).num_days()) {
            return Err(Invalid::new("to", "must be from `from` to a year after it"));
        }
        let occurrences = self.between(first, last);
        let dates = first.iter_days().take_while(|date| *date <= last);
        let days = self.plan(
            dates.map(|date| self.among(date, &occurrences.items)),
            MAX_ROUTED_DAYS,
            |_| false,
            around,
        );
        Ok((occurrences, days))
    }

    /// The planned boardings that are still to come.
    pub fn rides(
        &self,
        first: NaiveDate,
        last: NaiveDate,
        around: &impl Surroundings,
    ) -> Result<Vec<Ride>, Invalid> {
        let (_, days) = self.agenda(first, last, around)?;
        let chosen = days.iter().flat_map(|day| &day.plan.trips).flat_map(|trip| &trip.chosen);
        let rides = chosen.flat_map(|option| &option.itinerary.legs).filter_map(Ride::of);
        Ok(rides.filter(|ride| ride.at >= self.now).collect())
    }

    /// The plans to record now: of the coming days whose contents have changed, and of those with a trip at least
    /// as urgent as `again`.
    pub fn refreshed(&self, again: Urgency, around: &impl Surroundings) -> Vec<Arc<DayPlan>> {
        let today = self.today();
        let recorded = self.planning.plans().map(|plan| plan.date).filter(|date| *date >= today);
        let dates: BTreeSet<_> = today.iter_days().take(DAYS_AHEAD + 1).chain(recorded).collect();
        let all = self.between(today, dates.last().copied().unwrap_or(today));
        let days = dates.into_iter().map(|date| self.among(date, &all.items));
        let days =
            days.filter(|(date, occurrences)| !occurrences.is_empty() || self.planning.plan(*date).is_some());
        let planned = self.plan(days, usize::MAX, |plan| Urgency::of(plan, self.now) <= again, around);
        planned.into_iter().filter(|day| day.made == Made::JustNow).map(|day| day.plan).collect()
    }

    /// Where travel will start and end in the next day, so that forecasts can be had in time.
    pub fn upcoming_places(&self) -> Vec<Point> {
        let coming = self.diary.occurrences(self.now, self.now + UPCOMING, self.zone).items;
        let places: Vec<_> =
            coming.iter().take(MAX_OCCURRENCES_A_DAY).filter_map(Occurrence::point).collect();
        self.home.filter(|_| !places.is_empty()).into_iter().chain(places).collect()
    }

    /// Of the appointments that `events` touch. Of a series, only those to come.
    fn occurrences_touched(&self, events: &[DiaryEvent]) -> BTreeMap<OccurrenceId, Occurrence> {
        let touched = self.diary.touched(events).into_iter().filter_map(|id| self.diary.appointment(id));
        let occurrences = touched.take(MAX_CHECKED_DAYS).flat_map(|appointment| {
            let (start, _) = appointment.series.span.times(self.zone);
            let from = if appointment.series.repeat.is_some() { start.max(self.now) } else { start };
            self.diary
                .occurrences_of([appointment.id], from, from + TimeDelta::days(MAX_RANGE_DAYS), self.zone)
                .items
        });
        occurrences.map(|occurrence| (occurrence.id, occurrence)).collect()
    }

    /// Those of the occurrences that differ in `after`, or if none does, of all that are touched.
    fn dates_touched(&self, after: &Calendar<'_>, events: &[DiaryEvent]) -> BTreeSet<NaiveDate> {
        let (old, new) = (self.occurrences_touched(events), after.occurrences_touched(events));
        let all = old.values().chain(new.values());
        let is_same = old == new;
        let changed = all.filter(|it| is_same || old.get(&it.id) != new.get(&it.id));
        let dates = changed.flat_map(|it| {
            let last = self.date_of(it.start.max(it.end - TimeDelta::seconds(1)));
            self.date_of(it.start).iter_days().take_while(move |date| *date <= last).take(MAX_CHECKED_DAYS)
        });
        dates.collect()
    }

    /// Plans only the days that `events` touch, which turn this diary into `after`.
    pub fn consequences(
        &self,
        after: &Diary,
        events: &[DiaryEvent],
        around: &impl Surroundings,
    ) -> Consequences {
        let after = Calendar { diary: after, ..*self };
        let dates: Vec<_> = self.dates_touched(&after, events).into_iter().take(MAX_CHECKED_DAYS).collect();
        let (routed, outlined) = dates.split_at(dates.len().min(MAX_CHECKED_TRAVEL_DAYS));
        let days_of = |calendar: &Calendar| {
            let contents = routed.iter().map(|date| calendar.contents(*date));
            let mut days = calendar.plan(contents, usize::MAX, |_| false, around);
            days.extend(outlined.iter().map(|date| PlannedDay {
                plan: Arc::new(outline(&calendar.day(&calendar.contents(*date), None), calendar.planning)),
                made: Made::InOutline,
            }));
            days
        };
        let warnings_of = |days: &[PlannedDay]| -> Vec<_> {
            days.iter().flat_map(|day| day.plan.warnings.clone()).collect()
        };
        let days = days_of(&after);
        let mut warnings = warnings_of(&days);
        if !warnings.is_empty() {
            let known = warnings_of(&days_of(self));
            warnings.retain(|warning| warning.is_new(&known));
        }
        Consequences { days, warnings }
    }
}
