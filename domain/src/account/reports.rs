//! Problems that a person reports. They are part of the account, and are erased with it.

use serde::{Deserialize, Serialize};

use super::{Account, AccountEvent};
use crate::{Decision, Invalid, Refusal, ReportId, Time, UserId, notice::Notice, refusal::ensure_room, text};

const MAX_REPORT_CHARS: usize = 1_000;
const MAX_UNANSWERED: usize = 20;
/// Past this many, the oldest finished report is no longer listed.
const MAX_KEPT: usize = 50;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Priority {
    Low,
    Normal,
    High,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ReportStatus {
    Open,
    InProgress,
    Resolved,
    Dismissed,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Report {
    pub id: ReportId,
    pub text: String,
    pub priority: Priority,
    pub status: ReportStatus,
    pub reply: Option<String>,
    pub filed_at: Time,
    pub updated_at: Time,
}

impl Report {
    pub fn is_finished(&self) -> bool {
        matches!(self.status, ReportStatus::Resolved | ReportStatus::Dismissed)
    }
}

/// `None` leaves a field as it is.
#[derive(Clone, Debug, Default)]
pub struct Triage {
    pub status: Option<ReportStatus>,
    pub priority: Option<Priority>,
    pub reply: Option<Option<String>>,
}

impl Account {
    pub fn report(&self, id: ReportId) -> Result<&Report, Refusal> {
        self.reports.iter().find(|report| report.id == id).ok_or(Refusal::NotFound("report"))
    }

    pub fn file_report(&self, report: ReportId, text: &str, priority: Priority) -> Decision<AccountEvent> {
        let text = text::optional_lines("text", Some(text), MAX_REPORT_CHARS)?;
        let text = text.ok_or_else(|| Invalid::new("text", "must not be empty"))?;
        ensure_room(
            self.reports.iter().filter(|report| !report.is_finished()).count(),
            MAX_UNANSWERED,
            "open reports",
        )?;
        Ok(vec![AccountEvent::ReportFiled { report, text, priority }])
    }

    /// The reporter hears of a new status or reply, but not of a mere change of priority.
    pub fn triage_report(
        &self,
        id: ReportId,
        triage: &Triage,
        by: UserId,
        now: Time,
    ) -> Decision<AccountEvent> {
        let old = self.report(id)?;
        let (status, priority) =
            (triage.status.unwrap_or(old.status), triage.priority.unwrap_or(old.priority));
        let reply = text::optional_lines(
            "reply",
            triage.reply.as_ref().unwrap_or(&old.reply).as_deref(),
            MAX_REPORT_CHARS,
        )?;
        let is_news = status != old.status || reply != old.reply;
        let triaged = (is_news || priority != old.priority).then_some(AccountEvent::ReportTriaged {
            report: id,
            status,
            priority,
            reply,
            by,
        });
        let told = is_news.then(|| self.notify(&Notice::ReportUpdated { status }, now));
        Ok(triaged.into_iter().chain(told.into_iter().flatten()).collect())
    }

    pub(super) fn apply_to_reports(&mut self, event: &AccountEvent, at: Time) {
        match *event {
            AccountEvent::ReportFiled { report: id, ref text, priority } => {
                if let Some(oldest) = self
                    .reports
                    .iter()
                    .position(Report::is_finished)
                    .filter(|_| self.reports.len() >= MAX_KEPT)
                {
                    self.reports.remove(oldest);
                }
                let status = ReportStatus::Open;
                self.reports.push(Report {
                    id,
                    text: text.clone(),
                    priority,
                    status,
                    reply: None,
                    filed_at: at,
                    updated_at: at,
                });
            }
            AccountEvent::ReportTriaged { report, status, priority, ref reply, .. } => {
                if let Some(report) = self.reports.iter_mut().find(|held| held.id == report) {
                    (report.status, report.priority, report.reply, report.updated_at) =
                        (status, priority, reply.clone(), at);
                }
            }
            _ => {}
        }
    }
}
