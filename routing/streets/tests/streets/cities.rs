//! Real extracts, read from `../shared/data` beside the checkout and skipped without it.

use std::io::Write;
use std::path::Path;
use std::sync::LazyLock;

use waymeet_domain::Point;
use waymeet_streets::{Mode, PlaceIndex, PlaceKind, Reached, Streets, Targets};

use crate::decode::tile_at;

static CITIES: LazyLock<Vec<(&str, Streets)>> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data/cities");
    if !folder.exists() {
        // The test harness hides what `eprintln!` writes.
        writeln!(std::io::stderr(), "skipped: no city extracts in ../shared/data").ok();
        return Vec::new();
    }
    let load = |city| {
        let mut steps = Vec::new();
        let path = folder.join(format!("{city}/{city}.osm.pbf"));
        let streets = Streets::load(&path, &mut |step| steps.push(step)).unwrap();
        assert!(steps.is_sorted() && steps.last() == Some(&1.0), "{steps:?}");
        (city, streets)
    };
    ["newport", "portland", "porto-alegre", "sao-paulo"].map(load).into()
});

fn newport() -> Option<&'static Streets> {
    CITIES.first().map(|(_, streets)| streets)
}

fn scatter(streets: &Streets, count: usize, radius_m: f64) -> Vec<Point> {
    let mut random = fastrand::Rng::with_seed(7);
    let mut metres = || (random.f64() * 2.0 - 1.0) * radius_m;
    (0..count).map(|_| streets.bounds().centre.offset(metres(), metres())).collect()
}

#[test]
fn any_two_points_on_the_map_are_joined_by_a_line_of_the_stated_length() {
    for (city, streets) in &*CITIES {
        let points = scatter(streets, 80, 2500.0);
        for mode in Mode::ALL {
            let targets = streets.targets(&points, mode);
            let on_map: Vec<_> = (0..points.len()).filter(|&index| targets.is_on_map(index)).collect();
            assert!(on_map.len() > 40, "{city} {mode:?}");
            for (from, to) in on_map.windows(2).map(|pair| (points[pair[0]], points[pair[1]])) {
                let route = streets.route(from, to, mode).unwrap();
                let drawn_m: f64 = route.geometry.windows(2).map(|pair| pair[0].distance_m(pair[1])).sum();
                assert!((drawn_m - route.distance_m).abs() < 1.0, "{city} {mode:?} {from:?} {to:?}");
                assert_eq!((route.geometry.first(), route.geometry.last()), (Some(&from), Some(&to)));
                assert!(route.sheltered_m <= route.distance_m);
            }
        }
    }
}

#[test]
fn reach_equals_route_in_both_directions() {
    for (city, streets) in &*CITIES {
        let points = scatter(streets, 200, 800.0);
        for mode in [Mode::Walk, Mode::Wheelchair] {
            let targets = streets.targets(&points, mode);
            let mut reached_count = 0;
            for &from in points[..8].iter().chain(&[points[8].offset(3.0, 4.0)]) {
                let by_route = |is_outward: bool| -> Vec<Reached> {
                    let reach = |(target, &to): (usize, &Point)| {
                        let route = if is_outward {
                            streets.route(from, to, mode)
                        } else {
                            streets.route(to, from, mode)
                        }?;
                        Some(Reached { target, distance_m: route.distance_m, duration_s: route.duration_s })
                    };
                    points
                        .iter()
                        .enumerate()
                        .filter_map(reach)
                        .filter(|reached| reached.distance_m <= 900.0)
                        .collect()
                };
                let reached = streets.reach(from, &targets, 900.0).unwrap_or_default();
                assert_eq!(reached, by_route(true), "{city} {mode:?} from {from:?}");
                assert_eq!(reached, by_route(false), "{city} {mode:?} to {from:?}");
                reached_count += reached.len();
            }
            assert!(reached_count > 100, "{city} {mode:?}");
        }
    }
}

#[test]
fn a_cached_city_gives_the_same_answers() {
    let Some(streets) = newport() else { return };
    let cached: Streets = postcard::from_bytes(&postcard::to_stdvec(streets).unwrap()).unwrap();
    let points = scatter(streets, 50, 1500.0);
    let targets = streets.targets(&points, Mode::Walk);
    let cached_targets: Targets = postcard::from_bytes(&postcard::to_stdvec(&targets).unwrap()).unwrap();
    for pair in points.windows(2) {
        assert_eq!(cached.route(pair[0], pair[1], Mode::Car), streets.route(pair[0], pair[1], Mode::Car));
        assert_eq!(cached.reach(pair[0], &cached_targets, 1000.0), streets.reach(pair[0], &targets, 1000.0));
    }
    assert!(!streets.tile(13, 4027, 2720).is_empty());
    assert_eq!(cached.tile(13, 4027, 2720), streets.tile(13, 4027, 2720));
    assert_eq!(cached.places(), streets.places());
}

#[test]
fn every_zoom_decodes_and_the_centre_has_named_roads() {
    for (city, streets) in &*CITIES {
        for zoom in 0..=22 {
            let tile = tile_at(streets, streets.bounds().centre, zoom);
            let has_names = tile.layer("road").iter().any(|road| road.tags.contains_key("name"));
            assert!(zoom > 15 || has_names == (zoom >= 12), "{city} at zoom {zoom}");
        }
    }
}

#[test]
fn central_newport_has_every_layer() {
    let Some(streets) = newport() else { return };
    let tile = tile_at(streets, Point { lat: 51.588, lon: -2.997 }, 14);
    for layer in ["landuse", "water", "waterway", "building", "road", "rail", "place", "poi"] {
        assert!(!tile.layer(layer).is_empty(), "{layer}");
    }
}

#[test]
fn a_real_place_is_found_by_its_own_name() {
    for (city, streets) in &*CITIES {
        let index = PlaceIndex::new(streets.places().to_vec());
        assert!(
            streets.places().iter().filter(|place| place.kind == PlaceKind::Street).count() > 200,
            "{city}"
        );
        for place in streets.places().iter().step_by(streets.places().len() / 200) {
            let found = index.search(&place.name, Some(place.point), 5);
            assert!(
                found.iter().any(|found| found.place.name == place.name),
                "{city}: {place:?} gave {found:?}"
            );
        }
    }
}

#[test]
fn newport_has_its_public_car_parks() {
    let Some(streets) = newport() else { return };
    let ids: std::collections::HashSet<_> = streets.car_parks().iter().map(|it| &it.id).collect();
    // By osmium, 340 of its 610 are private, closed or for permit holders.
    assert_eq!((streets.car_parks().len(), ids.len()), (270, 270));
}

/// Of a thousand walks, these two were over 2% longer than OSRM's.
#[test]
fn walks_in_porto_alegre_are_as_long_as_osrms() {
    let Some((_, streets)) = CITIES.iter().find(|(city, _)| *city == "porto-alegre") else { return };
    let through_road_works = ([-30.016786, -51.184567, -30.048118, -51.161582], 4914.0);
    // The door is 32.5 m from two streets. This is from where OSRM joins one of them.
    let between_streets = ([-30.072212, -51.178233, -30.077283, -51.196546], 2322.0);
    for ([lat, lon, to_lat, to_lon], osrm_m) in [through_road_works, between_streets] {
        let route =
            streets.route(Point { lat, lon }, Point { lat: to_lat, lon: to_lon }, Mode::Walk).unwrap();
        assert!((route.distance_m / osrm_m - 1.0).abs() < 0.01, "{} m, not {osrm_m} m", route.distance_m);
    }
}
