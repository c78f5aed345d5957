//! The accounting: each update is owed one acknowledgement, and one delivery to each member, in order.
//!
//! Times are from the start of the run. Latency counts from when an update was due, not from when it was
//! sent, so that a stall also shows in the updates that it held up.

#[cfg(test)]
mod tests;

use std::{rc::Rc, time::Duration};

use serde::Serialize;

use super::{
    Schedule,
    latency::{Latencies, Percentiles},
};

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct Faults {
    pub unacknowledged: u64,
    /// Deliveries that never came, and nor did a later one from that sender.
    pub lost: u64,
    /// Deliveries that never came, though a later one from that sender did.
    pub replaced: u64,
    /// Acknowledgements and deliveries that came again.
    pub duplicated: u64,
    pub out_of_order: u64,
    /// Refusals, and messages that were unreadable, altered or meant for someone else.
    pub errors: u64,
    pub closed_sockets: u64,
}

#[derive(Debug, Default, Serialize)]
pub struct Outcome {
    pub sent: u64,
    pub acknowledged: u64,
    pub delivered: u64,
    /// Deliveries due while a socket was down, which the snapshot after it made up for.
    pub in_snapshots: u64,
    /// Messages about trips and their ETAs.
    pub trip_news: u64,
    #[serde(flatten)]
    pub faults: Faults,
    pub first_problem: Option<String>,
    pub to_ack: Percentiles,
    /// To each member but the sender.
    pub to_peer: Percentiles,
    /// How late the generator itself sent. It is part of the other two.
    pub send_lag: Percentiles,
    pub to_peer_after_split: Percentiles,
    /// From losing a socket to having the snapshot on a new one.
    pub to_reconnect: Percentiles,
}

#[derive(Clone, Copy, Default)]
struct Entry {
    acknowledged: bool,
    /// A bit for each seat.
    reached: u64,
}

#[derive(Clone)]
struct Inbox {
    position: Option<u64>,
    /// A node that is behind the last one may repeat what came up to here.
    resumed_from: Option<u64>,
    /// The latest update from each seat.
    latest: Vec<Option<usize>>,
}

pub struct Ledger {
    schedule: Rc<Schedule>,
    entries: Vec<Entry>,
    inboxes: Vec<Inbox>,
    sent: u64,
    acknowledged: u64,
    delivered: u64,
    in_snapshots: u64,
    trip_news: u64,
    faults: Faults,
    first_problem: Option<String>,
    to_ack: Latencies,
    to_peer: Latencies,
    send_lag: Latencies,
    to_peer_after_split: Latencies,
    to_reconnect: Latencies,
}

impl Ledger {
    pub fn new(schedule: Rc<Schedule>) -> Self {
        let load = schedule.load;
        Self {
            schedule,
            entries: vec![Entry::default(); load.updates()],
            inboxes: vec![
                Inbox { position: None, resumed_from: None, latest: vec![None; load.party_size] };
                load.sockets
            ],
            sent: 0,
            acknowledged: 0,
            delivered: 0,
            in_snapshots: 0,
            trip_news: 0,
            faults: Faults::default(),
            first_problem: None,
            to_ack: Latencies::default(),
            to_peer: Latencies::default(),
            send_lag: Latencies::default(),
            to_peer_after_split: Latencies::default(),
            to_reconnect: Latencies::default(),
        }
    }

    pub fn sent(&mut self, update: usize, now: Duration) {
        self.sent += 1;
        if let Some(lag) = self.latency(update, now) {
            self.send_lag.record(lag);
        }
    }

    pub fn acknowledged(&mut self, person: usize, update: usize, now: Duration) {
        if update >= self.entries.len() || self.schedule.sender(update) != person {
            return self.error(format!("person {person} got the acknowledgement of update {update}"));
        }
        if std::mem::replace(&mut self.entries[update].acknowledged, true) {
            self.faults.duplicated += 1;
            return;
        }
        self.acknowledged += 1;
        if let Some(latency) = self.latency(update, now) {
            self.to_ack.record(latency);
        }
    }

