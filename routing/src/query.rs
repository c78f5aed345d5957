//! What a rider asks.

use chrono::{Datelike, TimeDelta};
use waymeet_domain::journey::{Ask, Means, Mode, Vehicle, When};
use waymeet_domain::{Point, Time};

use crate::avoid::{Avoid, MAX_AVOIDED};

const MAX_TOTAL_WALK_M: u32 = 20_000;
const MAX_TRANSFERS: u32 = 12;
const MAX_MIN_TRANSFER_S: u32 = 7_200;

#[derive(Clone, Debug, PartialEq)]
pub struct Query {
    pub from: Location,
    pub to: Location,
    pub when: When,
    /// None at all means walking and transit.
    pub modes: Vec<Mode>,
    /// For the whole journey; 0 forbids even a walk between two stops. With `None`, stops are sought
    /// within 1.2 km of each end, then 3 km if that finds nothing within two hours.
    pub max_walk_m: Option<f64>,
    /// The least time from getting off to the next departure, the walk included. With `None` it is
    /// the feed's time for that change, or else a minute. It never shortens the feed's time.
    pub min_transfer_s: Option<u32>,
    /// Four when `None`, and never more than twelve.
    pub max_transfers: Option<u32>,
    /// Avoids steps, and the stops and trips that the feed marks as not accessible.
    pub wheelchair: bool,
    /// How many transit options to give, from 1 to 10. The best by time is always one of them.
    pub max_options: usize,
    /// Leaves out transit that sets off later than this after the time asked for or, for arrive-by, arrives
    /// earlier than this before it.
    pub max_wait: Option<TimeDelta>,
    pub avoid: Avoid,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Location {
    Point(Point),
    /// The id of a stop, or of a station, which stands for all its platforms.
    Stop(String),
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum QueryError {
    #[error("there is no stop with the id {0:?}")]
    UnknownStop(String),
    #[error("{field} {problem}")]
    Invalid { field: &'static str, problem: &'static str },
}

impl From<&Ask> for Query {
    fn from(ask: &Ask) -> Self {
        Self::new(Location::Point(ask.from), Location::Point(ask.to), ask.when).by(&ask.means)
    }
}

impl Query {
    pub fn new(from: Location, to: Location, when: When) -> Self {
        Self {
            from,
            to,
            when,
            modes: Vec::new(),
            max_walk_m: None,
            min_transfer_s: None,
            max_transfers: None,
            wheelchair: false,
            max_options: 4,
            max_wait: None,
            avoid: Avoid::default(),
        }
    }

    pub(crate) fn by(self, means: &Means) -> Self {
        Self {
            modes: means.modes.clone(),
            wheelchair: means.wheelchair,
            max_walk_m: means.max_walk_m,
            ..self
        }
    }

    pub(crate) fn check(&self) -> Result<(), QueryError> {
        let invalid = |field, problem| Err(QueryError::Invalid { field, problem });
        for (field, location) in [("from", &self.from), ("to", &self.to)] {
            if matches!(location, Location::Point(point) if Point::new(point.lat, point.lon).is_err()) {
                return invalid(field, "is not a place on Earth");
            }
        }
        if self.max_walk_m.is_some_and(|metres| metres.is_nan() || metres < 0.0) {
            return invalid("max_walk_m", "must be zero or more");
        }
        if self.min_transfer_s.is_some_and(|seconds| seconds > MAX_MIN_TRANSFER_S) {
            return invalid("min_transfer_s", "must be at most 7200");
        }
        let Avoid { line_ids, stop_ids, trip_ids } = &self.avoid;
        if [line_ids, stop_ids, trip_ids].iter().any(|ids| ids.len() > MAX_AVOIDED) {
            return invalid("avoid", "must list at most 1000 each of lines, stops and trips");
        }
        match self.when {
            When::DepartAt(time) => check_time("depart_at", time),
            When::ArriveBy(time) => check_time("arrive_by", time),
        }
    }

    pub(crate) fn max_rides(&self) -> usize {
        self.max_transfers.unwrap_or(4).min(MAX_TRANSFERS) as usize + 1
    }

    /// For a journey by transit.
    pub(crate) fn walk_limit_m(&self) -> u32 {
        self.max_walk_m.map_or(u32::MAX, |metres| metres as u32).min(MAX_TOTAL_WALK_M)
    }

    pub(crate) fn wants(&self, mode: Mode) -> bool {
        self.modes.contains(&mode) || self.modes.is_empty() && matches!(mode, Mode::Walk | Mode::Transit)
    }

    pub(crate) fn wants_transit(&self) -> bool {
        [Mode::Transit, Mode::Bus, Mode::Train].into_iter().any(|mode| self.wants(mode))
    }

    pub(crate) fn allows(&self, vehicle: Vehicle) -> bool {
        self.wants(Mode::Transit)
            || match vehicle {
                Vehicle::Bus | Vehicle::Coach => self.wants(Mode::Bus),
                Vehicle::Tram | Vehicle::Metro | Vehicle::Rail => self.wants(Mode::Train),
                Vehicle::Ferry | Vehicle::Other => false,
            }
    }
}

/// In whole Unix seconds, rounded so that an answer never breaks the time asked for.
pub(crate) fn unix_s(when: When) -> i64 {
    match when {
        When::DepartAt(time) => time.timestamp() + i64::from(time.timestamp_subsec_nanos() > 0),
        When::ArriveBy(time) => time.timestamp(),
    }
}

pub(crate) fn check_time(field: &'static str, time: Time) -> Result<(), QueryError> {
    let problem = "must be between the years 1900 and 9000";
    if (1900..=9000).contains(&time.year()) { Ok(()) } else { Err(QueryError::Invalid { field, problem }) }
}

/// Times near one that passed [`check_time`] are always in range.
pub(crate) fn time_at(unix_s: i64) -> Time {
    Time::from_timestamp(unix_s, 0).unwrap_or_default()
}
