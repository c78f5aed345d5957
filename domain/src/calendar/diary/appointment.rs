use serde::{Deserialize, Serialize};

use super::{Guest, Invitation, Reply, Series, Source};
use crate::AppointmentId;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Appointment {
    pub id: AppointmentId,
    /// Starts at 1 and rises with each edit. Replies, parties and geocoding leave it alone.
    pub version: u32,
    pub series: Series,
    /// Only the organiser's diary lists them.
    pub guests: Vec<Guest>,
    /// Set when this is a guest's copy, which has the same id as the organiser's.
    pub invitation: Option<Invitation>,
    pub source: Option<Source>,
    /// The series that a this-and-later edit split this one from.
    pub continues: Option<AppointmentId>,
}

impl Appointment {
    pub(super) fn new(id: AppointmentId, series: Series) -> Self {
        Self { id, version: 1, series, guests: vec![], invitation: None, source: None, continues: None }
    }

    /// The owner's own, or an invitation that they accepted.
    pub fn is_attended(&self) -> bool {
        self.invitation.is_none_or(|invitation| invitation.reply == Reply::Accepted)
    }

    /// Roughly the memory that it takes.
    pub(super) fn bytes(&self) -> usize {
        const GUEST_BYTES: usize = 64;
        self.series.bytes() + self.guests.len() * GUEST_BYTES
    }
}
