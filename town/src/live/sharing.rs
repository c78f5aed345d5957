//! GBFS 2.3 for two systems: bikes in docks, and scooters left anywhere.

use serde_json::{Value, json};
use waymeet_domain::Time;

use super::{COUNT_EVERY_S, tide};
use crate::chance;
use crate::frame::{self, Corner, TIME_ZONE, corners_through};
use crate::transit::LINES;

const SCOOTERS: i64 = 45;
/// A scooter stands this long in one place, and is then ridden for a tenth as long.
const SCOOTER_REST_S: i64 = 1800;
const SCOOTER_RANGE_M: f64 = 30_000.0;

/// A name, a place and a number of docks.
const DOCKS: [(&str, Corner, u32); 20] = [
    ("Market Square", frame::SQUARE, 30),
    ("Quince Street", Corner(-9, -13), 16),
    ("Foundry Works", frame::OFFICE, 24),
    ("Weavers' Way", Corner(8, 5), 16),
    ("Heron Park", frame::PARK, 20),
    ("Riverside", frame::RIVERSIDE, 16),
    ("Old Cinema", frame::CINEMA, 12),
    ("Central Station", frame::STATION, 40),
    ("University Gate", frame::CAMPUS, 36),
    ("Halls of Residence", Corner(16, -4), 24),
    ("Hospital", Corner(0, -10), 20),
    ("Yew Hill", Corner(0, -16), 12),
    ("Belvedere Gardens", Corner(6, -10), 12),
    ("North Rampart", Corner(5, 0), 20),
    ("Abbey Gardens", Corner(-3, -6), 16),
    ("Chinatown", Corner(-4, 6), 16),
    ("Ferry Common", Corner(-13, 6), 12),
    ("Eastbank Cross", Corner(0, 16), 16),
    ("Stadium", Corner(12, 16), 30),
    ("Linden Green", Corner(15, 6), 12),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    Bikes,
    Scooters,
}

impl System {
    pub const ALL: [Self; 2] = [Self::Bikes, Self::Scooters];

    pub fn id(self) -> &'static str {
        match self {
            Self::Bikes => "bikes",
            Self::Scooters => "scooters",
        }
    }

    fn documents(self) -> &'static [&'static str] {
        match self {
            Self::Bikes => &["system_information", "vehicle_types", "station_information", "station_status"],
            Self::Scooters => &["system_information", "vehicle_types", "free_bike_status"],
        }
    }

    fn link(self, path: &str) -> String {
        format!("https://{}.example.org/{path}", self.id())
    }
}

/// A document by its name, with or without `.json`, or `None` if the system has no such document.
/// The one to start from is `gbfs`, which lists the others as `{base_url}/{name}.json`.
pub fn gbfs(system: System, base_url: &str, document: &str, now: Time) -> Option<Value> {
    let data = match (system, document.strip_suffix(".json").unwrap_or(document)) {
        (_, "gbfs") => {
            let url = |name| format!("{}/{name}.json", base_url.trim_end_matches('/'));
            let feeds = system.documents().iter().map(|name| json!({ "name": name, "url": url(name) }));
            json!({ "en": { "feeds": feeds.collect::<Value>() } })
        }
        (_, "system_information") => json!({
            "system_id": format!("wayford-{}", system.id()),
            "name": if system == System::Bikes { "Wayford Wheels" } else { "Wayford Scoot" },
            "language": "en",
            "timezone": TIME_ZONE.name(),
            "url": system.link(""),
            "purchase_url": system.link("join"),
        }),
        (System::Bikes, "vehicle_types") => json!({ "vehicle_types": [{
            "vehicle_type_id": "bike", "form_factor": "bicycle", "propulsion_type": "human",
            "return_constraint": "any_station",
        }] }),
        (System::Scooters, "vehicle_types") => json!({ "vehicle_types": [{
            "vehicle_type_id": "scooter", "form_factor": "scooter_standing", "propulsion_type": "electric",
            "max_range_meters": SCOOTER_RANGE_M, "return_constraint": "free_floating",
        }] }),
        (System::Bikes, "station_information") => json!({ "stations": docks() }),
        (System::Bikes, "station_status") => json!({ "stations": dock_counts(now) }),
        (System::Scooters, "free_bike_status") => json!({ "bikes": scooters(now) }),
        _ => return None,
    };
    Some(json!({ "last_updated": now.timestamp(), "ttl": COUNT_EVERY_S, "version": "2.3", "data": data }))
}

fn docks() -> Value {
    let docks = DOCKS.iter().zip(1..).map(|(&(name, corner, capacity), id): (_, i64)| {
        let point = corner.point().offset(-9.0, 12.0);
        json!({
            "station_id": id.to_string(), "name": name, "lat": point.lat, "lon": point.lon, "capacity": capacity,
            "rental_uris": { "web": System::Bikes.link(&format!("dock/{id}")) },
        })
    });
    docks.collect()
}

fn dock_counts(now: Time) -> Value {
    let counts = DOCKS.iter().zip(1..).map(|(&(_, _, capacity), id)| {
        // One dock in five runs empty and fills up; the others can be relied on.
        let swing = if id % 5 == 0 { 1.0 } else { 0.6 };
        let share = 0.5 + swing * (tide(id, 2400 + 90 * id, now) - 0.5);
        let bikes = (share * f64::from(capacity)).round() as u32;
        json!({
            "station_id": id.to_string(), "num_bikes_available": bikes, "num_docks_available": capacity - bikes,
            "vehicle_types_available": [{ "vehicle_type_id": "bike", "count": bikes }],
            "is_installed": true, "is_renting": true, "is_returning": true, "last_reported": now.timestamp(),
        })
    });
    counts.collect()
}

fn scooters(now: Time) -> Value {
    let kerbs: Vec<_> = LINES.iter().flat_map(|line| corners_through(line.turns)).collect();
    let cycle_s = SCOOTER_REST_S + SCOOTER_REST_S / 10;
    let standing = (0..SCOOTERS).filter_map(|scooter| {
        let time = now.timestamp() + scooter * cycle_s / SCOOTERS;
        let luck = |what| chance(&[scooter, time.div_euclid(cycle_s), what]);
        let kerb = kerbs.get((luck(0) * kerbs.len() as f64) as usize)?;
        let point = kerb.point().offset(20.0 * luck(1) - 10.0, 20.0 * luck(2) - 10.0);
        // GBFS asks for a new id after each ride, so that riders cannot be followed.
        let id = format!("{:08x}", (luck(3) * f64::from(u32::MAX)) as u32);
        (time.rem_euclid(cycle_s) < SCOOTER_REST_S).then(|| {
            json!({
                "bike_id": id, "lat": point.lat, "lon": point.lon, "is_reserved": false, "is_disabled": false,
                "vehicle_type_id": "scooter",
                "current_range_meters": (SCOOTER_RANGE_M * (0.25 + 0.75 * luck(4))).round(),
                "rental_uris": { "web": System::Scooters.link(&format!("ride/{id}")) },
            })
        })
    });
    standing.collect()
}
