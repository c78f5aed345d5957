//! Sending spare buses.

use std::{cmp::Reverse, sync::Arc};

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::{Depot, DepotEvent, Vehicle};
use crate::{
    Decision, DispatchId, Invalid, Refusal, Time,
    bus::{Spare, VehicleReport, operations::outside_id},
};

pub const USUAL_DISPATCH: TimeDelta = TimeDelta::hours(1);
pub const LONGEST_DISPATCH: TimeDelta = TimeDelta::hours(12);
pub const LONGEST_DRIVE: TimeDelta = TimeDelta::hours(3);

/// Fields here are a stored format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Dispatch {
    pub id: DispatchId,
    pub vehicle_id: String,
    pub route_id: String,
    pub stop_id: String,
    pub sent_at: Time,
    pub arrives_at: Time,
    pub until: Time,
    /// It has been seen on the route, so predictions speak for it.
    pub tracked: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Order<'a> {
    pub route_id: &'a str,
    pub stop_id: &'a str,
    /// `None` takes the first of [`Depot::free_spares`].
    pub vehicle_id: Option<&'a str>,
    pub drive: TimeDelta,
    /// From reaching the stop. `None` is [`USUAL_DISPATCH`].
    pub lasts: Option<TimeDelta>,
}

impl Depot {
    /// Those that are out now.
    pub fn dispatches(&self, now: Time) -> impl Iterator<Item = &Dispatch> {
        self.dispatches.values().map(|dispatch| &**dispatch).filter(move |dispatch| now < dispatch.until)
    }

    pub fn dispatch_of(&self, vehicle_id: &str, now: Time) -> Option<&Dispatch> {
        self.dispatches(now).find(|dispatch| dispatch.vehicle_id == vehicle_id)
    }

    /// Says which route the vehicle is on, where its report does not. A dispatch overrules a driver's shift.
    pub fn with_route(&self, report: VehicleReport, now: Time) -> VehicleReport {
        let vehicle = self.vehicle(&report.vehicle_id);
        match (self.dispatch_of(&report.vehicle_id, now), &report.route_id) {
            _ if report.trip_id.is_some() => report,
            (Some(sent), _) => VehicleReport {
                route_id: Some(sent.route_id.clone()),
                spare: Some(Spare::Dispatched),
                ..report
            },
            (None, Some(_)) => report,
            _ if report.spare.is_some() || vehicle.is_some_and(|it| it.spare) => {
                VehicleReport { spare: Some(Spare::StandingBy), ..report }
            }
            _ => VehicleReport { route_id: vehicle.and_then(|it| it.usual_route_id.clone()), ..report },
        }
    }

    /// The depot to choose a spare from, while these vehicles are running someone's shift on a route.
    pub fn while_in_service<'a>(&self, vehicle_ids: impl IntoIterator<Item = &'a str>) -> Self {
        let mut depot = self.clone();
        for taken in vehicle_ids.into_iter().filter_map(|id| self.vehicle(id)).filter(|it| it.spare) {
            Arc::make_mut(&mut depot.fleet)
                .insert(taken.id.clone(), Arc::new(Vehicle { spare: false, ..taken.clone() }));
        }
        depot
    }

    /// Those that usually run `route_id` come first, then the largest.
    pub fn free_spares(&self, route_id: &str, now: Time) -> Vec<&Vehicle> {
        let usable = self.vehicles().filter(|vehicle| vehicle.spare && !vehicle.out_of_service);
        let mut spares: Vec<_> = usable.filter(|spare| self.dispatch_of(&spare.id, now).is_none()).collect();
        spares.sort_by_key(|spare| {
            Reverse((spare.usual_route_id.as_deref() == Some(route_id), self.capacity(Some(&spare.id))))
        });
        spares
    }

    pub fn dispatch(&self, id: DispatchId, order: &Order, now: Time) -> Decision<DepotEvent> {
        let (route_id, stop_id) =
            (outside_id("route_id", order.route_id)?, outside_id("stop_id", order.stop_id)?);
        if !(TimeDelta::zero()..=LONGEST_DRIVE).contains(&order.drive) {
            let problem = format!("must be within {} hours' drive", LONGEST_DRIVE.num_hours());
            return Err(Invalid::new("stop_id", problem).into());
        }
        let lasts = order.lasts.unwrap_or(USUAL_DISPATCH);
        if !(TimeDelta::minutes(1)..=LONGEST_DISPATCH).contains(&lasts) {
            let problem = format!("must be between a minute and {} hours", LONGEST_DISPATCH.num_hours());
            return Err(Invalid::new("duration", problem).into());
        }
        let vehicle_id = self.spare_for(order, now)?.id.clone();
        let arrives_at = now + order.drive;
        let until = arrives_at + lasts;
        let dispatch =
            Dispatch { id, vehicle_id, route_id, stop_id, sent_at: now, arrives_at, until, tracked: false };
        Ok(vec![DepotEvent::Dispatched { dispatch }])
    }

    /// No events if it has ended already.
    pub fn end_dispatch(&self, id: DispatchId) -> Vec<DepotEvent> {
        Vec::from_iter(
            self.dispatches.contains_key(&id).then_some(DepotEvent::DispatchEnded { id, by_manager: true }),
        )
    }

    /// The vehicle now has predictions on the route.
    pub fn note_tracked(&self, vehicle_id: &str, route_id: &str, now: Time) -> Vec<DepotEvent> {
        let dispatch =
            self.dispatch_of(vehicle_id, now).filter(|out| out.route_id == route_id && !out.tracked);
        Vec::from_iter(dispatch.map(|dispatch| DepotEvent::DispatchTracked { id: dispatch.id }))
    }

    fn spare_for(&self, order: &Order, now: Time) -> Result<&Vehicle, Refusal> {
        let Some(id) = order.vehicle_id else {
            let none = || Refusal::Conflict { code: "no_spare", why: "no spare bus is free".into() };
            return self.free_spares(order.route_id, now).first().copied().ok_or_else(none);
        };
        let vehicle = self.vehicle(id).ok_or(Refusal::NotFound("vehicle"))?;
        self.ensure_in(vehicle, now)?;
        let (code, problem) = match vehicle {
            Vehicle { out_of_service: true, .. } => ("out_of_service", "is out of service"),
            Vehicle { spare: false, .. } => ("not_a_spare", "is not a spare"),
            _ => return Ok(vehicle),
        };
        Err(Refusal::Conflict { code, why: format!("{} {problem}", vehicle.name) })
    }

    pub(super) fn ensure_in(&self, vehicle: &Vehicle, now: Time) -> Result<(), Refusal> {
        if self.dispatch_of(&vehicle.id, now).is_some() {
            let why = format!("{} is already out; end its dispatch first", vehicle.name);
            return Err(Refusal::Conflict { code: "already_out", why });
        }
        Ok(())
    }
}
