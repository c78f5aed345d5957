//! Pushing what changes a person's agenda.

use serde_json::json;
use waymeet_domain::{UserId, calendar::planning::PlanningEvent};

use super::fan_out::{FanOut, Update};
use crate::wire::{agenda::PlannedTravel, socket::Channel};

impl FanOut<'_> {
    /// Says only that what the client holds is out of date: it may be looking at any dates.
    pub(super) fn outdate(&self, user: UserId, kind: &'static str) {
        self.tell(user, kind, || Some(json!({})));
    }

    pub(super) fn planning_changed(&self, user: UserId, event: &PlanningEvent) {
        match event {
            PlanningEvent::Recorded { plan } => {
                let update = Update { channel: Channel::Me, kind: "day_plan", latest_of: None };
                self.publish(update, [user], || {
                    Some(json!({ "date": plan.date, "plan": PlannedTravel::of([&**plan]) }))
                });
            }
            PlanningEvent::Reminded { .. } => {}
            _ => self.outdate(user, "agenda"),
        }
    }
}
