//! What OpenStreetMap tags say about who may pass, which way and how fast.

use serde::{Deserialize, Serialize};

use crate::extract::Tags;
use crate::mode::{Mode, ModeSet, pace};

/// Drivers average this share of a posted limit.
const SHARE_OF_LIMIT: f64 = 0.8;
const ROUGH_SURFACES: &[&str] = &["unpaved", "gravel", "dirt", "earth", "ground", "grass", "sand", "mud"];

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct WayRules {
    /// Milliseconds per metre by mode, along the way and against it. Zero where forbidden.
    pub pace: [[u16; 2]; Mode::ALL.len()],
    /// Modes that may come here only to reach something.
    pub no_through: ModeSet,
    pub sheltered: bool,
    /// A motorway or a tunnel, which no door opens on to.
    pub sealed: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Access {
    Yes,
    Destination,
    Dismount,
    No,
}

impl WayRules {
    /// `None` for a way that nobody can travel on.
    pub fn from_tags(tags: &Tags) -> Option<Self> {
        let is_platform = tags.is("railway", &["platform"]) || tags.is("public_transport", &["platform"]);
        let highway = tags.get("highway").or(is_platform.then_some("platform"))?;
        if tags.is("impassable", &["yes"]) || tags.is("smoothness", &["impassable"]) {
            return None;
        }
        let sealed = matches!(highway, "motorway" | "motorway_link") || tags.is("tunnel", &["yes"]);
        let mut rules =
            Self { pace: Default::default(), no_through: ModeSet::default(), sheltered: false, sealed };
        for mode in Mode::ALL {
            for (direction, open) in directions(tags, highway, mode).into_iter().enumerate() {
                let access = way_access(tags, highway, mode, ["forward", "backward"][direction])?;
                let kmh = match access {
                    Access::No => continue,
                    _ if !open => continue,
                    _ if mode.is_pedestrian() => mode.usual_kmh(),
                    Access::Dismount => Mode::Walk.usual_kmh(),
                    _ => vehicle_kmh(tags, highway, mode),
                };
                rules.pace[mode as usize][direction] = pace(kmh);
                if access == Access::Destination && !mode.is_pedestrian() {
                    rules.no_through.insert(mode);
                }
            }
        }
        rules.sheltered = ["covered", "indoor", "tunnel"].iter().any(|key| tags.has(key))
            || matches!(highway, "corridor" | "elevator");
        rules.pace.as_flattened().iter().any(|&pace| pace > 0).then_some(rules)
    }
}

/// The modes that cannot pass through a node.
pub fn blocked_at(tags: &Tags) -> ModeSet {
    let barrier = tags.get("barrier").filter(|&barrier| barrier != "no");
    ModeSet::matching(|mode| {
        if tags.is("highway", &["elevator"]) && mode.is_motor() {
            return true;
        }
        let is_on_path = barrier.is_some() || tags.is("highway", &["elevator", "crossing"]);
        if mode == Mode::Wheelchair && is_on_path && tags.is("wheelchair", &["no"]) {
            return true;
        }
        let Some(barrier) = barrier else { return false };
        let stops = match barrier {
            "wall" | "fence" | "hedge" | "retaining_wall" | "ditch" => true,
            "stile" | "turnstile" | "full-height_turnstile" | "kissing_gate" => mode != Mode::Walk,
            "bollard" | "block" | "cycle_barrier" | "motorcycle_barrier" | "chain" | "jersey_barrier"
            | "planter" | "log" | "debris" | "bus_trap" | "sump_buster" => mode.is_motor(),
            "kerb" => mode == Mode::Wheelchair && tags.is("kerb", &["raised"]),
            _ => tags.is("locked", &["yes"]),
        };
        match tagged_access(tags, mode, None) {
            Some((_, Access::No)) => true,
            // Leave to pass on foot does not lift a wheelchair over a stile.
            _ if mode == Mode::Wheelchair && !tags.is("locked", &["yes"]) => {
                stops && !tags.is("wheelchair", &["yes", "designated"])
            }
            Some((key, _)) if key != "access" => false,
            _ => stops,
        }
    })
}

/// The most specific access tag with a value we understand.
fn tagged_access(tags: &Tags, mode: Mode, direction: Option<&str>) -> Option<(&'static str, Access)> {
    mode.access_keys().iter().find_map(|&key| {
        let directed = direction.and_then(|direction| tags.get_joined(key, direction));
        let values = directed.or_else(|| tags.get(key))?.split(';').filter_map(|value| match value.trim() {
            "yes" | "designated" | "permissive" | "official" | "public" => Some(Access::Yes),
            "destination" | "customers" | "discouraged" => Some(Access::Destination),
            "dismount" if mode == Mode::Bike => Some(Access::Dismount),
            "no" | "private" | "permit" | "restricted" | "military" | "emergency" | "agricultural"
            | "forestry" | "delivery" | "use_sidepath" | "psv" | "bus" => Some(Access::No),
            _ => None,
        });
        Some((key, values.min_by_key(|&access| access as u8)?))
    })
}

/// `None` for a kind of highway that is not a street, such as one that is only proposed.
fn way_access(tags: &Tags, highway: &str, mode: Mode, direction: &str) -> Option<Access> {
    let only = |allowed: bool| if allowed { Access::Yes } else { Access::No };
    let usual = match highway {
        "motorway" | "motorway_link" => only(mode.is_motor()),
        "trunk" | "trunk_link" | "primary" | "primary_link" | "secondary" | "secondary_link" | "tertiary"
        | "tertiary_link" | "unclassified" | "residential" | "living_street" | "service" | "road" => {
            only(mode.is_motor() || !tags.is("motorroad", &["yes"]))
        }
        "track" if mode.is_motor() => Access::Destination,
        "track" | "path" | "cycleway" | "bridleway" => only(!mode.is_motor()),
        "footway" | "pedestrian" | "platform" | "corridor" | "elevator" if mode == Mode::Bike => {
            Access::Dismount
        }
        "footway" | "pedestrian" | "platform" | "corridor" | "elevator" | "steps" => {
            only(mode.is_pedestrian())
        }
        "busway" => Access::No,
        // Its other access tags are as likely to describe the finished road.
        "construction" if mode == Mode::Walk && tags.is("foot", &["yes"]) => Access::Yes,
        "construction" => return Some(Access::No),
        _ => return None,
    };
    let is_closed = match mode {
        Mode::Walk => false,
        Mode::Wheelchair => {
            let has_ramp =
                tags.is("ramp:wheelchair", &["yes"]) || tags.is("wheelchair", &["yes", "designated"]);
            tags.is("wheelchair", &["no"]) || (highway == "steps" && !has_ramp)
        }
        _ => highway == "steps",
    };
    if is_closed {
        return Some(Access::No);
    }
    // A pedestrian's way is open in both directions or in neither, which keeps walking symmetric.
    Some(match tagged_access(tags, mode, (!mode.is_pedestrian()).then_some(direction)) {
        Some((_, Access::No)) => Access::No,
        // `access=yes` on a footway does not invite cars.
        Some(("access" | "vehicle", _)) if matches!(usual, Access::No | Access::Dismount) => usual,
        Some((_, access)) => access,
        None => usual,
    })
}

/// Whether one-way rules allow travel along the way, and against it.
fn directions(tags: &Tags, highway: &str, mode: Mode) -> [bool; 2] {
    if mode.is_pedestrian() {
        return [true, true];
    }
    let own = mode.access_keys().iter().find_map(|key| tags.get_joined("oneway", key));
    let has_contraflow = mode == Mode::Bike
        && ["cycleway", "cycleway:left", "cycleway:right", "cycleway:both"]
            .iter()
            .any(|key| tags.get(key).is_some_and(|value| value.starts_with("opposite")));
    let is_implied = highway == "motorway" || tags.is("junction", &["roundabout", "circular"]);
    match own.or(has_contraflow.then_some("no")).or_else(|| tags.get("oneway")) {
        Some("yes" | "true" | "1") => [true, false],
        Some("-1" | "reverse") => [false, true],
        Some("no" | "false" | "0" | "alternating") => [true, true],
        // Its direction depends on the hour, which we do not know.
        Some("reversible") => [false, false],
        _ => [true, !is_implied],
    }
}

fn vehicle_kmh(tags: &Tags, highway: &str, mode: Mode) -> f64 {
    let is_rough = tags.is("surface", ROUGH_SURFACES);
    if mode == Mode::Bike {
        let is_slow = is_rough || matches!(highway, "footway" | "pedestrian" | "track" | "bridleway");
        return if is_slow { 10.0 } else { mode.usual_kmh() };
    }
    let usual: f64 = match highway {
        "motorway" => 90.0,
        "trunk" => 65.0,
        "primary" | "motorway_link" => 45.0,
        "secondary" | "trunk_link" => 40.0,
        "tertiary" => 35.0,
        "primary_link" | "secondary_link" | "tertiary_link" | "unclassified" => 30.0,
        "residential" | "road" | "busway" => 25.0,
        "service" | "track" => 15.0,
        _ => 10.0,
    };
    // A lane under a national limit is still a lane.
    let kmh = speed_limit_kmh(tags).map_or(usual, |limit| (limit * SHARE_OF_LIMIT).min(usual * 1.25));
    if is_rough { kmh.min(20.0) } else { kmh }
}

fn speed_limit_kmh(tags: &Tags) -> Option<f64> {
    let limit = tags.get("maxspeed")?;
    let (number, unit_km) = match limit.strip_suffix("mph") {
        Some(miles) => (miles, 1.609_344),
        None => (limit.trim_end_matches("km/h"), 1.0),
    };
    number.trim().parse::<f64>().ok().map(|speed| speed * unit_km).filter(|kmh| (3.0..=200.0).contains(kmh))
}
