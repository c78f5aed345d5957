//! The stops and stations. A bus or tram calls at every stop that it passes.

use super::lines::Kind;
use crate::frame::{Corner, Spot};

pub struct Station {
    pub id: &'static str,
    pub name: &'static str,
    pub kind: Kind,
    pub spot: Spot,
    pub is_step_free: bool,
}

impl Station {
    /// Platform 1 is for direction 0, and platform 2 for the way back.
    pub fn platform_id(&self, direction: u32) -> String {
        format!("{}-{}", self.id, direction + 1)
    }
}

const fn station(id: &'static str, name: &'static str, kind: Kind, spot: Spot) -> Station {
    Station { id, name, kind, spot, is_step_free: true }
}

/// In the order of their lines.
pub static STATIONS: [Station; 11] = [
    station("M1", "Orchard Gate", Kind::Metro, Spot(-10.0, -12.5)),
    station("M2", "Heronside", Kind::Metro, Spot(-10.0, -5.0)),
    station("M3", "Central Metro", Kind::Metro, Spot(-6.5, 0.0)),
    station("M4", "Market Square Metro", Kind::Metro, Spot(0.0, 0.5)),
    Station { is_step_free: false, ..station("M5", "Weavers' Cross", Kind::Metro, Spot(6.5, 3.5)) },
    station("M6", "Foundry", Kind::Metro, Spot(11.0, 6.5)),
    station("M7", "Stadium", Kind::Metro, Spot(13.0, 16.0)),
    station("R1", "Wayford West", Kind::Rail, Spot(-7.5, -14.0)),
    station("R2", "Wayford Central", Kind::Rail, Spot(-7.5, 0.0)),
    station("R3", "Chinatown Halt", Kind::Rail, Spot(-7.5, 6.0)),
    station("R4", "Wayford Eastbank", Kind::Rail, Spot(-7.5, 16.0)),
];

/// The stop at this index has this id, which is also the code on its pole.
pub fn stop_id(index: usize) -> String {
    (101 + index).to_string()
}

pub const STOPS: &[(&str, Corner)] = &[
    ("Market Square", Corner(0, 0)),
    ("Westgate Fields", Corner(0, -21)),
    ("Yew Hill", Corner(0, -17)),
    ("Westgate", Corner(0, -13)),
    ("Hospital", Corner(0, -10)),
    ("West Rampart", Corner(0, -5)),
    ("East Rampart", Corner(0, 5)),
    ("Bridge End", Corner(0, 12)),
    ("Eastbank Cross", Corner(0, 16)),
    ("Eastbank Ring", Corner(0, 19)),
    ("Orchard End", Corner(-13, -16)),
    ("Orchard Way", Corner(-10, -13)),
    ("Brontë Corner", Corner(-6, -9)),
    ("Abbey Gardens", Corner(-3, -6)),
    ("Riverside", Corner(3, 6)),
    ("Mill Street", Corner(7, 6)),
    ("Foundry Works", Corner(11, 8)),
    ("Château Fields", Corner(11, 16)),
    ("Northgate", Corner(19, 0)),
    ("Engineering", Corner(15, 0)),
    ("College Cross", Corner(11, 0)),
    ("Northgate Avenue", Corner(8, 0)),
    ("North Rampart", Corner(5, 0)),
    ("Museum of Clocks", Corner(3, -4)),
    ("Central Library", Corner(-4, -3)),
    ("Central Station", Corner(-7, 0)),
    ("Viaduct Cross", Corner(-10, 0)),
    ("Boathouse", Corner(-13, 0)),
    ("Heron Gate", Corner(-16, 0)),
    ("Heron Park", Corner(-16, -3)),
    ("Orchard Park and Ride", Corner(-10, -17)),
    ("Viaduct Road", Corner(-10, -9)),
    ("Heronside Shops", Corner(-10, -4)),
    ("Old Cinema", Corner(-4, 3)),
    ("Bishop's Garden", Corner(3, 4)),
    ("Weavers' Way", Corner(8, 5)),
    ("Larkfield", Corner(-16, -10)),
    ("Ferryfields", Corner(-16, 5)),
    ("Ferry Common", Corner(-13, 6)),
    ("Ferry Cross", Corner(-10, 6)),
    ("Chinatown", Corner(-4, 6)),
    ("Mill Bridge Road", Corner(0, 6)),
    ("Foundry Road", Corner(11, 6)),
    ("Linden Green", Corner(15, 6)),
    ("Northgate Mill", Corner(18, 6)),
    ("Belvedere", Corner(11, -15)),
    ("Infirmary Cross", Corner(11, -10)),
    ("Students' Union", Corner(11, -7)),
    ("University Gate", Corner(11, -4)),
    ("Kingfisher Meadow", Corner(5, 16)),
    ("Eastbank Station", Corner(-7, 16)),
    ("Trading Estate", Corner(-10, 15)),
    ("College Hill", Corner(17, -10)),
    ("Belvedere Gardens", Corner(6, -10)),
    ("Hospital North", Corner(3, -10)),
    ("Linnet Lane", Corner(-4, -14)),
    ("Quince Street", Corner(-8, -14)),
    ("Larkfield School", Corner(-13, -11)),
    ("Sports Hall", Corner(14, -8)),
    ("Halls of Residence", Corner(16, -4)),
];
