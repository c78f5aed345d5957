//! What each vehicle is doing, and its predictions as updates to the timetable.

use waymeet_domain::Time;
use waymeet_domain::bus::VehicleReport;
use waymeet_domain::city::{CallUpdate, Prediction, TripUpdate};

use crate::catalogue::Run;
use crate::follow::Work;
use crate::forecast::Eta;
use crate::tracker::{Tracker, Vehicle};
use crate::{seconds, time_at};

pub(crate) const SILENT_AFTER_S: f64 = 300.0;
const FORGOTTEN_AFTER_S: f64 = 4.0 * 3_600.0;
/// A vehicle whose clock is further ahead than this counts as silent.
const MAX_CLOCK_LEAD_S: f64 = 120.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    OnRoute,
    /// At the first stop of a trip, or past the end of its last.
    Layover,
    OffRoute,
    /// Its route or direction cannot be told, or not yet.
    Unmatched,
    Silent,
}

#[derive(Clone, Debug, PartialEq)]
pub struct VehicleState {
    pub id: String,
    /// The latest that was believed.
    pub report: VehicleReport,
    pub state: State,
    pub route_id: Option<String>,
    /// `None` also for an extra bus.
    pub trip_id: Option<String>,
    /// On a route, but on no trip of the timetable.
    pub is_extra: bool,
    pub headsign: Option<String>,
    /// The stop that it is at, or else its next.
    pub next_stop: Option<NextStop>,
    /// Negative when early. `None` where no times are promised.
    pub delay_s: Option<i32>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct NextStop {
    pub id: String,
    pub name: String,
    pub stop_sequence: u32,
    pub eta: Time,
}

impl Vehicle {
    /// Its unfinished work, if it is being followed along it.
    pub(crate) fn live_work(&self, now: f64) -> Option<&Work> {
        self.trail
            .work
            .as_ref()
            .filter(|_| !self.is_silent(now) && !self.trail.is_off_route && !self.etas.is_empty())
    }

    pub(crate) fn is_silent(&self, now: f64) -> bool {
        !(-MAX_CLOCK_LEAD_S..=SILENT_AFTER_S).contains(&(now - seconds(self.report.at)))
    }

    /// A stop is not taken as reached until a report says so, so no time lies in the past.
    pub(crate) fn etas_from(&self, now: f64) -> impl Iterator<Item = Eta> {
        self.etas.iter().map(move |eta| Eta {
            arrives: eta.arrives.max(now),
            departs: eta.departs.max(now),
            ..*eta
        })
    }
}

impl Tracker {
    /// In order of id.
    pub fn vehicles(&self, now: Time) -> Vec<VehicleState> {
        self.vehicles.keys().filter_map(|id| self.vehicle(id, now)).collect()
    }

    pub fn vehicle(&self, id: &str, now: Time) -> Option<VehicleState> {
        let (catalogue, now) = (&self.catalogue, seconds(now));
        let vehicle =
            self.vehicles.get(id).filter(|it| (now - seconds(it.report.at)).abs() <= FORGOTTEN_AFTER_S)?;
        let (work, live) = (vehicle.trail.work.as_ref(), vehicle.live_work(now));
        let state = match live {
            _ if vehicle.is_silent(now) => State::Silent,
            _ if vehicle.trail.is_off_route => State::OffRoute,
            Some(work) if !work.is_waiting() => State::OnRoute,
            _ if work.is_some() => State::Layover,
            _ => State::Unmatched,
        };
        let stated_route = || {
            let of_trip = vehicle.report.trip_id.as_deref().and_then(|id| catalogue.of_trip(id));
            of_trip.or_else(|| catalogue.of_route(vehicle.report.route_id.as_deref()?).first().copied())
        };
        let ongoing = work.filter(|work| !work.is_finished(catalogue) && !work.is_idle());
        let next_stop = live.zip(vehicle.etas_from(now).next()).map(|(work, eta)| {
            let stop = catalogue.stop(work.course, eta.position);
            let stop_sequence = catalogue.trip(work.slot).stop_sequences[eta.position];
            NextStop {
                id: stop.id.clone(),
                name: stop.name.clone(),
                stop_sequence,
                eta: time_at(eta.arrives),
            }
        });
        Some(VehicleState {
            id: id.to_owned(),
            report: vehicle.report.clone(),
            state,
            route_id: work.map(|it| it.course).or_else(stated_route).map(|it| catalogue.line(it).id.clone()),
            trip_id: ongoing.and_then(|work| work.run).map(|run| catalogue.trip(run.slot).id.to_owned()),
            is_extra: ongoing.is_some_and(|work| work.run.is_none()),
            headsign: ongoing.map(|work| catalogue.headsign(work.course, work.slot).to_owned()),
            next_stop,
            delay_s: live.and_then(|work| work.delay_s(catalogue)).map(|delay_s| delay_s.round() as i32),
        })
    }

    /// One for each run that has a vehicle on it. Extra buses have no run, and so no update.
    pub fn trip_updates(&self, now: Time) -> Vec<TripUpdate> {
        let now = seconds(now);
        let updates = self.on_runs(now).map(|(vehicle, work, run)| {
            let trip = self.catalogue.trip(run.slot);
            let calls = vehicle.etas_from(now).map(|eta| CallUpdate {
                stop_sequence: Some(trip.stop_sequences[eta.position]),
                stop_id: Some(self.catalogue.stop(work.course, eta.position).id.clone()),
                arrival: Some(Prediction::At(time_at(eta.arrives))),
                departure: Some(Prediction::At(time_at(eta.departs))),
                skipped: false,
            });
            TripUpdate {
                trip_id: trip.id.to_owned(),
                service_date: Some(run.day.date),
                starts_s: Some(run.slot.starts_s),
                calls: calls.collect(),
                ..TripUpdate::default()
            }
        });
        updates.collect()
    }

    /// The one vehicle that speaks for each run.
    pub(crate) fn on_runs(&self, now: f64) -> impl Iterator<Item = (&Vehicle, &Work, Run)> {
        self.vehicles.iter().filter_map(move |(id, vehicle)| {
            let work = vehicle.live_work(now)?;
            let run =
                work.run.filter(|&run| self.roster.claim_on(run).is_some_and(|it| it.vehicle_id == *id))?;
            Some((vehicle, work, run))
        })
    }
}
