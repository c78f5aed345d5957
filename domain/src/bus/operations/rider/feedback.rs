//! Crowding, comments and emergencies.

use std::sync::Arc;

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::{Changes, Rider, RiderEvent};
use crate::{
    Decision, FeedbackId, Invalid, Point, Refusal, Time,
    bus::operations::{DemandEvent, optional_id},
    city::Load,
    text::optional_lines,
};

pub const MAX_FEEDBACK_CHARS: usize = 2000;
/// Comments and crowding reports together.
pub const MAX_REMARKS_A_DAY: usize = 20;
pub const MAX_EMERGENCIES_A_DAY: usize = 10;
pub const BETWEEN_CROWDING_REPORTS: TimeDelta = TimeDelta::minutes(5);
/// Of emergencies, and as many again of the rest.
pub const MAX_FEEDBACK_KEPT: usize = 40;

/// Names and fields here are a stored format.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Topic {
    Crowding {
        load: Load,
    },
    Comment,
    /// Managers may learn who sent it only if `named`.
    Emergency {
        position: Option<Point>,
        named: bool,
    },
}

/// Fields here are a stored format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Report {
    pub topic: Topic,
    pub text: Option<String>,
    pub route_id: Option<String>,
    pub stop_id: Option<String>,
}

impl Report {
    pub fn is_emergency(&self) -> bool {
        matches!(self.topic, Topic::Emergency { .. })
    }

    pub fn may_name_sender(&self) -> bool {
        matches!(self.topic, Topic::Emergency { named: true, .. })
    }

    /// An emergency is never refused over a detail: what cannot be used is left out.
    fn checked(&self, is_route: impl Fn(&str) -> bool) -> Result<Self, Invalid> {
        let route_id = match &self.route_id {
            Some(id) if !is_route(id) => Err(Invalid::new("route_id", "must be a route of the timetable")),
            id => optional_id("route_id", id.as_deref()),
        };
        let stop_id = optional_id("stop_id", self.stop_id.as_deref());
        if let Topic::Emergency { position, named } = self.topic {
            let chars = self.text.iter().flat_map(|text| text.trim().chars());
            let text: String =
                chars.filter(|c| *c == '\n' || !c.is_control()).take(MAX_FEEDBACK_CHARS).collect();
            return Ok(Self {
                topic: Topic::Emergency {
                    position: position.and_then(|it| Point::new(it.lat, it.lon).ok()),
                    named,
                },
                text: Some(text).filter(|text| !text.is_empty()),
                route_id: route_id.unwrap_or_default(),
                stop_id: stop_id.unwrap_or_default(),
            });
        }
        let text = optional_lines("text", self.text.as_deref(), MAX_FEEDBACK_CHARS)?;
        if self.topic == Topic::Comment && text.is_none() {
            return Err(Invalid::new("text", "must not be empty"));
        }
        Ok(Self { topic: self.topic, text, route_id: route_id?, stop_id: stop_id? })
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Feedback {
    pub id: FeedbackId,
    pub at: Time,
    pub report: Report,
    pub acknowledged_at: Option<Time>,
}

impl Rider {
    /// Oldest first.
    pub fn feedback(&self) -> &[Arc<Feedback>] {
        &self.feedback
    }

    /// `is_route` says whether the timetable has a route with that id.
    pub fn give_feedback(
        &self,
        id: FeedbackId,
        report: &Report,
        is_route: impl Fn(&str) -> bool,
        now: Time,
    ) -> Result<Changes, Refusal> {
        let report = report.checked(is_route)?;
        let remarks_until = self.remarks.full_until(MAX_REMARKS_A_DAY, now);
        let until = match report.topic {
            Topic::Emergency { .. } => self.emergencies.full_until(MAX_EMERGENCIES_A_DAY, now),
            Topic::Comment => remarks_until,
            Topic::Crowding { .. } => {
                remarks_until.max(self.crowding_reported_at.map(|at| at + BETWEEN_CROWDING_REPORTS))
            }
        };
        if let Some(until) = until.filter(|until| now < *until) {
            return Err(Refusal::TooSoon { retry_after: until - now });
        }
        let demand = match (report.topic, &report.route_id) {
            (Topic::Crowding { load }, Some(route)) => {
                Some((route.clone(), DemandEvent::CrowdingReported { load }))
            }
            _ => None,
        };
        Ok(Changes { rider: vec![RiderEvent::FeedbackGiven { id, report }], demand })
    }

    /// A manager has seen it.
    pub fn acknowledge(&self, id: FeedbackId) -> Decision<RiderEvent> {
        let feedback =
            self.feedback.iter().find(|kept| kept.id == id).ok_or(Refusal::NotFound("feedback"))?;
        Ok(Vec::from_iter(
            feedback.acknowledged_at.is_none().then_some(RiderEvent::FeedbackAcknowledged { id }),
        ))
    }

    pub(super) fn keep_feedback(&mut self, id: FeedbackId, report: Report, at: Time) {
        let emergency = report.is_emergency();
        if emergency { &mut self.emergencies } else { &mut self.remarks }.add(at);
        if matches!(report.topic, Topic::Crowding { .. }) {
            self.crowding_reported_at = Some(at);
        }
        let alike =
            self.feedback.iter().enumerate().filter(|(_, kept)| kept.report.is_emergency() == emergency);
        if alike.clone().count() >= MAX_FEEDBACK_KEPT
            && let Some((spent, _)) = alike.min_by_key(|(_, kept)| kept.acknowledged_at.is_none())
        {
            self.feedback.remove(spent);
        }
        self.feedback.push(Arc::new(Feedback { id, at, report, acknowledged_at: None }));
    }
}
