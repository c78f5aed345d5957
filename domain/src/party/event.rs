use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Ending, Pin, Plan, Start};
use crate::{
    MapPinId, PartyId, Point, UserId,
    city::Weather,
    journey::{Itinerary, Means},
};

/// Names and fields here are a stored format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", content = "data")]
pub enum PartyEvent {
    #[serde(rename = "party.created")]
    Created { party: PartyId, leader: UserId, plan: Plan },
    #[serde(rename = "party.plan_changed")]
    PlanChanged { plan: Plan },
    #[serde(rename = "party.pin_issued")]
    PinIssued { pin: Pin },
    #[serde(rename = "party.pin_expired")]
    PinExpired {},
    #[serde(rename = "party.joined")]
    Joined { user: UserId },
    #[serde(rename = "party.left")]
    Left { user: UserId },
    #[serde(rename = "party.member_removed")]
    MemberRemoved { user: UserId },
    #[serde(rename = "party.handed_over")]
    HandedOver { leader: UserId },
    #[serde(rename = "party.sharing_paused")]
    SharingPaused { user: UserId },
    #[serde(rename = "party.sharing_resumed")]
    SharingResumed { user: UserId },
    /// The member said so. Arriving by a fix needs no event: it follows from the fix.
    #[serde(rename = "party.arrived")]
    Arrived { user: UserId },
    #[serde(rename = "party.map_pin_dropped")]
    MapPinDropped { user: UserId, id: MapPinId, point: Point, label: String },
    #[serde(rename = "party.map_pin_removed")]
    MapPinRemoved { id: MapPinId },
    /// The member erased their location history, and with it what the party was shown of it.
    #[serde(rename = "party.trail_erased")]
    TrailErased { user: UserId },
    #[serde(rename = "party.reminded")]
    Reminded {},
    #[serde(rename = "party.means_chosen")]
    MeansChosen { user: UserId, means: Means },
    /// Without an itinerary, no way was found.
    #[serde(rename = "party.trip_planned")]
    TripPlanned { user: UserId, start: Start, means: Means, itinerary: Option<Arc<Itinerary>> },
    #[serde(rename = "party.trip_retimed")]
    TripRetimed { user: UserId, itinerary: Arc<Itinerary> },
    #[serde(rename = "party.leave_reminded")]
    LeaveReminded { user: UserId },
    #[serde(rename = "party.late_reported")]
    LateReported { user: UserId },
    #[serde(rename = "party.weather_warned")]
    WeatherWarned { weather: Weather },
    #[serde(rename = "party.ended")]
    Ended { ending: Ending },
    /// Nobody needs the party any more; its key goes with this event.
    #[serde(rename = "party.erased")]
    Erased {},
}

impl PartyEvent {
    /// The member whose whereabouts the event reveals. It is theirs to erase, not the party's.
    pub fn personal_to(&self) -> Option<UserId> {
        match self {
            Self::Arrived { user } | Self::MapPinDropped { user, .. } | Self::MeansChosen { user, .. } => {
                Some(*user)
            }
            _ => self.in_history_of(),
        }
    }

    /// The member with whose location history the event is erased.
    pub fn in_history_of(&self) -> Option<UserId> {
        match self {
            Self::TripPlanned { user, .. } | Self::TripRetimed { user, .. } => Some(*user),
            _ => None,
        }
    }
}
