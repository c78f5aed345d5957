//! Published plans, written as GTFS and read back.

use std::collections::BTreeMap;

use chrono::NaiveDate;
use chrono_tz::Europe::Berlin;
use waymeet_domain::bus::schedules::{
    DayKind, Edit, History, Plan, RouteFacts, ScheduleEvent, Schedules, Settings,
};
use waymeet_domain::{Decision, Ledger, ServicePlanId};
use waymeet_routing::Timetable;
use waymeet_routing::gtfs::write::{self, Agency, Direction, Line, LineStop};

use crate::feed::{Feed, at, clock, load, point};

const AWKWARD: &str = "Café \"Süd\", <b>=1+1</b>";

fn day(text: &str) -> NaiveDate {
    format!("2024-{text}").parse().unwrap()
}

fn act(schedules: &mut Schedules, command: impl Fn(&Schedules) -> Decision<ScheduleEvent>) {
    command(schedules).unwrap().iter().for_each(|event| schedules.apply(event, at("08:00")));
}

/// Gives a headway in minutes to each period from 19:00, with 0 for no service.
fn publish(schedules: &mut Schedules, kind: DayKind, headways: [u32; 2]) {
    let id: ServicePlanId = format!("{:032}", kind as u8).parse().unwrap();
    let settings = Settings { first_hour: 19, last_hour: 25, ..Settings::for_fleet(6) };
    let routes = [RouteFacts { route_id: "red".into(), capacity: 50, round_trip_s: 3_000 }];
    let history = History { zone: Berlin, tallies: BTreeMap::new() };
    let plan =
        Plan::from_demand(id, kind, settings, &routes, &history, &schedules.calendar, at("08:00")).unwrap();
    act(schedules, |it| it.draft(plan.clone()));
    for (hour, minutes) in [19, 22].into_iter().zip(headways) {
        let edit = if minutes == 0 { Edit::Buses(0) } else { Edit::HeadwayS(minutes * 60) };
        act(schedules, |it| it.edit(id, "red", hour * 3_600, edit));
    }
    act(schedules, |it| it.publish(id, day("05-01"), day("07-31"), day("05-15")));
}

fn term() -> Schedules {
    let mut schedules = Schedules::default();
    act(&mut schedules, |it| it.mark_day(day("05-20"), DayKind::Holiday, "Whit Monday", day("05-15")));
    act(&mut schedules, |it| it.mark_day(day("05-25"), DayKind::Event, "Cup final", day("05-15")));
    publish(&mut schedules, DayKind::Class, [60, 50]);
    publish(&mut schedules, DayKind::Weekend, [90, 0]);
    schedules
}

fn red_line() -> Line {
    let direction = |ids: [&str; 3]| Direction {
        headsign: format!("To {}", ids[2]),
        stops: Vec::from_iter([0, 600, 1_200].into_iter().zip(ids).map(|(running_s, id)| LineStop {
            id: id.into(),
            name: format!("{AWKWARD}\n{id}"),
            point: point(id),
            running_s,
        })),
        shape: Some(ids.map(point).into()),
    };
    Line {
        route_id: "red".into(),
        short_name: "007".into(),
        long_name: AWKWARD.into(),
        colour: Some("AA0000".into()),
        directions: vec![direction(["A", "B", "C"]), direction(["C", "B", "A"])],
    }
}

fn export(lines: &[Line], schedules: &Schedules) -> Result<Vec<u8>, String> {
    let (name, url) = ("Campus Buses".into(), "https://buses.example.org".into());
    let agency = Agency { name, url, zone: Berlin, language: "en".into(), phone: None };
    write::feed(&agency, lines, schedules).map_err(|error| error.to_string())
}

/// Leaves the feed in the build's scratch folder, for other validators.
fn read_back(name: &str, schedules: &Schedules) -> Timetable {
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}.gtfs.zip"));
    std::fs::write(&path, export(&[red_line()], schedules).unwrap()).unwrap();
    let (timetable, report) = load(&path).unwrap();
    assert_eq!((report.skipped_rows, report.problems), (0, vec![]));
    timetable
}

