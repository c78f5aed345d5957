//! OpenStreetMap has no sea, only coastlines with the water on their right. An extract has pieces
//! of them, which are closed here along a frame around the streets.

use waymeet_domain::Point;

use super::geometry::{self, Rect, Xy, mercator, ring_contains, signed_area};
use crate::areas::join;
use crate::bounds::Bounds;
use crate::coord::Coord;
use crate::extract::Extract;

/// How far the frame lies beyond the streets, as a share of their span.
const MARGIN: f64 = 0.1;
const SAMPLED_POINTS: usize = 200;
/// Piers and bridges stand in the sea; any more than this share, and the coastline is broken.
const MAX_FLOODED_SHARE: f64 = 0.05;

pub fn polygons(extract: &Extract, bounds: Bounds, street_points: &[Coord]) -> Vec<Vec<Vec<Xy>>> {
    let frame = frame(bounds);
    let coastlines = extract.ways.iter().filter(|way| way.tags.is("natural", &["coastline"]));
    let (mut shores, mut rings) = (Vec::new(), Vec::new());
    for chain in join(&coastlines.map(|way| &way.nodes[..]).collect::<Vec<_>>()) {
        let mut line: Vec<_> =
            chain.iter().filter_map(|&node| Some(mercator(extract.coord(node)?.point()))).collect();
        if line.len() > 3 && line.first() == line.last() {
            line.pop();
            let Some(outside) = line.iter().position(|&point| !frame.contains(point)) else {
                rings.push(line);
                continue;
            };
            line.rotate_left(outside);
            line.push(line[0]);
        }
        shores.extend(frame.clip_line(&line));
    }

    let (mut waters, islands): (Vec<_>, Vec<_>) = rings.into_iter().partition(|ring| signed_area(ring) > 0.0);
    if shores.is_empty() && waters.is_empty() && !islands.is_empty() {
        waters.push(corners(frame).to_vec());
    }
    waters.extend(close_along(frame, shores));
    let mut seas = geometry::polygons(waters, islands);
    seas.retain(|rings| !floods(rings, street_points));
    seas
}

fn frame(bounds: Bounds) -> Rect {
    let min = mercator(Point { lat: bounds.north, lon: bounds.west });
    let max = mercator(Point { lat: bounds.south, lon: bounds.east });
    let margin = (MARGIN * (max[0] - min[0]).max(max[1] - min[1])).max(1.0);
    Rect { min: min.map(|at| at - margin), max: max.map(|at| at + margin) }
}

/// Clockwise from the north-west.
fn corners(Rect { min, max }: Rect) -> [Xy; 4] {
    [min, [max[0], min[1]], max, [min[0], max[1]]]
}

/// The nearest point of the frame, and how many sides clockwise from the north-west corner it is.
fn on_frame(Rect { min, max }: Rect, [x, y]: Xy) -> (Xy, f64) {
    let (across, down) = ((x - min[0]) / (max[0] - min[0]), (y - min[1]) / (max[1] - min[1]));
    let sides = [
        (y - min[1], [x, min[1]], across),
        (max[0] - x, [max[0], y], 1.0 + down),
        (max[1] - y, [x, max[1]], 3.0 - across),
        (x - min[0], [min[0], y], 4.0 - down),
    ];
    let (_, point, turn) =
        sides.into_iter().fold(sides[0], |best, side| if side.0 < best.0 { side } else { best });
    (point, turn)
}

/// From the end of each shore, follows the frame clockwise to the start of the next.
fn close_along(frame: Rect, mut shores: Vec<Vec<Xy>>) -> Vec<Vec<Xy>> {
    let mut rings = Vec::new();
    while let Some(mut ring) = shores.pop() {
        loop {
            let (exit, exit_turn) = on_frame(frame, ring[ring.len() - 1]);
            let ahead = |shore: &[Xy]| (on_frame(frame, shore[0]).1 - exit_turn).rem_euclid(4.0);
            let next = (0..shores.len())
                .min_by(|&a, &b| ahead(&shores[a]).total_cmp(&ahead(&shores[b])))
                .filter(|&next| ahead(&shores[next]) < ahead(&ring))
                .map(|next| shores.swap_remove(next));
            let following = next.as_ref().unwrap_or(&ring);
            let (entry, entry_turn) = (on_frame(frame, following[0]).0, exit_turn + ahead(following));
            ring.push(exit);
            ring.extend(
                (exit_turn as usize + 1..=entry_turn as usize).map(|corner| corners(frame)[corner % 4]),
            );
            ring.push(entry);
            let Some(next) = next else { break };
            ring.extend(next);
        }
        rings.push(ring);
    }
    rings
}

fn floods(rings: &[Vec<Xy>], street_points: &[Coord]) -> bool {
    let sample = street_points.iter().step_by(street_points.len() / SAMPLED_POINTS + 1);
    let allowed = sample.len() as f64 * MAX_FLOODED_SHARE;
    let is_wet = |point: &Xy| rings.iter().filter(|ring| ring_contains(ring, *point)).count() % 2 == 1;
    sample.map(|coord| mercator(coord.point())).filter(is_wet).count() as f64 > allowed
}