    /// `position` is the delivery's place in the server's order.
    pub fn delivered(&mut self, person: usize, update: usize, position: u64, now: Duration) {
        let sender = self.schedule.sender(update);
        if update >= self.entries.len() || self.schedule.party(sender) != self.schedule.party(person) {
            return self.error(format!("person {person} got update {update}, which is not their party's"));
        }
        let (entry, seat_bit) = (&mut self.entries[update], 1 << self.schedule.seat(person));
        if entry.reached & seat_bit != 0 {
            self.faults.duplicated += u64::from(Some(position) > self.inboxes[person].resumed_from);
            return;
        }
        entry.reached |= seat_bit;
        self.delivered += 1;

        let inbox = &mut self.inboxes[person];
        let latest = &mut inbox.latest[self.schedule.seat(sender)];
        if Some(position) <= inbox.position || Some(update) < *latest {
            self.faults.out_of_order += 1;
        }
        inbox.position = inbox.position.max(Some(position));
        *latest = Some(update).max(*latest);

        if let Some(latency) = self.latency(update, now).filter(|_| person != sender) {
            let second = self.schedule.due(update).as_secs();
            match self.schedule.load.split_at_second {
                Some(split) if second >= split.into() => self.to_peer_after_split.record(latency),
                _ => self.to_peer.record(latency),
            }
        }
    }

    /// A new socket's snapshot showed this update, which stands for its sender's earlier ones too.
    pub fn seen_in_snapshot(&mut self, person: usize, latest: usize) {
        let (sender, seat_bit) = (self.schedule.sender(latest), 1 << self.schedule.seat(person));
        if self.schedule.party(sender) != self.schedule.party(person) {
            return self
                .error(format!("person {person} was shown update {latest}, which is not their party's"));
        }
        let known = &mut self.inboxes[person].latest[self.schedule.seat(sender)];
        for update in
            self.schedule.updates_of(sender).filter(|&update| *known < Some(update) && update <= latest)
        {
            self.entries[update].reached |= seat_bit;
            self.in_snapshots += 1;
        }
        *known = Some(latest).max(*known);
    }

    /// Gives the person's updates, of those before `next`, that must be sent again.
    pub fn reconnected(&mut self, person: usize, outage: Duration, next: usize) -> Vec<usize> {
        self.to_reconnect.record(outage);
        self.inboxes[person].resumed_from = self.inboxes[person].position;
        let due = self.schedule.updates_of(person).take_while(|&update| update < next);
        due.filter(|&update| !self.entries[update].acknowledged).collect()
    }

    pub fn heard_of_trip(&mut self) {
        self.trip_news += 1;
    }

    pub fn error(&mut self, problem: String) {
        self.faults.errors += 1;
        self.first_problem.get_or_insert(problem);
    }

    pub fn closed(&mut self, problem: String) {
        self.faults.closed_sockets += 1;
        self.first_problem.get_or_insert(problem);
    }

    /// Whether all that the schedule is owed has come.
    pub fn is_settled(&self) -> bool {
        let updates = self.entries.len() as u64;
        self.acknowledged == updates
            && self.delivered + self.in_snapshots == updates * self.schedule.load.audience() as u64
    }

    /// An update that could not even be sent counts as unacknowledged and lost.
    pub fn outcome(&self) -> Outcome {
        let party_size = self.schedule.load.party_size;
        let mut faults = self.faults;
        for (update, entry) in self.entries.iter().enumerate() {
            faults.unacknowledged += u64::from(!entry.acknowledged);
            let sender = self.schedule.sender(update);
            let party = &self.inboxes[self.schedule.party(sender) * party_size..];
            for seat in (0..self.schedule.load.audience()).filter(|seat| entry.reached & (1 << seat) == 0) {
                if party[seat].latest[self.schedule.seat(sender)] > Some(update) {
                    faults.replaced += 1;
                } else {
                    faults.lost += 1;
                }
            }
        }
        Outcome {
            sent: self.sent,
            acknowledged: self.acknowledged,
            delivered: self.delivered,
            in_snapshots: self.in_snapshots,
            trip_news: self.trip_news,
            faults,
            first_problem: self.first_problem.clone(),
            to_ack: self.to_ack.percentiles(),
            to_peer: self.to_peer.percentiles(),
            send_lag: self.send_lag.percentiles(),
            to_peer_after_split: self.to_peer_after_split.percentiles(),
            to_reconnect: self.to_reconnect.percentiles(),
        }
    }

    /// `None` for an update of the warm-up.
    fn latency(&self, update: usize, now: Duration) -> Option<Duration> {
        (update >= self.schedule.load.warm_up_updates())
            .then(|| now.saturating_sub(self.schedule.due(update)))
    }
}

impl Outcome {
    pub fn is_faultless(&self) -> bool {
        self.faults == Faults::default()
    }
}
