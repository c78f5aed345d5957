//! An itinerary that someone is following, and how far their fixes say they have got.

use std::sync::Arc;

use chrono::{SubsecRound, TimeDelta};
use serde::{Deserialize, Serialize};

use super::{Ask, Itinerary, Leg, Means, Money, When, path};
use crate::{Point, Time, tracking::Location};

/// How far beside its line someone still counts as on a leg, besides the fix's own accuracy.
const BESIDE_M: f64 = 70.0;
/// A vaguer fix says nothing of progress.
const USELESS_ACCURACY_M: f32 = 300.0;
/// Where only the ends of a stretch are known, the real way may bulge by this share of its length.
const BULGE: f64 = 0.35;
const AT_STOP_M: f64 = 40.0;
const AT_DESTINATION_M: f64 = 50.0;
/// Drift at a stop or at home stays within this.
const UNDER_WAY_M: f64 = 80.0;
/// One wild fix must not cause a new plan.
const FIXES_TO_STRAY: u8 = 2;
/// People hurry, and vehicles are a little late.
const CONNECTION_GRACE: TimeDelta = TimeDelta::seconds(90);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Course {
    pub itinerary: Arc<Itinerary>,
    pub planned_at: Time,
    pub leg: usize,
    along_m: f64,
    pub eta: Time,
    /// When `eta` was worked out.
    pub estimated_at: Time,
    /// The last fix that was of any use.
    pub seen: Option<Location>,
    /// When they were last seen on the itinerary.
    on_course_at: Option<Time>,
    strayed: u8,
    misses_connection: bool,
    has_arrived: bool,
    /// For each leg, how far along it each call lies, both ends included.
    marks_m: Vec<Vec<f64>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    NotStarted,
    /// On a street leg.
    Moving,
    /// At the stop where a ride begins.
    Waiting,
    Riding,
    Arrived,
}

/// Why a course cannot go on as it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Setback {
    MissedConnection,
    OffCourse,
    /// A ride is cancelled, or so late that a change fails.
    Disrupted,
}

fn marks_of(leg: &Leg) -> Vec<f64> {
    let mut marks = vec![0.0];
    for call in &leg.intermediate_stops {
        let from_m = marks[marks.len() - 1];
        marks.push(path::locate(&leg.geometry, call.place.point, from_m).map_or(from_m, |at| at.along_m));
    }
    marks.push(path::length_m(&leg.geometry));
    marks
}

fn share_of(span: TimeDelta, share: f64) -> TimeDelta {
    TimeDelta::seconds((span.num_seconds() as f64 * share.clamp(0.0, 10.0)).round() as i64)
}

impl Course {
    pub fn new(itinerary: Arc<Itinerary>, planned_at: Time) -> Self {
        Self {
            marks_m: itinerary.legs.iter().map(marks_of).collect(),
            eta: itinerary.arrive_at,
            estimated_at: planned_at,
            itinerary,
            planned_at,
            leg: 0,
            along_m: 0.0,
            seen: None,
            on_course_at: None,
            strayed: 0,
            misses_connection: false,
            has_arrived: false,
        }
    }

    /// A new plan for someone who was on this course.
    pub fn replaced(&self, itinerary: Arc<Itinerary>, at: Time) -> Self {
        let mut course = Self::new(itinerary, at);
        self.seen.into_iter().for_each(|seen| course.observe(seen));
        // The plan was made from that fix, so only later ones can show it failing.
        (course.strayed, course.misses_connection) = (0, false);
        course
    }

    /// The same legs at other times.
    pub fn retime(&mut self, itinerary: Arc<Itinerary>, at: Time) {
        if itinerary.legs.len() == self.marks_m.len() {
            (self.itinerary, self.planned_at) = (itinerary, at);
            // Where they were a while ago says less than what the operator says now.
            let fresh = self.on_course_at.filter(|seen_at| at - *seen_at < CONNECTION_GRACE);
            match fresh {
                Some(seen_at) => self.estimate(seen_at, 0.0),
                None => (self.eta, self.misses_connection) = (self.itinerary.arrive_at, false),
            }
            self.estimated_at = at;
        }
    }

    pub fn destination(&self) -> Option<Point> {
        Some(self.itinerary.legs.last()?.to.point)
    }

    pub fn current_leg(&self) -> Option<&Leg> {
        self.itinerary.legs.get(self.leg)
    }

    pub fn stage(&self) -> Stage {
        let is_ride = self.current_leg().is_some_and(|leg| leg.service.is_some());
        match (self.has_arrived, self.along_m > UNDER_WAY_M, self.leg, is_ride) {
            (true, ..) => Stage::Arrived,
            (_, false, 0, _) => Stage::NotStarted,
            (_, true, _, true) => Stage::Riding,
            (_, false, _, true) => Stage::Waiting,
            (.., false) => Stage::Moving,
        }
    }

