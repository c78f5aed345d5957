use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};
use uuid::Uuid;

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident),* $(,)?) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
        #[serde(transparent)]
        pub struct $name(pub Uuid);

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.fmt(f)
            }
        }

        impl From<$name> for Uuid {
            fn from(id: $name) -> Self {
                id.0
            }
        }

        impl FromStr for $name {
            type Err = uuid::Error;

            fn from_str(text: &str) -> Result<Self, Self::Err> {
                text.parse().map(Self)
            }
        }
    )*};
}

ids! {
    UserId,
    /// One person's location history. It has an id and a key of its own, apart from the account's.
    TrackId,
    SessionId,
    DeviceId,
    BeaconId,
    PartyId,
    MapPinId,
    ReportId,
    SavedPlaceId,
    ConcernId,
    AppointmentId,
    SubscriptionId,
    TicketId,
    TicketTypeId,
    BusRequestId,
    AnnouncementId,
    DispatchId,
    FeedbackId,
    ShiftId,
    MessageId,
    ServicePlanId,
    SpecialEventId,
}
