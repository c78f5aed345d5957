use std::sync::Arc;

use chrono::TimeDelta;

use super::*;
use crate::{Ledger, Point, Time, account::SecretHash, notice::Notice, tracking::Location};

const ORIGIN: Point = Point { lat: 45.0, lon: 7.0 };

pub fn second(n: i64) -> Time {
    Time::from_timestamp(1_800_000_000 + n, 0).unwrap()
}

pub fn north(metres: f64) -> Point {
    ORIGIN.offset(metres, 0.0)
}

fn stop(metres: f64) -> Place {
    Place { name: Some(format!("Stop {metres}")), stop_id: Some(metres.to_string()), ..north(metres).into() }
}

pub fn walk(from_m: f64, to_m: f64, depart_s: i64, arrive_s: i64) -> Leg {
    Leg::between(LegMode::Walk, stop(from_m), stop(to_m), second(depart_s), second(arrive_s))
}

/// Calls every 500 m, a minute apart.
pub fn ride(line: &str, from_m: f64, stops: i64, depart_s: i64) -> Leg {
    let call = |n: i64| {
        let at = second(depart_s + 60 * n);
        StopCall { place: stop(from_m + 500.0 * n as f64), arrive_at: at, depart_at: at }
    };
    let line = Line {
        id: line.into(),
        short_name: line.into(),
        long_name: String::new(),
        vehicle: Vehicle::Bus,
        color: None,
        text_color: None,
        agency: "Town".into(),
        agency_id: None,
    };
    let service = Service {
        trip_id: format!("{}-{depart_s}", line.id),
        line,
        service_date: second(0).date_naive(),
        starts_at: second(depart_s),
        headsign: "North".into(),
        headway_s: None,
        wheelchair: None,
    };
    let (first, last) = (call(0), call(stops));
    Leg {
        service: Some(service),
        intermediate_stops: (1..stops).map(call).collect(),
        geometry: (0..=stops * 10).map(|n| north(from_m + 50.0 * n as f64)).collect(),
        ..Leg::between(
            LegMode::Transit(Vehicle::Bus),
            first.place,
            last.place,
            first.depart_at,
            last.arrive_at,
        )
    }
}

/// Walk 400 m, bus A for 2 km at 300 s, bus B for 1.5 km at 720 s, and walk 300 m to arrive at 1,140 s.
pub fn two_buses() -> Itinerary {
    let legs = vec![
        walk(0.0, 400.0, 0, 300),
        ride("A", 400.0, 4, 300),
        ride("B", 2_400.0, 3, 720),
        walk(3_900.0, 4_200.0, 900, 1_140),
    ];
    Itinerary::of(legs, None).unwrap()
}

pub fn fix(north_m: f64, at_s: i64) -> Location {
    Location { point: north(north_m), at: second(at_s), accuracy_m: Some(10.0) }
}

fn after(fixes: &[(f64, i64)]) -> Course {
    let mut course = Course::new(Arc::new(two_buses()), second(-600));
    fixes.iter().for_each(|&(north_m, at_s)| course.observe(fix(north_m, at_s)));
    course
}

pub fn travelling() -> Traveller {
    let mut traveller = Traveller::default();
    let events = traveller.start(two_buses(), Means::default(), Some("Museum"), second(-10)).unwrap();
    events.iter().for_each(|event| traveller.apply(event, second(-10)));
    traveller
}

/// Gives the notices that the fixes lead to.
fn go(traveller: &mut Traveller, fixes: &[(f64, i64)]) -> Vec<Notice> {
    let mut notices = Vec::new();
    for &(north_m, at_s) in fixes {
        traveller.journey.as_mut().unwrap().observe(fix(north_m, at_s));
    }
    let now = second(fixes.last().unwrap().1);
    while let Some((event, notice)) = traveller.journey.as_ref().unwrap().due(now) {
        traveller.apply(&event, now);
        notices.extend(notice);
    }
    notices
}

#[test]
fn fixes_move_the_rider_through_the_legs_and_stops() {
    let shown = |course: Course| (course.stage(), course.leg, course.stop_reached(), course.eta);
    assert_eq!(shown(after(&[(20.0, -100)])), (Stage::NotStarted, 0, None, second(1_140)));
    assert_eq!(shown(after(&[(200.0, 150)])), (Stage::Moving, 0, None, second(1_140)));
    assert_eq!(shown(after(&[(390.0, 280)])), (Stage::Waiting, 1, Some(0), second(1_140)));
    assert_eq!(shown(after(&[(1_410.0, 425)])), (Stage::Riding, 1, Some(2), second(1_140)));
    assert_eq!(shown(after(&[(4_170.0, 1_100)])), (Stage::Arrived, 3, None, second(1_100)));
}

#[test]
fn a_late_bus_moves_the_arrival_only_once_no_change_absorbs_it() {
    assert_eq!(after(&[(1_400.0, 420 + 120)]).eta, second(1_140));
    assert_eq!(after(&[(2_900.0, 780 + 120)]).eta, second(1_260));
}

