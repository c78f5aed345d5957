//! The vector tile wire format.
//!
//! The `mvt` crate drops the move to a part that starts where the previous one ended, which is how
//! merged roads are laid out, so the few messages are declared here.

use std::collections::HashMap;

use prost::Message;

use super::Value;
use super::geometry::{Xy, signed_area};

pub const EXTENT: u32 = 4096;

const POINT: u32 = 1;
const LINE: u32 = 2;
const POLYGON: u32 = 3;

const MOVE_TO: u32 = 1;
const LINE_TO: u32 = 2;
const CLOSE_PATH: u32 = 7;

pub fn tile(layers: impl Iterator<Item = LayerWriter>) -> Vec<u8> {
    let layers = layers.map(|writer| writer.layer).filter(|layer| !layer.features.is_empty());
    TileMessage { layers: layers.collect() }.encode_to_vec()
}

pub trait Attributes<'a>: Iterator<Item = &'a (String, Value)> {}
impl<'a, T: Iterator<Item = &'a (String, Value)>> Attributes<'a> for T {}

pub struct LayerWriter {
    layer: LayerMessage,
    value_indexes: HashMap<Value, u32>,
    /// Coordinates are written relative to the one before, within a feature.
    cursor: [i32; 2],
}

impl LayerWriter {
    pub fn new(name: &str) -> Self {
        let layer = LayerMessage { name: name.into(), extent: EXTENT, version: 2, ..Default::default() };
        Self { layer, value_indexes: HashMap::new(), cursor: [0, 0] }
    }

    pub fn point<'a>(&mut self, attributes: impl Attributes<'a>, point: Xy) {
        self.begin(POINT, attributes);
        self.command(MOVE_TO, &[point.map(f64::round)]);
    }

    pub fn line<'a>(&mut self, attributes: impl Attributes<'a>, line: &[Xy]) {
        let line = rounded(line);
        if line.len() > 1 {
            self.begin(LINE, attributes);
            self.path(&line);
        }
    }

    /// The first ring is the outer one. Rings are wound as the format requires.
    pub fn polygon<'a>(&mut self, attributes: impl Attributes<'a>, mut rings: impl Iterator<Item = Vec<Xy>>) {
        let Some(outer) = rings.next().and_then(|ring| wound(&ring, true)) else { return };
        self.begin(POLYGON, attributes);
        for ring in std::iter::once(outer).chain(rings.filter_map(|ring| wound(&ring, false))) {
            self.path(&ring);
            self.command(CLOSE_PATH, &[]);
        }
    }

    /// A line with the same attributes as the one before joins its feature, which saves their repetition.
    fn begin<'a>(&mut self, kind: u32, attributes: impl Attributes<'a>) {
        let tags: Vec<_> =
            attributes.flat_map(|(key, value)| [self.key_index(key), self.value_index(value)]).collect();
        if kind != LINE
            || self.layer.features.last().is_none_or(|last| last.kind != LINE || last.tags != tags)
        {
            self.layer.features.push(FeatureMessage { tags, kind, geometry: Vec::new() });
            self.cursor = [0, 0];
        }
    }

    fn key_index(&mut self, key: &str) -> u32 {
        let keys = &mut self.layer.keys;
        keys.iter().position(|known| known == key).unwrap_or_else(|| {
            keys.push(key.into());
            keys.len() - 1
        }) as u32
    }

    fn value_index(&mut self, value: &Value) -> u32 {
        if let Some(&index) = self.value_indexes.get(value) {
            return index;
        }
        let index = self.layer.values.len() as u32;
        self.layer.values.push(match value {
            Value::Text(text) => ValueMessage { text: Some(text.clone()), flag: None },
            Value::True => ValueMessage { text: None, flag: Some(true) },
        });
        self.value_indexes.insert(value.clone(), index);
        index
    }

    fn path(&mut self, points: &[Xy]) {
        self.command(MOVE_TO, &points[..1]);
        self.command(LINE_TO, &points[1..]);
    }

    fn command(&mut self, command: u32, points: &[Xy]) {
        let Some(feature) = self.layer.features.last_mut() else { return };
        feature.geometry.push(command | (points.len().max(1) as u32) << 3);
        for point in points {
            for (cursor, &at) in self.cursor.iter_mut().zip(point) {
                let step = at as i32 - std::mem::replace(cursor, at as i32);
                feature.geometry.push(((step << 1) ^ (step >> 31)) as u32);
            }
        }
    }
}

fn rounded(points: &[Xy]) -> Vec<Xy> {
    let mut points: Vec<_> = points.iter().map(|point| point.map(f64::round)).collect();
    points.dedup();
    points
}

/// `None` for a ring that rounding has flattened.
fn wound(ring: &[Xy], clockwise: bool) -> Option<Vec<Xy>> {
    let mut ring = rounded(ring);
    if ring.first() == ring.last() {
        ring.pop();
    }
    let area = signed_area(&ring);
    if (area > 0.0) != clockwise {
        ring.reverse();
    }
    (area != 0.0).then_some(ring)
}

#[derive(Message)]
struct TileMessage {
    #[prost(message, repeated, tag = 3)]
    layers: Vec<LayerMessage>,
}

#[derive(Message)]
struct LayerMessage {
    #[prost(string, required, tag = 1)]
    name: String,
    #[prost(message, repeated, tag = 2)]
    features: Vec<FeatureMessage>,
    #[prost(string, repeated, tag = 3)]
    keys: Vec<String>,
    #[prost(message, repeated, tag = 4)]
    values: Vec<ValueMessage>,
    #[prost(uint32, required, tag = 5)]
    extent: u32,
    #[prost(uint32, required, tag = 15)]
    version: u32,
}

#[derive(Message)]
struct FeatureMessage {
    #[prost(uint32, repeated, tag = 2)]
    tags: Vec<u32>,
    #[prost(uint32, tag = 3)]
    kind: u32,
    #[prost(uint32, repeated, tag = 4)]
    geometry: Vec<u32>,
}

#[derive(Message)]
struct ValueMessage {
    #[prost(string, optional, tag = 1)]
    text: Option<String>,
    #[prost(bool, optional, tag = 7)]
    flag: Option<bool>,
}
