//! Pushing journeys and party members' trips.

use waymeet_domain::{
    PartyId, UserId,
    journey::{JourneyEvent, Traveller},
};

use super::fan_out::{FanOut, Update, members};
use crate::wire::{
    socket::Channel,
    traveller::{ActiveJourney, Progress, Travel},
    trip::{MemberTrip, OfMember, OwnTrip, TripTimes},
};

impl FanOut<'_> {
    /// An update of the person's own, which a later one of the same kind replaces.
    pub(super) fn tell<T: serde::Serialize>(
        &self,
        user: UserId,
        kind: &'static str,
        data: impl FnOnce() -> Option<T>,
    ) {
        self.publish(Update { channel: Channel::Me, kind, latest_of: Some(user.0) }, [user], data);
    }

    pub(super) fn journey(&self, user: UserId) {
        let update = Update { channel: Channel::Me, kind: "journey", latest_of: None };
        self.publish(update, [user], || Some(ActiveJourney::of(self.world, user)));
    }

    pub(super) fn journey_progress(&self, user: UserId) {
        self.tell(user, "journey_progress", || {
            self.world.ledger::<Traveller>(user).journey.as_ref().map(Progress::from)
        });
    }

    pub(super) fn travel(&self, user: UserId) {
        self.tell(user, "travel", || Some(Travel::from(self.world.ledger::<Traveller>(user))));
    }

    pub(super) fn traveller_changed(&self, user: UserId, event: &JourneyEvent) {
        use JourneyEvent::*;
        match event {
            MeansSet { .. }
            | PlaceSaved { .. }
            | PlaceRemoved { .. }
            | Remembered { .. }
            | RecentCleared {} => self.travel(user),
            Announced { .. } | ConcernSwitched { .. } | WeatherWarned {} => {}
            _ => self.journey(user),
        }
    }

    /// `is_new` unless only its times have moved with a fix.
    pub(super) fn member_trip(&self, id: PartyId, user: UserId, is_new: bool) {
        let Some(party) = self.world.parties.get(id).map(|entry| &entry.party) else { return };
        let Ok(member) = party.member(user) else { return };
        let (channel, user_id, trip) = (Channel::Party(id), user.0, member.shared_trip());
        if !is_new {
            let times = || Some(OfMember { user_id, news: TripTimes::new(party, member, trip) });
            return self.publish(
                Update { channel, kind: "eta", latest_of: Some(user_id) },
                members(party),
                times,
            );
        }
        // That a paused member has been replanned would tell the others that they have moved.
        if trip.is_some() {
            let whole = || Some(OfMember { user_id, news: MemberTrip::new(party, member, trip) });
            self.publish(Update { channel, kind: "trip", latest_of: None }, members(party), whole);
        }
        let own = || Some(OwnTrip::new(party, member, &self.world.ledger::<Traveller>(user).means));
        self.publish(Update { channel, kind: "own_trip", latest_of: None }, [user], own);
    }
}
