//! What managers tell riders.

use std::sync::Arc;

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::{Depot, DepotEvent};
use crate::{
    AnnouncementId, Decision, Invalid, Refusal, Time,
    bus::operations::outside_id,
    city::{Alert, Period, Target, Translated},
    refusal::ensure_room,
    text::{label, optional_lines},
};

pub const MAX_ANNOUNCEMENTS: usize = 200;
pub const MAX_ANNOUNCEMENT_CHARS: usize = 2000;
/// How far from now an announcement may start or end.
pub const ANNOUNCEMENT_REACH: TimeDelta = TimeDelta::days(730);

/// Names here are a stored format.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Audience {
    All,
    Route(String),
    Stop(String),
}

/// Fields here are a stored format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Announcement {
    pub audience: Audience,
    pub title: String,
    pub text: Option<String>,
    pub start: Time,
    pub end: Time,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Posted {
    pub announcement: Arc<Announcement>,
    pub told: bool,
}

impl Announcement {
    pub fn is_showing(&self, now: Time) -> bool {
        (self.start..self.end).contains(&now)
    }

    /// So that it is a concern of the journeys that use its route or stop.
    pub fn alert(&self, id: AnnouncementId) -> Alert {
        let target = match self.audience.clone() {
            Audience::All => None,
            Audience::Route(id) => Some(Target { route_id: Some(id), ..Target::default() }),
            Audience::Stop(id) => Some(Target { stop_id: Some(id), ..Target::default() }),
        };
        Alert {
            id: id.to_string(),
            title: Translated::plain(&self.title),
            message: Translated::plain(self.text.as_ref().unwrap_or(&self.title)),
            link: Translated::default(),
            cause: Default::default(),
            effect: Default::default(),
            periods: vec![Period { from: Some(self.start), until: Some(self.end) }],
            targets: target.into_iter().collect(),
        }
    }

    fn checked(&self, now: Time) -> Result<Self, Invalid> {
        for (field, at) in [("start", self.start), ("end", self.end)] {
            if (at - now).abs() > ANNOUNCEMENT_REACH {
                return Err(Invalid::new(
                    field,
                    format!("must be within {} days of now", ANNOUNCEMENT_REACH.num_days()),
                ));
            }
        }
        if self.end <= self.start.max(now) {
            return Err(Invalid::new("end", "must be after the start, and in the future"));
        }
        let audience = match &self.audience {
            Audience::All => Audience::All,
            Audience::Route(id) => Audience::Route(outside_id("route_id", id)?),
            Audience::Stop(id) => Audience::Stop(outside_id("stop_id", id)?),
        };
        let text = optional_lines("text", self.text.as_deref(), MAX_ANNOUNCEMENT_CHARS)?;
        Ok(Self { audience, title: label("title", &self.title)?, text, ..*self })
    }
}

impl Depot {
    /// Those showing and those to come, by their start.
    pub fn announcements(&self, now: Time) -> Vec<(AnnouncementId, &Announcement)> {
        let all = self.announcements.iter().map(|(id, posted)| (*id, &*posted.announcement));
        let mut current: Vec<_> = all.filter(|(_, announcement)| now < announcement.end).collect();
        current.sort_by_key(|(_, announcement)| announcement.start);
        current
    }

    pub fn announce(
        &self,
        id: AnnouncementId,
        announcement: &Announcement,
        now: Time,
    ) -> Decision<DepotEvent> {
        ensure_room(self.announcements.len(), MAX_ANNOUNCEMENTS, "announcements")?;
        Ok(vec![DepotEvent::AnnouncementSaved { id, announcement: announcement.checked(now)? }])
    }

    pub fn edit_announcement(
        &self,
        id: AnnouncementId,
        edited: &Announcement,
        now: Time,
    ) -> Decision<DepotEvent> {
        let (posted, announcement) = (self.posted(id)?, edited.checked(now)?);
        let changed = *posted.announcement != announcement;
        Ok(Vec::from_iter(changed.then_some(DepotEvent::AnnouncementSaved { id, announcement })))
    }

    pub fn withdraw_announcement(&self, id: AnnouncementId) -> Decision<DepotEvent> {
        self.posted(id).map(|_| vec![DepotEvent::AnnouncementWithdrawn { id }])
    }

    fn posted(&self, id: AnnouncementId) -> Result<&Posted, Refusal> {
        self.announcements.get(&id).ok_or(Refusal::NotFound("announcement"))
    }
}
