//! Riders', managers' and drivers' commands, most of which write to several ledgers at once.

use chrono::TimeDelta;
use serde::{Serialize, de::DeserializeOwned};
use uuid::Uuid;
use waymeet_domain::{
    BusRequestId, DispatchId, FeedbackId, Invalid, Refusal, ShiftId, Time, UserId,
    account::Role,
    bus::{
        operations::{
            Demand, Depot, DepotEvent, Rider,
            depot::Order,
            rider::{Ask, Changes, Report, StopFacts},
        },
        staff::{Change, Driver, Outcome, Roster, Staff, Tell},
    },
    notice::Notice,
};
use waymeet_projections::world::{EVERYONE, Kept};
use waymeet_routing::Network;

use super::{Done, Draft, Request};
use crate::{
    bus::{demand_id, depot_for_dispatch, line_name, mention, spare_drive, staff},
    failure::Failure,
};

impl Draft<'_> {
    pub fn notify_all(&mut self, role: Role, notice: &Notice) {
        self.world.people.with_role(role).for_each(|user| self.notify(user, notice));
    }

    /// Whoever has a shift on the bus now.
    fn notify_driver_of(&mut self, vehicle_id: &str, notice: &Notice) {
        let driver = staff(self.world).driver_of(vehicle_id, self.now);
        driver.into_iter().for_each(|driver| self.notify(driver, notice));
    }

    pub fn write_rider(&mut self, user: UserId, Changes { rider, demand }: Changes) {
        self.write::<Rider>(user, rider);
        demand.into_iter().for_each(|(route_id, event)| self.write::<Demand>(demand_id(&route_id), [event]));
    }

    pub fn write_staff(&mut self, Change { roster, drivers, tell }: Change, network: &Network) {
        if !roster.is_empty() {
            // Without the drivers, every shift would look abandoned.
            self.rely_on(Driver::VIEW);
        }
        self.write::<Roster>(EVERYONE, roster);
        drivers.into_iter().for_each(|(user, event)| self.write::<Driver>(user, [event]));
        for news in tell {
            match news {
                Tell::Driver(user, news) => {
                    self.notify(user, &news.notice(|shift| line_name(network, &shift.route_id)))
                }
                Tell::Managers(news) => self.notify_all(Role::Manager, &news.notice()),
            }
        }
    }

    /// For someone who is losing the driver's role or their account. It does nothing for anyone else.
    pub(super) fn release_driver(&mut self, user: UserId, network: &Network) {
        if self.account(user).is_ok_and(|account| account.roles.contains(&Role::Driver)) {
            let released = staff(self.world).release(user, ShiftId(Uuid::new_v4()), self.now);
            self.write_staff(released.unwrap_or_default(), network);
        }
    }

    pub(super) fn cancel_bus_request(&mut self, user: UserId) {
        let rider = self.world.ledger::<Rider>(user);
        let cancelled = rider.open_request().and_then(|request| rider.cancel(request.id).ok());
        self.write_rider(user, cancelled.unwrap_or_default());
    }
}

