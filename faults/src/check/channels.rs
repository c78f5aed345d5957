//! What came over each subscription, held against the log.

use super::Timeline;
use crate::{
    evidence::Log,
    history::{Channel, History, PartyEvent, Position, Seen, Subscription, party_of},
};

pub fn order(history: &History, log: &Log) -> Vec<String> {
    let first_fault = |subscription: &Subscription| {
        let Subscription { person, channel, seen } = subscription;
        let fault = backwards(seen).or_else(|| misplaced(seen, log)).or_else(|| gap(subscription, log))?;
        Some(format!("on {channel:?}, person {person} {fault}"))
    };
    history.subscriptions.iter().filter_map(first_fault).collect()
}

fn backwards(seen: &[(Position, Seen)]) -> Option<String> {
    let is_wrong = |pair: &&[(Position, Seen)]| {
        pair[1].0 < pair[0].0 || (pair[0] == pair[1] && pair[0].1 != Seen::Other)
    };
    seen.windows(2).find(is_wrong).map(|pair| format!("got {:?} after {:?}", pair[1], pair[0]))
}

fn misplaced(seen: &[(Position, Seen)], log: &Log) -> Option<String> {
    seen.iter().find_map(|(position, seen)| {
        let Seen::Location(fix) = seen else { return None };
        let logged = log.fixes.get(position).map(|fix| fix.at);
        (logged != Some(*fix))
            .then(|| format!("got {fix:?} for position {position}, where the log has {logged:?}"))
    })
}

/// A newer location may replace an older one, but nothing replaces a change of the party.
fn gap(Subscription { person, channel, seen }: &Subscription, log: &Log) -> Option<String> {
    let events = log.parties.get(&party_of(*person)).filter(|_| *channel == Channel::Party)?;
    let (start, end) = (seen.first()?.0, seen.last()?.0);
    let shown = events.iter().filter(|(position, event)| {
        (start + 1..=end).contains(position) && *event != PartyEvent::Reminded && !event.is_planners()
    });
    let wanted = Vec::from_iter(shown.map(|(position, _)| *position));
    let got =
        Vec::from_iter(seen.iter().filter(|(_, seen)| *seen == Seen::Change).map(|(position, _)| *position));
    (got != wanted).then(|| format!("got the changes at {got:?}, and not {wanted:?}"))
}

pub fn privacy(history: &History, log: &Log) -> Vec<String> {
    let timelines = Timeline::all(log);
    let first_leak = |Subscription { person, channel, seen }: &Subscription| {
        let is_sharing = |someone, position| timelines.get(&party_of(*person))?.is_sharing(someone, position);
        let is_allowed = |(position, seen): &(Position, Seen)| match (channel, seen) {
            (Channel::Me, Seen::Location(fix)) => fix.person() == *person,
            (Channel::Me, _) => true,
            (Channel::Party, Seen::Location(fix)) if is_sharing(fix.person(), *position) != Some(true) => {
                false
            }
            (Channel::Party, _) => is_sharing(*person, *position).is_some(),
        };
        seen.iter()
            .find(|seen| !is_allowed(seen))
            .map(|leak| format!("on {channel:?}, person {person} had no right to {leak:?}"))
    };
    history.subscriptions.iter().filter_map(first_leak).collect()
}
