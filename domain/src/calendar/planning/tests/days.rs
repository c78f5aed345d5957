use super::*;
use crate::calendar::{EntryKind, LongHaul};

#[test]
fn trips_run_from_home_through_each_place_and_back() {
    let mut person = Person::using(&[Taxi]);
    person.add("9:00", "10:00", 5.0);
    person.add("10:00", "11:00", 5.0);
    person.add("12:00", "13:00", 8.0);
    person.add("0:00", "24:00", 30.0).all_day = true;
    assert_eq!(person.trips(), ["08:45 0>5 08:55", "11:49 5>8 11:55", "13:00 8>0 13:16"]);
    assert_eq!(person.codes(), [""; 0]);
    person.occurrences[2].details.ends_day = true;
    assert_eq!(person.trips().len(), 2);
}

#[test]
fn without_a_home_or_a_city_two_far_places_are_unreachable_by_so_much() {
    let mut person = Person { home: None, ..Person::new() };
    person.town.has_no_buses = true;
    let after = Some(person.add("9:00", "10:00", 0.0).id);
    assert_eq!(person.plan().trips, []);
    let occurrence = person.add("10:05", "11:00", 20.0).id;
    let before = person.plan().warnings;
    let problem = Problem::Unreachable { occurrence, after, late_s: Some(35 * 60) };
    assert_eq!(before, [Warning { date: DATE, problem }]);
    for (start, is_worse) in [("10:10", false), ("10:00", true)] {
        person.occurrences[1].start = at(start);
        assert_eq!(person.plan().warnings[0].is_new(&before), is_worse);
    }
    person.prefer(|it| it.modes = vec![Walk]);
    assert_eq!(person.plan().warnings[0].problem, Problem::Unreachable { occurrence, after, late_s: None });
}

#[test]
fn travel_keeps_clear_of_appointments_without_a_place() {
    for (mode, trips) in
        [(Taxi, ["08:50 0>5 09:00", "11:30 5>0 11:40"]), (Transit, ["08:30 0>5 08:50", "11:30 5>0 11:50"])]
    {
        let mut person = Person::using(&[mode]);
        person.add("9:00", "10:00", None);
        person.add("10:00", "11:00", 5.0);
        person.add("11:05", "11:30", None);
        assert_eq!(person.trips(), trips);
    }
}

#[test]
fn travel_follows_the_primary_of_two_that_overlap() {
    let mut person = Person::using(&[Taxi]);
    let first = person.add("9:00", "10:00", 5.0).id;
    let second = person.add("9:30", "11:00", 8.0).clone();
    let before = person.plan();
    assert_eq!(
        before.warnings[0].problem,
        Problem::Overlap { primary: first, other: second.id, overlap_s: 1800 }
    );
    assert_eq!(person.trips(), ["08:45 0>5 08:55", "10:00 5>0 10:10"]);
    person.decide(|planning| planning.pick_primary(&second));
    assert_eq!(person.trips(), ["09:09 0>8 09:25", "11:00 8>0 11:16"]);
    assert!(!person.plan().warnings[0].is_new(&before.warnings));
}

#[test]
fn a_train_away_leaves_from_its_station_and_lodging_stands_in_for_home() {
    let mut person = Person::using(&[Taxi]);
    person.add("9:00", "12:00", 2.0).details.kind =
        EntryKind::Travel { by: LongHaul::Train, to: venue(300.0) };
    assert_eq!(person.trips(), ["08:51 0>2 08:55"]);
    person.add("14:00", "34:00", 303.0).details.kind = EntryKind::Lodging;
    person.add("35:00", "36:00", 305.0).details.ends_day = true;
    assert_eq!(person.trips(), ["08:51 0>2 08:55", "12:00 300>303 12:06"]);
    person.date = DATE.succ_opt().unwrap();
    assert_eq!(person.trips(), ["10:51 303>305 10:55"]);
}

