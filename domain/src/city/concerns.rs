//! What a traveller may want to know about a route before taking it.

use serde::{Deserialize, Serialize};

use super::{Alert, Cause, Crowding, Load, Period, Target, Translated};
use crate::{
    Point, Time,
    journey::{Itinerary, Leg, LegMode, Place},
};

/// A dash across the street is no reason to change plans.
pub const USUAL_UNSHELTERED_M: f64 = 150.0;
/// A platform's crowd says nothing of how it will be later than this.
const CROWD_LASTS: chrono::TimeDelta = chrono::TimeDelta::hours(1);

#[derive(Clone, Debug, PartialEq)]
pub struct Concern {
    pub id: String,
    /// Like `message`, empty where the reader's own words for the trigger are to be used.
    pub title: Translated,
    pub message: Translated,
    pub link: Translated,
    pub trigger: Trigger,
    /// None at all means always.
    pub periods: Vec<Period>,
    /// The feed that it came from.
    pub feed: Option<String>,
}

/// Ids are as the loaded timetable has them. Names and fields here are a stored format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Trigger {
    /// On a line or station that the route uses. A strike with no targets is on all of them.
    Service { targets: Vec<Target>, strike: bool },
    /// A crowded platform where the route starts, changes or ends: at one of these stops or, with none, any.
    Crowding { stop_ids: Vec<String> },
    /// Likely rain, with at least this much walking or riding in the open.
    Rain { min_unsheltered_m: f64 },
}

/// What triggers are judged against.
pub trait Conditions {
    fn now(&self) -> Time;
    fn crowding(&self) -> &[Crowding];
    fn is_rain_likely(&self, at: Point, when: Time) -> bool;
}

/// How a concern bears on one itinerary.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Hit {
    pub legs: Vec<usize>,
    /// What to keep away from, to be clear of it.
    pub line_ids: Vec<String>,
    pub trip_ids: Vec<String>,
    pub stops: Vec<Place>,
}

fn has_id(place: &Place, id: &str) -> bool {
    [&place.stop_id, &place.station_id].into_iter().flatten().any(|own| own == id)
}

/// Operators that give no ids call a station by a code, which timetables keep as its code or as its id.
fn has_code(place: &Place, code: &str) -> bool {
    let names = [&place.stop_code, &place.stop_id, &place.station_id].into_iter().flatten();
    names.flat_map(|name| name.split([':', '/', '-', '_', ' '])).any(|part| part.eq_ignore_ascii_case(code))
}

impl Target {
    fn names_a_service(&self) -> bool {
        [&self.agency_id, &self.route_id, &self.line_name, &self.trip_id].iter().any(|field| field.is_some())
            || self.vehicle.is_some()
    }

    fn is_at(&self, place: &Place) -> bool {
        self.stop_id.as_ref().is_none_or(|id| has_id(place, id))
            && self.stop_code.as_ref().is_none_or(|code| has_code(place, code))
    }

    fn mark(&self, index: usize, leg: &Leg, hit: &mut Hit) {
        let Some(service) = &leg.service else { return };
        let line = &service.line;
        let is_called = |name: &String| {
            [&*line.short_name, line.id.rsplit(':').next().unwrap_or_default()]
                .iter()
                .any(|own| own.eq_ignore_ascii_case(name))
        };
        // A timetable with one agency need not give it an id.
        let is_on_service =
            self.agency_id.as_ref().zip(line.agency_id.as_ref()).is_none_or(|(one, other)| one == other)
                && self.route_id.as_ref().is_none_or(|id| *id == line.id)
                && self.line_name.as_ref().is_none_or(is_called)
                && self.vehicle.is_none_or(|vehicle| vehicle == line.vehicle)
                && self.trip_id.as_ref().is_none_or(|id| *id == service.trip_id);
        if !is_on_service {
            return;
        }
        if !self.names_a_service() {
            // Trouble at a station does not reach those who ride through it.
            let ends: Vec<_> =
                [&leg.from, &leg.to].into_iter().filter(|end| self.is_at(end)).cloned().collect();
            hit.legs.extend((!ends.is_empty()).then_some(index));
            return hit.stops.extend(ends);
        }
        let mut calls =
            [&leg.from, &leg.to].into_iter().chain(leg.intermediate_stops.iter().map(|call| &call.place));
        if calls.any(|call| self.is_at(call)) {
            hit.legs.push(index);
            match &self.trip_id {
                Some(trip) => hit.trip_ids.push(trip.clone()),
                None => hit.line_ids.push(line.id.clone()),
            }
        }
    }
}

