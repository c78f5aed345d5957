use std::collections::BTreeMap;

use chrono::TimeDelta;
use proptest::prelude::*;
use waymeet_domain::{Point, Time};
use waymeet_simulator::{Happening, Ridership, Route, Simulation, Stop, compare};

const ORIGIN: Point = Point { lat: 40.0, lon: -83.0 };

fn minute(minutes: i64) -> Time {
    Time::UNIX_EPOCH + TimeDelta::minutes(minutes)
}

fn stop(point: Point) -> Stop {
    Stop { id: format!("{point:?}"), point, run_s: 60 }
}

fn simulation(stops: u32, per_minute: f64, seed: u64) -> Simulation {
    let route = Route::new((0..stops).map(|n| stop(ORIGIN.offset(0.0, 300.0 * f64::from(n)))).collect(), &[]);
    Simulation::new(route.expect("a route"), Ridership::with_class_changes(per_minute), minute(0), seed)
        .expect("a rate")
}

fn appearances(log: Vec<(Time, Happening)>) -> Vec<(Time, Happening)> {
    log.into_iter().filter(|(_, happening)| matches!(happening, Happening::Appeared { .. })).collect()
}

#[derive(Debug, PartialEq)]
enum Whereabouts {
    AtStop { stop: usize, to: usize, since: Time },
    OnBus { bus: u64, to: usize },
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(24))]

    #[test]
    fn every_rider_is_accounted_for_and_no_bus_is_over_capacity(
        seed: u64, stops in 2..9u32, rate in 0.0..30.0, capacity in 1..60u32,
        starts in prop::collection::vec((0..9usize, 0..50i64), 0..10),
    ) {
        let mut simulation = simulation(stops, rate, seed);
        for (stop, at) in starts {
            simulation.add_bus(stop % stops as usize, minute(at), capacity).unwrap();
        }
        let mut riders = BTreeMap::new();
        let on = |riders: &BTreeMap<u64, Whereabouts>, id| {
            riders.values().filter(|place| matches!(place, Whereabouts::OnBus { bus, .. } if *bus == id)).count() as u32
        };
        for now in (1..=60).map(minute) {
            for (at, happening) in simulation.step(now) {
                match happening {
                    Happening::Appeared { rider, stop, to } => {
                        prop_assert!(stop < to && to < stops as usize);
                        prop_assert_eq!(riders.insert(rider, Whereabouts::AtStop { stop, to, since: at }), None);
                    }
                    Happening::Boarded { rider, bus, stop, waited_s } => {
                        let Some(Whereabouts::AtStop { stop: from, to, since }) = riders.remove(&rider) else {
                            panic!("{rider} was not waiting");
                        };
                        prop_assert_eq!((from, (at - since).num_seconds()), (stop, waited_s));
                        riders.insert(rider, Whereabouts::OnBus { bus, to });
                        prop_assert!(on(&riders, bus) <= capacity);
                    }
                    Happening::Alighted { rider, bus, stop } => {
                        prop_assert_eq!(riders.remove(&rider), Some(Whereabouts::OnBus { bus, to: stop }));
                    }
                    Happening::LeftBehind { bus, .. } => prop_assert_eq!(on(&riders, bus), capacity),
                    Happening::BusFinished { bus } => prop_assert_eq!(on(&riders, bus), 0),
                    Happening::BusArrived { .. } => {}
                }
            }
            let riding: u32 = simulation.buses().iter().map(|bus| bus.on_board).sum();
            prop_assert_eq!(simulation.waiting().iter().sum::<usize>() + riding as usize, riders.len());
        }
    }

    #[test]
    fn a_seed_gives_one_run_however_it_is_stepped(seed: u64, step_ms in 300..200_000i64) {
        let mut whole = simulation(6, 14.0, seed);
        whole.add_timetable(&[minute(1), minute(9)], 20).unwrap();
        let (mut stepped, mut log, mut now) = (whole.clone(), vec![], minute(0));
        while now < minute(20) {
            now = minute(20).min(now + TimeDelta::milliseconds(step_ms));
            log.extend(stepped.step(now));
        }
        prop_assert_eq!(&log, &whole.step(minute(20)));
        let riders = appearances(log);
        prop_assert_eq!(&riders, &simulation(6, 14.0, seed).step(minute(20)), "buses changed who appears");
        prop_assert_ne!(&riders, &simulation(6, 14.0, seed ^ 1).step(minute(20)));
    }
}

