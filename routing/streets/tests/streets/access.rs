use waymeet_streets::Mode::{self, Bike, Car, Motorbike, Taxi, Walk, Wheelchair};

use crate::sketch::{STREET, Town, sketch};

const ALL: &[Mode] = &Mode::ALL;
const NOBODY: &[Mode] = &[];
const PEDESTRIANS: &[Mode] = &[Walk, Wheelchair];
const UNMOTORISED: &[Mode] = &[Walk, Wheelchair, Bike];
const MOTORS: &[Mode] = &[Car, Motorbike, Taxi];

/// A short way `bxc`, and a long open road round it.
fn shortcut(way_tags: &str, node_tags: &str) -> Town {
    sketch(&["abxcd", "", "", " e f"])
        .node('x', node_tags)
        .ways("ab cd befc", STREET)
        .ways("bxc", way_tags)
        .load()
}

fn takers(town: &Town, from: char, to: char) -> Vec<Mode> {
    Mode::ALL.into_iter().filter(|&mode| town.path(from, to, mode).contains('x')).collect()
}

#[test]
fn each_kind_of_way_admits_its_usual_traffic() {
    for (tags, modes) in [
        ("highway=residential", ALL),
        ("highway=trunk", ALL),
        ("highway=trunk,motorroad=yes", MOTORS),
        ("highway=motorway", MOTORS),
        ("highway=cycleway", UNMOTORISED),
        ("highway=footway", UNMOTORISED),
        ("railway=platform", UNMOTORISED),
        ("highway=steps", &[Walk]),
        ("highway=steps,foot=designated,bicycle=yes", &[Walk]),
        ("highway=steps,ramp:wheelchair=yes", PEDESTRIANS),
        ("highway=footway,wheelchair=no", &[Walk, Bike]),
        ("highway=busway", NOBODY),
        ("highway=construction", NOBODY),
        ("highway=construction,foot=yes", &[Walk]),
        ("waterway=river", NOBODY),
    ] {
        assert_eq!(takers(&shortcut(tags, ""), 'a', 'd'), modes, "{tags}");
    }
}

#[test]
fn the_most_specific_access_tag_wins() {
    for (tags, modes) in [
        ("access=private", NOBODY),
        ("access=no,foot=yes", PEDESTRIANS),
        ("access=no,psv=yes", &[Taxi]),
        ("access=no,psv=yes,taxi=no", NOBODY),
        ("access=no,bus=yes", NOBODY),
        ("vehicle=no", PEDESTRIANS),
        ("vehicle=no,bicycle=designated", UNMOTORISED),
        ("motor_vehicle=no,motorcycle=yes", &[Walk, Wheelchair, Bike, Motorbike]),
        ("motorcar=no", &[Walk, Wheelchair, Bike, Motorbike]),
        ("motor_vehicle=agricultural;forestry", UNMOTORISED),
        ("foot=no,bicycle=use_sidepath", MOTORS),
        ("access=unknown", ALL),
    ] {
        assert_eq!(takers(&shortcut(&format!("{STREET},{tags}"), ""), 'a', 'd'), modes, "{tags}");
    }
}

#[test]
fn general_access_does_not_open_a_footway_to_cars() {
    assert_eq!(takers(&shortcut("highway=footway,access=yes", ""), 'a', 'd'), UNMOTORISED);
    assert_eq!(takers(&shortcut("highway=footway,motor_vehicle=yes", ""), 'a', 'd'), ALL);
}

#[test]
fn a_bike_is_pushed_along_a_footway_unless_allowed_or_banned() {
    let seconds = |tags, mode| shortcut(tags, "").route('b', 'c', mode).duration_s;
    assert!(seconds("highway=footway", Bike).abs_diff(75) <= 1);
    assert!(seconds("highway=footway,bicycle=yes", Bike).abs_diff(36) <= 1);
    assert_eq!(takers(&shortcut("highway=footway,bicycle=no", ""), 'a', 'd'), PEDESTRIANS);
}

#[test]
fn a_destination_street_is_entered_but_not_driven_through() {
    let town = shortcut("highway=residential,motor_vehicle=destination", "");
    assert_eq!(takers(&town, 'a', 'd'), UNMOTORISED);
    assert_eq!(town.path('a', 'x', Car), "abx");
    assert_eq!(town.route('a', 'x', Car).duration_s, 15);
}

