use chrono::TimeDelta;
use uuid::Uuid;

use super::*;
use crate::{
    Aggregate, PartyId, Point, Refusal, UserId,
    account::{
        AccountEvent::*,
        PushTarget,
        tests::{given, minute, session, signed_in},
    },
    party::{Party, Pin, Plan},
};

fn party() -> Party {
    let plan = Plan {
        name: "Quiz".into(),
        destination: Point { lat: 0.0, lon: 0.0 },
        destination_name: None,
        arrive_by: minute(9_000),
    };
    let mut state = None;
    for event in
        Party::create(PartyId(Uuid::max()), given([]).id, plan, Pin::from_random(7), minute(0)).unwrap()
    {
        Party::evolve(&mut state, &event, minute(0));
    }
    state.unwrap()
}

fn channels(events: &[AccountEvent]) -> Vec<Channel> {
    let channel = |event: &AccountEvent| match event {
        NoticeIssued { .. } => Some(Channel::Inbox),
        MessageQueued { message: Message { to: Recipient::Push(_), .. } } => Some(Channel::Push),
        MessageQueued { message: Message { to: Recipient::Mail(_), .. } } => Some(Channel::Mail),
        MessageQueued { .. } => Some(Channel::Sms),
        _ => None,
    };
    events.iter().filter_map(channel).collect()
}

#[test]
fn a_notice_goes_to_each_channel_that_is_on() {
    let target = Some(PushTarget { endpoint: "e".into(), p256dh: "p".into(), auth: "a".into() });
    let reachable = [
        (0, ContactVerified { via: Via::Mail }),
        (0, ContactVerified { via: Via::Sms }),
        (0, signed_in(1)),
        (0, PushSet { session: session(1).id, target }),
    ];
    let sent = |history: Vec<_>| channels(&given(history).notify(&Notice::PasswordChanged, minute(1)));
    let all = [Channel::Inbox, Channel::Push, Channel::Mail, Channel::Sms];
    assert_eq!(sent(reachable.to_vec()), all);
    for channel in all {
        let off = (0, NoticeSwitched { notice: NoticeKind::PasswordChanged, channel, on: false });
        assert_eq!(
            sent([&reachable[..], &[off]].concat()),
            all.into_iter().filter(|other| *other != channel).collect::<Vec<_>>()
        );
    }
    assert!(
        !sent([&reachable[..], &[(0, SignedOut { session: session(1).id })]].concat())
            .contains(&Channel::Push)
    );
}

#[test]
fn text_messages_are_rationed() {
    let verified = (0, ContactVerified { via: Via::Sms });
    let text = (0, given([verified.clone()]).notify(&Notice::PasswordChanged, minute(0)).remove(1));
    let account = given([vec![verified], vec![text; 30]].concat());
    assert_eq!([1_439, 1_440].map(|at| channels(&account.notify(&Notice::PasswordChanged, minute(at))).contains(&Channel::Sms)), [false, true]);
}

#[test]
fn false_alarms_use_up_neither_the_texts_of_a_later_emergency_nor_any_others() {
    let verified = (0, ContactVerified { via: Via::Sms });
    let texts_of = |notice| vec![(0, given([verified.clone()]).notify(&notice, minute(0)).remove(1)); 30];
    let is_texted = |history: &[_], notice, at| {
        channels(&given([std::slice::from_ref(&verified), history].concat()).notify(&notice, minute(at)))
            .contains(&Channel::Sms)
    };
    let alarms = texts_of(Notice::BusEmergency);
    assert_eq!([4, 5].map(|at| is_texted(&alarms, Notice::BusEmergency, at)), [false, true]);
    assert!(is_texted(&alarms, Notice::PasswordChanged, 0));
    assert!(is_texted(&texts_of(Notice::PasswordChanged), Notice::BusEmergency, 0));
}

#[test]
fn an_unverified_address_hears_only_of_a_lock_and_only_by_mail() {
    assert_eq!(
        channels(&given([]).notify(&Notice::SignInLocked { until: minute(9) }, minute(1))),
        [Channel::Inbox, Channel::Mail]
    );
    assert_eq!(channels(&given([]).notify(&Notice::ContactChanged, minute(1))), [Channel::Inbox]);
    let cancelled = Notice::PartyCancelled { party: party().mention() };
    assert_eq!(channels(&given([]).notify(&cancelled, minute(1))), [Channel::Inbox]);
    assert_eq!(
        channels(&given([(0, ContactVerified { via: Via::Mail })]).notify(&cancelled, minute(1))),
        [Channel::Inbox, Channel::Mail]
    );
}

#[test]
fn notices_are_numbered_by_their_events_and_only_unread_ones_are_marked() {
    let issued = (0, NoticeIssued { notice: Notice::PasswordChanged });
    let mailbox = given([issued.clone(), (0, WrongPinTried {}), issued.clone()]).mailbox;
    assert_eq!(mailbox.mark_read(None), [NoticesRead { notices: vec![2, 4] }]);
    assert_eq!(mailbox.mark_read(Some(&[3, 4])), [NoticesRead { notices: vec![4] }]);
    assert_eq!(mailbox.mark_read(Some(&[3])), []);
    assert_eq!(given(vec![issued; 150]).mailbox.unread.len(), 100);
}

#[test]
fn retries_wait_longer_each_time_up_to_half_an_hour() {
    let queued = (0, given([]).notify(&Notice::SignInLocked { until: minute(9) }, minute(0)).remove(1));
    for (failures, wait_s) in [(1, 2), (2, 6), (3, 18), (20, 1_800)] {
        let account =
            given([queued.clone()].into_iter().chain(vec![(5, MessagePostponed { message: 2 }); failures]));
        let is_due_after =
            |seconds| account.mailbox.outbox[0].is_due(minute(5) + TimeDelta::seconds(seconds));
        assert!(!is_due_after(wait_s - 1) && is_due_after(wait_s));
    }
}

#[test]
fn inviting_needs_a_verified_account_and_an_open_pin_and_is_rationed() {
    let verified = (0, ContactVerified { via: Via::Mail });
    let invite =
        |history: Vec<_>, at| given(history).invite(&party(), "ben@example.org", None, minute(at)).map(drop);
    assert_eq!(invite(vec![], 1), Err(Refusal::Unverified));
    assert_eq!(invite(vec![verified.clone()], 1), Ok(()));
    assert_eq!(invite(vec![verified.clone()], 1_440), Err(Refusal::PinExpired));
    let spent = [vec![verified], vec![(0, InvitationSent { party: party().id }); 30]].concat();
    assert_eq!(invite(spent, 40), Err(Refusal::TooSoon { retry_after: TimeDelta::minutes(1_400) }));
}

#[test]
fn an_invitation_reaches_the_inbox_only_of_someone_who_verified_the_address() {
    let ada = given([(0, ContactVerified { via: Via::Mail })]);
    let mut ben = given([]);
    ben.id = UserId(Uuid::from_u128(2));
    let delivery =
        |ben: &Account| ada.invite(&party(), "ben@example.org", Some(ben), minute(1)).unwrap().remove(1);
    assert_eq!((delivery(&ben).0, channels(&delivery(&ben).1)), (ada.id, vec![Channel::Mail]));
    ben.email = ada.email.clone();
    assert_eq!(
        (delivery(&ben).0, channels(&delivery(&ben).1)),
        (ben.id, vec![Channel::Inbox, Channel::Mail])
    );
}
