use waymeet_domain::{
    DeviceId, PartyId, SessionId, TrackId, UserId,
    tracking::{BeaconNumber, DeviceNumber, Location},
};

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
    DeviceRevoked {
        user: UserId,
        device: DeviceId,
    },
    AccountErased {
        user: UserId,
        track: TrackId,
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
    /// Its plan, PIN or leader.
    Changed,
    Ended,
}
