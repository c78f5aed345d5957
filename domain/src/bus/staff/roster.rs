//! The operator's shifts and special events. It holds nothing about any person.

use std::{collections::BTreeMap, ops::Range, sync::Arc};

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::{RosterEvent, Shift, SpecialEvent, shift::overlap};
use crate::{Ledger, ShiftId, SpecialEventId, Time};

/// How long a shift or an event is kept after its end.
pub(super) const KEPT: TimeDelta = TimeDelta::days(35);

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Roster {
    pub(super) slots: Arc<BTreeMap<ShiftId, Slot>>,
    pub(super) events: BTreeMap<SpecialEventId, Arc<SpecialEvent>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Slot {
    pub shift: Arc<Shift>,
    pub filled: bool,
}

impl Roster {
    pub fn slot(&self, id: ShiftId) -> Option<&Slot> {
        self.slots.get(&id)
    }

    /// Earliest first.
    pub fn during(&self, period: &Range<Time>) -> Vec<&Slot> {
        let mut slots: Vec<_> =
            self.slots.values().filter(|it| overlap(&it.shift.period(), period)).collect();
        slots.sort_by_key(|slot| slot.shift.start);
        slots
    }

    /// Those that are not over, earliest first.
    pub fn special_events(&self, now: Time) -> Vec<&SpecialEvent> {
        let mut events: Vec<_> = self.events.values().map(|it| &**it).filter(|it| it.end > now).collect();
        events.sort_by_key(|event| event.start);
        events
    }

    pub(super) fn unfinished(&self, now: Time) -> impl Iterator<Item = &Slot> {
        self.slots.values().filter(move |slot| slot.shift.end > now)
    }

    fn edit(&mut self, id: ShiftId, edit: impl FnOnce(&mut Slot)) {
        Arc::make_mut(&mut self.slots).entry(id).and_modify(edit);
    }
}

impl Ledger for Roster {
    type Event = RosterEvent;

    fn apply(&mut self, event: &RosterEvent, at: Time) {
        match event {
            RosterEvent::ShiftsAdded { shifts, filled } => {
                let slots = Arc::make_mut(&mut self.slots);
                slots.retain(|_, slot| at - slot.shift.end < KEPT);
                slots.extend(
                    shifts.iter().map(|it| (it.id, Slot { shift: it.clone().into(), filled: *filled })),
                );
            }
            RosterEvent::ShiftChanged { shift } => self.edit(shift.id, |it| it.shift = shift.clone().into()),
            RosterEvent::ShiftFilled { shift } => self.edit(*shift, |slot| slot.filled = true),
            RosterEvent::ShiftOpened { shift } => self.edit(*shift, |slot| slot.filled = false),
            RosterEvent::ShiftCancelled { shift } => drop(Arc::make_mut(&mut self.slots).remove(shift)),
            RosterEvent::HoursAsked { event } => {
                self.events.retain(|_, event| at - event.end < KEPT);
                self.events.insert(event.id, event.clone().into());
            }
            RosterEvent::EventCancelled { event } => drop(self.events.remove(event)),
        }
    }
}
