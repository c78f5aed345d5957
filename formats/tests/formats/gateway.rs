use waymeet_domain::tracking::{BeaconIdentity, BeaconReport, Ping};
use waymeet_formats::Readings;
use waymeet_formats::gateway::{read_espresense, read_openmqttgateway};

use crate::{ibeacon, now};

pub const DECODED: &str = r#"{"id":"AA:BB:CC:DD:EE:FF","rssi":-68,"model_id":"IBEACON","mfid":"4c00","uuid":"e2c56db5dffb48d2b060d0f5a71096e0","major":1,"minor":258,"volt":3.1}"#;
pub const RAW_IBEACON: &str =
    r#"{"rssi":-68,"manufacturerdata":"4C000215E2C56DB5DFFB48D2B060D0F5A71096E000010102C5"}"#;
pub const RAW_EDDYSTONE: &str =
    r#"{"rssi":-68,"servicedatauuid":"feaa","servicedata":"00e7edd1ebeac04e5defa0170bdb87539b67"}"#;
pub const IBEACON_ID: &str = "iBeacon:e2c56db5-dffb-48d2-b060-d0f5a71096e0-1-258";
pub const EDDYSTONE_ID: &str = "eddy:edd1ebeac0c04e5defa017-0bdb87539b67";

fn eddystone() -> BeaconIdentity {
    BeaconIdentity::eddystone("edd1ebeac04e5defa017", "0bdb87539b67").unwrap()
}

fn heard(identity: BeaconIdentity) -> Result<Readings, String> {
    let ping = Ping { at: now(), point: None, rssi_dbm: Some(-68), receiver: Some("hall".into()) };
    Ok(BeaconReport { identity, ping }.into())
}

fn gateway(payload: &str) -> Result<Readings, String> {
    read_openmqttgateway("hall", payload.as_bytes(), now()).map_err(|invalid| invalid.to_string())
}

fn espresense(id: &str) -> Result<Readings, String> {
    let payload = br#"{"mac":"aabbccddeeff","rssi@1m":-59,"rssi":-67.62,"distance":2.4}"#;
    read_espresense(id, "hall", payload, now()).map_err(|invalid| invalid.to_string())
}

#[test]
fn an_ibeacon_is_the_same_however_it_is_reported() {
    assert_eq!(gateway(DECODED), heard(ibeacon()));
    assert_eq!(gateway(&DECODED.replace("\"id\"", "\"mac\"").replace("uuid", "id")), heard(ibeacon()));
    assert_eq!(gateway(RAW_IBEACON), heard(ibeacon()));
    assert_eq!(gateway(&RAW_IBEACON.replace("4C000215", "1801BEAC")), heard(ibeacon()));
    assert_eq!(espresense(IBEACON_ID), heard(ibeacon()));
    assert_eq!(espresense(&IBEACON_ID.replace("iBeacon", "altBeacon")), heard(ibeacon()));
}

#[test]
fn an_eddystone_is_the_same_however_it_is_reported() {
    assert_eq!(gateway(RAW_EDDYSTONE), heard(eddystone()));
    assert_eq!(
        gateway(&RAW_EDDYSTONE.replace("feaa", "0xFEAA").replace("9b67", "9b670000")),
        heard(eddystone())
    );
    assert_eq!(espresense(EDDYSTONE_ID), heard(eddystone()));
    assert_eq!(espresense(&EDDYSTONE_ID.replace("c0c0", "c0")), heard(eddystone()));
}

#[test]
fn other_devices_and_frames_hold_nothing() {
    for payload in [
        "",
        r#"{"id":"AA:BB:CC:DD:EE:FF","rssi":-70,"model_id":"LYWSD03MMC","tempc":21.5}"#,
        &RAW_IBEACON.replace("4C000215", "4C001005"),
        &RAW_EDDYSTONE.replace("00e7", "20e7"),
        &RAW_EDDYSTONE.replace("feaa", "fe95"),
    ] {
        assert_eq!(gateway(payload), Ok(Readings::default()), "{payload}");
    }
    for id in ["apple:1005:9-26", "irk:00112233", "keys", "aabbccddeeff"] {
        assert_eq!(espresense(id), Ok(Readings::default()), "{id}");
    }
    assert_eq!(read_espresense(IBEACON_ID, "hall", b"", now()), Ok(Readings::default()));
}

#[test]
fn errors_name_the_field() {
    for (result, message) in [
        (gateway(&DECODED.replace("major", "other")), "major is missing"),
        (
            gateway(&RAW_IBEACON.replace("0102C5", "")),
            "manufacturerdata must hold a whole iBeacon frame in hexadecimal",
        ),
        (
            gateway(&RAW_EDDYSTONE.replace("9b67", "")),
            "servicedata must hold a whole Eddystone-UID frame in hexadecimal",
        ),
        (gateway("online"), "message is not valid JSON at line 1, column 1"),
        (espresense(&IBEACON_ID.replace("258", "70000")), "id.minor must be a whole number from 0 to 65535"),
        (espresense(&EDDYSTONE_ID.replace("c0c0", "c0c1")), "id.namespace must be 20 hexadecimal digits"),
    ] {
        assert_eq!(result, Err(message.into()));
    }
}

#[test]
fn a_receiver_name_is_one_short_line() {
    let read = |name: &str| read_openmqttgateway(name, DECODED.as_bytes(), now());
    let long = read(&format!(" \u{7}é\n{}", "é".repeat(99))).unwrap();
    assert_eq!(long.beacons[0].ping.receiver, Some("é".repeat(64)));
    assert_eq!(read("\n").unwrap_err().to_string(), "gateway must not be empty");
}