#[test]
fn a_connection_is_missed_at_the_stop_or_as_soon_as_it_cannot_be_made() {
    assert_eq!(after(&[(400.0, 380)]).setback(), None);
    assert_eq!(after(&[(400.0, 400)]).setback(), Some(Setback::MissedConnection));
    assert_eq!(after(&[(0.0, 120)]).setback(), Some(Setback::MissedConnection));

    let on_a_late_bus = after(&[(1_400.0, 420 + 400)]);
    assert_eq!(on_a_late_bus.setback(), Some(Setback::MissedConnection));
    let ask = on_a_late_bus.onward_ask(&Means::default(), second(830)).unwrap();
    assert_eq!((ask.from, ask.when), (north(2_400.0), When::DepartAt(second(940))));
    let continued = on_a_late_bus.continued(Itinerary::of(vec![ride("B", 2_400.0, 3, 1_320)], None).unwrap());
    let lines: Vec<_> = continued.rides().map(|(leg, service)| (&*service.line.id, leg.wait_s)).collect();
    assert_eq!(lines, [("A", 0), ("B", 380)]);
}

#[test]
fn one_wild_or_vague_fix_changes_nothing_and_two_strays_do() {
    let astray = |at_s| Location { point: ORIGIN.offset(200.0, 900.0), ..fix(0.0, at_s) };
    let mut course = after(&[(200.0, 150)]);
    course.observe(Location { accuracy_m: Some(2_000.0), ..fix(3_000.0, 155) });
    course.observe(astray(160));
    assert_eq!((course.leg, course.setback(), course.estimated_at), (0, None, second(150)));
    course.observe(astray(170));
    assert_eq!(course.setback(), Some(Setback::OffCourse));
}

#[test]
fn walking_back_along_the_buses_street_is_not_riding_it() {
    let legs = vec![walk(900.0, 400.0, 0, 400), ride("A", 400.0, 4, 400)];
    let mut course = Course::new(Arc::new(Itinerary::of(legs, None).unwrap()), second(0));
    course.observe(fix(700.0, 160));
    assert_eq!((course.stage(), course.leg), (Stage::Moving, 0));
    [fix(400.0, 390), fix(700.0, 436)].into_iter().for_each(|fix| course.observe(fix));
    assert_eq!((course.stage(), course.leg, course.eta), (Stage::Riding, 1, second(640)));
}

#[test]
fn get_off_change_and_arrived_are_each_said_once_however_fast_the_fixes_come() {
    let mut traveller = travelling();
    assert_eq!(go(&mut traveller, &[(400.0, 290), (1_400.0, 420)]), []);
    let [first, second_bus] = [1, 2].map(|leg| RideMention::of(&two_buses().legs[leg]).unwrap());
    let fixes =
        [(1_950.0, 486), (2_100.0, 504), (2_400.0, 540), (2_400.0, 600), (3_500.0, 852), (4_200.0, 1_130)];
    let expected = [
        Notice::JourneyGetOff(first),
        Notice::JourneyChange(second_bus.clone()),
        Notice::JourneyGetOff(second_bus),
        Notice::JourneyArrived { destination: Some("Museum".into()) },
    ];
    assert_eq!(go(&mut traveller, &fixes), expected);
    assert!(traveller.active_journey().is_err());
    assert_eq!(
        postcard::from_bytes::<Traveller>(&postcard::to_stdvec(&traveller).unwrap())
            .unwrap()
            .journey
            .unwrap()
            .ended,
        Some((Outcome::Arrived, second(1_130)))
    );
}

#[test]
fn with_no_fixes_the_estimate_stands_until_the_journey_is_forgotten() {
    let journey = travelling().journey.unwrap();
    assert_eq!((journey.due(second(5_000)), journey.setback(second(5_000))), (None, None));
    assert_eq!((journey.course.eta, journey.course.estimated_at), (second(1_140), second(-10)));
    let forgotten = journey.due(second(1_140) + TimeDelta::hours(3));
    assert_eq!(forgotten, Some((JourneyEvent::Ended { outcome: Outcome::Abandoned }, None)));
}

#[test]
fn being_stranded_is_said_once_and_tried_again_only_after_a_new_fix() {
    let mut traveller = travelling();
    go(&mut traveller, &[(400.0, 500)]);
    let replan = |traveller: &Traveller| {
        let journey = traveller.active_journey().unwrap();
        journey.replan(&journey.course, Setback::MissedConnection, None).unwrap()
    };
    let (event, notice) = replan(&traveller);
    assert_eq!(
        notice,
        Some(Notice::JourneyReplanned { after: Setback::MissedConnection, eta: None, next_ride: None })
    );
    traveller.apply(&event, second(501));
    assert_eq!(traveller.active_journey().unwrap().setback(second(900)), None);
    go(&mut traveller, &[(400.0, 600)]);
    assert_eq!(traveller.active_journey().unwrap().setback(second(600)), Some(Setback::MissedConnection));
    assert_eq!(replan(&traveller).1, None);
}

