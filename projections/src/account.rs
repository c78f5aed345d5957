//! An account's past: its inbox and its audit trail. Both are the log's own events, read by kind.

use waymeet_domain::{Time, UserId, account::AccountEvent, notice::Serial};
use waymeet_eventlog::{EventQuery, Log, Position};

use crate::{
    Error,
    stored::{StoredEvent, decode_event},
};

const AUDITED_KINDS: [&str; 25] = [
    "account.signed_up",
    "account.consent_given",
    "account.signed_in",
    "account.signed_out",
    "account.sign_in_failed",
    "account.sign_in_locked",
    "account.password_set",
    "account.challenge_issued",
    "account.identity_linked",
    "account.reclaimed",
    "account.contact_set",
    "account.contact_verified",
    "account.role_granted",
    "account.role_revoked",
    "account.details_set",
    "account.language_set",
    "account.time_zone_set",
    "account.home_set",
    "account.notice_switched",
    "account.push_set",
    "account.device_added",
    "account.device_rights_set",
    "account.device_revoked",
    "account.history_erased",
    "account.erased",
];

#[derive(Clone, Copy, Debug)]
pub enum Trail {
    Inbox(UserId),
    /// One person's, or everyone's.
    Audit(Option<UserId>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Recorded {
    pub position: Position,
    pub serial: Serial,
    pub at: Time,
    pub user: UserId,
    /// The stored kind, without `account.`.
    pub kind: String,
    pub event: AccountEvent,
}

/// A page, newest first, and the position to read before for the next one, if there is one.
pub async fn read(
    log: &Log,
    trail: Trail,
    before: Option<Position>,
    limit: usize,
) -> Result<(Vec<Recorded>, Option<Position>), Error> {
    let (user, kinds): (_, Option<&[&str]>) = match trail {
        Trail::Inbox(user) => (Some(user), Some(&["account.notice_issued"])),
        Trail::Audit(user) => (user, Some(&AUDITED_KINDS)),
    };
    let mut stored =
        log.events(EventQuery { stream: user.map(|user| user.0), kinds, before, limit: limit + 1 }).await?;
    let more = stored.len() > limit;
    stored.truncate(limit);
    let mut page = Vec::with_capacity(stored.len());
    for stored in stored.iter().filter(|stored| stored.payload.is_some()) {
        if let StoredEvent::Account(user, event) = decode_event(stored)? {
            let kind = stored.kind.trim_start_matches("account.").to_owned();
            page.push(Recorded {
                position: stored.position,
                serial: stored.stream_version,
                at: stored.recorded_at,
                user,
                kind,
                event,
            });
        }
    }
    Ok((page, stored.last().filter(|_| more).map(|last| last.position)))
}
