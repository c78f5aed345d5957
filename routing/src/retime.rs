//! Brings an itinerary up to date, without changing its rides.

use chrono::TimeDelta;
use waymeet_domain::Time;
use waymeet_domain::journey::{Itinerary, Leg, Place, Service};

use crate::legs::timed_ride;
use crate::network::Network;
use crate::raptor::Ride;

impl Network {
    /// The same rides at this network's times, with the legs before `from_leg` left as they are. `None`
    /// when a ride from there on is cancelled, is gone or passes its stop, or a change can no longer be made.
    ///
    /// The rider is taken to have reached `from_leg`, so a ride there is never out of reach.
    pub fn retimed(&self, itinerary: &Itinerary, from_leg: usize) -> Option<Itinerary> {
        let old = &itinerary.legs;
        let mut legs = old.clone();
        for index in from_leg..legs.len() {
            let Some(service) = &old[index].service else {
                let moved = index.checked_sub(1).map(|it| legs[it].arrive_at - old[it].arrive_at);
                shift(&mut legs[index], moved.unwrap_or_default())?;
                continue;
            };
            let ride = self.find_ride(&old[index], service)?;
            legs[index] = timed_ride(&ride, old[index].clone());
            let departs = legs[index].depart_at;
            match old[..index].iter().rposition(|leg| leg.service.is_some()) {
                _ if index == from_leg => {}
                None => {
                    let moved = departs - old[index].depart_at;
                    legs[from_leg..index].iter_mut().try_for_each(|leg| shift(leg, moved))?;
                }
                Some(before) => {
                    let walk = old[index - 1].arrive_at - old[before].arrive_at;
                    let planned = old[index].depart_at - old[before].arrive_at;
                    let needed = self.stated_change(&old[before], &ride).unwrap_or(walk).min(planned);
                    if departs - legs[before].arrive_at < needed {
                        return None;
                    }
                    // A feed may allow less time for a change than we reckon for its walk.
                    legs[index - 1].arrive_at = legs[index - 1].arrive_at.min(departs);
                }
            }
        }
        let Itinerary { depart_at, arrive_at, legs, .. } = Itinerary::of(legs, None)?;
        Some(Itinerary { depart_at, arrive_at, legs, ..itinerary.clone() })
    }

    /// The ride as it is now expected, if it can still be taken.
    fn find_ride(&self, leg: &Leg, service: &Service) -> Option<Ride<'_>> {
        let ride = self.locate(leg, service)?;
        (ride.run.expected_call(ride.board).picks_up && ride.run.expected_call(ride.alight).drops_off)
            .then_some(ride)
    }

    fn locate(&self, leg: &Leg, service: &Service) -> Option<Ride<'_>> {
        let is_only_run = self.runs_of(&service.trip_id).len() == 1;
        let mut run = self
            .dated_runs(&service.trip_id, service.service_date)
            .find(|run| is_only_run || run.scheduled(0).depart_at == service.starts_at)?;
        run.live = self.live.find(run.pattern_index, run.date, run.run);
        // A new timetable may number the calls afresh; on a loop, the time then tells them apart.
        let position = |place: &Place, time: Time, first: usize| {
            let calls = (first..run.pattern.calls.len()).map(|at| (at, run.scheduled(at)));
            let here = calls.filter(|(_, call)| Some(&call.stop.id) == place.stop_id.as_ref());
            let best = here.min_by_key(|(_, call)| {
                (Some(call.stop_sequence) != place.stop_sequence, (call.depart_at - time).abs())
            });
            best.map(|(at, _)| at)
        };
        let board = position(&leg.from, leg.depart_at, 0)?;
        Some(Ride { run, board, alight: position(&leg.to, leg.arrive_at, board + 1)? })
    }

    /// The time that the feed gives for changing from one ride to the next.
    fn stated_change(&self, before: &Leg, next: &Ride) -> Option<TimeDelta> {
        let before = self.locate(before, before.service.as_ref()?)?;
        let from = before.run.pattern.calls[before.alight].berth;
        let to = next.run.pattern.calls[next.board].berth;
        let change = self.changes(false).leaving[from as usize].iter().find(|change| change.berth == to)?;
        Some(TimeDelta::seconds(change.stated_s()?.into()))
    }
}

fn shift(leg: &mut Leg, by: TimeDelta) -> Option<()> {
    leg.depart_at = leg.depart_at.checked_add_signed(by)?;
    leg.arrive_at = leg.arrive_at.checked_add_signed(by)?;
    Some(())
}
