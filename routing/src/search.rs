//! Answers a query with every mode it asks for, or says why it cannot.

use std::cmp::Reverse;

use waymeet_streets::Mode as StreetMode;

use crate::answer::{Answer, Reason};
use crate::legs::Ends;
use crate::network::Network;
use crate::planner::{Planner, TradeOff};
use crate::query::{Location, Query, QueryError, time_at, unix_s};
use crate::raptor::Journey;
use waymeet_domain::journey::{Itinerary, LegMode, Mode, Place, When};

/// How far from each end stops are sought when the query sets no limit: the second if the first fails.
pub(crate) const USUAL_REACHES_M: [u32; 2] = [1_200, 3_000];
/// With the wait. Beyond this the second reach is tried too, and is used if it saves so much.
const LONG_JOURNEY_S: i64 = 2 * 3600;
const WORTH_A_LONG_WALK_S: i64 = 45 * 60;
const MAX_REACH_M: u32 = 5_000;
/// Beside transit, a longer walk is offered only if the query's own limit allows it.
pub(crate) const USUAL_WALK_M: f64 = 3_000.0;
/// Transit that is no quicker than walking all the way has to save this much walking for each vehicle.
const WORTH_A_VEHICLE_M: f64 = 400.0;

pub(crate) const VEHICLES: [(Mode, LegMode, StreetMode); 4] = [
    (Mode::Bike, LegMode::Bike, StreetMode::Bike),
    (Mode::Car, LegMode::Car, StreetMode::Car),
    (Mode::Motorbike, LegMode::Motorbike, StreetMode::Motorbike),
    (Mode::Taxi, LegMode::Taxi, StreetMode::Taxi),
];

impl Network {
    /// Shared vehicles are left to [`Network::by_rental`].
    pub fn search(&self, query: &Query) -> Result<Answer, QueryError> {
        let ends = self.ends(query)?;
        let walk = self.direct_walk(&ends);
        let (mut itineraries, mut reason) = (Vec::new(), None);
        if query.wants_transit() {
            match self.transit_options(&ends, walk.as_ref()) {
                Ok(options) => itineraries = options,
                Err(why) => reason = Some(why),
            }
        }
        itineraries.extend(walk);
        let vehicles = VEHICLES.into_iter().filter(|(mode, ..)| query.wants(*mode));
        itineraries.extend(vehicles.filter_map(|(_, mode, by)| ends.direct(mode, by)));
        if itineraries.is_empty() && query.wants(Mode::Walk) {
            reason.get_or_insert(Reason::TooFarToWalk);
        }
        match query.when {
            When::DepartAt(_) => itineraries.sort_by_key(|it| (it.arrive_at, it.transfers)),
            When::ArriveBy(_) => itineraries.sort_by_key(|it| (Reverse(it.depart_at), it.transfers)),
        }
        Ok(Answer { itineraries, reason })
    }

    /// Every Pareto-best transit result within 45 minutes of the quickest, from which
    /// [`Network::search`] picks its options. Quickest first, and without the cost of building legs.
    pub fn trade_offs(&self, query: &Query) -> Result<Vec<TradeOff>, QueryError> {
        self.ends(query)?;
        Ok(self
            .plan(query, Planner::trade_offs, |it| it.time.timestamp())
            .map(|(_, found)| found)
            .unwrap_or_default())
    }

    pub(crate) fn ends<'a>(&'a self, query: &'a Query) -> Result<Ends<'a>, QueryError> {
        query.check()?;
        let place = |location: &Location| match location {
            Location::Point(point) => Ok(Place::from(*point)),
            Location::Stop(id) => {
                self.stop(id).map(Place::from).ok_or_else(|| QueryError::UnknownStop(id.clone()))
            }
        };
        Ok(Ends { network: self, query, from: place(&query.from)?, to: place(&query.to)? })
    }