#[test]
fn a_car_driven_to_a_night_shift_comes_home_the_next_day() {
    let mut person = Person::using(&[Car, Transit]);
    person.add("22:00", "30:00", 10.0);
    assert_eq!((person.modes(), person.codes()), (vec![Car], vec![]));
    person.record();
    person.date = DATE.succ_opt().unwrap();
    assert_eq!((person.trips(), person.modes()), (vec!["06:00 10>0 06:20".to_owned()], vec![Car]));
}

#[test]
fn a_car_is_where_it_was_left_and_gets_home() {
    let mut person = Person::using(&[Transit, Car]);
    person.add("9:00", "10:00", 10.0);
    person.add("12:00", "13:00", 14.0);
    assert_eq!(person.modes(), [Car, Car, Car]);
    person.choose(1, Transit, false);
    assert_eq!(person.modes(), [Transit, Transit, Transit]);
    assert!(person.reasons(1, Car).contains(&Reason::VehicleElsewhere));
    person.add("15:00", "16:00", 10.0);
    assert_eq!(person.modes(), [Car, Transit, Transit, Car]);
    assert!(person.reasons(3, Car).contains(&Reason::BringsVehicle));

    person.occurrences[2].details.ends_day = true;
    assert_eq!(person.modes(), [Transit, Transit, Transit]);
    person.choose(0, Car, true);
    assert_eq!(person.codes(), ["vehicle_stranded"]);
}

#[test]
fn past_trips_and_their_vehicles_stay_even_when_their_appointment_goes() {
    let mut person = Person::using(&[Car, Transit]);
    person.add("9:00", "10:00", 10.0);
    person.record();
    let outward = person.plan().trips[0].clone();
    person.now = at("9:30");
    person.prefer(|it| it.goal = Goal::LowestCo2);
    assert_eq!((&person.plan().trips[0], person.modes()), (&outward, vec![Car, Car]));
    person.add("11:00", "12:00", 12.0);
    person.occurrences.remove(0);
    assert_eq!(person.trips(), ["08:35 0>10 08:55", "10:51 10>12 10:55", "12:00 12>0 12:24"]);
}

#[test]
fn the_next_trip_starts_from_the_real_position_unless_it_is_under_way() {
    let mut person = Person::using(&[Taxi]);
    person.add("9:00", "10:00", 5.0);
    (person.now, person.here) = (at("7:00"), Some(km(15.0)));
    assert_eq!(person.trips()[0], "08:35 15>5 08:55");
    person.record();
    person.here = Some(km(15.03));
    assert_eq!(person.record(), Recorded::default());
    for now in ["8:25", "8:45", "8:57"] {
        (person.now, person.here) = (at(now), Some(km(10.0)));
        assert_eq!(person.trips(), ["08:35 15>5 08:55", "10:00 5>0 10:10"]);
    }
}

#[test]
fn eight_appointments_take_few_searches_and_none_twice() {
    let mut person = Person::new();
    person.keep(&[lunch()]);
    for hour in 0..8 {
        person.add(&format!("{}:00", 9 + hour), &format!("{}:30", 9 + hour), f64::from(2 + hour % 3));
    }
    assert_eq!(person.plan().trips.len(), 9);
    let asks = person.town.asks.borrow();
    assert!(asks.iter().enumerate().all(|(index, ask)| !asks[..index].contains(ask)));
    assert!(asks.iter().filter(|ask| ask.means.modes == [Transit]).count() <= 13);
    assert!(asks.len() <= 31);
}

#[test]
fn absurd_days_are_bounded() {
    let mut person = Person::new();
    for _ in 0..500 {
        person.add("9:00", "10:00", 5.0);
    }
    (person.occurrences[0].start, person.occurrences[0].end) = (Time::MIN_UTC, Time::MAX_UTC);
    assert_eq!((person.codes()[0], person.codes().len()), ("too_many_appointments", 201));
    for date in [NaiveDate::MIN, NaiveDate::MAX] {
        person.date = date;
        assert_eq!(person.plan().trips, []);
    }
}
