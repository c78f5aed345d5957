//! Draws the countryside, the river, and the parks and other open ground.

use super::canvas::{Canvas, blob, rectangle, rounded};
use super::plan::{self, CEMETERY, EDGE, GROUNDS, Ground, PARKLAND, PAVED, RAILWAY_ROW, STADIUM};
use crate::chance;
use crate::frame::{Corner, LANDMARKS, Spot};

const RIVER_NAME: &str = "River Way";
/// The countryside reaches this many blocks from the centre.
const HORIZON: i32 = EDGE + 6;
const FIELD_BLOCKS: usize = 3;

pub fn draw(canvas: &mut Canvas) {
    countryside(canvas);
    let middle = Spot(0.0, 0.0);
    let town = rounded(middle, 120, |angle| (plan::outskirts(angle), plan::outskirts(angle)));
    canvas.area(&town, &[("landuse", "residential")]);
    canvas.area(&rounded(middle, 8, |_| (5.0, 5.0)), &[("landuse", "retail")]);
    let verge = |east, north| Corner(RAILWAY_ROW, east).spot().plus(north, 0.0);
    canvas.area(&rectangle(verge(-EDGE, 0.25), verge(EDGE, 0.75)), &[("landuse", "railway")]);

    canvas.polygon(&along_river(1.0), &[("landuse", "grass")]);
    canvas.polygon(&along_river(0.42), &[("natural", "water"), ("water", "river")]);
    canvas.line(&river_side(0.0), &[("waterway", "river"), ("name", RIVER_NAME)]);
    for ground in GROUNDS {
        open_ground(canvas, ground);
    }
}

fn countryside(canvas: &mut Canvas) {
    let steps = || (-HORIZON..HORIZON).step_by(FIELD_BLOCKS);
    for corner in steps().flat_map(|north| steps().map(move |east| Corner(north, east))) {
        let size = FIELD_BLOCKS as f64;
        let (low, high) = (corner.spot().plus(0.06, 0.06), corner.spot().plus(size - 0.06, size - 0.06));
        let (outline, middle) = (rectangle(low, high), low.towards(high, 0.5));
        if outline.into_iter().any(plan::is_in_town) || plan::from_centre(middle) > f64::from(HORIZON + 3) {
            continue;
        }
        match chance(&[corner.0.into(), corner.1.into()]) {
            ..0.25 => canvas.polygon(&blob(middle, size * 1.1, size * 1.1), &[("natural", "wood")]),
            0.25..0.45 => canvas.area(&outline, &[("landuse", "meadow")]),
            _ => canvas.area(&outline, &[("landuse", "farmland")]),
        }
    }
}

fn river_side(offset: f64) -> Vec<Spot> {
    let norths = (-4 * HORIZON..=4 * HORIZON).map(|quarter| f64::from(quarter) / 4.0);
    norths.map(|north| Spot(north, plan::river(north) + offset)).collect()
}

fn along_river(half_width: f64) -> Vec<Spot> {
    river_side(-half_width).into_iter().chain(river_side(half_width).into_iter().rev()).collect()
}

fn open_ground(canvas: &mut Canvas, ground: &Ground) {
    let (low, high) = (ground.south_west.spot(), ground.north_east.spot());
    let (height, width) = (high.0 - low.0, high.1 - low.1);
    let outline = rectangle(low.plus(0.08, 0.08), high.plus(-0.08, -0.08));
    // A landmark has a label of its own, and a search should find it only once.
    let name = LANDMARKS.iter().all(|it| it.0 != ground.name).then_some(("name", ground.name));
    canvas.area(&outline, &[&[ground.tag, ("area", "yes")], name.as_slice()].concat());
    match ground.tag {
        PAVED => {
            canvas.path(&[ground.at(0.0, 0.5), ground.at(1.0, 0.5)], &[PAVED]);
        }
        STADIUM => {
            let stands = rounded(ground.at(0.5, 0.5), 32, |_| (1.0, 0.7));
            let inside = rounded(ground.at(0.5, 0.5), 32, |_| (0.7, 0.42));
            for (outer, inner) in stands.chunks(16).zip(inside.chunks(16)) {
                let stand: Vec<_> = outer.iter().chain(inner.iter().rev()).copied().collect();
                canvas.polygon(&stand, &[("building", "grandstand")]);
            }
        }
        PARKLAND | CEMETERY => {
            walks(canvas, ground);
            if ground.tag == PARKLAND && height.min(width) >= 3.0 {
                let pond = blob(ground.at(0.6, 0.5), height * 0.2, width * 0.34);
                canvas.polygon(&pond, &[("natural", "water"), ("water", "pond")]);
                for (up, across) in [(0.86, 0.17), (0.14, 0.82)] {
                    let grove = blob(ground.at(up, across), height * 0.17, width * 0.22);
                    canvas.polygon(&grove, &[("natural", "wood")]);
                }
            }
        }
        _ => halls(canvas, ground),
    }
}

/// A round walk, with a path to each corner and each side.
fn walks(canvas: &mut Canvas, ground: &Ground) {
    let (low, middle) = (ground.at(0.0, 0.0), ground.at(0.5, 0.5));
    let mut round = rounded(middle, 32, |angle| {
        let share = 0.64 + 0.06 * (3.0 * angle).sin();
        ((middle.0 - low.0) * share, (middle.1 - low.1) * share)
    });
    let gates =
        [(0.5, 1.0), (1.0, 1.0), (1.0, 0.5), (1.0, 0.0), (0.5, 0.0), (0.0, 0.0), (0.0, 0.5), (0.0, 1.0)];
    for (&spot, (up, across)) in round.iter().step_by(4).zip(gates) {
        canvas.path(&[spot, ground.at(up, across)], &[("highway", "path")]);
    }
    round.extend(round.first().copied());
    canvas.path(&round, &[("highway", "path")]);
}

/// A large building in most blocks, with footways between them.
fn halls(canvas: &mut Canvas, ground: &Ground) {
    let (Corner(south, west), Corner(north, east)) = (ground.south_west, ground.north_east);
    for row in south + 1..north {
        let ends = [Corner(row, west).spot(), Corner(row, east).spot()];
        canvas.path(&ends, &[("highway", "footway"), ("covered", if row % 2 == 0 { "yes" } else { "no" })]);
    }
    for column in (west + 1..east).filter(|column| column % 2 == 0) {
        canvas.path(&[Corner(south, column).spot(), Corner(north, column).spot()], &[("highway", "footway")]);
    }
    for block in (south..north).flat_map(|row| (west..east).map(move |column| Corner(row, column))) {
        let luck = chance(&[block.0.into(), block.1.into()]);
        let outline = rectangle(block.spot().plus(0.2, 0.18), block.spot().plus(0.5 + 0.35 * luck, 0.82));
        canvas.polygon(&outline, &[if luck < 0.25 { ("landuse", "grass") } else { ("building", "yes") }]);
    }
}
