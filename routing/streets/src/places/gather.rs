//! Finds the places in an extract.

use std::collections::{BTreeMap, HashSet};

use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::merge::{group_nearby, most_central};
use super::{Place, PlaceKind};
use crate::areas::areas;
use crate::coord::Coord;
use crate::extract::{Extract, Tags};

const NAME_KEYS: [&str; 7] =
    ["name", "alt_name", "short_name", "official_name", "loc_name", "int_name", "old_name"];
const MAX_OTHER_NAMES: usize = 16;
/// A place with no district of its own is said to be in the nearest one within this distance.
const DISTRICT_M: f64 = 2500.0;

type Site<'a> = (&'a Tags, Coord);

pub fn gather(extract: &Extract) -> Vec<Place> {
    let mut sites: Vec<Site> = extract.tagged_nodes.iter().map(|node| (&node.tags, node.coord)).collect();
    sites.extend(areas(extract).filter_map(|area| Some((area.tags, area.label_point()?))));
    let districts = Districts::new(&sites);

    let mut places: Vec<_> = sites.iter().filter_map(|&site| named(site, &districts)).collect();
    places.extend(streets(extract, &districts));
    let mut seen = HashSet::new();
    let all_addresses = sites.iter().flat_map(|&site| addresses(site, &districts));
    places.extend(all_addresses.filter(|place| seen.insert((place.name.clone(), place.detail.clone()))));
    places.extend(postcodes(&sites, &districts));
    places
}

fn kind(tags: &Tags) -> Option<PlaceKind> {
    let has_any = |keys: &[&str]| keys.iter().any(|key| tags.has(key));
    if tags.is("place", &["city", "town", "village"]) {
        Some(PlaceKind::Town)
    } else if tags.is("place", &["borough", "suburb", "quarter", "neighbourhood", "hamlet"]) {
        Some(PlaceKind::District)
    } else if tags.is("railway", &["station", "halt"])
        || tags.is("public_transport", &["station"])
        || tags.is("amenity", &["bus_station", "ferry_terminal"])
        || tags.is("aeroway", &["aerodrome", "terminal"])
    {
        Some(PlaceKind::Station)
    } else if tags.is("leisure", &["park", "garden", "nature_reserve"]) || tags.has("natural") {
        Some(PlaceKind::Park)
    } else if has_any(&["public_transport", "highway"]) {
        None
    } else if has_any(&["amenity", "shop", "tourism", "leisure", "office", "historic", "healthcare", "craft"])
        || has_any(&["man_made", "landuse", "place"])
    {
        Some(PlaceKind::Venue)
    } else {
        has_any(&["building", "addr:housename"]).then_some(PlaceKind::Building)
    }
}

fn name(tags: &Tags) -> Option<&str> {
    ["name", "name:en", "addr:housename"].iter().find_map(|key| text(tags, key))
}

fn text<'a>(tags: &'a Tags, key: &str) -> Option<&'a str> {
    tags.get(key).map(str::trim).filter(|text| !text.is_empty())
}

fn other_names<'a>(name: &str, tag_sets: impl IntoIterator<Item = &'a Tags>) -> Vec<String> {
    let mut named: Vec<_> =
        tag_sets.into_iter().flat_map(Tags::iter).filter(|tag| is_name_key(tag.0)).collect();
    // A capital has a name in a hundred languages; ours and the local variants must make the cut.
    named.sort_by_key(|(key, _)| key.contains(':') && !key.ends_with(":en") && !key.contains(":zh"));
    let mut seen = HashSet::from([name, ""]);
    let names = named.iter().flat_map(|tag| tag.1.split(';')).map(str::trim);
    names.filter(|name| seen.insert(name)).take(MAX_OTHER_NAMES).map(String::from).collect()
}

/// A name key, bare or with a language such as `zh-Hans`, but not `name:etymology`.
fn is_name_key(key: &str) -> bool {
    let (base, language) = key.split_once(':').unwrap_or((key, ""));
    NAME_KEYS.contains(&base) && language.split(['-', '_']).next().is_some_and(|code| code.len() <= 3)
}

fn detail(parts: &[Option<&str>]) -> String {
    parts.iter().flatten().copied().collect::<Vec<_>>().join(", ")
}

