//! The one journey that a person is on.

use std::sync::Arc;

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::{
    Course, Flag, Itinerary, JourneyEvent, LegMode, Means, Mode, RideMention, Setback, Stage, Traveller,
};
use crate::{
    Decision, Invalid, Refusal, Time, account::SecretHash, notice::Notice, text, tracking::Location,
};

/// A journey that nobody ends is over this long after it should have arrived.
const FORGOTTEN_AFTER: TimeDelta = TimeDelta::hours(3);
const SHOWN_AFTER_END: TimeDelta = TimeDelta::hours(1);
/// Between two new plans, so that someone who takes their own way is not replanned on every fix.
const REPLAN_PAUSE: TimeDelta = TimeDelta::seconds(20);
/// A long last stretch is not the time to stand up.
const GET_OFF_LEAD: TimeDelta = TimeDelta::minutes(3);
pub const MAX_LINK_MINUTES: u32 = 24 * 60;
const LINK_PAST_ARRIVAL: TimeDelta = TimeDelta::hours(1);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Journey {
    pub destination_name: Option<String>,
    pub means: Means,
    pub course: Course,
    pub started_at: Time,
    pub replanned: Option<Replan>,
    pub link: Option<Link>,
    pub ended: Option<(Outcome, Time)>,
    pub flags: Vec<Flag>,
    /// What the flags so far have been about.
    pub(super) told: Vec<String>,
    pub(super) warned_of_weather: bool,
    /// Each that the fixes have reached on this course, and whether it has been announced.
    milestones: Vec<(Milestone, bool)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Replan {
    pub after: Setback,
    pub at: Time,
    pub found_a_way: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Link {
    token_hash: SecretHash,
    pub expires_at: Time,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Outcome {
    Arrived,
    Abandoned,
}

/// Each names the leg of a ride.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Milestone {
    GetOff(usize),
    ChangeTo(usize),
}

impl Traveller {
    pub fn active_journey(&self) -> Result<&Journey, Refusal> {
        self.journey.as_ref().filter(|journey| journey.ended.is_none()).ok_or(Refusal::NotFound("journey"))
    }

    /// It takes the place of any other. If the destination is the same, a link stays open and its weather is not news.
    pub fn start(
        &self,
        itinerary: Itinerary,
        means: Means,
        name: Option<&str>,
        now: Time,
    ) -> Decision<JourneyEvent> {
        if itinerary.arrive_at + FORGOTTEN_AFTER <= now {
            return Err(Invalid::new("option", "is over; search again").into());
        }
        let destination_name = text::optional_label("destination_name", name)?;
        let end = itinerary.legs.last().map(|leg| leg.to.point);
        let same_way = self.active_journey().ok().filter(|journey| journey.course.destination() == end);
        let link = same_way.and_then(|journey| journey.open_link(now));
        let started = JourneyEvent::Started { destination_name, means, itinerary: Arc::new(itinerary) };
        let shared =
            link.map(|Link { token_hash, expires_at }| JourneyEvent::Shared { token_hash, expires_at });
        let warned =
            same_way.filter(|journey| journey.warned_of_weather).map(|_| JourneyEvent::WeatherWarned {});
        Ok([started].into_iter().chain(shared).chain(warned).collect())
    }

    pub fn dismiss_journey(&self) -> Vec<JourneyEvent> {
        self.journey.iter().map(|_| JourneyEvent::Dismissed {}).collect()
    }

    /// The journey that a link's token opens.
    pub fn shared_journey(&self, token_hash: SecretHash, now: Time) -> Option<&Journey> {
        self.journey
            .as_ref()
            .filter(|journey| journey.open_link(now).is_some_and(|link| link.token_hash == token_hash))
    }
}

impl Journey {
    pub(super) fn evolve(state: &mut Option<Self>, event: JourneyEvent, at: Time) {
        match (event, state.as_mut()) {
            (JourneyEvent::Started { destination_name, means, itinerary }, _) => {
                *state = Some(Self {
                    destination_name,
                    means,
                    course: Course::new(itinerary, at),
                    started_at: at,
                    replanned: None,
                    link: None,
                    ended: None,
                    flags: Vec::new(),
                    told: Vec::new(),
                    warned_of_weather: false,
                    milestones: Vec::new(),
                });
            }
            (JourneyEvent::Dismissed {}, _) => *state = None,
            (JourneyEvent::Retimed { itinerary }, Some(journey)) => journey.course.retime(itinerary, at),
            (JourneyEvent::Replanned { after, itinerary }, Some(journey)) => {
                journey.replanned = Some(Replan { after, at, found_a_way: itinerary.is_some() });
                if let Some(itinerary) = itinerary {
                    let had = (Milestone::GetOff(journey.course.leg), true);
                    let was_told_to_get_off = journey.milestones.contains(&had);
                    journey.course = journey.course.replaced(itinerary, at);
                    let stays_told = was_told_to_get_off && journey.course.stage() == Stage::Riding;
                    journey.milestones = Vec::from_iter(stays_told.then_some((Milestone::GetOff(0), true)));
                }
            }
            (JourneyEvent::Announced { milestone }, Some(journey)) => {
                journey.milestones.retain(|(other, _)| *other != milestone);
                journey.milestones.push((milestone, true));
            }
            (JourneyEvent::Shared { token_hash, expires_at }, Some(journey)) => {
                journey.link = Some(Link { token_hash, expires_at })
            }
            (JourneyEvent::Flagged { flags }, Some(journey)) => journey.apply_flags(flags),
            (JourneyEvent::WeatherWarned {}, Some(journey)) => journey.warned_of_weather = true,
            (JourneyEvent::Unshared {}, Some(journey)) => journey.link = None,
            (JourneyEvent::Ended { outcome }, Some(journey)) => journey.ended = Some((outcome, at)),
            _ => {}
        }
    }

    /// Says whether the fix was used.
    pub fn observe(&mut self, location: Location) -> bool {
        // A fix that was on its way when the journey began is as good as a new one.
        if self.ended.is_some() || location.at < self.started_at - TimeDelta::minutes(1) {
            return false;
        }
        self.course.observe(location);
        let reached = self.milestone().filter(|new| self.milestones.iter().all(|(old, _)| old != new));
        self.milestones.extend(reached.map(|milestone| (milestone, false)));
        true
    }

    fn milestone(&self) -> Option<Milestone> {
        let Course { itinerary, leg, .. } = &self.course;
        if self.course.stage() == Stage::Riding {
            let is_near = self.course.stops_left()? <= 1 && self.course.rest_of_leg()? <= GET_OFF_LEAD;
            return is_near.then_some(Milestone::GetOff(*leg));
        }
        let has_ridden = itinerary.legs.iter().take(*leg).any(|leg| leg.service.is_some());
        let next_ride = (*leg..itinerary.legs.len()).find(|index| itinerary.legs[*index].service.is_some());
        next_ride.filter(|_| has_ridden).map(Milestone::ChangeTo)
    }

    /// What a new plan may use: not their own bike or car once it is left behind, at home or at a car park.
    pub fn means_at_hand(&self) -> Means {
        if self.replanned.is_none() && self.course.stage() == Stage::NotStarted {
            return self.means.clone();
        }
        let ahead = || self.course.itinerary.legs.iter().skip(self.course.leg);
        let is_with_them = |own| ahead().any(|leg| leg.mode == own && leg.rental.is_none());
        let or_on_foot = |mode: &Mode| match mode {
            Mode::Bike if !is_with_them(LegMode::Bike) => Mode::Walk,
            Mode::Car if !is_with_them(LegMode::Car) => Mode::Walk,
            Mode::Motorbike if !is_with_them(LegMode::Motorbike) => Mode::Walk,
            _ => *mode,
        };
        Means { modes: self.means.modes.iter().map(or_on_foot).collect(), ..self.means.clone() }
    }

    pub fn open_link(&self, now: Time) -> Option<Link> {
        self.link.filter(|link| now < link.expires_at)
    }

    /// A new link ends the one before. By default it lasts until an hour after the arrival.
    pub fn share(&self, token_hash: SecretHash, minutes: Option<u32>, now: Time) -> Decision<JourneyEvent> {
        let longest = TimeDelta::minutes(MAX_LINK_MINUTES.into());
        let lasts = match minutes {
            None => ((self.course.eta - now).max(TimeDelta::zero()) + LINK_PAST_ARRIVAL).min(longest),
            Some(minutes @ 1..=MAX_LINK_MINUTES) => TimeDelta::minutes(minutes.into()),
            Some(_) => {
                return Err(
                    Invalid::new("expires_in_min", format!("must be from 1 to {MAX_LINK_MINUTES}")).into()
                );
            }
        };
        Ok(vec![JourneyEvent::Shared { token_hash, expires_at: now + lasts }])
    }

    pub fn unshare(&self) -> Vec<JourneyEvent> {
        self.link.iter().map(|_| JourneyEvent::Unshared {}).collect()
    }

    /// The next thing that the fixes so far, or the passing of time, call for.
    pub fn due(&self, now: Time) -> Option<(JourneyEvent, Option<Notice>)> {
        if let Some((_, ended_at)) = self.ended {
            return (now >= ended_at + SHOWN_AFTER_END).then_some((JourneyEvent::Dismissed {}, None));
        }
        if let Some(&(milestone, _)) = self.milestones.iter().find(|(_, announced)| !announced) {
            let ride = |index: usize| RideMention::of(self.course.itinerary.legs.get(index)?);
            let notice = match milestone {
                Milestone::GetOff(leg) => ride(leg).map(Notice::JourneyGetOff),
                Milestone::ChangeTo(leg) => ride(leg).map(Notice::JourneyChange),
            };
            return Some((JourneyEvent::Announced { milestone }, notice));
        }
        if self.course.stage() == Stage::Arrived {
            let notice = Notice::JourneyArrived { destination: self.destination_name.clone() };
            return Some((JourneyEvent::Ended { outcome: Outcome::Arrived }, Some(notice)));
        }
        let is_forgotten = now >= self.course.eta + FORGOTTEN_AFTER;
        is_forgotten.then_some((JourneyEvent::Ended { outcome: Outcome::Abandoned }, None))
    }

    /// What the fixes since the last plan show to have gone wrong.
    pub fn setback(&self, now: Time) -> Option<Setback> {
        let is_news = |replan: Replan| {
            now >= replan.at + REPLAN_PAUSE && self.course.seen.is_some_and(|seen| seen.at > replan.at)
        };
        self.course.setback().filter(|_| self.ended.is_none() && self.replanned.is_none_or(is_news))
    }

    /// `onward` was searched for from `course`, which fixes may have moved on since. Taking another street is
    /// nothing to be told about, and being stranded is said once.
    pub fn replan(
        &self,
        course: &Course,
        after: Setback,
        onward: Option<Itinerary>,
    ) -> Option<(JourneyEvent, Option<Notice>)> {
        let was_stranded = self.replanned.is_some_and(|replan| !replan.found_a_way);
        if onward.is_none() && was_stranded && after == Setback::Disrupted {
            return None;
        }
        let next_ride = onward.as_ref().and_then(|onward| onward.legs.iter().find_map(RideMention::of));
        let is_news = match onward {
            Some(_) => after != Setback::OffCourse || next_ride != self.next_ride(),
            None => !was_stranded,
        };
        let itinerary = onward.map(|onward| Arc::new(course.continued(onward)));
        let eta = itinerary.as_ref().map(|itinerary| itinerary.arrive_at);
        let notice = is_news.then_some(Notice::JourneyReplanned { after, eta, next_ride });
        Some((JourneyEvent::Replanned { after, itinerary }, notice))
    }

    fn next_ride(&self) -> Option<RideMention> {
        self.course.itinerary.legs.iter().skip(self.course.leg).find_map(RideMention::of)
    }
}
