mod trips;

use uuid::Uuid;

use super::{PartyEvent::*, *};
use crate::{MapPinId, Point};

const ADA: UserId = UserId(Uuid::from_u128(1));
const BEN: UserId = UserId(Uuid::from_u128(2));
const CAT: UserId = UserId(Uuid::from_u128(3));
const PUB: Point = Point { lat: 51.5, lon: -3.0 };
const NOTE: MapPinId = MapPinId(Uuid::from_u128(9));

fn minute(n: i64) -> Time {
    Time::from_timestamp(1_800_000_000, 0).unwrap() + TimeDelta::minutes(n)
}

fn pin() -> Pin {
    "004711".parse().unwrap()
}

fn plan(arrive_by: Time) -> Plan {
    Plan { name: "Quiz".into(), destination: PUB, destination_name: Some("The Bell".into()), arrive_by }
}

/// Ada's party, made at minute 0 for minute 60, after `history` of `(minute, event)`.
fn given(history: impl IntoIterator<Item = (i64, PartyEvent)>) -> Party {
    let created = Party::create(PartyId(Uuid::nil()), ADA, plan(minute(60)), pin(), minute(0)).unwrap();
    let mut state = None;
    for (at, event) in created.into_iter().map(|event| (0, event)).chain(history) {
        Party::evolve(&mut state, &event, minute(at));
    }
    state.unwrap()
}

fn fix(north_m: f64, at: Time) -> Fix {
    let point = PUB.offset(north_m, 0.0);
    Fix::new(point.lat, point.lon, at).unwrap()
}

#[test]
fn a_pin_keeps_its_leading_zeros_and_forgives_spacing() {
    assert_eq!(pin().to_string(), "004711");
    assert_eq!("004 711".parse(), Ok(pin()));
    assert_eq!("００４-７１１".parse(), Ok(pin()));
    for bad in ["4711", "+04711", "0047110", "00471a"] {
        assert_eq!(bad.parse::<Pin>().unwrap_err().field, "pin");
    }
}

#[test]
fn arrival_must_be_between_an_hour_ago_and_a_year_ahead() {
    let create = |at| Party::create(PartyId(Uuid::nil()), ADA, plan(minute(at)), pin(), minute(0));
    assert!(create(-59).is_ok());
    for at in [-61, 367 * 24 * 60] {
        assert!(matches!(create(at), Err(Refusal::Invalid(invalid)) if invalid.field == "arrive_by"));
    }
}

#[test]
fn joining_needs_the_open_pin_and_counts_once() {
    assert_eq!(given([]).join(BEN, pin(), minute(1)), Ok(vec![Joined { user: BEN }]));
    assert_eq!(given([(1, Joined { user: BEN })]).join(BEN, pin(), minute(2)), Ok(vec![]));
    assert_eq!(given([]).join(BEN, Pin::from_random(1), minute(1)), Err(Refusal::UnknownPin));
    let cancelled = given([(1, Ended { ending: Ending::Cancelled })]);
    assert_eq!(cancelled.join(BEN, pin(), minute(2)), Err(Refusal::UnknownPin));
    assert_eq!(cancelled.claims(), []);
}

#[test]
fn a_pin_expires_after_a_day() {
    let party = given([(1, PlanChanged { plan: plan(minute(5_000)) })]);
    assert_eq!(party.due(minute(1_439)), None);
    assert_eq!(party.due(minute(1_440)), Some(PinExpired {}));
    assert_eq!(party.join(BEN, pin(), minute(1_440)), Err(Refusal::UnknownPin));
}

#[test]
fn a_full_party_takes_no_more() {
    let party =
        given((1..MAX_MEMBERS).map(|n| (1, Joined { user: UserId(Uuid::from_u128(100 + n as u128)) })));
    assert_eq!(party.join(BEN, pin(), minute(2)), Err(Refusal::LimitReached { what: "members", limit: 100 }));
}

