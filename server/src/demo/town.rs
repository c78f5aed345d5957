//! A town of square blocks.

use chrono_tz::Tz;
use waymeet_domain::Point;

pub const TIME_ZONE: Tz = Tz::Europe__Rome;
const CENTRE: Point = Point { lat: 45.0677, lon: 7.6825 };
const BLOCK_M: f64 = 110.0;

/// A crossing, in blocks north and east of the centre.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Corner(pub i32, pub i32);

pub const SQUARE: Corner = Corner(0, 0);
pub const HOME: Corner = Corner(-9, -14);
pub const OFFICE: Corner = Corner(11, 8);
pub const CAFE: Corner = Corner(8, 4);
pub const PARK: Corner = Corner(-16, -3);

impl Corner {
    pub fn point(self) -> Point {
        CENTRE.offset(f64::from(self.0) * BLOCK_M, f64::from(self.1) * BLOCK_M)
    }
}

/// Places `step_m` apart along the streets, ending at `to`.
pub fn route(from: Corner, to: Corner, step_m: f64, random: &mut fastrand::Rng) -> Vec<Point> {
    let (mut places, mut here, mut along_m) = (Vec::new(), from, 0.0);
    while here != to {
        let (north, east) = (to.0 - here.0, to.1 - here.1);
        let goes_north = random.u32(..north.unsigned_abs() + east.unsigned_abs()) < north.unsigned_abs();
        let (north, east) = if goes_north { (north.signum(), 0) } else { (0, east.signum()) };
        while along_m < BLOCK_M {
            places.push(here.point().offset(f64::from(north) * along_m, f64::from(east) * along_m));
            along_m += step_m;
        }
        (here, along_m) = (Corner(here.0 + north, here.1 + east), along_m - BLOCK_M);
    }
    places.push(to.point());
    places
}

/// As a phone would report it.
pub fn blurred(point: Point, by_m: f64, random: &mut fastrand::Rng) -> Point {
    point.offset((random.f64() * 2.0 - 1.0) * by_m, (random.f64() * 2.0 - 1.0) * by_m)
}
