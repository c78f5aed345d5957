//! Which key each event is encrypted under.

use serde::Serialize;
use uuid::Uuid;
use waymeet_domain::{
    Aggregate, UserId,
    account::{Account, AccountEvent},
    bus::{
        operations::{Demand, Depot, Rider},
        schedules::Schedules,
        staff::{Driver, Roster},
    },
    calendar::{
        diary::Diary,
        habits::{HabitEvent, Habits},
        planning::{Planning, PlanningEvent},
        tickets::{Catalogue, Wallet},
    },
    city::{Noticeboard, Source},
    journey::{JourneyEvent, Traveller},
    parking::Parker,
    party::{Party, PartyEvent},
};
use waymeet_projections::world::{Kept, World};

/// Which keys an aggregate owns, and which key each of its events is under.
pub(super) trait Encrypted: Aggregate<Event: Serialize> {
    fn keys(&self) -> Vec<Uuid>;
    /// `None` only for the erasure itself, which must stay readable.
    fn key_for(world: &World, stream: Uuid, event: &Self::Event) -> Option<Uuid>;
}

impl Encrypted for Account {
    fn keys(&self) -> Vec<Uuid> {
        vec![self.id.0, self.track.0]
    }

    fn key_for(_: &World, stream: Uuid, event: &AccountEvent) -> Option<Uuid> {
        (*event != AccountEvent::Erased {}).then_some(stream)
    }
}

impl Encrypted for Party {
    fn keys(&self) -> Vec<Uuid> {
        vec![self.id.0]
    }

    fn key_for(world: &World, stream: Uuid, event: &PartyEvent) -> Option<Uuid> {
        let history = event.in_history_of().map(|user| history_key(world, user.0));
        (*event != PartyEvent::Erased {})
            .then(|| history.or(event.personal_to().map(Uuid::from)).unwrap_or(stream))
    }
}

/// The key that goes when a person erases their location history.
pub(super) fn history_key(world: &World, user: Uuid) -> Uuid {
    world.people.get(UserId(user)).map_or(user, |person| person.account.track.0)
}

/// A ledger that commands write to.
pub trait Written: Kept {
    /// Whether the event is erased with its owner's location history.
    fn is_history(_: &Self::Event) -> bool {
        false
    }
}

impl Written for Traveller {
    fn is_history(event: &JourneyEvent) -> bool {
        event.is_history()
    }
}

impl Written for Planning {
    fn is_history(event: &PlanningEvent) -> bool {
        matches!(event, PlanningEvent::Recorded { .. })
    }
}

impl Written for Habits {
    fn is_history(event: &HabitEvent) -> bool {
        matches!(event, HabitEvent::DayRecorded { .. })
    }
}

impl Written for Diary {}
impl Written for Wallet {}
impl Written for Catalogue {}
impl Written for Source {}
impl Written for Parker {}
impl Written for Noticeboard {}
impl Written for Rider {}
impl Written for Demand {}
impl Written for Depot {}
impl Written for Roster {}
impl Written for Driver {}
impl Written for Schedules {}
