//! Turns what a search found into legs that can be shown and drawn.

use waymeet_domain::Point;
use waymeet_streets::{self as streets, estimate};

use crate::fares::{self, PaidRide};
use crate::network::Network;
use crate::query::{Query, time_at};
use crate::raptor::{Journey, Ride};
use crate::shape::Fits;
use crate::walking::Walk;
use waymeet_domain::journey::{Itinerary, Leg, LegMode, Money, Place};

/// A query with its two ends looked up.
pub(crate) struct Ends<'a> {
    pub network: &'a Network,
    pub query: &'a Query,
    pub from: Place,
    pub to: Place,
}

impl Ends<'_> {
    /// All the way by street, in one leg.
    pub fn direct(&self, mode: LegMode, by: streets::Mode) -> Option<Itinerary> {
        let leg = self.by_street(mode, by, self.from.clone(), self.to.clone());
        let fare = leg.fare.clone();
        self.in_turn(vec![leg], fare)
    }

    pub fn by_transit(&self, journey: &Journey) -> Option<Itinerary> {
        let mut legs = Vec::new();
        let (mut place, mut time) = (self.from.clone(), journey.depart);
        for (ride, &walk) in journey.rides.iter().zip(&journey.walks) {
            // A feed may allow less time for a change than we reckon for its walk.
            let walk = Walk { duration_s: walk.duration_s.min((ride.departs() - time) as u32), ..walk };
            legs.extend(self.walk(place, ride.run.scheduled(ride.board).stop.into(), time, walk));
            legs.push(ride_leg(ride, self.network.fits()));
            (place, time) = (ride.run.scheduled(ride.alight).stop.into(), ride.arrives());
        }
        legs.extend(self.walk(place, self.to.clone(), time, *journey.walks.last()?));
        let rides: Vec<_> = journey.rides.iter().map(paid_ride).collect();
        Itinerary::of(legs, fares::cheapest(&self.network.timetable, &rides))
    }

    fn walk(&self, from: Place, to: Place, depart: i64, walk: Walk) -> Option<Leg> {
        if walk.distance_m == 0 {
            return None;
        }
        let by = self.pace();
        let streets = self.network.streets().filter(|_| walk.by_street);
        let drawn = streets.and_then(|streets| streets.route(from.point, to.point, by));
        let drawn = drawn.unwrap_or_else(|| estimate(from.point, to.point, by));
        let distance_m = f64::from(walk.distance_m);
        let sheltered_m = drawn.sheltered_m.min(distance_m);
        let route = streets::Route { distance_m, duration_s: walk.duration_s, sheltered_m, ..drawn };
        Some(street_leg(LegMode::Walk, from, to, depart, route, !walk.by_street))
    }
}

pub(crate) fn street_leg(
    mode: LegMode,
    from: Place,
    to: Place,
    depart: i64,
    route: streets::Route,
    estimated: bool,
) -> Leg {
    let arrive = depart + i64::from(route.duration_s);
    Leg {
        distance_m: route.distance_m,
        sheltered_m: route.sheltered_m,
        estimated,
        geometry: route.geometry,
        fare: matches!(mode, LegMode::Walk | LegMode::Bike).then_some(Money::FREE),
        ..Leg::between(mode, from, to, time_at(depart), time_at(arrive))
    }
}

fn ride_leg(ride: &Ride, fits: &Fits) -> Leg {
    let &Ride { run, board, alight } = ride;
    let timetable = run.timetable;
    let stops: Vec<Point> =
        run.pattern.calls.iter().map(|call| timetable.stop_of(call.berth).point).collect();
    let geometry = run.trip().shape.and_then(|shape| {
        fits.cut((run.pattern_index, shape), &timetable.shapes[shape as usize], &stops, board, alight)
    });
    let geometry = geometry.unwrap_or_else(|| stops[board..=alight].to_vec());
    let [from, to] = [board, alight].map(|position| run.call(position));
    let mode = LegMode::Transit(timetable.routes[run.pattern.route as usize].line.vehicle);
    let leg = Leg {
        distance_m: geometry.windows(2).map(|pair| pair[0].distance_m(pair[1])).sum(),
        geometry,
        fare: fares::cheapest(timetable, &[paid_ride(ride)]),
        ..Leg::between(mode, from.place, to.place, from.depart_at, to.arrive_at)
    };
    timed_ride(ride, leg)
}

/// The leg with the ride's calls and times as they are now expected.
pub(crate) fn timed_ride(&Ride { run, board, alight }: &Ride, leg: Leg) -> Leg {
    let (from, to) = (run.call(board), run.call(alight));
    Leg {
        from: from.place,
        to: to.place,
        depart_at: from.depart_at,
        arrive_at: to.arrive_at,
        service: Some(run.service()),
        intermediate_stops: (board + 1..alight).map(|position| run.call(position)).collect(),
        delay: run.delay(board, alight),
        ..leg
    }
}

fn paid_ride<'a>(ride: &Ride<'a>) -> PaidRide<'a> {
    let calls = &ride.run.pattern.calls[ride.board..=ride.alight];
    let zones = calls.iter().map(|call| ride.run.timetable.stop_of(call.berth).zone.as_deref()).collect();
    PaidRide { route: ride.run.pattern.route, boards_at: ride.departs(), zones }
}