#[test]
fn riders_come_at_fourteen_a_minute_in_a_poisson_stream_with_peaks() {
    let mut simulation = simulation(40, 14.0, 7);
    let counts: Vec<_> =
        (0..1200).map(|at| (at % 60, simulation.step(minute(at + 1)).len() as f64)).collect();
    let mean = |counts: &[f64]| counts.iter().sum::<f64>() / counts.len() as f64;
    let within =
        |keep: fn(i64) -> bool| Vec::from_iter(counts.iter().filter(|(at, _)| keep(*at)).map(|(_, n)| *n));
    let (quiet, peak) = (within(|at| (5..50).contains(&at)), within(|at| !(5..50).contains(&at)));
    assert!((mean(&within(|_| true)) - 14.0).abs() < 0.4);
    assert!((mean(&peak) / mean(&quiet) - 2.5).abs() < 0.15);
    let variance = mean(&Vec::from_iter(quiet.iter().map(|count| (count - mean(&quiet)).powi(2))));
    assert!((variance / mean(&quiet) - 1.0).abs() < 0.15);
}

#[test]
fn boardings_hold_a_bus_up() {
    let hours = |rate| {
        let mut simulation = simulation(6, rate, 1);
        simulation.add_bus(0, minute(10), 200).unwrap();
        simulation.step(minute(60));
        simulation.bus_hours()
    };
    assert!(hours(14.0) > hours(0.0) + 3.0 / 60.0);
}

#[test]
fn a_bus_follows_a_loop_round_its_corners() {
    let corners = [(0.0, 0.0), (0.0, 400.0), (400.0, 400.0), (400.0, 0.0), (0.0, 0.0)];
    let shape = corners.map(|(north, east)| ORIGIN.offset(north, east));
    let route = Route::new(vec![stop(shape[0]), stop(shape[2]), stop(shape[4])], &shape).unwrap();
    let mut simulation = Simulation::new(route, Ridership::default(), minute(0), 1).unwrap();
    simulation.add_bus(0, minute(0), 50).unwrap();
    let mut track = vec![];
    for second in 1..300 {
        simulation.step(minute(0) + TimeDelta::seconds(second));
        track.extend(simulation.buses().iter().map(|bus| bus.point));
    }
    assert!(shape.iter().all(|corner| track.iter().any(|point| point.distance_m(*corner) < 15.0)));
    assert!(track.windows(2).all(|pair| pair[0].distance_m(pair[1]) < 30.0));
    assert!(track.last().unwrap().distance_m(ORIGIN) < 6.0);
}

#[test]
fn bad_input_names_its_field() {
    assert_eq!(Route::new(vec![stop(ORIGIN)], &[]).unwrap_err().field, "stops");
    let mut simulation = simulation(3, 1.0, 1);
    assert_eq!(simulation.add_bus(3, minute(0), 50).unwrap_err().field, "stop");
    assert_eq!(simulation.add_bus(0, minute(0), 0).unwrap_err().field, "capacity");
    assert_eq!(
        simulation.set_ridership(Ridership::with_class_changes(f64::NAN)).unwrap_err().field,
        "per_minute"
    );
    assert!(compare(0).is_err());
}

#[test]
fn the_comparison_gives_each_policy_the_same_riders_and_bus_hours() {
    let comparison = compare(1).unwrap();
    for case in &comparison.cases {
        let [led, fixed @ ..] = &case.scores;
        for score in fixed {
            assert_eq!(score.riders, led.riders);
            assert!((score.bus_hours.mean / led.bus_hours.mean - 1.0).abs() < 0.01, "{comparison}");
        }
    }
    let runs = |case: usize| comparison.cases[case].scores[0].runs.mean;
    assert!(runs(0) > runs(2), "the fewer riders ask, the fewer spares should be sent\n{comparison}");
}
