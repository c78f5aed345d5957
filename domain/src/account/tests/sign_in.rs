use super::*;
use crate::notice::Notice;

fn secret(n: u8) -> Secret {
    Secret { text: n.to_string(), hash: SecretHash([n; 32]) }
}

fn failed(method: Method) -> AccountEvent {
    SignInFailed { method, client: Client::default() }
}

fn issued(purpose: Purpose, n: u8) -> AccountEvent {
    ChallengeIssued { purpose, via: Via::Mail, secret_hash: secret(n).hash }
}

fn opens(account: &Account, at: i64) -> bool {
    account.try_password(Some("hash"), &Client::default(), minute(at)).succeeded
}

#[test]
fn the_fifth_wrong_password_locks_for_ten_minutes_and_alerts_the_owner() {
    let wrong = |times| (1..=times).map(|at| (at, failed(Method::Password)));
    let fifth = given(wrong(4)).try_password(None, &Client::default(), minute(5));
    let until = minute(15);
    assert_eq!(
        fifth.events[1..3],
        [SignInLocked { until }, NoticeIssued { notice: Notice::SignInLocked { until } }]
    );
    assert!(opens(&given(wrong(4)), 5));
    assert!(!opens(&given(wrong(5)), 14) && opens(&given(wrong(5)), 15));
    assert_eq!(given(wrong(5)).try_password(None, &Client::default(), minute(6)).events, []);
}

#[test]
fn a_good_sign_in_an_hour_of_peace_or_a_served_lock_clears_the_count() {
    let wrong = |at| vec![(at, failed(Method::Password)); 4];
    assert!(opens(&given([wrong(0), vec![(1, signed_in(1))], wrong(2)].concat()), 3));
    assert!(opens(&given([wrong(0), wrong(60)].concat()), 61));
    assert!(opens(&given([wrong(0), wrong(1), wrong(11)].concat()), 12));
}

#[test]
fn a_password_that_was_replaced_while_it_was_being_checked_fails() {
    assert!(!opens(&given([(1, PasswordSet { password_hash: "new".into(), by_reset: true })]), 2));
}

#[test]
fn a_code_works_once_for_ten_minutes_and_three_tries() {
    let works = |history: Vec<_>, at| {
        given([vec![(0, issued(Purpose::SignIn, 1))], history].concat())
            .try_code(secret(1).hash, &Client::default(), minute(at))
            .succeeded
    };
    assert!(works(vec![], 9) && !works(vec![], 10));
    assert!(works(vec![(1, failed(Method::Code)); 2], 2) && !works(vec![(1, failed(Method::Code)); 3], 2));
    assert!(!works(vec![(1, ChallengeMet { purpose: Purpose::SignIn })], 2));
    assert!(!works(vec![(1, issued(Purpose::SignIn, 2))], 2));
    assert!(!works(vec![(1, ContactSet { via: Via::Mail, address: Some("new@example.org".into()) })], 2));
    assert!(works(vec![(1, failed(Method::Password)); 5], 2));
}

#[test]
fn codes_are_a_minute_apart_and_ten_a_day() {
    let ask = |sent: i64, at| {
        given((0..sent).map(|at| (at, issued(Purpose::SignIn, 1))))
            .challenge(Purpose::SignIn, Via::Mail, &secret(2), minute(at))
            .map(drop)
    };
    assert_eq!(
        (ask(1, 0), ask(1, 1)),
        (Err(Refusal::TooSoon { retry_after: TimeDelta::minutes(1) }), Ok(()))
    );
    assert_eq!(
        (ask(10, 440), ask(10, 1_440)),
        (Err(Refusal::TooSoon { retry_after: TimeDelta::minutes(1_000) }), Ok(()))
    );
}

#[test]
fn a_verification_link_is_good_for_a_day_and_for_nothing_else() {
    let account = given([(0, issued(Purpose::VerifyEmail, 1))]);
    let verified = vec![ChallengeMet { purpose: Purpose::VerifyEmail }, ContactVerified { via: Via::Mail }];
    assert_eq!(account.verify_address(secret(1).hash, minute(1_439)), Ok(verified));
    assert_eq!(account.verify_address(secret(1).hash, minute(1_440)), Err(Refusal::BadLink));
    assert_eq!(account.use_reset_link(secret(1).hash, minute(1)), Err(Refusal::BadLink));
}

#[test]
fn the_first_proof_by_code_or_reset_takes_away_all_that_whoever_registered_the_address_set_up() {
    let new = NewDevice {
        id: GATEWAY,
        name: "Spy".into(),
        kind: DeviceKind::Other,
        place: None,
        rights: None,
        username: "d".into(),
        password_hash: secret(9).hash,
    };
    let identity = ExternalIdentity { issuer: "https://id.example".into(), subject: "1".into() };
    let set_up = [signed_in(1), given([]).add_device(&new).unwrap().remove(0), IdentityLinked { identity }];
    for (purpose, was_verified) in [Purpose::SignIn, Purpose::ResetPassword]
        .into_iter()
        .flat_map(|purpose| [(purpose, false), (purpose, true)])
    {
        let verified = was_verified.then_some(ContactVerified { via: Via::Mail });
        let history: Vec<_> = set_up
            .iter()
            .cloned()
            .chain(verified)
            .chain([issued(purpose, 1)])
            .map(|event| (0, event))
            .collect();
        let proof = given(history.clone()).meet(purpose, secret(1).hash, minute(9)).unwrap();
        let after = given(history.into_iter().chain(proof.into_iter().map(|event| (9, event))));
        let kept = [
            !after.sessions.is_empty(),
            !after.devices.is_empty(),
            !after.identities.is_empty(),
            after.phone.is_some(),
            after.password_hash.is_some(),
        ];
        assert_eq!((kept, after.has_verified(Via::Mail)), ([was_verified; 5], true), "{purpose:?}");
    }
}

#[test]
fn beside_a_verified_address_an_unverified_one_is_no_way_in() {
    let account = given([
        (0, ChallengeIssued { purpose: Purpose::SignIn, via: Via::Sms, secret_hash: secret(1).hash }),
        (1, ContactVerified { via: Via::Mail }),
    ]);
    assert!(!account.try_code(secret(1).hash, &Client::default(), minute(2)).succeeded);
    assert_eq!(
        account.challenge(Purpose::ResetPassword, Via::Sms, &secret(2), minute(2)),
        Err(Refusal::NotFound("address"))
    );
    assert!(account.challenge(Purpose::VerifyPhone, Via::Sms, &secret(2), minute(2)).is_ok());
}

#[test]
fn linking_needs_the_address_verified_at_both_ends() {
    let identity = ExternalIdentity { issuer: "https://id.example".into(), subject: "1".into() };
    let verified = given([(0, ContactVerified { via: Via::Mail })]);
    assert_eq!(given([]).link(&identity, true), Err(Refusal::CannotLink));
    assert_eq!(verified.link(&identity, false), Err(Refusal::CannotLink));
    assert_eq!(verified.link(&identity, true), Ok(vec![IdentityLinked { identity }]));
}

#[test]
fn only_a_recent_sign_in_stands_in_for_a_password() {
    let account = given([(0, signed_in(1))]);
    assert_eq!(account.ensure_fresh_sign_in(session(1).id, minute(9)), Ok(()));
    assert_eq!(account.ensure_fresh_sign_in(session(1).id, minute(10)), Err(Refusal::SignInAgain));
}
