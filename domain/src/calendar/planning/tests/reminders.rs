use super::*;

/// Takes the 08:30 bus to be somewhere at 09:00.
fn commuter() -> Person {
    let mut person = Person::new();
    person.keep(&[lunch()]);
    person.add("9:00", "10:00", 5.0);
    person.record();
    person
}

impl Person {
    fn remind(&mut self, time: Time) -> Vec<Reminder> {
        self.now = time;
        let (events, reminders): (Vec<_>, Vec<_>) =
            self.planning.due(time, self.zone, self.here).into_iter().unzip();
        assert!(reminders.is_empty() || self.planning.next_due(time, self.zone) == Some(time));
        self.apply(&events);
        reminders
    }

    fn alert(&mut self) -> Option<(Cause, Mode, String)> {
        match self.record().reminder? {
            Reminder::PlanBroken { cause, now: Some(now), .. } => Some((cause, now.mode, hhmm(now.leave_by))),
            other => panic!("{other:?}"),
        }
    }
}

#[test]
fn each_reminder_comes_once_at_its_time() {
    let mut person = commuter();
    assert_eq!(person.planning.next_due(at("0:00"), Tz::UTC), Some(at("7:00")));
    let mut heard = Vec::new();
    for minute in 0..48 * 60 {
        let time = at("0:00") + TimeDelta::minutes(minute);
        heard.extend(person.remind(time).into_iter().map(|reminder| match reminder {
            Reminder::Morning { appointments, trips, .. } => {
                format!("{} {} {}", hhmm(time), appointments[0].1, trips.len())
            }
            Reminder::TimeToLeave { departure, .. } => format!("{} line {}", hhmm(time), departure.lines[0]),
            Reminder::BreakStarting { planned, .. } => format!("{} {}", hhmm(time), planned.name),
            other => panic!("{other:?}"),
        }));
    }
    assert_eq!(heard, ["07:00 No. 1 2", "08:20 line 7", "12:00 Lunch", "12:00 Lunch"]);
}

#[test]
fn nothing_stale_is_sent_after_an_outage() {
    let mut person = commuter();
    person.here = person.home;
    assert_eq!(person.remind(at("12:30")), []);
    assert_eq!(person.planning.next_due(person.now, Tz::UTC), Some(at("24:00")));
}

#[test]
fn the_morning_plan_comes_before_an_early_start() {
    let mut person = Person::new();
    person.add("6:00", "7:00", 5.0);
    person.record();
    assert_eq!(person.planning.next_due(person.now, Tz::UTC), Some(at("5:00")));
}

#[test]
fn someone_who_has_not_left_hears_what_is_still_open_whether_or_not_the_day_was_replanned() {
    for is_replanned in [false, true] {
        for (time, late_s) in [("8:33", 0), ("8:53", 180)] {
            let mut person = commuter();
            (person.now, person.here) = (at(time), person.home);
            if is_replanned {
                assert_eq!(person.record().reminder, None);
            }
            let reminders = person.remind(at(time));
            let [Reminder::Missed { options, .. }] = &reminders[..] else { panic!("{reminders:?}") };
            assert_eq!(options.iter().map(|it| (it.mode, it.late_s)).collect::<Vec<_>>(), [(Taxi, late_s)]);
            assert_eq!(person.remind(at("8:58")), []);
        }
    }
    let mut person = commuter();
    person.here = Some(km(1.0));
    assert_eq!(person.remind(at("8:33")), []);
}

#[test]
fn a_growing_delay_is_told_once_and_again_when_it_changes_the_bus() {
    let mut person = commuter();
    person.occurrences[0].details.ends_day = true;
    person.occurrences[0].start = at("9:05");
    person.record();
    person.now = at("8:00");
    let mut heard = Vec::new();
    for minutes in 1..=12 {
        person.town.delay_s = minutes * 60;
        heard.extend(person.alert());
    }
    assert_eq!(heard, [(Cause::Delay, Transit, "08:36".into()), (Cause::Delay, Transit, "08:26".into())]);
}

#[test]
fn a_strike_or_rain_brings_a_new_plan_and_an_own_edit_brings_no_alert() {
    let mut person = commuter();
    person.town.is_on_strike = true;
    assert_eq!(person.alert(), Some((Cause::Strike, Taxi, "08:45".into())));
    assert_eq!(person.record(), Recorded::default());

    person.town.is_on_strike = false;
    person.prefer(|it| (it.modes, it.vehicles) = (vec![Bike, Transit], vec![Bike]));
    assert_eq!(person.alert(), None);
    person.town.rain = Some(at("10:00")..at("11:00"));
    assert_eq!(person.alert(), Some((Cause::Weather, Transit, "08:30".into())));
}