fn in_the_open_m(leg: &Leg) -> f64 {
    let is_exposed =
        matches!(leg.mode, LegMode::Walk | LegMode::Bike | LegMode::Scooter | LegMode::Motorbike);
    if is_exposed { (leg.distance_m - leg.sheltered_m).max(0.0) } else { 0.0 }
}

impl Concern {
    /// The two that always stand: crowded platforms, and rain.
    pub fn standing() -> [Self; 2] {
        let triggers = [
            ("crowding", Trigger::Crowding { stop_ids: Vec::new() }),
            ("rain", Trigger::Rain { min_unsheltered_m: USUAL_UNSHELTERED_M }),
        ];
        triggers.map(|(id, trigger)| Self::new(id.into(), trigger))
    }

    pub(super) fn new(id: String, trigger: Trigger) -> Self {
        let none = Translated::default;
        Self { id, title: none(), message: none(), link: none(), trigger, periods: Vec::new(), feed: None }
    }

    /// `prefixes` are those of the timetables that the alert's ids may belong to.
    pub fn of_alert(feed: &str, alert: &Alert, prefixes: &[String]) -> Self {
        let with_prefix = |(target, prefix): (&Target, &String)| {
            let loaded = |id: &Option<String>| id.as_ref().map(|id| format!("{prefix}{id}"));
            let (route_id, trip_id, stop_id) =
                (loaded(&target.route_id), loaded(&target.trip_id), loaded(&target.stop_id));
            Target { route_id, trip_id, stop_id, ..target.clone() }
        };
        let targets =
            alert.targets.iter().flat_map(|target| prefixes.iter().map(move |prefix| (target, prefix)));
        let trigger = Trigger::Service {
            targets: targets.map(with_prefix).collect(),
            strike: alert.cause == Cause::Strike,
        };
        Self {
            title: alert.title.clone(),
            message: alert.message.clone(),
            link: alert.link.clone(),
            periods: alert.periods.clone(),
            feed: Some(feed.into()),
            ..Self::new(format!("{feed}:{}", alert.id), trigger)
        }
    }

    pub fn is_strike(&self) -> bool {
        matches!(self.trigger, Trigger::Service { strike: true, .. })
    }

    pub fn is_over(&self, now: Time) -> bool {
        !self.periods.is_empty()
            && self.periods.iter().all(|period| period.until.is_some_and(|end| end <= now))
    }

    /// Legs before `from_leg` are behind the traveller.
    pub fn hit(&self, itinerary: &Itinerary, from_leg: usize, conditions: &impl Conditions) -> Option<Hit> {
        let legs = itinerary.legs.iter().enumerate().skip(from_leg);
        let legs = legs.filter(|(_, leg)| Period::any_during(&self.periods, leg.depart_at, leg.arrive_at));
        let mut hit = Hit::default();
        match &self.trigger {
            Trigger::Service { targets, strike: true } if targets.is_empty() => {
                for (index, leg) in legs {
                    hit.legs.extend(leg.service.as_ref().map(|_| index));
                    hit.line_ids.extend(leg.service.as_ref().map(|service| service.line.id.clone()));
                }
            }
            Trigger::Service { targets, .. } => legs
                .for_each(|(index, leg)| targets.iter().for_each(|target| target.mark(index, leg, &mut hit))),
            Trigger::Crowding { stop_ids } => {
                let crowded = conditions.crowding().iter().filter(|crowd| crowd.load == Load::Crowded);
                for (index, leg) in legs.filter(|(_, leg)| leg.service.is_some()) {
                    for (end, at) in [(&leg.from, leg.depart_at), (&leg.to, leg.arrive_at)] {
                        if (at - conditions.now()).abs() <= CROWD_LASTS
                            && (stop_ids.is_empty() || stop_ids.iter().any(|id| has_id(end, id)))
                            && crowded.clone().any(|crowd| has_code(end, &crowd.station_code))
                        {
                            hit.legs.push(index);
                            hit.stops.push(end.clone());
                        }
                    }
                }
            }
            Trigger::Rain { min_unsheltered_m } => {
                let is_wet = |leg: &Leg| {
                    conditions.is_rain_likely(leg.from.point, leg.depart_at)
                        || conditions.is_rain_likely(leg.to.point, leg.arrive_at)
                };
                let wet: Vec<_> = legs.filter(|(_, leg)| in_the_open_m(leg) > 0.0 && is_wet(leg)).collect();
                if wet.iter().map(|(_, leg)| in_the_open_m(leg)).sum::<f64>() >= *min_unsheltered_m {
                    hit.legs = wet.into_iter().map(|(index, _)| index).collect();
                }
            }
        }
        hit.legs.dedup();
        (!hit.legs.is_empty()).then_some(hit)
    }
}
