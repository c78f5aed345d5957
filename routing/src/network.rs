//! A timetable joined to streets.

use std::collections::HashMap;
use std::sync::Arc;

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};
use waymeet_domain::{Point, Time};
use waymeet_streets::{Mode, Streets, Targets};

use crate::board::Departure;
use crate::changes::Changes;
use crate::live::Live;
use crate::query::QueryError;
use crate::raptor::{Hops, Hours};
use crate::run::DatedRun;
use crate::shape::Fits;
use crate::timetable::{Stop, Timetable};
use crate::walking::{StopIndex, Walker};

/// Live updates are left out when it is serialised.
#[derive(Serialize, Deserialize)]
pub struct Network {
    pub(crate) timetable: Arc<Timetable>,
    streets: Option<Arc<Streets>>,
    prepared: Arc<Prepared>,
    pub(crate) hops: Arc<Hops>,
    #[serde(skip)]
    pub(crate) live: Live,
}

#[derive(Serialize, Deserialize)]
struct Prepared {
    index: StopIndex,
    hours: Hours,
    #[serde(skip)]
    fits: Fits,
    on_foot: Footways,
    by_wheelchair: Footways,
    /// Each run as its pattern and its place there.
    runs_by_trip_id: HashMap<String, Vec<(u32, u32)>>,
}

#[derive(Serialize, Deserialize)]
struct Footways {
    targets: Option<Targets>,
    changes: Changes,
}

#[derive(Clone, Copy, Debug)]
pub struct NearbyStop<'a> {
    pub stop: &'a Stop,
    /// In a straight line.
    pub distance_m: f64,
}

/// A change that the search may make.
#[derive(Clone, Copy, Debug)]
pub struct Interchange<'a> {
    pub from: &'a Stop,
    pub to: &'a Stop,
    pub walk_m: u32,
    /// From getting off to the next departure, when a query sets no minimum of its own.
    pub needs_s: u32,
}

impl Network {
    /// Prepares the footpaths between stops. The streets are shared, so that a new timetable can be
    /// joined to those already loaded.
    pub fn new(timetable: Timetable, streets: Option<Arc<Streets>>) -> Self {
        let index = StopIndex::new(&timetable);
        let points: Vec<Point> = timetable.stops.iter().map(|stop| stop.point).collect();
        let [on_foot, by_wheelchair] = [Mode::Walk, Mode::Wheelchair].map(|mode| {
            let targets = streets.as_ref().map(|streets| streets.targets(&points, mode));
            let streets = streets.as_deref().zip(targets.as_ref());
            let changes = Changes::new(Walker { timetable: &timetable, index: &index, streets, mode });
            Footways { targets, changes }
        });
        let mut runs_by_trip_id: HashMap<String, Vec<_>> = HashMap::new();
        for (pattern, index) in timetable.patterns.iter().zip(0..) {
            for (run, place) in pattern.runs.iter().zip(0..) {
                let id = &timetable.trips[run.trip as usize].id;
                runs_by_trip_id.entry(id.clone()).or_default().push((index, place));
            }
        }
        let (hours, fits) = (Hours::new(&timetable), Fits::default());
        Self {
            hops: Arc::new(Hops::new(&timetable)),
            timetable: Arc::new(timetable),
            streets,
            prepared: Arc::new(Prepared { index, hours, fits, on_foot, by_wheelchair, runs_by_trip_id }),
            live: Live::default(),
        }
    }

    pub(crate) fn with_live(&self, live: Live) -> Self {
        // A vehicle that makes up time is quicker between stops than any in the timetable.
        let mut hops = Hops::clone(&self.hops);
        live.patterns().for_each(|pattern| hops.include(pattern));
        Self {
            timetable: self.timetable.clone(),
            streets: self.streets.clone(),
            prepared: self.prepared.clone(),
            hops: Arc::new(hops),
            live,
        }
    }

    pub fn timetable(&self) -> &Timetable {
        &self.timetable
    }

    pub fn streets(&self) -> Option<&Arc<Streets>> {
        self.streets.as_ref()
    }

    pub fn stops(&self) -> &[Stop] {
        self.timetable.stops()
    }

    pub fn stop(&self, id: &str) -> Option<&Stop> {
        self.timetable.stop(id)
    }

    /// Nearest first; stations and their platforms alike.
    pub fn stops_near(&self, point: Point, radius_m: f64, limit: usize) -> Vec<NearbyStop<'_>> {
        let stops = self
            .stop_index()
            .within(point, radius_m.max(0.0))
            .map(|(stop, _)| &self.timetable.stops[stop as usize]);
        let mut nearby: Vec<_> =
            stops.map(|stop| NearbyStop { stop, distance_m: point.distance_m(stop.point) }).collect();
        nearby.sort_by(|a, b| a.distance_m.total_cmp(&b.distance_m).then_with(|| a.stop.id.cmp(&b.stop.id)));
        nearby.truncate(limit);
        nearby
    }

    /// As [`Timetable::departures`], with live times.
    pub fn departures(&self, stop_id: &str, from: Time, limit: usize) -> Result<Vec<Departure>, QueryError> {
        self.timetable.board(&self.live, stop_id, from, limit)
    }

    /// Every change on foot. Two stops appear more than once where some routes have their own rules.
    pub fn interchanges(&self) -> impl Iterator<Item = Interchange<'_>> {
        self.changes(false).leaving.iter().zip(0..).flat_map(move |(changes, berth)| {
            changes.iter().map(move |change| Interchange {
                from: self.timetable.stop_of(berth),
                to: self.timetable.stop_of(change.berth),
                walk_m: change.walk.distance_m,
                needs_s: change.seconds(None),
            })
        })
    }

    pub(crate) fn stop_index(&self) -> &StopIndex {
        &self.prepared.index
    }

    pub(crate) fn hours(&self) -> &Hours {
        &self.prepared.hours
    }

    pub(crate) fn fits(&self) -> &Fits {
        &self.prepared.fits
    }

    pub(crate) fn runs_of(&self, trip_id: &str) -> &[(u32, u32)] {
        self.prepared.runs_by_trip_id.get(trip_id).map_or(&[], Vec::as_slice)
    }

    /// A trip's runs on one date, as timetabled.
    pub(crate) fn dated_runs<'a>(
        &'a self,
        trip_id: &str,
        date: NaiveDate,
    ) -> impl Iterator<Item = DatedRun<'a>> + use<'a> {
        let runs = self.runs_of(trip_id).iter();
        runs.filter_map(move |&(pattern, run)| self.timetable.run_on(pattern as usize, run as usize, date))
    }

    pub(crate) fn walker(&self, wheelchair: bool) -> Walker<'_> {
        let streets = self.streets.as_deref().zip(self.footways(wheelchair).targets.as_ref());
        let mode = if wheelchair { Mode::Wheelchair } else { Mode::Walk };
        Walker { timetable: &self.timetable, index: self.stop_index(), streets, mode }
    }

    pub(crate) fn changes(&self, wheelchair: bool) -> &Changes {
        &self.footways(wheelchair).changes
    }

    fn footways(&self, wheelchair: bool) -> &Footways {
        if wheelchair { &self.prepared.by_wheelchair } else { &self.prepared.on_foot }
    }
}
