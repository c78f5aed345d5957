use std::sync::Arc;

use chrono::NaiveDateTime;
use serde::{Deserialize, Serialize};

use super::{Action, Appointment, EditId, Invitation, Place, Reply, Series};
use crate::{AppointmentId, PartyId, SubscriptionId, UserId, account::SecretHash};

/// Names and fields here, and in all that they hold, are a stored format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", content = "data")]
pub enum DiaryEvent {
    /// A large edit is several of these in a row, with one `edit`.
    #[serde(rename = "calendar.edited")]
    Edited { edit: EditId, action: Action, put: Vec<Arc<Appointment>>, removed: Vec<AppointmentId> },
    #[serde(rename = "calendar.guest_replied")]
    GuestReplied { appointment: AppointmentId, user: UserId, reply: Reply },
    #[serde(rename = "calendar.address_claimed")]
    AddressClaimed { address: String, user: UserId },
    #[serde(rename = "calendar.guest_forgotten")]
    GuestForgotten { user: UserId },
    #[serde(rename = "calendar.party_linked")]
    PartyLinked { appointment: AppointmentId, slot: NaiveDateTime, party: PartyId },
    /// In a guest's diary: a new invitation, or the organiser's latest form of one.
    #[serde(rename = "calendar.invitation_received")]
    InvitationReceived {
        appointment: AppointmentId,
        invitation: Invitation,
        series: Arc<Series>,
        /// The series that this one was split from, whose purpose, tag and so on the guest keeps.
        continues: Option<AppointmentId>,
    },
    #[serde(rename = "calendar.invitation_answered")]
    InvitationAnswered { appointment: AppointmentId, reply: Reply },
    #[serde(rename = "calendar.invitation_withdrawn")]
    InvitationWithdrawn { appointment: AppointmentId, organiser: UserId },
    #[serde(rename = "calendar.place_settled")]
    PlaceSettled { name: String, place: Place },
    /// No appointment uses the name, and room was needed.
    #[serde(rename = "calendar.place_forgotten")]
    PlaceForgotten { name: String },
    #[serde(rename = "calendar.subscribed")]
    Subscribed { id: SubscriptionId, url: String, name: String },
    #[serde(rename = "calendar.subscription_fetched")]
    Fetched { id: SubscriptionId, problem: Option<String> },
    #[serde(rename = "calendar.unsubscribed")]
    Unsubscribed { id: SubscriptionId },
    #[serde(rename = "calendar.feed_published")]
    FeedPublished { secret: SecretHash },
    #[serde(rename = "calendar.feed_revoked")]
    FeedRevoked {},
}
