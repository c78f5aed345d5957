use chrono::TimeDelta;
use proptest::prelude::*;

use super::*;
use crate::{
    Point,
    calendar::tickets::tests::{at, commit, date, euros, money},
    journey::{Itinerary, Leg, LegMode, Money, Vehicle},
    tracking::Location,
};

const ZONE: Tz = Tz::Europe__Rome;
const OFFICE: Point = Point { lat: 45.0, lon: 9.0 };

/// Ten kilometres in twenty minutes.
fn trip(by: LegMode, cost: Option<Money>) -> Trip {
    let leg = Leg::between(by, OFFICE.into(), OFFICE.into(), at("03-02 08:00"), at("03-02 08:20"));
    Trip::of(&Itinerary::of(vec![Leg { distance_m: 10_000.0, ..leg }], None).unwrap(), Mode::Car, cost)
}

fn drive() -> Day {
    Day { trips: vec![trip(LegMode::Car, None)], ..Day::default() }
}

fn habits(days: impl IntoIterator<Item = (NaiveDate, Day)>) -> Habits {
    let mut habits = Habits::default();
    commit(&mut habits, Habits::default().switch(true), at("01-01 12:00"));
    for (date, day) in days {
        let events = habits.record(date, day, at("12-31 12:00"), ZONE).unwrap();
        commit(&mut habits, events, at("12-31 12:00"));
    }
    habits
}

#[test]
fn nothing_is_kept_before_switching_on_or_after_switching_off() {
    let now = at("03-03 01:00");
    assert_eq!(Habits::default().record(date("03-02"), drive(), now, ZONE), Ok(vec![]));
    assert_eq!(Habits::default().unrecorded(now, ZONE), []);
    let mut habits = habits([(date("03-02"), drive())]);
    assert_eq!(habits.switch(true), []);
    let events = habits.switch(false);
    commit(&mut habits, events, now);
    assert_eq!(habits, Habits::default());
}

#[test]
fn only_finished_days_are_recorded_and_only_once() {
    let (habits, now) = (habits([(date("01-02"), drive())]), at("01-04 00:00"));
    assert_eq!(habits.unrecorded(now, ZONE), [date("01-01"), date("01-03")]);
    assert_eq!(habits.record(date("01-02"), drive(), now, ZONE), Ok(vec![]));
    assert!(habits.record(date("01-04"), drive(), now, ZONE).is_err());
    let mut broken = drive();
    broken.trips[0].by_mode[0].distance_m = f64::NAN;
    assert!(habits.record(date("01-03"), broken, now, ZONE).is_err());
}

#[test]
fn days_older_than_26_weeks_are_forgotten() {
    let habits = habits(["01-05", "01-06", "07-06"].map(|day| (date(day), drive())));
    assert_eq!(Vec::from_iter(habits.days.into_keys()), [date("01-06"), date("07-06")]);
}

#[test]
fn a_week_is_added_up_beside_the_one_before() {
    let start = at("03-02 09:00");
    let late = |minutes| Some(start + TimeDelta::minutes(minutes));
    let trips = vec![
        trip(LegMode::Car, Some(euros(0.1))).due_at(start, late(2)),
        trip(LegMode::Car, Some(euros(0.2))).due_at(start, late(5)),
        trip(LegMode::Transit(Vehicle::Ferry), Some(money(4.0, "CHF"))).due_at(start, late(10)),
        trip(LegMode::Walk, Some(Money::FREE)).due_at(start, None),
    ];
    let monday = Day { trips, breaks_lost: 1, breaks_shortened: 2 };
    let others = ["03-01", "03-08", "03-09"].map(|day| (date(day), drive()));
    let habits = habits(others.into_iter().chain([(date("03-02"), monday)]));
    let WeeklyReport { week, before } = habits.report(date("03-02")).unwrap();
    assert_eq!((week.trips, week.travel_s, before.trips), (5, 6000, 1));
    assert_eq!((week.costs, week.unknown_costs), (vec![money(4.0, "CHF"), euros(0.3)], 1));
    let grams = week.by_mode.iter().map(|it| it.co2_g.map(f64::round));
    assert_eq!((Vec::from_iter(grams), week.co2_g.round()), (vec![Some(4977.0), None, Some(0.0)], 4977.0));
    assert_eq!(week.punctuality, Punctuality { on_time: 1, late: 2, unknown: 1, median_late_s: Some(450) });
    assert_eq!((week.breaks_lost, week.breaks_shortened), (1, 2));
    assert_eq!(habits.report(date("03-03")).unwrap_err().field, "week");
}