#[test]
fn a_removed_member_needs_a_new_pin() {
    let removal = [(1, Joined { user: BEN }), (2, MemberRemoved { user: BEN })];
    assert_eq!(given(removal.clone()).join(BEN, pin(), minute(3)), Err(Refusal::RemovedFromParty));
    let fresh = Pin::from_random(5);
    let renewed = given(removal.into_iter().chain([(3, PinIssued { pin: fresh })]));
    assert_eq!(renewed.join(BEN, fresh, minute(4)), Ok(vec![Joined { user: BEN }]));
    assert_eq!(renewed.join_as_guest(BEN, minute(4)), Err(Refusal::RemovedFromParty));
    assert_eq!(renewed.join_as_guest(CAT, minute(4)), Ok(vec![Joined { user: CAT }]));
}

#[test]
fn only_the_leader_leads_and_strangers_see_nothing() {
    let party = given([(1, Joined { user: BEN })]);
    for (user, refusal) in [(BEN, Refusal::NotLeader), (CAT, Refusal::NotFound("party"))] {
        let now = minute(2);
        let attempts = [
            party.change_plan(user, PlanChange::default(), now),
            party.renew_pin(user, pin(), now),
            party.remove_member(user, ADA, now),
            party.hand_over(user, user, now),
            party.end(user, Ending::Cancelled, now),
        ];
        assert!(attempts.iter().all(|attempt| *attempt == Err(refusal.clone())), "{attempts:?}");
    }
}

#[test]
fn a_leaving_leader_hands_over_and_the_last_one_out_erases() {
    let party = given([(1, Joined { user: BEN }), (2, Joined { user: CAT })]);
    assert_eq!(party.leave(ADA), Ok(vec![HandedOver { leader: BEN }, Left { user: ADA }]));
    assert_eq!(party.leave(CAT), Ok(vec![Left { user: CAT }]));
    assert_eq!(given([]).leave(ADA), Ok(vec![Erased {}]));
}

#[test]
fn a_forgotten_party_ends_and_sharing_ends_even_before_the_event() {
    let mut party = given([]);
    assert_eq!(party.due(minute(239)), None);
    assert_eq!(party.due(minute(240)), Some(Ended { ending: Ending::Completed }));
    assert_eq!(party.observe(ADA, &fix(900.0, minute(240)), minute(240)), None);
    let ended = given([(240, Ended { ending: Ending::Completed })]);
    assert_eq!(ended.due(minute(240 + 30 * 1_440)), Some(Erased {}));
}

#[test]
fn fixes_from_before_joining_or_during_a_pause_stay_hidden() {
    let mut party = given([(10, Joined { user: BEN })]);
    assert_eq!(party.observe(BEN, &fix(900.0, minute(9)), minute(11)), None);
    assert!(party.observe(BEN, &fix(800.0, minute(11)), minute(11)).is_some());
    assert!(party.observe(BEN, &fix(700.0, minute(12)), minute(12)).is_some());

    party.apply(&SharingPaused { user: BEN }, minute(13));
    assert_eq!(party.member(BEN).unwrap().footprint, Footprint::default());
    assert_eq!(party.observe(BEN, &fix(600.0, minute(14)), minute(14)), None);

    party.apply(&SharingResumed { user: BEN }, minute(20));
    assert_eq!(party.observe(BEN, &fix(0.0, minute(19)), minute(21)), None);
    assert_eq!(party.member(BEN).unwrap().footprint, Footprint::default());
}

#[test]
fn a_fix_in_whole_seconds_counts_from_the_second_of_joining() {
    let mut party = given([]);
    let joined = minute(1) + TimeDelta::milliseconds(600);
    party.apply(&Joined { user: BEN }, joined);
    assert_eq!(party.observe(BEN, &fix(900.0, joined - TimeDelta::milliseconds(1)), joined), None);
    assert!(party.observe(BEN, &fix(900.0, minute(1)), joined).is_some());
}

