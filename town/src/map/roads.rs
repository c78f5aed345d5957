//! Draws the streets, bridges, river paths and tracks.

use std::collections::BTreeMap;

use super::canvas::{Canvas, Tag};
use super::grid::{Grid, Link, Street, link};
use super::plan::{self, EDGE, RAILWAY_ROW};
use crate::frame::{Corner, Spot};
use crate::transit::{Kind, LINES};

/// From the middle of the river to the path on each bank, in blocks.
const BANK: f64 = 0.68;
/// Rows at which a footbridge crosses the river.
const FOOTBRIDGES: [(i32, &str); 2] = [(3, "Kingfisher Footbridge"), (-4, "Lantern Footbridge")];
/// Coming from the first corner, traffic may not turn left at the second towards the third.
const NO_LEFT_TURNS: [[Corner; 3]; 3] = [
    [Corner(10, 0), Corner(11, 0), Corner(11, -1)],
    [Corner(0, -11), Corner(0, -10), Corner(1, -10)],
    [Corner(-10, 5), Corner(-10, 6), Corner(-9, 6)],
];

pub fn draw(canvas: &mut Canvas, grid: &Grid) {
    streets(canvas, grid);
    for side in [-1, 1] {
        river_path(canvas, grid, side);
    }
    for (row, name) in FOOTBRIDGES {
        let tags = [("highway", "cycleway"), ("bridge", "yes"), ("name", name)];
        canvas.path(&[bank(row.into(), -1), bank(row.into(), 1)], &tags);
    }
    for column in [-13, -5, 3] {
        let ends = [Corner(RAILWAY_ROW, column).spot(), Corner(RAILWAY_ROW + 1, column).spot()];
        canvas.path(&ends, &[("highway", "steps"), ("tunnel", "yes"), ("name", "Railway Steps")]);
    }
    tracks(canvas);
}

fn is_wet((from, to): Link) -> bool {
    !plan::is_dry(from.spot()) || !plan::is_dry(to.spot())
}

/// One way for each straight run of a street, so that its name has room on the map.
fn streets(canvas: &mut Canvas, grid: &Grid) {
    let mut ways = BTreeMap::new();
    for (&first, street) in grid {
        if ways.contains_key(&first) {
            continue;
        }
        let step = Corner(first.1.0 - first.0.0, first.1.1 - first.0.1);
        let onward = |&(_, end): &Link| {
            let next = (end, end.plus(step));
            let is_restricted = NO_LEFT_TURNS.iter().any(|turn| turn[1] == end);
            (grid.get(&next) == Some(street) && is_wet(next) == is_wet(first) && !is_restricted)
                .then_some(next)
        };
        let run: Vec<Link> = std::iter::successors(Some(first), onward).collect();
        let (start, end) = (first.0.spot(), run.last().unwrap_or(&first).1.spot());
        let mut tags = tags(street);
        let way = if is_wet(first) {
            tags.extend([("bridge", "yes"), ("layer", "1")]);
            let banks = [-1, 1].map(|side| bank(start.0, side));
            let passed = banks.into_iter().filter(|bank| (start.1..end.1).contains(&bank.1));
            canvas.path(&[start].into_iter().chain(passed).chain([end]).collect::<Vec<_>>(), &tags)
        } else {
            canvas.path(&[start, end], &tags)
        };
        ways.extend(run.into_iter().map(|link| (link, way)));
    }
    for [from, via, to] in NO_LEFT_TURNS {
        if let (Some(&from), Some(&to)) = (ways.get(&link(from, via)), ways.get(&link(via, to))) {
            canvas.restrict(from, via.spot(), to, "no_left_turn");
        }
    }
}

fn tags(street: &Street) -> Vec<Tag<'_>> {
    let mut tags = vec![("highway", street.highway), ("name", &street.name)];
    tags.extend(street.one_way.map(|direction| ("oneway", direction)));
    match street.highway {
        "trunk" => tags.extend([("ref", "R1"), ("maxspeed", "70")]),
        "primary" | "secondary" => tags.extend([("maxspeed", "50"), ("cycleway", "lane")]),
        "pedestrian" if street.name.ends_with("Arcade") => tags.push(("covered", "arcade")),
        "pedestrian" => {}
        _ => tags.push(("maxspeed", "30")),
    }
    tags
}

/// `side` is -1 for the west bank and 1 for the east.
fn bank(north: f64, side: i32) -> Spot {
    Spot(north, plan::river(north) + f64::from(side) * BANK)
}

fn river_path(canvas: &mut Canvas, grid: &Grid, side: i32) {
    let spots: Vec<_> = (-2 * EDGE..=2 * EDGE).map(|half| bank(f64::from(half) / 2.0, side)).collect();
    let name = if side < 0 { "Mill Towpath" } else { "Eastbank Greenway" };
    canvas.path(&spots, &[("highway", "cycleway"), ("foot", "designated"), ("name", name)]);
    for row in -EDGE..=EDGE {
        let bank = bank(row.into(), side);
        let mut inland = (0..3).map(|blocks| Corner(row, bank.1.round() as i32 + side * blocks));
        let Some(corner) = inland.find(|corner| plan::is_dry(corner.spot())) else { continue };
        let has_street = |step| grid.contains_key(&link(corner, corner.plus(Corner(0, step))));
        if has_street(side) && !has_street(-side) {
            canvas.path(&[corner.spot(), bank], &[("highway", "path")]);
        }
    }
}

fn tracks(canvas: &mut Canvas) {
    for line in &LINES {
        match line.kind {
            Kind::Bus => {}
            Kind::Tram => canvas.line(&line.course(), &[("railway", "tram")]),
            Kind::Metro => canvas.line(&line.course(), &[("railway", "subway"), ("tunnel", "yes")]),
            Kind::Rail => {
                let ends = [-EDGE - 6, EDGE + 6].map(|east| Corner(RAILWAY_ROW, east).spot().plus(0.5, 0.0));
                canvas.line(&ends, &[("railway", "rail"), ("bridge", "viaduct"), ("layer", "2")]);
            }
        }
    }
}
