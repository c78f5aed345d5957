//! Reads a PBF file into plain nodes, ways and relations.

use std::fs::File;
use std::io::{BufRead, BufReader, SeekFrom};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::rc::Rc;

use osmpbf::{BlobDecode, BlobReader, Element, PrimitiveBlock, RelMemberType};

use crate::coord::Coord;

/// An extract is held in memory whole, so one of a large country or the planet is refused.
const MAX_ITEMS: usize = 200_000_000;
const KNOWN_FEATURES: [&str; 2] = ["OsmSchema-V0.6", "DenseNodes"];

#[derive(Debug, thiserror::Error)]
pub enum LoadError {
    #[error("cannot read the street file: {0}")]
    Io(#[from] std::io::Error),
    #[error("the street file is XML, not PBF; convert it with `osmium cat map.osm -o map.osm.pbf`")]
    Xml,
    #[error("the street file is not an OpenStreetMap PBF file")]
    NotPbf,
    #[error("the street file is damaged or cut short: {0}")]
    Damaged(String),
    #[error("the street file needs the PBF feature {0:?}, which is not supported")]
    Unsupported(String),
    #[error("the street file is too large; cut it down to one city or region")]
    TooLarge,
    #[error("the street file holds no streets")]
    NoStreets,
}

pub struct Tags(Box<[(Rc<str>, Rc<str>)]>);

impl Tags {
    pub fn get(&self, key: &str) -> Option<&str> {
        self.iter().find(|tag| tag.0 == key).map(|tag| tag.1)
    }

    /// The value of the tag made of these parts, such as `oneway` and `bicycle`.
    pub fn get_joined(&self, key: &str, subkey: &str) -> Option<&str> {
        let is_wanted =
            |full: &str| full.strip_prefix(key).and_then(|rest| rest.strip_prefix(':')) == Some(subkey);
        self.iter().find(|tag| is_wanted(tag.0)).map(|tag| tag.1)
    }

    pub fn is(&self, key: &str, values: &[&str]) -> bool {
        self.get(key).is_some_and(|value| values.contains(&value))
    }

    /// Present, and not `no`.
    pub fn has(&self, key: &str) -> bool {
        self.get(key).is_some_and(|value| value != "no")
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(key, value)| (&**key, &**value))
    }
}

pub struct Node {
    pub id: i64,
    pub coord: Coord,
    pub tags: Tags,
}

pub struct Way {
    pub id: i64,
    pub nodes: Vec<i64>,
    pub tags: Tags,
}

pub struct Member {
    pub kind: RelMemberType,
    pub id: i64,
    pub role: Rc<str>,
}

pub struct Relation {
    pub id: i64,
    pub members: Vec<Member>,
    pub tags: Tags,
}

impl Relation {
    pub fn members(&self, kind: RelMemberType, role: &str) -> Vec<i64> {
        let wanted = self.members.iter().filter(|member| member.kind == kind && &*member.role == role);
        wanted.map(|member| member.id).collect()
    }
}

/// Nodes and ways are sorted by id.
#[derive(Default)]
pub struct Extract {
    coords: Vec<(i64, Coord)>,
    pub tagged_nodes: Vec<Node>,
    pub ways: Vec<Way>,
    pub relations: Vec<Relation>,
    items: usize,
}

impl Extract {
    pub fn read(path: &Path, progress: &mut dyn FnMut(f32)) -> Result<Self, LoadError> {
        let file = File::open(path)?;
        let size = file.metadata()?.len();
        let mut reader = BufReader::new(file);
        check_signature(reader.fill_buf()?)?;
        let damaged = |error: osmpbf::Error| LoadError::Damaged(error.to_string());

        let mut extract = Self::default();
        let mut blobs = BlobReader::new_seekable(reader).map_err(damaged)?;
        let mut read = 0;
        while let Some(blob) = blobs.next() {
            let blob = blob.map_err(damaged)?;
            read = blobs.seek_raw(SeekFrom::Current(0)).map_err(damaged)?;
            progress(read as f32 / size as f32);
            match blob.decode().map_err(damaged)? {
                BlobDecode::OsmHeader(header) => {
                    let mut features = header.required_features().iter();
                    if let Some(feature) = features.find(|name| !KNOWN_FEATURES.contains(&name.as_str())) {
                        return Err(LoadError::Unsupported(feature.clone()));
                    }
                }
                // The decoder panics on an unknown member type and on deltas that overflow.
                BlobDecode::OsmData(block) => catch_unwind(AssertUnwindSafe(|| extract.add_block(&block)))
                    .map_err(|_| LoadError::Damaged("a block holds impossible values".into()))?,
                BlobDecode::Unknown(_) => {}
            }
            if extract.items > MAX_ITEMS {
                return Err(LoadError::TooLarge);
            }
        }
        if read < size {
            return Err(LoadError::Damaged("it ends inside a block".into()));
        }
        extract.coords.sort_by_key(|node| node.0);
        extract.tagged_nodes.sort_by_key(|node| node.id);
        extract.tagged_nodes.dedup_by_key(|node| node.id);
        extract.ways.sort_by_key(|way| way.id);
        extract.ways.dedup_by_key(|way| way.id);
        Ok(extract)
    }

