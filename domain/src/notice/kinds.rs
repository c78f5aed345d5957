use std::collections::BTreeSet;

use chrono::{NaiveDate, TimeDelta};
use serde::{Deserialize, Serialize};

use super::{AppointmentMention, BusMention, Invitation};
use crate::{
    PartyId, Time, UserId,
    account::{ReportStatus, Role},
    bus::staff::{DriverNews, ManagerNews, Shift},
    calendar::planning::Reminder,
    city::Weather,
    journey::{Alternative, Flag, RideMention, Setback},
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

/// Declares each notice beside its kind, in the order in which settings list them.
macro_rules! notices {
    ($($(#[$doc:meta])* $name:ident $({ $($field:ident: $type:ty),* $(,)? })? $(($inner:ty))?),* $(,)?) => {
        /// Facts, not words, so that it reads in whatever language its owner uses. Other people appear by id
        /// alone, so that erasing them erases them here too. Names and fields are a stored format.
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        #[serde(rename_all = "snake_case")]
        pub enum Notice {
            $($(#[$doc])* $name $({ $($field: $type),* })? $(($inner))?),*
        }

        /// What a person switches on and off.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
        #[serde(rename_all = "snake_case")]
        pub enum NoticeKind {
            $($name),*
        }

        impl Notice {
            pub fn kind(&self) -> NoticeKind {
                match self {
                    $(Self::$name { .. } => NoticeKind::$name),*
                }
            }
        }

        impl NoticeKind {
            pub const ALL: &[Self] = &[$(Self::$name),*];
        }
    };
}

notices! {
    PartyInvitation(Invitation),
    PartyJoined { party: PartyMention, user: UserId },
    PartyChanged { party: PartyMention },
    PartyHandedOver { party: PartyMention },
    PartyReminder { party: PartyMention },
    PartyLeaveSoon { party: PartyMention, leave_by: Time, ride: Option<RideMention> },
    PartyLate { party: PartyMention, user: UserId, eta: Time, has_left: bool },
    PartyCancelled { party: PartyMention },
    PartyRemoved { party: PartyMention },
    JourneyGetOff(RideMention),
    JourneyChange(RideMention),
    /// Without an `eta`, no other way was found.
    JourneyReplanned { after: Setback, eta: Option<Time>, next_ride: Option<RideMention> },
    JourneyArrived { destination: Option<String> },
    JourneyConcern { flag: Flag, alternatives: Vec<Alternative> },
    JourneyWeather { destination: Option<String>, at: Time, weather: Weather },
    PartyWeather { party: PartyMention, weather: Weather },
    CarParkFreed { car_park_id: String, name: Option<String>, free_lots: u32 },
    CarParkFilled { car_park_id: String, name: Option<String> },
    AppointmentInvitation { from: UserId, appointment: AppointmentMention },
    AppointmentChanged { from: UserId, appointment: AppointmentMention },
    AppointmentCancelled { from: UserId, appointment: AppointmentMention },
    AppointmentReply { user: UserId, appointment: AppointmentMention, accepted: bool },
    DayAhead(Box<Reminder>),
    TimeToLeave(Box<Reminder>),
    LeaveByMissed(Box<Reminder>),
    BreakStarting(Box<Reminder>),
    PlanBroken(Box<Reminder>),
    TicketExpiring { name: String, expires_at: Time },
    WeeklyReport { monday: NaiveDate },
    BusArriving { at: BusMention, eta: Time },
    BusBoarding { at: BusMention },
    BusRequestLapsed { at: BusMention },
    BusAnnouncement { title: String, text: Option<String> },
    BusRush { at: BusMention },
    BusSurge { at: BusMention, waiting: u32, short: u32 },
    BusEmergency,
    BusDispatched { at: BusMention, vehicle: String },
    BusRecalled { vehicle: String },
    ShiftStarting { line: String, shift: Box<Shift> },
    ShiftNews { line: Option<String>, news: Box<DriverNews> },
    DriverMessage { text: String },
    StaffNews(Box<ManagerNews>),
    BeaconOutOfRange { name: String },
    SignInLocked { until: Time },
    PasswordChanged,
    ContactChanged,
    RolesChanged { roles: BTreeSet<Role> },
    ReportUpdated { status: ReportStatus },
}

impl Notice {
    /// After this, a mail, SMS or push that has not gone out yet is dropped.
    pub(super) fn useful_until(&self, now: Time) -> Time {
        match self {
            Self::PartyReminder { party } | Self::PartyLeaveSoon { party, .. } => {
                party.arrive_by.max(now + TimeDelta::minutes(1))
            }
            Self::PartyLate { eta, .. } => *eta.max(&(now + TimeDelta::minutes(1))),
            Self::PartyInvitation(invitation) => invitation.pin_expires_at,
            Self::JourneyGetOff(_)
            | Self::JourneyChange(_)
            | Self::BusArriving { .. }
            | Self::BusBoarding { .. }
            | Self::CarParkFreed { .. }
            | Self::CarParkFilled { .. } => now + TimeDelta::minutes(5),
            Self::TimeToLeave(_) | Self::LeaveByMissed(_) | Self::BreakStarting(_) => {
                now + TimeDelta::minutes(10)
            }
            Self::DayAhead(_)
            | Self::PlanBroken(_)
            | Self::PartyJoined { .. }
            | Self::BusRequestLapsed { .. }
            | Self::BusRush { .. }
            | Self::BusSurge { .. }
            | Self::BusDispatched { .. }
            | Self::BusRecalled { .. }
            | Self::ShiftStarting { .. }
            | Self::BeaconOutOfRange { .. }
            | Self::JourneyReplanned { .. }
            | Self::JourneyArrived { .. }
            | Self::JourneyConcern { .. }
            | Self::JourneyWeather { .. } => now + TimeDelta::hours(1),
            _ => now + TimeDelta::days(1),
        }
    }
}

impl NoticeKind {
    fn is_about_security(self) -> bool {
        matches!(self, Self::SignInLocked | Self::PasswordChanged | Self::ContactChanged)
    }

    pub(super) fn is_on_by_default(self, channel: Channel) -> bool {
        match channel {
            // Beacons come and go all day.
            Channel::Inbox | Channel::Push => self != Self::BeaconOutOfRange,
            Channel::Mail => {
                self.is_about_security()
                    || matches!(
                        self,
                        Self::PartyInvitation
                            | Self::PartyCancelled
                            | Self::AppointmentInvitation
                            | Self::AppointmentChanged
                            | Self::AppointmentCancelled
                            | Self::TicketExpiring
                            | Self::BusEmergency
                            | Self::ShiftNews
                            | Self::ReportUpdated
                    )
            }
            Channel::Sms => self.is_about_security() || self == Self::BusEmergency,
        }
    }
}
