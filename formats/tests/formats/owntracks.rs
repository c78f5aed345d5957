use waymeet_domain::tracking::{BeaconReport, Fix, MAX_BATCH, Ping};
use waymeet_formats::{Readings, owntracks};

use crate::{fix, ibeacon, now, sample_time};

pub const LOCATION: &str = r#"{"_type":"location","lat":45.52,"lon":-122.68,"tst":1772352930}"#;
pub const BEACON: &str = r#"{"_type":"beacon","uuid":"E2C56DB5-DFFB-48D2-B060-D0F5A71096E0","major":1,"minor":258,"rssi":-67,"tst":1772352930}"#;

fn read(payload: &str) -> Result<Readings, String> {
    owntracks::read(payload.as_bytes(), now()).map_err(|invalid| invalid.to_string())
}

fn location_with(members: &str) -> Result<Readings, String> {
    read(&LOCATION.replace('}', &format!(",{members}}}")))
}

fn bare() -> Result<Readings, String> {
    Ok(fix(45.52, -122.68).into())
}

#[test]
fn measurements_are_converted_to_our_units() {
    let expected = Fix {
        accuracy_m: Some(8.0),
        altitude_m: Some(-3.0),
        speed_mps: Some(10.0),
        heading_deg: Some(277.0),
        battery_percent: Some(34),
        ..fix(45.52, -122.68)
    };
    assert_eq!(location_with(r#""acc":8,"alt":-3,"vel":36,"cog":277,"batt":"34""#), Ok(expected.into()));
}

#[test]
fn unknown_and_unusable_measurements_are_dropped_and_the_fix_kept() {
    for members in [
        r#""acc":0,"alt":0,"vel":0,"cog":0,"batt":0"#,
        r#""acc":-1,"alt":12,"vac":-1,"vel":-1,"cog":-1,"batt":-1"#,
        r#""acc":1e999,"alt":null,"vel":"fast","cog":[1],"batt":250"#,
        r#""created_at":1772359999,"new":{"lat":1},"SSID":"\ud83d""#,
    ] {
        assert_eq!(location_with(members), bare(), "{members}");
    }
}

#[test]
fn the_spelling_makes_no_difference() {
    assert_eq!(read(r#"{"_type":"Location","LAT":"45.52","lon":"-122,68","tst":"1772352930"}"#), bare());
    assert_eq!(read(&format!("\u{feff}\r\n{LOCATION}\n\0")), bare());
}

#[test]
fn a_transition_is_a_fix_only_with_a_position() {
    assert_eq!(read(&LOCATION.replace("location", "transition")), bare());
    assert_eq!(read(r#"{"_type":"transition","tst":1772352930}"#), Ok(Readings::default()));
    assert_eq!(read(r#"{"_type":"transition","lat":0,"lon":0.0,"tst":1772352930}"#), Ok(Readings::default()));
}

#[test]
fn a_beacon_is_a_ping_without_a_place() {
    let ping = Ping { at: sample_time(), point: None, rssi_dbm: Some(-67), receiver: None };
    assert_eq!(read(BEACON), Ok(BeaconReport { identity: ibeacon(), ping: ping.clone() }.into()));
    let vague = read(&BEACON.replace(r#"-67,"tst":1772352930"#, "0")).unwrap();
    assert_eq!(vague.beacons[0].ping, Ping { at: now(), rssi_dbm: None, ..ping });
}

#[test]
fn other_kinds_hold_nothing() {
    for payload in
        ["", " \n", "[]", r#"{"_type":"lwt","tst":"1"}"#, &LOCATION.replace("location", "waypoint")]
    {
        assert_eq!(read(payload), Ok(Readings::default()), "{payload}");
    }
}

#[test]
fn errors_name_the_field_and_quote_nothing() {
    for (payload, message) in [
        (LOCATION.replace("45.52", "145.52"), "lat must be between -90 and 90"),
        (LOCATION.replace("-122.68", "\"122.68W\""), "lon must be in decimal degrees"),
        (LOCATION.replace("1772352930", "-1"), "tst must be in the years 1970 to 2999"),
        (LOCATION.replace("tst", "wtst"), "tst is missing"),
        (LOCATION.replace("_type", "type"), "_type is missing"),
        (LOCATION.replace("location", "location."), "_type must name a kind of message, such as location"),
        (LOCATION.replace('}', ""), "message is JSON that was cut short"),
        (format!("[{LOCATION}] x"), "message is not valid JSON at line 1, column 67"),
        ("45.52".into(), "message must be a JSON object"),
        (BEACON.replace("258", "65536"), "minor must be a whole number from 0 to 65535"),
        (
            r#"{"_type":"encrypted","data":"AAAA"}"#.into(),
            "message is encrypted; clear the encryption key in the app's settings",
        ),
    ] {
        assert_eq!(read(&payload), Err(message.into()));
    }
}

#[test]
fn a_bad_entry_does_not_lose_the_rest_of_an_array() {
    let readings = read(&format!(r#"[1e999,{LOCATION},{{"_type":"location"}},{BEACON}]"#)).unwrap();
    assert_eq!((readings.fixes.len(), readings.beacons.len()), (1, 1));
    assert_eq!(read(r#"[{"_type":"lwt"},{"_type":"location"},7]"#), Err("[1].lat is missing".into()));
}

#[test]
fn limits_are_enforced() {
    let array = |entries| format!("[{}]", vec![LOCATION; entries].join(","));
    assert_eq!(read(&array(MAX_BATCH)).unwrap().fixes.len(), MAX_BATCH);
    assert_eq!(read(&array(MAX_BATCH + 1)), Err("message must hold at most 10000 entries".into()));
    assert_eq!(read(&" ".repeat(owntracks::MAX_BYTES + 1)), Err("message must be at most 8 MiB".into()));
    let padded = format!(r#""note":"{}""#, "x".repeat(1 << 20));
    assert_eq!(location_with(&padded), Err("message must be at most 1 MiB".into()));
}
