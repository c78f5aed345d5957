//! Which layer, class and first zoom OpenStreetMap tags stand for. The first matching rule wins.

use super::Layer::{self, Building, Landuse, Place, Poi, Rail, Road, Water, Waterway};
use crate::extract::Tags;

#[derive(Clone, Copy)]
pub struct Class {
    pub layer: Layer,
    pub name: &'static str,
    pub min_zoom: u8,
}

/// A key, its values (none means any), and what they make.
type Rule = (&'static str, &'static [&'static str], Layer, &'static str, u8);

const AREAS: &[Rule] = &[
    ("building", &[], Building, "building", 14),
    ("natural", &["water"], Water, "water", 4),
    ("waterway", &["riverbank", "dock"], Water, "water", 4),
    ("landuse", &["reservoir", "basin"], Water, "water", 4),
    ("leisure", &["park", "garden", "golf_course", "common", "playground"], Landuse, "park", 8),
    ("leisure", &["pitch", "stadium", "sports_centre"], Landuse, "pitch", 11),
    ("natural", &["wood", "scrub"], Landuse, "wood", 8),
    ("natural", &["grassland", "heath"], Landuse, "grass", 8),
    ("natural", &["wetland", "mud"], Landuse, "wetland", 8),
    ("natural", &["beach", "sand"], Landuse, "sand", 8),
    ("landuse", &["forest"], Landuse, "wood", 8),
    ("landuse", &["grass", "meadow", "allotments"], Landuse, "grass", 8),
    ("landuse", &["recreation_ground", "village_green"], Landuse, "park", 8),
    ("landuse", &["farmland", "farmyard", "orchard", "vineyard"], Landuse, "farmland", 8),
    ("landuse", &["residential"], Landuse, "residential", 8),
    ("landuse", &["commercial", "retail"], Landuse, "commercial", 8),
    ("landuse", &["industrial", "railway", "port", "quarry"], Landuse, "industrial", 8),
    ("landuse", &["cemetery"], Landuse, "cemetery", 11),
    ("amenity", &["grave_yard"], Landuse, "cemetery", 11),
    ("amenity", &["school", "college", "university"], Landuse, "school", 11),
    ("amenity", &["hospital"], Landuse, "hospital", 11),
    ("amenity", &["parking"], Landuse, "parking", 14),
    ("aeroway", &["aerodrome"], Landuse, "airport", 8),
];

const LINES: &[Rule] = &[
    ("highway", &["motorway", "motorway_link"], Road, "motorway", 5),
    ("highway", &["trunk", "trunk_link"], Road, "trunk", 6),
    ("highway", &["primary", "primary_link"], Road, "primary", 8),
    ("highway", &["secondary", "secondary_link"], Road, "secondary", 9),
    ("highway", &["tertiary", "tertiary_link"], Road, "tertiary", 11),
    ("highway", &["residential", "unclassified", "living_street", "road", "busway"], Road, "minor", 12),
    ("highway", &["pedestrian"], Road, "pedestrian", 13),
    ("highway", &["service"], Road, "service", 14),
    ("highway", &["track"], Road, "track", 14),
    ("highway", &["cycleway"], Road, "cycleway", 14),
    ("highway", &["footway", "path", "bridleway"], Road, "path", 14),
    ("highway", &["steps"], Road, "steps", 14),
    ("aeroway", &["runway"], Road, "runway", 10),
    ("railway", &["rail", "narrow_gauge"], Rail, "rail", 9),
    ("railway", &["subway"], Rail, "subway", 11),
    ("railway", &["light_rail", "monorail", "funicular"], Rail, "light_rail", 11),
    ("railway", &["tram"], Rail, "tram", 12),
    ("waterway", &["river"], Waterway, "river", 8),
    ("waterway", &["canal"], Waterway, "canal", 11),
    ("waterway", &["stream", "drain"], Waterway, "stream", 13),
];

const LABELS: &[Rule] = &[
    ("place", &["city"], Place, "city", 4),
    ("place", &["town"], Place, "town", 8),
    ("place", &["island"], Place, "island", 10),
    ("place", &["village"], Place, "village", 11),
    ("place", &["suburb", "borough"], Place, "suburb", 11),
    ("place", &["neighbourhood", "quarter"], Place, "neighbourhood", 13),
    ("place", &["hamlet"], Place, "hamlet", 13),
    ("aeroway", &["aerodrome"], Poi, "airport", 10),
    ("railway", &["station", "halt"], Poi, "station", 12),
    ("amenity", &["bus_station", "ferry_terminal"], Poi, "station", 12),
    ("natural", &["water", "bay"], Poi, "water", 14),
    ("leisure", &["park", "garden", "nature_reserve"], Poi, "park", 14),
    ("amenity", &["hospital"], Poi, "hospital", 14),
    ("amenity", &["school", "college", "university"], Poi, "school", 14),
    ("tourism", &["attraction", "museum", "zoo", "theme_park"], Poi, "attraction", 14),
    ("amenity", &["place_of_worship"], Poi, "worship", 15),
    ("tourism", &["hotel", "hostel", "guest_house", "motel"], Poi, "lodging", 15),
    ("amenity", &["restaurant", "cafe", "fast_food", "food_court", "pub", "bar"], Poi, "food", 15),
    ("shop", &[], Poi, "shop", 15),
    ("amenity", &[], Poi, "other", 15),
    ("leisure", &[], Poi, "other", 15),
];

pub const SEA: Class = Class { layer: Water, name: "sea", min_zoom: 0 };

pub fn area(tags: &Tags) -> Option<Class> {
    let is_square = tags.is("highway", &["pedestrian", "footway"])
        && (tags.is("area", &["yes"]) || tags.is("type", &["multipolygon"]));
    let square = is_square.then_some(Class { layer: Landuse, name: "pedestrian", min_zoom: 14 });
    first_match(AREAS, tags).or(square).filter(|_| !tags.is("location", &["underground"]))
}

pub fn line(tags: &Tags) -> Option<Class> {
    let class = first_match(LINES, tags).filter(|_| !tags.is("area", &["yes"]))?;
    match class.layer {
        Rail if tags.has("service") => Some(Class { name: "siding", min_zoom: 14, ..class }),
        Waterway if tags.has("tunnel") => None,
        Road if is_link(tags) => Some(Class { min_zoom: class.min_zoom.max(11), ..class }),
        _ => Some(class),
    }
}

pub fn label(tags: &Tags) -> Option<Class> {
    tags.get("name").and_then(|_| first_match(LABELS, tags))
}

pub fn is_link(tags: &Tags) -> bool {
    tags.get("highway").is_some_and(|highway| highway.ends_with("_link"))
}

fn first_match(rules: &[Rule], tags: &Tags) -> Option<Class> {
    let matches =
        |(key, values, ..): &&Rule| if values.is_empty() { tags.has(key) } else { tags.is(key, values) };
    rules.iter().find(matches).map(|&(_, _, layer, name, min_zoom)| Class { layer, name, min_zoom })
}