impl Request<'_> {
    pub async fn request_bus(&self, ask: Ask<'_>) -> Result<Done<BusRequestId>, Failure> {
        let (route_id, stop_id) = (ask.route_id.to_owned(), ask.stop_id.to_owned());
        let facts = self.app.track(move |tracking, _| {
            let after =
                tracking.tracker.stops_after(&route_id, &stop_id).into_iter().map(|stop| stop.id.clone());
            Some((
                tracking.network.stop(&stop_id)?.point,
                tracking.tracker.serves(&route_id, &stop_id),
                after.collect::<Vec<_>>(),
            ))
        });
        let (point, served, stops_after) =
            facts.await?.ok_or_else(|| Invalid::new("stop_id", "must be a stop of the timetable"))?;
        let (user, id, stop) = (
            self.caller.user,
            BusRequestId(Uuid::new_v4()),
            StopFacts { point, served, stops_after: &stops_after },
        );
        self.execute(|draft| {
            let demand = draft.world.ledger(demand_id(ask.route_id));
            draft.write_rider(
                user,
                draft.world.ledger::<Rider>(user).request(id, &ask, &stop, demand, draft.now)?,
            );
            Ok(id)
        })
        .await
    }

    pub async fn as_rider(
        &self,
        decide: impl Fn(&Rider, Time) -> Result<Changes, Refusal>,
    ) -> Result<Done<()>, Failure> {
        self.execute(|draft| {
            draft.write_rider(self.caller.user, decide(draft.world.ledger(self.caller.user), draft.now)?);
            Ok(())
        })
        .await
    }

    pub async fn give_feedback(&self, report: &Report) -> Result<Done<FeedbackId>, Failure> {
        let (user, id) = (self.caller.user, FeedbackId(Uuid::new_v4()));
        let network = self.app.city.current().network.clone();
        let is_route = |id: &str| network.timetable().routes().iter().any(|route| route.line.id == id);
        self.execute(|draft| {
            draft.write_rider(
                user,
                draft.world.ledger::<Rider>(user).give_feedback(id, report, is_route, draft.now)?,
            );
            if report.is_emergency() {
                draft.notify_all(Role::Manager, &Notice::BusEmergency);
            }
            Ok(id)
        })
        .await
    }

    pub async fn acknowledge_feedback(&self, id: FeedbackId) -> Result<Done<()>, Failure> {
        self.as_manager(|draft| {
            let mut riders = draft.world.shelves.riders.iter();
            let found = riders.find_map(|(user, rider)| Some((user, rider.acknowledge(id).ok()?)));
            let (user, events) = found.ok_or(Refusal::NotFound("feedback"))?;
            draft.write::<Rider>(user, events);
            Ok(())
        })
        .await
    }

    pub async fn dispatch_spare(&self, order: Order<'_>) -> Result<Done<DispatchId>, Failure> {
        let (city, depot) =
            (self.app.city.current(), depot_for_dispatch(&self.app.live.world(), self.app.clock.now()));
        let (route_id, stop_id, vehicle_id) =
            (order.route_id.to_owned(), order.stop_id.to_owned(), order.vehicle_id.map(str::to_owned));
        let at = mention(&city.network, &route_id, &stop_id);
        let drive = self.app.track(move |tracking, now| -> Result<TimeDelta, Invalid> {
            if !tracking.tracker.serves(&route_id, &stop_id) {
                return Err(Invalid::new("stop_id", "must be a stop on that route"));
            }
            let drive =
                spare_drive(&city, tracking, &depot, vehicle_id.as_deref(), (&route_id, &stop_id), now);
            drive.ok_or_else(|| Invalid::new("stop_id", "cannot be reached by road from where the spare is"))
        });
        let (order, id) = (Order { drive: drive.await??, ..order }, DispatchId(Uuid::new_v4()));
        self.as_manager(|draft| {
            let depot = depot_for_dispatch(draft.world, draft.now);
            let events = depot.dispatch(id, &order, draft.now)?;
            if let [DepotEvent::Dispatched { dispatch }] = &events[..] {
                let vehicle = depot.vehicle_name(&dispatch.vehicle_id);
                draft.notify_driver_of(
                    &dispatch.vehicle_id,
                    &Notice::BusDispatched { at: at.clone(), vehicle },
                );
            }
            draft.write::<Depot>(EVERYONE, events);
            Ok(id)
        })
        .await
    }

    pub async fn recall_spare(&self, id: DispatchId) -> Result<Done<()>, Failure> {
        self.as_manager(|draft| {
            let depot = draft.world.ledger::<Depot>(EVERYONE);
            if let Some(out) = depot.dispatches(draft.now).find(|out| out.id == id) {
                let vehicle = depot.vehicle_name(&out.vehicle_id);
                draft.notify_driver_of(&out.vehicle_id, &Notice::BusRecalled { vehicle });
            }
            draft.write::<Depot>(EVERYONE, depot.end_dispatch(id));
            Ok(())
        })
        .await
    }

    /// The role is checked at each try. A retry is given the first try's `id`.
    pub async fn with_staff<Id: Copy + Serialize + DeserializeOwned>(
        &self,
        role: Role,
        id: Id,
        decide: impl Fn(&Staff<'_>, Time) -> Outcome,
    ) -> Result<Done<Id>, Failure> {
        let network = self.app.city.current().network.clone();
        self.execute(|draft| {
            draft.account(self.caller.user)?.ensure_role(role)?;
            draft.write_staff(decide(&staff(draft.world), draft.now)?, &network);
            Ok(id)
        })
        .await
    }

    pub async fn manage_staff(
        &self,
        decide: impl Fn(&Staff<'_>, Time) -> Outcome,
    ) -> Result<Done<()>, Failure> {
        self.with_staff(Role::Manager, (), decide).await
    }

    pub async fn as_driver(
        &self,
        decide: impl Fn(&Driver, UserId, Time) -> Outcome,
    ) -> Result<Done<()>, Failure> {
        let user = self.caller.user;
        self.with_staff(Role::Driver, (), |staff, now| decide(staff.driver(user)?, user, now)).await
    }
}
