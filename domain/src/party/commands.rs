use chrono::TimeDelta;

use super::{Ending, Member, Party, PartyEvent, PartyEvent::*, Pin, Plan, PlanChange};
use crate::{
    Decision, Invalid, MapPinId, PartyId, Point, Refusal, Time, UserId, city::Weather,
    journey::is_within_forecast, refusal::ensure_room, text,
};

pub const MAX_MEMBERS: usize = 100;
pub const MAX_ACTIVE_PARTIES: usize = 20;
pub const MAX_MAP_PINS_EACH: usize = 10;
/// How long members can look back at a party that has ended.
const KEPT_AFTER_END: TimeDelta = TimeDelta::days(30);

/// Whether someone who is in `parties` may create or join one more.
pub fn ensure_may_enter<'a>(parties: impl Iterator<Item = &'a Party>, now: Time) -> Result<(), Refusal> {
    ensure_room(parties.filter(|party| party.is_active(now)).count(), MAX_ACTIVE_PARTIES, "active parties")
}

fn unless(already_so: bool, event: PartyEvent) -> Decision<PartyEvent> {
    Ok(if already_so { vec![] } else { vec![event] })
}

impl Party {
    pub fn create(party: PartyId, leader: UserId, plan: Plan, pin: Pin, now: Time) -> Decision<PartyEvent> {
        Ok(vec![Created { party, leader, plan: plan.checked(now)? }, PinIssued { pin }])
    }

    /// The PIN that admits now, and when it expires.
    pub fn open_pin(&self, now: Time) -> Option<(Pin, Time)> {
        self.pin.filter(|(_, expires_at)| now < *expires_at && self.is_active(now))
    }

    /// Joining twice records nothing, so a client may retry after a lost reply.
    pub fn join(&self, user: UserId, pin: Pin, now: Time) -> Decision<PartyEvent> {
        if self.open_pin(now).is_none_or(|(open, _)| open != pin) {
            return Err(Refusal::UnknownPin);
        }
        if self.member(user).is_ok() {
            return Ok(vec![]);
        }
        if self.removed.contains(&user) {
            return Err(Refusal::RemovedFromParty);
        }
        ensure_room(self.members.len(), MAX_MEMBERS, "members")?;
        Ok(vec![Joined { user }])
    }

    /// From the appointment that the party was made of. Someone who was removed has to be given a new PIN.
    pub fn join_as_guest(&self, user: UserId, now: Time) -> Decision<PartyEvent> {
        if self.unwelcome.contains(&user) {
            return Err(Refusal::RemovedFromParty);
        }
        self.join(user, self.open_pin(now).ok_or(Refusal::PinExpired)?.0, now)
    }

    /// A leader who leaves hands over to the longest-standing member. The last one out erases the party.
    pub fn leave(&self, user: UserId) -> Decision<PartyEvent> {
        self.member(user)?;
        Ok(match self.members.iter().find(|member| member.user != user) {
            None => vec![Erased {}],
            Some(next) if user == self.leader => vec![HandedOver { leader: next.user }, Left { user }],
            Some(_) => vec![Left { user }],
        })
    }

    pub fn change_plan(&self, by: UserId, change: PlanChange, now: Time) -> Decision<PartyEvent> {
        self.ensure_leads(by, now)?;
        let plan = self.plan.changed(change, now)?;
        unless(plan == self.plan, PlanChanged { plan })
    }

    pub fn renew_pin(&self, by: UserId, pin: Pin, now: Time) -> Decision<PartyEvent> {
        self.ensure_leads(by, now)?;
        Ok(vec![PinIssued { pin }])
    }

    pub fn remove_member(&self, by: UserId, user: UserId, now: Time) -> Decision<PartyEvent> {
        self.ensure_leads(by, now)?;
        self.member(user).map_err(|_| Refusal::NotFound("member"))?;
        if user == by {
            return Err(Invalid::new("user_id", "is your own; leave the party instead").into());
        }
        Ok(vec![MemberRemoved { user }])
    }