#[test]
fn the_trail_is_short_and_skips_drift() {
    let mut party = given([]);
    for n in 1..=50 {
        let north_m = if n <= 30 { 5_000.0 - 100.0 * n as f64 } else { 2_000.0 + (n % 2) as f64 };
        party.observe(ADA, &fix(north_m, minute(n)), minute(n));
    }
    let trail = &party.member(ADA).unwrap().footprint.trail;
    assert_eq!(
        trail.iter().map(|point| point.at).collect::<Vec<_>>(),
        (11..=30).map(minute).collect::<Vec<_>>()
    );
}

#[test]
fn arriving_takes_a_close_and_accurate_fix_and_a_new_destination_undoes_it() {
    let mut party = given([]);
    let mut arrives = |fix: Fix| party.observe(ADA, &fix, fix.at).unwrap().arrived;
    assert!(!arrives(fix(100.0, minute(1))));
    assert!(!arrives(Fix { accuracy_m: Some(2_000.0), ..fix(0.0, minute(2)) }));
    assert!(arrives(fix(50.0, minute(3))));
    assert!(!arrives(fix(10.0, minute(4))));

    let elsewhere = PlanChange { destination: Some(PUB.offset(2_000.0, 0.0)), ..PlanChange::default() };
    let events = party.change_plan(ADA, elsewhere, minute(5)).unwrap();
    party.apply(&events[0], minute(5));
    assert_eq!(party.member(ADA).unwrap().footprint.arrived_at, None);
    assert_eq!(party.plan.destination_name, None);
}

#[test]
fn a_map_pin_is_removed_by_its_owner_or_the_leader() {
    let dropped = MapPinDropped { user: BEN, id: NOTE, point: PUB, label: "Side door".into() };
    let party = given([(1, Joined { user: BEN }), (1, Joined { user: CAT }), (2, dropped)]);
    assert_eq!(party.remove_map_pin(CAT, NOTE, minute(3)), Err(Refusal::NotYourMapPin));
    for user in [ADA, BEN] {
        assert_eq!(party.remove_map_pin(user, NOTE, minute(3)), Ok(vec![MapPinRemoved { id: NOTE }]));
    }
}

#[test]
fn a_reminder_is_due_once_while_it_is_useful_and_again_for_a_new_time() {
    let due = |party: Party| [44, 45, 59, 60].map(|at| party.due(minute(at)).is_some());
    assert_eq!(due(given([])), [false, true, true, false]);
    assert_eq!(due(given([(45, Reminded {})])), [false; 4]);
    assert_eq!(
        due(given([(45, Reminded {}), (46, PlanChanged { plan: plan(minute(70)) })])),
        [false, false, true, true]
    );
    assert_eq!(due(given([(50, PlanChanged { plan: plan(minute(61)) })])), [false; 4]);
}

#[test]
fn members_are_told_what_concerns_them_and_not_what_they_did() {
    let party = given([(1, Joined { user: BEN }), (1, Joined { user: CAT }), (2, Arrived { user: CAT })]);
    let told = |event| party.notices_for(&event).into_iter().map(|(user, _)| user).collect::<Vec<_>>();
    assert_eq!(told(Reminded {}), [ADA, BEN]);
    assert_eq!(told(PlanChanged { plan: plan(minute(90)) }), [BEN, CAT]);
    assert_eq!(told(PlanChanged { plan: Plan { name: "Renamed".into(), ..plan(minute(60)) } }), []);
    assert_eq!(told(Ended { ending: Ending::Cancelled }), [BEN, CAT]);
    assert_eq!(told(Ended { ending: Ending::Completed }), []);
    assert_eq!(told(HandedOver { leader: BEN }), [BEN]);
    assert_eq!(
        given([(1, Ended { ending: Ending::Cancelled })]).notices_for(&HandedOver { leader: BEN }),
        []
    );
}
