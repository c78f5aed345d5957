use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use waymeet_domain::{
    account::Account,
    notice::{self, Channel, Issued, Mailbox},
};
use waymeet_projections::world::World;

use crate::notices::Words;

mirror! {
    #[serde(rename_all = "snake_case")]
    NoticeKind: notice::NoticeKind {
        PartyInvitation, PartyJoined, PartyChanged, PartyHandedOver, PartyReminder, PartyLeaveSoon, PartyLate,
        PartyCancelled, PartyRemoved, JourneyGetOff, JourneyChange, JourneyReplanned, JourneyArrived,
        JourneyConcern, JourneyWeather, PartyWeather, CarParkFreed, CarParkFilled,
        AppointmentInvitation, AppointmentChanged, AppointmentCancelled, AppointmentReply,
        DayAhead, TimeToLeave, LeaveByMissed, BreakStarting, PlanBroken, TicketExpiring, WeeklyReport,
        BusArriving, BusBoarding, BusRequestLapsed, BusAnnouncement, BusRush, BusSurge, BusEmergency, BusDispatched,
        BusRecalled, ShiftStarting, ShiftNews, DriverMessage, StaffNews,
        BeaconOutOfRange, SignInLocked, PasswordChanged, ContactChanged, RolesChanged, ReportUpdated
    }
}

/// Worded in the account's language and time zone.
#[derive(Serialize, ToSchema)]
pub struct Notice {
    id: i32,
    kind: NoticeKind,
    title: String,
    body: String,
    /// A path in the web app.
    #[schema(required)]
    link: Option<String>,
    at: DateTime<Utc>,
    read: bool,
}

impl Notice {
    pub fn new(world: &World, account: &Account, issued: &Issued) -> Self {
        let Words { title, body, link } = Words::of_notice(world, account, &issued.notice);
        let read = !account.mailbox.is_unread(issued.id);
        Self { id: issued.id, kind: issued.notice.kind().into(), title, body, link, at: issued.at, read }
    }
}

#[derive(Deserialize, Serialize, ToSchema)]
pub struct NoticesRead {
    /// Without it, all of them.
    pub ids: Option<Vec<i32>>,
}

#[derive(Serialize, ToSchema)]
pub struct NoticeSetting {
    pub kind: NoticeKind,
    inbox: bool,
    push: bool,
    mail: bool,
    sms: bool,
}

impl NoticeSetting {
    pub fn all(mailbox: &Mailbox) -> Vec<Self> {
        let setting = |kind| {
            let [inbox, push, mail, sms] = CHANNELS.map(|channel| mailbox.is_on(kind, channel));
            Self { kind: kind.into(), inbox, push, mail, sms }
        };
        notice::NoticeKind::ALL.iter().copied().map(setting).collect()
    }
}

const CHANNELS: [Channel; 4] = [Channel::Inbox, Channel::Push, Channel::Mail, Channel::Sms];

#[derive(Deserialize, ToSchema)]
pub struct NoticeSettingPatch {
    kind: NoticeKind,
    inbox: Option<bool>,
    push: Option<bool>,
    mail: Option<bool>,
    sms: Option<bool>,
}

impl NoticeSettingPatch {
    pub fn switches(&self) -> impl Iterator<Item = ((notice::NoticeKind, Channel), bool)> {
        let given = CHANNELS.into_iter().zip([self.inbox, self.push, self.mail, self.sms]);
        given.filter_map(|(channel, on)| Some(((self.kind.into(), channel), on?)))
    }
}

/// As the browser's `PushSubscription.toJSON()` gives it.
#[derive(Deserialize, ToSchema)]
pub struct PushSubscription {
    pub endpoint: String,
    pub keys: PushKeys,
}

#[derive(Deserialize, ToSchema)]
pub struct PushKeys {
    pub p256dh: String,
    pub auth: String,
}