    /// On a ride, the last call reached: 0 is where it is boarded.
    pub fn stop_reached(&self) -> Option<usize> {
        self.current_leg()?.service.as_ref()?;
        Some(self.marks_m[self.leg].partition_point(|mark| *mark <= self.along_m + AT_STOP_M).max(1) - 1)
    }

    /// On a ride, how many calls are still to come.
    pub fn stops_left(&self) -> Option<usize> {
        Some(self.marks_m.get(self.leg)?.len() - 1 - self.stop_reached()?)
    }

    /// How long the rest of the current leg takes.
    pub(super) fn rest_of_leg(&self) -> Option<TimeDelta> {
        let at = self.on_course_at?;
        Some(self.end_of_current_leg(self.current_leg()?, at, 0.0) - at)
    }

    /// The rides on shared vehicles that they have surely not picked up yet. One that goes from its place later
    /// may have gone with them.
    pub fn rentals_ahead(&self, now: Time) -> impl Iterator<Item = &Leg> {
        let is_seen = self.on_course_at.is_some_and(|at| now - at < CONNECTION_GRACE);
        let ahead = self.itinerary.legs.iter().skip(self.leg + 1);
        ahead.filter(move |leg| leg.rental.is_some() && (is_seen || now < leg.depart_at))
    }

    pub fn setback(&self) -> Option<Setback> {
        let off_course = (self.strayed >= FIXES_TO_STRAY).then_some(Setback::OffCourse);
        off_course
            .or(self.misses_connection.then_some(Setback::MissedConnection))
            .filter(|_| !self.has_arrived)
    }

    pub fn observe(&mut self, location: Location) {
        let accuracy_m = location.accuracy_m.unwrap_or_default();
        if self.has_arrived || accuracy_m > USELESS_ACCURACY_M {
            return;
        }
        self.seen = Some(location);
        let within_m = AT_DESTINATION_M + f64::from(accuracy_m).min(AT_DESTINATION_M);
        if self.destination().is_some_and(|end| end.distance_m(location.point) <= within_m) {
            (self.has_arrived, self.leg) = (true, self.marks_m.len() - 1);
            self.along_m = self.length_m(self.leg);
            (self.eta, self.estimated_at) = (location.at, location.at);
            return;
        }
        let Some((leg, found)) = self.find(location.point, BESIDE_M + f64::from(accuracy_m)) else {
            self.strayed = self.strayed.saturating_add(1);
            return;
        };
        let reached_m = if leg == self.leg { self.along_m } else { 0.0 };
        (self.leg, self.along_m, self.strayed) = (leg, found.along_m.max(reached_m), 0);
        if self.along_m >= self.length_m(leg) - AT_STOP_M && leg + 1 < self.marks_m.len() {
            (self.leg, self.along_m) = (leg + 1, 0.0);
        }
        self.on_course_at = Some(location.at);
        self.estimate(location.at, (found.off_m - BESIDE_M).max(0.0));
    }

    fn length_m(&self, leg: usize) -> f64 {
        self.marks_m[leg].last().copied().unwrap_or_default()
    }

    /// The first leg from the current one on that passes the point, so that walking along the bus's street
    /// is not taken for riding it.
    fn find(&self, point: Point, within_m: f64) -> Option<(usize, path::Match)> {
        self.itinerary.legs.iter().enumerate().skip(self.leg).find_map(|(index, leg)| {
            let from_m = if index == self.leg { self.along_m } else { 0.0 };
            let found = path::locate(&leg.geometry, point, from_m)?;
            let bulges = leg.estimated || leg.service.is_some();
            let beside_m = within_m + if bulges { found.piece_m * BULGE } else { 0.0 };
            // Past an end of what is left of the leg, the bulge does not apply.
            let is_alongside = found.along_m > from_m && found.along_m < self.length_m(index);
            (found.off_m <= if is_alongside { beside_m } else { within_m }).then_some((index, found))
        })
    }

    /// How late the vehicle is, for a rider who is this far along at `at`.
    fn lateness(&self, leg: &Leg, at: Time) -> TimeDelta {
        let marks = &self.marks_m[self.leg];
        let passed = (marks.partition_point(|mark| *mark <= self.along_m).max(1) - 1).min(marks.len() - 2);
        let call = |index: usize| index.checked_sub(1).and_then(|index| leg.intermediate_stops.get(index));
        let left_at = call(passed).map_or(leg.depart_at, |call| call.depart_at);
        let next_at = call(passed + 1).map_or(leg.arrive_at, |call| call.arrive_at);
        let share = (self.along_m - marks[passed]) / (marks[passed + 1] - marks[passed]).max(1.0);
        at - (left_at + share_of(next_at - left_at, share))
    }

