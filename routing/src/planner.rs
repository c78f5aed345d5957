//! Chooses the transit journeys worth showing for one query.

use std::cell::OnceCell;

use waymeet_domain::{Point, Time};

use crate::answer::Reason;
use crate::calendar::DAY_S;
use crate::network::Network;
use crate::query::{Location, Query, time_at, unix_s};
use crate::raptor::{self, Access, Direction, Found, Goal, Journey, Reach, Request, Transit};
use crate::search::reaches_m;
use crate::walking::{Walk, Walker};
use waymeet_domain::journey::When;

/// A journey ends within this long of the time asked for.
const HORIZON_S: i32 = DAY_S;
/// How much longer than the quickest a journey may take, to save a change or some walking.
const SLACK_S: i32 = 45 * 60;
/// Less walking than another option is worth showing from this much.
const NOTABLE_WALK_M: u32 = 200;
/// Further departures fill the list while they are this close to the best.
const LATER_OPTIONS_S: i64 = 3 * 3600;
const MAX_OPTIONS: usize = 10;
/// How long a trip to a meeting may take.
const MEETING_HORIZON_S: i32 = 6 * 3600;

/// A Pareto-best result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TradeOff {
    /// The arrival; for arrive-by, the departure.
    pub time: Time,
    pub transfers: u32,
    pub walk_m: u32,
}

pub(crate) struct Planner<'a> {
    transit: Transit<'a>,
    walker: Walker<'a>,
    direction: Direction,
    start: i64,
    max_rides: usize,
    max_walk_m: u32,
    limits_walking: bool,
    max_wait_s: i64,
    near_start: Vec<Access>,
    near_destination: Vec<Access>,
    /// For a search that turns back from the end of a journey.
    turning_back: Goal,
    /// Each takes a search to make, and not every query needs both.
    to_start: OnceCell<Goal>,
    to_destination: OnceCell<Goal>,
}

impl<'a> Planner<'a> {
    /// Stops are sought within `reach_m` of each end.
    pub fn new(network: &'a Network, query: &Query, reach_m: u32) -> Result<Self, Reason> {
        let timetable = &network.timetable;
        let walker = network.walker(query.wheelchair);
        let near = |location: &Location, reason| {
            let walks = match location {
                Location::Point(point) => Some(walker.around_point(*point, reach_m)),
                Location::Stop(id) => {
                    timetable.stop_by_id.get(id).map(|&stop| walker.around_stop(stop, reach_m))
                }
            };
            walks.map(|walks| berths(walker, &walks)).filter(|berths| !berths.is_empty()).ok_or(reason)
        };
        let near_start = near(&query.from, Reason::NoStopNearStart)?;
        let near_destination = near(&query.to, Reason::NoStopNearDestination)?;

        let (start, horizon) = (unix_s(query.when), i64::from(HORIZON_S));
        let (direction, earliest) = match query.when {
            When::DepartAt(_) => (Direction::Forward, start),
            When::ArriveBy(_) => (Direction::Backward, start - horizon),
        };
        // One more horizon, for the journey after a missed vehicle.
        let latest = earliest + 2 * horizon + 1;
        let transit = Transit::new(network, query, earliest, latest);
        let first_end = if direction == Direction::Forward { &near_start } else { &near_destination };
        Ok(Self {
            turning_back: Goal::unbounded(&transit, direction.reversed(), first_end),
            to_start: OnceCell::new(),
            to_destination: OnceCell::new(),
            transit,
            walker,
            direction,
            start,
            max_rides: query.max_rides(),
            max_walk_m: query.walk_limit_m(),
            limits_walking: query.max_walk_m.is_some(),
            max_wait_s: query.max_wait.map_or(i64::MAX, |wait| wait.num_seconds()),
            near_start,
            near_destination,
        })
    }

    pub fn trade_offs(&self) -> Vec<TradeOff> {
        let trade_off = |journey: &Journey| TradeOff {
            time: time_at(journey.end(self.direction)),
            transfers: journey.rides.len() as u32 - 1,
            walk_m: journey.walk_m,
        };
        self.pareto_best().journeys.iter().map(trade_off).collect()
    }

