use super::{town::euros, *};
use crate::calendar::Purpose;

fn going(east_km: f64, modes: &[Mode]) -> Person {
    let mut person = Person::using(modes);
    person.add("9:00", "10:00", east_km);
    person
}

#[test]
fn by_default_a_taxi_is_the_last_resort() {
    let mut person = going(5.0, &[Walk, Transit, Taxi]);
    assert_eq!(person.modes(), [Transit, Transit]);
    person.town.has_no_buses = true;
    assert_eq!(person.modes(), [Taxi, Taxi]);
    person.occurrences[0].details.venue = Some(venue(2.0));
    assert_eq!(person.modes(), [Walk, Walk]);
}

#[test]
fn each_goal_has_its_winner_and_an_unknown_cost_is_not_free() {
    let mut person = going(10.0, &[Car, Transit]);
    for (goal, mode, reason) in [
        (Goal::Fastest, Car, Reason::Fastest),
        (Goal::LowestCo2, Transit, Reason::LowestCo2),
        (Goal::Cheapest, Transit, Reason::Cheapest),
    ] {
        person.prefer(|it| it.goal = goal);
        assert_eq!(person.modes(), [mode, mode]);
        assert!(person.reasons(0, mode).contains(&reason));
    }
    assert!(person.reasons(0, Car).contains(&Reason::UnknownCost));
    person.prefer(|it| it.car_cost_per_km = Some(euros(0.1)));
    assert_eq!(person.plan().taken().next().unwrap().option.cost, Some(euros(1.0)));
}

#[test]
fn passengers_share_the_co2_of_a_car() {
    let mut person = going(10.0, &[Car]);
    person.occurrences[0].details.passengers = 1;
    assert_eq!(person.plan().taken().next().unwrap().option.co2_g.unwrap().round(), 830.0);
}

#[test]
fn circumstances_turn_the_choice_and_say_so() {
    type Change = fn(&mut Person);
    let cases: [(Mode, Mode, Change, Reason); 6] = [
        (Bike, Transit, |it| it.town.rain = Some(at("10:00")..at("11:00")), Reason::Rain),
        (Motorbike, Transit, |it| it.town.rain = Some(at("8:00")..at("9:00")), Reason::Rain),
        (Transit, Taxi, |it| it.town.is_on_strike = true, Reason::Strike),
        (Bike, Transit, |it| it.occurrences[0].details.purpose = Purpose::Work, Reason::Work),
        (Motorbike, Car, |it| it.occurrences[0].details.baggage = true, Reason::Baggage),
        (Motorbike, Car, |it| it.occurrences[0].details.passengers = 2, Reason::Passengers),
    ];
    for (usual, instead, change, reason) in cases {
        let mut person = going(5.0, &[usual, instead]);
        assert_eq!(person.modes(), [usual, usual]);
        change(&mut person);
        assert_eq!(person.modes(), [instead, instead], "{reason:?}");
        assert!((0..2).any(|trip| person.reasons(trip, usual).contains(&reason)));
    }
}

#[test]
fn rank_settles_a_tie_and_habit_overturns_it() {
    let mut person = going(5.0, &[Motorbike, Car]);
    assert_eq!(person.modes()[0], Motorbike);
    person.town.habit = Some(Car);
    assert_eq!(person.modes()[0], Car);
    assert!(person.reasons(0, Car).contains(&Reason::Habit));
}

#[test]
fn modes_need_their_vehicle_or_membership() {
    let mut person = going(2.0, &[Car, SharedBike, Walk]);
    person.prefer(|it| (it.vehicles, it.wheelchair) = (vec![], true));
    assert_eq!(person.modes()[0], Walk);
    person.prefer(|it| it.memberships = vec!["velo".into()]);
    assert_eq!(person.modes()[0], SharedBike);
    assert!(person.town.asks.borrow().iter().all(|ask| ask.means.wheelchair));
}

#[test]
fn distances_and_hours_over_midnight_rule_modes_out() {
    let mut person = going(5.0, &[Transit, Taxi]);
    let night = |to| vec![Hours { from: clock("22:00"), to: clock(to) }];
    for (mode, min_m, max_m, forbidden, modes) in [
        (Transit, Some(6_000), None, vec![], [Taxi, Taxi]),
        (Bus, None, Some(4_000), vec![], [Taxi, Taxi]),
        (Train, None, Some(4_000), vec![], [Transit, Transit]),
        (Transit, None, None, night("09:30"), [Taxi, Transit]),
    ] {
        person.prefer(|it| it.limits = vec![ModeLimit { mode, min_m, max_m, forbidden }]);
        assert_eq!(person.modes(), modes);
    }
    let mut person = going(2.0, &[Walk, Taxi]);
    person.prefer(|it| {
        it.limits = vec![ModeLimit {
            mode: Walk,
            min_m: None,
            max_m: None,
            forbidden: vec![Hours { from: clock("05:00"), to: clock("09:30") }],
        }]
    });
    assert_eq!(person.modes(), [Taxi, Walk]);
}

#[test]
fn a_tag_narrows_the_modes_and_warns_when_it_cannot_be_early() {
    let mut person = going(5.0, &[Transit, Taxi]);
    person.occurrences[0].details.tag = Some("FLIGHT".into());
    person.decide(|it| {
        it.set_tags(vec![Tag { name: "Flight".into(), modes: vec![Taxi], early_min: Some(60) }])
    });
    assert_eq!(person.trips(), ["07:50 0>5 08:00", "10:00 5>0 10:20"]);
    person.add("7:00", "8:10", 0.0);
    let occurrence = person.occurrences[0].id;
    assert_eq!(person.plan().warnings[0].problem, Problem::NotEarly { occurrence, short_s: 1200 });
}

#[test]
fn a_choice_yields_when_it_is_late_and_a_pin_holds_with_a_warning() {
    for (pinned, mode, codes) in [(false, Taxi, vec![]), (true, Walk, vec!["unreachable", "pin_broken"])] {
        let mut person = going(2.0, &[Walk, Transit, Taxi]);
        person.choose(0, Walk, pinned);
        assert!(person.plan().taken().next().is_some_and(|it| it.picked_by_user && it.option.mode == Walk));
        person.add("8:00", "8:50", 0.0);
        assert_eq!((person.modes()[0], person.codes()), (mode, codes));
    }
}

#[test]
fn a_pinned_bus_that_stops_running_holds_until_it_is_cleared() {
    let mut person = going(5.0, &[Transit, Taxi]);
    person.choose(0, Transit, true);
    person.town.has_no_buses = true;
    let trip = person.plan().trips[0].clone();
    assert_eq!((person.modes(), trip.pin_problem), (vec![Transit, Taxi], Some(PinProblem::Unavailable)));
    person.decide(|planning| planning.clear_choice(DATE, trip.id));
    assert_eq!((person.modes(), person.codes()), (vec![Taxi, Taxi], vec![]));
}

#[test]
fn a_shower_changes_the_mode_and_not_the_time() {
    let mut person = going(5.0, &[Bike, Transit]);
    person.add("7:00", "8:00", 0.0);
    person.town.rain = Some(at("8:30")..at("9:30"));
    assert_eq!(person.trips()[0], "08:30 0>5 08:50");
    assert!(person.reasons(0, Bike).contains(&Reason::Rain));
}