#[test]
fn a_link_expires_and_outlives_only_a_change_of_route_to_the_same_place() {
    let (mut traveller, hash) = (travelling(), SecretHash([7; 32]));
    assert!(traveller.active_journey().unwrap().share(hash, Some(0), second(0)).is_err());
    traveller
        .apply(&traveller.active_journey().unwrap().share(hash, Some(10), second(0)).unwrap()[0], second(0));
    let opens = |traveller: &Traveller, hash, at_s| traveller.shared_journey(hash, second(at_s)).is_some();
    assert!(
        opens(&traveller, hash, 599)
            && !opens(&traveller, hash, 600)
            && !opens(&traveller, SecretHash([8; 32]), 0)
    );
    for (to_m, stays_open) in [(4_200.0, true), (900.0, false)] {
        let other = Itinerary::of(vec![walk(0.0, to_m, 0, 900)], None).unwrap();
        let events = traveller.start(other, Means::default(), None, second(5)).unwrap();
        events.iter().for_each(|event| traveller.apply(event, second(5)));
        assert_eq!(opens(&traveller, hash, 10), stays_open);
    }
}

#[test]
fn recent_journeys_are_the_last_ten_different_ones() {
    let mut traveller = Traveller::default();
    for n in (0..12).chain([5]) {
        let to = NamedPlace::new(&n.to_string(), north(f64::from(n) * 100.0), None).unwrap();
        traveller.remember(None, to).iter().for_each(|event| traveller.apply(event, second(0)));
    }
    let names: Vec<_> = traveller.recent.iter().map(|recent| recent.to.name.as_str()).collect();
    assert_eq!(names, ["5", "11", "10", "9", "8", "7", "6", "4", "3", "2"]);
}

#[test]
fn an_unknown_fare_is_not_cheap() {
    let priced = |amount: Option<f64>| Itinerary {
        fare: amount.map(|amount| Money { amount, currency: Some("EUR".into()) }),
        ..two_buses()
    };
    let ranked = |ranking: Ranking| {
        let mut options = vec![priced(None), priced(Some(3.0)), priced(Some(0.0))];
        ranking.apply(&mut options);
        options.into_iter().map(|option| option.fare.map(|fare| fare.amount)).collect::<Vec<_>>()
    };
    assert_eq!(
        ranked(Ranking { order: Some(Order::Fare), ..Ranking::default() }),
        [Some(0.0), Some(3.0), None]
    );
    assert_eq!(ranked(Ranking { max_fare: Some(2.0), ..Ranking::default() }), [Some(0.0)]);
}

#[test]
fn a_ride_cut_short_ends_at_its_next_stop_and_the_way_on_starts_there() {
    let course = after(&[(1_100.0, 384)]).cut_short();
    let ask = course.onward_ask(&Means::default(), second(390)).unwrap();
    assert_eq!((ask.from, ask.to, ask.when), (north(1_400.0), north(4_200.0), When::DepartAt(second(420))));

    let whole = course.continued(Itinerary::of(vec![walk(1_400.0, 4_200.0, 420, 2_500)], None).unwrap());
    let [kept, _] = &whole.legs[..] else { panic!("{whole:?}") };
    assert_eq!((&kept.to, kept.intermediate_stops.len()), (&stop(1_400.0), 1));
    assert!((kept.distance_m - 1_000.0).abs() < 2.0);
    assert!(kept.geometry.last().unwrap().distance_m(north(1_400.0)) < 2.0);

    // On foot, at the stop, and past the last call but one, there is nothing to cut.
    for north_m in [200.0, 400.0, 2_100.0] {
        let course = after(&[(north_m, 300)]);
        assert_eq!(course.cut_short(), course);
    }
}

#[test]
fn a_new_plan_cannot_use_the_car_that_was_parked_or_the_bike_left_at_home() {
    let drive = Leg { mode: LegMode::Car, ..walk(0.0, 3_000.0, 0, 300) };
    let itinerary = Itinerary::of(vec![drive, walk(3_000.0, 3_600.0, 300, 750)], None).unwrap();
    let means = Means { modes: vec![Mode::Bike, Mode::Car, Mode::Bus], park: true, ..Means::default() };
    let mut traveller = Traveller::default();
    traveller.apply(&traveller.start(itinerary, means, None, second(0)).unwrap()[0], second(0));
    let mut modes_at = |north_m, at_s| {
        go(&mut traveller, &[(north_m, at_s)]);
        traveller.active_journey().unwrap().means_at_hand().checked().unwrap().modes
    };
    assert_eq!(modes_at(0.0, 0), [Mode::Bike, Mode::Car, Mode::Bus]);
    assert_eq!(modes_at(1_000.0, 100), [Mode::Walk, Mode::Car, Mode::Bus]);
    assert_eq!(modes_at(3_200.0, 450), [Mode::Walk, Mode::Bus]);
}
