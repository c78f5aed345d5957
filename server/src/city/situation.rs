//! The city as it is right now: its atlas, with what the feeds and managers say laid over it.

use std::sync::Arc;

use chrono::TimeDelta;
use waymeet_domain::{
    Point, Time,
    bus::{operations::Depot, schedules::Schedules},
    city::{
        AreaForecast, Cell, Concern, Conditions, Crowding, Hit, ItemKind, Noticeboard, Source, TripUpdate,
        Weather,
    },
    journey::Itinerary,
    parking::Directory,
};
use waymeet_eventlog::Position;
use waymeet_projections::world::{EVERYONE, Entry, World};
use waymeet_routing::{Departure, Fleet, Matching, Network, QueryError};

use super::{Atlas, rentals::fleets, routes::RouteCache};
use crate::{
    bus::planned_timetable,
    feeds::{Feeds, OWN_SITES, source_id},
};

/// Predictions that name no date would otherwise be taken for the next day's trips.
const PREDICTIONS_LAST: TimeDelta = TimeDelta::hours(2);
const BOARD_SPAN: TimeDelta = TimeDelta::days(1);

pub struct City {
    pub atlas: Arc<Atlas>,
    /// With the published service plans.
    pub timetabled: Arc<Network>,
    /// And with live times.
    pub network: Arc<Network>,
    pub matching: Matching,
    pub routes: Arc<RouteCache>,
    pub fleets: Vec<Fleet>,
    pub car_parks: Arc<Directory>,
    pub concerns: Vec<Concern>,
    crowding: Vec<Crowding>,
    pub(super) said: Said,
}

/// Each with the name of the timetable that its ids belong to, where there are several.
pub type Predictions = Vec<(Option<String>, TripUpdate)>;

/// Everything that a city is made from, besides its atlas.
pub struct Said {
    pub position: Position,
    sources: Vec<Heard>,
    noticeboard: Arc<Entry<Noticeboard>>,
    depot: Arc<Entry<Depot>>,
    schedules: Arc<Entry<Schedules>>,
    predictions: Arc<Predictions>,
}

struct Heard {
    entry: Arc<Entry<Source>>,
    /// The GTFS feed that its ids belong to, if the operator has said.
    timetable: Option<String>,
    predicts: bool,
}

impl Said {
    pub fn gather(world: &World, feeds: &Feeds, predictions: Arc<Predictions>, now: Time) -> Self {
        let heard = |name: &str, timetable: Option<&str>| {
            let read_at =
                feeds.health.freshness(name, ItemKind::TripUpdate, now).and_then(|fresh| fresh.read_at);
            let entry = world.shelves.sources.entry(source_id(name)).clone();
            let changed_at = entry.state.held(ItemKind::TripUpdate).map(|held| held.changed_at).max();
            let predicts = read_at.max(changed_at).is_some_and(|heard_at| now - heard_at < PREDICTIONS_LAST);
            Heard { entry, timetable: timetable.map(Into::into), predicts }
        };
        let configured = feeds.all.iter().map(|feed| heard(feed.name(), feed.timetable()));
        Self {
            position: world.position(),
            sources: configured.chain([heard(OWN_SITES, None)]).collect(),
            noticeboard: world.shelves.noticeboards.entry(EVERYONE).clone(),
            depot: world.shelves.depots.entry(EVERYONE).clone(),
            schedules: world.shelves.schedules.entry(EVERYONE).clone(),
            predictions,
        }
    }

    fn sources(&self) -> impl Iterator<Item = &Source> {
        self.sources.iter().map(|heard| &heard.entry.state)
    }

    fn is_alike_in(&self, other: &Self, kinds: &[ItemKind]) -> bool {
        self.sources.iter().zip(&other.sources).all(|(one, other)| {
            one.predicts == other.predicts
                && kinds.iter().all(|kind| one.entry.state.shares(&other.entry.state, *kind))
        })
    }