    pub fn hand_over(&self, by: UserId, leader: UserId, now: Time) -> Decision<PartyEvent> {
        self.ensure_leads(by, now)?;
        self.member(leader).map_err(|_| Refusal::NotFound("member"))?;
        unless(leader == by, HandedOver { leader })
    }

    pub fn end(&self, by: UserId, ending: Ending, now: Time) -> Decision<PartyEvent> {
        if by == self.leader && self.ended.is_some_and(|(ended, _)| ended == ending) {
            return Ok(vec![]);
        }
        self.ensure_leads(by, now)?;
        Ok(vec![Ended { ending }])
    }

    pub fn set_paused(&self, user: UserId, paused: bool, now: Time) -> Decision<PartyEvent> {
        let member = self.active_member(user, now)?;
        unless(
            member.is_paused() == paused,
            if paused { SharingPaused { user } } else { SharingResumed { user } },
        )
    }

    pub fn arrive(&self, user: UserId, now: Time) -> Decision<PartyEvent> {
        unless(self.active_member(user, now)?.footprint.arrived_at.is_some(), Arrived { user })
    }

    pub fn drop_map_pin(
        &self,
        user: UserId,
        id: MapPinId,
        point: Point,
        label: &str,
        now: Time,
    ) -> Decision<PartyEvent> {
        let member = self.active_member(user, now)?;
        let label = text::label("label", label)?;
        ensure_room(member.footprint.map_pins.len(), MAX_MAP_PINS_EACH, "pins for each member")?;
        Ok(vec![MapPinDropped { user, id, point, label }])
    }

    pub fn remove_map_pin(&self, by: UserId, id: MapPinId, now: Time) -> Decision<PartyEvent> {
        self.active_member(by, now)?;
        let dropped_it = |member: &&Member| member.footprint.map_pins.iter().any(|pin| pin.id == id);
        let owner = self.members.iter().find(dropped_it).ok_or(Refusal::NotFound("pin"))?;
        if by != owner.user && by != self.leader {
            return Err(Refusal::NotYourMapPin);
        }
        Ok(vec![MapPinRemoved { id }])
    }

    /// Whether bad weather at the destination would be news.
    pub fn minds_weather(&self, now: Time) -> bool {
        self.is_active(now) && !self.warned_of_weather && is_within_forecast(self.plan.arrive_by, now)
    }

    pub fn warn_of(&self, weather: Weather, now: Time) -> Option<PartyEvent> {
        (self.minds_weather(now) && weather.is_bad()).then_some(WeatherWarned { weather })
    }

    /// What the passing of time alone does to the party.
    pub fn due(&self, now: Time) -> Option<PartyEvent> {
        match self.ended {
            Some((_, ended_at)) => (now >= ended_at + KEPT_AFTER_END).then_some(Erased {}),
            None if now >= self.ends_at() => Some(Ended { ending: Ending::Completed }),
            // A reminder that an outage has held back past the arrival time would only be noise.
            None if self.reminder_at.is_some_and(|due| (due..self.plan.arrive_by).contains(&now)) => {
                Some(Reminded {})
            }
            None => self
                .pin
                .filter(|(_, expires_at)| now >= *expires_at)
                .map(|_| PinExpired {})
                .or_else(|| self.members.iter().find_map(|member| self.due_for(member, now))),
        }
    }

    pub(super) fn active_member(&self, user: UserId, now: Time) -> Result<&Member, Refusal> {
        let member = self.member(user)?;
        if self.is_active(now) { Ok(member) } else { Err(Refusal::PartyEnded) }
    }

    fn ensure_leads(&self, user: UserId, now: Time) -> Result<(), Refusal> {
        if self.active_member(user, now)?.user == self.leader { Ok(()) } else { Err(Refusal::NotLeader) }
    }
}