    /// The quickest journey, those that save a change or notable walking, then the next departures.
    pub fn options(&self, count: usize) -> Vec<Journey<'a>> {
        let count = count.clamp(1, MAX_OPTIONS);
        if count == 1 {
            return Vec::from_iter(self.best(self.request(self.direction, self.start)));
        }
        let Found { journeys, reach } = self.pareto_best();
        let mut options: Vec<_> =
            notable(&journeys, count).into_iter().map(|it| self.tightened(it, &reach)).collect();

        let Some(mut last) = options.first().cloned() else { return options };
        let (sign, deadline) = (self.direction.sign(), last.end(self.direction));
        for _ in options.len()..count {
            if !self.is_worth_waiting_for(&last) {
                break;
            }
            let start = last.end(self.direction.reversed()) + sign;
            let within_horizon_s = i64::from(HORIZON_S) - sign * (start - self.start);
            let max_elapsed_s = (sign * (deadline - start) + LATER_OPTIONS_S).min(within_horizon_s) as i32;
            let Some(next) = self.best(Request { max_elapsed_s, ..self.request(self.direction, start) })
            else {
                break;
            };
            last = next;
            if !options.iter().any(|option| is_as_good(option, &last)) {
                options.push(last.clone());
            }
        }
        options
    }

    pub fn is_worth_waiting_for(&self, journey: &Journey) -> bool {
        self.direction.sign() * (journey.end(self.direction.reversed()) - self.start) <= self.max_wait_s
    }

    /// The earliest arrival of a rider who reaches the first stop a second too late.
    pub fn arrival_if_missed(&self, journey: &Journey) -> Option<i64> {
        const MAX_WALK_TO_OTHER_STOP_M: u32 = 500;
        let (ride, walked_m) = (journey.rides.first()?, journey.walks.first()?.distance_m);
        let stop = self.transit.timetable.berths[ride.run.pattern.calls[ride.board].berth as usize].stop;
        let max_walk_m = self.max_walk_m - walked_m;
        let sources =
            berths(self.walker, &self.walker.around_stop(stop, max_walk_m.min(MAX_WALK_TO_OTHER_STOP_M)));
        let request = self.request(Direction::Forward, ride.departs() + 1);
        let counts_walking = self.limits_walking;
        let found = raptor::quickest(
            &self.transit,
            Request { sources: &sources, max_walk_m, counts_walking, ..request },
        );
        found.journeys.first().map(|journey| journey.arrive)
    }

    fn request(&self, direction: Direction, start: i64) -> Request<'_> {
        let (sources, targets, goal) = match direction {
            Direction::Forward => (&self.near_start, &self.near_destination, &self.to_destination),
            Direction::Backward => (&self.near_destination, &self.near_start, &self.to_start),
        };
        let (max_rides, max_walk_m) = (self.max_rides, self.max_walk_m);
        Request {
            sources,
            goal: goal.get_or_init(|| Goal::new(&self.transit, direction, sources, targets, max_walk_m)),
            start,
            max_elapsed_s: HORIZON_S,
            slack_s: 0,
            max_rides,
            max_walk_m,
            counts_walking: true,
            within: None,
        }
    }

    fn pareto_best(&self) -> Found<'a> {
        raptor::search(
            &self.transit,
            Request { slack_s: SLACK_S, ..self.request(self.direction, self.start) },
        )
    }

    /// The quickest, then with the fewest rides, the least walking and the least waiting.
    fn best(&self, request: Request) -> Option<Journey<'a>> {
        let Found { journeys, reach } = raptor::quickest(&self.transit, request);
        let quickest = journeys.into_iter().next()?;
        let max_elapsed_s = request.elapsed_s(&quickest);
        let back = Request { max_elapsed_s, slack_s: max_elapsed_s, ..self.back_from(&quickest, &reach) };
        raptor::run(&self.transit, back).journeys.into_iter().min_by_key(|it| it.walk_m).or(Some(quickest))
    }

    /// The latest departure that arrives as early with no more rides or walking; for arrive-by, the
    /// earliest arrival.
    fn tightened(&self, journey: &Journey<'a>, reach: &Reach) -> Journey<'a> {
        let found = raptor::run(&self.transit, self.back_from(journey, reach));
        found.journeys.into_iter().next().unwrap_or_else(|| journey.clone())
    }

    /// A search from the journey's end for those that are no worse.
    fn back_from<'r>(&'r self, journey: &Journey, reach: &'r Reach) -> Request<'r> {
        Request {
            sources: if self.direction == Direction::Forward {
                &self.near_destination
            } else {
                &self.near_start
            },
            goal: &self.turning_back,
            start: journey.end(self.direction),
            max_elapsed_s: (journey.arrive - journey.depart) as i32,
            slack_s: 0,
            max_rides: journey.rides.len(),
            max_walk_m: journey.walk_m,
            counts_walking: true,
            within: Some(reach),
        }
    }
}