#[test]
fn one_ways_bind_vehicles_only() {
    for (tags, along, against) in [
        ("oneway=yes", ALL, PEDESTRIANS),
        ("oneway=-1", PEDESTRIANS, ALL),
        ("oneway=reversible", PEDESTRIANS, PEDESTRIANS),
        ("junction=roundabout", ALL, PEDESTRIANS),
        ("junction=roundabout,oneway=no", ALL, ALL),
        ("oneway=yes,oneway:bicycle=no", ALL, UNMOTORISED),
        ("oneway=yes,cycleway:left=opposite_lane", ALL, UNMOTORISED),
        ("oneway=yes,oneway:psv=no", ALL, &[Walk, Wheelchair, Taxi]),
        ("motor_vehicle:backward=no", ALL, UNMOTORISED),
    ] {
        let town = shortcut(&format!("{STREET},{tags}"), "");
        assert_eq!((&takers(&town, 'a', 'd')[..], &takers(&town, 'd', 'a')[..]), (along, against), "{tags}");
    }
    assert_eq!(takers(&shortcut("highway=motorway", ""), 'd', 'a'), NOBODY);
}

#[test]
fn barriers_stop_those_who_cannot_pass() {
    for (tags, modes) in [
        ("barrier=gate", ALL),
        ("barrier=gate,access=private", NOBODY),
        ("barrier=gate,locked=yes", NOBODY),
        ("barrier=gate,access=no,foot=yes", PEDESTRIANS),
        ("barrier=toll_booth", ALL),
        ("barrier=bollard", UNMOTORISED),
        ("barrier=bollard,access=yes", UNMOTORISED),
        ("barrier=bollard,motorcycle=yes", &[Walk, Wheelchair, Bike, Motorbike]),
        ("barrier=stile,foot=yes", &[Walk]),
        ("barrier=kissing_gate,wheelchair=yes", PEDESTRIANS),
        ("barrier=kerb,kerb=raised", &[Walk, Bike, Car, Motorbike, Taxi]),
        ("barrier=fence", NOBODY),
    ] {
        assert_eq!(takers(&shortcut(STREET, tags), 'a', 'd'), modes, "{tags}");
    }
}

#[test]
fn limits_surfaces_and_signals_set_the_driving_time() {
    for (way, node, seconds) in [
        ("highway=primary", "", 16),
        ("highway=primary,maxspeed=30", "", 23),
        ("highway=primary,maxspeed=30 mph", "", 17),
        ("highway=primary,maxspeed=0", "", 16),
        ("highway=primary,surface=gravel", "", 26),
        ("highway=primary", "highway=traffic_signals", 24),
    ] {
        assert_eq!(shortcut(way, node).route('a', 'c', Car).duration_s, seconds, "{way} {node}");
    }
}

#[test]
fn road_works_are_walked_through_only_where_the_map_says_so() {
    let paths = |tags| {
        let town = sketch(&["a b", "c d"]).ways("acdb", STREET).ways("ab", tags).load();
        [Mode::Walk, Mode::Wheelchair, Mode::Car].map(|mode| town.path('a', 'b', mode))
    };
    assert_eq!(paths("highway=construction,foot=yes,motorcar=yes"), ["ab", "acdb", "acdb"]);
    assert_eq!(paths("highway=construction,foot=designated"), ["acdb"; 3]);
}

#[test]
fn a_door_beside_a_motorway_or_above_a_tunnel_does_not_open_on_to_it() {
    for tags in ["highway=motorway,oneway=no", "highway=primary,tunnel=yes"] {
        let town = sketch(&["a m b", "c s d"]).ways("acsdb", STREET).ways("amb", tags).load();
        let joins = |south_m: f64, letter| {
            let joined = town.streets.nearest_on_street(town.at('m').offset(-south_m, 0.0), Mode::Car);
            joined.unwrap().distance_m(town.at(letter)) < 1.0
        };
        assert!(joins(10.0, 'm') && joins(30.0, 's'), "{tags}");
    }
}
