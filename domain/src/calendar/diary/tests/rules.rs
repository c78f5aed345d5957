use proptest::{prelude::*, sample::select};

use super::*;

fn starts_in_utc(diary: &Diary) -> Vec<String> {
    diary.year().iter().map(|one| one.start.format("%m-%d %H:%M").to_string()).collect()
}

#[test]
fn a_skipped_time_keeps_the_earlier_offset_and_a_repeated_one_is_the_first() {
    let spring = diary_with(draft("Feed", "2026-03-28 02:30", "FREQ=DAILY;COUNT=3"));
    assert_eq!(starts_in_utc(&spring), ["03-28 01:30", "03-29 01:30", "03-30 00:30"]);
    let autumn = diary_with(draft("Feed", "2026-10-24 02:30", "FREQ=DAILY;COUNT=3"));
    assert_eq!(starts_in_utc(&autumn), ["10-24 00:30", "10-25 00:30", "10-26 01:30"]);
    for one in spring.year() {
        assert_eq!(spring.occurrence(one.id, ZONE), Some(one));
    }
    let hourly = diary_with(draft("Feed", "2026-03-29 01:30", "FREQ=HOURLY;COUNT=4"));
    assert_eq!(starts_in_utc(&hourly), ["03-29 00:30", "03-29 01:30", "03-29 02:30"]);
}

#[test]
fn an_appointment_in_the_repeated_hour_keeps_its_moment() {
    let start: Time = "2026-10-25T01:30:00Z".parse().unwrap();
    let end = start + TimeDelta::minutes(20);
    assert_eq!(Span::timed(start, end, ZONE).unwrap().times(ZONE), (start, end));
}

#[test]
fn whole_days_and_floating_times_follow_their_owner_and_keep_their_ids() {
    let day = local("2026-03-29 00:00").date();
    let span = Span::all_day(day, day.succ_opt().unwrap()).unwrap();
    let mut diary = diary_with(Draft { span, ..draft("Fair", "2026-03-29 00:00", "FREQ=YEARLY") });
    let span = Span::new(local("2026-03-29 07:00"), TimeDelta::zero(), Clock::Floating).unwrap();
    diary.run(|diary| diary.create(id(2), Draft { span, ..draft("Pill", "2026-03-29 07:00", "") }));
    let [fair, pill] = &diary.year()[..] else { panic!() };
    assert_eq!((fair.all_day, (fair.end - fair.start).num_hours()), (true, 23));
    let in_tokyo = |one: &Occurrence| diary.occurrence(one.id, Tz::Asia__Tokyo).unwrap().start.to_string();
    assert_eq!([in_tokyo(fair), in_tokyo(pill)], ["2026-03-28 15:00:00 UTC", "2026-03-28 22:00:00 UTC"]);
    assert_eq!(diary.occurrences(pill.start, pill.start + TimeDelta::seconds(1), ZONE).items.len(), 2);
    assert_eq!(diary.occurrences(fair.start, pill.start, ZONE).items.len(), 1);
}

#[test]
fn a_range_costs_the_same_however_old_or_barren_the_rule() {
    for (rule, count) in
        [("FREQ=DAILY", 7), ("FREQ=DAILY;BYMONTH=2;BYMONTHDAY=30", 0), ("FREQ=DAILY;COUNT=99999999999", 7)]
    {
        let diary = diary_with(draft("Old", "1900-01-01 09:00", rule));
        let (series, budget) = (&diary.appointment(id(1)).unwrap().series, Budget::new(20));
        let found = series.slots(local("2026-03-01 00:00"), local("2026-03-08 00:00"), &budget).count();
        assert_eq!((found, budget.is_spent()), (count, false), "{rule}");
    }
}

#[test]
fn too_many_occurrences_give_the_earliest_and_say_so() {
    let mut diary = Diary::default();
    for number in 0..2 {
        diary.run(|diary| {
            diary.create(id(number), draft("Tick", "2026-01-01 00:00", "FREQ=MINUTELY;INTERVAL=15"))
        });
    }
    let from = time("2026-01-01 00:00");
    let found = diary.occurrences(from, time("2027-01-01 00:00"), ZONE);
    assert_eq!((found.items.len(), found.truncated), (MAX_OCCURRENCES, true));
    assert_eq!(found.items.last().unwrap().start, from + TimeDelta::minutes(15 * 9999));
    assert!(Diary::default().occurrences(from, Time::MAX_UTC, ZONE).truncated);
    assert!(diary.occurrences(Time::MIN_UTC, Time::MAX_UTC, ZONE).truncated);
    assert_eq!(diary.delete(id(1), 1, Scope::One(Time::MAX_UTC)), Err(Refusal::NotFound("occurrence")));
}

