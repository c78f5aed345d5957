//! The car parks on the map that the public may use.

use serde::{Deserialize, Serialize};
use waymeet_domain::Point;

use crate::areas::areas;
use crate::coord::Coord;
use crate::extract::{Extract, Tags};

const CLOSED: &[&str] =
    &["private", "no", "permit", "residents", "employees", "staff", "military", "emergency"];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MappedCarPark {
    /// Such as `way/123`.
    pub id: String,
    pub name: Option<String>,
    pub point: Point,
    pub capacity: Option<u32>,
    pub accessible_lots: Option<u32>,
    pub charging_lots: Option<u32>,
    pub has_charging: Option<bool>,
    /// True also where there is a fee at some hours only.
    pub fee: Option<bool>,
    /// For motorbikes and not for cars.
    pub for_motorbikes: bool,
}

pub(crate) fn gather(extract: &Extract) -> Vec<MappedCarPark> {
    let nodes = extract.tagged_nodes.iter().filter(|node| is_public_parking(&node.tags));
    let nodes = nodes.map(|node| car_park(("node", node.id), &node.tags, node.coord));
    let areas = areas(extract).filter(|area| is_public_parking(area.tags));
    let areas = areas.filter_map(|area| Some(car_park(area.id, area.tags, area.label_point()?)));
    // Parking along a street is drawn as a line, and an area may be cut open by the extract's edge.
    let lines =
        extract.ways.iter().filter(|it| it.nodes.first() != it.nodes.last() && is_public_parking(&it.tags));
    let lines = lines.filter_map(|way| {
        let coords: Vec<_> = way.nodes.iter().filter_map(|&node| extract.coord(node)).collect();
        Some(car_park(("way", way.id), &way.tags, *coords.get(coords.len() / 2)?))
    });
    nodes.chain(areas).chain(lines).collect()
}

fn is_public_parking(tags: &Tags) -> bool {
    let vehicle = match tags.get("amenity") {
        Some("parking") => "motorcar",
        Some("motorcycle_parking") => "motorcycle",
        _ => return false,
    };
    let access = [vehicle, "motor_vehicle", "vehicle", "access"].iter().find_map(|key| tags.get(key));
    access.is_none_or(|list| list.split(';').any(|value| !CLOSED.contains(&value.trim())))
}

fn car_park((kind, id): (&str, i64), tags: &Tags, coord: Coord) -> MappedCarPark {
    let text = |key: &str| tags.get(key).map(str::trim).filter(|text| !matches!(*text, "" | "unknown"));
    let lots = |key: &str| text(key).and_then(|text| if text == "no" { Some(0) } else { text.parse().ok() });
    MappedCarPark {
        id: format!("{kind}/{id}"),
        name: text("name").or(text("name:en")).map(String::from),
        point: coord.point(),
        capacity: text("capacity").and_then(|text| text.parse().ok()),
        accessible_lots: lots("capacity:disabled"),
        charging_lots: lots("capacity:charging"),
        has_charging: text("capacity:charging").map(|_| lots("capacity:charging") != Some(0)),
        fee: text("fee").map(|fee| !matches!(fee, "no" | "free" | "donation") || tags.has("fee:conditional")),
        for_motorbikes: tags.is("amenity", &["motorcycle_parking"]),
    }
}
