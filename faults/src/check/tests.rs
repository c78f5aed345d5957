use super::*;
use crate::{
    evidence::Notice,
    history::{Channel, Expected, Fix, Located, PartyEvent::*, Seen, Subscription},
};

struct Run {
    history: History,
    log: Log,
    views: Vec<Views>,
}

fn located(at: Fix) -> Located {
    Located { at, lat: at.lat() }
}

fn notice(id: i64, kind: &str) -> Notice {
    Notice { id, kind: kind.into() }
}

const SHARED: Fix = Fix(1_001);
const WHILE_PAUSED: Fix = Fix(2_001);
const AFTER_REMOVAL: Fix = Fix(3_000);

/// Person 1 joins person 0, shares a fix, pauses and is removed.
fn faultless() -> Run {
    let events = [(1, Created), (2, Joined(1)), (4, Paused(1)), (6, Removed(1))];
    let fixes = [(3, SHARED), (5, WHILE_PAUSED), (7, AFTER_REMOVAL)];
    let mut log = Log::default();
    log.parties.insert(0, events.to_vec());
    log.fixes.extend(fixes.map(|(position, fix)| (position, located(fix))));
    let mut expected = events.map(|(position, event)| Expected::Acknowledged(event, position)).to_vec();
    expected.insert(2, Expected::PossibleReminder);
    let follow = |person, channel, seen: &[_]| Subscription { person, channel, seen: seen.to_vec() };
    let while_together = [(2, Seen::Snapshot), (3, Seen::Location(SHARED)), (4, Seen::Change)];
    let history = History {
        fixes: fixes.map(|(position, fix)| (fix, Some(position))).to_vec(),
        parties: [(0, expected)].into(),
        appointments: vec![(0, "Lunch".into())],
        subscriptions: vec![
            follow(
                0,
                Channel::Party,
                &[&while_together[..], &[(6, Seen::Change), (7, Seen::Location(AFTER_REMOVAL))]].concat(),
            ),
            follow(1, Channel::Party, &while_together),
            follow(
                1,
                Channel::Me,
                &[(2, Seen::Snapshot), (5, Seen::Location(WHILE_PAUSED)), (6, Seen::Notice(9))],
            ),
        ],
        unread: [(0, [8].into())].into(),
    };
    let views = vec![
        Views {
            fixes: vec![located(AFTER_REMOVAL)],
            inbox: vec![notice(8, "party_joined")],
            appointments: vec!["Lunch".into()],
            ..Views::default()
        },
        Views {
            fixes: vec![located(SHARED), located(WHILE_PAUSED)],
            inbox: vec![notice(9, "party_removed")],
            ..Views::default()
        },
    ];
    Run { history, log, views }
}

#[track_caller]
fn assert_breaks(rule: Rule, plant: impl FnOnce(&mut Run)) {
    let mut run = faultless();
    plant(&mut run);
    let broken =
        Vec::from_iter(check(&run.history, &run.log, &run.views).iter().map(|violation| violation.rule));
    assert!(broken.contains(&rule), "{broken:?}");
}

fn steps(run: &mut Run) -> &mut Vec<Expected> {
    run.history.parties.entry(0).or_default()
}

#[test]
fn a_faultless_run_passes() {
    let run = faultless();
    let details = Vec::from_iter(
        check(&run.history, &run.log, &run.views).into_iter().map(|violation| violation.detail),
    );
    assert_eq!(details, [""; 0]);
    assert!(check_rebuilt(&run.views, &faultless().views).is_empty());
}

#[test]
fn a_write_that_is_lost_doubled_changed_or_invented_is_found() {
    let rule = Rule::ExactlyOnce;
    assert_breaks(rule, |run| _ = run.log.fixes.remove(&5));
    assert_breaks(rule, |run| run.history.fixes[1].1 = Some(4));
    assert_breaks(rule, |run| {
        run.log.fixes.insert(8, located(SHARED));
        run.history.fixes[0].1 = None;
    });
    assert_breaks(rule, |run| _ = run.log.fixes.insert(5, Located { at: WHILE_PAUSED, lat: 0.0 }));
    assert_breaks(rule, |run| _ = run.log.fixes.insert(8, located(Fix(9_000))));
    assert_breaks(rule, |run| _ = run.views[1].fixes.pop());
    assert_breaks(rule, |run| run.views[0].appointments.push("Lunch".into()));
    assert_breaks(rule, |run| steps(run).push(Expected::Acknowledged(Retimed, 9)));
    assert_breaks(rule, |run| steps(run)[1] = Expected::Acknowledged(Joined(1), 1));
    assert_breaks(rule, |run| steps(run)[2] = Expected::Reminder);
    assert_breaks(rule, |run| _ = steps(run).pop());
}

#[test]
fn a_channel_out_of_order_or_with_a_gap_is_found() {
    assert_breaks(Rule::Order, |run| run.history.subscriptions[2].seen.swap(1, 2));
    assert_breaks(Rule::Order, |run| {
        run.history.subscriptions[0].seen.insert(1, (3, Seen::Location(SHARED)))
    });
    assert_breaks(Rule::Order, |run| _ = run.history.subscriptions[0].seen.remove(2));
    assert_breaks(Rule::Order, |run| run.history.subscriptions[1].seen[1].1 = Seen::Location(WHILE_PAUSED));
}

#[test]
fn a_location_seen_without_the_right_is_found() {
    assert_breaks(Rule::Privacy, |run| {
        run.history.subscriptions[0].seen.insert(3, (5, Seen::Location(WHILE_PAUSED)))
    });
    assert_breaks(Rule::Privacy, |run| {
        run.history.subscriptions[1].seen.push((7, Seen::Location(AFTER_REMOVAL)))
    });
    assert_breaks(Rule::Privacy, |run| run.history.subscriptions[1].seen[0].0 = 1);
    assert_breaks(Rule::Privacy, |run| {
        run.history.subscriptions[2].seen.push((7, Seen::Location(AFTER_REMOVAL)))
    });
}

#[test]
fn a_notice_that_is_lost_or_doubled_is_found() {
    assert_breaks(Rule::Notices, |run| {
        run.views[0].inbox.clear();
        run.history.unread.clear();
    });
    assert_breaks(Rule::Notices, |run| {
        run.views[1].inbox.push(notice(10, "party_removed"));
        run.history.unread.insert(1, [10].into());
    });
    assert_breaks(Rule::Notices, |run| {
        run.log.parties.entry(0).or_default().extend([(8, ToldToLeave(4)), (9, ToldToLeave(4))])
    });
    assert_breaks(Rule::Notices, |run| run.history.unread.clear());
    assert_breaks(Rule::Notices, |run| run.history.subscriptions[2].seen.push((7, Seen::Notice(9))));
}

#[test]
fn a_rebuild_that_differs_is_found() {
    let (live, mut rebuilt) = (faultless().views, faultless().views);
    rebuilt[1].fixes.pop();
    assert_eq!(
        Vec::from_iter(check_rebuilt(&live, &rebuilt).iter().map(|violation| violation.rule)),
        [Rule::Rebuild]
    );
}
