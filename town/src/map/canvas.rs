//! Draws on the plan, and writes OpenStreetMap elements.

use std::collections::HashMap;
use std::f64::consts::TAU;

use waymeet_streets::pbf::{Member, NodeId, WayId, Writer};

use crate::frame::{Spot, curved};

pub type Tag<'a> = (&'a str, &'a str);

#[derive(Default)]
pub struct Canvas {
    writer: Writer,
    junctions: HashMap<(i64, i64), NodeId>,
}

impl Canvas {
    pub fn label(&mut self, spot: Spot, tags: &[Tag]) {
        self.writer.node(spot.point(), tags);
    }

    /// A way that joins every other path with which it shares a spot.
    pub fn path(&mut self, turns: &[Spot], tags: &[Tag]) -> WayId {
        let nodes: Vec<_> = curved(turns).into_iter().map(|spot| self.junction(spot)).collect();
        self.writer.way(&nodes, tags)
    }

    /// A way that joins nothing.
    pub fn line(&mut self, turns: &[Spot], tags: &[Tag]) {
        let nodes = self.nodes(&curved(turns));
        self.writer.way(&nodes, tags);
    }

    /// An area whose sides bend with the town.
    pub fn area(&mut self, outline: &[Spot], tags: &[Tag]) {
        let closed: Vec<_> = outline.iter().chain(outline.first()).copied().collect();
        let mut outline = curved(&closed);
        outline.pop();
        self.polygon(&outline, tags);
    }

    pub fn polygon(&mut self, outline: &[Spot], tags: &[Tag]) {
        let mut nodes = self.nodes(outline);
        nodes.extend(nodes.first().copied());
        self.writer.way(&nodes, tags);
    }

    pub fn restrict(&mut self, from: WayId, via: Spot, to: WayId, restriction: &str) {
        let via = Member::Node(self.junction(via));
        let members = [(Member::Way(from), "from"), (via, "via"), (Member::Way(to), "to")];
        self.writer.relation(&members, &[("type", "restriction"), ("restriction", restriction)]);
    }

    pub fn finish(self) -> Vec<u8> {
        self.writer.finish()
    }

    fn nodes(&mut self, spots: &[Spot]) -> Vec<NodeId> {
        spots.iter().map(|spot| self.writer.node(spot.point(), &[])).collect()
    }

    fn junction(&mut self, spot: Spot) -> NodeId {
        let key = ((spot.0 * 1000.0).round() as i64, (spot.1 * 1000.0).round() as i64);
        *self.junctions.entry(key).or_insert_with(|| self.writer.node(spot.point(), &[]))
    }
}

pub fn rectangle(low: Spot, high: Spot) -> [Spot; 4] {
    [low, Spot(low.0, high.1), high, Spot(high.0, low.1)]
}

/// An outline around `middle`, given its distances north and east for each angle from the east.
pub fn rounded(middle: Spot, sides: u32, radii: impl Fn(f64) -> (f64, f64)) -> Vec<Spot> {
    let angles = (0..sides).map(|side| TAU * f64::from(side) / f64::from(sides));
    angles.map(|angle| middle.plus(radii(angle).0 * angle.sin(), radii(angle).1 * angle.cos())).collect()
}

/// The outline of a pond or a wood.
pub fn blob(middle: Spot, height: f64, width: f64) -> Vec<Spot> {
    rounded(middle, 36, |angle| {
        let swell = 0.5 + 0.08 * (3.0 * angle + middle.0).sin() + 0.04 * (5.0 * angle + middle.1).sin();
        (height * swell, width * swell)
    })
}
