//! Special events ask for hours, and drivers offer them.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::{
    Change, Driver, DriverEvent, DriverNews, ManagerNews, Outcome, RosterEvent, Shift, ShiftKind, Staff,
    Tell, conflict, shift::check_period,
};
use crate::{Invalid, Refusal, SpecialEventId, Time, UserId, refusal::ensure_room, text};

const MAX_COMING_EVENTS: usize = 100;
const MAX_EVENT: TimeDelta = TimeDelta::days(7);
const MAX_NOTE_CHARS: usize = 1_000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SpecialEvent {
    pub id: SpecialEventId,
    pub name: String,
    pub start: Time,
    pub end: Time,
    pub note: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Offer {
    pub event: SpecialEventId,
    pub start: Time,
    pub end: Time,
}

impl Driver {
    /// Each with whether it has been accepted.
    pub fn offers(&self) -> impl Iterator<Item = (Offer, bool)> {
        self.offers.values().map(|offer| (*offer, self.works_at(offer.event)))
    }

    pub fn withdraw_offer(&self, user: UserId, event: SpecialEventId) -> Outcome {
        if !self.offers.contains_key(&event) {
            return Ok(Change::default());
        }
        self.ensure_not_accepted(event)?;
        let news = ManagerNews::OfferWithdrawn { driver: user, event };
        Ok(Change::for_managers(user, DriverEvent::OfferWithdrawn { event }, news))
    }

    fn works_at(&self, event: SpecialEventId) -> bool {
        self.duties.values().any(|duty| duty.shift.kind == ShiftKind::SpecialEvent(event))
    }

    fn ensure_not_accepted(&self, event: SpecialEventId) -> Result<(), Refusal> {
        if self.offers.contains_key(&event) && self.works_at(event) {
            return Err(conflict(
                "offer_accepted",
                "that offer has become a shift; ask a manager to change it",
            ));
        }
        Ok(())
    }
}

impl Staff<'_> {
    /// Adds the event, or changes the one that has its id.
    pub fn ask_for_hours(&self, event: SpecialEvent, now: Time) -> Outcome {
        check_period(&(event.start..event.end), MAX_EVENT, now)?;
        let note = text::optional_lines("note", event.note.as_deref(), MAX_NOTE_CHARS)?;
        let event = SpecialEvent { name: text::label("name", &event.name)?, note, ..event };
        match self.special_event(event.id) {
            Ok(old) if *old == event => return Ok(Change::default()),
            Ok(_) => {}
            Err(_) => ensure_room(self.roster.special_events(now).len(), MAX_COMING_EVENTS, "coming events")?,
        }
        let tell = |&user| Tell::Driver(user, DriverNews::HoursWanted { event: event.clone() });
        let tell = self.drivers.keys().map(tell).collect();
        Ok(Change { roster: vec![RosterEvent::HoursAsked { event }], drivers: vec![], tell })
    }

    /// Cancels its shifts and offers too.
    pub fn cancel_event(&self, id: SpecialEventId, now: Time) -> Change {
        let mut change = Change::default();
        let Ok(event) = self.special_event(id) else { return change };
        for slot in self.roster.unfinished(now).filter(|it| it.shift.kind == ShiftKind::SpecialEvent(id)) {
            self.call_off(&slot.shift, now, &mut change);
        }
        for (user, ..) in self.offers_for(id) {
            let news = DriverNews::EventCancelled { event: event.clone() };
            change.record_and_tell(user, DriverEvent::OfferWithdrawn { event: id }, news);
        }
        change.roster.push(RosterEvent::EventCancelled { event: id });
        change
    }

    /// Replaces the driver's earlier offer for that event.
    pub fn offer_hours(&self, user: UserId, offer: Offer, now: Time) -> Outcome {
        let (driver, event) = (self.driver(user)?, self.special_event(offer.event)?);
        if driver.offers.get(&offer.event) == Some(&offer) {
            return Ok(Change::default());
        }
        check_period(&(offer.start..offer.end), MAX_EVENT, now)?;
        if offer.start < event.start || offer.end > event.end {
            return Err(Invalid::new("start", "and end must be within the event's hours").into());
        }
        driver.ensure_not_accepted(offer.event)?;
        let news = ManagerNews::HoursOffered { driver: user, offer };
        Ok(Change::for_managers(user, DriverEvent::HoursOffered { offer }, news))
    }

    /// Each with whether it has been accepted.
    pub fn offers_for(&self, event: SpecialEventId) -> Vec<(UserId, Offer, bool)> {
        let offers =
            self.drivers.iter().map(|(&user, it)| Some((user, *it.offers.get(&event)?, it.works_at(event))));
        offers.flatten().collect()
    }

    /// Makes `shift`, which may be any part of the hours offered, the driver's shift at the event.
    pub fn accept_offer(&self, user: UserId, event: SpecialEventId, shift: Shift, now: Time) -> Outcome {
        let offer = self.driver(user)?.offers.get(&event).ok_or(Refusal::NotFound("offer"))?;
        if shift.start < offer.start || shift.end > offer.end {
            return Err(Invalid::new("start", "and end must be within the hours offered").into());
        }
        self.create(Shift { kind: ShiftKind::SpecialEvent(event), ..shift }, Some(user), now)
    }

    pub(super) fn special_event(&self, id: SpecialEventId) -> Result<&SpecialEvent, Refusal> {
        self.roster.events.get(&id).map(|event| &**event).ok_or(Refusal::NotFound("special event"))
    }
}