fn named((tags, coord): Site, districts: &Districts) -> Option<Place> {
    let (name, kind) = (name(tags)?, kind(tags)?);
    let street = text(tags, "addr:street").map(|street| match text(tags, "addr:housenumber") {
        Some(number) => format!("{number} {street}"),
        None => street.into(),
    });
    let district =
        districts.of((tags, coord)).filter(|&district| kind != PlaceKind::Town && district != name);
    let detail = detail(&[street.as_deref(), district, text(tags, "addr:postcode")]);
    Some(Place {
        name: name.into(),
        other_names: other_names(name, [tags]),
        kind,
        detail,
        point: coord.point(),
    })
}

fn addresses((tags, coord): Site, districts: &Districts) -> Vec<Place> {
    let street = text(tags, "addr:street").or_else(|| text(tags, "addr:place"));
    let (Some(numbers), Some(street)) = (text(tags, "addr:housenumber"), street) else { return Vec::new() };
    let detail = detail(&[districts.of((tags, coord)), text(tags, "addr:postcode")]);
    let address = |number: &str| Place {
        name: format!("{number} {street}"),
        other_names: Vec::new(),
        kind: PlaceKind::Address,
        detail: detail.clone(),
        point: coord.point(),
    };
    numbers.split([';', ',']).map(str::trim).filter(|number| !number.is_empty()).map(address).collect()
}

/// One place for each run of ways with one name, so that two towns each keep their High Street.
fn streets(extract: &Extract, districts: &Districts) -> Vec<Place> {
    let mut by_name = BTreeMap::<&str, Vec<Site>>::new();
    for way in &extract.ways {
        let is_street = way.tags.has("highway")
            && !way.tags.is("highway", &["proposed", "construction", "platform", "bus_stop", "elevator"]);
        if let Some(name) = name(&way.tags).filter(|_| is_street) {
            let coords = way.nodes.iter().filter_map(|&node| extract.coord(node));
            by_name.entry(name).or_default().extend(coords.map(|coord| (&way.tags, coord)));
        }
    }
    let groups = by_name
        .iter()
        .flat_map(|(&name, sites)| group_nearby(sites).into_iter().map(move |group| (name, group)));
    groups
        .filter_map(|(name, group)| {
            let site = most_central(&group)?;
            Some(Place {
                name: name.into(),
                other_names: other_names(name, group.iter().map(|site| site.0)),
                kind: PlaceKind::Street,
                detail: detail(&[districts.of(site)]),
                point: site.1.point(),
            })
        })
        .collect()
}

fn postcodes(sites: &[Site], districts: &Districts) -> Vec<Place> {
    let mut by_code = BTreeMap::<String, Vec<Site>>::new();
    for &site in sites {
        if let Some(code) = text(site.0, "addr:postcode") {
            by_code.entry(code.to_uppercase().replace([' ', '-'], "")).or_default().push(site);
        }
    }
    let places = by_code.values().filter_map(|sites| {
        let site @ (tags, coord) = most_central(sites)?;
        Some(Place {
            name: text(tags, "addr:postcode")?.to_uppercase(),
            other_names: Vec::new(),
            kind: PlaceKind::Postcode,
            detail: detail(&[text(tags, "addr:street"), districts.of(site)]),
            point: coord.point(),
        })
    });
    places.collect()
}

struct Districts {
    origin: Coord,
    centres: RTree<GeomWithData<[f64; 2], String>>,
}

impl Districts {
    fn new(sites: &[Site]) -> Self {
        let is_district = |site: &&Site| matches!(kind(site.0), Some(PlaceKind::Town | PlaceKind::District));
        let origin = sites.iter().find(is_district).map_or(Coord { lat: 0, lon: 0 }, |site| site.1);
        let centres = sites.iter().filter(is_district).filter_map(|&(tags, coord)| {
            Some(GeomWithData::new(coord.metres_from(origin, origin.lon_scale()), name(tags)?.to_owned()))
        });
        Self { origin, centres: RTree::bulk_load(centres.collect()) }
    }

    fn of<'a>(&'a self, (tags, coord): Site<'a>) -> Option<&'a str> {
        let nearest = || {
            let position = coord.metres_from(self.origin, self.origin.lon_scale());
            let (centre, squared_m) = self.centres.nearest_neighbor_with_distance_2(position)?;
            (squared_m <= DISTRICT_M * DISTRICT_M).then_some(centre.data.as_str())
        };
        text(tags, "addr:suburb").or_else(nearest).or_else(|| text(tags, "addr:city"))
    }
}
