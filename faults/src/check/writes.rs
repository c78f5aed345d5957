//! Every acknowledged write is there exactly once.

use std::collections::HashMap;

use crate::{
    evidence::{Log, Views},
    history::{Expected, Fix, History, Located, PartyEvent, Position},
};

/// A tenth of a metre.
const DEGREES_KEPT: f64 = 1e-6;

fn is_intact(fix: &Located) -> bool {
    (fix.lat - fix.at.lat()).abs() < DEGREES_KEPT
}

pub fn fixes_in_log(history: &History, log: &Log) -> Vec<String> {
    let mut stored = HashMap::<Fix, Position>::new();
    let mut found = Vec::new();
    for (position, fix) in &log.fixes {
        if stored.insert(fix.at, *position).is_some() || !is_intact(fix) {
            found.push(format!("{fix:?} at position {position} is doubled or changed"));
        }
    }
    for (fix, acknowledged) in &history.fixes {
        let position = stored.remove(fix);
        if position.is_none() || acknowledged.is_some_and(|acknowledged| position > Some(acknowledged)) {
            let by = acknowledged.map_or("the broker".into(), |position| format!("position {position}"));
            found.push(format!("{fix:?} was acknowledged by {by}, but its place in the log is {position:?}"));
        }
    }
    found.extend(stored.iter().map(|(fix, position)| format!("nobody sent {fix:?}, at position {position}")));
    found
}

pub fn commands_in_log(history: &History, log: &Log) -> Vec<String> {
    let first_difference = |(party, expected): (&usize, &Vec<Expected>)| {
        let mut logged =
            log.parties.get(party).into_iter().flatten().filter(|(_, event)| !event.is_planners()).peekable();
        for step in expected {
            let matched = logged.next_if(|(position, event)| match *step {
                Expected::Acknowledged(wanted, acknowledged) => *event == wanted && *position <= acknowledged,
                Expected::Reminder | Expected::PossibleReminder => *event == PartyEvent::Reminded,
            });
            if matched.is_none() && *step != Expected::PossibleReminder {
                return Some(format!(
                    "party {party} should have {step:?}, but the log has {:?}",
                    logged.peek()
                ));
            }
        }
        logged.next().map(|extra| format!("nobody asked party {party} for {extra:?}"))
    };
    history.parties.iter().filter_map(first_difference).collect()
}

pub fn in_views(history: &History, views: &[Views]) -> Vec<String> {
    let mut fixes = vec![Vec::new(); views.len()];
    history.fixes.iter().for_each(|(fix, _)| fixes[fix.person()].push(*fix));
    let mut found = Vec::new();
    for (person, (views, mut sent)) in views.iter().zip(fixes).enumerate() {
        sent.sort_unstable();
        if !views.fixes.iter().filter(|fix| is_intact(fix)).map(|fix| fix.at).eq(sent.iter().copied()) {
            found.push(format!(
                "person {person} sent {} fixes, and is shown {} others",
                sent.len(),
                views.fixes.len()
            ));
        }
        let own = history.appointments.iter().filter(|(owner, _)| *owner == person);
        let (mut made, mut shown) =
            (Vec::from_iter(own.map(|(_, title)| title)), Vec::from_iter(&views.appointments));
        made.sort_unstable();
        shown.sort_unstable();
        if made != shown {
            found.push(format!("person {person} made the appointments {made:?}, and is shown {shown:?}"));
        }
    }
    found
}
