//! Feeds in the form that searches read. Numbers that name something are indexes into its list.

use std::collections::BTreeMap;

use chrono::NaiveDate;
use chrono_tz::Tz;
use serde::{Deserialize, Serialize};
use waymeet_domain::Point;
use waymeet_domain::journey::{Line, Place};

use crate::calendar::Calendar;
use crate::fares::Tariff;

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Timetable {
    pub(crate) feeds: Vec<Feed>,
    pub(crate) stops: Vec<Stop>,
    pub(crate) stop_by_id: BTreeMap<String, u32>,
    pub(crate) berths: Vec<Berth>,
    pub(crate) routes: Vec<Route>,
    pub(crate) trips: Vec<Trip>,
    pub(crate) patterns: Vec<Pattern>,
    pub(crate) calendars: Vec<Calendar>,
    pub(crate) shapes: Vec<Vec<Point>>,
    pub(crate) tariffs: Vec<Tariff>,
    /// By the stops changed from and to.
    pub(crate) transfer_rules: BTreeMap<(u32, u32), Vec<TransferRule>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Feed {
    pub name: String,
    pub time_zone: Tz,
    pub first_day: NaiveDate,
    pub last_day: NaiveDate,
    pub trips: usize,
    /// The latest time of any call, which says how many earlier days can still have a trip running.
    pub(crate) latest_s: i32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stop {
    pub id: String,
    pub code: Option<String>,
    pub name: String,
    pub point: Point,
    pub is_station: bool,
    pub parent_id: Option<String>,
    pub platform: Option<String>,
    /// `None` when the feed does not say.
    pub wheelchair: Option<bool>,
    pub(crate) zone: Option<String>,
    pub(crate) parent: Option<u32>,
    pub(crate) children: Vec<u32>,
    pub(crate) berths: Vec<u32>,
}

/// A stop as some of its vehicles use it. Most stops have one berth. A route or trip with transfer
/// rules of its own gets another, so that the search never has to remember how it came to a berth.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Berth {
    pub stop: u32,
    pub scope: Scope,
    /// Each pattern that calls here, with the position of the call.
    pub visits: Vec<(u32, u32)>,
}

/// The vehicles that one side of a transfer rule is about; all of them by default.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Scope {
    pub route: Option<u32>,
    pub trip: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct TransferRule {
    pub from: Scope,
    pub to: Scope,
    /// How many of its two ends were named as a stop, and not through a station.
    pub exact_ends: u8,
    pub kind: TransferKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum TransferKind {
    Recommended,
    Timed,
    Minimum(u32),
    Forbidden,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Route {
    pub line: Line,
    pub(crate) agency_index: Option<u32>,
    pub(crate) feed: u32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Trip {
    pub id: String,
    pub route: u32,
    pub calendar: u32,
    pub headsign: Option<String>,
    pub shape: Option<u32>,
    pub wheelchair: Option<bool>,
    /// The feed's `stop_sequence` of each call, by which live updates name it.
    pub sequences: Vec<u32>,
}

/// Runs of one route that make the same calls and never overtake one another, earliest first.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Pattern {
    pub route: u32,
    pub calls: Vec<Call>,
    pub runs: Vec<Run>,
    /// Run by run, since a search follows one from call to call.
    pub times: Vec<CallTime>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Call {
    pub berth: u32,
    pub picks_up: bool,
    pub drops_off: bool,
}

/// Seconds from the start of the service day.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct CallTime {
    pub arrive: i32,
    pub depart: i32,
}

/// One departure of a trip; a trip with frequencies has many.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Run {
    pub trip: u32,
    pub calendar: u32,
    /// Set when the feed promises only a headway, and not these exact times.
    pub headway_s: Option<u32>,
}

impl CallTime {
    pub fn is_not_after(self, other: Self) -> bool {
        self.arrive <= other.arrive && self.depart <= other.depart
    }
}

impl Pattern {
    pub fn times_by_run(&self) -> impl Iterator<Item = &[CallTime]> {
        self.times.chunks(self.calls.len())
    }

    pub fn time(&self, run: usize, position: usize) -> CallTime {
        self.times[run * self.calls.len() + position]
    }
}

impl Timetable {
    pub fn feeds(&self) -> &[Feed] {
        &self.feeds
    }

    /// Stops, platforms and stations.
    pub fn stops(&self) -> &[Stop] {
        &self.stops
    }

    pub fn stop(&self, id: &str) -> Option<&Stop> {
        self.stop_by_id.get(id).map(|&stop| &self.stops[stop as usize])
    }

    pub fn routes(&self) -> &[Route] {
        &self.routes
    }

    pub(crate) fn id_prefix(&self, feed: usize) -> String {
        id_prefix(&self.feeds[feed].name, self.feeds.len())
    }

    pub(crate) fn stop_of(&self, berth: u32) -> &Stop {
        &self.stops[self.berths[berth as usize].stop as usize]
    }

    /// The stop itself and, for a station, its platforms.
    pub(crate) fn with_platforms(&self, stop: u32) -> impl Iterator<Item = u32> {
        std::iter::once(stop).chain(self.stops[stop as usize].children.iter().copied())
    }
}

/// What goes before the ids of one among so many feeds.
pub(crate) fn id_prefix(name: &str, feeds: usize) -> String {
    if feeds > 1 { format!("{name}:") } else { String::new() }
}

impl From<&Stop> for Place {
    fn from(stop: &Stop) -> Self {
        Self {
            name: Some(stop.name.clone()),
            stop_id: Some(stop.id.clone()),
            stop_code: stop.code.clone(),
            station_id: stop.parent_id.clone(),
            platform: stop.platform.clone(),
            ..stop.point.into()
        }
    }
}
