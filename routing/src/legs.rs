//! Turns what a search found into legs that can be shown and drawn.

use waymeet_domain::Point;
use waymeet_streets::{self as streets, estimate};

use crate::fares::{self, PaidRide};
use crate::network::Network;
use crate::query::{Query, time_at, unix_s};
use crate::raptor::{Journey, Ride};
use crate::shape;
use crate::walking::Walk;
use waymeet_domain::journey::{Itinerary, Leg, LegMode, Money, Place, When};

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
        let (from, to) = (self.from.point, self.to.point);
        let route = self.network.streets().and_then(|streets| streets.route(from, to, by));
        let estimated = route.is_none();
        let route = route.unwrap_or_else(|| estimate(from, to, by));
        let depart = match self.query.when {
            When::DepartAt(_) => unix_s(self.query.when),
            When::ArriveBy(_) => unix_s(self.query.when) - i64::from(route.duration_s),
        };
        let leg = street_leg(mode, self.from.clone(), self.to.clone(), depart, route, estimated);
        let free = matches!(mode, LegMode::Walk | LegMode::Bike).then_some(Money::FREE);
        Itinerary::of(vec![leg], free)
    }

    pub fn by_transit(&self, journey: &Journey) -> Option<Itinerary> {
        let mut legs = Vec::new();
        let (mut place, mut time) = (self.from.clone(), journey.depart);
        for (ride, &walk) in journey.rides.iter().zip(&journey.walks) {
            // A feed may allow less time for a change than we reckon for its walk.
            let walk = Walk { duration_s: walk.duration_s.min((ride.departs() - time) as u32), ..walk };
            legs.extend(self.walk(place, ride.run.scheduled(ride.board).stop.into(), time, walk));
            legs.push(ride_leg(ride));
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
        let by = self.network.walker(self.query.wheelchair).mode;
        let streets = self.network.streets().filter(|_| walk.by_street);
        let drawn = streets.and_then(|streets| streets.route(from.point, to.point, by));
        let drawn = drawn.unwrap_or_else(|| estimate(from.point, to.point, by));
        let distance_m = f64::from(walk.distance_m);
        let sheltered_m = drawn.sheltered_m.min(distance_m);
        let route = streets::Route { distance_m, duration_s: walk.duration_s, sheltered_m, ..drawn };
        Some(street_leg(LegMode::Walk, from, to, depart, route, !walk.by_street))
    }
}

fn street_leg(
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
        ..Leg::between(mode, from, to, time_at(depart), time_at(arrive))
    }
}

fn ride_leg(&Ride { run, board, alight }: &Ride) -> Leg {
    let timetable = run.timetable;
    let stops: Vec<Point> =
        run.pattern.calls.iter().map(|call| timetable.stop_of(call.berth).point).collect();
    let shape = timetable.trips[run.pattern.runs[run.run].trip as usize].shape;
    let geometry =
        shape.and_then(|shape| shape::cut(&timetable.shapes[shape as usize], &stops, board, alight));
    let geometry = geometry.unwrap_or_else(|| stops[board..=alight].to_vec());
    let (from, to, service) = (run.call(board), run.call(alight), run.service());
    let mode = LegMode::Transit(service.line.vehicle);
    Leg {
        distance_m: geometry.windows(2).map(|pair| pair[0].distance_m(pair[1])).sum(),
        geometry,
        service: Some(service),
        intermediate_stops: (board + 1..alight).map(|position| run.call(position)).collect(),
        ..Leg::between(mode, from.place, to.place, from.depart_at, to.arrive_at)
    }
}

fn paid_ride<'a>(ride: &Ride<'a>) -> PaidRide<'a> {
    let calls = &ride.run.pattern.calls[ride.board..=ride.alight];
    let zones = calls.iter().map(|call| ride.run.timetable.stop_of(call.berth).zone.as_deref()).collect();
    PaidRide { route: ride.run.pattern.route, boards_at: ride.departs(), zones }
}
