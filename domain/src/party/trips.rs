//! Each member's way to the destination: when to leave, and whether they will be late.

use std::sync::Arc;

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::{Member, Party, PartyEvent};
use crate::{
    Decision, Invalid, Point, Time, UserId,
    journey::{Ask, Course, Itinerary, Means, Mode, Stage, When},
    tracking::Location,
};

/// The reminder comes this long before leave-by. From then on, a member's fixes are matched to their route.
pub const LEAVE_LEAD: TimeDelta = TimeDelta::minutes(10);
/// Times are shown in minutes, so less than this is not late.
const GRACE: TimeDelta = TimeDelta::seconds(60);
/// Phones report about once a minute, so someone who left on time may not have shown it yet.
const GRACE_WHEN_SILENT: TimeDelta = TimeDelta::seconds(150);
const STILL_M: f64 = 30.0;
/// Someone who is known to be late and stays put gets a new ETA this often.
const GRACE_WHEN_LATE: TimeDelta = TimeDelta::minutes(3);
const GIVEN_UP_AFTER: TimeDelta = TimeDelta::hours(1);
const REPLAN_PAUSE: TimeDelta = TimeDelta::seconds(20);
const LEAST_PAUSE: TimeDelta = TimeDelta::seconds(1);
const RETRY_PAUSE: TimeDelta = TimeDelta::minutes(10);
/// A move calls for a new plan from this far, and from further the longer it is until leave-by.
const MOVED_M: f64 = 200.0;
const MOVED_M_PER_MINUTE_TO_GO: f64 = 5.0;
const MOVED_M_AT_MOST: f64 = 1_000.0;
const LONGEST_WALK_M: f64 = 10_000.0;
/// With no newer fix, the trip starts from home.
const OWN_FIX_AGE: TimeDelta = TimeDelta::hours(12);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trip {
    pub start: Start,
    pub means: Means,
    pub planned_at: Time,
    /// `None` when no way was found.
    pub course: Option<Course>,
    /// They had set off on an earlier plan.
    pub(super) had_left: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Start {
    pub point: Point,
    pub source: StartSource,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum StartSource {
    /// A fix that the party has been shown. Only such a trip is the party's to see.
    Shared,
    /// A fix from before joining, or while paused.
    Private,
    Home,
}

/// What a member's own account adds to what the party knows.
#[derive(Clone, Copy)]
pub struct Circumstances<'a> {
    pub location: Option<Location>,
    pub home: Option<Point>,
    pub means: &'a Means,
}

/// A member's trip as it should be searched for now.
#[derive(Clone, Debug, PartialEq)]
pub struct TripAsk {
    pub user: UserId,
    pub start: Start,
    pub ask: Ask,
    /// The course that they are partway along, which the answer continues.
    under_way: Option<Course>,
    /// If either has changed by the time of the answer, the answer is dropped.
    made_for: (Option<Time>, Time),
}

pub fn is_late(eta: Time, arrive_by: Time) -> bool {
    eta > arrive_by + GRACE
}

impl Trip {
    pub fn is_shared(&self) -> bool {
        self.start.source == StartSource::Shared
    }

    pub fn has_left(&self) -> bool {
        self.had_left || self.is_partway()
    }

    /// They were seen far from the start when it was time to go, though not on this route.
    pub(super) fn went_elsewhere(&self) -> bool {
        let seen = self.course.as_ref().and_then(|course| course.seen);
        seen.is_some_and(|seen| seen.point.distance_m(self.start.point) > MOVED_M)
    }

    fn is_partway(&self) -> bool {
        self.course.as_ref().is_some_and(|course| course.stage() != Stage::NotStarted)
    }

    /// Says whether what the party is shown of it has changed.
    pub(super) fn observe(&mut self, location: Location) -> bool {
        let is_shared = self.is_shared();
        let Some(course) = self.course.as_mut().filter(|_| is_shared) else { return false };
        let shown = |course: &Course| (course.eta.timestamp() / 60, course.stage() == Stage::NotStarted);
        let before = shown(course);
        if location.at >= course.itinerary.depart_at - LEAVE_LEAD {
            course.observe(location);
        }
        before != shown(course)
    }

    fn is_outdated(&self, member: &Member, start: Start, now: Time) -> bool {
        let (moved_m, age) = (self.start.point.distance_m(start.point), now - self.planned_at);
        let Some(course) = &self.course else { return moved_m > MOVED_M_AT_MOST || age >= RETRY_PAUSE };
        let to_go = course.itinerary.depart_at - now;
        let is_followed = self.is_shared() && to_go <= LEAVE_LEAD;
        let is_still_there = |fix: Location| fix.at > course.itinerary.depart_at + GRACE && moved_m < STILL_M;
        let is_missed = match member.reported_late {
            true => -to_go > GRACE_WHEN_LATE,
            false => {
                -to_go > GRACE_WHEN_SILENT || member.footprint.marker.location().is_some_and(is_still_there)
            }
        };
        let far_m =
            (MOVED_M + to_go.num_minutes().max(0) as f64 * MOVED_M_PER_MINUTE_TO_GO).min(MOVED_M_AT_MOST);
        let has_gone_wrong = course.setback().is_some() || !is_followed && moved_m > far_m;
        let is_elsewhere = moved_m > MOVED_M_AT_MOST && !self.is_partway();
        let pause = if is_elsewhere { LEAST_PAUSE } else { REPLAN_PAUSE };
        age >= pause && (is_elsewhere || has_gone_wrong || is_missed && !self.is_partway())
    }
}

impl Member {
    pub fn means<'a>(&'a self, usual: &'a Means) -> &'a Means {
        self.footprint.means.as_ref().unwrap_or(usual)
    }

    /// The trip, if the party may see it.
    pub fn shared_trip(&self) -> Option<&Trip> {
        self.trip_seen_by(None)
    }

    pub fn trip_seen_by(&self, viewer: Option<UserId>) -> Option<&Trip> {
        self.footprint.trip.as_deref().filter(|trip| trip.is_shared() || viewer == Some(self.user))
    }

    fn start(&self, own: Circumstances<'_>, now: Time) -> Option<Start> {
        let start = |source| move |point| Start { point, source };
        let own_fix = own.location.filter(|fix| now - fix.at < OWN_FIX_AGE || own.home.is_none());
        let shared = self.footprint.marker.location().map(|fix| fix.point).map(start(StartSource::Shared));
        shared
            .or(own_fix.map(|fix| fix.point).map(start(StartSource::Private)))
            .or(own.home.map(start(StartSource::Home)))
    }
}

impl TripAsk {
    /// To try in turn, until one gives an option that there is still time for: on time, else as soon as
    /// possible, else a longer walk than would be offered beside transit.
    pub fn searches(&self, now: Time) -> Vec<Ask> {
        let Ask { from, to, means, when } = &self.ask;
        let walks = means.modes.is_empty() || means.modes.contains(&Mode::Walk);
        let may_walk_far = walks && means.max_walk_m.is_none() && from.distance_m(*to) <= LONGEST_WALK_M;
        let on_foot = may_walk_far.then(|| Means { modes: vec![Mode::Walk], ..means.clone() });
        let times = [Some(*when), matches!(when, When::ArriveBy(_)).then_some(When::DepartAt(now))];
        let at_each_time = |means: Means| {
            times.into_iter().flatten().map(move |when| Ask {
                from: *from,
                to: *to,
                when,
                means: means.clone(),
            })
        };
        [means.clone()].into_iter().chain(on_foot).flat_map(at_each_time).collect()
    }

    /// Whether there is still time for an option.
    pub fn can_take(option: &Itinerary, now: Time) -> bool {
        option.depart_at >= now - TimeDelta::seconds(1)
    }
}

impl Party {
    /// `None` for a member who has arrived or whose whereabouts are unknown.
    pub fn trip_ask(&self, member: &Member, own: Circumstances<'_>, now: Time) -> Option<TripAsk> {
        if !self.is_active(now) || member.footprint.arrived_at.is_some() {
            return None;
        }
        let (start, means) = (member.start(own, now)?, member.means(own.means));
        let trip = member.shared_trip().filter(|trip| trip.has_left());
        let under_way = trip.and_then(|trip| trip.course.clone());
        let when = When::ArriveBy(self.plan.arrive_by);
        let ask = match &under_way {
            Some(course) if course.seen.is_some() => course.onward_ask(means, now)?,
            _ => Ask { from: start.point, to: self.plan.destination, when, means: means.clone() },
        };
        let made_for = (member.sharing_since, self.replanned_at);
        Some(TripAsk { user: member.user, start, ask, under_way, made_for })
    }

    /// Whether the member has no trip yet, or one that no longer fits. It is cheap, as it is asked often.
    pub fn needs_trip(&self, member: &Member, own: Circumstances<'_>, now: Time) -> bool {
        let Some(start) = member.start(own, now) else { return false };
        let no_longer_fits = |trip: &Trip| {
            trip.start.source != start.source
                || trip.means != *member.means(own.means)
                || now < self.plan.arrive_by + GIVEN_UP_AFTER && trip.is_outdated(member, start, now)
        };
        self.is_active(now)
            && member.footprint.arrived_at.is_none()
            && member.footprint.trip.as_deref().is_none_or(no_longer_fits)
    }

    pub fn wants_trips<'a>(&self, own: impl Fn(UserId) -> Option<Circumstances<'a>>, now: Time) -> bool {
        self.members
            .iter()
            .any(|member| own(member.user).is_some_and(|own| self.needs_trip(member, own, now)))
    }

    pub fn last_planned_at(&self) -> Option<Time> {
        self.members.iter().filter_map(|member| Some(member.footprint.trip.as_ref()?.planned_at)).max()
    }

    /// Whether new times make someone late who could still go another way.
    pub fn is_worth_replacing(&self, course: &Course, retimed: &Itinerary) -> bool {
        course.stage() == Stage::NotStarted && is_late(retimed.arrive_at, self.plan.arrive_by)
    }

    /// Nothing is recorded if the member has paused or left meanwhile, or the party has another goal.
    pub fn record_trip(&self, asked: &TripAsk, found: Option<Itinerary>, now: Time) -> Vec<PartyEvent> {
        let still_holds = |member: &Member| {
            let is_shown = member.footprint.marker.location().is_some();
            (member.sharing_since, self.replanned_at) == asked.made_for
                && is_shown == (asked.start.source == StartSource::Shared)
        };
        if !self.is_active(now) || !self.member(asked.user).is_ok_and(still_holds) {
            return vec![];
        }
        let continued = |found| match &asked.under_way {
            Some(course) => course.continued(found),
            None => found,
        };
        let (user, start, means) = (asked.user, asked.start, asked.ask.means.clone());
        vec![PartyEvent::TripPlanned { user, start, means, itinerary: found.map(continued).map(Arc::new) }]
    }

    /// The member takes one of the options that they were shown.
    pub fn choose_trip(&self, asked: &TripAsk, option: Itinerary, now: Time) -> Decision<PartyEvent> {
        let is_near = |leg_end: Option<Point>, to, within_m| {
            leg_end.is_some_and(|end: Point| end.distance_m(to) <= within_m)
        };
        // Where it starts is shown to the party, so it has to be where the party has seen them.
        let fits = is_near(option.legs.first().map(|leg| leg.from.point), asked.ask.from, MOVED_M)
            && is_near(option.legs.last().map(|leg| leg.to.point), self.plan.destination, 1.0)
            && option.depart_at >= now - GRACE;
        if !fits {
            return Err(Invalid::new(
                "option",
                "no longer leads from where you are to the party; load the options again",
            )
            .into());
        }
        Ok(self.record_trip(asked, Some(option), now))
    }

    pub fn choose_means(&self, user: UserId, means: Means, now: Time) -> Decision<PartyEvent> {
        let (member, means) = (self.active_member(user, now)?, means.checked()?);
        let is_new = member.footprint.means.as_ref() != Some(&means);
        Ok(Vec::from_iter(is_new.then_some(PartyEvent::MeansChosen { user, means })))
    }

    /// The reminder to leave, or the word that they are late: each once for a destination and time.
    pub(super) fn due_for(&self, member: &Member, now: Time) -> Option<PartyEvent> {
        let trip = member.footprint.trip.as_deref().filter(|_| member.footprint.arrived_at.is_none())?;
        let course = trip.course.as_ref()?;
        let (user, leave_by) = (member.user, course.itinerary.depart_at);
        if trip.is_shared() && is_late(course.eta, self.plan.arrive_by) {
            return (!member.reported_late).then_some(PartyEvent::LateReported { user });
        }
        let is_time = (leave_by - LEAVE_LEAD..=leave_by + GRACE).contains(&now);
        (is_time && !member.reminded && !trip.has_left()).then_some(PartyEvent::LeaveReminded { user })
    }
}
