//! A manager who follows the server's advice, and knows only what the server would.

use std::collections::{BTreeMap, BTreeSet};

use chrono::TimeDelta;
use fastrand::Rng;
use uuid::Uuid;
use waymeet_domain::{
    BusRequestId, DispatchId, Ledger, Refusal, Time,
    bus::{
        ComingBus,
        operations::{
            Demand, DemandEvent, Depot, DepotEvent,
            demand::{Outlook, StopOutlook},
            depot::{Order, Settings, Vehicle},
        },
    },
};

use super::scenario::{CAPACITY, LEG, SPARE_DRIVE, SPARES, STOPS};
use crate::{Happening, Simulation};

const ROUTE: &str = "route";
/// How far ahead timetabled runs are listed as coming.
const LISTED_AHEAD: TimeDelta = TimeDelta::hours(1);

pub struct Dispatcher {
    demand: Demand,
    depot: Depot,
    share_asking: f64,
    rng: Rng,
    askers: BTreeSet<u64>,
    not_started: BTreeMap<u64, Time>,
    spares_out: BTreeMap<u64, (DispatchId, String)>,
    returning: Vec<(Time, DispatchId)>,
    pub dispatches: u32,
}

fn request(rider: u64) -> BusRequestId {
    BusRequestId(Uuid::from_u128(rider.into()))
}

impl Dispatcher {
    pub fn new(
        timetable: BTreeMap<u64, Time>,
        share_asking: f64,
        rng: Rng,
        now: Time,
    ) -> Result<Self, Refusal> {
        let mut dispatcher = Self {
            demand: Demand::default(),
            depot: Depot::default(),
            share_asking,
            rng,
            askers: BTreeSet::new(),
            not_started: timetable,
            spares_out: BTreeMap::new(),
            returning: vec![],
            dispatches: 0,
        };
        let settings = Settings { default_capacity: CAPACITY, ..Settings::default() };
        dispatcher.commit(dispatcher.depot.configure(&settings)?, now);
        for name in (1..=SPARES).map(|number| format!("spare {number}")) {
            let spare = Vehicle { id: name.clone(), name, spare: true, ..Vehicle::default() };
            dispatcher.commit(dispatcher.depot.save_vehicle(&spare, now)?, now);
        }
        Ok(dispatcher)
    }

    /// Riders who ask do so as they reach the stop, and say at once when they are left behind.
    pub fn hear(&mut self, happening: Happening, at: Time) {
        match happening {
            Happening::Appeared { rider, stop, .. } if self.rng.f64() < self.share_asking => {
                self.askers.insert(rider);
                self.demand.apply(
                    &DemandEvent::Requested { request: request(rider), stop_id: stop.to_string() },
                    at,
                );
            }
            Happening::Boarded { rider, .. } if self.askers.remove(&rider) => {
                self.demand.apply(&DemandEvent::Boarded { request: request(rider) }, at);
            }
            Happening::LeftBehind { rider, .. } if self.askers.contains(&rider) => {
                self.demand.apply(&DemandEvent::LeftBehind { request: request(rider) }, at);
            }
            Happening::BusArrived { bus, .. } => {
                self.not_started.remove(&bus);
                if let Some((_, vehicle_id)) = self.spares_out.get(&bus) {
                    self.commit(self.depot.note_tracked(vehicle_id, ROUTE, at), at);
                }
            }
            Happening::BusFinished { bus } => {
                self.returning.extend(self.spares_out.remove(&bus).map(|(id, _)| (at + SPARE_DRIVE, id)));
            }
            _ => {}
        }
    }

    /// Sends a spare if an alert is open and the advice is to send one.
    pub fn act(&mut self, simulation: &mut Simulation) -> Result<(), Refusal> {
        let now = simulation.now();
        for (_, id) in self.returning.extract_if(.., |(back_at, _)| *back_at <= now).collect::<Vec<_>>() {
            self.commit(self.depot.end_dispatch(id), now);
        }
        let lines = [self.predict(simulation)];
        let outlook = Outlook { route_id: ROUTE, lines: &lines, depot: &self.depot, now };
        let assessment = self.demand.assess(&outlook);
        assessment.events.iter().for_each(|event| self.demand.apply(event, now));
        let Some(stop_id) = assessment.stop_id.filter(|_| self.demand.surge().is_some()) else {
            return Ok(());
        };
        let advice = self.demand.weigh_spare(&outlook, &stop_id, SPARE_DRIVE)?;
        let Some(vehicle_id) = advice.vehicle_id.filter(|_| advice.worthwhile) else { return Ok(()) };

        let id = DispatchId(Uuid::from_u128(self.dispatches.into()));
        let order = Order {
            route_id: ROUTE,
            stop_id: &stop_id,
            vehicle_id: Some(&vehicle_id),
            drive: SPARE_DRIVE,
            lasts: None,
        };
        self.commit(self.depot.dispatch(id, &order, now)?, now);
        let stop =
            lines[0].iter().position(|stop| stop.stop_id == stop_id).ok_or(Refusal::NotFound("stop"))?;
        self.spares_out.insert(simulation.add_bus(stop, now + SPARE_DRIVE, CAPACITY)?, (id, vehicle_id));
        self.dispatches += 1;
        Ok(())
    }

    /// From positions, bands of load and timetabled running times, never from the simulation's future.
    fn predict(&self, simulation: &Simulation) -> Vec<StopOutlook> {
        let (now, buses) = (simulation.now(), simulation.buses());
        let outlook = |stop: usize| {
            let from_start = LEG * stop as i32;
            let tracked = buses.iter().filter(|bus| bus.stop + usize::from(bus.at_stop) <= stop).map(|bus| {
                let legs = (stop - bus.stop) as f64 + 1.0 - bus.progress;
                let spare = self.spares_out.get(&bus.bus).map(|(_, vehicle_id)| vehicle_id.clone());
                ComingBus {
                    vehicle_id: spare.or_else(|| Some(bus.bus.to_string())),
                    trip_id: bus.bus.to_string(),
                    eta: now + TimeDelta::seconds((legs * LEG.as_seconds_f64()) as i64),
                    load: Some(bus.load()),
                }
            });
            let timetabled =
                self.not_started.iter().filter(|(_, leaves)| **leaves - now <= LISTED_AHEAD).map(
                    |(bus, leaves)| ComingBus {
                        vehicle_id: None,
                        trip_id: bus.to_string(),
                        eta: *leaves + from_start,
                        load: None,
                    },
                );
            StopOutlook { stop_id: stop.to_string(), from_start, coming: tracked.chain(timetabled).collect() }
        };
        (0..STOPS).map(outlook).collect()
    }

    fn commit(&mut self, events: Vec<DepotEvent>, at: Time) {
        events.iter().for_each(|event| self.depot.apply(event, at));
    }
}
