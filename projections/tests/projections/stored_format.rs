//! What is in a log must stay readable. Lines are added to the golden file, and never changed or removed.

use std::collections::BTreeSet;

use serde_json::{Value, from_value, json};
use uuid::Uuid;
use waymeet_domain::{
    Point, Time,
    account::AccountEvent,
    city::ItemKind,
    notice::NoticeKind,
    party::PartyEvent,
    tracking::{BeaconNumber, DeviceNumber, Fix, Ping, Reading},
};
use waymeet_eventlog::{Event, NewEvent, Sample};
use waymeet_projections::{
    stored::{StoredEvent, decode_event, decode_sample, encode_event, encode_sample},
    world::LedgerEvent,
};

fn golden_events() -> impl Iterator<Item = Event> {
    include_str!("golden_events.txt").lines().map(|line| {
        let [kind, version, payload] = line.splitn(3, ' ').collect::<Vec<_>>()[..] else { panic!("{line}") };
        Event {
            position: 1,
            recorded_at: Time::UNIX_EPOCH,
            stream: Uuid::nil(),
            stream_version: 1,
            kind: kind.into(),
            kind_version: version.parse().unwrap(),
            payload: Some(payload.into()),
        }
    })
}

/// Serde lists an enum's tags when it meets one that it does not know.
fn tags<E>(refused: serde_json::Result<E>) -> BTreeSet<String> {
    refused.err().unwrap().to_string().split('`').skip(3).step_by(2).map(str::to_owned).collect()
}

#[test]
fn every_golden_event_is_read_and_every_kind_is_written_as_its_golden_line() {
    let mut current = BTreeSet::new();
    for golden in golden_events() {
        let NewEvent { kind, kind_version, payload, .. } = match decode_event(&golden).unwrap() {
            StoredEvent::Account(_, event) => encode_event(&event),
            StoredEvent::Party(_, event) => encode_event(&event.unwrap()),
            StoredEvent::Ledger(_, event) => encode_event(&event),
        };
        if kind_version == golden.kind_version {
            let fields = |bytes: &[u8]| serde_json::from_slice::<Value>(bytes).unwrap();
            assert_eq!((&kind, fields(&payload)), (&golden.kind, fields(&golden.payload.unwrap())));
            current.insert(kind);
        }
    }
    let unknown = || json!({ "kind": "?" });
    let mut kinds = tags(from_value::<AccountEvent>(unknown()));
    kinds.extend(tags(from_value::<PartyEvent>(unknown())));
    kinds.extend(LedgerEvent::READERS.iter().flat_map(|read| tags(read(unknown()))));
    assert_eq!(Vec::from_iter(kinds.symmetric_difference(&current)), Vec::<&String>::new());
}

#[test]
fn every_notice_and_every_item_of_a_feed_has_a_golden_line() {
    let payloads = |kind: &'static str| {
        let lines = golden_events().filter(move |golden| golden.kind == kind);
        lines.map(|golden| serde_json::from_slice::<Value>(&golden.payload.unwrap()).unwrap())
    };
    let tag = |value: &Value| {
        value.as_str().unwrap_or_else(|| value.as_object().unwrap().keys().next().unwrap()).to_owned()
    };
    let notices = payloads("account.notice_issued").map(|payload| tag(&payload["notice"]));
    assert_eq!(BTreeSet::from_iter(notices), tags(from_value::<NoticeKind>(json!("?"))));
    let items = payloads("feed.items_changed").map(|payload| tag(&payload["items"][0]));
    assert_eq!(BTreeSet::from_iter(items), tags(from_value::<ItemKind>(json!("?"))));
}

#[test]
fn an_unreadable_party_event_erases_the_party_unless_it_was_one_members_own() {
    for golden in golden_events() {
        if let StoredEvent::Party(party, Some(event)) = decode_event(&golden).unwrap() {
            let expected = event.personal_to().is_none().then_some(PartyEvent::Erased {});
            assert_eq!(
                decode_event(&Event { payload: None, ..golden }).unwrap(),
                StoredEvent::Party(party, expected)
            );
        }
    }
}

#[test]
fn an_event_from_a_newer_waymeet_is_an_error_that_names_it() {
    let newer = Event {
        kind_version: 99,
        ..golden_events().find(|golden| golden.kind == "account.signed_up").unwrap()
    };
    assert!(
        decode_event(&newer).unwrap_err().to_string().contains("position 1 (account.signed_up, version 99)")
    );
}

#[test]
fn fixes_and_pings_have_their_golden_bytes() {
    let (at, point) = (Time::UNIX_EPOCH, Point { lat: 51.5, lon: -3.0 });
    let fix = Fix {
        accuracy_m: Some(8.0),
        battery_percent: Some(64),
        ..Fix::new(point.lat, point.lon, at).unwrap()
    };
    let ping = Ping { at, point: Some(point), rssi_dbm: Some(-60), receiver: Some("hall".into()) };
    let golden: [(_, u16, i32, i16, &[u8]); 2] = [
        (
            Reading::Fix(fix),
            2,
            0x2_0000,
            1,
            b"\0\0\0\0\0\xc0\x49\x40\0\0\0\0\0\0\x08\xc0\x01\0\0\0\x41\0\0\0\x01\x40",
        ),
        (
            Reading::Ping(BeaconNumber(3), ping),
            0xffff,
            -0xfffd,
            2,
            b"\x01\0\0\0\0\0\xc0\x49\x40\0\0\0\0\0\0\x08\xc0\x01\x77\x01\x04hall",
        ),
    ];
    for (reading, device, source, kind, bytes) in golden {
        let new = encode_sample(DeviceNumber(device), &reading);
        assert_eq!(
            (new.source, new.kind, new.kind_version, new.payload.as_slice()),
            (source, kind, 1, bytes)
        );
        let stored = Sample {
            position: 1,
            recorded_at: at,
            stream: Uuid::nil(),
            at,
            source,
            kind,
            kind_version: 1,
            payload: bytes.into(),
        };
        let sample = decode_sample(&stored).unwrap();
        assert_eq!((sample.device, sample.reading), (DeviceNumber(device), reading));
    }
}
