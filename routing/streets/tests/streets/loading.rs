use waymeet_streets::pbf::Writer;
use waymeet_streets::{LoadError, Mode, PlaceIndex, Streets};

use crate::decode::tile_at;
use crate::sketch::{ORIGIN, STREET, load, sketch};

fn small_town() -> Vec<u8> {
    sketch(&["a b c", "d e f"])
        .node('e', "amenity=cafe,name=Corner,addr:street=High Street,addr:housenumber=1,addr:postcode=N1 1AA")
        .ways("ab bc be def ad", "highway=residential,name=High Street")
        .ways("cf", "natural=coastline")
        .relation("from=ab,via=b,to=be", "type=restriction,restriction=only_right_turn")
        .relation(
            "outer=ab,outer=bc,outer=cf,outer=def,outer=ad",
            "type=multipolygon,leisure=park,name=Green",
        )
        .bytes()
}

#[test]
fn the_wrong_kind_of_file_is_named() {
    assert!(matches!(load(b"\xef\xbb\xbf<?xml version='1.0'?><osm/>"), Err(LoadError::Xml)));
    assert!(matches!(load(b"PK\x03\x04 a timetable"), Err(LoadError::NotPbf)));
    assert!(matches!(load(b""), Err(LoadError::NotPbf)));
    assert!(matches!(load(&Writer::new().finish()), Err(LoadError::NoStreets)));
    let folder = tempfile::tempdir().unwrap();
    for path in [folder.path().to_owned(), folder.path().join("missing.osm.pbf")] {
        assert!(matches!(Streets::load(&path, &mut |_| {}), Err(LoadError::Io(_))));
    }
}

#[test]
fn a_file_cut_inside_a_block_is_refused() {
    let bytes = small_town();
    let accepted: Vec<_> = (0..bytes.len()).filter(|&length| load(&bytes[..length]).is_ok()).collect();
    // The format has no end mark, so a cut exactly between the ways and the relations cannot be seen.
    let last_block = bytes.windows(7).rposition(|name| name == b"OSMData").unwrap() - 6;
    assert_eq!(accepted, [last_block]);
}

#[test]
fn damaged_bytes_give_an_error_or_a_usable_map() {
    let mut random = fastrand::Rng::with_seed(1);
    let (mut refused, mut usable) = (0, 0);
    for _ in 0..1200 {
        let mut bytes = small_town();
        for _ in 0..random.usize(1..4) {
            let index = random.usize(..bytes.len());
            bytes[index] = if random.bool() { random.u8(..) } else { bytes[index] ^ (1 << random.u8(..8)) };
        }
        let Ok(streets) = load(&bytes) else {
            refused += 1;
            continue;
        };
        let to = ORIGIN.offset(-100.0, 150.0);
        usable += Mode::ALL.iter().filter_map(|&mode| streets.route(ORIGIN, to, mode)).count().min(1);
        for zoom in [0, 15, 22] {
            tile_at(&streets, ORIGIN, zoom);
        }
        PlaceIndex::new(streets.places().to_vec()).search("high", Some(ORIGIN), 5);
    }
    assert!(refused > 200 && usable > 200, "{refused} refused, {usable} usable");
}

#[test]
fn a_gap_in_a_clipped_way_is_not_bridged() {
    let town = sketch(&["a b c d", "e     f"]).ways("?ab?cd? aefd", STREET).load();
    assert_eq!(town.path('b', 'c', Mode::Walk), "baefdc");
}

#[test]
fn the_writer_spreads_a_large_map_over_blocks() {
    let mut writer = Writer::new();
    let nodes: Vec<_> =
        (0..=9000).map(|metres| writer.node(ORIGIN.offset(metres.into(), 0.0), &[])).collect();
    for pair in nodes.windows(2) {
        writer.way(pair, &[("highway", "footway")]);
    }
    let route =
        load(&writer.finish()).unwrap().route(ORIGIN, ORIGIN.offset(9000.0, 0.0), Mode::Walk).unwrap();
    let mut metres: Vec<_> =
        route.geometry.iter().map(|point| point.distance_m(ORIGIN).round() as i32).collect();
    metres.dedup();
    assert!(metres.into_iter().eq(0..=9000));
}
