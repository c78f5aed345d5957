//! Which concerns a person wants to hear of, and which stand on their journey.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::{Itinerary, Journey, JourneyEvent, RideMention, Traveller};
use crate::{Time, city::Weather, notice::Notice};

/// Alerts come and go, so the switches that were set longest ago give way.
const MAX_SWITCHED_OFF: usize = 500;
const MAX_FLAGS: usize = 20;
const MAX_TOLD: usize = 200;
const ALTERNATIVES_IN_NOTICE: usize = 2;

/// A concern as it bears on one journey, in the words that its traveller was given. A stored format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Flag {
    pub concern_id: String,
    pub title: String,
    pub message: String,
    /// The stops where it applies, if it is about stops.
    pub places: Vec<String>,
}

/// What a notice says of another way. A stored format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Alternative {
    pub arrive_at: Time,
    pub mode: super::LegMode,
    pub ride: Option<RideMention>,
}

impl Alternative {
    pub fn of(itinerary: &Itinerary) -> Option<Self> {
        let longest =
            itinerary.legs.iter().max_by(|one, other| one.distance_m.total_cmp(&other.distance_m))?;
        let ride = itinerary.legs.iter().find_map(RideMention::of);
        Some(Self { arrive_at: itinerary.arrive_at, mode: longest.mode, ride })
    }
}

impl Flag {
    /// Another crowded station is news; other words for the same alert are not.
    fn subjects(&self) -> Vec<String> {
        let at = |place: &String| format!("{} {place}", self.concern_id);
        if self.places.is_empty() {
            vec![self.concern_id.clone()]
        } else {
            self.places.iter().map(at).collect()
        }
    }
}

impl Traveller {
    pub fn minds(&self, concern_id: &str) -> bool {
        self.switched_off.iter().all(|id| id != concern_id)
    }

    pub fn switch_concern(&self, concern_id: &str, on: bool) -> Vec<JourneyEvent> {
        let switched = || JourneyEvent::ConcernSwitched { concern_id: concern_id.into(), on };
        Vec::from_iter((self.minds(concern_id) != on).then(switched))
    }

    pub(super) fn apply_switch(&mut self, concern_id: String, on: bool) {
        self.switched_off.retain(|id| *id != concern_id);
        self.switched_off.extend((!on).then_some(concern_id));
        self.switched_off.drain(..self.switched_off.len().saturating_sub(MAX_SWITCHED_OFF));
    }
}

impl Journey {
    fn is_news(&self, flag: &Flag) -> bool {
        flag.subjects().iter().any(|subject| !self.told.contains(subject))
    }

    pub fn has_news(&self, flags: &[Flag]) -> bool {
        flags.iter().take(MAX_FLAGS).any(|flag| self.is_news(flag))
    }

    pub fn is_flagged_so(&self, flags: &[Flag]) -> bool {
        self.flags.iter().eq(flags.iter().take(MAX_FLAGS))
    }

    /// Those that the traveller has not seen yet come with a notice each.
    pub fn flag(&self, flags: &[Flag], alternatives: &[Itinerary]) -> (Vec<JourneyEvent>, Vec<Notice>) {
        if self.is_flagged_so(flags) {
            return Default::default();
        }
        let flags: Vec<_> = flags.iter().take(MAX_FLAGS).cloned().collect();
        let alternatives: Vec<_> =
            alternatives.iter().filter_map(Alternative::of).take(ALTERNATIVES_IN_NOTICE).collect();
        let notice =
            |flag: &Flag| Notice::JourneyConcern { flag: flag.clone(), alternatives: alternatives.clone() };
        let notices = flags.iter().filter(|flag| self.is_news(flag)).map(notice).collect();
        (vec![JourneyEvent::Flagged { flags }], notices)
    }

    pub(super) fn apply_flags(&mut self, flags: Vec<Flag>) {
        let news: Vec<_> =
            flags.iter().flat_map(Flag::subjects).filter(|subject| !self.told.contains(subject)).collect();
        self.told.extend(news);
        self.told.drain(..self.told.len().saturating_sub(MAX_TOLD));
        self.flags = flags;
    }

    /// Whether bad weather at the destination would be news.
    pub fn minds_weather(&self, now: Time) -> bool {
        self.ended.is_none() && !self.warned_of_weather && is_within_forecast(self.course.eta, now)
    }

    pub fn warn_of(&self, weather: Weather, now: Time) -> Option<(JourneyEvent, Option<Notice>)> {
        let notice = Notice::JourneyWeather {
            destination: self.destination_name.clone(),
            at: self.course.eta,
            weather,
        };
        (self.minds_weather(now) && weather.is_bad())
            .then_some((JourneyEvent::WeatherWarned {}, Some(notice)))
    }
}

/// Further ahead than this, a forecast changes too often to warn of.
pub(crate) fn is_within_forecast(at: Time, now: Time) -> bool {
    (TimeDelta::zero()..TimeDelta::hours(24)).contains(&(at - now))
}
