//! The town is planned on a square grid, which is then bent into shape.

use chrono_tz::Tz;
use waymeet_domain::Point;

pub const NAME: &str = "Wayford";
pub const TIME_ZONE: Tz = Tz::Europe__Rome;
const CENTRE: Point = Point { lat: 45.0677, lon: 7.6825 };
const BLOCK_M: f64 = 110.0;

/// A crossing, in blocks north and east of the centre.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Corner(pub i32, pub i32);

pub const SQUARE: Corner = Corner(0, 0);
pub const HOME: Corner = Corner(-9, -14);
pub const OFFICE: Corner = Corner(11, 8);
pub const CAFE: Corner = Corner(8, 4);
pub const PARK: Corner = Corner(-16, -3);
pub const RIVERSIDE: Corner = Corner(3, 7);
pub const CINEMA: Corner = Corner(-3, 3);
pub const STATION: Corner = Corner(-7, 0);
pub const CAMPUS: Corner = Corner(11, -4);

/// Each under the name by which a search finds it.
pub const LANDMARKS: [(&str, Corner); 9] = [
    ("Market Square", SQUARE),
    ("Quince Cottage", HOME),
    ("Foundry Works", OFFICE),
    ("Café Méridien", CAFE),
    ("Heron Park", PARK),
    ("The Riverside", RIVERSIDE),
    ("The Old Cinema", CINEMA),
    ("Wayford Central", STATION),
    ("University Gate", CAMPUS),
];

impl Corner {
    /// Where the crossing is once the streets are bent. Landmarks stay exactly on the square grid.
    pub fn point(self) -> Point {
        self.spot().point()
    }

    pub(crate) fn spot(self) -> Spot {
        Spot(self.0.into(), self.1.into())
    }

    pub(crate) fn plus(self, step: Self) -> Self {
        Self(self.0 + step.0, self.1 + step.1)
    }
}

/// Every corner on the way through these turns, which are joined straight or diagonally.
pub(crate) fn corners_through(turns: &[Corner]) -> Vec<Corner> {
    let mut corners: Vec<Corner> = turns.first().copied().into_iter().collect();
    for &turn in turns {
        while let Some(&here) = corners.last().filter(|&&here| here != turn) {
            corners.push(here.plus(Corner((turn.0 - here.0).signum(), (turn.1 - here.1).signum())));
        }
    }
    corners
}

/// Anywhere on the plan, in blocks north and east of the centre.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Spot(pub f64, pub f64);

impl Spot {
    pub fn point(self) -> Point {
        let Self(north, east) = self;
        // Long curves round off the outskirts, and short ones make the streets crooked.
        let (sweep, wobble) = (self.freedom(6.5), self.freedom(1.8));
        let bend = |along: f64, across: f64, phase: f64| {
            let long = 1.5 * (across / 5.5 + along / 14.0 + phase).sin() - along * across * across / 3600.0;
            let short = 0.2 * (across / 1.5 + along / 2.3 + phase).sin();
            (along + sweep * long + wobble * short) * BLOCK_M
        };
        CENTRE.offset(bend(north, east, 0.6), bend(east, north, 3.4))
    }

    /// Zero at a landmark, rising to one a few `reach` away from them all.
    fn freedom(self, reach: f64) -> f64 {
        let nearness = |landmark: Corner| (reach / self.blocks_to(landmark.spot())).powi(2);
        1.0 / (1.0 + 0.5 * LANDMARKS.iter().map(|&(_, corner)| nearness(corner)).sum::<f64>())
    }

    pub fn blocks_to(self, other: Self) -> f64 {
        (self.0 - other.0).hypot(self.1 - other.1)
    }

    pub fn plus(self, north: f64, east: f64) -> Self {
        Self(self.0 + north, self.1 + east)
    }

    pub fn towards(self, other: Self, share: f64) -> Self {
        self.plus((other.0 - self.0) * share, (other.1 - self.1) * share)
    }
}

/// The same line with a spot at least every half block, so that it bends with the town.
pub(crate) fn curved(turns: &[Spot]) -> Vec<Spot> {
    let legs = turns.array_windows().flat_map(|&[from, to]| {
        let steps = ((to.0 - from.0).abs().max((to.1 - from.1).abs()) * 2.0).ceil();
        (0..steps as u32).map(move |step| from.towards(to, f64::from(step) / steps))
    });
    legs.chain(turns.last().copied()).collect()
}