#[test]
fn bad_rules_name_their_fault() {
    for (rule, problem) in [
        ("FREQ=SECONDLY", "96 times a day"),
        ("BYDAY=MO", "needs a FREQ"),
        ("FREQ=DAILY;INTERVAL=0", "INTERVAL"),
        ("FREQ=WEEKLY;BYDAY=Mö", "BYDAY"),
        ("FREQ=MONTHLY;BYMONTHDAY=0", "BYMONTHDAY"),
        ("FREQ=YEARLY;RSCALE=HEBREW", "RSCALE"),
        ("FREQ=DAILY;COUNT=2;UNTIL=20270101", "not both"),
        ("FREQ=HOURLY;COUNT=999999999", "COUNT too large"),
    ] {
        let refusal = Diary::default().create(id(1), draft("Bad", "2026-01-01 09:00", rule)).unwrap_err();
        assert!(refusal.to_string().contains(problem), "{rule}: {refusal}");
    }
}

#[test]
fn week_numbers_and_a_start_off_the_rule() {
    let diary = diary_with(draft("W", "2025-06-01 09:00", "FREQ=YEARLY;BYWEEKNO=1,20,-1;BYDAY=TH"));
    assert_eq!(diary.listed(), ["01-01 09:00 W", "05-14 09:00 W", "12-31 09:00 W"]);
    let diary = diary_with(draft("W", "2026-03-03 09:00", "rrule:freq=weekly;byday=mo;count=2"));
    assert_eq!(diary.listed(), ["03-03 09:00 W", "03-09 09:00 W"]);
}

fn rules() -> impl Strategy<Value = String> {
    let part = |parts: &'static [&'static str]| select(parts);
    let days = prop_oneof![
        (part(&["DAILY", "WEEKLY", "HOURLY"]), part(&["", ";BYDAY=MO,SU", ";BYDAY=TU,TH,SA;WKST=SU"])),
        (
            part(&["MONTHLY", "YEARLY"]),
            part(&[
                "",
                ";BYDAY=2TU,-1FR",
                ";BYMONTHDAY=-1,15,31",
                ";BYDAY=FR;BYMONTHDAY=13,14,15",
                ";BYDAY=MO,TU,WE,TH,FR;BYSETPOS=-1,2"
            ]),
        ),
        (
            Just("YEARLY"),
            part(&[";BYYEARDAY=60,-300", ";BYWEEKNO=9,27;BYDAY=WE,SU", ";BYWEEKNO=10;BYDAY=SU;WKST=SU"])
        ),
    ];
    (days, 1..6, part(&["", ";BYMONTH=2,3,7"]), part(&["", ";BYHOUR=8,17", ";BYMINUTE=0,45"])).prop_map(
        |((frequency, days), interval, months, times)| {
            // Other steps never reach the hours named, which the crate cannot take.
            let interval = if frequency == "HOURLY" && interval > 1 { 5 } else { interval };
            format!("FREQ={frequency};INTERVAL={interval}{days}{months}{times}")
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(400))]

    #[test]
    fn rules_agree_with_the_rrule_crate(text in rules(), hours in 0..20_000i64, skipped in 0..15usize) {
        let start = local("2023-01-01 00:20") + TimeDelta::hours(hours);
        let set: rrule::RRuleSet = format!("DTSTART:{}Z\nRRULE:{text};UNTIL=20600101T000000Z", start.format("%Y%m%dT%H%M%S")).parse().unwrap();
        let expected: Vec<_> = set.into_iter().skip(skipped).take(15).map(|time| time.naive_utc()).collect();
        let rule = Rule::parse(&text, Clock::Floating, ZONE).unwrap();
        prop_assert_eq!(&Rule::parse(&rule.to_string(), Clock::Floating, ZONE).unwrap(), &rule);
        let from = expected.first().copied().filter(|_| skipped > 0).unwrap_or(start);
        let budget = Budget::default();
        let actual: Vec<_> = rule.between(start, from, local("2060-01-01 00:00"), &budget).take(15).collect();
        if expected.is_empty() {
            prop_assert!(actual.len() <= skipped);
        } else {
            prop_assert_eq!(actual, expected);
        }
    }
}
