//! A rider's requests and feedback.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;
use waymeet_domain::{
    Invalid, Time,
    bus::operations::rider::{Ask, Outcome, Report, Request, Stage, Topic},
};

use super::{Point, live_city::Load};
use crate::bus::{Tracking, line_name, stop_name};

#[derive(Deserialize, ToSchema)]
pub struct NewBusRequest {
    route_id: String,
    stop_id: String,
    to_stop_id: Option<String>,
    /// It must be within 150 m of the stop. It is checked and not kept.
    location: Point,
    /// Up to 100 m of it is allowed on top.
    accuracy_m: Option<f64>,
}

impl NewBusRequest {
    pub fn checked(&self) -> Result<Ask<'_>, Invalid> {
        let (route_id, stop_id, to_stop_id) = (&self.route_id, &self.stop_id, self.to_stop_id.as_deref());
        Ok(Ask {
            route_id,
            stop_id,
            to_stop_id,
            location: self.location.checked("location")?,
            accuracy_m: self.accuracy_m,
        })
    }
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum RequestStage {
    Waiting,
    Arriving,
    /// A bus has come, and the rider is asked whether they are on it.
    Asked,
    Boarded,
    /// They did not answer.
    PresumedBoarded,
    Cancelled,
    Lapsed,
}

#[derive(Serialize, ToSchema)]
pub struct BusRequest {
    id: Uuid,
    route_id: String,
    line: String,
    stop_id: String,
    stop_name: String,
    #[schema(required)]
    to_stop_id: Option<String>,
    #[schema(required)]
    to_stop_name: Option<String>,
    at: DateTime<Utc>,
    stage: RequestStage,
    times_left_behind: u32,
    /// Of the next bus. Null once the request has ended, and when none is coming.
    #[schema(required)]
    eta: Option<DateTime<Utc>>,
    /// Between the buses that are coming, or else as planned.
    #[schema(required)]
    headway_s: Option<u32>,
}

impl BusRequest {
    pub fn new(Tracking { tracker, network, .. }: &Tracking, request: &Request, now: Time) -> Self {
        let Request { route_id, stop_id, to_stop_id, .. } = request;
        let stage = match request.stage(now) {
            Stage::Waiting => RequestStage::Waiting,
            Stage::Arriving => RequestStage::Arriving,
            Stage::Asked => RequestStage::Asked,
            Stage::Ended(Outcome::Boarded) => RequestStage::Boarded,
            Stage::Ended(Outcome::PresumedBoarded) => RequestStage::PresumedBoarded,
            Stage::Ended(Outcome::Cancelled) => RequestStage::Cancelled,
            Stage::Ended(Outcome::Lapsed) => RequestStage::Lapsed,
        };
        Self {
            id: request.id.0,
            route_id: route_id.clone(),
            line: line_name(network, route_id),
            stop_id: stop_id.clone(),
            stop_name: stop_name(network, stop_id),
            to_stop_id: to_stop_id.clone(),
            to_stop_name: to_stop_id.as_ref().map(|id| stop_name(network, id)),
            at: request.at,
            stage,
            times_left_behind: request.times_left_behind,
            eta: tracker
                .coming(route_id, stop_id, now, 1)
                .pop()
                .filter(|_| request.outcome.is_none())
                .map(|bus| bus.eta),
            headway_s: tracker.headway(route_id, stop_id, now).map(|it| it.actual_s.unwrap_or(it.planned_s)),
        }
    }
}

#[derive(Serialize, ToSchema)]
pub struct Riding {
    /// The latest, open or ended.
    #[schema(required)]
    pub request: Option<BusRequest>,
    /// Null if a bus may be asked for now.
    #[schema(required)]
    pub may_ask_at: Option<DateTime<Utc>>,
    pub followed_route_ids: Vec<String>,
    #[schema(required)]
    pub safety_phone: Option<String>,
}

#[derive(Deserialize, ToSchema)]
pub struct Boarding {
    /// False counts as left behind, and the request stays open for the next bus.
    pub on_board: bool,
}

#[derive(Clone, Copy, Deserialize, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum FeedbackKind {
    Crowding,
    Comment,
    Emergency,
}

#[derive(Deserialize, ToSchema)]
pub struct NewFeedback {
    kind: FeedbackKind,
    /// Required for a comment.
    text: Option<String>,
    /// Required for crowding.
    load: Option<Load>,
    route_id: Option<String>,
    stop_id: Option<String>,
    /// With an emergency, where to send help. Managers see it.
    location: Option<Point>,
    /// With an emergency, managers may see who sent it.
    named: Option<bool>,
}

impl NewFeedback {
    pub fn checked(self) -> Result<Report, Invalid> {
        let topic = match self.kind {
            FeedbackKind::Crowding => {
                Topic::Crowding { load: self.load.ok_or_else(|| Invalid::new("load", "is required"))?.into() }
            }
            FeedbackKind::Comment => Topic::Comment,
            FeedbackKind::Emergency => Topic::Emergency {
                position: self.location.map(|Point { lat, lon }| waymeet_domain::Point { lat, lon }),
                named: self.named == Some(true),
            },
        };
        Ok(Report { topic, text: self.text, route_id: self.route_id, stop_id: self.stop_id })
    }
}
