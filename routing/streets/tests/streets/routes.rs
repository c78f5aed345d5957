use waymeet_domain::Point;
use waymeet_streets::Mode::{Bike, Car, Walk, Wheelchair};
use waymeet_streets::estimate;

use crate::sketch::{ORIGIN, STREET, assert_metres, sketch};

#[test]
fn a_route_joins_the_street_at_the_nearest_point_along_it() {
    let town = sketch(&["a p   q b", "  d   e"]).ways("ab", STREET).load();
    let route = town.route('d', 'e', Walk);
    assert_eq!(town.path('d', 'e', Walk), "de", "nearer to each other than to the street");
    assert_metres(route.distance_m, 200.0);

    let town = sketch(&["a p     q b", "  d     e"]).ways("ab", STREET).load();
    let route = town.route('d', 'e', Walk);
    assert_eq!(town.path('d', 'e', Walk), "dpqe");
    assert_metres(route.distance_m, 500.0);
    assert!(route.duration_s.abs_diff(375) <= 1);
    assert!(town.route('d', 'e', Wheelchair).duration_s.abs_diff(450) <= 1);
}

#[test]
fn going_back_along_a_one_way_means_going_round() {
    let town = sketch(&["a p q b", "d     c"]).ways("abcda", "highway=residential,oneway=yes").load();
    assert_eq!(town.path('p', 'q', Car), "pq");
    assert_eq!(town.path('q', 'p', Car), "qbcdap");
    assert_metres(town.route('q', 'p', Car).distance_m, 700.0);
    assert_eq!(town.path('q', 'p', Walk), "qp");
}

#[test]
fn staying_put_takes_no_time() {
    let town = sketch(&["a p b", "  d"]).ways("ab", STREET).load();
    for letter in ['a', 'p', 'd'] {
        let route = town.route(letter, letter, Car);
        assert_eq!((route.distance_m, route.duration_s, route.geometry.len()), (0.0, 0, 2));
    }
}

#[test]
fn an_island_is_never_snapped_to() {
    let town = sketch(&["a   p   b", "   ijk"]).ways("ab ijk", STREET).load();
    assert_eq!(town.path('j', 'b', Walk), "jpb");
}

#[test]
fn islands_differ_by_mode() {
    let town = sketch(&["a   c p b", "    i j"]).ways("acb ij", STREET).ways("ci", "highway=steps").load();
    assert_eq!(town.path('j', 'a', Walk), "jica");
    assert_eq!(town.path('j', 'a', Wheelchair), "jpca");
}

#[test]
fn streets_behind_a_barrier_or_up_a_one_way_dead_end_are_islands() {
    let rows = ["a   c p b", "    i j"];
    let trap = sketch(&rows).ways("acb", STREET).ways("cij", "highway=residential,oneway=yes").load();
    assert_eq!(trap.path('j', 'a', Bike), "jpca");
    let gated = sketch(&rows).node('i', "barrier=bollard").ways("acb cij", STREET).load();
    assert_eq!(gated.path('j', 'a', Bike), "jica");
    let beyond = gated.at('j').offset(0.0, 20.0);
    assert_metres(gated.streets.route(beyond, gated.at('a'), Car).unwrap().distance_m, 420.0);
}

#[test]
fn far_or_impossible_points_are_off_the_map() {
    let streets = sketch(&["a b"]).ways("ab", "highway=footway").load().streets;
    assert!(streets.route(ORIGIN, ORIGIN.offset(490.0, 0.0), Walk).is_some());
    assert_eq!(streets.route(ORIGIN, ORIGIN, Car), None);
    let nowhere =
        [ORIGIN.offset(510.0, 0.0), Point { lat: f64::NAN, lon: 0.0 }, Point { lat: -90.0, lon: 180.0 }];
    let targets = streets.targets(&nowhere, Walk);
    for (index, point) in nowhere.into_iter().enumerate() {
        assert_eq!(streets.route(ORIGIN, point, Walk), None);
        assert_eq!(streets.route(point, ORIGIN, Walk), None);
        assert_eq!(streets.reach(point, &targets, 1000.0), None);
        assert!(!targets.is_on_map(index));
    }
    assert!(!targets.is_on_map(3));
}

#[test]
fn shelter_counts_covered_indoor_and_tunnel_ways_as_far_as_they_are_walked() {
    let town = sketch(&["apb c d eqf"])
        .ways("ab", "highway=footway,covered=yes")
        .ways("bc", "highway=footway,covered=no")
        .ways("cd", "highway=footway,indoor=yes")
        .ways("de", "highway=corridor")
        .ways("ef", "highway=footway,tunnel=building_passage")
        .load();
    assert_metres(town.route('a', 'f', Walk).sheltered_m, 400.0);
    assert_metres(town.route('q', 'p', Walk).sheltered_m, 300.0);
    assert_metres(town.route('b', 'c', Walk).sheltered_m, 0.0);
}

#[test]
fn reach_measures_by_street_and_stops_at_the_limit() {
    let town = sketch(&["a p     b", "d   q   c"]).ways("abcd", STREET).load();
    let targets = town.streets.targets(&['d', 'p', 'c', 'q', 'a'].map(|letter| town.at(letter)), Walk);
    let within = |max_m| {
        let reached = town.streets.reach(town.at('a'), &targets, max_m).unwrap();
        reached.iter().map(|reached| (reached.target, reached.distance_m.round() as u32)).collect::<Vec<_>>()
    };
    assert_eq!(within(699.0), [(1, 100), (2, 500), (4, 0)]);
    assert_eq!(within(701.0), [(1, 100), (2, 500), (3, 700), (4, 0)]);
    assert_eq!(within(f64::INFINITY).len(), 5);
    assert_eq!(within(-1.0), []);
    assert_eq!(within(f64::NAN), []);
}

#[test]
fn an_estimate_allows_for_detours_at_the_speed_of_the_mode() {
    let to = ORIGIN.offset(1001.0, 0.0);
    assert_metres(estimate(ORIGIN, to, Walk).distance_m, 1301.3);
    assert_eq!([Walk, Bike, Car].map(|mode| estimate(ORIGIN, to, mode).duration_s), [976, 313, 157]);
    assert_eq!(estimate(ORIGIN, to, Walk).geometry, [ORIGIN, to]);
}
