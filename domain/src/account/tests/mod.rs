mod sign_in;

use chrono::TimeDelta;
use uuid::Uuid;

use super::{AccountEvent::*, *};
use crate::{
    BeaconId, DeviceId, Refusal, SessionId,
    tracking::{BeaconIdentity, BeaconNumber},
};

const GATEWAY: DeviceId = DeviceId(Uuid::from_u128(7));
const KEYS: BeaconId = BeaconId(Uuid::from_u128(8));

pub fn minute(n: i64) -> Time {
    Time::from_timestamp(1_800_000_000, 0).unwrap() + TimeDelta::minutes(n)
}

fn ada() -> NewAccount {
    NewAccount {
        username: "Ada".into(),
        email: Some("Ada@Example.org".into()),
        phone: Some("+44 7700 900123".into()),
        ..NewAccount::default()
    }
}

/// Ada's account after `history` of `(minute, event)`.
pub fn given(history: impl IntoIterator<Item = (i64, AccountEvent)>) -> Account {
    let signed_up =
        ada().sign_up(UserId(Uuid::nil()), TrackId(Uuid::max()), Some("hash".into())).unwrap().remove(0);
    let mut state = None;
    for (at, event) in [(0, signed_up)].into_iter().chain(history) {
        Account::evolve(&mut state, &event, minute(at));
    }
    state.unwrap()
}

pub fn session(n: u8) -> NewSession {
    NewSession {
        id: SessionId(Uuid::from_u128(n.into())),
        token_hash: SecretHash([n; 32]),
        client: Client::default(),
    }
}

pub fn signed_in(n: u8) -> AccountEvent {
    given([]).start_session(&session(n), Method::Password).remove(0)
}

fn tag(minor: u16) -> BeaconIdentity {
    BeaconIdentity::IBeacon { uuid: Uuid::from_u128(5), major: 1, minor }
}

fn heard(minor: u16) -> AccountEvent {
    BeaconHeard { identity: tag(minor), device: GATEWAY, rssi_dbm: None }
}

#[test]
fn names_are_claimed_whatever_their_case() {
    assert_eq!(
        given([]).claims(),
        [
            Claim::Username("ada".into()),
            Claim::Email("ada@example.org".into()),
            Claim::Phone("+447700900123".into())
        ]
    );
}

#[test]
fn credentials_say_what_is_wrong() {
    assert_eq!(credentials::username(" 小明_1 "), Ok("小明_1".into()));
    for bad in ["", "a b", "a@b", "a/b", "ada\u{fe0f}", "ada\u{34f}", "ada\u{3164}", &"a".repeat(65)] {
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
    let change = |zone: &str| ProfileChange {
        time_zone: Some(zone.into()),
        home: Some(None),
        ..ProfileChange::default()
    };
    assert_eq!(given([]).change_profile(&change("UTC")), Ok(vec![]));
    assert_eq!(
        given([]).change_profile(&change("europe/rome")),
        Ok(vec![TimeZoneSet { time_zone: Tz::Europe__Rome }])
    );
    assert!(matches!(given([]).change_profile(&change("Mars/Base")), Err(Refusal::Invalid(_))));
}

#[test]
fn sign_ins_expire_and_the_oldest_makes_room() {
    let account = given((0..50).map(|n| (0, signed_in(n))));
    assert_eq!([179, 180].map(|days| account.open_sessions(minute(days * 1_440)).count()), [50, 0]);
    assert_eq!(
        account.start_session(&session(50), Method::Password),
        [SignedOut { session: session(0).id }, signed_in(50)]
    );
}

#[test]
fn a_phone_number_is_read_as_people_write_it_but_needs_its_country() {
    for written in ["+44 (0)7700 900123", "0044-7700-900.123", "＋４４７７００９００１２３"] {
        assert_eq!(credentials::phone(written), Ok("+447700900123".into()));
    }
    for bad in ["07700 900123", "+44", "+44 7700 9001x3", "+0447700900123"] {
        assert_eq!(credentials::phone(bad).unwrap_err().field, "phone");
    }
}

#[test]
fn an_account_always_has_an_address_and_the_old_one_hears_of_a_change() {
    let field = |decision: crate::Decision<AccountEvent>| match decision {
        Err(Refusal::Invalid(invalid)) => invalid.field,
        other => panic!("{other:?}"),
    };
    let sign_up = |new: NewAccount| new.sign_up(UserId::default(), TrackId::default(), None);
    assert_eq!(field(sign_up(NewAccount { email: None, phone: Some(" ".into()), ..ada() })), "email");
    assert_eq!(field(sign_up(NewAccount { consents: Some(false), ..ada() })), "privacy_consent");
    assert_eq!(field(given([]).change_contacts(Some(None), Some(None), minute(1))), "email");
    let changed = given([(0, ContactVerified { via: Via::Mail })])
        .change_contacts(Some(Some("new@example.org")), None, minute(1))
        .unwrap();
    assert!(changed.iter().any(
        |event| matches!(event, MessageQueued { message } if message.to == Via::Mail.to("Ada@Example.org"))
    ));
}

#[test]
fn an_admin_cannot_demote_themselves() {
    let admin = given([(0, RoleGranted { role: Role::Admin, by: None })]);
    assert!(matches!(admin.set_roles(&[].into(), Some(admin.id), minute(1)), Err(Refusal::Invalid(_))));
    assert_eq!(
        admin.set_roles(&[].into(), None, minute(1)).unwrap()[0],
        RoleRevoked { role: Role::Admin, by: None }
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
