//! The concerns that managers add.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Concern, Period, Target, Translated, Trigger};
use crate::{ConcernId, Decision, Invalid, Ledger, Refusal, Time, refusal::ensure_room, text};

const MAX_CONCERNS: usize = 200;
const MAX_TARGETS: usize = 200;
const MAX_MESSAGE_CHARS: usize = 1_000;

/// Names and fields here are a stored format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Posting {
    pub title: String,
    pub message: String,
    pub trigger: Trigger,
    pub period: Period,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", content = "data")]
pub enum NoticeboardEvent {
    #[serde(rename = "concern.posted")]
    Posted { id: ConcernId, posting: Posting },
    #[serde(rename = "concern.withdrawn")]
    Withdrawn { id: ConcernId },
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Noticeboard {
    postings: BTreeMap<ConcernId, Posting>,
}

impl Ledger for Noticeboard {
    type Event = NoticeboardEvent;

    fn apply(&mut self, event: &NoticeboardEvent, _: Time) {
        match event {
            NoticeboardEvent::Posted { id, posting } => self.postings.insert(*id, posting.clone()),
            NoticeboardEvent::Withdrawn { id } => self.postings.remove(id),
        };
    }
}

impl Trigger {
    /// On any of these lines or stops.
    pub fn on(route_ids: Vec<String>, stop_ids: Vec<String>, strike: bool) -> Self {
        let lines = route_ids.into_iter().map(|id| Target { route_id: Some(id), ..Target::default() });
        let stops = stop_ids.into_iter().map(|id| Target { stop_id: Some(id), ..Target::default() });
        Self::Service { targets: lines.chain(stops).collect(), strike }
    }

    fn check(&self) -> Result<(), Invalid> {
        let too_many = || Invalid::new("stop_ids", format!("and route_ids may be {MAX_TARGETS} in all"));
        match self {
            Self::Service { targets, strike: false } if targets.is_empty() => {
                Err(Invalid::new("route_ids", "or stop_ids must name what it is about"))
            }
            Self::Service { targets, .. } if targets.len() > MAX_TARGETS => Err(too_many()),
            Self::Crowding { stop_ids } if stop_ids.len() > MAX_TARGETS => Err(too_many()),
            Self::Rain { min_unsheltered_m } if !(0.0..=f64::MAX).contains(min_unsheltered_m) => {
                Err(Invalid::new("min_unsheltered_m", "must be zero or more"))
            }
            _ => Ok(()),
        }
    }
}

impl Noticeboard {
    pub fn concerns(&self) -> impl Iterator<Item = Concern> {
        self.postings.iter().map(|(id, posting)| Concern {
            title: Translated::plain(&posting.title),
            message: Translated::plain(&posting.message),
            periods: vec![posting.period],
            ..Concern::new(id.to_string(), posting.trigger.clone())
        })
    }

    pub fn posting(&self, id: ConcernId) -> Result<&Posting, Refusal> {
        self.postings.get(&id).ok_or(Refusal::NotFound("concern"))
    }

    /// Adds or replaces one. Those that are over make way.
    pub fn post(&self, id: ConcernId, posting: &Posting, now: Time) -> Decision<NoticeboardEvent> {
        posting.trigger.check().map_err(|invalid| invalid.within("trigger"))?;
        if posting.period.until.is_some_and(|until| until <= posting.period.from.unwrap_or(now).max(now)) {
            return Err(Invalid::new("until", "must be in the future, and after from").into());
        }
        let message = text::optional_lines("message", Some(&posting.message), MAX_MESSAGE_CHARS)?;
        let posting = Posting {
            title: text::label("title", &posting.title)?,
            message: message.ok_or_else(|| Invalid::new("message", "must not be empty"))?,
            ..posting.clone()
        };
        let others = self.postings.iter().filter(|(other, _)| **other != id);
        let (over, standing): (Vec<_>, Vec<_>) =
            others.partition(|(_, old)| old.period.until.is_some_and(|end| end <= now));
        ensure_room(standing.len(), MAX_CONCERNS, "concerns")?;
        let cleared = over.into_iter().map(|(id, _)| NoticeboardEvent::Withdrawn { id: *id });
        Ok(cleared.chain([NoticeboardEvent::Posted { id, posting }]).collect())
    }

    pub fn withdraw(&self, id: ConcernId) -> Decision<NoticeboardEvent> {
        self.posting(id).map(|_| vec![NoticeboardEvent::Withdrawn { id }])
    }
}
