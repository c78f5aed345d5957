use std::{collections::HashMap, sync::Arc};

use waymeet_domain::{
    Aggregate, PartyId, Time, UserId,
    party::{Party, PartyEvent, Pin},
    tracking::{Reading, Sample},
};
use waymeet_eventlog::{Event, Position};

use super::{Change, PartyChange};

#[derive(Clone, Debug, PartialEq)]
pub struct PartyEntry {
    pub party: Party,
    /// Of the party's stream.
    pub version: i32,
    pub(super) changed_at: Position,
}

#[derive(Debug, Default)]
pub struct Parties {
    by_id: HashMap<PartyId, Arc<PartyEntry>>,
    /// Each list is sorted, so that it does not depend on how the world was built.
    by_member: HashMap<UserId, Vec<PartyId>>,
    by_pin: HashMap<Pin, PartyId>,
}

impl Parties {
    pub fn get(&self, party: PartyId) -> Option<&PartyEntry> {
        self.by_id.get(&party).map(Arc::as_ref)
    }

    pub fn iter(&self) -> impl Iterator<Item = &PartyEntry> {
        self.by_id.values().map(Arc::as_ref)
    }

    /// `is_wanted` is asked first, which spares looking at the others.
    pub fn active_where(
        &self,
        now: Time,
        is_wanted: impl Fn(PartyId) -> bool,
    ) -> impl Iterator<Item = &Party> {
        let wanted = self.by_id.iter().filter(move |(id, _)| is_wanted(**id));
        wanted.map(|(_, entry)| &entry.party).filter(move |party| party.is_active(now))
    }

    pub(super) fn shared(&self) -> impl Iterator<Item = &Arc<PartyEntry>> {
        self.by_id.values()
    }

    /// Ended ones too.
    pub fn of(&self, user: UserId) -> impl Iterator<Item = &Party> {
        self.by_member.get(&user).into_iter().flatten().filter_map(|id| Some(&self.get(*id)?.party))
    }

    pub fn with_pin(&self, pin: Pin) -> Option<&Party> {
        Some(&self.get(*self.by_pin.get(&pin)?)?.party)
    }

    pub(super) fn insert(&mut self, entry: PartyEntry) {
        let id = entry.party.id;
        for member in &entry.party.members {
            let parties = self.by_member.entry(member.user).or_default();
            parties.insert(parties.partition_point(|other| *other < id), id);
        }
        self.by_pin.extend(entry.party.pin.map(|(pin, _)| (pin, id)));
        self.by_id.insert(id, Arc::new(entry));
    }

    fn remove(&mut self, id: PartyId) -> Option<Party> {
        let party = Arc::unwrap_or_clone(self.by_id.remove(&id)?).party;
        for member in &party.members {
            if let Some(parties) = self.by_member.get_mut(&member.user) {
                parties.retain(|other| *other != id);
                if parties.is_empty() {
                    self.by_member.remove(&member.user);
                }
            }
        }
        if let Some((pin, _)) = party.pin {
            self.by_pin.remove(&pin);
        }
        Some(party)
    }

    /// Says whether the party exists afterwards.
    pub(super) fn apply(
        &mut self,
        id: PartyId,
        event: Option<&PartyEvent>,
        stored: &Event,
        changes: &mut Vec<Change>,
    ) -> bool {
        let mut state = self.remove(id);
        let members = state.as_ref().map(|party| party.members.iter().map(|member| member.user).collect());
        if let Some(event) = event {
            Party::evolve(&mut state, event, stored.recorded_at);
        }
        let Some(party) = state else {
            changes.extend(members.map(|members| Change::PartyErased { party: id, members }));
            return false;
        };
        changes.extend(event.and_then(|event| describe(id, event)));
        self.insert(PartyEntry { party, version: stored.stream_version, changed_at: stored.position });
        true
    }

    pub(super) fn observe(
        &mut self,
        user: UserId,
        sample: &Sample,
        position: Position,
        changes: &mut Vec<Change>,
    ) {
        let Reading::Fix(fix) = &sample.reading else { return };
        for &party in self.by_member.get(&user).into_iter().flatten() {
            if let Some(entry) =
                self.by_id.get_mut(&party).filter(|entry| entry.party.ended.is_none()).map(Arc::make_mut)
                && let Some(movement) = entry.party.observe(user, fix, sample.received_at)
            {
                entry.changed_at = position;
                changes.push(Change::MemberMoved { party, user, location: movement.location });
                changes.extend(
                    movement.arrived.then_some(Change::Party { party, change: PartyChange::Arrived }),
                );
                changes.extend(movement.changed_trip.then_some(Change::MemberEta { party, user }));
            }
        }
    }
}

fn describe(party: PartyId, event: &PartyEvent) -> Option<Change> {
    use PartyEvent::*;
    let change = match *event {
        Reminded {}
        | LeaveReminded { .. }
        | LateReported { .. }
        | MeansChosen { .. }
        | WeatherWarned { .. } => return None,
        TripPlanned { user, .. } | TripRetimed { user, .. } => {
            return Some(Change::MemberTrip { party, user });
        }
        Created { leader: user, .. } | Joined { user } => PartyChange::Joined(user),
        Left { user } => PartyChange::Left(user),
        MemberRemoved { user } => PartyChange::Removed(user),
        SharingPaused { user } => PartyChange::Paused(user),
        SharingResumed { user } => PartyChange::Resumed(user),
        Arrived { .. } => PartyChange::Arrived,
        MapPinDropped { .. } | MapPinRemoved { .. } => PartyChange::MapPins,
        PlanChanged { .. } | PinIssued { .. } | PinExpired {} | HandedOver { .. } | TrailErased { .. } => {
            PartyChange::Changed
        }
        Ended { .. } | Erased {} => PartyChange::Ended,
    };
    Some(Change::Party { party, change })
}
