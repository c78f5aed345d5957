//! The offers that a calendar gives rise to, and taking one up.

use chrono::TimeDelta;

use super::{Choice, TripOffer, offer};
use crate::{
    AppointmentId, Decision, Refusal,
    calendar::{
        Calendar, EntryKind, OccurrenceId,
        diary::{DiaryEvent, Draft, Span},
        tickets::Catalogue,
    },
};

/// Far enough back to see the outward travel of a trip that is under way.
const PAST: TimeDelta = TimeDelta::days(30);
const FUTURE: TimeDelta = TimeDelta::days(335);

impl Calendar<'_> {
    pub fn trip_offers(&self, catalogue: &Catalogue) -> Vec<TripOffer> {
        let Some(home) = self.home else { return Vec::new() };
        let mut occurrences = self.diary.occurrences(self.now - PAST, self.now + FUTURE, self.zone).items;
        occurrences.retain(|it| it.end > self.now || it.details.kind != EntryKind::Appointment);
        offer(&occurrences, home, self.zone, catalogue)
    }

    pub fn take_trip(
        &self,
        id: OccurrenceId,
        choice: &Choice,
        new_id: impl Fn() -> AppointmentId,
    ) -> Decision<DiaryEvent> {
        let offers = self.trip_offers(&Catalogue::default());
        let offer = offers.iter().find(|offer| offer.appointments.first() == Some(&id));
        let mut drafts = Vec::new();
        for (start, end, details) in offer.ok_or(Refusal::NotFound("trip offer"))?.entries(choice)? {
            drafts.push((new_id(), Draft { details, span: Span::timed(start, end, self.zone)?, rule: None }));
        }
        self.diary.create_all(drafts)
    }
}
