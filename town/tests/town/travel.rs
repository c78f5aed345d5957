use std::collections::BTreeSet;

use chrono::TimeDelta;
use waymeet_domain::{Point, Time};
use waymeet_routing::{Itinerary, Location, Query, When};
use waymeet_streets::Mode;
use waymeet_town::{CAFE, Corner, HOME, LANDMARKS, OFFICE, PARK, SQUARE, live};

use crate::{TOWN, local};

/// How far a point is from this mode's streets: the first step of a route that starts beside them.
fn off_street_m(point: Point, mode: Mode) -> f64 {
    let route = TOWN.streets.route(point, SQUARE.point(), mode).expect("a route");
    route.geometry[0].distance_m(route.geometry[1])
}

fn transit(from: Corner, to: Corner, at: Time) -> Vec<Itinerary> {
    let query = Query::new(Location::Point(from.point()), Location::Point(to.point()), When::DepartAt(at));
    let mut options = TOWN.network.search(&query).expect("an answer").itineraries;
    options.retain(|option| !lines(option).is_empty());
    options
}

fn lines(option: &Itinerary) -> Vec<&str> {
    option.legs.iter().filter_map(|leg| Some(leg.service.as_ref()?.line.id.as_str())).collect()
}

#[test]
fn landmarks_stops_and_car_parks_are_on_the_streets() {
    for (name, corner) in LANDMARKS {
        for mode in [Mode::Walk, Mode::Wheelchair, Mode::Bike, Mode::Car] {
            let nearby = corner.point().offset(3.0, 4.0);
            assert!(off_street_m(nearby, mode) < 6.0, "{name} by {mode:?}");
        }
    }
    for stop in TOWN.network.stops() {
        assert!(off_street_m(stop.point.offset(3.0, 4.0), Mode::Walk) < 12.0, "{}", stop.name);
    }
    for car_park in live::car_parks() {
        assert!(off_street_m(car_park.point().offset(3.0, 4.0), Mode::Car) < 6.0, "{}", car_park.name);
    }
}

#[test]
fn transit_beats_walking_at_any_hour_of_any_day() {
    // A Wednesday, a Sunday, and the days on which the clocks go forward and back.
    for date in ["2027-03-10", "2027-03-14", "2027-03-28", "2027-10-31"] {
        for time in ["03:00", "08:00", "23:55"] {
            let at = local(&format!("{date} {time}"));
            for (from, to) in [(HOME, OFFICE), (OFFICE, PARK), (SQUARE, HOME), (PARK, CAFE)] {
                let walk = TOWN.streets.route(from.point(), to.point(), Mode::Walk).unwrap();
                let options = transit(from, to, at);
                let best = options.first().unwrap_or_else(|| panic!("{from:?} to {to:?} at {at}"));
                let taken_s = (best.arrive_at - best.depart_at).num_seconds();
                assert!(taken_s < i64::from(walk.duration_s) * 3 / 4, "{from:?} to {to:?} at {at}");
                assert!(best.depart_at - at <= TimeDelta::minutes(20) && best.fare.is_some());
            }
        }
    }
}

#[test]
fn there_is_a_choice_of_lines_and_some_journeys_need_a_change() {
    let at = local("2027-03-10 08:00");
    let commutes = transit(HOME, OFFICE, at);
    assert!(commutes.iter().map(lines).collect::<BTreeSet<_>>().len() > 1);
    assert!(transit(PARK, Corner(0, 19), at)[0].transfers > 0);
}

#[test]
fn every_stop_is_served_evenly_through_the_nights_when_the_clocks_change() {
    for night in ["2027-03-28 00:00", "2027-10-31 00:00"] {
        let end = local(night) + TimeDelta::hours(6);
        for stop in TOWN.network.stops().iter().filter(|stop| !stop.id.contains('-')) {
            let board = TOWN.network.departures(&stop.id, local(night), 60).unwrap();
            let first = &board.first().expect(&stop.name).service;
            let same_way = board
                .iter()
                .filter(|it| it.service.line == first.line && it.service.headsign == first.headsign);
            let times: Vec<_> = same_way.map(|it| it.depart_at).filter(|&time| time < end).collect();
            for &[earlier, later] in times.array_windows() {
                assert!((1..=15).contains(&(later - earlier).num_minutes()), "{} at {earlier}", stop.name);
            }
        }
        let terminus = TOWN.network.departures("R1", local(night), 30).unwrap();
        assert_eq!(terminus[24].depart_at, end);
    }
}

#[test]
fn the_arcades_give_shelter_and_a_banned_turn_costs_a_detour() {
    let route = |from: Corner, to: Corner, mode| TOWN.streets.route(from.point(), to.point(), mode).unwrap();
    assert!(route(Corner(-5, 0), SQUARE, Mode::Walk).sheltered_m > 400.0);
    let (south, west) = (Corner(10, 0), Corner(11, -1));
    let (allowed, banned) = (route(west, south, Mode::Car), route(south, west, Mode::Car));
    assert!(banned.distance_m > allowed.distance_m + 100.0, "{banned:?}");
}