    pub fn coord(&self, node: i64) -> Option<Coord> {
        self.coords.binary_search_by_key(&node, |node| node.0).ok().map(|index| self.coords[index].1)
    }

    pub fn way(&self, id: i64) -> Option<&Way> {
        self.ways.binary_search_by_key(&id, |way| way.id).ok().map(|index| &self.ways[index])
    }

    pub fn node_tags(&self, node: i64) -> Option<&Tags> {
        let index = self.tagged_nodes.binary_search_by_key(&node, |node| node.id).ok()?;
        Some(&self.tagged_nodes[index].tags)
    }

    /// The stretches of a way that the file has nodes for. A gap is never bridged.
    pub fn stretches(&self, way: &Way) -> Vec<Vec<(i64, Coord)>> {
        let mut nodes: Vec<_> = way.nodes.iter().map(|&id| Some((id, self.coord(id)?))).collect();
        nodes.dedup();
        let stretches = nodes.split(Option::is_none).filter(|stretch| stretch.len() > 1);
        stretches.map(|stretch| stretch.iter().flatten().copied().collect()).collect()
    }

    fn add_block(&mut self, block: &PrimitiveBlock) {
        let strings: Vec<Rc<str>> =
            block.raw_stringtable().iter().map(|bytes| String::from_utf8_lossy(bytes).into()).collect();
        for element in block.elements() {
            match element {
                Element::Node(node) => {
                    let coord = Coord::from_nanodegrees(node.nano_lat(), node.nano_lon());
                    self.add_node(node.id(), coord, tags(&strings, node.raw_tags()));
                }
                Element::DenseNode(node) => {
                    let coord = Coord::from_nanodegrees(node.nano_lat(), node.nano_lon());
                    let indexes = node.raw_tags().map(|(key, value)| (key as u32, value as u32));
                    self.add_node(node.id(), coord, tags(&strings, indexes));
                }
                Element::Way(way) => {
                    let tags = tags(&strings, way.raw_tags());
                    self.items += 1 + way.raw_refs().len() + tags.0.len();
                    self.ways.push(Way { id: way.id(), nodes: way.refs().collect(), tags });
                }
                Element::Relation(relation) => {
                    let tags = tags(&strings, relation.raw_tags());
                    if tags.is("type", &["multipolygon"])
                        || tags.get("type").is_some_and(|kind| kind.starts_with("restriction"))
                    {
                        let members = relation.members().filter_map(|member| {
                            let role = strings.get(member.role_sid as usize)?.clone();
                            Some(Member { kind: member.member_type, id: member.member_id, role })
                        });
                        let members: Vec<_> = members.collect();
                        self.items += 1 + members.len() + tags.0.len();
                        self.relations.push(Relation { id: relation.id(), members, tags });
                    }
                }
            }
        }
    }

    fn add_node(&mut self, id: i64, coord: Option<Coord>, tags: Tags) {
        let Some(coord) = coord else { return };
        self.items += 1 + tags.0.len();
        self.coords.push((id, coord));
        if !tags.is_empty() {
            self.tagged_nodes.push(Node { id, coord, tags });
        }
    }
}

fn tags(strings: &[Rc<str>], indexes: impl Iterator<Item = (u32, u32)>) -> Tags {
    let string = |index: u32| strings.get(index as usize).cloned();
    Tags(indexes.filter_map(|(key, value)| Some((string(key)?, string(value)?))).collect())
}

/// A PBF file opens with a length, then the name of its first block.
fn check_signature(start: &[u8]) -> Result<(), LoadError> {
    if start.strip_prefix(b"\xef\xbb\xbf").unwrap_or(start).trim_ascii_start().starts_with(b"<") {
        Err(LoadError::Xml)
    } else if start.windows(9).take(64).any(|bytes| bytes == b"OSMHeader") {
        Ok(())
    } else {
        Err(LoadError::NotPbf)
    }
}
