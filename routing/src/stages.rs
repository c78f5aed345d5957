//! Journeys made of street legs, which can be found first and given their times afterwards.

use chrono::TimeDelta;
use waymeet_domain::Point;
use waymeet_domain::journey::{Itinerary, Leg, LegMode, Money, Place, When};
use waymeet_streets::{Mode, estimate};

use crate::legs::{Ends, street_leg};
use crate::query::{time_at, unix_s};
use crate::walking::least_walk_s;

/// To or from a vehicle, when the query sets no limit.
const USUAL_WALK_M: f64 = 1_500.0;
/// How many places get a street search for being nearest, and how many for seeming quickest.
const NEAREST_TRIED: usize = 2;
const QUICKEST_TRIED: usize = 3;

#[derive(Clone, Copy)]
pub(crate) enum End {
    Start,
    Destination,
}

impl Ends<'_> {
    /// Its times mean nothing but its duration, until [`Ends::in_turn`] sets them.
    pub fn by_street(&self, mode: LegMode, by: Mode, from: Place, to: Place) -> Leg {
        let route = self.network.streets().and_then(|streets| streets.route(from.point, to.point, by));
        let estimated = route.is_none();
        let route = route.unwrap_or_else(|| estimate(from.point, to.point, by));
        street_leg(mode, from, to, 0, route, estimated)
    }

    /// `None` when there is no way to go.
    pub fn on_foot(&self, from: Place, to: Place) -> Option<Leg> {
        (from.point.distance_m(to.point) > 1.0).then(|| self.by_street(LegMode::Walk, self.pace(), from, to))
    }

    /// One leg straight after another, leaving or arriving at the time asked for.
    pub fn in_turn(&self, mut legs: Vec<Leg>, fare: Option<Money>) -> Option<Itinerary> {
        let mut time = match self.query.when {
            When::DepartAt(_) => unix_s(self.query.when),
            When::ArriveBy(_) => unix_s(self.query.when) - duration_s(&legs),
        };
        for leg in &mut legs {
            let arrive = time + duration_s([&*leg]);
            (leg.depart_at, leg.arrive_at, time) = (time_at(time), time_at(arrive), arrive);
        }
        Itinerary::of(legs, fare)
    }

    pub fn may_walk(&self, first_m: f64, last_m: f64) -> bool {
        self.query.max_walk_m.map_or(first_m.max(last_m) <= USUAL_WALK_M, |limit| first_m + last_m <= limit)
    }

    pub fn can_be_walked_in(&self, seconds: i64) -> bool {
        i64::from(least_walk_s(self.from.point.distance_m(self.to.point))) <= seconds
            && duration_s(&self.on_foot(self.from.clone(), self.to.clone())) <= seconds
    }

    /// The few places within a walk of one end that are worth a street search, when the rest of the way
    /// is ridden.
    pub fn shortlist<'p, T>(
        &self,
        end: End,
        by: Mode,
        places: impl Iterator<Item = &'p T>,
        point: impl Fn(&T) -> Point,
    ) -> Vec<&'p T> {
        let (near, far) = match end {
            End::Start => (self.from.point, self.to.point),
            End::Destination => (self.to.point, self.from.point),
        };
        let is_near = |at: Point| {
            let distance_m = near.distance_m(at);
            Point::new(at.lat, at.lon).is_ok() && (distance_m <= 1.0 || self.may_walk(distance_m, 0.0))
        };
        let mut places: Vec<_> = places.filter(|place| is_near(point(place))).collect();
        let walk_s = |place: &T| estimate(near, point(place), self.pace()).duration_s;
        places.sort_by_cached_key(|place| walk_s(place));
        if let Some(others) = places.get_mut(NEAREST_TRIED..) {
            others.sort_by_cached_key(|place| walk_s(place) + estimate(point(place), far, by).duration_s);
        }
        places.truncate(NEAREST_TRIED + QUICKEST_TRIED);
        places
    }

    pub fn pace(&self) -> Mode {
        self.network.walker(self.query.wheelchair).mode
    }
}

pub(crate) fn duration_s<'a>(legs: impl IntoIterator<Item = &'a Leg>) -> i64 {
    legs.into_iter().map(|leg| (leg.arrive_at - leg.depart_at).num_seconds()).sum()
}

pub(crate) fn metres(walk: &Option<Leg>) -> f64 {
    walk.as_ref().map_or(0.0, |leg| leg.distance_m)
}

pub(crate) fn lengthened(leg: Leg, seconds: u32) -> Leg {
    Leg { arrive_at: leg.arrive_at + TimeDelta::seconds(seconds.into()), ..leg }
}
