use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Flag, Itinerary, Means, Milestone, NamedPlace, Outcome, Setback};
use crate::{SavedPlaceId, Time, account::SecretHash};

/// Names and fields here are a stored format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", content = "data")]
pub enum JourneyEvent {
    #[serde(rename = "journey.means_set")]
    MeansSet { means: Means },
    #[serde(rename = "journey.place_saved")]
    PlaceSaved { id: SavedPlaceId, label: String, place: NamedPlace },
    #[serde(rename = "journey.place_removed")]
    PlaceRemoved { id: SavedPlaceId },

    #[serde(rename = "journey.concern_switched")]
    ConcernSwitched { concern_id: String, on: bool },

    /// Without `from`, it was from wherever they were.
    #[serde(rename = "journey.remembered")]
    Remembered { from: Option<NamedPlace>, to: NamedPlace },
    #[serde(rename = "journey.recent_cleared")]
    RecentCleared {},
    #[serde(rename = "journey.started")]
    Started { destination_name: Option<String>, means: Means, itinerary: Arc<Itinerary> },
    #[serde(rename = "journey.retimed")]
    Retimed { itinerary: Arc<Itinerary> },
    /// Without an itinerary, no other way was found.
    #[serde(rename = "journey.replanned")]
    Replanned { after: Setback, itinerary: Option<Arc<Itinerary>> },
    #[serde(rename = "journey.announced")]
    Announced { milestone: Milestone },
    /// All the concerns that now stand on it.
    #[serde(rename = "journey.flagged")]
    Flagged { flags: Vec<Flag> },
    #[serde(rename = "journey.weather_warned")]
    WeatherWarned {},
    #[serde(rename = "journey.shared")]
    Shared { token_hash: SecretHash, expires_at: Time },
    #[serde(rename = "journey.unshared")]
    Unshared {},
    #[serde(rename = "journey.ended")]
    Ended { outcome: Outcome },
    #[serde(rename = "journey.dismissed")]
    Dismissed {},
}

impl JourneyEvent {
    /// Whether it says where someone has been, and so is erased with their location history.
    pub fn is_history(&self) -> bool {
        !matches!(
            self,
            Self::MeansSet { .. }
                | Self::PlaceSaved { .. }
                | Self::PlaceRemoved { .. }
                | Self::ConcernSwitched { .. }
        )
    }
}
