use crate::decode::tile_at;
use crate::sketch::{ORIGIN, STREET, Town, assert_metres, sketch};

/// Those of the letters that lie on a layer, each looked up in its own tile.
fn covered(town: &Town, layer: &str, letters: &str, zoom: u8) -> String {
    let is_covered =
        |&letter: &char| tile_at(&town.streets, town.at(letter), zoom).covers(layer, town.at(letter));
    letters.chars().filter(is_covered).collect()
}

#[test]
fn a_road_is_drawn_where_it_is_with_its_attributes() {
    let tags = "highway=primary,name=High Street,name:zh=高街,ref=A48,bridge=yes,oneway=-1";
    let town = sketch(&["a b c"]).ways("abc", tags).load();
    let tile = tile_at(&town.streets, ORIGIN, 12);
    let [road] = tile.layer("road")[..] else { panic!("{:?}", tile.features) };
    assert_eq!(road.parts, [[tile.xy(town.at('c')), tile.xy(town.at('a'))]]);
    let tags: Vec<_> = road.tags.iter().map(|(key, value)| format!("{key}={value}")).collect();
    assert_eq!(
        tags,
        ["bridge=true", "class=primary", "name=High Street", "name:zh=高街", "oneway=true", "ref=A48"]
    );
    assert!(tile_at(&town.streets, ORIGIN, 10).features[0].tags.keys().eq(["class", "ref"]));
}

#[test]
fn ways_that_look_alike_share_a_feature() {
    let town = sketch(&["a b c"]).ways("ab bc", STREET).load();
    let tile = tile_at(&town.streets, ORIGIN, 12);
    let [a, b, c] = ['a', 'b', 'c'].map(|letter| tile.xy(town.at(letter)));
    assert_eq!(tile.features.iter().map(|road| &road.parts[..]).collect::<Vec<_>>(), [[[a, b], [b, c]]]);
}

#[test]
fn detail_grows_with_zoom() {
    let town = sketch(&["ab", "dc"])
        .node('a', "place=town,name=Newport")
        .node('b', "amenity=cafe,name=Corner")
        .ways("ab", "highway=motorway")
        .ways("bc", STREET)
        .ways("cd", "railway=rail")
        .ways("abcda", "building=yes")
        .ways("abca", "leisure=park")
        .load();
    let classes = |zoom| tile_at(&town.streets, ORIGIN, zoom).classes().join(" ");
    assert_eq!(classes(3), "");
    assert_eq!(classes(9), "motorway rail town");
    assert_eq!(classes(12), "park minor motorway rail town");
    assert_eq!(classes(15), "park building minor motorway rail town food");
}

#[test]
fn a_long_road_and_a_large_lake_are_cut_to_the_tile() {
    let town = sketch(&["a   b", "p x q", "d   c"])
        .ways("pq", STREET)
        .ways("adcba", "natural=water,name=Mere")
        .load();
    let tile = tile_at(&town.streets, town.at('x'), 20);
    let y = tile.xy(town.at('x'))[1];
    let [[[-64, west_y], [4160, east_y]]] =
        tile.layer("road")[0].parts.iter().map(|line| [line[0], line[1]]).collect::<Vec<_>>()[..]
    else {
        panic!("{:?}", tile.features)
    };
    assert!(west_y.abs_diff(y) <= 2 && east_y.abs_diff(y) <= 2);
    let mut corners = tile.layer("water")[0].parts[0].clone();
    corners.sort_unstable();
    assert_eq!(corners, [[-64, -64], [-64, 4160], [4160, -64], [4160, 4160]]);
}

#[test]
fn a_multipolygon_is_joined_from_its_ways_and_keeps_its_hole() {
    let town = sketch(&["a       b  m n", "  e   f     z", " x  y      p o", "  h   g", "d       c w"])
        .ways("ab", STREET)
        .ways("cb cda efghe mnopm", "")
        .relation("outer=cda,inner=efghe,outer=ab,outer=mnopm,outer=cb", "type=multipolygon,natural=water")
        .load();
    for zoom in [13, 15, 18] {
        assert_eq!(covered(&town, "water", "xyzw", zoom), "xz");
    }
}

#[test]
fn a_multipolygon_that_lacks_a_way_is_left_out() {
    let town = sketch(&["a b", "d c"])
        .ways("abc", STREET)
        .relation("outer=abc,outer=cda", "type=multipolygon,natural=water")
        .load();
    assert_eq!(tile_at(&town.streets, ORIGIN, 14).classes(), ["minor"]);
}

#[test]
fn the_sea_lies_to_the_right_of_the_coastline() {
    let rows = [
        "a b c d e f g h i j k l m n",
        "    x",
        "P           Q             R",
        "    y     S   T",
        "            z",
        "          V   U",
        "A",
    ];
    let coast = |ways| {
        let town = sketch(&rows)
            .ways("abcdefghijklmnmlkjihgfedcbaA", "highway=path")
            .ways(ways, "natural=coastline");
        covered(&town.load(), "water", "xyz", 14)
    };
    assert_eq!(coast("QR PQ"), "yz");
    assert_eq!(coast("PQ QR SVUTS"), "y");
    assert_eq!(coast("RQP"), "", "a sea that would drown the streets is a mapping error");
}

#[test]
fn tiles_elsewhere_or_out_of_range_are_empty() {
    let streets = sketch(&["a b"]).ways("ab", "highway=motorway").load().streets;
    for (z, x, y) in [(14, 0, 0), (0, 1, 0), (5, 0, 32), (23, 0, 0), (255, u32::MAX, u32::MAX)] {
        assert!(streets.tile(z, x, y).is_empty(), "{z}/{x}/{y}");
    }
}

#[test]
fn bounds_enclose_the_streets_only() {
    let town = sketch(&["a b   x", "    c"]).ways("abc", STREET).ways("bx", "power=line").load();
    let (bounds, north_west, south_east) = (town.streets.bounds(), town.at('a'), town.at('c'));
    let expected = [north_west.lon, south_east.lat, south_east.lon, north_west.lat];
    for (actual, expected) in [bounds.west, bounds.south, bounds.east, bounds.north].into_iter().zip(expected)
    {
        assert!((actual - expected).abs() < 1e-6, "{bounds:?}");
    }
    assert_metres(bounds.centre.distance_m(town.at('b')), 0.0);
}
