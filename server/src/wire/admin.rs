//! Reports, the audit trail, and accounts as an admin sees them. None of it holds a location.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;
use waymeet_domain::{
    Time, UserId,
    account::{self, Account, AccountEvent, Triage, Via},
};
use waymeet_projections::{account::Recorded, world::World};

use super::{
    account::{Role, address_of},
    name_of, nullable,
};

mirror! {
    #[serde(rename_all = "snake_case")]
    Priority: account::Priority { Low, Normal, High }
}

mirror! {
    #[serde(rename_all = "snake_case")]
    ReportStatus: account::ReportStatus { Open, InProgress, Resolved, Dismissed }
}

#[derive(Deserialize, ToSchema)]
pub struct NewReport {
    /// Up to 1,000 characters.
    pub text: String,
    /// By default `normal`.
    pub priority: Option<Priority>,
}

#[derive(Deserialize, ToSchema)]
pub struct ReportPatch {
    status: Option<ReportStatus>,
    priority: Option<Priority>,
    #[serde(default, deserialize_with = "nullable")]
    reply: Option<Option<String>>,
}

impl From<ReportPatch> for Triage {
    fn from(patch: ReportPatch) -> Self {
        Self {
            status: patch.status.map(Into::into),
            priority: patch.priority.map(Into::into),
            reply: patch.reply,
        }
    }
}

#[derive(Serialize, ToSchema)]
pub struct Report {
    pub id: Uuid,
    user_id: Uuid,
    username: String,
    text: String,
    priority: Priority,
    status: ReportStatus,
    #[schema(required)]
    reply: Option<String>,
    filed_at: DateTime<Utc>,
    updated_at: DateTime<Utc>,
}

impl Report {
    pub fn new(reporter: &Account, report: &account::Report) -> Self {
        Self {
            id: report.id.0,
            user_id: reporter.id.0,
            username: reporter.username.clone(),
            text: report.text.clone(),
            priority: report.priority.into(),
            status: report.status.into(),
            reply: report.reply.clone(),
            filed_at: report.filed_at,
            updated_at: report.updated_at,
        }
    }

    /// Newest first.
    pub fn all(reporter: &Account) -> Vec<Self> {
        reporter.reports.iter().rev().map(|report| Self::new(reporter, report)).collect()
    }
}

#[derive(Serialize, ToSchema)]
pub struct AdminUser {
    user_id: Uuid,
    username: String,
    #[schema(required)]
    email: Option<String>,
    #[schema(required)]
    phone: Option<String>,
    verified: bool,
    roles: Vec<Role>,
    created_at: DateTime<Utc>,
    /// Set while password sign-in is locked.
    #[schema(required)]
    locked_until: Option<DateTime<Utc>>,
}

impl AdminUser {
    pub fn new(account: &Account, now: Time) -> Self {
        Self {
            user_id: account.id.0,
            username: account.username.clone(),
            email: address_of(account, Via::Mail),
            phone: address_of(account, Via::Sms),
            verified: account.is_verified(),
            roles: Role::all_of(account),
            created_at: account.created_at,
            locked_until: account.lockout.locked_until(now),
        }
    }
}

#[derive(Deserialize, ToSchema)]
pub struct NewRoles {
    pub roles: Vec<Role>,
}

#[derive(Serialize, ToSchema)]
pub struct AuditEntry {
    position: i64,
    at: DateTime<Utc>,
    user_id: Uuid,
    /// Null once the account is erased.
    #[schema(required)]
    username: Option<String>,
    /// Such as `signed_in`, `sign_in_failed`, `role_granted` or `notice_switched`.
    kind: String,
    /// Words for programs: a method, a role, a right. Never a name, an address or a place.
    detail: Vec<String>,
    /// The admin who made the change.
    #[schema(required)]
    by: Option<String>,
    /// Where a sign-in, or a failed one, came from.
    #[schema(required)]
    address: Option<String>,
    #[schema(required)]
    agent: Option<String>,
}

impl AuditEntry {
    pub fn new(world: &World, recorded: Recorded) -> Self {
        let username = |user: UserId| Some(world.people.get(user)?.account.username.clone());
        let (by, client) = match &recorded.event {
            AccountEvent::RoleGranted { by, .. } | AccountEvent::RoleRevoked { by, .. } => {
                (by.and_then(username), None)
            }
            AccountEvent::SignedIn { client, .. } | AccountEvent::SignInFailed { client, .. } => {
                (None, Some(client.clone()))
            }
            _ => (None, None),
        };
        let account::Client { address, agent } = client.unwrap_or_default();
        let Recorded { position, at, user, kind, event, .. } = recorded;
        Self {
            position,
            at,
            user_id: user.0,
            username: username(user),
            kind,
            detail: detail_of(&event),
            by,
            address,
            agent,
        }
    }
}

fn detail_of(event: &AccountEvent) -> Vec<String> {
    use AccountEvent::*;
    let on_or_off = |on| String::from(if on { "on" } else { "off" });
    match event {
        SignedIn { method, .. } | SignInFailed { method, .. } => vec![name_of(method)],
        PasswordSet { by_reset: true, .. } => vec!["reset".into()],
        ChallengeIssued { purpose, via, .. } => vec![name_of(purpose), name_of(via)],
        ContactSet { via, .. } | ContactVerified { via } => vec![name_of(via)],
        RoleGranted { role, .. } | RoleRevoked { role, .. } => vec![name_of(role)],
        LanguageSet { language } => vec![name_of(language)],
        TimeZoneSet { time_zone } => vec![name_of(time_zone)],
        NoticeSwitched { notice, channel, on } => vec![name_of(notice), name_of(channel), on_or_off(*on)],
        PushSet { target, .. } => vec![on_or_off(target.is_some())],
        DeviceAdded { rights, .. } | DeviceRightsSet { rights, .. } => rights.iter().map(name_of).collect(),
        _ => vec![],
    }
}
