use super::*;
use crate::measure::Load;

/// Two parties of two. Everyone sends once in the warm-up and twice after it.
const LOAD: Load = Load::of(4, 2, 4, [1, 2]);
const DELAY: Duration = Duration::from_millis(2);

#[derive(Clone, Copy)]
struct Message {
    to: usize,
    update: usize,
    position: u64,
}

/// What a faultless server sends, for a test to spoil. Update `n` has deliveries `2n` and `2n + 1`.
struct Traffic {
    acks: Vec<Message>,
    deliveries: Vec<Message>,
}

fn account(spoil: impl FnOnce(&mut Traffic)) -> Ledger {
    let schedule = Rc::new(Schedule::new(LOAD));
    let mut ledger = Ledger::new(schedule.clone());
    let mut traffic = Traffic { acks: vec![], deliveries: vec![] };
    for update in 0..LOAD.updates() {
        ledger.sent(update, schedule.due(update) + DELAY / 2);
        let ack = Message { to: schedule.sender(update), update, position: update as u64 };
        let first_member = schedule.party(ack.to) * LOAD.party_size;
        traffic.acks.push(ack);
        traffic.deliveries.extend([first_member, first_member + 1].map(|to| Message { to, ..ack }));
    }
    spoil(&mut traffic);
    for Message { to, update, .. } in traffic.acks {
        ledger.acknowledged(to, update, schedule.due(update) + DELAY);
    }
    for Message { to, update, position } in traffic.deliveries {
        ledger.delivered(to, update, position, schedule.due(update) + DELAY);
    }
    ledger
}

fn faults(spoil: impl FnOnce(&mut Traffic)) -> Faults {
    account(spoil).outcome().faults
}

#[test]
fn faultless_traffic_settles() {
    let ledger = account(|_| {});
    let outcome = ledger.outcome();
    assert!(ledger.is_settled() && outcome.is_faultless());
    assert_eq!((outcome.sent, outcome.acknowledged, outcome.delivered), (12, 12, 24));
}

#[test]
fn latency_runs_from_the_due_time_and_leaves_out_the_warm_up_and_the_echo() {
    let outcome = account(|_| {}).outcome();
    assert_eq!((outcome.to_peer.samples, outcome.to_peer.p50_ms), (8, 2.0));
    assert_eq!((outcome.to_ack.samples, outcome.to_ack.p50_ms), (8, 2.0));
    assert_eq!(outcome.send_lag.p50_ms, 1.0);
}

#[test]
fn a_missing_last_delivery_is_lost() {
    let ledger = account(|traffic| _ = traffic.deliveries.pop());
    assert!(!ledger.is_settled());
    assert_eq!(ledger.outcome().faults, Faults { lost: 1, ..Faults::default() });
}

#[test]
fn a_missing_delivery_with_a_successor_is_replaced() {
    assert_eq!(
        faults(|traffic| _ = traffic.deliveries.remove(0)),
        Faults { replaced: 1, ..Faults::default() }
    );
}

#[test]
fn a_duplicate_does_not_make_up_for_a_loss() {
    assert_eq!(
        faults(|traffic| traffic.deliveries[23] = traffic.deliveries[22]),
        Faults { lost: 1, duplicated: 1, ..Faults::default() }
    );
    assert_eq!(
        faults(|traffic| traffic.acks[1] = traffic.acks[0]),
        Faults { unacknowledged: 1, duplicated: 1, ..Faults::default() }
    );
}

#[test]
fn two_senders_arriving_against_position_order_are_out_of_order() {
    let swap_two_senders = |traffic: &mut Traffic| {
        let deliveries = &mut traffic.deliveries;
        let next = (1..deliveries.len()).find(|&index| deliveries[index].to == deliveries[0].to).unwrap();
        deliveries.swap(0, next);
    };
    assert_eq!(faults(swap_two_senders), Faults { out_of_order: 1, ..Faults::default() });
}

#[test]
fn one_sender_going_backwards_is_out_of_order_even_at_rising_positions() {
    let swap_two_rounds = |traffic: &mut Traffic| {
        traffic.deliveries[0].update = LOAD.sockets;
        traffic.deliveries[2 * LOAD.sockets].update = 0;
    };
    assert_eq!(faults(swap_two_rounds), Faults { out_of_order: 1, ..Faults::default() });
}

#[test]
fn messages_for_someone_else_are_errors() {
    let leak = |traffic: &mut Traffic| {
        let (ack, delivery) = (traffic.acks[0], traffic.deliveries[0]);
        traffic.acks.push(Message { to: (ack.to + 1) % LOAD.sockets, ..ack });
        traffic.deliveries.push(Message { to: (delivery.to + LOAD.party_size) % LOAD.sockets, ..delivery });
    };
    assert_eq!(faults(leak), Faults { errors: 2, ..Faults::default() });
}

#[test]
fn a_snapshot_makes_up_only_for_what_it_shows() {
    let last_round = 2 * LOAD.sockets;
    let mut ledger = account(|traffic| {
        let missed = [LOAD.sockets, last_round].map(|update| traffic.deliveries[2 * update]);
        traffic.deliveries.retain(|it| !missed.iter().any(|gap| (gap.to, gap.update) == (it.to, it.update)));
    });
    let person = ledger.schedule.party(ledger.schedule.sender(0)) * LOAD.party_size;
    ledger.seen_in_snapshot(person, LOAD.sockets);
    assert_eq!(ledger.outcome().faults, Faults { lost: 1, ..Faults::default() });
    ledger.seen_in_snapshot(person, last_round);
    assert!(ledger.is_settled() && ledger.outcome().is_faultless());
    assert_eq!(ledger.outcome().in_snapshots, 2);
}

#[test]
fn what_was_due_and_has_no_acknowledgement_is_sent_again() {
    let mut ledger = account(|traffic| traffic.acks.truncate(LOAD.sockets));
    let person = ledger.schedule.sender(0);
    assert_eq!(ledger.reconnected(person, DELAY, 2 * LOAD.sockets), [LOAD.sockets]);
}
