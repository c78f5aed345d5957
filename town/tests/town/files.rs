use std::fs;

use chrono::Days;
use waymeet_routing::gtfs::Report;
use waymeet_streets::{PlaceIndex, PlaceKind};
use waymeet_town::{HOME, LANDMARKS, SQUARE, live, write};

use crate::{TODAY, TOWN};

#[test]
fn the_timetable_loads_whole_and_runs_for_a_year() {
    assert_eq!(TOWN.report, Report::default());
    let feed = &TOWN.network.timetable().feeds()[0];
    assert_eq!((feed.first_day, feed.last_day), (TODAY - Days::new(7), TODAY + Days::new(366)));
}

#[test]
fn only_a_file_that_differs_is_written_again() {
    let dir = tempfile::tempdir().unwrap();
    let files = write(dir.path(), TODAY).unwrap();
    let paths = [&files.gtfs, &files.osm];
    for path in paths {
        fs::File::options().write(true).open(path).unwrap().set_modified(std::time::UNIX_EPOCH).unwrap();
    }
    let touched =
        || paths.map(|path| fs::metadata(path).unwrap().modified().unwrap() != std::time::UNIX_EPOCH);

    write(dir.path(), TODAY).unwrap();
    assert_eq!(touched(), [false, false]);
    write(dir.path(), TODAY + Days::new(1)).unwrap();
    assert_eq!(touched(), [true, false]);
    assert_eq!(fs::read_dir(dir.path()).unwrap().count(), 2);
    assert!(write(dir.path(), chrono::NaiveDate::MAX).is_err());
}

#[test]
fn landmarks_keep_their_places_on_the_square_grid() {
    assert!(HOME.point().distance_m(SQUARE.point().offset(-990.0, -1540.0)) < 0.01);
}

#[test]
fn places_are_found_by_name_address_postcode_and_chinese_name() {
    let index = PlaceIndex::new(TOWN.streets.places().to_vec());
    let first = |text: &str| index.search(text, None, 1).first().expect(text).place;
    for (text, name, kind) in [
        ("cafe meridien", "Café Méridien", PlaceKind::Venue),
        ("12 quince street", "12 Quince Street", PlaceKind::Address),
        ("wf1 8ch", "WF1 8CH", PlaceKind::Postcode),
        ("茶馆", "Jade Lantern Teahouse", PlaceKind::Venue),
        ("唐人街", "Chinatown", PlaceKind::District),
    ] {
        assert_eq!((first(text).name.as_str(), first(text).kind), (name, kind));
    }
    let car_parks = live::car_parks().iter().map(|car_park| (car_park.name, car_park.point()));
    for (name, point) in LANDMARKS.map(|(name, corner)| (name, corner.point())).into_iter().chain(car_parks) {
        assert!(first(name).point.distance_m(point) < 100.0, "{name}: {:?}", first(name));
    }
}
