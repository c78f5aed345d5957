use super::*;
use crate::{
    DispatchId,
    bus::operations::{DemandEvent, demand::*},
    city::Load,
};

fn requests(stop_id: &str, ids: std::ops::Range<u128>) -> Vec<DemandEvent> {
    ids.map(|id| DemandEvent::Requested { request: request_id(id), stop_id: stop_id.into() }).collect()
}

fn crowd(at_a: u128, at_b: u128) -> Demand {
    let mut demand = Demand::default();
    commit(&mut demand, &[requests("a", 0..at_a), requests("b", 1000..1000 + at_b)].concat(), 0);
    demand
}

/// Stop b is two minutes after stop a.
fn line(buses: &[ComingBus]) -> [Vec<StopOutlook>; 1] {
    let stop = |(stop_id, minutes): (&str, i64)| {
        let from_start = TimeDelta::minutes(minutes);
        let coming = buses.iter().map(|bus| ComingBus { eta: bus.eta + from_start, ..bus.clone() }).collect();
        StopOutlook { stop_id: stop_id.into(), from_start, coming }
    };
    [[("a", 0), ("b", 2)].map(stop).into()]
}

fn assess(demand: &Demand, depot: &Depot, buses: &[ComingBus], at: i64) -> Assessment {
    demand.assess(&Outlook { route_id: "red", lines: &line(buses), depot, now: minute(at) })
}

#[test]
fn earlier_stops_and_known_loads_use_up_places() {
    let short = |buses: &[ComingBus]| {
        let assessment = assess(&crowd(40, 30), &Depot::default(), buses, 0);
        (assessment.short, assessment.stop_id)
    };
    assert_eq!(short(&[coming("7", 25)]), (20, Some("b".into())));
    assert_eq!(short(&[coming("7", 3), coming("8", 25)]), (20, Some("b".into())));
    assert_eq!(short(&[coming("7", 3), coming("8", 8)]), (0, None));
    assert_eq!(short(&[ComingBus { load: Some(Load::Crowded), ..coming("7", 3) }]), (65, Some("a".into())));
    assert_eq!(short(&[coming("7", 31)]), (70, Some("a".into())));
    assert_eq!(short(&[]), (70, Some("a".into())));
}

#[test]
fn riders_whose_bus_has_just_come_raise_no_alert() {
    let mut demand = crowd(10, 0);
    commit(
        &mut demand,
        &Vec::from_iter((0..10).map(|id| DemandEvent::BusCame { request: request_id(id) })),
        1,
    );
    commit(&mut demand, &[DemandEvent::LeftBehind { request: request_id(0) }], 1);
    assert_eq!(assess(&demand, &Depot::default(), &[], 1).short, 1);
}

#[test]
fn an_alert_is_raised_once_and_cleared_only_when_everyone_has_a_place() {
    let mut demand = crowd(54, 0);
    let mut step = |change: &[DemandEvent], at| {
        commit(&mut demand, change, at);
        let events = assess(&demand, &Depot::default(), &[coming("7", at + 5)], at).events;
        commit(&mut demand, &events, at);
        events
    };
    let leave = |ids: std::ops::Range<u128>| {
        Vec::from_iter(ids.map(|id| DemandEvent::Withdrawn { request: request_id(id) }))
    };
    let raised = DemandEvent::SurgeRaised { stop_id: "a".into(), waiting: 55, short: 5 };
    assert_eq!(step(&[], 0), []);
    assert_eq!(step(&requests("a", 54..55), 1), [raised.clone(), DemandEvent::FollowersWarned {}]);
    assert_eq!(step(&[], 2), []);
    assert_eq!(step(&leave(0..4), 5), []);
    assert_eq!(step(&leave(4..5), 6), [DemandEvent::SurgeCleared {}]);
    assert_eq!(step(&requests("a", 0..5), 7), [raised], "followers were warned within the hour");
    assert_eq!(step(&leave(0..5), 8), []);
}

#[test]
fn a_spare_is_weighed_against_waiting() {
    let (depot, lines) = (depot_of(&[spare("s1"), spare("s2")]), line(&[coming("7", 2), coming("8", 20)]));
    let outlook = Outlook { route_id: "red", lines: &lines, depot: &depot, now: minute(0) };
    let weigh = |drive| crowd(70, 10).weigh_spare(&outlook, "a", TimeDelta::minutes(drive)).unwrap();
    let expected = SpareAdvice {
        vehicle_id: Some("s1".into()),
        spares_left: 2,
        spare_in: TimeDelta::minutes(5),
        next_bus_in: Some(TimeDelta::minutes(2)),
        riders_carried: 30,
        rider_minutes_without: 50.0 * 2.0 + 20.0 * 20.0 + 10.0 * 22.0,
        rider_minutes_saved: 30.0 * 15.0,
        worthwhile: true,
    };
    assert_eq!(weigh(5), expected);
    assert_eq!((weigh(25).rider_minutes_saved, weigh(25).worthwhile), (0.0, false));
}

#[test]
fn a_dispatched_bus_counts_as_coming_until_it_is_tracked_or_overdue() {
    let (demand, mut depot) = (crowd(80, 0), depot_of(&[spare("s1")]));
    let events = depot.dispatch(DispatchId::default(), &ORDER, minute(0)).unwrap();
    commit(&mut depot, &events, 0);
    assert_eq!(assess(&demand, &depot, &[], 1).short, 30);
    assert_eq!(assess(&demand, &depot, &[coming("s1", 4)], 1).short, 30);
    assert_eq!(assess(&demand, &depot, &[coming("7", 2), coming("s1", 15)], 1).short, 0);
    assert_eq!(assess(&demand, &depot, &[], 9).short, 80);
    let events = depot.note_tracked("s1", "red", minute(4));
    commit(&mut depot, &events, 4);
    assert_eq!(assess(&demand, &depot, &[], 5).short, 80);
}

#[test]
fn history_is_charted_in_local_time_and_kept_for_twelve_weeks() {
    let mut demand = crowd(2, 1);
    commit(&mut demand, &requests("a", 5..6), 7);
    let counts = |demand: &Demand, from, to| {
        Vec::from_iter(
            demand
                .history()
                .tallies(minute(from)..minute(to))
                .iter()
                .map(|(at, tally)| (*at, tally.requests)),
        )
    };
    assert_eq!(counts(&demand, 1, 6), [(minute(0), 3), (minute(5), 1)]);
    assert_eq!(counts(&demand, -5, 5), [(minute(0), 3)]);
    let charts = Charts::of(demand.history().rows(minute(0)..minute(60), chrono_tz::Pacific::Auckland));
    assert_eq!((charts.by_hour[1].requests, charts.by_weekday[1].requests), (4, 4));
    commit(&mut demand, &requests("a", 6..7), 84 * 1440);
    assert_eq!(counts(&demand, 0, 60).len(), 2);
    commit(&mut demand, &requests("a", 7..8), 85 * 1440);
    assert_eq!(counts(&demand, 0, 60), []);
}

#[test]
fn requests_of_erased_riders_are_swept() {
    assert_eq!(crowd(1, 0).sweep(minute(123)), []);
    assert_eq!(crowd(1, 0).sweep(minute(126)), [DemandEvent::Withdrawn { request: request_id(0) }]);
}

#[test]
fn a_replay_is_bounded() {
    let field = |to, step| Steps::new(minute(0)..minute(to), TimeDelta::seconds(step)).unwrap_err().field;
    assert_eq!([field(0, 60), field(10, 0), field(2000, 60)], ["to", "step", "step"]);
}
