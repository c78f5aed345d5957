//! The OsmAnd protocol, as Traccar Client speaks it: parameters in the URL (up to 7.x), a JSON body
//! (9.x) or a form body (10.x).

use waymeet_domain::tracking::Fix;
use waymeet_domain::{Invalid, Point, Time};

use crate::fields::{Fields, MAX_MESSAGE_BYTES, payload_text};
use crate::measurements::Measurements;
use crate::{Readings, number};

const MPS_PER_KNOT: f32 = 1852.0 / 3600.0;

/// Has no `Debug`, so that the id cannot slip into a log.
pub struct Report {
    /// The device's credential, given even when the fix is unusable.
    pub id: Option<String>,
    pub readings: Result<Readings, Invalid>,
}

enum Body {
    Json(Fields),
    Form(Fields),
}

pub fn read(query: &str, content_type: Option<&str>, body: &[u8], now: Time) -> Report {
    let query = match Fields::from_parameters(query) {
        Ok(query) => query,
        Err(invalid) => return Report { id: None, readings: Err(invalid) },
    };
    let query_id = device_id(&query);
    match parse_body(content_type, body) {
        // A URL that holds the whole fix does not depend on the body.
        Err(_) if has_position(&query) => {
            Report { id: query_id, readings: read_parameters(&query, true, now) }
        }
        Err(invalid) => Report { id: query_id, readings: Err(invalid) },
        Ok(Body::Json(json)) => Report { id: device_id(&json).or(query_id), readings: read_json(&json, now) },
        Ok(Body::Form(form)) => {
            // The generation that uses the URL sends 0 for what it does not know; the later one omits it.
            let zero_is_unknown = !has_position(&form);
            Report {
                id: device_id(&form).or(query_id),
                readings: read_parameters(&form.or(query), zero_is_unknown, now),
            }
        }
    }
}

fn parse_body(content_type: Option<&str>, body: &[u8]) -> Result<Body, Invalid> {
    let text = payload_text(body, MAX_MESSAGE_BYTES)?;
    let is_declared_json = content_type.is_some_and(|kind| kind.to_ascii_lowercase().contains("json"));
    // Scripts often send JSON under their HTTP client's default type.
    if text.starts_with(['{', '[']) || (is_declared_json && !text.is_empty()) {
        Fields::from_json(&text).map(Body::Json)
    } else if text.is_empty() || text.contains('=') {
        Fields::from_parameters(&text).map(Body::Form)
    } else {
        Err(Invalid::new("message", "must be JSON or URL-encoded parameters"))
    }
}

fn device_id(fields: &Fields) -> Option<String> {
    ["device_id", "deviceid", "id"].into_iter().find_map(|name| fields.text(name)).map(str::to_owned)
}

fn has_position(parameters: &Fields) -> bool {
    ["lat", "lon", "location"].into_iter().any(|name| parameters.has(name))
}

fn read_parameters(parameters: &Fields, zero_is_unknown: bool, now: Time) -> Result<Readings, Invalid> {
    let is_marked_invalid =
        parameters.text("valid").is_some_and(|valid| valid == "0" || valid.eq_ignore_ascii_case("false"));
    if is_marked_invalid || !has_position(parameters) {
        return Ok(Readings::default());
    }
    let point = match parameters.text("location") {
        Some(pair) if !parameters.has("lat") => point_from_pair(pair)?,
        _ => parameters.point("lat", "lon")?,
    };
    let fix = Fix::new(point.lat, point.lon, parameters.time_or("timestamp", now)?)?;
    let measurements = Measurements {
        accuracy_m: accuracy_m(parameters),
        altitude_m: parameters.measurement("altitude"),
        speed_mps: parameters.measurement("speed").map(|knots| knots * MPS_PER_KNOT),
        heading_deg: parameters.measurement("bearing").or_else(|| parameters.measurement("heading")),
        battery_percent: parameters.measurement("batt"),
    };
    Ok(if zero_is_unknown { measurements.without_zeros() } else { measurements }.added_to(fix).into())
}

fn point_from_pair(pair: &str) -> Result<Point, Invalid> {
    // With a decimal comma as well, there is no telling where the latitude ends.
    let (lat, lon) = pair.split_once(',').filter(|(_, lon)| !lon.contains(',')).ok_or_else(|| {
        Invalid::new("location", "must be a latitude and a longitude with one comma between")
    })?;
    let point = || Point::new(number::degrees("lat", lat)?, number::degrees("lon", lon)?);
    point().map_err(|invalid| invalid.within("location"))
}

fn read_json(message: &Fields, now: Time) -> Result<Readings, Invalid> {
    let location = message.object("location")?.ok_or_else(|| Invalid::new("location", "is missing"))?;
    read_json_location(&location, now).map_err(|invalid| invalid.within("location"))
}

fn read_json_location(location: &Fields, now: Time) -> Result<Readings, Invalid> {
    let coords = location.object("coords")?.unwrap_or_default();
    if !coords.has("latitude") && !coords.has("longitude") {
        return Ok(Readings::default());
    }
    let point = coords.point("latitude", "longitude").map_err(|invalid| invalid.within("coords"))?;
    let fix = Fix::new(point.lat, point.lon, location.time_or("timestamp", now)?)?;
    let battery = location.object("battery").ok().flatten().unwrap_or_default();
    let measurements = Measurements {
        accuracy_m: accuracy_m(&coords),
        altitude_m: coords.measurement("altitude"),
        speed_mps: coords.measurement("speed"),
        heading_deg: coords.measurement("heading"),
        battery_percent: battery.measurement("level").map(|fraction| fraction * 100.0),
    };
    Ok(measurements.added_to(fix).into())
}

/// No fix is exact, so 0 means unknown in every generation.
fn accuracy_m(fields: &Fields) -> Option<f32> {
    fields.measurement("accuracy").filter(|&metres| metres > 0.0)
}