/// By stop, each best pair of seconds taken and metres walked with which a rider from `start` can get
/// off there. Walking is counted only if the query limits it.
pub(crate) fn alightings(network: &Network, start: Point, query: &Query) -> Vec<Vec<(u32, u32)>> {
    if !query.wants_transit() {
        return Vec::new();
    }
    let (walker, time) = (network.walker(query.wheelchair), unix_s(query.when));
    let transit = Transit::new(network, query, time, time + i64::from(MEETING_HORIZON_S));
    let mut by_stop = vec![Vec::new(); network.stops().len()];
    for reach_m in reaches_m(query) {
        let request = Request {
            sources: &berths(walker, &walker.around_point(start, reach_m)),
            goal: &Goal::unbounded(&transit, Direction::Forward, &[]),
            start: time,
            max_elapsed_s: MEETING_HORIZON_S,
            slack_s: 0,
            max_rides: query.max_rides(),
            max_walk_m: query.walk_limit_m(),
            counts_walking: query.max_walk_m.is_some(),
            within: None,
        };
        for (pairs, berth) in raptor::alightings(&transit, request).into_iter().zip(&network.timetable.berths)
        {
            by_stop[berth.stop as usize].extend(pairs);
        }
        if by_stop.iter().any(|pairs| !pairs.is_empty()) {
            break;
        }
    }
    by_stop
}

fn berths(walker: Walker, walks: &[(u32, Walk)]) -> Vec<Access> {
    let berths_of = |stop: u32| &walker.timetable.stops[stop as usize].berths;
    walks
        .iter()
        .flat_map(|&(stop, walk)| berths_of(stop).iter().map(move |&berth| Access { berth, walk }))
        .collect()
}

/// From journeys in order of time: first the quickest for each number of rides, then walking savers.
fn notable<'j, 'a>(journeys: &'j [Journey<'a>], count: usize) -> Vec<&'j Journey<'a>> {
    let mut chosen: Vec<&Journey> = Vec::new();
    for journey in journeys {
        if chosen.iter().all(|other| journey.rides.len() < other.rides.len()) {
            chosen.push(journey);
        }
    }
    for (rank, journey) in journeys.iter().enumerate() {
        let is_chosen = |journey: &Journey| chosen.iter().any(|other| std::ptr::eq(*other, journey));
        let mut quicker = journeys[..rank].iter().filter(|other| is_chosen(other));
        if !is_chosen(journey) && quicker.all(|other| journey.walk_m + NOTABLE_WALK_M <= other.walk_m) {
            chosen.push(journey);
        }
    }
    chosen.truncate(count);
    chosen
}

fn is_as_good(one: &Journey, other: &Journey) -> bool {
    one.depart >= other.depart
        && one.arrive <= other.arrive
        && one.rides.len() <= other.rides.len()
        && one.walk_m < other.walk_m + NOTABLE_WALK_M
}
