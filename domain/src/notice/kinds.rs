use std::collections::BTreeSet;

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::Invitation;
use crate::{
    PartyId, Time, UserId,
    account::{ReportStatus, Role},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Channel {
    /// Stored, and pushed on the `me` channel.
    Inbox,
    Push,
    Mail,
    Sms,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PartyMention {
    pub id: PartyId,
    pub name: String,
    pub arrive_by: Time,
}

/// Facts, not words, so that it reads in whatever language its owner uses. Other people appear by id
/// alone, so that erasing them erases them here too. Names and fields are a stored format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Notice {
    SignInLocked { until: Time },
    PasswordChanged,
    ContactChanged,
    RolesChanged { roles: BTreeSet<Role> },
    ReportUpdated { status: ReportStatus },
    PartyInvitation(Invitation),
    PartyJoined { party: PartyMention, user: UserId },
    PartyChanged { party: PartyMention },
    PartyHandedOver { party: PartyMention },
    PartyReminder { party: PartyMention },
    PartyCancelled { party: PartyMention },
    PartyRemoved { party: PartyMention },
    BeaconOutOfRange { name: String },
}

/// What a person switches on and off.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum NoticeKind {
    SignInLocked,
    PasswordChanged,
    ContactChanged,
    RolesChanged,
    ReportUpdated,
    PartyInvitation,
    PartyJoined,
    PartyChanged,
    PartyHandedOver,
    PartyReminder,
    PartyCancelled,
    PartyRemoved,
    BeaconOutOfRange,
}

impl Notice {
    pub fn kind(&self) -> NoticeKind {
        match self {
            Self::SignInLocked { .. } => NoticeKind::SignInLocked,
            Self::PasswordChanged => NoticeKind::PasswordChanged,
            Self::ContactChanged => NoticeKind::ContactChanged,
            Self::RolesChanged { .. } => NoticeKind::RolesChanged,
            Self::ReportUpdated { .. } => NoticeKind::ReportUpdated,
            Self::PartyInvitation(_) => NoticeKind::PartyInvitation,
            Self::PartyJoined { .. } => NoticeKind::PartyJoined,
            Self::PartyChanged { .. } => NoticeKind::PartyChanged,
            Self::PartyHandedOver { .. } => NoticeKind::PartyHandedOver,
            Self::PartyReminder { .. } => NoticeKind::PartyReminder,
            Self::PartyCancelled { .. } => NoticeKind::PartyCancelled,
            Self::PartyRemoved { .. } => NoticeKind::PartyRemoved,
            Self::BeaconOutOfRange { .. } => NoticeKind::BeaconOutOfRange,
        }
    }

    /// After this, a mail, SMS or push that has not gone out yet is dropped.
    pub(super) fn useful_until(&self, now: Time) -> Time {
        match self {
            Self::PartyReminder { party } => party.arrive_by,
            Self::PartyInvitation(invitation) => invitation.pin_expires_at,
            Self::PartyJoined { .. } | Self::BeaconOutOfRange { .. } => now + TimeDelta::hours(1),
            _ => now + TimeDelta::days(1),
        }
    }
}

impl NoticeKind {
    pub const ALL: [Self; 13] = [
        Self::PartyInvitation,
        Self::PartyJoined,
        Self::PartyChanged,
        Self::PartyHandedOver,
        Self::PartyReminder,
        Self::PartyCancelled,
        Self::PartyRemoved,
        Self::BeaconOutOfRange,
        Self::SignInLocked,
        Self::PasswordChanged,
        Self::ContactChanged,
        Self::RolesChanged,
        Self::ReportUpdated,
    ];

    fn is_about_security(self) -> bool {
        matches!(self, Self::SignInLocked | Self::PasswordChanged | Self::ContactChanged)
    }

    pub(super) fn is_on_by_default(self, channel: Channel) -> bool {
        match channel {
            // Beacons come and go all day.
            Channel::Inbox | Channel::Push => self != Self::BeaconOutOfRange,
            Channel::Mail => {
                self.is_about_security()
                    || matches!(self, Self::PartyInvitation | Self::PartyCancelled | Self::ReportUpdated)
            }
            Channel::Sms => self.is_about_security(),
        }
    }
}
