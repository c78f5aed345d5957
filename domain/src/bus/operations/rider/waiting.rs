//! What time and passing buses do to an open request.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::{Changes, Outcome, Request, Rider, RiderEvent};
use crate::{
    Time,
    bus::{ComingBus, operations::DemandEvent},
};

pub const TELL_BEFORE_ARRIVAL: TimeDelta = TimeDelta::minutes(2);
pub const TIME_TO_ANSWER: TimeDelta = TimeDelta::minutes(3);
/// From the request, or from when the rider was last left behind.
pub const LAPSES_AFTER: TimeDelta = TimeDelta::hours(1);
pub const LONGEST_WAIT: TimeDelta = TimeDelta::hours(2);
/// On a loop run to a headway, a vehicle comes round again under the same trip id.
const SAME_VISIT: TimeDelta = TimeDelta::minutes(10);
const MAX_RECENT_BUSES: usize = 16;

/// Fields here are a stored format.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Bus {
    pub vehicle_id: Option<String>,
    pub trip_id: String,
}

impl Bus {
    /// A timetabled trip is still the same bus once a vehicle has been seen on it.
    fn is(&self, other: &Self) -> bool {
        match (&self.vehicle_id, &other.vehicle_id) {
            (Some(one), Some(other)) => one == other,
            _ => self.trip_id == other.trip_id,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct RecentBuses(Vec<(Bus, Time)>);

impl RecentBuses {
    pub fn add(&mut self, bus: Bus, at: Time) {
        if self.0.len() >= MAX_RECENT_BUSES {
            self.0.remove(0);
        }
        self.0.push((bus, at));
    }

    pub fn at(&self, now: Time) -> impl Iterator<Item = &Bus> {
        self.0.iter().filter(move |(_, at)| now - *at < SAME_VISIT).map(|(bus, _)| bus)
    }

    pub fn has(&self, bus: &Bus, now: Time) -> bool {
        self.at(now).any(|recent| recent.is(bus))
    }
}

/// A bus of the request's route reached the request's stop.
#[derive(Clone, Debug, PartialEq)]
pub struct Arrival {
    pub bus: Bus,
    pub at: Time,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Tell {
    /// Without a vehicle id, only the timetable says so.
    Arriving {
        bus: Bus,
        eta: Time,
    },
    AreYouOnBoard {
        bus: Bus,
    },
    Lapsed,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Due {
    pub changes: Changes,
    pub tell: Option<Tell>,
}

impl Rider {
    /// `coming` and `arrival` are for the open request's route and stop.
    pub fn due(&self, coming: &[ComingBus], arrival: Option<&Arrival>, now: Time) -> Due {
        let Some(request) = self.open_request() else { return Due::default() };
        if let Some((_, asked_at)) = request.asked {
            let silent = now - asked_at >= TIME_TO_ANSWER;
            let changes = if silent { request.end(Outcome::PresumedBoarded) } else { Changes::default() };
            return Due { changes, tell: None };
        }
        let since = request.left_behind_at.unwrap_or(request.at);
        if now - request.at >= LONGEST_WAIT {
            return request.lapse();
        }
        if let Some(Arrival { bus, at }) = arrival
            && *at > since
            && !request.missed.has(bus, *at)
        {
            let came = DemandEvent::BusCame { request: request.id };
            let changes = request.changes(RiderEvent::Asked { bus: bus.clone() }, came);
            return Due { changes, tell: Some(Tell::AreYouOnBoard { bus: bus.clone() }) };
        }
        if now - since >= LAPSES_AFTER {
            return request.lapse();
        }
        request.news_of(coming, now).unwrap_or_default()
    }
}

impl Request {
    fn lapse(&self) -> Due {
        Due { changes: self.end(Outcome::Lapsed), tell: Some(Tell::Lapsed) }
    }

    fn news_of(&self, coming: &[ComingBus], now: Time) -> Option<Due> {
        // A bus that is stuck just short of the stop has not come round again.
        let told = |bus: &Bus| {
            self.told.0.iter().any(|(told, at)| {
                told.is(bus) && (now - *at < SAME_VISIT || self.left_behind_at.is_none_or(|left| left < *at))
            })
        };
        let (bus, eta) = coming
            .iter()
            .filter(|bus| (bus.eta - now).abs() <= TELL_BEFORE_ARRIVAL)
            .map(|bus| (Bus { vehicle_id: bus.vehicle_id.clone(), trip_id: bus.trip_id.clone() }, bus.eta))
            .filter(|(bus, _)| !told(bus) && !self.missed.has(bus, now))
            .min_by_key(|(_, eta)| *eta)?;
        let changes = Changes { rider: vec![RiderEvent::Told { bus: bus.clone() }], demand: None };
        Some(Due { changes, tell: Some(Tell::Arriving { bus, eta }) })
    }
}
