use waymeet_domain::tracking::Fix;
use waymeet_formats::{Readings, osmand};

use crate::{fix, now};

pub const PARAMETERS: &str = "id=2048&timestamp=1772352930&lat=45.52&lon=-122.68&speed=9&bearing=90&altitude=31&accuracy=6.5&batt=64.0&charge=false";
pub const JSON: &str = r#"{"device_id":"2048","location":{"timestamp":"2026-03-01T08:15:30.000Z",
 "coords":{"latitude":45.52,"longitude":-122.68,"accuracy":6.5,"speed":4.63,"heading":90,"altitude":31},
 "is_moving":true,"battery":{"level":0.64,"is_charging":false},"extras":{}}}"#;
const FORM_TYPE: Option<&str> = Some("application/x-www-form-urlencoded; charset=UTF-8");
const JSON_TYPE: Option<&str> = Some("application/json");

/// Reads a request that must turn out to be from device 2048.
#[track_caller]
fn read(query: &str, content_type: Option<&str>, body: &str) -> Result<Readings, String> {
    let report = osmand::read(query, content_type, body.as_bytes(), now());
    assert_eq!(report.id.as_deref(), Some("2048"));
    report.readings.map_err(|invalid| invalid.to_string())
}

#[track_caller]
fn read_query(parameters: &str) -> Result<Readings, String> {
    read(&format!("id=2048&{parameters}"), None, "")
}

fn full() -> Fix {
    Fix {
        accuracy_m: Some(6.5),
        altitude_m: Some(31.0),
        speed_mps: Some(4.63),
        heading_deg: Some(90.0),
        battery_percent: Some(64),
        ..fix(45.52, -122.68)
    }
}

#[test]
fn all_three_generations_give_the_same_fix() {
    assert_eq!(read(PARAMETERS, None, ""), Ok(full().into()));
    assert_eq!(read("", JSON_TYPE, JSON), Ok(full().into()));
    assert_eq!(read("", FORM_TYPE, PARAMETERS), Ok(full().into()));
}

#[test]
fn a_default_content_type_does_no_harm() {
    assert_eq!(read(PARAMETERS, JSON_TYPE, ""), Ok(full().into()));
    assert_eq!(read("", FORM_TYPE, JSON), Ok(full().into()));
}

#[test]
fn the_id_in_the_url_counts_when_the_body_has_none() {
    assert_eq!(read("id=2048", JSON_TYPE, &JSON.replace("2048", "")), Ok(full().into()));
    assert_eq!(read("deviceid=2048", FORM_TYPE, &PARAMETERS.replace("id=2048", "")), Ok(full().into()));
    assert_eq!(read("id=1", JSON_TYPE, &JSON.replace("\"2048\"", "2048")), Ok(full().into()));
    assert_eq!(read("id=2048", JSON_TYPE, "{"), Err("message is JSON that was cut short".into()));
    assert_eq!(osmand::read("id=&lat=1&lon=2", None, b"", now()).id, None);
}

#[test]
fn an_unreadable_body_is_an_error_unless_the_url_has_the_fix() {
    assert_eq!(read("id=2048", None, "1,2"), Err("message must be JSON or URL-encoded parameters".into()));
    assert_eq!(read(PARAMETERS, None, "1,2"), Ok(full().into()));
}

#[test]
fn each_generation_has_its_own_unknown() {
    let zeros = "id=2048&timestamp=1772352930&lat=1&lon=2&speed=0.0&bearing=0.0&accuracy=0.0";
    assert_eq!(read(zeros, None, ""), Ok(fix(1.0, 2.0).into()));
    let at_rest = Fix { speed_mps: Some(0.0), heading_deg: Some(0.0), ..fix(1.0, 2.0) };
    assert_eq!(read("", FORM_TYPE, zeros), Ok(at_rest.into()));
    let negatives = JSON.replace("4.63", "-1").replace("90", "-1").replace("0.64", "-1");
    let unknown = Fix { speed_mps: None, heading_deg: None, battery_percent: None, ..full() };
    assert_eq!(read("", JSON_TYPE, &negatives), Ok(unknown.into()));
}

#[test]
fn spellings_of_a_time_are_equal() {
    for time in [
        "1772352930000",
        "2026-03-01T08:15:30Z",
        "2026-03-01T10:15:30+02:00",
        "2026-03-01T10%3A15%3A30%2B0200",
        "2026-03-01+08:15:30",
    ] {
        assert_eq!(read_query(&format!("lat=1&lon=2&timestamp={time}")), Ok(fix(1.0, 2.0).into()), "{time}");
    }
}

#[test]
fn a_position_may_be_one_parameter_and_have_no_time() {
    let expected = Fix { at: now(), heading_deg: Some(5.0), ..fix(45.52, -122.68) };
    assert_eq!(read_query("location=45.52,-122.68&heading=5"), Ok(expected.into()));
}

#[test]
fn heartbeats_and_disowned_fixes_hold_nothing() {
    assert_eq!(read("", FORM_TYPE, "id=2048&timestamp=1772352930&batt=50"), Ok(Readings::default()));
    assert_eq!(read_query("lat=1&lon=2&valid=False"), Ok(Readings::default()));
    assert_eq!(read("", JSON_TYPE, &JSON.replace("coords", "other")), Ok(Readings::default()));
}

#[test]
fn errors_name_the_field_and_still_give_the_id() {
    for (parameters, message) in [
        ("lat=1", "lon is missing"),
        ("lat=NaN&lon=2", "lat must be between -90 and 90"),
        ("location=1,181", "location.lon must be between -180 and 180"),
        ("location=45,5,12", "location must be a latitude and a longitude with one comma between"),
        ("lat=1&lon=2&timestamp=soon", "timestamp must be a date and time like 2026-03-01T08:15:30Z"),
    ] {
        assert_eq!(read_query(parameters), Err(message.into()));
    }
    assert_eq!(
        read("", JSON_TYPE, &JSON.replace("45.52", "95")),
        Err("location.coords.latitude must be between -90 and 90".into())
    );
    assert_eq!(read("", JSON_TYPE, r#"{"id":2048,"lat":1,"lon":2}"#), Err("location is missing".into()));
}
