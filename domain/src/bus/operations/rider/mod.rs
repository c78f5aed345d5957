//! One person's requests, feedback and followed routes.

mod feedback;
mod request;
mod waiting;

use std::{collections::BTreeSet, sync::Arc};

use serde::{Deserialize, Serialize};

pub use self::{feedback::*, request::*, waiting::*};
use super::{DemandEvent, outside_id};
use crate::{BusRequestId, Decision, FeedbackId, Ledger, Time, ration::LastDay, refusal::ensure_room};

pub const MAX_FOLLOWED_ROUTES: usize = 50;

/// Names and fields here are a stored format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", content = "data")]
pub enum RiderEvent {
    #[serde(rename = "rider.requested")]
    Requested { id: BusRequestId, route_id: String, stop_id: String, to_stop_id: Option<String> },
    #[serde(rename = "rider.told_of_bus")]
    Told { bus: Bus },
    #[serde(rename = "rider.asked")]
    Asked { bus: Bus },
    #[serde(rename = "rider.left_behind")]
    LeftBehind { bus: Option<Bus> },
    #[serde(rename = "rider.request_ended")]
    RequestEnded { outcome: Outcome },
    #[serde(rename = "rider.feedback_given")]
    FeedbackGiven { id: FeedbackId, report: Report },
    #[serde(rename = "rider.feedback_acknowledged")]
    FeedbackAcknowledged { id: FeedbackId },
    #[serde(rename = "rider.route_followed")]
    RouteFollowed { route_id: String },
    #[serde(rename = "rider.route_unfollowed")]
    RouteUnfollowed { route_id: String },
}

/// Events to commit together. None means that it was already so.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Changes {
    pub rider: Vec<RiderEvent>,
    /// With the id of the route whose ledger it belongs to.
    pub demand: Option<(String, DemandEvent)>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Rider {
    latest: Option<Request>,
    feedback: Vec<Arc<Feedback>>,
    remarks: LastDay,
    emergencies: LastDay,
    crowding_reported_at: Option<Time>,
    followed: BTreeSet<String>,
}

impl Rider {
    pub fn followed(&self) -> &BTreeSet<String> {
        &self.followed
    }

    pub fn follow(&self, route_id: &str) -> Decision<RiderEvent> {
        if self.followed.contains(route_id) {
            return Ok(vec![]);
        }
        ensure_room(self.followed.len(), MAX_FOLLOWED_ROUTES, "followed routes")?;
        Ok(vec![RiderEvent::RouteFollowed { route_id: outside_id("route_id", route_id)? }])
    }

    pub fn unfollow(&self, route_id: &str) -> Vec<RiderEvent> {
        Vec::from_iter(
            self.followed.get(route_id).map(|id| RiderEvent::RouteUnfollowed { route_id: id.clone() }),
        )
    }

    fn update_request(&mut self, change: impl FnOnce(&mut Request)) {
        if let Some(request) = &mut self.latest {
            change(request);
        }
    }
}

impl Ledger for Rider {
    type Event = RiderEvent;

    fn apply(&mut self, event: &RiderEvent, at: Time) {
        match event.clone() {
            RiderEvent::Requested { id, route_id, stop_id, to_stop_id } => {
                self.latest = Some(Request { id, route_id, stop_id, to_stop_id, at, ..Request::default() });
            }
            RiderEvent::Told { bus } => self.update_request(|request| request.told.add(bus, at)),
            RiderEvent::Asked { bus } => self.update_request(|request| request.asked = Some((bus, at))),
            RiderEvent::LeftBehind { bus } => self.update_request(|request| request.miss(bus, at)),
            RiderEvent::RequestEnded { outcome } => {
                self.update_request(|request| request.outcome = Some(outcome))
            }
            RiderEvent::FeedbackGiven { id, report } => self.keep_feedback(id, report, at),
            RiderEvent::FeedbackAcknowledged { id } => {
                if let Some(feedback) = self.feedback.iter_mut().find(|feedback| feedback.id == id) {
                    Arc::make_mut(feedback).acknowledged_at = Some(at);
                }
            }
            RiderEvent::RouteFollowed { route_id } => {
                self.followed.insert(route_id);
            }
            RiderEvent::RouteUnfollowed { route_id } => {
                self.followed.remove(&route_id);
            }
        }
    }
}
