//! People heading for one place, who share their location until they get there.

mod commands;
mod event;
mod member;
mod notices;
mod plan;
mod trips;

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

pub use self::{
    commands::{MAX_ACTIVE_PARTIES, MAX_MAP_PINS_EACH, MAX_MEMBERS, ensure_may_enter},
    event::PartyEvent,
    member::{Footprint, MapPin, Member, Movement},
    plan::{Pin, Plan, PlanChange},
    trips::{Circumstances, LEAVE_LEAD, Start, StartSource, Trip, TripAsk, is_late},
};
use crate::{Aggregate, Claim, PartyId, Refusal, Time, UserId, journey::Course, tracking::Fix};

/// A party that nobody ends is completed this long after its arrival time.
const OVERSTAY: TimeDelta = TimeDelta::hours(3);
/// Members who have not arrived, and have no trip to be reminded of, are reminded this long before the arrival time.
const REMINDER_LEAD: TimeDelta = TimeDelta::minutes(15);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Ending {
    Completed,
    Cancelled,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Party {
    pub id: PartyId,
    pub plan: Plan,
    pub leader: UserId,
    /// In order of joining.
    pub members: Vec<Member>,
    pub pin: Option<(Pin, Time)>,
    pub ended: Option<(Ending, Time)>,
    /// Removed members know the current PIN, so it no longer admits them.
    removed: Vec<UserId>,
    /// Under any PIN, and not back since.
    unwelcome: Vec<UserId>,
    /// `None` once it is sent, or if the arrival time was set too late to need one.
    reminder_at: Option<Time>,
    /// When the destination or the time was last set.
    replanned_at: Time,
    warned_of_weather: bool,
}

impl Party {
    pub fn ends_at(&self) -> Time {
        self.plan.arrive_by + OVERSTAY
    }

    /// False from the moment it is due to end, however late the event that says so.
    pub fn is_active(&self, now: Time) -> bool {
        self.ended.is_none() && now < self.ends_at()
    }

    /// To anyone else, the party does not exist.
    pub fn member(&self, user: UserId) -> Result<&Member, Refusal> {
        self.members.iter().find(|member| member.user == user).ok_or(Refusal::NotFound("party"))
    }

    /// Shows a member's fix to the party, if it is the party's to see and news to it.
    pub fn observe(&mut self, user: UserId, fix: &Fix, received_at: Time) -> Option<Movement> {
        if !self.is_active(received_at) {
            return None;
        }
        let destination = self.plan.destination;
        self.member_mut(user)?.observe(fix, received_at, destination)
    }

    fn member_mut(&mut self, user: UserId) -> Option<&mut Member> {
        self.members.iter_mut().find(|member| member.user == user)
    }

    fn change_member(&mut self, user: UserId, change: impl FnOnce(&mut Member)) {
        if let Some(member) = self.member_mut(user) {
            change(member);
        }
    }

    fn apply(&mut self, event: &PartyEvent, at: Time) {
        use PartyEvent::*;
        match event.clone() {
            PlanChanged { plan } => {
                if plan.destination != self.plan.destination {
                    self.members.iter_mut().for_each(|member| member.redirect(plan.destination));
                }
                if plan.arrive_by != self.plan.arrive_by {
                    self.reminder_at = reminder_for(&plan, at);
                }
                if (plan.destination, plan.arrive_by) != (self.plan.destination, self.plan.arrive_by) {
                    (self.replanned_at, self.warned_of_weather) = (at, false);
                    for member in &mut self.members {
                        (member.footprint.trip, member.reminded, member.reported_late) = (None, false, false);
                    }
                }
                self.plan = plan;
            }
            PinIssued { pin } => {
                self.pin = Some((pin, at + Pin::LIFETIME));
                self.removed.clear();
            }
            PinExpired {} => self.pin = None,
            Joined { user } => {
                self.members.push(Member::new(user, at));
                self.unwelcome.retain(|other| *other != user);
            }
            Left { user } => self.members.retain(|member| member.user != user),
            MemberRemoved { user } => {
                self.members.retain(|member| member.user != user);
                self.removed.push(user);
                self.unwelcome.push(user);
            }
            HandedOver { leader } => self.leader = leader,
            SharingPaused { user } => self.change_member(user, Member::pause),
            SharingResumed { user } => self.change_member(user, |member| member.sharing_since = Some(at)),
            Arrived { user } => self.change_member(user, |member| member.footprint.arrived_at = Some(at)),
            MapPinDropped { user, id, point, label } => {
                self.change_member(user, |member| {
                    member.footprint.map_pins.push(MapPin { id, point, label, at })
                });
            }
            MapPinRemoved { id } => {
                self.members
                    .iter_mut()
                    .for_each(|member| member.footprint.map_pins.retain(|pin| pin.id != id));
            }
            TrailErased { user } => self.change_member(user, |member| {
                member.vanish();
                member.footprint.arrived_at = None;
            }),
            Reminded {} => self.reminder_at = None,
            WeatherWarned { .. } => self.warned_of_weather = true,
            MeansChosen { user, means } => {
                self.change_member(user, |member| member.footprint.means = Some(means))
            }
            TripPlanned { user, start, means, itinerary } => self.change_member(user, |member| {
                let before = member.shared_trip().filter(|trip| trip.has_left());
                let before = before.and_then(|trip| trip.course.as_ref());
                let course = itinerary.map(|itinerary| match before {
                    Some(before) => before.replaced(itinerary, at),
                    None => Course::new(itinerary, at),
                });
                let had_left =
                    member.shared_trip().is_some_and(|trip| trip.has_left() || trip.went_elsewhere());
                member.footprint.trip =
                    Some(Box::new(Trip { start, means, planned_at: at, course, had_left }));
            }),
            TripRetimed { user, itinerary } => self.change_member(user, |member| {
                if let Some(course) = member.footprint.trip.as_mut().and_then(|trip| trip.course.as_mut()) {
                    course.retime(itinerary, at);
                }
            }),
            LeaveReminded { user } => self.change_member(user, |member| member.reminded = true),
            LateReported { user } => self.change_member(user, |member| member.reported_late = true),
            Ended { ending } => {
                (self.ended, self.pin) = (Some((ending, at)), None);
                self.members.iter_mut().for_each(Member::vanish);
            }
            Created { .. } | Erased {} => {}
        }
    }
}

fn reminder_for(plan: &Plan, set_at: Time) -> Option<Time> {
    Some(plan.arrive_by - REMINDER_LEAD).filter(|due| *due > set_at)
}

impl Aggregate for Party {
    type Event = PartyEvent;

    fn evolve(state: &mut Option<Self>, event: &PartyEvent, at: Time) {
        match event {
            PartyEvent::Created { party, leader, plan } => {
                *state = Some(Self {
                    id: *party,
                    plan: plan.clone(),
                    leader: *leader,
                    members: vec![Member::new(*leader, at)],
                    pin: None,
                    ended: None,
                    removed: Vec::new(),
                    unwelcome: Vec::new(),
                    reminder_at: reminder_for(plan, at),
                    replanned_at: at,
                    warned_of_weather: false,
                });
            }
            PartyEvent::Erased {} => *state = None,
            _ => state.iter_mut().for_each(|party| party.apply(event, at)),
        }
    }

    fn claims(&self) -> Vec<Claim> {
        self.pin.iter().map(|(pin, _)| Claim::Pin(pin.to_string())).collect()
    }
}

#[cfg(test)]
mod tests;
