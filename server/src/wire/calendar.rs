//! A calendar's sources, its open questions and its history.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;
use waymeet_domain::calendar::diary::{self, Action, Diary, Effect, ImportCounts};
use waymeet_formats::ical::{self, ReadCalendar};

use super::{Point, appointment::Occurrence, each};

const QUESTIONS_AT_ONCE: usize = 100;

#[derive(Serialize, ToSchema)]
pub struct CalendarOverview {
    subscriptions: Vec<CalendarSubscription>,
    has_feed: bool,
    /// Names that the map is not sure of, up to 100. No travel is planned to them until they are answered.
    place_questions: Vec<PlaceQuestion>,
    /// Awaited or declined and not yet over, each as its next occurrence.
    invitations: Vec<Occurrence>,
}

impl CalendarOverview {
    pub fn new(diary: &Diary, invitations: Vec<Occurrence>) -> Self {
        let question = |(name, candidates): (&str, &[diary::Candidate])| PlaceQuestion {
            name: name.into(),
            candidates: each(candidates),
        };
        Self {
            subscriptions: each(diary.subscriptions()),
            has_feed: diary.feed_secret().is_some(),
            place_questions: diary
                .place_questions()
                .into_iter()
                .take(QUESTIONS_AT_ONCE)
                .map(question)
                .collect(),
            invitations,
        }
    }
}

#[derive(Serialize, ToSchema)]
pub struct PlaceQuestion {
    name: String,
    /// None if nothing was found.
    candidates: Vec<PlaceCandidate>,
}

#[derive(Serialize, ToSchema)]
pub struct PlaceCandidate {
    name: String,
    #[schema(required)]
    detail: Option<String>,
    #[serde(flatten)]
    point: Point,
}

impl From<&diary::Candidate> for PlaceCandidate {
    fn from(candidate: &diary::Candidate) -> Self {
        Self { name: candidate.name.clone(), detail: candidate.detail.clone(), point: candidate.point.into() }
    }
}

#[derive(Deserialize, ToSchema)]
pub struct PlaceAnswer {
    pub name: String,
    /// Without it, appointments there need no travel.
    pub location: Option<Point>,
}

#[derive(Deserialize, ToSchema)]
pub struct NewCalendarSubscription {
    /// `https`, `http` or `webcal`.
    pub url: String,
    pub name: Option<String>,
}

#[derive(Serialize, ToSchema)]
pub struct CalendarSubscription {
    id: Uuid,
    name: String,
    /// The rest of the address is often a secret, so it is not given back.
    host: String,
    /// When a fetch last brought a change, or ended a problem.
    #[schema(required)]
    changed_at: Option<DateTime<Utc>>,
    /// What was wrong with the last fetch.
    #[schema(required)]
    problem: Option<String>,
}

impl From<&diary::Subscription> for CalendarSubscription {
    fn from(subscription: &diary::Subscription) -> Self {
        let diary::Subscription { id, url, name, last_success, problem } = subscription.clone();
        let host =
            url::Url::parse(&url).ok().and_then(|url| url.host_str().map(Into::into)).unwrap_or_default();
        Self { id: id.0, name, host, changed_at: last_success, problem }
    }
}

#[derive(Serialize, ToSchema)]
pub struct FetchedSubscription {
    #[serde(flatten)]
    pub subscription: CalendarSubscription,
    /// Null if the fetch failed.
    #[schema(required)]
    pub import: Option<CalendarImport>,
}

/// A series counts once.
#[derive(Clone, Deserialize, Serialize, ToSchema)]
pub struct CalendarImport {
    created: usize,
    updated: usize,
    unchanged: usize,
    removed: usize,
    /// Broken events that were left out.
    skipped: usize,
    /// The first 100.
    problems: Vec<ImportProblem>,
}

#[derive(Clone, Deserialize, Serialize, ToSchema)]
pub struct ImportProblem {
    line: usize,
    #[schema(required)]
    title: Option<String>,
    cause: String,
    /// Otherwise the event was read, with the change that `cause` names.
    skipped: bool,
}

impl CalendarImport {
    pub fn new(
        ImportCounts { created, updated, unchanged, removed }: ImportCounts,
        read: &ReadCalendar,
    ) -> Self {
        let problem = |problem: &ical::Problem| ImportProblem {
            line: problem.line,
            title: problem.summary.clone(),
            cause: problem.cause.clone(),
            skipped: problem.skipped,
        };
        Self {
            created,
            updated,
            unchanged,
            removed,
            skipped: read.skipped,
            problems: read.problems.iter().map(problem).collect(),
        }
    }
}

#[derive(Serialize, ToSchema)]
pub struct CalendarFeed {
    /// It is shown only this once.
    pub url: String,
}

mirror! {
    #[serde(rename_all = "snake_case")]
    AppointmentField: diary::Field { Title, Notes, Place, Purpose, Passengers, Baggage, Tag, EndsDay, Kind, Time, Rule, Occurrences, Guests }
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum EditAction {
    Create,
    Change,
    Split,
    Delete,
    ChangeGuests,
    Import,
    Unsubscribe,
    Undo,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum EditEffect {
    Created,
    Changed,
    Deleted,
}

#[derive(Serialize, ToSchema)]
pub struct CalendarEdit {
    pub id: u64,
    at: DateTime<Utc>,
    action: EditAction,
    /// How many appointments it touched. Only the first few are in `changes`.
    count: usize,
    changes: Vec<AppointmentChange>,
}

#[derive(Serialize, ToSchema)]
pub struct AppointmentChange {
    appointment_id: Uuid,
    title: String,
    effect: EditEffect,
    fields: Vec<AppointmentField>,
}

impl From<diary::ChangeSummary> for AppointmentChange {
    fn from(diary::ChangeSummary { appointment, title, effect }: diary::ChangeSummary) -> Self {
        let (effect, fields) = match effect {
            Effect::Created => (EditEffect::Created, Vec::new()),
            Effect::Changed(fields) => (EditEffect::Changed, each(fields)),
            Effect::Deleted => (EditEffect::Deleted, Vec::new()),
        };
        Self { appointment_id: appointment.0, title, effect, fields }
    }
}

impl From<diary::EditSummary> for CalendarEdit {
    fn from(edit: diary::EditSummary) -> Self {
        let action = match edit.action {
            Action::Create => EditAction::Create,
            Action::Change => EditAction::Change,
            Action::Split => EditAction::Split,
            Action::Delete => EditAction::Delete,
            Action::ChangeGuests => EditAction::ChangeGuests,
            Action::Import(_) => EditAction::Import,
            Action::Unsubscribe => EditAction::Unsubscribe,
            Action::Undo(_) => EditAction::Undo,
        };
        Self { id: edit.id.0, at: edit.at, action, count: edit.count, changes: each(edit.changes) }
    }
}