#[test]
fn the_notice_comes_once_on_monday_morning_after_a_week_with_travel() {
    let mut habits = habits([(date("03-04"), drive()), (date("03-11"), Day::default())]);
    for time in ["03-08 09:00", "03-09 07:59", "03-10 09:00", "03-16 09:00"] {
        assert_eq!(habits.due(at(time), ZONE), []);
    }
    let events = habits.due(at("03-09 08:00"), ZONE);
    assert_eq!(events, [HabitEvent::WeekReported { monday: date("03-02") }]);
    commit(&mut habits, events, at("03-09 08:00"));
    assert_eq!(habits.due(at("03-09 08:01"), ZONE), []);
}

#[test]
fn leaning_counts_only_recent_picks_of_the_users_own() {
    let went =
        |mode, picked| Trip { mode, ..trip(LegMode::Car, None) }.among(vec![Mode::Bike, Mode::Car], picked);
    let day = |trips| Day { trips, ..Day::default() };
    let mut recent = vec![went(Mode::Bike, true); 3];
    recent.extend([went(Mode::Car, true), went(Mode::Car, false), went(Mode::Car, false)]);
    let habits = habits([(date("01-02"), day(vec![went(Mode::Car, true)])), (date("03-02"), day(recent))]);
    assert_eq!([Mode::Bike, Mode::Car, Mode::Taxi].map(|mode| habits.leaning(mode)), [0.75, 0.25, 0.0]);
}

/// Fixes are minutes after the start and metres from the office.
fn minutes_late(fixes: &[(i64, f64)]) -> Option<i64> {
    let start = at("03-02 09:00");
    let fixes = fixes.iter().map(|(minutes, metres)| Location {
        point: OFFICE.offset(*metres, 0.0),
        at: start + TimeDelta::minutes(*minutes),
        accuracy_m: Some(10.0),
    });
    arrival(fixes, OFFICE, start).map(|arrived| (arrived - start).num_minutes())
}

#[test]
fn arrival_is_the_beginning_of_the_visit_that_matters() {
    assert_eq!(minutes_late(&[(-20, 900.0), (-10, 50.0), (-5, 20.0), (5, 20.0)]), Some(-10));
    assert_eq!(minutes_late(&[(-90, 0.0), (20, 0.0)]), Some(-90));
    assert_eq!(minutes_late(&[(-60, 0.0), (-50, 900.0), (4, 400.0), (7, 30.0)]), Some(7));
}

#[test]
fn silence_and_vague_fixes_leave_the_arrival_unknown() {
    for fixes in [
        &[][..],
        &[(15, 0.0)],
        &[(-30, 900.0), (15, 0.0)],
        &[(-90, 0.0), (5, 900.0)],
        &[(-200, 0.0), (5, 0.0)],
    ] {
        assert_eq!(minutes_late(fixes), None);
    }
    let vague = Location { point: OFFICE, at: at("03-02 08:55"), accuracy_m: Some(2000.0) };
    assert_eq!(arrival([vague], OFFICE, at("03-02 09:00")), None);
}

proptest! {
    #[test]
    fn an_arrival_is_a_fix_at_the_place_whatever_the_order(mut fixes in prop::collection::vec((-150..150i64, 0.0..400.0), 0..30)) {
        let found = minutes_late(&fixes);
        prop_assert!(found.is_none_or(|minute| fixes.iter().any(|fix| fix.0 == minute && fix.1 < 161.0)));
        fixes.reverse();
        prop_assert_eq!(minutes_late(&fixes), found);
    }
}
