//! Asking for a bus, and saying how it went.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::{Bus, Changes, Rider, RiderEvent, waiting::RecentBuses};
use crate::{
    BusRequestId, Invalid, Point, Refusal, Time,
    bus::operations::{Demand, DemandEvent, demand::MAX_WAITING, optional_id, outside_id},
    refusal::ensure_room,
};

pub const NEAR_STOP_M: f64 = 150.0;
pub const MAX_ACCURACY_ALLOWANCE_M: f64 = 100.0;
pub const BETWEEN_REQUESTS: TimeDelta = TimeDelta::minutes(20);
/// Unless a tracked bus has come in between, a second "I'm not" this soon is about the same bus.
pub const BETWEEN_UNTRACKED_BUSES: TimeDelta = TimeDelta::minutes(3);

#[derive(Clone, Copy, Debug)]
pub struct Ask<'a> {
    pub route_id: &'a str,
    pub stop_id: &'a str,
    pub to_stop_id: Option<&'a str>,
    /// Checked, and not kept.
    pub location: Point,
    pub accuracy_m: Option<f64>,
}

/// What the timetable says about the stop and route that were asked for.
#[derive(Clone, Copy, Debug)]
pub struct StopFacts<'a> {
    pub point: Point,
    pub served: bool,
    pub stops_after: &'a [String],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Outcome {
    Boarded,
    /// A bus came, and the rider did not answer.
    PresumedBoarded,
    Cancelled,
    Lapsed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Waiting,
    Arriving,
    Asked,
    Ended(Outcome),
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Request {
    pub id: BusRequestId,
    pub route_id: String,
    pub stop_id: String,
    pub to_stop_id: Option<String>,
    pub at: Time,
    pub times_left_behind: u32,
    pub outcome: Option<Outcome>,
    pub(super) told: RecentBuses,
    pub(super) asked: Option<(Bus, Time)>,
    pub(super) missed: RecentBuses,
    pub(super) left_behind_at: Option<Time>,
}

impl Request {
    pub fn stage(&self, now: Time) -> Stage {
        match self.outcome {
            Some(outcome) => Stage::Ended(outcome),
            None if self.asked.is_some() => Stage::Asked,
            None if self.arriving(now).is_some() => Stage::Arriving,
            None => Stage::Waiting,
        }
    }

    fn arriving(&self, now: Time) -> Option<&Bus> {
        self.told.at(now).find(|bus| !self.missed.has(bus, now))
    }

    pub(super) fn miss(&mut self, bus: Option<Bus>, at: Time) {
        self.asked = None;
        self.left_behind_at = Some(at);
        self.times_left_behind = self.times_left_behind.saturating_add(1);
        if let Some(bus) = bus {
            self.missed.add(bus, at);
        }
    }

    pub(super) fn end(&self, outcome: Outcome) -> Changes {
        let request = self.id;
        let counted = match outcome {
            Outcome::Boarded | Outcome::PresumedBoarded => DemandEvent::Boarded { request },
            Outcome::Cancelled | Outcome::Lapsed => DemandEvent::Withdrawn { request },
        };
        self.changes(RiderEvent::RequestEnded { outcome }, counted)
    }

    pub(super) fn changes(&self, own: RiderEvent, counted: DemandEvent) -> Changes {
        Changes { rider: vec![own], demand: Some((self.route_id.clone(), counted)) }
    }
}

impl Ask<'_> {
    fn check(&self, stop: &StopFacts) -> Result<(), Invalid> {
        if !stop.served {
            return Err(Invalid::new("route_id", "must be a route that serves that stop"));
        }
        if self.to_stop_id.is_some_and(|to| to == self.stop_id || !stop.stops_after.iter().any(|id| id == to))
        {
            return Err(Invalid::new("to_stop_id", "must be a later stop on that route"));
        }
        let allowance_m =
            self.accuracy_m.filter(|m| *m > 0.0).map_or(0.0, |m| m.min(MAX_ACCURACY_ALLOWANCE_M));
        if self.location.distance_m(stop.point) <= NEAR_STOP_M + allowance_m {
            Ok(())
        } else {
            Err(Invalid::new(
                "location",
                format!("must be within {NEAR_STOP_M} m of the stop; ask when you get there"),
            ))
        }
    }
}

impl Rider {
    /// Open or ended.
    pub fn latest_request(&self) -> Option<&Request> {
        self.latest.as_ref()
    }

    pub fn open_request(&self) -> Option<&Request> {
        self.latest.as_ref().filter(|request| request.outcome.is_none())
    }

    /// `None` if they may ask now.
    pub fn wait_before_asking(&self, now: Time) -> Option<TimeDelta> {
        Some(BETWEEN_REQUESTS - (now - self.latest.as_ref()?.at)).filter(|wait| *wait > TimeDelta::zero())
    }

    /// `demand` is the ledger of the route that is asked for.
    pub fn request(
        &self,
        id: BusRequestId,
        ask: &Ask,
        stop: &StopFacts,
        demand: &Demand,
        now: Time,
    ) -> Result<Changes, Refusal> {
        let (route_id, stop_id) =
            (outside_id("route_id", ask.route_id)?, outside_id("stop_id", ask.stop_id)?);
        let to_stop_id = optional_id("to_stop_id", ask.to_stop_id)?;
        ask.check(stop)?;
        if let Some(retry_after) = self.wait_before_asking(now) {
            return Err(Refusal::TooSoon { retry_after });
        }
        if self.open_request().is_some() {
            let why = "you are already waiting for a bus; cancel that request first".into();
            return Err(Refusal::Conflict { code: "already_waiting", why });
        }
        ensure_room(demand.waiting(), MAX_WAITING, "riders waiting on a route")?;
        Ok(Changes {
            demand: Some((
                route_id.clone(),
                DemandEvent::Requested { request: id, stop_id: stop_id.clone() },
            )),
            rider: vec![RiderEvent::Requested { id, route_id, stop_id, to_stop_id }],
        })
    }

    pub fn cancel(&self, id: BusRequestId) -> Result<Changes, Refusal> {
        let request = self.find_request(id)?;
        Ok(if request.outcome.is_some() { Changes::default() } else { request.end(Outcome::Cancelled) })
    }

    /// "I'm on the bus" or "I'm not", whether or not the rider has been asked.
    pub fn answer(&self, id: BusRequestId, on_board: bool, now: Time) -> Result<Changes, Refusal> {
        let request = self.find_request(id)?;
        match request.outcome {
            Some(Outcome::Boarded | Outcome::PresumedBoarded) if on_board => return Ok(Changes::default()),
            Some(_) => {
                return Err(Refusal::Conflict {
                    code: "request_ended",
                    why: "that request has ended".into(),
                });
            }
            None if on_board => return Ok(request.end(Outcome::Boarded)),
            None => {}
        }
        let bus = match &request.asked {
            Some((bus, _)) => Some(bus),
            None if request.left_behind_at.is_some_and(|at| now - at < BETWEEN_UNTRACKED_BUSES) => {
                return Ok(Changes::default());
            }
            None => request.arriving(now),
        };
        Ok(request
            .changes(RiderEvent::LeftBehind { bus: bus.cloned() }, DemandEvent::LeftBehind { request: id }))
    }

    fn find_request(&self, id: BusRequestId) -> Result<&Request, Refusal> {
        self.latest.as_ref().filter(|request| request.id == id).ok_or(Refusal::NotFound("bus request"))
    }
}
