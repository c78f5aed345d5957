//! Gathers the features of the basemap from an extract.

use super::classify::{self, Class};
use super::geometry::{WORLD_SIZE, Xy, mercator, polygons, signed_area};
use super::{FULL_DETAIL_ZOOM, Feature, Layer, Shape, Value, WorldXy, sea};
use crate::areas::areas;
use crate::bounds::Bounds;
use crate::coord::Coord;
use crate::extract::{Extract, Tags};

const TILE_PIXELS: f64 = 512.0;
/// A polygon is drawn once it is as large as a square this many pixels wide.
const VISIBLE_PIXELS: f64 = 3.0;
const NAME_KEYS: [&str; 3] = ["name", "name:en", "name:zh"];

/// A feature with its place in its layer's drawing order.
type Ranked = (f64, Feature);

pub fn features(extract: &Extract, bounds: Bounds, street_points: &[Coord]) -> Vec<Feature> {
    let mut ranked: Vec<Ranked> = Vec::new();
    ranked.extend(extract.tagged_nodes.iter().filter_map(|node| label(&node.tags, || Some(node.coord))));
    for way in &extract.ways {
        if let Some(class) = classify::line(&way.tags) {
            ranked.extend(extract.stretches(way).iter().map(|stretch| line(class, &way.tags, stretch)));
        }
    }
    for area in areas(extract) {
        ranked.extend(label(area.tags, || area.label_point()));
        if let Some(class) = classify::area(area.tags) {
            let project = |rings: &[Vec<Coord>]| {
                rings.iter().map(|ring| ring.iter().map(|coord| mercator(coord.point())).collect()).collect()
            };
            let parts = polygons(project(&area.outers), project(&area.inners));
            ranked.extend(parts.iter().map(|rings| polygon(class, rings)));
        }
    }
    ranked.extend(
        sea::polygons(extract, bounds, street_points).iter().map(|rings| polygon(classify::SEA, rings)),
    );

    // Equal attributes end up side by side, where the encoder merges lines.
    ranked.sort_by(|(a_rank, a), (b_rank, b)| {
        a.layer.cmp(&b.layer).then(a_rank.total_cmp(b_rank)).then_with(|| a.attributes.cmp(&b.attributes))
    });
    ranked.into_iter().map(|(_, feature)| feature).collect()
}

fn label(tags: &Tags, position: impl FnOnce() -> Option<Coord>) -> Option<Ranked> {
    let class = classify::label(tags)?;
    let mut feature = feature(class, Shape::Point(world(mercator(position()?.point()))));
    feature.attributes.extend(texts(tags, &NAME_KEYS));
    Some((class.min_zoom.into(), feature))
}

fn line(class: Class, tags: &Tags, nodes: &[(i64, Coord)]) -> Ranked {
    let mut points: Vec<_> = nodes.iter().map(|node| world(mercator(node.1.point()))).collect();
    if tags.is("oneway", &["-1"]) {
        points.reverse();
    }
    let mut feature = feature(class, Shape::Line(points));
    let is_road = class.layer == Layer::Road;
    if is_road {
        feature.attributes.extend(texts(tags, &["ref"]));
    }
    if class.layer != Layer::Rail {
        feature.attributes.extend(texts(tags, &NAME_KEYS));
    }
    let flags = [
        ("bridge", tags.has("bridge")),
        ("tunnel", tags.has("tunnel")),
        ("link", classify::is_link(tags)),
        ("oneway", is_road && tags.is("oneway", &["yes", "true", "1", "-1"])),
    ];
    feature.attributes.extend(flags.iter().filter(|flag| flag.1).map(|flag| (flag.0.into(), Value::True)));
    (-f64::from(class.min_zoom), feature)
}

fn polygon(class: Class, rings: &[Vec<Xy>]) -> Ranked {
    let area = signed_area(&rings[0]).abs();
    let visible_zoom = (VISIBLE_PIXELS * WORLD_SIZE / TILE_PIXELS / area.sqrt()).log2().ceil() as u8;
    let class = Class { min_zoom: visible_zoom.clamp(class.min_zoom, FULL_DETAIL_ZOOM), ..class };
    let rings = rings.iter().map(|ring| ring.iter().copied().map(world).collect());
    (-area, feature(class, Shape::Polygon(rings.collect())))
}

fn feature(class: Class, shape: Shape) -> Feature {
    let attributes = vec![("class".into(), Value::Text(class.name.into()))];
    Feature { layer: class.layer, min_zoom: class.min_zoom, attributes, shape }
}

fn texts(tags: &Tags, keys: &[&str]) -> impl Iterator<Item = (String, Value)> {
    keys.iter().filter_map(|&key| Some((key.into(), Value::Text(tags.get(key)?.into()))))
}

fn world(point: Xy) -> WorldXy {
    point.map(|at| at.round() as u32)
}
