//! Alerts when more riders wait than the coming buses can carry, and what a spare would do about it.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::{Demand, DemandEvent, Outlook, outlook::Joining};
use crate::{Invalid, Time};

/// An alert is raised when this many riders have no place, and cleared when all have one.
pub const SURGE_SHORT_RIDERS: u32 = 5;
pub const SHORTEST_SURGE: TimeDelta = TimeDelta::minutes(2);
pub const BETWEEN_RUSH_WARNINGS: TimeDelta = TimeDelta::hours(1);
pub const MAX_RUSH_WARNINGS_A_DAY: usize = 3;

/// As it was when raised.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Surge {
    pub since: Time,
    pub stop_id: String,
    pub waiting: u32,
    pub short: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Assessment {
    pub waiting: u32,
    /// Riders whom the coming buses cannot take.
    pub short: u32,
    /// The first stop that has any of them, which is where to send a spare.
    pub stop_id: Option<String>,
    /// Tell managers of `SurgeRaised`, and the route's followers of `FollowersWarned`.
    pub events: Vec<DemandEvent>,
}

/// Counts only the riders who are waiting now.
#[derive(Clone, Debug, PartialEq)]
pub struct SpareAdvice {
    /// The spare to send, if any is free. With none, the figures are for a bus of the default capacity.
    pub vehicle_id: Option<String>,
    /// Free now, including that one.
    pub spares_left: usize,
    pub spare_in: TimeDelta,
    pub next_bus_in: Option<TimeDelta>,
    pub riders_carried: u32,
    pub rider_minutes_without: f64,
    pub rider_minutes_saved: f64,
    /// A spare is free, and would save its riders more time than its drive takes.
    pub worthwhile: bool,
}

impl Demand {
    pub fn surge(&self) -> Option<&Surge> {
        self.surge.as_ref()
    }

    pub fn assess(&self, outlook: &Outlook) -> Assessment {
        let (seating, now) = (outlook.seat(self, None), outlook.now);
        let (waiting, short, stop_id) =
            (seating.waiting, seating.short, seating.first_short_stop.map(str::to_owned));
        let events = match (&self.surge, stop_id.clone()) {
            (None, Some(stop_id)) if short >= SURGE_SHORT_RIDERS => {
                let warning = self.may_warn(now).then_some(DemandEvent::FollowersWarned {});
                [DemandEvent::SurgeRaised { stop_id, waiting, short }].into_iter().chain(warning).collect()
            }
            (Some(surge), None) if now - surge.since >= SHORTEST_SURGE => vec![DemandEvent::SurgeCleared {}],
            _ => vec![],
        };
        Assessment { waiting, short, stop_id, events }
    }

    /// Compares waiting with sending a spare that takes `drive` to reach `stop_id`.
    pub fn weigh_spare(
        &self,
        outlook: &Outlook,
        stop_id: &str,
        drive: TimeDelta,
    ) -> Result<SpareAdvice, Invalid> {
        let stop = outlook.stops().find(|stop| stop.stop_id == stop_id);
        let stop = stop.ok_or_else(|| Invalid::new("stop_id", "must be a stop on that route"))?;
        let spares = outlook.depot.free_spares(outlook.route_id, outlook.now);
        let vehicle_id = spares.first().map(|spare| spare.id.clone());
        let spare_in = drive.max(TimeDelta::zero());
        let capacity = outlook.depot.capacity(vehicle_id.as_deref());
        let without = outlook.seat(self, None);
        let with = outlook.seat(self, Some(Joining { dispatch: None, stop_id, after: spare_in, capacity }));
        let rider_minutes_saved = (without.rider_minutes - with.rider_minutes).max(0.0);
        Ok(SpareAdvice {
            worthwhile: vehicle_id.is_some() && rider_minutes_saved * 60.0 > spare_in.as_seconds_f64(),
            vehicle_id,
            spares_left: spares.len(),
            spare_in,
            next_bus_in: stop.coming.iter().map(|bus| (bus.eta - outlook.now).max(TimeDelta::zero())).min(),
            riders_carried: with.on_proposed,
            rider_minutes_without: without.rider_minutes,
            rider_minutes_saved,
        })
    }

    fn may_warn(&self, now: Time) -> bool {
        self.warnings.full_until(MAX_RUSH_WARNINGS_A_DAY, now).is_none()
            && self.warnings.latest().is_none_or(|at| now - at >= BETWEEN_RUSH_WARNINGS)
    }
}
