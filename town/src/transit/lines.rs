//! Where each line goes, and how often.

use super::stops::STATIONS;
use crate::frame::{Corner, Spot, curved};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Tram = 0,
    Metro = 1,
    Rail = 2,
    Bus = 3,
}

impl Kind {
    pub fn is_on_street(self) -> bool {
        matches!(self, Self::Bus | Self::Tram)
    }

    /// Between stops.
    pub fn speed_mps(self) -> f64 {
        match self {
            Self::Bus => 7.0,
            Self::Tram => 8.0,
            Self::Metro => 12.0,
            Self::Rail => 16.0,
        }
    }
}

pub struct Line {
    /// Also its short name.
    pub id: &'static str,
    pub name: &'static str,
    pub kind: Kind,
    pub colour: &'static str,
    pub day_headway_min: u32,
    /// None for a line that leaves the streets and runs from station to station.
    pub turns: &'static [Corner],
}

impl Line {
    pub fn course(&self) -> Vec<Spot> {
        let stations = STATIONS.iter().filter(|station| station.kind == self.kind).map(|it| it.spot);
        curved(&self.turns.iter().map(|turn| turn.spot()).chain(stations).collect::<Vec<_>>())
    }

    pub fn is_loop(&self) -> bool {
        self.kind.is_on_street() && self.turns.first() == self.turns.last()
    }
}

const fn line(
    kind: Kind,
    [id, name, colour]: [&'static str; 3],
    day_headway_min: u32,
    turns: &'static [Corner],
) -> Line {
    Line { id, name, kind, colour, day_headway_min, turns }
}

#[rustfmt::skip]
pub static LINES: [Line; 10] = [
    line(Kind::Metro, ["M", "Orchard Gate – Stadium", "C62828"], 5, &[]),
    line(Kind::Rail, ["R", "Wayford West – Eastbank", "37474F"], 15, &[]),
    line(Kind::Tram, ["T1", "Orchard End – Château Fields", "2E7D32"], 6, &[
        Corner(-13, -16), Corner(-2, -5), Corner(0, -5), Corner(0, 6), Corner(9, 6), Corner(11, 8),
        Corner(11, 16),
    ]),
    line(Kind::Tram, ["T2", "Northgate – Heron Park", "6A1B9A"], 8, &[
        Corner(19, 0), Corner(5, 0), Corner(5, -2), Corner(2, -5), Corner(-2, -5), Corner(-5, -2),
        Corner(-5, 0), Corner(-16, 0), Corner(-16, -3),
    ]),
    line(Kind::Bus, ["10", "Westgate – Eastbank", "1565C0"], 8, &[Corner(0, -21), Corner(0, 19)]),
    line(Kind::Bus, ["21", "Orchard End – Foundry Works", "BF4A00"], 8, &[
        Corner(-10, -17), Corner(-10, 0), Corner(-5, 0), Corner(-5, 2), Corner(-2, 5), Corner(2, 5),
        Corner(5, 2), Corner(11, 8),
    ]),
    line(Kind::Bus, ["32", "Larkfield – Northgate Mill", "00796B"], 10, &[
        Corner(-16, -10), Corner(-16, 6), Corner(18, 6),
    ]),
    line(Kind::Bus, ["43", "Belvedere – Eastbank – Central Station", "AD1457"], 10, &[
        Corner(11, -15), Corner(11, 16), Corner(-10, 16), Corner(-10, 0), Corner(-7, 0),
    ]),
    line(Kind::Bus, ["54", "College Hill – Hospital – Heron Gate", "6D4C41"], 10, &[
        Corner(17, -10), Corner(0, -10), Corner(0, -14), Corner(-13, -14), Corner(-13, -10),
        Corner(-16, -10), Corner(-16, 0),
    ]),
    line(Kind::Bus, ["C", "Campus Loop", "283593"], 6, &[
        Corner(11, 0), Corner(11, -8), Corner(16, -8), Corner(16, 0), Corner(11, 0),
    ]),
];
