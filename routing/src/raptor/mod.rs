//! Multi-criteria RAPTOR (Delling, Pajor and Werneck, 2012) over time, rides and walking.
//!
//! One search serves both directions. Its times are seconds *elapsed* since its start: forward for
//! depart-at and backward for arrive-by, where it gets on at a ride's end and off at its beginning.

mod bag;
mod bounds;
mod hours;
mod lineup;
mod rounds;
mod steps;

pub(crate) use bounds::{Goal, Hops};
pub(crate) use hours::Hours;

use crate::avoid::Usable;
use crate::calendar::ServiceDay;
use crate::changes::{Change, Changes};
use crate::live::Live;
use crate::network::Network;
use crate::query::Query;
use crate::run::DatedRun;
use crate::timetable::Timetable;
use crate::walking::Walk;
use bag::Bags;
use lineup::Takeable;

/// Most journeys take less than this on top of twice the time that they would take with no wait.
const LIKELY_WAITS_S: i32 = 40 * 60;
const USUALLY_ENOUGH_S: i32 = 2 * 3600;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Direction {
    Forward,
    Backward,
}

impl Direction {
    pub fn reversed(self) -> Self {
        if self == Self::Forward { Self::Backward } else { Self::Forward }
    }

    pub fn sign(self) -> i64 {
        if self == Self::Forward { 1 } else { -1 }
    }
}

/// The part of the network that one rider can use, on the days around their journey.
pub(crate) struct Transit<'a> {
    pub timetable: &'a Timetable,
    pub hops: &'a Hops,
    pub hours: &'a Hours,
    pub changes: &'a Changes,
    /// By feed.
    pub days: Vec<Vec<ServiceDay>>,
    pub live: &'a Live,
    pub usable: Usable,
    pub min_transfer_s: Option<u32>,
    takeable: Takeable,
}

impl<'a> Transit<'a> {
    /// For journeys between two Unix times.
    pub fn new(network: &'a Network, query: &Query, from: i64, to: i64) -> Self {
        let timetable = &*network.timetable;
        let days: Vec<_> =
            timetable.feeds.iter().map(|feed| timetable.service_days(feed, from, to)).collect();
        Self {
            takeable: Takeable::new(days.iter().map(Vec::len).max().unwrap_or(0)),
            timetable,
            hops: &network.hops,
            hours: network.hours(),
            changes: network.changes(query.wheelchair),
            days,
            live: &network.live,
            usable: Usable::new(network, query),
            min_transfer_s: query.min_transfer_s,
        }
    }

    /// One of the days of a pattern's feed.
    fn day(&self, pattern: usize, day: u32) -> &ServiceDay {
        let route = &self.timetable.routes[self.timetable.patterns[pattern].route as usize];
        &self.days[route.feed as usize][day as usize]
    }

    fn changes_from(&self, berth: u32, direction: Direction) -> &[Change] {
        match direction {
            Direction::Forward => &self.changes.leaving[berth as usize],
            Direction::Backward => &self.changes.entering[berth as usize],
        }
    }
}

/// A berth near one end of the journey.
#[derive(Clone, Copy)]
pub(crate) struct Access {
    pub berth: u32,
    pub walk: Walk,
}

#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub sources: &'a [Access],
    pub goal: &'a Goal,
    /// In Unix seconds.
    pub start: i64,
    pub max_elapsed_s: i32,
    /// How much longer than the quickest a journey may take, to save rides or walking.
    pub slack_s: i32,
    pub max_rides: usize,
    pub max_walk_m: u32,
    /// Without it every walk counts as no distance, and the search is much cheaper.
    pub counts_walking: bool,
    /// For a search that turns back from the end of a journey: where the search that found it had got to.
    pub within: Option<&'a Reach>,
}

/// How soon a search got to each berth. No journey that is as good as one of its own is anywhere sooner.
pub(crate) struct Reach {
    start: i64,
    alighted: Bags,
    ready: Bags,
}

pub(crate) struct Found<'a> {
    /// The Pareto-best with at least one ride, quickest first.
    pub journeys: Vec<Journey<'a>>,
    pub reach: Reach,
}

impl Request<'_> {
    pub fn elapsed_s(&self, journey: &Journey) -> i32 {
        (journey.end(self.goal.direction) - self.start).abs() as i32
    }
}

/// In the order travelled, whichever way it was found.
#[derive(Clone)]
pub(crate) struct Journey<'a> {
    pub rides: Vec<Ride<'a>>,
    /// One before each ride, and one after the last.
    pub walks: Vec<Walk>,
    pub depart: i64,
    pub arrive: i64,
    pub walk_m: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct Ride<'a> {
    pub run: DatedRun<'a>,
    pub board: usize,
    pub alight: usize,
}

impl Ride<'_> {
    pub fn departs(&self) -> i64 {
        self.run.departs(self.board)
    }

    pub fn arrives(&self) -> i64 {
        self.run.arrives(self.alight)
    }
}

impl Journey<'_> {
    /// The time at which a search in this direction ends it.
    pub fn end(&self, direction: Direction) -> i64 {
        if direction == Direction::Forward { self.arrive } else { self.depart }
    }
}

pub(crate) fn search<'a>(transit: &Transit<'a>, request: Request) -> Found<'a> {
    if request.max_walk_m == 0 {
        return soonest_first(transit, request);
    }
    // Until the goal is first reached nothing limits a search, so the cheap kind finds out when that is.
    let scouted = quickest(transit, request);
    let Some(first) = scouted.journeys.first() else { return scouted };
    let max_elapsed_s = (request.elapsed_s(first) + request.slack_s).min(request.max_elapsed_s);
    run(transit, Request { max_elapsed_s, ..request })
}

/// The first journey is as quick as any, with as few rides as that allows, but may walk more than it need.
pub(crate) fn quickest<'a>(transit: &Transit<'a>, request: Request) -> Found<'a> {
    let request = Request { slack_s: 0, ..request };
    let scouted = soonest_first(transit, Request { counts_walking: false, ..request });
    match scouted.journeys.first() {
        Some(first) if request.counts_walking && first.walk_m > request.max_walk_m => {
            soonest_first(transit, request)
        }
        _ => scouted,
    }
}

/// Tries shorter searches before one of the full length.
fn soonest_first<'a>(transit: &Transit<'a>, request: Request) -> Found<'a> {
    let likely_s = 2 * request.goal.least_s(request.sources) + LIKELY_WAITS_S;
    for enough_s in [likely_s, (2 * likely_s).max(USUALLY_ENOUGH_S)] {
        let max_elapsed_s = enough_s + request.slack_s;
        if request.max_elapsed_s > max_elapsed_s {
            let found = run(transit, Request { max_elapsed_s, ..request });
            if found.journeys.first().is_some_and(|quickest| request.elapsed_s(quickest) <= enough_s) {
                return found;
            }
        }
    }
    run(transit, request)
}

/// By berth, each best pair of seconds taken and metres walked on getting off there.
pub(crate) fn alightings(transit: &Transit, request: Request) -> Vec<Vec<(u32, u32)>> {
    rounds::Rounds::<true>::new(transit, request).alightings()
}

/// One search of the full length.
pub(crate) fn run<'a>(transit: &Transit<'a>, request: Request) -> Found<'a> {
    match request.goal.direction {
        Direction::Forward => rounds::Rounds::<true>::new(transit, request).run(),
        Direction::Backward => rounds::Rounds::<false>::new(transit, request).run(),
    }
}
