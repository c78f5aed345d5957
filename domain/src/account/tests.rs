use chrono::TimeDelta;
use uuid::Uuid;

use super::{AccountEvent::*, *};
use crate::{
    BeaconId, DeviceId, Refusal, SessionId,
    tracking::{BeaconIdentity, BeaconNumber},
};

const GATEWAY: DeviceId = DeviceId(Uuid::from_u128(7));
const KEYS: BeaconId = BeaconId(Uuid::from_u128(8));

fn minute(n: i64) -> Time {
    Time::from_timestamp(1_800_000_000, 0).unwrap() + TimeDelta::minutes(n)
}

/// Ada's account after `history` of `(minute, event)`.
fn given(history: impl IntoIterator<Item = (i64, AccountEvent)>) -> Account {
    let signed_up =
        Account::sign_up(UserId(Uuid::nil()), TrackId(Uuid::max()), "Ada", "Ada@Example.org", "hash".into());
    let mut state = None;
    for (at, event) in [(0, signed_up.unwrap())].into_iter().chain(history) {
        Account::evolve(&mut state, &event, minute(at));
    }
    state.unwrap()
}

fn tag(minor: u16) -> BeaconIdentity {
    BeaconIdentity::IBeacon { uuid: Uuid::from_u128(5), major: 1, minor }
}

fn heard(minor: u16) -> AccountEvent {
    BeaconHeard { identity: tag(minor), device: GATEWAY, rssi_dbm: None }
}

#[test]
fn names_are_claimed_whatever_their_case() {
    assert_eq!(given([]).claims(), [Claim::Username("ada".into()), Claim::Email("ada@example.org".into())]);
}

#[test]
fn credentials_say_what_is_wrong() {
    assert_eq!(credentials::username(" 小明_1 "), Ok("小明_1".into()));
    for bad in ["", "a b", "a@b", "a/b", &"a".repeat(65)] {
        assert_eq!(credentials::username(bad).unwrap_err().field, "username");
    }
    for bad in ["ada", "Ada <ada@example.org>", "ada@example.org\r\nBcc: x@example.org"] {
        assert_eq!(credentials::email(bad).unwrap_err().field, "email");
    }
    let problem = |password: &str| credentials::check_new_password(password).unwrap_err().problem;
    assert_eq!(problem("Aa1!"), "must be 8 to 512 characters");
    assert_eq!(problem("Lowercase"), "needs a digit and a symbol");
    assert_eq!(credentials::check_new_password("Correct horse 1"), Ok(()));
}

#[test]
fn a_profile_change_records_only_what_changes() {
    let change = |zone: &str| ProfileChange { time_zone: Some(zone.into()), home: Some(None) };
    assert_eq!(given([]).change_profile(&change("UTC")), Ok(vec![]));
    assert_eq!(
        given([]).change_profile(&change("europe/rome")),
        Ok(vec![TimeZoneSet { time_zone: Tz::Europe__Rome }])
    );
    assert!(matches!(given([]).change_profile(&change("Mars/Base")), Err(Refusal::Invalid(_))));
}

#[test]
fn sign_ins_expire_and_the_oldest_makes_room() {
    let session = |n: u8| (SessionId(Uuid::from_u128(n.into())), SecretHash([n; 32]));
    let signed_in = |n| SignedIn { session: session(n).0, token_hash: session(n).1 };
    let account = given((0..50).map(|n| (0, signed_in(n))));
    assert!(account.session_with_token(&session(3).1, minute(179 * 1_440)).is_some());
    assert!(account.session_with_token(&session(3).1, minute(180 * 1_440)).is_none());
    assert_eq!(
        account.sign_in(session(50).0, session(50).1),
        [SignedOut { session: session(0).0 }, signed_in(50)]
    );
}

#[test]
fn five_wrong_pins_stop_guessing_until_the_oldest_is_ten_minutes_old() {
    assert_eq!(given((1..=4).map(|n| (n, WrongPinTried {}))).ensure_may_guess_pin(minute(5)), Ok(()));
    let account = given((1..=5).map(|n| (n, WrongPinTried {})));
    let refusal = Refusal::TooManyGuesses { retry_after: TimeDelta::minutes(5) };
    assert_eq!(account.ensure_may_guess_pin(minute(6)), Err(refusal));
    assert_eq!(account.ensure_may_guess_pin(minute(11)), Ok(()));
}

#[test]
fn a_beacon_number_is_never_used_again() {
    let registered = given([]).register_beacon(KEYS, tag(1), None).unwrap().remove(0);
    let account = given([(1, registered.clone())]);
    assert_eq!(account.register_beacon(KEYS, tag(1), None), Err(Refusal::Taken(tag(1).claim())));
    let again =
        given([(1, registered), (2, BeaconRemoved { beacon: KEYS })]).register_beacon(KEYS, tag(1), None);
    let name = "iBeacon 1/1".into();
    assert_eq!(
        again,
        Ok(vec![BeaconRegistered { beacon: KEYS, number: BeaconNumber(2), identity: tag(1), name }])
    );
}

#[test]
fn heard_beacons_are_noted_hourly_and_a_crowd_cannot_flood_the_log() {
    let account = given([(0, heard(1))]);
    assert_eq!(account.hear_beacon(tag(1), GATEWAY, None, minute(59)), None);
    assert_eq!(account.hear_beacon(tag(1), GATEWAY, None, minute(60)), Some(heard(1)));
    let crowded = given((0..40).map(|minor| (0, heard(minor))));
    assert_eq!(crowded.heard_beacons.len(), 30);
    assert_eq!(crowded.hear_beacon(tag(99), GATEWAY, None, minute(1)), None);
}
