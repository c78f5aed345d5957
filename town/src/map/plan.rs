//! The town's large features: its outline, river, railway, main roads, open ground and districts.

use std::f64::consts::TAU;

use super::canvas::Tag;
use crate::frame::{Corner, Spot};

/// No street is further than this from the centre, in blocks north or east.
pub const EDGE: i32 = 24;
/// The railway runs through the blocks whose south side is this row.
pub const RAILWAY_ROW: i32 = -8;
/// From the middle of the river to the nearest corner or house, in blocks.
const RIVER_MARGIN: f64 = 0.95;

/// How far east the middle of the river is.
pub fn river(north: f64) -> f64 {
    let turn = (north - 3.0) * TAU / 22.0;
    10.5 - 2.5 * turn.cos() + 0.3 * (2.0 * turn).sin()
}

pub fn is_dry(spot: Spot) -> bool {
    (spot.1 - river(spot.0)).abs() >= RIVER_MARGIN
}

/// How far the town reaches in a direction, in blocks.
pub fn outskirts(angle: f64) -> f64 {
    22.0 + 1.3 * (3.0 * angle + 1.0).sin() + 0.9 * (7.0 * angle).sin() + 1.2 * (2.0 * angle).sin().powi(2)
}

pub fn from_centre(spot: Spot) -> f64 {
    spot.0.hypot(spot.1)
}

pub fn is_in_town(spot: Spot) -> bool {
    from_centre(spot) < outskirts(spot.0.atan2(spot.1))
}

/// A name, a `highway` value and the turns. Only these cross the river, and only along a row.
#[rustfmt::skip]
pub const MAIN_ROADS: &[(&str, &str, &[Corner])] = &[
    ("Ring Road", "trunk", &[
        Corner(19, -9), Corner(19, 15), Corner(15, 19), Corner(-13, 19), Corner(-19, 13), Corner(-19, -10),
        Corner(-11, -18), Corner(10, -18), Corner(19, -9),
    ]),
    ("Rampart Boulevard", "secondary", &[
        Corner(5, -2), Corner(5, 2), Corner(2, 5), Corner(-2, 5), Corner(-5, 2), Corner(-5, -2),
        Corner(-2, -5), Corner(2, -5), Corner(5, -2),
    ]),
    ("Westgate Avenue", "primary", &[Corner(0, -5), Corner(0, -EDGE)]),
    ("Bridge Avenue", "primary", &[Corner(0, 5), Corner(0, EDGE)]),
    ("Northgate Avenue", "primary", &[Corner(5, 0), Corner(EDGE, 0)]),
    ("Station Avenue", "primary", &[Corner(-5, 0), Corner(-EDGE, 0)]),
    ("Market Street", "tertiary", &[Corner(0, -5), Corner(0, 5)]),
    ("Orchard Way", "secondary", &[Corner(-2, -5), Corner(-16, -19)]),
    ("Weavers' Way", "secondary", &[Corner(5, 2), Corner(11, 8)]),
    ("Scholars' Way", "secondary", &[Corner(5, -2), Corner(19, -16)]),
    ("Ferry Way", "secondary", &[Corner(-5, 2), Corner(-10, 7)]),
    ("College Road", "secondary", &[Corner(11, -17), Corner(11, 0)]),
    ("Foundry Road", "secondary", &[Corner(11, 0), Corner(11, 19)]),
    ("Viaduct Road", "secondary", &[Corner(-10, -18), Corner(-10, 19)]),
    ("Infirmary Road", "tertiary", &[Corner(-19, -10), Corner(18, -10)]),
    ("Mill Street", "tertiary", &[Corner(-19, 6), Corner(19, 6)]),
    ("Eastbank Road", "tertiary", &[Corner(-16, 16), Corner(18, 16)]),
    ("Heron Drive", "tertiary", &[Corner(-16, -10), Corner(-16, 6)]),
    ("Clockmakers' Arcade", "pedestrian", &[Corner(1, 0), Corner(5, 0)]),
    ("Glovers' Arcade", "pedestrian", &[Corner(-5, 0), Corner(0, 0)]),
    ("Spice Arcade", "pedestrian", &[Corner(1, -3), Corner(1, 3)]),
    ("Piazzetta Niccolò", "pedestrian", &[Corner(1, -1), Corner(3, -3)]),
    ("Playhouse Passage", "pedestrian", &[Corner(0, 0), Corner(-3, 3)]),
    ("Lantern Street", "living_street", &[Corner(-4, 4), Corner(-4, 9)]),
];

