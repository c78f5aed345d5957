//! No notice is lost or doubled.

use super::Timeline;
use crate::{
    evidence::{Log, Views},
    history::{History, PartyEvent, Person, Seen, has_a_way, leader_of, party_of},
};

/// The kind of notice that `event` gives `person`, by docs/notices.md.
fn owed(event: PartyEvent, person: Person, is_member: bool) -> Option<&'static str> {
    let leads = person == leader_of(party_of(person));
    match event {
        PartyEvent::Joined(_) if leads => Some("party_joined"),
        PartyEvent::Removed(removed) if removed == person => Some("party_removed"),
        PartyEvent::Retimed if is_member && !leads => Some("party_changed"),
        PartyEvent::Reminded if is_member && !has_a_way(person) => Some("party_reminder"),
        PartyEvent::ToldToLeave(told) if told == person => Some("party_leave_soon"),
        PartyEvent::ReportedLate(_) if is_member => Some("party_late"),
        _ => None,
    }
}

pub fn inboxes(log: &Log, views: &[Views]) -> Vec<String> {
    let timelines = Timeline::all(log);
    let difference = |(person, views): (Person, &Views)| {
        let steps = timelines.get(&party_of(person)).into_iter().flat_map(|timeline| &timeline.0);
        let wanted = Vec::from_iter(
            steps.filter_map(|(_, event, members)| owed(*event, person, members.contains_key(&person))),
        );
        // Whether someone with a way gets the plain reminder depends on how soon their trip was planned.
        let kinds = views.inbox.iter().map(|notice| notice.kind.as_str());
        let got = Vec::from_iter(kinds.filter(|kind| *kind != "party_reminder" || !has_a_way(person)));
        (got != wanted).then(|| format!("person {person}'s inbox has {got:?}, and not {wanted:?}"))
    };
    views.iter().enumerate().filter_map(difference).collect()
}

/// The planner says each thing once for a member and an arrival time, even if two nodes plan for them at once.
pub fn repeated(log: &Log) -> Vec<String> {
    let mut found = Vec::new();
    for (party, events) in &log.parties {
        let mut said = Vec::new();
        for (position, event) in events {
            match event {
                PartyEvent::Retimed | PartyEvent::Joined(_) => said.clear(),
                _ if said.contains(event) => {
                    found.push(format!("party {party} has {event:?} again at {position}"))
                }
                _ => said.extend(event.is_planners().then_some(*event)),
            }
        }
    }
    found
}

/// Each came live, or in the snapshot after a reconnect.
pub fn pushed(history: &History, views: &[Views]) -> Vec<String> {
    let (mut told, mut found) = (history.unread.clone(), Vec::new());
    for subscription in &history.subscriptions {
        let ids = Vec::from_iter(subscription.seen.iter().filter_map(|(_, seen)| match seen {
            Seen::Notice(id) => Some(*id),
            _ => None,
        }));
        if !ids.is_sorted_by(|earlier, later| earlier < later) {
            found.push(format!("person {} was pushed the notices {ids:?}", subscription.person));
        }
        told.entry(subscription.person).or_default().extend(ids);
    }
    for (person, views) in views.iter().enumerate() {
        let told = Vec::from_iter(told.remove(&person).unwrap_or_default());
        let kept = Vec::from_iter(views.inbox.iter().map(|notice| notice.id));
        if told != kept {
            found.push(format!("person {person} was told of the notices {told:?}, and has {kept:?}"));
        }
    }
    found
}
