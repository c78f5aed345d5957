use uuid::Uuid;
use waymeet_domain::{
    DeviceId, PartyId, SessionId, TrackId, UserId,
    account::AccountEvent,
    bus::VehicleReport,
    notice::Serial,
    tracking::{BeaconNumber, DeviceNumber, Location},
};

use super::LedgerEvent;

/// What a record did to the world, for those who push it on.
#[derive(Clone, Debug, PartialEq)]
pub enum Change {
    /// Their profile, devices or beacons.
    Account {
        user: UserId,
    },
    SignedOut {
        user: UserId,
        session: SessionId,
    },
    DeviceAdded {
        user: UserId,
        device: DeviceId,
    },
    /// It was revoked, or its rights changed. Either way its connections must end.
    DeviceCutOff {
        user: UserId,
        device: DeviceId,
    },
    AccountErased {
        user: UserId,
        track: TrackId,
    },
    HistoryErased {
        user: UserId,
        old_track: TrackId,
    },
    NoticeIssued {
        user: UserId,
    },
    NoticesRead {
        user: UserId,
        notices: Vec<Serial>,
    },
    /// Their stats are out of date.
    StatsChanged {
        user: UserId,
    },
    DeviceSeen {
        user: UserId,
        device: DeviceNumber,
    },
    Moved {
        user: UserId,
        location: Location,
    },
    Beacon {
        user: UserId,
        beacon: BeaconNumber,
        was_in_range: bool,
    },
    Party {
        party: PartyId,
        change: PartyChange,
    },
    MemberMoved {
        party: PartyId,
        user: UserId,
        location: Location,
    },
    PartyErased {
        party: PartyId,
        members: Vec<UserId>,
    },
    /// They have a new trip, or new times for it.
    MemberTrip {
        party: PartyId,
        user: UserId,
    },
    /// A fix has changed their ETA.
    MemberEta {
        party: PartyId,
        user: UserId,
    },
    /// A fix has moved them on their journey.
    JourneyProgress {
        user: UserId,
    },
    VehicleReported(Box<VehicleReport>),
    Ledger {
        owner: Uuid,
        event: LedgerEvent,
    },
}

impl Change {
    /// What can be told from an account's event alone.
    pub(super) fn following(user: UserId, event: &AccountEvent) -> Vec<Self> {
        use AccountEvent::*;
        let account = Self::Account { user };
        match *event {
            SignedOut { session } => vec![Self::SignedOut { user, session }],
            DeviceAdded { device, .. } => vec![account, Self::DeviceAdded { user, device }],
            DeviceRevoked { device } | DeviceRightsSet { device, .. } => {
                vec![Self::DeviceCutOff { user, device }, account]
            }
            NoticeIssued { .. } => vec![Self::NoticeIssued { user }],
            NoticesRead { ref notices } => vec![Self::NoticesRead { user, notices: notices.clone() }],
            TimeZoneSet { .. } | BeaconRenamed { .. } | BeaconRemoved { .. } | HistoryErased { .. } => {
                vec![account, Self::StatsChanged { user }]
            }
            SignedUp { .. }
            | ConsentGiven { .. }
            | DetailsSet { .. }
            | LanguageSet { .. }
            | HomeSet { .. }
            | ContactSet { .. }
            | ContactVerified { .. }
            | RoleGranted { .. }
            | RoleRevoked { .. }
            | PasswordSet { .. }
            | Reclaimed { .. }
            | DeviceChanged { .. }
            | BeaconRegistered { .. }
            | BeaconHeard { .. } => vec![account],
            _ => vec![],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PartyChange {
    Joined(UserId),
    Left(UserId),
    Removed(UserId),
    Paused(UserId),
    Resumed(UserId),
    Arrived,
    MapPins,
    /// Its plan, PIN or leader, or a member's trail.
    Changed,
    Ended,
}
