use std::collections::BTreeMap;

use chrono::{NaiveDate, NaiveDateTime, Weekday};
use chrono_tz::America::Chicago;
use uuid::Uuid;

use super::*;
use crate::{Decision, Ledger, Refusal, ServicePlanId, Time, bus::Tally};

const ID: ServicePlanId = ServicePlanId(Uuid::from_u128(1));
const COPY: ServicePlanId = ServicePlanId(Uuid::from_u128(2));
const SIX: u32 = 6 * 3_600;

/// In 2026, whose 2 March is a Monday. The clocks go forward on the 8th.
fn at(text: &str) -> Time {
    let local = NaiveDateTime::parse_from_str(&format!("2026-{text}"), "%Y-%m-%d %H:%M").unwrap();
    local.and_local_timezone(Chicago).unwrap().to_utc()
}

fn day(text: &str) -> NaiveDate {
    format!("2026-{text}").parse().unwrap()
}

/// Counts are a route, a time, requests and riders left behind. Buses hold 50 and go round in 30 minutes.
fn plan(kind: DayKind, settings: Settings, calendar: &Calendar, counts: &[(&str, &str, u32, u32)]) -> Plan {
    let mut history = History { zone: Chicago, tallies: BTreeMap::new() };
    for &(route, time, requests, left_behind) in counts {
        let tally = Tally { requests, boarded: requests, left_behind };
        history.tallies.entry(route.into()).or_default().push((at(time), tally));
    }
    let routes =
        ["red", "blue"].map(|id| RouteFacts { route_id: id.into(), capacity: 50, round_trip_s: 1_800 });
    Plan::from_demand(ID, kind, settings, &routes, &history, calendar, at("03-24 12:00")).unwrap()
}

fn class_plan(settings: Settings, counts: &[(&str, &str, u32, u32)]) -> Plan {
    plan(DayKind::Class, settings, &Calendar::default(), counts)
}

fn mornings(plan: &Plan) -> Vec<(u32, Option<u32>, f64)> {
    let services = plan.routes.iter().map(|route| route.periods[0].service);
    services.map(|it| (it.buses, it.headway_s, it.unmet_per_hour)).collect()
}

#[test]
fn mondays_are_averaged_across_a_clock_change_and_a_silent_week() {
    let counts = [
        ("red", "03-02 06:00", 400, 0),
        ("red", "03-02 08:55", 200, 60),
        ("red", "03-02 09:00", 30, 0),
        ("red", "03-09 06:00", 780, 0),
        ("red", "03-10 07:00", 90, 0),
        ("red", "03-24 07:00", 9_999, 0),
    ];
    let plan = class_plan(Settings::for_fleet(10), &counts);
    let period = &plan.routes[0].periods[0];
    // (600 + 780 + 60) / 2 days / 3 hours is 240 an hour: 120 a round, and 40 to a bus.
    let monday = Average {
        weekday: Some(Weekday::Mon),
        days: 2,
        requests: 690.0,
        boarded: 690.0,
        left_behind: 30.0,
        busiest_five_minutes: 590.0,
        riders_per_hour: 240.0,
    };
    assert_eq!(period.averages[0], monday);
    assert_eq!((period.averages[1].days, period.averages[1].requests), (2, 45.0));
    assert_eq!(mornings(&plan), [(3, Some(600), 0.0), (1, Some(1_800), 0.0)]);
    assert_eq!(plan.routes[0].periods[1].riders_per_hour, 5.0);
    assert_eq!(plan.routes[1].periods[0].averages, []);

    let half_ask = class_plan(Settings { asking_share: 0.5, ..Settings::for_fleet(10) }, &counts);
    assert_eq!(mornings(&half_ask)[0], (6, Some(300), 0.0));
}

#[test]
fn holidays_events_and_weekends_are_kept_apart_and_night_belongs_to_the_day_before() {
    let special = |kind| SpecialDay { kind, name: "Day".into() };
    let days = [(day("03-09"), special(DayKind::Holiday)), (day("03-07"), special(DayKind::Event))];
    let counts = [
        ("red", "03-02 23:00", 30, 0),
        ("red", "03-03 01:00", 60, 0),
        ("red", "03-07 23:00", 900, 0),
        ("red", "03-09 23:00", 300, 0),
        ("red", "03-14 23:00", 60, 0),
    ];
    let settings = Settings { first_hour: 20, last_hour: 26, ..Settings::for_fleet(10) };
    let riders = [DayKind::Class, DayKind::Weekend, DayKind::Holiday, DayKind::Event].map(|kind| {
        plan(kind, settings, &Calendar { days: days.clone().into() }, &counts).routes[0].periods[1]
            .riders_per_hour
    });
    assert_eq!(riders, [30.0, 20.0, 100.0, 300.0]);
}

