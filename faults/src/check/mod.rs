//! Comparing the clients' history with the log and the views. Plain functions, so that tests can plant any fault.

mod channels;
mod notices;
#[cfg(test)]
mod tests;
mod writes;

use std::collections::BTreeMap;

use crate::{
    evidence::{Log, Views},
    history::{History, PartyEvent, Person, Position, leader_of},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rule {
    /// Every acknowledged write is in the log and the views once, and nothing else is.
    ExactlyOnce,
    /// A retry gets the first answer.
    Retries,
    /// A channel is a snapshot and then every change, in the log's order.
    Order,
    /// Each inbox holds what its events call for, and its owner was told.
    Notices,
    /// Only members see a party, and only those who share are seen.
    Privacy,
    /// What each client has built from its updates is what every node says.
    FinalState,
    /// Views made afresh from the log are the live ones.
    Rebuild,
    /// Nothing valid is refused, and no node exits by itself.
    Service,
}

pub struct Violation {
    pub rule: Rule,
    pub detail: String,
}

/// `views` has an entry for each person.
pub fn check(history: &History, log: &Log, views: &[Views]) -> Vec<Violation> {
    let found = [
        (Rule::ExactlyOnce, writes::fixes_in_log(history, log)),
        (Rule::ExactlyOnce, writes::commands_in_log(history, log)),
        (Rule::ExactlyOnce, writes::in_views(history, views)),
        (Rule::Order, channels::order(history, log)),
        (Rule::Privacy, channels::privacy(history, log)),
        (Rule::Notices, notices::inboxes(log, views)),
        (Rule::Notices, notices::repeated(log)),
        (Rule::Notices, notices::pushed(history, views)),
    ];
    found
        .into_iter()
        .flat_map(|(rule, details)| details.into_iter().map(move |detail| Violation { rule, detail }))
        .collect()
}

pub fn check_rebuilt(live: &[Views], rebuilt: &[Views]) -> Vec<Violation> {
    let pairs = live.iter().zip(rebuilt).enumerate().filter(|(_, (live, rebuilt))| live != rebuilt);
    let describe = |(person, (live, rebuilt)): (Person, (&Views, &Views))| {
        let differing = live.answers.iter().find(|(path, answer)| rebuilt.answers.get(*path) != Some(answer));
        let what = differing.map_or("fixes".into(), |(path, answer)| {
            format!("{path}: {answer}, and {:?}", rebuilt.answers.get(path).map(ToString::to_string))
        });
        Violation {
            rule: Rule::Rebuild,
            detail: format!("live and rebuilt differ for person {person} in {what}"),
        }
    };
    pairs.map(describe).collect()
}

/// Who is in a party, and whether each is sharing.
type Members = BTreeMap<Person, bool>;

/// A party's members after each of its events.
struct Timeline(Vec<(Position, PartyEvent, Members)>);

impl Timeline {
    fn all(log: &Log) -> BTreeMap<usize, Self> {
        let of_party = |(party, events): (&usize, &Vec<(Position, PartyEvent)>)| {
            let mut members = Members::new();
            let after = |&(position, event): &(Position, PartyEvent)| {
                match event {
                    PartyEvent::Created => members.insert(leader_of(*party), true),
                    PartyEvent::Joined(person) | PartyEvent::Resumed(person) => members.insert(person, true),
                    PartyEvent::Paused(person) => members.insert(person, false),
                    PartyEvent::Left(person) | PartyEvent::Removed(person) => members.remove(&person),
                    _ => None,
                };
                (position, event, members.clone())
            };
            (*party, Self(events.iter().map(after).collect()))
        };
        log.parties.iter().map(of_party).collect()
    }

    /// `None` for someone who is no member at that position.
    fn is_sharing(&self, person: Person, position: Position) -> Option<bool> {
        let so_far = &self.0[..self.0.partition_point(|(at, ..)| *at <= position)];
        so_far.last()?.2.get(&person).copied()
    }
}