fn leaving(timetable: &Timetable, stop: &str, date: &str) -> String {
    let departures = timetable.departures(stop, at(&format!("2024-{date} 12:00")), 100).unwrap();
    departures.iter().map(|it| clock(it.depart_at)).collect::<Vec<_>>().join(" ")
}

const CLASS_DAY: &str = "19:00 20:00 21:00 22:00 22:50 23:40 00:30";

#[test]
fn each_kind_of_day_gets_its_own_departures() {
    let mut schedules = term();
    publish(&mut schedules, DayKind::Holiday, [0, 120]);
    publish(&mut schedules, DayKind::Event, [85, 45]);
    let timetable = read_back("every-day", &schedules);
    assert_eq!(leaving(&timetable, "A", "05-15"), CLASS_DAY);
    assert_eq!(leaving(&timetable, "A", "05-18"), "19:00 20:30");
    assert_eq!(leaving(&timetable, "C", "05-18"), "19:25 20:55");
    assert_eq!(leaving(&timetable, "A", "05-20"), "22:00 00:00");
    assert_eq!(leaving(&timetable, "A", "05-25"), "19:00 20:25 21:50 22:35 23:20 00:05 00:50");
    assert_eq!(leaving(&timetable, "A", "08-01"), "");
    let trip = timetable.trips_on(day("05-18")).next().unwrap();
    assert_eq!(trip.calls[1].stop.name, format!("{AWKWARD} B"));
}

#[test]
fn a_holiday_runs_as_usual_without_a_plan_and_not_at_all_with_an_empty_one() {
    let mut schedules = term();
    assert_eq!(leaving(&read_back("no-holiday-plan", &schedules), "A", "05-20"), CLASS_DAY);
    publish(&mut schedules, DayKind::Holiday, [0, 0]);
    assert_eq!(leaving(&read_back("closed-on-holidays", &schedules), "A", "05-20"), "");
}

#[test]
fn plans_replace_their_routes_trips_on_their_days() {
    let feed = Feed::of(&["red: A 12:30, B 12:40, C 12:50", "blue: A 13:00, C 13:20"]);
    let mut schedules = term();
    publish(&mut schedules, DayKind::Holiday, [0, 0]);
    let planned = feed.load().unwrap().0.with_plans(&[red_line()], &schedules).unwrap();
    assert_eq!(leaving(&planned, "A", "05-15"), format!("13:00 {CLASS_DAY}"));
    assert_eq!(leaving(&planned, "C", "05-18"), "19:25 20:55");
    assert_eq!(leaving(&planned, "A", "05-20"), "13:00");
    assert_eq!(leaving(&planned, "A", "08-01"), "12:30 13:00");

    let mut elsewhere = red_line();
    elsewhere.directions[0].stops[1].id = "gone".into();
    let refusal = feed.load().unwrap().0.with_plans(&[elsewhere], &schedules).err().unwrap();
    assert_eq!(refusal.to_string(), "lines name gone, which the timetable lacks");
}

#[test]
fn what_would_be_invalid_is_refused_by_name() {
    let refusal = |spoil: fn(&mut Line)| {
        let mut line = red_line();
        spoil(&mut line);
        export(&[line], &term()).unwrap_err()
    };
    assert!(refusal(|it| it.route_id = "blue".into()).starts_with("lines[red].route_id"));
    assert!(refusal(|it| it.directions[0].stops[1].running_s = 1_300).contains("never fall"));
    assert!(refusal(|it| it.directions[1].stops[2].running_s = u32::MAX).contains("round trip of 3000"));
    assert!(refusal(|it| it.directions[0].stops[1].point.lat = f64::NAN).contains("lat"));
    assert_eq!(refusal(|it| it.directions[0].stops[1].point = point("H")), "stop B is in two places");
    assert_eq!(export(&[], &Schedules::default()).unwrap_err(), "no published plan has a trip on any day");
}