#[test]
fn a_small_fleet_is_shared_by_demand_and_the_rest_is_reported() {
    let counts = [("red", "03-23 07:00", 2_520, 0), ("blue", "03-23 07:00", 1_260, 0)];
    let with_fleet = |fleet| mornings(&class_plan(Settings::for_fleet(fleet), &counts));
    assert_eq!(with_fleet(40), [(11, Some(164), 0.0), (6, Some(300), 0.0)]);
    assert_eq!(with_fleet(6), [(4, Some(450), 440.0), (2, Some(900), 220.0)]);
    assert_eq!(with_fleet(1), [(1, Some(1_800), 740.0), (0, None, 420.0)]);
    let least_first = class_plan(Settings { longest_headway_s: 600, ..Settings::for_fleet(6) }, &counts[..1]);
    assert_eq!(mornings(&least_first), [(3, Some(600), 540.0), (3, Some(600), 0.0)]);
}

#[test]
fn impossible_settings_name_their_field() {
    let good = Settings::for_fleet(4);
    for (settings, field) in [
        (Settings { target_load: f64::NAN, ..good }, "target_load"),
        (Settings { asking_share: 0.0, ..good }, "asking_share"),
        (Settings { longest_headway_s: 0, ..good }, "longest_headway_s"),
        (Settings { last_hour: 31, ..good }, "last_hour"),
        (Settings { fleet: 0, ..good }, "fleet"),
    ] {
        assert_eq!(settings.check().unwrap_err().field, field);
    }
}

fn act(schedules: &mut Schedules, command: impl Fn(&Schedules) -> Decision<ScheduleEvent>) {
    for event in command(schedules).unwrap() {
        let stored = serde_json::to_string(&event).unwrap();
        schedules.apply(&serde_json::from_str(&stored).unwrap(), at("03-24 12:00"));
    }
    assert_eq!(
        postcard::from_bytes::<Schedules>(&postcard::to_allocvec(schedules).unwrap()).unwrap(),
        *schedules
    );
}

#[test]
fn a_plan_is_edited_within_the_fleet_published_and_replaced() {
    let (mut schedules, today) = (Schedules::default(), day("03-24"));
    act(&mut schedules, |it| it.draft(class_plan(Settings::for_fleet(5), &[("red", "03-23 07:00", 900, 0)])));
    act(&mut schedules, |it| it.edit(ID, "red", SIX, Edit::Buses(2)));
    act(&mut schedules, |it| it.edit(ID, "blue", SIX, Edit::HeadwayS(720)));
    assert_eq!(mornings(&schedules.drafts[&ID]), [(2, Some(900), 100.0), (3, Some(720), 0.0)]);
    assert_eq!(schedules.drafts[&ID].routes[0].periods[0].proposed.buses, 4);
    assert!(matches!(
        schedules.edit(ID, "red", SIX, Edit::Buses(3)),
        Err(Refusal::Conflict { code: "over_fleet", .. })
    ));
    assert!(matches!(schedules.edit(ID, "red", SIX, Edit::HeadwayS(0)), Err(Refusal::Invalid(_))));
    assert!(matches!(schedules.publish(ID, day("04-02"), day("04-01"), today), Err(Refusal::Invalid(_))));

    act(&mut schedules, |it| it.publish(ID, today, day("05-01"), today));
    act(&mut schedules, |it| it.mark_day(day("04-03"), DayKind::Holiday, "Good Friday", today));
    let running = ["03-23", "04-03", "04-04", "05-01"].map(|date| schedules.plan_on(day(date)).is_some());
    assert_eq!(running, [false, true, false, true]);
    let refusal = schedules.edit(ID, "red", SIX, Edit::Buses(1));
    assert!(matches!(refusal, Err(Refusal::Conflict { code: "plan_published", .. })));

    act(&mut schedules, |it| it.copy(ID, COPY, at("03-24 13:00")));
    act(&mut schedules, |it| it.publish(COPY, today, day("06-01"), today));
    assert_eq!((schedules.plan(ID), schedules.plan_on(today).map(|it| it.id)), (None, Some(COPY)));
    act(&mut schedules, |it| it.discard(COPY));
    act(&mut schedules, |it| it.clear_day(day("04-03")));
    assert_eq!(schedules, Schedules::default());
}
