//! Decides which corners are joined, and by what street.

use std::collections::{BTreeMap, BTreeSet};

use super::plan::{self, EDGE, GROUNDS, MAIN_ROADS, RAILWAY_ROW};
use crate::chance;
use crate::frame::{Corner, LANDMARKS, SQUARE, corners_through};
use crate::parking::{COUNTED, UNCOUNTED};
use crate::transit::LINES;

const ROW_NAMES: &str = "Acacia Alder Almond Aspen Barley Beech Birch Bramble Briar Cedar Cherry Chestnut \
    Clover Cypress Damson Quince Elder Fennel Fern Hazel Heather Holly Juniper Laurel Lavender Lilac Magnolia \
    Maple Medlar Mulberry Myrtle Olive Poplar Poppy Primrose Rosemary Rowan Saffron Sage Sorrel Sycamore \
    Tansy Thistle Thyme Violet Walnut Willow Wisteria Yarrow";
const COLUMN_NAMES: &str = "Avocet Bittern Bunting Curlew Dove Dunlin Falcon Finch Kestrel Lapwing Linnet \
    Magpie Merlin Osprey Plover Raven Brontë Baker Brewer Carter Chandler Cooper Cutler Draper Dyer Fletcher \
    Mason Mercer Potter Saddler Tanner Thatcher Dvořák Gaudí Fauré Anchor Beacon Capstan Compass Harbour \
    Keel Mariner Pilot Rudder Sailmaker Sextant Tiller Wharf Windlass";
/// In blocks from the centre.
const ONE_WAY_RADIUS: f64 = 8.0;
const CLOSE_KNIT_RADIUS: f64 = 5.0;

/// Two neighbouring corners, the lesser first.
pub type Link = (Corner, Corner);

pub fn link(a: Corner, b: Corner) -> Link {
    (a.min(b), a.max(b))
}

#[derive(Clone, PartialEq)]
pub struct Street {
    pub name: String,
    pub highway: &'static str,
    /// The value of the `oneway` tag, along the link.
    pub one_way: Option<&'static str>,
}

pub type Grid = BTreeMap<Link, Street>;

pub fn lay_out() -> Grid {
    let mut grid = Grid::new();
    for corner in corners() {
        let links = [Corner(0, 1), Corner(1, 0)].map(|step| (corner, corner.plus(step)));
        grid.extend(links.into_iter().filter(|&link| is_built(link)).map(|link| (link, side_street(link))));
    }
    for line in LINES.iter().filter(|line| line.kind.is_on_street()) {
        for link in links_through(line.turns) {
            grid.insert(link, Street { highway: "tertiary", one_way: None, ..side_street(link) });
        }
    }
    for &(name, highway, turns) in MAIN_ROADS {
        let street = Street { name: name.into(), highway, one_way: None };
        grid.extend(links_through(turns).into_iter().map(|link| (link, street.clone())));
    }
    drop_islands(&mut grid);
    grid
}

/// From south to north, and within a row from west to east.
pub fn corners() -> impl Iterator<Item = Corner> {
    (-EDGE..EDGE).flat_map(|north| (-EDGE..EDGE).map(move |east| Corner(north, east)))
}

fn links_through(turns: &[Corner]) -> Vec<Link> {
    corners_through(turns).array_windows().map(|&[a, b]| link(a, b)).collect()
}

fn is_built((from, to): Link) -> bool {
    let middle = from.spot().towards(to.spot(), 0.5);
    let is_on_land =
        [from.spot(), to.spot()].into_iter().all(|end| plan::is_dry(end) && plan::is_in_town(end));
    let is_row = from.0 == to.0;
    if !is_on_land || plan::is_open_ground(middle) || (!is_row && from.0 == RAILWAY_ROW) {
        return false;
    }
    let is_needed = LANDMARKS.iter().any(|&(_, corner)| corner == from || corner == to)
        || COUNTED.iter().chain(&UNCOUNTED).any(|car_park| car_park.block == from)
        || GROUNDS
            .iter()
            .any(|it| it.contains(middle.plus(0.1, 0.1)) || it.contains(middle.plus(-0.1, -0.1)));
    let luck = chance(&[from.0.into(), from.1.into(), is_row.into()]);
    if is_needed || plan::from_centre(middle) < CLOSE_KNIT_RADIUS {
        return is_needed || luck > 0.12;
    }
    // Further out, long streets run towards the centre, with staggered ones between them.
    let runs_outward = is_row == (middle.1.abs() > middle.0.abs());
    let (along, across) = if is_row { (from.1, from.0) } else { (from.0, from.1) };
    if runs_outward { luck > 0.07 } else { (across + along.div_euclid(3)) % 2 == 0 || luck > 0.85 }
}

fn side_street((from, to): Link) -> Street {
    let is_row = from.0 == to.0;
    let (names, index, kind) = if is_row {
        (ROW_NAMES, from.0, if from.1 < 0 { "Street" } else { "Road" })
    } else {
        (COLUMN_NAMES, from.1, if from.0 < 0 { "Lane" } else { "Row" })
    };
    let stem = names.split(' ').nth((index + EDGE) as usize).unwrap_or("Boundary");
    let is_one_way = is_row && plan::from_centre(from.spot()) < ONE_WAY_RADIUS && from.1 < 5;
    let one_way = is_one_way.then_some(if index % 2 == 0 { "yes" } else { "-1" });
    Street { name: format!("{stem} {kind}"), highway: "residential", one_way }
}

fn drop_islands(grid: &mut Grid) {
    let (mut reached, mut pending) = (BTreeSet::from([SQUARE]), vec![SQUARE]);
    while let Some(here) = pending.pop() {
        let around = (-1..=1).flat_map(|north| (-1..=1).map(move |east| here.plus(Corner(north, east))));
        pending.extend(around.filter(|&next| grid.contains_key(&link(here, next)) && reached.insert(next)));
    }
    grid.retain(|(from, _), _| reached.contains(from));
}