    fn direct_walk(&self, ends: &Ends) -> Option<Itinerary> {
        let query = ends.query;
        let beside_transit = query.wants_transit() && !self.timetable.feeds.is_empty();
        let limit_m = query.max_walk_m.unwrap_or(if beside_transit { USUAL_WALK_M } else { f64::INFINITY });
        if !query.wants(Mode::Walk) || ends.from.point.distance_m(ends.to.point) > limit_m {
            return None;
        }
        let walk = ends.direct(LegMode::Walk, ends.pace());
        walk.filter(|walk| walk.distance_m <= limit_m)
    }

    fn transit_options(&self, ends: &Ends, walk: Option<&Itinerary>) -> Result<Vec<Itinerary>, Reason> {
        let query = ends.query;
        if query.from == query.to {
            return Err(Reason::WalkingIsBetter);
        }
        let end = |it: &Journey| if matches!(query.when, When::DepartAt(_)) { it.arrive } else { it.depart };
        let (planner, mut journeys) = self.plan(query, |planner| planner.options(query.max_options), end)?;
        journeys.retain(|journey| planner.is_worth_waiting_for(journey));
        if journeys.is_empty() {
            return Err(Reason::NoConnection);
        }
        if let Some(walk) = walk {
            let is_sooner = |it: &Journey| match query.when {
                When::DepartAt(_) => it.arrive < walk.arrive_at.timestamp(),
                When::ArriveBy(_) => it.depart > walk.depart_at.timestamp(),
            };
            let saved_m = |it: &Journey| walk.walk_m - f64::from(it.walk_m);
            journeys.retain(|it| is_sooner(it) || saved_m(it) >= WORTH_A_VEHICLE_M * it.rides.len() as f64);
        }
        if journeys.is_empty() {
            return Err(Reason::WalkingIsBetter);
        }
        let itineraries = journeys.iter().filter_map(|journey| {
            let arrive_at_if_missed = planner.arrival_if_missed(journey).map(time_at);
            Some(Itinerary { arrive_at_if_missed, ..ends.by_transit(journey)? })
        });
        Ok(itineraries.collect())
    }

    /// Widens the reach until `find` gives something that needs no long wait. `time` is when a result
    /// arrives, or for arrive-by when it leaves, and the best comes first.
    fn plan<'a, T>(
        &'a self,
        query: &Query,
        find: impl Fn(&Planner<'a>) -> Vec<T>,
        time: impl Fn(&T) -> i64,
    ) -> Result<(Planner<'a>, Vec<T>), Reason> {
        if self.timetable.feeds.is_empty() {
            return Err(Reason::NoTimetable);
        }
        let (mut reason, mut best, mut best_s) = (Reason::NoConnection, None, i64::MAX);
        for reach_m in reaches_m(query) {
            match Planner::new(self, query, reach_m) {
                Ok(planner) => {
                    let found = find(&planner);
                    let taken_s = found.first().map(|first| (time(first) - unix_s(query.when)).abs());
                    if let Some(taken_s) = taken_s.filter(|&it| it < best_s - WORTH_A_LONG_WALK_S) {
                        (best, best_s) = (Some((planner, found)), taken_s);
                    }
                    reason = Reason::NoConnection;
                }
                Err(why) => reason = why,
            }
            if best_s <= LONG_JOURNEY_S {
                break;
            }
        }
        if let Some(best) = best {
            return Ok(best);
        }
        Err(self.feed_out_of_date(query.when).filter(|_| reason == Reason::NoConnection).unwrap_or(reason))
    }

    fn feed_out_of_date(&self, when: When) -> Option<Reason> {
        self.timetable.feeds.iter().find_map(|it| {
            let date = it.date_at(unix_s(when))?;
            let (feed, first_day, last_day) = (it.name.clone(), it.first_day, it.last_day);
            if date > last_day {
                return Some(Reason::FeedExpired { feed, first_day, last_day });
            }
            (date < first_day).then_some(Reason::FeedNotStarted { feed, first_day, last_day })
        })
    }
}

/// How far from an end to seek stops, each to be tried if the one before finds nothing.
pub(crate) fn reaches_m(query: &Query) -> Vec<u32> {
    query.max_walk_m.map_or(USUAL_REACHES_M.into(), |metres| vec![(metres as u32).min(MAX_REACH_M)])
}