    fn has_plans_of(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.schedules, &other.schedules) || self.schedules.state.runs_as(&other.schedules.state)
    }

    fn timetabled(&self, loaded: &Arc<Network>) -> Arc<Network> {
        if self.schedules.state.published.is_empty() {
            return loaded.clone();
        }
        match planned_timetable(loaded, &self.schedules.state) {
            Ok(timetable) => Arc::new(Network::new(timetable, loaded.streets().cloned())),
            Err(error) => {
                tracing::error!(%error, "the published service plans do not fit the timetable, which runs as loaded");
                loaded.clone()
            }
        }
    }

    fn network(&self, timetabled: &Arc<Network>, now: Time) -> (Arc<Network>, Matching) {
        let predicting = self.sources.iter().filter(|heard| heard.predicts);
        let updates = predicting.flat_map(|heard| {
            heard.entry.state.trip_updates().map(|update| (heard.timetable.as_deref(), update))
        });
        // An operator's own prediction comes later, and so overrules ours.
        let own = self.predictions.iter().map(|(timetable, update)| (timetable.as_deref(), update));
        let updates: Vec<_> = own.chain(updates).collect();
        if updates.is_empty() {
            return (timetabled.clone(), Matching::default());
        }
        let (network, matching) = timetabled.with_updates(&updates, now);
        (Arc::new(network), matching)
    }

    fn concerns(&self, network: &Network, now: Time) -> Vec<Concern> {
        let feeds = network.timetable().feeds();
        let mut concerns: Vec<_> = self.noticeboard.state.concerns().collect();
        let announced =
            self.depot.state.announcements(now).into_iter().map(|(id, announcement)| announcement.alert(id));
        concerns.extend(announced.map(|alert| Concern::of_alert("announcement", &alert, &[String::new()])));
        for Heard { entry, timetable, .. } in &self.sources {
            let own = feeds.iter().filter(|feed| timetable.as_ref().is_none_or(|name| *name == feed.name));
            let prefixes = if feeds.len() > 1 {
                own.map(|feed| format!("{}:", feed.name)).collect()
            } else {
                vec![String::new()]
            };
            concerns.extend(
                entry.state.alerts().map(|alert| Concern::of_alert(entry.state.name(), alert, &prefixes)),
            );
        }
        concerns.retain(|concern| !concern.is_over(now));
        concerns.extend(Concern::standing());
        concerns
    }
}

struct AsOf<'a>(&'a City, Time);

impl Conditions for AsOf<'_> {
    fn now(&self) -> Time {
        self.1
    }

    fn crowding(&self) -> &[Crowding] {
        &self.0.crowding
    }

    fn is_rain_likely(&self, at: Point, when: Time) -> bool {
        self.0.weather(at, when).is_some_and(|weather| weather.is_rain_likely())
    }
}

impl City {
    /// What has not changed since `before` is shared with it.
    pub fn new(atlas: Arc<Atlas>, said: Said, before: Option<&Self>, now: Time) -> Self {
        let before = before.filter(|before| Arc::ptr_eq(&before.atlas, &atlas));
        let alike = |kinds: &[ItemKind]| before.filter(|before| before.said.is_alike_in(&said, kinds));
        let timetabled = before
            .filter(|before| before.said.has_plans_of(&said))
            .map_or_else(|| said.timetabled(&atlas.loaded), |before| before.timetabled.clone());
        let same_times = alike(&[ItemKind::TripUpdate])
            .filter(|before| Arc::ptr_eq(&before.timetabled, &timetabled))
            .filter(|before| Arc::ptr_eq(&before.said.predictions, &said.predictions))
            .map(|before| (before.network.clone(), before.matching));
        let (network, matching) = same_times.unwrap_or_else(|| said.network(&timetabled, now));
        let same_car_parks =
            alike(&[ItemKind::CarPark, ItemKind::Availability]).map(|before| before.car_parks.clone());
        Self {
            car_parks: same_car_parks
                .unwrap_or_else(|| Arc::new(Directory::build(said.sources(), &atlas.car_parks))),
            routes: before
                .filter(|before| Arc::ptr_eq(&before.network, &network))
                .map_or_else(Arc::default, |before| before.routes.clone()),
            fleets: said.sources().flat_map(fleets).collect(),
            concerns: said.concerns(&network, now),
            crowding: said.sources().flat_map(Source::crowding).cloned().collect(),
            timetabled,
            network,
            matching,
            atlas,
            said,
        }
    }

    /// Of the live view that it was made from.
    pub fn position(&self) -> Position {
        self.said.position
    }

    pub fn sources(&self) -> impl Iterator<Item = &Source> {
        self.said.sources()
    }

    /// With live times, and with the trips that operators have added.
    pub fn departures(&self, stop_id: &str, from: Time, limit: usize) -> Result<Vec<Departure>, QueryError> {
        let mut departures = self.network.departures(stop_id, from, limit)?;
        for Heard { entry, timetable, .. } in self.said.sources.iter().filter(|heard| heard.predicts) {
            let added = entry.state.added_trips();
            let here =
                added.flat_map(|trip| self.network.added_departures(timetable.as_deref(), trip, stop_id));
            departures.extend(here.filter(|it| (from..=from + BOARD_SPAN).contains(&it.depart_at)));
        }
        departures.sort_by_key(|departure| departure.depart_at);
        departures.truncate(limit);
        Ok(departures)
    }

    /// A forecast for the district overrules one for the cell.
    pub fn weather(&self, point: Point, at: Time) -> Option<Weather> {
        let coarse = self.sources().find_map(|source| source.forecast(Cell::of(point))?.forecast.at(at));
        let district = AreaForecast::nearest(self.sources().flat_map(Source::area_forecasts), point, at);
        district.map(|forecast| forecast.weather(coarse)).or(coarse)
    }

    pub fn hits<'c>(
        &'c self,
        itinerary: &Itinerary,
        from_leg: usize,
        now: Time,
    ) -> impl Iterator<Item = (&'c Concern, Hit)> {
        self.concerns
            .iter()
            .filter_map(move |concern| Some((concern, concern.hit(itinerary, from_leg, &AsOf(self, now))?)))
    }

    pub fn crowding(&self) -> &[Crowding] {
        &self.crowding
    }
}
