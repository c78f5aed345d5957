use chrono_tz::Tz;
use serde::{Deserialize, Serialize};

use super::{
    Client, Details, DeviceKind, ExternalIdentity, Method, Priority, Purpose, PushTarget, ReportStatus,
    Rights, Role, SecretHash, Via,
};
use crate::{
    BeaconId, DeviceId, Language, PartyId, Point, ReportId, SessionId, Time, TrackId, UserId,
    notice::{Channel, Message, Notice, NoticeKind, Serial},
    tracking::{BeaconIdentity, BeaconNumber, DeviceNumber},
};

/// Names and fields here are a stored format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", content = "data")]
pub enum AccountEvent {
    #[serde(rename = "account.signed_up")]
    SignedUp {
        user: UserId,
        track: TrackId,
        username: String,
        email: Option<String>,
        phone: Option<String>,
        password_hash: Option<String>,
        details: Details,
        language: Language,
    },
    #[serde(rename = "account.consent_given")]
    ConsentGiven { privacy_notice: u16 },
    #[serde(rename = "account.details_set")]
    DetailsSet { details: Details },
    #[serde(rename = "account.language_set")]
    LanguageSet { language: Language },
    #[serde(rename = "account.time_zone_set")]
    TimeZoneSet { time_zone: Tz },
    #[serde(rename = "account.home_set")]
    HomeSet { home: Option<Point> },
    #[serde(rename = "account.contact_set")]
    ContactSet { via: Via, address: Option<String> },
    #[serde(rename = "account.contact_verified")]
    ContactVerified { via: Via },
    /// `by` is `None` from the command line.
    #[serde(rename = "account.role_granted")]
    RoleGranted { role: Role, by: Option<UserId> },
    #[serde(rename = "account.role_revoked")]
    RoleRevoked { role: Role, by: Option<UserId> },

    #[serde(rename = "account.signed_in")]
    SignedIn { session: SessionId, token_hash: SecretHash, method: Method, client: Client },
    #[serde(rename = "account.signed_out")]
    SignedOut { session: SessionId },
    #[serde(rename = "account.sign_in_failed")]
    SignInFailed { method: Method, client: Client },
    #[serde(rename = "account.sign_in_locked")]
    SignInLocked { until: Time },
    #[serde(rename = "account.password_set")]
    PasswordSet { password_hash: String, by_reset: bool },
    #[serde(rename = "account.challenge_issued")]
    ChallengeIssued { purpose: Purpose, via: Via, secret_hash: SecretHash },
    #[serde(rename = "account.challenge_met")]
    ChallengeMet { purpose: Purpose },
    /// The first proof of an address took away the password, the linked sign-ins and the other address.
    #[serde(rename = "account.reclaimed")]
    Reclaimed { via: Via },
    #[serde(rename = "account.identity_linked")]
    IdentityLinked { identity: ExternalIdentity },

    #[serde(rename = "account.device_added")]
    DeviceAdded {
        device: DeviceId,
        number: DeviceNumber,
        name: String,
        kind: DeviceKind,
        place: Option<Point>,
        rights: Rights,
        username: String,
        password_hash: SecretHash,
    },
    #[serde(rename = "account.device_changed")]
    DeviceChanged { device: DeviceId, name: String, place: Option<Point> },
    #[serde(rename = "account.device_rights_set")]
    DeviceRightsSet { device: DeviceId, rights: Rights },
    #[serde(rename = "account.device_revoked")]
    DeviceRevoked { device: DeviceId },

    #[serde(rename = "account.beacon_registered")]
    BeaconRegistered { beacon: BeaconId, number: BeaconNumber, identity: BeaconIdentity, name: String },
    #[serde(rename = "account.beacon_renamed")]
    BeaconRenamed { beacon: BeaconId, name: String },
    #[serde(rename = "account.beacon_removed")]
    BeaconRemoved { beacon: BeaconId },
    /// One of the person's devices heard a beacon that nobody has registered.
    #[serde(rename = "account.beacon_heard")]
    BeaconHeard { identity: BeaconIdentity, device: DeviceId, rssi_dbm: Option<i16> },
    #[serde(rename = "account.beacon_went_out_of_range")]
    BeaconWentOutOfRange { beacon: BeaconId, last_seen: Time },

    /// Written with each join, so that joins, wrong guesses and erasure of one person take turns.
    #[serde(rename = "account.party_entered")]
    PartyEntered { party: PartyId },
    #[serde(rename = "account.wrong_pin_tried")]
    WrongPinTried {},
    #[serde(rename = "account.invitation_sent")]
    InvitationSent { party: PartyId },
    #[serde(rename = "account.guest_told")]
    GuestTold {},

    #[serde(rename = "account.notice_issued")]
    NoticeIssued { notice: Notice },
    #[serde(rename = "account.notices_read")]
    NoticesRead { notices: Vec<Serial> },
    #[serde(rename = "account.notice_switched")]
    NoticeSwitched { notice: NoticeKind, channel: Channel, on: bool },
    #[serde(rename = "account.push_set")]
    PushSet { session: SessionId, target: Option<PushTarget> },
    #[serde(rename = "account.message_queued")]
    MessageQueued { message: Message },
    #[serde(rename = "account.message_postponed")]
    MessagePostponed { message: Serial },
    #[serde(rename = "account.message_settled")]
    MessageSettled { message: Serial, sent: bool },

    #[serde(rename = "account.report_filed")]
    ReportFiled { report: ReportId, text: String, priority: Priority },
    #[serde(rename = "account.report_triaged")]
    ReportTriaged {
        report: ReportId,
        status: ReportStatus,
        priority: Priority,
        reply: Option<String>,
        by: UserId,
    },

    /// The old track's key goes with this event.
    #[serde(rename = "account.history_erased")]
    HistoryErased { new_track: TrackId },
    #[serde(rename = "account.erased")]
    Erased {},
}
