//! Whatever arrives, no parser panics, lets an impossible fix through, or quotes a coordinate.

use std::fmt::Display;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use waymeet_domain::tracking::Fix;
use waymeet_formats::gateway::{read_espresense, read_openmqttgateway};

use crate::{gateway, gpx, now, osmand, owntracks};

/// Noise, or a good sample with a few parts replaced, which reaches much further into a parser.
pub fn mangled(samples: &'static [&'static str]) -> impl Strategy<Value = Vec<u8>> {
    let insert = prop_oneof![
        prop::collection::vec(any::<u8>(), 0..3),
        r#"[-+0-9eé€.,:"<>&;/%=\[\]{} ]{0,6}"#.prop_map(String::into_bytes),
    ];
    let edits = prop::collection::vec((any::<Index>(), 0..4usize, insert), 1..4);
    let edited = (select(samples), edits).prop_map(|(sample, edits)| {
        let mut bytes = sample.as_bytes().to_vec();
        for (place, removed, inserted) in edits {
            let start = place.index(bytes.len());
            bytes.splice(start..bytes.len().min(start + removed), inserted);
        }
        bytes
    });
    prop_oneof![1 => prop::collection::vec(any::<u8>(), 0..64), 9 => edited]
}

fn assert_sound(result: Result<Vec<Fix>, impl Display>) {
    match result {
        Ok(fixes) => {
            for fix in fixes {
                assert_eq!(Fix::new(fix.point.lat, fix.point.lon, fix.at).and(fix.checked()), Ok(fix));
            }
        }
        Err(error) => {
            let message = error.to_string();
            assert!(!message.contains("45.5") && !message.contains("122.6"), "{message}");
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(2000))]

    #[test]
    fn gpx_files(bytes in mangled(&[gpx::CLEAN])) {
        assert_sound(waymeet_formats::gpx::read(&bytes).map(|import| import.fixes));
    }

    #[test]
    fn owntracks_messages(bytes in mangled(&[owntracks::LOCATION, owntracks::BEACON])) {
        for payload in [[b"[", &bytes[..], b"]"].concat(), bytes] {
            assert_sound(waymeet_formats::owntracks::read(&payload, now()).map(|readings| readings.fixes));
        }
    }

    #[test]
    fn osmand_requests(bytes in mangled(&[osmand::PARAMETERS, osmand::JSON])) {
        for (query, body) in [(&*String::from_utf8_lossy(&bytes), &[][..]), ("", &bytes)] {
            let report = waymeet_formats::osmand::read(query, None, body, now());
            assert_sound(report.readings.map(|readings| readings.fixes));
        }
    }

    #[test]
    fn gateway_reports(
        payload in mangled(&[gateway::DECODED, gateway::RAW_IBEACON, gateway::RAW_EDDYSTONE]),
        id in mangled(&[gateway::IBEACON_ID, gateway::EDDYSTONE_ID]),
    ) {
        let id = String::from_utf8_lossy(&id);
        let results = [read_openmqttgateway(&id, &payload, now()), read_espresense(&id, &id, &payload, now())];
        for report in results.into_iter().flatten().flat_map(|readings| readings.beacons) {
            prop_assert!(report.ping.rssi_dbm.is_none_or(|dbm| dbm < 0));
            prop_assert!(!report.ping.receiver.unwrap().contains(char::is_control));
        }
    }
}
