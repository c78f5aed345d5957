//! Shared vehicles and car parks, along a straight line with no streets.

use waymeet_domain::Point;
use waymeet_domain::journey::{Ask, Means, Parking, Rental};
use waymeet_routing::{
    CarParkChoice, Dock, Fleet, LegMode, Location, Mode, Money, Network, Pickup, Query, Timetable, When,
};

use crate::brute_force::assert_can_be_followed;
use crate::feed::{at, point};

fn north(metres: f64) -> Point {
    point("A").offset(metres, 0.0)
}

fn query() -> Query {
    let means = Means { modes: vec![Mode::SharedBike], ..Means::default() };
    Query::from(&Ask { from: north(0.0), to: north(5000.0), when: When::DepartAt(at("08:00")), means })
}

fn network() -> Network {
    Network::new(Timetable::default(), None)
}

fn pickup(metres: f64, available: u32, range_m: Option<f64>) -> Pickup {
    let url = Some(format!("https://bikes.example/{metres}"));
    Pickup { point: north(metres), name: Some(metres.to_string()), available, url, range_m }
}

fn fleet() -> Fleet {
    let dock = |metres: f64, free| Dock { point: north(metres), name: Some(metres.to_string()), free };
    Fleet {
        operator: "Bikes".into(),
        mode: LegMode::Bike,
        pickups: vec![pickup(50.0, 0, None), pickup(-200.0, 9, None), pickup(250.0, 2, None)],
        docks: vec![dock(4990.0, Some(0)), dock(4700.0, None), dock(5600.0, Some(5))],
        floats: false,
        returns_to_start: false,
    }
}

/// Where the ride begins and ends.
fn ride(query: &Query, fleet: &Fleet) -> Option<String> {
    let itinerary = network().by_rental(query, fleet)?;
    assert_can_be_followed(&itinerary, query);
    let ride = itinerary.legs.into_iter().find(|leg| leg.rental.is_some()).unwrap();
    Some(format!("{} to {}", ride.from.name.unwrap(), ride.to.name.as_deref().unwrap_or("door")))
}

#[test]
fn a_rental_walks_to_a_vehicle_and_from_a_dock_with_room() {
    let itinerary = network().by_rental(&query(), &fleet()).unwrap();
    let [first, bike, last] = &itinerary.legs[..] else { panic!("{itinerary:?}") };
    assert_eq!([first.mode, bike.mode, last.mode], [LegMode::Walk, LegMode::Bike, LegMode::Walk]);
    let url = Some("https://bikes.example/250".into());
    assert_eq!(bike.rental, Some(Rental { operator: "Bikes".into(), url, available: 2 }));
    assert_eq!((&first.fare, &bike.fare, &itinerary.fare), (&Some(Money::FREE), &None, &None));
    // 550 m on foot and 4,450 m by bike, each 1.3 times over, and 90 s at the locks.
    let taken = itinerary.arrive_at - itinerary.depart_at;
    assert_eq!((itinerary.depart_at, taken.num_seconds()), (at("08:00"), 244 + 1389 + 90 + 293));

    let back =
        network().by_rental(&Query { when: When::ArriveBy(at("09:00")), ..query() }, &fleet()).unwrap();
    assert_eq!((back.depart_at, back.arrive_at), (at("09:00") - taken, at("09:00")));
}

#[test]
fn range_and_the_limit_on_walking_narrow_the_choice() {
    let walking = |metres| ride(&Query { max_walk_m: Some(metres), ..query() }, &fleet());
    assert_eq!(walking(720.0).unwrap(), "250 to 4700");
    assert_eq!(walking(700.0).unwrap(), "-200 to 4700");
    assert_eq!(walking(600.0), None);

    let mut pickups: Vec<_> = (1..30).map(|it| pickup(it.into(), 1, Some(5500.0))).collect();
    pickups.push(pickup(400.0, 1, Some(9000.0)));
    let scooters = Fleet { mode: LegMode::Scooter, pickups, docks: Vec::new(), floats: true, ..fleet() };
    assert_eq!(ride(&query(), &scooters).unwrap(), "400 to door");
}

#[test]
fn there_is_no_rental_where_it_would_not_help() {
    let next_door = Query { to: Location::Point(north(300.0)), ..query() };
    assert_eq!(ride(&next_door, &Fleet { floats: true, ..fleet() }), None);
    assert_eq!(ride(&query(), &Fleet { returns_to_start: true, ..fleet() }), None);
    assert_eq!(ride(&query(), &Fleet { docks: Vec::new(), ..fleet() }), None);
    let answer = network().search(&query()).unwrap();
    assert_eq!((answer.itineraries, answer.reason), (vec![], None));
}

#[test]
fn a_drive_ends_where_there_is_known_to_be_space() {
    let choice = |(metres, available): (f64, _)| CarParkChoice {
        id: metres.to_string(),
        name: Some(format!("At {metres}")),
        point: north(metres),
        available,
    };
    let all = [(5000.0, Some(0)), (4950.0, None), (5500.0, Some(80)), (4600.0, Some(3)), (2000.0, Some(9))];
    let all = all.map(choice);
    let drive = |query: &Query, car_parks| network().drive_and_park(query, LegMode::Car, car_parks);

    let itinerary = drive(&Query { when: When::ArriveBy(at("09:00")), ..query() }, &all).unwrap();
    let [car, walk] = &itinerary.legs[..] else { panic!("{itinerary:?}") };
    assert_eq!(car.parking, Some(Parking { car_park_id: "4600".into(), available: Some(3) }));
    assert_eq!((car.to.name.as_deref(), car.arrive_at), (Some("At 4600"), walk.depart_at));
    assert_eq!((walk.mode, walk.arrive_at), (LegMode::Walk, at("09:00")));

    let near = drive(&Query { max_walk_m: Some(200.0), ..query() }, &all).unwrap();
    assert_eq!(near.legs[0].to.name.as_deref(), Some("At 4950"));
    assert_eq!([drive(&query(), &all[..1]), drive(&query(), &all[4..])], [None, None]);
}

/// A rental and a drive, with a dock and a car park a short walk from each end.
pub fn check_on_streets(network: &Network, query: &Query, ends: [Point; 2]) {
    let [start, end] = ends.map(|point| point.offset(-200.0, 100.0));
    let fleet = Fleet {
        pickups: vec![Pickup { point: start, ..pickup(0.0, 1, None) }],
        docks: vec![Dock { point: end, name: None, free: Some(1) }],
        ..fleet()
    };
    let car_park = CarParkChoice { id: "p".into(), name: None, point: end, available: None };
    let drive = network.drive_and_park(query, LegMode::Motorbike, &[car_park]);
    for (itinerary, legs) in [(network.by_rental(query, &fleet).unwrap(), 3), (drive.unwrap(), 2)] {
        assert_can_be_followed(&itinerary, query);
        assert_eq!((itinerary.legs.len(), itinerary.estimated), (legs, false));
        assert!(itinerary.legs.iter().all(|leg| leg.geometry.len() > 2));
    }
}
