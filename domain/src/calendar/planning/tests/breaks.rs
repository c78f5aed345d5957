use chrono::Weekday;

use super::*;

#[test]
fn lunch_moves_then_shortens_then_is_lost_on_that_day_only() {
    let mut person = Person { home: None, ..Person::new() };
    person.keep(&[lunch()]);
    assert_eq!(person.breaks(), ["12:00-13:00"]);
    person.add("12:00", "13:00", None);
    assert_eq!((person.breaks(), person.codes()), (vec!["13:00-14:00".to_owned()], vec![]));
    person.add("13:30", "15:00", None);
    assert_eq!((person.breaks(), person.codes()), (vec!["13:00-13:30".to_owned()], vec!["break_shortened"]));
    assert_eq!(outline(&person.day(), &person.planning), person.plan());
    assert_eq!(person.plan().breaks_shortened().collect::<Vec<_>>(), ["Lunch"]);

    let shortened = person.plan().warnings;
    person.add("13:00", "13:01", None);
    let lost = person.plan();
    assert_eq!((lost.breaks.len(), lost.breaks_lost().collect::<Vec<_>>()), (0, vec!["Lunch"]));
    assert!(lost.warnings[0].is_new(&shortened));
    assert!(!shortened[0].is_new(&lost.warnings) && !shortened[0].is_new(&shortened));

    person.date = DATE.succ_opt().unwrap();
    assert_eq!((person.breaks(), person.codes()), (vec!["12:00-13:00".to_owned()], vec![]));
    assert_eq!(person.town.asks.borrow().len(), 0);
}

#[test]
fn a_trip_leaves_early_to_save_lunch() {
    for (mode, trip) in [(Taxi, "12:50 0>5 13:00"), (Transit, "12:30 0>5 12:50")] {
        let mut person = Person::using(&[mode]);
        person.keep(&[rule("Lunch", "13:00", "14:00", 60, 30)]);
        person.add("14:00", "15:00", 5.0);
        assert_eq!(person.trips()[0], trip);
        assert_eq!((person.breaks(), person.codes()), (vec!["13:00-14:00".to_owned()], vec![]));
        assert!(person.reasons(0, mode).contains(&Reason::SavesBreak));
    }
}

#[test]
fn the_way_home_waits_for_a_fixed_break() {
    let mut person = Person::using(&[Transit]);
    person.keep(&[rule("Tea", "16:00", "16:30", 30, 30)]);
    person.add("15:00", "16:00", 5.0);
    assert_eq!(person.trips()[1], "16:30 5>0 16:50");
    assert_eq!(person.breaks(), ["16:00-16:30"]);
}

#[test]
fn a_taxi_is_taken_to_keep_a_break_but_not_to_lengthen_it() {
    for (start, mode) in [("13:45", Taxi), ("14:00", Transit)] {
        let mut person = Person { home: None, ..Person::new() };
        person.keep(&[lunch()]);
        person.add("11:00", "13:00", 0.0);
        person.add(start, "15:00", 5.0);
        assert_eq!((person.modes(), person.codes()), (vec![mode], vec!["break_shortened"]));
    }
}

#[test]
fn breaks_keep_to_their_weekdays_and_to_local_time_across_a_clock_change() {
    let mut person = Person { zone: Tz::Europe__Rome, ..Person::new() };
    let sunday = |rule| BreakRule { weekdays: vec![Weekday::Sun], ..rule };
    person.keep(&[sunday(rule("Nap", "01:30", "03:30", 120, 120)), sunday(lunch())]);
    assert_eq!(person.breaks(), [""; 0]);
    person.date = "2027-03-28".parse().unwrap();
    assert_eq!(person.breaks(), ["00:30-01:30", "10:00-11:00"]);
    assert_eq!(person.codes(), [""; 0]);
}

#[test]
fn bad_breaks_name_their_field() {
    let refused = |rules: &[BreakRule]| invalid_field(Planning::default().set_breaks(rules.to_vec()));
    for name in ["LUNCH break", "Pausa pranzo", "午餐"] {
        assert_eq!(refused(&[rule(name, "12:00", "14:00", 60, 29)]), "breaks[0].minimum_min");
    }
    assert_eq!(refused(&[rule("Tea", "16:00", "15:00", 10, 5)]), "breaks[0].to");
    assert_eq!(refused(&[rule("Tea", "16:00", "16:05", 10, 5)]), "breaks[0].preferred_min");
    assert_eq!(refused(&[rule("Tea", "16:00", "17:00", 10, 15)]), "breaks[0].minimum_min");
    assert_eq!(refused(&[lunch(), rule("Tea", "13:59", "00:00", 10, 5)]), "breaks[1].from");
    assert_eq!(refused(&[lunch(), rule("lunch", "15:00", "16:00", 30, 30)]), "breaks[1].name");
    let on = |day| BreakRule { weekdays: vec![day], ..lunch() };
    assert_eq!(Planning::default().set_breaks(vec![on(Weekday::Mon), on(Weekday::Tue)]).unwrap().len(), 1);
}