    fn end_of_current_leg(&self, leg: &Leg, at: Time, detour_m: f64) -> Time {
        let length_m = self.length_m(self.leg).max(1.0);
        let rest = share_of(leg.arrive_at - leg.depart_at, (length_m - self.along_m + detour_m) / length_m);
        match (self.stage(), &leg.service) {
            (Stage::Riding, _) => (leg.arrive_at + self.lateness(leg, at)).max(at),
            (_, Some(_)) => leg.arrive_at + (at - leg.depart_at).max(TimeDelta::zero()),
            (Stage::NotStarted, None) => (at + rest).max(leg.arrive_at),
            (_, None) => at + rest,
        }
    }

    fn estimate(&mut self, at: Time, detour_m: f64) {
        let Some(current) = self.current_leg() else { return };
        let is_left_behind = current.service.is_some() && self.stage() != Stage::Riding;
        let mut misses = is_left_behind && at > current.depart_at + CONNECTION_GRACE;
        let mut time = self.end_of_current_leg(current, at, detour_m);
        for leg in &self.itinerary.legs[self.leg + 1..] {
            let is_ride = leg.service.is_some();
            misses |= is_ride && time > leg.depart_at + CONNECTION_GRACE;
            let is_caught = is_ride && time <= leg.depart_at + CONNECTION_GRACE;
            time = if is_caught { leg.arrive_at } else { time + (leg.arrive_at - leg.depart_at) };
        }
        (self.eta, self.estimated_at, self.misses_connection) = (time.trunc_subsecs(0), at, misses);
    }

    /// The ride that they are on, which a new plan has to keep, ending when it is now expected to.
    fn ride_to_keep(&self) -> Option<Leg> {
        let leg =
            self.current_leg().filter(|_| self.stage() == Stage::Riding && self.strayed < FIXES_TO_STRAY)?;
        let arrive_at = self.end_of_current_leg(leg, self.on_course_at?, 0.0).trunc_subsecs(0);
        Some(Leg { arrive_at: arrive_at.max(leg.arrive_at), ..leg.clone() })
    }

    /// The search for the rest of the way: from where they are, or from where their ride ends.
    pub fn onward_ask(&self, means: &Means, now: Time) -> Option<Ask> {
        let (from, at) = match self.ride_to_keep() {
            Some(ride) => (ride.to.point, ride.arrive_at.max(now)),
            None => (self.seen.map_or(self.current_leg()?.from.point, |seen| seen.point), now),
        };
        Some(Ask { from, to: self.destination()?, when: When::DepartAt(at), means: means.clone() })
    }

    /// For someone who would get off their ride at its next stop.
    pub fn cut_short(&self) -> Self {
        let next = self.stop_reached().filter(|_| self.stage() == Stage::Riding).zip(self.current_leg());
        let Some((reached, ride, call)) =
            next.and_then(|(reached, ride)| Some((reached, ride, ride.intermediate_stops.get(reached)?)))
        else {
            return self.clone();
        };
        let end_m = self.marks_m[self.leg][reached + 1];
        let shorter = Leg {
            to: call.place.clone(),
            arrive_at: call.arrive_at,
            distance_m: end_m,
            geometry: path::up_to(&ride.geometry, end_m),
            intermediate_stops: ride.intermediate_stops[..reached].to_vec(),
            ..ride.clone()
        };
        let mut course = self.clone();
        // The legs after it are never used, save that the last says where they are going.
        let legs = &mut Arc::make_mut(&mut course.itinerary).legs;
        legs.insert(self.leg, shorter);
        course.marks_m = legs.iter().map(marks_of).collect();
        course
    }

    /// `onward` answers [`Self::onward_ask`].
    pub fn continued(&self, onward: Itinerary) -> Itinerary {
        let Some(ride) = self.ride_to_keep() else { return onward };
        let fare =
            ride.fare.as_ref().zip(onward.fare.as_ref()).and_then(|(one, other)| Money::sum(one, other));
        let legs = [ride].into_iter().chain(onward.legs.iter().cloned()).collect();
        Itinerary::of(legs, fare).unwrap_or(onward)
    }
}

/// Whether new times for the same legs are worth recording.
pub fn differs_materially(old: &Itinerary, new: &Itinerary) -> bool {
    const NOTICEABLE: TimeDelta = TimeDelta::seconds(30);
    old.legs.iter().zip(&new.legs).any(|(old, new)| {
        (old.depart_at - new.depart_at).abs() >= NOTICEABLE
            || (old.arrive_at - new.arrive_at).abs() >= NOTICEABLE
            || old.delay.is_some() != new.delay.is_some()
    })
}
