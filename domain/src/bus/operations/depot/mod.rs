//! The operator's settings, fleet, dispatches and announcements.

mod announcements;
mod dispatch;
mod fleet;

use std::{collections::BTreeMap, sync::Arc};

use serde::{Deserialize, Serialize};

pub use self::{announcements::*, dispatch::*, fleet::*};
use crate::{AnnouncementId, DispatchId, Ledger, Time};

/// Names and fields here are a stored format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", content = "data")]
pub enum DepotEvent {
    #[serde(rename = "depot.settings_changed")]
    SettingsChanged { settings: Settings },
    #[serde(rename = "depot.vehicle_saved")]
    VehicleSaved { vehicle: Vehicle },
    #[serde(rename = "depot.vehicle_removed")]
    VehicleRemoved { id: String },
    #[serde(rename = "depot.dispatched")]
    Dispatched { dispatch: Dispatch },
    #[serde(rename = "depot.dispatch_tracked")]
    DispatchTracked { id: DispatchId },
    #[serde(rename = "depot.dispatch_ended")]
    DispatchEnded { id: DispatchId, by_manager: bool },
    #[serde(rename = "depot.announcement_saved")]
    AnnouncementSaved { id: AnnouncementId, announcement: Announcement },
    #[serde(rename = "depot.announcement_started")]
    AnnouncementStarted { id: AnnouncementId },
    #[serde(rename = "depot.announcement_withdrawn")]
    AnnouncementWithdrawn { id: AnnouncementId },
    #[serde(rename = "depot.announcement_expired")]
    AnnouncementExpired { id: AnnouncementId },
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Depot {
    settings: Settings,
    fleet: Arc<BTreeMap<String, Arc<Vehicle>>>,
    dispatches: BTreeMap<DispatchId, Arc<Dispatch>>,
    announcements: BTreeMap<AnnouncementId, Posted>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct DepotDue {
    pub events: Vec<DepotEvent>,
    /// To tell followers of, once the events are committed.
    pub started: Vec<(AnnouncementId, Arc<Announcement>)>,
}

impl Depot {
    /// Ends the dispatches and announcements whose time is up, and starts the announcements whose time has come.
    pub fn due(&self, now: Time) -> DepotDue {
        let over = self.dispatches.values().filter(|dispatch| dispatch.until <= now);
        let events =
            over.map(|dispatch| DepotEvent::DispatchEnded { id: dispatch.id, by_manager: false }).collect();
        let mut due = DepotDue { events, started: vec![] };
        for (&id, Posted { announcement, told }) in &self.announcements {
            if announcement.end <= now {
                due.events.push(DepotEvent::AnnouncementExpired { id });
            } else if announcement.start <= now && !told {
                due.events.push(DepotEvent::AnnouncementStarted { id });
                due.started.push((id, announcement.clone()));
            }
        }
        due
    }
}

impl Ledger for Depot {
    type Event = DepotEvent;

    fn apply(&mut self, event: &DepotEvent, at: Time) {
        match event.clone() {
            DepotEvent::SettingsChanged { settings } => self.settings = settings,
            DepotEvent::VehicleSaved { vehicle } => {
                Arc::make_mut(&mut self.fleet).insert(vehicle.id.clone(), Arc::new(vehicle));
            }
            DepotEvent::VehicleRemoved { id } => {
                Arc::make_mut(&mut self.fleet).remove(&id);
            }
            DepotEvent::Dispatched { dispatch } => {
                self.dispatches.retain(|_, earlier| earlier.vehicle_id != dispatch.vehicle_id);
                self.dispatches.insert(dispatch.id, Arc::new(dispatch));
            }
            DepotEvent::DispatchTracked { id } => {
                self.dispatches.entry(id).and_modify(|dispatch| Arc::make_mut(dispatch).tracked = true);
            }
            DepotEvent::DispatchEnded { id, .. } => {
                self.dispatches.remove(&id);
            }
            DepotEvent::AnnouncementSaved { id, announcement } => {
                // One that is put off, or turned to other riders, is news again.
                let told = self.announcements.get(&id).is_some_and(|old| {
                    old.told && announcement.start <= at && old.announcement.audience == announcement.audience
                });
                self.announcements.insert(id, Posted { announcement: Arc::new(announcement), told });
            }
            DepotEvent::AnnouncementStarted { id } => {
                self.announcements.entry(id).and_modify(|posted| posted.told = true);
            }
            DepotEvent::AnnouncementWithdrawn { id } | DepotEvent::AnnouncementExpired { id } => {
                self.announcements.remove(&id);
            }
        }
    }
}