/// Whole blocks with no side streets or houses.
pub struct Ground {
    pub name: &'static str,
    pub south_west: Corner,
    pub north_east: Corner,
    pub tag: Tag<'static>,
}

impl Ground {
    pub fn contains(&self, Spot(north, east): Spot) -> bool {
        let (low, high) = (self.south_west.spot(), self.north_east.spot());
        low.0 < north && north < high.0 && low.1 < east && east < high.1
    }

    /// A spot given in shares of its height and width.
    pub fn at(&self, up: f64, across: f64) -> Spot {
        let (low, high) = (self.south_west.spot(), self.north_east.spot());
        Spot(low.towards(high, up).0, low.towards(high, across).1)
    }
}

const fn ground(name: &'static str, south_west: Corner, north_east: Corner, tag: Tag<'static>) -> Ground {
    Ground { name, south_west, north_east, tag }
}

pub const PARKLAND: Tag = ("leisure", "park");
pub const PAVED: Tag = ("highway", "pedestrian");
pub const STADIUM: Tag = ("leisure", "stadium");
pub const CEMETERY: Tag = ("landuse", "cemetery");

pub const GROUNDS: &[Ground] = &[
    ground("Market Square", Corner(0, -1), Corner(1, 1), PAVED),
    ground("Heron Park", Corner(-19, -7), Corner(-12, 0), PARKLAND),
    ground("Belvedere Gardens", Corner(5, -16), Corner(9, -12), PARKLAND),
    ground("Linden Green", Corner(13, 2), Corner(16, 5), PARKLAND),
    ground("Abbey Gardens", Corner(-5, -9), Corner(-1, -7), PARKLAND),
    ground("Kingfisher Meadow", Corner(2, 11), Corner(6, 15), PARKLAND),
    ground("Bishop's Garden", Corner(2, 1), Corner(3, 3), PARKLAND),
    ground("Ferry Common", Corner(-14, 2), Corner(-11, 6), PARKLAND),
    ground("University of Wayford", Corner(11, -8), Corner(16, 0), ("amenity", "university")),
    ground("St Brígid's Hospital", Corner(1, -10), Corner(4, -7), ("amenity", "hospital")),
    ground("Eastbank Stadium", Corner(12, 16), Corner(15, 19), STADIUM),
    ground("Yew Hill Cemetery", Corner(-5, -18), Corner(-1, -15), CEMETERY),
    ground("Canal Trading Estate", Corner(-15, 13), Corner(-10, 16), ("landuse", "industrial")),
    ground("Larkfield School", Corner(-14, -10), Corner(-12, -8), ("amenity", "school")),
];

pub fn is_open_ground(spot: Spot) -> bool {
    GROUNDS.iter().any(|ground| ground.contains(spot))
}

/// A name, its middle and its postcode.
pub const DISTRICTS: [(&str, Spot, &str); 12] = [
    ("Old Town", Spot(2.5, -1.5), "WF1 1AA"),
    ("Chinatown", Spot(-4.5, 7.5), "WF1 8CH"),
    ("Foundry Quarter", Spot(9.5, 4.0), "WF2 4FQ"),
    ("College Hill", Spot(17.0, -4.0), "WF3 2CL"),
    ("Belvedere", Spot(10.0, -13.0), "WF4 6BV"),
    ("Westgate", Spot(-1.5, -12.5), "WF5 3WG"),
    ("Orchard End", Spot(-12.0, -13.0), "WF6 7RD"),
    ("Heronside", Spot(-11.0, -4.0), "WF7 5HS"),
    ("Ferryfields", Spot(-16.5, 4.0), "WF8 9FF"),
    ("Eastbank", Spot(-3.0, 16.5), "WF9 1EB"),
    ("Château Fields", Spot(8.0, 16.0), "WF10 2CF"),
    ("Northgate", Spot(17.5, 7.0), "WF11 4NG"),
];

pub fn postcode(spot: Spot) -> &'static str {
    let nearest = DISTRICTS.iter().min_by(|a, b| spot.blocks_to(a.1).total_cmp(&spot.blocks_to(b.1)));
    nearest.map_or("", |district| district.2)
}
