//! Seats the waiting riders on the buses that are coming.

use std::collections::{BTreeMap, BTreeSet};

use chrono::TimeDelta;

use super::Demand;
use crate::{
    DispatchId, Time,
    bus::{ComingBus, operations::Depot},
    city::Load,
};

/// A stop's coming buses are its next one if that is within [`UNSERVED_WAIT`], any other this soon, and spares on their way.
pub const COMING_WITHIN: TimeDelta = TimeDelta::minutes(10);
/// The least that a rider is taken to wait when no listed bus has room.
pub const UNSERVED_WAIT: TimeDelta = TimeDelta::minutes(30);
/// A spare that is never tracked is taken to have passed a stop this long after it was due.
const SPARE_GRACE: TimeDelta = TimeDelta::minutes(5);

#[derive(Clone, Debug, PartialEq)]
pub struct StopOutlook {
    pub stop_id: String,
    /// Running time from the first stop of its line.
    pub from_start: TimeDelta,
    pub coming: Vec<ComingBus>,
}

/// A route as it stands.
#[derive(Clone, Copy, Debug)]
pub struct Outlook<'a> {
    pub route_id: &'a str,
    /// The stops in order, for each direction. Riders at a stop that is listed twice count at the first.
    pub lines: &'a [Vec<StopOutlook>],
    pub depot: &'a Depot,
    pub now: Time,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Run<'a> {
    Listed { vehicle_id: Option<&'a str>, trip_id: &'a str },
    Dispatched(DispatchId),
    Proposed,
}

/// A spare that joins the route at a stop and runs to the end of that line.
#[derive(Clone, Copy)]
pub(super) struct Joining<'a> {
    pub dispatch: Option<DispatchId>,
    pub stop_id: &'a str,
    pub after: TimeDelta,
    pub capacity: u32,
}

struct Call<'a> {
    run: Run<'a>,
    after: TimeDelta,
    room: u32,
    counts_as_coming: bool,
}

#[derive(Default)]
pub(super) struct Seating<'a> {
    pub waiting: u32,
    /// Riders whom the coming buses cannot take.
    pub short: u32,
    pub first_short_stop: Option<&'a str>,
    /// Still to be waited.
    pub rider_minutes: f64,
    pub on_proposed: u32,
}

/// A load is only known by its band, so this takes a share typical of each.
fn room(capacity: u32, load: Option<Load>) -> u32 {
    let free_percent = match load {
        None => 100,
        Some(Load::Light) => 80,
        Some(Load::Moderate) => 40,
        Some(Load::Crowded) => 10,
    };
    capacity * free_percent / 100
}

impl<'a> Outlook<'a> {
    pub(super) fn stops(&self) -> impl Iterator<Item = &'a StopOutlook> {
        self.lines.iter().flatten()
    }

    fn untracked_spares(&self) -> impl Iterator<Item = Joining<'a>> {
        let listed = |id: &str| {
            self.stops().flat_map(|stop| &stop.coming).any(|bus| bus.vehicle_id.as_deref() == Some(id))
        };
        let out = self.depot.dispatches(self.now);
        out.filter(move |spare| {
            spare.route_id == self.route_id && !spare.tracked && !listed(&spare.vehicle_id)
        })
        .map(|spare| Joining {
            dispatch: Some(spare.id),
            stop_id: &spare.stop_id,
            after: spare.arrives_at - self.now,
            capacity: self.depot.capacity(Some(&spare.vehicle_id)),
        })
    }

    /// Soonest first.
    fn calls(&self, line: &'a [StopOutlook], index: usize, spares: &[Joining]) -> Vec<Call<'a>> {
        let stop = &line[index];
        let next = stop.coming.iter().map(|bus| bus.eta).min().filter(|eta| *eta - self.now <= UNSERVED_WAIT);
        let listed = stop.coming.iter().map(|bus| Call {
            run: Run::Listed { vehicle_id: bus.vehicle_id.as_deref(), trip_id: &bus.trip_id },
            after: bus.eta - self.now,
            room: room(self.depot.capacity(bus.vehicle_id.as_deref()), bus.load),
            counts_as_coming: Some(bus.eta) == next
                || bus.eta - self.now <= COMING_WITHIN
                || self
                    .depot
                    .dispatches(self.now)
                    .any(|spare| bus.vehicle_id.as_ref() == Some(&spare.vehicle_id)),
        });
        let joined = spares.iter().filter_map(|spare| {
            let start = line[..=index].iter().find(|start| start.stop_id == spare.stop_id)?;
            let after = spare.after.checked_add(&stop.from_start.checked_sub(&start.from_start)?)?;
            let run = spare.dispatch.map_or(Run::Proposed, Run::Dispatched);
            (after > -SPARE_GRACE).then_some(Call {
                run,
                after,
                room: spare.capacity,
                counts_as_coming: true,
            })
        });
        let mut calls: Vec<_> = listed.chain(joined).collect();
        calls.sort_by_key(|call| call.after);
        calls
    }

    /// Earlier stops board first. Destinations are not known here, so nobody is taken to get off.
    pub(super) fn seat(&self, demand: &Demand, proposed: Option<Joining>) -> Seating<'a> {
        let minutes =
            |riders: u32, wait: TimeDelta| f64::from(riders) * wait.as_seconds_f64().max(0.0) / 60.0;
        let spares: Vec<_> = self.untracked_spares().chain(proposed).collect();
        let queues = demand.waiting_by_stop();
        let (mut seating, mut rooms, mut seen) = (Seating::default(), BTreeMap::new(), BTreeSet::new());
        for line in self.lines {
            for (index, stop) in line.iter().enumerate() {
                let Some(queue) = queues.get(&*stop.stop_id).filter(|_| seen.insert(&stop.stop_id)) else {
                    continue;
                };
                // Those who have been asked are most likely on the bus that has just left.
                let waiting = queue.waiting - queue.asked;
                let (mut unseated, mut short) = (waiting, waiting);
                for call in self.calls(line, index, &spares) {
                    let room = rooms.entry(call.run).or_insert(call.room);
                    let boarding = unseated.min(*room);
                    *room -= boarding;
                    unseated -= boarding;
                    short -= if call.counts_as_coming { boarding } else { 0 };
                    seating.on_proposed += if call.run == Run::Proposed { boarding } else { 0 };
                    seating.rider_minutes += minutes(boarding, call.after);
                }
                let beyond =
                    stop.coming.iter().map(|bus| bus.eta - self.now).fold(UNSERVED_WAIT, TimeDelta::max);
                seating.rider_minutes += minutes(unseated, beyond);
                seating.waiting += waiting;
                seating.short += short;
                seating.first_short_stop = seating.first_short_stop.or((short > 0).then_some(&stop.stop_id));
            }
        }
        seating
    }
}
