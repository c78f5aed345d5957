//! A basemap as Mapbox vector tiles (version 2, extent 4096, XYZ numbering, not compressed).
//!
//! | Layer | Geometry | `class`, with the zoom it first shows at | Other attributes |
//! |---|---|---|---|
//! | `landuse` | polygon | `residential`, `commercial`, `industrial`, `farmland`, `wood`, `grass`, `park`, `wetland`, `sand`, `airport` 8; `cemetery`, `school`, `hospital`, `pitch` 11; `parking`, `pedestrian` 14 | |
//! | `water` | polygon | `sea` 0, `water` 4 | |
//! | `waterway` | line | `river` 8, `canal` 11, `stream` 13 | names |
//! | `building` | polygon | `building` 14 | |
//! | `road` | line | `motorway` 5, `trunk` 6, `primary` 8, `secondary` 9, `runway` 10, `tertiary` 11, `minor` 12, `pedestrian` 13, `service`, `track`, `cycleway`, `path`, `steps` 14 | names, `ref`, `bridge`, `tunnel`, `link`, `oneway` |
//! | `rail` | line | `rail` 9, `subway`, `light_rail` 11, `tram` 12, `siding` 14 | `bridge`, `tunnel` |
//! | `place` | point | `city` 4, `town` 8, `island` 10, `village`, `suburb` 11, `neighbourhood`, `hamlet` 13 | names |
//! | `poi` | point | `airport` 10, `station` 12, `water`, `park`, `hospital`, `school`, `attraction` 14, `worship`, `lodging`, `food`, `shop`, `other` 15 | names |
//!
//! - Names are `name`, `name:en` and `name:zh`, each where mapped. Lines have them from zoom 12.
//! - `bridge`, `tunnel`, `link` and `oneway` are `true` or absent, and show from zoom 12. A one-way
//!   line runs in the direction of travel.
//! - A polygon also waits for the zoom at which it covers a few pixels.
//! - Polygons come largest first, lines least important first, and points most important first.
//! - Everything is present at [`FULL_DETAIL_ZOOM`]; a client can enlarge those tiles.

mod classify;
mod collect;
mod encode;
mod geometry;
mod sea;

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use serde::{Deserialize, Serialize};

use crate::bounds::Bounds;
use crate::coord::Coord;
use crate::extract::Extract;
use encode::{EXTENT, LayerWriter};
use geometry::{Rect, WORLD_SIZE, Xy};

/// The `maxzoom` to give a map client.
pub const FULL_DETAIL_ZOOM: u8 = 15;
const MAX_ZOOM: u8 = 22;
/// Below this zoom, lines carry only their class and `ref`.
const LINE_DETAIL_ZOOM: u8 = 12;
/// Tile units drawn beyond each edge, so that wide strokes meet.
const BUFFER: f64 = 64.0;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
enum Layer {
    Landuse,
    Water,
    Waterway,
    Building,
    Road,
    Rail,
    Place,
    Poi,
}

impl Layer {
    fn name(self) -> &'static str {
        match self {
            Self::Landuse => "landuse",
            Self::Water => "water",
            Self::Waterway => "waterway",
            Self::Building => "building",
            Self::Road => "road",
            Self::Rail => "rail",
            Self::Place => "place",
            Self::Poi => "poi",
        }
    }
}

/// Web Mercator, with the world's width and height as the whole range of `u32`.
type WorldXy = [u32; 2];

#[derive(Serialize, Deserialize)]
enum Shape {
    Point(WorldXy),
    Line(Vec<WorldXy>),
    /// The outer ring, then its holes.
    Polygon(Vec<Vec<WorldXy>>),
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
enum Value {
    Text(String),
    True,
}

#[derive(Serialize, Deserialize)]
struct Feature {
    layer: Layer,
    min_zoom: u8,
    attributes: Vec<(String, Value)>,
    shape: Shape,
}

type FeatureBox = GeomWithData<Rectangle<Xy>, u32>;

#[derive(Serialize, Deserialize)]
pub(crate) struct Basemap {
    /// In drawing order.
    features: Vec<Feature>,
    /// A tree for each zoom, of the features that first show at it.
    trees: Vec<RTree<FeatureBox>>,
}

impl Basemap {
    pub fn build(extract: &Extract, bounds: Bounds, street_points: &[Coord]) -> Self {
        let features = collect::features(extract, bounds, street_points);
        let mut boxes = vec![Vec::new(); usize::from(FULL_DETAIL_ZOOM) + 1];
        for (index, feature) in features.iter().enumerate() {
            let outline = match &feature.shape {
                Shape::Point(point) => std::slice::from_ref(point),
                Shape::Line(line) => line,
                Shape::Polygon(rings) => &rings[0],
            };
            let Rect { min, max } = Rect::around(outline.iter().map(|point| point.map(f64::from)));
            boxes[usize::from(feature.min_zoom)]
                .push(FeatureBox::new(Rectangle::from_corners(min, max), index as u32));
        }
        Self { features, trees: boxes.into_iter().map(RTree::bulk_load).collect() }
    }

    pub fn tile(&self, z: u8, x: u32, y: u32) -> Vec<u8> {
        if z > MAX_ZOOM || x >> z != 0 || y >> z != 0 {
            return Vec::new();
        }
        let size = WORLD_SIZE / f64::from(1u32 << z);
        let (corner, unit) = ([x, y].map(|index| f64::from(index) * size), size / f64::from(EXTENT));
        let window = AABB::from_corners(
            corner.map(|at| at - BUFFER * unit),
            corner.map(|at| at + size + BUFFER * unit),
        );
        let trees = self.trees.iter().take(usize::from(z) + 1);
        let mut indexes: Vec<_> = trees
            .flat_map(|tree| tree.locate_in_envelope_intersecting(window))
            .map(|found| found.data)
            .collect();
        indexes.sort_unstable();

        let features: Vec<_> = indexes.iter().map(|&index| &self.features[index as usize]).collect();
        let to_tile = |point: &WorldXy| [0, 1].map(|axis| (f64::from(point[axis]) - corner[axis]) / unit);
        encode::tile(features.chunk_by(|a, b| a.layer == b.layer).map(|layer| draw(layer, z, to_tile)))
    }
}

fn draw(features: &[&Feature], z: u8, to_tile: impl Fn(&WorldXy) -> Xy) -> LayerWriter {
    let window = Rect { min: [-BUFFER; 2], max: [f64::from(EXTENT) + BUFFER; 2] };
    // A pixel is eight units. Full-detail tiles get enlarged, so they keep nearly every bend.
    let tolerance = if z < FULL_DETAIL_ZOOM { 3.0 } else { 0.5 };
    let project = |points: &[WorldXy]| points.iter().map(&to_tile).collect::<Vec<_>>();
    let mut writer = LayerWriter::new(features[0].layer.name());
    for feature in features {
        let attributes = feature.attributes.iter();
        match &feature.shape {
            Shape::Point(point) => writer.point(attributes, to_tile(point)),
            Shape::Line(line) => {
                let shown =
                    attributes.filter(|(key, _)| z >= LINE_DETAIL_ZOOM || key == "class" || key == "ref");
                for piece in window.clip_line(&project(line)) {
                    writer.line(shown.clone(), &geometry::simplify(&piece, tolerance));
                }
            }
            Shape::Polygon(rings) => {
                let clipped = rings.iter().map(|ring| window.clip_ring(project(ring)));
                writer.polygon(attributes, clipped.map(|ring| geometry::simplify(&ring, tolerance)));
            }
        }
    }
    writer
}
