//! What one person keeps about their travel: how they go, their places, and the journey under way.

use serde::{Deserialize, Serialize};

use super::{Journey, JourneyEvent, Means};
use crate::{Decision, Invalid, Ledger, Point, Refusal, SavedPlaceId, Time, refusal::ensure_room, text};

pub const MAX_SAVED_PLACES: usize = 100;
const RECENT_JOURNEYS: usize = 10;
const MAX_STOP_ID_BYTES: usize = 300;
/// Two searches whose ends are this close are the same journey.
const SAME_PLACE_M: f64 = 30.0;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Traveller {
    pub means: Means,
    pub places: Vec<SavedPlace>,
    /// Newest first.
    pub recent: Vec<RecentJourney>,
    pub journey: Option<Journey>,
    /// The ids of the concerns that they do not want to hear of, oldest first.
    pub(super) switched_off: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NamedPlace {
    pub name: String,
    pub point: Point,
    pub stop_id: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SavedPlace {
    pub id: SavedPlaceId,
    /// The person's own word for it, such as "Gym".
    pub label: String,
    pub place: NamedPlace,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RecentJourney {
    pub from: Option<NamedPlace>,
    pub to: NamedPlace,
    pub at: Time,
}

impl NamedPlace {
    pub fn new(name: &str, point: Point, stop_id: Option<String>) -> Result<Self, Invalid> {
        if stop_id.as_ref().is_some_and(|id| id.len() > MAX_STOP_ID_BYTES) {
            return Err(Invalid::new("stop_id", format!("must be at most {MAX_STOP_ID_BYTES} bytes")));
        }
        Ok(Self { name: text::label("name", name)?, point, stop_id })
    }
}

impl RecentJourney {
    fn is_between(&self, from: Option<&NamedPlace>, to: &NamedPlace) -> bool {
        let same = |one: &NamedPlace, other: &NamedPlace| one.point.distance_m(other.point) <= SAME_PLACE_M;
        let starts_alike = match (&self.from, from) {
            (Some(one), Some(other)) => same(one, other),
            (one, other) => one.is_none() && other.is_none(),
        };
        starts_alike && same(&self.to, to)
    }
}

impl Traveller {
    pub fn set_means(&self, means: Means) -> Decision<JourneyEvent> {
        let means = means.checked()?;
        Ok(Vec::from_iter((means != self.means).then_some(JourneyEvent::MeansSet { means })))
    }

    pub fn place(&self, id: SavedPlaceId) -> Result<&SavedPlace, Refusal> {
        self.places.iter().find(|saved| saved.id == id).ok_or(Refusal::NotFound("place"))
    }

    pub fn save_place(&self, id: SavedPlaceId, label: &str, place: NamedPlace) -> Decision<JourneyEvent> {
        if self.place(id).is_err() {
            ensure_room(self.places.len(), MAX_SAVED_PLACES, "saved places")?;
        }
        Ok(vec![JourneyEvent::PlaceSaved { id, label: text::label("label", label)?, place }])
    }

    pub fn remove_place(&self, id: SavedPlaceId) -> Decision<JourneyEvent> {
        self.place(id).map(|_| vec![JourneyEvent::PlaceRemoved { id }])
    }

    pub fn remember(&self, from: Option<NamedPlace>, to: NamedPlace) -> Vec<JourneyEvent> {
        let is_latest = self.recent.first().is_some_and(|latest| latest.is_between(from.as_ref(), &to));
        Vec::from_iter((!is_latest).then_some(JourneyEvent::Remembered { from, to }))
    }

    pub fn clear_recent(&self) -> Vec<JourneyEvent> {
        Vec::from_iter((!self.recent.is_empty()).then_some(JourneyEvent::RecentCleared {}))
    }

    /// Drops what the events that [`JourneyEvent::is_history`] names had built up.
    pub fn forget_history(&mut self) {
        (self.recent, self.journey) = (Vec::new(), None);
    }
}

impl Ledger for Traveller {
    type Event = JourneyEvent;

    fn apply(&mut self, event: &JourneyEvent, at: Time) {
        match event.clone() {
            JourneyEvent::MeansSet { means } => self.means = means,
            JourneyEvent::PlaceSaved { id, label, place } => {
                let saved = SavedPlace { id, label, place };
                match self.places.iter_mut().find(|old| old.id == id) {
                    Some(old) => *old = saved,
                    None => self.places.push(saved),
                }
            }
            JourneyEvent::PlaceRemoved { id } => self.places.retain(|saved| saved.id != id),
            JourneyEvent::Remembered { from, to } => {
                self.recent.retain(|recent| !recent.is_between(from.as_ref(), &to));
                self.recent.insert(0, RecentJourney { from, to, at });
                self.recent.truncate(RECENT_JOURNEYS);
            }
            JourneyEvent::RecentCleared {} => self.recent.clear(),
            JourneyEvent::ConcernSwitched { concern_id, on } => self.apply_switch(concern_id, on),
            event => Journey::evolve(&mut self.journey, event, at),
        }
    }
}
