//! Tiny maps drawn as text: each letter is a node, and a character is 50 m wide and 100 m high.

use std::collections::BTreeMap;

use waymeet_domain::Point;
use waymeet_streets::pbf::{Member, NodeId, WayId, Writer};
use waymeet_streets::{LoadError, Mode, Route, Streets};

pub const ORIGIN: Point = Point { lat: 51.5, lon: -3.0 };
pub const STREET: &str = "highway=residential";

pub struct Sketch {
    writer: Writer,
    points: BTreeMap<char, Point>,
    nodes: BTreeMap<char, NodeId>,
    ways: BTreeMap<String, WayId>,
}

pub struct Town {
    pub streets: Streets,
    points: BTreeMap<char, Point>,
}

pub fn sketch(rows: &[&str]) -> Sketch {
    let mut points = BTreeMap::new();
    for (row, text) in rows.iter().enumerate() {
        for (column, letter) in text.chars().enumerate().filter(|(_, letter)| letter.is_alphabetic()) {
            points.insert(letter, ORIGIN.offset(-100.0 * row as f64, 50.0 * column as f64));
        }
    }
    Sketch { writer: Writer::new(), points, nodes: BTreeMap::new(), ways: BTreeMap::new() }
}

/// Tags are written `key=value,key=value`.
fn parse(tags: &str) -> Vec<(&str, &str)> {
    tags.split(',').filter_map(|tag| tag.split_once('=')).collect()
}

pub fn load(bytes: &[u8]) -> Result<Streets, LoadError> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    Streets::load(file.path(), &mut |_| {})
}

impl Sketch {
    /// Comes before the ways that use the node.
    pub fn node(mut self, letter: char, tags: &str) -> Self {
        let id = self.writer.node(self.points[&letter], &parse(tags));
        assert_eq!(self.nodes.insert(letter, id), None);
        self
    }

    /// One way for each word of `ways`. A `?` is a node missing from the file.
    pub fn ways(mut self, ways: &str, tags: &str) -> Self {
        for way in ways.split(' ') {
            let node = |letter| match letter {
                '?' => NodeId(9999),
                _ => *self.nodes.entry(letter).or_insert_with(|| self.writer.node(self.points[&letter], &[])),
            };
            let nodes: Vec<_> = way.chars().map(node).collect();
            self.ways.insert(way.into(), self.writer.way(&nodes, &parse(tags)));
        }
        self
    }

    /// Members are written `role=member`: one letter for a node, more for a way.
    pub fn relation(mut self, members: &str, tags: &str) -> Self {
        let member = |name: &str| match name.parse::<char>() {
            Ok(letter) => Member::Node(self.nodes[&letter]),
            Err(_) => Member::Way(self.ways.get(name).copied().unwrap_or(WayId(9999))),
        };
        let members: Vec<_> = parse(members).into_iter().map(|(role, name)| (member(name), role)).collect();
        self.writer.relation(&members, &parse(tags));
        self
    }

    pub fn bytes(self) -> Vec<u8> {
        self.writer.finish()
    }

    pub fn load(self) -> Town {
        Town { streets: load(&self.writer.finish()).unwrap(), points: self.points }
    }
}

impl Town {
    pub fn at(&self, letter: char) -> Point {
        self.points[&letter]
    }

    pub fn route(&self, from: char, to: char, mode: Mode) -> Route {
        self.streets.route(self.at(from), self.at(to), mode).unwrap()
    }

    /// The letters that a route passes.
    pub fn path(&self, from: char, to: char, mode: Mode) -> String {
        let letter_at = |point: &Point| self.points.iter().find(|(_, at)| at.distance_m(*point) < 1.0);
        let mut letters: Vec<_> = self.route(from, to, mode).geometry.iter().filter_map(letter_at).collect();
        letters.dedup();
        letters.into_iter().map(|(letter, _)| letter).collect()
    }
}

#[track_caller]
pub fn assert_metres(actual: f64, expected: f64) {
    assert!((actual - expected).abs() < 0.5, "{actual} m, not {expected} m");
}
