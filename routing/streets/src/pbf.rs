//! Writes small OpenStreetMap PBF files, for tests and generated towns.

use std::collections::HashMap;

use prost::Message;
use waymeet_domain::Point;

use crate::coord::Coord;

/// The format's customary block size, which keeps a block under its size limit.
const ELEMENTS_PER_BLOCK: usize = 8000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId(pub i64);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct WayId(pub i64);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Member {
    Node(NodeId),
    Way(WayId),
}

/// A map under construction. Ids count up from 1; one that was never given out makes a clipped way.
#[derive(Default)]
pub struct Writer {
    nodes: Blocks,
    ways: Blocks,
    relations: Blocks,
}

impl Writer {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn node(&mut self, point: Point, tags: &[(&str, &str)]) -> NodeId {
        let (id, block) = self.nodes.next_element();
        let (keys, values) = block.tags(tags);
        let Coord { lat, lon } = Coord::nearest(point);
        block.group.nodes.push(Node { id, keys, values, lat: lat.into(), lon: lon.into() });
        NodeId(id)
    }

    pub fn way(&mut self, nodes: &[NodeId], tags: &[(&str, &str)]) -> WayId {
        let (id, block) = self.ways.next_element();
        let (keys, values) = block.tags(tags);
        block.group.ways.push(Way { id, keys, values, nodes: deltas(nodes.iter().map(|node| node.0)) });
        WayId(id)
    }

    /// Each member comes with its role.
    pub fn relation(&mut self, members: &[(Member, &str)], tags: &[(&str, &str)]) {
        let (id, block) = self.relations.next_element();
        let (keys, values) = block.tags(tags);
        let roles = members.iter().map(|(_, role)| block.string(role)).collect();
        let (kinds, ids): (Vec<u32>, Vec<i64>) = members
            .iter()
            .map(|(member, _)| match member {
                Member::Node(node) => (0, node.0),
                Member::Way(way) => (1, way.0),
            })
            .unzip();
        block.group.relations.push(Relation { id, keys, values, roles, members: deltas(ids), kinds });
    }

    /// The contents of an `.osm.pbf` file.
    pub fn finish(self) -> Vec<u8> {
        let mut file = Vec::new();
        append_blob(&mut file, "OSMHeader", &Header { required_features: vec!["OsmSchema-V0.6".into()] });
        for block in [self.nodes, self.ways, self.relations].into_iter().flat_map(|blocks| blocks.blocks) {
            // String 0 is reserved.
            let mut strings = vec![String::new(); block.strings.len() + 1];
            for (string, index) in block.strings {
                strings[index as usize] = string;
            }
            let data = Data { strings: StringTable { strings }, groups: vec![block.group] };
            append_blob(&mut file, "OSMData", &data);
        }
        file
    }
}

#[derive(Default)]
struct Blocks {
    blocks: Vec<Block>,
    elements: usize,
}

impl Blocks {
    fn next_element(&mut self) -> (i64, &mut Block) {
        let index = self.elements / ELEMENTS_PER_BLOCK;
        self.blocks.resize_with(index + 1, Block::default);
        self.elements += 1;
        (self.elements as i64, &mut self.blocks[index])
    }
}

#[derive(Default)]
struct Block {
    strings: HashMap<String, u32>,
    group: Group,
}

impl Block {
    fn string(&mut self, text: &str) -> u32 {
        let next = self.strings.len() as u32 + 1;
        *self.strings.entry(text.to_owned()).or_insert(next)
    }

    fn tags(&mut self, tags: &[(&str, &str)]) -> (Vec<u32>, Vec<u32>) {
        tags.iter().map(|(key, value)| (self.string(key), self.string(value))).unzip()
    }
}

fn deltas(ids: impl IntoIterator<Item = i64>) -> Vec<i64> {
    let mut previous = 0;
    ids.into_iter().map(|id| id.wrapping_sub(std::mem::replace(&mut previous, id))).collect()
}

fn append_blob(file: &mut Vec<u8>, kind: &str, content: &impl Message) {
    let blob = Blob { raw: content.encode_to_vec() }.encode_to_vec();
    let header = BlobHeader { kind: kind.into(), size: blob.len() as i32 }.encode_to_vec();
    file.extend((header.len() as u32).to_be_bytes());
    file.extend(header);
    file.extend(blob);
}

// The parts of the format's `fileformat.proto` and `osmformat.proto` that we write.

#[derive(Message)]
struct BlobHeader {
    #[prost(string, required, tag = 1)]
    kind: String,
    #[prost(int32, required, tag = 3)]
    size: i32,
}

#[derive(Message)]
struct Blob {
    #[prost(bytes = "vec", tag = 1)]
    raw: Vec<u8>,
}

#[derive(Message)]
struct Header {
    #[prost(string, repeated, tag = 4)]
    required_features: Vec<String>,
}

#[derive(Message)]
struct Data {
    #[prost(message, required, tag = 1)]
    strings: StringTable,
    #[prost(message, repeated, tag = 2)]
    groups: Vec<Group>,
}

#[derive(Message)]
struct StringTable {
    #[prost(string, repeated, tag = 1)]
    strings: Vec<String>,
}

#[derive(Message)]
struct Group {
    #[prost(message, repeated, tag = 1)]
    nodes: Vec<Node>,
    #[prost(message, repeated, tag = 3)]
    ways: Vec<Way>,
    #[prost(message, repeated, tag = 4)]
    relations: Vec<Relation>,
}

#[derive(Message)]
struct Node {
    #[prost(sint64, required, tag = 1)]
    id: i64,
    #[prost(uint32, repeated, tag = 2)]
    keys: Vec<u32>,
    #[prost(uint32, repeated, tag = 3)]
    values: Vec<u32>,
    #[prost(sint64, required, tag = 8)]
    lat: i64,
    #[prost(sint64, required, tag = 9)]
    lon: i64,
}

#[derive(Message)]
struct Way {
    #[prost(int64, required, tag = 1)]
    id: i64,
    #[prost(uint32, repeated, tag = 2)]
    keys: Vec<u32>,
    #[prost(uint32, repeated, tag = 3)]
    values: Vec<u32>,
    #[prost(sint64, repeated, tag = 8)]
    nodes: Vec<i64>,
}

#[derive(Message)]
struct Relation {
    #[prost(int64, required, tag = 1)]
    id: i64,
    #[prost(uint32, repeated, tag = 2)]
    keys: Vec<u32>,
    #[prost(uint32, repeated, tag = 3)]
    values: Vec<u32>,
    #[prost(uint32, repeated, tag = 8)]
    roles: Vec<u32>,
    #[prost(sint64, repeated, tag = 9)]
    members: Vec<i64>,
    #[prost(uint32, repeated, tag = 10)]
    kinds: Vec<u32>,
}
