//! Who is told of what happens to a party.

use super::{Ending, Member, Party, PartyEvent, Trip};
use crate::{
    UserId,
    journey::{Course, RideMention},
    notice::{Notice, PartyMention},
};

impl Party {
    pub fn mention(&self) -> PartyMention {
        PartyMention { id: self.id, name: self.plan.name.clone(), arrive_by: self.plan.arrive_by }
    }

    fn course_of(&self, user: UserId) -> Option<(&Trip, &Course)> {
        let trip = self.member(user).ok()?.footprint.trip.as_deref()?;
        Some((trip, trip.course.as_ref()?))
    }

    /// For the party as it was before `event`. Nobody is told what they did themselves.
    pub fn notices_for(&self, event: &PartyEvent) -> Vec<(UserId, Notice)> {
        let party = self.mention();
        let to = |wanted: &dyn Fn(&Member) -> bool, notice: Notice| {
            self.members
                .iter()
                .filter(|member| wanted(member))
                .map(|member| (member.user, notice.clone()))
                .collect()
        };
        let is_follower = |member: &Member| member.user != self.leader;
        match *event {
            PartyEvent::Joined { user } => vec![(self.leader, Notice::PartyJoined { party, user })],
            PartyEvent::MemberRemoved { user } => vec![(user, Notice::PartyRemoved { party })],
            PartyEvent::HandedOver { leader } if self.ended.is_none() => {
                vec![(leader, Notice::PartyHandedOver { party })]
            }
            PartyEvent::PlanChanged { ref plan }
                if (plan.destination, plan.arrive_by) != (self.plan.destination, self.plan.arrive_by) =>
            {
                let party = PartyMention { name: plan.name.clone(), arrive_by: plan.arrive_by, ..party };
                to(&is_follower, Notice::PartyChanged { party })
            }
            PartyEvent::Ended { ending: Ending::Cancelled } => {
                to(&is_follower, Notice::PartyCancelled { party })
            }
            PartyEvent::Reminded {} => {
                let has_trip = |member: &Member| {
                    member.footprint.trip.as_ref().is_some_and(|trip| trip.course.is_some())
                };
                to(
                    &|member| member.footprint.arrived_at.is_none() && !has_trip(member),
                    Notice::PartyReminder { party },
                )
            }
            PartyEvent::WeatherWarned { weather } => to(&|_| true, Notice::PartyWeather { party, weather }),
            PartyEvent::LeaveReminded { user } => {
                let remind = |(_, course): (_, &Course)| {
                    let ride = course.itinerary.legs.iter().find_map(RideMention::of);
                    (user, Notice::PartyLeaveSoon { party, leave_by: course.itinerary.depart_at, ride })
                };
                Vec::from_iter(self.course_of(user).map(remind))
            }
            PartyEvent::LateReported { user } => self.course_of(user).map_or(vec![], |(trip, course)| {
                to(&|_| true, Notice::PartyLate { party, user, eta: course.eta, has_left: trip.has_left() })
            }),
            _ => vec![],
        }
    }
}
